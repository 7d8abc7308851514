//! Candidates from a loop's assignments.

use super::statement::{facts_in, parts};
use crate::Goal;
use crate::syntax::any_of;
use dlproof_kernel::Relation::Eq;
use dlproof_kernel::{Formula, FormulaKind, Program, ProgramKind, Term, TermKind, Var};

/// How many rounds back the postcondition is followed, and how many formulas of what size that may give.
const ROUNDS: usize = 2;
const MAX_PREIMAGES: usize = 8;
const MAX_SIZE: usize = 100;

/// `m = 0 | m = 1` for each such variable that the loop reads.
pub(super) fn modes(goal: &Goal, program: &Program) -> Vec<Formula> {
    let list = |fact: &Formula| {
        let FormulaKind::Compare(Eq, name, first) = fact.kind() else { return None };
        let TermKind::Var(var) = name.kind() else { return None };
        let values = values_of(var, first, program).filter(|_| program.free().contains(var))?;
        (values.len() > 1)
            .then(|| any_of(&Vec::from_iter(values.iter().map(|value| Eq.of(var, value)))))
    };
    goal.hypotheses().iter().flat_map(facts_in).filter_map(|fact| list(&fact)).collect()
}

/// The values that `var` can have, if they are all constant.
fn values_of(var: &Var, first: &Term, program: &Program) -> Option<Vec<Term>> {
    let mut values = vec![first.clone()];
    for part in parts(program).filter(|part| part.written().contains(var)) {
        match part.kind() {
            ProgramKind::Assign(all) => {
                values.extend(all.get(var).filter(|it| !values.contains(it)).cloned())
            }
            ProgramKind::Any(_) | ProgramKind::Ode(_) => return None,
            _ => {}
        }
    }
    values.iter().all(|value| !value.free().meets(program.written())).then_some(values)
}

pub(super) fn preimages(program: &Program, post: &Formula) -> Vec<Formula> {
    let ProgramKind::Loop(body) = program.kind() else { return vec![] };
    let rounds =
        std::iter::successors(Some(facts_in(post)), |later| Some(before(body, later.clone())));
    rounds.skip(1).take(ROUNDS).flatten().collect()
}

/// What `facts` say of the state before each path of `program`, but for those that it changes other than by
/// assignments.
fn before(program: &Program, mut facts: Vec<Formula>) -> Vec<Formula> {
    facts = match program.kind() {
        _ if facts.iter().all(|fact| !fact.free().meets(program.written())) => facts,
        ProgramKind::Assign(all) => {
            facts.iter().filter_map(|fact| fact.substitute(all).ok()).collect()
        }
        ProgramKind::Sequence(a, b) => before(a, before(b, facts)),
        ProgramKind::Choice(a, b) => [before(a, facts.clone()), before(b, facts)].concat(),
        _ => facts.into_iter().filter(|fact| !fact.free().meets(program.written())).collect(),
    };
    facts.into_iter().filter(|fact| fact.size() <= MAX_SIZE).take(MAX_PREIMAGES).collect()
}
