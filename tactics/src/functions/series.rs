//! Taylor polynomials as bounds. Each remainder has the one before as its derivative, so it keeps one
//! sign on each side of the centre.

use super::calculus::Calculus;
use super::identities::Identity::{Bounded, ExpPositive};
use super::law::{ByLaws, Law, Numbers};
use crate::Goal;
use crate::error::Result;
use crate::syntax::Function::{self, Atan, Cos, Exp, Ln, Sin};
use crate::syntax::atoms::numeral;
use dlproof_algebra::Rational;
use dlproof_kernel::Relation::{Ge, Gt, Le};
use dlproof_kernel::{Formula, Term};

/// On which side of a function its Taylor polynomial lies. That of `ln` is about 1, the others about 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Taylor {
    function: Function,
    /// Odd for `sin` and `atan`, and even for `cos`.
    order: u32,
}

impl Taylor {
    /// The polynomial of this order, or of the next if its last coefficient is zero.
    pub(super) fn new(function: Function, order: u32) -> Self {
        let order = match function {
            Sin | Atan => order | 1,
            Cos => order.next_multiple_of(2),
            _ => order,
        };
        Self { function, order }
    }

    fn centre(self) -> Term {
        i64::from(self.function == Ln).into()
    }

    pub(super) fn polynomial(self, a: &Term) -> Term {
        let offset = if self.function == Ln { a - 1 } else { a.clone() };
        let (mut sum, mut factorial) = (Term::from(0), Rational::ONE);
        for k in 0..=self.order {
            let index = Rational::from(i64::from(k.max(1)));
            factorial = &factorial * &index;
            let is_slow = matches!(self.function, Ln | Atan);
            let power = offset.pow(k) / numeral(if is_slow { &index } else { &factorial });
            sum = match (self.function, k % 4) {
                (Ln, _) if k == 0 => sum,
                (Exp, _) | (Sin | Atan, 1) | (Cos, 0) | (Ln, 1 | 3) => sum + power,
                (Sin | Atan, 3) | (Cos, 2) | (Ln, _) => sum - power,
                _ => sum,
            };
        }
        sum
    }

    /// The remainder, with the sign that makes it positive to the right of the centre.
    fn remainder(self, a: &Term) -> Term {
        let (function, polynomial) = (self.function.of(a), self.polynomial(a));
        match (self.function, self.order % 4) {
            (Exp, _) | (Ln, 0 | 2) | (Sin | Atan, 3) | (Cos, 2) => function - polynomial,
            _ => polynomial - function,
        }
    }

    /// Whether the remainder has the same sign to the left.
    fn is_global(self) -> bool {
        match self.function {
            Exp | Ln => self.order % 2 == 1,
            function => function == Cos,
        }
    }
}

impl Law for Taylor {
    fn statement(&self, [a, ..]: &Numbers) -> Formula {
        let (remainder, centre) = (self.remainder(a), self.centre());
        let bound = if self.is_global() {
            Ge.of(remainder, 0)
        } else {
            let right = Ge.of(a, &centre).implies(&Ge.of(&remainder, 0));
            right.and(&Le.of(a, &centre).implies(&Le.of(&remainder, 0)))
        };
        if self.function == Ln { Gt.of(a, 0).implies(&bound) } else { bound }
    }

    fn derive(&self, [a, ..]: &Numbers, goal: &Goal) -> Result<()> {
        let Self { function, order } = *self;
        let previous = |s: &Term| match (function, order) {
            (Ln | Atan, _) => vec![],
            (Exp, 0) => vec![ExpPositive.of(&[s])],
            _ => vec![Self::new(function.partner(), order - 1).of(&[s])],
        };
        let goal = match (function, order) {
            (Cos, 0) => return goal.by_laws(&[Bounded(Cos).of(&[a])]),
            (Ln, _) => goal.intro()?,
            _ => goal.clone(),
        };
        let leftwards = if self.is_global() { -1 } else { 1 };
        goal.rising(&|s| self.remainder(s), &self.centre(), a, &previous)?
            .rising(&|s| self.remainder(s) * leftwards, a, &self.centre(), &previous)?
            .by_laws(&[])
    }
}
