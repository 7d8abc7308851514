//! The small steps that derivations are written in.
//!
//! A derivation works on a goal `Γ ⊢ P, Δ` whose first conclusion `P` is its *claim*. Each step puts
//! what is left to show in the claim's place, so derivations need no positions.
//!
//! The steps are methods of [`Goal`](crate::Goal), and no later layer adds any.

mod boxes;
mod compare;
mod equality;
mod fact;
mod odes;
mod schema;
mod steps;
mod tautology;

pub(crate) use fact::Fact;
pub(crate) use schema::{Schema, Slots};
pub(crate) use steps::exactly;
pub(crate) use tautology::premise_count;
