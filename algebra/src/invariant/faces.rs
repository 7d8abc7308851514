//! Inequalities that are invariant only together, as the faces of one set.

use super::judge::{BRIEFLY, Verdict};
use super::knowledge::Knowledge;
use super::{Cut, Reason};
use crate::sos::Extent;
use crate::{Budget, Constraint, Polynomial, Rational, Signs, Stop};

impl Knowledge<'_, '_> {
    /// New bounds on the variables: the range of the runs, widened by a multiple `room` of itself.
    pub(super) fn simulated_bounds(
        &mut self,
        room: f64,
        budget: &Budget,
    ) -> Result<Vec<Constraint>, Stop> {
        let (states, known) = (self.field.states(), Extent::of_variables(&self.domain));
        let runs = self.runs(budget)?;
        let mut bounds = Vec::new();
        for var in states {
            let mut values: Vec<f64> = runs.iter().flatten().map(|state| state[var]).collect();
            values.sort_by(f64::total_cmp);
            let [low, .., high] = values[..] else { continue };
            let (middle, known) =
                (values[values.len() / 2], known.get(&var).unwrap_or(&Extent::ALL));
            for (end, known, sign) in [(low, known.low, 1), (high, known.high, -1)] {
                // The other end may be far off on its way to infinity.
                let margin =
                    room * (high - low).min(1.0 + 2.0 * (middle - end).abs()).max(1e-3 * end.abs());
                let level = Rational::approximate(end - sign as f64 * margin, 0.5 * margin);
                bounds.extend(level.filter(|_| known.is_infinite()).map(|level| {
                    Constraint {
                        polynomial: (Polynomial::var(var) - Polynomial::from(level))
                            .scale(&Rational::from(sign)),
                        signs: Signs::NONNEGATIVE,
                    }
                }));
            }
        }
        Ok(bounds)
    }

    /// Adopts the greatest set of the inequalities that the flow enters on every face.
    pub(super) fn adopt_together(
        &mut self,
        claim: Vec<Constraint>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let mut cut = Cut { claim, reason: Reason::Barrier };
        // Counterexamples are cheap, so they remove all that they can before the oracle is asked.
        for milliseconds in [0, BRIEFLY] {
            loop {
                let mut kept = Vec::new();
                for (claim, obligation) in cut.claim.iter().zip(cut.obligations(&self.field)) {
                    let is_kept = match self.judge.decide(
                        &[&obligation[..], &self.domain].concat(),
                        milliseconds,
                        budget,
                    )? {
                        Verdict::Inhabited => false,
                        Verdict::Unknown => milliseconds == 0,
                        Verdict::Empty => self.holds_initially(claim, BRIEFLY, budget)?,
                    };
                    kept.extend(is_kept.then(|| claim.clone()));
                }
                if std::mem::replace(&mut cut.claim, kept).len() == cut.claim.len() {
                    break;
                }
            }
        }
        let is_found = !cut.claim.is_empty();
        if is_found {
            self.adopt(cut);
        }
        Ok(is_found)
    }
}
