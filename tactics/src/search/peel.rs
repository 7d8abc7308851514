//! Taking one conclusion apart as one would by hand, which keeps the names and the branches that a reader expects.

use crate::derive::premise_count;
use crate::error::{Result, attempt};
use crate::rules::programs::{self, Construct};
use crate::rules::quantifiers;
use crate::syntax::Shape;
use crate::{Context, Goal};
use dlproof_kernel::{
    Axiom, Binding, Connective, Formula, FormulaKind, Position, ProgramKind, Quantifier, Rule, Side,
};

/// A goal that peeling leaves.
pub(crate) struct Peeled {
    pub(crate) goal: Goal,
    /// The half that it comes from, at each conjunction on the way.
    pub(crate) halves: Vec<Formula>,
    /// The assignments on the way.
    pub(crate) assigned: Vec<Binding>,
}

/// Unfolds the discrete programs at the top of the conclusion, and splits what has programs in it.
pub(crate) fn peel(cx: &Context, goal: &Goal, position: Position) -> Result<Vec<Peeled>> {
    // What the conclusion turns into stays together, so the formulas after it tell where it ends.
    let after = goal.sequent().succedent().len().saturating_sub(position.index + 1);
    let mut pending =
        vec![(Peeled { goal: goal.clone(), halves: vec![], assigned: vec![] }, position.index)];
    let mut leaves = Vec::new();
    while let Some((Peeled { goal, halves, mut assigned }, index)) = pending.pop() {
        cx.budget.spend(100 + goal.hypotheses().len() as u64)?;
        if index + after >= goal.sequent().succedent().len() {
            leaves.push(Peeled { goal: goal.flatten_hypotheses()?, halves, assigned });
            continue;
        }
        let position = Position::right(index);
        match attempt(step(cx, &goal, position))?.flatten() {
            None => pending.push((Peeled { goal, halves, assigned }, index + 1)),
            Some(goals) => {
                assigned.extend(assignments(goal.formula(position)?).iter().cloned());
                let is_fork = goals.len() > 1;
                for goal in goals.into_iter().rev() {
                    let mut halves = halves.clone();
                    halves.extend(goal.formula(position).ok().filter(|_| is_fork).cloned());
                    pending.push((Peeled { goal, halves, assigned: assigned.clone() }, index));
                }
            }
        }
    }
    Ok(leaves)
}

/// What the formula assigns first, if it starts with an assignment.
pub(crate) fn assignments(formula: &Formula) -> &[Binding] {
    match formula.kind() {
        FormulaKind::Modal(_, program, _) => match program.kind() {
            ProgramKind::Assign(bindings) => bindings,
            _ => &[],
        },
        _ => &[],
    }
}

fn step(cx: &Context, goal: &Goal, position: Position) -> Result<Option<Vec<Goal>>> {
    let formula = goal.formula(position)?;
    if goal.hypotheses().iter().any(|known| known.operands(Connective::And).contains(formula)) {
        return Ok(None);
    }
    let splits = formula.joined(Connective::And).is_some() && formula.has_modality();
    Ok(Some(if splits || premise_count(Side::Right, formula) == Some(1) {
        goal.apply(Rule::Decompose(position))?
    } else if let Some((var, _)) =
        formula.quantified(Quantifier::Forall).filter(|_| formula.has_modality())
    {
        let mut goal = goal.clone();
        if goal.sequent().formulas().any(|other| other.free().contains(var)) {
            let old = cx.names(goal.sequent()).fresh(var.as_str());
            goal = goal.step(Rule::Swap(var.clone(), old.clone()))?;
            let (formula, to) = (goal.formula(position)?.clone(), var.clone());
            let back = Axiom::Rename { formula, from: old, to };
            goal = goal.rewrite(&position.into(), back)?;
        }
        vec![quantifiers::skolemize(cx, &goal, position)?]
    } else if matches!(Construct::leading(formula), None | Some(Construct::Loop)) {
        return Ok(None);
    } else {
        vec![programs::unfold(cx, goal, &position.into())?]
    }))
}
