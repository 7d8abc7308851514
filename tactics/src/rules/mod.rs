//! The derived rules of the sequent calculus and of discrete programs and games.

mod archimedes;
pub(crate) mod assignment;
pub(crate) mod connectives;
pub(crate) mod demon;
pub(crate) mod equations;
pub(crate) mod loops;
pub(crate) mod modal;
pub(crate) mod negation;
pub(crate) mod opaque;
pub(crate) mod programs;
pub(crate) mod quantifiers;
pub(crate) mod sequents;
pub(crate) mod traces;
