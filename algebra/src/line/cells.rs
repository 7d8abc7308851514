//! Cutting the line at the roots of some polynomials.

use super::roots::isolate;
use super::{Real, Univariate};
use crate::{Budget, Rational, Stop};

/// The roots of some polynomials, and a rational in each gap that they leave.
#[derive(Clone, Debug)]
pub struct Cells {
    /// Coprime polynomials without repeated roots, of whose powers the given ones are products.
    pub factors: Vec<Univariate>,
    /// Every root in increasing order, with the index of the one factor that vanishes there.
    pub roots: Vec<(Real, usize)>,
    /// A simple number before each root, and one after the last.
    pub gaps: Vec<Rational>,
}

impl Cells {
    /// The cells on which each of `polynomials` keeps its sign.
    pub fn new(polynomials: &[Univariate], budget: &Budget) -> Result<Cells, Stop> {
        let factors = Univariate::coprime_basis(polynomials, budget)?;
        let mut roots = Vec::new();
        for (index, factor) in factors.iter().enumerate() {
            roots.extend(isolate(factor, budget)?.into_iter().map(|root| (root, index)));
        }
        // No two roots are equal, so narrowing pulls their intervals apart.
        loop {
            budget.spend(4 * roots.len() as u64)?;
            roots.sort_by_cached_key(|(root, _)| root.interval().low);
            let mut apart = true;
            for index in 1..roots.len() {
                if roots[index - 1].0.interval().high >= roots[index].0.interval().low {
                    roots[index - 1].0.narrow(budget)?;
                    roots[index].0.narrow(budget)?;
                    apart = false;
                }
            }
            if apart {
                break;
            }
        }
        let gap = |index: usize| {
            let low = index.checked_sub(1).map(|before| roots[before].0.interval().high);
            let high = roots.get(index).map(|root| root.0.interval().low);
            Rational::simple_between(low.as_ref(), high.as_ref())
        };
        let gaps = (0..=roots.len()).map(gap).collect();
        Ok(Cells { factors, roots, gaps })
    }
}
