//! One entry of the archive, with what is written for it.

use std::collections::{HashMap, HashSet};

use dlproof_kernel::{Expr, FormulaKind, ProgramKind, Sequent, Symbol, TermKind};
use dlproof_parser::internal::NameKind;
use dlproof_parser::internal::archive::transcript::{Item, Transcript, Word, is_builtin};
use dlproof_tactics::internal::nodes;

use super::names::Names;
use crate::StatedTheorem;

pub(super) struct Entry {
    pub(super) source: StatedTheorem,
    pub(super) name: String,
    pub(super) transcript: Transcript,
    /// What it states, unless it is left out.
    pub(super) statement: Option<Sequent>,
    /// Whether its statement is printed with the definitions expanded.
    pub(super) is_expanded: bool,
    /// The definitions that a `.dl` file cannot have as they are written.
    pub(super) unusable: HashSet<String>,
    /// The file's name for each of its symbols.
    pub(super) symbols: HashMap<String, String>,
    /// Its declarations, each with its name in the archive, and its theorem.
    pub(super) items: Vec<(String, String)>,
    pub(super) theorem: String,
    pub(super) proof: String,
    /// How it falls short of the archive's entry.
    pub(super) loss: Option<String>,
}

pub(super) fn names_in(words: &[Word]) -> impl Iterator<Item = &String> {
    words.iter().filter_map(|word| if let Word::Name(name) = word { Some(name) } else { None })
}

impl Entry {
    pub(super) fn item(&self, name: &str) -> Option<&Item> {
        self.transcript.items.iter().find(|item| item.name == name)
    }

    pub(super) fn reserve(&self, names: &mut Names) {
        let items = &self.transcript.items;
        let named =
            self.statement.iter().flat_map(Sequent::formulas).flat_map(|it| it.named().to_vec());
        let declared = items
            .iter()
            .filter(|item| item.kind == NameKind::Variable)
            .map(|item| item.name.clone());
        names.declared.extend(declared.clone());
        let variables =
            HashSet::<String>::from_iter(named.map(|var| var.to_string()).chain(declared));
        let bodies = items.iter().filter_map(|item| item.body.as_deref());
        let used = Vec::from_iter(
            bodies.chain([&self.transcript.formula[..]]).flat_map(names_in).cloned(),
        );
        let is_own = |name: &str| {
            variables.contains(name) || self.item(name).is_some_and(|it| !self.announces(it))
        };
        names
            .builtins
            .extend(used.iter().filter(|name| is_builtin(name) && !is_own(name)).cloned());
        names.written.extend(used.into_iter().chain(items.iter().map(|item| item.name.clone())));
        names.variables.extend(variables);
    }

    /// Whether the item only says that a built-in function is used.
    pub(super) fn announces(&self, item: &Item) -> bool {
        let is_symbol =
            || self.statement.iter().flat_map(symbols).any(|(_, it, _)| it.as_str() == item.name);
        item.kind == NameKind::Function
            && item.body.is_none()
            && is_builtin(&item.name)
            && !is_symbol()
    }

    /// A name as the file has it, and whether it needs no parentheses.
    pub(super) fn spell(&self, names: &Names, name: &str) -> (String, bool) {
        match self.symbols.get(name) {
            Some(ours) => {
                let is_bare = |item: &Item| item.kind == NameKind::Constant || item.body.is_some();
                (ours.clone(), self.item(name).is_some_and(is_bare))
            }
            None if names.builtins.contains(name)
                && self.item(name).is_none_or(|it| it.kind != NameKind::Variable) =>
            {
                (name.to_owned(), false)
            }
            None => (names.variable(name), false),
        }
    }
}

/// The symbols of a statement, each with its kind and the number of its arguments.
pub(super) fn symbols(statement: &Sequent) -> Vec<(NameKind, Symbol, usize)> {
    let mut found = Vec::new();
    for node in statement.formulas().flat_map(nodes) {
        let symbol = match &node {
            Expr::Term(term) => match term.kind() {
                TermKind::Apply(symbol, none) if none.is_empty() => {
                    (NameKind::Constant, symbol.clone(), 0)
                }
                TermKind::Apply(symbol, arguments) => {
                    (NameKind::Function, symbol.clone(), arguments.len())
                }
                _ => continue,
            },
            Expr::Formula(formula) => match formula.kind() {
                FormulaKind::Predicate(symbol, arguments) => {
                    (NameKind::Predicate, symbol.clone(), arguments.len())
                }
                _ => continue,
            },
            Expr::Program(program) => match program.kind() {
                ProgramKind::Symbol(symbol) => (NameKind::Program, symbol.clone(), 0),
                _ => continue,
            },
        };
        if !found.contains(&symbol) {
            found.push(symbol);
        }
    }
    found
}
