//! An evaluator of dL, written from the meaning of the logic and not from its axioms.
//!
//! It takes from the kernel only the shape of an expression: no set of variables, no substitution, no
//! derivative and no polynomial. What it answers is exact, and where it cannot tell it says so.
//!
//! [`Evaluator`] works on the real numbers, one state at a time. [`World`] has three numbers only, and
//! so can find the whole winning region of any game.

mod evaluator;
mod flow;
mod games;
mod line;
mod meaning;
mod polynomial;
mod regions;
mod roots;
mod symbols;
mod tests;
mod truth;
mod value;
mod world;

pub use evaluator::{Evaluator, State};
pub use line::Line;
pub use meaning::{Meaning, Reading};
pub use regions::Region;
pub use truth::Truth;
pub use value::Value;
pub use world::{Point, World};
