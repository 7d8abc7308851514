//! Candidates for invariants that the statement itself suggests.

use crate::error::{Result, attempt};
use crate::ode::induction::signed;
use crate::proof::Effort;
use crate::syntax::{Shape, nodes};
use crate::{Annotation, Context, Goal, Role};
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le, Lt};
use dlproof_kernel::{Connective, Expr, Formula, FormulaKind, Program};

/// The cuts that the claim's ODE is annotated with, without those whose guard does not hold.
pub(crate) fn annotated(cx: &Context, goal: &Goal) -> Result<Vec<Formula>> {
    let (ode, _) = goal.ode_claim()?;
    let mut cuts = Vec::new();
    for annotation in cx.hints.annotations_of(&ode.program()) {
        match annotation {
            Annotation::Invariant(cut) => cuts.push(cut),
            Annotation::Guarded(guard, cut) => {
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

pub(super) fn parts(program: &Program) -> impl Iterator<Item = Program> {
    nodes(program).filter_map(|node| if let Expr::Program(part) = node { Some(part) } else { None })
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

/// The formulas that the user offers as cuts.
pub(crate) fn hinted(cx: &Context, goal: &Goal) -> Result<Vec<Formula>> {
    Ok([annotated(cx, goal)?, cx.hints.formulas(Role::OdeInvariant)].concat())
}

/// Hints, the postcondition, the hypotheses, and the sides of irrational eigenvectors.
pub(crate) fn from_statement(cx: &Context, goal: &Goal) -> Result<Vec<Formula>> {
    let (ode, post) = goal.ode_claim()?;
    let wanted = facts_in(post);
    let known: Vec<_> =
        goal.hypotheses().iter().filter(|fact| !fact.has_modality()).flat_map(facts_in).collect();
    let mut candidates = hinted(cx, goal)?;
    candidates.extend(wanted.iter().chain(&known).cloned());
    candidates.push(Formula::all(wanted));
    // Where an implication's condition holds at the start, its consequence may outlast the condition.
    let consequences = known.iter().filter_map(|fact| fact.joined(Connective::Implies));
    candidates.extend(consequences.flat_map(|(_, consequence)| facts_in(consequence)));
    candidates.extend(known.iter().flat_map(relaxations));
    // The signs in a positive system hold only together.
    let is_sign =
        |fact: &&Formula| signed(fact).is_some() && fact.free().meets(&ode.equations.variables());
    candidates.push(Formula::all(known.iter().filter(is_sign).cloned()));
    candidates.extend(
        attempt(super::eigenvectors::half_planes(cx, &ode.equations))?.into_iter().flatten(),
    );
    let (evolving, domain) = (ode.equations.variables(), ode.domain.operands(Connective::And));
    let mut seen = std::collections::HashSet::new();
    candidates.retain(|cut| {
        cut.free().meets(&evolving) && !domain.contains(cut) && seen.insert(cut.clone())
    });
    Ok(candidates)
}
