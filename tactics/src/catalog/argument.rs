//! The arguments of tactics, as a script gives them.

use crate::error::Result;
use crate::{Error, Lemma};
use dlproof_kernel::{Binding, Bindings, Formula, Term, Var};
use std::collections::VecDeque;

/// One argument of a tactic.
#[derive(Clone, Debug)]
pub enum Argument {
    /// A formula.
    Formula(Formula),
    /// A term.
    Term(Term),
    /// The name of a variable, which may be new. Later arguments may use it.
    Variable(Var),
    /// `y := e`, where `y` may be new.
    Assignment(Binding),
    /// `y' = e`, where `y` may be new. This and all other arguments may use it.
    Equation(Binding),
    /// An earlier theorem, with values for some of its names.
    Lemma(Lemma),
}

/// The kind of an [`Argument`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// [`Argument::Formula`]
    Formula,
    /// [`Argument::Term`]
    Term,
    /// [`Argument::Variable`]
    Variable,
    /// [`Argument::Assignment`]
    Assignment,
    /// [`Argument::Equation`]
    Equation,
    /// [`Argument::Lemma`], which a script writes as a name and then any values
    Lemma,
}

/// How many arguments a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    /// Exactly one.
    One,
    /// One or none.
    Optional,
    /// As many of its sort as come next.
    Many,
}

/// A parameter of a tactic.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// Its name in the reference.
    pub name: &'static str,
    /// What it takes.
    pub sort: Sort,
    /// How many.
    pub arity: Arity,
}

impl Parameter {
    pub(super) const fn of<T: FromArguments>(name: &'static str) -> Self {
        Self { name, sort: T::SORT, arity: T::ARITY }
    }
}

/// `x := e, y := f`
#[derive(Clone, Debug)]
pub struct Assignments(pub Bindings);

/// `x' = e, y' = f`
#[derive(Clone, Debug)]
pub struct Equations(pub Bindings);

/// The Rust type of a parameter.
pub(super) trait FromArguments: Sized {
    const SORT: Sort;
    const ARITY: Arity = Arity::One;
    const MISSING: &'static str;

    /// Takes the value from the front of `arguments`, if it is there.
    fn offer(arguments: &mut VecDeque<Argument>) -> Result<Option<Self>>;

    fn take(arguments: &mut VecDeque<Argument>) -> Result<Self> {
        Self::offer(arguments)?.ok_or(Error::Arguments(Self::MISSING))
    }
}

macro_rules! single {
    ($type:ty, $sort:ident, $missing:literal) => {
        impl FromArguments for $type {
            const SORT: Sort = Sort::$sort;
            const MISSING: &'static str = $missing;

            fn offer(arguments: &mut VecDeque<Argument>) -> Result<Option<Self>> {
                let Some(Argument::$sort(value)) = arguments.front().cloned() else {
                    return Ok(None);
                };
                arguments.pop_front();
                Ok(Some(value))
            }
        }
    };
}

single!(Formula, Formula, "the tactic needs a formula as an argument");
single!(Term, Term, "the tactic needs a term as an argument");
single!(Lemma, Lemma, "the tactic needs the name of a theorem as an argument");
single!(Var, Variable, "the tactic needs the name of a variable as an argument");

macro_rules! bindings {
    ($type:ident, $sort:ident, $missing:literal) => {
        impl FromArguments for $type {
            const SORT: Sort = Sort::$sort;
            const ARITY: Arity = Arity::Many;
            const MISSING: &'static str = $missing;

            fn offer(arguments: &mut VecDeque<Argument>) -> Result<Option<Self>> {
                let mut bindings = Vec::new();
                while let Some(Argument::$sort(binding)) = arguments.front() {
                    bindings.push(binding.clone());
                    arguments.pop_front();
                }
                Ok(if bindings.is_empty() { None } else { Some(Self(Bindings::new(bindings)?)) })
            }
        }
    };
}

bindings!(Assignments, Assignment, "the tactic needs an argument such as `y := e`");
bindings!(Equations, Equation, "the tactic needs an argument such as `y' = e`");

impl<T: FromArguments> FromArguments for Option<T> {
    const SORT: Sort = T::SORT;
    const ARITY: Arity =
        if matches!(T::ARITY, Arity::Many) { Arity::Many } else { Arity::Optional };
    const MISSING: &'static str = T::MISSING;

    fn offer(arguments: &mut VecDeque<Argument>) -> Result<Option<Self>> {
        T::offer(arguments).map(Some)
    }
}

impl<T: FromArguments> FromArguments for Vec<T> {
    const SORT: Sort = T::SORT;
    const ARITY: Arity = Arity::Many;
    const MISSING: &'static str = T::MISSING;

    fn offer(arguments: &mut VecDeque<Argument>) -> Result<Option<Self>> {
        std::iter::from_fn(|| T::offer(arguments).transpose()).collect::<Result<_>>().map(Some)
    }
}
