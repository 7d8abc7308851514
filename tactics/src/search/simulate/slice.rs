//! The postcondition and the vector field in the plane of two variables.

use super::Simulator;
use super::model::{Step, Update};
use super::number::Rough;
use super::run::Run;
use std::cmp::Ordering;

/// The states in which the constants have given values, up to two variables are the coordinates, and nothing is
/// known of the other variables.
pub struct Slice<'a> {
    simulator: &'a Simulator,
    axes: [Option<usize>; 2],
    base: Vec<Rough>,
}

/// How far the discrete part of a program gets.
enum Reach {
    Ode([f64; 2]),
    End,
    Nowhere,
}

impl Simulator {
    /// The plane of two quantities, or of one and time, with what the program does not change as in `run`.
    pub fn slice(&self, axes: [Option<usize>; 2], run: &Run) -> Slice<'_> {
        let known =
            |(slot, &value): (usize, &f64)| if self.changes(slot) { f64::NAN } else { value };
        let base = run.points()[0].values.iter().enumerate().map(known).map(Rough::from).collect();
        Slice { simulator: self, axes, base }
    }
}

impl Slice<'_> {
    fn state(&self, place: [f64; 2]) -> Vec<Rough> {
        let mut state = self.base.clone();
        for (slot, value) in self.axes.into_iter().zip(place) {
            slot.into_iter().for_each(|slot| state[slot] = value.into());
        }
        state
    }

    fn sign(&self, difference: usize, state: &[Rough]) -> Option<Ordering> {
        self.simulator.model.difference(difference, state).sign()
    }

    /// Whether the postcondition holds at a place, if the place decides that.
    pub fn safety(&self, place: [f64; 2]) -> Option<bool> {
        let state = self.state(place);
        self.simulator.post.truth(&|index| self.sign(index, &state))
    }

    /// For each comparison of the postcondition, by how much its sides differ at a place; NaN if that is unknown.
    pub fn margins(&self, place: [f64; 2]) -> Vec<f64> {
        let (state, Simulator { model, post, .. }) = (self.state(place), self.simulator);
        post.differences().into_iter().map(|index| model.difference(index, &state).value).collect()
    }

    /// Whether the postcondition changes at a place where the margin of this index is zero.
    pub fn is_edge(&self, margin: usize, place: [f64; 2]) -> bool {
        let (state, post) = (self.state(place), &self.simulator.post);
        let turning = post.differences().into_iter().nth(margin);
        let fails = [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|forced| {
            let sign = |at| if Some(at) == turning { Some(forced) } else { self.sign(at, &state) };
            post.truth(&sign) == Some(false)
        });
        fails.contains(&true) && fails.contains(&false)
    }

    /// The rates of the coordinates under the first ODE that the program can enter at a place, if the place
    /// decides them. An axis without a variable is time.
    pub fn rates(&self, place: [f64; 2]) -> Option<[f64; 2]> {
        match self.reach(&self.simulator.program, &mut self.state(place)) {
            Reach::Ode(rates) => rates.iter().all(|rate| rate.is_finite()).then_some(rates),
            Reach::End | Reach::Nowhere => None,
        }
    }

    fn reach(&self, step: &Step, state: &mut Vec<Rough>) -> Reach {
        let is_aside = |slot: &usize| !self.axes.contains(&Some(*slot));
        match step {
            Step::Assign(_, updates) => {
                let aside = updates.iter().filter(|update| is_aside(&update.slot));
                super::model::assign(&aside.cloned().collect::<Vec<Update>>(), state);
            }
            Step::Pick(slots, _) => {
                slots.iter().copied().filter(is_aside).for_each(|at| state[at] = f64::NAN.into());
            }
            Step::Test(condition) | Step::Breach(condition, _) => {
                if condition.truth(&|index| self.sign(index, state)) == Some(false) {
                    return Reach::Nowhere;
                }
            }
            Step::Evolve(system) => {
                if system.domain.truth(&|index| self.sign(index, state)) == Some(false) {
                    return Reach::Nowhere;
                }
                let rate = |slot| system.rates.iter().find(|rate| rate.slot == slot);
                let speed =
                    |slot| rate(slot).map_or(0.0, |rate| rate.expression.value(state).value);
                return Reach::Ode(self.axes.map(|axis| axis.map_or(1.0, speed)));
            }
            Step::Sequence(steps) => {
                let mut reached = steps.iter().map(|step| self.reach(step, state));
                return reached.find(|reach| !matches!(reach, Reach::End)).unwrap_or(Reach::End);
            }
            Step::Choice(ways) => {
                let mut passed = None;
                for way in ways {
                    let mut taken = state.clone();
                    match self.reach(&way.step, &mut taken) {
                        Reach::Ode(rates) => return Reach::Ode(rates),
                        Reach::End => _ = passed.get_or_insert(taken),
                        Reach::Nowhere => {}
                    }
                }
                let Some(passed) = passed else { return Reach::Nowhere };
                *state = passed;
            }
            Step::Opposed(game) => return self.reach(game, state),
            Step::Loop(body) => {
                if let Reach::Ode(rates) = self.reach(body, &mut state.clone()) {
                    return Reach::Ode(rates);
                }
            }
        }
        Reach::End
    }
}
