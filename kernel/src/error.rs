//! Why the kernel refuses something.

use crate::{Expr, Formula, Position, Program, Sequent, Symbol, Term, Var};
use std::fmt;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why the kernel refuses an expression, a rule or a proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The sequent has no formula there.
    NoFormula(Position),
    /// The path leads to no subformula.
    NoSubformula,
    /// The rule or axiom is not about expressions of this shape.
    Shape(Expr),
    /// The two formulas of an identity differ.
    NotIdentical(Formula, Formula),
    /// An assignment or an ODE has the variable twice on the left.
    Repeated(Var),
    /// A list is empty, or does not have the length of the list that it goes with.
    Length,
    /// The variable must be fresh, but the expression may depend on it.
    NotFresh(Var, Expr),
    /// A substitution would put a term where the expression binds this variable. Without a
    /// variable, a symbol that stands for any program or property is in the way.
    Clash(Option<Var>, Expr),
    /// The term may have no derivative, or may jump.
    Irregular(Term),
    /// The ghost's right-hand side is not linear in the ghosts.
    Nonlinear(Term),
    /// The ODE has no equation `t'=1` for this variable.
    NoClock(Var),
    /// The substitution makes this sequent, which is not the conclusion.
    NotAnInstance(Sequent),
    /// A step of a certificate names this step, which does not come before it.
    NoStep(usize),
    /// The certificate does not end in a false comparison of constants.
    NoContradiction,
    /// No theorem of this premise was given.
    Unproved(Sequent),
    /// The input is past one of the [`limits`](crate::limits).
    TooLarge(Limit),
    /// This game stands where only a program will do.
    Game(Program),
    /// The body for the symbol uses this variable, which its footprint forbids.
    Footprint(Symbol, Var),
}

/// A resource that the kernel bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Nesting: [`MAX_DEPTH`](crate::limits::MAX_DEPTH).
    Depth,
    /// Nodes: [`MAX_SIZE`](crate::limits::MAX_SIZE).
    Size,
    /// Polynomial arithmetic: [`MAX_WORK`](crate::limits::MAX_WORK).
    Work,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoFormula(_) => write!(f, "there is no formula at that position"),
            Self::NoSubformula => write!(f, "the path leads to no subformula"),
            Self::Shape(_) => write!(f, "the rule does not apply to an expression of that shape"),
            Self::NotIdentical(..) => write!(f, "the two formulas differ"),
            Self::Repeated(var) => write!(f, "`{var}` is on the left twice"),
            Self::Length => write!(f, "a list is empty or has the wrong length"),
            Self::NotFresh(var, _) => write!(f, "`{var}` is not fresh"),
            Self::Clash(Some(var), _) => {
                write!(f, "the substitution clashes with a binding of `{var}`")
            }
            Self::Clash(None, _) => {
                write!(f, "the substitution clashes with a symbol that may use every variable")
            }
            Self::Irregular(_) => write!(f, "a term may have no derivative or may jump"),
            Self::Nonlinear(_) => write!(f, "the ghost's equation is not linear in the ghost"),
            Self::NoClock(var) => write!(f, "the ODE has no equation `{var}'=1`"),
            Self::NotAnInstance(_) => write!(f, "the goal is not that instance of the lemma"),
            Self::NoStep(index) => write!(f, "the certificate uses step {index} before making it"),
            Self::NoContradiction => write!(f, "the certificate ends in no contradiction"),
            Self::Unproved(_) => write!(f, "a premise is not proved"),
            Self::TooLarge(Limit::Depth) => write!(f, "an expression is nested too deeply"),
            Self::TooLarge(Limit::Size) => write!(f, "an expression is too large"),
            Self::TooLarge(Limit::Work) => write!(f, "a polynomial is too large"),
            Self::Game(_) => write!(f, "the step holds of programs only, and this is a game"),
            Self::Footprint(symbol, var) => {
                write!(f, "the body for `{symbol}` does not leave `{var}` alone")
            }
        }
    }
}

impl std::error::Error for Error {}
