//! Bodies for functions and predicates, from their values at finitely many points.

use dlproof_algebra::Rational;
use dlproof_kernel::{
    Expr, Formula, FormulaKind, Relation, Replacement, Sequent, Symbol, Term, TermKind, Var,
};
use rustc_hash::FxHashSet;

use crate::syntax::atoms::numeral;

/// The value of a symbol at one point.
#[derive(Clone, Debug)]
pub(crate) struct Entry<T> {
    pub symbol: Symbol,
    pub arguments: Vec<Rational>,
    pub value: T,
}

/// The applications of symbols in a sequent, each once.
pub(super) fn applications(sequent: &Sequent) -> Vec<Expr> {
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    let mut pending: Vec<_> = sequent.formulas().map(Expr::from).collect();
    while let Some(expr) = pending.pop() {
        if seen.insert(expr.clone()) {
            pending.extend(expr.children());
            match &expr {
                Expr::Term(term) if matches!(term.kind(), TermKind::Apply(..)) => found.push(expr),
                Expr::Formula(f)
                    if matches!(
                        f.kind(),
                        FormulaKind::Predicate(..) | FormulaKind::Property(_)
                    ) =>
                {
                    found.push(expr)
                }
                _ => {}
            }
        }
    }
    found
}

/// Bodies for the functions, predicates and properties of a sequent that agree with these tables.
pub(super) fn meanings(
    functions: &[Entry<Rational>],
    predicates: &[Entry<bool>],
    sequent: &Sequent,
) -> Vec<Replacement> {
    let parameters = |count: usize| {
        (0..count).map(|index| Var::new(&format!("argument_{index}"))).collect::<Vec<_>>()
    };
    let meaning = |application: Expr| match &application {
        Expr::Term(term) => match term.kind() {
            TermKind::Apply(symbol, arguments) if !arguments.is_empty() => {
                let parameters = parameters(arguments.len());
                let body = interpolant(&entries(functions, symbol, parameters.len()), &parameters);
                Some(Replacement::Function(symbol.clone(), parameters, body))
            }
            _ => None,
        },
        Expr::Formula(formula) => match formula.kind() {
            FormulaKind::Predicate(symbol, arguments) => {
                let parameters = parameters(arguments.len());
                let body = extension(&entries(predicates, symbol, parameters.len()), &parameters);
                Some(Replacement::Predicate(symbol.clone(), parameters, body))
            }
            FormulaKind::Property(symbol) => Some(Replacement::Property(
                symbol.clone(),
                extension(&entries(predicates, symbol, 0), &[]),
            )),
            _ => None,
        },
        Expr::Program(_) => None,
    };
    applications(sequent).into_iter().filter_map(meaning).collect()
}

pub(crate) fn add_entry<T>(table: &mut Vec<Entry<T>>, entry: Entry<T>) {
    if !table.iter().any(|old| old.symbol == entry.symbol && old.arguments == entry.arguments) {
        table.push(entry);
    }
}

pub(super) fn entries<'a, T>(
    table: &'a [Entry<T>],
    symbol: &Symbol,
    arity: usize,
) -> Vec<&'a Entry<T>> {
    table.iter().filter(|entry| entry.symbol == *symbol && entry.arguments.len() == arity).collect()
}

/// Lagrange's polynomial through the entries, on whichever coordinate tells two of them apart.
fn interpolant(table: &[&Entry<Rational>], parameters: &[Var]) -> Term {
    let Some((first, rest)) = table.split_first() else { return 0.into() };
    rest.iter().filter(|entry| entry.value != first.value).fold(
        numeral(&first.value),
        |sum, entry| {
            let factor = |other: &&Entry<Rational>| {
                let mut coordinates =
                    parameters.iter().zip(entry.arguments.iter().zip(&other.arguments));
                let (var, (here, there)) = coordinates.find(|(_, (here, there))| here != there)?;
                Some((Term::from(var) - numeral(there)) / numeral(&(here - there)))
            };
            sum + table
                .iter()
                .filter_map(factor)
                .fold(numeral(&(&entry.value - &first.value)), |product, f| product * f)
        },
    )
}

/// The formula that has the first entry's value except at the entries with the other.
fn extension(table: &[&Entry<bool>], parameters: &[Var]) -> Formula {
    let usual = table.first().is_some_and(|entry| entry.value);
    let elsewhere = table.iter().filter(|entry| entry.value != usual).map(|entry| {
        Formula::all(
            parameters
                .iter()
                .zip(&entry.arguments)
                .map(|(var, x)| Relation::Eq.of(var, numeral(x))),
        )
        .not()
    });
    if usual { Formula::all(elsewhere) } else { Formula::all(elsewhere).not() }
}
