//! What it takes for a theorem of the kernel to show that a statement is false. This file is trusted.

use std::collections::HashSet;

use dlproof_kernel::{
    BigRational, Binary, Connective, Formula, FormulaKind, Quantifier, Relation, Sequent,
    Substitution, Term, TermKind, Theorem, Unary,
};
use num_traits::{One, Signed};

/// Whether `theorem` shows that `statement` is not valid.
///
/// The kernel puts the `meanings` in, and refuses one that is not lawful. So if the statement were valid, its instance
/// would be. But the theorem's hypotheses hold in some state, and its conclusion says that the instance fails there, or
/// after a change of some variables.
///
/// The definition of `pi` is a hypothesis of the statement, so whatever stands for `pi` has to satisfy it.
pub(super) fn refutes(theorem: &Theorem, meanings: &[Substitution], statement: &Sequent) -> bool {
    let instance =
        meanings.iter().try_fold(statement.clone(), |general, next| next.apply(&general));
    let (Ok(instance), [claim]) = (instance, theorem.sequent().succedent()) else { return false };
    let failures = failures(&instance);
    is_state(theorem.sequent().antecedent())
        && std::iter::successors(Some(claim), |claim| witnessed(claim))
            .any(|rest| failures.contains(rest))
}

/// Whether the formulas give numerals to different variables, constants and undefined terms, so that they can all hold.
fn is_state(equations: &[Formula]) -> bool {
    let mut seen = HashSet::new();
    equations.iter().all(|equation| {
        let FormulaKind::Compare(Relation::Eq, name, value) = equation.kind() else { return false };
        let is_name = match name.kind() {
            TermKind::Var(_) => true,
            TermKind::Apply(_, arguments) => arguments.is_empty(),
            kind => is_undefined(kind),
        };
        is_name && matches!(value.kind(), TermKind::Number(_)) && seen.insert(name.clone())
    })
}

/// Whether this is a function at numerals outside its domain, such as `1/0`. A valid statement holds whatever the
/// value there is. Numerals are in lowest terms, so different terms of this kind are different places.
fn is_undefined(term: &TermKind) -> bool {
    let number = |term: &Term| match term.kind() {
        TermKind::Number(number) => Some(number.value()),
        _ => None,
    };
    match term {
        TermKind::Binary(Binary::Div, a, b) => number(a).is_some() && b.is(0),
        // The kernel does not know `(-2)^2` or `(-8)^(1/3)` either, but a reader would not accept another value.
        TermKind::Binary(Binary::Pow, base, exponent) => {
            let is_even_root = |b: BigRational| !b.denom().bit(0);
            base.is(0) && number(exponent).is_some_and(|b| b.is_negative())
                || number(base).is_some_and(|a| a.is_negative())
                    && number(exponent).is_some_and(is_even_root)
        }
        TermKind::Unary(Unary::Sqrt, a) => number(a).is_some_and(|a| a.is_negative()),
        TermKind::Unary(Unary::Ln, a) => number(a).is_some_and(|a| !a.is_positive()),
        TermKind::Unary(Unary::Asin | Unary::Acos, a) => {
            number(a).is_some_and(|a| a.abs() > One::one())
        }
        _ => false,
    }
}

/// The `P` of `\exists y (R & P)`, which is how an irrational value is given.
fn witnessed(claim: &Formula) -> Option<&Formula> {
    let FormulaKind::Quantified(Quantifier::Exists, _, body) = claim.kind() else { return None };
    let FormulaKind::Binary(Connective::And, _, rest) = body.kind() else { return None };
    Some(rest)
}

/// Two ways to say that a sequent fails: `H & !C & !D` and `!(H -> C | D)`.
fn failures(sequent: &Sequent) -> [Formula; 2] {
    let (hypotheses, conclusions) = (sequent.antecedent(), sequent.succedent());
    let some = conclusions.iter().cloned().rev().reduce(|rest, first| first.or(&rest));
    let some = some.unwrap_or_else(|| Formula::truth(false));
    let whole =
        if hypotheses.is_empty() { some } else { Formula::all(hypotheses.to_vec()).implies(&some) };
    [
        Formula::all(hypotheses.iter().cloned().chain(conclusions.iter().map(Formula::not))),
        whole.not(),
    ]
}

#[cfg(test)]
mod tests;
