//! Numbers, polynomials and sets in floating point. They propose, and exact arithmetic decides.

mod climb;
mod descent;
mod polynomial;
mod region;
mod rough;

pub(crate) use polynomial::FloatPolynomial;
pub(crate) use region::FloatRegion;
pub use rough::Rough;
