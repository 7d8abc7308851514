//! The four ways to put one expression into another.

mod subformula;
mod swap;
mod uniform;
mod values;

pub use uniform::{Replacement, Substitution};
