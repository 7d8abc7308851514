//! Choosing a method for `<{x'=f & Q}>P`.

use super::stations::{by_station, guessing, inequalities};
use crate::error::{Method, Result, attempt};
use crate::ode::diamonds::{self, reaching};
use crate::ode::hazards::{Kink, first_kink};
use crate::ode::invariant;
use crate::ode::steps::{along, with_fact};
use crate::proof::{Effort, Operand};
use crate::search::alternatives::{Alternatives, Prover};
use crate::search::auto::evolution::by_exponentials;
use crate::search::auto::tubes;
use crate::search::ode::lyapunov::sublevel_set;
use crate::search::ode::orbit;
use crate::search::ode::variant::{self, Advice};
use crate::search::start::{SMALL, fraction};
use crate::syntax::Shape;
use crate::{Context, Error, Goal, Script};
use dlproof_kernel::Connective::And;
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le};
use dlproof_kernel::{Formula, FormulaKind, Sequent, Side, Term};

/// Closes `Γ ⊢ <{x'=f & Q}>P, Δ`.
pub(in crate::search::auto) fn evolve(search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
    let mut methods = Alternatives::new(goal);
    methods.guess(Method::AtOnce, || {
        Ok(Script::new("dNow").then([search(cx, &diamonds::at_once(goal)?)?]))
    });
    methods.guess(Method::Station, || by_station(search, cx, goal));
    if !reaching(goal)?.1.has_modality() {
        methods.guess(Method::Orbit, || by_orbit(search, cx, goal));
    }
    // At a given time a solution is mostly a matter of numbers, while invariants say little.
    let timed = timed_goal(goal)?;
    if let Some(event) = &timed {
        methods.guess(Method::Exponentials, || by_exponentials(search, &with_half(cx), goal));
        methods.guess(Method::Timed, || by_event(search, &with_half(cx), goal, event));
    }
    methods.guess(Method::Rate, || by_rate(&with_half(cx), goal));
    methods.guess(Method::Phases, || by_sides(search, cx, goal));
    methods.guess(Method::Lyapunov, || by_lyapunov(cx, goal));
    methods.guess(Method::Phases, || by_gaining_speed(cx, goal));
    if timed.is_none() {
        methods.guess(Method::Exponentials, || by_exponentials(search, cx, goal));
    }
    methods.guess(Method::Tube, || tubes::eventually(cx, goal));
    methods.blame(Error::no_method(
        goal,
        "found no rate at which the ODE nears the goal, or no bound on its solution; `dV` tells which",
    ));
    methods.outcome()
}

/// A context that leaves half of the work to the methods that follow.
fn with_half(cx: &Context) -> Context {
    let mut half = cx.clone();
    half.budget = cx.budget.share(2);
    half
}

/// A conjunct `t = T` for a clock `t`, if the goal has one among others.
fn timed_goal(goal: &Goal) -> Result<Option<Formula>> {
    let (ode, post) = reaching(goal)?;
    let is_time = |part: &Formula| {
        let FormulaKind::Compare(Eq, clock, time) = part.kind() else { return false };
        let is_clock =
            ode.equations.iter().any(|it| it.term.is(1) && Term::from(&it.var) == *clock);
        is_clock && !time.free().meets(&ode.equations.variables())
    };
    Ok(post.operands(And).into_iter().find(is_time).filter(|event| event != post))
}

/// Some run gets to the time of `event`, and all that do reach the rest of the goal.
fn by_event(search: Prover, cx: &Context, goal: &Goal, event: &Formula) -> Result<Script> {
    let ((ode, post), FormulaKind::Compare(_, clock, time)) = (reaching(goal)?, event.kind())
    else {
        return Err(Error::Exhausted);
    };
    let (until, known) = (Le.of(clock, time), ode.domain.operands(And));
    let domain =
        if known.contains(&until) { ode.domain.clone() } else { with_fact(&ode.domain, &until) };
    let [confined, inside] = diamonds::narrow(goal, &domain)?;
    inside.weaken()?.by_conjuncts()?;
    let [then, reached] = confined.given(event)?;
    let reached = by_rate(cx, &reached)?;
    let rest = Formula::all(post.operands(And).into_iter().filter(|part| part != event));
    let throughout = || {
        let [kept, enough] = then.monotone(&rest)?;
        enough.intro()?.by_conjuncts()?;
        Ok(Script::new("mbR").with(&rest).then([search(cx, &kept)?, Script::new("arith")]))
    };
    let early = if holds_now(cx, goal, &rest)? { attempt(throughout())? } else { None };
    let then = early.map_or_else(|| search(cx, &then), Ok)?;
    let when = Script::new("dWhen").with(event).then([reached, then]);
    Ok(Script::new("dR").with(&domain).then([Script::new("dW").then([Script::new("arith")]), when]))
}

fn by_rate(cx: &Context, goal: &Goal) -> Result<Script> {
    variant::prove(cx, goal, Advice::default())
}

/// Whether arithmetic soon shows `claim` from the goal's hypotheses.
fn holds_now(cx: &Context, goal: &Goal, claim: &Formula) -> Result<bool> {
    let question = Goal::new(Sequent::new(goal.hypotheses().to_vec(), [claim.clone()]));
    Ok(attempt(cx.at_most(Effort::Normal).arith(&question))?.is_some())
}

