//! Trees of case splits that end in absurd facts.

use std::rc::Rc;

use dlproof_algebra::{Farkas, Point, Polynomial, Signs, Stop};
use rustc_hash::FxHashSet;

use super::fact::{Argument, Fact, Grounds, Reason, Refutation};

/// What a search found out about some facts.
pub(in crate::arith) enum Verdict {
    Refuted(Refutation),
    Satisfied(Point),
    Unknown,
}

impl Refutation {
    pub fn absurd(fact: Fact) -> Refutation {
        debug_assert!(fact.is_absurd(), "{fact:?}");
        let hypotheses = hypotheses_of(&fact);
        Refutation(Rc::new(Grounds { argument: Argument::Absurd(fact), hypotheses }))
    }

    /// From two facts about one polynomial that have no sign in common.
    pub fn clash(first: &Fact, second: &Fact) -> Refutation {
        Refutation::absurd(first.minus(second))
    }

    pub fn farkas(conflict: Farkas, fact: impl Fn(usize) -> Fact) -> Refutation {
        Refutation::absurd(Fact::combination(
            conflict.into_iter().map(|(tag, c)| (c, fact(tag))).collect(),
        ))
    }

    pub(super) fn argument(&self) -> &Argument {
        &self.0.argument
    }

    /// The given and assumed facts that it rests on.
    pub fn hypotheses(&self) -> &[Fact] {
        &self.0.hypotheses
    }

    /// The numbers of the given facts that it rests on.
    pub fn givens(&self) -> impl Iterator<Item = usize> {
        self.hypotheses().iter().filter_map(|fact| match fact.reason() {
            Reason::Given(number) => Some(*number),
            _ => None,
        })
    }

    fn split(cases: [(Fact, Refutation); 2]) -> Refutation {
        let mut hypotheses = Vec::new();
        for (assumption, refutation) in &cases {
            for fact in refutation.hypotheses() {
                if fact != assumption && !hypotheses.contains(fact) {
                    hypotheses.push(fact.clone());
                }
            }
        }
        Refutation(Rc::new(Grounds { argument: Argument::Split(cases), hypotheses }))
    }
}

/// The given and assumed facts that `fact` rests on.
pub(super) fn hypotheses_of(fact: &Fact) -> Vec<Fact> {
    let (mut seen, mut pending, mut found) = (FxHashSet::default(), vec![fact], Vec::new());
    while let Some(fact) = pending.pop() {
        if seen.insert(fact) {
            match fact.reason() {
                Reason::Given(_) | Reason::Assumed => found.push(fact.clone()),
                _ => pending.extend(fact.premises()),
            }
        }
    }
    found
}

impl Verdict {
    /// Decides the case that `polynomial` has `signs`, and then the other. A case that is refuted
    /// without its assumption settles both.
    pub fn by_cases(
        polynomial: &Polynomial,
        signs: Signs,
        mut decide: impl FnMut(&Fact) -> Result<Verdict, Stop>,
    ) -> Result<Verdict, Stop> {
        let first = Fact::assumed(polynomial.clone(), signs);
        let refutation = match decide(&first)? {
            Verdict::Refuted(refutation) if refutation.hypotheses().contains(&first) => {
                Some(refutation)
            }
            Verdict::Unknown => None,
            settled => return Ok(settled),
        };
        let second = Fact::assumed(polynomial.clone(), !signs);
        Ok(match decide(&second)? {
            Verdict::Refuted(other) if other.hypotheses().contains(&second) => match refutation {
                Some(refutation) => {
                    Verdict::Refuted(Refutation::split([(first, refutation), (second, other)]))
                }
                None => Verdict::Unknown,
            },
            verdict => verdict,
        })
    }

    /// The verdict of a search whose running out of steps only means that it does not know.
    pub fn or_unknown(result: Result<Verdict, Stop>) -> Result<Verdict, Stop> {
        match result {
            Err(Stop::Exhausted) => Ok(Verdict::Unknown),
            other => other,
        }
    }

    pub fn is_known(&self) -> bool {
        !matches!(self, Verdict::Unknown)
    }
}

impl From<Option<Refutation>> for Verdict {
    fn from(refutation: Option<Refutation>) -> Verdict {
        refutation.map_or(Verdict::Unknown, Verdict::Refuted)
    }
}
