//! Proving that a simulated run is a run, and breaks the statement.
//!
//! The walk over `state ⊢ formula` takes the simulation's decisions. It keeps a range for each variable, which is
//! one number for as long as that can be exact, and passes each ODE by its solution or by a tube. A decision that
//! the simulation took on a boundary may have to be nudged, so the walk backs up a little where it fails.

use super::legs;
use super::negation::expose;
use crate::derive::exactly;
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::reach::{self, Passage, Range};
use crate::rules::{assignment, programs};
use crate::search::auto;
use crate::search::ode::variant;
use crate::search::simulate::recipe::{Decision, Recipe, Value};
use crate::syntax::atoms::numeral;
use crate::syntax::{Shape, is_modal};
use crate::{Context, Error, Goal, Proof, arith};
use dlproof_algebra::Rational;
use dlproof_algebra::taylor::Coefficient;
use dlproof_kernel::{Connective, Formula, FormulaKind, Modality, Position, Program, ProgramKind};
use dlproof_kernel::{Quantifier, Rule, Sequent, Term};
use std::rc::Rc;

/// The tolerances of tubes, in the order in which they are tried.
const TOLERANCES: [f64; 3] = [1e-5, 1e-8, 1e-11];
/// How many decisions before the farthest failure may still be taken another way.
const BACKTRACK: usize = 5;
/// By what parts of its size a chosen value is nudged.
const NUDGES: [f64; 7] = [0.0, -1e-6, 1e-6, -1e-4, 1e-4, -1e-2, 1e-2];
/// How much counted work, in milliseconds, a part of the formula gets that no run can show.
const PROOF_WORK: u64 = 60;
const CLAIM: Position = Position { side: dlproof_kernel::Side::Right, index: 0 };

/// A goal whose hypotheses are the ranges.
#[derive(Clone)]
struct Place {
    goal: Goal,
    ranges: Vec<Range>,
}

#[derive(Clone)]
struct Walk {
    /// The next one is last.
    pending: Vec<Place>,
    /// One for each of the simulation's decisions so far.
    taken: Vec<Decision>,
    passages: Vec<Rc<Passage>>,
}

struct Follower<'a> {
    cx: &'a Context,
    decisions: &'a [Decision<f64>],
    tolerance: f64,
}

/// A proof of `state ⊢ claim` by the simulated run, with that run in exact numbers.
pub(super) fn follow(
    cx: &Context,
    claim: &Formula,
    run: &Recipe<f64>,
) -> Result<Option<(Proof, Recipe)>> {
    let Some(ranges) = start(cx, claim, &run.start)? else { return Ok(None) };
    let root = Goal::new(Sequent::new(ranges.iter().map(Range::formula), [claim.clone()]));
    for tolerance in TOLERANCES {
        let (follower, mut has_tubes) =
            (Follower { cx, decisions: &run.decisions, tolerance }, false);
        let pending = vec![Place { goal: root.clone(), ranges: ranges.clone() }];
        if let Some(walk) =
            follower.search(Walk { pending, taken: vec![], passages: vec![] }, &mut has_tubes)?
        {
            walk.passages.iter().try_for_each(|passage| passage.prove(cx))?;
            let value =
                |range: &Range| Value { name: range.quantity.clone(), value: numeral(&range.low) };
            return Ok(Some((
                root.finish()?,
                Recipe { start: ranges.iter().map(value).collect(), decisions: walk.taken },
            )));
        } else if !has_tubes {
            break;
        }
    }
    Ok(None)
}

/// Exact values near the simulation's, that satisfy the premises of the statement that `claim` denies.
fn start(cx: &Context, claim: &Formula, values: &[Value<f64>]) -> Result<Option<Vec<Range>>> {
    let (mut premises, mut rest) = (Vec::new(), claim.negated());
    while let Some((premise, conclusion)) = rest.and_then(|it| it.joined(Connective::Implies)) {
        premises
            .extend(premise.operands(Connective::And).into_iter().filter(|it| !it.has_modality()));
        rest = Some(conclusion);
    }
    let is_read = |Value { name, .. }: &&Value<f64>| {
        name.free().is_empty() || name.free().meets(claim.free())
    };
    let (values, premise) = (Vec::from_iter(values.iter().filter(is_read)), Formula::all(premises));
    let ranges =
        Vec::from_iter(values.iter().map(|it| Range::point(&it.name, legs::rounded(it.value))));
    let goal = Goal::new(Sequent::new(ranges.iter().map(Range::formula), [premise.clone()]));
    if reach::settle(&goal, &ranges)? != Some(false) {
        return Ok(Some(ranges));
    }
    let near = |it: &&Value<f64>| {
        let [low, high] =
            [-1e-6, 1e-6].map(|off| (it.value + off * (it.value.abs() + 1e-3)).exact());
        Range { quantity: it.name.clone(), low, high }.formula()
    };
    let wanted = Sequent::new(values.iter().map(near).chain([premise]), []);
    let Some(state) = arith::counterexample(cx, &wanted, Effort::Normal) else { return Ok(None) };
    Ok(values.iter().map(|it| Some(Range::point(&it.name, state.value(&it.name)?))).collect())
}

