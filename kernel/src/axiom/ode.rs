//! Axioms of differential equations.
//!
//! They follow Platzer and Tan, *Differential Equation Invariance Axiomatization* (2020), and Tan and
//! Platzer, *An Axiomatic Approach to Existence and Liveness for Differential Equations* (2021).
//! Those speak of polynomials. Here a right-hand side may be any term, so each axiom that needs a
//! derivative, existence or uniqueness asks for the regularity that gives it.

use super::{always, for_all, fresh};
use crate::Regularity::{Continuous, Smooth};
use crate::Relation::{Eq, Ge, Gt, Le, Ne};
use crate::error::Result;
use crate::limits::{affordable, guarded};
use crate::{
    Binary, Binding, Bindings, Error, Formula, FormulaKind, Modality, Ode, Program, Quantifier,
};
use crate::{Term, TermKind, Unary, Var, Variables};

/// An axiom about `[F&Q]P`, where `F` is `x'=f`. [`Axiom::Ode`](crate::Axiom::Ode) gives `F`, `Q` and `P`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OdeAxiom {
    /// `[F&Q](Q -> P) -> [F&Q]P`: a run ends in the domain.
    Weaken,
    /// `[F&Q]P <-> (Q -> P & [F&Q]P)`: there is a run of duration zero exactly if `Q` holds.
    Start,
    /// `[F&Q]R -> [F&R]P -> [F&Q]P`, given `R`: each prefix of a run is a run, so `R` holds all along.
    Refine(Formula),
    /// `[F&Q][F&Q]P <-> [F&Q]P`: two runs join with the same derivative, and one may be empty.
    Compose,
    /// `P -> [F&Q]<x'=-f&Q>P`: a run, played backwards, returns to the very same state.
    Reverse,
    /// `\forall x (Q -> f=g) -> ([F&Q]P <-> [x'=g&Q]P)`, given `x'=g` with its equations in any
    /// order. Where `f` and `g` are the same term there is nothing to compare.
    Exchange(Bindings),
    /// `[F&Q](smooth(e) & e' >= 0) -> P -> [F&Q]P`, where `P` is `e >= 0` or `e > 0`. Along a run, `e`
    /// is differentiable with derivative `e'`, so by the mean value theorem it does not fall.
    Invariant,
    /// `[F&Q]P -> [F,y'=g&Q]P`, given `y'=g`, if `F`, `Q` and `P` do not read `y`: a run of the larger
    /// system, without `y`, is a run of the smaller.
    DropGhost(Bindings),
    /// `[F&Q]continuous(g) -> [F,y'=g&Q]P -> [F&Q]P`, given `y'=g` with `y` fresh as above and `g`
    /// linear in `y`. Along a run **without** the ghost the coefficients are continuous in time, so from
    /// any value the ghost lasts as long as that run.
    LinearGhost(Bindings),
    /// `[F&Q](continuous(b) & \forall y (|y|^2 <= b -> smooth(g))) -> [F,y'=g&Q]|y|^2 <= b ->
    /// [F,y'=g&Q]P -> [F&Q]P`, given `y'=g` and `b`, with `y` fresh as above and for `b`. Over a run
    /// **without** the ghost, the values within the bound are a compact set, near which `g` is smooth. A
    /// solution that cannot leave that set does not end before the run does.
    BoundedGhost(Bindings, Term),
    /// `y(0)=x & \forall t (t>=0 -> smooth(y) & y'=f(y) & smooth(f) at y) -> ([F&Q]P <->
    /// \forall t (t>=0 -> \forall s (0<=s & s<=t -> [x:=y(s);]Q) -> [x:=y(t);]P))`. Then `y` is a solution
    /// for ever, and the only one, since `f` is locally Lipschitz all along it.
    Solve {
        /// `y(t)`: a term for each equation, in order.
        solution: Vec<Term>,
        /// `t`, which `F`, `Q` and `P` must not read.
        time: Var,
        /// `s`, which neither they nor `y` may read.
        earlier: Var,
    },
    /// `smooth(f) & smooth(e) & Q & t=T -> <F&Q>P`, where `Q` is `e > 0`, `P` is `t != T`, `F` has the
    /// clock `t'=1` and `T` does not evolve. A solution exists for a while, and `e` stays positive for a
    /// while. Only the clock is sure to move.
    Exists,
    /// `[F&Q]smooth(f) -> <F&Q>P & <F&R>P -> <F & Q&R>P`, given `R`. With `f` smooth **all along** the
    /// first run, the shorter run is a prefix of the longer.
    Unique(Formula),
    /// `[F&Q]smooth(f) -> \forall T [F & Q&(P|t=T)](t=T -> P & (<F&Q>t!=T -> <F & P|t=T>t!=T)) ->
    /// [F&Q]P`. Were `P` to fail on a run, let `T` be the infimum of the times when it does. `P` holds
    /// at `T`, so the run goes on, so some run keeps `P` a little longer; by uniqueness it is this one.
    RealInduction {
        /// `t`, with `t'=1` in `F`.
        clock: Var,
        /// `T`, which `F`, `Q` and `P` must not read.
        moment: Var,
    },
    /// `[F&Q]continuous(e) -> P -> [F & Q & e >= 0]P -> [F&Q]P`, where `P` is `e > 0`. Were `P` to fail
    /// on a run, there would be a first time at which `e` is zero, and the run up to then would keep
    /// `e >= 0`. This asks nothing of `f`, since every solution is continuous.
    FirstExit,
}

