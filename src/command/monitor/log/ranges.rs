//! The arithmetic of generated Rust, which settles most comparisons of a log without fractions.

use dlproof_kernel::Relation;

use super::decimal::Decimal;
use crate::command::monitor::circuit::{Function, Number, Operator};

include!("../code/runtime.rs");

/// A range for each number of a circuit.
#[derive(Default)]
pub(super) struct Ranges(Vec<Range>);

impl Ranges {
    pub(super) fn fill(&mut self, numbers: &[Number], cells: &[Decimal]) {
        self.0.clear();
        for number in numbers {
            let range = match *number {
                Number::Input(input) => match &cells[input.column] {
                    cell if cell.is_whole() => exactly(cell.near),
                    cell => between(below(cell.near), above(cell.near)),
                },
                Number::Numeral { low, high, .. } => between(low, high),
                Number::Pi => pi(),
                Number::Power(a, exponent) => power(self.0[a], exponent),
                Number::Function(function, a) => unary(function)(self.0[a]),
                Number::Operator(operator, a, b) => binary(operator)(self.0[a], self.0[b]),
            };
            self.0.push(range);
        }
    }

    /// Whether the ranges show that two numbers stand in this relation.
    pub(super) fn show(&self, relation: Relation, sides: [usize; 2]) -> bool {
        let [a, b] = sides.map(|side| self.0[side]);
        match relation {
            Relation::Eq => is_equal(a, b),
            Relation::Ne => is_unequal(a, b),
            Relation::Lt => is_less(a, b),
            Relation::Le => is_at_most(a, b),
            Relation::Gt => is_less(b, a),
            Relation::Ge => is_at_most(b, a),
        }
    }
}

fn unary(function: Function) -> fn(Range) -> Range {
    match function {
        Function::Negated => negated,
        Function::Magnitude => magnitude,
        Function::Root => root,
        Function::Exponential => exponential,
        Function::Logarithm => logarithm,
        Function::Sine => sine,
        Function::Cosine => cosine,
        Function::Arctangent => arctangent,
    }
}

fn binary(operator: Operator) -> fn(Range, Range) -> Range {
    match operator {
        Operator::Plus => plus,
        Operator::Minus => minus,
        Operator::Times => times,
        Operator::Over => over,
        Operator::Least => least,
        Operator::Greatest => greatest,
    }
}
