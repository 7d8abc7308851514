//! The value of a term, the truth of a formula and the runs of a program, in one state.

use super::{Line, Meaning, Truth, Value};
use dlproof_kernel::{Binary, Connective, Formula, FormulaKind, Modality, Program, ProgramKind};
use dlproof_kernel::{Quantifier, Relation, Replacement, Sequent, Substitution, Symbol};
use dlproof_kernel::{Term, TermKind, Unary, Var};
use std::collections::BTreeMap;
use std::rc::Rc;

const MAX_ROUNDS: usize = 5;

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
    fn is_always(&self, other: &Self) -> bool {
        self.0.keys().eq(other.0.keys())
            && self.0.values().zip(other.0.values()).all(|(a, b)| a.is_always(b))
    }
}

/// How symbols are read, on top of their [`Meaning`].
#[derive(Clone, Copy)]
pub enum Reading<'a> {
    Plain,
    /// Properties and programs treat each of these variables as they otherwise do the other.
    Exchanged(&'a Var, &'a Var),
    /// A symbol means its body; a function or a predicate reads other variables in this state.
    Adjoint(&'a Substitution, &'a State),
}

#[derive(Clone, Copy)]
pub struct Evaluator<'a> {
    pub meaning: Meaning,
    pub reading: Reading<'a>,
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
                self.reaches(a, state, &|end| self.formula(p, end))
            }
            FormulaKind::Modal(Modality::Box, a, p) => {
                !self.reaches(a, state, &|end| !self.formula(p, end))
            }
            other => unimplemented!("the meaning of {other:?}"),
        }
    }

    fn has(&self, formula: &Formula, value: bool, state: &State) -> Truth {
        if value { self.formula(formula, state) } else { !self.formula(formula, state) }
    }

    fn for_some(&self, var: &Var, state: &State, claim: Goal) -> Truth {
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

    /// Whether some run of `program` ends in a state that meets `goal`.
    fn reaches(&self, program: &Program, state: &State, goal: Goal) -> Truth {
        if !self.line.step() {
            return Truth::Unknown;
        }
        match program.kind() {
            ProgramKind::Symbol(name) => self.program_symbol(name, state, goal),
            ProgramKind::Assign(values) => {
                goal(&state.with(values.iter().map(|b| (b.var.clone(), self.term(&b.term, state)))))
            }
            ProgramKind::Any(var) => self.for_some(var, state, goal),
            ProgramKind::Test(condition) => self.formula(condition, state).and(|| goal(state)),
            ProgramKind::Ode(ode) => self.evolves(ode, state, goal),
            ProgramKind::Sequence(a, b) => {
                self.reaches(a, state, &|middle| self.reaches(b, middle, goal))
            }
            ProgramKind::Choice(a, b) => {
                self.reaches(a, state, goal).or(|| self.reaches(b, state, goal))
            }
            ProgramKind::Loop(body) => self.repeats(body, &[], state, goal),
            other => unimplemented!("the meaning of {other:?}"),
        }
    }

    /// A shortest run never comes back to one of the `earlier` states.
    fn repeats(&self, body: &Program, earlier: &[&State], state: &State, goal: Goal) -> Truth {
        if earlier.iter().any(|seen| seen.is_always(state)) {
            return Truth::False;
        }
        goal(state).or(|| match earlier.len() {
            MAX_ROUNDS => Truth::Unknown,
            _ => self.reaches(body, state, &|next| {
                self.repeats(body, &[earlier, &[state]].concat(), next, goal)
            }),
        })
    }

    pub fn term(&self, term: &Term, state: &State) -> Option<Value> {
        let value = match term.kind() {
            TermKind::Var(var) => state.get(var)?,
            TermKind::Number(number) => number.value().into(),
            TermKind::Unary(function, a) => self.unary(*function, self.term(a, state)?)?,
            TermKind::Binary(function, a, b) => {
                self.binary(*function, self.term(a, state)?, self.term(b, state)?)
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
            Unary::Sin => only_at(0, 0),
            other => unimplemented!("the meaning of {other:?}"),
        }
    }

    fn binary(&self, function: Binary, a: Value, b: Value) -> Value {
        match function {
            Binary::Add => a.plus(&b),
            Binary::Sub => a.minus(&b),
            Binary::Mul => a.times(&b),
            Binary::Div if self.line.sign(&b).is_eq() => {
                self.meaning.function("/", &[a], self.line)
            }
            Binary::Div => a.over(&b),
            Binary::Min => std::cmp::min_by(a, b, |a, b| self.line.compare(a, b)),
            Binary::Max => std::cmp::max_by(a, b, |a, b| self.line.compare(a, b)),
            other => unimplemented!("the meaning of {other:?}"),
        }
    }
}

/// Symbols.
impl Evaluator<'_> {
    fn plain(&self) -> Self {
        Self { reading: Reading::Plain, ..*self }
    }

    fn bodies(&self) -> impl Iterator<Item = (&Replacement, &State)> {
        let adjoint = match self.reading {
            Reading::Adjoint(substitution, origin) => Some((substitution, origin)),
            _ => None,
        };
        adjoint
            .into_iter()
            .flat_map(|(bodies, origin)| bodies.0.iter().map(move |body| (body, origin)))
    }

    fn seen_by_symbols(&self, state: &State) -> State {
        match self.reading {
            Reading::Exchanged(x, y) => state.exchanged(x, y),
            _ => state.clone(),
        }
    }

    fn arguments(&self, terms: &[Term], state: &State) -> Option<Vec<Value>> {
        terms.iter().map(|term| self.term(term, state)).collect()
    }

    fn function(&self, symbol: &Symbol, arguments: &[Term], state: &State) -> Option<Value> {
        let values = self.arguments(arguments, state)?;
        for (replacement, origin) in self.bodies() {
            if let Replacement::Function(name, parameters, body) = replacement
                && (name, parameters.len()) == (symbol, values.len())
            {
                return self.plain().term(body, &called(origin, parameters, values));
            }
        }
        Some(self.meaning.function(symbol.as_str(), &values, self.line))
    }

    fn predicate(&self, symbol: &Symbol, arguments: &[Term], state: &State) -> Option<Truth> {
        let values = self.arguments(arguments, state)?;
        for (replacement, origin) in self.bodies() {
            if let Replacement::Predicate(name, parameters, body) = replacement
                && (name, parameters.len()) == (symbol, values.len())
            {
                return Some(self.plain().formula(body, &called(origin, parameters, values)));
            }
        }
        Some(self.meaning.predicate(symbol.as_str(), &values, self.line).into())
    }

    fn property(&self, symbol: &Symbol, state: &State) -> Option<Truth> {
        for (replacement, _) in self.bodies() {
            if let Replacement::Property(name, body) = replacement
                && name == symbol
            {
                return Some(self.plain().formula(body, state));
            }
        }
        let seen = self.seen_by_symbols(state);
        let values: Option<Vec<_>> =
            ["x", "y", "z"].iter().map(|name| seen.get(&Var::new(name))).collect();
        Some(self.meaning.predicate(&format!("{symbol} of the state"), &values?, self.line).into())
    }

    fn program_symbol(&self, symbol: &Symbol, state: &State, goal: Goal) -> Truth {
        let body = self.bodies().find_map(|(replacement, _)| match replacement {
            Replacement::Program(name, body) if name == symbol => Some(body),
            _ => None,
        });
        let body = body.unwrap_or_else(|| self.meaning.program(symbol.as_str()));
        self.plain()
            .reaches(body, &self.seen_by_symbols(state), &|end| goal(&self.seen_by_symbols(end)))
    }
}

fn called(origin: &State, parameters: &[Var], values: Vec<Value>) -> State {
    origin.with(parameters.iter().cloned().zip(values.into_iter().map(Some)))
}
