//! Points with algebraic coordinates, built one coordinate at a time.

use std::cmp::Ordering;

use super::{Cells, Real, Univariate};
use crate::{Budget, Constraint, Interval, Polynomial, Rational, Signs, Stop, Var};

/// How often intervals are narrowed before a value is suspected of being zero.
const NARROWINGS_BEFORE_ZERO_TEST: usize = 4;

/// A rational of no more bits is simple enough.
const SMALL_BITS: u64 = 5;

/// Exact values for some variables.
#[derive(Clone, Debug, Default)]
pub struct Point {
    values: Vec<Option<Real>>,
}

impl Point {
    /// The value of `var`, if it has one.
    pub fn get(&self, var: Var) -> Option<&Real> {
        self.values.get(var)?.as_ref()
    }

    /// Gives `var` a value, or takes it away.
    pub fn set(&mut self, var: Var, value: Option<Real>) {
        if self.values.len() <= var {
            self.values.resize(var + 1, None);
        }
        self.values[var] = value;
    }

    /// Gives the value 0 to those of `vars` that have none.
    pub fn fill(&mut self, vars: impl IntoIterator<Item = Var>) {
        for var in vars {
            if self.get(var).is_none() {
                self.set(var, Some(Rational::ZERO.into()));
            }
        }
    }

    /// `polynomial` with the rational coordinates put in.
    pub fn restrict(&self, polynomial: &Polynomial) -> Polynomial {
        polynomial.assign(|var| self.get(var)?.as_rational())
    }

    /// The sign of `polynomial` here. A variable without a value counts as 0.
    pub fn sign(&self, polynomial: &Polynomial, budget: &Budget) -> Result<Ordering, Stop> {
        budget.spend(2 * polynomial.cost())?;
        let zero = Rational::ZERO;
        let rest = polynomial.assign(|var| self.get(var).map_or(Some(&zero), Real::as_rational));
        if let Some(value) = rest.as_constant() {
            return Ok(value.sign());
        }
        let (mut narrowed, vars) = (self.clone(), rest.variables());
        let mut least = Rational::ZERO;
        for round in 0.. {
            budget.spend(rest.cost() * (16 + 4 * round as u64))?;
            let interval =
                |var| narrowed.get(var).map_or(Interval::point(zero.clone()), Real::interval);
            let range = Interval::enclosing(&rest, interval);
            if let Some(sign) = range.sign() {
                return Ok(sign);
            }
            if round == NARROWINGS_BEFORE_ZERO_TEST {
                match self.least_nonzero_size(&rest, budget)? {
                    Some(size) => least = size,
                    None => break,
                }
            }
            if range.low.abs() < least && range.high < least {
                break;
            }
            for value in vars.iter().flat_map(|&var| [var; 2]) {
                narrowed.values[value].iter_mut().try_for_each(|value| value.narrow(budget))?;
            }
        }
        Ok(Ordering::Equal)
    }

    /// Whether the constraint holds here.
    pub fn satisfies(&self, constraint: &Constraint, budget: &Budget) -> Result<bool, Stop> {
        Ok(constraint.signs.allows(self.sign(&constraint.polynomial, budget)?))
    }

    /// Values of `var`, simplest first, among which is one for each combination of signs that
    /// `polynomials` can take. Their other variables have values here, and `var` has none.
    pub(crate) fn candidates(
        &self,
        polynomials: &[&Polynomial],
        budget: &Budget,
    ) -> Result<Vec<Real>, Stop> {
        let mut norms = Vec::new();
        for polynomial in polynomials {
            budget.spend(4 * polynomial.cost())?;
            norms.push(Univariate::from_polynomial(&self.norm(self.restrict(polynomial), budget)?));
        }
        let Cells { roots, gaps, .. } = Cells::new(&norms, budget)?;
        let roots = roots.into_iter().map(|root| root.0);
        let mut values: Vec<_> = gaps.into_iter().map(Real::from).chain(roots).collect();
        values.sort_by_key(|value| {
            value.as_rational().map_or((u64::MAX, false), |r| (r.bits(), r.is_negative()))
        });
        Ok(values)
    }

