//! Facial reduction: when every solution is singular, shrink the bases until one is not.

use super::program::{Block, Element, Equations, Program, exponent, magnitude};
use super::prune::retain;
use super::solve::Centre;
use crate::dense::{Square, charge, eliminate};
use crate::{Budget, Rational, Stop};

const MAX_ROUNDS: usize = 10;
/// A margin above this is no rounding error.
const POSITIVE_MARGIN: f64 = 2e-9;
/// A margin below this is worth improving by scaling.
const SLIM_MARGIN: f64 = 1e-5;

/// How sure we must be that a direction is 0 in every solution, and not merely small.
#[derive(Clone, Copy)]
enum Evidence {
    /// The dual solution is far larger there.
    Clear,
    /// The dual solution is not far smaller: on degenerate faces both tend to 0, slowly.
    Likely,
}

impl Evidence {
    fn shows_zero(self, gram: f64, slack: f64) -> bool {
        match self {
            Evidence::Clear => gram < 1e-5 && gram < 1e-2 * slack,
            Evidence::Likely => gram < 1e-3 && gram < 1e2 * slack,
        }
    }
}

impl Program {
    /// Shrinks and scales the program until a solution of positive margin passes `accept`. Each
    /// solution is within the fraction `gap` of the greatest margin.
    pub(crate) fn search<T>(
        &mut self,
        gap: f64,
        budget: &Budget,
        mut accept: impl FnMut(&Program, &Equations, &Centre) -> Result<Option<T>, Stop>,
    ) -> Result<Option<T>, Stop> {
        let strict = self.strict_identities();
        let mut is_rescaled = false;
        for _ in 0..MAX_ROUNDS {
            let equations = self.prune(budget)?;
            if self.blocks.is_empty() || self.strict_identities() != strict {
                break;
            }
            let Some(centre) = self.centre(&equations, gap, budget)? else { break };
            if centre.margin > POSITIVE_MARGIN {
                if let Some(found) = accept(self, &equations, &centre)? {
                    return Ok(Some(found));
                }
                if centre.margin > SLIM_MARGIN {
                    break;
                }
                if !std::mem::replace(&mut is_rescaled, true) {
                    self.rescale(&centre);
                    continue;
                }
            }
            if !(self.drop_elements(&centre, Evidence::Clear)
                || self.drop_elements(&centre, Evidence::Likely)
                || self.restrict(&centre, budget)?)
            {
                break;
            }
            self.blocks.retain(|block| !block.basis.is_empty());
        }
        Ok(None)
    }

    /// Scales the elements so that the diagonal of this solution would be near 1.
    fn rescale(&mut self, centre: &Centre) {
        for (block, gram) in self.blocks.iter_mut().zip(&centre.grams) {
            for (i, element) in block.basis.iter_mut().enumerate() {
                element.scale += exponent(gram[(i, i)].max(POSITIVE_MARGIN)) / 2;
            }
        }
    }

    /// Removes the elements whose diagonal entries vanish, and says whether there were any.
    fn drop_elements(&mut self, centre: &Centre, evidence: Evidence) -> bool {
        let mut is_changed = false;
        for ((block, gram), slack) in self.blocks.iter_mut().zip(&centre.grams).zip(&centre.slacks)
        {
            // An element that only takes part in a null vector has a large slack too.
            let vanishes =
                |i| gram[(i, i)] < 1e-4 && evidence.shows_zero(gram[(i, i)], slack[(i, i)]);
            let kept: Vec<bool> = (0..gram.size()).map(|i| !vanishes(i)).collect();
            is_changed |= kept.contains(&false);
            retain(&mut block.basis, &kept);
        }
        is_changed
    }

    /// Replaces bases by rational bases of their Gram matrices' ranges, where such are evident.
    fn restrict(&mut self, centre: &Centre, budget: &Budget) -> Result<bool, Stop> {
        let mut is_changed = false;
        for ((block, gram), slack) in self.blocks.iter_mut().zip(&centre.grams).zip(&centre.slacks)
        {
            charge(budget, 100 * gram.size().pow(3))?;
            let eigenpairs = gram.eigenpairs();
            let mut attempts = [Evidence::Likely, Evidence::Clear].into_iter();
            if let Some(basis) = attempts.find_map(|e| block.range(&eigenpairs, slack, e)) {
                (block.basis, is_changed) = (basis, true);
            }
        }
        Ok(is_changed)
    }
}

impl Block {
    /// A smaller basis: the combinations that are orthogonal to the null vectors.
    fn range(
        &self,
        eigenpairs: &[(f64, Vec<f64>)],
        slack: &Square,
        evidence: Evidence,
    ) -> Option<Vec<Element>> {
        let is_null = |pair: &&(f64, Vec<f64>)| evidence.shows_zero(pair.0, slack.form(&pair.1));
        let mut null: Vec<Vec<f64>> =
            eigenpairs.iter().filter(is_null).map(|p| p.1.clone()).collect();
        let pivots = eliminate(&mut null, 1e-6);
        if pivots.is_empty() {
            return None;
        }
        let element = |free: usize| {
            let mut polynomial = self.basis[free].polynomial.clone();
            for &(vector, place) in &pivots {
                let unit = 2f64.powi(self.basis[place].scale - self.basis[free].scale);
                let factor = recognise(-null[vector][free], unit)?;
                polynomial = polynomial.add_scaled(&factor, &self.basis[place].polynomial);
            }
            Some(Element {
                scale: -magnitude(&self.generator) / 2 - magnitude(&polynomial),
                polynomial,
            })
        };
        let is_free = |place: &usize| pivots.iter().all(|pivot| pivot.1 != *place);
        (0..self.basis.len()).filter(is_free).map(element).collect()
    }
}

/// The fraction that `value * unit` stands for, if one is far nearer than chance would have it.
pub(crate) fn recognise(value: f64, unit: f64) -> Option<Rational> {
    let surprise = |fraction: &Rational| {
        let error = (fraction.to_f64() / unit - value).abs().max(1e-13);
        error * fraction.denominator().to_f64().powi(2)
    };
    let tolerances = [2e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10];
    let fractions = tolerances.iter().filter_map(|t| Rational::approximate(value * unit, t * unit));
    fractions
        .min_by(|a, b| surprise(a).total_cmp(&surprise(b)))
        .filter(|best| surprise(best) < 0.02)
}
