//! Names of variables and of symbols. The two never meet: `x` the variable is not `x` the constant.

use super::Variables;
use std::collections::BTreeSet;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

pub(super) fn digest(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Name {
    text: Box<str>,
    pub(super) hash: u64,
}

impl Name {
    fn new(text: &str) -> Arc<Self> {
        Arc::new(Self { text: text.into(), hash: digest(&text) })
    }
}

/// A variable, to which a state gives a real number.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Var(pub(super) Arc<Name>);

/// A function, predicate, program or game without a body. Each sort, number of arguments and
/// [`Footprint`] makes a different symbol.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbol(Arc<Name>, Arc<Footprint>);

/// What a symbol for a program or a property may stand for. By default that is any program, or any
/// property.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Footprint {
    /// Whether it may also be a game.
    pub game: bool,
    /// Variables that it may read, but does not write.
    pub keeps: BTreeSet<Var>,
    /// Variables that it neither reads nor writes.
    pub without: BTreeSet<Var>,
}

impl Var {
    /// Any text is a name, and equal texts are the same name.
    pub fn new(text: &str) -> Self {
        Self(Name::new(text))
    }
}

impl Symbol {
    /// The symbol of this name with the default footprint. Any text is a name.
    pub fn new(text: &str) -> Self {
        Self(Name::new(text), Arc::default())
    }

    /// The symbol of the same name with this footprint. A variable in both its sets is left out of
    /// `keeps`, so that exchanging two variables of `without` gives the same symbol.
    pub fn with(&self, mut footprint: Footprint) -> Self {
        footprint.keeps = &footprint.keeps - &footprint.without;
        Self(self.0.clone(), Arc::new(footprint))
    }

    /// What the symbol may stand for.
    pub fn footprint(&self) -> &Footprint {
        &self.1
    }
}

impl Footprint {
    /// The variables of both sets, which the symbol leaves as they are.
    pub(crate) fn unchanged(&self) -> Variables {
        self.keeps.iter().chain(&self.without).collect()
    }

    pub(crate) fn unread(&self) -> Variables {
        self.without.iter().collect()
    }
}

macro_rules! name {
    ($name:ident) => {
        impl $name {
            /// The text of the name.
            pub fn as_str(&self) -> &str {
                &self.0.text
            }
        }

        impl Hash for $name {
            fn hash<H: Hasher>(&self, state: &mut H) {
                state.write_u64(self.0.hash);
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str(self.as_str())
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str(self.as_str())
            }
        }
    };
}

name!(Var);
name!(Symbol);
