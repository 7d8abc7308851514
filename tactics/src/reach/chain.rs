//! Proving a chain of links.

use super::cases::{Remnant, Verdict};
use super::encloser::{Definition, Encloser};
use super::lemma::{self, INSIDE, Statement, keeps_rising, within};
use super::link::{Outlet, Stage};
use super::plan::{Chain, End};
use super::record::Reason;
use super::start::Range;
use super::system::System;
use crate::derive::Fact;
use crate::error::Result;
use crate::ode::ghosts::add_linear;
use crate::ode::induction::by_induction;
use crate::syntax::Shape;
use crate::syntax::atoms::numeral;
use crate::{Context, Error, Goal};
use dlproof_algebra::Rational;
use dlproof_algebra::taylor::{Bound, Coefficient};
use dlproof_kernel::Relation::{Eq, Ge, Le};
use dlproof_kernel::{Bindings, Formula, Quantifier, Side, Term, Variables};

/// The rule of the latest chain, which the next may share.
#[derive(Default)]
pub(super) struct Rules(Option<(Formula, Goal)>);

/// Drops the quantifiers of a claim `\forall x (A -> B)`, and assumes the conjuncts of `A`.
fn enter(goal: &Goal) -> Result<Goal> {
    let mut goal = goal.clone();
    while goal.claim()?.quantified(Quantifier::Forall).is_some() {
        goal = goal.fix()?;
    }
    goal.intro()?.flatten_last()
}

/// Names the parameters and the time, and says in the domain what the clocks show.
fn prepare(cx: &Context, goal: &Goal, system: &System) -> Result<Goal> {
    let (mut goal, time) = (goal.define(&system.names.time, &0.into())?, &system.names.time);
    let mut facts = Vec::from_iter(system.initial.iter().map(Definition::formula));
    for (range, parameter) in system.wide().zip(&system.names.parameters) {
        let place = (&range.quantity - numeral(&range.middle())) / numeral(&range.radius());
        goal = goal.define(parameter, &place)?;
        facts.extend(within(&parameter.into(), 1));
    }
    let [show, known] = goal.have(&Formula::all(facts))?;
    cx.arith(&show)?;
    let mut goal = add_linear(cx, &known.flatten_last()?, &Bindings::one(time, 1))?;
    let clocks = system.lasting.iter().filter(|it| system.evolving().any(|own| own == it.name));
    for fact in [Ge.of(time, 0)].into_iter().chain(clocks.map(Definition::formula)) {
        let [show, known] = goal.ode_cut(&fact)?;
        by_induction(cx, &show)?.iter().try_for_each(|premise| cx.arith(premise))?;
        goal = known;
    }
    Ok(goal)
}

/// Closes the encloser's goal, whose claim says that the bounded quantities are within `radii`, all times `unit`.
fn close_within(
    encloser: &mut Encloser<Rational>,
    goal: &Goal,
    bounds: &[Bound<Rational>],
    radii: impl Iterator<Item = f64>,
    unit: &Rational,
) -> Result<()> {
    if bounds.is_empty() {
        return goal.by_conjuncts();
    }
    let work = encloser.work();
    let widen = |(bound, radius): (_, f64)| {
        let wider = work.widen(bound, radius.exact());
        work.scale(&wider, unit)
    };
    let bounds = Vec::from_iter(bounds.iter().zip(radii).map(widen));
    encloser.record.close_within(goal, &bounds)
}

fn current(encloser: &Encloser<Rational>) -> Result<Goal> {
    encloser.record.goal.clone().ok_or(Error::NoGoal)
}

/// The goal of a remnant with bounds on the variables, in place of all that speaks of the tube.
fn bounded(
    system: &System,
    encloser: &mut Encloser<Rational>,
    remnant: Remnant<Rational>,
) -> Result<Goal> {
    let mut goal = remnant.goal.ok_or(Error::NoGoal)?;
    for quantity in system.evolving() {
        let extent = remnant.region.values(encloser, &quantity)?;
        let mut range = Range::around(&quantity, extent.low.to_f64(), extent.high.to_f64());
        if extent.low == extent.high {
            (range.low, range.high) = (extent.low.clone(), extent.high.clone());
        }
        for (relation, end) in [(Ge, &range.low), (Le, &range.high)] {
            let [show, known] = goal.have(&relation.of(&quantity, numeral(end)))?;
            let reason = Reason::from(&extent, relation == Ge);
            encloser.record.contradict(&show, Side::Right, show.claim()?, reason)?;
            goal = known;
        }
    }
    let names = &system.names;
    let own = [&names.time, &names.phase].into_iter().chain(&names.parameters);
    let own = Variables::from_iter(own.chain(&names.errors).chain(&names.gaps));
    let is_own = |it: &Formula| {
        it.free().meets(&own) || it.free().to_vec().iter().any(|var| var.as_str().starts_with('?'))
    };
    let kept = |formulas: &[Formula]| {
        let is_first =
            |(index, it): &(usize, &Formula)| !formulas[..*index].contains(it) && !is_own(it);
        Vec::from_iter(formulas.iter().enumerate().filter(is_first).map(|(_, it)| it.clone()))
    };
    goal.keep(&kept(goal.hypotheses()), &kept(goal.sequent().succedent()))
}