impl Place {
    fn with(&self, goal: Goal) -> Self {
        Self { goal, ranges: self.ranges.clone() }
    }

    fn after(&self, goal: Goal, changed: Vec<Range>) -> Self {
        let kept =
            self.ranges.iter().filter(|old| changed.iter().all(|it| it.quantity != old.quantity));
        Self { goal, ranges: kept.cloned().chain(changed.clone()).collect() }
    }

    /// Goes behind the claim's program, and gives the goal that the program leads to these ranges.
    fn behind(&self, changed: Vec<Range>) -> Result<(Goal, Self)> {
        let reached = Formula::all(changed.iter().map(Range::formula));
        let [there, rest] = exactly(self.goal.apply(Rule::Monotone(0, reached))?)?;
        Ok((there, self.after(rest.flatten_last()?, changed)))
    }
}

fn either(goal: &Goal, is_second: bool) -> Result<Goal> {
    goal.intro()?.hide(Position::right(usize::from(!is_second)))
}

fn offers(program: &Program, branch: &Program) -> bool {
    program == branch
        || matches!(program.kind(), ProgramKind::Choice(a, b) if offers(a, branch) || offers(b, branch))
}

impl Follower<'_> {
    /// Walks to the end, by the first ways that get there.
    fn search(&self, first: Walk, has_tubes: &mut bool) -> Result<Option<Walk>> {
        let (mut untried, mut farthest) = (vec![(first, 0)], 0);
        while let Some((mut walk, way)) = untried.pop() {
            self.cx.budget.spend(500)?;
            farthest = farthest.max(walk.taken.len());
            let (before, Some(place)) = (walk.clone(), walk.pending.pop()) else {
                return Ok(Some(walk));
            };
            let ways = self.ways(&walk, &place)?;
            if way >= ways || (way > 0 && ways > 2 && walk.taken.len() + BACKTRACK < farthest) {
                continue;
            }
            untried.extend((way + 1 < ways).then_some((before, way + 1)));
            if attempt(self.step(&mut walk, &place, way, has_tubes))?.is_some() {
                untried.push((walk, 0));
            }
        }
        Ok(None)
    }

    fn next(&self, walk: &Walk) -> Result<&Decision<f64>> {
        self.decisions.get(walk.taken.len()).ok_or(Error::Exhausted)
    }

    /// In how many ways the next step may be taken.
    fn ways(&self, walk: &Walk, place: &Place) -> Result<usize> {
        let claim = place.goal.claim()?;
        Ok(match (claim.kind(), self.next(walk)) {
            _ if !claim.has_modality() => 1,
            (FormulaKind::Binary(Connective::Or, ..), _) => 2,
            (FormulaKind::Quantified(Quantifier::Exists, ..), _) => NUDGES.len(),
            (_, Ok(Decision::Evolves(_, time)))
                if *time > 0.0 && claim.evolving(Modality::Diamond).is_some() =>
            {
                legs::near(&place.goal, &place.ranges, *time)?.len()
            }
            _ => 1,
        })
    }

    fn leaf(&self, goal: &Goal, ranges: &[Range]) -> Result<()> {
        match if is_modal(goal.sequent()) { None } else { reach::settle(goal, ranges)? } {
            Some(true) => Ok(()),
            Some(false) => Err(Error::Exhausted),
            None => auto::search(&self.cx.limited(PROOF_WORK), goal).map(drop),
        }
    }

    fn step(&self, walk: &mut Walk, place: &Place, way: usize, has_tubes: &mut bool) -> Result<()> {
        let (goal, claim) = (&place.goal, place.goal.claim()?);
        if !claim.has_modality() {
            return self.leaf(goal, &place.ranges);
        }
        let next = match (expose(claim)?, claim.kind()) {
            (Some(law), _) => place.with(goal.rewrite_claim(law)?),
            (_, FormulaKind::Binary(Connective::And, ..)) => {
                let [first, second] = goal.both()?;
                walk.pending.push(place.with(second));
                place.with(first)
            }
            (_, FormulaKind::Binary(Connective::Or, ..)) => place.with(either(goal, way == 1)?),
            (_, FormulaKind::Quantified(Quantifier::Exists, var, _)) => {
                let Decision::Picks(Value { name, value }) = self.next(walk)? else {
                    return Err(Error::Exhausted);
                };
                let value = numeral(&legs::rounded(value + NUDGES[way] * (value.abs() + 1e-3)));
                let picked =
                    Some(goal).filter(|_| *name == Term::from(var)).ok_or(Error::Exhausted)?;
                walk.taken
                    .push(Decision::Picks(Value { name: name.clone(), value: value.clone() }));
                place.with(picked.step(Rule::Instantiate(CLAIM, value))?)
            }
            (_, FormulaKind::Modal(modality, program, _)) => match (modality, program.kind()) {
                (_, ProgramKind::Assign(values)) => {
                    let range = |it: &dlproof_kernel::Binding| {
                        reach::range_of(&(&it.var).into(), &it.term, &place.ranges)
                    };
                    let (there, next) =
                        place.behind(values.iter().map(range).collect::<Result<_>>()?)?;
                    self.leaf(&assignment::unfold(self.cx, &there, &CLAIM.into())?, &place.ranges)?;
                    next
                }
                (Modality::Box, _) => return self.leaf(goal, &place.ranges),
                (_, ProgramKind::Ode(_)) => self.evolve(walk, place, way, has_tubes)?,
                _ => place.with(self.unfold(walk, goal, program)?),
            },
            _ => return self.leaf(goal, &place.ranges),
        };
        walk.pending.push(next);
        Ok(())
    }

    fn unfold(&self, walk: &mut Walk, goal: &Goal, program: &Program) -> Result<Goal> {
        let unfolded = programs::unfold(self.cx, goal, &CLAIM.into())?;
        let (is_second, taken) = match (program.kind(), self.next(walk)) {
            (ProgramKind::Choice(a, b), Ok(Decision::Takes(branch))) => {
                let own = if offers(a, branch) { a } else { b };
                (own != a, (own == branch).then(|| Decision::Takes(branch.clone())))
            }
            (ProgramKind::Loop(_), Ok(Decision::Repeats)) => (true, Some(Decision::Repeats)),
            (ProgramKind::Loop(_), Ok(Decision::Stops)) => (false, Some(Decision::Stops)),
            (ProgramKind::Choice(..) | ProgramKind::Loop(_), _) => return Err(Error::Exhausted),
            _ => return Ok(unfolded),
        };
        walk.taken.extend(taken);
        either(&unfolded, is_second)
    }

    fn evolve(
        &self,
        walk: &mut Walk,
        place: &Place,
        way: usize,
        has_tubes: &mut bool,
    ) -> Result<Place> {
        let (Decision::Evolves(_, time), goal) = (self.next(walk)?, &place.goal) else {
            return Err(Error::Exhausted);
        };
        let program = goal.modal_claim()?.1.clone();
        if *time == 0.0 {
            walk.taken.push(Decision::Evolves(program, numeral(&Rational::ZERO)));
            return Ok(place.with(variant::at_once(goal)?));
        }
        let leg = legs::near(goal, &place.ranges, *time)?.swap_remove(way);
        walk.taken.push(match leg.wall {
            Some(_) => Decision::Reaches(program),
            None => Decision::Evolves(program, numeral(&leg.duration)),
        });
        if let Some(ends) = legs::solved(self.cx, goal, &place.ranges, &leg)? {
            let (there, next) = place.behind(ends)?;
            if attempt(legs::by_solution(&self.cx.limited(PROOF_WORK), &there, &leg))?.is_some() {
                return Ok(next);
            }
        }
        *has_tubes = true;
        let arrival = reach::travel(self.cx, goal, &leg, self.tolerance)?;
        walk.passages.extend(arrival.passages.into_iter().map(Rc::new));
        Ok(place.after(arrival.goal, arrival.ranges))
    }
}
