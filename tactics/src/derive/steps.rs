//! Structural steps.

use crate::error::Result;
use crate::proof::locator::Place;
use crate::{Error, Goal, Proof};
use dlproof_kernel::{Formula, Position, Rule, Sequent, Side};

/// The goals of a step whose number of premises is known.
pub(crate) fn exactly<const N: usize>(goals: Vec<Goal>) -> Result<[Goal; N]> {
    goals.try_into().map_err(|goals: Vec<Goal>| Error::Branches { goals: goals.len(), tactics: N })
}

impl Goal {
    /// The goal `⊢ formula`.
    pub(crate) fn of(formula: Formula) -> Self {
        Self::new(Sequent::new([], [formula]))
    }

    /// The first conclusion.
    pub(crate) fn claim(&self) -> Result<&Formula> {
        self.formula(Position::right(0))
    }

    pub(crate) fn hypotheses(&self) -> &[Formula] {
        self.sequent().antecedent()
    }

    pub(crate) fn formula(&self, position: Position) -> Result<&Formula> {
        Ok(self.sequent().get(position)?)
    }

    pub(crate) fn subformula(&self, place: &Place) -> Result<Formula> {
        Ok(self.formula(place.position)?.at(&place.path)?)
    }

    /// The position of the formula that was added to `side` last.
    pub(crate) fn last(&self, side: Side) -> Position {
        Position { side, index: self.sequent().side(side).len().saturating_sub(1) }
    }

    /// The last position of `formula` on `side`.
    pub(crate) fn position(&self, side: Side, formula: &Formula) -> Result<Position> {
        let index = self.sequent().side(side).iter().rposition(|other| other == formula);
        let absent = || Error::Unfit(formula.into(), "is not in the goal");
        index.map(|index| Position { side, index }).ok_or_else(absent)
    }

    /// Applies a rule with one premise.
    pub(crate) fn step(&self, rule: Rule) -> Result<Goal> {
        exactly(self.apply(rule)?).map(|[goal]| goal)
    }

    /// Applies the rule of the connective at `position`.
    pub(crate) fn split<const N: usize>(&self, position: Position) -> Result<[Goal; N]> {
        exactly(self.apply(Rule::Decompose(position))?)
    }

    /// Applies the rule of the connective of `hypothesis`.
    pub(crate) fn split_hypothesis<const N: usize>(
        &self,
        hypothesis: &Formula,
    ) -> Result<[Goal; N]> {
        self.split(self.position(Side::Left, hypothesis)?)
    }

    /// `Γ ⊢ A -> B, Δ` from `Γ, A ⊢ B, Δ`.
    pub(crate) fn intro(&self) -> Result<Goal> {
        self.step(Rule::Decompose(Position::right(0)))
    }

    /// `Γ ⊢ A & B, Δ` from `Γ ⊢ A, Δ` and `Γ ⊢ B, Δ`.
    pub(crate) fn both(&self) -> Result<[Goal; 2]> {
        self.split(Position::right(0))
    }

    /// Splits the last hypothesis into its conjuncts.
    pub(crate) fn flatten_last(&self) -> Result<Goal> {
        self.step(Rule::Flatten(self.last(Side::Left)))
    }

    /// `Γ ⊢ P, Δ` from `Γ ⊢ fact, Δ` and `Γ, fact ⊢ P, Δ`.
    pub(crate) fn have(&self, fact: &Formula) -> Result<[Goal; 2]> {
        let [show, known] = exactly(self.apply(Rule::Cut(fact.clone()))?)?;
        Ok([show.last_as_claim()?, known])
    }

    /// Drops the claim, and puts the last conclusion in its place.
    pub(super) fn last_as_claim(&self) -> Result<Goal> {
        self.rearrange(Side::Right, |indices| {
            if indices.len() > 1 {
                indices.swap_remove(0);
            }
        })
    }

    /// Keeps only these formulas, in this order.
    pub(crate) fn keep(&self, hypotheses: &[Formula], conclusions: &[Formula]) -> Result<Goal> {
        let indices = |side, formulas: &[Formula]| -> Result<Vec<_>> {
            formulas.iter().map(|formula| Ok(self.position(side, formula)?.index)).collect()
        };
        self.step(Rule::Select {
            antecedent: indices(Side::Left, hypotheses)?,
            succedent: indices(Side::Right, conclusions)?,
        })
    }

    /// Closes the goal by a proof of some of its formulas.
    pub(crate) fn weaken_to(&self, proof: &Proof) -> Result<()> {
        self.keep(proof.sequent().antecedent(), proof.sequent().succedent())?.close(proof)
    }

    /// Keeps only the claim and these hypotheses.
    pub(crate) fn using(&self, hypotheses: &[Formula]) -> Result<Goal> {
        self.keep(hypotheses, std::slice::from_ref(self.claim()?))
    }

    /// Keeps only the hypotheses that are `wanted`.
    pub(crate) fn retain(&self, wanted: impl Fn(&Formula) -> bool) -> Result<Goal> {
        self.rearrange(Side::Left, |indices| {
            indices.retain(|&index| wanted(&self.hypotheses()[index]))
        })
    }

    pub(crate) fn hide(&self, position: Position) -> Result<Goal> {
        self.formula(position)?;
        self.rearrange(position.side, |indices| _ = indices.remove(position.index))
    }

    /// Drops the last copy of `hypothesis`.
    pub(crate) fn forget(&self, hypothesis: &Formula) -> Result<Goal> {
        self.hide(self.position(Side::Left, hypothesis)?)
    }

    /// Moves the formula at `position` to `index`, or as near as it can.
    pub(crate) fn shift(&self, position: Position, index: usize) -> Result<Goal> {
        self.formula(position)?;
        self.rearrange(position.side, |indices| {
            indices.remove(position.index);
            indices.insert(index.min(indices.len()), position.index);
        })
    }

    /// Runs a derivation with the conclusion at `position` as the claim, and then moves the claim back.
    pub(crate) fn claiming(
        &self,
        position: Position,
        derive: impl FnOnce(&Goal) -> Result<Vec<Goal>>,
    ) -> Result<Vec<Goal>> {
        let restore = |goal: Goal| {
            if goal.sequent().succedent().len() != self.sequent().succedent().len() {
                return Ok(goal);
            }
            let restored = goal.shift(Position::right(0), position.index)?;
            Ok(goal.label().into_iter().fold(restored, Goal::labelled))
        };
        derive(&self.shift(position, 0)?)?.into_iter().map(restore).collect()
    }

    fn rearrange(&self, side: Side, change: impl FnOnce(&mut Vec<usize>)) -> Result<Goal> {
        let all = |side| Vec::from_iter(0..self.sequent().side(side).len());
        let mut changed = all(side);
        change(&mut changed);
        match side {
            _ if changed == all(side) => Ok(self.clone()),
            Side::Left => {
                self.step(Rule::Select { antecedent: changed, succedent: all(Side::Right) })
            }
            Side::Right => {
                self.step(Rule::Select { antecedent: all(Side::Left), succedent: changed })
            }
        }
    }

    /// Closes the goal if a formula stands on both sides.
    pub(crate) fn identity(&self) -> Result<()> {
        let hypotheses = self.hypotheses();
        let mut conclusions = self.sequent().succedent().iter().enumerate();
        let pair = conclusions.find_map(|(succedent, formula)| {
            hypotheses
                .iter()
                .position(|other| other == formula)
                .map(|antecedent| Rule::Identity { antecedent, succedent })
        });
        self.apply(pair.ok_or(Error::NoMatch("a formula on both sides"))?).map(drop)
    }
}