impl OdeAxiom {
    pub(super) fn formula(&self, ode: &Ode, p: &Formula) -> Result<Formula> {
        let Ode { equations, domain: q } = ode;
        let (goal, evolving) = (after_all(ode, p), equations.variables());
        let smooth_field = || Smooth.of(equations.terms(), &evolving);
        Ok(match self {
            Self::Weaken => after_all(ode, &q.implies(p)).implies(&goal),
            Self::Start => goal.iff(&q.implies(&p.and(&goal))),
            Self::Refine(r) => {
                after_all(ode, r).implies(&after_all(&ode.within(r), p).implies(&goal))
            }
            Self::Compose => after_all(ode, &goal).iff(&goal),
            Self::Reverse => {
                let equations =
                    Bindings::new(equations.iter().map(|b| Binding::new(&b.var, -&b.term)))?;
                p.implies(&after_all(ode, &after_some(&Ode { equations, domain: q.clone() }, p)))
            }
            Self::Exchange(others) => {
                let other = Ode { equations: others.clone(), domain: q.clone() };
                agreement(ode, others)?.implies(&goal.iff(&after_all(&other, p)))
            }
            Self::Invariant => {
                let e = compared_with_zero(p).ok_or(Error::Shape(p.into()))?;
                let rises = Smooth.of([e], &evolving)?.and(&Ge.of(equations.derivative(e)?, 0));
                after_all(ode, &rises).implies(&p.implies(&goal))
            }
            Self::DropGhost(ghosts) => goal.implies(&after_all(&haunted(ode, p, ghosts)?, p)),
            Self::LinearGhost(ghosts) => {
                let larger = haunted(ode, p, ghosts)?;
                affordable(ghosts.terms().map(Term::size), 1)?;
                ghosts.terms().try_for_each(|g| guarded(g, || linear(g, &ghosts.variables())))?;
                let continuous = Continuous.of(ghosts.terms(), &larger.equations.variables())?;
                after_all(ode, &continuous).implies(&after_all(&larger, p).implies(&goal))
            }
            Self::BoundedGhost(ghosts, bound) => {
                let larger = haunted(ode, p, ghosts)?;
                ghosts.iter().try_for_each(|ghost| fresh(&ghost.var, bound))?;
                let norm = ghosts
                    .iter()
                    .fold(Term::from(0), |sum, ghost| sum + Term::from(&ghost.var).pow(2));
                let inside = Le.of(norm, bound);
                let smooth = Smooth.of(ghosts.terms(), &larger.equations.variables())?;
                let regular = Continuous
                    .of([bound], &evolving)?
                    .and(&for_all(ghosts, inside.implies(&smooth)));
                let transfer = after_all(&larger, p).implies(&goal);
                after_all(ode, &regular).implies(&after_all(&larger, &inside).implies(&transfer))
            }
            Self::Solve { solution, time, earlier } => solve(ode, p, solution, time, earlier)?,
            Self::Exists => {
                let (FormulaKind::Compare(Gt, e, zero), FormulaKind::Compare(Ne, t, start)) =
                    (q.kind(), p.kind())
                else {
                    return Err(Error::Shape((&goal).into()));
                };
                let (TermKind::Var(clock), true) = (t.kind(), zero.is(0)) else {
                    return Err(Error::Shape((&goal).into()));
                };
                has_clock(ode, clock)?;
                equations.iter().try_for_each(|equation| fresh(&equation.var, start))?;
                let ready =
                    [smooth_field()?, Smooth.of([e], &evolving)?, q.clone(), Eq.of(t, start)];
                Formula::all(ready).implies(&after_some(ode, p))
            }
            Self::Unique(r) => {
                let both = after_some(ode, p).and(&after_some(&ode.within(r), p));
                after_all(ode, &smooth_field()?)
                    .implies(&both.implies(&after_some(&ode.within(&q.and(r)), p)))
            }
            Self::RealInduction { clock, moment } => {
                has_clock(ode, clock)?;
                fresh(moment, &goal)?;
                let (now, later) = (Eq.of(clock, moment), Ne.of(clock, moment));
                let kept = p.or(&now);
                let progress =
                    after_some(ode, &later).implies(&after_some(&ode.within(&kept), &later));
                let step = after_all(&ode.within(&q.and(&kept)), &now.implies(&p.and(&progress)));
                after_all(ode, &smooth_field()?)
                    .implies(&Quantifier::Forall.of(moment, &step).implies(&goal))
            }
            Self::FirstExit => {
                let e = compared_with_zero(p).filter(|&e| *p == Gt.of(e, 0));
                let e = e.ok_or(Error::Shape(p.into()))?;
                let never_leaves = after_all(&ode.within(&q.and(&Ge.of(e, 0))), p);
                after_all(ode, &Continuous.of([e], &evolving)?)
                    .implies(&p.implies(&never_leaves.implies(&goal)))
            }
        })
    }
}

