//! Following an ODE within its domain, with a stop wherever a comparison of the statement changes.

use super::model::{Model, System};
use super::number::{Purpose, Rough, root};
use dlproof_algebra::{Budget, Integrator, Progress, Stop};
use std::cmp::Ordering::{self, Equal};

const TOLERANCE: f64 = 1e-10;
/// The relative error that is allowed for a whole evolution.
const DRIFT: f64 = 1e-8;
/// The error that is allowed for the smallest values.
const LEAST_DRIFT: f64 = 1e-11;
/// An evolution ends after this many steps.
const MOST_STEPS: usize = 5_000;

/// A state at which an evolution may stop.
#[derive(Clone, Debug)]
pub(super) struct Moment {
    /// From the start of the evolution.
    pub(super) time: f64,
    pub(super) state: Vec<Rough>,
    /// Whether a comparison reaches its boundary here.
    pub(super) is_event: bool,
}

pub(super) struct Flow<'a> {
    pub(super) model: &'a Model,
    pub(super) system: &'a System,
    pub(super) horizon: f64,
    pub(super) purpose: Purpose,
    pub(super) budget: &'a Budget,
}

/// A difference that the evolution changes.
struct Watch {
    index: usize,
    /// Its value at the latest moment.
    latest: Rough,
    /// The moment since which it has been zero.
    zero_since: Option<usize>,
}

impl Flow<'_> {
    /// The moments from `start` to the end of the domain or the horizon; none if `start` is outside the domain.
    pub(super) fn moments(&self, start: &[Rough]) -> Result<Vec<Moment>, Stop> {
        if !self.model.holds(&self.system.domain, start, self.purpose) {
            return Ok(vec![]);
        }
        let mut course = Course::new(self, start);
        let mut integrator = self.integrator(start);
        let watching: u64 =
            course.watches.iter().map(|w| self.model.differences[w.index].cost()).sum();
        let cost = 2 * watching + self.system.source.size() as u64 + 10;
        let longest = self.horizon / if self.purpose == Purpose::Picture { 150.0 } else { 16.0 };
        let bounds = self.system.domain.differences();
        for _ in 0..MOST_STEPS {
            self.budget.spend(cost)?;
            let before = integrator.clone();
            let limit = self.horizon.min(before.time() + longest);
            if integrator.step(limit, self.budget)? == Progress::Ended {
                break;
            }
            let known = course.latest.clone();
            let exactly = |time: f64| {
                if time == integrator.time() {
                    return Ok(self.moment(time, integrator.state(), &known));
                }
                let mut again = before.clone();
                self.budget.spend(cost)?;
                again.advance_to(time, self.budget)?;
                Ok(self.moment(again.time(), again.state(), &known))
            };
            let roughly = |time: f64| self.moment(time, &integrator.state_at(time), &known);
            let span = [before.time(), integrator.time()];
            let mut marks = course.dips(|index| bounds.contains(&index), span, roughly);
            marks.push(span[1]);
            for mark in marks {
                if !course.advance(exactly(mark)?, exactly)? {
                    return Ok(course.moments);
                }
            }
        }
        Ok(course.moments)
    }

    /// For evidence it also follows a twin that starts slightly off, which shows how errors grow.
    fn integrator(&self, start: &[Rough]) -> Integrator<impl FnMut(&[f64], &mut [f64]) + Clone> {
        let mut copies = vec![start.iter().map(|number| number.value).collect::<Vec<_>>()];
        if self.purpose == Purpose::Evidence {
            let off = |(slot, number): (usize, &Rough)| {
                let direction = [0.9, -0.6, 0.4, -0.8, 0.7][slot % 5];
                number.value + direction * number.error.max(DRIFT / 10.0 * number.value.abs())
            };
            copies.push(start.iter().enumerate().map(off).collect());
        }
        let rates = &self.system.rates;
        let initial = copies.iter().flat_map(|copy| rates.iter().map(|rate| copy[rate.slot]));
        let initial = initial.collect();
        let derivative = move |values: &[f64], slopes: &mut [f64]| {
            let parts = values.chunks(rates.len()).zip(slopes.chunks_mut(rates.len()));
            for (copy, (values, slopes)) in copies.iter_mut().zip(parts) {
                rates.iter().zip(values).for_each(|(rate, value)| copy[rate.slot] = *value);
                rates.iter().zip(slopes).for_each(|(rate, to)| *to = rate.expression.value(copy));
            }
        };
        Integrator::new(derivative, initial, TOLERANCE)
    }

    fn moment(&self, time: f64, values: &[f64], earlier: &Moment) -> Moment {
        let (rates, mut state) = (&self.system.rates, earlier.state.clone());
        for (index, rate) in rates.iter().enumerate() {
            let (value, old) = (values[index], state[rate.slot]);
            let apart = values.get(rates.len() + index).map_or(0.0, |twin| (twin - value).abs());
            let drift = LEAST_DRIFT.max(DRIFT * value.abs().max(old.value.abs()));
            let error = old.error.max(apart).max(if value == old.value { 0.0 } else { drift });
            state[rate.slot] = Rough { value, error };
        }
        Moment { time, state, is_event: false }
    }
}

/// An evolution so far.
struct Course<'a> {
    flow: &'a Flow<'a>,
    watches: Vec<Watch>,
    moments: Vec<Moment>,
    /// The latest moment, even if it is no place to stop.
    latest: Moment,
}

