//! The value of a term and the truth of a formula, in one state.

use super::{Line, Meaning, Reading, Truth, Value};
use dlproof_kernel::{Binary, Connective, Formula, FormulaKind, Modality};
use dlproof_kernel::{Quantifier, Relation, Sequent};
use dlproof_kernel::{Term, TermKind, Unary, Var};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The value of each variable. One that is missing has a value of which nothing is known.
#[derive(Clone, Debug, Default)]
pub struct State(BTreeMap<Var, Rc<Value>>);

impl State {
    pub fn get(&self, var: &Var) -> Option<Value> {
        self.0.get(var).map(|value| Value::clone(value))
    }

    pub fn with(&self, changes: impl IntoIterator<Item = (Var, Option<Value>)>) -> Self {
        let mut state = self.clone();
        for (var, value) in changes {
            match value.filter(Value::is_manageable) {
                Some(value) => state.0.insert(var, Rc::new(value)),
                None => state.0.remove(&var),
            };
        }
        state
    }

    pub fn exchanged(&self, x: &Var, y: &Var) -> Self {
        self.with([(x.clone(), self.get(y)), (y.clone(), self.get(x))])
    }

    /// Whether the two agree on every variable that either knows. Then no answer tells them apart.
    pub(super) fn is_always(&self, other: &Self) -> bool {
        self.0.keys().eq(other.0.keys())
            && self.0.values().zip(other.0.values()).all(|(a, b)| a.is_always(b))
    }
}

#[derive(Clone, Copy)]
pub struct Evaluator<'a> {
    pub meaning: Meaning,
    pub reading: Reading<'a, State>,
    pub line: &'a Line,
}

pub(super) type Goal<'a> = &'a dyn Fn(&State) -> Truth;

