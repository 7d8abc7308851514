//! The derived rules of differential equations.
//!
//! In the derivations, `F` is the system `x'=f`, and the claim is `[F&Q]P` unless they say otherwise.

mod boundary;
pub(crate) mod cofactors;
pub(crate) mod darboux;
pub(crate) mod diamonds;
pub(crate) mod exit;
mod exponential;
pub(crate) mod field;
pub(crate) mod ghosts;
pub(crate) mod hazards;
pub(crate) mod induction;
pub(crate) mod invariant;
mod keeping;
mod progress;
mod quadrature;
mod radical;
pub(crate) mod semialgebraic;
pub(crate) mod signs;
pub(crate) mod solution;
pub(crate) mod solve;
pub(crate) mod steps;
mod vectorial;
