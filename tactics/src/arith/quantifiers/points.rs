//! Terms at which to instantiate: the test points of virtual substitution.
//!
//! The truth of a formula in `x` changes only at the roots of its polynomials, once those of inner
//! quantifiers are projected away. So a bad value of `x` is either such a root or lies between
//! two, and the term for that root or midpoint is bad in a whole region of states.

use dlproof_algebra::{Budget, Polynomial, Rational, Root, Stop};
use dlproof_kernel::{Binary, Expr, Formula, Term, TermKind, Unary, Var};

use super::shape::Parts;
use crate::arith::unknowns::Unknowns;
use crate::error::{State, polynomial_in};
use crate::syntax::atoms::numeral;

/// The most vertices of parabolas that are tried.
const MAX_VERTICES: usize = 2;

/// The most polynomials that are kept through a projection or the cases of `abs`, `min` and `max`.
const MAX_POLYNOMIALS: usize = 48;

/// The relative distance within which floats count as equal.
const TOLERANCE: f64 = 1e-9;

pub(super) enum TestPoint {
    Term(Term),
    /// Where `term` changes its sign between two others.
    Zero {
        term: Term,
        low: Term,
        high: Term,
    },
}

impl TestPoint {
    pub fn of_root(root: &Root, var: &Var) -> TestPoint {
        let term = polynomial_in(root.polynomial(), &var.into());
        TestPoint::Zero {
            term,
            low: numeral(&root.interval().low),
            high: numeral(&root.interval().high),
        }
    }
}

/// The cell of a formula in which a value lies.
pub(super) struct Cell {
    /// Its ends and the vertices of parabolas. They make better instances, if the formula fails there too.
    pub landmarks: Vec<Term>,
    /// A point in it.
    pub point: Option<TestPoint>,
}

/// The cell of `body` that holds the value of `var` in `state`.
pub(super) fn cell(
    var: &Var,
    body: &Formula,
    state: &State,
    budget: &Budget,
) -> Result<Cell, Stop> {
    let state = &state.rounded(budget)?;
    let mut scene = Scene { unknowns: Unknowns::default(), state, budget };
    let own = scene.unknowns.polynomial(&var.into(), budget)?.variables()[0];
    let polynomials = scene.projection(var, body)?;
    let target = state.approximate(&var.into());
    let is_near = |value: f64| (value - target).abs() <= TOLERANCE * (1.0 + target.abs());
    let (mut roots, mut curves, mut vertices) = (Vec::new(), Vec::new(), Vec::new());
    for polynomial in polynomials {
        budget.spend(200 + 40 * polynomial.cost())?;
        let mut coefficients = polynomial.coefficients_in(own);
        while coefficients.pop_if(|lead| scene.value(lead).abs() < TOLERANCE * TOLERANCE).is_some()
        {
        }
        if let [_, b, a] = &coefficients[..] {
            vertices.extend(scene.roots(&[b.clone(), a + a]).unwrap_or_default());
        }
        match scene.roots(&coefficients) {
            Some(found) => {
                roots.extend(found.into_iter().map(|root| (state.approximate(&root), root)))
            }
            None => curves.push(coefficients),
        }
    }
    roots.retain(|root| root.0.is_finite());
    vertices.sort_by(|a, b| {
        (state.approximate(a) - target).abs().total_cmp(&(state.approximate(b) - target).abs())
    });
    vertices.truncate(MAX_VERTICES);
    roots.sort_by_key(|root| root.1.size());
    if let Some((_, root)) = roots.iter().find(|root| is_near(root.0)) {
        let landmarks = if has_radical(&root.into()) { vertices } else { Vec::new() };
        return Ok(Cell { landmarks, point: Some(TestPoint::Term(root.clone())) });
    }
    let nearest = |side: f64| {
        let beyond = roots.iter().filter(|root| (root.0 - target) * side > 0.0);
        beyond.min_by(|a, b| (a.0 * side).total_cmp(&(b.0 * side))).map(|root| root.1.clone())
    };
    let (low, high) = (nearest(-1.0), nearest(1.0));
    let mut landmarks: Vec<_> = low.iter().chain(&high).cloned().chain(vertices).collect();
    landmarks.sort_by_key(|term| has_radical(&term.into()));
    for coefficients in curves {
        let terms = (0..).zip(&coefficients).map(|(n, c)| scene.value(c) * target.powi(n));
        if terms.clone().sum::<f64>().abs() <= TOLERANCE * terms.map(f64::abs).sum::<f64>() {
            return Ok(Cell { landmarks, point: scene.zero_of(&coefficients, own, low, high) });
        }
    }
    let inside = match (low, high) {
        (Some(low), Some(high)) => (low + high) / 2,
        (Some(low), None) => low + 1,
        (None, Some(high)) => high - 1,
        (None, None) => 0.into(),
    };
    Ok(Cell { landmarks, point: Some(TestPoint::Term(inside)) })
}

fn has_radical(expr: &Expr) -> bool {
    matches!(expr, Expr::Term(term) if matches!(term.kind(), TermKind::Unary(Unary::Sqrt, _)))
        || expr.children().iter().any(has_radical)
}

struct Scene<'a> {
    unknowns: Unknowns,
    state: &'a State,
    budget: &'a Budget,
}

