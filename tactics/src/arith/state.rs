//! Exact states: values for variables and constants, and meanings for the other symbols.

use dlproof_algebra::{
    Budget, Constraint, Point, Polynomial, Rational, Real, Root, Signs, Stop, Univariate,
};
use dlproof_kernel::{
    self as kernel, Expr, Formula, FormulaKind, Relation, Sequent, Side, Substitution, Term,
    TermKind, Var,
};

use super::boolean::{Case, Kind};
use super::claim::Claim;
use super::meaning::{Entry, add_entry, applications, entries};
use super::solver::Solver;
use crate::atoms::{Atoms, numeral};
use crate::transcendental::Valuation;

/// A state in which a statement is false.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// Variables and constants. Any other is 0.
    pub(super) values: Vec<(Term, Real)>,
    /// The bound variables whose values make a quantified formula false, under fresh names.
    pub(super) witnesses: Vec<(Term, Real)>,
    /// Applications of functions to numerals, with their values.
    pub(super) functions: Vec<Entry<Rational>>,
    /// The same for predicates, and properties of the whole state.
    pub(super) predicates: Vec<Entry<bool>>,
}

/// The term for a polynomial in `x`, turned to lead with a positive coefficient.
pub(super) fn polynomial_in(polynomial: &Univariate, x: &Term) -> Term {
    let mut atoms = Atoms::default();
    let var = atoms.index(x);
    atoms.term(&polynomial.in_variable(var).primitive())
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
        let known = |term: &Term| match term.kind() {
            TermKind::Var(_) => Some(self.real(term).to_f64()),
            TermKind::Apply(_, arguments) if arguments.is_empty() => Some(self.real(term).to_f64()),
            TermKind::Apply(symbol, arguments) => {
                let here: Vec<_> = arguments.iter().map(|a| self.approximate(a)).collect();
                let table = entries(&self.functions, symbol, arguments.len());
                let entry = table.iter().find(|entry| {
                    entry.arguments.iter().map(Rational::to_f64).eq(here.iter().copied())
                })?;
                Some(entry.value.to_f64())
            }
            _ => None,
        };
        Valuation(&known).value(term)
    }
}

fn rational_value(
    polynomial: &Polynomial,
    point: &Point,
    budget: &Budget,
) -> Result<Option<Rational>, Stop> {
    let (mut point, variables) = (point.clone(), polynomial.variables());
    let own = variables.last().map_or(0, |last| last + 1);
    point.fill(variables);
    point.extend(
        own,
        &[&Constraint { polynomial: Polynomial::var(own) - polynomial, signs: Signs::ZERO }],
        budget,
    )?;
    Ok(point.get(own).and_then(Real::as_rational).cloned())
}
