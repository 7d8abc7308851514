//! dlproof as a library: reads `.dl` files and KeYmaera X archives, runs their proofs, and reports as data.
//!
//! A [`Session`] loads a file as a [`Module`], with all that it imports. Checking one of its [`Theorem`]s gives an
//! [`Outcome`]; [`check_all`] checks many in parallel.
//!
//! ```
//! use dlproof::{Cancel, Options, Session, Status};
//!
//! let text = "var x  theorem t: x > 0 -> x > 0  proof impliesR; axiom qed";
//! let module = Session::new(Options::default()).load_text("example.dl", text)?;
//! let outcome = module.theorems()[0].check(&Cancel::new());
//! assert_eq!(outcome.status, Status::Proved);
//! assert!(outcome.proof.as_ref().is_some_and(|proof| proof.theorem().is_some()));
//! # Ok::<(), dlproof::LoadError>(())
//! ```

mod check;
mod load;
mod options;
pub mod replay;
mod script;
mod smt;

pub use check::{Advance, Cancel, OpenGoal, Outcome, Prover, Remark, Setback, Status, check_all};
pub use dlproof_kernel as kernel;
pub use dlproof_parser as parser;
pub use dlproof_tactics as tactics;
pub use load::{Format, LoadError, Module, Named, Role, Session, Theorem};
pub use options::{HintSource, Options};
pub use script::{MAX_RECURSION, Step, Trace, signature};
pub use smt::{NotArithmetic, Solver, to_smt_lib};

/// Runs the manual's Rust examples as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct Embedding;
