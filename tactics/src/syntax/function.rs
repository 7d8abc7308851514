//! The transcendental functions.

use dlproof_kernel::{Term, TermKind, Unary};

/// A function of which the kernel knows no more than its derivative and one value, or its definition by those.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function {
    Exp,
    Ln,
    Sin,
    Cos,
    Atan,
    Asin,
    Acos,
}

impl Function {
    /// The function that `term` applies, and its argument.
    pub(crate) fn applied_in(term: &Term) -> Option<(Function, &Term)> {
        match term.kind() {
            TermKind::Unary(Unary::Exp, argument) => Some((Self::Exp, argument)),
            TermKind::Unary(Unary::Ln, argument) => Some((Self::Ln, argument)),
            TermKind::Unary(Unary::Sin, argument) => Some((Self::Sin, argument)),
            TermKind::Unary(Unary::Cos, argument) => Some((Self::Cos, argument)),
            TermKind::Unary(Unary::Atan, argument) => Some((Self::Atan, argument)),
            TermKind::Unary(Unary::Asin, argument) => Some((Self::Asin, argument)),
            TermKind::Unary(Unary::Acos, argument) => Some((Self::Acos, argument)),
            _ => None,
        }
    }

    pub(crate) fn of(self, argument: impl Into<Term>) -> Term {
        match self {
            Self::Exp => Unary::Exp.of(argument),
            Self::Ln => Unary::Ln.of(argument),
            Self::Sin => Unary::Sin.of(argument),
            Self::Cos => Unary::Cos.of(argument),
            Self::Atan => Unary::Atan.of(argument),
            Self::Asin => Unary::Asin.of(argument),
            Self::Acos => Unary::Acos.of(argument),
        }
    }

    pub(crate) fn at(self, x: f64) -> f64 {
        match self {
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Atan => x.atan(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
        }
    }

    /// `cos` for `sin`, and `sin` for `cos`.
    pub(crate) fn partner(self) -> Self {
        match self {
            Self::Sin => Self::Cos,
            Self::Cos => Self::Sin,
            other => other,
        }
    }

    pub(crate) fn is_arc(self) -> bool {
        matches!(self, Self::Atan | Self::Asin | Self::Acos)
    }

    pub(crate) fn is_circular(self) -> bool {
        matches!(self, Self::Sin | Self::Cos)
    }
}
