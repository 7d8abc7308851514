//! Where the conjuncts of a loop's invariant may come from.

mod conserved;
mod eigenvectors;
mod statement;

use conserved::levels;
pub(super) use statement::{annotated, facts_in, from_statement, hinted};
use statement::{parts, relaxations};

use crate::error::Result;
use crate::syntax::Shape;
use crate::{Context, Goal};
use dlproof_kernel::{Connective, Formula, Program, ProgramKind, Relation};

/// Gives candidates for the claim's loop, given the invariants that were guessed and failed.
type Source = fn(&Context, &Goal, &[Formula]) -> Result<Vec<Formula>>;

/// Each source adds to the candidates of the earlier ones.
pub(super) const SOURCES: [Source; 4] =
    [specification, guards, conservation, conservation_in_modes];

/// The postcondition, the precondition, and the ODEs' domains.
fn specification(_: &Context, goal: &Goal, guesses: &[Formula]) -> Result<Vec<Formula>> {
    let (_, program, post) = goal.modal_claim()?;
    let mut candidates: Vec<_> =
        guesses.iter().flat_map(|guess| guess.operands(Connective::And)).collect();
    candidates.extend(facts_in(post));
    candidates.extend(goal.hypotheses().iter().cloned());
    for part in parts(program) {
        if let ProgramKind::Ode(ode) = part.kind() {
            candidates.extend(facts_in(&ode.domain));
        }
    }
    Ok(candidates)
}

/// The arithmetic conjuncts of the loop's tests.
fn tests(goal: &Goal) -> Result<Vec<Formula>> {
    let conditions = |part: Program| match part.kind() {
        ProgramKind::Test(condition) if !condition.has_modality() => facts_in(condition),
        _ => vec![],
    };
    Ok(parts(goal.modal_claim()?.1).flat_map(conditions).collect())
}

/// Weaker forms of the precondition, and the tests.
fn guards(_: &Context, goal: &Goal, _: &[Formula]) -> Result<Vec<Formula>> {
    let tests = tests(goal)?;
    Ok(goal.hypotheses().iter().chain(&tests).flat_map(relaxations).chain(tests.clone()).collect())
}

/// Bounds on what the ODEs conserve.
fn conservation(cx: &Context, goal: &Goal, _: &[Formula]) -> Result<Vec<Formula>> {
    let relations = [Relation::Eq, Relation::Le, Relation::Ge, Relation::Lt, Relation::Gt];
    Ok(levels(cx, goal)?
        .iter()
        .flat_map(|level| relations.map(|relation| level.compared(relation)))
        .collect())
}

/// What one ODE conserves may hold only while the test in front of it does.
fn conservation_in_modes(cx: &Context, goal: &Goal, _: &[Formula]) -> Result<Vec<Formula>> {
    let (levels, tests) = (levels(cx, goal)?, tests(goal)?);
    Ok(tests
        .iter()
        .flat_map(|test| levels.iter().map(|level| test.implies(&level.compared(Relation::Eq))))
        .collect())
}
