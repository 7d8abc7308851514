//! The main loop: decide, propagate, and learn from each conflict at its first unique implication point.

use dlproof_algebra::{Budget, Stop};

use super::engine::{Engine, Origin};
use super::graph::Literal;
use super::survey::{Case, Survey};
use crate::arith::derivation::Refutation;

/// By how much the weight of a conflict grows over that of the one before.
const RECENCY: f64 = 1.05;

/// Activities are scaled down after this many conflicts, long before they could overflow.
const RESCALE_PERIOD: usize = 1000;

pub(in crate::arith) enum Outcome {
    /// The premises contradict each other.
    Contradiction,
    /// The linear relaxation has nothing against this case.
    Open(Case),
}

impl Engine {
    /// Searches for a case, unless the number of conflicts reaches `patience` first.
    pub fn search(&mut self, patience: usize, budget: &Budget) -> Result<Option<Outcome>, Stop> {
        while self.settle(budget)? {
            if self.conflicts >= patience {
                return Ok(None);
            }
            match self.survey(&self.roots, budget)? {
                Survey { choices, case } if choices.is_empty() => {
                    return Ok(Some(Outcome::Open(case)));
                }
                survey => self.decide(self.most_active(&survey)),
            }
        }
        Ok(Some(Outcome::Contradiction))
    }

    /// Learns that the literals which `refutation` rests on, all of which hold, cannot.
    pub fn reject(&mut self, refutation: Refutation) {
        let conflict =
            self.store(refutation.givens().map(Literal).collect(), Origin::Arithmetic(refutation));
        // It was dear, so it is kept. Its two latest literals are the ones that backtracking frees.
        let assignments = &self.assignments;
        self.nogoods[conflict]
            .literals
            .sort_by_key(|literal| std::cmp::Reverse(assignments[literal.node()].place));
        self.watch(conflict);
        self.learn(conflict);
    }

    /// Propagates and learns until there is no conflict, and says whether that came about.
    pub(super) fn settle(&mut self, budget: &Budget) -> Result<bool, Stop> {
        while self.contradiction.is_none() {
            let conflict = match self.absorb() {
                None => self.propagate(budget)?,
                conflict => conflict,
            };
            let Some(conflict) = conflict else { return Ok(true) };
            budget.spend(20 + self.trail.len() as u64 / 2)?;
            self.learn(conflict);
        }
        Ok(false)
    }

    pub(super) fn most_active(&self, survey: &Survey) -> Literal {
        let activity = |choice: &Literal| self.assignments[choice.node()].activity;
        let literals = survey.choices.iter().map(|choice| choice.literal);
        literals
            .reduce(|best, next| if activity(&next) > activity(&best) { next } else { best })
            .unwrap_or(Literal(0))
    }

    fn learn(&mut self, conflict: usize) {
        let level_of =
            |engine: &Engine, literal: &Literal| engine.assignments[literal.node()].level;
        let level = self.nogoods[conflict]
            .literals
            .iter()
            .map(|literal| level_of(self, literal))
            .max()
            .unwrap_or(0);
        self.backtrack(level);
        if level == 0 {
            self.contradiction = Some(conflict);
            return;
        }
        self.conflicts += 1;
        if self.conflicts.is_multiple_of(RESCALE_PERIOD) {
            self.assignments
                .iter_mut()
                .for_each(|a| a.activity /= RECENCY.powi(RESCALE_PERIOD as i32));
        }
        let weight = RECENCY.powi((self.conflicts % RESCALE_PERIOD) as i32);
        let (mut seen, mut learnt, mut steps) =
            (vec![false; self.nodes.len()], Vec::new(), Vec::new());
        let (mut reason, mut open, mut place) = (conflict, 0, self.trail.len());
        let pivot = loop {
            for literal in &self.nogoods[reason].literals {
                let assignment = &mut self.assignments[literal.node()];
                if assignment.level > 0 && !std::mem::replace(&mut seen[literal.node()], true) {
                    assignment.activity += weight;
                    if assignment.level == level { open += 1 } else { learnt.push(*literal) }
                }
            }
            place =
                self.trail[..place].iter().rposition(|literal| seen[literal.node()]).unwrap_or(0);
            let literal = self.trail[place];
            open -= 1;
            match self.assignments[literal.node()].reason {
                Some(next) if open > 0 => {
                    steps.push((literal, next));
                    reason = next;
                }
                _ => break literal,
            }
        };
        steps.reverse();
        learnt.sort_by_key(|literal| std::cmp::Reverse(level_of(self, literal)));
        self.backtrack(learnt.first().map_or(0, |literal| level_of(self, literal)));
        learnt.insert(0, pivot);
        let index = self.store(learnt, Origin::Resolution { steps, conflict });
        self.watch(index);
        self.assign(!pivot, Some(index));
    }
}
