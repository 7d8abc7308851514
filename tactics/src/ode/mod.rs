//! Differential equations: derived rules, and the search for invariants.
//!
//! In the derivations, `F` is the system `x'=f`, and the claim is `[F&Q]P` unless they say otherwise.

pub(crate) mod darboux;
mod exponential;
pub(crate) mod field;
pub(crate) mod ghosts;
pub(crate) mod induction;
pub(crate) mod invariant;
mod progress;
pub(crate) mod search;
pub(crate) mod semialgebraic;
pub(crate) mod solution;
pub(crate) mod solve;
pub(crate) mod steps;
pub(crate) mod variant;
