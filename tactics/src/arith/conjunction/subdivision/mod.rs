//! Refutation by cutting space into simplicial cones, bounded or not, until on each the
//! coefficients alone contradict the facts. See [`dlproof_algebra::Shear`] for the mathematics.

mod chart;
mod cone;
mod cut;

use dlproof_algebra::{Budget, Polynomial, Sampler, Signs, Stop};

use super::system::System;
use crate::arith::derivation::Verdict;
use chart::Chart;
use cone::Cone;

/// A cone this many cuts deep, for each of its dimensions, is taken to hold a point where the
/// facts only just fail, which no further cut would exclude.
const DEPTH_PER_DIMENSION: usize = 40;

pub(super) fn subdivide(system: &System, budget: &Budget) -> Result<Verdict, Stop> {
    let mut search = Search {
        system,
        budget,
        sampler: Sampler::new(system.constraints()),
        stuck: false,
        visits: 0,
        start: budget.spent(),
        wasted: 0,
    };
    search.cover(Chart::new(system))
}

struct Search<'a> {
    system: &'a System,
    budget: &'a Budget,
    sampler: Sampler<'a>,
    stuck: bool,
    visits: usize,
    /// The meter's reading at the start.
    start: u64,
    /// The steps that combinations of facts have taken since the last one that succeeded.
    wasted: u64,
}

impl Search<'_> {
    /// Splits on the signs of the variables that have no bound, down to cones.
    fn cover(&mut self, mut chart: Chart) -> Result<Verdict, Stop> {
        self.budget.spend(20)?;
        if self.stuck {
            return Ok(Verdict::Unknown);
        }
        match chart.place_bounded(self.system) {
            Some(var) => Verdict::by_cases(&Polynomial::var(var), Signs::NONNEGATIVE, |sign| {
                let mut chart = chart.clone();
                chart.place(var, sign);
                self.cover(chart)
            }),
            None => self.explore(chart.into_cone(self.system, self.budget)?, 0),
        }
    }

    fn explore(&mut self, mut cone: Cone, depth: usize) -> Result<Verdict, Stop> {
        cone.drop_settled(self.budget)?;
        if let Some(refutation) = cone.refute_by_one() {
            return Ok(Verdict::Refuted(refutation));
        }
        if let Some(face) = cone.touching_face() {
            return Verdict::by_cases(cone.forms[face].polynomial(), Signs::POSITIVE, |sign| {
                let mut part = cone.clone();
                part.forms[face] = part.forms[face].both(sign);
                if self.stuck { Ok(Verdict::Unknown) } else { self.explore(part, depth + 1) }
            });
        }
        let shear = match cone.cut_along_plane() {
            Some(shear) => Some(shear),
            None => {
                if let Some(verdict) = self.examine(&cone)? {
                    return Ok(verdict);
                }
                let terms: usize =
                    cone.shapes.iter().map(|shape| shape.polynomial.terms().len()).sum();
                self.budget.spend((terms * (2 + cone.forms.len())) as u64)?;
                cone.cut_across_edge()
            }
        };
        let Some(shear) =
            shear.filter(|_| depth < DEPTH_PER_DIMENSION * (cone.forms.len() - cone.groups.len()))
        else {
            self.stuck = true;
            return Ok(Verdict::Unknown);
        };
        let (wall, signs) = cone.wall(&shear);
        Verdict::by_cases(&wall, signs, |side| {
            if self.stuck {
                return Ok(Verdict::Unknown);
            }
            let shear = if side.signs() == signs { shear.clone() } else { shear.opposite() };
            self.explore(cone.sheared(&shear, side, self.budget)?, depth + 1)
        })
    }

    /// Looks for a solution in the cone, and for a combination of facts that excludes it.
    fn examine(&mut self, cone: &Cone) -> Result<Option<Verdict>, Stop> {
        if let Some(hint) = cone.promising_point() {
            self.visits += 1;
            // An equation makes nearly every cone along it look promising.
            if self.visits.is_power_of_two() || !cone.has_equation() {
                let value =
                    |var| hint.iter().find(|entry| entry.0 == var).map(|entry| entry.1.clone());
                if let Some(point) = self.sampler.complete(value, self.budget)? {
                    return Ok(Some(Verdict::Satisfied(point)));
                }
            }
        }
        let before = self.budget.spent();
        if 2 * self.wasted > before - self.start {
            return Ok(None);
        }
        let refutation = cone.refute_by_several(self.budget)?;
        self.wasted =
            if refutation.is_some() { 0 } else { self.wasted + self.budget.spent() - before };
        Ok(refutation.map(Verdict::Refuted))
    }
}
