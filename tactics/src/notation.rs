//! How messages write expressions.

use dlproof_kernel::{Expr, Formula, Sequent};

/// A printer. Tactics know no concrete syntax, so their messages borrow one. Any function from an expression to its
/// text will do.
pub trait Notation {
    /// Writes a term, formula or program.
    fn expr(&self, expr: &Expr) -> String;

    /// Writes a sequent.
    fn sequent(&self, sequent: &Sequent) -> String {
        let side = |formulas: &[Formula]| {
            Vec::from_iter(formulas.iter().map(|formula| self.expr(&formula.into()))).join(", ")
        };
        format!("{} |- {}", side(sequent.antecedent()), side(sequent.succedent())).trim().to_owned()
    }
}

impl<F: Fn(&Expr) -> String> Notation for F {
    fn expr(&self, expr: &Expr) -> String {
        self(expr)
    }
}
