//! Invariants of `[{a}*]P` that are computed from the dynamics, and that no formula of the statement suggests.
//!
//! A loop around one [`plant`] gets the invariants of that ODE. Any other is searched as a hybrid [`system`].

mod generator;
pub(crate) mod modes;
mod plant;
mod proposal;
mod solved;
mod system;

pub(crate) use generator::Generator;
pub(crate) use plant::Plant;
pub(crate) use solved::is_solved;
