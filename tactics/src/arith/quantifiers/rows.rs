//! Instances of several quantifiers in a row.

use dlproof_algebra::{Budget, Rational, Stop};
use dlproof_kernel::{Expr, Term, TermKind};

use super::block::{Block, Choice};
use super::shape::row;
use crate::arith::boolean::{Case, Literal};
use crate::arith::solver::{Answer, Solver};
use crate::error::State;
use crate::syntax::atoms::numeral;
use crate::syntax::nodes;

/// A block gets one more for each of its variables: so many points fix about as many parameters.
const MAX_TUPLES: usize = 16;

/// After so many points, a block gets this many more at once. Parameters that fit a few points are harder to find than
/// it is to show that none fit many.
const SINGLE_POINTS: usize = 3;
const SPREAD: i64 = 6;

/// The most applications of a symbol at which a row is instantiated unasked.
const MAX_MATCHES: usize = 6;

/// What became of a row in a state.
pub(super) enum Row {
    Holds,
    Excluded,
}

impl Solver<'_> {
    /// Holds a universal claim against `state`, if it starts with a [`Block`] and that settles it.
    pub(super) fn check_block(
        &mut self,
        literal: Literal,
        state: &State,
        budget: &Budget,
    ) -> Result<Option<Row>, Stop> {
        let turn = self.quantified.get(&literal).map_or(0, |done| done.tuples.len());
        let block = Block::of(&self.engine.claim(literal));
        let Some(block) = block.filter(|block| turn < MAX_TUPLES + block.vars.len()) else {
            return Ok(None);
        };
        let state = match self.ask_with_poles(state, block.denied.clone(), &block.vars, budget)? {
            Answer::Valid => return Ok(Some(Row::Holds)),
            Answer::Invalid(failure) => {
                block.vars.iter().fold(state.clone(), |state, var| state.with(var, &failure))
            }
            Answer::Unknown(_) => return Ok(None),
        };
        let solved = |solver: &Self, scale: Rational| {
            let choice = Choice { fixed: &|term| solver.engine.constant(term), turn, scale };
            match block.instance(&state, &choice, &budget.share(4)) {
                Err(Stop::Exhausted) => Ok(None),
                solved => solved,
            }
        };
        let numerals =
            block.vars.iter().map(|var| Some(numeral(&state.value(&var.into())?))).collect();
        let mut is_new = false;
        for tuple in [solved(self, Rational::ONE)?, numerals].into_iter().flatten() {
            is_new = is_new || self.instantiate_row(literal, tuple, budget)?;
        }
        if is_new && turn == SINGLE_POINTS && block.is_innermost() {
            for step in 1..=SPREAD {
                if let Some(tuple) = solved(self, Rational::new(step, SPREAD + 1))? {
                    self.instantiate_row(literal, tuple, budget)?;
                }
            }
        }
        Ok(is_new.then_some(Row::Excluded))
    }

    /// Instantiates `\forall x \forall y P(f(x, y))` at each `f(a, b)` of the case. This needs no solution, which may be
    /// harder to find than the proof.
    pub(super) fn instantiate_at_matches(
        &mut self,
        literal: Literal,
        case: &Case,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let claim = self.engine.claim(literal).formula;
        let (vars, body) = row(&claim);
        let trigger = nodes(body).find_map(|node| {
            let Expr::Term(term) = node else { return None };
            let TermKind::Apply(symbol, arguments) = term.kind() else { return None };
            let place = |var| arguments.iter().position(|argument| *argument == Term::from(var));
            Some((
                symbol.clone(),
                arguments.len(),
                vars.iter().map(place).collect::<Option<Vec<_>>>()?,
            ))
        });
        let Some((symbol, arity, places)) = trigger else { return Ok(()) };
        let tuple = |&var: &usize| match self.engine.unknowns.terms()[var].kind() {
            TermKind::Apply(other, arguments) if *other == symbol && arguments.len() == arity => {
                Some(places.iter().map(|&place| arguments[place].clone()).collect())
            }
            _ => None,
        };
        let tuples = Vec::from_iter(case.applications.iter().filter_map(tuple).take(MAX_MATCHES));
        tuples
            .into_iter()
            .try_for_each(|tuple| self.instantiate_row(literal, tuple, budget).map(drop))
    }

    /// Says whether the instance is new.
    pub(super) fn instantiate_row(
        &mut self,
        literal: Literal,
        tuple: Vec<Term>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let tuples = &mut self.quantified.entry(literal).or_default().tuples;
        if tuples.contains(&tuple) {
            return Ok(false);
        }
        tuples.push(tuple.clone());
        // The instances on the way are no consequences, so that no case has to account for them.
        let mut instance = literal;
        for term in tuple {
            let Some(next) = self.instance(instance, term, budget)? else { return Ok(false) };
            instance = next;
        }
        self.engine.nodes[literal.node()].consequences[usize::from(literal.truth())].push(instance);
        Ok(true)
    }
}
