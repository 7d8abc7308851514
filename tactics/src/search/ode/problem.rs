//! A claim `[F&Q]P` as a problem about polynomials. What does not fit is left out, always in the
//! direction that makes the problem harder.

use super::translator::Translator;
use crate::error::{Result, attempt};
use crate::ode::field::Field;
use crate::syntax::nodes;
use crate::{Context, Error, Goal};
use dlproof_algebra::{Constraint, Polynomial, Safety, Signs, Var};
use dlproof_kernel::{Expr, Formula, Term, TermKind, Unary};

/// How much counted work, in milliseconds, it may take to see that an argument starts at 0.
const DIVIDING_WORK: u64 = 5;

pub(crate) struct Problem {
    pub(crate) field: Field,
    pub(super) safety: Safety,
    /// Whether nothing was left out, so that an unsafe run of the problem is one of the claim.
    pub(super) is_exact: bool,
}

impl Problem {
    /// The problem of the claim, with the polynomials of `hints`.
    pub(crate) fn new(cx: &Context, goal: &Goal, hints: &[Formula]) -> Result<Self> {
        let (ode, post) = goal.ode_claim()?;
        let mut translator = Translator::new(&ode.equations, &cx.budget)?;
        let mut initial = translator.conjunction(goal.hypotheses())?;
        let mut domain = translator.conjunction(std::slice::from_ref(&ode.domain))?;
        let unsafe_cases = translator.unsafe_cases(cx, post)?;
        let is_exact = translator.is_exact
            && goal.sequent().succedent().len() == 1
            && translator.field.is_polynomial();
        let mut polynomials = Vec::new();
        for hint in hints {
            polynomials
                .extend(translator.cases(hint, true)?.into_iter().flatten().map(|c| c.polynomial));
        }
        let mut field = translator.field;
        domain.extend(field.laws()?);
        initial.extend(values_of_functions(cx, &mut field, &initial)?);
        let safety = Safety {
            field: field.vector_field()?,
            initial,
            domain,
            unsafe_cases,
            hints: polynomials,
            rigid: rigid(&field),
        };
        Ok(Self { field, safety, is_exact })
    }
}

/// The atoms that are functions, and those that a function is applied to.
fn rigid(field: &Field) -> Vec<Var> {
    let atoms = field.atoms.terms();
    let is_function = |atom: &&Term| !is_quantity(atom);
    let inside: Vec<Expr> = atoms.iter().filter(is_function).flat_map(nodes).collect();
    (0..atoms.len()).filter(|&var| inside.contains(&(&atoms[var]).into())).collect()
}

fn is_quantity(atom: &Term) -> bool {
    match atom.kind() {
        TermKind::Apply(_, arguments) => arguments.is_empty(),
        kind => matches!(kind, TermKind::Var(_)),
    }
}

/// What ties `sin`, `cos` and `exp` to their arguments at the start: their values if the argument is 0,
/// and otherwise the bounds that are good near 0.
fn values_of_functions(
    cx: &Context,
    field: &mut Field,
    initial: &[Constraint],
) -> Result<Vec<Constraint>> {
    let equations = initial.iter().filter(|c| c.signs == Signs::ZERO);
    let equations: Vec<Polynomial> = equations.map(|c| c.polynomial.clone()).collect();
    let mut facts = Vec::new();
    for (var, atom) in field.atoms.terms().to_vec().into_iter().enumerate() {
        let TermKind::Unary(function @ (Unary::Sin | Unary::Cos | Unary::Exp), argument) =
            atom.kind()
        else {
            continue;
        };
        let (value, argument) = (Polynomial::var(var), field.polynomial(argument)?);
        if !argument.variables().into_iter().all(|var| field.has_rate(var)) {
            continue;
        }
        let (one, square) = (Polynomial::one(), argument.mul_within(&argument, &cx.budget)?);
        let division = argument.divide_by_all(&equations, &cx.limited(DIVIDING_WORK).budget);
        let is_zero = attempt(division.map_err(Error::from))?
            .is_some_and(|division| division.remainder.is_zero());
        let (signs, polynomials) = match (function, is_zero) {
            (Unary::Sin, true) => (Signs::ZERO, vec![value]),
            (_, true) => (Signs::ZERO, vec![value - one]),
            (Unary::Sin, false) => (Signs::NONNEGATIVE, vec![square - value.pow(2)]),
            (Unary::Cos, false) => {
                (Signs::NONNEGATIVE, vec![square + (value - one) * Polynomial::from(2)])
            }
            (_, false) => (
                Signs::NONNEGATIVE,
                vec![&value - &one - &argument, &one - value * (&one - argument)],
            ),
        };
        facts.extend(polynomials.into_iter().map(|polynomial| Constraint { polynomial, signs }));
    }
    Ok(facts)
}
