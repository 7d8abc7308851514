//! Where the conjuncts of a loop's invariant may come from.

use crate::derive::{Shape, nodes};
use crate::error::Result;
use crate::ode::search::{facts_in, relaxations};
use crate::{Context, Goal};
use dlproof_kernel::{Connective, Expr, Formula, Program, ProgramKind};

/// Gives candidates for the claim's loop, given the invariants that were guessed and failed.
type Source = fn(&Context, &Goal, &[Formula]) -> Result<Vec<Formula>>;

/// Each source adds to the candidates of the earlier ones.
pub(super) const SOURCES: [Source; 2] = [specification, guards];

fn parts(program: &Program) -> impl Iterator<Item = Program> {
    nodes(program).filter_map(|node| if let Expr::Program(part) = node { Some(part) } else { None })
}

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

/// Weaker forms of the precondition, and the tests.
fn guards(_: &Context, goal: &Goal, _: &[Formula]) -> Result<Vec<Formula>> {
    let (_, program, _) = goal.modal_claim()?;
    let mut candidates: Vec<_> = goal.hypotheses().iter().flat_map(relaxations).collect();
    for part in parts(program) {
        if let ProgramKind::Test(condition) = part.kind()
            && !condition.has_modality()
        {
            candidates.extend(
                facts_in(condition)
                    .into_iter()
                    .flat_map(|fact| [relaxations(&fact), vec![fact]].concat()),
            );
        }
    }
    Ok(candidates)
}
