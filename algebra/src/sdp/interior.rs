//! An infeasible primal-dual interior-point method: the direction of Helmberg, Kojima and Monteiro
//! with Mehrotra's predictor and corrector.

use super::{Cone, Tolerance, shortfall};
use crate::dense::{Cholesky, Square, add_scaled, charge, dot, largest};
use crate::{Budget, Stop};

const MAX_ITERATIONS: usize = 60;

/// The duality gap below which rounding errors outweigh progress.
const FINEST_GAP: f64 = 1e-11;
/// A point that is further than this from optimal is no solution at all.
const USABLE: f64 = 1e-5;

/// A problem without free unknowns.
pub(super) struct Conic {
    pub cones: Vec<Cone>,
    pub right: Vec<f64>,
    /// A constant part of the cost.
    pub offset: f64,
}

/// A primal and dual point, or a direction.
#[derive(Clone)]
pub(super) struct Point {
    pub primal: Vec<Square>,
    pub slack: Vec<Square>,
    prices: Vec<f64>,
}

/// The linearised optimality conditions at a point.
struct Newton<'a> {
    problem: &'a Conic,
    point: &'a Point,
    inverses: Vec<Square>,
    schur: Cholesky,
    dual_residual: Vec<Square>,
}

fn inner(a: &[Square], b: &[Square]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a.inner(b)).sum()
}

fn moved(from: &[Square], length: f64, direction: &[Square]) -> Vec<Square> {
    from.iter().zip(direction).map(|(from, direction)| from.plus(length, direction)).collect()
}

impl Conic {
    pub(super) fn minimise(
        &self,
        tolerance: Tolerance,
        budget: &Budget,
    ) -> Result<Option<Point>, Stop> {
        let order = self.cones.iter().map(|cone| cone.size).sum::<usize>() as f64;
        let scalars = |value| self.cones.iter().map(|c| Square::scalar(c.size, value)).collect();
        let zero = vec![0.0; self.right.len()];
        let costs = self.reduced_costs(1.0, &zero);
        let dearest = costs
            .iter()
            .flat_map(|cost| (0..cost.size()).map(|i| largest(cost.row(i))))
            .fold(1e-6, f64::max);
        let mut point = Point { primal: scalars(4.0), slack: scalars(dearest), prices: zero };
        let (mut best, mut least_error, mut stalled) = (None, f64::INFINITY, 0);
        let work = self.work();
        for _ in 0..MAX_ITERATIONS {
            let dual_residual = moved(&self.reduced_costs(1.0, &point.prices), -1.0, &point.slack);
            let dual_error = inner(&dual_residual, &dual_residual).sqrt();
            let primal_error = largest(&shortfall(&self.cones, &self.right, &point.primal));
            let cost = inner(&costs, &point.primal) + self.offset;
            let bound = dot(&self.right, &point.prices) + self.offset;
            let gap = inner(&point.primal, &point.slack);
            if bound - dual_error * order > tolerance.cutoff {
                return Ok(None);
            }
            let error = gap.max(primal_error).max(dual_error);
            let is_feasible = primal_error.max(dual_error) < tolerance.residual;
            if error < FINEST_GAP || (is_feasible && gap < tolerance.gap * cost.abs()) {
                return Ok(Some(point));
            }
            stalled = if error < 0.9 * least_error { 0 } else { stalled + 1 };
            if error < least_error {
                least_error = error;
                let is_near = gap < tolerance.gap * cost.abs() && primal_error < USABLE;
                best = (error < USABLE || is_near).then(|| point.clone());
            }
            if stalled > if best.is_some() { 1 } else { 15 } {
                break;
            }
            charge(budget, work)?;
            let newton = Newton::new(self, &point, dual_residual);
            let Some(next) = newton.map(|newton| newton.step(gap, order)) else { break };
            point = next;
        }
        Ok(best)
    }

    /// About how many multiplications an iteration takes.
    fn work(&self) -> usize {
        let equations = self.right.len();
        let of_cone = |cone: &Cone| {
            let filled: usize = cone.measures.iter().map(|m| m.column.entries.len()).sum();
            let size = cone.size;
            let schur = size.pow(4) + (2 * filled + size * size) * cone.measures.len();
            schur + filled * equations / 2 + 24 * size.pow(3) + 600 * size * size + 6000
        };
        let factoring = equations.saturating_pow(3) / 6 + 20 * equations * equations;
        self.cones.iter().map(of_cone).fold(factoring, usize::saturating_add)
    }

    /// For each cone, `weight` times its cost matrix less the equations' matrices at these prices.
    fn reduced_costs(&self, weight: f64, prices: &[f64]) -> Vec<Square> {
        let of_cone = |cone: &Cone| {
            let mut matrix = Square::scalar(cone.size, 0.0);
            for measure in &cone.measures {
                let price: f64 = measure.column.entries.iter().map(|e| e.1 * prices[e.0]).sum();
                let value = weight * measure.column.cost - price;
                for entry in &measure.entries {
                    matrix[(entry.row, entry.column)] += entry.factor * value;
                }
            }
            matrix.symmetrised()
        };
        self.cones.iter().map(of_cone).collect()
    }
}

