//! Many variables at once, where projection is out of reach: the instance comes from solving equations.
//!
//! Equations under an inner `\forall` must hold identically. Its own guards then parametrise its variables, and each
//! coefficient of what remains is one equation. So `\exists c \forall x (y = 2*x -> y + x = c*x)` gives `c = 3`.

use std::collections::BTreeMap;

use dlproof_algebra::{self as algebra, Budget, Monomial, Polynomial, Rational, Stop};
use dlproof_kernel::{
    Binary, Connective, Formula, FormulaKind, Quantifier, Relation, Side, Term, TermKind, Unary,
    Var,
};

use super::shape::{Parts, row};
use super::solution::Solution;
use crate::arith::claim::Claim;
use crate::arith::unknowns::Unknowns;
use crate::error::State;

/// With fewer bound variables, projection does better.
const FEWEST_BOUND: usize = 4;

/// The relative size below which a float counts as zero.
const TOLERANCE: f64 = 1e-9;

/// Universal quantifiers in a row.
pub(super) struct Block {
    pub vars: Vec<Var>,
    /// What holds where the claim fails.
    pub denied: Claim,
    /// The variables for all of which that holds.
    inner: Vec<Var>,
    /// Left less right of the equations that it asserts, and of those that it assumes.
    asserted: Vec<Term>,
    assumed: Vec<Term>,
}

/// Which of the many instances is wanted.
pub(super) struct Choice<'a> {
    /// The value of a quantity that has the same in every state.
    pub fixed: &'a dyn Fn(&Term) -> Option<Rational>,
    /// Each turn prefers to solve for other variables.
    pub turn: usize,
    /// The factor for the values of the variables that no equation fixes.
    pub scale: Rational,
}

impl Block {
    /// The block with which a universal claim starts, if this method suits it.
    pub fn of(claim: &Claim) -> Option<Block> {
        let (vars, body) = row(&claim.formula);
        let denied = Claim { formula: body.clone(), side: claim.side }.opposite();
        let (inner, asserted, assumed) = Default::default();
        let mut block = Block { vars, denied, inner, asserted, assumed };
        block.gather(body, block.denied.side == Side::Left);
        let Parts { comparisons, bound } = Parts::of(&claim.formula);
        let is_curved = comparisons.iter().any(|(_, a, b)| is_nonlinear(a) || is_nonlinear(b));
        (bound.len() >= FEWEST_BOUND && is_curved && !block.asserted.is_empty()).then_some(block)
    }

    fn gather(&mut self, formula: &Formula, truth: bool) {
        match formula.kind() {
            FormulaKind::Compare(relation @ (Relation::Eq | Relation::Ne), a, b) => {
                let is_asserted = truth == (*relation == Relation::Eq);
                if is_asserted { &mut self.asserted } else { &mut self.assumed }.push(a - b);
            }
            FormulaKind::Not(p) => self.gather(p, !truth),
            FormulaKind::Binary(connective, p, q) if *connective != Connective::Iff => {
                self.gather(p, truth != (*connective == Connective::Implies));
                self.gather(q, truth);
            }
            FormulaKind::Quantified(quantifier, var, p)
                if truth == (*quantifier == Quantifier::Forall) =>
            {
                self.inner.push(var.clone());
                self.gather(p, truth);
            }
            _ => {}
        }
    }

    pub fn is_innermost(&self) -> bool {
        self.inner.is_empty()
    }

    /// A term for each variable, which for a scale of 1 has the variable's value in `state`.
    pub fn instance(
        &self,
        state: &State,
        choice: &Choice,
        budget: &Budget,
    ) -> Result<Option<Vec<Term>>, Stop> {
        let Choice { fixed, turn, ref scale } = *choice;
        let mut scene = Scene { unknowns: Unknowns::default(), block: self, fixed, budget };
        let [own, inner] = [scene.numbers(&self.vars)?, scene.numbers(&self.inner)?];
        let mut assumed = scene.read_all(if inner.is_empty() { &[] } else { &self.assumed })?;
        let mut asserted = scene.read_all(&self.asserted)?;
        while let Some(solution) =
            Solution::take(&mut assumed, &inner, &|lead| !lead.is_zero(), budget)?
        {
            for equation in assumed.iter_mut().chain(&mut asserted) {
                *equation = without_monomial(
                    solution.cleared(equation, equation.degree_in(solution.var), budget)?,
                    &inner,
                );
            }
        }
        let rounded = state.rounded(budget)?;
        let values =
            Vec::from_iter(scene.unknowns.terms().iter().map(|term| rounded.approximate(term)));
        let mut pending =
            Vec::from_iter(asserted.iter().flat_map(|equation| coefficients(equation, &inner)));
        let (mut order, mut ratios) =
            (own.clone(), Vec::from_iter(own.iter().map(|&var| Solution::identity(var))));
        order.rotate_left(turn % own.len());
        loop {
            let factors =
                pending.iter().map(|equation| vanishing_factor(equation, &own, &values, budget));
            pending = factors.filter_map(Result::transpose).collect::<Result<_, _>>()?;
            let is_usable = |lead: &Polynomial| !vanishes(lead, &values);
            let Some(solution) = Solution::take(&mut pending, &order, &is_usable, budget)? else {
                break;
            };
            for equation in &mut pending {
                *equation = solution.cleared(equation, equation.degree_in(solution.var), budget)?;
            }
            ratios.iter_mut().try_for_each(|ratio| ratio.put(&solution, budget))?;
        }
        for (&number, var) in own.iter().zip(&self.vars) {
            if ratios
                .iter()
                .any(|ratio| ratio.top.contains(number) || ratio.bottom.contains(number))
            {
                let Some(value) = state.value(&var.into()) else { return Ok(None) };
                let value = Solution { top: (value * scale).into(), ..Solution::identity(number) };
                ratios.iter_mut().try_for_each(|ratio| ratio.put(&value, budget))?;
            }
        }
        Ok(ratios.iter().map(|ratio| ratio.term(&scene.unknowns)).collect())
    }
}

