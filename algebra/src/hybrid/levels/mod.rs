//! Invariants that bound some templates in each mode. The bounds start at the initial states, and rise with
//! each counterexample: a round that starts within them and ends beyond one.

mod counterexamples;

use std::collections::BTreeSet;

use super::automaton::{Automaton, Kind, START};
use super::runs::{Runner, Survey};
use super::templates::{Template, Templates};
use super::{LoopInvariant, ModeInvariant, Shape};
use crate::float::FloatPolynomial;
use crate::{Budget, Constraint, Polynomial, Rational, Signs, Stop};

/// How far beyond a counterexample a bound is set, as a part of the way that it has come. The long stride converges
/// quickly and leaves the proof room; the short one is for narrow margins.
const LONG_STRIDE: f64 = 0.2;
const SHORT_STRIDE: f64 = 0.02;
/// A bound that has risen this often is given up.
const MAX_RAISES: usize = 32;
/// The relative error of a counterexample.
const NOISE: f64 = 2e-5;

#[derive(Clone)]
struct Level {
    value: Rational,
    is_strict: bool,
    /// Whether it is a threshold, which needs no room.
    is_exact: bool,
    raises: usize,
}

/// For each place that has been reached, the bound of each template that has one.
type Levels = Vec<Option<Vec<Option<Level>>>>;

struct Search<'a> {
    automaton: &'a Automaton,
    runner: &'a Runner,
    templates: &'a [Template],
    floats: Vec<FloatPolynomial>,
    /// For each edge and template, its value and its rate after the edge.
    heights: Vec<Vec<[FloatPolynomial; 2]>>,
    /// The greatest initial value of each template.
    origins: Vec<f64>,
    budget: &'a Budget,
}

/// The greatest value of a template at the end of some rounds, and of those rounds that have raised it.
#[derive(Clone, Copy)]
struct Peak {
    any: f64,
    risen: f64,
}

pub(super) fn search(
    automaton: &Automaton,
    runner: &Runner,
    survey: &Survey,
    shape: Shape,
    budget: &Budget,
) -> Result<Option<LoopInvariant>, Stop> {
    let mut templates = Templates::stated(automaton);
    let stated = templates.all.len();
    if shape != Shape::Box {
        templates.add_dynamic(survey, budget)?;
    }
    if shape == Shape::Levels && templates.all.len() == stated {
        return Ok(None);
    }
    let stride = if shape == Shape::NarrowLevels { SHORT_STRIDE } else { LONG_STRIDE };
    let search = Search::new(automaton, runner, &templates.all, survey, budget)?;
    let Some(levels) = search.rise(stride)? else { return Ok(None) };
    let levels = search.simplified(levels, stride)?;
    let mode = |head| {
        Some(ModeInvariant { mode: automaton.mode(head), claims: search.claims(&levels, head)? })
    };
    Ok(Some(LoopInvariant {
        modes: automaton.heads().filter_map(mode).collect(),
        chains: Vec::new(),
    }))
}

impl<'a> Search<'a> {
    fn new(
        automaton: &'a Automaton,
        runner: &'a Runner,
        templates: &'a [Template],
        survey: &Survey,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let mut heights = Vec::new();
        for edge in &automaton.edges {
            let after =
                |p: &Polynomial| FloatPolynomial::new(&p.compose(|var| edge.update[var].clone()));
            let field = match &automaton.places[edge.to].kind {
                Kind::Flow(_, field) => Some(field),
                _ => edge.field.as_ref(),
            };
            let pair = |Template { polynomial, .. }: &Template| {
                [
                    after(polynomial),
                    after(&field.map_or(polynomial.clone(), |it| it.derivative(polynomial))),
                ]
            };
            budget.spend(20 * templates.iter().map(|it| it.polynomial.cost()).sum::<u64>())?;
            heights.push(templates.iter().map(pair).collect());
        }
        let floats: Vec<_> =
            templates.iter().map(|it| FloatPolynomial::new(&it.polynomial)).collect();
        let origin = |float: &FloatPolynomial| {
            survey.starts.iter().map(|start| float.at(start).sum).fold(f64::NEG_INFINITY, f64::max)
        };
        let origins = floats.iter().map(origin).collect();
        Ok(Search { automaton, runner, templates, floats, heights, origins, budget })
    }

    /// The bounds of a place as constraints, with those of the clocks.
    fn claims(&self, levels: &Levels, place: usize) -> Option<Vec<Constraint>> {
        let claim = |(template, level): (&Template, &Option<Level>)| {
            let Level { value, is_strict, .. } = level.as_ref()?;
            let signs = if *is_strict { Signs::POSITIVE } else { Signs::NONNEGATIVE };
            let polynomial = Polynomial::from(value.clone()) - &template.polynomial;
            Some(Constraint { polynomial, signs })
        };
        let facts = &self.automaton.places[place].facts;
        let clocks =
            self.automaton.clocks.iter().map(|clock| clock.1.clone()).filter(|c| facts.contains(c));
        Some(
            clocks
                .chain(self.templates.iter().zip(levels[place].as_ref()?).filter_map(claim))
                .collect(),
        )
    }

    /// The room that a bound should have above this value.
    fn room(&self, index: usize, value: f64, stride: f64) -> f64 {
        (stride * (value - self.origins[index]).max(0.02 * value.abs())).max(10.0 * noise(value))
    }

