//! `exp`, `ln`, `sin`, `cos` and `pi`. The kernel knows their derivatives and one value each; every other
//! fact is a [`Law`], derived from those when a proof first needs it.
//!
//! Arithmetic treats each application as an unknown. When it finds a solution that the real functions
//! do not allow, [`refine`] names the instances of laws that exclude it, and the search goes on.
//!
//! | Part | Job |
//! |---|---|
//! | [`law`] | The laws, their instances, and the store of their proofs |
//! | [`calculus`] | A term whose derivative is not negative does not fall |
//! | [`identities`], [`series`], [`enclosure`], [`cell`], [`pi`] | Statements and derivations |
//! | [`estimate`] | Values in floating point, with bounds on their errors |
//! | [`refine`] | Which instances a solution breaks |

mod calculus;
mod cell;
mod enclosure;
mod estimate;
mod identities;
mod law;
mod pi;
mod refine;
mod series;
#[cfg(test)]
mod tests;

pub(crate) use estimate::Valuation;
pub(crate) use law::Instance;
pub(crate) use pi::{introduce_pi, pi};
pub(crate) use refine::{Application, Refinement};

use dlproof_kernel::{Term, TermKind, Unary};

/// One of the four functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function {
    Exp,
    Ln,
    Sin,
    Cos,
}

impl Function {
    /// The function that `term` applies, and its argument.
    pub(crate) fn applied_in(term: &Term) -> Option<(Function, &Term)> {
        match term.kind() {
            TermKind::Unary(Unary::Exp, argument) => Some((Self::Exp, argument)),
            TermKind::Unary(Unary::Ln, argument) => Some((Self::Ln, argument)),
            TermKind::Unary(Unary::Sin, argument) => Some((Self::Sin, argument)),
            TermKind::Unary(Unary::Cos, argument) => Some((Self::Cos, argument)),
            _ => None,
        }
    }

    fn of(self, argument: impl Into<Term>) -> Term {
        match self {
            Self::Exp => Unary::Exp.of(argument),
            Self::Ln => Unary::Ln.of(argument),
            Self::Sin => Unary::Sin.of(argument),
            Self::Cos => Unary::Cos.of(argument),
        }
    }

    fn at(self, x: f64) -> f64 {
        match self {
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
        }
    }

    /// `cos` for `sin`, and `sin` for `cos`.
    fn partner(self) -> Self {
        match self {
            Self::Sin => Self::Cos,
            Self::Cos => Self::Sin,
            other => other,
        }
    }

    fn is_circular(self) -> bool {
        matches!(self, Self::Sin | Self::Cos)
    }
}
