//! Checking that a given formula is an invariant, by the cheapest method that works.

use super::darboux::{self, all_zero};
use super::field::Field;
use super::induction::{carry, rises, signed};
use crate::arith::Effort;
use crate::error::{Result, attempt};
use crate::{Context, Error, Goal};
use dlproof_algebra::{Ideal, Polynomial};
use dlproof_kernel::{Connective, Formula, FormulaKind, Relation, Term};

/// How much counted work, in milliseconds, one question about an ideal may take.
const IDEAL_WORK: u64 = 30;
/// How much the complete check gets, at normal effort, after the cheap methods have failed.
const BOUNDARY_WORK: u64 = 100;
/// Derivatives are added to a set of equations at most this often.
const MAX_RANK: usize = 6;

/// `Γ ⊢ [F&Q]P, Δ` from `Γ, Q ⊢ P, Δ` and `Γ, Q, P ⊢ [F&Q]P, Δ`.
pub(crate) fn initially(goal: &Goal) -> Result<[Goal; 2]> {
    goal.start_inside()?.have(goal.ode_claim()?.1)
}

/// Closes `Γ ⊢ [F&Q]P, Δ` if `P` holds at the start and is an invariant.
pub(crate) fn prove(cx: &Context, goal: &Goal) -> Result<()> {
    let [start, known] = initially(goal)?;
    cx.arith(&start)?;
    preserve(cx, &known)
}

/// Closes `Γ, P ⊢ [F&Q]P, Δ`.
pub(crate) fn preserve(cx: &Context, goal: &Goal) -> Result<()> {
    let failure = match by_parts(cx, goal) {
        Err(failure) if !failure.is_interruption() && cx.effort > Effort::Quick => failure,
        outcome => return outcome.map_err(Error::inessential),
    };
    attempt(super::semialgebraic::preserve(&cx.limited(cx.work(BOUNDARY_WORK)), goal))?
        .ok_or(failure.inessential())
}

/// Shows each conjunct on its own, with those that are already shown in the domain.
fn by_parts(cx: &Context, goal: &Goal) -> Result<()> {
    let post = goal.ode_claim()?.1;
    let mut waiting = post.operands(Connective::And);
    if waiting.len() == 1 {
        return conjunct(cx, goal);
    }
    let mut goal = goal.flatten_hypotheses()?;
    while !waiting.is_empty() {
        let mut failure = None;
        let before = waiting.len();
        for part in std::mem::take(&mut waiting) {
            let [show, known] = goal.ode_cut(&part)?;
            match conjunct(cx, &show) {
                Ok(()) => goal = known,
                Err(error) if error.is_interruption() => return Err(error),
                Err(error) => {
                    failure.get_or_insert(error);
                    waiting.push(part);
                }
            }
        }
        if let Some(failure) = failure.filter(|_| waiting.len() == before) {
            let (equations, others): (Vec<_>, Vec<_>) =
                waiting.into_iter().partition(|part| difference(part).is_some());
            let [show, known] = goal.ode_cut(&Formula::all(equations.clone()))?;
            if equations.len() < 2 || attempt(radical(cx, &show))?.is_none() {
                return Err(failure);
            }
            (goal, waiting) = (known, others);
        }
    }
    goal.weaken()?.by_conjuncts()
}

fn conjunct(cx: &Context, goal: &Goal) -> Result<()> {
    if difference(goal.ode_claim()?.1).is_some() && attempt(radical(cx, goal))?.is_some() {
        return Ok(());
    }
    let has_cases = crate::derive::nodes(goal.ode_claim()?.1)
        .filter(|node| matches!(node, dlproof_kernel::Expr::Formula(_)))
        .count()
        > 2;
    carry(goal, &mut |case| {
        // A case that cannot be the one at the start need not last.
        let absurd =
            || cx.at_most(Effort::Normal).arith(&case.hide(dlproof_kernel::Position::right(0))?);
        match sign(cx, case) {
            Err(failure) if has_cases && !failure.is_interruption() => {
                attempt(absurd())?.ok_or(failure)
            }
            outcome => outcome,
        }
    })
}

/// `a - b` of an equation `a = b`.
fn difference(formula: &Formula) -> Option<Term> {
    match formula.kind() {
        FormulaKind::Compare(Relation::Eq, a, b) => Some(if b.is(0) { a.clone() } else { a - b }),
        _ => None,
    }
}

/// Closes a claim `[F&Q]condition` by arithmetic in the domain.
pub(crate) fn in_domain(cx: &Context, goal: &Goal) -> Result<()> {
    cx.arith(&goal.weaken()?)
}

