//! Running scripts: the combinators, users' own tactics, and calls into the catalog of built-in ones.

mod arguments;
mod branches;
mod callee;
mod failure;
mod interpreter;
mod lemmas;
mod peers;
mod trace;

pub(crate) use failure::{Cause, Failure};
pub(crate) use interpreter::Interpreter;
pub(crate) use lemmas::Client;
pub(crate) use peers::counterpart;
pub(crate) use trace::{Step, Trace};
