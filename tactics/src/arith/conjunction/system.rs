//! A set of facts, and what they say at a glance about the sign of a polynomial.

use dlproof_algebra::{
    Constraint, Monomial, Polynomial, Rational, Signs, Var, clusters, variables_of,
};

use super::shift::Shift;
use crate::arith::derivation::Fact;

/// Facts about primitive polynomials, none of them constant.
#[derive(Clone, Default)]
pub(super) struct System {
    pub facts: Vec<Fact>,
    /// By variable, the sign that its bounds give it.
    signs: Vec<Option<Fact>>,
    /// The assumptions of the cases so far, as they were made. The normal form may not show them any more.
    cases: Vec<Fact>,
}

impl System {
    /// These facts as they are, for a search that needs no normal form.
    pub fn of(facts: Vec<Fact>) -> System {
        System { facts, ..System::default() }
    }

    pub fn constraints(&self) -> Vec<&Constraint> {
        self.facts.iter().map(Fact::constraint).collect()
    }

    pub fn variables(&self) -> Vec<Var> {
        variables_of(self.facts.iter().map(Fact::polynomial))
    }

    pub fn degree(&self) -> u32 {
        self.facts.iter().map(|fact| fact.polynomial().degree()).max().unwrap_or(0)
    }

    pub fn containing(&self, var: Var) -> impl Iterator<Item = &Fact> {
        self.facts.iter().filter(move |fact| fact.polynomial().contains(var))
    }

    /// The part that passes `keep`.
    pub fn part(&self, keep: impl Fn(&Fact) -> bool) -> System {
        System {
            facts: self.facts.iter().filter(|fact| keep(fact)).cloned().collect(),
            signs: self.signs.clone(),
            cases: self.cases.clone(),
        }
    }

    /// The parts that share no variable, smallest first.
    pub fn components(&self) -> Vec<System> {
        let mut parts = clusters(self.facts.iter().map(|fact| (fact.clone(), fact.polynomial())));
        parts.sort_by_key(|part| part.variables.len());
        parts
            .into_iter()
            .map(|part| System {
                facts: part.members,
                signs: self.signs.clone(),
                cases: self.cases.clone(),
            })
            .collect()
    }

    /// Notes the sign that a bound on a variable gives it, and says whether that is news.
    pub fn note_sign(&mut self, fact: &Fact) -> bool {
        let Some((var, slope)) = bounded_variable(fact.polynomial()) else { return false };
        let offset = fact.polynomial().constant_term();
        let (signs, old) =
            (fact.signs() + Signs::from(offset.sign().reverse()), self.signs_of(var));
        if old.implies(signs) || old & signs == Signs::NONE {
            return false;
        }
        let shifted =
            if offset.is_zero() { fact.clone() } else { fact.plus(-offset, &Fact::one()) };
        let sign = self.variable(var).both(&shifted.scaled(slope.recip()));
        self.signs.resize(self.signs.len().max(var + 1), None);
        self.signs[var] = Some(sign);
        true
    }

    pub fn remember(&mut self, case: &Fact) {
        let case = case.primitive();
        match self.cases.iter_mut().find(|old| old.polynomial() == case.polynomial()) {
            Some(old) if old.signs() & case.signs() != Signs::NONE => *old = old.both(&case),
            _ => self.cases.push(case),
        }
    }

    pub fn forget_sign(&mut self, var: Var) {
        self.cases.retain(|case| !case.polynomial().contains(var));
        self.signs.get_mut(var).and_then(Option::take);
    }

    pub fn signs_of(&self, var: Var) -> Signs {
        self.signs.get(var).and_then(Option::as_ref).map_or(Signs::ANY, Fact::signs)
    }

    pub fn variable(&self, var: Var) -> Fact {
        self.signs.get(var).cloned().flatten().unwrap_or_else(|| Fact::term(Polynomial::var(var)))
    }

    pub fn monomial_signs(&self, monomial: &Monomial) -> Signs {
        monomial.signs(|var| self.signs_of(var))
    }

    pub fn monomial(&self, monomial: &Monomial) -> Fact {
        power_product(monomial, &|var| self.variable(var))
    }

    /// The strongest fact about `polynomial` that needs no search.
    pub fn fact_about(&self, polynomial: &Polynomial) -> Fact {
        let signs = polynomial.signs(|var| self.signs_of(var));
        let plain = || termwise(polynomial, &|var| self.variable(var));
        if signs.is_definite() || polynomial.is_zero() {
            return plain();
        }
        match self.look_up(polynomial) {
            Some(found) if signs.implies(found.signs()) => plain(),
            Some(found) if signs != Signs::ANY && signs & found.signs() != Signs::NONE => {
                found.both(&plain())
            }
            Some(found) => found,
            None if signs == Signs::ANY => Fact::term(polynomial.clone()),
            None => plain(),
        }
    }

    /// A fact about `polynomial` from those about its factors, or about it plus a constant.
    fn look_up(&self, polynomial: &Polynomial) -> Option<Fact> {
        let shifts =
            self.facts.iter().chain(&self.cases).filter_map(|fact| {
                Shift::between(fact.polynomial(), polynomial).map(|s| (s, fact))
            });
        let informative = shifts.filter(|(shift, fact)| shift.signs(fact.signs()) != Signs::ANY);
        if let Some((shift, fact)) =
            informative.min_by_key(|(shift, fact)| shift.signs(fact.signs()).members().count())
        {
            return Some(shift.apply(fact));
        }
        let common = polynomial.common_monomial();
        let from_factor = |factor: &Fact| {
            let rest = self.fact_about(&polynomial.divide_exact(factor.polynomial())?);
            (rest.signs() * factor.signs() != Signs::ANY).then(|| rest.times(factor))
        };
        let by_monomial = if common.is_one() { None } else { from_factor(&self.monomial(&common)) };
        by_monomial.or_else(|| {
            self.facts.iter().filter(|f| f.polynomial().terms().len() > 1).find_map(from_factor)
        })
    }
}

/// The variable and its coefficient, if the polynomial is linear in one variable.
pub(super) fn bounded_variable(polynomial: &Polynomial) -> Option<(Var, &Rational)> {
    match polynomial.terms() {
        [(monomial, slope), rest @ ..] if rest.iter().all(|term| term.0.is_one()) => {
            Some((monomial.as_var()?, slope))
        }
        _ => None,
    }
}

fn power_product(monomial: &Monomial, variable: &impl Fn(Var) -> Fact) -> Fact {
    monomial
        .powers()
        .map(|(var, n)| variable(var).pow(n))
        .reduce(|a, b| a.times(&b))
        .unwrap_or_else(Fact::one)
}

/// The fact about `polynomial` that the signs of its terms give.
pub(super) fn termwise(polynomial: &Polynomial, variable: &impl Fn(Var) -> Fact) -> Fact {
    match polynomial.as_constant() {
        Some(_) => Fact::term(polynomial.clone()),
        None => Fact::combination(
            polynomial
                .terms()
                .iter()
                .map(|(m, c)| (c.clone(), power_product(m, variable)))
                .collect(),
        ),
    }
}
