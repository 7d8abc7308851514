//! Guessing the cofactor that makes a sign condition a Darboux inequality.

use super::field::Field;
use super::induction::signed;
use super::radical::express;
use crate::error::Result;
use crate::{Context, Error, Goal, Role};
use dlproof_algebra::{Division, Ideal};
use dlproof_kernel::Term;

/// How much counted work, in milliseconds at normal effort, the divisions get.
const DIVIDING_WORK: u64 = 200;

/// Candidates for `g` in `e' >= g*e`.
#[derive(Default)]
pub(crate) struct Cofactors {
    /// One with `e' = g*e` in the domain.
    pub(super) exact: Option<Term>,
    /// Quotients that leave a remainder, and hints.
    pub(super) inexact: Vec<Term>,
}

/// The candidates for the claim, whose postcondition is `e >= 0` or `e > 0`.
pub(crate) fn cofactors(cx: &Context, goal: &Goal) -> Result<Cofactors> {
    let (ode, post) = goal.ode_claim()?;
    let mut field = Field::new(&ode.equations, &cx.budget)?;
    let e = field.polynomial(signed(post).ok_or(Error::NoMatch("a sign condition"))?)?;
    let rate = field.lie(&e)?;
    if e.is_zero() {
        return Ok(Cofactors::default());
    }
    let budget = &cx.limited(cx.work(DIVIDING_WORK)).budget;
    let Division { quotient, remainder } = rate.divide(&e, budget)?;
    if remainder.is_zero() {
        return Ok(Cofactors { exact: Some(field.term(&quotient)), inexact: vec![] });
    }
    let zeros = field.zeros(goal)?;
    let mut quotients = vec![quotient];
    let mut exact = None;
    if !zeros.is_empty() {
        let generators: Vec<_> = std::iter::once(e.clone()).chain(zeros).collect();
        exact = express(cx, &mut Ideal::new(&generators), &rate)?.map(|row| field.term(&row[0]));
        quotients.push(rate.divide_by_all(&generators, budget)?.quotient.swap_remove(0));
    }
    for var in e.variables().into_iter().filter(|&var| var < ode.equations.len()) {
        if e.leading_in(var).is_constant() {
            quotients.push(rate.pseudo_divide(&e, var, budget)?.quotient);
        }
    }
    let mut inexact = cx.hints.terms(Role::Cofactor);
    for term in
        quotients.iter().filter(|quotient| !quotient.is_zero()).map(|quotient| field.term(quotient))
    {
        if !inexact.contains(&term) {
            inexact.push(term);
        }
    }
    Ok(Cofactors { exact, inexact })
}
