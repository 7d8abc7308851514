//! The exact incremental simplex method of Dutertre and de Moura, *A Fast Linear-Arithmetic Solver
//! for DPLL(T)*.

use crate::{Budget, Rational, Stop};

/// After this many pivots in one check, Bland's rule alone chooses, so that the check ends.
const FREE_PIVOTS: usize = 50;

/// Multipliers for some tagged constraints, whose sum with them is a false statement about a constant.
pub type Farkas = Vec<(usize, Rational)>;

/// A rational plus a multiple of an infinitesimal, which makes strict bounds weak.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Value {
    pub standard: Rational,
    pub infinitesimal: Rational,
}

impl Value {
    fn add_scaled(&mut self, factor: &Rational, other: &Value) {
        self.standard += factor * &other.standard;
        self.infinitesimal += factor * &other.infinitesimal;
    }

    fn minus(&self, other: &Value) -> Value {
        Value {
            standard: &self.standard - &other.standard,
            infinitesimal: &self.infinitesimal - &other.infinitesimal,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Lower,
    Upper,
}

impl End {
    fn opposite(self) -> End {
        if self == End::Lower { End::Upper } else { End::Lower }
    }

    /// Whether `value` is on the wrong side of `bound`.
    fn excludes(self, bound: &Value, value: &Value) -> bool {
        if self == End::Lower { value < bound } else { value > bound }
    }
}

/// A bound that stems from the constraint `tag` on `scale * (unknown - value)`.
#[derive(Clone, Debug)]
pub(super) struct Bound {
    pub value: Value,
    pub tag: usize,
    pub scale: Rational,
}

#[derive(Clone, Debug, Default)]
struct Unknown {
    value: Value,
    bounds: [Option<Bound>; 2],
    /// The row that defines it, while it is basic.
    row: Option<usize>,
}

type Entries = Vec<(usize, Rational)>;

/// A basic unknown as a combination of the others, in increasing order.
#[derive(Clone, Debug)]
struct Row {
    basic: usize,
    entries: Entries,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Simplex {
    unknowns: Vec<Unknown>,
    rows: Vec<Row>,
    replaced: Vec<(usize, End, Option<Bound>)>,
}

impl Simplex {
    pub fn add_unknown(&mut self) -> usize {
        self.unknowns.push(Unknown::default());
        self.unknowns.len() - 1
    }

    /// Makes an unknown that nothing has used yet stand for a combination of others.
    pub fn define(&mut self, basic: usize, combination: &[(usize, Rational)]) {
        let (mut entries, mut value) = (Vec::new(), Value::default());
        for (index, factor) in combination {
            let unknown = &self.unknowns[*index];
            value.add_scaled(factor, &unknown.value);
            entries = match unknown.row {
                Some(row) => add_scaled(entries, factor, &self.rows[row].entries),
                None => add_scaled(entries, factor, &[(*index, Rational::ONE)]),
            };
        }
        self.unknowns[basic].value = value;
        self.unknowns[basic].row = Some(self.rows.len());
        self.rows.push(Row { basic, entries });
    }

    pub fn mark(&self) -> usize {
        self.replaced.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (index, end, old) in self.replaced.drain(mark..).rev() {
            self.unknowns[index].bounds[end as usize] = old;
        }
    }

    pub fn assert(&mut self, index: usize, end: End, bound: Bound) -> Result<(), Farkas> {
        if self.bound(index, end).is_some_and(|old| !end.excludes(&bound.value, &old.value)) {
            return Ok(());
        }
        if let Some(other) = self.bound(index, end.opposite())
            && end.excludes(&bound.value, &other.value)
        {
            let unit = if end == End::Lower { Rational::ONE } else { -Rational::ONE };
            return Err(vec![(bound.tag, &unit / &bound.scale), (other.tag, -unit / &other.scale)]);
        }
        let unknown = &self.unknowns[index];
        if unknown.row.is_none() && end.excludes(&bound.value, &unknown.value) {
            self.shift(index, &bound.value.minus(&unknown.value));
        }
        let old = self.unknowns[index].bounds[end as usize].replace(bound);
        self.replaced.push((index, end, old));
        Ok(())
    }

    /// Moves to values within all bounds, or says which bounds conflict.
    pub fn check(&mut self, budget: &Budget) -> Result<Option<Farkas>, Stop> {
        for pivots in 0.. {
            budget.spend(1 + self.rows.len() as u64 / 2)?;
            let free = pivots < FREE_PIVOTS;
            let broken =
                self.rows.iter().filter_map(|row| Some((row, self.broken_bound(row.basic)?)));
            let size = |row: &Row| if free { row.entries.len() } else { 0 };
            let Some((row, (end, bound))) = broken.min_by_key(|(row, _)| (size(row), row.basic))
            else {
                break;
            };
            // The bound that stops an unknown from helping.
            let obstacle = |(index, factor): &(usize, Rational)| {
                let end = if factor.is_positive() { end.opposite() } else { end };
                self.bound(*index, end).filter(|bound| bound.value == self.unknowns[*index].value)
            };
            let bounded =
                |index: usize| free && self.unknowns[index].bounds.iter().any(Option::is_some);
            let movable = row.entries.iter().filter(|entry| obstacle(entry).is_none());
            let Some((entering, factor)) = movable.min_by_key(|entry| bounded(entry.0)).cloned()
            else {
                let unit = if end == End::Lower { Rational::ONE } else { -Rational::ONE };
                let blocked = row.entries.iter().filter_map(|entry| {
                    obstacle(entry).map(|bound| (bound.tag, -(&unit * &entry.1) / &bound.scale))
                });
                return Ok(Some(blocked.chain([(bound.tag, &unit / &bound.scale)]).collect()));
            };
            let (basic, mut step) = (row.basic, Value::default());
            step.add_scaled(&factor.recip(), &bound.value.minus(&self.unknowns[basic].value));
            self.shift(entering, &step);
            budget.spend(self.pivot(basic, entering, &factor))?;
        }
        Ok(None)
    }

    /// After a successful check, rational values within all bounds.
    pub fn solution(&self) -> Vec<Rational> {
        let mut small = Rational::ONE;
        for unknown in &self.unknowns {
            for bound in unknown.bounds.iter().flatten() {
                let gap = unknown.value.minus(&bound.value);
                if (&gap.standard * &gap.infinitesimal).is_negative() {
                    small = small.min(-gap.standard / gap.infinitesimal);
                }
            }
        }
        let small = small.recip().ceil().recip();
        self.unknowns.iter().map(|u| &u.value.standard + &small * &u.value.infinitesimal).collect()
    }

    fn bound(&self, index: usize, end: End) -> Option<&Bound> {
        self.unknowns[index].bounds[end as usize].as_ref()
    }

    fn broken_bound(&self, index: usize) -> Option<(End, &Bound)> {
        [End::Lower, End::Upper].into_iter().find_map(|end| {
            let bound = self.bound(index, end)?;
            end.excludes(&bound.value, &self.unknowns[index].value).then_some((end, bound))
        })
    }

    fn shift(&mut self, index: usize, step: &Value) {
        self.unknowns[index].value.add_scaled(&Rational::ONE, step);
        for row in &self.rows {
            if let Ok(place) = row.entries.binary_search_by_key(&index, |entry| entry.0) {
                self.unknowns[row.basic].value.add_scaled(&row.entries[place].1, step);
            }
        }
    }

    /// Exchanges a basic unknown for one that has the coefficient `factor` in its row, and
    /// returns the work done.
    fn pivot(&mut self, leaving: usize, entering: usize, factor: &Rational) -> u64 {
        let Some(own) = self.unknowns[leaving].row.take() else { return 0 };
        let mut others = std::mem::take(&mut self.rows[own].entries);
        others.retain(|entry| entry.0 != entering);
        let entries = add_scaled(vec![(leaving, factor.recip())], &-factor.recip(), &others);
        let cost: u64 = entries.iter().map(|entry| entry.1.cost()).sum();
        let mut work = cost;
        for row in &mut self.rows {
            if let Ok(place) = row.entries.binary_search_by_key(&entering, |entry| entry.0) {
                let (_, factor) = row.entries.remove(place);
                work += cost + factor.cost() * entries.len() as u64 + row.entries.len() as u64 / 4;
                row.entries = add_scaled(std::mem::take(&mut row.entries), &factor, &entries);
            }
        }
        self.rows[own] = Row { basic: entering, entries };
        self.unknowns[entering].row = Some(own);
        work
    }
}

fn add_scaled(entries: Entries, factor: &Rational, others: &[(usize, Rational)]) -> Entries {
    let mut sum = Vec::with_capacity(entries.len() + others.len());
    let mut entries = entries.into_iter().peekable();
    for (index, other) in others {
        sum.extend(std::iter::from_fn(|| entries.next_if(|entry| entry.0 < *index)));
        let mut value = factor * other;
        if let Some((_, own)) = entries.next_if(|entry| entry.0 == *index) {
            value += own;
        }
        if !value.is_zero() {
            sum.push((*index, value));
        }
    }
    sum.extend(entries);
    sum
}