fn by_orbit(search: Prover, cx: &Context, goal: &Goal) -> Result<Option<Script>> {
    let everywhere = Formula::truth(true);
    if reaching(goal)?.0.domain == everywhere {
        return orbit::prove(cx, goal);
    }
    let [free, inside] = diamonds::narrow(goal, &everywhere)?;
    let Some(script) = orbit::prove(&guessing(cx), &free)? else { return Ok(None) };
    let inside = search(&guessing(cx), &inside)?;
    Ok(Some(Script::new("dR").with(&everywhere).then([inside, script])))
}

fn by_lyapunov(cx: &Context, goal: &Goal) -> Result<Option<Script>> {
    let Some(set) = attempt(sublevel_set(cx, goal, reaching(goal)?.1))?.flatten() else {
        return Ok(None);
    };
    let [reached, enough] = goal.monotone(&set)?;
    cx.arith(&enough)?;
    Ok(Some(Script::new("mdR").with(&set).then([by_rate(cx, &reached)?, Script::new("arith")])))
}

/// `place`, with the domain and with the hypotheses that last.
fn waypoint(cx: &Context, goal: &Goal, place: Formula) -> Result<Formula> {
    let (ode, mut parts) = (reaching(goal)?.0, vec![place]);
    parts.extend(Some(ode.domain.clone()).filter(|domain| !domain.is_truth(true)));
    for fact in inequalities(goal)? {
        let lasts = Goal::new(Sequent::new(goal.hypotheses().to_vec(), [along(ode, &fact)]));
        if attempt(invariant::prove(&cx.at_most(Effort::Quick), &lasts))?.is_some() {
            parts.push(fact);
        }
    }
    Ok(Formula::all(parts))
}

/// A run that does not yet near its goal may first reach a speed at which it does.
fn by_gaining_speed(cx: &Context, goal: &Goal) -> Result<Option<Script>> {
    let equations = &reaching(goal)?.0.equations;
    for gauge in variant::gauges(cx, goal)? {
        let speed = equations.derivative(&gauge)?;
        if !speed.free().meets(&equations.variables()) || holds_now(cx, goal, &Gt.of(&speed, 0))? {
            continue;
        }
        let moving = waypoint(cx, goal, Ge.of(speed, fraction(SMALL)))?;
        let (cx, [first, second]) = (&guessing(cx), diamonds::via(goal, &moving)?);
        if let Some(first) = attempt(by_rate(cx, &first))?
            && let Some(second) = attempt(by_rate(cx, &second.flatten_hypotheses()?))?
        {
            return Ok(Some(Script::new("dVia").with(&moving).then([first, second])));
        }
    }
    Ok(None)
}

/// Follows a right-hand side with a kink on the side where the run starts: to the goal, or else to the kink.
fn by_sides(search: Prover, cx: &Context, goal: &Goal) -> Result<Option<Script>> {
    let Some(kink) = first_kink(&reaching(goal)?.0.equations)? else { return Ok(None) };
    let mut sides = Vec::new();
    for (index, branch) in kink.branches.iter().enumerate() {
        sides.extend(holds_now(cx, goal, &branch.region)?.then_some(index));
    }
    for &side in &sides {
        if let Some(script) = attempt(on_side(search, cx, goal, &kink, side))? {
            return Ok(Some(script));
        }
    }
    match sides[..] {
        [] => {
            let either = kink.branches[0].region.or(&kink.branches[1].region);
            let [show, known] = goal.have(&either)?;
            cx.arith(&show)?;
            let [one, other] = known.split_hypothesis(&either)?;
            let cases = [&one, &other].into_iter().zip(&kink.branches).map(|(case, branch)| {
                // Otherwise the same split would be made for ever.
                if holds_now(cx, case, &branch.region)? {
                    search(cx, case)
                } else {
                    Err(Error::Exhausted)
                }
            });
            let cases = Script::new("orL")
                .at(known.last(Side::Left))
                .then(cases.collect::<Result<Vec<_>>>()?);
            Ok(Some(Script::new("cut").with(&either).then([Script::new("arith"), cases])))
        }
        [side] => {
            let edge = waypoint(cx, goal, kink.edge.clone())?;
            let [first, second] = diamonds::via(goal, &edge)?;
            let first = on_side(search, cx, &first, &kink, side)?;
            let beyond = on_side(search, cx, &second.flatten_hypotheses()?, &kink, 1 - side)?;
            Ok(Some(Script::new("dVia").with(&edge).then([first, beyond])))
        }
        _ => Err(Error::Exhausted),
    }
}

fn on_side(search: Prover, cx: &Context, goal: &Goal, kink: &Kink, side: usize) -> Result<Script> {
    let branch = &kink.branches[side];
    let domain = with_fact(&reaching(goal)?.0.domain, &branch.region);
    let [confined, inside] = diamonds::narrow(goal, &domain)?;
    inside.weaken()?.by_conjuncts()?;
    let rest = search(cx, &diamonds::exchange(cx, &confined, &branch.equations)?)?;
    let smooth = Script::new("dE")
        .with_all(branch.equations.iter().cloned().map(Operand::Equation))
        .then([rest]);
    Ok(Script::new("dR")
        .with(&domain)
        .then([Script::new("dW").then([Script::new("arith")]), smooth]))
}
