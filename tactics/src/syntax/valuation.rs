//! Values in floating point. Each carries a bound on its error, so a comparison may be too close to call.

use super::Number;
use super::atoms::signs_of;
use dlproof_algebra::{Rational, Rough};
use dlproof_kernel::{Connective, Formula, FormulaKind, Term, TermKind};

/// Values for some terms. Any other built-in function is computed.
#[derive(Clone, Copy)]
pub(crate) struct Valuation<'a>(pub(crate) &'a dyn Fn(&Term) -> Option<f64>);

impl Valuation<'_> {
    pub(crate) fn value(self, term: &Term) -> f64 {
        self.estimate(term).value
    }

    /// Whether the formula is a comparison that has this truth value, beyond any doubt from rounding.
    pub(crate) fn clearly(self, formula: &Formula, truth: bool) -> bool {
        let FormulaKind::Compare(relation, a, b) = formula.kind() else { return false };
        self.estimate(&(a - b))
            .sign()
            .is_some_and(|sign| sign.is_ne() && signs_of(*relation).allows(sign) == truth)
    }

    /// The truth of a formula without binders, where values too close to call count as equal.
    pub(crate) fn truth(self, formula: &Formula) -> Option<bool> {
        match formula.kind() {
            FormulaKind::Compare(relation, a, b) => {
                Some(signs_of(*relation).allows(self.estimate(&(a - b)).sign()?))
            }
            FormulaKind::Binary(Connective::And, p, q) => {
                if self.truth(p)? {
                    self.truth(q)
                } else {
                    Some(false)
                }
            }
            FormulaKind::Binary(Connective::Implies, p, q) => {
                if self.truth(p)? {
                    self.truth(q)
                } else {
                    Some(true)
                }
            }
            _ => None,
        }
    }

    fn estimate(self, term: &Term) -> Rough {
        if let Some(value) = self.0(term) {
            return value.into();
        }
        match term.kind() {
            TermKind::Number(number) => Rational::from(number.value()).to_f64().into(),
            TermKind::Unary(operator, a) => self.estimate(a).unary(*operator),
            TermKind::Binary(operator, a, b) => {
                self.estimate(a).binary(*operator, self.estimate(b))
            }
            TermKind::Power(a, exponent) => self.estimate(a).power(*exponent),
            _ => f64::NAN.into(),
        }
    }
}
