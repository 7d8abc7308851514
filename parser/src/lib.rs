//! Reads and prints differential dynamic logic.
//!
//! The `parse_` functions lead from a string to the kernel's syntax, and need no declarations. A [`Printer`] leads
//! back. Every fault is a [`Diagnostic`]. The crate `dlproof` reads whole `.dl` files and KeYmaera X archives.
//!
//! ```
//! use dlproof_parser::{Printer, parse_formula};
//!
//! let formula = parse_formula("x>0 → [{x'=x}]x>0")?;
//! assert_eq!(Printer::new().formula(&formula), "x > 0 -> [{x' = x}] x > 0");
//! # Ok::<(), dlproof_parser::Diagnostic>(())
//! ```
//!
//! Reading recurses as deeply as the input is nested. For input that may be near the [`limits`], use a thread with
//! a stack of [`limits::STACK_BYTES`].

mod archive;
mod declaration;
mod dl;
mod grammar;
#[doc(hidden)]
pub mod internal;
pub mod limits;
mod print;
mod resolve;
mod text;
mod unread;

use dlproof_kernel::{Formula, Program, Sequent, Term};
use internal::{Declaration, Fragment, NameKind, Scope, Statement, Unread};
pub use print::Printer;
pub use text::diagnostic::{Diagnostic, DiagnosticKind};
pub use text::source::{LineColumn, Location, Source, SourceError, Span};

/// Reads a term, in which `x` is a variable, `c()` a constant and `f(x)` any function. The numbers e and π
/// are `e()` and `pi()`.
pub fn parse_term(text: &str) -> Result<Term, Diagnostic> {
    Scope::open().resolver().term(&Fragment::from_text(text)?)
}

/// Reads a formula, in which `p(x)` is any predicate of `x`, and `P` any property of the state.
pub fn parse_formula(text: &str) -> Result<Formula, Diagnostic> {
    Scope::open().resolver().formula(&Fragment::from_text(text)?)
}

/// Reads a program, in which `a;` is any program.
pub fn parse_program(text: &str) -> Result<Program, Diagnostic> {
    Scope::open().resolver().program(&Fragment::from_text(text)?)
}

/// Reads a sequent such as `x > 0, y > 0 |- x*y > 0`. A formula is a sequent without hypotheses.
/// If it uses `pi()`, it gets a last hypothesis that defines that constant.
pub fn parse_sequent(text: &str) -> Result<Sequent, Diagnostic> {
    Ok(Scope::open().statement(&Fragment::from_text(text)?)?.sequent)
}
