//! Elimination of a problem's free unknowns, each by one equation. Interior-point methods lose
//! accuracy on free unknowns, and what remains is smaller.

use super::interior::Conic;
use super::{Column, Cone, Measure, Problem, Solution, Tolerance, shortfall};
use crate::dense::{add_scaled, charge, largest, place_of_largest};
use crate::{Budget, Stop};

/// What is this small after scaling is taken for the rounding error of a cancellation.
const NOISE: f64 = 1e-12;

/// A combination of free unknowns that adds 1 to its own equation, and 0 to those of the others.
struct Pivot {
    equation: usize,
    /// Its effect on each scaled equation, then its cost, then its share of each free unknown.
    vector: Vec<f64>,
}

pub(super) struct Elimination {
    /// The factor that brings each equation's largest coefficient to 1.
    scales: Vec<f64>,
    pivots: Vec<Pivot>,
    pivot_of: Vec<Option<usize>>,
    unknowns: usize,
}

impl Elimination {
    pub(super) fn new(problem: &Problem, budget: &Budget) -> Result<Elimination, Stop> {
        let (equations, unknowns) = (problem.right.len(), problem.free.len());
        let mut sizes = vec![0.0_f64; equations];
        for measure in problem.cones.iter().flat_map(|cone| &cone.measures) {
            let weight = measure.entries.iter().fold(0.0, |most, e| e.factor.abs().max(most));
            for &(row, factor) in &measure.column.entries {
                sizes[row] = sizes[row].max((factor * weight).abs());
            }
        }
        let scales: Vec<f64> = sizes.iter().map(|&s| if s > 0.0 { 1.0 / s } else { 1.0 }).collect();
        let mut pivots: Vec<Pivot> = Vec::new();
        for (index, column) in problem.free.iter().enumerate() {
            charge(budget, (pivots.len() + 4) * (equations + unknowns))?;
            let mut vector = vec![0.0; equations + 1 + unknowns];
            column.entries.iter().for_each(|&(row, factor)| vector[row] += factor * scales[row]);
            (vector[equations], vector[equations + 1 + index]) = (column.cost, 1.0);
            let original = largest(&vector[..equations]);
            for pivot in &pivots {
                let factor = -vector[pivot.equation];
                add_scaled(&mut vector, factor, &pivot.vector);
            }
            let best = place_of_largest(&vector[..equations]);
            let Some(equation) = best.filter(|&row| vector[row].abs() > 100.0 * NOISE * original)
            else {
                continue;
            };
            let size = vector[equation];
            vector.iter_mut().for_each(|entry| *entry /= size);
            for pivot in &mut pivots {
                let factor = -pivot.vector[equation];
                add_scaled(&mut pivot.vector, factor, &vector);
            }
            pivots.push(Pivot { equation, vector });
        }
        let mut pivot_of = vec![None; equations];
        pivots.iter().enumerate().for_each(|(index, pivot)| pivot_of[pivot.equation] = Some(index));
        Ok(Elimination { scales, pivots, pivot_of, unknowns })
    }

    /// The problem without free unknowns, or `None` if an equation has become impossible.
    pub(super) fn conic_problem(
        &self,
        problem: &Problem,
        budget: &Budget,
    ) -> Result<Option<Conic>, Stop> {
        let equations = self.scales.len();
        let mut cones = Vec::new();
        let mut used = vec![false; equations];
        for cone in &problem.cones {
            let mut measures = Vec::new();
            for measure in &cone.measures {
                charge(budget, equations * (4 + measure.column.entries.len()) / 2)?;
                let column = self.project(&measure.column);
                column.entries.iter().for_each(|entry| used[entry.0] = true);
                measures.push(Measure { entries: measure.entries.clone(), column });
            }
            cones.push(Cone { size: cone.size, measures });
        }
        let entries = problem.right.iter().copied().enumerate().filter(|e| e.1 != 0.0).collect();
        let projected = self.project(&Column { entries, cost: 0.0 });
        if projected.entries.iter().any(|&(row, value)| !used[row] && value.abs() > 1e-8) {
            return Ok(None);
        }
        let kept: Vec<usize> = (0..equations).filter(|&row| used[row]).collect();
        let mut renumbered = vec![0; equations];
        kept.iter().enumerate().for_each(|(new, &old)| renumbered[old] = new);
        for measure in cones.iter_mut().flat_map(|cone| &mut cone.measures) {
            measure.column.entries.iter_mut().for_each(|entry| entry.0 = renumbered[entry.0]);
        }
        let mut right = vec![0.0; kept.len()];
        for &(row, value) in projected.entries.iter().filter(|entry| used[entry.0]) {
            right[renumbered[row]] = value;
        }
        Ok(Some(Conic { cones, right, offset: problem.offset - projected.cost }))
    }

    /// The column once the free unknowns have cancelled it in the pivots' equations.
    fn project(&self, column: &Column) -> Column {
        let equations = self.scales.len();
        let mut vector = vec![0.0; equations + 1];
        vector[equations] = column.cost;
        let mut size = 0.0_f64;
        for &(row, factor) in &column.entries {
            let factor = factor * self.scales[row];
            vector[row] += factor;
            if let Some(pivot) = self.pivot_of[row] {
                add_scaled(&mut vector, -factor, &self.pivots[pivot].vector);
                size = size.max(factor.abs());
            }
        }
        let cost = vector.pop().unwrap_or(0.0);
        let kept =
            |e: &(usize, f64)| e.1.abs() > 0.1 * NOISE * size && self.pivot_of[e.0].is_none();
        Column { entries: vector.into_iter().enumerate().filter(kept).collect(), cost }
    }

    /// The free unknowns that make up for what the equations lack.
    pub(super) fn recover(&self, shortfall: &[f64]) -> Vec<f64> {
        let mut free = vec![0.0; self.unknowns];
        for Pivot { equation, vector } in &self.pivots {
            let amount = shortfall[*equation] * self.scales[*equation];
            add_scaled(&mut free, amount, &vector[self.scales.len() + 1..]);
        }
        free
    }
}

impl Problem {
    /// A solution, unless there is none below the cutoff or the method breaks down.
    pub(crate) fn solve(
        &self,
        tolerance: Tolerance,
        budget: &Budget,
    ) -> Result<Option<Solution>, Stop> {
        let elimination = Elimination::new(self, budget)?;
        let Some(conic) = elimination.conic_problem(self, budget)? else { return Ok(None) };
        Ok(conic.minimise(tolerance, budget)?.map(|point| {
            let free = elimination.recover(&shortfall(&self.cones, &self.right, &point.primal));
            Solution { matrices: point.primal, slacks: point.slack, free }
        }))
    }
}
