//! The signs that a value may have, and what sums and products do to them.

use crate::Relation;
use num_bigint::Sign;

#[derive(Clone, Copy)]
pub(super) struct Signs {
    negative: bool,
    zero: bool,
    positive: bool,
}

impl Signs {
    pub(super) const ANY: Self = Self { negative: true, zero: true, positive: true };
    pub(super) const ZERO: Self = Self { negative: false, zero: true, positive: false };

    pub(super) fn exactly(sign: Sign) -> Self {
        Self {
            negative: sign == Sign::Minus,
            zero: sign == Sign::NoSign,
            positive: sign == Sign::Plus,
        }
    }

    /// The signs of `a - b` when `a` and `b` are so related.
    pub(super) fn of_difference(relation: Relation) -> Self {
        Self {
            negative: matches!(relation, Relation::Lt | Relation::Le | Relation::Ne),
            zero: matches!(relation, Relation::Eq | Relation::Le | Relation::Ge),
            positive: matches!(relation, Relation::Gt | Relation::Ge | Relation::Ne),
        }
    }

    pub(super) fn allows(self, sign: Sign) -> bool {
        match sign {
            Sign::Minus => self.negative,
            Sign::NoSign => self.zero,
            Sign::Plus => self.positive,
        }
    }

    pub(super) fn complement(self) -> Self {
        Self { negative: !self.negative, zero: !self.zero, positive: !self.positive }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self {
            negative: self.negative || other.negative,
            zero: (self.zero && other.zero) || self.may_oppose(other),
            positive: self.positive || other.positive,
        }
    }

    pub(super) fn times(self, other: Self) -> Self {
        Self {
            negative: self.may_oppose(other),
            zero: self.zero || other.zero,
            positive: (self.positive && other.positive) || (self.negative && other.negative),
        }
    }

    pub(super) fn squared(self) -> Self {
        Self { negative: false, zero: self.zero, positive: self.positive || self.negative }
    }

    fn may_oppose(self, other: Self) -> bool {
        (self.positive && other.negative) || (self.negative && other.positive)
    }
}
