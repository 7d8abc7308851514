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
mod solve;
mod symmetry;

pub(crate) use face::recognise;
pub(crate) use frame::{Extent, Frame, balancing_scales};
pub(crate) use program::{Block, Program, Unknown, exponent, magnitude};
pub(crate) use region::{Level, Region, affine_parameters};
pub(crate) use solve::Minimum;
pub(crate) use symmetry::Symmetry;

pub use refutation::{Refutation, Summand, WeightedSquare};
pub use search::refute_by_squares;
