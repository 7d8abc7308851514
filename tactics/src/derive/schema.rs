//! Laws that are proved once about symbols, and then instantiated in one step.

use super::Fact;
use crate::error::Result;
use crate::{Goal, Proof};
use dlproof_kernel::{
    self as kernel, Footprint, Formula, Program, ProgramKind, Replacement, Substitution, Symbol,
    Term, TermKind,
};
use std::sync::OnceLock;

/// A law about the symbols of [`Slots`], with its derivation, which runs on first use. For games it runs
/// again, about symbols for games, and fails if the law rests on an axiom of programs.
pub(crate) struct Schema {
    statement: fn(&Slots) -> Formula,
    derivation: fn(&Slots, &Goal) -> Result<()>,
    for_programs: OnceLock<Result<Proof>>,
    for_games: OnceLock<Result<Proof>>,
}

/// The symbols of a schema. Each sort is instantiated in the order given here.
pub(crate) struct Slots {
    pub(crate) a: Program,
    pub(crate) b: Program,
    pub(crate) p: Formula,
    pub(crate) q: Formula,
    /// Terms are constants, so they may stand under no binder.
    pub(crate) terms: [Term; TERMS],
}

const TERMS: usize = 6;

fn slot(index: usize) -> Symbol {
    Symbol::new(&format!("slot{index}"))
}

fn program_slot(index: usize, game: bool) -> Symbol {
    slot(index).with(Footprint { game, ..Footprint::default() })
}

impl Schema {
    pub(crate) const fn new(
        statement: fn(&Slots) -> Formula,
        derivation: fn(&Slots, &Goal) -> Result<()>,
    ) -> Self {
        Self { statement, derivation, for_programs: OnceLock::new(), for_games: OnceLock::new() }
    }

    /// A law of propositional logic.
    pub(crate) const fn tautology(statement: fn(&Slots) -> Formula) -> Self {
        Self::new(statement, |_, goal| goal.tautology(&[]))
    }

    /// The law about these programs and formulas.
    pub(crate) fn of(&self, programs: &[&Program], formulas: &[&Formula]) -> Result<Fact> {
        let game = programs.iter().copied().find(|program| program.is_game());
        let programs = programs
            .iter()
            .enumerate()
            .map(|(i, &body)| Replacement::Program(program_slot(i, game.is_some()), body.clone()));
        let formulas = formulas
            .iter()
            .enumerate()
            .map(|(i, &body)| Replacement::Property(slot(i), body.clone()));
        let proof = match game {
            None => self.proof(false)?,
            Some(game) => self.proof(true).map_err(|_| kernel::Error::Game(game.clone()))?,
        };
        instance(&proof, Substitution(programs.chain(formulas).collect()))
    }

    /// The law about these terms.
    pub(crate) fn of_terms(&self, terms: &[&Term]) -> Result<Fact> {
        let terms = terms
            .iter()
            .enumerate()
            .map(|(i, &body)| Replacement::Function(slot(i), vec![], body.clone()));
        instance(&self.proof(false)?, Substitution(terms.collect()))
    }

    fn proof(&self, game: bool) -> Result<Proof> {
        let proof = if game { &self.for_games } else { &self.for_programs };
        proof.get_or_init(|| self.prove(game)).clone()
    }

    fn prove(&self, game: bool) -> Result<Proof> {
        let [a, b] =
            [0, 1].map(|index| Program::new(ProgramKind::Symbol(program_slot(index, game))));
        let [p, q] = [0, 1].map(|index| Formula::property(slot(index)));
        let terms = std::array::from_fn(|index| Term::new(TermKind::Apply(slot(index), vec![])));
        let slots = Slots { a, b, p, q, terms };
        let goal = Goal::of((self.statement)(&slots));
        (self.derivation)(&slots, &goal)?;
        goal.finish()
    }
}

fn instance(proof: &Proof, substitution: Substitution) -> Result<Fact> {
    let general = Goal::new(proof.sequent().clone());
    general.close(proof)?;
    Fact::instance(&general, substitution)
}
