//! A claim `[F&Q]P` as a problem about polynomials. What does not fit is left out, always in the
//! direction that makes the problem harder.

use crate::error::{Result, attempt};
use crate::ode::field::Field;
use crate::search::candidates::facts_in;
use crate::search::unfold::unfold;
use crate::syntax::atoms::signs_of;
use crate::syntax::{Shape, nodes};
use crate::{Context, Error, Goal};
use dlproof_algebra::{Budget, Constraint, Polynomial, Safety, Signs, Var};
use dlproof_kernel::Connective::{And, Iff, Implies, Or};
use dlproof_kernel::{Binary, Expr, Formula, FormulaKind, Relation, TermKind, Unary};

/// A formula with more cases than this is taken to say nothing.
const MAX_CASES: usize = 64;

/// How much counted work, in milliseconds, it may take to see that an argument starts at 0.
const DIVIDING_WORK: u64 = 5;

/// A disjunction of conjunctions.
type Cases = Vec<Vec<Constraint>>;

pub(super) struct Problem {
    pub(super) field: Field,
    pub(super) safety: Safety,
    /// Whether nothing was left out, so that an unsafe run of the problem is one of the claim.
    pub(super) is_exact: bool,
}

struct Translator<'a> {
    budget: &'a Budget,
    field: Field,
    is_exact: bool,
}

impl Problem {
    /// The problem of the claim, with the polynomials of `hints`.
    pub(super) fn new(cx: &Context, goal: &Goal, hints: &[Formula]) -> Result<Self> {
        let (ode, _) = goal.ode_claim()?;
        let mut translator = Translator {
            budget: &cx.budget,
            field: Field::new(&ode.equations, &cx.budget)?,
            is_exact: true,
        };
        let mut initial = translator.conjunction(goal.hypotheses())?;
        let mut domain = translator.conjunction(std::slice::from_ref(&ode.domain))?;
        let unsafe_cases = translator.unsafe_cases(cx, goal)?;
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
        };
        Ok(Self { field, safety, is_exact })
    }

    pub(super) fn formula(&self, Constraint { polynomial, signs }: &Constraint) -> Result<Formula> {
        use Relation::{Eq, Ge, Gt, Le, Lt, Ne};
        let relation =
            [Eq, Ne, Lt, Le, Gt, Ge].into_iter().find(|relation| signs_of(*relation) == *signs);
        let relation = relation.ok_or(Error::NoMatch("a comparison"))?;
        // With the negative terms on the right, it reads as one would write it.
        let positive = polynomial.terms().iter().filter(|term| term.1.is_positive());
        let left = Polynomial::from_terms(positive.cloned());
        Ok(relation.of(self.field.term(&left), self.field.term(&(&left - polynomial))))
    }
}

