//! Vectorial Darboux equalities, from the Darboux inequality for a sum of squares.

use super::darboux::{by_law, inequality, joined};
use crate::derive::Fact;
use crate::error::Result;
use crate::syntax::Shape;
use crate::syntax::atoms::sum;
use crate::{Context, Goal};
use dlproof_kernel::Regularity::{Continuous, Smooth};
use dlproof_kernel::Relation::{Eq, Ge};
use dlproof_kernel::{
    Certificate, Connective, Formula, Position, Replacement, Rule, Step, Substitution, Symbol,
    Term, TermKind,
};

/// `e1=0 & ... & en=0`
pub(super) fn all_zero(terms: &[Term]) -> Formula {
    Formula::all(terms.iter().map(|term| Eq.of(term, 0)))
}

/// `P`, which is [`all_zero`] of `terms`, is kept if `e' = G*e` for the matrix `cofactors`: then minus
/// the sum of their squares is a Darboux inequality.
pub(super) fn vectorial(
    cx: &Context,
    goal: &Goal,
    terms: &[Term],
    cofactors: &[Vec<Term>],
) -> Result<Goal> {
    let (ode, _) = goal.ode_claim()?;
    let evolving = ode.equations.variables();
    let rates = terms
        .iter()
        .map(|term| ode.equations.derivative(term))
        .collect::<std::result::Result<Vec<_>, _>>()?;
    let system = System { terms: terms.to_vec(), rates, cofactors: cofactors.to_vec() };
    let small = Ge.of(system.minus_norm(), 0);
    let same = system.instantiate(System::norm_law)?;

    let [initially, known] = goal.have(&small)?;
    initially.by::<1>(same.clone())?[0].identity()?;
    let [kept, enough] = known.monotone(&small)?;
    enough.by::<1>(same)?[0].identity()?;

    let regular =
        [Smooth.of(terms, &evolving)?, Continuous.of(cofactors.iter().flatten(), &evolving)?];
    let condition = joined(regular.into_iter().chain(system.equations()));
    let [show, implied] = inequality(cx, &kept, &system.cofactor())?.monotone(&condition)?;
    let mut implied = implied.flatten_last()?;
    while implied.claim()?.joined(Connective::And).is_some() {
        let [regular, rest] = implied.both()?;
        regular.by_conjuncts()?;
        implied = rest;
    }
    by_law(&implied, system.instantiate(System::growth_law)?)?;
    Ok(show)
}

/// `rates = cofactors * terms`
struct System {
    terms: Vec<Term>,
    rates: Vec<Term>,
    cofactors: Vec<Vec<Term>>,
}

impl System {
    fn minus_norm(&self) -> Term {
        -sum(self.terms.iter().map(|e| e.pow(2)))
    }

    fn cofactor(&self) -> Term {
        sum(self.cofactors.iter().flatten().map(|g| g.pow(2))) + self.terms.len() as i64
    }

    fn equations(&self) -> impl Iterator<Item = Formula> {
        let row = |row: &Vec<Term>| sum(row.iter().zip(&self.terms).map(|(g, e)| g * e));
        self.rates
            .iter()
            .zip(&self.cofactors)
            .map(move |(rate, cofactors)| Eq.of(rate, row(cofactors)))
    }

    /// `-|e|^2 >= 0 <-> e = 0`
    fn norm_law(&self) -> Result<Goal> {
        let goal = Goal::of(Ge.of(self.minus_norm(), 0).iff(&all_zero(&self.terms)));
        Context::bare().arith(&goal).map(|()| goal)
    }

    /// `e' = G*e -> (-|e|^2)' >= g * -|e|^2`, since each `2*e_i*G_ij*e_j` is at most `e_i^2 + G_ij^2*|e|^2`.
    fn growth_law(&self) -> Result<Goal> {
        let growth =
            sum(self.terms.iter().zip(&self.rates).map(|(e, rate)| Term::from(2) * e * rate));
        let bounded = Ge.of(-growth, self.cofactor() * self.minus_norm());
        let equations: Vec<_> = self.equations().collect();
        let goal =
            Goal::of(equations.iter().rfold(bounded, |rest, equation| equation.implies(&rest)));
        let assumed = equations.iter().try_fold(goal.clone(), |goal, _| goal.intro())?;

        let (mut steps, mut summands) = (Vec::new(), Vec::new());
        let mut multiply = |left: Step, right: Option<Step>| {
            let first = steps.len();
            steps.push(left);
            steps.extend(right.map_or(vec![Step::Square(first)], |right| {
                vec![right, Step::Product(first, first + 1)]
            }));
            summands.push(steps.len() - 1);
        };
        multiply(Step::Hypothesis(Position::right(0)), Some(Step::Term((-1).into())));
        for (i, (e, row)) in self.terms.iter().zip(&self.cofactors).enumerate() {
            multiply(Step::Hypothesis(Position::left(i)), Some(Step::Term(Term::from(-2) * e)));
            for (j, g) in row.iter().enumerate() {
                for (k, other) in self.terms.iter().enumerate() {
                    multiply(Step::Term(if k == j { e - g * other } else { g * other }), None);
                }
            }
        }
        steps.push(Step::Sum(summands));
        assumed.apply(Rule::Arithmetic(Certificate(steps)))?;
        Ok(goal)
    }

    /// Proves a law about symbols, which spares expanding the terms, and puts the terms in afterwards.
    fn instantiate(&self, law: fn(&Self) -> Result<Goal>) -> Result<Fact> {
        let mut bodies = Vec::new();
        let mut abstracted = |terms: &Vec<Term>| -> Vec<Term> {
            let name = |term: &Term| {
                let symbol = Symbol::new(&format!("term{}", bodies.len()));
                bodies.push(Replacement::Function(symbol.clone(), vec![], term.clone()));
                Term::new(TermKind::Apply(symbol, vec![]))
            };
            terms.iter().map(name).collect()
        };
        let (terms, rates) = (abstracted(&self.terms), abstracted(&self.rates));
        let general = law(&Self {
            terms,
            rates,
            cofactors: self.cofactors.iter().map(abstracted).collect(),
        })?;
        Fact::instance(&general, Substitution(bodies))
    }
}