/// Closes the premise about the states within a link, but for what it leaves of the postcondition.
fn during(stage: Stage, goal: &Goal) -> Result<Vec<Goal>> {
    let mut encloser = stage.during::<Rational>(Some(enter(goal)?));
    let speeds = stage.speeds(&mut encloser)?;
    let [slow, rest] = current(&encloser)?.both()?;
    let (drift, rate) = (stage.link.drift.iter().copied(), stage.link.half.exact().recip());
    close_within(&mut encloser, &slow, &speeds, drift, &rate)?;
    let ([inside, post], reaches) = (rest.both()?, stage.reaches(&mut encloser));
    close_within(
        &mut encloser,
        &enter(&inside)?,
        &reaches,
        std::iter::repeat(INSIDE),
        &Rational::ONE,
    )?;
    encloser.record.goal = Some(post.clone());
    let (verdict, remnants) =
        stage.system.ask(&stage.system.post, |it| it.decide(&mut encloser))?;
    if verdict != Verdict::Holds {
        return Err(Error::unfinished([&post]));
    }
    remnants.into_iter().map(|remnant| bounded(stage.system, &mut encloser, remnant)).collect()
}

/// Closes the premises that a link starts when and where the last one ends.
fn join(stage: Stage, last: Option<Stage>, [timely, inside]: [Goal; 2]) -> Result<()> {
    let (system, goal) = (stage.system, Some(enter(&inside)?));
    let mut outlet = match last {
        Some(last) => last.outlet::<Rational>(goal),
        None => Outlet::start(system, stage.tolerance, goal),
    };
    let [entry, errors] = stage.entries(&mut outlet)?;
    let radii = stage.link.entry.iter().copied().chain(std::iter::repeat(INSIDE));
    let encloser = &mut outlet.encloser;
    close_within(encloser, &current(encloser)?, &[entry, errors].concat(), radii, &Rational::ONE)?;

    let (now, unit) = match last.and_then(|last| Some((last.statement?, last.link))) {
        Some((statement, link)) => (Eq.of(statement.phase(), 1), link.half.exact()),
        None => (Eq.of(&system.names.time, 0), Rational::ONE),
    };
    let (line, record) = (encloser.record.comparison(Side::Left, &now), &mut encloser.record);
    let line = record.work.multiple(line, &(unit / stage.link.half.exact()));
    record.contradict(&timely, Side::Right, timely.claim()?, Reason { line, is_positive: true })
}

/// Closes the claim after the last link.
fn finish(cx: &Context, stage: Stage, end: &End, goal: &Goal) -> Result<()> {
    let phase: Term = stage.statement.ok_or(Error::NoGoal)?.phase();
    if matches!(end, End::Outside) {
        let [absurd, known] = goal.have(&Formula::truth(false))?;
        known.split::<0>(known.last(Side::Left))?;
        let mut outlet = stage.outlet::<Rational>(Some(absurd.clone()));
        return stage.system.ask(absurd.claim()?, |it| it.decide(&mut outlet.encloser)).map(drop);
    }
    let (late, rises) = (Ge.of(&phase - 1, 0), stage.statement.ok_or(Error::NoGoal)?.rises());
    let [show, known] = goal.have(&late)?;
    show.by_moving_terms(&Eq.of(phase, 1))?;
    let [show, known] = known.have(&rises)?;
    show.by_expanding()?;
    let [stays, known] = known.ode_cut(&late)?;
    keeps_rising(&stays, &rises)?;
    cx.arith(&known.weaken()?)
}

impl Chain {
    /// Proves `Γ ⊢ [F&Q]P` but for the goals that it returns, which are about parts of `P` without a model.
    pub(super) fn prove(&self, cx: &Context, goal: &Goal, rules: &mut Rules) -> Result<Vec<Goal>> {
        let system = &self.system.restated(goal)?;
        let mut goal = prepare(cx, goal, system)?;
        let (ode, general) = (goal.ode_claim()?.0.clone(), Statement::general(system));
        let rule =
            match rules.0.take().filter(|(claim, _)| goal.claim().is_ok_and(|own| own == claim)) {
                Some((_, rule)) => rule,
                None => lemma::derive(&general, &ode)?,
            };
        rules.0 = Some((goal.claim()?.clone(), rule.clone()));
        let written = ode.equations.variables();
        let constant = Vec::from_iter(
            goal.hypotheses().iter().filter(|it| !it.free().meets(&written)).cloned(),
        );
        let statements = Vec::from_iter(self.links.iter().map(|link| link.statement(system)));
        let (mut last, mut premises) = (None, Vec::new());
        for (link, statement) in self.links.iter().zip(&statements) {
            cx.poll()?;
            let stage = Stage { system, statement: Some(statement), ..self.stage(link) };
            let [rises, timely, inside, meanwhile, afterwards] =
                goal.by(Fact::instance(&rule, statement.substitution(&general))?)?;
            rises.by_expanding()?;
            premises.push((stage, last, [timely, inside], meanwhile.using(&constant)?));
            (goal, last) = (enter(&afterwards.using(&constant)?)?, Some(stage));
        }
        finish(cx, last.ok_or(Error::Exhausted)?, &self.end, &goal)?;
        let close = |cx: &Context, (stage, last, entry, meanwhile): &(_, _, [Goal; 2], Goal)| {
            cx.poll()?;
            join(*stage, *last, entry.clone())?;
            during(*stage, meanwhile)
        };
        let remnants = cx.solve_each(&premises, close, Result::is_err);
        Ok(remnants.into_iter().collect::<Result<Vec<_>>>()?.concat())
    }
}
