//! Exact states: values for variables and constants, and meanings for the other symbols.

use dlproof_algebra::{
    Budget, Constraint, Point, Polynomial, Rational, Real, Root, Signs, Stop, Univariate,
};
use dlproof_kernel::{
    self as kernel, Binary, Expr, Formula, FormulaKind, Relation, Sequent, Side, Substitution,
    Symbol, Term, TermKind, Unary, Var,
};

use super::boolean::{Case, Kind};
use super::claim::Claim;
use super::meaning::{Entry, add_entry, applications, entries};
use super::solver::Solver;
use super::unknowns::numeral;
use crate::Notation;

/// A state in which a statement is false.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// Variables and constants. Any other is 0.
    pub(super) values: Vec<(Term, Real)>,
    /// The bound variables whose values make a quantified formula false, under fresh names.
    witnesses: Vec<(Term, Real)>,
    /// Applications of functions to numerals, with their values.
    pub(super) functions: Vec<Entry<Rational>>,
    /// The same for predicates, and properties of the whole state.
    pub(super) predicates: Vec<Entry<bool>>,
}

/// The term for a polynomial in `x`, as one would write it.
pub(super) fn polynomial_in(polynomial: &Univariate, x: &Term) -> Term {
    let flip = polynomial.coefficients().last().is_some_and(Rational::is_negative);
    let mut terms: Vec<_> =
        (0..).zip(polynomial.coefficients()).filter(|(_, c)| !c.is_zero()).collect();
    terms.reverse();
    let sum = terms.into_iter().fold(None, |sum: Option<Term>, (n, c)| {
        let power = if n == 1 { x.clone() } else { x.pow(n) };
        let term = match c.abs() {
            size if n == 0 => numeral(&size),
            size if size.is_one() => power,
            size => numeral(&size) * power,
        };
        Some(match sum {
            None => term,
            Some(sum) if c.is_negative() == flip => sum + term,
            Some(sum) => sum - term,
        })
    });
    sum.unwrap_or_else(|| 0.into())
}

/// The formula that says that `x` is the root.
pub(super) fn is_root(root: &Root, x: &Term) -> Formula {
    let (low, high) = (numeral(&root.interval().low), numeral(&root.interval().high));
    Formula::all([
        Relation::Le.of(low, x),
        Relation::Le.of(x, high),
        Relation::Eq.of(polynomial_in(root.polynomial(), x), 0),
    ])
}

/// The variables and constants that a sequent reads, in alphabetical order.
fn quantities(sequent: &Sequent) -> Vec<Term> {
    let variables = sequent
        .formulas()
        .fold(kernel::Variables::default(), |all, f| all.union(f.free()))
        .to_vec();
    let mut named: Vec<_> =
        variables.iter().map(|var| (var.to_string(), Term::from(var))).collect();
    for application in applications(sequent) {
        if let Expr::Term(term) = &application
            && let TermKind::Apply(symbol, arguments) = term.kind()
            && arguments.is_empty()
        {
            named.push((symbol.to_string(), term.clone()));
        }
    }
    named.sort_by(|a, b| a.0.cmp(&b.0));
    named.into_iter().map(|entry| entry.1).collect()
}

impl State {
    /// The value of a variable or constant, if it is rational.
    pub(crate) fn value(&self, quantity: &Term) -> Option<Rational> {
        self.values.iter().find(|entry| entry.0 == *quantity)?.1.as_rational().cloned()
    }

