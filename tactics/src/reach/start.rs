//! Reading off the hypotheses where a run may start.

use super::encloser::{Definition, is_enclosable};
use super::truth::{difference, quantities};
use crate::error::{Result, attempt};
use crate::functions::pi;
use crate::proof::Effort;
use crate::syntax::Shape;
use crate::syntax::atoms::{Atoms, numeral, signs_of};
use crate::{Context, Goal, arith};
use dlproof_algebra::taylor::{Coefficient, power_below};
use dlproof_algebra::{Polynomial, Rational};
use dlproof_kernel::Relation::{Eq, Ge, Le};
use dlproof_kernel::{Connective, Formula, FormulaKind, Sequent, Term, Variables};
use std::cmp::Ordering::{Greater, Less};

/// A bound is sought within two to this power of a value, and found to within two to its opposite.
const SCALES: i32 = 32;
/// How often the distance to a bound is halved once its scale is known.
const HALVINGS: usize = 6;

/// The values of a variable or constant.
#[derive(Clone, Debug)]
pub(crate) struct Range {
    pub(crate) quantity: Term,
    pub(crate) low: Rational,
    pub(crate) high: Rational,
}

impl Range {
    pub(crate) fn point(quantity: &Term, value: Rational) -> Self {
        Self { quantity: quantity.clone(), low: value.clone(), high: value }
    }

    /// A range with short decimals that has the floats well inside.
    pub(super) fn around(quantity: &Term, low: f64, high: f64) -> Self {
        let width = (high - low).max(1e-12 * low.abs().max(high.abs())).max(1e-30);
        let digits = (2.0 - power_below(width).log2() * std::f64::consts::LOG10_2).ceil() as i32;
        let scale = Rational::from(10).pow(digits.unsigned_abs());
        let scale = if digits < 0 { scale.recip() } else { scale };
        let [low, high] =
            [low - width / 256.0, high + width / 256.0].map(|it| Rational::of(it) * &scale);
        Self { quantity: quantity.clone(), low: low.floor() / &scale, high: high.ceil() / &scale }
    }

    pub(crate) fn is_point(&self) -> bool {
        self.low == self.high
    }

    pub(crate) fn middle(&self) -> Rational {
        (&self.low + &self.high) * Rational::new(1, 2)
    }

    pub(super) fn radius(&self) -> Rational {
        &self.high - &self.middle()
    }

    pub(crate) fn formula(&self) -> Formula {
        let (low, high) = (numeral(&self.low), numeral(&self.high));
        if self.is_point() {
            return Eq.of(&self.quantity, low);
        }
        Le.of(low, &self.quantity).and(&Le.of(&self.quantity, high))
    }
}

/// The starts, as far as they have been asked for.
#[derive(Clone, Debug, Default)]
pub(super) struct Starts {
    pub(super) ranges: Vec<Range>,
    /// Each reads only quantities with a range or an earlier equation.
    pub(super) equations: Vec<Definition>,
}

impl Starts {
    /// The value of a quantity that has only one.
    pub(super) fn value(&self, quantity: &Term) -> Option<Rational> {
        self.ranges.iter().find(|it| it.quantity == *quantity && it.is_point()).map(Range::middle)
    }

    pub(super) fn has(&self, quantity: &Term) -> bool {
        self.ranges.iter().any(|it| it.quantity == *quantity)
            || self.equations.iter().any(|it| it.name == *quantity)
    }
}

/// A comparison, with the values that other hypotheses fix put in.
struct Constraint {
    formula: Formula,
    polynomial: Polynomial,
}

