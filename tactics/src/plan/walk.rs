//! Going through a plan: its sequences and branches, what to do if a step does not fit, and what if a branch fails.

use super::follower::{Follower, LapseKind};
use super::forks::Route;
use super::front::Front;
use super::steps::{Action, Branch, Closer, Plan, Step, steps_of};
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::syntax::Shape;
use crate::{Error, Script};
use dlproof_kernel::{Connective, Side};

/// How many formulas a step tries if it names its own only by a number.
const MOST_GUESSES: usize = 3;

/// How often a repetition runs at most.
const MOST_ROUNDS: usize = 50;

/// With this many leaves still to come, one attempt on the whole is cheap in comparison.
const MANY_LEAVES: usize = 6;

/// What becomes of the goals that a sequence leaves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rest {
    /// Automation closes them.
    Closed,
    /// The plan goes on with them.
    Returned,
}

impl Follower<'_> {
    pub(super) fn walk(&self, plan: &[Plan], fronts: Vec<Front>, rest: Rest) -> Result<Vec<Front>> {
        self.cx.budget.spend(20)?;
        let Some((first, later)) = plan.split_first().filter(|_| !fronts.is_empty()) else {
            return match rest {
                Rest::Closed => {
                    each(fronts, |front| self.close(&front, &Closer::Any, &[]).map(|()| vec![]))
                }
                Rest::Returned => Ok(fronts),
            };
        };
        // Goals only need each other's company to share out branches.
        let has_fork = |plan: &[Plan]| plan.iter().any(|part| matches!(part, Plan::Branches(_)));
        if fronts.len() > 1 && !has_fork(plan) {
            return self
                .apart(&fronts, |follower, front| follower.walk(plan, vec![front.clone()], rest));
        }
        let is_end = later.iter().all(|part| matches!(part, Plan::Step(step) if matches!(step.action, Action::Close(Closer::Any)) && step.using.is_none()));
        let inner = if is_end { rest } else { Rest::Returned };
        let fronts = match (first, &fronts[..]) {
            (Plan::Step(step), [front]) => return self.go_on(step, later, front, rest),
            (Plan::Step(step), _) => each(fronts, |front| self.take_or_skip(step, later, &front))?,
            (Plan::Branches(branches), _) => {
                let routes = self.routes(fronts, branches)?;
                self.apart(&routes, |follower, route| {
                    follower.follow_route(route, branches, inner)
                })?
            }
            (Plan::Each(plan), _) => self.apart(&fronts, |follower, front| {
                follower.walk(plan, vec![front.clone()], inner)
            })?,
            (Plan::Repeat(plan, times), _) => each(fronts, |front| {
                self.repeat(plan, front, times.unwrap_or(MOST_ROUNDS).min(MOST_ROUNDS))
            })?,
            (Plan::Either(first, second), _) => each(fronts, |front| {
                let found = attempt(self.walk(first, vec![front.clone()], inner))?;
                found.map_or_else(|| self.walk(second, vec![front], inner), Ok)
            })?,
        };
        self.walk(later, fronts, rest)
    }

    fn repeat(&self, plan: &[Plan], front: Front, times: usize) -> Result<Vec<Front>> {
        if times == 0 {
            return Ok(vec![front]);
        }
        // The last round never fits, and that is no lapse.
        let noted = self.lapses.borrow().len();
        let fronts = attempt(self.walk(plan, vec![front.clone()], Rest::Returned))?;
        self.lapses.borrow_mut().truncate(noted);
        match fronts {
            Some(fronts) => each(fronts, |next| {
                match next.goal.sequent() == front.goal.sequent() && next.hidden == front.hidden {
                    true => Ok(vec![next]),
                    false => self.repeat(plan, next, times - 1),
                }
            }),
            None => Ok(vec![front]),
        }
    }

    fn follow_route(&self, route: &Route, branches: &[Branch], rest: Rest) -> Result<Vec<Front>> {
        let front = Front { role: None, is_unfolded: false, ..route.front.clone() };
        if route.branches.len() > 1
            && rest == Rest::Closed
            && self.closes(&front, Effort::Normal)?
        {
            return Ok(vec![]);
        }
        let follow = |guess: usize| {
            let branch = &branches[*route.branches.get(guess)?];
            Some(self.walk(&branch.plan, vec![front.clone()], rest))
        };
        self.first_to_work(follow).unwrap_or(Err(Error::NoGoal))
    }

    /// Tries one guess after another, if the first leads to a false goal or to steps that do not fit. The failure is that of the first.
    fn first_to_work(
        &self,
        run: impl Fn(usize) -> Option<Result<Vec<Front>>>,
    ) -> Option<Result<Vec<Front>>> {
        let noted = self.lapses.borrow().len();
        let has_skipped = || {
            self.lapses.borrow()[noted..].iter().any(|it| matches!(it.kind, LapseKind::Skipped(_)))
        };
        let failure = match run(0)? {
            Err(failure)
                if !failure.is_interruption()
                    && (failure.has_counterexample() || has_skipped()) =>
            {
                failure
            }
            outcome => return Some(outcome),
        };
        let lapses = self.lapses.borrow_mut().split_off(noted);
        for guess in (1..MOST_GUESSES).take(self.retries.get()) {
            let Some(outcome) = run(guess) else { break };
            match attempt(outcome).transpose() {
                Some(outcome) => return Some(outcome),
                None => self.retries.set(self.retries.get().saturating_sub(1)),
            }
            self.lapses.borrow_mut().truncate(noted);
        }
        self.lapses.borrow_mut().truncate(noted);
        self.lapses.borrow_mut().extend(lapses);
        Some(Err(failure))
    }

    /// Takes a step and all that follow it. If they fail, automation tries the goal as it was.
    fn go_on(&self, step: &Step, later: &[Plan], front: &Front, rest: Rest) -> Result<Vec<Front>> {
        let is_decision =
            step.action.holds_insight() && !matches!(step.action, Action::Hide | Action::Unknown);
        if rest == Rest::Closed && is_decision && self.is_needless(front, later)? {
            return Ok(vec![]);
        }
        let noted = self.lapses.borrow().len();
        let is_vague = match &step.action {
            Action::Connective(Side::Left, _) | Action::Instantiate { side: Side::Left, .. } => {
                step.target.formula.is_none() && step.target.index.is_some()
            }
            other => matches!(other, Action::Lemma(_)),
        };
        let follow = |guess: usize| {
            let fronts = match guess {
                0 => self.take_or_skip(step, later, front),
                _ if is_vague => attempt(self.take(step, later, front, guess)).transpose()?,
                _ => return None,
            };
            Some(fronts.and_then(|fronts| self.walk(later, fronts, rest)))
        };
        match self.first_to_work(follow).unwrap_or(Err(Error::NoGoal)) {
            Err(failure) if is_decision && !failure.is_interruption() => {
                if !self.closes(front, Effort::Normal)? {
                    return Err(failure);
                }
                self.lapses.borrow_mut().truncate(noted);
                self.note(step.id, LapseKind::Replaced);
                Ok(vec![])
            }
            outcome => outcome,
        }
    }

    /// Whether the goal is arithmetic that needs no plan.
    fn is_needless(&self, front: &Front, later: &[Plan]) -> Result<bool> {
        if front.visible().any(|(_, formula)| formula.has_modality()) {
            return Ok(false);
        }
        let mut leaves = steps_of(later).filter(|step| matches!(step.action, Action::Close(_)));
        self.closes(
            front,
            if leaves.nth(MANY_LEAVES).is_some() { Effort::Normal } else { Effort::Quick },
        )
    }

    fn take_or_skip(&self, step: &Step, later: &[Plan], front: &Front) -> Result<Vec<Front>> {
        let failure = match self.take(step, later, front, 0) {
            Err(failure) if !failure.is_interruption() => failure,
            outcome => return outcome,
        };
        match &step.action {
            Action::Close(_) => {
                self.note(step.id, LapseKind::Stuck(failure.clone()));
                return Err(failure);
            }
            Action::Unknown => self.note(step.id, LapseKind::Unknown),
            action if action.holds_insight() => self.note(step.id, LapseKind::Skipped(failure)),
            _ => {}
        }
        Ok(vec![front.clone()])
    }

    fn take(&self, step: &Step, later: &[Plan], front: &Front, guess: usize) -> Result<Vec<Front>> {
        let (target, using) = (&step.target, step.using.as_deref().unwrap_or_default());
        let mut front = front.clone();
        if let (Some(theirs), Some(Side::Right)) = (&target.formula, target.side)
            && !matches!(
                step.action,
                Action::Hide
                    | Action::Simplify
                    | Action::Close(_)
                    | Action::SplitBox
                    | Action::Vacuous
            )
        {
            front = self.catch_up(&front, theirs)?;
        }
        self.compare_names(&mut front, target);
        if !matches!(step.action, Action::Simplify) {
            (front.is_unfolded, front.is_ground) = (matches!(step.action, Action::Unfold), false);
        }
        let is_inside = !target.path.is_empty() || target.focus.is_some();
        let one = |front: Result<Front>| front.map(|front| vec![front]);
        let front = &front;
        match &step.action {
            // These are left to the leaf that the formula around them leads to.
            Action::Close(_) | Action::Instantiate { .. } | Action::Vacuous | Action::Edit(_)
                if is_inside =>
            {
                Ok(vec![front.clone()])
            }
            Action::Close(closer) => self.close(front, closer, using).map(|()| vec![]),
            Action::Unfold => self.unfold(front, later),
            Action::Propositional if front.goal.identity().is_ok() => {
                self.apply(front, Script::new("axiom"))
            }
            Action::Propositional => Ok(vec![Front { is_ground: true, ..front.clone() }]),
            Action::Simplify => one(self.simplify(front, target, using)),
            Action::SplitBox => Ok(vec![Front { splits_box: true, ..front.clone() }]),
            Action::Connective(Side::Right, connective) => {
                self.connective_right(front, target, *connective)
            }
            Action::Connective(Side::Left, Connective::And) => Ok(vec![front.clone()]),
            Action::Connective(Side::Left, connective) => {
                self.connective_left(front, target, *connective, guess, later)
            }
            Action::Negation(side) => self.negation(front, target, *side),
            Action::Skolemize(side) => one(self.drop_quantifier(front, target, *side)),
            Action::Instantiate { side: Side::Left, term, keeps } => {
                one(self.instantiate(front, target, term, *keeps, guess))
            }
            Action::Instantiate { term, .. } => one(self.give_witness(front, target, term)),
            Action::Witness(property) => self.describe_witness(front, target, property),
            Action::Hide => one(self.hide(front, target)),
            Action::HideOthers(side) => one(self.hide_others(front, target, *side)),
            Action::Cut(fact) => Ok(self.cut(front, &front.guessing().formula(fact)?)?.into()),
            Action::Edit(formula) => one(self.edit(front, target, formula, using)),
            Action::Abbreviate(term, name) => one(self.abbreviate(front, term, name.as_ref())),
            Action::Replace(towards) => one(self.replace(front, target, *towards)),
            Action::Lemma(name) => self.lemma(front, name, guess),
            Action::Program(statement) => one(self.program(front, target, *statement)),
            Action::SplitDiamond => one(self.split_diamond(front, target)),
            Action::RunTwice => one(self.run_twice(front, target)),
            Action::Vacuous => one(self.vacuous(front, target)),
            Action::Loop(invariant) => self.induct(front, target, invariant),
            Action::Converge(counter, variant) => self.converge(front, target, counter, variant),
            Action::Monotone(stronger) => self.monotone(front, target, stronger),
            Action::Solve => self.solve(front, target),
            Action::Start => self.on_ode(front, target, "dinit"),
            Action::DiffInduction => self.on_ode(front, target, "dI"),
            Action::DiffCut(fact) => self.along(front, target, "dC", fact),
            Action::Refine(domain) => self.along(front, target, "dR", domain),
            Action::DiffInvariants(facts) => self.invariants(front, target, facts),
            Action::Weaken => self.weaken(front, target),
            Action::Ghost(ghosts, post) => self.ghost(front, target, ghosts, post.as_ref()),
            Action::Unknown => Err(Error::Arguments("the step has no counterpart")),
        }
    }
}

fn each<T>(items: Vec<T>, run: impl FnMut(T) -> Result<Vec<Front>>) -> Result<Vec<Front>> {
    Ok(items.into_iter().map(run).collect::<Result<Vec<_>>>()?.concat())
}
