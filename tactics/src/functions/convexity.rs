//! What follows from `exp` lying above its Taylor polynomials.

use super::identities::Identity::{Congruent, ExpOfLn, ExpPositive, ExpSum};
use super::law::{ByLaws, Law, Numbers};
use super::series::Taylor;
use crate::Goal;
use crate::error::Result;
use crate::syntax::Function::{Exp, Ln};
use dlproof_kernel::Relation::{self, Eq, Ge, Gt, Le, Lt};
use dlproof_kernel::{Formula, Term};

/// Laws about numbers `a`, `b` and `c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Convexity {
    ExpMonotone,
    /// `exp(a)*exp(b)` is on the side of 1 that `a + b` is of 0.
    ExpOpposed,
    /// `exp` lies above its tangent at `b`.
    ExpTangent,
    /// An upper bound on `exp(a)`, from the Taylor polynomial of this odd order at `-a`.
    ExpReciprocal(u32),
    LnProduct,
    LnBelow,
    /// `exp(n*a)` is a power.
    ExpMultiple(u32),
    /// `exp(a)` is on the side of `b^(above/below)` that `a` is of its logarithm.
    Power {
        above: i32,
        below: u32,
    },
}

use Convexity::*;

fn times(n: u32, a: &Term) -> Term {
    Term::from(i64::from(n)) * a
}

impl Law for Convexity {
    fn statement(&self, [a, b, c]: &Numbers) -> Formula {
        match *self {
            ExpMonotone => Lt.of(a, b).implies(&Lt.of(Exp.of(a), Exp.of(b))),
            ExpOpposed => {
                let side = |relation: Relation| {
                    relation.of(a + b, 0).implies(&relation.of(Exp.of(a) * Exp.of(b), 1))
                };
                Formula::all([Lt, Le, Ge, Gt].map(side))
            }
            ExpTangent => Ge.of(Exp.of(a), Exp.of(b) * (a - b + 1)),
            ExpReciprocal(order) => Le.of(Exp.of(a) * Taylor::new(Exp, order).polynomial(&-a), 1),
            LnProduct => Formula::all([Gt.of(a, 0), Gt.of(b, 0), Eq.of(a * b, c)])
                .implies(&Eq.of(Ln.of(c), Ln.of(a) + Ln.of(b))),
            LnBelow => Gt.of(a, 0).implies(&Ge.of(a * Ln.of(a), a - 1)),
            ExpMultiple(n) => Eq.of(Exp.of(times(n, a)), Exp.of(a).pow(n)),
            Power { above, below } => {
                let (raised, power) = (Exp.of(a).pow(below), b.pow(above.unsigned_abs()));
                let sides = if above < 0 { [raised * power, 1.into()] } else { [raised, power] };
                let side = |relation: Relation| {
                    let exponents = relation.of(times(below, a), Ln.of(b) * i64::from(above));
                    exponents.implies(&relation.of(&sides[0], &sides[1]))
                };
                Gt.of(b, 0).implies(&Formula::all([Lt, Le, Ge, Gt].map(side)))
            }
        }
    }

    fn derive(&self, [a, b, c]: &Numbers, goal: &Goal) -> Result<()> {
        let zero = &Term::from(0);
        match *self {
            ExpMonotone => goal.by_laws(&[ExpTangent.of(&[b, a]), ExpPositive.of(&[a])]),
            ExpOpposed => {
                let sum = &(a + b);
                goal.by_laws(&[
                    ExpSum.of(&[a, b, sum]),
                    Congruent(Exp).of(&[sum, zero]),
                    ExpMonotone.of(&[sum, zero]),
                    ExpMonotone.of(&[zero, sum]),
                ])
            }
            ExpTangent => goal.by_laws(&[
                ExpSum.of(&[b, &(a - b), a]),
                Taylor::new(Exp, 1).of(&[&(a - b)]),
                ExpPositive.of(&[b]),
            ]),
            ExpReciprocal(order) => goal.by_laws(&[
                ExpSum.of(&[a, &-a, zero]),
                Taylor::new(Exp, order).of(&[&-a]),
                ExpPositive.of(&[a]),
            ]),
            LnProduct => {
                let [x, y, z] = &[a, b, c].map(|number| Ln.of(number));
                let sum = &(x + y);
                let same = Eq.of(Exp.of(z), Exp.of(sum));
                let [show, known] = goal.intro()?.have(&same)?;
                show.knowing(&[a, b, c].map(|number| ExpOfLn.of(&[number])))?
                    .by_laws(&[ExpSum.of(&[x, y, sum])])?;
                known
                    .using(&[same])?
                    .by_laws(&[ExpMonotone.of(&[sum, z]), ExpMonotone.of(&[z, sum])])
            }
            LnBelow => goal.by_laws(&[ExpOfLn.of(&[a]), ExpTangent.of(&[zero, &Ln.of(a)])]),
            ExpMultiple(0 | 1) => goal.by_laws(&[]),
            ExpMultiple(n) => {
                let [half, rest] = [n / 2, n - n / 2];
                goal.by_laws(&[
                    ExpSum.of(&[&times(half, a), &times(rest, a), &times(n, a)]),
                    ExpMultiple(half).of(&[a]),
                    ExpMultiple(rest).of(&[a]),
                ])
            }
            Power { above, below } => {
                let (count, logarithm) = (above.unsigned_abs(), &Ln.of(b));
                let (x, y) = (&times(below, a), &times(count, logarithm));
                let order = match above {
                    ..0 => vec![ExpOpposed.of(&[x, y])],
                    _ => vec![ExpMonotone.of(&[x, y]), ExpMonotone.of(&[y, x])],
                };
                goal.knowing(&order)?.by_laws(&[
                    ExpOfLn.of(&[b]),
                    ExpMultiple(below).of(&[a]),
                    ExpMultiple(count).of(&[logarithm]),
                ])
            }
        }
    }
}
