//! A run told step by step, and the part of the claim that fails at its end.

use super::event::{Event, values};
use super::model::Model;
use crate::syntax::{Shape, Valuation};
use dlproof_kernel::{Formula, FormulaKind, Program, ProgramKind, Term, TermKind};

/// The state after an ODE, or after all the discrete steps between two.
#[derive(Clone, Debug)]
pub struct Stage {
    /// The round of the outermost loop, from 1.
    pub round: Option<usize>,
    /// The time that all evolutions so far have taken.
    pub time: f64,
    /// The values, in the order of [`Run::quantities`](super::Run::quantities).
    pub values: Vec<f64>,
    /// The ODE, or the guards and assignments, that lead here. There is none at the start.
    pub after: Vec<Program>,
}

/// The part of a claim that fails in a state.
#[derive(Clone, Debug)]
pub struct Breach {
    /// As the statement has it.
    pub formula: Formula,
    /// The values of its sides, if it is a comparison.
    pub sides: Option<[f64; 2]>,
}

impl Breach {
    pub(super) fn new(model: &Model, formula: &Formula, values: &[f64]) -> Self {
        let known = |name: &Term| model.find(name).map(|slot| values[slot]);
        let sides = match formula.kind() {
            FormulaKind::Compare(_, a, b) => Some([a, b].map(|side| Valuation(&known).value(side))),
            _ => None,
        };
        let sides = sides.filter(|sides| sides.iter().all(|side| side.is_finite()));
        Self { formula: formula.clone(), sides }
    }
}

/// The test that a branch starts with.
fn guard(branch: &Program) -> Option<Program> {
    match branch.kind() {
        ProgramKind::Sequence(first, _) => guard(first),
        ProgramKind::Test(condition) if !condition.is_truth(true) => Some(branch.clone()),
        _ => None,
    }
}

pub(super) fn stages(model: &Model, start: Vec<f64>, events: &[Event]) -> Vec<Stage> {
    let mut next = Stage { round: None, time: 0.0, values: start, after: vec![] };
    let (mut stages, mut depth) = (vec![next.clone()], 0);
    let mut close = |next: &mut Stage| {
        if !next.after.is_empty() {
            stages.push(Stage { after: std::mem::take(&mut next.after), ..next.clone() });
        }
    };
    for event in events {
        match event {
            Event::Takes(branch) => next.after.extend(guard(branch)),
            Event::Enters => depth += 1,
            Event::Repeats => {
                close(&mut next);
                next.round = Some(next.round.unwrap_or(0) + usize::from(depth == 1));
            }
            Event::Stops => {
                close(&mut next);
                depth -= 1;
                next.round = next.round.filter(|_| depth > 0);
            }
            Event::Picks(slot, _) => {
                if let TermKind::Var(var) = model.quantities[*slot].kind() {
                    next.after.push(Program::new(ProgramKind::Any(var.clone())));
                }
            }
            Event::Jumps(assignment, state) => {
                next.after.extend(assignment.clone());
                next.values = values(state);
            }
            Event::Evolves(ode, moments, stop) => {
                close(&mut next);
                next.after.push(ode.clone());
                next.time += moments[*stop].time;
                next.values = values(&moments[*stop].state);
                close(&mut next);
            }
            Event::Breaks(_) => {}
        }
    }
    close(&mut next);
    stages
}