impl<'a> Newton<'a> {
    fn new(problem: &'a Conic, point: &'a Point, dual_residual: Vec<Square>) -> Option<Newton<'a>> {
        let invert = |slack: &Square| Some(slack.clone().cholesky()?.inverse());
        let inverses: Vec<Square> = point.slack.iter().map(invert).collect::<Option<_>>()?;
        let mut schur = Square::scalar(problem.right.len(), 0.0);
        for ((cone, primal), inverse) in problem.cones.iter().zip(&point.primal).zip(&inverses) {
            add_schur_complement(&mut schur, cone, primal, inverse);
        }
        Some(Newton { problem, point, inverses, schur: schur.lenient_cholesky()?, dual_residual })
    }

    fn step(&self, gap: f64, order: f64) -> Point {
        let Point { primal, slack, prices } = self.point;
        let predictor = self.direction(0.0, None);
        let (forward, dual) = self.lengths(&predictor, 0.99);
        let predicted = inner(
            &moved(primal, forward, &predictor.primal),
            &moved(slack, dual, &predictor.slack),
        );
        let centring = (predicted / gap).powi(2).clamp(0.02, 1.0);
        let direction = self.direction(centring * gap / order, Some(&predictor));
        let (forward, dual) = self.lengths(&direction, 0.9 + 0.07 * forward.min(dual));
        let mut prices = prices.clone();
        add_scaled(&mut prices, dual, &direction.prices);
        Point {
            primal: moved(primal, forward, &direction.primal),
            slack: moved(slack, dual, &direction.slack),
            prices,
        }
    }

    fn lengths(&self, direction: &Point, fraction: f64) -> (f64, f64) {
        (
            step_length(&self.point.primal, &direction.primal, fraction),
            step_length(&self.point.slack, &direction.slack, fraction),
        )
    }

    /// The direction towards the central point where primal times slack is `target`.
    fn direction(&self, target: f64, predictor: Option<&Point>) -> Point {
        let Conic { cones, right, .. } = self.problem;
        let start = |cone: usize| {
            let mut product = self.point.primal[cone].times(&self.dual_residual[cone]);
            if let Some(predictor) = predictor {
                product = product.plus(1.0, &predictor.primal[cone].times(&predictor.slack[cone]));
            }
            product.shift(-target);
            let product = product.times(&self.inverses[cone]).symmetrised();
            Square::scalar(product.size(), 0.0).plus(-1.0, &product)
        };
        // `reached` is the primal point after a full step. Each round spends prices on what its
        // equations still lack; the second makes up for the rounding errors of the first.
        let mut reached: Vec<Square> = (0..cones.len()).map(start).collect();
        let (mut slack, mut prices) = (self.dual_residual.clone(), vec![0.0; right.len()]);
        for _ in 0..if predictor.is_some() { 2 } else { 1 } {
            let mut change = shortfall(cones, right, &reached);
            self.schur.solve(&mut change);
            add_scaled(&mut prices, 1.0, &change);
            for (cone, matrix) in self.problem.reduced_costs(0.0, &change).iter().enumerate() {
                let product = self.point.primal[cone].times(matrix).times(&self.inverses[cone]);
                reached[cone] = reached[cone].plus(-1.0, &product.symmetrised());
                slack[cone] = slack[cone].plus(1.0, matrix);
            }
        }
        Point { primal: moved(&reached, -1.0, &self.point.primal), slack, prices }
    }
}

/// Adds one cone's part to the lower triangle of the matrix that maps prices to equations.
fn add_schur_complement(schur: &mut Square, cone: &Cone, primal: &Square, inverse: &Square) {
    let mut image = Square::scalar(cone.size, 0.0);
    let mut response = vec![0.0; schur.size()];
    for measure in &cone.measures {
        let Some(&(last, _)) = measure.column.entries.last() else { continue };
        for k in 0..cone.size {
            let row = &mut image.row_mut(k)[k..];
            row.fill(0.0);
            for entry in &measure.entries {
                let (i, j, factor) = (entry.row, entry.column, 0.25 * entry.factor);
                let rows = [primal.row(i), primal.row(j), inverse.row(j), inverse.row(i)];
                let [a, b, c, d] = rows.map(|row| factor * row[k]);
                let [p, q, r, s] = rows.map(|entries| &entries[k..][..row.len()]);
                for (l, sum) in row.iter_mut().enumerate() {
                    *sum += (a * r[l] + b * s[l]) + (c * p[l] + d * q[l]);
                }
            }
        }
        response[..=last].fill(0.0);
        for other in &cone.measures {
            if other.column.entries.first().is_some_and(|first| first.0 <= last) {
                let value = other.of(&image);
                other.column.entries.iter().for_each(|e| response[e.0] += e.1 * value);
            }
        }
        for &(row, factor) in &measure.column.entries {
            add_scaled(&mut schur.row_mut(row)[..=row], factor, &response);
        }
    }
}

/// A length of at most 1 that goes about `fraction` of the way to the boundary of the cones.
fn step_length(from: &[Square], direction: &[Square], fraction: f64) -> f64 {
    let mut length = 1.0 / fraction;
    for (from, direction) in from.iter().zip(direction) {
        if from.size() == 1 {
            if direction[(0, 0)] < 0.0 {
                length = length.min(-from[(0, 0)] / direction[(0, 0)]);
            }
            continue;
        }
        let is_inside = |length: f64| from.plus(length, direction).cholesky().is_some();
        let mut outside = length;
        while !is_inside(length) {
            if length < 1e-8 {
                return 0.0;
            }
            (outside, length) = (length, 0.6 * length);
        }
        while outside > 1.04 * length {
            let middle = 0.5 * (outside + length);
            *(if is_inside(middle) { &mut length } else { &mut outside }) = middle;
        }
    }
    length * fraction
}
