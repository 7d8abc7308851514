//! Goals with programs in them, such as `<a>[b]P`: reach an arithmetic *station*, and go on from there.

use crate::error::{Result, attempt};
use crate::search::alternatives::Prover;
use crate::search::candidates::facts_in;
use crate::search::ode::lyapunov::sublevel_set;
use crate::syntax::Shape;
use crate::{Context, Error, Goal, Script};
use dlproof_kernel::Connective::{And, Implies};
use dlproof_kernel::{Formula, FormulaKind, Quantifier, Relation};

/// How much counted work, in milliseconds at normal effort, one guess gets.
const GUESS_WORK: u64 = 100;

/// A limited context for one guess.
pub(super) fn guessing(cx: &Context) -> Context {
    cx.limited(cx.work(GUESS_WORK))
}

/// The arithmetic hypotheses that the claim's program may break, but for equations.
pub(super) fn inequalities(goal: &Goal) -> Result<Vec<Formula>> {
    let written = goal.modal_claim()?.1.written();
    let changing =
        goal.hypotheses().iter().filter(|it| it.free().meets(written) && !it.has_modality());
    Ok(changing
        .filter(|it| !matches!(it.kind(), FormulaKind::Compare(Relation::Eq, ..)))
        .cloned()
        .collect())
}

/// Closes `Γ ⊢ <a>P, Δ` by the first station from which `P` holds, and which some run reaches.
pub(super) fn by_station(search: Prover, cx: &Context, goal: &Goal) -> Result<Option<Script>> {
    if !goal.modal_claim()?.2.has_modality() {
        return Ok(None);
    }
    for station in stations(cx, goal)? {
        let [reached, enough] = goal.monotone(&station)?;
        if let Some(onwards) = attempt(search(&guessing(cx), &enough))?
            && let Some(there) = attempt(search(cx, &reached))?
        {
            return Ok(Some(Script::new("mdR").with(&station).then([there, onwards])));
        }
    }
    Err(Error::Exhausted)
}

fn stations(cx: &Context, goal: &Goal) -> Result<Vec<Formula>> {
    let (_, program, post) = goal.modal_claim()?;
    let plain = post.operands(And).into_iter().filter(|part| !part.has_modality());
    let wanted = Formula::all(facts_in(post));
    let mut found = vec![wanted.clone(), Formula::all(plain)];
    found.extend(goal.hypotheses().iter().filter_map(condition_of_law));
    found.push(Formula::all(facts_in(post).into_iter().chain(inequalities(goal)?)));
    found.extend(attempt(sublevel_set(cx, goal, &wanted))?.flatten());
    let mut seen = std::collections::HashSet::new();
    found.retain(|it| {
        it.free().meets(program.written()) && !it.has_modality() && seen.insert(it.clone())
    });
    Ok(found)
}

/// `A` of a hypothesis `\forall x (A -> B)`.
fn condition_of_law(law: &Formula) -> Option<Formula> {
    let body = law.quantified(Quantifier::Forall)?.1;
    condition_of_law(body).or_else(|| Some(body.joined(Implies)?.0.clone()))
}
