//! The words that writer and reader look up. Like all of the format, they can be added to but never changed.

use dlproof_kernel::{Binary, Connective, Modality, Quantifier, Relation, Unary};

pub(super) const MAGIC: &str = "dlproof-proof";
pub(super) const VERSION: u64 = 1;
/// Ends a list that something else follows.
pub(super) const DIVIDER: &str = "/";
/// Stands between a rule and the proofs of its premises.
pub(super) const FROM: &str = "from";

/// An enum whose values have a word each.
pub(super) trait Word: Copy + PartialEq + 'static {
    const WORDS: &'static [(&'static str, Self)];

    fn read(word: &str) -> Option<Self> {
        Self::WORDS.iter().find(|(text, _)| *text == word).map(|&(_, value)| value)
    }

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

words!(Unary: "neg" Neg, "abs" Abs, "sqrt" Sqrt, "exp" Exp, "ln" Ln, "sin" Sin, "cos" Cos);
words!(Binary: "add" Add, "sub" Sub, "mul" Mul, "div" Div, "min" Min, "max" Max);
words!(Relation: "eq" Eq, "ne" Ne, "lt" Lt, "le" Le, "gt" Gt, "ge" Ge);
words!(Connective: "and" And, "or" Or, "implies" Implies, "iff" Iff);
words!(Quantifier: "forall" Forall, "exists" Exists);
words!(Modality: "box" Box, "diamond" Diamond);
