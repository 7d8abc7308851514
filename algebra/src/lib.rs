//! Mathematics for dlproof's searches. Nothing here is trusted, and nothing here knows what a
//! proof is: callers turn these results into certificates, which the kernel checks.

#[macro_use]
mod operators;

mod budget;
mod matrix;
mod polynomial;
mod random;
mod rational;

pub use budget::{Budget, Stop};
pub use matrix::Matrix;
pub use polynomial::{Monomial, Polynomial, Var};
pub use random::Random;
pub use rational::Rational;