impl Scene<'_> {
    fn value(&self, polynomial: &Polynomial) -> f64 {
        self.state.approximate(&self.unknowns.term(polynomial))
    }

    /// Polynomials in `var` and free terms whose roots delimit the cells of `body`.
    fn projection(&mut self, var: &Var, body: &Formula) -> Result<Vec<Polynomial>, Stop> {
        let Parts { comparisons, bound } = Parts::of(body);
        let is_varying =
            |term: &Term| bound.iter().chain([var]).any(|var| term.free().contains(var));
        let (mut pending, mut polynomials) = (Vec::new(), Vec::new());
        for (_, a, b) in comparisons.iter().rev().filter(|(_, a, b)| is_varying(a) || is_varying(b))
        {
            pending.push(self.unknowns.difference(a, b, self.budget)?);
        }
        while let Some(polynomial) = pending.pop().filter(|_| polynomials.len() < MAX_POLYNOMIALS) {
            let terms = self.unknowns.terms();
            let applied = |&unknown: &usize| {
                is_varying(&terms[unknown]) && !matches!(terms[unknown].kind(), TermKind::Var(_))
            };
            match polynomial.variables().into_iter().find(applied) {
                Some(unknown) => pending.extend(self.unfold(&polynomial, unknown)?),
                None => polynomials.push(polynomial),
            }
        }
        for inner in bound.iter().rev().filter(|inner| *inner != var) {
            let Some(inner) = self.unknowns.number(&inner.into()) else { continue };
            let holding: Vec<_> = polynomials.extract_if(.., |p| p.contains(inner)).collect();
            for (index, polynomial) in holding.iter().enumerate() {
                polynomials.push(polynomial.leading_in(inner));
                for other in holding[..index].iter().chain([&polynomial.derivative(inner)]) {
                    polynomials.push(polynomial.resultant(other, inner, self.budget)?);
                }
            }
            polynomials = self.factors(polynomials)?;
        }
        self.factors(polynomials)
    }

    /// The irreducible factors: resultants are mostly powers and products.
    fn factors(&self, polynomials: Vec<Polynomial>) -> Result<Vec<Polynomial>, Stop> {
        let mut factors = Vec::new();
        for polynomial in polynomials.into_iter().filter(|polynomial| !polynomial.is_constant()) {
            if polynomial.degree() == 1 {
                factors.push(polynomial.primitive());
            } else {
                factors.extend(
                    polynomial.factor(self.budget)?.factors.into_iter().map(|factor| factor.0),
                );
            }
        }
        factors.sort();
        factors.dedup();
        factors.truncate(MAX_POLYNOMIALS);
        Ok(factors)
    }

    /// Polynomials without `unknown` that vanish wherever `polynomial` changes its sign.
    fn unfold(&mut self, polynomial: &Polynomial, unknown: usize) -> Result<Vec<Polynomial>, Stop> {
        let (term, own, budget) =
            (self.unknowns.terms()[unknown].clone(), Polynomial::var(unknown), self.budget);
        let mut read = |term: &Term| self.unknowns.polynomial(term, budget);
        let (border, equations) = match term.kind() {
            TermKind::Unary(Unary::Abs, a) => (read(a)?, vec![&own - read(a)?, &own + read(a)?]),
            TermKind::Unary(Unary::Sqrt, a) => (read(a)?, vec![own.pow(2) - read(a)?]),
            TermKind::Binary(Binary::Min | Binary::Max, a, b) => {
                (read(a)? - read(b)?, vec![&own - read(a)?, &own - read(b)?])
            }
            TermKind::Binary(Binary::Div, a, b) => (read(b)?, vec![own * read(b)? - read(a)?]),
            _ => return Ok(Vec::new()),
        };
        equations
            .iter()
            .map(|equation| polynomial.resultant(equation, unknown, budget))
            .chain([Ok(border)])
            .collect()
    }

    /// Terms for the roots of a polynomial with these coefficients, if its degree is at most 2.
    fn roots(&self, coefficients: &[Polynomial]) -> Option<Vec<Term>> {
        let term = |polynomial: &Polynomial| self.unknowns.term(polynomial);
        let ratio = |top: &Polynomial, bottom: &Polynomial| match top.divide_exact(bottom) {
            Some(quotient) => term(&quotient),
            None => term(top) / term(bottom),
        };
        match coefficients {
            [] | [_] => Some(Vec::new()),
            [b, a] => Some(vec![ratio(&-b, a)]),
            [c, b, a] if c.is_zero() => Some(vec![0.into(), ratio(&-b, a)]),
            [c, b, a] => {
                let half = b.scale(&Rational::new(-1, 2));
                let width = Unary::Sqrt.of(term(&(half.pow(2) - a * c)));
                Some(vec![(term(&half) + &width) / term(a), (term(&half) - &width) / term(a)])
            }
            _ => None,
        }
    }

    /// The zero of a polynomial between two terms, or else within Cauchy's bound, if its sign changes there.
    fn zero_of(
        &self,
        coefficients: &[Polynomial],
        own: usize,
        low: Option<Term>,
        high: Option<Term>,
    ) -> Option<TestPoint> {
        let (lead, lower) = coefficients.split_last()?;
        let scale = lead.as_constant()?.recip();
        let bound = self.unknowns.term(
            &(lower.iter().map(|c| c.scale(&scale).pow(2)).sum::<Polynomial>()
                + Polynomial::from(lower.len() as i64)),
        );
        let (low, high) = (low.unwrap_or_else(|| -&bound), high.unwrap_or(bound));
        let at = |end: &Term| {
            let x = self.state.approximate(end);
            coefficients.iter().rev().fold(0.0, |sum, c| sum * x + self.value(c))
        };
        let term = self.unknowns.term(&Polynomial::from_coefficients(own, coefficients));
        (at(&low) * at(&high) <= 0.0).then_some(TestPoint::Zero { term, low, high })
    }
}
