//! The mean value theorem, from differential induction along `{s'=1}`.

use super::law::ByLaws;
use super::law::{Instance, any_numbers, instance_of, putting};
use crate::derive::Fact;
use crate::error::Result;
use crate::ode::solve;
use crate::syntax::always;
use crate::{Context, Error, Goal, Proof};
use dlproof_kernel::Relation::{Eq, Ge, Le};
use dlproof_kernel::{Bindings, Formula, FormulaKind, Ode, OdeAxiom, Program, RealAxiom};
use dlproof_kernel::{Replacement, Side, Symbol, Term, Var};
use std::sync::OnceLock;

/// A term as a function of one number.
pub(super) type Curve<'a> = &'a dyn Fn(&Term) -> Term;

/// What is known at one number.
pub(super) type Reasons<'a> = &'a dyn Fn(&Term) -> Vec<Instance>;

fn runner() -> Var {
    Var::new("s")
}

/// `{s'=1 & from <= s & s <= to}`
fn sweep(from: &Term, to: &Term) -> Program {
    let s = runner();
    Ode { equations: Bindings::one(&s, 1), domain: Le.of(from, &s).and(&Le.of(&s, to)) }.program()
}

/// `s = from -> from <= to -> [sweep]post(s) -> post(to)`
fn arrival(from: &Term, to: &Term, post: &Formula) -> Result<Fact> {
    static PROOF: OnceLock<Result<Proof>> = OnceLock::new();
    let (s, name) = (runner(), Symbol::new("p"));
    let prove = || {
        let [from, to, _] = &any_numbers();
        let p = |at: &Term| Formula::new(FormulaKind::Predicate(name.clone(), vec![at.clone()]));
        let swept = always(&sweep(from, to), &p(&Term::from(&s)));
        let whole =
            Goal::of(Eq.of(&s, from).implies(&Le.of(from, to).implies(&swept.implies(&p(to)))));
        let goal = whole.intro()?.intro()?.intro()?;
        let (cx, last) = (Context::bare(), goal.last(Side::Left));
        let solved = solve::by_solution(&cx, &goal, &last.into())?.ok_or(Error::Exhausted)?;
        let end = crate::proof::locator::Place::from(last).child(0).child(1).child(1);
        cx.arith(&solved.substitute(&end)?.put(last, to - from)?)?;
        whole.finish()
    };
    let proof = PROOF.get_or_init(prove).clone()?;
    let mut bodies = putting(&[from.clone(), to.clone()]);
    bodies.push(Replacement::Predicate(name, vec![s], post.clone()));
    instance_of(&proof, bodies)
}

/// The steps in which a law is derived from a derivative.
pub(super) trait Calculus {
    /// Adds the hypothesis `from <= to -> e(to) - e(from) >= 0`. That `e` is smooth between them and does
    /// not fall must follow from the goal's hypotheses and the `reasons`.
    fn rising(&self, e: Curve, from: &Term, to: &Term, reasons: Reasons) -> Result<Goal>;

    /// Adds the hypothesis `e(to) = e(from)`, for an `e` whose derivative is zero between them.
    fn level(&self, e: Curve, from: &Term, to: &Term) -> Result<Goal>;
}

impl Calculus for Goal {
    fn rising(&self, e: Curve, from: &Term, to: &Term, reasons: Reasons) -> Result<Goal> {
        let s = runner();
        let risen = |at: &Term| Ge.of(e(at) - e(from), 0);
        let post = risen(&Term::from(&s));
        let [show, known] = self.have(&Le.of(from, to).implies(&risen(to)))?;
        let unconditional = |fact: &Formula| matches!(fact.kind(), FormulaKind::Compare(..));
        let show = show.retain(unconditional)?.intro()?.define(&s, from)?;
        let [starts, ordered, swept] = show.by(arrival(from, to, &post)?)?;
        starts.identity()?;
        ordered.identity()?;
        let [rises, initially] = swept.by_ode(OdeAxiom::Invariant)?;
        rises.weaken()?.by_laws(&reasons(&Term::from(&s)))?;
        let (left, right) = (Term::from(&s), from.clone());
        let [starts, trivial] =
            initially.by(RealAxiom::Equals { hole: s, context: post, left, right })?;
        starts.identity()?;
        trivial.by_expanding()?;
        Ok(known)
    }

    fn level(&self, e: Curve, from: &Term, to: &Term) -> Result<Goal> {
        let [mut show, known] = self.have(&Eq.of(e(to), e(from)))?;
        for curve in [e, &|at| -e(at)] {
            for (from, to) in [(from, to), (to, from)] {
                show = show.rising(curve, from, to, &|_| vec![])?;
            }
        }
        show.by_laws(&[])?;
        Ok(known)
    }
}
