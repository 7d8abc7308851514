//! Moving negations inwards, past modalities and quantifiers.

use crate::derive::{Fact, Schema, Slots};
use crate::error::Result;
use crate::ode::induction::towards_signs;
use crate::rules::negation::not_for_all;
use crate::rules::programs::BOX_AS_DIAMOND;
use crate::syntax::{Shape, always, eventually};
use dlproof_kernel::{Axiom, Connective, Formula, FormulaKind, Modality, Quantifier};

static NOT_BOX: Schema = Schema::new(
    |Slots { a, p, .. }| always(a, p).not().iff(&eventually(a, &p.not())),
    |Slots { a, p, .. }, goal| goal.assume(BOX_AS_DIAMOND.of(&[a], &[p])?)?.tautology(&[]),
);

static NOT_DIAMOND: Schema = Schema::new(
    |Slots { a, p, .. }| eventually(a, p).not().iff(&always(a, &p.not())),
    |Slots { a, p, .. }, goal| goal.assume(Axiom::Diamond(a.clone(), p.clone()))?.tautology(&[]),
);

/// An equivalence that brings `&`, `|`, `\exists` or a modality to the top of `formula`, if one is needed.
pub(super) fn expose(formula: &Formula) -> Result<Option<Fact>> {
    Ok(Some(match (formula.kind(), formula.negated().map(Formula::kind)) {
        (_, Some(FormulaKind::Modal(Modality::Box, a, p))) => NOT_BOX.of(&[a], &[p])?,
        (_, Some(FormulaKind::Modal(Modality::Diamond, a, p))) => NOT_DIAMOND.of(&[a], &[p])?,
        (_, Some(FormulaKind::Quantified(Quantifier::Forall, x, p))) => {
            not_for_all(x, p, &p.not(), &[p])?
        }
        (_, Some(FormulaKind::Not(_) | FormulaKind::Binary(..)))
        | (FormulaKind::Binary(Connective::Implies | Connective::Iff, ..), _) => {
            towards_signs(formula)?
        }
        _ => return Ok(None),
    }))
}
