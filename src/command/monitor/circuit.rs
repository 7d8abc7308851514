//! Conditions as a list of operations on ranges of doubles. Generated code and the checker of logs both run it.

use std::collections::HashMap;

use dlproof_kernel::{
    BigRational, Binary, Connective, Expr, Formula, FormulaKind, Relation, Term, TermKind, Unary,
};
use dlproof_parser::internal::PI;
use dlproof_tactics::internal::opposite;
use num_traits::ToPrimitive;

use super::state::{Input, State};

/// A function that each runtime has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    Negated,
    Magnitude,
    Root,
    Exponential,
    Logarithm,
    Sine,
    Cosine,
    Arctangent,
}

/// An operation on two ranges that each runtime has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Plus,
    Minus,
    Times,
    Over,
    Least,
    Greatest,
}

/// A range that holds a term's value. Its operands are the places of earlier ones.
pub(super) enum Number {
    Input(Input),
    Numeral { value: BigRational, low: f64, high: f64 },
    Pi,
    Function(Function, usize),
    Operator(Operator, usize, usize),
    Power(usize, u32),
}

/// A truth that only rounding can turn into `false`. There is no negation, which would turn it into `true`.
pub(super) enum Truth {
    Constant(bool),
    /// `sides` are the places of the numbers of the two terms.
    Compare {
        relation: Relation,
        sides: [usize; 2],
        left: Term,
        right: Term,
    },
    Both(usize, usize),
    Either(usize, usize),
}

/// A function or predicate of which no range is known.
pub(super) struct Unenclosed(pub(super) Expr);

#[derive(Default)]
pub(super) struct Circuit {
    pub(super) numbers: Vec<Number>,
    pub(super) truths: Vec<Truth>,
    inputs: HashMap<Term, Input>,
    terms: HashMap<Term, usize>,
    formulas: HashMap<Formula, usize>,
}

/// The nearest doubles below and above a number, which are equal if it is one. Past the largest one is infinite.
pub(super) fn enclosure(value: &BigRational) -> [f64; 2] {
    let near = value.to_f64().unwrap_or(f64::NAN).clamp(f64::MIN, f64::MAX);
    match BigRational::from_float(near).map(|exact| exact.cmp(value)) {
        Some(std::cmp::Ordering::Equal) => [near, near],
        Some(std::cmp::Ordering::Less) => [near, near.next_up()],
        _ => [near.next_down(), near],
    }
}

impl Circuit {
    pub(super) fn new(state: &State) -> Circuit {
        let inputs = state.inputs().map(|input| (state.term(input).clone(), input)).collect();
        Circuit { inputs, ..Circuit::default() }
    }

    /// The place of the truth of a formula without quantifiers or programs.
    pub(super) fn add(&mut self, formula: &Formula) -> Result<usize, Unenclosed> {
        self.truth(formula, true)
    }

    fn truth(&mut self, formula: &Formula, wanted: bool) -> Result<usize, Unenclosed> {
        let claim = if wanted { formula.clone() } else { formula.not() };
        if let Some(&known) = self.formulas.get(&claim) {
            return Ok(known);
        }
        let truth = match formula.kind() {
            FormulaKind::Truth(value) => Truth::Constant(*value == wanted),
            FormulaKind::Not(p) => return self.truth(p, !wanted),
            FormulaKind::Compare(relation, a, b) => {
                let relation = if wanted { *relation } else { opposite(*relation) };
                let sides = [self.number(a)?, self.number(b)?];
                Truth::Compare { relation, sides, left: a.clone(), right: b.clone() }
            }
            FormulaKind::Binary(Connective::Implies, p, q) => {
                return self.truth(&p.not().or(q), wanted);
            }
            FormulaKind::Binary(Connective::Iff, p, q) => {
                return self.truth(&p.and(q).or(&p.not().and(&q.not())), wanted);
            }
            FormulaKind::Binary(connective, p, q) => {
                let join = if (*connective == Connective::And) == wanted {
                    Truth::Both
                } else {
                    Truth::Either
                };
                join(self.truth(p, wanted)?, self.truth(q, wanted)?)
            }
            _ => return Err(Unenclosed(formula.into())),
        };
        self.truths.push(truth);
        self.formulas.insert(claim, self.truths.len() - 1);
        Ok(self.truths.len() - 1)
    }

