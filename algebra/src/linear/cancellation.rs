//! Finding a contradictory combination among many constraints, of which few are needed.

use std::collections::BTreeMap;

use super::tableau::{self, Column};
use super::{Farkas, Relaxation};
use crate::{Budget, Constraint, Monomial, Signs, Stop};

/// Up to this many constraints, exact pivoting is as fast as guessing first.
const EXACT_LIMIT: usize = 12;

/// Multipliers under which all monomials but the constant cancel, and what remains has a sign that
/// the constraints forbid. Floating point chooses the constraints, so one may be missed, but the
/// answer is exact.
pub fn cancelling_combination(
    constraints: &[&Constraint],
    budget: &Budget,
) -> Result<Option<Farkas>, Stop> {
    budget.spend(constraints.iter().map(|c| 2 * c.polynomial.terms().len() as u64).sum())?;
    // Row 0 is the constant. Each column is a constraint turned to read `>= 0` or `> 0`.
    let one = Monomial::one();
    let mut rows = BTreeMap::from([(&one, 0)]);
    let mut columns = vec![Candidate { source: None, strict: true, entries: vec![(0, 1.0)] }];
    for (index, constraint) in constraints.iter().enumerate() {
        let mut row = |monomial| {
            let next = rows.len();
            *rows.entry(monomial).or_insert(next)
        };
        let terms = constraint.polynomial.terms().iter();
        let entries: Column = terms.map(|(monomial, c)| (row(monomial), c.to_f64())).collect();
        for (side, unit) in [(Signs::NONNEGATIVE, 1.0), (Signs::NONPOSITIVE, -1.0)] {
            if constraint.signs.implies(side) {
                let entries = entries.iter().map(|&(row, entry)| (row, entry * unit)).collect();
                columns.push(Candidate {
                    source: Some(index),
                    strict: constraint.signs.is_strict(),
                    entries,
                });
            }
        }
    }
    drop_uncancellable(&mut columns, rows.len(), budget)?;
    if !columns.iter().any(|column| column.strict) {
        return Ok(None);
    }
    let mut chosen: Vec<_> = if columns.len() <= EXACT_LIMIT {
        columns.iter().filter_map(|column| column.source).collect()
    } else {
        let Some(support) = guess_support(&columns, budget)? else { return Ok(None) };
        support.into_iter().filter_map(|index| columns[index].source).collect()
    };
    chosen.sort_unstable();
    chosen.dedup();
    let mut exact = Relaxation::default();
    for index in chosen {
        let Constraint { polynomial, signs } = constraints[index];
        budget.spend(4 * polynomial.cost())?;
        match exact.form(polynomial) {
            Some(form) => {
                if let Err(conflict) = exact.assert(&form, *signs, index) {
                    return Ok(Some(conflict));
                }
            }
            None if signs.allows(polynomial.constant_term().sign()) => {}
            None => return Ok(Some(vec![(index, 1.into())])),
        }
    }
    exact.check(budget)
}

struct Candidate {
    source: Option<usize>,
    strict: bool,
    entries: Column,
}

/// Drops each column with an entry that no other constraint's column can cancel.
fn drop_uncancellable(
    columns: &mut Vec<Candidate>,
    height: usize,
    budget: &Budget,
) -> Result<(), Stop> {
    loop {
        // For each row and sign, the least and the greatest source that has such an entry.
        let mut sources = vec![[(usize::MAX, 0); 2]; height];
        let name = |column: &Candidate| column.source.map_or(0, |source| source + 1);
        for column in columns.iter() {
            for &(row, entry) in &column.entries {
                let (least, greatest) = &mut sources[row][usize::from(entry > 0.0)];
                (*least, *greatest) = (name(column).min(*least), name(column).max(*greatest));
            }
        }
        let before = columns.len();
        budget.spend(before as u64)?;
        columns.retain(|column| {
            column.entries.iter().all(|&(row, entry)| {
                let (least, greatest) = sources[row][usize::from(entry <= 0.0)];
                least < name(column) || greatest > name(column)
            })
        });
        if columns.len() == before {
            return Ok(());
        }
    }
}

fn guess_support(columns: &[Candidate], budget: &Budget) -> Result<Option<Vec<usize>>, Stop> {
    let mut rows: Vec<_> = columns.iter().flat_map(|c| &c.entries).map(|entry| entry.0).collect();
    rows.sort_unstable();
    rows.dedup();
    let renumber = |column: &Candidate| {
        let entries =
            column.entries.iter().map(|&(row, x)| (rows.partition_point(|&r| r < row), x));
        entries.chain(column.strict.then_some((rows.len(), 1.0))).collect()
    };
    tableau::support(&columns.iter().map(renumber).collect::<Vec<_>>(), rows.len() + 1, budget)
}
