//! Stability, attractivity and exponential stability of ODEs and switched systems, by Lyapunov functions.
//!
//! | Part | Job |
//! |---|---|
//! | [`statement`], [`system`] | Reading the claim and its program |
//! | [`probe`] | Estimates in floating point |
//! | [`functions`] | Candidates |
//! | [`design`], [`dwell`], [`finder`] | Which function serves where |
//! | [`reasoner`], [`comparison`], [`constants`] | The arithmetic |
//! | [`argument`], [`invariance`], [`settling`] | The witnesses, and the proof about the runs |

mod argument;
mod comparison;
mod constants;
mod design;
mod dwell;
mod finder;
mod functions;
mod invariance;
mod probe;
mod reasoner;
mod settling;
mod statement;
mod system;

use crate::error::Result;
use crate::proof::locator::Site;
use crate::rules::quantifiers::skolemize;
use crate::search::alternatives::Prover;
use crate::{Context, Goal, Script};
use dlproof_kernel::{FormulaKind, Position, Rule, Side, Term};
use statement::Statement;

/// Whether the claim is a statement of stability, or leads to one.
pub(crate) fn applies(goal: &Goal) -> bool {
    goal.claim().is_ok_and(Statement::is_within)
}

/// Closes a goal to which the method [`applies`]. Its other conjuncts go to `search`.
pub(crate) fn prove(search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
    let (functions, others) = each_statement(cx, goal, &[])?;
    let scripts = others.iter().map(|other| search(cx, other)).collect::<Result<Vec<_>>>()?;
    Ok(functions.iter().fold(Script::new("lyapunov"), Script::with).then(scripts))
}

/// `lyapunov`
pub(crate) fn rule(site: &Site, given: &[Term]) -> Result<Vec<Goal>> {
    let shape = "a statement of stability, attractivity or exponential stability on the right";
    let position = site.find(Side::Right, shape, Statement::is_within)?;
    site.goal.claiming(position, |goal| Ok(each_statement(site.cx, goal, given)?.1))
}

/// Proves the statements within the claim. Gives their functions, and the goals that are no such statement.
fn each_statement(cx: &Context, goal: &Goal, given: &[Term]) -> Result<(Vec<Term>, Vec<Goal>)> {
    let (mut functions, mut others, mut pending) = (Vec::new(), Vec::new(), vec![goal.clone()]);
    while let Some(goal) = pending.pop() {
        let claim = goal.claim()?;
        match Statement::read(claim) {
            Some(statement) => functions.extend(finder::prove(cx, &goal, &statement, given)?),
            None if !applies(&goal) => others.push(goal),
            None if matches!(claim.kind(), FormulaKind::Quantified(..)) => {
                pending.push(skolemize(cx, &goal, Position::right(0))?);
            }
            None => {
                pending.extend(goal.apply(Rule::Decompose(Position::right(0)))?.into_iter().rev())
            }
        }
    }
    Ok((design::distinct(functions), others))
}
