//! The declaration of a name, as both languages have it.

use crate::{Diagnostic, Fragment, Location};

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
    /// A hybrid program.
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
    pub(crate) parameters: Option<Vec<Location>>,
    pub(crate) body: Body,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    /// A variable, or a symbol that stands for anything.
    None,
    Given(Fragment),
    /// The name is known, but the rest could not be read.
    Broken(Diagnostic),
}

impl Declaration {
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
