//! Guessing the cofactors of Darboux polynomials. Given a cofactor, the rest is linear algebra.

use std::collections::BTreeMap;

use super::span::{Mapped, Span, kernel};
use super::{VectorField, osculation};
use crate::dense::{Square, add_scaled, charge, dot, largest};
use crate::polynomial::monomials;
use crate::sos::recognise;
use crate::{Budget, Monomial, Polynomial, Random, Rational, Stop};

/// Random starts for each leading monomial, times the degree.
const STARTS: usize = 18;
const MAX_ITERATIONS: usize = 60;

/// The rational eigenvalues of differentiation on the polynomials of this degree. A pair of
/// conjugate eigenvalues shows at twice the degree, as their sum.
pub(super) fn constant(
    field: &VectorField,
    degree: u32,
    budget: &Budget,
) -> Result<Vec<Polynomial>, Stop> {
    // Shrink the space until differentiation maps it into itself.
    let mut space: Vec<Polynomial> =
        monomials(&field.variables(), degree, budget)?.into_iter().map(Polynomial::from).collect();
    let unsourced = |image| Mapped { source: Polynomial::zero(), image };
    loop {
        let mut span = Span::default();
        for member in &space {
            span.insert(unsourced(member.clone()), budget)?;
        }
        let staying = kernel(&space, budget, |p| {
            Ok(span.reduce(unsourced(field.derivative(p)), budget)?.image)
        })?;
        if staying.len() == space.len() {
            break;
        }
        space = staying;
    }
    // The derivatives of a random member satisfy the minimal polynomial.
    let mut random = Random::new(0);
    let mut image: Polynomial =
        space.iter().map(|p| p.scale(&(1 + random.below(97) as i64).into())).sum();
    let (mut span, mut source) = (Span::default(), Polynomial::one());
    let minimal = loop {
        let next = Mapped { source: &source * Polynomial::var(0), image: field.derivative(&image) };
        if let Some(relation) = span.insert(Mapped { source, image }, budget)? {
            break relation;
        }
        Mapped { source, image } = next;
    };
    let linear =
        minimal.factor(budget)?.factors.into_iter().filter(|factor| factor.0.degree() == 1);
    Ok(linear.map(|(factor, _)| (-factor.constant_term() / &factor.terms()[0].1).into()).collect())
}

/// Adds cofactors of polynomials of exactly this degree, found by solving `p' = c * p` for the
/// coefficients of both numerically. What is found before a [`Stop`] is kept.
pub(super) fn numerical(
    field: &VectorField,
    degree: u32,
    found: &mut Vec<Polynomial>,
    budget: &Budget,
) -> Result<(), Stop> {
    let system = Bilinear::new(field, degree, budget)?;
    let is_lead = |&i: &usize| {
        system.terms[i].degree() == degree && field.moves(&system.terms[i].clone().into())
    };
    let leads: Vec<usize> = (0..system.terms.len()).filter(is_lead).collect();
    let mut refine = |lead: usize, solution: &mut Vec<f64>| {
        if system.solve(lead, solution, budget)? {
            let cofactor = system.exact_cofactor(field, lead, solution);
            found.extend(cofactor.filter(|cofactor| !found.contains(cofactor)));
        }
        Ok(())
    };
    if field.variables() == field.states() {
        for surface in osculation::hypersurfaces(field, &system.terms, budget)? {
            if let Some(&lead) =
                leads.iter().rfind(|&&lead| surface[lead].abs() > 3e-3 * largest(&surface))
            {
                refine(
                    lead,
                    &mut surface[..lead].iter().map(|value| value / surface[lead]).collect(),
                )?;
            }
        }
    }
    let lower = system.terms.iter().filter(|term| term.degree() < degree).count();
    let mut reached: Vec<Vec<f64>> = leads.iter().map(|&lead| vec![0.0; lead]).collect();
    let mut random = Random::new(0);
    for round in 0..STARTS / degree.max(2) as usize {
        for (&lead, solution) in leads.iter().zip(&mut reached) {
            let spread = [0.3, 1.0, 3.0, 8.0][round % 4];
            // Few leading forms are possible, so most starts keep the one that was reached last.
            let renewed = if round % 3 == 0 { lead } else { lower };
            solution[..renewed].fill_with(|| spread * (2.0 * random.unit() - 1.0));
            refine(lead, solution)?;
        }
    }
    Ok(())
}

/// The equations `p' = c * p`, one for each monomial.
struct Bilinear {
    terms: Vec<Monomial>,
    cofactor_terms: Vec<Monomial>,
    /// The derivative of each term, in units of `unit`.
    derivatives: Vec<Vec<f64>>,
    /// The equation of each term times each term of the cofactor.
    products: Vec<Vec<usize>>,
    unit: f64,
}

