//! dlproof as a library: reads `.dl` files and KeYmaera X archives, runs their proofs, and reports as data.
//!
//! A [`Session`] loads a file as a [`Module`], with all that it imports. Checking one of its [`StatedTheorem`]s gives an
//! [`Outcome`]; [`check_all`] checks many in parallel.
//!
//! ```
//! use dlproof::{Cancel, Options, Session, Status};
//!
//! let text = "var x  theorem t: x > 0 -> x > 0  proof impliesR; axiom qed";
//! let module = Session::new(Options::default()).load_text("example.dl", text)?;
//! let outcome = module.theorems()[0].check(&Cancel::new());
//! assert_eq!(outcome.status, Status::Proved);
//! assert!(outcome.theorem.is_some());
//! # Ok::<(), dlproof::LoadError>(())
//! ```

// Without the command, what only the editor, the REPL and the reports need goes unused.
#![cfg_attr(not(feature = "command"), allow(dead_code, unused_imports))]

mod check;
#[cfg(feature = "command")]
mod command;
mod load;
mod options;
pub mod replay;
mod script;
mod smt;
mod stack;

use check::Prover;
pub use check::{OpenGoal, Outcome, Remark, Status, Warning, WarningKind, check_all};
#[cfg(feature = "command")]
#[doc(hidden)]
pub use command::main as run_command;
pub use dlproof_kernel as kernel;
pub use dlproof_parser as parser;
pub use dlproof_tactics as tactics;
pub use dlproof_tactics::Cancel;
pub use load::{Format, LoadError, Module, Session, StatedTheorem};
use load::{Named, Role};
pub use options::{HintSource, Options};
use script::{Step, Trace};
pub use smt::{NotArithmetic, Solver, to_smt_lib};

// Programs pass these between threads, and a private field could take that away unseen.
const _: () = {
    const fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<(Session, StatedTheorem, Outcome, LoadError, replay::Error)>();
    crosses_threads::<(tactics::Context, tactics::Tactic, tactics::ProofState, tactics::Lemma)>();
    crosses_threads::<(tactics::Verdict, tactics::Error, kernel::Inference, parser::Diagnostic)>();
};

/// Runs the manual's Rust examples as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct Embedding;
