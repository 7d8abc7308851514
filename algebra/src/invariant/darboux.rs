//! Darboux polynomials, whose derivatives are multiples of them and whose signs never change.
//! Those of one cofactor form a space, in which every quotient is a first integral.

use super::span::{Mapped, Span, kernel};
use super::{VectorField, cofactors};
use crate::polynomial::monomials;
use crate::{Budget, Monomial, Polynomial, Random, Rational, Stop, Var};

/// Products of Darboux polynomials beyond this degree are of no use to the arithmetic.
const MAX_PRODUCT_DEGREE: u32 = 12;
/// Milliseconds for each way of guessing cofactors.
const GUESSING: u64 = 40;

/// Independent polynomials `p` with `p' = cofactor * p`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Darboux {
    /// The cofactor, which is 0 for first integrals.
    pub cofactor: Polynomial,
    /// The polynomials.
    pub basis: Vec<Polynomial>,
}

/// A first integral `polynomial + Σ weight * ln |base|`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LogarithmicIntegral {
    /// The polynomial part, which is not constant.
    pub polynomial: Polynomial,
    /// Each weight, a polynomial in the parameters, with its base, a Darboux polynomial.
    pub logarithms: Vec<(Polynomial, Polynomial)>,
}

impl VectorField {
    /// A basis of the polynomials that have this cofactor and at most this degree, to which
    /// parameters may add 1 from degree 2 on.
    pub(crate) fn with_cofactor(
        &self,
        cofactor: &Polynomial,
        degree: u32,
        budget: &Budget,
    ) -> Result<Darboux, Stop> {
        let (vars, states) = (self.variables(), self.states());
        let mut terms = monomials(&vars, degree + u32::from(vars != states && degree > 1), budget)?;
        terms.retain(|term| states.iter().map(|&var| term.exponent(var)).sum::<u32>() <= degree);
        let terms: Vec<Polynomial> = terms.into_iter().map(Polynomial::from).collect();
        let basis = kernel(&terms, budget, |term| Ok(self.derivative(term) - cofactor * term))?;
        Ok(Darboux { cofactor: cofactor.clone(), basis })
    }

    /// Spaces of Darboux polynomials of at most this degree, first integrals first. The cofactors
    /// tried are those of the `known` polynomials, all rational constants, and what a numerical
    /// search finds, which may miss some.
    pub fn darboux(
        &self,
        degree: u32,
        known: &[Polynomial],
        budget: &Budget,
    ) -> Result<Vec<Darboux>, Stop> {
        let mut guesses = vec![Polynomial::zero()];
        guesses.extend(known.iter().filter_map(|polynomial| self.cofactor(polynomial)));
        guesses.extend(
            budget
                .within(GUESSING, |budget| cofactors::constant(self, degree, budget))?
                .unwrap_or_default(),
        );
        if self.degree() > 1 {
            budget.within(GUESSING, |budget| {
                cofactors::numerical(self, degree, &mut guesses, budget)
            })?;
        }
        let mut spaces = Vec::new();
        for (index, cofactor) in guesses.iter().enumerate() {
            if !guesses[..index].contains(cofactor) {
                let space = budget
                    .within(GUESSING, |budget| self.with_cofactor(cofactor, degree, budget))?;
                spaces.extend(space.filter(|space| space.basis.iter().any(|p| self.moves(p))));
            }
        }
        Ok(spaces)
    }

