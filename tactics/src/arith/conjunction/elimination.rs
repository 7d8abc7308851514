//! Eliminating a variable: by an equation, because it can run off to infinity, or by pairing its
//! lower and upper bounds (Fourier and Motzkin). Coefficients may be polynomials of known sign.

use dlproof_algebra::{Budget, Monomial, Rational, Signs, Stop, Var, monomial_count};

use super::system::System;
use super::tidy::Halt;
use crate::arith::derivation::{Fact, Verdict};

/// An equation that would add more terms or more degree than this is left to projection, so that a
/// chain of definitions cannot use up the steps before any other method has had its turn.
const MAX_GROWTH: u64 = 3000;
const MAX_ADDED_DEGREE: u32 = 12;

/// The variables that are gone, each with the facts that it last occurred in.
#[derive(Default)]
pub(super) struct Eliminated(Vec<(Var, Vec<Fact>)>);

impl Eliminated {
    pub fn push(&mut self, var: Var, facts: Vec<Fact>) {
        self.0.push((var, facts));
    }
    /// Extends a solution of what remains to the variables that are gone.
    pub fn restore(&self, verdict: Verdict, budget: &Budget) -> Result<Verdict, Stop> {
        let Verdict::Satisfied(mut point) = verdict else { return Ok(verdict) };
        for (var, facts) in self.0.iter().rev() {
            point.fill(facts.iter().flat_map(|fact| fact.polynomial().variables()));
            if !point.extend(
                *var,
                &facts.iter().map(Fact::constraint).collect::<Vec<_>>(),
                budget,
            )? {
                return Ok(Verdict::Unknown);
            }
        }
        Ok(Verdict::Satisfied(point))
    }
}

/// A fact seen as a polynomial in one variable.
pub(super) struct Bound {
    pub fact: Fact,
    pub degree: u32,
    /// What is known of the leading coefficient.
    pub lead: Fact,
}

impl Bound {
    pub fn new(fact: &Fact, var: Var, system: &System) -> Bound {
        let (degree, lead) = (fact.polynomial().degree_in(var), fact.polynomial().leading_in(var));
        Bound { fact: fact.clone(), degree, lead: system.fact_about(&lead) }
    }

    /// Whether the leading coefficient is known to be positive, or known to be negative.
    pub fn is_oriented(&self) -> bool {
        self.lead.signs().is_definite()
    }

    /// Whether the fact surely holds once the variable is far enough out on `side`.
    pub fn holds_towards(&self, side: Signs) -> bool {
        let signs = self.lead.signs() * side.pow(self.degree);
        signs.is_strict() && signs.implies(self.fact.signs())
    }

    /// The sum of positive multiples in which the leading terms cancel. Both are oriented
    /// inequalities of the same degree, and only one of them holds far out.
    pub fn cancel(&self, other: &Bound, budget: &Budget) -> Result<Fact, Stop> {
        let (mut own, mut others) = (self.lead.upright(), other.lead.upright());
        let ratio = |a: &Fact, b: &Fact| {
            let quotient = a.polynomial().divide_exact(b.polynomial())?;
            Some(if quotient.is_constant() { Fact::term(quotient) } else { a.divided(b, quotient) })
        };
        if let Some(ratio) = ratio(&own, &others) {
            (own, others) = (ratio, Fact::one());
        } else if let Some(ratio) = ratio(&others, &own) {
            (own, others) = (Fact::one(), ratio);
        }
        let first = self.fact.upright().times_within(&others, budget)?;
        Ok(first.plus(Rational::ONE, &other.fact.upright().times_within(&own, budget)?))
    }

    /// `fact` with its degree in `var` brought below that of this equation, whose leading
    /// coefficient is not zero.
    pub fn reduce(&self, fact: &Fact, var: Var, budget: &Budget) -> Result<Fact, Stop> {
        let equation = self.fact.polynomial();
        if let (1, Some(slope)) = (self.degree, self.lead.polynomial().as_constant()) {
            let value =
                equation.filter(|monomial| monomial.exponent(var) == 0).scale(&-slope.recip());
            return Ok(
                fact.modulo(&self.fact, fact.polynomial().substitute_within(var, &value, budget)?)
            );
        }
        // Pseudo-division, which multiplies by the leading coefficient only where it must.
        let (lead, mut power) = (self.lead.polynomial(), 0);
        let (mut multiple, mut rest) = (fact.clone(), fact.polynomial().clone());
        loop {
            let (degree, top) = (rest.degree_in(var), rest.leading_in(var));
            let unfinished = degree >= self.degree;
            let sign_is_safe = power % 2 == 0 || self.is_oriented() || fact.signs().is_symmetric();
            if !unfinished && sign_is_safe {
                break;
            }
            budget.spend(rest.cost() + top.product_cost(lead))?;
            match top.divide_exact(lead).filter(|_| unfinished) {
                Some(quotient) => {
                    let shifted = quotient
                        .mul_term(&Monomial::power(var, degree - self.degree), &Rational::ONE);
                    rest -= shifted.mul_within(equation, budget)?;
                }
                None => (power, rest) = (power + 1, rest.mul_within(lead, budget)?),
            }
        }
        // Squares keep their sign even if that of the coefficient is not known.
        budget.spend(lead.product_cost(lead))?;
        if power >= 2 {
            let square = self.lead.squared();
            multiple = (0..power / 2)
                .try_fold(multiple, |multiple, _| multiple.times_within(&square, budget))?;
        }
        if power % 2 == 1 {
            multiple = multiple.times_within(&self.lead, budget)?;
        }
        Ok(multiple.modulo(&self.fact, rest))
    }
}

