//! Choosing the terms whose rise brings a run to its goal.

use super::deadline::Deadline;
use super::rates::{self, Rate, guesses};
use super::stage::Stage;
use crate::error::{Result, attempt};
use crate::ode::diamonds::{at_once, reaching};
use crate::ode::induction::signed;
use crate::ode::signs::{is_closed, signs_of};
use crate::ode::steps::require;
use crate::proof::Effort;
use crate::search::start::{Start, fraction};
use crate::syntax::Shape;
use crate::syntax::atoms::Atoms;
use crate::{Annotation, Context, Error, Goal, Script};
use dlproof_kernel::Relation::{Ge, Gt, Lt};
use dlproof_kernel::{Formula, Position, Term};

/// How much counted work, in milliseconds at normal effort, one guessed gauge gets.
const GAUGE_WORK: u64 = 400;

/// No more comparisons of the goal than these are followed.
const MAX_GAUGES: usize = 8;

/// A run passes a strict inequality by the reciprocal of this.
const OVERSHOOT: i64 = 1024;

/// What the user has said of the argument.
#[derive(Clone, Copy, Default)]
pub(crate) struct Advice<'a> {
    /// A term that falls, and reaches the goal by the time that it is zero.
    pub(crate) distance: Option<&'a Term>,
    pub(crate) rate: Option<&'a Term>,
    /// A bound on the sum of the squares of the variables whose equations are not linear.
    pub(crate) bound: Option<&'a Term>,
}

/// The terms that are not negative where a comparison of the claim's goal holds.
pub(crate) fn gauges(cx: &Context, goal: &Goal) -> Result<Vec<Term>> {
    let (ode, post) = reaching(goal)?;
    let mut signs = signs_of(post);
    signs.retain(|sign| sign.free().meets(&ode.equations.variables()));
    signs.truncate(MAX_GAUGES);
    let (mut found, mut atoms) = (Vec::new(), Atoms::default());
    for (sign, e) in signs.iter().filter_map(|sign| Some((sign, signed(sign)?))) {
        if is_closed(sign) {
            found.push(e.clone());
            continue;
        }
        // An open interval may be narrower than any overshoot, but a run meets it on the way to its middle.
        let mut middle = None;
        for other in signs.iter().filter_map(signed) {
            let width = atoms.polynomial(&(e + other), &cx.budget)?;
            if !atoms.term(&width).free().meets(&ode.equations.variables()) {
                middle = Some(e - other);
            }
        }
        found.extend(middle.into_iter().chain([e - fraction(OVERSHOOT)]));
    }
    Ok(found)
}

/// Closes `Γ ⊢ <F&Q>P, Δ`. Each gauge serves the states in which it is negative.
pub(crate) fn prove(cx: &Context, goal: &Goal, advice: Advice) -> Result<Script> {
    let (ode, post) = reaching(goal)?;
    let annotated = cx.hints.annotations_of(&ode.program()).into_iter().filter_map(|it| match it {
        Annotation::Variant(distance) => Some(distance),
        _ => None,
    });
    let named = Vec::from_iter(advice.distance.cloned().into_iter().chain(annotated));
    let own = if advice.distance.is_some() { vec![] } else { gauges(cx, goal)? };
    let gauges = named.iter().map(|it| (-it, Some(it))).chain(own.into_iter().map(|it| (it, None)));

    let (mut rest, mut failure, mut calls) = (not_yet_there(cx, goal)?, None, Vec::new());
    let is_absurd =
        |rest: &Goal| attempt(cx.at_most(Effort::Normal).arith(&rest.hide(Position::right(0))?));
    for (gauge, distance) in gauges {
        let [below, above] = cases(cx, &rest, &Lt.of(&gauge, 0), &Ge.of(&gauge, 0))?;
        if is_absurd(&below)?.is_none() {
            let is_advised = advice.rate.is_some() || distance.is_some();
            let cx = &if is_advised { cx.clone() } else { cx.limited(cx.work(GAUGE_WORK)) };
            match follow(cx, &below, &gauge, advice) {
                Ok(rate) => calls.push((distance, rate)),
                Err(error) if error.is_interruption() => return Err(error),
                Err(error) => {
                    failure.get_or_insert(error.inessential());
                    continue;
                }
            }
        }
        rest = above;
        if is_absurd(&rest)?.is_some() {
            return Ok(match calls.as_slice() {
                [(Some(distance), rate)] => Script::new("dVariant").with(*distance).with(rate),
                [(None, rate)] => Script::new("dV").with(rate),
                _ => Script::new("dV"),
            });
        }
    }
    Err(failure.unwrap_or_else(|| match advice.distance {
        Some(distance) => Error::Needs(Gt.of(distance, 0).or(post), "at the start"),
        None => Error::Unfit(
            post.into(),
            "has no comparison that the ODE nears; give `dVariant` a distance",
        ),
    }))
}

/// The claim in the two cases, of which arithmetic knows that one holds.
fn cases(cx: &Context, goal: &Goal, one: &Formula, other: &Formula) -> Result<[Goal; 2]> {
    let [show, known] = goal.have(&one.or(other))?;
    cx.arith(&show.using(&[])?)?;
    known.split_hypothesis(&one.or(other))
}

/// The claim from a state that is in the domain, and not at the goal.
fn not_yet_there(cx: &Context, goal: &Goal) -> Result<Goal> {
    let (ode, post) = reaching(goal)?;
    let mut goal = goal.using(goal.hypotheses())?;
    if !ode.domain.is_truth(true) {
        let [show, known] = goal.have(&ode.domain)?;
        require(cx, &show, "which the domain asks at the start")?;
        goal = known;
    }
    let [there, away] = cases(cx, &goal, post, &post.not())?;
    at_once(&there)?.by_conjuncts()?;
    Ok(away)
}

/// Closes the claim from a state in which `gauge` is negative, and tells the rate at which it rises.
fn follow(cx: &Context, goal: &Goal, gauge: &Term, advice: Advice) -> Result<Term> {
    let ode = reaching(goal)?.0;
    let slope = ode.equations.derivative(gauge)?;
    let [rising, _] = goal.have(&Gt.of(&slope, 0))?;
    require(
        cx,
        &rising.retain(|fact| !fact.has_modality())?,
        "for the run to start towards the goal",
    )?;

    let variables = Vec::from_iter(ode.equations.iter().map(|equation| equation.var.clone()));
    let start = Start::new(cx, goal, &variables, &ode.equations.variables())?;
    let mut stage = Stage::new(cx, &start, gauge)?;
    let rates = match advice.rate {
        Some(rate) => vec![rate.clone()],
        None => guesses(cx, &start, &stage, gauge)?,
    };
    let mut failure = Error::Exhausted;
    for is_thorough in [false, true] {
        if is_thorough {
            stage.saturate(cx, &start, gauge)?;
        }
        let finish = |rate: &Rate| {
            let deadline = Deadline { cx, start: &start, gauge, rate, is_thorough };
            deadline.refute(advice.bound)
        };
        match rates::first(cx, &start, &stage, (gauge, &rates), is_thorough, finish) {
            Err(error) if !error.is_interruption() => failure = error,
            outcome => return outcome,
        }
    }
    Err(failure)
}
