//! Reads and prints differential dynamic logic: `.dl` files and KeYmaera X archives.
//!
//! Data flows one way. A [`Source`] is cut into the items of [`dl::read`] or the entries of [`archive::read`],
//! whose formulas stay [`Fragment`]s of tokens. A [`Scope`] gives a fragment its meaning in the kernel's syntax,
//! with every definition expanded. A [`Printer`] leads back to text. Every fault is a [`Diagnostic`].
//!
//! The `parse_` functions are the short way from a string, and need no declarations:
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

pub mod archive;
mod declaration;
pub mod dl;
mod grammar;
pub mod limits;
mod print;
mod resolve;
mod text;

pub use declaration::{Declaration, NameKind};
use dlproof_kernel::{Formula, Program, Sequent, Term};
pub use print::Printer;
pub use resolve::{
    Annotation, Definition, Instance, Invariant, OLD, PI, Resolver, Scope, Statement,
};
pub use text::diagnostic::{Diagnostic, DiagnosticKind, closest};
pub use text::fragment::{Fragment, reorders_text};
pub use text::source::{LineColumn, Location, Source, SourceError, Span};

/// Reads a term, in which `x` is a variable, `c()` a constant and `f(x)` any function.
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
pub fn parse_sequent(text: &str) -> Result<Sequent, Diagnostic> {
    parse_statement(text).map(|statement| statement.sequent)
}

/// Reads a sequent or a formula, and keeps its annotations.
pub fn parse_statement(text: &str) -> Result<Statement, Diagnostic> {
    Scope::open().statement(&Fragment::from_text(text)?)
}
