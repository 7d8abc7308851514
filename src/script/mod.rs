//! Running scripts: the combinators, users' own tactics, and calls into the catalog of built-in ones.

mod arguments;
mod branches;
mod callee;
mod failure;
mod interpreter;
mod lemmas;
mod trace;

pub use arguments::signature;
pub(crate) use failure::{Cause, Failure};
pub(crate) use interpreter::Interpreter;
pub use interpreter::MAX_RECURSION;
pub(crate) use lemmas::Client;
pub use trace::{Step, Trace};
