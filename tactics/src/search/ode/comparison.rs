//! Bounding a sampled plant by a simpler one. Controllers are often designed for a plant without friction, or
//! for the rates at the sampling instant, and are safe since the real plant stays on one side of that.

use super::cuts::Cuts;
use crate::error::{Result, attempt};
use crate::ode::solution;
use crate::ode::steps::old;
use crate::proof::Effort;
use crate::search::alternatives::Prover;
use crate::syntax::atoms::Atoms;
use crate::{Context, Error, Goal, Script};
use dlproof_kernel::Relation::{Eq, Ge, Le};
use dlproof_kernel::{Binding, Bindings, Formula, FormulaKind, Ode, Side, Term, Variables};

/// How much counted work, in milliseconds at normal effort, one comparison gets.
const COMPARING: u64 = 60;
/// Larger systems have too many bounds to try.
const MAX_EQUATIONS: usize = 8;

/// Closes a claim whose domain bounds a clock.
pub(super) fn prove(cx: &Context, goal: &Goal, finish: Prover) -> Result<Option<Script>> {
    let (ode, _) = goal.ode_claim()?;
    let is_clock = |b: &&Binding| b.term.is(1) && ode.domain.free().contains(&b.var);
    let Some(Binding { var: clock, .. }) = ode.equations.iter().find(is_clock) else {
        return Ok(None);
    };
    let reads_itself = |b: &Binding| b.term.free().contains(&b.var);
    if ode.equations.len() > MAX_EQUATIONS || !ode.equations.iter().any(reads_itself) {
        return Ok(None);
    }
    let is_reset = goal.hypotheses().contains(&Eq.of(clock, 0));
    let elapsed = if is_reset { Term::from(clock) } else { Term::from(clock) - old(clock) };
    let others = Bindings::new(ode.equations.iter().filter(|b| b.var != *clock).cloned())?;
    let mut outcome = Ok(None);
    for bounds in [frictionless(cx, goal, &others, &elapsed)?, tangents(&ode.equations, &elapsed)?]
    {
        if bounds.is_empty() {
            continue;
        }
        let cx = &cx.limited(cx.work(COMPARING));
        let bounds = [vec![Ge.of(&elapsed, 0)], bounds].concat();
        if let Some(script) = attempt(by_bounds(cx, goal, bounds, finish))? {
            return Ok(Some(script));
        }
        outcome = Err(Error::Exhausted);
    }
    match others.iter().collect::<Vec<_>>()[..] {
        [Binding { term: rate, .. }] if is_fed_back(goal, ode, rate) => {
            let bounds = [vec![Ge.of(&elapsed, 0)], tangents(&ode.equations, &elapsed)?].concat();
            by_direction(&cx.limited(2 * cx.work(COMPARING)), goal, rate, &bounds, finish).map(Some)
        }
        _ => outcome,
    }
}

/// Whether a hypothesis computes an input of `rate` from the state.
fn is_fed_back(goal: &Goal, ode: &Ode, rate: &Term) -> bool {
    let evolving = ode.equations.variables();
    goal.hypotheses().iter().any(|fact| {
        matches!(fact.kind(), FormulaKind::Compare(Eq, input, law)
            if input.free().meets(rate.free()) && !input.free().meets(&evolving) && law.free().meets(&evolving))
    })
}

/// Under feedback a variable may start in either direction, each of which has its own bounds.
fn by_direction(
    cx: &Context,
    goal: &Goal,
    rate: &Term,
    bounds: &[Formula],
    finish: Prover,
) -> Result<Script> {
    let either = Ge.of(rate, 0).or(&Le.of(rate, 0));
    let [show, known] = goal.have(&either)?;
    cx.arith(&show)?;
    let position = known.last(Side::Left);
    let [rising, falling] = known.split(position)?;
    let cases = [
        by_bounds(cx, &rising, bounds.to_vec(), finish)?,
        by_bounds(cx, &falling, bounds.to_vec(), finish)?,
    ];
    Ok(Script::new("cut")
        .with(&either)
        .then([Script::new("arith"), Script::new("orL").at(position).then(cases)]))
}

/// Cuts in each bound that is easy to show, as long as there are more.
fn by_bounds(
    cx: &Context,
    goal: &Goal,
    mut bounds: Vec<Formula>,
    finish: Prover,
) -> Result<Script> {
    let (mut cuts, mut failures) = (Cuts::new(goal), 0);
    while failures < bounds.len() {
        let bound = bounds.remove(0);
        if attempt(cuts.add(&cx.at_most(Effort::Quick), &bound))?.is_some() {
            failures = 0;
        } else {
            bounds.push(bound);
            failures += 1;
        }
    }
    cuts.finish(cx, finish)
}

fn at_start(equations: &Bindings) -> impl Iterator<Item = Binding> {
    equations.iter().map(|b| Binding::new(&b.var, old(&b.var)))
}

/// Each variable on either side of the solution without the terms by which a variable acts on itself, if one
/// variable drives another.
fn frictionless(
    cx: &Context,
    goal: &Goal,
    equations: &Bindings,
    elapsed: &Term,
) -> Result<Vec<Formula>> {
    let (mut atoms, evolving) = (Atoms::default(), equations.variables());
    let mut undamped = Vec::new();
    for Binding { var, term } in equations.iter() {
        let rate = atoms.expand(term, &cx.budget, &|it| !it.free().meets(&evolving))?;
        let is_apart = |atom: usize| !atoms.terms()[atom].free().contains(var);
        let rest = rate.filter(|monomial| monomial.powers().all(|power| is_apart(power.0)));
        undamped.push(Binding::new(var, atoms.term(&rest)));
    }
    if !undamped.iter().any(|b| b.term.free().meets(&evolving)) {
        return Ok(vec![]);
    }
    let time = cx.names(goal.sequent()).fresh("t");
    let solved = attempt(solution::find(&cx.limited(COMPARING), &Bindings::new(undamped)?, &time))?;
    let values = Bindings::new(at_start(equations).chain([Binding::new(&time, elapsed)]))?;
    let mut bounds = Vec::new();
    for (Binding { var, .. }, value) in equations.iter().zip(solved.flatten().unwrap_or_default()) {
        let value = value.substitute(&values)?;
        bounds.extend([Le.of(var, &value), Ge.of(var, &value)]);
    }
    bounds.sort_by_key(Formula::size);
    Ok(bounds)
}

/// Each variable whose rate reads no other on either side of its start, and of the tangent there.
fn tangents(equations: &Bindings, elapsed: &Term) -> Result<Vec<Formula>> {
    let (values, mut bounds) = (Bindings::new(at_start(equations))?, Vec::new());
    for Binding { var, term } in equations.iter() {
        let others: Variables =
            equations.iter().map(|b| &b.var).filter(|other| *other != var).collect();
        if term.free().contains(var) && !term.free().meets(&others) {
            let tangent = old(var) + term.substitute(&values)? * elapsed;
            bounds.extend([
                Ge.of(var, old(var)),
                Le.of(var, &tangent),
                Le.of(var, old(var)),
                Ge.of(var, tangent),
            ]);
        }
    }
    Ok(bounds)
}
