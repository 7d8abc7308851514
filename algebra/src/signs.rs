//! Sets of signs.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, BitAnd, BitOr, Mul, Neg, Not};

/// A subset of {negative, zero, positive}. Sums and products are those of the members.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Signs(u8);

impl Signs {
    /// No sign: a contradiction.
    pub const NONE: Signs = Signs(0);
    /// `< 0`
    pub const NEGATIVE: Signs = Signs(1);
    /// `= 0`
    pub const ZERO: Signs = Signs(2);
    /// `<= 0`
    pub const NONPOSITIVE: Signs = Signs(3);
    /// `> 0`
    pub const POSITIVE: Signs = Signs(4);
    /// `!= 0`
    pub const NONZERO: Signs = Signs(5);
    /// `>= 0`
    pub const NONNEGATIVE: Signs = Signs(6);
    /// Every sign: no information.
    pub const ANY: Signs = Signs(7);

    /// Whether `sign` is a member.
    #[inline]
    pub fn allows(self, sign: Ordering) -> bool {
        Signs::from(sign).implies(self)
    }

    /// Whether this is a subset of `other`.
    #[inline]
    pub fn implies(self, other: Signs) -> bool {
        self & other == self
    }

    /// Whether zero is excluded.
    #[inline]
    pub fn is_strict(self) -> bool {
        self.implies(Signs::NONZERO)
    }

    /// Whether negative or positive is excluded.
    #[inline]
    pub fn is_one_sided(self) -> bool {
        !Signs::NONZERO.implies(self)
    }

    /// Whether this is `> 0` or `< 0`, or a contradiction.
    #[inline]
    pub fn is_definite(self) -> bool {
        self.is_strict() && self.is_one_sided()
    }

    /// Whether negation changes nothing, as for `= 0` and `!= 0`.
    #[inline]
    pub fn is_symmetric(self) -> bool {
        self == -self
    }

    /// The members, in increasing order.
    pub fn members(self) -> impl Iterator<Item = Ordering> {
        [Ordering::Less, Ordering::Equal, Ordering::Greater]
            .into_iter()
            .filter(move |&s| self.allows(s))
    }

    /// The signs of a natural power.
    #[inline]
    pub fn pow(self, exponent: u32) -> Signs {
        match exponent {
            0 => Signs::POSITIVE,
            _ if exponent % 2 == 1 => self,
            _ => (self | -self) & Signs::NONNEGATIVE,
        }
    }

    /// The signs that a factor can have if its product with a number of sign `other` has these.
    pub fn divided_by(self, other: Signs) -> Signs {
        let possible = |sign: &Signs| (*sign * other) & self != Signs::NONE;
        Signs::ANY.members().map(Signs::from).filter(possible).fold(Signs::NONE, BitOr::bitor)
    }

    /// `other` if this set has `sign`, and otherwise nothing.
    #[inline]
    fn given(self, sign: Signs, other: Signs) -> Signs {
        if sign.implies(self) { other } else { Signs::NONE }
    }
}

impl From<Ordering> for Signs {
    #[inline]
    fn from(sign: Ordering) -> Signs {
        Signs(1 << (sign as i8 + 1))
    }
}

impl BitAnd for Signs {
    type Output = Signs;
    #[inline]
    fn bitand(self, other: Signs) -> Signs {
        Signs(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Signs;
    #[inline]
    fn bitor(self, other: Signs) -> Signs {
        Signs(self.0 | other.0)
    }
}

impl Not for Signs {
    type Output = Signs;
    #[inline]
    fn not(self) -> Signs {
        Signs(self.0 ^ 7)
    }
}

impl Neg for Signs {
    type Output = Signs;
    #[inline]
    fn neg(self) -> Signs {
        Signs(self.0 >> 2 | self.0 & 2 | (self.0 & 1) << 2)
    }
}

impl Add for Signs {
    type Output = Signs;
    #[inline]
    fn add(self, other: Signs) -> Signs {
        let shifted = |sign: Signs| self.given(sign, sign | other.given(-sign, Signs::ANY));
        self.given(Signs::ZERO, other) | shifted(Signs::POSITIVE) | shifted(Signs::NEGATIVE)
    }
}

impl Mul for Signs {
    type Output = Signs;
    #[inline]
    fn mul(self, other: Signs) -> Signs {
        self.given(Signs::ZERO, Signs::ZERO)
            | self.given(Signs::POSITIVE, other)
            | self.given(Signs::NEGATIVE, -other)
    }
}

impl fmt::Debug for Signs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            ["none", "< 0", "= 0", "<= 0", "> 0", "!= 0", ">= 0", "any"][usize::from(self.0)],
        )
    }
}
