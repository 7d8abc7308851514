//! Equal arguments give equal values. The axioms for a pair of applications are added only once a
//! solution breaks them, or when no solution is found to go by.

use dlproof_algebra::{Budget, Point, Polynomial, Stop};
use dlproof_kernel::{
    self as kernel, Axiom, Binary, Expr, Formula, FormulaKind, RealAxiom, Relation, Term, TermKind,
    Unary,
};

use super::boolean::{Case, Engine, Kind, Literal};
use super::solver::{Pair, Solver};
use super::unknowns::arguments;

impl Pair {
    /// Whether no definition could make congruence redundant.
    pub fn is_uninterpreted(self, engine: &Engine) -> bool {
        !matches!(self, Pair::Functions(first, _) if engine.applications[first].expected)
    }

    /// Whether the arguments are equal at `point` although the values differ.
    pub fn is_broken(self, engine: &Engine, point: &Point, budget: &Budget) -> Result<bool, Stop> {
        let equal =
            |a: &Polynomial, b: &Polynomial| point.sign(&(a - b), budget).map(|sign| sign.is_eq());
        let (first, second) = match self {
            Pair::Functions(f, g) if equal(&Polynomial::var(f), &Polynomial::var(g))? => {
                return Ok(false);
            }
            Pair::Functions(f, g) => {
                (&engine.applications[f].arguments, &engine.applications[g].arguments)
            }
            Pair::Predicates(p, q) => {
                match (&engine.nodes[p.node()].kind, &engine.nodes[q.node()].kind) {
                    (Kind::Predicate(first), Kind::Predicate(second)) => (first, second),
                    _ => return Ok(false),
                }
            }
        };
        first.iter().zip(second).try_fold(true, |all, (a, b)| Ok(all && equal(a, b)?))
    }
}

/// The same function as in `term`, applied to other arguments.
fn reapplied(term: &Term, arguments: &[Term]) -> Term {
    match (term.kind(), arguments) {
        (TermKind::Unary(function, _), [a]) => function.of(a),
        (TermKind::Binary(function, ..), [a, b]) => function.of(a, b),
        (TermKind::Apply(symbol, _), _) => {
            Term::new(TermKind::Apply(symbol.clone(), arguments.to_vec()))
        }
        _ => term.clone(),
    }
}

/// Whether both apply one function, and its definition leaves some values open.
fn share_function(first: &Term, second: &Term) -> bool {
    match (first.kind(), second.kind()) {
        (TermKind::Unary(f, _), TermKind::Unary(g, _)) => f == g && *f != Unary::Abs,
        (TermKind::Binary(f @ (Binary::Div | Binary::Pow), ..), TermKind::Binary(g, ..)) => f == g,
        (TermKind::Apply(f, a), TermKind::Apply(g, b)) => f == g && a.len() == b.len(),
        _ => false,
    }
}

impl Solver<'_> {
    /// The pairs in the case that have no axioms yet.
    pub(super) fn unrelated_pairs(&self, case: &Case, budget: &Budget) -> Result<Vec<Pair>, Stop> {
        let (terms, mut pairs) = (self.engine.unknowns.terms(), Vec::new());
        budget.spend(case.applications.len().pow(2) as u64 / 2)?;
        for &first in &case.applications {
            let partners = case
                .applications
                .iter()
                .filter(|&&second| first < second && share_function(&terms[first], &terms[second]));
            pairs.extend(partners.map(|&second| Pair::Functions(first, second)));
        }
        let predicate = |literal: &Literal| match self.engine.nodes[literal.node()].formula.kind() {
            FormulaKind::Predicate(symbol, arguments) => {
                Some((*literal, (symbol, arguments.len())))
            }
            _ => None,
        };
        let predicates: Vec<_> = case.literals.iter().filter_map(predicate).collect();
        for (first, symbol) in predicates.iter().filter(|entry| entry.0.truth()) {
            let partners =
                predicates.iter().filter(|(second, other)| !second.truth() && other == symbol);
            pairs.extend(partners.map(|entry| Pair::Predicates(*first, entry.0)));
        }
        pairs.retain(|pair| !self.related.contains(pair));
        Ok(pairs)
    }

    /// Adds the axioms that take one application to the other, an argument at a time.
    pub(super) fn relate(&mut self, pair: Pair, budget: &Budget) -> Result<(), Stop> {
        self.related.insert(pair);
        match pair {
            Pair::Functions(first, second) => {
                let [first, second] =
                    [first, second].map(|var| self.engine.unknowns.terms()[var].clone());
                let context = |mixed: &[Term]| Relation::Eq.of(&first, reapplied(&first, mixed));
                self.exchange(arguments(&first), &arguments(&second), context, budget)
            }
            Pair::Predicates(first, second) => {
                let [first, second] =
                    [first, second].map(|literal| self.engine.claim(literal).formula);
                let (FormulaKind::Predicate(symbol, from), FormulaKind::Predicate(_, to)) =
                    (first.kind(), second.kind())
                else {
                    return Ok(());
                };
                let context = |mixed: &[Term]| {
                    Formula::new(FormulaKind::Predicate(symbol.clone(), mixed.to_vec()))
                };
                self.exchange(from.clone(), to, context, budget)
            }
        }
    }

    fn exchange(
        &mut self,
        mut mixed: Vec<Term>,
        to: &[Term],
        context: impl Fn(&[Term]) -> Formula,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let hole: kernel::Var = self.fresh("hole");
        for (index, right) in to.iter().enumerate() {
            if mixed[index] != *right {
                let left = std::mem::replace(&mut mixed[index], Term::from(&hole));
                let axiom = RealAxiom::Equals {
                    hole: hole.clone(),
                    context: context(&mixed),
                    left,
                    right: right.clone(),
                };
                budget.spend(20 * Expr::from(right).size() as u64)?;
                self.add_axiom(Axiom::Real(axiom), budget)?;
                mixed[index] = right.clone();
            }
        }
        Ok(())
    }
}
