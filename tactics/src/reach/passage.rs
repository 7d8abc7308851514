//! Showing that an ODE gets somewhere: `Γ ⊢ <F&Q>R`, by a tube that keeps to `Q` and ends in `R`.

use super::contact::{Contacts, slack};
use super::existence::{Ball, Timer};
use super::kinks::without_kinks;
use super::start::Range;
use super::system::System;
use super::tube::Tube;
use crate::derive::exactly;
use crate::error::Result;
use crate::ode::steps::{along, axiom};
use crate::syntax::atoms::numeral;
use crate::syntax::{Shape, eventually};
use crate::{Context, Error, Goal};
use dlproof_algebra::Rational;
use dlproof_algebra::taylor::Coefficient;
use dlproof_kernel::Relation::{Eq, Gt, Lt};
use dlproof_kernel::{Binary, Connective, Formula, OdeAxiom, Rule, Sequent, Term};

/// A crossing is sought up to this part of its expected time away from it.
const LEEWAY: f64 = 1.0 / 64.0;
/// How often a duration may be halved to keep clear of poles.
const MOST_HALVINGS: usize = 5;

/// Where a variable reaches a value.
#[derive(Clone, Debug)]
pub(crate) struct Wall {
    /// The weak inequality that holds until then.
    pub(crate) before: Formula,
    pub(crate) reached: Range,
}

/// How far to follow an ODE.
#[derive(Clone, Debug)]
pub(crate) struct Leg {
    pub(crate) duration: Rational,
    /// If there is one, the run goes up to it, and the duration is only about right.
    pub(crate) wall: Option<Wall>,
}

/// A tube for the claim's ODE without its domain, but with a timer.
pub(super) struct Course {
    hypotheses: Vec<Formula>,
    system: System,
    timer: Timer,
    tube: Tube,
    contacts: Contacts,
    ball: Ball,
    /// The wall, and a time before which it is not reached.
    crossing: Option<(Wall, Rational)>,
}

/// The plan for a proof that the ODE gets somewhere.
pub(crate) struct Passage {
    goal: Goal,
    course: Course,
    /// What the tube shows.
    shown: Formula,
}

fn about(hypotheses: &[Formula], goal: &Goal, timer: &Timer, post: &Formula) -> Result<Goal> {
    let claim = along(&timer.timing(goal.ode_claim()?.0)?, post);
    Ok(Goal::new(Sequent::new(hypotheses.to_vec(), [claim])))
}

/// The ranges of the first variables between two times, with this part of their widths to spare.
fn ranges(tube: &Tube, variables: &[Term], times: [f64; 2], spare: f64) -> Result<Vec<Range>> {
    let slabs = tube.slabs(times, 1)?;
    let range = |variable: &Term| {
        let own = slabs.iter().flat_map(|slab| &slab.bounds).filter(|(name, _)| name == variable);
        let hull = own.map(|(_, ends)| *ends).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        let [low, high] = hull.ok_or(Error::Exhausted)?;
        Ok(Range::around(variable, low - spare * (high - low), high + spare * (high - low)))
    };
    variables.iter().map(range).collect()
}

/// The closest two times between which the tube goes through the wall.
fn window(tube: &Tube, wall: &Wall, about: f64) -> Result<[f64; 2]> {
    let Range { quantity, low: value, .. } = &wall.reached;
    let side = |time: f64| -> Result<Option<bool>> {
        let range = ranges(tube, std::slice::from_ref(quantity), [time; 2], 0.01)?.swap_remove(0);
        Ok((range.low > *value || range.high < *value).then(|| range.low > *value))
    };
    let ends = [about * (1.0 - LEEWAY), about * (1.0 + LEEWAY)];
    let sides = [side(ends[0])?, side(ends[1])?];
    if sides[0].zip(sides[1]).is_none_or(|(first, last)| first == last) {
        return Err(Error::Unfit((&wall.before).into(), "is not seen to end"));
    }
    let closest = |end: usize| -> Result<f64> {
        let (mut sure, mut other) = (ends[end], ends[1 - end]);
        for _ in 0..30 {
            let middle = (sure + other) / 2.0;
            *if side(middle)? == sides[end] { &mut sure } else { &mut other } = middle;
        }
        Ok(sure)
    };
    Ok([closest(0)?, closest(1)?])
}

