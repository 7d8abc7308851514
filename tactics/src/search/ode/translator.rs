//! Formulas as cases of polynomial constraints, and back. What does not fit is taken to say nothing.

use crate::error::{Result, attempt};
use crate::ode::field::Field;
use crate::search::candidates::facts_in;
use crate::search::unfold::unfold;
use crate::syntax::atoms::signs_of;
use crate::syntax::{Shape, nodes};
use crate::{Context, Error, Goal};
use dlproof_algebra::{Budget, Constraint, Polynomial, Signs, Var};
use dlproof_kernel::Connective::{And, Iff, Implies, Or};
use dlproof_kernel::{Binary, Bindings, Expr, Formula, FormulaKind, Relation, TermKind, Unary};

/// A formula with more cases than this is taken to say nothing.
const MAX_CASES: usize = 64;

/// A disjunction of conjunctions.
pub(crate) type Cases = Vec<Vec<Constraint>>;

pub(crate) struct Translator<'a> {
    budget: &'a Budget,
    pub(crate) field: Field,
    /// Whether nothing has been left out.
    pub(super) is_exact: bool,
}

/// The constraint as a comparison of the field's atoms.
pub(crate) fn comparison(
    field: &Field,
    Constraint { polynomial, signs }: &Constraint,
) -> Result<Formula> {
    use Relation::{Eq, Ge, Gt, Le, Lt, Ne};
    let relation =
        [Eq, Ne, Lt, Le, Gt, Ge].into_iter().find(|relation| signs_of(*relation) == *signs);
    let relation = relation.ok_or(Error::NoMatch("a comparison"))?;
    // With the negative terms on the right, it reads as one would write it.
    let positive = polynomial.terms().iter().filter(|term| term.1.is_positive());
    let left = Polynomial::from_terms(positive.cloned());
    Ok(relation.of(field.term(&left), field.term(&(&left - polynomial))))
}

/// The truth of a constraint, if it shows at a glance from the known ones.
fn evident(known: &[Constraint], Constraint { polynomial, signs }: &Constraint) -> Option<bool> {
    let pins: Vec<_> = known.iter().filter_map(Constraint::pinned).collect();
    let rest = polynomial.assign(|var| pins.iter().find(|pin| pin.0 == var).map(|pin| &pin.1));
    let mut possible = rest.as_constant().map_or(Signs::ANY, |value| value.sign().into());
    for fact in known {
        if fact.polynomial == *polynomial {
            possible = possible & fact.signs;
        } else if fact.polynomial == -polynomial {
            possible = possible & -fact.signs;
        }
    }
    [(true, *signs), (false, !*signs)]
        .into_iter()
        .find(|case| possible.implies(case.1))
        .map(|case| case.0)
}

/// Each `<->` within another doubles the work, and the cases are soon too many anyway.
fn has_iff(formula: &Formula) -> bool {
    nodes(formula).any(|node| matches!(node, Expr::Formula(part) if part.joined(Iff).is_some()))
}

impl<'a> Translator<'a> {
    /// A translator for which the variables of `equations` change.
    pub(crate) fn new(equations: &Bindings, budget: &'a Budget) -> Result<Self> {
        Ok(Self { budget, field: Field::new(equations, budget)?, is_exact: true })
    }

    /// The states in which the postcondition fails, with its programs unfolded if they can be.
    pub(crate) fn unsafe_cases(&mut self, cx: &Context, post: &Formula) -> Result<Cases> {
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

    /// What all cases of each conjunct have in common, of those that the other conjuncts leave possible.
    pub(crate) fn conjunction(&mut self, formulas: &[Formula]) -> Result<Vec<Constraint>> {
        let conjuncts = formulas.iter().flat_map(|formula| formula.operands(And));
        let mut open = conjuncts.map(|it| self.cases(&it, true)).collect::<Result<Vec<_>>>()?;
        let mut common: Vec<Constraint> = Vec::new();
        loop {
            let before = common.len();
            for cases in &mut open {
                if cases.len() > 1 {
                    self.budget.spend((cases.concat().len() * common.len()) as u64)?;
                    cases.retain(|case| case.iter().all(|c| evident(&common, c) != Some(false)));
                    if cases
                        .iter()
                        .any(|case| case.iter().all(|c| evident(&common, c) == Some(true)))
                    {
                        *cases = vec![vec![]];
                    }
                }
                for constraint in cases.first().into_iter().flatten() {
                    if cases.iter().all(|case| case.contains(constraint))
                        && !common.contains(constraint)
                    {
                        common.push(constraint.clone());
                    }
                }
            }
            open.retain(|cases| cases.len() != 1);
            if common.len() == before || open.is_empty() {
                self.is_exact &= open.is_empty();
                return Ok(common);
            }
        }
    }

    /// Cases that cover the states in which `formula` has this truth value.
    pub(crate) fn cases(&mut self, formula: &Formula, value: bool) -> Result<Cases> {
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
        let slope = constraint.polynomial.derivative(var).as_constant();
        let toward = slope.map(|slope| constraint.signs * Signs::from(slope.sign()));
        // A maximum is below a bound just if both its values are, and above it just if one is.
        let is_toward =
            |side: Signs| toward.is_some_and(|it| it != Signs::ZERO && it.implies(side));
        if is_toward(when_first) || is_toward(-when_first) {
            let mut with = |value| {
                let polynomial =
                    constraint.polynomial.substitute_within(var, value, self.budget)?;
                self.smooth_cases(Constraint { polynomial, signs: constraint.signs })
            };
            let (one, other) = (with(&first)?, with(&second)?);
            return Ok(self.join(is_toward(-when_first), one, other));
        }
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
