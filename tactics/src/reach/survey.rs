//! A first look at a system: when it ends, and a few runs in floating point.

use super::encloser::Encloser;
use super::system::System;
use super::truth::{atoms, difference, truth};
use crate::Context;
use crate::error::Result;
use crate::syntax::Valuation;
use crate::syntax::atoms::signs_of;
use dlproof_algebra::taylor::{Model, Powers, Series};
use dlproof_algebra::{Integrator, Progress, Random};
use dlproof_kernel::{Formula, FormulaKind, Term};

/// How many corners of the starts are followed, besides their centre.
const CORNERS: usize = 6;
const MOST_STEPS: usize = 5_000;
const TOLERANCE: f64 = 1e-9;
/// The tolerance of models whose errors are to be of no account.
pub(super) const PRECISE: f64 = 1e-12;

/// A time after which the clocks alone say that the domain is false, or the postcondition true.
pub(super) fn horizon(system: &System) -> Option<f64> {
    let mut encloser = Encloser::<f64>::new(None, &system.cube, &system.lasting, PRECISE);
    encloser.learn(&(&system.names.time).into(), Model::exact(Series::linear(0, 1.0)));
    let mut settle = |atom: Formula| {
        let FormulaKind::Compare(relation, ..) = atom.kind() else { return None };
        let model =
            encloser.model(&difference(&atom).filter(|_| system.is_readable(&atom))?).ok()?;
        let (slope, rest) =
            (model.series.coefficient(Powers::of(0, 1)), model.series.factor_of(0, 0));
        let is_linear = slope != 0.0 && model.series.terms().len() == rest.terms().len() + 1;
        let spread = rest.size() - rest.centre().abs() + model.error.radius;
        let (time, value) = (
            spread / slope.abs() - rest.centre() / slope,
            signs_of(*relation).allows(slope.total_cmp(&0.0)),
        );
        is_linear.then_some((atom, time, value))
    };
    let all = system.assumed.iter().chain([&system.post]).flat_map(atoms);
    let settled = Vec::from_iter(all.filter_map(&mut settle));
    let is_over = |now: &f64| {
        let value =
            |atom: &Formula| settled.iter().find(|it| it.0 == *atom && it.1 <= *now).map(|it| it.2);
        truth(&system.post, &value) == Some(true)
            || system.assumed.iter().any(|it| truth(it, &value) == Some(false))
    };
    settled.iter().map(|it| it.1).filter(is_over).min_by(f64::total_cmp).map(|time| time.max(0.0))
}

/// Values for the coordinates, the clocks and the constants, in that order.
#[derive(Clone)]
pub(super) struct State {
    names: Vec<Term>,
    pub(super) values: Vec<f64>,
}

impl State {
    fn with<T>(&self, evaluate: impl FnOnce(Valuation) -> T) -> T {
        evaluate(Valuation(&|term| Some(self.values[self.names.iter().position(|it| it == term)?])))
    }

    pub(super) fn value(&self, term: &Term) -> f64 {
        self.with(|valuation| valuation.value(term))
    }

    /// The truth of a formula, as far as it is beyond doubt.
    pub(super) fn truth(&self, formula: &Formula) -> Option<bool> {
        truth(formula, &|atom| {
            let FormulaKind::Compare(relation, a, b) = atom.kind() else { return None };
            let (a, b) = (self.value(a), self.value(b));
            ((a - b).abs() > 1e-6 * (a.abs() + b.abs()) + 1e-9)
                .then(|| signs_of(*relation).allows(a.total_cmp(&b)))
        })
    }
}

