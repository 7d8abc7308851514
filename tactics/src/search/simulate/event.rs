//! What a walk records.

use super::flow::Moment;
use super::number::Rough;
use dlproof_kernel::{Formula, Program};
use std::rc::Rc;

/// What happens in a walk.
#[derive(Clone)]
pub(super) enum Event {
    Takes(Program),
    /// A loop is reached.
    Enters,
    Repeats,
    Stops,
    /// The slot gets this value.
    Picks(usize, Rough),
    /// This assignment, or else the picks before, lead to this state.
    Jumps(Option<Program>, Vec<Rough>),
    /// The ODE runs until the moment of this index.
    Evolves(Program, Rc<[Moment]>, usize),
    /// This claim fails.
    Breaks(Formula),
}

pub(super) fn values(state: &[Rough]) -> Vec<f64> {
    state.iter().map(|number| number.settled().value).collect()
}
