//! The declaration of a name, as both languages have it.

use crate::text::lexer::Token;
use crate::{Diagnostic, Fragment, Location, grammar};

/// What a declared name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    /// A real variable, which programs may change.
    Variable,
    /// A real that no program changes.
    Constant,
    /// A function of reals.
    Function,
    /// A predicate.
    Predicate,
    /// A hybrid program or game.
    Program,
}

impl NameKind {
    /// The kind in words, such as "a variable".
    pub fn described(self) -> &'static str {
        match self {
            NameKind::Variable => "a variable",
            NameKind::Constant => "a constant",
            NameKind::Function => "a function",
            NameKind::Predicate => "a predicate",
            NameKind::Program => "a program",
        }
    }
}

/// The declaration of one name.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub(crate) kind: NameKind,
    pub(crate) name: Location,
    /// `None` without parentheses: such a predicate may read every variable.
    pub(crate) parameters: Option<Vec<Parameter>>,
    pub(crate) footprint: WrittenFootprint,
    pub(crate) body: Body,
}

#[derive(Clone, Debug)]
pub(crate) enum Parameter {
    Value(Location),
    /// `var x`, which takes a variable.
    Variable(Location),
    /// An archive's `R` alone, which the body calls by its place.
    Unnamed,
}

impl Parameter {
    pub(crate) fn name(&self) -> Option<&Location> {
        match self {
            Parameter::Value(name) | Parameter::Variable(name) => Some(name),
            Parameter::Unnamed => None,
        }
    }
}

/// What a symbol without a body may stand for.
#[derive(Clone, Debug, Default)]
pub(crate) struct WrittenFootprint {
    pub(crate) game: bool,
    pub(crate) keeps: Vec<Location>,
    pub(crate) without: Vec<Location>,
}

impl WrittenFootprint {
    /// Reads `keeps x, y` and `without t`, as far as the text starts with them.
    pub(crate) fn read_clauses(&mut self, rest: &mut Fragment) -> Result<(), Diagnostic> {
        loop {
            if rest.eat_word("keeps") {
                self.keeps.extend(variable_list(rest)?);
            } else if rest.eat_word("without") {
                self.without.extend(variable_list(rest)?);
            } else {
                return Ok(());
            }
        }
    }
}

pub(crate) fn variable_list(rest: &mut Fragment) -> Result<Vec<Location>, Diagnostic> {
    let mut names = vec![rest.expect(Token::Name, "a variable")?];
    while rest.eat(Token::Comma) {
        names.push(rest.expect(Token::Name, "a variable")?);
    }
    Ok(names)
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    /// A variable, or a symbol that stands for anything.
    None,
    Given(Fragment),
    /// An archive's `implicit`: the initial values and the ODE of these functions, of which this is one.
    Implicit(Vec<Location>, Fragment),
    /// The name is known, but the rest could not be read.
    Broken(Diagnostic),
}

impl Declaration {
    /// A name with nothing after it.
    pub(crate) fn bare(kind: NameKind, name: Location) -> Declaration {
        let footprint = WrittenFootprint::default();
        Declaration { kind, name, parameters: None, footprint, body: Body::None }
    }

    /// Why it cannot be read, whatever its names may mean.
    pub(crate) fn syntax_fault(&self) -> Option<Diagnostic> {
        match &self.body {
            Body::None => None,
            Body::Broken(fault) => Some(fault.clone()),
            Body::Given(body) if self.kind != NameKind::Program => grammar::expression(body).err(),
            Body::Given(body) | Body::Implicit(_, body) => grammar::program(body).err(),
        }
    }

    /// What is declared.
    pub fn kind(&self) -> NameKind {
        self.kind
    }

    /// The name, where it is declared.
    pub fn name(&self) -> &Location {
        &self.name
    }

    /// Whether it abbreviates something, as opposed to standing for anything.
    pub fn has_body(&self) -> bool {
        !matches!(self.body, Body::None)
    }
}
