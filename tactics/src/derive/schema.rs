//! Laws that are proved once about symbols, and then instantiated in one step.

use super::Fact;
use crate::error::Result;
use crate::{Goal, Proof};
use dlproof_kernel::{
    Formula, Program, ProgramKind, Replacement, Substitution, Symbol, Term, TermKind,
};
use std::sync::OnceLock;

/// A law about the symbols of [`Slots`], with its derivation, which runs on first use.
pub(crate) struct Schema {
    statement: fn(&Slots) -> Formula,
    derivation: fn(&Slots, &Goal) -> Result<()>,
    proof: OnceLock<Result<Proof>>,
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

impl Schema {
    pub(crate) const fn new(
        statement: fn(&Slots) -> Formula,
        derivation: fn(&Slots, &Goal) -> Result<()>,
    ) -> Self {
        Self { statement, derivation, proof: OnceLock::new() }
    }

    /// A law of propositional logic.
    pub(crate) const fn tautology(statement: fn(&Slots) -> Formula) -> Self {
        Self::new(statement, |_, goal| goal.tautology(&[]))
    }

    /// The law about these programs and formulas.
    pub(crate) fn of(&self, programs: &[&Program], formulas: &[&Formula]) -> Result<Fact> {
        let programs = programs
            .iter()
            .enumerate()
            .map(|(i, &body)| Replacement::Program(slot(i), body.clone()));
        let formulas = formulas
            .iter()
            .enumerate()
            .map(|(i, &body)| Replacement::Property(slot(i), body.clone()));
        self.instance(Substitution(programs.chain(formulas).collect()))
    }

    /// The law about these terms.
    pub(crate) fn of_terms(&self, terms: &[&Term]) -> Result<Fact> {
        let terms = terms
            .iter()
            .enumerate()
            .map(|(i, &body)| Replacement::Function(slot(i), vec![], body.clone()));
        self.instance(Substitution(terms.collect()))
    }

    fn instance(&self, substitution: Substitution) -> Result<Fact> {
        let proof = self.proof.get_or_init(|| self.prove()).clone()?;
        let general = Goal::new(proof.sequent().clone());
        general.close(&proof)?;
        Fact::instance(&general, substitution)
    }

    fn prove(&self) -> Result<Proof> {
        let [a, b] = [0, 1].map(|index| Program::new(ProgramKind::Symbol(slot(index))));
        let [p, q] = [0, 1].map(|index| Formula::property(slot(index)));
        let terms = std::array::from_fn(|index| Term::new(TermKind::Apply(slot(index), vec![])));
        let slots = Slots { a, b, p, q, terms };
        let goal = Goal::of((self.statement)(&slots));
        (self.derivation)(&slots, &goal)?;
        goal.finish()
    }
}
