//! Checking theorems. The command, the REPL and the editor all take this one path:
//!
//! | Module | Leads from | To |
//! |---|---|---|
//! | [`reading`] | a theorem's text | a [`Prover`] |
//! | [`prover`] | that, by `auto`, a script or a saved proof | an [`Outcome`] |
//! | [`review`] | an outcome | the same with what else the user should know |
//!
//! [`theorem`] takes these steps on the thread at hand, and [`pool`] for many theorems within their time limits.

mod hints;
mod outcome;
mod pool;
mod prover;
mod reading;
mod review;
mod theorem;

pub(crate) use outcome::Naming;
pub use outcome::{OpenGoal, Outcome, Remark, Status};
pub use pool::check_all;
pub(crate) use prover::Prover;
