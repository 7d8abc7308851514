//! `atan`, `asin` and `acos`. The first is known by its derivative, and the others are defined by it. Their
//! values are enclosed through those of `sin` and `cos`. A right angle is `2*atan(1)`, so no law needs `pi`.

use super::calculus::Calculus;
use super::identities::Identity::{AngleOpposite, AngleSum, Pythagoras};
use super::identities::within;
use super::law::{ByLaws, Instance, Law, Numbers};
use super::series::Taylor;
use crate::derive::Fact;
use crate::error::Result;
use crate::proof::TheoryLaw;
use crate::syntax::Function::{self, Acos, Asin, Atan, Cos, Sin};
use crate::{Context, Goal};
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le, Lt};
use dlproof_kernel::{Formula, Position, Quantifier, Rule, Side, Term, Unary};

/// Laws about numbers `a`, `b` and `c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum ArcLaw {
    Range(Function),
    /// `atan(1)`, roughly.
    Eighth,
    /// The angle whose sine is its cosine, roughly.
    Diagonal,
    /// `atan(a)` is strictly between 0 and `a`.
    Between,
    /// Bounds on the slope of `atan`.
    Slope,
    /// `atan` and `asin` rise; `acos` is a right angle less `asin`.
    Rises(Function),
    Odd(Function),
    /// `atan(a) + atan(1/a)` is a right angle.
    Reciprocal,
    /// The addition law of `atan`.
    Sum,
    /// The sine and the cosine of the function's value.
    Direction(Function),
    /// An angle `b` with that sine and cosine, in the function's range, is its value.
    Undoes(Function),
    /// The tangent of `atan(a)`.
    Tangent,
    /// The sine and the cosine of `b = 2*atan(a)`.
    Doubled,
    /// The tangent `c` of half the angle whose sine is `a` and whose cosine is `b`.
    Halved,
    /// Angles that are less than a turn apart differ in their sine or their cosine.
    SameAngle,
    /// The angle of the point `(a, b)` of the unit circle, given the cosine `c` of its half.
    Turn,
}

use ArcLaw::*;

fn right_angle() -> Term {
    Term::from(2) * Atan.of(1)
}

fn tenths(count: i64) -> Term {
    Term::from(count) / 10
}

/// `sqrt(1 - a^2)`, as the kernel writes it.
fn leg(a: &Term) -> Term {
    Unary::Sqrt.of(Term::from(1) - a.pow(2))
}

/// The term of which `asin(a)` is twice the `atan`.
pub(super) fn half_tangent(a: &Term) -> Term {
    a / (Term::from(1) + leg(a))
}

fn halved(a: &Term) -> Instance {
    Halved.of(&[a, &leg(a), &half_tangent(a)])
}

/// `claim`, where `f` has a value at each of `arguments`.
fn where_defined(f: Function, arguments: &[&Term], claim: Formula) -> Formula {
    let inside = arguments.iter().map(|a| Le.of(a.pow(2), 1));
    if f == Atan { claim } else { Formula::all(inside).implies(&claim) }
}

/// `angle` points where `f(a)` does.
fn points_like(f: Function, a: &Term, angle: &Term) -> Formula {
    let (sin, cos) = (Sin.of(angle), Cos.of(angle));
    match f {
        Atan => Eq.of(sin, a * &cos).and(&Gt.of(cos, 0)),
        Asin => Eq.of(sin, a).and(&Ge.of(cos, 0)),
        _ => Eq.of(cos, a).and(&Ge.of(sin, 0)),
    }
}

