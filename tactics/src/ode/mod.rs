//! Differential equations: derived rules, and the search for invariants.
//!
//! In the derivations, `F` is the system `x'=f`, and the claim is `[F&Q]P` unless they say otherwise.

mod cofactors;
mod darboux;
mod exponential;
mod field;
pub(crate) mod ghosts;
pub(crate) mod induction;
pub(crate) mod invariant;
mod progress;
mod radical;
pub(crate) mod search;
pub(crate) mod semialgebraic;
mod solution;
pub(crate) mod solve;
pub(crate) mod steps;
#[cfg(test)]
mod tests;
pub(crate) mod variant;
mod vectorial;
