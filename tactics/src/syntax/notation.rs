//! How messages write expressions.

use dlproof_kernel::{Expr, Formula, Sequent};
use std::fmt::Debug;
use std::panic::RefUnwindSafe;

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

/// Something that is put in words once there is a printer.
pub(crate) trait Describe: Debug + Send + Sync + RefUnwindSafe {
    fn describe(&self, notation: &dyn Notation) -> String;
}
