//! Moving a negation.

use crate::derive::{Fact, Schema, Slots};
use crate::error::Result;
use dlproof_kernel::{Formula, Position, Quantifier, Rule, Side, Var};

pub(crate) static DOUBLE_NEGATION: Schema =
    Schema::tautology(|Slots { p, .. }| p.not().not().iff(p));

/// `!\forall x N <-> \exists x P`, where `N <-> !P` is a tautology over `atoms`.
pub(crate) fn not_for_all(var: &Var, n: &Formula, p: &Formula, atoms: &[&Formula]) -> Result<Fact> {
    let (left, right) = (Position::left(0), Position::right(0));
    Fact::derive(Quantifier::Forall.of(var, n).not().iff(&Quantifier::Exists.of(var, p)), |goal| {
        let [forward, backward] = goal.both()?;
        let [forward] = forward.split(left)?;
        forward
            .step(Rule::Skolemize(forward.last(Side::Right)))?
            .put(right, var)?
            .tautology(atoms)?;
        let backward = backward.intro()?.step(Rule::Skolemize(left))?;
        backward.put(backward.last(Side::Left), var)?.tautology(atoms)
    })
}
