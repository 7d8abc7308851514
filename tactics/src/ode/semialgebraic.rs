//! The complete check for semialgebraic invariants, from real induction and local progress.
//!
//! `P` is an invariant if the flow can neither leave it forwards, nor have come from inside it to a state
//! outside. The system gets a clock `t` for the first argument, and a clock `s = -t` for the second.

use super::diamonds::narrow;
use super::field::Field;
use super::ghosts::add_linear;
use super::induction::{by_induction, carry, rises, signed};

use super::progress::{Instant, Region, Survey};
use super::steps::{axiom, exchange, in_domain, initially, require_smooth};
use crate::derive::exactly;
use crate::error::Result;
use crate::rules::programs::BOX_AS_DIAMOND;
use crate::{Context, Error, Goal};
use dlproof_kernel::Relation::Eq;
use dlproof_kernel::{
    Binding, Bindings, Formula, FormulaKind, Ode, OdeAxiom, Rule, Side, Term, Var,
};

/// Conditions with more derivatives than this are beyond the arithmetic anyway.
const MAX_ORDER: usize = 6;

/// `sAI`
pub(crate) fn prove(cx: &Context, goal: &Goal) -> Result<()> {
    let [start, known] = initially(goal)?;
    cx.arith(&start)?;
    preserve(cx, &known).map_err(Error::inessential)
}

/// What has to be entered forwards, and what backwards.
struct Boundary {
    kept: Region,
    out_of_domain: Region,
    came_from: Region,
}

/// Closes `Γ, P ⊢ [F&Q]P, Δ`.
pub(super) fn preserve(cx: &Context, goal: &Goal) -> Result<()> {
    let (ode, post) = goal.ode_claim()?;
    let backwards = Bindings::new(ode.equations.iter().map(|b| Binding::new(&b.var, -&b.term)))?;
    let mut order = 1;
    loop {
        let mut ahead = Survey { cx, field: Field::new(&ode.equations, &cx.budget)?, order };
        let mut behind = Survey { cx, field: Field::new(&backwards, &cx.budget)?, order };
        let boundary = Boundary {
            kept: ahead.region(post, true)?,
            out_of_domain: ahead.region(&ode.domain, false)?,
            came_from: behind.region(&post.and(&ode.domain), false)?,
        };
        let stays = post.implies(&boundary.kept.entered().or(&boundary.out_of_domain.entered()));
        let was_outside = post.not().implies(&boundary.came_from.entered());
        let [conditions, known] = goal.ode_cut(&stays.and(&was_outside))?;
        match conditions.weaken()?.both()?.iter().try_for_each(|half| cx.arith(half)) {
            Ok(()) => return by_real_induction(cx, &known, &boundary, [&stays, &was_outside]),
            // Higher derivatives only help where the lower ones leave the condition false.
            Err(failure) if !failure.has_counterexample() || order == MAX_ORDER => {
                return Err(failure);
            }
            Err(failure) if boundary.came_from.is_complete() => return Err(failure),
            Err(_) => order += 1,
        }
    }
}

fn by_real_induction(
    cx: &Context,
    goal: &Goal,
    boundary: &Boundary,
    [stays, was_outside]: [&Formula; 2],
) -> Result<()> {
    let post = goal.ode_claim()?.1;
    let mut names = cx.names(goal.sequent());
    let (t, s, moment) = (names.fresh("t"), names.fresh("s"), names.fresh("T"));
    let clocks = Bindings::new([Binding::new(&t, 1), Binding::new(&s, -1)])?;
    let timed = add_linear(
        cx,
        &goal.using(goal.hypotheses())?.define(&t, &0.into())?.define(&s, &0.into())?,
        &clocks,
    )?;
    let [opposed, timed] = timed.ode_cut(&Eq.of(Term::from(&s) + &t, 0))?;
    by_induction(cx, &opposed)?.iter().try_for_each(|premise| cx.arith(premise))?;

    let forward =
        Instant { ode: timed.ode_claim()?.0.clone(), clock: (&t).into(), moment: (&moment).into() };
    let [smooth, step] =
        timed.by_ode(OdeAxiom::RealInduction { clock: t, moment: moment.clone() })?;
    require_smooth(cx, &smooth)?;
    let arrival = forward.now().implies(post);
    let [arrives, step] = step.fix()?.ode_cut(&arrival)?;

    let [holds, goes_on] = step.weaken()?.flatten_last()?.intro()?.both()?;
    holds.using(&[arrival.clone(), forward.now()])?.tautology(&[post])?;
    let goes_on = detach(&detach(&goes_on.intro()?, &arrival)?, stays)?;
    let [inside, outside] = goes_on.split_hypothesis(&stays.at(&[1])?)?;
    forward.contradict(cx, &outside, &boundary.out_of_domain, &forward.ode.domain)?;
    let [enters, same_set] = narrow(&inside, &forward.inside(&boundary.kept))?;
    in_domain(cx, &same_set.using(&[])?)?;
    forward.enter(cx, &enters, &boundary.kept)?;

    arrive(cx, &arrives, &boundary.came_from, was_outside, &s, &moment)
}

