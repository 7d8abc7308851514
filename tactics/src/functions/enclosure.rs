//! The value of `exp`, `sin` or `cos` at a rational point: by Taylor polynomials near zero, and farther
//! out by doubling. All of it is exact, so every machine finds the same numbers.

use super::identities::Identity::{AngleSum, ExpSum};
use super::identities::within;
use super::law::{ByLaws, Law};
use super::series::Taylor;
use crate::Goal;
use crate::error::Result;
use crate::syntax::Function::{self, Cos, Exp, Sin};
use crate::syntax::atoms::numeral;
use dlproof_algebra::Rational;
use dlproof_kernel::{Formula, Term};

/// Doubling and rounding lose fewer bits than these.
const GUARD_BITS: u32 = 4;

/// A function's value at a point, to some bits after the point, or for `exp` after the first.
#[derive(Clone)]
pub(super) struct Enclosure {
    pub(super) function: Function,
    pub(super) point: Rational,
    pub(super) bits: u32,
}

/// The multiple of `2^exponent` that is nearest to `x`.
pub(super) fn rounded(x: &Rational, exponent: i32) -> Rational {
    (x * &Rational::power_of_two(-exponent) + Rational::new(1, 2)).floor()
        * Rational::power_of_two(exponent)
}

impl Enclosure {
    pub(super) fn value(&self) -> Rational {
        match self.function {
            Exp => self.exponential(),
            Sin => self.circular()[0].clone(),
            _ => self.circular()[1].clone(),
        }
    }

    pub(super) fn error(&self) -> Term {
        numeral(&Rational::power_of_two(self.last_bit()))
    }

    fn last_bit(&self) -> i32 {
        let magnitude = (self.point.to_f64() * std::f64::consts::LOG2_E).floor() as i32;
        (if self.function == Exp { magnitude } else { 0 }) - self.bits.cast_signed()
    }

    /// The enclosure that this one comes from, unless the point is near zero.
    fn half(&self) -> Option<Self> {
        let point = &self.point * &Rational::new(1, 2);
        (self.point.abs() > Rational::ONE).then(|| Self {
            point,
            bits: self.bits + GUARD_BITS,
            ..*self
        })
    }

    /// `point^k/k!`, up to the first that is too small to matter.
    fn summands(&self) -> Vec<Rational> {
        let (mut summands, negligible) =
            (vec![], Rational::power_of_two(-self.bits.cast_signed() - 6));
        let mut next = Rational::ONE;
        while summands.last().is_none_or(|last: &Rational| last.abs() > negligible) {
            let following = &next * &self.point * Rational::new(1, summands.len() as i64 + 1);
            summands.push(std::mem::replace(&mut next, following));
        }
        summands
    }

    fn exponential(&self) -> Rational {
        let value = match self.half() {
            Some(half) => half.exponential().pow(2),
            None => self.summands().into_iter().fold(Rational::ZERO, |sum, summand| sum + summand),
        };
        rounded(&value, self.last_bit())
    }

    /// The sine and the cosine.
    fn circular(&self) -> [Rational; 2] {
        let values = match self.half().map(|half| half.circular()) {
            Some([sin, cos]) => [Rational::from(2) * &sin * &cos, cos.pow(2) - sin.pow(2)],
            None => [1, 0].map(|first| {
                let own = self.summands().into_iter().skip(first).step_by(2);
                own.rfold(Rational::ZERO, |rest, summand| summand - rest)
            }),
        };
        values.map(|value| rounded(&value, self.last_bit()))
    }

    /// Adds the hypothesis that the value is within the error; for `sin` or `cos`, that both are.
    pub(super) fn establish(&self, goal: &Goal) -> Result<Goal> {
        let point = &numeral(&self.point);
        let functions: &[_] = if self.function == Exp { &[Exp] } else { &[Sin, Cos] };
        let encloses = |&function: &Function| {
            let value = Self { function, ..self.clone() }.value();
            within(&(function.of(point) - numeral(&value)), &self.error())
        };
        let [show, known] = goal.have(&Formula::all(functions.iter().map(encloses)))?;
        let (show, order) = (show.using(&[])?, || self.summands().len() as u32 - 1);
        match (self.half(), self.function) {
            (Some(half), function) => {
                let (law, middle) =
                    (if function == Exp { ExpSum } else { AngleSum }, &numeral(&half.point));
                half.establish(&show)?.by_laws(&[law.of(&[middle, middle, point])])
            }
            (None, Exp) => {
                let below = Taylor::new(Exp, order() | 1);
                show.by_laws(&[
                    below.of(&[point]),
                    below.of(&[&-point]),
                    ExpSum.of(&[point, &-point, &0.into()]),
                ])
            }
            (None, _) => {
                let both_sides = |function| {
                    [0, 2].map(|more| Taylor::new(function, order() + more).of(&[point]))
                };
                show.by_laws(&[both_sides(Sin), both_sides(Cos)].concat())
            }
        }?;
        Ok(known)
    }
}