fn after_all(ode: &Ode, post: &Formula) -> Formula {
    always(&ode.program(), post)
}

fn after_some(ode: &Ode, post: &Formula) -> Formula {
    Modality::Diamond.of(&ode.program(), post)
}

fn compared_with_zero(formula: &Formula) -> Option<&Term> {
    match formula.kind() {
        FormulaKind::Compare(Ge | Gt, e, zero) if zero.is(0) => Some(e),
        _ => None,
    }
}

fn has_clock(ode: &Ode, clock: &Var) -> Result<()> {
    if ode.equations.get(clock).is_some_and(|rate| rate.is(1)) {
        Ok(())
    } else {
        Err(Error::NoClock(clock.clone()))
    }
}

/// `\forall x (Q -> f=g)`, if both systems evolve the same variables.
fn agreement(ode: &Ode, others: &Bindings) -> Result<Formula> {
    if others.len() != ode.equations.len() {
        return Err(Error::Length);
    }
    affordable([others.len()], others.len())?;
    let mut equal = Vec::new();
    for Binding { var, term } in ode.equations.iter() {
        let other = others.get(var).ok_or(Error::Shape((&ode.program()).into()))?;
        if other != term {
            equal.push(Eq.of(term, other));
        }
    }
    Ok(for_all(&ode.equations, ode.domain.implies(&Formula::all(equal))))
}

/// The system with the ghosts, if `[ode]post` knows nothing of them.
fn haunted(ode: &Ode, post: &Formula, ghosts: &Bindings) -> Result<Ode> {
    let goal = after_all(ode, post);
    ghosts.iter().try_for_each(|ghost| fresh(&ghost.var, &goal))?;
    ode.extended(ghosts)
}

/// Checks that `term` is `A*y + b` wherever its denominators are nonzero, with no ghost in `A` or `b`.
fn linear(term: &Term, ghosts: &Variables) -> Result<()> {
    let is_coefficient = |term: &Term| !term.free().meets(ghosts);
    match term.kind() {
        _ if is_coefficient(term) => Ok(()),
        TermKind::Var(_) => Ok(()),
        TermKind::Unary(Unary::Neg, a) => linear(a, ghosts),
        TermKind::Binary(Binary::Add | Binary::Sub, a, b) => {
            linear(a, ghosts).and_then(|()| linear(b, ghosts))
        }
        TermKind::Binary(Binary::Mul, a, b) if is_coefficient(a) => linear(b, ghosts),
        TermKind::Binary(Binary::Mul | Binary::Div, a, b) if is_coefficient(b) => linear(a, ghosts),
        _ => Err(Error::Nonlinear(term.clone())),
    }
}

fn solve(
    ode: &Ode,
    post: &Formula,
    solution: &[Term],
    time: &Var,
    earlier: &Var,
) -> Result<Formula> {
    let (goal, equations) = (after_all(ode, post), &ode.equations);
    if solution.len() != equations.len() {
        return Err(Error::Length);
    }
    affordable(equations.terms().chain(solution).map(Term::size), equations.len())?;
    let clock = Bindings::one(time, 1);
    fresh(time, &goal)?;
    fresh(earlier, &goal)?;
    solution.iter().chain([&Term::from(time)]).try_for_each(|term| fresh(earlier, term))?;
    let state_at = |instant: Term| {
        let instant = Bindings::one(time, instant);
        let values = equations
            .iter()
            .zip(solution)
            .map(|(b, y)| Ok(Binding::new(&b.var, y.substitute(&instant)?)));
        Bindings::new(values.collect::<Result<Vec<_>>>()?)
    };
    let (start, end) = (state_at(0.into())?, state_at(time.into())?);

    let mut solves = vec![Smooth.of(solution, &clock.variables())?];
    for (f, y) in equations.terms().zip(solution) {
        solves.push(Eq.of(clock.derivative(y)?, f.substitute(&end)?));
    }
    // Computed before substituting: a constant solution would hide a point where others branch off.
    solves.push(Smooth.of(equations.terms(), &equations.variables())?.substitute(&end)?);
    let for_ever = |claim: Formula| Quantifier::Forall.of(time, &Ge.of(time, 0).implies(&claim));
    let starts = Formula::all(start.iter().map(|b| Eq.of(&b.term, &b.var)));

    let between = Le.of(0, earlier).and(&Le.of(earlier, time));
    let inside = always(&Program::assign(state_at(earlier.into())?), &ode.domain);
    let stayed = Quantifier::Forall.of(earlier, &between.implies(&inside));
    let solved = for_ever(stayed.implies(&always(&Program::assign(end), post)));
    Ok(starts.and(&for_ever(Formula::all(solves))).implies(&goal.iff(&solved)))
}
