//! Tactics: untrusted ways to find the steps that the kernel checks.
//!
//! A [`Tactic`] turns a [`Goal`] into the goals that remain. The [`catalog`] has one for each rule,
//! [`Tactic`]'s methods combine them, and a [`ProofState`] applies them one at a time. When no goal
//! remains there is a [`Proof`], which holds the kernel's theorem.
//!
//! ```
//! use dlproof_kernel::{Formula, Sequent, Symbol};
//! use dlproof_tactics::{Context, catalog};
//!
//! let p = Formula::property(Symbol::new("P"));
//! let statement = Sequent::new([], [p.implies(&p)]);
//! let proof = catalog::implies_r().then(catalog::axiom()).prove(&Context::new(), &statement)?;
//! assert_eq!(proof.theorem().map(|theorem| theorem.sequent()), Some(&statement));
//! # Ok::<(), dlproof_tactics::Error>(())
//! ```

// The layers, each of which uses only those before it. A test holds them to this order.

mod syntax;

mod error;

mod proof;

mod derive;

mod arith;

mod rules;

mod ode;

mod functions;

mod reach;

mod lemma;

mod search;

mod monitor;

pub mod catalog;

mod plan;

#[doc(hidden)]
pub mod internal;

#[cfg(test)]
mod tests;

pub use error::{Error, Obstacle};
pub use lemma::Lemma;
pub use proof::{Annotation, Hints, Role};
pub use proof::{Cancel, Context, Goal, Locator, Note, Oracle, Proof, ProofState, Script, Tactic};
pub use search::{Refutation, Verdict, decide, refute};
pub use syntax::Notation;
