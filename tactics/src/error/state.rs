//! Exact states: values for variables and constants, and meanings for the other symbols.

use dlproof_algebra::{Budget, Rational, Real, Root, Stop, Univariate};
use dlproof_kernel::{
    self as kernel, Expr, Formula, Relation, Replacement, Sequent, Term, TermKind, Var,
};

use super::meaning::{Entry, applications, entries, meanings};
use crate::syntax::Valuation;
use crate::syntax::atoms::{Atoms, numeral};

/// A state in which a statement is false.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// Variables and constants. Any other is 0.
    pub(crate) values: Vec<(Term, Real)>,
    /// The bound variables whose values make a quantified formula false, under fresh names.
    pub(crate) witnesses: Vec<(Term, Real)>,
    /// Applications of functions to numerals, with their values.
    pub(crate) functions: Vec<Entry<Rational>>,
    /// The same for predicates, and properties of the whole state.
    pub(crate) predicates: Vec<Entry<bool>>,
}

/// The term for a polynomial in `x`, turned to lead with a positive coefficient.
pub(crate) fn polynomial_in(polynomial: &Univariate, x: &Term) -> Term {
    let mut atoms = Atoms::default();
    let var = atoms.index(x);
    atoms.term(&polynomial.in_variable(var).primitive())
}

/// The formula that says that `x` is the root.
pub(crate) fn is_root(root: &Root, x: &Term) -> Formula {
    let (low, high) = (numeral(&root.interval().low), numeral(&root.interval().high));
    Formula::all([
        Relation::Le.of(low, x),
        Relation::Le.of(x, high),
        Relation::Eq.of(polynomial_in(root.polynomial(), x), 0),
    ])
}

/// The variables and constants that a sequent reads, in alphabetical order.
pub(crate) fn quantities(sequent: &Sequent) -> Vec<Term> {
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

    /// The state with a value for exactly what the sequent reads.
    pub(crate) fn restricted_to(self, sequent: &Sequent) -> State {
        let values = quantities(sequent)
            .into_iter()
            .map(|quantity| (quantity.clone(), self.real(&quantity)))
            .collect();
        State { values, ..self }
    }

    /// This state with the value that `var` has in another.
    pub(crate) fn with(&self, var: &Var, other: &State) -> State {
        let mut state = self.clone();
        state.values.insert(0, (var.into(), other.real(&var.into())));
        state
    }

    /// A nearby state without roots, in which [`State::approximate`] is cheap.
    pub(crate) fn rounded(&self, budget: &Budget) -> Result<State, Stop> {
        let mut state = self.clone();
        for (_, value) in &mut state.values {
            if let Real::Root(root) = value {
                budget.spend(2000 * root.polynomial().degree() as u64)?;
                *value = Rational::from_f64(value.to_f64()).unwrap_or_default().into();
            }
        }
        Ok(state)
    }

    pub(crate) fn real(&self, quantity: &Term) -> Real {
        self.values
            .iter()
            .find(|entry| entry.0 == *quantity)
            .map_or(Rational::ZERO.into(), |entry| entry.1.clone())
    }

    /// Bodies for the functions, predicates and properties of a sequent that agree with this state.
    pub(crate) fn meanings(&self, sequent: &Sequent) -> Vec<Replacement> {
        meanings(&self.functions, &self.predicates, sequent)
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
