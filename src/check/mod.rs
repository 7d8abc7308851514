//! Checking theorems. The command, the REPL and the editor all take this one path:
//!
//! | Module | Leads from | To |
//! |---|---|---|
//! | [`reading`] | a theorem's text | a [`Prover`] |
//! | [`prover`] | that, by `auto`, a script or a saved proof | an [`Outcome`] |
//! | [`review`] | an outcome | the same with what else the user should know |
//!
//! A statement is `proved` only by way of `Prover::proved`, and `refuted` only by way of [`refutation`].
//! [`theorem`] takes these steps on the thread at hand, and [`pool`] for many theorems within their time limits.

mod hints;
mod naming;
mod outcome;
mod plans;
mod pool;
mod prover;
mod reading;
mod refutation;
mod review;
mod theorem;
mod warning;

pub(crate) use naming::{Naming, Quoting};
pub use outcome::{OpenGoal, Outcome, Remark, Status};
pub use pool::check_all;
pub(crate) use pool::{News, watch_all};
pub(crate) use prover::Prover;
pub use warning::{Warning, WarningKind};