/// With the hypotheses `A -> B` and `A`, replaces the former by `B`.
fn detach(goal: &Goal, implication: &Formula) -> Result<Goal> {
    let [condition, rest] = goal.split_hypothesis(implication)?;
    condition.identity()?;
    Ok(rest)
}

/// Closes `Γ, P ⊢ [F & D](t=T -> P)`, where `D` has `P` except at `T`. From an end outside `P`, the run played
/// backwards would be outside `P` at once; so it takes no time, and ends outside `P`, where it did not start.
fn arrive(
    cx: &Context,
    goal: &Goal,
    came_from: &Region,
    was_outside: &Formula,
    s: &Var,
    moment: &Var,
) -> Result<()> {
    let (ode, arrival) = goal.ode_claim()?;
    let post = arrival.at(&[1])?;
    let reversal = axiom(ode, &post, OdeAxiom::Reverse);
    let can_return = reversal.formula()?.at(&[1, 1])?;
    let [returns, known] = goal.ode_cut(&can_return)?;
    returns.by::<1>(reversal)?[0].identity()?;

    let ended = known.weaken()?.flatten_last()?.intro()?;
    let [inside, outside] = exactly(ended.apply(Rule::Cut(post.not()))?)?;
    inside.split::<1>(inside.last(Side::Right))?[0].identity()?;
    let back = detach(&outside, was_outside)?.deny(&can_return)?;
    let reversed = back
        .ode_claim()?
        .0
        .equations
        .iter()
        .map(|b| if b.var == *s { Binding::new(s, 1) } else { b.clone() });
    let equations = Bindings::new(reversed)?;
    let backward = Instant {
        ode: Ode { equations, domain: ode.domain.clone() },
        clock: s.into(),
        moment: -Term::from(moment),
    };
    let [now, back] = exchange(cx, &back, &backward.ode.equations)?.have(&backward.now())?;
    cx.arith(&now)?;
    let [no_time, no_change] = back.refine(&backward.now())?;

    let program = backward.ode.program();
    let passes =
        no_time.rewrite_claim(BOX_AS_DIAMOND.of(&[&program], &[&backward.now()])?)?.intro()?;
    let [show, passes] = passes.have(&backward.moves(&ode.domain))?;
    cx.arith(&show.after_known(&backward.now().not())?)?;
    backward.contradict(cx, &passes, came_from, &ode.domain)?;
    stand_still(cx, &no_change, &backward)
}

/// Closes `Γ, P, now ⊢ [F & now]P`: in that domain `e - (t-T)*e'` is `e`, and its derivative is zero.
fn stand_still(cx: &Context, goal: &Goal, instant: &Instant) -> Result<()> {
    carry(cx, goal, &mut |goal| {
        let (ode, post) = goal.ode_claim()?;
        let (Some(e), FormulaKind::Compare(relation, ..)) = (signed(post), post.kind()) else {
            return Err(Error::NoMatch("a sign condition"));
        };
        let corrected =
            relation.of(e - (&instant.clock - &instant.moment) * ode.equations.derivative(e)?, 0);
        // A constant denominator is nonzero only by the hypotheses.
        let evolving = ode.equations.variables();
        let is_needed =
            |it: &Formula| it == post || *it == instant.now() || !it.free().meets(&evolving);
        let [start, known] = goal.retain(is_needed)?.have(&corrected)?;
        cx.arith(&start)?;
        let [kept, enough] = known.ode_cut(&corrected)?;
        in_domain(cx, &rises(&kept)?)?;
        in_domain(cx, &enough)
    })
}