impl Law for ArcLaw {
    fn statement(&self, [a, b, c]: &Numbers) -> Formula {
        let (angle, one) = (&Atan.of(a), &Term::from(1));
        let roughly = |x: &Term| Lt.of(78, x * 100).and(&Lt.of(x * 100, 79));
        match *self {
            Range(Atan) => Lt.of(-right_angle(), angle).and(&Lt.of(angle, right_angle())),
            Range(f) => where_defined(f, &[a], within(&Asin.of(a), &right_angle())),
            Eighth => roughly(&Atan.of(1)),
            Diagonal => Formula::all([Le.of(0, a), Le.of(a, 1), Eq.of(Sin.of(a), Cos.of(a))])
                .implies(&roughly(a)),
            Between => Formula::all(
                [Gt, Lt].map(|to| to.of(a, 0).implies(&to.of(angle, 0).and(&to.of(a, angle)))),
            ),
            Slope => {
                let rise = &(Atan.of(b) - angle);
                let steep = Ge.of(rise * (one + a.pow(2) + b.pow(2)), b - a);
                Le.of(a, b).implies(&Le.of(rise, b - a).and(&steep))
            }
            Rises(f) => where_defined(f, &[a, b], Lt.of(a, b).implies(&Lt.of(f.of(a), f.of(b)))),
            Odd(f) => where_defined(f, &[a], Eq.of(a + b, 0).implies(&Eq.of(f.of(a) + f.of(b), 0))),
            Reciprocal => {
                Gt.of(a, 0).and(&Eq.of(a * b, 1)).implies(&Eq.of(angle + Atan.of(b), right_angle()))
            }
            Sum => Lt
                .of(a * b, 1)
                .and(&Eq.of(c * (one - a * b), a + b))
                .implies(&Eq.of(angle + Atan.of(b), Atan.of(c))),
            Direction(Atan) => points_like(Atan, a, angle),
            Direction(f) => {
                let [same, other] = if f == Asin { [Sin, Cos] } else { [Cos, Sin] };
                let values = Eq.of(same.of(f.of(a)), a).and(&Eq.of(other.of(f.of(a)), leg(a)));
                where_defined(f, &[a], values)
            }
            Undoes(f) => {
                let centred = if f == Acos { b - tenths(16) } else { b.clone() };
                within(&centred, &tenths(18)).and(&points_like(f, a, b)).implies(&Eq.of(f.of(a), b))
            }
            Tangent => Eq.of(Sin.of(angle), a * Cos.of(angle)),
            Doubled => {
                Eq.of(b, Term::from(2) * angle).implies(&on_circle(a, &Sin.of(b), &Cos.of(b)))
            }
            Halved => Formula::all([
                Ge.of(b, 0),
                Eq.of(b.pow(2), one - a.pow(2)),
                Eq.of(c * (one + b), a),
            ])
            .implies(&on_circle(c, a, b).and(&within(c, one))),
            Turn => {
                let turn = &(Term::from(2) * Acos.of(c));
                Eq.of(a.pow(2) + b.pow(2), 1)
                    .implies(&is_half_cosine(c, a, b).implies(&is_angle(turn, a, b)))
            }
            SameAngle => Formula::all([
                within(&(a - b), &tenths(34)),
                Eq.of(Sin.of(a), Sin.of(b)),
                Eq.of(Cos.of(a), Cos.of(b)),
            ])
            .implies(&Eq.of(a, b)),
        }
    }

