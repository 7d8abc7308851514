//! A run that was computed in floating point.

use super::flow::Moment;
use super::model::Model;
use super::number::{Rough, to_digits};
use crate::Notation;
use dlproof_kernel::{Program, Term};
use std::rc::Rc;

/// What happens in a walk.
#[derive(Clone)]
pub(super) enum Event {
    Takes(Program),
    Repeats,
    Stops,
    /// The slot gets this value.
    Picks(usize, Rough),
    /// An assignment leads to this state.
    Jumps(Vec<Rough>),
    /// The ODE runs until the moment of this index.
    Evolves(Program, Rc<[Moment]>, usize),
}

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

#[derive(Clone, Debug)]
enum Decision {
    Takes(Program),
    Repeats,
    Stops,
    Picks(Term, f64),
    Evolves(Program, f64),
}

/// A run of a program, computed in floating point. It proves nothing.
#[derive(Clone, Debug)]
pub struct Run {
    quantities: Vec<Term>,
    decisions: Vec<Decision>,
    points: Vec<Point>,
}

impl Run {
    pub(super) fn new(model: &Model, start: &[Rough], events: &[Event]) -> Self {
        let point = |time, state: &[Rough], is_jump| Point {
            time,
            values: state.iter().map(|number| number.settled().value).collect(),
            is_jump,
        };
        let (mut points, mut decisions, mut time) = (vec![point(0.0, start, false)], vec![], 0.0);
        for event in events {
            match event {
                Event::Takes(branch) => decisions.push(Decision::Takes(branch.clone())),
                Event::Repeats => decisions.push(Decision::Repeats),
                Event::Stops => decisions.push(Decision::Stops),
                Event::Picks(slot, number) => {
                    decisions.push(Decision::Picks(model.quantities[*slot].clone(), number.value));
                }
                Event::Jumps(state) => points.push(point(time, state, true)),
                Event::Evolves(ode, moments, stop) => {
                    let passed = moments[1..=*stop].iter();
                    points.extend(passed.map(|at| point(time + at.time, &at.state, false)));
                    time += moments[*stop].time;
                    decisions.push(Decision::Evolves(ode.clone(), moments[*stop].time));
                }
            }
        }
        Self { quantities: model.quantities.clone(), decisions, points }
    }

    /// The states that it passes through, from the first to the last.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The initial state, and on further lines each choice and duration, and the final state.
    pub fn describe(&self, notation: &dyn Notation) -> String {
        let number = |value: f64| to_digits(value, 6) + 0.0;
        let is =
            |name: &Term, value| format!("{} = {}", notation.expr(&name.into()), number(value));
        let (first, last) = (&self.points[0].values, &self.points[self.points.len() - 1].values);
        let state = |values: &[f64], is_shown: &dyn Fn(usize) -> bool| {
            let slots = (0..values.len()).filter(|slot| is_shown(*slot));
            slots
                .map(|slot| is(&self.quantities[slot], values[slot]))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let mut lines =
            vec![if first.is_empty() { "any state".into() } else { state(first, &|_| true) }];
        lines.extend(self.decisions.iter().map(|decision| match decision {
            Decision::Takes(way) => format!("take the branch `{}`", notation.expr(&way.into())),
            Decision::Repeats => "go round the loop".to_owned(),
            Decision::Stops => "leave the loop".to_owned(),
            Decision::Picks(name, value) => format!("choose {}", is(name, *value)),
            Decision::Evolves(ode, time) => {
                format!("follow `{}` for the time {}", notation.expr(&ode.into()), number(*time))
            }
        }));
        if first != last {
            lines.push(format!("end at {}", state(last, &|slot| first[slot] != last[slot])));
        }
        lines.join("\nthen ")
    }
}
