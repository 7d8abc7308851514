//! Candidates for invariants that the statement itself suggests.

use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::syntax::{Shape, nodes};
use crate::{Annotation, Context, Goal};
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le, Lt};
use dlproof_kernel::{Connective, Expr, Formula, FormulaKind, Ode, Program, ProgramKind};

/// The invariants that the claim's program is annotated with, without those whose guard does not hold.
pub(crate) fn annotated(cx: &Context, goal: &Goal) -> Result<Vec<Formula>> {
    let (_, program, _) = goal.modal_claim()?;
    let mut cuts = Vec::new();
    for annotation in cx.hints.annotations_of(program) {
        match annotation {
            Annotation::Invariant(cut) => cuts.push(cut),
            Annotation::Guarded(guard, cut) => {
                let ProgramKind::Ode(ode) = program.kind() else { continue };
                let Some(rate) = ode.equations.get(&guard.var) else { continue };
                let same = Goal::new(dlproof_kernel::Sequent::new(
                    goal.hypotheses().to_vec(),
                    [Eq.of(rate, &guard.term)],
                ));
                if *rate == guard.term || attempt(cx.at_most(Effort::Quick).arith(&same))?.is_some()
                {
                    cuts.push(cut);
                }
            }
            Annotation::Variant(_) => {}
        }
    }
    Ok(cuts)
}

pub(crate) fn parts(program: &Program) -> impl Iterator<Item = Program> {
    nodes(program).filter_map(|node| if let Expr::Program(part) = node { Some(part) } else { None })
}

pub(crate) fn odes(program: &Program) -> impl Iterator<Item = Ode> {
    parts(program).filter_map(|part| {
        if let ProgramKind::Ode(ode) = part.kind() { Some(ode.clone()) } else { None }
    })
}

/// The arithmetic conjuncts of the program's tests.
pub(crate) fn tests(program: &Program) -> Vec<Formula> {
    let conditions = |part: Program| match part.kind() {
        ProgramKind::Test(condition) if !condition.has_modality() => facts_in(condition),
        _ => vec![],
    };
    parts(program).flat_map(conditions).collect()
}

/// The arithmetic conjuncts of `formula`, also from behind its boxes.
pub(crate) fn facts_in(formula: &Formula) -> Vec<Formula> {
    let inner = |part: Formula| match part.kind() {
        FormulaKind::Modal(_, _, post) => facts_in(post),
        _ if part.has_modality() => vec![],
        _ => vec![part],
    };
    formula.operands(Connective::And).into_iter().flat_map(inner).collect()
}

/// What a comparison says once it is made an inequality that is not strict.
pub(crate) fn relaxations(formula: &Formula) -> Vec<Formula> {
    match formula.kind() {
        FormulaKind::Compare(Eq, a, b) => vec![Ge.of(a, b), Le.of(a, b)],
        FormulaKind::Compare(Gt, a, b) => vec![Ge.of(a, b)],
        FormulaKind::Compare(Lt, a, b) => vec![Le.of(a, b)],
        _ => vec![],
    }
}
