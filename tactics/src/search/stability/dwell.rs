//! Functions for a system that switches by a clock. A switch may raise the function by a factor, as long as it has
//! fallen by more since the last one. So around each cycle of modes the logarithms must add up to a loss; then each
//! function has a multiple, found as a shortest path, with which no single switch is a gain.

use super::design::{Design, Piece, Space, Weight, distinct};
use super::probe::Probe;
use super::system::{Flow, Switch, Timing};
use crate::error::Result;
use crate::syntax::any_of;
use crate::syntax::atoms::numeral;
use dlproof_algebra::Rational;
use dlproof_kernel::Relation::{Ge, Le};
use dlproof_kernel::{Formula, Term};

/// The shares of each estimate that are given up, to make it safe and easy to prove. The first that works is taken.
const MARGINS: [f64; 5] = [0.25, 0.06, 0.015, 0.004, 0.001];
/// How many of the candidates are tried in each mode, and how many combinations in all.
const FUNCTIONS_PER_MODE: usize = 3;
const MOST_COMBINATIONS: usize = 300;

pub(super) struct Dwell<'a> {
    probe: &'a Probe<'a>,
    timing: &'a Timing,
    flows: &'a [Flow],
    functions: &'a [Term],
    /// By flow and then by function: the rate at which it falls at least.
    rates: Vec<Vec<f64>>,
    /// For two functions, how many times the first the second is at most.
    factors: Vec<Vec<f64>>,
}

impl<'a> Dwell<'a> {
    pub(super) fn new(
        probe: &'a Probe,
        timing: &'a Timing,
        flows: &'a [Flow],
        functions: &'a [Term],
        space: &Space,
    ) -> Result<Self> {
        let rate = |flow: &Flow, function: &Term| {
            let change = flow.ode.equations.derivative(function)?;
            probe.least(
                [&change, function],
                |dv, v| -dv / v,
                &space.area(&flow.ode.domain),
                f64::MIN,
            )
        };
        let everywhere = space.area(&Formula::truth(true));
        let factor = |old: &Term, new: &Term| {
            Ok(probe.least([old, new], |a, b| a / b, &everywhere, 0.0)?.recip())
        };
        let rates = flows.iter().map(|flow| functions.iter().map(|it| rate(flow, it)).collect());
        let factors =
            functions.iter().map(|old| functions.iter().map(|new| factor(old, new)).collect());
        let (rates, factors) = (rates.collect::<Result<_>>()?, factors.collect::<Result<_>>()?);
        Ok(Self { probe, timing, flows, functions, rates, factors })
    }

    /// The design with the widest margin, and its functions before they were scaled.
    pub(super) fn design(&self, space: &Space) -> Option<(Design, Vec<Term>)> {
        let mut choices = vec![vec![]];
        for rates in &self.rates {
            let mut best = Vec::from_iter(0..rates.len());
            best.sort_by(|a, b| rates[*b].total_cmp(&rates[*a]));
            best.truncate(FUNCTIONS_PER_MODE);
            let longer = |choice: &Vec<usize>| {
                Vec::from_iter(best.iter().map(|it| [choice, &[*it][..]].concat()))
            };
            choices = choices.iter().flat_map(longer).take(MOST_COMBINATIONS).collect();
        }
        MARGINS.into_iter().find_map(|margin| {
            choices.iter().find_map(|choice| {
                let functions = choice.iter().map(|index| self.functions[*index].clone()).collect();
                Some((self.with(choice, margin, space)?, functions))
            })
        })
    }

