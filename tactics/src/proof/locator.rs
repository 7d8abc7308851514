//! Choosing the formula that a rule works on.

use crate::error::Result;
use crate::syntax::pattern;
use crate::{Context, Error, Goal};
use dlproof_kernel::{Expr, Formula, Position, Sequent, Side};

/// Which formula of a goal a rule works on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Locator {
    /// The first that the rule fits: conclusions before hypotheses, whole formulas before subformulas.
    First,
    /// The formula at a position, or the subformula that a path leads to, as for [`Formula::at`].
    Position(Position, Vec<usize>),
    /// The first that the rule fits and the pattern matches, on the given side if any. In a pattern, a
    /// constant, property or program symbol named `_` stands for anything.
    Pattern(Option<Side>, Formula),
}

/// A formula or subformula of a goal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) position: Position,
    pub(crate) path: Vec<usize>,
}

impl Place {
    pub(crate) fn child(&self, index: usize) -> Self {
        Self { position: self.position, path: [self.path.as_slice(), &[index]].concat() }
    }

    /// The first subformula of the formula at `position` that `fits`, outermost and leftmost.
    pub(crate) fn search(
        sequent: &Sequent,
        position: Position,
        fits: impl Fn(&Formula) -> bool,
    ) -> Option<Self> {
        let mut path = Vec::new();
        let mut pending = vec![(Expr::from(sequent.get(position).ok()?), 0, None)];
        while let Some((expr, depth, index)) = pending.pop() {
            path.truncate(depth);
            path.extend(index);
            match &expr {
                Expr::Formula(formula) if fits(formula) => return Some(Self { position, path }),
                Expr::Term(_) => continue,
                _ => {}
            }
            let children = expr.children().into_iter().enumerate().rev();
            pending.extend(children.map(|(index, child)| (child, path.len(), Some(index))));
        }
        None
    }
}

impl From<Position> for Place {
    fn from(position: Position) -> Self {
        Self { position, path: vec![] }
    }
}

/// The positions of a sequent: conclusions first.
pub(crate) fn positions(sequent: &Sequent) -> impl Iterator<Item = Position> + use<> {
    (0..sequent.succedent().len())
        .map(Position::right)
        .chain((0..sequent.antecedent().len()).map(Position::left))
}

/// Where a tactic runs.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub(crate) cx: &'a Context,
    pub(crate) goal: &'a Goal,
    pub(crate) locator: &'a Locator,
}

impl Site<'_> {
    /// The chosen formula on `side` that `fits`, which `shape` describes.
    pub(crate) fn find(
        &self,
        side: Side,
        shape: &'static str,
        fits: impl Fn(&Formula) -> bool,
    ) -> Result<Position> {
        self.find_whole(|position, formula| position.side == side && fits(formula))?
            .ok_or(Error::NoMatch(shape))
    }

    /// The chosen whole formula that `fits`, on either side.
    pub(crate) fn find_whole(
        &self,
        fits: impl Fn(Position, &Formula) -> bool,
    ) -> Result<Option<Position>> {
        let sequent = self.goal.sequent();
        match self.locator {
            Locator::Position(_, path) if !path.is_empty() => {
                Err(Error::Arguments("this rule works on whole formulas, not inside them"))
            }
            Locator::Position(position, _) => {
                Ok(fits(*position, sequent.get(*position)?).then_some(*position))
            }
            _ => Ok(positions(sequent).find(|&position| {
                sequent.get(position).is_ok_and(|f| self.allows(position, f) && fits(position, f))
            })),
        }
    }

    /// The chosen formula or subformula that `fits`, on either side.
    pub(crate) fn find_inside(
        &self,
        shape: &'static str,
        fits: impl Fn(&Formula) -> bool,
    ) -> Result<Place> {
        let sequent = self.goal.sequent();
        let found = if let Locator::Position(position, path) = self.locator {
            fits(&sequent.get(*position)?.at(path)?)
                .then(|| Place { position: *position, path: path.clone() })
        } else {
            let inside = |position| {
                Place::search(sequent, position, |f| fits(f) && self.allows(position, f))
            };
            self.find_whole(|_, formula| fits(formula))?
                .map(Place::from)
                .or_else(|| positions(sequent).find_map(inside))
        };
        found.ok_or(Error::NoMatch(shape))
    }

    fn allows(&self, position: Position, formula: &Formula) -> bool {
        let Locator::Pattern(side, pattern) = self.locator else { return true };
        side.is_none_or(|side| side == position.side)
            && pattern::matches(&pattern.into(), &formula.into())
    }
}