impl Bilinear {
    fn new(field: &VectorField, degree: u32, budget: &Budget) -> Result<Bilinear, Stop> {
        let (vars, excess) = (field.variables(), field.degree().saturating_sub(1));
        let all = monomials(&vars, degree + excess, budget)?;
        let (terms, cofactor_terms) =
            (monomials(&vars, degree, budget)?, monomials(&vars, excess, budget)?);
        charge(budget, all.len() * terms.len() * 100)?;
        let places: BTreeMap<&Monomial, usize> = all.iter().zip(0..).collect();
        let sizes: Vec<f64> =
            field.rates.iter().flat_map(Polynomial::terms).map(|term| term.1.to_f64()).collect();
        let unit = largest(&sizes);
        let derivative = |term: &Monomial| {
            let mut vector = vec![0.0; all.len()];
            for (monomial, coefficient) in field.derivative(&term.clone().into()).terms() {
                vector[places[monomial]] = coefficient.to_f64() / unit;
            }
            vector
        };
        let products =
            |term: &Monomial| cofactor_terms.iter().map(|other| places[&(term * other)]).collect();
        let (derivatives, products) =
            (terms.iter().map(derivative).collect(), terms.iter().map(products).collect());
        Ok(Bilinear { terms, cofactor_terms, derivatives, products, unit })
    }

    /// The rational cofactor that a solution stands for. In a family of solutions only the cofactor
    /// is rational, while one with long numbers may belong to a `p` with short ones.
    fn exact_cofactor(
        &self,
        field: &VectorField,
        lead: usize,
        solution: &[f64],
    ) -> Option<Polynomial> {
        let exact = |monomials: &[Monomial], values: &[f64], unit: f64| {
            let term = |(m, value): (&Monomial, &f64)| Some((m.clone(), recognise(*value, unit)?));
            monomials
                .iter()
                .zip(values)
                .map(term)
                .collect::<Option<Vec<_>>>()
                .map(Polynomial::from_terms)
        };
        let monic = Polynomial::term(self.terms[lead].clone(), Rational::ONE);
        exact(&self.terms, &solution[..lead], 1.0)
            .and_then(|rest| field.cofactor(&(monic + rest)))
            .or_else(|| exact(&self.cofactor_terms, &solution[lead..], self.unit))
    }

    /// How `p' - c * p` depends on the coefficient of a term of `p`.
    fn slope(&self, term: usize, cofactor: &[f64]) -> Vec<f64> {
        let mut slope = self.derivatives[term].clone();
        self.products[term].iter().zip(cofactor).for_each(|(&row, value)| slope[row] -= value);
        slope
    }

    /// The coefficients of `p' - c * p`, where `p` leads with 1 times the term `lead`.
    fn residual(&self, lead: usize, unknowns: &[f64]) -> Vec<f64> {
        let (rest, cofactor) = unknowns.split_at(lead);
        let mut residual = self.slope(lead, cofactor);
        rest.iter().enumerate().for_each(|(term, value)| {
            add_scaled(&mut residual, *value, &self.slope(term, cofactor))
        });
        residual
    }

    /// The method of Levenberg and Marquardt, from values for the terms below the leading one.
    /// Leaves their coefficients and then those of the cofactor, and says whether they solve it.
    fn solve(&self, lead: usize, unknowns: &mut Vec<f64>, budget: &Budget) -> Result<bool, Stop> {
        let rows = self.derivatives[0].len();
        unknowns.resize(lead + self.cofactor_terms.len(), 0.0);
        let (mut damping, mut slow) = (1e-4, 0);
        let mut residual = self.residual(lead, unknowns);
        for iteration in 0..MAX_ITERATIONS {
            charge(budget, (unknowns.len() + 20).pow(2) * (rows + 10))?;
            let mut slopes: Vec<Vec<f64>> =
                (0..lead).map(|term| self.slope(term, &unknowns[lead..])).collect();
            if iteration == 0 {
                // Fit the cofactor to the start first, or every start would slide to a first integral.
                slopes.iter_mut().for_each(|slope| slope.fill(0.0));
            }
            for other in 0..self.cofactor_terms.len() {
                let mut slope = vec![0.0; rows];
                let coefficients = unknowns[..lead].iter().chain([&1.0]);
                self.products
                    .iter()
                    .zip(coefficients)
                    .for_each(|(places, value)| slope[places[other]] -= value);
                slopes.push(slope);
            }
            let mut normal = Square::scalar(slopes.len(), damping);
            for (i, slope) in slopes.iter().enumerate() {
                (0..=i).for_each(|j| normal[(i, j)] += dot(slope, &slopes[j]));
            }
            let mut next: Vec<f64> = slopes.iter().map(|slope| -dot(slope, &residual)).collect();
            let Some(factor) = normal.lenient_cholesky() else { break };
            factor.solve(&mut next);
            add_scaled(&mut next, 1.0, unknowns);
            let next_residual = self.residual(lead, &next);
            let (before, after) = (dot(&residual, &residual), dot(&next_residual, &next_residual));
            slow = if after < 0.95 * before { 0 } else { slow + 1 };
            if after < before {
                (*unknowns, residual, damping) = (next, next_residual, (0.2 * damping).min(after));
            } else {
                damping *= 8.0;
            }
            if slow > 5 || after < 1e-28 {
                break;
            }
        }
        Ok(largest(&residual) < 1e-9)
    }
}
