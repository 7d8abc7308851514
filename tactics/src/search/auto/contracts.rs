//! Using hypotheses about the runs of a program that is only a part of the claim's, or from states other than this one.

use crate::error::{Method, Origin, Result};
use crate::rules::{loops, programs};
use crate::search::alternatives::{Alternatives, Prover};
use crate::syntax::{Shape, nodes};
use crate::{Context, Goal, Script};
use dlproof_kernel::{self as kernel, Connective, Expr, Formula, FormulaKind, Modality, Position};
use dlproof_kernel::{Program, Quantifier, Rewriter, Term};

pub(super) fn try_all(methods: &mut Alternatives, search: Prover, cx: &Context, goal: &Goal) {
    let Ok((_, program, _)) = goal.modal_claim() else { return };
    if !goal.hypotheses().iter().any(Shape::has_modality) {
        return;
    }
    methods.guess(Method::Contract, || here(search, cx, goal, program));
    methods.guess(Method::Contract, || one_round(search, cx, goal, program));
    if let Some(invariant) = handover(goal) {
        let method = Method::Induction {
            program: program.clone(),
            invariant: invariant.clone(),
            origin: Origin::Search,
        };
        methods.guess(method, || {
            let premises = loops::induct(goal, &invariant)?;
            let scripts =
                premises.iter().map(|premise| search(cx, premise)).collect::<Result<Vec<_>>>()?;
            Ok(Script::new("loop").with(&invariant).then(scripts))
        });
    }
}

/// Applies to the present state the hypotheses `\forall x (.. [a]Q ..)` that speak of `program`.
fn here(search: Prover, cx: &Context, goal: &Goal, program: &Program) -> Result<Option<Script>> {
    let is_about_it = |node: Expr| match &node {
        Expr::Formula(part) => {
            matches!(part.kind(), FormulaKind::Modal(_, other, _) if other == program)
        }
        _ => false,
    };
    let (mut known, mut steps) = (goal.clone(), Vec::new());
    for (index, _) in
        goal.hypotheses().iter().enumerate().filter(|(_, fact)| nodes(*fact).any(is_about_it))
    {
        let position = Position::left(index);
        while let Some((var, _)) = known.formula(position)?.quantified(Quantifier::Forall) {
            steps.push(Script::new("forallL").with(&Term::from(var)).at(position));
            known = known.put(position, var)?;
        }
    }
    if steps.is_empty() {
        return Ok(None);
    }
    Ok(Some(steps.into_iter().rfold(search(cx, &known)?, |rest, step| step.then([rest]))))
}

/// Unrolls a hypothesis `[{a}*]Q`, where `a` is `program`.
fn one_round(
    search: Prover,
    cx: &Context,
    goal: &Goal,
    program: &Program,
) -> Result<Option<Script>> {
    let repeats_it =
        |fact: &Formula| fact.looping(Modality::Box).is_some_and(|(body, _)| body == program);
    let Some(position) = goal.hypotheses().iter().position(repeats_it).map(Position::left) else {
        return Ok(None);
    };
    let rest = search(cx, &programs::unfold(cx, goal, &position.into())?)?;
    Ok(Some(Script::new("iterateb").at(position).then([rest])))
}

/// A hypothesis `\forall x (I -> [{a}*]Q)` does not say that `a` keeps `I`, but `a` does keep `[{a}*]Q`. So for a loop
/// that may run `a`, and never tests `I`, this is what is known now with the latter in the place of the former.
fn handover(goal: &Goal) -> Option<Formula> {
    let (body, _) = goal.claim().ok()?.looping(Modality::Box)?;
    let has = |part: Expr| nodes(body).any(|node| node == part);
    let promise = |mut contract: &Formula| {
        while let Some((_, inner)) = contract.quantified(Quantifier::Forall) {
            contract = inner;
        }
        let (condition, promised) = contract.joined(Connective::Implies)?;
        let (backup, _) = promised.looping(Modality::Box)?;
        (has(backup.into()) && !has(condition.into()))
            .then(|| (condition.clone(), promised.clone()))
    };
    let mut promises = Promises(goal.hypotheses().iter().filter_map(promise).collect());
    let now = goal.hypotheses().iter().filter(|fact| fact.free().meets(body.written()));
    let now = Formula::all(now.cloned());
    promises.formula(&now).ok().filter(|invariant| *invariant != now)
}

/// Conditions, each with what it promises.
struct Promises(Vec<(Formula, Formula)>);

impl Rewriter for Promises {
    fn formula(&mut self, formula: &Formula) -> std::result::Result<Formula, kernel::Error> {
        match self.0.iter().find(|(condition, _)| condition == formula) {
            Some((_, promised)) => Ok(promised.clone()),
            None if formula.has_modality() => Ok(formula.clone()),
            None => formula.map(self),
        }
    }
}
