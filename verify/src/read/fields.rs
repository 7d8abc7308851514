//! The words of one line.

use std::str::FromStr;

use dlproof_kernel::{
    Bindings, Formula, Position, Program, Replacement, Sequent, Symbol, Term, Var,
};

use super::Entry;
use crate::Error;
use crate::vocabulary::{DIVIDER, FROM};

pub(super) type Read<T> = Result<T, Error>;

pub(super) struct Fields<'a> {
    rest: &'a str,
    /// What each earlier line defines.
    earlier: &'a [Entry],
}

/// Methods that read a reference to a line of one sort.
macro_rules! references {
    ($($method:ident -> $sort:ty, $described:literal, $entry:pat => $value:ident;)*) => {
        $(pub(super) fn $method(&mut self) -> Read<$sort> {
            match self.reference() {
                Some($entry) => Ok($value.clone()),
                _ => Err(self.expected(concat!("the earlier line of ", $described))),
            }
        })*
    };
}

impl<'a> Fields<'a> {
    pub(super) fn new(line: &'a str, earlier: &'a [Entry]) -> Fields<'a> {
        Fields { rest: line, earlier }
    }

    pub(super) fn line(&self) -> usize {
        self.earlier.len() + 1
    }

    pub(super) fn expected(&self, expected: &'static str) -> Error {
        Error::Malformed { line: self.line(), expected }
    }

    fn split(&self) -> (&'a str, &'a str) {
        self.rest.split_once(' ').unwrap_or((self.rest, ""))
    }

    fn next(&mut self) -> &'a str {
        let word;
        (word, self.rest) = self.split();
        word
    }

    pub(super) fn word(&mut self, expected: &'static str) -> Read<&'a str> {
        Some(self.next()).filter(|word| !word.is_empty()).ok_or(self.expected(expected))
    }

    pub(super) fn eat(&mut self, word: &str) -> bool {
        self.split().0 == word && self.next() == word
    }

    pub(super) fn divider(&mut self) -> Read<()> {
        if self.eat(DIVIDER) { Ok(()) } else { Err(self.expected("`/`")) }
    }

    pub(super) fn remainder(&mut self) -> &'a str {
        std::mem::take(&mut self.rest)
    }

    pub(super) fn end(&self) -> Read<()> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// Reads items up to a divider, the premises or the end of the line.
    pub(super) fn list<T>(&mut self, item: impl Fn(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut items = Vec::new();
        while !matches!(self.split().0, "" | DIVIDER | FROM) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub(super) fn natural<T: FromStr>(&mut self) -> Read<T> {
        self.next().parse().map_err(|_| self.expected("a natural number of fitting size"))
    }

    pub(super) fn position(&mut self) -> Read<Position> {
        match self.next().split_at_checked(1).map(|(side, index)| (side, index.parse())) {
            Some(("L", Ok(index))) => Ok(Position::left(index)),
            Some(("R", Ok(index))) => Ok(Position::right(index)),
            _ => Err(self.expected("a position such as `L0` or `R0`")),
        }
    }

    fn reference(&mut self) -> Option<&'a Entry> {
        let line: usize = self.next().strip_prefix('#')?.parse().ok()?;
        self.earlier.get(line.checked_sub(1)?)
    }

    references! {
        var -> Var, "a name", Entry::Name(var, _) => var;
        symbol -> Symbol, "a name", Entry::Name(_, symbol) | Entry::Symbol(symbol) => symbol;
        term -> Term, "a term", Entry::Term(term) => term;
        formula -> Formula, "a formula", Entry::Formula(formula) => formula;
        program -> Program, "a program", Entry::Program(program) => program;
        bindings -> Bindings, "bindings", Entry::Bindings(bindings) => bindings;
        sequent -> Sequent, "a sequent", Entry::Sequent(sequent) => sequent;
        replacement -> Replacement, "a body", Entry::Replacement(body) => body;
        step -> usize, "a step", Entry::Step(index) => index;
    }
}