    /// Polynomial first integrals of at most this degree, lowest first, none of which is a function
    /// of the earlier ones, the `known` ones and the parameters. The search ends with its steps.
    pub fn first_integrals(
        &self,
        degree: u32,
        known: &[Polynomial],
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Stop> {
        // Functions are independent if their gradients are at some point.
        let mut random = Random::new(0);
        let point: Vec<Rational> =
            self.rates.iter().map(|_| (2 + random.below(999) as i64).into()).collect();
        let (states, mut gradients) = (self.states(), Span::default());
        let mut is_new = |integral: &Polynomial| {
            let slope =
                |&var: &Var| (Monomial::var(var), integral.derivative(var).evaluate(&point));
            let image = Polynomial::from_terms(states.iter().map(slope));
            Ok(gradients.insert(Mapped { source: Polynomial::zero(), image }, budget)?.is_none())
        };
        let mut integrals = Vec::new();
        let mut search = || {
            for integral in known.iter().filter(|p| self.derivative(p).is_zero()) {
                is_new(integral)?;
            }
            for degree in 1..=degree {
                for integral in self.with_cofactor(&Polynomial::zero(), degree, budget)?.basis {
                    if is_new(&integral)? {
                        integrals.push(integral);
                    }
                }
            }
            Ok(())
        };
        if search() == Err(Stop::Interrupted) { Err(Stop::Interrupted) } else { Ok(integrals) }
    }

    /// First integrals that add logarithms of the linear Darboux polynomials to a quadratic one.
    pub fn logarithmic_integrals(&self, budget: &Budget) -> Result<Vec<LogarithmicIntegral>, Stop> {
        let (vars, first) = (self.variables(), self.rates.len());
        let states: Vec<Polynomial> = self.states().into_iter().map(Polynomial::var).collect();
        let spaces =
            self.darboux(1, &states, budget)?.into_iter().filter(|space| !space.cofactor.is_zero());
        let mut bases = Vec::new();
        // The logarithm of each base is one more variable, whose rate is the cofactor.
        let mut extended = self.clone();
        for Darboux { cofactor, mut basis } in spaces {
            bases.push(basis.swap_remove(0));
            extended.rates.push(cofactor);
        }
        let parameters: Vec<Var> = vars.iter().copied().filter(|&var| !self.evolves(var)).collect();
        let mut terms = monomials(&vars, 2, budget)?;
        for weight in monomials(&parameters, 1, budget)? {
            terms.extend(
                (first..extended.rates.len()).map(|logarithm| &weight * &Monomial::var(logarithm)),
            );
        }
        let terms: Vec<Polynomial> = terms.into_iter().map(Polynomial::from).collect();
        let split = |integral: Polynomial| {
            let weighted = (first..)
                .zip(&bases)
                .map(|(logarithm, base)| (integral.derivative(logarithm), base.clone()));
            let logarithms: Vec<_> = weighted.filter(|(weight, _)| !weight.is_zero()).collect();
            let polynomial =
                integral.filter(|monomial| monomial.powers().all(|power| power.0 < first));
            (self.moves(&polynomial) && !logarithms.is_empty())
                .then_some(LogarithmicIntegral { polynomial, logarithms })
        };
        Ok(kernel(&terms, budget, |term| Ok(extended.derivative(term)))?
            .into_iter()
            .filter_map(split)
            .collect())
    }

    /// Pairs of products of the `known` Darboux polynomials that have the same cofactor. Their
    /// quotients are rational first integrals.
    pub fn darboux_products(
        &self,
        known: &[Polynomial],
        budget: &Budget,
    ) -> Result<Vec<Darboux>, Stop> {
        let with_cofactor =
            known.iter().filter_map(|p| Some((p, self.cofactor(p).filter(|c| !c.is_zero())?)));
        let known: Vec<(&Polynomial, Polynomial)> = with_cofactor.collect();
        // The variable `i` of a relation stands for the `i`th cofactor.
        let names: Vec<Polynomial> = (0..known.len()).map(Polynomial::var).collect();
        let relations = kernel(&names, budget, |name| Ok(name.compose(|i| known[i].1.clone())))?;
        let product = |relation: &Polynomial, sign: i64| {
            let power = |(name, weight): &(Monomial, Rational)| {
                let exponent = weight
                    .to_i64()?
                    .saturating_mul(sign)
                    .clamp(0, i64::from(MAX_PRODUCT_DEGREE) + 1);
                Some((known[name.as_var()?].0, exponent as u32))
            };
            let powers: Vec<_> = relation.terms().iter().map(power).collect::<Option<_>>()?;
            let degree: u32 = powers.iter().map(|(base, exponent)| base.degree() * exponent).sum();
            (degree <= MAX_PRODUCT_DEGREE)
                .then(|| powers.iter().map(|(base, n)| base.pow(*n)).product::<Polynomial>())
        };
        let pair = |relation: &Polynomial| {
            let basis = vec![product(relation, 1)?, product(relation, -1)?];
            Some(Darboux { cofactor: self.cofactor(&basis[0])?, basis })
        };
        Ok(relations.iter().filter_map(pair).collect())
    }
}
