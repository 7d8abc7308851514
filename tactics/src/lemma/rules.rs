//! Applying a lemma backwards, and cutting it in.

use super::matching::Matching;
use super::{Lemma, full_reading};
use crate::derive::Fact;
use crate::error::{Result, attempt};
use crate::proof::locator::Site;
use crate::syntax::{Shape, nodes};
use crate::{Error, Goal};
use dlproof_kernel::{Binary, Connective, Expr, Formula, FormulaKind, Side, TermKind, Unary};
use std::cell::RefCell;
use std::collections::HashSet;

/// How many matches are tried to fill in what is still open.
const MAX_TRIALS: usize = 5_000;

/// The best result so far of trying a lemma at the places of a goal.
pub(super) struct Trials<T>(RefCell<Result<T>>);

impl<T> Trials<T> {
    pub(super) fn new(shape: &'static str) -> Self {
        Self(RefCell::new(Err(Error::NoMatch(shape))))
    }

    /// Whether this one is a success. The first failure after a match, such as a clash, is kept as the reason.
    pub(super) fn record(&self, outcome: Result<Option<T>>) -> bool {
        let mut best = self.0.borrow_mut();
        match outcome.transpose() {
            Some(Ok(found)) => *best = Ok(found),
            Some(Err(error)) if matches!(*best, Err(Error::NoMatch(_))) => *best = Err(error),
            _ => {}
        }
        best.is_ok()
    }

    pub(super) fn best(self) -> Result<T> {
        self.0.into_inner()
    }
}

/// `apply`
pub(crate) fn apply(site: &Site, lemma: &Lemma) -> Result<Vec<Goal>> {
    let trials = Trials::new("a conclusion that the lemma's conclusion matches");
    let fits = |claim: &Formula| {
        lemma.readings().any(|reading| {
            let sides = reading
                .conclusion
                .joined(Connective::Iff)
                .map(|(p, q)| [p, q])
                .into_iter()
                .flatten();
            [&reading.conclusion].into_iter().chain(sides).any(|pattern| {
                let matching = lemma.given.fit(&pattern.into(), &claim.into());
                let instance = |found| {
                    lemma.instance(
                        &complete(found, &premises(&reading.premises, site.goal)),
                        site.goal,
                    )
                };
                trials.record(matching.and_then(|found| found.map(instance).transpose()))
            })
        })
    };
    let position =
        site.find_whole(|position, formula| position.side == Side::Right && fits(formula))?;
    let fact = trials.best()?;
    let position = position.ok_or(Error::NoMatch("a conclusion"))?;
    site.goal.claiming(position, |goal| unproved(goal.assume(fact)?.by_last()?))
}

/// The premises that the hypotheses do not give outright.
pub(super) fn unproved(premises: Vec<Goal>) -> Result<Vec<Goal>> {
    let mut open = Vec::new();
    for premise in premises {
        if attempt(premise.by_conjuncts())?.is_none() {
            open.push(premise.labelled("premise"));
        }
    }
    Ok(open)
}

/// `use`
pub(crate) fn cut_in(site: &Site, lemma: &Lemma) -> Result<Vec<Goal>> {
    let (goal, reading) = (site.goal, full_reading(&lemma.formula));
    let mut seen = HashSet::new();
    let parts: Vec<_> = goal
        .sequent()
        .formulas()
        .flat_map(nodes)
        .filter(|e| is_telling(e) && seen.insert(e.clone()))
        .collect();
    let mut seen = HashSet::new();
    let telling =
        nodes(&reading.conclusion).filter(|expr| is_telling(expr) && seen.insert(expr.clone()));
    let mut wishes: Vec<_> =
        telling.map(|pattern| Wish { pattern, candidates: parts.clone() }).collect();
    wishes.extend(premises(&reading.premises, goal));
    Ok(vec![discharge(goal, lemma.instance(&complete(lemma.given.clone(), &wishes), goal)?)?])
}

/// Adds the fact without those of its first premises that the hypotheses give.
fn discharge(goal: &Goal, fact: Fact) -> Result<Goal> {
    let mut known = goal.assume(fact)?;
    let last = known.last(Side::Left);
    while known.formula(last)?.joined(Connective::Implies).is_some() {
        let [premise, rest] = known.split(last)?;
        if attempt(premise.shift(premise.last(Side::Right), 0)?.by_conjuncts())?.is_none() {
            break;
        }
        known = rest;
    }
    Ok(known)
}

/// Whether a match of this part says much about which instance is meant.
fn is_telling(expr: &Expr) -> bool {
    match expr {
        Expr::Term(term) => match term.kind() {
            TermKind::Unary(function, _) => *function != Unary::Neg,
            TermKind::Binary(function, ..) => {
                matches!(function, Binary::Div | Binary::Min | Binary::Max | Binary::Pow)
            }
            _ => false,
        },
        Expr::Formula(formula) => matches!(formula.kind(), FormulaKind::Modal(..)),
        Expr::Program(_) => true,
    }
}

/// A part of the lemma that had best become one of these parts of the goal.
pub(super) struct Wish {
    pattern: Expr,
    candidates: Vec<Expr>,
}

/// That each conjunct of the premises be a conjunct of a hypothesis.
pub(super) fn premises(premises: &[Formula], goal: &Goal) -> Vec<Wish> {
    let conjuncts = |formulas: &[Formula]| -> Vec<Expr> {
        formulas.iter().flat_map(|f| f.operands(Connective::And)).map(Expr::Formula).collect()
    };
    let candidates = conjuncts(goal.hypotheses());
    conjuncts(premises)
        .into_iter()
        .map(|pattern| Wish { pattern, candidates: candidates.clone() })
        .collect()
}

/// The extension of `matching` that grants the most wishes, each by a different part of the goal.
pub(super) fn complete(matching: Matching, wishes: &[Wish]) -> Matching {
    let mut search = Completion { best: matching.clone(), granted: 0, trials: 0 };
    search.extend(&matching, wishes, &mut Vec::new());
    search.best
}

struct Completion {
    best: Matching,
    granted: usize,
    trials: usize,
}

impl Completion {
    fn extend<'a>(&mut self, matching: &Matching, wishes: &'a [Wish], used: &mut Vec<&'a Expr>) {
        if used.len() > self.granted {
            (self.best, self.granted) = (matching.clone(), used.len());
        }
        for (index, Wish { pattern, candidates }) in wishes.iter().enumerate() {
            // Among equally good instances, the one that changes nothing is meant.
            let unchanged = matching.instantiate(pattern).ok();
            let (same, others): (Vec<_>, Vec<_>) =
                candidates.iter().partition(|&part| Some(part) == unchanged.as_ref());
            for candidate in same.into_iter().chain(others) {
                self.trials += 1;
                if self.trials > MAX_TRIALS || used.len() + wishes.len() - index <= self.granted {
                    return;
                }
                if !used.contains(&candidate)
                    && let Ok(Some(extended)) = matching.fit(pattern, candidate)
                {
                    used.push(candidate);
                    self.extend(&extended, &wishes[index + 1..], used);
                    used.pop();
                }
            }
        }
    }
}
