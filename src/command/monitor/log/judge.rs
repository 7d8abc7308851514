//! Whether a row is inside and allowed, and if not, why.

use std::collections::HashMap;
use std::time::Duration;

use dlproof_kernel::{self as kernel, BigRational, Formula, Relation, Rewriter, Sequent, Term};
use dlproof_tactics::internal::{Check, Condition, Purpose, opposite, prove};
use dlproof_tactics::{Context, Goal};

use super::decimal::Decimal;
use super::exact::{Fractions, Inexact};
use super::ranges::Ranges;
use crate::command::monitor::Derived;
use crate::command::monitor::circuit::{Circuit, Truth, Unenclosed};

/// The time for a comparison of irrational numbers that agree to a double's precision.
const CLOSE_CALL: Duration = Duration::from_secs(5);

pub(in crate::command::monitor) struct Judge<'a> {
    derived: &'a Derived,
    circuit: Circuit,
    /// The places of the truths of the two conditions.
    inside: usize,
    allows: usize,
    ranges: Ranges,
    fractions: Fractions,
    /// The truths that the present row has needed so far.
    truths: Vec<Option<bool>>,
    /// What there is to say about the comparisons of the row that are neither true nor false.
    doubts: Vec<Doubt>,
}

struct Doubt {
    comparison: Formula,
    cause: Inexact,
}

impl<'a> Judge<'a> {
    pub(in crate::command::monitor) fn new(derived: &'a Derived) -> Result<Self, Unenclosed> {
        let mut circuit = Circuit::new(&derived.state);
        let [inside, allows] =
            [circuit.add(&derived.inside())?, circuit.add(&derived.monitor.allows.formula())?];
        let (ranges, fractions, truths, doubts) = Default::default();
        Ok(Judge { derived, circuit, inside, allows, ranges, fractions, truths, doubts })
    }

    /// The columns whose cells make a row.
    pub(super) fn headings(&self) -> Vec<String> {
        self.derived.state.inputs().map(|input| self.derived.state.heading(input)).collect()
    }

    /// What is wrong with a row, as the rest of a sentence about it and some more lines.
    pub(super) fn fault(&mut self, cells: &[Decimal]) -> Option<String> {
        self.ranges.fill(&self.circuit.numbers, cells);
        self.fractions.forget();
        self.truths.clear();
        self.truths.resize(self.circuit.truths.len(), None);
        self.doubts.clear();
        let Derived { monitor, printer, state, .. } = self.derived;
        let mut text = if !self.holds(self.inside, cells) {
            let broken = monitor.inside.iter().find(|conjunct| !self.satisfies(conjunct, cells));
            format!(
                "is not inside: it breaks `{}`",
                printer.formula(broken.unwrap_or(&self.derived.inside()))
            )
        } else if !self.holds(self.allows, cells) {
            let reason = |check: &Check| match &check.purpose {
                Purpose::Test(test) => format!("it fails the test `{}`", printer.formula(test)),
                Purpose::Value(var) => {
                    format!("`{var}+` breaks `{}`", printer.formula(&check.formula))
                }
            };
            let nearest = self.failures(&monitor.allows, cells);
            let mut reasons =
                Vec::from_iter(nearest.iter().filter_map(|way| way.first().copied().map(reason)));
            reasons.dedup();
            match reasons.is_empty() {
                true => "is not allowed: the controller has no run".to_owned(),
                false => {
                    format!("is not allowed: {}", reasons.join(";\n  and in another branch, "))
                }
            }
        } else {
            return None;
        };
        let values = state
            .inputs()
            .map(|input| format!("{} = {}", state.heading(input), cells[input.column]));
        text += &format!("\n  where {}", Vec::from_iter(values).join(", "));
        for Doubt { comparison, cause } in &self.doubts {
            let cause = match cause {
                Inexact::Undefined => "divides by zero or leaves a function's domain",
                Inexact::Real => "is too close to decide",
            };
            text += &format!("\n  `{}` {cause}", printer.formula(comparison));
        }
        Some(text)
    }

