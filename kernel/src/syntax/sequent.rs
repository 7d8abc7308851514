//! Sequents.

use super::Formula;
use crate::Error;
use crate::error::Result;
use crate::limits::affordable;
use std::sync::Arc;

/// `Γ ⊢ Δ`: in a state where all of `Γ` hold, one of `Δ` does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sequent {
    antecedent: Arc<Vec<Formula>>,
    succedent: Arc<Vec<Formula>>,
}

/// A side of the turnstile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The antecedent.
    Left,
    /// The succedent.
    Right,
}

/// Where a formula stands in a sequent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    /// Its side.
    pub side: Side,
    /// Its place on that side, from zero.
    pub index: usize,
}

impl Position {
    /// A place in the antecedent.
    pub fn left(index: usize) -> Self {
        Self { side: Side::Left, index }
    }

    /// A place in the succedent.
    pub fn right(index: usize) -> Self {
        Self { side: Side::Right, index }
    }
}

impl Sequent {
    /// `antecedent ⊢ succedent`
    pub fn new(
        antecedent: impl IntoIterator<Item = Formula>,
        succedent: impl IntoIterator<Item = Formula>,
    ) -> Self {
        Self {
            antecedent: Arc::new(Vec::from_iter(antecedent)),
            succedent: Arc::new(Vec::from_iter(succedent)),
        }
    }

    /// The hypotheses.
    pub fn antecedent(&self) -> &[Formula] {
        &self.antecedent
    }

    /// The conclusions.
    pub fn succedent(&self) -> &[Formula] {
        &self.succedent
    }

    /// The formulas of one side.
    pub fn side(&self, side: Side) -> &[Formula] {
        if side == Side::Left { &self.antecedent } else { &self.succedent }
    }

    /// The hypotheses and then the conclusions.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.antecedent.iter().chain(self.succedent.iter())
    }

    /// The formula at `position`.
    pub fn get(&self, position: Position) -> Result<&Formula> {
        self.side(position.side).get(position.index).ok_or(Error::NoFormula(position))
    }

    /// Puts `formulas` in place of the one at `position`, which the caller has looked up.
    pub(crate) fn replace(&self, position: Position, formulas: &[&Formula]) -> Self {
        let mut changed = self.clone();
        let place = position.index..=position.index;
        changed.side_mut(position.side).splice(place, formulas.iter().copied().cloned());
        changed
    }

    /// Adds `formula` as the last of its side.
    pub(crate) fn with(mut self, side: Side, formula: &Formula) -> Self {
        let formulas = self.side_mut(side);
        formulas.reserve_exact(1);
        formulas.push(formula.clone());
        self
    }

    pub(crate) fn map(&self, change: impl Fn(&Formula) -> Result<Formula>) -> Result<Self> {
        affordable(self.formulas().map(Formula::size), 1)?;
        let side = |formulas: &[Formula]| formulas.iter().map(&change).collect::<Result<Vec<_>>>();
        Ok(Self::new(side(&self.antecedent)?, side(&self.succedent)?))
    }

    fn side_mut(&mut self, side: Side) -> &mut Vec<Formula> {
        Arc::make_mut(if side == Side::Left { &mut self.antecedent } else { &mut self.succedent })
    }
}
