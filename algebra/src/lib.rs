//! Mathematics for dlproof's searches. Nothing here is trusted, and nothing here knows what a
//! proof is: callers turn these results into certificates, which the kernel checks.
//!
//! This crate is a part of dlproof, and promises no interface of its own.

#[macro_use]
mod operators;

mod budget;
mod cone;
mod constraint;
mod dense;
mod factor;
mod float;
mod groebner;
mod hybrid;
mod integrate;
mod interval;
mod invariant;
mod line;
mod linear;
mod lyapunov;
mod matrix;
mod modular;
mod polynomial;
mod random;
mod rational;
mod sampling;
mod sdp;
mod signs;
mod sos;
pub mod taylor;

pub use budget::{Budget, Stop};
pub use cone::Shear;
pub use constraint::Constraint;
pub use factor::Factorisation;
pub use float::Rough;
pub use groebner::Ideal;
pub use hybrid::{Action, LoopInvariant, LoopSafety, LoopSearch, ModeInvariant, Shape};
pub use integrate::{Integrator, Progress};
pub use interval::Interval;
pub use invariant::{Cut, Darboux, LogarithmicIntegral, Oracle, Plan, Reason, Safety, VectorField};
pub use line::{Cells, Point, Real, Root, Univariate};
pub use linear::{Farkas, Form, Relaxation, cancelling_combination};
pub use lyapunov::Mode;
pub use matrix::{Matrix, PolynomialMatrix};
pub use polynomial::{
    Cluster, Division, Monomial, Polynomial, Var, clusters, monomial_count, variables_of,
};
pub use random::Random;
pub use rational::Rational;
pub use sampling::Sampler;
pub use signs::Signs;
pub use sos::{Refutation, Summand, WeightedSquare, refute_by_squares};
