//! A state in words.

use dlproof_algebra::{Rational, Real, Root};
use dlproof_kernel::{Symbol, Term};

use super::{State, polynomial_in};
use crate::Notation;

impl State {
    /// The values in words, such as `x = 1/2, y = sqrt(2)`.
    pub fn describe(&self, notation: &dyn Notation) -> String {
        let show = |term: &Term| notation.expr(&term.into());
        let mut parts = Vec::new();
        for (quantity, value) in self.values.iter().chain(&self.witnesses) {
            parts.push(match value {
                Real::Rational(value) => format!("{} = {}", show(quantity), number(value)),
                Real::Root(root) => match radical(root) {
                    Some(radical) => format!("{} = {radical}", show(quantity)),
                    None => {
                        let polynomial = show(&polynomial_in(root.polynomial(), quantity));
                        format!(
                            "{} = the root of {polynomial} near {}",
                            show(quantity),
                            rounded(value.to_f64())
                        )
                    }
                },
            });
        }
        let call = |symbol: &Symbol, arguments: &[Rational]| match arguments {
            [] => symbol.to_string(),
            _ => {
                format!("{symbol}({})", arguments.iter().map(number).collect::<Vec<_>>().join(", "))
            }
        };
        parts.extend(
            self.functions
                .iter()
                .map(|e| format!("{} = {}", call(&e.symbol, &e.arguments), e.value)),
        );
        parts.extend(
            self.predicates
                .iter()
                .map(|e| format!("{} = {}", call(&e.symbol, &e.arguments), e.value)),
        );
        if parts.is_empty() { "every state".to_string() } else { parts.join(", ") }
    }
}

/// A short decimal if that is exact, and else a fraction.
fn number(value: &Rational) -> String {
    let is_short =
        (value * &Rational::new(1_000_000, 1)).is_integer() && value.to_f64().abs() < 1e8;
    if is_short { value.to_f64().to_string() } else { value.to_string() }
}

/// The root of a quadratic, written with `sqrt`.
fn radical(root: &Root) -> Option<String> {
    let [c, b, a] = root.polynomial().coefficients() else { return None };
    let centre = -b / (a + a);
    let radicand = &centre * &centre - c / a;
    // Beyond the greater root a quadratic has the sign of its leading coefficient.
    Some(match (centre.is_zero(), root.polynomial().sign_at(&root.interval().high) == a.sign()) {
        (true, true) => format!("sqrt({radicand})"),
        (true, false) => format!("-sqrt({radicand})"),
        (false, true) => format!("{centre} + sqrt({radicand})"),
        (false, false) => format!("{centre} - sqrt({radicand})"),
    })
}

/// Six significant digits.
fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}
