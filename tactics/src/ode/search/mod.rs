//! Proving `Γ ⊢ [F&Q]P` by finding invariants to cut in, until the domain implies the postcondition.

mod candidates;
mod cuts;

pub(crate) use candidates::{facts_in, relaxations};
pub(crate) use cuts::{Cuts, Finish};

use crate::arith::Effort;
use crate::error::{Result, attempt};
use crate::obstacle::Duty;
use crate::{Context, Goal, Script};

/// Closes a claim whose postcondition is arithmetic.
pub(crate) fn prove_arithmetic(cx: &Context, goal: &Goal) -> Result<()> {
    prove(cx, goal, &|cx, rest| cx.arith(rest).map(|()| Script::new("arith"))).map(drop)
}

/// Closes the claim by its annotations alone, in their order.
pub(crate) fn follow_annotations(
    cx: &Context,
    goal: &Goal,
    finish: Finish,
) -> Result<Option<Script>> {
    let annotated = candidates::annotated(cx, goal)?;
    if annotated.is_empty() {
        return Ok(None);
    }
    let mut cuts = Cuts::new(goal);
    for cut in &annotated {
        cuts.add(cx, cut).map_err(|error| error.during(Duty::AlongOde(cut.clone())))?;
    }
    cuts.finish(cx, finish).map(Some)
}

/// Closes the claim. `finish` gets what is left after weakening, which may hold further programs.
pub(crate) fn prove(cx: &Context, goal: &Goal, finish: Finish) -> Result<Script> {
    let mut cuts = Cuts::new(goal);
    let mut waiting = candidates::from_statement(cx, goal)?;
    for effort in [Effort::Quick, Effort::Normal, Effort::Full]
        .into_iter()
        .filter(|effort| *effort <= cx.effort)
    {
        let cx = &cx.at_most(effort);
        loop {
            if let Some(script) = attempt(cuts.finish(cx, finish))? {
                return Ok(script);
            }
            let before = waiting.len();
            for candidate in std::mem::take(&mut waiting) {
                if attempt(cuts.add(cx, &candidate))?.is_none() {
                    waiting.push(candidate);
                }
            }
            if waiting.len() == before {
                break;
            }
        }
    }
    cuts.finish(cx, finish)
}
