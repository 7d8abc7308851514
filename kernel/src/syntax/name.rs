//! Names of variables and of symbols. The two never meet: `x` the variable is not `x` the constant.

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

macro_rules! name {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(pub(super) Arc<Name>);

        impl $name {
            /// Any text is a name, and equal texts are the same name.
            pub fn new(text: &str) -> Self {
                Self(Arc::new(Name { text: text.into(), hash: digest(&text) }))
            }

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

name! {
    /// A variable, to which a state gives a real number.
    Var
}

name! {
    /// A function, predicate or program without a body. Each sort and number of arguments makes a
    /// different symbol.
    Symbol
}