pub(super) struct Reader<'a> {
    cx: &'a Context,
    facts: Vec<Formula>,
    atoms: Atoms,
    constraints: Vec<Constraint>,
    evolving: Variables,
    /// The quantities that wait for others, or that have no bounds.
    barred: Vec<Term>,
    pub(super) starts: Starts,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        cx: &'a Context,
        hypotheses: &[Formula],
        evolving: Variables,
    ) -> Result<Self> {
        let mut facts =
            Vec::from_iter(hypotheses.iter().flat_map(|it| it.operands(Connective::And)));
        facts.retain(|fact| !fact.has_modality() && !fact.free().is_all());
        let (mut atoms, mut constraints) = (Atoms::default(), Vec::new());
        for formula in &facts {
            let Some(term) = difference(formula) else { continue };
            let polynomial = atoms.polynomial(&term, &cx.budget)?;
            constraints.push(Constraint { formula: formula.clone(), polynomial });
        }
        let (barred, starts) = Default::default();
        let mut reader = Self { cx, facts, atoms, constraints, evolving, barred, starts };
        for _ in 0..3 {
            let fixed = |atom| reader.stated(atom).filter(Range::is_point).map(|range| range.low);
            let values = Vec::from_iter(reader.atoms.terms().iter().map(fixed));
            for Constraint { polynomial, .. } in &mut reader.constraints {
                let assigned = polynomial.assign(|var| values[var].as_ref());
                if !assigned.is_constant() {
                    *polynomial = assigned;
                }
            }
        }
        Ok(reader)
    }

    /// Whether every point within the ranges is a start, as far as one can tell at a glance.
    pub(super) fn is_box(&self) -> bool {
        let is_bound = |fact: &Formula| {
            let own = self.constraints.iter().find(|it| it.formula == *fact);
            own.is_some_and(|it| {
                it.polynomial.degree() <= 1 && it.polynomial.variables().len() <= 1
            })
        };
        let is_wide =
            |it: &Term| self.starts.ranges.iter().any(|r| r.quantity == *it && !r.is_point());
        let defines = |fact: &Formula| self.starts.equations.iter().any(|it| it.formula() == *fact);
        self.facts
            .iter()
            .all(|it| is_bound(it) || defines(it) || !quantities(it).iter().any(is_wide))
    }

    /// The range that comparisons with numbers give.
    fn stated(&self, quantity: &Term) -> Option<Range> {
        let (var, mut lows, mut highs) = (self.atoms.find(quantity)?, Vec::new(), Vec::new());
        for Constraint { formula, polynomial } in &self.constraints {
            if let FormulaKind::Compare(relation, ..) = formula.kind()
                && polynomial.degree() == 1
                && polynomial.variables() == [var]
            {
                let slope = polynomial.derivative(var).constant_term();
                let root = -polynomial.constant_term() / &slope;
                for excluded in
                    [Less, Greater].into_iter().filter(|it| !signs_of(*relation).allows(*it))
                {
                    if excluded == slope.sign() { &mut highs } else { &mut lows }
                        .push(root.clone());
                }
            }
        }
        let (low, high) = (lows.into_iter().max()?, highs.into_iter().min()?);
        (low <= high).then(|| Range { quantity: quantity.clone(), low, high })
    }

    /// Looks for the values of a quantity, and says whether it found them. One that `lasts` is not given in terms
    /// of variables that evolve.
    pub(super) fn read(&mut self, quantity: &Term, lasts: bool) -> Result<bool> {
        if self.starts.has(quantity) || self.barred.contains(quantity) {
            return Ok(self.starts.has(quantity));
        }
        let mut range = self.stated(quantity);
        if range.is_some() && *quantity == pi() {
            let [low, high] = [314_159_265, 314_159_266].map(|it| Rational::new(it, 100_000_000));
            range = Some(Range { quantity: pi(), low, high });
        }
        self.barred.push(quantity.clone());
        if range.is_none() {
            for body in self.solutions(quantity) {
                if !(lasts && body.free().meets(&self.evolving)) && self.read_all(&body)? {
                    self.starts.equations.push(Definition { name: quantity.clone(), body });
                    return Ok(true);
                }
            }
            range = self.search(quantity)?;
        }
        self.starts.ranges.extend(range);
        Ok(self.starts.has(quantity))
    }

    fn read_all(&mut self, term: &Term) -> Result<bool> {
        for quantity in quantities(term) {
            if !self.read(&quantity, !quantity.free().meets(&self.evolving))? {
                return Ok(false);
            }
        }
        Ok(is_enclosable(term))
    }

    /// What equations that are linear in the quantity say that it is.
    fn solutions(&self, quantity: &Term) -> Vec<Term> {
        let solve = |Constraint { formula, polynomial }: &Constraint| {
            let FormulaKind::Compare(Eq, a, b) = formula.kind() else { return None };
            if a == quantity || b == quantity {
                return Some(if a == quantity { b } else { a }.clone());
            }
            let parts = polynomial.coefficients_in(self.atoms.find(quantity)?);
            let [rest, slope] = parts.as_slice() else { return None };
            Some(self.atoms.term(&rest.scale(&-slope.as_constant()?.recip())))
        };
        self.constraints.iter().filter_map(solve).collect()
    }

    /// Asks arithmetic for bounds.
    fn search(&self, quantity: &Term) -> Result<Option<Range>> {
        if !self.facts.iter().any(|fact| quantities(fact).contains(quantity)) {
            return Ok(None);
        }
        let cx = &self.cx.without_oracle().at_most(Effort::Normal);
        let state = arith::counterexample(cx, &Sequent::new(self.facts.clone(), []), cx.effort);
        let Some(inside) = state.map(|state| state.approximate(quantity)) else { return Ok(None) };
        let mut ends = Vec::new();
        for (relation, sign) in [(Ge, -1.0), (Le, 1.0)] {
            let end = |distance: f64| {
                let grid = power_below(distance) / 128.0;
                Rational::of(((inside + sign * distance) / grid).round() * grid)
            };
            let holds = |distance| -> Result<bool> {
                let bound = relation.of(quantity, numeral(&end(distance)));
                Ok(attempt(cx.arith(&Goal::new(Sequent::new(self.facts.clone(), [bound]))))?
                    .is_some())
            };
            let [mut near, mut far] =
                [-SCALES, SCALES].map(|it| Rational::power_of_two(it).to_f64());
            if !holds(far)? {
                return Ok(None);
            }
            for step in 0..(2 * SCALES).ilog2() as usize + HALVINGS {
                let is_coarse = step < (2 * SCALES).ilog2() as usize;
                let between = if is_coarse { (near * far).sqrt() } else { (near + far) / 2.0 };
                *if holds(between)? { &mut far } else { &mut near } = between;
            }
            ends.push(end(far));
        }
        Ok(<[_; 2]>::try_from(ends).ok().map(|[low, high]| Range {
            quantity: quantity.clone(),
            low,
            high,
        }))
    }
}
