//! The trusted kernel of dlproof: all that must be right for a [`Theorem`] to be true.
//!
//! | Part | Items |
//! |---|---|
//! | Syntax | [`Term`], [`Formula`], [`Program`], [`Sequent`] |
//! | Static semantics | [`Expr::free`], [`Program::written`], as sets of [`Variables`]; [`Footprint`] |
//! | Substitution | [`Formula::substitute`], [`Formula::swap`], [`Substitution`] |
//! | Calculus | [`Bindings::derivative`], [`Regularity`] |
//! | Axioms | [`Axiom`], [`RealAxiom`], [`OdeAxiom`] |
//! | Rules | [`Rule`], with [`Certificate`] for arithmetic |
//! | Theorems | [`Rule::apply`] makes an [`Inference`], and [`Inference::conclude`] a [`Theorem`] |
//!
//! # Meaning
//!
//! A state gives every variable a real number. A sequent is *valid* if it is true in every state,
//! whatever its symbols stand for. `a/0`, and `sqrt`, `ln`, `asin`, `acos` and real powers outside their
//! domains, are functions of which nothing is known. `{x'=f & Q}` follows any differentiable solution,
//! for any duration `r >= 0`, that stays in `Q` on all of `[0, r]`; solutions need not be unique or last.
//!
//! A [`Program`] with a dual in it is a game (Platzer, *Differential Game Logic*, 2015): `<a>P` says
//! that Angel can win it, and `[a]P` that Demon can. A rule or axiom holds of games unless it refuses them.
//!
//! # A proof from bare rules
//!
//! ```
//! use dlproof_kernel::{Formula, Position, Rule, Sequent, Symbol};
//!
//! let p = Formula::property(Symbol::new("P"));
//! let goal = Sequent::new([], [p.implies(&p)]);
//! let first = Rule::Decompose(Position::right(0)).apply(&goal)?;
//! let last = Rule::Identity { antecedent: 0, succedent: 0 }.apply(&first.premises()[0])?;
//! let theorem = first.conclude(&[last.conclude(&[])?])?;
//! assert_eq!(theorem.sequent(), &goal);
//! # Ok::<(), dlproof_kernel::Error>(())
//! ```

#![deny(clippy::float_arithmetic, clippy::unwrap_used, clippy::expect_used, clippy::panic)]
#![deny(clippy::indexing_slicing)]

mod axiom;
mod calculus;
mod certificate;
mod error;
pub mod limits;
mod rule;
mod substitution;
mod syntax;
mod theorem;

pub use axiom::{Axiom, OdeAxiom, RealAxiom};
pub use calculus::Regularity;
pub use certificate::{Certificate, Step};
pub use error::{Error, Limit};
pub use num_rational::BigRational;
pub use rule::Rule;
pub use substitution::{Replacement, Substitution};
pub use syntax::{
    Binary, Binding, Bindings, Connective, Expr, Footprint, Formula, FormulaKind, Modality, Number,
    Ode, Position, Program, ProgramKind, Quantifier, Relation, Rewriter, Sequent, Side, Symbol,
    Term, TermKind, Unary, Var, Variables,
};
pub use theorem::{Inference, Theorem};
