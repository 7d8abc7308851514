//! The states within some bounds that are unsafe, and the rounds that lead furthest from them.

use super::{Levels, Peak, Search, noise};
use crate::float::{FloatPolynomial, FloatRegion};
use crate::hybrid::runs::{Arrival, State};
use crate::{Constraint, Random, Stop};

/// From how many random states of a guard a round is taken, besides the extreme ones.
const SAMPLES: usize = 4;

impl Search<'_> {
    fn region(&self, levels: &Levels, place: usize, within: &[Constraint]) -> FloatRegion {
        let claims = self.claims(levels, place).unwrap_or_default();
        FloatRegion::new(&[within, &claims].concat(), self.automaton.width)
    }

    pub(super) fn is_safe(&self, levels: &Levels, head: usize) -> Result<bool, Stop> {
        let (facts, budget) = (&self.automaton.places[head].facts, self.budget);
        let inside = self.region(levels, head, facts);
        let points = inside.points(2, 6, budget)?;
        for case in self.automaton.unsafe_cases(head) {
            // Newton's method alone easily misses a narrow way out.
            for (Constraint { polynomial, .. }, point) in
                case.iter().filter_map(Constraint::lower_bound).cycle().zip(&points)
            {
                let far =
                    inside.climb(&FloatPolynomial::new(&polynomial), point.clone(), 0, budget)?;
                if FloatRegion::unbounded(case, far.len()).is_entered_by(&[far]) {
                    return Ok(false);
                }
            }
            if !self
                .region(levels, head, &[&case[..], facts].concat())
                .points(1, 8, budget)?
                .is_empty()
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// For each head that a round from `place` reaches, the peak of each template.
    pub(super) fn peaks(
        &self,
        levels: &Levels,
        place: usize,
    ) -> Result<Vec<Option<Vec<Peak>>>, Stop> {
        let (automaton, budget) = (self.automaton, self.budget);
        let (mut peaks, mut random) = (vec![None; levels.len()], Random::new(0));
        let is_wanted = |index: usize| {
            automaton
                .heads()
                .any(|head| levels[head].as_ref().is_none_or(|own| own[index].is_some()))
        };
        let wanted: Vec<usize> =
            (0..self.templates.len()).filter(|&index| is_wanted(index)).collect();
        for edge in automaton.leaving(place) {
            let region = self.region(levels, place, &automaton.edges[edge].guard);
            let mut starts: Vec<State> = region.points(SAMPLES, 3 * SAMPLES, budget)?;
            let count = starts.len();
            for &index in wanted.iter().filter(|_| count > 0) {
                let [height, push] = &self.heights[edge][index];
                let best =
                    starts.iter().max_by(|a, b| height.at(a).sum.total_cmp(&height.at(b).sum));
                let top = region.climb(height, best.cloned().unwrap_or_default(), 0, budget)?;
                // Of the states on that face, the ones that leave it fastest.
                let leaving = region.above(height, &top).climb(push, top, 0, budget)?;
                starts.push(region.climb(height, leaving, 0, budget)?);
            }
            for start in &starts {
                let mut arrivals = Vec::new();
                self.runner.follow(automaton, (edge, start), &mut random, &mut arrivals, budget)?;
                budget.spend((arrivals.len() * wanted.len()) as u64)?;
                let before: Vec<f64> =
                    self.floats.iter().map(|float| float.at(start).sum).collect();
                for Arrival { edge, state } in arrivals {
                    let unseen = Peak { any: f64::NEG_INFINITY, risen: f64::NEG_INFINITY };
                    let own: &mut Vec<Peak> = peaks[automaton.edges[edge].to]
                        .get_or_insert_with(|| vec![unseen; before.len()]);
                    for &index in &wanted {
                        let (value, peak) = (self.floats[index].at(&state).sum, &mut own[index]);
                        peak.any = peak.any.max(value);
                        if value > before[index] + 1e-4 * noise(value) {
                            peak.risen = peak.risen.max(value);
                        }
                    }
                }
            }
        }
        Ok(peaks)
    }
}
