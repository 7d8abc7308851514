//! Local progress: which sets the flow stays in for a while, read off the derivatives at one state
//! (Platzer and Tan, *Differential Equation Invariance Axiomatization*, 2020, section 6).

use super::diamonds::narrow;
use super::field::Field;
use super::induction::{not_comparisons, opposite, rises};
use super::radical::{express, radical};
use super::steps::{axiom, in_domain, require_smooth};
use crate::error::Result;
use crate::syntax::{Shape, eventually};
use crate::{Context, Error, Goal};
use dlproof_algebra::{Ideal, Polynomial};
use dlproof_kernel::Relation::{self, Eq, Ge, Gt, Le, Lt, Ne};
use dlproof_kernel::{
    Certificate, Connective, Formula, FormulaKind, Ode, OdeAxiom, Position, Rule, Side,
};
use dlproof_kernel::{Step, Term};

/// A set of states in negation normal form, with the derivatives of each polynomial.
pub(super) enum Region {
    Sign {
        /// `>` or `>=`.
        relation: Relation,
        /// The polynomial and its first derivatives.
        derivatives: Vec<Term>,
        /// Whether all further derivatives vanish where these do.
        complete: bool,
    },
    Both(Box<Region>, Box<Region>),
    Either(Box<Region>, Box<Region>),
}

/// Builds regions with at most `order` derivatives of each polynomial.
pub(super) struct Survey<'a> {
    pub(super) cx: &'a Context,
    pub(super) field: Field,
    pub(super) order: usize,
}

impl Survey<'_> {
    /// Where `formula` has the truth value `holds`.
    pub(super) fn region(&mut self, formula: &Formula, holds: bool) -> Result<Region> {
        let join = |both: bool, a, b| {
            if both {
                Region::Both(Box::new(a), Box::new(b))
            } else {
                Region::Either(Box::new(a), Box::new(b))
            }
        };
        Ok(match formula.kind() {
            FormulaKind::Truth(value) => self.sign(&i64::from(*value == holds).into(), Gt)?,
            FormulaKind::Not(p) => self.region(p, !holds)?,
            FormulaKind::Compare(relation, a, b) => {
                match if holds { *relation } else { opposite(*relation) } {
                    Eq => join(true, self.sign(&(a - b), Ge)?, self.sign(&(b - a), Ge)?),
                    Ne => join(false, self.sign(&(a - b), Gt)?, self.sign(&(b - a), Gt)?),
                    it @ (Ge | Gt) => self.sign(&(a - b), it)?,
                    Le => self.sign(&(b - a), Ge)?,
                    Lt => self.sign(&(b - a), Gt)?,
                }
            }
            FormulaKind::Binary(Connective::Iff, p, q) => {
                self.region(&p.implies(q).and(&q.implies(p)), holds)?
            }
            FormulaKind::Binary(connective, p, q) => {
                let left = self.region(p, holds != (*connective == Connective::Implies))?;
                join(holds == (*connective == Connective::And), left, self.region(q, holds)?)
            }
            _ => return Err(not_comparisons(formula)),
        })
    }

    fn sign(&mut self, term: &Term, relation: Relation) -> Result<Region> {
        let mut last: Polynomial = self.field.polynomial(term)?;
        let (mut ideal, mut derivatives) = (Ideal::new([&last]), vec![term.clone()]);
        loop {
            last = self.field.lie(&last)?;
            let complete = last.is_zero() || express(self.cx, &mut ideal, &last)?.is_some();
            if complete || derivatives.len() > self.order {
                return Ok(Region::Sign { relation, derivatives, complete });
            }
            ideal.push(&last);
            derivatives.push(self.field.term(&last));
        }
    }
}

impl Region {
    pub(super) fn formula(&self) -> Formula {
        match self {
            Self::Sign { relation, derivatives, .. } => relation.of(&derivatives[0], 0),
            Self::Both(a, b) => a.formula().and(&b.formula()),
            Self::Either(a, b) => a.formula().or(&b.formula()),
        }
    }

    /// Whether more derivatives would tell no more.
    pub(super) fn is_complete(&self) -> bool {
        match self {
            Self::Sign { complete, .. } => *complete,
            Self::Both(a, b) | Self::Either(a, b) => a.is_complete() && b.is_complete(),
        }
    }

    /// A condition under which the flow is in the region for a while, from the next instant on.
    pub(super) fn entered(&self) -> Formula {
        match self {
            Self::Sign { relation, derivatives, complete } => {
                let rest = Formula::truth(*complete && *relation == Ge);
                derivatives.iter().rfold(rest, |rest, d| Gt.of(d, 0).or(&Eq.of(d, 0).and(&rest)))
            }
            Self::Both(a, b) => a.entered().and(&b.entered()),
            Self::Either(a, b) => a.entered().or(&b.entered()),
        }
    }
}

/// A system with a clock, at the moment when the clock shows `moment`.
pub(super) struct Instant {
    pub(super) ode: Ode,
    pub(super) clock: Term,
    pub(super) moment: Term,
}

impl Instant {
    pub(super) fn now(&self) -> Formula {
        Eq.of(&self.clock, &self.moment)
    }

    pub(super) fn later(&self) -> Formula {
        Ne.of(&self.clock, &self.moment)
    }

    /// Some time can pass within `domain`.
    pub(super) fn moves(&self, domain: &Formula) -> Formula {
        eventually(&self.ode.within(domain).program(), &self.later())
    }