impl Evaluator<'_> {
    pub fn sequent(&self, sequent: &Sequent, state: &State) -> Truth {
        let some = |formulas: &[Formula], value: bool| {
            formulas.iter().fold(Truth::False, |found, p| found.or(|| self.has(p, value, state)))
        };
        some(sequent.antecedent(), false).or(|| some(sequent.succedent(), true))
    }

    /// Whether `claim` holds whatever the values of `variables`.
    pub fn for_all(&self, variables: &[Var], state: &State, claim: Goal) -> Truth {
        match variables {
            [] => claim(state),
            [var, rest @ ..] => {
                !self.for_some(var, state, &|state| !self.for_all(rest, state, claim))
            }
        }
    }

    pub fn formula(&self, formula: &Formula, state: &State) -> Truth {
        if !self.line.step() {
            return Truth::Unknown;
        }
        let truth = |p| self.formula(p, state);
        let known = |answer: Option<Truth>| answer.unwrap_or(Truth::Unknown);
        match formula.kind() {
            FormulaKind::Truth(value) => (*value).into(),
            FormulaKind::Compare(relation, a, b) => known(self.comparison(*relation, a, b, state)),
            FormulaKind::Predicate(name, arguments) => {
                known(self.predicate(name, arguments, state))
            }
            FormulaKind::Property(name) => known(self.property(name, state)),
            FormulaKind::Not(p) => !truth(p),
            FormulaKind::Binary(Connective::And, p, q) => truth(p).and(|| truth(q)),
            FormulaKind::Binary(Connective::Or, p, q) => truth(p).or(|| truth(q)),
            FormulaKind::Binary(Connective::Implies, p, q) => (!truth(p)).or(|| truth(q)),
            FormulaKind::Binary(Connective::Iff, p, q) => match truth(p) {
                Truth::Unknown => Truth::Unknown,
                left => self.has(q, left == Truth::True, state),
            },
            FormulaKind::Quantified(Quantifier::Exists, var, p) => {
                self.for_some(var, state, &|state| self.formula(p, state))
            }
            FormulaKind::Quantified(Quantifier::Forall, var, p) => {
                !self.for_some(var, state, &|state| !self.formula(p, state))
            }
            FormulaKind::Modal(Modality::Diamond, a, p) => {
                self.wins(a, state, None, &|end| self.formula(p, end))
            }
            FormulaKind::Modal(Modality::Box, a, p) => {
                !self.wins(a, state, None, &|end| !self.formula(p, end))
            }
            other => unimplemented!("the meaning of {other:?}"),
        }
    }

    fn has(&self, formula: &Formula, value: bool, state: &State) -> Truth {
        if value { self.formula(formula, state) } else { !self.formula(formula, state) }
    }

    pub(super) fn for_some(&self, var: &Var, state: &State, claim: Goal) -> Truth {
        self.line.some(&|value| claim(&state.with([(var.clone(), Some(value.clone()))])))
    }

    fn comparison(&self, relation: Relation, a: &Term, b: &Term, state: &State) -> Option<Truth> {
        let order = self.line.compare(&self.term(a, state)?, &self.term(b, state)?);
        Some(Truth::from(match relation {
            Relation::Eq => order.is_eq(),
            Relation::Ne => order.is_ne(),
            Relation::Lt => order.is_lt(),
            Relation::Le => order.is_le(),
            Relation::Gt => order.is_gt(),
            Relation::Ge => order.is_ge(),
        }))
    }

    pub fn term(&self, term: &Term, state: &State) -> Option<Value> {
        let value = match term.kind() {
            TermKind::Var(var) => state.get(var)?,
            TermKind::Number(number) => number.value().into(),
            TermKind::Unary(function, a) => self.unary(*function, self.term(a, state)?)?,
            TermKind::Binary(function, a, b) => {
                self.binary(*function, self.term(a, state)?, self.term(b, state)?)?
            }
            TermKind::Power(a, exponent) => {
                let base = self.term(a, state)?;
                (0..*exponent).fold(Value::from(1), |power, _| power.times(&base))
            }
            TermKind::Apply(name, arguments) => self.function(name, arguments, state)?,
            other => unimplemented!("the meaning of {other:?}"),
        };
        Some(value).filter(Value::is_manageable)
    }

    fn unary(&self, function: Unary, a: Value) -> Option<Value> {
        let only_at = |point: i64, value: i64| {
            self.line.compare(&a, &point.into()).is_eq().then(|| value.into())
        };
        match function {
            Unary::Neg => Some(a.negated()),
            Unary::Abs => Some(if self.line.sign(&a).is_lt() { a.negated() } else { a }),
            Unary::Sqrt if self.line.sign(&a).is_lt() => {
                Some(self.meaning.function("sqrt", &[a], self.line))
            }
            Unary::Sqrt => self.line.square_root(&a),
            Unary::Ln if self.line.sign(&a).is_le() => {
                Some(self.meaning.function("ln", &[a], self.line))
            }
            Unary::Ln => only_at(1, 0),
            Unary::Exp | Unary::Cos => only_at(0, 1),
            Unary::Asin | Unary::Acos if self.line.compare(&a.times(&a), &1.into()).is_gt() => {
                Some(self.meaning.function(&format!("{function:?}"), &[a], self.line))
            }
            Unary::Sin | Unary::Atan | Unary::Asin => only_at(0, 0),
            Unary::Acos => only_at(1, 0),
            other => unimplemented!("the meaning of {other:?}"),
        }
    }

    fn binary(&self, function: Binary, a: Value, b: Value) -> Option<Value> {
        Some(match function {
            Binary::Add => a.plus(&b),
            Binary::Sub => a.minus(&b),
            Binary::Mul => a.times(&b),
            Binary::Div if self.line.sign(&b).is_eq() => {
                self.meaning.function("/", &[a], self.line)
            }
            Binary::Div => a.over(&b),
            Binary::Min => std::cmp::min_by(a, b, |a, b| self.line.compare(a, b)),
            Binary::Max => std::cmp::max_by(a, b, |a, b| self.line.compare(a, b)),
            Binary::Pow if self.line.sign(&a).is_le() => {
                self.meaning.function("^", &[a, b], self.line)
            }
            Binary::Pow => self.power(a, &b)?,
            other => unimplemented!("the meaning of {other:?}"),
        })
    }

    /// A power of a positive number, for a few whole exponents and for a half.
    fn power(&self, base: Value, exponent: &Value) -> Option<Value> {
        let is = |a: &Value, number: i64| self.line.compare(a, &number.into()).is_eq();
        if is(&base, 1) {
            return Some(base);
        }
        if is(&exponent.plus(exponent), 1) {
            return self.line.square_root(&base);
        }
        let whole = (-2..=4).find(|&whole| is(exponent, whole))?;
        let power = (0..whole.abs()).fold(Value::from(1), |power, _| power.times(&base));
        Some(if whole < 0 { Value::from(1).over(&power) } else { power })
    }
}
