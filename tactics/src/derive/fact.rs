//! Using valid formulas.

use super::exactly;
use crate::error::Result;
use crate::proof::locator::Place;
use crate::syntax::Shape;
use crate::{Error, Goal};
use dlproof_kernel::{Axiom, Connective, Formula, Position, RealAxiom, Rule, Side, Substitution};

/// A valid formula.
#[derive(Clone, Debug)]
pub(crate) enum Fact {
    Axiom(Box<Axiom>),
    /// A goal `⊢ P`, which has been or will be closed.
    Derived(Goal),
}

impl From<Axiom> for Fact {
    fn from(axiom: Axiom) -> Self {
        Self::Axiom(Box::new(axiom))
    }
}

impl From<RealAxiom> for Fact {
    fn from(axiom: RealAxiom) -> Self {
        Axiom::Real(axiom).into()
    }
}

impl Fact {
    /// `formula`, by a derivation of `⊢ formula`.
    pub(crate) fn derive(
        formula: Formula,
        derivation: impl FnOnce(&Goal) -> Result<()>,
    ) -> Result<Self> {
        let goal = Goal::of(formula);
        derivation(&goal)?;
        Ok(Self::Derived(goal))
    }

    /// The instance of a closed goal `⊢ P`.
    pub(crate) fn instance(general: &Goal, substitution: Substitution) -> Result<Self> {
        let goal = Goal::new(substitution.apply(general.sequent())?);
        goal.step(Rule::Instance(general.sequent().clone(), substitution))?.defer_to(general)?;
        Ok(Self::Derived(goal))
    }

    pub(crate) fn formula(&self) -> Result<Formula> {
        match self {
            Self::Axiom(axiom) => Ok(axiom.formula()?),
            Self::Derived(goal) => goal.claim().cloned(),
        }
    }

    /// The goal `⊢ P`, closed.
    pub(crate) fn goal(self) -> Result<Goal> {
        match self {
            Self::Derived(goal) => Ok(goal),
            Self::Axiom(axiom) => {
                let goal = Goal::of(axiom.formula()?);
                goal.step(Rule::Axiom(axiom))?.identity()?;
                Ok(goal)
            }
        }
    }

    /// `Q <-> P`, for this fact `P <-> Q`.
    pub(crate) fn reversed(self) -> Result<Self> {
        let known = self.goal()?;
        let (p, q) = sides(known.claim()?)?;
        Self::derive(q.iff(p), |goal| {
            let same = goal
                .rewrite(&Place::from(Position::right(0)).child(1), Self::Derived(known.clone()))?;
            same.both()?.iter().try_for_each(Goal::identity)
        })
    }
}

fn sides(equivalence: &Formula) -> Result<(&Formula, &Formula)> {
    equivalence
        .joined(Connective::Iff)
        .ok_or_else(|| Error::Unfit(equivalence.into(), "is no equivalence"))
}

impl Goal {
    /// Adds `fact` as the last hypothesis.
    pub(crate) fn assume(&self, fact: impl Into<Fact>) -> Result<Goal> {
        match fact.into() {
            Fact::Axiom(axiom) => self.step(Rule::Axiom(axiom)),
            Fact::Derived(known) => {
                let [show, assumed] = exactly(self.apply(Rule::Cut(known.claim()?.clone()))?)?;
                show.keep(&[], known.sequent().succedent())?.defer_to(&known)?;
                Ok(assumed)
            }
        }
    }

    /// Proves the claim `C` by a fact `A1 -> ... -> An -> C`, and leaves each `Ai` as a claim. The last
    /// arrow may be an equivalence, with `C` on either side.
    pub(crate) fn by<const N: usize>(&self, fact: impl Into<Fact>) -> Result<[Goal; N]> {
        exactly(self.assume(fact)?.by_last()?)
    }

    /// As [`by`](Self::by), with the last hypothesis for the fact, which is used up.
    pub(crate) fn by_last(&self) -> Result<Vec<Goal>> {
        let claim = self.claim()?;
        let (mut goal, mut premises) = (self.clone(), Vec::new());
        loop {
            let last = goal.last(Side::Left);
            let fact = goal.formula(last)?.clone();
            if fact == *claim {
                goal.apply(Rule::Identity { antecedent: last.index, succedent: 0 })?;
                return Ok(premises);
            }
            if fact.joined(Connective::Implies).is_some() {
                let [premise, rest] = goal.split(last)?;
                premises.push(premise.last_as_claim()?);
                goal = rest;
                continue;
            }
            let (p, q) = sides(&fact)?;
            let [premise, known] = goal.have(if p == claim { q } else { p })?;
            known.using(&known.hypotheses()[last.index..])?.tautology(&[p, q])?;
            premises.push(premise.hide(last)?);
            return Ok(premises);
        }
    }

    /// Replaces `P` at `place` by `Q`, for a fact `P <-> Q`.
    pub(crate) fn rewrite(&self, place: &Place, fact: impl Into<Fact>) -> Result<Goal> {
        let known = fact.into().goal()?;
        let replacement = sides(known.claim()?)?.1.clone();
        let rule =
            Rule::Rewrite { position: place.position, path: place.path.clone(), replacement };
        let [equivalence, rewritten] = exactly(self.apply(rule)?)?;
        equivalence.defer_to(&known)?;
        Ok(rewritten)
    }

    /// Rewrites the whole claim.
    pub(crate) fn rewrite_claim(&self, fact: impl Into<Fact>) -> Result<Goal> {
        self.rewrite(&Position::right(0).into(), fact)
    }
}
