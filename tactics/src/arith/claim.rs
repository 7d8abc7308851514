//! Formulas that are taken to be true or false.

use dlproof_algebra::{Budget, Stop};
use dlproof_kernel::Connective::{And, Implies, Or};
use dlproof_kernel::{Formula, FormulaKind, Position, Rule, Sequent, Side};

use crate::Goal;
use crate::derive::exactly;
use crate::error::Result;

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

    /// The claims of a sequent, taken apart as far as that needs no cases.
    pub fn parts(sequent: &Sequent, budget: &Budget) -> std::result::Result<Vec<Claim>, Stop> {
        let (mut pending, mut parts) = (Vec::from_iter(Claim::all(sequent)), Vec::new());
        pending.reverse();
        while let Some(claim) = pending.pop() {
            budget.spend(1)?;
            let same = |formula: &Formula| Claim { side: claim.side, formula: formula.clone() };
            match (claim.side, claim.formula.kind()) {
                (_, FormulaKind::Not(p)) => pending.push(same(p).opposite()),
                (Side::Left, FormulaKind::Binary(And, p, q))
                | (Side::Right, FormulaKind::Binary(Or, p, q)) => {
                    pending.extend([same(q), same(p)])
                }
                (Side::Right, FormulaKind::Binary(Implies, p, q)) => {
                    pending.extend([same(q), same(p).opposite()])
                }
                _ => parts.push(claim),
            }
        }
        Ok(parts)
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

/// The goal whose formulas are the [`Claim::parts`] of `goal`.
pub(super) fn take_apart(goal: &Goal) -> Result<Goal> {
    let rule = |side, index, formula: &Formula| match (side, formula.kind()) {
        (Side::Left, FormulaKind::Binary(And, ..)) | (Side::Right, FormulaKind::Binary(Or, ..)) => {
            Some(Rule::Flatten(Position { side, index }))
        }
        (_, FormulaKind::Not(_)) | (Side::Right, FormulaKind::Binary(Implies, ..)) => {
            Some(Rule::Decompose(Position { side, index }))
        }
        _ => None,
    };
    let mut goal = goal.clone();
    loop {
        let first = |side| {
            goal.sequent().side(side).iter().enumerate().find_map(|(index, f)| rule(side, index, f))
        };
        let Some(rule) = first(Side::Right).or_else(|| first(Side::Left)) else {
            return Ok(goal);
        };
        goal = goal.step(rule)?;
    }
}
