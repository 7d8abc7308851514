//! The words that writer and reader look up. Like all of the format, they can be added to but never changed.

use dlproof_kernel::{Binary, Connective, Modality, Quantifier, Relation, Unary};

/// Starts the first line.
pub const MAGIC: &str = "dlproof-proof";
/// Follows it.
pub const VERSION: u64 = 1;
/// Ends a list that something else follows.
pub const DIVIDER: &str = "/";
/// Stands between a rule and the proofs of its premises.
pub const FROM: &str = "from";

/// An enum whose values have a word each.
pub trait Word: Copy + PartialEq + 'static {
    /// Each word with its value.
    const WORDS: &'static [(&'static str, Self)];

    /// The value of a word.
    fn read(word: &str) -> Option<Self> {
        Self::WORDS.iter().find(|(text, _)| *text == word).map(|&(_, value)| value)
    }

    /// The word for a value.
    fn word(self) -> Option<&'static str> {
        Self::WORDS.iter().find(|(_, value)| *value == self).map(|&(text, _)| text)
    }
}

macro_rules! words {
    ($sort:ident: $($word:literal $value:ident),*) => {
        impl Word for $sort {
            const WORDS: &'static [(&'static str, Self)] = &[$(($word, $sort::$value)),*];
        }
    };
}

words!(Unary: "neg" Neg, "abs" Abs, "sqrt" Sqrt, "exp" Exp, "ln" Ln, "sin" Sin, "cos" Cos,
    "atan" Atan, "asin" Asin, "acos" Acos);
words!(Binary: "add" Add, "sub" Sub, "mul" Mul, "div" Div, "min" Min, "max" Max, "pow" Pow);
words!(Relation: "eq" Eq, "ne" Ne, "lt" Lt, "le" Le, "gt" Gt, "ge" Ge);
words!(Connective: "and" And, "or" Or, "implies" Implies, "iff" Iff);
words!(Quantifier: "forall" Forall, "exists" Exists);
words!(Modality: "box" Box, "diamond" Diamond);
