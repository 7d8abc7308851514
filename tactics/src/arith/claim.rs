//! Formulas that are taken to be true or false.

use dlproof_kernel::{Formula, Position, Rule, Sequent, Side};

use crate::derive::exactly;
use crate::error::Result;
use crate::{Goal, Proof};

/// What a state that falsifies a sequent must do: make a formula true, if it is on the left, or
/// false, if it is on the right. A sequent is valid if its claims contradict each other.
#[derive(Clone, Debug)]
pub(super) struct Claim {
    pub side: Side,
    pub formula: Formula,
}

impl Claim {
    pub fn all(sequent: &Sequent) -> impl Iterator<Item = Claim> {
        [Side::Left, Side::Right].into_iter().flat_map(|side| {
            sequent.side(side).iter().map(move |f| Claim { side, formula: f.clone() })
        })
    }

    pub fn sequent(claims: impl IntoIterator<Item = Claim>) -> Sequent {
        let (left, right): (Vec<_>, Vec<_>) =
            claims.into_iter().partition(|claim| claim.side == Side::Left);
        Sequent::new(
            left.into_iter().map(|claim| claim.formula),
            right.into_iter().map(|claim| claim.formula),
        )
    }

    pub fn goal(claims: impl IntoIterator<Item = Claim>) -> Goal {
        Goal::new(Claim::sequent(claims))
    }

    pub fn opposite(&self) -> Claim {
        Claim {
            side: if self.side == Side::Left { Side::Right } else { Side::Left },
            formula: self.formula.clone(),
        }
    }

    pub fn position(&self, goal: &Goal) -> Result<Position> {
        goal.position(self.side, &self.formula)
    }

    /// The goal with this claim, and the goal with its opposite.
    pub fn cut(&self, goal: &Goal) -> Result<[Goal; 2]> {
        let [right, left] = exactly(goal.apply(Rule::Cut(self.formula.clone()))?)?;
        Ok(if self.side == Side::Left { [left, right] } else { [right, left] })
    }
}

impl Goal {
    /// Closes the goal by a proof of some of its formulas.
    pub(super) fn weaken_to(&self, proof: &Proof) -> Result<()> {
        self.keep(proof.sequent().antecedent(), proof.sequent().succedent())?.close(proof)
    }
}