    fn is_broken(&self, index: usize, level: &Level, peak: Peak, stride: f64) -> bool {
        let bound = level.value.to_f64();
        peak.any > bound + noise(bound)
            || (!level.is_exact && peak.risen > bound - self.room(index, bound, stride) / 5.0)
    }

    /// A bound a little above `value`: a threshold, the bound of another mode, or a short decimal.
    fn above(
        &self,
        levels: &Levels,
        index: usize,
        peak: Peak,
        raises: usize,
        stride: f64,
    ) -> Option<Level> {
        let Template { polynomial, thresholds, has_floor } = &self.templates[index];
        // The first threshold of such a template is where its polynomial is 0.
        let floor = thresholds.iter().find(|_| *has_floor).map(|it| it.value.to_f64());
        let value = peak.any.max(floor.unwrap_or(f64::NEG_INFINITY));
        let peak = Peak { any: value, ..peak };
        let room = self.room(index, value, stride) * (1.0 + (raises * raises) as f64 / 24.0);
        let stated = thresholds.iter().map(|it| Level {
            value: it.value.clone(),
            is_strict: it.is_strict,
            is_exact: true,
            raises,
        });
        let elsewhere = levels.iter().flatten().filter_map(|own| own.get(index)?.clone());
        let is_near = |level: &Level| {
            level.value.to_f64() <= value + 1.5 * room
                && !self.is_broken(index, level, peak, stride)
        };
        let near = stated
            .chain(elsewhere)
            .filter(is_near)
            .min_by_key(|it| (it.value.clone(), !it.is_strict));
        let new = || {
            let value = decimal_between(value + 0.5 * room, value + 1.5 * room)?;
            Some(Level { value, is_strict: false, is_exact: false, raises })
        };
        let is_clock = polynomial.degree() == 1
            && polynomial.variables().into_iter().all(|var| self.automaton.is_clock(var));
        // A clock is bounded by the loop's text or not at all.
        near.or_else(|| new().filter(|_| !is_clock))
            .filter(|_| raises <= MAX_RAISES)
            .map(|level| Level { raises, ..level })
    }

    /// Raises the bounds until no counterexample is found, or until they are unsafe.
    fn rise(&self, stride: f64) -> Result<Option<Levels>, Stop> {
        let mut levels: Levels = vec![None; self.automaton.places.len()];
        let mut pending = BTreeSet::from([START]);
        while let Some(place) = pending.pop_first() {
            if !self.is_safe(&levels, place)? {
                return Ok(None);
            }
            for (head, peaks) in self.peaks(&levels, place)?.into_iter().enumerate() {
                let Some(peaks) = peaks else { continue };
                let mut own = Vec::new();
                for (index, peak) in peaks.into_iter().enumerate() {
                    let raises = match levels[head].as_ref().map(|own| &own[index]) {
                        None => 0,
                        Some(Some(level)) if self.is_broken(index, level, peak, stride) => {
                            level.raises + 1
                        }
                        Some(kept) => {
                            own.push(kept.clone());
                            continue;
                        }
                    };
                    own.push(self.above(&levels, index, peak, raises, stride));
                    pending.insert(head);
                }
                levels[head] = Some(own);
            }
        }
        Ok(Some(levels))
    }

    fn is_invariant(&self, levels: &Levels, stride: f64) -> Result<bool, Stop> {
        let reached = || self.automaton.heads().filter(|&head| levels[head].is_some());
        for head in reached() {
            if !self.is_safe(levels, head)? {
                return Ok(false);
            }
        }
        for head in reached() {
            for (own, peaks) in levels.iter().zip(self.peaks(levels, head)?) {
                let is_broken = |(index, (level, peak)): (usize, (&Option<Level>, Peak))| {
                    level.as_ref().is_some_and(|level| self.is_broken(index, level, peak, stride))
                };
                if let Some(peaks) = peaks
                    && own
                        .as_ref()
                        .is_none_or(|own| own.iter().zip(peaks).enumerate().any(is_broken))
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Without the bounds that are not needed, and with the others at the postcondition's own if they can be.
    /// That shortens the proof, and gives it the most room.
    fn simplified(&self, mut levels: Levels, stride: f64) -> Result<Levels, Stop> {
        for (index, template) in self.templates.iter().enumerate().rev() {
            let limits = template.thresholds.iter().filter(|it| it.is_limit);
            let limit = limits.min_by_key(|it| &it.value).map(|it| Level {
                value: it.value.clone(),
                is_strict: it.is_strict,
                is_exact: true,
                raises: 0,
            });
            for looser in std::iter::once(None).chain(limit.map(Some)) {
                let mut changed = levels.clone();
                for level in changed.iter_mut().flatten().map(|own| &mut own[index]) {
                    if level
                        .as_ref()
                        .is_some_and(|old| looser.as_ref().is_none_or(|new| old.value < new.value))
                    {
                        level.clone_from(&looser);
                    }
                }
                if self.is_invariant(&changed, stride)? {
                    levels = changed;
                    break;
                }
            }
        }
        Ok(levels)
    }
}

fn noise(value: f64) -> f64 {
    NOISE * value.abs() + 1e-8
}

/// The decimal with the fewest digits between two numbers.
fn decimal_between(low: f64, high: f64) -> Option<Rational> {
    let (low, high) = (Rational::from_f64(low)?, Rational::from_f64(high)?);
    let ten = Rational::from(10);
    let units = std::iter::successors(Some(ten.pow(9)), |unit| Some(unit / &ten));
    units.take(24).map(|unit| (&low / &unit).ceil() * unit).find(|value| *value <= high)
}
