//! Reading expressions, with no notion of a goal.

pub(crate) mod atoms;
mod function;
mod notation;
pub(crate) mod pattern;
mod shape;
mod valuation;

pub(crate) use function::Function;
pub(crate) use notation::Describe;
pub use notation::Notation;
pub use shape::nodes;
pub(crate) use shape::{Shape, always, any_of, eventually, is_modal};
pub(crate) use valuation::Valuation;
