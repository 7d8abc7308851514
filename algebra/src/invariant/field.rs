//! Polynomial vector fields.

use std::collections::BTreeSet;

use crate::{Polynomial, Var};

/// The right-hand side of a differential equation. A parameter is a variable whose rate is 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VectorField {
    /// The rate of each variable, including all that occur in the rates.
    pub rates: Vec<Polynomial>,
}

impl VectorField {
    /// The Lie derivative: the rate of `polynomial` along the solutions.
    pub fn derivative(&self, polynomial: &Polynomial) -> Polynomial {
        polynomial
            .variables()
            .into_iter()
            .map(|var| polynomial.derivative(var) * &self.rates[var])
            .sum()
    }

    /// The steps that [`VectorField::derivative`] takes.
    pub(crate) fn derivative_cost(&self, polynomial: &Polynomial) -> u64 {
        let of_var = |var: Var| polynomial.derivative(var).product_cost(&self.rates[var]);
        polynomial.variables().into_iter().map(of_var).fold(0, u64::saturating_add)
    }

    /// The `c` such that the derivative of `polynomial` is `c` times it, if there is one.
    pub(crate) fn cofactor(&self, polynomial: &Polynomial) -> Option<Polynomial> {
        self.derivative(polynomial).divide_exact(polynomial)
    }

    pub(crate) fn evolves(&self, var: Var) -> bool {
        !self.rates[var].is_zero()
    }

    /// Whether an evolving variable occurs in `polynomial`.
    pub(crate) fn moves(&self, polynomial: &Polynomial) -> bool {
        polynomial.variables().into_iter().any(|var| self.evolves(var))
    }

    /// The variables that evolve.
    pub(crate) fn states(&self) -> Vec<Var> {
        (0..self.rates.len()).filter(|&var| self.evolves(var)).collect()
    }

    /// The variables that evolve or occur in a rate.
    pub(crate) fn variables(&self) -> Vec<Var> {
        self.closure(self.states()).into_iter().collect()
    }

    pub(crate) fn degree(&self) -> u32 {
        self.rates.iter().map(Polynomial::degree).max().unwrap_or(0)
    }

    /// These variables, and all on which their future depends.
    pub(crate) fn closure(&self, mut pending: Vec<Var>) -> BTreeSet<Var> {
        let mut closure = BTreeSet::new();
        while let Some(var) = pending.pop() {
            if closure.insert(var) {
                pending.extend(self.rates[var].variables());
            }
        }
        closure
    }

    /// The field in which only these variables evolve.
    pub(crate) fn restricted(&self, vars: &BTreeSet<Var>) -> VectorField {
        let rate = |(var, rate): (Var, &Polynomial)| {
            if vars.contains(&var) { rate.clone() } else { Polynomial::zero() }
        };
        VectorField { rates: self.rates.iter().enumerate().map(rate).collect() }
    }

    /// The field without the terms by which a variable acts on itself, such as friction.
    pub(crate) fn undamped(&self) -> VectorField {
        let rate =
            |(var, rate): (Var, &Polynomial)| rate.filter(|monomial| monomial.exponent(var) == 0);
        VectorField { rates: self.rates.iter().enumerate().map(rate).collect() }
    }

    pub(crate) fn reversed(&self) -> VectorField {
        VectorField { rates: self.rates.iter().map(|rate| -rate).collect() }
    }
}
