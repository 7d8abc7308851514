//! Sets of the 27 states in which `x`, `y` and `z` are each 0, 1 or 2.

use super::Point;
use std::ops::{BitAnd, BitOr, Not};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region(u32);

impl Region {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((1 << Point::COUNT) - 1);

    pub fn of(mut is_member: impl FnMut(Point) -> bool) -> Self {
        Self(Point::all().filter(|&point| is_member(point)).map(|point| 1 << point.index()).sum())
    }

    pub fn contains(self, point: Point) -> bool {
        self.0 >> point.index() & 1 == 1
    }

    /// The least fixed point of a monotone map.
    pub fn least(step: impl Fn(Self) -> Self) -> Self {
        let mut region = Self::NONE;
        loop {
            match step(region) {
                next if next == region => return region,
                next => region = next,
            }
        }
    }
}

impl Not for Region {
    type Output = Self;

    fn not(self) -> Self {
        Self(Self::ALL.0 ^ self.0)
    }
}

impl BitAnd for Region {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Region {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
