//! Guessing a link's centre, and the linear flow about it.

use super::encloser::Encloser;
use super::lemma::{CENTRE_DEGREE, FRAME_DEGREE};
use super::survey::PRECISE;
use super::system::System;
use crate::Context;
use crate::error::Result;
use dlproof_algebra::taylor::{Grid, Model, Powers, Series, Transport, power_below};

/// The size of the errors at which the flow is linearised, in units.
const NUDGE: f64 = 1.0 / 65536.0;

/// What the links of one chain share.
pub(super) struct Planner<'a> {
    pub(super) cx: &'a Context,
    pub(super) system: &'a System,
    pub(super) units: &'a [f64],
    pub(super) tolerance: f64,
}

impl Planner<'_> {
    pub(super) fn charge(&self, encloser: &mut Encloser<f64>) -> Result<()> {
        Ok(self.cx.budget.spend(100 + std::mem::take(&mut encloser.work().cost))?)
    }

    /// The rates of change with the phase, where the coordinates are these polynomials.
    fn rates(
        &self,
        places: &[Series<f64>],
        [middle, half]: [f64; 2],
        tolerance: f64,
    ) -> Result<Vec<Series<f64>>> {
        let System { cube, lasting, names, coordinates, .. } = self.system;
        let mut encloser = Encloser::new(None, cube, lasting, tolerance);
        let time = Series::constant(middle).plus(&Series::linear(0, half));
        encloser.learn(&(&names.time).into(), Model::exact(time));
        for (coordinate, place) in coordinates.iter().zip(places) {
            encloser.learn(&(&coordinate.var).into(), Model::exact(place.clone()));
        }
        let rates = coordinates
            .iter()
            .map(|it| Ok(encloser.model(&it.term)?.series.scaled(&half)))
            .collect();
        self.charge(&mut encloser).and(rates)
    }

    /// Picard's iteration, ever more precise as it settles. Also tells how much of the rates was cut off.
    pub(super) fn centre(
        &self,
        starts: &[Series<f64>],
        times: [f64; 2],
    ) -> Result<Option<(Vec<Series<f64>>, f64)>> {
        let (mut centre, mut change) = (starts.to_vec(), 1.0f64);
        for _ in 0..30 {
            let tolerance = self.tolerance.max(power_below(change.min(1.0) / 512.0));
            let (before, mut excess) = (std::mem::take(&mut change), 0.0f64);
            for (j, rate) in self.rates(&centre, times, tolerance)?.iter().enumerate() {
                let kept = rate.filter(|powers| powers.exponent(0) < CENTRE_DEGREE);
                let rise = kept.integral(0);
                let next = starts[j].plus(&rise).minus(&rise.at(0, -1.0));
                excess = excess.max((rate.size() - kept.size()) / self.units[j]);
                change = change.max(next.minus(&centre[j]).size() / self.units[j]);
                centre[j] = next;
            }
            if change > 30.0 {
                break;
            } else if tolerance == self.tolerance
                && (change < 8.0 * tolerance || change > 0.7 * before)
            {
                let round =
                    |(place, unit): (&Series<f64>, &f64)| place.rounded(tolerance * unit / 16.0);
                return Ok(Some((
                    centre.iter().zip(self.units).map(round).collect(),
                    excess / tolerance,
                )));
            }
        }
        Ok(None)
    }

    /// The linear flow along the middle of the centre, in units.
    pub(super) fn transport(&self, centre: &[Series<f64>], times: [f64; 2]) -> Result<Transport> {
        let first = self.system.first_error();
        let nudged = |(j, place): (usize, &Series<f64>)| {
            place
                .filter(|it| it.is_before(1))
                .plus(&Series::linear(first + j, NUDGE * self.units[j]))
        };
        let rates =
            self.rates(&Vec::from_iter(centre.iter().enumerate().map(nudged)), times, PRECISE)?;
        let coefficient = |k| {
            let rates = Vec::from_iter(rates.iter().map(|rate| rate.factor_of(0, k)));
            Grid::new(rates.len(), |i, j| {
                rates[i].coefficient(Powers::of(first + j, 1)) / NUDGE / self.units[i]
            })
        };
        Ok(Transport::new(&Vec::from_iter((0..=FRAME_DEGREE).map(coefficient))))
    }
}