impl Course {
    /// Nothing if the run may come so near a pole that it has to be taken in parts.
    pub(super) fn new(
        cx: &Context,
        goal: &Goal,
        leg: &Leg,
        tolerance: f64,
    ) -> Result<Option<Self>> {
        let ((ode, post), clock) = (goal.ode_claim()?, cx.names(goal.sequent()).fresh("timer"));
        let (duration, variables) =
            (leg.duration.to_f64(), Vec::from_iter(ode.equations.iter().map(|it| it.var.clone())));
        let limit = if leg.wall.is_some() {
            (duration * (1.0 + LEEWAY)).exact()
        } else {
            leg.duration.clone()
        };
        let hypotheses = [goal.hypotheses(), &[Eq.of(&clock, 0)]].concat();
        let (mut timer, mut crossing) = (Timer { clock, limit }, None);
        let (free, walls) =
            (about(&hypotheses, goal, &timer, &Formula::truth(true))?, leg.wall.iter());
        let later =
            [ode.domain.clone(), post.clone()].into_iter().chain(walls.map(|it| it.before.clone()));
        let system = System::new(cx, &free, Some(&Formula::all(later)))?;
        let tube = Tube::find(cx, &free, &system, tolerance)?;
        if let Some(wall) = &leg.wall {
            let [opens, closes] = window(&tube, wall, duration)?;
            (crossing, timer.limit) = (Some((wall.clone(), opens.exact())), closes.exact());
        }
        let mut kept = ode.domain.operands(Connective::And);
        kept.extend(
            leg.wall
                .iter()
                .map(|it| it.before.clone())
                .filter(|it| !ode.domain.operands(Connective::And).contains(it)),
        );
        let contacts = Contacts::among(cx, &system, ode, &kept)?;
        let hull = ranges(
            &tube,
            &Vec::from_iter(variables.iter().map(Term::from)),
            [0.0, timer.limit.to_f64()],
            0.01,
        )?;
        let ball = Ball::around(cx, goal, hull)?;
        Ok(ball.map(|ball| Self { hypotheses, system, timer, tube, contacts, ball, crossing }))
    }

    /// The ranges of the ODE's variables at the end.
    fn end(&self, goal: &Goal) -> Result<Vec<Range>> {
        let variables =
            Vec::from_iter(goal.ode_claim()?.0.equations.iter().map(|it| Term::from(&it.var)));
        let (limit, crossing) = (&self.timer.limit, self.crossing.as_ref());
        let times = [crossing.map_or(limit, |(_, opens)| opens), limit].map(Rational::to_f64);
        let exact = |range: &Range| match crossing {
            Some((wall, _)) => {
                Some(wall.reached.clone()).filter(|it| it.quantity == range.quantity)
            }
            None => self.system.clock_at(&range.quantity, limit),
        };
        Ok(ranges(&self.tube, &variables, times, 0.0)?
            .into_iter()
            .map(|it| exact(&it).unwrap_or(it))
            .collect())
    }

    /// The passage for a goal `Γ ⊢ <F&Q>R`, if the tube keeps to `Q` and ends in `R`.
    pub(super) fn to(self, cx: &Context, goal: &Goal) -> Result<Passage> {
        let (ode, target) = goal.ode_claim()?;
        let (mut parts, running) = (ode.domain.operands(Connective::And), self.timer.is_running());
        if let Some((Wall { before, reached }, opens)) = &self.crossing {
            let (mut others, early) =
                (target.operands(Connective::And), Lt.of(&self.timer.clock, numeral(opens)));
            parts.retain(|part| part != before);
            others.retain(|part| *part != reached.formula());
            parts.extend([
                early.implies(before),
                early.or(&Formula::all(others)),
                running.or(&before.not()),
            ]);
        } else {
            parts.push(running.or(&without_kinks(target, |atom| self.system.is_readable(atom))));
        }
        let shown = self.ball.hull().and(&Formula::all(parts));
        let eased = self.contacts.eased(&shown, &self.timer.clock);
        if !self.tube.shows(cx, &about(&self.hypotheses, goal, &self.timer, &eased)?)? {
            return Err(Error::Unfit(
                target.into(),
                "is not reached by the whole tube within the domain",
            ));
        }
        Ok(Passage { goal: goal.clone(), course: self, shown })
    }
}

