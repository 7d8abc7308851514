//! Numerical runs of a differential equation.

use super::VectorField;
use crate::dense::largest;
use crate::float::{FloatPolynomial, FloatRegion};
use crate::{Budget, Integrator, Progress, Stop};

const MAX_STEPS: usize = 150;
const TOLERANCE: f64 = 1e-7;
/// A run ends when it has grown by this factor.
const GROWTH: f64 = 1e3;

/// The states that a solution passes through, from its start.
pub(super) type Run = Vec<Vec<f64>>;

/// The run from each start, as long as it stays in the domain.
pub(super) fn simulate(
    field: &VectorField,
    domain: &FloatRegion,
    starts: &[Vec<f64>],
    budget: &Budget,
) -> Result<Vec<Run>, Stop> {
    let compiled: Vec<FloatPolynomial> = field.rates.iter().map(FloatPolynomial::new).collect();
    let cost = 6 * compiled.iter().map(FloatPolynomial::cost).sum::<u64>() + domain.cost();
    let rates = |state: &[f64], rates: &mut [f64]| {
        rates
            .iter_mut()
            .zip(&compiled)
            .for_each(|(rate, polynomial)| *rate = polynomial.at(state).sum);
    };
    let mut runs = Vec::new();
    for start in starts {
        let mut integrator = Integrator::new(rates, start.clone(), TOLERANCE);
        let mut run = vec![start.clone()];
        while run.len() < MAX_STEPS && largest(integrator.state()) < GROWTH * (1.0 + largest(start))
        {
            budget.spend(cost)?;
            let before = integrator.time();
            if integrator.step(f64::INFINITY, budget)? == Progress::Ended {
                break;
            }
            // A long step could leave the domain and come back.
            let middle = integrator.state_at(0.5 * (before + integrator.time()));
            if !(domain.may_contain(&middle) && domain.may_contain(integrator.state())) {
                break;
            }
            run.push(integrator.state().to_vec());
        }
        runs.push(run);
    }
    Ok(runs)
}
