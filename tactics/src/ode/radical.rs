//! Differential radical invariants: equations whose derivatives, up to some order, imply all others.

use super::field::Field;
use super::induction::by_induction;
use super::steps::in_domain;
use super::vectorial::{all_zero, vectorial};
use crate::error::{Result, attempt};
use crate::{Context, Error, Goal};
use dlproof_algebra::{Ideal, Polynomial};
use dlproof_kernel::{Connective, Formula, FormulaKind, Relation, Term};

/// How much counted work, in milliseconds, one question about an ideal may take.
const IDEAL_WORK: u64 = 30;

/// Derivatives are added to a set of equations at most this often.
const MAX_RANK: usize = 6;

/// `a - b` of an equation `a = b`.
pub(super) fn difference(formula: &Formula) -> Option<Term> {
    match formula.kind() {
        FormulaKind::Compare(Relation::Eq, a, b) => Some(if b.is(0) { a.clone() } else { a - b }),
        _ => None,
    }
}

/// Cofactors that make `polynomial` from the generators, if they are soon found.
pub(super) fn express(
    cx: &Context,
    ideal: &mut Ideal,
    polynomial: &Polynomial,
) -> Result<Option<Vec<Polynomial>>> {
    Ok(attempt(ideal.express(polynomial, &cx.limited(IDEAL_WORK).budget).map_err(Error::from))?
        .flatten())
}

/// Closes `Γ, P ⊢ [F&Q]P` for a conjunction of equations, as a differential radical invariant: derivatives
/// join the equations, if they too are zero at the start, until all further ones follow from those.
pub(super) fn radical(cx: &Context, goal: &Goal) -> Result<()> {
    let (ode, post) = goal.ode_claim()?;
    let unfit = || Error::Unfit(post.into(), "is no conjunction of equations");
    let parts = post.operands(Connective::And);
    let mut terms =
        parts.iter().map(|part| difference(part).ok_or_else(unfit)).collect::<Result<Vec<_>>>()?;
    let mut field = Field::new(&ode.equations, &cx.budget)?;
    let mut polynomials =
        terms.iter().map(|term| field.polynomial(term)).collect::<Result<Vec<_>>>()?;
    let zeros = field.zeros(goal)?;
    let mut ideal = Ideal::new(zeros.iter().chain(&polynomials));
    let mut rows: Vec<Vec<Polynomial>> = Vec::new();
    while let Some(polynomial) = polynomials.get(rows.len()) {
        let rate = field.lie(polynomial)?;
        let row = if rate.is_zero() { Some(vec![]) } else { express(cx, &mut ideal, &rate)? };
        if let Some(row) = row {
            rows.push(row.into_iter().skip(zeros.len()).collect());
            continue;
        }
        if terms.len() >= MAX_RANK * parts.len() {
            return Err(Error::Exhausted);
        }
        let derivative = field.term(&rate);
        cx.arith(&goal.have(&Relation::Eq.of(&derivative, 0))?[0])?;
        rows.push(
            vec![Polynomial::zero(); terms.len()].into_iter().chain([Polynomial::one()]).collect(),
        );
        ideal.push(&rate);
        terms.push(derivative);
        polynomials.push(rate);
    }
    if terms.len() == parts.len() && rows.iter().flatten().all(Polynomial::is_zero) {
        let [start, step] = by_induction(cx, goal)?;
        start.by_conjuncts()?;
        return cx.arith(&step);
    }
    let entry = |row: &[Polynomial], column| {
        row.get(column).map_or_else(|| 0.into(), |entry| field.term(entry))
    };
    let cofactors: Vec<_> = rows
        .iter()
        .map(|row| (0..terms.len()).map(|column| entry(row, column)).collect())
        .collect();
    let [start, known] = goal.have(&all_zero(&terms))?;
    cx.arith(&start)?;
    let [kept, enough] = known.monotone(&all_zero(&terms))?;
    cx.arith(&enough.using(&[all_zero(&terms)])?)?;
    in_domain(cx, &vectorial(cx, &kept, &terms, &cofactors)?)
}