    fn derive(&self, [a, b, c]: &Numbers, goal: &Goal) -> Result<()> {
        let (zero, one, minus_one) = (&Term::from(0), &Term::from(1), &Term::from(-1));
        let (angle, none) = (&Atan.of(a), &|_: &Term| vec![]);
        match *self {
            Range(Atan) => goal.by_laws(&[
                Reciprocal.of(&[a, &(one / a)]),
                Reciprocal.of(&[&-a, &(one / -a)]),
                Odd(Atan).of(&[a, &-a]),
                Between.of(&[a]),
                Between.of(&[one]),
                Between.of(&[&(one / a)]),
                Between.of(&[&(one / -a)]),
            ]),
            Range(_) => goal.by_laws(&[
                halved(a),
                Rises(Atan).of(&[&half_tangent(a), one]),
                Rises(Atan).of(&[minus_one, &half_tangent(a)]),
                Odd(Atan).of(&[one, minus_one]),
            ]),
            Eighth => {
                goal.by_laws(&[Diagonal.of(&[&Atan.of(1)]), Between.of(&[one]), Tangent.of(&[one])])
            }
            Diagonal => Context::new().arith(goal),
            Between => {
                let room = |s: &Term| (s - Atan.of(s)) * 3 * (one + a.pow(2)) - s.pow(3);
                let goal = goal.rising(&room, zero, a, none)?.rising(&room, a, zero, none)?;
                goal.by_laws(&[Rises(Atan).of(&[zero, a]), Rises(Atan).of(&[a, zero])])
            }
            Slope => goal
                .rising(&|s| s - Atan.of(s), a, b, none)?
                .rising(&|s| Atan.of(s) * (one + a.pow(2) + b.pow(2)) - s, a, b, none)?
                .by_laws(&[]),
            Rises(Atan) => goal.by_laws(&[Slope.of(&[a, b])]),
            Rises(_) => {
                let [h, k] = &[a, b].map(half_tangent);
                let [show, known] = goal.intro()?.intro()?.have(&Lt.of(h, k))?;
                show.by_laws(&[halved(a), halved(b)])?;
                known.by_laws(&[Rises(Atan).of(&[h, k])])
            }
            Odd(Atan) => goal.level(&|s| Atan.of(s) + Atan.of(-s), zero, a)?.by_laws(&[]),
            Odd(_) => goal.by_laws(&[Odd(Atan).of(&[&half_tangent(a), &half_tangent(b)])]),
            Reciprocal => {
                let goal = goal.intro()?.flatten_last()?;
                goal.level(&|s| Atan.of(s) + Atan.of(one / s), one, a)?.by_laws(&[])
            }
            Sum => {
                let rest = |s: &Term| Atan.of((s + b) / (one - s * b)) - Atan.of(s);
                goal.intro()?.flatten_last()?.level(&rest, zero, a)?.by_laws(&[])
            }
            Tangent => {
                let miss = |s: &Term| Sin.of(Atan.of(s)) - s * Cos.of(Atan.of(s));
                goal.level(&|s| miss(s).pow(2) / (one + s.pow(2)), zero, a)?.by_laws(&[])
            }
            Direction(Atan) => {
                let length = |s: &Term| Cos.of(Atan.of(s)) * Unary::Sqrt.of(one + s.pow(2));
                let tangent = &|s: &Term| vec![Tangent.of(&[s])];
                goal.rising(&length, zero, a, tangent)?
                    .rising(&|s| -length(s), a, zero, tangent)?
                    .by_laws(&tangent(a))
            }
            Direction(Asin) => {
                goal.by_laws(&[halved(a), Doubled.of(&[&half_tangent(a), &Asin.of(a)])])
            }
            Direction(_) => goal.by_laws(&[
                Direction(Asin).of(&[a]),
                Doubled.of(&[one, &right_angle()]),
                AngleOpposite.of(&[&Asin.of(a), &-Asin.of(a)]),
                AngleSum.of(&[&right_angle(), &-Asin.of(a), &Acos.of(a)]),
            ]),
            Undoes(f) => {
                let (value, mut known) = (&f.of(a), goal.intro()?.knowing(&[Pythagoras.of(&[b])])?);
                if f != Atan {
                    let [show, defined] = known.have(&Le.of(a.pow(2), 1))?;
                    show.by_laws(&[])?;
                    known = defined;
                }
                let same = Eq.of(Sin.of(value), Sin.of(b)).and(&Eq.of(Cos.of(value), Cos.of(b)));
                let [show, known] = known.have(&same)?;
                show.by_laws(&[Direction(f).of(&[a]), Pythagoras.of(&[value])])?;
                known.by_laws(&[SameAngle.of(&[value, b]), Range(f).of(&[a]), Eighth.of(&[])])
            }
            Doubled => goal.by_laws(&[
                AngleSum.of(&[angle, angle, b]),
                Tangent.of(&[a]),
                Pythagoras.of(&[angle]),
            ]),
            Halved => {
                let [sides, bounded] = goal.intro()?.both()?;
                let [show, known] = bounded.have(&Le.of(c.pow(2), 1))?;
                [sides, show, known].iter().try_for_each(|part| part.by_laws(&[]))
            }
            Turn => {
                let (half, goal) = (&Acos.of(c), goal.intro()?.intro()?);
                let [show, known] = goal.have(&Le.of(c.pow(2), 1))?;
                show.by_laws(&[])?;
                let [show, known] = known.have(&Eq.of(Term::from(2) * c * leg(c), b))?;
                show.by_laws(&[])?;
                known.by_laws(&[
                    Direction(Acos).of(&[c]),
                    Range(Asin).of(&[c]),
                    AngleSum.of(&[half, half, &(Term::from(2) * half)]),
                ])
            }
            SameAngle => {
                let gap = &(a - b);
                let [show, known] = goal.intro()?.have(&Eq.of(Cos.of(gap), 1))?;
                show.by_laws(&[AngleSum.of(&[gap, b, a]), Pythagoras.of(&[b])])?;
                known.by_laws(&[Taylor::new(Cos, 4).of(&[gap])])
            }
        }
    }
}

