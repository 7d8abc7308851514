//! How messages write expressions.

use dlproof_kernel::{Expr, Sequent};

/// A printer. Tactics know no concrete syntax, so their messages borrow one.
pub trait Notation {
    /// Writes a term, formula or program.
    fn expr(&self, expr: &Expr) -> String;

    /// Writes a sequent.
    fn sequent(&self, sequent: &Sequent) -> String;
}