    /// The domain of a run that is in `region` but for its first instant.
    pub(super) fn inside(&self, region: &Region) -> Formula {
        region.formula().or(&self.now())
    }

    /// Closes `Γ, now, entered(region) ⊢ moves(inside(region))`.
    pub(super) fn enter(&self, cx: &Context, goal: &Goal, region: &Region) -> Result<()> {
        let via = |goal: &Goal, domain: &Formula| -> Result<Goal> {
            let [moves, stays] = narrow(goal, domain)?;
            stays.using(&[])?.weaken()?.tautology(&[])?;
            Ok(moves)
        };
        match region {
            Region::Either(a, b) => {
                let cases = goal.split_hypothesis::<2>(&region.entered())?;
                cases.iter().zip([a, b]).try_for_each(|(case, part)| {
                    self.enter(cx, &via(case, &self.inside(part))?, part)
                })
            }
            Region::Both(a, b) => {
                let [goal] = goal.split_hypothesis(&region.entered())?;
                let halves = self.both(cx, &via(&goal, &self.inside(a).and(&self.inside(b)))?)?;
                halves.iter().zip([a, b]).try_for_each(|(half, part)| self.enter(cx, half, part))
            }
            Region::Sign { relation, derivatives, complete } => {
                let (mut goal, mut condition) = (goal.clone(), region.entered());
                for order in 0..derivatives.len() {
                    let [positive, zero] = goal.split_hypothesis(&condition)?;
                    self.enter_positive(cx, &positive, &derivatives[..=order])?;
                    [goal] = zero.split_hypothesis(&condition.at(&[1])?)?;
                    condition = condition.at(&[1, 1])?;
                }
                if *relation == Gt || !complete {
                    return goal.split_hypothesis::<0>(&condition).map(drop);
                }
                let [moves, stays] = narrow(&goal, &Gt.of(1, 0))?;
                self.exists(cx, &moves)?;
                let [zero, enough] = stays.monotone(&Eq.of(&derivatives[0], 0))?;
                cx.arith(&enough)?;
                radical(cx, &zero)
            }
        }
    }

    /// `moves(A & B)` from `moves(A)` and `moves(B)`, since solutions are unique.
    fn both(&self, cx: &Context, goal: &Goal) -> Result<[Goal; 2]> {
        let domain = &goal.ode_claim()?.0.domain;
        let (a, b) = domain.joined(Connective::And).ok_or(Error::NoMatch("a conjunction"))?;
        let [smooth, each] =
            goal.by(axiom(&self.ode.within(a), &self.later(), OdeAxiom::Unique(b.clone())))?;
        require_smooth(cx, &smooth)?;
        each.both()
    }

    fn exists(&self, cx: &Context, goal: &Goal) -> Result<()> {
        goal.by_ode(OdeAxiom::Exists).and_then(|[ready]| cx.arith(&ready))
    }

    /// The last of `derivatives` is positive and the others are zero. So are those of `e - (t-T)^n` for a
    /// large even `n`, which therefore rises from zero, and pushes `e` above zero once time has passed.
    fn enter_positive(&self, cx: &Context, goal: &Goal, derivatives: &[Term]) -> Result<()> {
        let (elapsed, half) = (&self.clock - &self.moment, derivatives.len() as u32);
        let mut factor = 1;
        let mut lowered = Vec::new();
        for (derivative, exponent) in derivatives.iter().zip((0..=2 * half).rev()) {
            lowered.push(derivative - Term::from(factor) * elapsed.pow(exponent));
            factor *= i64::from(exponent);
        }
        let highest = lowered.pop().ok_or(Error::Exhausted)?;
        let mut known = Gt.of(highest, 0);
        let [moves, mut stays] = narrow(goal, &known)?;
        self.exists(cx, &moves)?;
        for term in lowered.iter().rev() {
            let sign = Ge.of(term, 0);
            let [start, started] = stays.have(&sign)?;
            cx.arith(&start)?;
            let [show, rest] = started.ode_cut(&sign)?;
            in_domain(cx, &rises(&show)?)?;
            (stays, known) = (rest, sign);
        }
        let end = stays.weaken()?.flatten_last()?.intro()?;
        let mut steps = Vec::from(
            [end.position(Side::Left, &known)?, Position::right(0), Position::right(1)]
                .map(Step::Hypothesis),
        );
        steps.extend([Step::Term((-1).into()), Step::Product(1, 3), Step::Square(2)]);
        steps.extend((1..half as usize).map(|done| Step::Product(4 + done, 5)));
        steps.push(Step::Sum(vec![0, 4, steps.len() - 1]));
        end.apply(Rule::Arithmetic(Certificate(steps))).map(drop)
    }

    /// Closes `Γ, now, entered(region), moves(domain) ⊢ Δ`, where the region is outside `domain` but for now.
    pub(super) fn contradict(
        &self,
        cx: &Context,
        goal: &Goal,
        region: &Region,
        domain: &Formula,
    ) -> Result<()> {
        let impossible = self.moves(&self.inside(region).and(domain));
        let [show, known] = goal.have(&impossible)?;
        let [enters, moves] = self.both(cx, &show)?;
        moves.identity()?;
        self.enter(cx, &enters, region)?;
        cx.arith(&known.keep(std::slice::from_ref(&impossible), &[])?.deny(&impossible)?.weaken()?)
    }
}
