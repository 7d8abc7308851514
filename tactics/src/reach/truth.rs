//! Formulas whose atoms may be true, false or unknown.

use crate::syntax::nodes;
use dlproof_kernel::{Connective, Expr, Formula, FormulaKind, Term, TermKind};

/// The truth of `formula`, given that of its parts without connectives.
pub(super) fn truth(formula: &Formula, atom: &dyn Fn(&Formula) -> Option<bool>) -> Option<bool> {
    match formula.kind() {
        FormulaKind::Truth(value) => Some(*value),
        FormulaKind::Not(p) => truth(p, atom).map(|value| !value),
        FormulaKind::Binary(Connective::Iff, p, q) => Some(truth(p, atom)? == truth(q, atom)?),
        FormulaKind::Binary(connective, p, q) => {
            let decisive = *connective != Connective::And;
            let left = truth(p, atom).map(|value| value != (*connective == Connective::Implies));
            if left == Some(decisive) {
                return left;
            }
            truth(q, atom).filter(|right| *right == decisive || left.is_some())
        }
        _ => atom(formula),
    }
}

/// The parts without connectives that keep `formula` from having a truth value.
pub(super) fn undecided(
    formula: &Formula,
    atom: &dyn Fn(&Formula) -> Option<bool>,
) -> Vec<Formula> {
    match formula.kind() {
        _ if truth(formula, atom).is_some() => vec![],
        FormulaKind::Not(p) => undecided(p, atom),
        FormulaKind::Binary(_, p, q) => [undecided(p, atom), undecided(q, atom)].concat(),
        _ => vec![formula.clone()],
    }
}

/// The parts of `formula` without connectives.
pub(super) fn atoms(formula: &Formula) -> Vec<Formula> {
    undecided(formula, &|_| None)
}

/// The formula with what `change` gives, if anything, for each part without connectives.
pub(super) fn with_atoms(
    formula: &Formula,
    change: &dyn Fn(&Formula) -> Option<Formula>,
) -> Formula {
    match formula.kind() {
        FormulaKind::Not(p) => with_atoms(p, change).not(),
        FormulaKind::Binary(connective, p, q) => Formula::new(FormulaKind::Binary(
            *connective,
            with_atoms(p, change),
            with_atoms(q, change),
        )),
        _ => change(formula).unwrap_or_else(|| formula.clone()),
    }
}

/// Left minus right, if the formula is a comparison.
pub(super) fn difference(formula: &Formula) -> Option<Term> {
    if let FormulaKind::Compare(_, a, b) = formula.kind() { Some(a - b) } else { None }
}

/// The variables and constants in an expression, each once.
pub(super) fn quantities(expr: impl Into<Expr>) -> Vec<Term> {
    let mut found = Vec::new();
    for node in nodes(expr) {
        let Expr::Term(term) = node else { continue };
        let is_quantity = match term.kind() {
            TermKind::Apply(_, arguments) => arguments.is_empty(),
            kind => matches!(kind, TermKind::Var(_)),
        };
        if is_quantity && !found.contains(&term) {
            found.push(term);
        }
    }
    found
}
