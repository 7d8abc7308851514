//! The lines that define names, expressions, sequents and bodies.

use dlproof_kernel::{
    Binary, Binding, Bindings, Connective, Footprint, Formula, FormulaKind, Modality, Ode, Program,
};
use dlproof_kernel::{
    ProgramKind, Quantifier, Relation, Replacement, Sequent, Symbol, Term, TermKind, Unary, Var,
};

use super::Entry;
use super::fields::{Fields, Read};
use super::string::unquoted;
use crate::MAX_NUMERAL;
use crate::vocabulary::Word;

impl Fields<'_> {
    /// Reads the rest of a line that starts with `word`, unless that starts no definition.
    pub(super) fn definition(&mut self, word: &str) -> Read<Option<Entry>> {
        Ok(Some(match word {
            "name" => {
                let name = unquoted(self.remainder()).ok_or(self.expected("a JSON string"))?;
                Entry::Name(Var::new(&name), Symbol::new(&name))
            }
            "symbol" | "game-symbol" => {
                let (name, keeps) = (self.symbol()?, self.list(Self::var)?.into_iter().collect());
                self.divider()?;
                let without = self.list(Self::var)?.into_iter().collect();
                Entry::Symbol(name.with(Footprint { game: word == "game-symbol", keeps, without }))
            }
            "bindings" => {
                let pairs =
                    self.list(|fields| Ok(Binding { var: fields.var()?, term: fields.term()? }))?;
                Entry::Bindings(
                    Bindings::new(pairs)
                        .map_err(|_| self.expected("one or more different variables"))?,
                )
            }
            "sequent" => {
                let antecedent = self.list(Self::formula)?;
                self.divider()?;
                Entry::Sequent(Sequent::new(antecedent, self.list(Self::formula)?))
            }
            _ if let Some(term) = self.new_term(word)? => Entry::Term(term),
            _ if let Some(kind) = self.new_formula(word)? => Entry::Formula(Formula::new(kind)),
            _ if let Some(kind) = self.new_program(word)? => Entry::Program(Program::new(kind)),
            _ => return Ok(self.new_replacement(word)?.map(Entry::Replacement)),
        }))
    }

    pub(super) fn ode(&mut self) -> Read<Ode> {
        Ok(Ode { equations: self.bindings()?, domain: self.formula()? })
    }

    fn new_term(&mut self, word: &str) -> Read<Option<Term>> {
        Ok(Some(match word {
            "var" => Term::from(&self.var()?),
            "number" => {
                let numeral = Some(self.remainder()).filter(|numeral| numeral.len() <= MAX_NUMERAL);
                let value = numeral.and_then(|numeral| numeral.parse().ok());
                Term::number(
                    value.ok_or(self.expected("an integer or a fraction of fitting length"))?,
                )
            }
            "power" => self.term()?.pow(self.natural()?),
            "apply" => Term::new(TermKind::Apply(self.symbol()?, self.list(Self::term)?)),
            _ if let Some(function) = Unary::read(word) => function.of(self.term()?),
            _ if let Some(function) = Binary::read(word) => function.of(self.term()?, self.term()?),
            _ => return Ok(None),
        }))
    }

    fn new_formula(&mut self, word: &str) -> Read<Option<FormulaKind>> {
        Ok(Some(match word {
            "true" => FormulaKind::Truth(true),
            "false" => FormulaKind::Truth(false),
            "predicate" => FormulaKind::Predicate(self.symbol()?, self.list(Self::term)?),
            "property" => FormulaKind::Property(self.symbol()?),
            "not" => FormulaKind::Not(self.formula()?),
            _ if let Some(relation) = Relation::read(word) => {
                FormulaKind::Compare(relation, self.term()?, self.term()?)
            }
            _ if let Some(connective) = Connective::read(word) => {
                FormulaKind::Binary(connective, self.formula()?, self.formula()?)
            }
            _ if let Some(quantifier) = Quantifier::read(word) => {
                FormulaKind::Quantified(quantifier, self.var()?, self.formula()?)
            }
            _ if let Some(modality) = Modality::read(word) => {
                FormulaKind::Modal(modality, self.program()?, self.formula()?)
            }
            _ => return Ok(None),
        }))
    }

    fn new_program(&mut self, word: &str) -> Read<Option<ProgramKind>> {
        Ok(Some(match word {
            "program" => ProgramKind::Symbol(self.symbol()?),
            "assign" => ProgramKind::Assign(self.bindings()?),
            "any" => ProgramKind::Any(self.var()?),
            "test" => ProgramKind::Test(self.formula()?),
            "ode" => ProgramKind::Ode(self.ode()?),
            "sequence" => ProgramKind::Sequence(self.program()?, self.program()?),
            "choice" => ProgramKind::Choice(self.program()?, self.program()?),
            "loop" => ProgramKind::Loop(self.program()?),
            "dual" => ProgramKind::Dual(self.program()?),
            "prefixes" => ProgramKind::Prefixes(self.program()?),
            _ => return Ok(None),
        }))
    }

    fn new_replacement(&mut self, word: &str) -> Read<Option<Replacement>> {
        Ok(Some(match word {
            "function-body" => {
                let (symbol, body) = (self.symbol()?, self.term()?);
                Replacement::Function(symbol, self.list(Self::var)?, body)
            }
            "predicate-body" => {
                let (symbol, body) = (self.symbol()?, self.formula()?);
                Replacement::Predicate(symbol, self.list(Self::var)?, body)
            }
            "property-body" => Replacement::Property(self.symbol()?, self.formula()?),
            "program-body" => Replacement::Program(self.symbol()?, self.program()?),
            _ => return Ok(None),
        }))
    }
}