/// `Γ ⊢ <F&Q>P` from `Γ ⊢ <F&Q><F&Q>P`.
pub(super) fn twice(goal: &Goal) -> Result<Goal> {
    let (claim, (ode, post)) = (goal.claim()?, goal.ode_claim()?);
    let (both, never) = (eventually(&ode.program(), claim), along(ode, &post.not()));
    let [show, known] = goal.have(&both)?;
    let [joined, later] =
        known.using(std::slice::from_ref(&both))?.suppose_never()?.deny(&both)?.monotone(&never)?;
    joined.by::<1>(axiom(ode, &post.not(), OdeAxiom::Compose))?[0].identity()?;
    later.intro()?.deny(claim)?.identity()?;
    Ok(show)
}

/// What is left of `Γ ⊢ <F&Q>P` after a leg: the goal `Γ', ranges ⊢ P`, and the passages that lead there.
pub(crate) struct Arrival {
    pub(crate) goal: Goal,
    pub(crate) ranges: Vec<Range>,
    pub(crate) passages: Vec<Passage>,
}

/// Follows the claim's ODE. The passages are planned, but not yet proved.
pub(crate) fn travel(cx: &Context, goal: &Goal, leg: &Leg, tolerance: f64) -> Result<Arrival> {
    let mut arrival = Arrival { goal: goal.clone(), ranges: vec![], passages: vec![] };
    let mut legs = vec![(leg.clone(), 0)];
    while let Some((leg, halvings)) = legs.pop() {
        let Some(course) = Course::new(cx, &arrival.goal, &leg, tolerance)? else {
            if halvings == MOST_HALVINGS {
                return Err(Error::Unfit(
                    (&goal.ode_claim()?.0.program()).into(),
                    "comes too near a pole",
                ));
            }
            let duration = &leg.duration * &Rational::new(1, 2);
            let first = Leg { duration: duration.clone(), wall: None };
            legs.extend([(Leg { duration, ..leg }, halvings + 1), (first, halvings + 1)]);
            arrival.goal = twice(&arrival.goal)?;
            continue;
        };
        arrival.ranges = course.end(&arrival.goal)?;
        let reached = Formula::all(arrival.ranges.iter().map(Range::formula));
        let [there, rest] = exactly(arrival.goal.apply(Rule::Monotone(0, reached))?)?;
        arrival.passages.push(course.to(cx, &there)?);
        arrival.goal = rest.flatten_last()?;
    }
    Ok(arrival)
}

impl Passage {
    pub(crate) fn prove(&self, cx: &Context) -> Result<()> {
        let Course { timer, tube, contacts, ball, crossing, .. } = &self.course;
        let (ode, target) = self.goal.ode_claim()?;
        let goal = self.goal.using(self.goal.hypotheses())?.define(&timer.clock, &0.into())?;
        let [show, known] = goal.have(&along(&timer.timing(ode)?, &self.shown))?;
        tube.prove(cx, &contacts.ease(cx, &show, &timer.clock)?)?;

        // Were the target never reached, the timer would never run out.
        let stops = ball.outlasts(cx, &known.suppose_never()?, ode, timer)?;
        let [given, mut stops] = stops.ode_cut(&self.shown)?;
        given.identity()?;
        let unreached = |goal: &Goal| {
            let [never, known] = goal.ode_cut(&target.not())?;
            let [inside, never] = never.refine(&ode.domain)?;
            cx.arith(&inside.weaken()?)?;
            never.by::<1>(axiom(ode, &target.not(), OdeAxiom::DropGhost(timer.ode().equations)))?
                [0]
            .identity()?;
            cx.arith(&known.weaken()?)
        };
        let Some((wall, opens)) = crossing else { return unreached(&stops) };
        let distance = slack(&wall.before).ok_or(Error::NoMatch("an inequality"))?;
        let ahead = Gt.of(distance + Binary::Max.of(0, numeral(opens) - &timer.clock), 0);
        let stays;
        [stays, stops] = stops.ode_cut(&ahead)?;
        let [continuous, initially, never_zero] = stays.by_ode(OdeAxiom::FirstExit)?;
        cx.side_condition(&continuous.weaken()?)?;
        cx.arith(&initially.retain(|fact| !fact.has_modality())?)?;
        unreached(&never_zero)?;
        cx.arith(&stops.weaken()?)
    }
}