    /// The checks that fail on each of the ways through the controller that come nearest to the row.
    fn failures(&mut self, condition: &'a Condition, cells: &[Decimal]) -> Vec<Vec<&'a Check>> {
        match condition {
            Condition::Check(check) => {
                vec![Vec::from_iter((!self.satisfies(&check.formula, cells)).then_some(check))]
            }
            Condition::All(parts) => {
                let failing = parts.iter().map(|part| self.failures(part, cells));
                let failing =
                    Vec::from_iter(failing.filter(|ways| !ways.iter().any(Vec::is_empty)));
                let Some((first, others)) = failing.split_first() else { return vec![vec![]] };
                let rest = Vec::from_iter(
                    others.iter().filter_map(|ways| ways.first()).flatten().copied(),
                );
                first.iter().map(|way| [&way[..], &rest].concat()).collect()
            }
            Condition::Any(branches) => {
                // The values show which branch was taken, and then its tests are at fault.
                let distance = |way: &Vec<&Check>| {
                    let values =
                        way.iter().filter(|check| matches!(check.purpose, Purpose::Value(_)));
                    (values.count(), !way.is_empty())
                };
                let mut ways =
                    Vec::from_iter(branches.iter().flat_map(|branch| self.failures(branch, cells)));
                let least = ways.iter().map(distance).min();
                ways.retain(|way| Some(distance(way)) == least);
                ways.iter_mut().for_each(|way| {
                    way.sort_by_key(|check| matches!(check.purpose, Purpose::Test(_)))
                });
                ways
            }
        }
    }

    /// For a part of one of the two conditions.
    fn satisfies(&mut self, part: &Formula, cells: &[Decimal]) -> bool {
        self.circuit.add(part).is_ok_and(|place| self.holds(place, cells))
    }

    fn holds(&mut self, place: usize, cells: &[Decimal]) -> bool {
        if let Some(known) = self.truths[place] {
            return known;
        }
        let truth = match self.circuit.truths[place] {
            Truth::Constant(value) => value,
            Truth::Both(p, q) => self.holds(p, cells) && self.holds(q, cells),
            Truth::Either(p, q) => self.holds(p, cells) || self.holds(q, cells),
            Truth::Compare { relation, sides, .. } if self.ranges.show(relation, sides) => true,
            Truth::Compare { relation, sides, .. }
                if self.ranges.show(opposite(relation), sides) =>
            {
                false
            }
            Truth::Compare { relation, sides, ref left, ref right } => {
                match self.fractions.pair(&self.circuit.numbers, cells, sides) {
                    Ok([a, b]) => is_related(relation, a.cmp(&b)),
                    Err(cause) => self.decides(relation.of(left, right), cause, cells),
                }
            }
        };
        self.truths[place] = Some(truth);
        truth
    }

    /// Whether the kernel proves the comparison for the values of the row.
    fn decides(&mut self, comparison: Formula, cause: Inexact, cells: &[Decimal]) -> bool {
        let is_proved = |claim: &Formula| {
            let state = &self.derived.state;
            let value = |column: usize| Term::number(BigRational::from(&cells[column].exact()));
            let mut values = Values(
                state.inputs().map(|at| (state.term(at).clone(), value(at.column))).collect(),
            );
            values.formula(claim).is_ok_and(|closed| {
                let goal =
                    Goal::new(Sequent::new(self.derived.definition_of_pi().cloned(), [closed]));
                prove(&Context::new().with_timeout(CLOSE_CALL), &goal).is_ok()
                    && goal.finish().is_ok()
            })
        };
        let holds = cause == Inexact::Real && is_proved(&comparison);
        if !holds && (cause == Inexact::Undefined || !is_proved(&comparison.not())) {
            self.doubts.push(Doubt { comparison, cause });
        }
        holds
    }
}

fn is_related(relation: Relation, order: std::cmp::Ordering) -> bool {
    match relation {
        Relation::Eq => order.is_eq(),
        Relation::Ne => order.is_ne(),
        Relation::Lt => order.is_lt(),
        Relation::Le => order.is_le(),
        Relation::Gt => order.is_gt(),
        Relation::Ge => order.is_ge(),
    }
}

/// Puts numerals for variables and constants.
struct Values(HashMap<Term, Term>);

impl Rewriter for Values {
    fn term(&mut self, term: &Term) -> Result<Term, kernel::Error> {
        self.0.get(term).cloned().map_or_else(|| term.map(self), Ok)
    }
}
