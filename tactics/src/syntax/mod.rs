//! Reading expressions, with no notion of a goal.

pub(crate) mod atoms;
mod function;
mod notation;
mod operators;
pub(crate) mod pattern;
mod shape;
mod valuation;

pub(crate) use function::Function;
pub(crate) use notation::Describe;
pub use notation::Notation;
pub(crate) use operators::Number;
pub use shape::nodes;
pub(crate) use shape::{Shape, always, any_of, eventually, is_modal};
pub(crate) use valuation::Valuation;
