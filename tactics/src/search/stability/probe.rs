//! Estimating how small the ratio of two terms gets around the centre. Arithmetic confirms what is made of it.

use super::statement::{Statement, below};
use crate::error::{Result, State};
use crate::proof::Effort;
use crate::syntax::Valuation;
use crate::syntax::atoms::Atoms;
use crate::{Context, arith};
use dlproof_algebra::{Polynomial, Random};
use dlproof_kernel::{
    Binding, Bindings, Connective, Formula, Sequent, Term, TermKind, Var, Variables,
};
use std::ops::RangeInclusive;

/// How many points are drawn, and how many steps then lead downhill from the lowest.
const SAMPLES: usize = 160;
const STEPS: usize = 120;
/// The range of the variables that the distance from the centre does not measure.
const UNMEASURED: f64 = 4.0;

pub(super) struct Probe<'a> {
    pub(super) cx: &'a Context,
    statement: &'a Statement,
    /// Values for the parameters that meet the hypotheses.
    parameters: Option<State>,
}

/// Where a ratio is looked at.
#[derive(Clone)]
pub(super) struct Area {
    /// The variables whose distance from the centre is measured.
    pub(super) measured: Vec<Var>,
    /// Its binary logarithm.
    pub(super) scales: RangeInclusive<i32>,
    /// Of this only the inequalities count.
    pub(super) condition: Formula,
}

impl<'a> Probe<'a> {
    pub(super) fn new(cx: &'a Context, statement: &'a Statement, grounds: Vec<Formula>) -> Self {
        let parameters = arith::counterexample(cx, &Sequent::new(grounds, []), Effort::Normal);
        Self { cx, statement, parameters }
    }

    /// The same probe with another allowance.
    pub(super) fn within<'b>(&'b self, cx: &'b Context) -> Probe<'b> {
        Probe { cx, statement: self.statement, parameters: self.parameters.clone() }
    }

    /// `term` in coordinates whose origin is the centre.
    pub(super) fn centred(&self, term: &Term) -> Result<Term> {
        self.moved(term, |Binding { var, term }| Term::from(var) + term)
    }

    /// The inverse of [`centred`](Self::centred).
    pub(super) fn uncentred(&self, term: &Term) -> Result<Term> {
        self.moved(term, |Binding { var, term }| Term::from(var) - term)
    }

    fn moved(&self, term: &Term, by: impl Fn(&Binding) -> Term) -> Result<Term> {
        let offsets = self.statement.target.centre.iter().filter(|offset| !offset.term.is(0));
        match Bindings::new(offsets.map(|offset| Binding::new(&offset.var, by(offset)))) {
            Ok(moved) => Ok(term.substitute(&moved)?),
            Err(_) => Ok(term.clone()),
        }
    }

    /// The value of a term where the changing variables are 0, but for those of the `point`.
    pub(super) fn value(&self, term: &Term, point: &[(Var, f64)]) -> f64 {
        let known = |part: &Term| match part.kind() {
            TermKind::Var(var) if self.statement.changing.contains(var) => {
                Some(point.iter().find(|(it, _)| it == var).map_or(0.0, |(_, value)| *value))
            }
            TermKind::Var(_) | TermKind::Apply(..) => {
                Some(self.parameters.as_ref()?.approximate(part))
            }
            _ => None,
        };
        Valuation(&known).value(term)
    }

    /// About the least value in the `area` of `ratio`, which gets the values of the `terms`. It is infinite if the
    /// area seems empty. The search ends as soon as it is below `floor`.
    pub(super) fn least(
        &self,
        terms: [&Term; 2],
        ratio: impl Fn(f64, f64) -> f64,
        area: &Area,
        floor: f64,
    ) -> Result<f64> {
        let landscape = Landscape::new(self, terms, area)?;
        let height = |point: &[(Var, f64)]| -> Result<f64> {
            self.cx.budget.spend(landscape.cost)?;
            Ok(landscape
                .at(point)
                .map(|[a, b]| ratio(a, b))
                .filter(|it| !it.is_nan())
                .unwrap_or(f64::INFINITY))
        };
        let (mut random, mut lowest, mut best) = (Random::new(0), f64::INFINITY, Vec::new());
        let mut stride = 0.3;
        for index in 0..SAMPLES + STEPS * area.measured.len() {
            let point = match index < SAMPLES {
                true => landscape.draw(index, &mut random),
                false if best.is_empty() => break,
                false => landscape.near(&best, stride, &mut random),
            };
            let here = height(&point)?;
            if index >= SAMPLES {
                stride = (stride * if here < lowest { 1.5 } else { 0.93 }).clamp(1e-6, 0.5);
            }
            if here < lowest {
                (lowest, best) = (here, point);
            }
            if lowest < floor {
                break;
            }
        }
        Ok(lowest)
    }
}

