//! From the solution of a case to a state, and from a state back to a sequent.

use dlproof_algebra::{Budget, Constraint, Point, Polynomial, Rational, Real, Signs, Stop};
use dlproof_kernel::{
    self as kernel, FormulaKind, Relation, Sequent, Side, Substitution, Term, TermKind, Var,
};

use super::boolean::{Case, Kind};
use super::claim::Claim;
use super::solver::Solver;
use crate::error::{Entry, State, add_entry, is_root, quantities};
use crate::syntax::atoms::numeral;

impl Solver<'_> {
    /// The state that a solution of a case stands for, unless it applies a symbol at an irrational point.
    pub(super) fn state(
        &self,
        case: &Case,
        point: &Point,
        budget: &Budget,
    ) -> Result<Option<State>, Stop> {
        let (engine, mut state) = (&self.engine, State::default());
        let real = |var| point.get(var).cloned().unwrap_or(Rational::ZERO.into());
        for (var, term) in engine.unknowns.terms().iter().enumerate() {
            if engine.applications[var].arguments.is_empty()
                && engine.unknowns.number(term).is_some()
            {
                state.values.push((term.clone(), real(var)));
            }
        }
        for witness in
            self.witnesses.iter().filter(|witness| case.literals.contains(&witness.claim))
        {
            let term = Term::from(&witness.var);
            state.witnesses.push((term.clone(), state.real(&term)));
        }
        let evaluate = |polynomials: &[Polynomial]| -> Result<Option<Vec<Rational>>, Stop> {
            polynomials.iter().map(|polynomial| rational_value(polynomial, point, budget)).collect()
        };
        for &var in &case.applications {
            if let TermKind::Apply(symbol, _) = engine.unknowns.terms()[var].kind() {
                let (Some(arguments), Real::Rational(value)) =
                    (evaluate(&engine.applications[var].arguments)?, real(var))
                else {
                    return Ok(None);
                };
                add_entry(&mut state.functions, Entry { symbol: symbol.clone(), arguments, value });
            }
        }
        for literal in &case.literals {
            let node = &engine.nodes[literal.node()];
            if let (
                Kind::Predicate(arguments),
                FormulaKind::Predicate(symbol, _) | FormulaKind::Property(symbol),
            ) = (&node.kind, node.formula.kind())
            {
                let Some(arguments) = evaluate(arguments)? else { return Ok(None) };
                add_entry(
                    &mut state.predicates,
                    Entry { symbol: symbol.clone(), arguments, value: literal.truth() },
                );
            }
        }
        Ok(Some(state))
    }
}

/// The sequent that is valid if `claim` fails in `state` whatever the `free` variables are.
pub(super) fn situate(state: &State, claim: Claim, free: &[Var]) -> Result<Sequent, kernel::Error> {
    let sequent = Claim::sequent([claim]);
    let sequent = Substitution(state.meanings(&sequent)).apply(&sequent)?;
    let fixed = quantities(&sequent)
        .into_iter()
        .filter(|quantity| free.iter().all(|var| *quantity != Term::from(var)));
    let values = fixed.map(|quantity| match state.real(&quantity) {
        Real::Rational(value) => Relation::Eq.of(quantity, numeral(&value)),
        Real::Root(root) => is_root(&root, &quantity),
    });
    Ok(Claim::sequent(
        values.map(|formula| Claim { side: Side::Left, formula }).chain(Claim::all(&sequent)),
    ))
}

fn rational_value(
    polynomial: &Polynomial,
    point: &Point,
    budget: &Budget,
) -> Result<Option<Rational>, Stop> {
    let (mut point, variables) = (point.clone(), polynomial.variables());
    let own = variables.last().map_or(0, |last| last + 1);
    point.fill(variables);
    point.extend(
        own,
        &[&Constraint { polynomial: Polynomial::var(own) - polynomial, signs: Signs::ZERO }],
        budget,
    )?;
    Ok(point.get(own).and_then(Real::as_rational).cloned())
}
