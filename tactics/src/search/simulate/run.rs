//! A run that was computed in floating point.

use super::event::{Event, values};
use super::model::Model;
use super::number::{Rough, to_digits};
use super::recipe::{Decision, Number, Recipe, Value, describe_state};
use super::stages::{Breach, Stage, stages};
use crate::Notation;
use dlproof_kernel::Term;

/// A state along a [`Run`].
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    /// The time that all evolutions so far have taken.
    pub time: f64,
    /// The values, in the order of [`Simulator::quantities`](super::Simulator::quantities).
    pub values: Vec<f64>,
    /// Whether an assignment leads here from the point before, as opposed to an ODE.
    pub is_jump: bool,
}

impl Number for f64 {
    fn describe(&self, _: &dyn Notation) -> String {
        (to_digits(*self, 6) + 0.0).to_string()
    }
}

/// A run of a program, computed in floating point. It proves nothing.
#[derive(Clone, Debug)]
pub struct Run {
    recipe: Recipe<f64>,
    points: Vec<Point>,
    stages: Vec<Stage>,
    breach: Option<Breach>,
}

impl Run {
    pub(super) fn new(model: &Model, start: &[Rough], events: &[Event]) -> Self {
        let point = |time, state: &[Rough], is_jump| Point { time, values: values(state), is_jump };
        let (mut points, mut decisions, mut time) = (vec![point(0.0, start, false)], vec![], 0.0);
        let mut breach = None;
        for event in events {
            match event {
                Event::Enters => {}
                Event::Breaks(claim) => {
                    breach = points.last().map(|end| Breach::new(model, claim, &end.values));
                }
                Event::Takes(branch) => decisions.push(Decision::Takes(branch.clone())),
                Event::Repeats => decisions.push(Decision::Repeats),
                Event::Stops => decisions.push(Decision::Stops),
                Event::Picks(slot, number) => {
                    decisions.push(Decision::Picks(Value {
                        name: model.quantities[*slot].clone(),
                        value: number.value,
                    }));
                }
                Event::Jumps(_, state) => points.push(point(time, state, true)),
                Event::Evolves(ode, moments, stop) => {
                    let passed = moments[1..=*stop].iter();
                    points.extend(passed.map(|at| point(time + at.time, &at.state, false)));
                    time += moments[*stop].time;
                    decisions.push(Decision::Evolves(ode.clone(), moments[*stop].time));
                }
            }
        }
        let named = model.quantities.iter().cloned().zip(points[0].values.iter().copied());
        let start = named.map(|(name, value)| Value { name, value }).collect();
        let stages = stages(model, points[0].values.clone(), events);
        Self { recipe: Recipe { start, decisions }, points, stages, breach }
    }

    /// Its start and its decisions.
    pub(crate) fn recipe(&self) -> &Recipe<f64> {
        &self.recipe
    }

    /// The variables and constants that make up its states.
    pub fn quantities(&self) -> impl Iterator<Item = &Term> {
        self.recipe.start.iter().map(|value| &value.name)
    }

    /// Its first state, and those between its steps.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// What fails at its end, if it is a counterexample and floating point can tell.
    pub fn breach(&self) -> Option<&Breach> {
        self.breach.as_ref()
    }

    /// Gives the recipe that this run followed the statement's programs, where a proof had put values into them.
    pub(crate) fn restore_programs(&self, followed: &mut Recipe) {
        use Decision::{Evolves, Reaches, Takes};
        for pair in followed.decisions.iter_mut().zip(&self.recipe.decisions) {
            if let (
                Takes(shown) | Evolves(shown, _) | Reaches(shown),
                Takes(own) | Evolves(own, _),
            ) = pair
            {
                shown.clone_from(own);
            }
        }
    }

    /// The states that it passes through, from the first to the last.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The initial state, and on further lines each choice and duration, and the final state.
    pub fn describe(&self, notation: &dyn Notation) -> String {
        let last = &self.points[self.points.len() - 1].values;
        let changed =
            self.recipe.start.iter().zip(last).filter(|(start, end)| start.value != **end);
        let end = Vec::from_iter(changed.map(|(start, &value)| Value { value, ..start.clone() }));
        let mut text = self.recipe.describe(notation);
        if !end.is_empty() {
            text += &format!("\nthen end at {}", describe_state(&end, notation));
        }
        text
    }
}
