//! Inequalities that have no margin at the start, which no tube can show. For a first while the tube shows that a
//! derivative is positive instead.

use super::lemma::ended_by;
use super::link::Outlet;
use super::survey::{PRECISE, State, follow, horizon, samples};
use super::system::System;
use super::truth::{quantities, with_atoms};
use crate::error::Result;
use crate::ode::induction::by_induction;
use crate::syntax::atoms::numeral;
use crate::{Context, Goal};
use dlproof_algebra::taylor::{Coefficient, shortened};
use dlproof_kernel::Relation::{Ge, Gt, Le, Lt};
use dlproof_kernel::{Formula, FormulaKind, Ode, Term, Var};

/// The most derivatives that are tried.
const MOST_ORDER: usize = 3;
/// The first while ends when the positive derivative has fallen to this part of its value.
const FADED: f64 = 0.5;

/// What is not negative exactly if the inequality holds, or is on its boundary.
pub(super) fn slack(inequality: &Formula) -> Option<Term> {
    match inequality.kind() {
        FormulaKind::Compare(Ge | Gt, a, b) | FormulaKind::Compare(Le | Lt, b, a) => Some(a - b),
        _ => None,
    }
}

#[derive(Clone, Debug)]
struct Contact {
    /// The inequality, and then that each derivative is not negative.
    chain: Vec<Formula>,
    until: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Contacts {
    leaving: Vec<Contact>,
    /// The inequalities whose boundary some start may not leave at once.
    pub(super) lingering: Vec<Formula>,
}

impl Contacts {
    pub(super) fn among(
        cx: &Context,
        system: &System,
        ode: &Ode,
        parts: &[Formula],
    ) -> Result<Self> {
        let (mut start, mut contacts) =
            (Outlet::<f64>::start(system, PRECISE.sqrt(), None), Self::default());
        let mut is_clear = |term: &Term| {
            let model = start.encloser.model(term).ok()?;
            Some(start.encloser.work().extent(&model).low > 1e-9 * model.size())
        };
        let moves = |part: &Formula| {
            quantities(part)
                .iter()
                .any(|it| system.coordinates.iter().any(|own| Term::from(&own.var) == *it))
        };
        for part in parts.iter().filter(|part| system.is_readable(part) && moves(part)) {
            let Some(mut term) = slack(part).filter(|it| is_clear(it) == Some(false)) else {
                continue;
            };
            let mut chain = vec![part.clone()];
            while let Ok(rate) = ode.equations.derivative(&term)
                && chain.len() <= MOST_ORDER
                && is_clear(&term) == Some(false)
            {
                chain.push(Ge.of(&rate, 0));
                term = rate;
            }
            let begins = |state: &State| chain.iter().all(|it| state.truth(it) != Some(false));
            if is_clear(&term) == Some(true) && samples(system)?.iter().all(begins) {
                contacts.leaving.push(Contact { chain, until: fading(cx, system, &term)? });
            } else {
                contacts.lingering.push(part.clone());
            }
        }
        Ok(contacts)
    }

    pub(super) fn is_leaving(&self) -> bool {
        !self.leaving.is_empty()
    }

    /// What a tube has to show in place of `post`, where `clock` starts at zero.
    pub(super) fn eased(&self, post: &Formula, clock: &Var) -> Formula {
        self.leaving.iter().fold(post.clone(), |post, contact| {
            let (early, last) = (contact.is_early(clock), &contact.chain[contact.chain.len() - 1]);
            with_atoms(&post, &|atom| (*atom == contact.chain[0]).then(|| early.or(atom)))
                .and(&early.implies(last))
        })
    }

    /// `Γ ⊢ [F&Q]P` from the same with `P` eased.
    pub(super) fn ease(&self, cx: &Context, goal: &Goal, clock: &Var) -> Result<Goal> {
        if !self.is_leaving() {
            return Ok(goal.clone());
        }
        let [eased, known] = goal.ode_cut(&self.eased(goal.ode_claim()?.1, clock))?;
        let [show, mut known] = known.have(&Ge.of(1, 0))?;
        show.by_expanding()?;
        for contact in &self.leaving {
            for fact in contact.chain.iter().rev().skip(1) {
                let [show, rest] = known.ode_cut(&contact.is_early(clock).implies(fact))?;
                by_induction(cx, &ended_by(&show, &Ge.of(1, 0))?)?
                    .iter()
                    .try_for_each(|it| cx.arith(it))?;
                known = rest;
            }
        }
        cx.arith(&known.weaken()?)?;
        Ok(eased)
    }
}

impl Contact {
    fn is_early(&self, clock: &Var) -> Formula {
        Ge.of(numeral(&self.until.exact()) - clock, 0)
    }
}

/// A time up to which a term that is positive at the start stays well so.
fn fading(cx: &Context, system: &System, rate: &Term) -> Result<f64> {
    let mut until = horizon(system).unwrap_or(f64::INFINITY);
    for start in samples(system)? {
        let (least, mut last) = (FADED * start.value(rate), 0.0);
        follow(cx, system, &start, until, |time, state| {
            let goes_on = state.value(rate) > least;
            last = if goes_on {
                time
            } else if last > 0.0 {
                last
            } else {
                time / 8.0
            };
            goes_on && system.assumed.iter().all(|it| state.truth(it) != Some(false))
        })?;
        until = last;
    }
    Ok(shortened(until / 2.0, 2))
}
