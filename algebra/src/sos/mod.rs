//! Sums of squares: Positivstellensatz refutations, and the programs behind barrier certificates.
//!
//! A `region` turns constraints into the blocks of a `program`, in the coordinates of a `frame`.
//! The program is pruned, solved in floating point, reduced to its `face`, and rounded.

mod face;
mod frame;
mod program;
mod prune;
mod refutation;
mod region;
mod round;
mod search;
mod symmetry;

pub use refutation::{Refutation, Summand, WeightedSquare};
pub use search::refute_by_squares;
