//! Values that satisfy conditions, found by moving one of them at a time.

use super::model::{Condition, Model};
use super::number::{Purpose, Rough, root, to_digits};
use dlproof_algebra::{Budget, Random, Stop};
use std::collections::BTreeSet;

/// The sizes that are tried for a value, and for a change to it.
const SIZES: [f64; 12] = [0.001, 0.03, 0.1, 0.25, 0.5, 1.0, 2.0, 3.0, 5.0, 12.0, 100.0, 1e5];

pub(super) struct Sampler<'a> {
    pub(super) model: &'a Model,
    pub(super) conditions: &'a [Condition],
    /// The slots that may change.
    pub(super) slots: &'a [usize],
    pub(super) purpose: Purpose,
    pub(super) random: &'a mut Random,
    pub(super) budget: &'a Budget,
}

impl Sampler<'_> {
    /// Gives the slots new values, and says whether they satisfy the conditions.
    pub(super) fn sample(&mut self, state: &mut [Rough]) -> Result<bool, Stop> {
        for &slot in self.slots {
            state[slot] = self.any_value().into();
        }
        for _ in 0..8 * self.slots.len() {
            self.budget.spend(2 * self.conditions.len() as u64 + 1)?;
            let is_broken = |c: &&Condition| !self.model.holds(c, state, self.purpose);
            let broken: Vec<_> = self.conditions.iter().filter(is_broken).collect();
            let Some(&condition) = broken.get(self.random.below(broken.len())) else { break };
            let mut slots = Vec::from_iter(self.model.slots(condition));
            slots.retain(|slot| self.slots.contains(slot));
            let Some(&slot) = slots.get(self.random.below(slots.len())) else { return Ok(false) };
            self.repick(slot, Some(condition), state)?;
        }
        let is_found = self.is_satisfied(state);
        if is_found {
            self.stir(state)?;
        }
        Ok(is_found)
    }

    pub(super) fn is_satisfied(&self, state: &[Rough]) -> bool {
        self.conditions.iter().all(|condition| self.model.holds(condition, state, self.purpose))
    }

    /// Moves from a state that satisfies the conditions to another.
    pub(super) fn stir(&mut self, state: &mut [Rough]) -> Result<(), Stop> {
        self.slots.iter().try_for_each(|&slot| self.repick(slot, None, state))
    }

    /// A short decimal. In a picture it is of a modest size, and more often positive.
    fn any_value(&mut self) -> f64 {
        let (sign, size) = (self.random.below(8), 2.0 + self.random.below(11) as f64);
        match self.purpose {
            Purpose::Picture => size / if sign < 2 { -4.0 } else { 4.0 },
            Purpose::Evidence => {
                let divisor = [4.0, 4.0, 4.0, 1.0, 20.0, 0.25][self.random.below(6)];
                size / if sign < 3 { -divisor } else { divisor }
            }
        }
    }

    /// Gives one slot a value that satisfies as many conditions as it can, and `urgent` above all.
    fn repick(
        &mut self,
        slot: usize,
        urgent: Option<&Condition>,
        state: &mut [Rough],
    ) -> Result<(), Stop> {
        let model = self.model;
        let reads = |condition: &&Condition| model.slots(condition).contains(&slot);
        let concerned: Vec<_> = self.conditions.iter().filter(reads).collect();
        let differences: BTreeSet<_> = concerned.iter().flat_map(|c| c.differences()).collect();
        let cost: u64 = differences.iter().map(|&index| model.differences[index].cost()).sum();
        self.budget.spend(60 * cost + 5 * self.conditions.len() as u64 + 20)?;

        let current = state[slot].value;
        let mut edges = self.edges(slot, &differences, state);
        let mut inner: Vec<f64> = (0..6).map(|_| self.any_value()).collect();
        for pair in edges.windows(2) {
            let between = pair[0] + (pair[1] - pair[0]) * self.random.unit();
            inner.extend([to_digits(between, 2), to_digits(between, 6)]);
        }
        let beyond = |edge: &f64, side: f64| to_digits(edge + side * (0.5 + edge.abs() / 4.0), 2);
        inner.extend(edges.first().map(|edge| beyond(edge, -1.0)));
        inner.extend(edges.last().map(|edge| beyond(edge, 1.0)));
        shuffle(&mut edges, self.random);
        // Of the best values the first is taken. Faults tend to show at the edges.
        let edges_first = self.purpose == Purpose::Evidence && self.random.below(3) == 0;
        let order = if edges_first { [edges, inner] } else { [inner, edges] };
        let mut best = (0, current);
        for value in order.into_iter().flatten().chain([0.0, current]) {
            state[slot] = value.into();
            let satisfied = concerned.iter().copied().chain(urgent);
            let score = 1 + satisfied.filter(|c| model.holds(c, state, self.purpose)).count();
            if score > best.0 {
                best = (score, value);
            }
        }
        state[slot] = best.1.into();
        Ok(())
    }

    /// The values of the slot at which a difference is zero, in order.
    fn edges(&self, slot: usize, differences: &BTreeSet<usize>, state: &[Rough]) -> Vec<f64> {
        let mut values: Vec<f64> = state.iter().map(|number| number.value).collect();
        let current = values[slot];
        let around = |size: &f64| [*size, -size, current + size, current - size];
        let mut grid: Vec<f64> = SIZES.iter().flat_map(around).chain([0.0, current]).collect();
        grid.sort_by(f64::total_cmp);
        let mut edges = Vec::new();
        for difference in differences.iter().map(|&index| &self.model.differences[index]) {
            if !difference.slots.contains(&slot) {
                continue;
            }
            let mut at = |value: f64| {
                values[slot] = value;
                difference.expression.value(&values)
            };
            let mut before = (f64::NAN, f64::NAN);
            for &point in &grid {
                let height = at(point);
                if height == 0.0 && before.1 != 0.0 {
                    edges.push(point);
                } else if height * before.1 < 0.0 {
                    let edge = root(&mut at, [before.0, point], [before.1, height]);
                    let short = (edge * 1e9).round() / 1e9;
                    edges.push(if at(short).abs() <= at(edge).abs() { short } else { edge });
                }
                before = (point, height);
            }
        }
        edges.sort_by(f64::total_cmp);
        edges.dedup();
        edges
    }
}

pub(super) fn shuffle<T>(items: &mut [T], random: &mut Random) {
    (1..items.len()).for_each(|index| items.swap(index, random.below(index + 1)));
}
