//! Choosing the methods for a goal by its shape.

use super::{contracts, correspondence, evolution, frame, implicit, invariants, liveness, symbols};
use crate::error::{Duty, Method, Result, attempt};
use crate::proof::Effort;
use crate::search::alternatives::Alternatives;
use crate::search::loops::modes::by_modes;
use crate::search::stability;
use crate::search::unfold::unfold;
use crate::syntax::{Shape, is_modal};
use crate::{Context, Error, Goal, Script};
use dlproof_kernel::{FormulaKind, Modality, Position, ProgramKind, Quantifier};

/// Closes `goal` with the context's effort.
pub(crate) fn search(cx: &Context, goal: &Goal) -> Result<Script> {
    if !is_modal(goal.sequent()) {
        return unfolded(cx, goal);
    }
    if !stability::applies(goal) {
        return with_programs(cx, goal);
    }
    // Unfolding would take the program apart below the quantifiers.
    let mut methods = Alternatives::new(goal);
    methods.try_by(Method::Stability, || stability::prove(search, cx, goal));
    methods.try_by(None, || with_programs(cx, goal));
    methods.outcome()
}

fn with_programs(cx: &Context, goal: &Goal) -> Result<Script> {
    if correspondence::applies(goal.sequent())
        && let Some(script) = attempt(correspondence::prove(search, cx, goal))?
    {
        return Ok(script.by(Method::Correspondence));
    }
    let leaves = unfold(cx, goal)?;
    if let [leaf] = leaves.as_slice()
        && leaf.goal.sequent() == goal.sequent()
    {
        return unfolded(cx, &leaf.goal);
    }
    let mut scripts = Vec::new();
    let outcomes = cx.solve_each(&leaves, |cx, leaf| unfolded(cx, &leaf.goal), Result::is_err);
    for (index, (leaf, outcome)) in leaves.iter().zip(outcomes).enumerate() {
        scripts.push(outcome.map_err(|error| {
            let error = error.before(leaves[index + 1..].iter().map(|leaf| leaf.goal.sequent()));
            let branches = leaf.branches_in(goal.sequent()).into_iter();
            branches.rfold(error, |error, it| error.during(Duty::Branch(it.index, it.program())))
        })?);
    }
    Ok(Script::new("unfold").then(scripts))
}

/// Closes a goal that is arithmetic, or that unfolding has left with a loop, an ODE or a program symbol.
fn unfolded(cx: &Context, goal: &Goal) -> Result<Script> {
    let mut methods = Alternatives::new(goal);
    let by_arithmetic = |cx: &Context| cx.arith(goal).map(|()| Script::new("arith"));
    if !is_modal(goal.sequent()) {
        methods.try_by(None, || by_arithmetic(cx));
        liveness::by_named_witness(&mut methods, search, cx, goal);
        return methods.outcome();
    }
    methods.try_by(None, || attempt(by_arithmetic(&cx.at_most(Effort::Quick))));
    if implicit::applies(goal) {
        methods.try_by(Method::Implicit, || implicit::prove(search, cx, goal));
    }
    let is_alone = goal.sequent().formulas().filter(|formula| formula.has_modality()).count() == 1;
    let conclusions = goal.sequent().succedent().iter().enumerate();
    for (index, _) in conclusions.filter(|(_, conclusion)| conclusion.has_modality()) {
        methods.try_by(None, || {
            let position = Position::right(index);
            match claim(cx, &goal.shift(position, 0)?) {
                Ok(script) if index > 0 => Ok(Script::new("focus").at(position).then([script])),
                Err(error) if !is_alone => Err(error.inessential()),
                outcome => outcome,
            }
        });
    }
    methods.try_by(Method::Now, || {
        let Some(known) = attempt(frame::assume_no_time_passes(goal))? else { return Ok(None) };
        Ok(Some(Script::new("now").then([search(cx, &known).map_err(Error::inessential)?])))
    });
    symbols::try_without_symbols(&mut methods, search, cx, goal);
    methods.outcome()
}

/// Closes a goal by its first conclusion.
fn claim(cx: &Context, goal: &Goal) -> Result<Script> {
    let mut methods = Alternatives::new(goal);
    if goal.modal_claim().is_ok_and(|(_, program, _)| program.is_game()) {
        symbols::try_monotonicity(&mut methods, search, cx, goal);
    } else if frame::applies(goal) {
        methods.try_by(Method::Frame, || {
            let inside = search(cx, &frame::enter(goal)?).map_err(Error::inessential)?;
            Ok(Script::new("frame").then([inside]))
        });
    }
    contracts::try_all(&mut methods, search, cx, goal);
    methods.try_by(None, || match goal.claim()?.kind() {
        FormulaKind::Modal(modality, program, _) => match (modality, program.kind()) {
            (Modality::Box, ProgramKind::Ode(_)) => by_modes(cx, goal, &|mode| search(cx, mode))?
                .map_or_else(|| evolution::prove(search, cx, goal), Ok),
            (Modality::Box, ProgramKind::Loop(_)) => invariants::prove(search, cx, goal),
            (Modality::Diamond, ProgramKind::Ode(_)) => liveness::evolve(search, cx, goal),
            (Modality::Diamond, ProgramKind::Loop(_)) => liveness::iterate(search, cx, goal),
            (_, ProgramKind::Assign(_)) => symbols::past_symbols(search, cx, goal),
            _ => Err(Error::no_method(goal, "nothing is known of this program's runs")),
        },
        FormulaKind::Quantified(Quantifier::Exists, ..) => liveness::witness(search, cx, goal),
        _ => symbols::past_symbols(search, cx, goal),
    });
    methods.outcome()
}
