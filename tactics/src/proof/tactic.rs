//! Tactics and their combinators.

use crate::error::Result;
use crate::proof::locator::Site;
use crate::{Context, Error, Goal, Locator, Note, Proof};
use dlproof_kernel::Sequent;
use std::sync::Arc;

/// [`Tactic::repeat`] gives up after this many rounds, since the tactic then most likely never stops.
const MAX_ROUNDS: usize = 100_000;

type Run = dyn Fn(&Site) -> Result<Vec<Goal>> + Send + Sync;

/// A way from a goal to the goals that remain.
#[derive(Clone)]
pub struct Tactic(Arc<Run>);

impl Tactic {
    /// A tactic of your own. It works by [`Goal::apply`] or by running other tactics.
    pub fn new(run: impl Fn(&Context, &Goal) -> Result<Vec<Goal>> + Send + Sync + 'static) -> Self {
        Self::located(move |site| run(site.cx, site.goal))
    }

    pub(crate) fn located(
        run: impl Fn(&Site) -> Result<Vec<Goal>> + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(run))
    }

    /// Runs the tactic, and gives the goals that remain.
    pub fn run(&self, cx: &Context, goal: &Goal) -> Result<Vec<Goal>> {
        self.run_at(&Site { cx, goal, locator: &Locator::First })
    }

    fn run_at(&self, site: &Site) -> Result<Vec<Goal>> {
        site.cx.poll()?;
        (self.0)(site)
    }

    /// Proves `statement` by this tactic alone.
    pub fn prove(&self, cx: &Context, statement: &Sequent) -> Result<Proof> {
        let goal = Goal::new(statement.clone());
        self.clone().then(Self::done()).run(cx, &goal)?;
        goal.finish()
    }

    /// `t at locator`: a rule that works on the chosen formula instead of the first that it fits.
    pub fn at(self, locator: Locator) -> Self {
        Self::located(move |site| self.run_at(&Site { locator: &locator, ..*site }))
    }

    /// `skip`: leaves the goal as it is.
    pub fn skip() -> Self {
        Self::new(|_, goal| Ok(vec![goal.clone()]))
    }

    /// `done`: fails on any goal, so `t; done` fails unless `t` leaves none.
    pub fn done() -> Self {
        Self::new(|_, goal| Err(Error::unfinished([goal])))
    }

    /// `print`: leaves the goal as it is, and adds it to the context's notes.
    pub fn print() -> Self {
        Self::new(|cx, goal| {
            cx.note(Note::Goal(goal.sequent().clone()));
            Ok(vec![goal.clone()])
        })
    }

    /// `t; u`: runs `next` on every goal that this tactic leaves.
    pub fn then(self, next: Self) -> Self {
        Self::located(move |site| {
            run_each(site.cx, self.run_at(site)?.iter().map(|goal| (goal, &next)))
        })
    }

    /// `t | u`: runs `other` if this tactic fails.
    pub fn or(self, other: Self) -> Self {
        Self::located(move |site| match self.run_at(site) {
            Err(error) if !error.is_interruption() => other.run_at(site),
            outcome => outcome,
        })
    }

    /// `try(t)`: leaves the goal as it is if this tactic fails.
    pub fn attempt(self) -> Self {
        self.or(Self::skip())
    }

    /// `repeat(t)`: runs this tactic on each goal until it fails or changes nothing.
    pub fn repeat(self) -> Self {
        let once = self.attempt();
        Self::located(move |site| {
            let (mut settled, mut pending) = (Vec::new(), vec![site.goal.clone()]);
            for _ in 0..MAX_ROUNDS {
                let Some(goal) = pending.pop() else { return Ok(settled) };
                match once.run_at(&Site { goal: &goal, ..*site })?.as_slice() {
                    [same] if same.sequent() == goal.sequent() => settled.push(same.clone()),
                    goals => pending.extend(goals.iter().rev().cloned()),
                }
            }
            Err(Error::Exhausted)
        })
    }

    /// `t <(u1, u2)`: gives each goal that this tactic leaves its own tactic, in order.
    pub fn branches(self, tactics: impl IntoIterator<Item = Self>) -> Self {
        let tactics = Vec::from_iter(tactics);
        Self::located(move |site| {
            let goals = self.run_at(site)?;
            if goals.len() != tactics.len() {
                return Err(Error::Branches { goals: goals.len(), tactics: tactics.len() });
            }
            run_each(site.cx, goals.iter().zip(&tactics))
        })
    }

    /// `t <(init: u1, step: u2)`: gives the goals with each label their tactic, and leaves the others.
    pub fn cases<L: Into<String>>(self, cases: impl IntoIterator<Item = (L, Self)>) -> Self {
        let cases: Vec<(String, Self)> =
            cases.into_iter().map(|(label, tactic)| (label.into(), tactic)).collect();
        Self::located(move |site| {
            let (goals, skip) = (self.run_at(site)?, Self::skip());
            let labels: Vec<_> = goals.iter().filter_map(Goal::label).map(str::to_owned).collect();
            if let Some((label, _)) = cases.iter().find(|(label, _)| !labels.contains(label)) {
                return Err(Error::NoLabel { label: label.clone(), labels });
            }
            let case = |goal: &Goal| cases.iter().find(|(label, _)| goal.label() == Some(label));
            run_each(
                site.cx,
                goals.iter().map(|goal| (goal, case(goal).map_or(&skip, |(_, tactic)| tactic))),
            )
        })
    }
}

fn run_each<'a>(
    cx: &Context,
    work: impl Iterator<Item = (&'a Goal, &'a Tactic)>,
) -> Result<Vec<Goal>> {
    let mut remaining = Vec::new();
    for (goal, tactic) in work {
        remaining.extend(tactic.run(cx, goal)?);
    }
    Ok(remaining)
}

impl std::fmt::Debug for Tactic {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("Tactic")
    }
}
