//! Where a term is zero, as a value for one of its variables.

use crate::Context;
use crate::error::Result;
use crate::syntax::atoms::Atoms;
use dlproof_kernel::{Term, Var};

pub(super) struct Edge {
    pub(super) value: Term,
    /// Whether the term rises with the variable, if its slope is a number.
    pub(super) rises: Option<bool>,
}

/// The zero of `term` in `var`, if it is linear in that.
pub(super) fn edge(cx: &Context, term: &Term, var: &Var) -> Result<Option<Edge>> {
    let mut atoms = Atoms::default();
    let own = atoms.index(&var.into());
    let polynomial = atoms.expand(term, &cx.budget, &|it| !it.free().contains(var))?;
    let [rest, slope] = &polynomial.coefficients_in(own)[..] else { return Ok(None) };
    let (value, rises) = match slope.as_constant() {
        Some(slope) => (atoms.term(&rest.scale(&-slope.recip())), Some(slope.is_positive())),
        None => (atoms.term(&-rest) / atoms.term(slope), None),
    };
    Ok((!value.free().contains(var)).then_some(Edge { value, rises }))
}