    /// The values in words, such as `x = 1/2, y = sqrt(2)`.
    pub fn describe(&self, notation: &dyn Notation) -> String {
        let show = |term: &Term| notation.expr(&term.into());
        let number = |value: &Rational| value.to_string();
        let mut parts = Vec::new();
        for (quantity, value) in self.values.iter().chain(&self.witnesses) {
            parts.push(match value {
                Real::Rational(value) => format!("{} = {value}", show(quantity)),
                Real::Root(root) => match radical(root) {
                    Some(radical) => format!("{} = {radical}", show(quantity)),
                    None => {
                        let polynomial = show(&polynomial_in(root.polynomial(), quantity));
                        format!(
                            "{} = the root of {polynomial} near {}",
                            show(quantity),
                            rounded(value.to_f64())
                        )
                    }
                },
            });
        }
        let call = |symbol: &Symbol, arguments: &[Rational]| match arguments {
            [] => symbol.to_string(),
            _ => {
                format!("{symbol}({})", arguments.iter().map(number).collect::<Vec<_>>().join(", "))
            }
        };
        parts.extend(
            self.functions
                .iter()
                .map(|e| format!("{} = {}", call(&e.symbol, &e.arguments), e.value)),
        );
        parts.extend(
            self.predicates
                .iter()
                .map(|e| format!("{} is {}", call(&e.symbol, &e.arguments), e.value)),
        );
        if parts.is_empty() { "every state".to_string() } else { parts.join(", ") }
    }

    /// The state that a solution of a case stands for, unless it applies a symbol at an irrational point.
    pub(super) fn read(
        solver: &Solver,
        case: &Case,
        point: &Point,
        budget: &Budget,
    ) -> Result<Option<State>, Stop> {
        let (engine, mut state) = (&solver.engine, State::default());
        let real = |var| point.get(var).cloned().unwrap_or(Rational::ZERO.into());
        for (var, term) in engine.unknowns.terms().iter().enumerate() {
            if engine.applications[var].arguments.is_empty()
                && engine.unknowns.number(term).is_some()
            {
                state.values.push((term.clone(), real(var)));
            }
        }
        for witness in
            solver.witnesses.iter().filter(|witness| case.literals.contains(&witness.claim))
        {
            let term = Term::from(&witness.var);
            state.witnesses.push((term.clone(), state.real(&term)));
        }
        let evaluate = |polynomials: &[Polynomial]| -> Result<Option<Vec<Rational>>, Stop> {
            polynomials.iter().map(|polynomial| rational_value(polynomial, point, budget)).collect()
        };
        for &var in &case.applications {
            if let TermKind::Apply(symbol, _) = engine.unknowns.terms()[var].kind() {
                let (Some(arguments), Real::Rational(value)) =
                    (evaluate(&engine.applications[var].arguments)?, real(var))
                else {
                    return Ok(None);
                };
                add_entry(&mut state.functions, Entry { symbol: symbol.clone(), arguments, value });
            }
        }
        for literal in &case.literals {
            let node = &engine.nodes[literal.node()];
            if let (
                Kind::Predicate(arguments),
                FormulaKind::Predicate(symbol, _) | FormulaKind::Property(symbol),
            ) = (&node.kind, node.formula.kind())
            {
                let Some(arguments) = evaluate(arguments)? else { return Ok(None) };
                add_entry(
                    &mut state.predicates,
                    Entry { symbol: symbol.clone(), arguments, value: literal.truth() },
                );
            }
        }
        Ok(Some(state))
    }

    /// The state with a value for exactly what the sequent reads.
    pub(super) fn restricted_to(self, sequent: &Sequent) -> State {
        let values = quantities(sequent)
            .into_iter()
            .map(|quantity| (quantity.clone(), self.real(&quantity)))
            .collect();
        State { values, ..self }
    }

    /// This state with the value that `var` has in another.
    pub(super) fn with(&self, var: &Var, other: &State) -> State {
        let mut state = self.clone();
        state.values.insert(0, (var.into(), other.real(&var.into())));
        state
    }

    /// A nearby state without roots, in which [`State::approximate`] is cheap.
    pub(super) fn rounded(&self, budget: &Budget) -> Result<State, Stop> {
        let mut state = self.clone();
        for (_, value) in &mut state.values {
            if let Real::Root(root) = value {
                budget.spend(2000 * root.polynomial().degree() as u64)?;
                *value = Rational::from_f64(value.to_f64()).unwrap_or_default().into();
            }
        }
        Ok(state)
    }

    pub(super) fn real(&self, quantity: &Term) -> Real {
        self.values
            .iter()
            .find(|entry| entry.0 == *quantity)
            .map_or(Rational::ZERO.into(), |entry| entry.1.clone())
    }

