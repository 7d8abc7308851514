//! An evaluator of dL, written from the meaning of the logic and not from its axioms.
//!
//! It takes from the kernel only the shape of an expression: no set of variables, no substitution, no
//! derivative and no polynomial. What it answers is exact, and where it cannot tell it says so.

mod evaluator;
mod flow;
mod line;
mod meaning;
mod polynomial;
mod roots;
mod tests;
mod truth;
mod value;

pub use evaluator::{Evaluator, Reading, State};
pub use line::Line;
pub use meaning::Meaning;
pub use truth::Truth;
pub use value::Value;
