//! Checking theorems: one from its text to its outcome, and many side by side.

mod attempt;
mod hints;
mod interactive;
mod outcome;
mod pool;
mod reading;
mod theorem;

pub(crate) use interactive::Prover;
pub(crate) use outcome::Naming;
pub use outcome::{OpenGoal, Outcome, Remark, Status};
pub use pool::check_all;