    /// The sequent that is valid if `claim` fails in this state whatever `free` is.
    pub(super) fn situate(
        &self,
        claim: Claim,
        free: Option<&Var>,
    ) -> Result<Sequent, kernel::Error> {
        let sequent = Claim::sequent([claim]);
        let sequent = Substitution(self.meanings(&sequent)).apply(&sequent)?;
        let fixed = quantities(&sequent)
            .into_iter()
            .filter(|quantity| free.is_none_or(|var| *quantity != Term::from(var)));
        let values = fixed.map(|quantity| match self.real(&quantity) {
            Real::Rational(value) => Relation::Eq.of(quantity, numeral(&value)),
            Real::Root(root) => is_root(&root, &quantity),
        });
        Ok(Claim::sequent(
            values.map(|formula| Claim { side: Side::Left, formula }).chain(Claim::all(&sequent)),
        ))
    }

    /// The value of a term, roughly, or NaN if it has none that is known.
    pub(crate) fn approximate(&self, term: &Term) -> f64 {
        let of = |term: &Term| self.approximate(term);
        match term.kind() {
            TermKind::Number(number) => Rational::from(number.value()).to_f64(),
            TermKind::Unary(Unary::Neg, a) => -of(a),
            TermKind::Unary(Unary::Abs, a) => of(a).abs(),
            TermKind::Unary(Unary::Sqrt, a) => of(a).sqrt(),
            TermKind::Binary(Binary::Add, a, b) => of(a) + of(b),
            TermKind::Binary(Binary::Sub, a, b) => of(a) - of(b),
            TermKind::Binary(Binary::Mul, a, b) => of(a) * of(b),
            TermKind::Binary(Binary::Div, a, b) => of(a) / of(b),
            TermKind::Binary(Binary::Min, a, b) => of(a).min(of(b)),
            TermKind::Binary(Binary::Max, a, b) => of(a).max(of(b)),
            TermKind::Power(base, exponent) => of(base).powf(f64::from(*exponent)),
            TermKind::Var(_) => self.real(term).to_f64(),
            TermKind::Apply(_, arguments) if arguments.is_empty() => self.real(term).to_f64(),
            TermKind::Apply(symbol, arguments) => {
                let table = entries(&self.functions, symbol, arguments.len());
                let here = table.iter().find(|entry| {
                    entry.arguments.iter().zip(arguments).all(|(x, a)| x.to_f64() == of(a))
                });
                here.map_or(f64::NAN, |entry| entry.value.to_f64())
            }
            _ => f64::NAN,
        }
    }
}

/// The root of a quadratic, written with `sqrt`.
fn radical(root: &Root) -> Option<String> {
    let [c, b, a] = root.polynomial().coefficients() else { return None };
    let centre = -b / (a + a);
    let radicand = &centre * &centre - c / a;
    // Beyond the greater root a quadratic has the sign of its leading coefficient.
    Some(match (centre.is_zero(), root.polynomial().sign_at(&root.interval().high) == a.sign()) {
        (true, true) => format!("sqrt({radicand})"),
        (true, false) => format!("-sqrt({radicand})"),
        (false, true) => format!("{centre} + sqrt({radicand})"),
        (false, false) => format!("{centre} - sqrt({radicand})"),
    })
}

/// Six significant digits.
fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

fn rational_value(
    polynomial: &Polynomial,
    point: &Point,
    budget: &Budget,
) -> Result<Option<Rational>, Stop> {
    let (mut point, variables) = (point.clone(), polynomial.variables());
    let own = variables.last().map_or(0, |last| last + 1);
    for var in variables {
        point.set(var, point.get(var).cloned().or(Some(Rational::ZERO.into())));
    }
    point.extend(
        own,
        &[&Constraint { polynomial: Polynomial::var(own) - polynomial, signs: Signs::ZERO }],
        budget,
    )?;
    Ok(point.get(own).and_then(Real::as_rational).cloned())
}
