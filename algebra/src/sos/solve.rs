//! Programs as semidefinite problems.
//!
//! The solutions of a program form a cone. Its *centre* is the one of a given trace whose Gram
//! matrices have the greatest least eigenvalue, the *margin*. That problem is strictly feasible
//! whatever the identities are. A positive margin leaves room for rounding, a negative one means
//! that 0 is the only solution, and a zero margin that every solution lies in a face of the cone.

use super::program::{Block, Class, Coefficients, Equations, Program};
use crate::dense::Square;
use crate::sdp::{Column, Cone, Entry, Measure, Problem, Tolerance};
use crate::{Budget, Stop};

/// A margin that is further than this below 0 is no rounding error.
const NEGATIVE_MARGIN: f64 = 1e-8;
/// What the trace of a Gram matrix costs when another is minimised. It keeps solutions bounded.
const TRACE_COST: f64 = 1e-6;

/// An approximate solution of about the greatest margin. Its eigenvalues are 1 on average.
pub(crate) struct Centre {
    pub margin: f64,
    pub grams: Vec<Square>,
    /// Dual matrices on the same scale, large where the Gram matrices have to vanish.
    pub slacks: Vec<Square>,
    pub unknowns: Vec<f64>,
}

/// An approximate solution in which one block is about as small as it can be.
pub(crate) struct Minimum {
    /// That block's trace.
    pub value: f64,
    pub unknowns: Vec<f64>,
}

fn column(coefficients: &Coefficients) -> Column {
    Column {
        entries: coefficients.iter().map(|(row, value)| (*row, value.to_f64())).collect(),
        cost: 0.0,
    }
}

fn trace(gram: &Square) -> f64 {
    (0..gram.size()).map(|i| gram[(i, i)]).sum()
}

/// A block as a cone, whose trace goes to `of_trace`.
fn cone(block: &Block, classes: &[Class], of_trace: Column) -> Cone {
    let entry = |&(row, column): &(usize, usize)| {
        let count = if row == column { 1.0 } else { 2.0 };
        Entry { row, column, factor: count * 2f64.powi(block.pair_scale((row, column))) }
    };
    let measure = |class: &Class| Measure {
        entries: class.pairs.iter().map(entry).collect(),
        column: column(&class.coefficients),
    };
    let size = block.basis.len();
    let diagonal = (0..size).map(|row| Entry { row, column: row, factor: 1.0 }).collect();
    let trace = Measure { entries: diagonal, column: of_trace };
    Cone { size, measures: classes.iter().map(measure).chain([trace]).collect() }
}

impl Program {
    /// A solution within the fraction `gap` of the greatest margin, unless that is negative.
    pub(super) fn centre(
        &self,
        equations: &Equations,
        gap: f64,
        budget: &Budget,
    ) -> Result<Option<Centre>, Stop> {
        // Each Gram matrix is a semidefinite one plus the margin times the identity. As its
        // eigenvalues are 1 on average, the margin is 1 less the mean of the former's.
        let order = self.blocks.iter().map(|block| block.basis.len()).sum::<usize>() as f64;
        let blocks = || self.blocks.iter().zip(&equations.blocks);
        let mut right = vec![0.0; equations.count];
        for (block, classes) in blocks() {
            for class in classes {
                for &pair in class.pairs.iter().filter(|pair| pair.0 == pair.1) {
                    let weight = 2f64.powi(block.pair_scale(pair));
                    class.coefficients.iter().for_each(|c| right[c.0] -= weight * c.1.to_f64());
                }
            }
        }
        let entries = right.iter().map(|value| value / order).enumerate().filter(|e| e.1 != 0.0);
        let of_trace = Column { entries: entries.collect(), cost: 1.0 / order };
        let problem = Problem {
            cones: blocks()
                .map(|(block, classes)| cone(block, classes, of_trace.clone()))
                .collect(),
            free: equations.unknowns.iter().map(column).collect(),
            right,
            offset: -1.0,
        };
        let solution =
            problem.solve(Tolerance { gap, residual: 1e-9, cutoff: NEGATIVE_MARGIN }, budget)?;
        Ok(solution.map(|solution| {
            let margin = 1.0 - solution.matrices.iter().map(trace).sum::<f64>() / order;
            let mut grams = solution.matrices;
            grams.iter_mut().for_each(|gram| gram.shift(margin));
            let slacks =
                solution.slacks.iter().map(|slack| slack.plus(order - 1.0, slack)).collect();
            Centre { margin, grams, slacks, unknowns: solution.free }
        }))
    }

    /// Minimises the last block, if it can be kept below `cutoff`, with the last unknown set to 1.
    pub(crate) fn minimise_last_block(
        &self,
        cutoff: f64,
        budget: &Budget,
    ) -> Result<Option<Minimum>, Stop> {
        let equations = self.equations(budget)?;
        let Some((fixed, free)) = equations.unknowns.split_last() else { return Ok(None) };
        let mut right = vec![0.0; equations.count];
        fixed.iter().for_each(|(row, value)| right[*row] -= value.to_f64());
        let cones = self.blocks.iter().zip(&equations.blocks).enumerate().map(
            |(index, (block, classes))| {
                let cost = if index + 1 == self.blocks.len() { 1.0 } else { TRACE_COST };
                cone(block, classes, Column { entries: Vec::new(), cost })
            },
        );
        let problem = Problem {
            cones: cones.collect(),
            free: free.iter().map(column).collect(),
            right,
            offset: 0.0,
        };
        Ok(problem.solve(Tolerance { gap: 0.02, residual: 1e-6, cutoff }, budget)?.map(
            |solution| Minimum {
                value: solution.matrices.last().map_or(0.0, trace),
                unknowns: solution.free,
            },
        ))
    }
}
