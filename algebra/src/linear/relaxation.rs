//! Sign constraints on polynomials, decided as if their monomials were independent.

use std::collections::BTreeMap;

use super::simplex::{Bound, End, Farkas, Simplex, Value};
use crate::{Budget, Monomial, Polynomial, Rational, Signs, Stop};

/// A polynomial written as `scale * (unknown - offset)`. Polynomials that differ by a factor and
/// a constant share their unknown.
#[derive(Clone, Debug)]
pub struct Form {
    /// The index of the unknown.
    pub unknown: usize,
    /// The factor.
    pub scale: Rational,
    /// Where the unknown makes the polynomial 0.
    pub offset: Rational,
}

/// An incremental solver, complete for linear constraints other than `!=`, which it ignores.
#[derive(Clone, Debug, Default)]
pub struct Relaxation {
    simplex: Simplex,
    monomials: BTreeMap<Monomial, usize>,
    sums: BTreeMap<Vec<(usize, Rational)>, usize>,
    /// Sums join the tableau only when they are first constrained.
    undefined: BTreeMap<usize, Vec<(usize, Rational)>>,
}

impl Relaxation {
    /// The form of a polynomial, unless it is constant.
    pub fn form(&mut self, polynomial: &Polynomial) -> Option<Form> {
        let scale = polynomial.leading().filter(|term| !term.0.is_one())?.1.clone();
        let terms = polynomial.terms().iter().filter(|term| !term.0.is_one());
        let sum: Vec<_> = terms.map(|(m, c)| (self.unknown(m), c / &scale)).collect();
        let unknown = match sum[..] {
            [(only, _)] => only,
            _ => *self.sums.entry(sum).or_insert_with_key(|sum| {
                let unknown = self.simplex.add_unknown();
                self.undefined.insert(unknown, sum.clone());
                unknown
            }),
        };
        Some(Form { unknown, offset: -polynomial.constant_term() / &scale, scale })
    }

    /// Adds a constraint, which conflicts will call `tag`. Only the plainest show at once.
    pub fn assert(&mut self, form: &Form, signs: Signs, tag: usize) -> Result<(), Farkas> {
        let signs = signs * form.scale.sign().into();
        for (end, side, inwards) in
            [(End::Lower, Signs::NONNEGATIVE, 1), (End::Upper, Signs::NONPOSITIVE, -1)]
        {
            if signs.implies(side) {
                if let Some(sum) = self.undefined.remove(&form.unknown) {
                    self.simplex.define(form.unknown, &sum);
                }
                let infinitesimal = if signs.is_strict() { inwards.into() } else { Rational::ZERO };
                let value = Value { standard: form.offset.clone(), infinitesimal };
                self.simplex.assert(
                    form.unknown,
                    end,
                    Bound { value, tag, scale: form.scale.clone() },
                )?;
            }
        }
        Ok(())
    }

    /// A conflict among the constraints, if there is one.
    pub fn check(&mut self, budget: &Budget) -> Result<Option<Farkas>, Stop> {
        self.simplex.check(budget)
    }

    /// The present state, for [`Relaxation::undo`].
    pub fn mark(&self) -> usize {
        self.simplex.mark()
    }

    /// Drops the constraints added since `mark`.
    pub fn undo(&mut self, mark: usize) {
        self.simplex.undo(mark);
    }

    /// After a check without conflict, values of the monomials that meet the constraints.
    pub fn solution(&self) -> BTreeMap<Monomial, Rational> {
        let values = self.simplex.solution();
        self.monomials
            .iter()
            .map(|(monomial, &index)| (monomial.clone(), values[index].clone()))
            .collect()
    }

    fn unknown(&mut self, monomial: &Monomial) -> usize {
        if let Some(&unknown) = self.monomials.get(monomial) {
            return unknown;
        }
        let unknown = self.simplex.add_unknown();
        self.monomials.insert(monomial.clone(), unknown);
        unknown
    }
}
