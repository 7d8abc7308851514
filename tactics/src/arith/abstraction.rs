//! Hiding the formulas that may read every variable, beside which no witness would be fresh.

use dlproof_kernel::{Formula, FormulaKind, Replacement, Rule, Sequent, Substitution, Symbol};

use super::claim::Claim;
use crate::{Error, Goal};

/// The more general goal that has a proposition for each of them.
pub(super) fn hide_unbounded_readers(goal: &Goal) -> Result<Goal, Error> {
    let mut hidden = Vec::new();
    let claims = Claim::all(goal.sequent())
        .map(|claim| Claim { formula: hide(&claim.formula, &mut hidden), ..claim });
    let general: Sequent = Claim::sequent(claims);
    let bodies = hidden
        .into_iter()
        .enumerate()
        .map(|(index, body)| Replacement::Predicate(symbol(index), Vec::new(), body));
    goal.step(Rule::Instance(general, Substitution(bodies.collect())))
}

/// No name that the parser reads has a space.
fn symbol(index: usize) -> Symbol {
    Symbol::new(&format!("hidden {index}"))
}

fn hide(formula: &Formula, hidden: &mut Vec<Formula>) -> Formula {
    match formula.kind() {
        _ if !formula.free().is_all() => formula.clone(),
        FormulaKind::Not(p) => hide(p, hidden).not(),
        FormulaKind::Binary(connective, p, q) => connective.of(&hide(p, hidden), &hide(q, hidden)),
        _ => {
            let index = hidden.iter().position(|other| other == formula).unwrap_or_else(|| {
                hidden.push(formula.clone());
                hidden.len() - 1
            });
            Formula::new(FormulaKind::Predicate(symbol(index), Vec::new()))
        }
    }
}
