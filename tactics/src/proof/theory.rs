//! What arithmetic asks about `exp`, `ln`, `sin` and `cos`. Their laws are proved by arithmetic and by the rules
//! of ODEs, so a later layer answers.

use super::Goal;
use crate::error::Result;
use crate::syntax::{Function, Valuation};
use dlproof_algebra::{Budget, Polynomial};
use dlproof_kernel::{Formula, Term};
use std::rc::Rc;

/// A function at an argument, as arithmetic reads it.
#[derive(Clone, Copy)]
pub(crate) struct Application<'a> {
    pub(crate) function: Function,
    pub(crate) argument: &'a Term,
    pub(crate) polynomial: &'a Polynomial,
}

/// A law about particular terms. Stating it is cheap.
pub(crate) trait TheoryLaw {
    fn formula(&self) -> Formula;

    /// The goal `⊢ formula`, closed.
    fn derive(&self) -> Result<Goal>;
}

/// The source of laws for one search. It gives none twice.
pub(crate) trait Theory {
    /// The laws that nearly every proof about these applications needs.
    fn basics(&mut self, applications: &[Application]) -> Vec<Rc<dyn TheoryLaw>>;

    /// Laws that are false in `solution`.
    fn broken(
        &mut self,
        applications: &[Application],
        solution: Valuation,
        budget: &Budget,
    ) -> Vec<Rc<dyn TheoryLaw>>;
}