    /// Gives `var` a simple value at which all of `constraints` hold, if there is one. Their
    /// other variables have values here.
    pub fn extend(
        &mut self,
        var: Var,
        constraints: &[&Constraint],
        budget: &Budget,
    ) -> Result<bool, Stop> {
        self.set(var, None);
        budget.spend(constraints.iter().map(|c| 2 * c.polynomial.cost()).sum())?;
        let restrict = |c: &&Constraint| Constraint {
            polynomial: self.restrict(&c.polynomial),
            signs: c.signs,
        };
        let constraints: Vec<_> = constraints.iter().map(restrict).collect();
        let only_here =
            |c: &&Constraint| c.signs == Signs::ZERO && c.polynomial.variables() == [var];
        let equation = constraints.iter().filter(only_here).min_by_key(|c| c.polynomial.degree());
        if equation.is_none() {
            for guess in [0, 1] {
                if self.accepts(var, Rational::from(guess).into(), &constraints, budget)? {
                    return Ok(true);
                }
            }
        }
        let deciding: Vec<_> = match equation {
            Some(equation) => vec![&equation.polynomial],
            None => constraints.iter().map(|c| &c.polynomial).collect(),
        };
        for value in self.candidates(&deciding, budget)? {
            if self.accepts(var, value.clone(), &constraints, budget)? {
                self.set(var, Some(value.tidied(budget)?));
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The places of a minimal set of `constraints` that no value of `var` meets, or none if some value meets them
    /// all. It avoids the later ones. Their other variables have values here, and `var` has none.
    pub fn conflict(
        &self,
        var: Var,
        constraints: &[&Constraint],
        budget: &Budget,
    ) -> Result<Vec<usize>, Stop> {
        budget.spend(constraints.iter().map(|c| 2 * c.polynomial.cost()).sum())?;
        let polynomials = Vec::from_iter(constraints.iter().map(|c| self.restrict(&c.polynomial)));
        let (mut point, mut failures) = (self.clone(), Vec::new());
        for value in self.candidates(&Vec::from_iter(&polynomials), budget)? {
            point.set(var, Some(value));
            let fails = |(polynomial, c): (_, &&Constraint)| {
                Ok(!c.signs.allows(point.sign(polynomial, budget)?))
            };
            failures.push(
                polynomials.iter().zip(constraints).map(fails).collect::<Result<Vec<_>, Stop>>()?,
            );
        }
        let is_conflict = |places: &[usize]| {
            failures.iter().all(|fails| places.iter().any(|&place| fails[place]))
        };
        let mut places = Vec::from_iter(0..constraints.len());
        if !is_conflict(&places) {
            return Ok(Vec::new());
        }
        for place in (0..constraints.len()).rev() {
            places.remove(place);
            if !is_conflict(&places) {
                places.insert(place, place);
            }
        }
        Ok(places)
    }

    /// Replaces unwieldy coordinates by simpler ones at which `constraints`, which hold here, still
    /// do, for as long as the budget lasts.
    pub fn simplify(&mut self, constraints: &[&Constraint], budget: &Budget) {
        let bulk = |value: Option<&Real>| {
            value.and_then(Real::as_rational).map_or(u64::MAX, Rational::bits)
        };
        self.fill(constraints.iter().flat_map(|constraint| constraint.polynomial.variables()));
        for var in 0..self.values.len() {
            let Some(old) = self.get(var).filter(|old| bulk(Some(old)) > SMALL_BITS).cloned()
            else {
                continue;
            };
            let own: Vec<_> =
                constraints.iter().copied().filter(|c| c.polynomial.contains(var)).collect();
            let pinned = own.iter().any(|constraint| constraint.signs == Signs::ZERO);
            if pinned
                || self.extend(var, &own, budget) != Ok(true)
                || bulk(self.get(var)) >= bulk(Some(&old))
            {
                self.set(
                    var,
                    Some(
                        old.clone()
                            .tidied(budget)
                            .and_then(|old| old.sharpened(budget))
                            .unwrap_or(old),
                    ),
                );
            }
        }
    }

    /// Sets `var` to `value` if the constraints then hold.
    fn accepts(
        &mut self,
        var: Var,
        value: Real,
        constraints: &[Constraint],
        budget: &Budget,
    ) -> Result<bool, Stop> {
        self.set(var, Some(value));
        for constraint in constraints {
            if !self.satisfies(constraint, budget)? {
                self.set(var, None);
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A polynomial without the irrational coordinates that vanishes wherever `polynomial` does.
    fn norm(&self, mut polynomial: Polynomial, budget: &Budget) -> Result<Polynomial, Stop> {
        for var in polynomial.variables() {
            if let Some(Real::Root(root)) = self.get(var) {
                let defining = root.polynomial().in_variable(var);
                polynomial = polynomial.divide(&defining, budget)?.remainder;
                if polynomial.contains(var) {
                    polynomial = polynomial.resultant(&defining, var, budget)?;
                }
            }
        }
        Ok(polynomial)
    }

    /// A size below which the value of `polynomial` can only be 0, or none if it is 0 anyway.
    /// The value is a root of the norm of `y - polynomial`, and Cauchy's bound applies to `1/y`.
    fn least_nonzero_size(
        &self,
        polynomial: &Polynomial,
        budget: &Budget,
    ) -> Result<Option<Rational>, Stop> {
        let norm = self.norm(Polynomial::var(self.values.len()) - polynomial, budget)?;
        let mut sizes = norm.terms().iter().rev().map(|term| term.1.abs());
        Ok(sizes.next().zip(sizes.max()).map(|(lowest, greatest)| &lowest / (&lowest + greatest)))
    }
}