    fn number(&mut self, term: &Term) -> Result<usize, Unenclosed> {
        if let Some(&known) = self.terms.get(term) {
            return Ok(known);
        }
        let unenclosed = || Unenclosed(term.into());
        let number = match term.kind() {
            _ if let Some(&input) = self.inputs.get(term) => Number::Input(input),
            _ if let Some(definition) = definition(term) => return self.number(&definition),
            TermKind::Apply(symbol, _) if symbol.as_str() == PI => Number::Pi,
            TermKind::Number(number) => {
                let [low, high] = enclosure(&number.value());
                if !(low.is_finite() && high.is_finite()) {
                    return Err(unenclosed());
                }
                Number::Numeral { value: number.value(), low, high }
            }
            TermKind::Power(base, exponent) => Number::Power(self.number(base)?, *exponent),
            TermKind::Unary(unary, a) => {
                Number::Function(function(*unary).ok_or_else(unenclosed)?, self.number(a)?)
            }
            TermKind::Binary(binary, a, b) => Number::Operator(
                operator(*binary).ok_or_else(unenclosed)?,
                self.number(a)?,
                self.number(b)?,
            ),
            _ => return Err(unenclosed()),
        };
        self.numbers.push(number);
        self.terms.insert(term.clone(), self.numbers.len() - 1);
        Ok(self.numbers.len() - 1)
    }

    /// Whether working out this number rounds only at the ends of the range of doubles.
    pub(super) fn is_exact(&self, number: usize) -> bool {
        match self.numbers[number] {
            Number::Input(_) => true,
            Number::Numeral { low, high, .. } => low == high,
            Number::Function(Function::Negated | Function::Magnitude, a) => self.is_exact(a),
            Number::Operator(Operator::Least | Operator::Greatest, a, b) => {
                self.is_exact(a) && self.is_exact(b)
            }
            Number::Operator(Operator::Times, a, b) if self.is_power_of_two(a) => self.is_exact(b),
            Number::Operator(Operator::Times | Operator::Over, a, b) if self.is_power_of_two(b) => {
                self.is_exact(a)
            }
            _ => false,
        }
    }

    fn is_power_of_two(&self, number: usize) -> bool {
        matches!(self.numbers[number], Number::Numeral { low, high, .. } if low == high && low.to_bits() << 12 == 0)
    }
}

/// What the kernel says that a term is. Outside the term's domain this has no range either.
fn definition(term: &Term) -> Option<Term> {
    Some(match term.kind() {
        TermKind::Binary(Binary::Pow, a, b) => Unary::Exp.of(b * Unary::Ln.of(a)),
        TermKind::Unary(Unary::Asin, a) => {
            Unary::Atan.of(a / (Unary::Sqrt.of(Term::from(1) - a.pow(2)) + 1)) * 2
        }
        TermKind::Unary(Unary::Acos, a) => Unary::Atan.of(1) * 2 - Unary::Asin.of(a),
        // A square is known not to be negative.
        TermKind::Binary(Binary::Mul, a, b) if a == b => a.pow(2),
        _ => return None,
    })
}

fn function(unary: Unary) -> Option<Function> {
    Some(match unary {
        Unary::Neg => Function::Negated,
        Unary::Abs => Function::Magnitude,
        Unary::Sqrt => Function::Root,
        Unary::Exp => Function::Exponential,
        Unary::Ln => Function::Logarithm,
        Unary::Sin => Function::Sine,
        Unary::Cos => Function::Cosine,
        Unary::Atan => Function::Arctangent,
        _ => return None,
    })
}

fn operator(binary: Binary) -> Option<Operator> {
    Some(match binary {
        Binary::Add => Operator::Plus,
        Binary::Sub => Operator::Minus,
        Binary::Mul => Operator::Times,
        Binary::Div => Operator::Over,
        Binary::Min => Operator::Least,
        Binary::Max => Operator::Greatest,
        _ => return None,
    })
}
