//! Linear arithmetic, also over polynomials whose monomials are taken for independent unknowns.

mod cancellation;
mod relaxation;
mod simplex;
mod tableau;

pub use cancellation::cancelling_combination;
pub use relaxation::{Form, Relaxation};
pub use simplex::Farkas;