/// Two terms and an area, ready to be evaluated.
struct Landscape<'a> {
    probe: &'a Probe<'a>,
    area: &'a Area,
    /// The measured variables, and then the others.
    coordinates: Vec<Var>,
    atoms: Atoms,
    /// The values of the atoms that are the same everywhere.
    constants: Vec<Option<f64>>,
    terms: [Polynomial; 2],
    /// What is not negative in the area.
    margins: Vec<Polynomial>,
    cost: u64,
}

impl<'a> Landscape<'a> {
    fn new(probe: &'a Probe, terms: [&Term; 2], area: &'a Area) -> Result<Self> {
        let (mut atoms, changing) = (Atoms::default(), &probe.statement.changing);
        let mut read = |term: &Term| Ok(atoms.polynomial(&probe.centred(term)?, &probe.cx.budget)?);
        let terms = [read(terms[0])?, read(terms[1])?];
        let conditions = area.condition.operands(Connective::And);
        let margins = conditions.iter().filter_map(below).map(|(a, b)| read(&(b - a)));
        let margins = margins.collect::<Result<Vec<_>>>()?;
        let named =
            atoms.terms().iter().fold(Variables::default(), |all, atom| all.union(atom.free()));
        let others = named
            .to_vec()
            .into_iter()
            .filter(|it| changing.contains(it) && !area.measured.contains(it));
        let coordinates = area.measured.iter().cloned().chain(others).collect();
        let constant = |atom: &Term| (!atom.free().meets(changing)).then(|| probe.value(atom, &[]));
        let constants = atoms.terms().iter().map(constant).collect();
        let cost =
            4 + terms.iter().chain(&margins).map(|it| it.terms().len() as u64).sum::<u64>() / 2;
        Ok(Self { probe, area, coordinates, atoms, constants, terms, margins, cost })
    }

    fn distance(&self, point: &[(Var, f64)]) -> f64 {
        point[..self.area.measured.len()].iter().map(|(_, value)| value * value).sum::<f64>().sqrt()
    }

    /// The values of the terms at a point of the area.
    fn at(&self, point: &[(Var, f64)]) -> Option<[f64; 2]> {
        let (nearest, furthest) =
            (2f64.powi(self.area.scales.start() - 1), 2f64.powi(self.area.scales.end() + 1));
        (nearest..=furthest).contains(&self.distance(point)).then_some(())?;
        let value = |(atom, constant): (&Term, &Option<f64>)| {
            constant.unwrap_or_else(|| self.probe.value(atom, point))
        };
        let values = Vec::from_iter(self.atoms.terms().iter().zip(&self.constants).map(value));
        let is_inside = self.margins.iter().all(|margin| margin.evaluate_f64(&values) >= 0.0);
        is_inside.then(|| self.terms.each_ref().map(|term| term.evaluate_f64(&values)))
    }

    /// The first points lie on the axes and many others in coordinate planes, where functions are often flattest.
    fn draw(&self, index: usize, random: &mut Random) -> Vec<(Var, f64)> {
        let dimension = self.area.measured.len();
        let mut coordinate = |(axis, var): (usize, &Var)| {
            let value = 2.0 * random.unit() - 1.0;
            let is_off = if index < 4 * dimension {
                axis != index % dimension
            } else {
                random.below(8) == 0
            };
            (
                var.clone(),
                if axis >= dimension {
                    UNMEASURED * value
                } else if is_off {
                    0.0
                } else {
                    value
                },
            )
        };
        let mut point = Vec::from_iter(self.coordinates.iter().enumerate().map(&mut coordinate));
        let scale =
            self.area.scales.start() + random.below(self.area.scales.clone().count()) as i32;
        let factor = 2f64.powi(scale) / self.distance(&point);
        point[..dimension].iter_mut().for_each(|(_, value)| *value *= factor);
        point
    }

    fn near(&self, point: &[(Var, f64)], stride: f64, random: &mut Random) -> Vec<(Var, f64)> {
        let (dimension, distance) = (self.area.measured.len(), self.distance(point));
        let moved = |(axis, (var, value)): (usize, &(Var, f64))| {
            let step = stride * (2.0 * random.unit() - 1.0);
            match axis < dimension {
                true => (var.clone(), value + distance * step),
                false => (var.clone(), (value + UNMEASURED * step).clamp(-UNMEASURED, UNMEASURED)),
            }
        };
        point.iter().enumerate().map(moved).collect()
    }
}
