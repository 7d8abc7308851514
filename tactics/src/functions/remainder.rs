//! The laws by which a Taylor model passes through a function.

use super::arcs::ArcLaw::{Rises, Slope, Undoes};
use super::calculus::Calculus;
use super::convexity::Convexity::ExpTangent;
use super::identities::Identity::{AngleSum, ExpOfLn, ExpPositive, ExpSum};
use super::identities::within;
use super::law::{ByLaws, Law, Numbers};
use super::series::Taylor;
use crate::Goal;
use crate::derive::Fact;
use crate::error::Result;
use crate::proof::TheoryLaw;
use crate::syntax::Function::{self, Atan, Cos, Exp, Ln, Sin};
use dlproof_kernel::Relation::{Ge, Gt, Le};
use dlproof_kernel::{Formula, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Remainder {
    /// Of `exp`, `sin` or `cos` about zero, from this even order on.
    Series(Function, u32),
    /// Of `ln(a)` about a guess `b`.
    Logarithm,
    /// Of `atan(a)` about a guess `b`.
    Arctangent,
}

/// `a + b = c -> f(c) = ...`, for `exp`, or for both `sin` and `cos`.
pub(crate) fn of_sum(function: Function, numbers: [&Term; 3]) -> Result<Fact> {
    if function == Exp { ExpSum } else { AngleSum }.of(&numbers).derive().map(Fact::Derived)
}

/// `a <= 1 -> a >= -1 -> -r <= e & e <= r`, where `e` is `f(a)` less its Taylor terms below the even `order`, and
/// `r` is `2*a^order/order!`.
pub(crate) fn near_zero(function: Function, order: u32, a: &Term) -> Result<Fact> {
    Remainder::Series(function, order).of(&[a]).derive().map(Fact::Derived)
}

/// `a > 0 -> d <= r -> d >= -r -> 2*r <= 1 -> -2*r <= e & e <= 2*r`, where `d` is `a*exp(-guess) - 1` and `e` is
/// `ln(a) - guess`.
pub(crate) fn logarithm(a: &Term, guess: &Term, r: &Term) -> Result<Fact> {
    Remainder::Logarithm.of(&[a, guess, r]).derive().map(Fact::Derived)
}

/// `cos(guess) > 0 -> guess <= 9/5 -> guess >= -9/5 -> d <= r -> d >= -r -> -r <= e & e <= r`, where `d` is
/// `a - sin(guess)/cos(guess)` and `e` is `atan(a) - guess`.
pub(crate) fn arctangent(a: &Term, guess: &Term, r: &Term) -> Result<Fact> {
    Remainder::Arctangent.of(&[a, guess, r]).derive().map(Fact::Derived)
}

fn below(function: Function, order: u32) -> Taylor {
    Taylor::new(function, order - if function == Cos { 2 } else { 1 })
}

fn allowance(order: u32, a: &Term) -> Term {
    a.pow(order) * 2 / (1..=i64::from(order)).product::<i64>()
}

impl Law for Remainder {
    fn statement(&self, [a, b, c]: &Numbers) -> Formula {
        let (conditions, conclusion) = match *self {
            Self::Series(f, order) => (
                vec![Le.of(a, 1), Ge.of(a, -1)],
                within(&(f.of(a) - below(f, order).polynomial(a)), &allowance(order, a)),
            ),
            Self::Logarithm => {
                let off = &(a * Exp.of(-b) - 1);
                (
                    vec![Gt.of(a, 0), Le.of(off, c), Ge.of(off, -c), Le.of(c * 2, 1)],
                    within(&(Ln.of(a) - b), &(c * 2)),
                )
            }
            Self::Arctangent => {
                let (off, most) = (&(a - Sin.of(b) / Cos.of(b)), &(Term::from(9) / 5));
                (
                    vec![
                        Gt.of(Cos.of(b), 0),
                        Le.of(b, most),
                        Ge.of(b, -most),
                        Le.of(off, c),
                        Ge.of(off, -c),
                    ],
                    within(&(Atan.of(a) - b), c),
                )
            }
        };
        conditions.iter().rfold(conclusion, |rest, condition| condition.implies(&rest))
    }

    fn derive(&self, [a, b, _]: &Numbers, goal: &Goal) -> Result<()> {
        let zero = &Term::from(0);
        match *self {
            Self::Series(f @ (Sin | Cos), order) => {
                goal.by_laws(&[below(f, order).of(&[a]), below(f, order + 2).of(&[a])])
            }
            Self::Series(_, order) => {
                let above = |s: &Term| below(Exp, order).polynomial(s) + allowance(order, s);
                let [lower, upper] = goal.intro()?.intro()?.both()?;
                lower.by_laws(&[below(Exp, order).of(&[a])])?;
                let positive = |s: &Term| vec![ExpPositive.of(&[s])];
                let [show, known] = upper
                    .rising(&|s| above(s) / Exp.of(s), zero, a, &positive)?
                    .have(&Ge.of(a, 0).implies(&Le.of(Exp.of(a), above(a))))?;
                show.by_laws(&positive(a))?;
                known
                    .using(&known.hypotheses()[known.hypotheses().len() - 1..])?
                    .by_laws(&[Taylor::new(Exp, order).of(&[a])])
            }
            Self::Arctangent => {
                let tangent = &(Sin.of(b) / Cos.of(b));
                let both_ways =
                    [[a, tangent], [tangent, a]].map(|it| [Slope.of(&it), Rises(Atan).of(&it)]);
                goal.knowing(&both_ways.concat())?.by_laws(&[Undoes(Atan).of(&[tangent, b])])
            }
            Self::Logarithm => {
                let error = &(Ln.of(a) - b);
                goal.by_laws(&[
                    ExpOfLn.of(&[a]),
                    ExpSum.of(&[&Ln.of(a), &-b, error]),
                    ExpTangent.of(&[error, zero]),
                    ExpTangent.of(&[zero, error]),
                ])
            }
        }
    }
}
