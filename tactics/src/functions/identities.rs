//! Signs, addition laws, and how fast `sin` and `cos` change.

use super::calculus::Calculus;
use super::law::{ByLaws, Law, Numbers};
use crate::Goal;
use crate::error::Result;
use crate::syntax::Function::{self, Cos, Exp, Ln, Sin};
use dlproof_kernel::Relation::{Eq, Gt, Le};
use dlproof_kernel::{Formula, Term};

/// Laws about numbers `a`, `b` and `c`. A relation between them is a premise, so that an instance
/// speaks of the very terms at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Congruent(Function),
    ExpPositive,
    ExpSum,
    ExpOfLn,
    Pythagoras,
    Bounded(Function),
    AngleSum,
    AngleOpposite,
    /// `sin` and `cos` change no faster than their argument.
    Lipschitz(Function),
    /// `sin` and `cos` keep within a parabola of their tangent at `b`.
    Curvature(Function),
}

use Identity::*;

/// `-radius <= e & e <= radius`
pub(super) fn within(e: &Term, radius: &Term) -> Formula {
    Le.of(-radius, e).and(&Le.of(e, radius))
}

/// How far `sin` or `cos` at `a` is from its tangent at `b`.
fn departure(f: Function, a: &Term, b: &Term) -> Term {
    let slope = if f == Sin { Cos.of(b) } else { -Sin.of(b) };
    f.of(a) - f.of(b) - slope * (a - b)
}

fn sine_of_sum(a: &Term, b: &Term) -> Term {
    Sin.of(a) * Cos.of(b) + Cos.of(a) * Sin.of(b)
}

fn cosine_of_sum(a: &Term, b: &Term) -> Term {
    Cos.of(a) * Cos.of(b) - Sin.of(a) * Sin.of(b)
}

impl Law for Identity {
    fn statement(&self, [a, b, c]: &Numbers) -> Formula {
        match *self {
            Congruent(f) => Eq.of(a, b).implies(&Eq.of(f.of(a), f.of(b))),
            ExpPositive => Gt.of(Exp.of(a), 0),
            ExpSum => Eq.of(a + b, c).implies(&Eq.of(Exp.of(c), Exp.of(a) * Exp.of(b))),
            ExpOfLn => Gt.of(a, 0).implies(&Eq.of(Exp.of(Ln.of(a)), a)),
            Pythagoras => Eq.of(Sin.of(a).pow(2) + Cos.of(a).pow(2), 1),
            Bounded(f) => within(&f.of(a), &1.into()),
            AngleSum => Eq.of(a + b, c).implies(
                &Eq.of(Sin.of(c), sine_of_sum(a, b)).and(&Eq.of(Cos.of(c), cosine_of_sum(a, b))),
            ),
            AngleOpposite => Eq
                .of(a + b, 0)
                .implies(&Eq.of(Sin.of(b), -Sin.of(a)).and(&Eq.of(Cos.of(b), Cos.of(a)))),
            Lipschitz(f) => Le.of(a, b).implies(&within(&(f.of(b) - f.of(a)), &(b - a))),
            Curvature(f) => within(&departure(f, a, b), &((a - b).pow(2) / 2)),
        }
    }

    fn derive(&self, [a, b, c]: &Numbers, goal: &Goal) -> Result<()> {
        let (zero, one) = (&Term::from(0), &Term::from(1));
        let ends =
            |f: Function| [Congruent(f).of(&[&(c - zero), c]), Congruent(f).of(&[&(c - a), b])];
        match *self {
            Congruent(_) => goal.by_laws(&[]),
            ExpPositive => {
                goal.by_laws(&[ExpSum.of(&[&(a / 2), &(a / 2), a]), ExpSum.of(&[a, &-a, zero])])
            }
            ExpSum => goal.level(&|s| Exp.of(s) * Exp.of(c - s), zero, a)?.by_laws(&ends(Exp)),
            ExpOfLn => goal.intro()?.level(&|s| Exp.of(Ln.of(s)) / s, one, a)?.by_laws(&[]),
            Pythagoras => {
                goal.level(&|s| Sin.of(s).pow(2) + Cos.of(s).pow(2), zero, a)?.by_laws(&[])
            }
            Bounded(_) => goal.by_laws(&[Pythagoras.of(&[a])]),
            AngleSum => goal
                .level(&|s| sine_of_sum(s, &(c - s)), zero, a)?
                .level(&|s| cosine_of_sum(s, &(c - s)), zero, a)?
                .by_laws(&[ends(Sin), ends(Cos)].concat()),
            AngleOpposite => goal.by_laws(&[AngleSum.of(&[a, b, zero]), Pythagoras.of(&[a])]),
            Lipschitz(f) => {
                let slope = |s: &Term| vec![Bounded(f.partner()).of(&[s])];
                goal.rising(&|s| s - f.of(s), a, b, &slope)?
                    .rising(&|s| s + f.of(s), a, b, &slope)?
                    .by_laws(&[])
            }
            Curvature(f) => {
                let (mut goal, slopes) = (goal.clone(), Lipschitz(f.partner()));
                for sign in [1, -1] {
                    let room = |s: &Term| (s - b).pow(2) / 2 + departure(f, s, b) * sign;
                    goal = goal.rising(&room, b, a, &|s| vec![slopes.of(&[b, s])])?;
                    goal = goal.rising(&|s| -room(s), a, b, &|s| vec![slopes.of(&[s, b])])?;
                }
                goal.by_laws(&[])
            }
        }
    }
}