    fn with(&self, choice: &[usize], margin: f64, space: &Space) -> Option<Design> {
        let rates =
            Vec::from_iter(self.rates.iter().zip(choice).map(|(rates, index)| rates[*index]));
        let given_up = |rate: &f64| margin * rate.abs();
        let weight =
            |(index, rate): (usize, &f64)| self.weight(index, rate - given_up(rate), margin);
        let weights = rates.iter().enumerate().map(weight).collect::<Option<Vec<_>>>()?;
        let factor = |Switch { from, to, .. }: &Switch| match (choice[*from], choice[*to]) {
            (old, new) if old == new => Some(Rational::ONE),
            (old, new) => roughly(self.factors[old][new] * (1.0 + margin), margin),
        };
        let factors = self.timing.switches.iter().map(factor).collect::<Option<Vec<_>>>()?;
        let scales = self.scales(&weights, &factors, margin)?;
        let scaled = |index: usize| match &self.functions[choice[index]] {
            function if scales[index].is_one() => function.clone(),
            function => numeral(&scales[index]) * function,
        };
        let (mut pieces, mut frame) = (Vec::new(), vec![Ge.of(&self.timing.clock, 0)]);
        for (index, weight) in weights.into_iter().enumerate() {
            let guard = self.flows[index].mode.clone()?;
            if weight.rate.is_negative() {
                frame.push(guard.implies(&Le.of(&weight.clock, &weight.offset)));
            }
            pieces.push(Piece { guard, function: scaled(index), weight: Some(weight) });
        }
        frame.push(any_of(&Vec::from_iter(pieces.iter().map(|piece| piece.guard.clone()))));
        let jump = |(Switch { from, to, .. }, factor): (&Switch, &Rational)| {
            Le.of(scaled(*to), numeral(&(factor * &scales[*to] / &scales[*from])) * scaled(*from))
        };
        let changes = self
            .timing
            .switches
            .iter()
            .zip(&factors)
            .filter(|(it, _)| scaled(it.from) != scaled(it.to));
        let spare_rate =
            roughly(rates.iter().map(given_up).fold(f64::INFINITY, f64::min) / 2.0, 1.0);
        Some(Design {
            pieces,
            space: space.clone(),
            frame,
            switching: distinct(changes.map(jump)),
            spare_rate,
        })
    }

    fn weight(&self, flow: usize, rate: f64, margin: f64) -> Option<Weight> {
        let rate = if rate.abs() < 1e-9 { Rational::ZERO } else { roughly(rate, margin)? };
        let after =
            |time: &Term| (rate.to_f64().abs() * self.probe.value(time, &[])).exp().min(1e6);
        let clock = self.timing.clock.clone();
        if rate.is_negative() {
            let offset = self.timing.longest(&self.flows[flow])?;
            let peak = roughly(after(&offset) * (1.0 + margin), margin)?;
            return Some(Weight { clock, rate, offset, peak, marks: vec![] });
        }
        let leaving = self.timing.switches.iter().filter(|switch| switch.from == flow);
        let mark =
            |time: Term| Some((time.clone(), roughly(after(&time) * (1.0 - margin), margin)?));
        let marks =
            distinct(leaving.flat_map(|switch| switch.dwell.clone())).into_iter().filter_map(mark);
        let marks = marks.filter(|(_, least)| *least > Rational::ONE).collect();
        Some(Weight { clock, rate, offset: 0.into(), peak: Rational::ONE, marks })
    }

    /// Multiples of the functions with which no switch raises a function times its weight.
    fn scales(
        &self,
        weights: &[Weight],
        factors: &[Rational],
        margin: f64,
    ) -> Option<Vec<Rational>> {
        let mut scales = vec![Rational::ONE; weights.len()];
        for _ in 0..=2 * weights.len() {
            let before = scales.clone();
            for (Switch { from, to, dwell }, factor) in self.timing.switches.iter().zip(factors) {
                let reached = weights[*from].marks.iter().filter(|(time, _)| dwell.contains(time));
                let saved = reached.map(|(_, least)| least).max().unwrap_or(&Rational::ONE).clone();
                let most = &scales[*from] * saved / (factor * &weights[*to].peak);
                if scales[*to] > most {
                    scales[*to] = roughly(most.to_f64() * (1.0 - margin / 2.0), margin)?.min(most);
                }
            }
            if scales == before {
                return Some(scales);
            }
        }
        None
    }
}

/// A short number, other than zero, that is off by a small part of the margin.
fn roughly(value: f64, margin: f64) -> Option<Rational> {
    let is_usable = value.is_finite() && value.abs() > 1e-12;
    is_usable.then(|| Rational::approximate(value, value.abs() * margin / 5.0))?
}
