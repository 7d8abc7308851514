//! Terms.

use super::node::{Facts, Node};
use super::{Expr, Symbol, Var, Variables};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::sync::Arc;

/// An expression with a real value in each state. `+`, `-`, `*` and `/` build terms as written.
#[derive(Clone)]
pub struct Term(pub(super) Arc<Node<TermKind>>);

/// The outermost operator of a [`Term`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TermKind {
    /// `x`
    Var(Var),
    /// An exact numeral.
    Number(Number),
    /// `-a`, `sqrt(a)` and so on.
    Unary(Unary, Term),
    /// `a + b`, `min(a, b)` and so on.
    Binary(Binary, Term, Term),
    /// `a^n`; `a^0` is 1.
    Power(Term, u32),
    /// `f(a, b)`: any function of its arguments alone. With none it is a constant.
    Apply(Symbol, Vec<Term>),
}

/// A built-in function of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unary {
    /// `-a`
    Neg,
    /// `abs(a)`
    Abs,
    /// `sqrt(a)`, unknown for `a < 0`.
    Sqrt,
    /// `exp(a)`
    Exp,
    /// `ln(a)`, unknown for `a <= 0`.
    Ln,
    /// `sin(a)`
    Sin,
    /// `cos(a)`
    Cos,
    /// `atan(a)`
    Atan,
    /// `asin(a)`, unknown for `|a| > 1`.
    Asin,
    /// `acos(a)`, unknown for `|a| > 1`.
    Acos,
}

/// A built-in function of two arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Binary {
    /// `a + b`
    Add,
    /// `a - b`
    Sub,
    /// `a * b`
    Mul,
    /// `a / b`, unknown for `b = 0`.
    Div,
    /// `min(a, b)`
    Min,
    /// `max(a, b)`
    Max,
    /// `a^b` with a real exponent, unknown for `a <= 0`.
    Pow,
}

/// A fraction in lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Number {
    pub(crate) numerator: BigInt,
    pub(crate) denominator: BigInt,
}

impl Number {
    /// The number's value.
    pub fn value(&self) -> BigRational {
        BigRational::new_raw(self.numerator.clone(), self.denominator.clone())
    }
}

impl From<i64> for Number {
    fn from(integer: i64) -> Self {
        Self { numerator: integer.into(), denominator: BigInt::one() }
    }
}

impl TermKind {
    pub(super) fn children(&self) -> Vec<Expr> {
        match self {
            Self::Var(_) | Self::Number(_) => vec![],
            Self::Unary(_, a) | Self::Power(a, _) => vec![a.into()],
            Self::Binary(_, a, b) => vec![a.into(), b.into()],
            Self::Apply(_, arguments) => arguments.iter().map(Expr::from).collect(),
        }
    }
}

impl Term {
    /// The term with this outermost operator.
    pub fn new(kind: TermKind) -> Self {
        let mut facts = Facts::gather(&kind, &kind.children());
        if let TermKind::Var(var) = &kind {
            facts.free = Variables::from_iter([var]);
        }
        facts.named = facts.free.clone();
        Self(Arc::new(Node { kind, facts }))
    }

    /// The numeral of `value`. A ratio forced to have the denominator zero becomes a division.
    pub fn number(value: BigRational) -> Self {
        if value.denom().is_zero() {
            return Self::number(value.numer().clone().into()) / Self::from(0);
        }
        let (numerator, denominator) =
            if value.is_integer() { value } else { value.reduced() }.into_raw();
        Self::new(TermKind::Number(Number { numerator, denominator }))
    }

    /// `self^exponent`
    pub fn pow(&self, exponent: u32) -> Self {
        Self::new(TermKind::Power(self.clone(), exponent))
    }

    /// Whether this is the numeral `integer`.
    pub fn is(&self, integer: i64) -> bool {
        matches!(self.kind(), TermKind::Number(number) if *number == integer.into())
    }
}

impl Unary {
    /// The function applied to `a`.
    pub fn of(self, a: impl Into<Term>) -> Term {
        Term::new(TermKind::Unary(self, a.into()))
    }
}

impl Binary {
    /// The function applied to `a` and `b`.
    pub fn of(self, a: impl Into<Term>, b: impl Into<Term>) -> Term {
        Term::new(TermKind::Binary(self, a.into(), b.into()))
    }
}

impl From<i64> for Term {
    fn from(integer: i64) -> Self {
        Self::new(TermKind::Number(integer.into()))
    }
}

impl From<&Var> for Term {
    fn from(var: &Var) -> Self {
        Self::new(TermKind::Var(var.clone()))
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Self {
        term.clone()
    }
}

macro_rules! operators {
    ($term:ty: $($operator:ident $method:ident),*) => {
        $(impl<T: Into<Term>> std::ops::$operator<T> for $term {
            type Output = Term;
            fn $method(self, right: T) -> Term {
                Binary::$operator.of(self, right)
            }
        })*

        impl std::ops::Neg for $term {
            type Output = Term;
            fn neg(self) -> Term {
                Unary::Neg.of(self)
            }
        }
    };
}

operators!(Term: Add add, Sub sub, Mul mul, Div div);
operators!(&Term: Add add, Sub sub, Mul mul, Div div);
