//! The real line: polynomials in one variable, their roots, and points with such coordinates.

mod cells;
mod point;
mod real;
mod resultant;
mod roots;
mod univariate;

pub use cells::Cells;
pub use point::Point;
pub use real::{Real, Root};
pub use univariate::Univariate;
pub(crate) use univariate::shifted;
