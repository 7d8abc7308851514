//! Small propositional arguments inside derivations.

use super::Fact;
use crate::error::Result;
use crate::proof::locator::positions;
use crate::{Error, Goal};
use dlproof_kernel::{Connective, Formula, FormulaKind, Rule, Side};
use std::cmp::Reverse;

/// How many premises the rule of the formula's connective has on this side, if there is such a rule.
pub(crate) fn premise_count(side: Side, formula: &Formula) -> Option<usize> {
    match (side, formula.kind()) {
        (_, FormulaKind::Truth(value)) => (*value == (side == Side::Right)).then_some(0),
        (_, FormulaKind::Not(_))
        | (Side::Left, FormulaKind::Binary(Connective::And, ..))
        | (Side::Right, FormulaKind::Binary(Connective::Or | Connective::Implies, ..)) => Some(1),
        (_, FormulaKind::Binary(..)) => Some(2),
        _ => None,
    }
}

impl Goal {
    /// Closes the goal by the connectives' rules, looking into `atoms` only if it must. The cost is exponential,
    /// so this is for goals of a few connectives; `arith` handles large ones.
    pub(crate) fn tautology(&self, atoms: &[&Formula]) -> Result<()> {
        if self.identity().is_ok() {
            return Ok(());
        }
        // One atom may be built from another, so atoms are split too, but only when nothing else is
        // left, and the largest first.
        let cost = |position| {
            let formula = self.formula(position).ok()?;
            let premises = premise_count(position.side, formula)?;
            let atom = premises > 0 && atoms.contains(&formula);
            Some((atom.then_some(Reverse(formula.size())), premises))
        };
        let cheapest = positions(self.sequent())
            .filter(|&position| cost(position).is_some())
            .min_by_key(|&p| cost(p));
        let position = cheapest.ok_or_else(|| Error::unfinished([self]))?;
        self.apply(Rule::Decompose(position))?.iter().try_for_each(|goal| goal.tautology(atoms))
    }
}

impl Fact {
    /// `formula`, which is a tautology over `atoms`.
    pub(crate) fn tautology(formula: Formula, atoms: &[&Formula]) -> Result<Self> {
        Self::derive(formula, |goal| goal.tautology(atoms))
    }
}
