//! A monitor as one source file. This is tested and not proved.

mod names;
mod syntax;

use dlproof_kernel::Relation;
use dlproof_parser::Printer;

use super::Derived;
use super::circuit::{Circuit, Function, Number, Operator, Truth, Unenclosed};
use crate::command::terminal::is_active;
use syntax::Syntax;

/// The width to which comments are filled.
const WIDTH: usize = 100;
const MEANING: &str = "A double stands for exactly the real that it denotes. Each function returns true only if its \
    real formula holds: rounding is outward, and overflow, NaN, an infinity, a zero denominator and a function \
    outside its domain can only give false. A comparison that needs no rounding is decided exactly.";
const ASSUMPTIONS: &str = "This assumes 64-bit IEEE 754 arithmetic in any rounding mode, with subnormal numbers and \
    without traps. The two formulas are proved; their translation into this code is only tested.";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    C,
    Rust,
    Python,
}

/// The two functions of a monitor.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    Inside,
    Allows,
}

pub(super) fn source(language: Language, derived: &Derived) -> Result<String, Unenclosed> {
    let (theorem, state, printer) =
        (derived.theorem.name(), &derived.state, &derived.plain_printer());
    let (inside, allows) = (&derived.inside(), &derived.monitor.allows.formula());
    let statement = printer.sequent(&derived.as_stated(&derived.statement));
    let syntax = Syntax::new(language, theorem, state);
    let written = state.0.iter().filter(|field| field.next.is_some());
    let written = Vec::from_iter(written.map(|field| field.name.as_str())).join(", ");
    let header = [
        "A monitor that dlproof derived from this theorem.".to_owned(),
        format!("{theorem}: {statement}"),
        format!("inside: {}", printer.formula(inside)),
        format!("allows: {}", printer.formula(allows)),
        format!(
            "The theorem's hypotheses imply `inside`, and that implies its postcondition. From a state that is \
             inside, after a step that `allows` accepts, the plant of the model leads to a state that is inside. \
             Of the next state, `allows` reads no more than this: {written}."
        ),
        MEANING.to_owned(),
        ASSUMPTIONS.to_owned(),
    ];
    let mut functions = Vec::new();
    for (entry, formula) in [(Entry::Inside, inside), (Entry::Allows, allows)] {
        let mut circuit = Circuit::new(state);
        let result = circuit.add(formula)?;
        functions.push(syntax.function(entry, &body(&syntax, &circuit, result, printer)));
    }
    let header = header.map(|paragraph| filled(&paragraph)).join("\n\n");
    Ok(syntax.file(&header, &functions))
}

/// The statements that work out the truth at the place `result`.
fn body(syntax: &Syntax, circuit: &Circuit, result: usize, printer: &Printer) -> Vec<String> {
    let (mut lines, mut needed) = (Vec::new(), Vec::new());
    for (place, number) in circuit.numbers.iter().enumerate() {
        let value = match *number {
            Number::Input(input) => {
                needed.push(syntax.call("is_known", &[format!("n{place}")]));
                syntax.call("exactly", &[syntax.input(input)])
            }
            Number::Numeral { low, high, .. } if low == high => {
                syntax.call("exactly", &[syntax.double(low)])
            }
            Number::Numeral { low, high, .. } => {
                syntax.call("between", &[low, high].map(|end| syntax.double(end)))
            }
            Number::Pi => syntax.call("pi", &[]),
            Number::Function(function, a) => {
                syntax.call(function_name(function), &[format!("n{a}")])
            }
            Number::Operator(operator, a, b) => {
                syntax.call(operator_name(operator), &[a, b].map(|n| format!("n{n}")))
            }
            Number::Power(a, exponent) => {
                syntax.call("power", &[format!("n{a}"), exponent.to_string()])
            }
        };
        lines.push(syntax.number(&format!("n{place}"), &value));
    }
    for (place, truth) in circuit.truths.iter().enumerate() {
        let value = match truth {
            Truth::Constant(value) => syntax.constant(*value).to_owned(),
            Truth::Both(p, q) => format!("c{p} {} c{q}", syntax.and()),
            Truth::Either(p, q) => format!("c{p} {} c{q}", syntax.or()),
            Truth::Compare { relation, sides: [a, b], left, right } => {
                lines.extend(
                    filled(&printer.formula(&relation.of(left, right)))
                        .lines()
                        .map(|line| syntax.comment(line)),
                );
                let (name, sides) = match relation {
                    Relation::Eq => ("is_equal", [a, b]),
                    Relation::Ne => ("is_unequal", [a, b]),
                    Relation::Lt => ("is_less", [a, b]),
                    Relation::Le => ("is_at_most", [a, b]),
                    Relation::Gt => ("is_less", [b, a]),
                    Relation::Ge => ("is_at_most", [b, a]),
                };
                syntax.call(name, &sides.map(|n| format!("n{n}")))
            }
        };
        lines.push(syntax.truth(&format!("c{place}"), &value));
    }
    needed.insert(0, format!("c{result}"));
    lines.push(syntax.result(&needed));
    lines
}

fn function_name(function: Function) -> &'static str {
    match function {
        Function::Negated => "negated",
        Function::Magnitude => "magnitude",
        Function::Root => "root",
        Function::Exponential => "exponential",
        Function::Logarithm => "logarithm",
        Function::Sine => "sine",
        Function::Cosine => "cosine",
        Function::Arctangent => "arctangent",
    }
}

fn operator_name(operator: Operator) -> &'static str {
    match operator {
        Operator::Plus => "plus",
        Operator::Minus => "minus",
        Operator::Times => "times",
        Operator::Over => "over",
        Operator::Least => "least",
        Operator::Greatest => "greatest",
    }
}

/// The words in lines that fit, with nothing in them that breaks a line or reorders it.
fn filled(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in
        text.split(|c: char| c.is_whitespace() || is_active(c)).filter(|word| !word.is_empty())
    {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => {
                line.extend([" ", word])
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}