/// Closes `Γ, P ⊢ [F&Q]P` for a sign condition `P`: by induction, as a Darboux inequality, or as a barrier.
fn sign(cx: &Context, goal: &Goal) -> Result<()> {
    let cofactors = attempt(cofactors(cx, goal))?.unwrap_or_default();
    let by_cofactor = |cx: &Context, g: &Term| in_domain(cx, &darboux::inequality(cx, goal, g)?);
    if let Some(exact) = cofactors.exact.as_ref().filter(|g| !g.is(0))
        && attempt(by_cofactor(cx, exact))?.is_some()
    {
        return Ok(());
    }
    let mut failure = Error::Exhausted;
    // Every method gets a quick try before any gets a long one.
    for effort in [Effort::Quick, Effort::Normal, Effort::Full]
        .into_iter()
        .filter(|effort| *effort <= cx.effort)
    {
        let cx = &cx.at_most(effort);
        if attempt(in_domain(cx, &rises(goal)?))?.is_some() {
            return Ok(());
        }
        for cofactor in &cofactors.inexact {
            if attempt(by_cofactor(cx, cofactor))?.is_some() {
                return Ok(());
            }
        }
        match in_domain(cx, &darboux::barrier(cx, goal)?) {
            Err(error) if !error.is_interruption() => failure = error,
            outcome => return outcome,
        }
    }
    Err(failure)
}

/// Candidates for `g` in `e' >= g*e`.
#[derive(Default)]
pub(crate) struct Cofactors {
    /// One with `e' = g*e` in the domain.
    pub(crate) exact: Option<Term>,
    /// Quotients that leave a remainder, and hints.
    pub(crate) inexact: Vec<Term>,
}

pub(crate) fn cofactors(cx: &Context, goal: &Goal) -> Result<Cofactors> {
    let (ode, post) = goal.ode_claim()?;
    let mut field = Field::new(&ode.equations, &cx.budget)?;
    let e = field.polynomial(signed(post).ok_or(Error::NoMatch("a sign condition"))?)?;
    let rate = field.lie(&e)?;
    if e.is_zero() {
        return Ok(Cofactors::default());
    }
    let (quotient, remainder) = rate.divide(&e);
    if remainder.is_zero() {
        return Ok(Cofactors { exact: Some(field.term(&quotient)), inexact: vec![] });
    }
    let zeros = field.zeros(goal)?;
    let mut quotients = vec![quotient];
    let mut exact = None;
    if !zeros.is_empty() {
        let generators: Vec<_> = std::iter::once(e.clone()).chain(zeros).collect();
        exact = express(cx, &mut Ideal::new(&generators), &rate)?.map(|row| field.term(&row[0]));
        quotients.push(rate.divide_by_all(&generators).0.swap_remove(0));
    }
    for var in e.variables().into_iter().filter(|&var| var < ode.equations.len()) {
        if e.coefficients_in(var).last().is_some_and(Polynomial::is_constant) {
            let (power, quotient, _) = rate.pseudo_divide(&e, var);
            let leading = e
                .coefficients_in(var)
                .pop()
                .and_then(|leading| leading.as_constant())
                .unwrap_or_default();
            quotients.push(quotient.scale(&leading.pow(power).recip()));
        }
    }
    let mut inexact = cx.hints.terms(crate::Role::Cofactor);
    for term in
        quotients.iter().filter(|quotient| !quotient.is_zero()).map(|quotient| field.term(quotient))
    {
        if !inexact.contains(&term) {
            inexact.push(term);
        }
    }
    Ok(Cofactors { exact, inexact })
}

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
pub(crate) fn radical(cx: &Context, goal: &Goal) -> Result<()> {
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
        let [start, step] = super::induction::induct(goal)?;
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
    in_domain(cx, &darboux::vectorial(cx, &kept, &terms, &cofactors)?)
}

/// `dbx`: closes the claim as a Darboux equality or inequality, with this cofactor or one that is found.
pub(crate) fn by_darboux(cx: &Context, goal: &Goal, cofactor: Option<&Term>) -> Result<()> {
    let [start, known] = initially(goal)?;
    cx.arith(&start)?;
    carry(&known, &mut |sign| {
        let candidates = match cofactor {
            Some(given) => vec![given.clone()],
            None => cofactors(cx, sign).map(|found| {
                found.exact.into_iter().chain(found.inexact).chain([0.into()]).collect()
            })?,
        };
        let mut failure = None;
        for candidate in &candidates {
            match in_domain(cx, &darboux::inequality(cx, sign, candidate)?) {
                Err(error) if !error.is_interruption() => _ = failure.get_or_insert(error),
                outcome => return outcome,
            }
        }
        Err(failure.unwrap_or(Error::Exhausted).inessential())
    })
}

/// `barrier`: closes the claim if the flow points strictly inwards on the boundary of each comparison.
pub(crate) fn by_barrier(cx: &Context, goal: &Goal) -> Result<()> {
    let [start, known] = initially(goal)?;
    cx.arith(&start)?;
    carry(&known, &mut |sign| {
        in_domain(cx, &darboux::barrier(cx, sign)?).map_err(Error::inessential)
    })
}

/// `dRI`: closes a claim about equations by [`radical`].
pub(crate) fn by_radical(cx: &Context, goal: &Goal) -> Result<()> {
    let [start, known] = initially(goal)?;
    cx.arith(&start)?;
    radical(cx, &known).map_err(Error::inessential)
}
