//! `auto`: unfolds a goal until only arithmetic, loops and ODEs are left, and finds an argument for each.

mod contracts;
pub(crate) mod correspondence;
mod evolution;
pub(crate) mod frame;
mod goals;
pub(crate) mod grind;
pub(crate) mod implicit;
mod invariants;
pub(crate) mod liveness;
mod passes;
mod symbols;
mod tubes;

pub(crate) use goals::search;
pub use passes::prove;
pub(crate) use passes::{BRIEF, PATIENT, Search, UTMOST};