/// Each `<->` within another doubles the work, and the cases are soon too many anyway.
fn has_iff(formula: &Formula) -> bool {
    nodes(formula).any(|node| matches!(node, Expr::Formula(part) if part.joined(Iff).is_some()))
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

impl Translator<'_> {
    /// The states in which the postcondition fails, with its programs unfolded if they can be.
    fn unsafe_cases(&mut self, cx: &Context, goal: &Goal) -> Result<Cases> {
        let post = goal.ode_claim()?.1;
        if !post.has_modality() {
            return self.cases(post, false);
        }
        self.is_exact = false;
        let leaves = attempt(unfold(cx, &Goal::of(post.clone())))?;
        let is_arithmetic = |goal: &Goal| !crate::syntax::is_modal(goal.sequent());
        let unfolded = leaves.filter(|leaves| leaves.iter().all(|leaf| is_arithmetic(&leaf.goal)));
        let Some(leaves) = unfolded else {
            return self.cases(&Formula::all(facts_in(post)), false);
        };
        let mut cases = Vec::new();
        for leaf in leaves {
            let denied = leaf.goal.sequent().succedent().iter().map(Formula::not);
            cases.extend(self.cases(
                &Formula::all(leaf.goal.hypotheses().iter().cloned().chain(denied)),
                true,
            )?);
        }
        Ok(cases)
    }

    /// What all cases of each conjunct have in common.
    fn conjunction(&mut self, formulas: &[Formula]) -> Result<Vec<Constraint>> {
        let mut common: Vec<Constraint> = Vec::new();
        for conjunct in formulas.iter().flat_map(|formula| formula.operands(And)) {
            let cases = self.cases(&conjunct, true)?;
            self.is_exact &= cases.len() == 1;
            for constraint in cases.first().into_iter().flatten() {
                if cases.iter().all(|case| case.contains(constraint))
                    && !common.contains(constraint)
                {
                    common.push(constraint.clone());
                }
            }
        }
        Ok(common)
    }

    /// Cases that cover the states in which `formula` has this truth value.
    fn cases(&mut self, formula: &Formula, value: bool) -> Result<Cases> {
        self.budget.spend(4)?;
        let (is_conjunction, left, right) = match formula.kind() {
            FormulaKind::Truth(truth) => {
                return Ok(if *truth == value { vec![vec![]] } else { vec![] });
            }
            FormulaKind::Compare(relation, a, b) => {
                let signs = if value { signs_of(*relation) } else { !signs_of(*relation) };
                let polynomial = self.field.polynomial(&(a - b))?;
                return self.smooth_cases(Constraint { polynomial, signs });
            }
            FormulaKind::Not(inner) => return self.cases(inner, !value),
            FormulaKind::Binary(And, p, q) => (value, self.cases(p, value)?, self.cases(q, value)?),
            FormulaKind::Binary(Or, p, q) => (!value, self.cases(p, value)?, self.cases(q, value)?),
            FormulaKind::Binary(Implies, p, q) => {
                (!value, self.cases(p, !value)?, self.cases(q, value)?)
            }
            FormulaKind::Binary(Iff, p, q)
                if formula.size() < 4 * MAX_CASES && !has_iff(p) && !has_iff(q) =>
            {
                return self.cases(&p.implies(q).and(&q.implies(p)), value);
            }
            _ => return Ok(self.anything()),
        };
        Ok(self.join(is_conjunction, left, right))
    }

    fn join(&mut self, is_conjunction: bool, left: Cases, right: Cases) -> Cases {
        if !is_conjunction {
            let either = [left, right].concat();
            return if either.len() > MAX_CASES { self.anything() } else { either };
        }
        if left.len() * right.len() > MAX_CASES {
            self.is_exact = false;
            return if left.len() < right.len() { left } else { right };
        }
        left.iter().flat_map(|a| right.iter().map(move |b| [&a[..], b].concat())).collect()
    }

    fn anything(&mut self) -> Cases {
        self.is_exact = false;
        vec![vec![]]
    }

    /// The constraint by cases on each `abs`, `min` and `max` that has no rate.
    fn smooth_cases(&mut self, constraint: Constraint) -> Result<Cases> {
        let rough =
            constraint.polynomial.variables().into_iter().find(|&var| !self.field.has_rate(var));
        let Some(var) = rough else { return Ok(vec![vec![constraint]]) };
        let Some((first, second, when_first)) = self.branches(var)? else {
            return Ok(self.anything());
        };
        let mut cases = Vec::new();
        for (value, signs) in [(&first, when_first), (&second, -when_first)] {
            let polynomial = constraint.polynomial.substitute_within(var, value, self.budget)?;
            let claim = self.smooth_cases(Constraint { polynomial, signs: constraint.signs })?;
            let condition =
                self.smooth_cases(Constraint { polynomial: &first - &second, signs })?;
            let both = self.join(true, claim, condition);
            cases = self.join(false, cases, both);
        }
        Ok(cases)
    }

    /// The two values of an atom, and the signs of their difference for which it has the first.
    fn branches(&mut self, var: Var) -> Result<Option<(Polynomial, Polynomial, Signs)>> {
        let atom = self.field.atoms.terms()[var].clone();
        let (first, second, signs) = match atom.kind() {
            TermKind::Unary(Unary::Abs, a) => (a, &-a, Signs::NONNEGATIVE),
            TermKind::Binary(Binary::Max, a, b) => (a, b, Signs::NONNEGATIVE),
            TermKind::Binary(Binary::Min, a, b) => (a, b, Signs::NONPOSITIVE),
            _ => return Ok(None),
        };
        Ok(Some((self.field.polynomial(first)?, self.field.polynomial(second)?, signs)))
    }
}
