//! Plans and automation in turn, each with more work than before.

use super::calls::Library;
use super::follower::{Follower, Lapse};
use super::front::Front;
use super::likeness::Likeness;
use super::steps::{Action, Plan, steps_of};
use super::walk::Rest;
use crate::error::Result;
use crate::proof::Effort;
use crate::search::auto;
use crate::search::verdict::{Finding, challenge, investigate};
use crate::{Context, Error, Goal, Script};

/// The counted work, in milliseconds, of the search that comes before any plan is read.
const GLANCE: u64 = 200;
/// That of each plan's first round.
const FIRST_ROUND: u64 = 1_500;
/// What it gets in addition for each leaf.
const LEAF_WORK: u64 = 50;
/// That of the search between the rounds.
const INTERLUDE: u64 = 2_000;

/// As [`investigate`], with plans that are read only if a short search fails. Also gives the steps that were not
/// carried out.
pub fn investigate_with(
    cx: &Context,
    goal: &Goal,
    plans: impl FnOnce() -> Vec<Vec<Plan>>,
    library: &dyn Library,
) -> (Finding, Vec<Lapse>) {
    let proved = |outcome: Result<Script>| {
        let script = outcome.ok()?;
        Some(Finding::Proved { proof: goal.finish().ok()?, script })
    };
    let search = |work| proved(auto::prove(&cx.at_most(Effort::Normal).limited(work), goal));
    if let Some(finding) = search(GLANCE) {
        return (finding, vec![]);
    }
    let mut plans = plans();
    plans.retain(|plan| {
        steps_of(plan).any(|step| step.action.holds_insight() || step.using.is_some())
    });
    let (mut first_lapses, mut unfinished) = (None, Vec::new());
    for plan in &plans {
        let leaves = steps_of(plan).filter(|step| matches!(step.action, Action::Close(_))).count();
        let cx = cx.limited(FIRST_ROUND + LEAF_WORK * leaves as u64);
        let (outcome, lapses) = follow(&cx, goal, plan, library);
        let is_astray = outcome.as_ref().is_err_and(Error::has_counterexample);
        if let Some(finding) = proved(outcome) {
            return (finding, lapses);
        }
        if !is_astray || cx.budget.remaining() < Effort::Normal.steps() {
            unfinished.push(plan);
        }
        first_lapses.get_or_insert(lapses);
    }
    if !unfinished.is_empty() {
        if let finding @ Finding::Refuted(_) = challenge(cx, goal.sequent()) {
            return (finding, vec![]);
        }
        if let Some(finding) = search(INTERLUDE) {
            return (finding, vec![]);
        }
    }
    for (index, plan) in unfinished.into_iter().enumerate() {
        let (outcome, lapses) = follow(cx, goal, plan, library);
        if let Some(finding) = proved(outcome) {
            return (finding, lapses);
        }
        if index == 0 {
            first_lapses = Some(lapses);
        }
    }
    (investigate(cx, goal), first_lapses.unwrap_or_default())
}

/// Closes the goal by one plan, with no search before or after it.
pub fn follow(
    cx: &Context,
    goal: &Goal,
    plan: &[Plan],
    library: &dyn Library,
) -> (Result<Script>, Vec<Lapse>) {
    let likeness = Likeness::default();
    let (follower, root) = (Follower::new(cx, library, &likeness), Front::new(goal));
    let outcome =
        follower.start(&root).and_then(|front| follower.walk(plan, vec![front], Rest::Closed));
    (outcome.map(|_| root.record.script()), follower.lapses.into_inner())
}
