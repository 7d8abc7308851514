//! Removing what every solution of a program leaves at 0, by signs alone.
//!
//! If only diagonal entries of one sign reach a monomial, they vanish, and their rows with them.
//! Repeated, this removes at least what lies outside the half Newton polytope.

use super::program::{Equations, Program};
use crate::{Budget, Stop};

/// What reaches one equation.
#[derive(Clone, Copy, Default)]
struct Reach {
    positive: bool,
    negative: bool,
    off_diagonal: bool,
    unknowns: usize,
}

impl Reach {
    fn forces_diagonal_to_zero(self) -> bool {
        !(self.off_diagonal || self.unknowns > 0 || (self.positive && self.negative))
    }

    fn forces_unknown_to_zero(self) -> bool {
        self.unknowns == 1 && !(self.off_diagonal || self.positive || self.negative)
    }
}

impl Program {
    /// Prunes the program, and gives the equations of what is left.
    pub(super) fn prune(&mut self, budget: &Budget) -> Result<Equations, Stop> {
        let equations = self.equations(budget)?;
        let mut elements: Vec<_> = self.blocks.iter().map(|b| vec![true; b.basis.len()]).collect();
        let mut unknowns = vec![true; self.unknowns.len()];
        let mut is_pruned = false;
        while sweep(&equations, &mut elements, &mut unknowns, budget)? {
            is_pruned = true;
        }
        if !is_pruned {
            return Ok(equations);
        }
        for (block, kept) in self.blocks.iter_mut().zip(&elements) {
            retain(&mut block.basis, kept);
        }
        self.blocks.retain(|block| !block.basis.is_empty());
        retain(&mut self.unknowns, &unknowns);
        self.equations(budget)
    }
}

pub(super) fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}

/// Clears the flags of what is forced to 0 by those still set, and says whether there was any.
fn sweep(
    equations: &Equations,
    elements: &mut [Vec<bool>],
    unknowns: &mut [bool],
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut reach = vec![Reach::default(); equations.count];
    for (classes, alive) in equations.blocks.iter().zip(&*elements) {
        budget.spend(classes.len() as u64 / 2 + 1)?;
        for class in classes {
            let mut pairs = class.pairs.iter().filter(|&&(i, j)| alive[i] && alive[j]).peekable();
            if pairs.peek().is_none() {
                continue;
            }
            let off_diagonal = pairs.any(|pair| pair.0 != pair.1);
            for (row, value) in &class.coefficients {
                reach[*row].off_diagonal |= off_diagonal;
                reach[*row].positive |= value.is_positive();
                reach[*row].negative |= value.is_negative();
            }
        }
    }
    for (coefficients, _) in equations.unknowns.iter().zip(&*unknowns).filter(|pair| *pair.1) {
        coefficients.iter().for_each(|entry| reach[entry.0].unknowns += 1);
    }
    let mut is_changed = false;
    for (classes, alive) in equations.blocks.iter().zip(elements) {
        for class in classes {
            for &(i, j) in &class.pairs {
                let mut rows = class.coefficients.iter().map(|entry| reach[entry.0]);
                if i == j && alive[i] && rows.any(Reach::forces_diagonal_to_zero) {
                    (alive[i], is_changed) = (false, true);
                }
            }
        }
    }
    for (coefficients, alive) in equations.unknowns.iter().zip(unknowns) {
        if *alive && coefficients.iter().any(|entry| reach[entry.0].forces_unknown_to_zero()) {
            (*alive, is_changed) = (false, true);
        }
    }
    Ok(is_changed)
}
