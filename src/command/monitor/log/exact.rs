//! The numbers of a circuit as fractions, for the comparisons that are too close for doubles.

use dlproof_algebra::Rational;

use super::decimal::Decimal;
use crate::command::monitor::circuit::{Function, Number, Operator};

/// The most bits of a power.
const LARGEST_POWER: u64 = 1 << 20;

/// Why a number has no fraction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Inexact {
    /// It divides by zero, or leaves a function's domain.
    Undefined,
    /// It may be irrational.
    Real,
}

type Value = Result<Rational, Inexact>;

/// The values that one row has needed so far.
#[derive(Default)]
pub(super) struct Fractions(Vec<Option<Value>>);

impl Fractions {
    pub(super) fn forget(&mut self) {
        self.0.clear();
    }

    /// The values of two numbers. If either is undefined, so is the pair.
    pub(super) fn pair(
        &mut self,
        numbers: &[Number],
        cells: &[Decimal],
        places: [usize; 2],
    ) -> Result<[Rational; 2], Inexact> {
        self.0.resize(numbers.len(), None);
        match places.map(|place| self.value(numbers, cells, place)) {
            [Ok(a), Ok(b)] => Ok([a, b]),
            values if values.contains(&Err(Inexact::Undefined)) => Err(Inexact::Undefined),
            _ => Err(Inexact::Real),
        }
    }

    fn value(&mut self, numbers: &[Number], cells: &[Decimal], place: usize) -> Value {
        if self.0[place].is_none() {
            self.0[place] = Some(self.work_out(numbers, cells, &numbers[place]));
        }
        self.0[place].clone().unwrap_or(Err(Inexact::Real))
    }

    fn work_out(&mut self, numbers: &[Number], cells: &[Decimal], number: &Number) -> Value {
        match *number {
            Number::Input(input) => Ok(cells[input.column].exact()),
            Number::Numeral { ref value, .. } => Ok(value.into()),
            Number::Pi => Err(Inexact::Real),
            Number::Power(a, exponent) => {
                let base = self.value(numbers, cells, a)?;
                let is_small = base.bits() * u64::from(exponent) <= LARGEST_POWER;
                is_small.then(|| base.pow(exponent)).ok_or(Inexact::Real)
            }
            Number::Function(function, a) => apply(function, self.value(numbers, cells, a)?),
            Number::Operator(operator, a, b) => {
                let [a, b] = self.pair(numbers, cells, [a, b])?;
                Ok(match operator {
                    Operator::Plus => a + b,
                    Operator::Minus => a - b,
                    Operator::Times => a * b,
                    Operator::Over if b.is_zero() => return Err(Inexact::Undefined),
                    Operator::Over => a / b,
                    Operator::Least => a.min(b),
                    Operator::Greatest => a.max(b),
                })
            }
        }
    }
}

fn apply(function: Function, x: Rational) -> Value {
    match function {
        Function::Negated => Ok(-x),
        Function::Magnitude => Ok(x.abs()),
        Function::Root if x.is_negative() => Err(Inexact::Undefined),
        Function::Root => x.sqrt().ok_or(Inexact::Real),
        Function::Logarithm if !x.is_positive() => Err(Inexact::Undefined),
        Function::Logarithm if x.is_one() => Ok(0.into()),
        Function::Exponential | Function::Cosine if x.is_zero() => Ok(1.into()),
        Function::Sine | Function::Arctangent if x.is_zero() => Ok(x),
        _ => Err(Inexact::Real),
    }
}