/// `sin` and `cos` are those of an angle whose half has this tangent.
fn on_circle(tangent: &Term, sin: &Term, cos: &Term) -> Formula {
    let scale = &(Term::from(1) + tangent.pow(2));
    Eq.of(sin * scale, tangent * 2).and(&Eq.of(cos * scale, Term::from(1) - tangent.pow(2)))
}

fn is_half_cosine(half: &Term, cos: &Term, sin: &Term) -> Formula {
    Eq.of(half.pow(2) * 2, cos + 1).and(&Ge.of(half * sin, 0))
}

fn is_angle(angle: &Term, cos: &Term, sin: &Term) -> Formula {
    Formula::all([Ge.of(angle, 0), Eq.of(Cos.of(angle), cos), Eq.of(Sin.of(angle), sin)])
}

/// Names an angle that is not negative and has this cosine and sine, whose squares add up to 1 by the hypotheses.
pub(crate) fn some_angle(
    cx: &Context,
    goal: &Goal,
    cos: &Term,
    sin: &Term,
) -> Result<(Goal, Term)> {
    let (cx, mut names) = (&cx.without_function_laws(), cx.names(goal.sequent()));
    let (name, angle) = (names.fresh("half"), names.fresh("angle"));
    let (half, unit) = (&Term::from(&name), Eq.of(cos.pow(2) + sin.pow(2), 1));
    let [show, goal] = goal.have(&unit)?;
    cx.arith(&show)?;
    let [show, known] =
        goal.have(&Quantifier::Exists.of(&name, &is_half_cosine(half, cos, sin)))?;
    let sides = Ge.of(sin, 0).or(&Le.of(sin, 0));
    let [either, show] = show.using(&[unit])?.have(&sides)?;
    cx.arith(&either)?;
    let root = Unary::Sqrt.of((cos + 1) / 2);
    for (case, value) in show.split_hypothesis::<2>(&sides)?.iter().zip([root.clone(), -root]) {
        cx.arith(&case.put(Position::right(0), value)?)?;
    }
    let (turn, known) =
        (Term::from(2) * Acos.of(half), known.step(Rule::Skolemize(known.last(Side::Left)))?);
    let [show, known] =
        known.have(&Quantifier::Exists.of(&angle, &is_angle(&(&angle).into(), cos, sin)))?;
    let law = Fact::Derived(Turn.of(&[cos, sin, half]).derive()?);
    show.put(Position::right(0), turn)?.by::<2>(law)?.iter().try_for_each(Goal::identity)?;
    let known = known.hide(Position::left(goal.hypotheses().len()))?;
    Ok((known.step(Rule::Skolemize(known.last(Side::Left)))?.flatten_last()?, Term::from(&angle)))
}
