//! Trying candidates: as one function for all flows, by the clock, and piece by piece.

use super::argument;
use super::design::{Design, Space, distinct};
use super::dwell::Dwell;
use super::functions::Candidates;
use super::probe::Probe;
use super::reasoner::grounds;
use super::statement::Statement;
use super::system::{self, Flow, Timing};
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::{Context, Error, Goal};
use dlproof_kernel::{Formula, Sequent, Term, Variables};

/// The balls in which functions are tried, as [`Space::depth`], if the statement lets us choose the radius.
const DEPTHS: [Option<i32>; 5] = [None, Some(0), Some(2), Some(4), Some(8)];
/// How much counted work, in milliseconds at normal effort, one design gets, and one search for functions.
const DESIGN_WORK: u64 = 600;
const SEARCH_WORK: u64 = 200;
/// How many ways to give each flow a function are tried.
const MOST_ASSIGNMENTS: usize = 4;

/// One way to come by candidates.
type Source<'a> = dyn Fn(&Candidates) -> Result<Vec<Term>> + 'a;

struct Finder<'a> {
    probe: &'a Probe<'a>,
    goal: &'a Goal,
    statement: &'a Statement,
    flows: &'a [Flow],
    timing: Option<Timing>,
    /// Why the first design failed.
    failure: Option<Error>,
}

/// Closes the statement with some of the `given` functions, or without any by a search. Tells which it used.
pub(super) fn prove(
    cx: &Context,
    goal: &Goal,
    statement: &Statement,
    given: &[Term],
) -> Result<Vec<Term>> {
    let flows = &system::flows(&statement.program);
    if flows.is_empty() {
        return Err(Error::Unfit((&statement.program).into(), "has no ODE"));
    }
    let probe = &Probe::new(cx, statement, grounds(goal, &statement.changing));
    let timing = attempt(Timing::read(cx, &statement.program, flows))?.flatten();
    let mut finder = Finder { probe, goal, statement, flows, timing, failure: None };
    if !given.is_empty() {
        return finder.among(given)?.ok_or_else(|| finder.failure.unwrap_or(Error::Exhausted));
    }
    let known =
        goal.sequent().formulas().fold(Variables::default(), |all, it| all.union(it.free()));
    let searches: [&Source; 5] = [
        &|it| it.at_hand(&known),
        &|it| it.common(),
        &|it| it.global(),
        &|it| if flows.len() > 1 { it.continuous() } else { Ok(vec![]) },
        &|it| if flows.len() > 1 { it.fastest() } else { Ok(vec![]) },
    ];
    for search in searches {
        let limited = cx.limited(cx.work(SEARCH_WORK));
        let functions =
            attempt(search(&Candidates::new(&probe.within(&limited), statement, flows)))?;
        if let Some(used) = finder.among(&distinct(functions.unwrap_or_default()))? {
            return Ok(used);
        }
    }
    Err(Error::no_method(goal, "found no Lyapunov function; give one with `lyapunov`"))
}

impl Finder<'_> {
    fn among(&mut self, functions: &[Term]) -> Result<Option<Vec<Term>>> {
        let depths = if self.statement.radius.is_some() { &DEPTHS[..] } else { &DEPTHS[..1] };
        let mut flaw = None;
        for &depth in depths {
            let (mut positive, mut falling) = (Vec::new(), vec![vec![]; self.flows.len()]);
            for function in functions {
                let space = Space::new(self.statement, std::slice::from_ref(function), depth);
                if !space.is_positive(self.probe, function)? {
                    flaw.get_or_insert(Error::Unfit(function.into(), "is not positive definite"));
                    continue;
                }
                positive.push(function.clone());
                for (flow, falling) in self.flows.iter().zip(&mut falling) {
                    if space.falls(self.probe, function, flow, &self.statement.property)? {
                        falling.push(function.clone());
                    }
                }
                if !falling.iter().all(|falling| falling.contains(function)) {
                    flaw.get_or_insert(Error::Unfit(
                        function.into(),
                        "does not fall along every ODE",
                    ));
                } else if self.follows(&Design::new(
                    space,
                    self.flows,
                    &vec![function.clone(); self.flows.len()],
                ))? {
                    return Ok(Some(vec![function.clone()]));
                }
            }
            let space = Space::new(self.statement, &positive, depth);
            if let Some(timing) = self.timing.as_ref().filter(|_| !positive.is_empty())
                && let Some(dwell) =
                    attempt(Dwell::new(self.probe, timing, self.flows, &positive, &space))?
                && let Some((design, used)) = dwell.design(&space)
                && self.follows(&design)?
            {
                return Ok(Some(used));
            }
            for assigned in self.assignments(&space, &falling)? {
                if self.follows(&Design::new(
                    Space::new(self.statement, &assigned, depth),
                    self.flows,
                    &assigned,
                ))? {
                    return Ok(Some(assigned));
                }
            }
        }
        self.failure = self.failure.take().or(flaw);
        Ok(None)
    }

    /// Ways to give each flow a function that falls along it, not all the same, which agree where they meet.
    fn assignments(&self, space: &Space, falling: &[Vec<Term>]) -> Result<Vec<Vec<Term>>> {
        let cx = self.probe.cx.at_most(Effort::Normal);
        let grounds = grounds(self.goal, &self.statement.changing);
        let (mut found, mut pending) = (Vec::new(), vec![Vec::<Term>::new()]);
        while let Some(assigned) = pending.pop().filter(|_| found.len() < MOST_ASSIGNMENTS) {
            cx.budget.spend(200)?;
            let design = Design::new(space.clone(), self.flows, &assigned);
            let agree =
                Goal::new(Sequent::new(grounds.clone(), [Formula::all(design.switching.clone())]));
            if !design.switching.is_empty() && attempt(cx.arith(&agree))?.is_none() {
                continue;
            }
            match falling.get(assigned.len()) {
                Some(next) => pending.extend(
                    next.iter().rev().map(|it| [&assigned, std::slice::from_ref(it)].concat()),
                ),
                None if design.functions().len() > 1 => found.push(assigned),
                None => {}
            }
        }
        Ok(found)
    }

    /// Whether the design proves the statement.
    fn follows(&mut self, design: &Design) -> Result<bool> {
        let cx = self.probe.cx.limited(self.probe.cx.work(DESIGN_WORK));
        match argument::prove(
            &self.probe.within(&cx),
            self.goal,
            self.statement,
            self.flows,
            design,
        ) {
            Ok(()) => return Ok(true),
            Err(error) if error.is_interruption() => return Err(error),
            Err(Error::Exhausted) => {}
            Err(error) => _ = self.failure.get_or_insert(error.inessential()),
        }
        Ok(false)
    }
}