fn side(number: Rough) -> Option<Ordering> {
    number.sign()
}

impl<'a> Course<'a> {
    fn new(flow: &'a Flow<'a>, start: &[Rough]) -> Self {
        let moves = |index: &usize| {
            let slots = &flow.model.differences[*index].slots;
            flow.system.rates.iter().any(|rate| slots.contains(&rate.slot))
        };
        let watch = |index| {
            let latest = flow.model.difference(index, start);
            Watch { index, latest, zero_since: (side(latest) == Some(Equal)).then_some(0) }
        };
        let watches = (0..flow.model.differences.len()).filter(moves).map(watch).collect();
        let latest = Moment { time: 0.0, state: start.to_vec(), is_event: false };
        Self { flow, watches, moments: vec![latest.clone()], latest }
    }

    /// The times within a step at which a difference comes closest to zero, and might touch or cross it unseen.
    fn dips(
        &self,
        matters: impl Fn(usize) -> bool,
        [from, to]: [f64; 2],
        at: impl Fn(f64) -> Moment,
    ) -> Vec<f64> {
        let (mut dips, mut probes) = (Vec::new(), None);
        let instant = (to - from) * 1e-4;
        for watch in self.watches.iter().filter(|w| matters(w.index) && w.zero_since.is_none()) {
            let height = |moment: &Moment| {
                self.flow.model.difference(watch.index, &moment.state).value
                    * watch.latest.value.signum()
            };
            let [early, late, end] =
                probes.get_or_insert_with(|| [from + instant, to - instant, to].map(&at));
            if height(early) < watch.latest.value.abs() && height(late) < height(end) {
                let (mut low, mut high) = (from, to);
                for _ in 0..50 {
                    let (left, right) = (low + (high - low) / 3.0, high - (high - low) / 3.0);
                    let is_left = height(&at(left)) < height(&at(right));
                    (low, high) = if is_left { (low, right) } else { (left, high) };
                }
                dips.push(low);
            }
        }
        dips.sort_by(f64::total_cmp);
        dips
    }

    /// Goes on to `next` by way of every crossing before it, and says whether the evolution can go further.
    fn advance(
        &mut self,
        next: Moment,
        at: impl Fn(f64) -> Result<Moment, Stop>,
    ) -> Result<bool, Stop> {
        let model = self.flow.model;
        let mut crossings = Vec::new();
        for watch in self.watches.iter().filter(|watch| watch.zero_since.is_none()) {
            let later = model.difference(watch.index, &next.state);
            if later.value * watch.latest.value < 0.0 && side(later) != Some(Equal) {
                let height = |time| {
                    at(time)
                        .map_or(0.0, |moment| model.difference(watch.index, &moment.state).value)
                };
                let ends = [self.latest.time, next.time];
                crossings.push(root(height, ends, [watch.latest.value, later.value]));
            }
        }
        crossings.sort_by(f64::total_cmp);
        for time in crossings {
            if !self.visit(at(time)?, &at)? {
                return Ok(false);
            }
        }
        self.visit(next, &at)
    }

    fn visit(
        &mut self,
        mut next: Moment,
        at: impl Fn(f64) -> Result<Moment, Stop>,
    ) -> Result<bool, Stop> {
        let Flow { model, system, purpose, horizon, .. } = *self.flow;
        let values: Vec<_> =
            self.watches.iter().map(|watch| model.difference(watch.index, &next.state)).collect();
        for (watch, &value) in self.watches.iter().zip(&values) {
            match watch.zero_since {
                // It was only too small to see. If that lasted long, it may be an error that has grown.
                Some(since) if side(value) != Some(Equal) => {
                    let began = self.moments.get(since).unwrap_or(&self.latest).time;
                    let is_late = self.latest.time - began > horizon / 50.0;
                    if purpose == Purpose::Evidence || !is_late {
                        self.moments.truncate(since + 1);
                    }
                    if purpose == Purpose::Evidence && is_late {
                        return Ok(false);
                    }
                }
                // What creeps up to zero may never get there.
                None if purpose.sign(watch.latest).is_some()
                    && purpose.sign(value).is_none()
                    && value.value.is_finite() =>
                {
                    return Ok(false);
                }
                _ => {}
            }
        }
        let on_the_way = |index| {
            let earlier = side(model.difference(index, &self.latest.state))?;
            Some(earlier.then(side(model.difference(index, &next.state))?))
        };
        if system.domain.truth(&on_the_way) != Some(true) {
            return Ok(false);
        }
        if !model.holds(&system.domain, &next.state, Purpose::Picture) {
            let last = at(next.time - (next.time - self.latest.time) / 50.0)?;
            let is_inside = model.holds(&system.domain, &last.state, purpose);
            self.moments.extend(is_inside.then_some(last));
            return Ok(false);
        }
        for (watch, value) in self.watches.iter_mut().zip(values) {
            let is_zero = side(value) == Some(Equal);
            next.is_event |= is_zero && watch.zero_since.is_none();
            watch.zero_since = is_zero.then(|| watch.zero_since.unwrap_or(self.moments.len()));
            watch.latest = value;
        }
        self.moments.push(next.clone());
        self.latest = next;
        Ok(true)
    }
}