/// The sums of each lower bound with each upper bound. All are oriented linear inequalities.
pub(super) fn pair_off(bounds: &[Bound], budget: &Budget) -> Result<Vec<Fact>, Stop> {
    let (lower, upper): (Vec<_>, Vec<_>) =
        bounds.iter().partition(|b| b.holds_towards(Signs::POSITIVE));
    lower.iter().flat_map(|low| upper.iter().map(|high| low.cancel(high, budget))).collect()
}

/// How many facts [`pair_off`] gives.
pub(super) fn pair_count(bounds: &[Bound]) -> usize {
    let lower = bounds.iter().filter(|bound| bound.holds_towards(Signs::POSITIVE)).count();
    lower * (bounds.len() - lower)
}

/// What shows at a glance of a fact's leading coefficient in one variable. It is cheaper than a [`Bound`].
struct Lead<'a> {
    fact: &'a Fact,
    degree: u32,
    signs: Signs,
    terms: usize,
}

impl System {
    /// Eliminates the variables that can go without a case split and without the system growing much.
    pub fn eliminate_easy(&mut self, gone: &mut Eliminated, budget: &Budget) -> Result<(), Halt> {
        loop {
            if let Some((var, equation)) = self.best_equation(budget)? {
                let others = self.containing(var).filter(|fact| **fact != equation.fact);
                let reduced = others
                    .map(|fact| equation.reduce(fact, var, budget))
                    .collect::<Result<_, _>>()?;
                self.replace(var, reduced, gone, budget)?;
                continue;
            }
            let before = gone.0.len();
            for var in self.variables() {
                if let Some(consequences) = self.without(var, budget)? {
                    self.replace(var, consequences, gone, budget)?;
                }
            }
            if gone.0.len() == before {
                return Ok(());
            }
        }
    }

    /// Puts `consequences` in place of the facts in which `var` occurs.
    pub fn replace(
        &mut self,
        var: Var,
        consequences: Vec<Fact>,
        gone: &mut Eliminated,
        budget: &Budget,
    ) -> Result<(), Halt> {
        gone.push(var, self.facts.extract_if(.., |fact| fact.polynomial().contains(var)).collect());
        self.forget_sign(var);
        self.add(consequences, budget)
    }

    /// The equation that can be solved for a variable with the least growth.
    fn best_equation(&self, budget: &Budget) -> Result<Option<(Var, Bound)>, Stop> {
        let mut best = None;
        for equation in self.facts.iter().filter(|fact| fact.is_equation()) {
            let polynomial = equation.polynomial();
            for var in polynomial.variables() {
                budget.spend(1)?;
                let mut holding =
                    polynomial.monomials().filter(|monomial| monomial.exponent(var) > 0);
                let (Some(monomial), None) = (holding.next(), holding.next()) else { continue };
                if monomial.exponent(var) > 1
                    || !self.monomial_signs(&monomial.without(var)).is_strict()
                {
                    continue;
                }
                let branches = polynomial.terms().len() - 1;
                if branches <= 1 && polynomial.degree() == 1 {
                    return Ok(Some((var, Bound::new(equation, var, self))));
                }
                budget.spend(self.facts.len() as u64 / 2)?;
                let exponents = self
                    .facts
                    .iter()
                    .flat_map(|f| f.polynomial().monomials())
                    .map(|m| m.exponent(var));
                // The number of terms in a power, with a surcharge for its degree.
                let width = branches + polynomial.degree() as usize - 1;
                let spread = |n: u32| monomial_count(width, n);
                if self.containing(var).any(|f| {
                    f.polynomial().degree_in(var) * (polynomial.degree() - 1) > MAX_ADDED_DEGREE
                }) {
                    continue;
                }
                let growth = exponents.filter(|&n| n > 0).map(spread).fold(0, u64::saturating_add);
                let rank = (growth.saturating_mul(monomial.degree().into()), var);
                if growth <= MAX_GROWTH && best.is_none_or(|(least, _)| rank < least) {
                    best = Some((rank, equation));
                }
            }
        }
        Ok(best.map(|((_, var), equation)| (var, Bound::new(equation, var, self))))
    }

    /// Facts without `var` that hold just if those with it can be met, if they are easy to give.
    fn without(&self, var: Var, budget: &Budget) -> Result<Option<Vec<Fact>>, Stop> {
        budget.spend(1 + self.facts.len() as u64 / 2)?;
        let mut leads = Vec::new();
        for fact in self.containing(var) {
            budget.spend(fact.polynomial().terms().len() as u64 / 2)?;
            let lead = fact.polynomial().leading_in(var);
            let signs = lead.signs(|var| self.signs_of(var));
            if !signs.is_strict() {
                return Ok(None);
            }
            let degree = fact.polynomial().degree_in(var);
            leads.push(Lead { fact, degree, signs, terms: lead.terms().len() });
        }
        let escapes = |side: Signs| {
            leads.iter().all(|lead| (lead.signs * side.pow(lead.degree)).implies(lead.fact.signs()))
        };
        match &leads[..] {
            [] => return Ok(None),
            [only] if only.degree % 2 == 1 => return Ok(Some(vec![])),
            _ if escapes(Signs::POSITIVE) || escapes(Signs::NEGATIVE) => return Ok(Some(vec![])),
            _ => {}
        }
        let simple = |lead: &Lead| {
            lead.degree == 1
                && lead.terms == 1
                && lead.signs.is_one_sided()
                && !lead.fact.signs().is_symmetric()
        };
        if !leads.iter().all(simple) {
            return Ok(None);
        }
        let bounds: Vec<_> = leads.iter().map(|lead| Bound::new(lead.fact, var, self)).collect();
        if pair_count(&bounds) > bounds.len() {
            Ok(None)
        } else {
            pair_off(&bounds, budget).map(Some)
        }
    }
}
