//! Showing that some run reaches a goal, where solving the ODEs was not enough.

mod descent;
mod evolutions;
mod repetitions;
mod round;
mod stations;
mod witnesses;

pub(crate) use descent::variant_rule;
pub(super) use evolutions::evolve;
pub(super) use repetitions::iterate;
pub(crate) use repetitions::unroll;
pub(super) use witnesses::{by_named_witness, witness};