fn is_nonlinear(term: &Term) -> bool {
    let is_numeral = |term: &Term| matches!(term.kind(), TermKind::Number(_));
    match term.kind() {
        TermKind::Binary(Binary::Mul, a, b) if !is_numeral(a) && !is_numeral(b) => true,
        TermKind::Binary(Binary::Div, _, b) | TermKind::Power(b, _) if !is_numeral(b) => true,
        _ => crate::arith::unknowns::arguments(term).iter().any(is_nonlinear),
    }
}

struct Scene<'a> {
    unknowns: Unknowns,
    block: &'a Block,
    fixed: &'a dyn Fn(&Term) -> Option<Rational>,
    budget: &'a Budget,
}

impl Scene<'_> {
    fn numbers(&mut self, vars: &[Var]) -> Result<Vec<algebra::Var>, Stop> {
        vars.iter()
            .map(|var| Ok(self.unknowns.polynomial(&var.into(), self.budget)?.variables()[0]))
            .collect()
    }

    fn is_bound(&self, term: &Term) -> bool {
        self.block.vars.iter().chain(&self.block.inner).any(|var| term.free().contains(var))
    }

    fn read_all(&mut self, terms: &[Term]) -> Result<Vec<Polynomial>, Stop> {
        terms.iter().filter_map(|term| self.read(term).transpose()).collect()
    }

    /// A polynomial without quotients and roots that vanishes where the term does.
    fn read(&mut self, term: &Term) -> Result<Option<Polynomial>, Stop> {
        let (budget, mut polynomial) = (self.budget, self.unknowns.polynomial(term, self.budget)?);
        loop {
            let terms = self.unknowns.terms();
            let compound = polynomial.variables().into_iter().filter(|&var| terms[var].size() > 1);
            let is_algebraic = |term: &Term| {
                matches!(term.kind(), TermKind::Binary(Binary::Div, ..)) || self.is_bound(term)
            };
            let Some(var) = compound
                .filter(|&var| is_algebraic(&terms[var]))
                .max_by_key(|&var| terms[var].size())
            else {
                let values = Vec::from_iter(
                    terms.iter().map(|term| (self.fixed)(term).filter(|_| !self.is_bound(term))),
                );
                return Ok(Some(polynomial.assign(|var| values[var].as_ref())));
            };
            let (atom, own) = (terms[var].clone(), Polynomial::var(var));
            let mut read = |term: &Term| self.unknowns.polynomial(term, budget);
            let definition = match atom.kind() {
                TermKind::Binary(Binary::Div, a, b) => own * read(b)? - read(a)?,
                TermKind::Unary(Unary::Sqrt, a) => own.pow(2) - read(a)?,
                _ => return Ok(None),
            };
            polynomial = polynomial.resultant(&definition, var, budget)?;
        }
    }
}

fn without_monomial(polynomial: Polynomial, vars: &[algebra::Var]) -> Polynomial {
    let common = polynomial
        .common_monomial()
        .map_exponents(|var, n| if vars.contains(&var) { n } else { 0 });
    polynomial.quotient(&common.into())
}

/// The coefficients of a polynomial in `vars`.
fn coefficients(polynomial: &Polynomial, vars: &[algebra::Var]) -> Vec<Polynomial> {
    let mut groups = BTreeMap::<Monomial, Vec<_>>::new();
    for (monomial, factor) in polynomial.terms() {
        let part = |is_own: bool| {
            monomial.map_exponents(|var, n| if vars.contains(&var) == is_own { n } else { 0 })
        };
        groups.entry(part(true)).or_default().push((part(false), factor.clone()));
    }
    groups.into_values().map(Polynomial::from_terms).collect()
}

fn vanishes(polynomial: &Polynomial, values: &[f64]) -> bool {
    let terms = polynomial.terms().iter().map(|(monomial, factor)| {
        monomial
            .powers()
            .fold(factor.to_f64(), |product, (var, n)| product * values[var].powi(n as i32))
    });
    terms.clone().sum::<f64>().abs() <= TOLERANCE * terms.map(f64::abs).sum::<f64>()
}

/// A factor with one of `vars` that is zero at `values`.
fn vanishing_factor(
    equation: &Polynomial,
    vars: &[algebra::Var],
    values: &[f64],
    budget: &Budget,
) -> Result<Option<Polynomial>, Stop> {
    let is_wanted =
        |part: &Polynomial| vars.iter().any(|&var| part.contains(var)) && vanishes(part, values);
    if !is_wanted(equation) || equation.degree() == 1 {
        return Ok(is_wanted(equation).then(|| equation.clone()));
    }
    Ok(equation.factor(budget)?.factors.into_iter().map(|factor| factor.0).find(is_wanted))
}