/// The centre of the starts, and some of their corners.
pub(super) fn samples(system: &System) -> Result<Vec<State>> {
    let mut encloser = Encloser::<f64>::new(None, &system.cube, &system.initial, 1e-6);
    let mut names = Vec::from_iter(system.evolving());
    names.extend(Vec::from_iter(
        system.lasting.iter().map(|it| it.name.clone()).filter(|it| !names.contains(it)),
    ));
    let models = names.iter().map(|name| encloser.model(name)).collect::<Result<Vec<_>>>()?;
    let (mut random, count) = (Random::new(0), system.names.parameters.len());
    let mut points = vec![vec![0.0; system.cube.len()]];
    for corner in 0..if count == 0 { 0 } else { CORNERS.min(1 << count) } {
        let bits = if 1 << count <= CORNERS { corner << 1 } else { random.below(1 << 30) };
        points.push(
            (0..system.cube.len())
                .map(|var| if bits >> var & 1 == 1 { 1.0 } else { -1.0 })
                .collect(),
        );
    }
    let state = |point: &Vec<f64>| State {
        names: names.clone(),
        values: models.iter().map(|it| it.series.value(point)).collect(),
    };
    Ok(points.iter().map(state).collect())
}

/// Shows `visit` the times and states of a run up to `until`, for as long as it wants more, and says whether
/// that was what ended the run.
pub(super) fn follow(
    cx: &Context,
    system: &System,
    start: &State,
    until: f64,
    mut visit: impl FnMut(f64, &State) -> bool,
) -> Result<bool> {
    let count = system.coordinates.len();
    let (mut scratch, mut state) = (start.clone(), start.clone());
    let rates = move |values: &[f64], slopes: &mut [f64]| {
        scratch.values[..values.len()].copy_from_slice(values);
        let (own, clocks) = slopes.split_at_mut(count);
        own.iter_mut().zip(&system.coordinates).for_each(|(to, it)| *to = scratch.value(&it.term));
        clocks.iter_mut().zip(&system.clocks).for_each(|(to, it)| *to = it.rate.to_f64());
    };
    let evolving = count + system.clocks.len();
    let mut integrator = Integrator::new(rates, start.values[..evolving].to_vec(), TOLERANCE);
    let cost: usize = system.coordinates.iter().map(|it| 4 * it.term.size()).sum();
    for _ in 0..MOST_STEPS {
        cx.budget.spend((cost + system.post.size()) as u64)?;
        state.values[..evolving].copy_from_slice(integrator.state());
        if !visit(integrator.time(), &state) || integrator.time() >= until {
            return Ok(true);
        }
        if integrator.step(until.min(integrator.time() + until / 32.0), &cx.budget)?
            == Progress::Ended
        {
            break;
        }
    }
    Ok(false)
}

pub(super) struct Survey {
    pub(super) horizon: Option<f64>,
    /// How long the longest run lasted.
    pub(super) duration: f64,
    /// For each coordinate, about how much it varies.
    pub(super) units: Vec<f64>,
    /// Whether every run came to the horizon, or left the domain.
    pub(super) ends: bool,
    /// Whether a run broke the postcondition.
    pub(super) breaks: bool,
}

impl Survey {
    pub(super) fn of(cx: &Context, system: &System) -> Result<Self> {
        let (horizon, mut extremes) =
            (horizon(system), vec![[f64::INFINITY, f64::NEG_INFINITY]; system.coordinates.len()]);
        let ends = horizon.is_some() || system.may_leave();
        let mut survey = Self { horizon, duration: 0.0, units: vec![], ends, breaks: false };
        for start in samples(system)? {
            let visit = |time: f64, state: &State| {
                survey.duration = survey.duration.max(time);
                for ([low, high], value) in extremes.iter_mut().zip(&state.values) {
                    (*low, *high) = (low.min(*value), high.max(*value));
                }
                let is_inside = system.assumed.iter().all(|it| state.truth(it) != Some(false));
                survey.breaks |= is_inside && state.truth(&system.post) == Some(false);
                is_inside
            };
            survey.ends =
                survey.ends && follow(cx, system, &start, horizon.unwrap_or(f64::INFINITY), visit)?;
        }
        let unit = |[low, high]: &[f64; 2]| (high - low).max(1e-3 * low.abs().max(high.abs()));
        let largest = extremes.iter().map(unit).fold(0.0, f64::max);
        let least = if largest > 0.0 { largest * 1e-9 } else { 1.0 };
        survey.units = extremes
            .iter()
            .map(|it| Some(unit(it)).filter(|it| *it > 0.0).unwrap_or(least))
            .collect();
        Ok(survey)
    }
}
