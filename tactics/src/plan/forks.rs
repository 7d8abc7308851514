//! Which branch of a plan each goal takes. We may have more goals than the plan has branches, or fewer.

use super::follower::Follower;
use super::front::Front;
use super::locate::{SAME, subformulas};
use super::steps::{Action, Branch, Label, Role, Target, steps_of};
use crate::Script;
use crate::error::Result;
use crate::proof::Effort;
use crate::syntax::Shape;
use dlproof_kernel::{Connective, Formula, Side};

/// How many branches a goal tries if it is not clear which is its own.
const MOST_TRIED: usize = 3;

/// A goal with the branches that may be its own, the likeliest first.
pub(super) struct Route {
    pub(super) front: Front,
    pub(super) branches: Vec<usize>,
}

impl Follower<'_> {
    pub(super) fn routes(&self, fronts: Vec<Front>, branches: &[Branch]) -> Result<Vec<Route>> {
        if let Some(indices) = by_role(&fronts, branches) {
            let route = |(front, index)| Route { front, branches: vec![index] };
            return Ok(fronts.into_iter().zip(indices).map(route).collect());
        }
        let labels = Vec::from_iter(branches.iter().filter_map(|branch| match &branch.label {
            Some(Label::Content(formula)) => Some(formula),
            _ => None,
        }));
        let is_labelled = labels.len() == branches.len();
        let is_certain = fronts.len() == branches.len() && fronts.iter().all(|it| !it.is_ground);
        let fronts = self.refine(fronts, branches.len(), &labels)?;
        let count = fronts.len();
        let route = |(place, front): (usize, Front)| {
            let score = |index: usize| {
                let distance = (place as f64 + 0.5) / count as f64
                    - (index as f64 + 0.5) / branches.len() as f64;
                let content = match is_labelled {
                    true => self.answers_to(&front, labels[index]),
                    false if is_certain => 0.0,
                    false => self.affinity(&front, &branches[index]),
                };
                content - 1e-3 * distance.abs()
            };
            let mut ranked = Vec::from_iter((0..branches.len()).map(|index| (score(index), index)));
            ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
            let is_clear = if is_labelled { ranked[0].0 >= SAME } else { is_certain };
            let tried = ranked.into_iter().take(if is_clear { 1 } else { MOST_TRIED });
            let front = Front { marks: vec![], ..front };
            Route { branches: tried.map(|(_, index)| index).collect(), front }
        };
        Ok(fronts.into_iter().enumerate().map(route).collect())
    }

    /// Makes the cases that the other prover's automation has made, and ours has not.
    fn refine(&self, fronts: Vec<Front>, wanted: usize, labels: &[&Formula]) -> Result<Vec<Front>> {
        let (mut pending, mut done) = (fronts, Vec::new());
        pending.reverse();
        while let Some(front) = pending.pop() {
            let is_short = done.len() + pending.len() + 1 < wanted;
            if front.is_ground {
                done.extend(self.ground(&front)?);
                continue;
            }
            let is_both = |formula: &Formula| formula.joined(Connective::And).is_some();
            let found = self.matches(&front, &Target::default(), Side::Right, is_both);
            let is_named = |formula: &Formula| {
                let parts = subformulas(formula).into_iter().skip(1);
                let best = |it: &Formula| {
                    labels.iter().map(|label| self.likeness.of(label, it)).fold(0.0, f64::max)
                };
                parts.map(|(_, part)| best(&part)).fold(0.0, f64::max) > best(formula).max(0.5)
            };
            let splits = |formula| if labels.is_empty() { is_short } else { is_named(formula) };
            match found.first().map(|it| it.position) {
                Some(position) if front.is_unfolded && splits(front.goal.formula(position)?) => {
                    for half in self.split(&front, "andR", position)?.into_iter().rev() {
                        pending.extend(self.peel(&half, position)?.into_iter().rev());
                    }
                }
                _ => done.push(front),
            }
        }
        Ok(done)
    }

    /// The cases of all connectives that are not plainly true.
    fn ground(&self, front: &Front) -> Result<Vec<Front>> {
        let narrow = self.narrow(front, &self.shown(front))?;
        let mut open = Vec::new();
        for case in self.apply(&narrow, Script::new("ground"))? {
            if !self.closes(&case, Effort::Quick)? {
                open.push(Front { is_ground: false, ..case });
            }
        }
        Ok(open)
    }

    /// How well a label fits what sets the goal apart. Of several marks, the last says most.
    fn answers_to(&self, front: &Front, label: &Formula) -> f64 {
        let label = front.translator().formula(label).unwrap_or_else(|_| label.clone());
        let marks = front.marks.iter();
        let marked =
            marks.fold(0.0, |earlier, mark| self.likeness.of(&label, mark) + earlier / 4.0);
        let shown = front.visible().map(|(_, formula)| 0.7 * self.likeness.of(&label, formula));
        shown.fold(marked, f64::max)
    }

    /// How many of the first formulas that a branch quotes are in the goal.
    fn affinity(&self, front: &Front, branch: &Branch) -> f64 {
        let quoted = steps_of(&branch.plan).filter_map(|step| step.target.formula.as_ref()).take(4);
        let presence = |wanted: &Formula| {
            front.visible().map(|(_, it)| self.likeness.of(wanted, it)).fold(0.0, f64::max)
        };
        let scores = Vec::from_iter(quoted.map(presence));
        if scores.is_empty() { 0.5 } else { scores.iter().sum::<f64>() / scores.len() as f64 }
    }
}

/// The branch of each goal, if all are premises of one rule.
fn by_role(fronts: &[Front], branches: &[Branch]) -> Option<Vec<usize>> {
    let roles: Vec<Role> = fronts.iter().map(|front| front.role).collect::<Option<_>>()?;
    let labelled = |role: &Role| {
        branches.iter().position(|it| matches!(it.label, Some(Label::Role(own)) if own == *role))
    };
    if let Some(indices) = roles.iter().map(labelled).collect() {
        return Some(indices);
    }
    let mut order = Vec::new();
    for role in &roles {
        if !order.contains(role) {
            order.push(*role);
        }
    }
    // For games, and in old versions, the step of an induction comes before its use.
    if order == [Role::Init, Role::Post, Role::Step]
        && let [_, second, third] = branches
        && programs(second) > programs(third)
        && fronts.iter().all(|it| {
            it.role != Some(Role::Post) || !it.goal.claim().is_ok_and(Shape::has_modality)
        })
    {
        order.swap(1, 2);
    }
    let place = |role: &Role| order.iter().position(|other| other == role);
    roles.iter().map(place).collect::<Option<_>>().filter(|_| order.len() == branches.len())
}

/// How many steps of a branch are about programs.
fn programs(branch: &Branch) -> usize {
    use Action::{DiffCut, DiffInvariants, Loop, Monotone, Program, Solve, Weaken};
    let is_dynamic = |action: &Action| {
        matches!(
            action,
            Program(_) | Loop(_) | Monotone(_) | Solve | DiffCut(_) | DiffInvariants(_) | Weaken
        )
    };
    steps_of(&branch.plan).filter(|step| is_dynamic(&step.action)).count()
}
