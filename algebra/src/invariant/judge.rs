//! Whether a conjunction has a solution: Newton's method is asked first, and then the oracle.

use super::Oracle;
use crate::float::FloatRegion;
use crate::{Budget, Constraint, Stop};

/// Milliseconds for the oracle, on a question that only might matter and on one that does.
pub(super) const BRIEFLY: u64 = 40;
pub(super) const AT_LENGTH: u64 = 1500;

/// Milliseconds for finding a counterexample, before the oracle is asked.
const SAMPLING: u64 = 4;

/// What became of the claim that a conjunction has no solution.
pub(super) enum Verdict {
    Empty,
    /// It seems to have one.
    Inhabited,
    Unknown,
}

/// Decides conjunctions: numerically if they have a solution, and by the oracle if not.
pub(super) struct Judge<'a, 'b> {
    pub oracle: &'a mut Oracle<'b>,
    pub dimension: usize,
}

impl Judge<'_, '_> {
    /// A point that seems to satisfy the constraints.
    pub(super) fn witness(
        &self,
        constraints: &[Constraint],
        budget: &Budget,
    ) -> Result<Option<Vec<f64>>, Stop> {
        let region = FloatRegion::new(constraints, self.dimension);
        Ok(budget.within(SAMPLING, |budget| region.witness(budget))?.flatten())
    }

    pub(super) fn decide(
        &mut self,
        constraints: &[Constraint],
        milliseconds: u64,
        budget: &Budget,
    ) -> Result<Verdict, Stop> {
        if constraints.iter().any(Constraint::is_absurd) {
            return Ok(Verdict::Empty);
        }
        if self.witness(constraints, budget)?.is_some() {
            return Ok(Verdict::Inhabited);
        }
        if milliseconds == 0 {
            return Ok(Verdict::Unknown);
        }
        let is_empty = budget.within(milliseconds, |budget| (self.oracle)(constraints, budget))?;
        Ok(if is_empty == Some(true) { Verdict::Empty } else { Verdict::Unknown })
    }

    pub(super) fn is_empty(
        &mut self,
        parts: &[&[Constraint]],
        milliseconds: u64,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        Ok(matches!(self.decide(&parts.concat(), milliseconds, budget)?, Verdict::Empty))
    }
}
