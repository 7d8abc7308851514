//! Terms, formulas, programs and sequents: immutable, shared, and with their variables cached.

mod expr;
mod formula;
mod name;
mod node;
mod program;
mod rewriter;
mod sequent;
mod term;
#[cfg(test)]
mod tests;
mod variables;

pub use expr::Expr;
pub use formula::{Connective, Formula, FormulaKind, Modality, Quantifier, Relation};
pub use name::{Footprint, Symbol, Var};
pub use program::{Binding, Bindings, Ode, Program, ProgramKind};
pub use rewriter::Rewriter;
pub use sequent::{Position, Sequent, Side};
pub use term::{Binary, Number, Term, TermKind, Unary};
pub use variables::Variables;
