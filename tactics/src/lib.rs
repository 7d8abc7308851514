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

mod arith;
mod atoms;
mod auto;
mod cancel;
pub mod catalog;
mod context;
mod derive;
mod error;
mod goal;
mod hints;
#[doc(hidden)]
pub mod internal;
mod leaves;
mod lemma;
mod locator;
mod notation;
mod obstacle;
mod ode;
mod ode_search;
mod pattern;
mod proof;
mod refute;
mod rules;
mod run;
mod script;
mod simulate;
mod state;
mod tactic;
#[cfg(test)]
mod tests;
mod transcendental;
mod unfold;
mod verdict;

pub use cancel::Cancel;
pub use context::{Context, Note, Oracle};
pub use error::Error;
pub use goal::Goal;
pub use hints::{Annotation, Hints, Role};
pub use lemma::Lemma;
pub use locator::Locator;
pub use notation::Notation;
pub use obstacle::Obstacle;
pub use proof::Proof;
pub use refute::{Refutation, refute};
pub use script::Script;
pub use state::ProofState;
pub use tactic::Tactic;
pub use verdict::{Verdict, decide};
