//! `pi`: the number between 3 and 4 whose sine is zero. A statement that uses it assumes just that.

use super::arcs::ArcLaw::{Between, Doubled, SameAngle};
use super::identities::Identity::{AngleOpposite, AngleSum, Pythagoras};
use super::law::{ByLaws, Law, Numbers};
use crate::derive::exactly;
use crate::error::Result;
use crate::syntax::Function::{self, Atan, Cos, Sin};
use crate::{Context, Goal};
use dlproof_kernel::Relation::{Eq, Gt, Le, Lt};
use dlproof_kernel::{Formula, RealAxiom, Replacement, Rule, Sequent, Side, Substitution};
use dlproof_kernel::{Symbol, Term, TermKind};

/// The constant that the parser reads `pi` as.
pub(crate) fn pi() -> Term {
    Term::new(TermKind::Apply(symbol(), vec![]))
}

fn symbol() -> Symbol {
    Symbol::new("math.pi")
}

/// What makes `p` the number π.
fn definition(p: &Term) -> Formula {
    Formula::all([Lt.of(3, p), Lt.of(p, 4), Eq.of(Sin.of(p), 0)])
}

/// Adds the definition of `pi` to a goal that does not mention it. Some number fits the definition, by the
/// intermediate value axiom, and the goal about that number is an instance of the one about `pi`.
pub(crate) fn introduce_pi(cx: &Context, goal: &Goal) -> Result<Goal> {
    let var = cx.names(goal.sequent()).fresh("pi");
    let number = Term::from(&var);
    let zero =
        RealAxiom::IntermediateValue { var, term: Sin.of(&number), low: 3.into(), high: 4.into() };
    let known = goal.assume(zero)?;
    let last = known.last(Side::Left);
    let [crosses, known] = known.split(last)?;
    Context::new()
        .arith(&crosses.keep(&[], &[crosses.formula(crosses.last(Side::Right))?.clone()])?)?;
    let known = known.step(Rule::Skolemize(last))?;
    let [show, defined] = exactly(known.apply(Rule::Cut(definition(&number)))?)?;
    Context::new().arith(&show.keep(&show.hypotheses()[last.index..], &[definition(&number)])?)?;
    let hypotheses = goal.hypotheses().iter().cloned().chain([definition(&pi())]);
    let general = Sequent::new(hypotheses, goal.sequent().succedent().to_vec());
    let meaning = Substitution(vec![Replacement::Function(symbol(), vec![], number)]);
    defined.hide(last)?.step(Rule::Instance(general, meaning))
}

/// Laws about a number `p` that fits the definition, and about `a` and `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum PiLaw {
    /// Its first digits.
    Digits,
    /// `sin` and `cos` at `p/2`, `p` and `2*p`.
    Values,
    /// Where `sin` or `cos` is positive.
    Positive(Function),
    /// Where `sin` rises, or `cos` falls.
    Monotone(Function),
    /// It is `4*atan(1)`.
    Arctangent,
}

use PiLaw::*;

impl Law for PiLaw {
    fn statement(&self, [p, a, b]: &Numbers) -> Formula {
        let (zero, half) = (&Term::from(0), &(p / 2));
        let conclusion = match *self {
            Digits => {
                let scaled = p * 1_000_000_000;
                Lt.of(3_141_592_653, &scaled).and(&Lt.of(&scaled, 3_141_592_654))
            }
            Values => Formula::all([
                Eq.of(Sin.of(half), 1),
                Eq.of(Cos.of(half), 0),
                Eq.of(Cos.of(p), -1),
                Eq.of(Sin.of(Term::from(2) * p), 0),
                Eq.of(Cos.of(Term::from(2) * p), 1),
            ]),
            Arctangent => Eq.of(p, Term::from(4) * Atan.of(1)),
            Positive(f) => {
                let (low, high) = if f == Sin { (zero, p) } else { (&-half, half) };
                Lt.of(low, a).and(&Lt.of(a, high)).implies(&Gt.of(f.of(a), 0))
            }
            Monotone(f) => {
                let (low, high, order) = if f == Sin { (&-half, half, Lt) } else { (zero, p, Gt) };
                Formula::all([Le.of(low, a), Lt.of(a, b), Le.of(b, high)])
                    .implies(&order.of(f.of(a), f.of(b)))
            }
        };
        definition(p).implies(&conclusion)
    }

    /// `p` is not the constant `pi` here, so arithmetic may use every law but these.
    fn derive(&self, [p, a, b]: &Numbers, goal: &Goal) -> Result<()> {
        let (half, goal) = (&(p / 2), goal.intro()?);
        let roughly = |goal: &Goal, fact: Formula| {
            let [show, known] = goal.have(&fact)?;
            Context::new().arith(&show.using(&[])?).map(|()| known)
        };
        let positive_early = |x: &Term| Lt.of(0, x).and(&Le.of(x, 2)).implies(&Gt.of(Sin.of(x), 0));
        match *self {
            Digits => Context::new().arith(&goal),
            Values => {
                let halving = AngleSum.of(&[half, half, p]);
                let [show, known] = goal.have(&Gt.of(Sin.of(half), 0))?;
                roughly(&show, positive_early(half))?.by_laws(&[])?;
                let [show, known] = known.have(&Eq.of(Cos.of(half), 0))?;
                show.by_laws(std::slice::from_ref(&halving))?;
                let [show, known] = known.have(&Eq.of(Sin.of(half), 1))?;
                show.by_laws(&[Pythagoras.of(&[half])])?;
                known.by_laws(&[halving, AngleSum.of(&[p, p, &(Term::from(2) * p)])])
            }
            Arctangent => {
                let (one, right) = (&Term::from(1), &(Term::from(2) * Atan.of(1)));
                goal.by_laws(&[
                    Values.of(&[p]),
                    Between.of(&[one]),
                    Doubled.of(&[one, right]),
                    SameAngle.of(&[right, half]),
                ])
            }
            Positive(Sin) => {
                let rest = &(p - a);
                roughly(&roughly(&goal, positive_early(a))?, positive_early(rest))?.by_laws(&[
                    Values.of(&[p]),
                    AngleSum.of(&[p, &-a, rest]),
                    AngleOpposite.of(&[a, &-a]),
                ])
            }
            Positive(_) => {
                let turned = &(a + half);
                goal.by_laws(&[
                    Values.of(&[p]),
                    Positive(Sin).of(&[p, turned]),
                    AngleSum.of(&[a, half, turned]),
                ])
            }
            Monotone(f) => {
                let (middle, step) = (&((a + b) / 2), &((b - a) / 2));
                goal.by_laws(&[
                    AngleSum.of(&[middle, step, b]),
                    AngleSum.of(&[middle, &-step, a]),
                    AngleOpposite.of(&[step, &-step]),
                    Positive(Sin).of(&[p, step]),
                    Positive(f.partner()).of(&[p, middle]),
                ])
            }
        }
    }
}
