//! The functions and constants that need no declaration.

use dlproof_kernel::{Binary, Formula, Relation, Symbol, Term, TermKind, Unary};

/// The name of the constant symbol that `pi` is. No declaration can make a name with a dot.
pub const PI: &str = "math.pi";
/// The name of the function symbol that `old(x)` applies in a hint.
pub const OLD: &str = "old";
/// Before a built-in's name, this reaches it even where a declaration hides it.
pub(crate) const QUALIFIER: &str = "math.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Unary(Unary),
    Binary(Binary),
    Tan,
    E,
    Pi,
}

const NAMES: [(&str, Builtin); 16] = [
    ("abs", Builtin::Unary(Unary::Abs)),
    ("sqrt", Builtin::Unary(Unary::Sqrt)),
    ("exp", Builtin::Unary(Unary::Exp)),
    ("ln", Builtin::Unary(Unary::Ln)),
    ("sin", Builtin::Unary(Unary::Sin)),
    ("cos", Builtin::Unary(Unary::Cos)),
    ("atan", Builtin::Unary(Unary::Atan)),
    ("asin", Builtin::Unary(Unary::Asin)),
    ("acos", Builtin::Unary(Unary::Acos)),
    ("pow", Builtin::Binary(Binary::Pow)),
    ("min", Builtin::Binary(Binary::Min)),
    ("max", Builtin::Binary(Binary::Max)),
    ("tan", Builtin::Tan),
    ("e", Builtin::E),
    ("pi", Builtin::Pi),
    ("π", Builtin::Pi),
];

impl Builtin {
    pub(crate) fn named(name: &str) -> Option<Builtin> {
        let name = name.strip_prefix(QUALIFIER).unwrap_or(name);
        NAMES.iter().find(|(known, _)| *known == name).map(|&(_, builtin)| builtin)
    }

    pub(crate) fn name(self) -> &'static str {
        NAMES.iter().find(|(_, builtin)| *builtin == self).map_or("?", |(name, _)| name)
    }

    pub(super) fn names() -> impl Iterator<Item = &'static str> {
        NAMES.iter().map(|(name, _)| *name)
    }

    pub(super) fn arity(self) -> usize {
        match self {
            Builtin::E | Builtin::Pi => 0,
            Builtin::Unary(_) | Builtin::Tan => 1,
            Builtin::Binary(_) => 2,
        }
    }

    /// The caller has counted the arguments.
    pub(crate) fn apply(self, arguments: &[Term]) -> Term {
        match self {
            Builtin::Unary(function) => function.of(&arguments[0]),
            Builtin::Binary(function) => function.of(&arguments[0], &arguments[1]),
            Builtin::Tan => Unary::Sin.of(&arguments[0]) / Unary::Cos.of(&arguments[0]),
            Builtin::E => Unary::Exp.of(1),
            Builtin::Pi => Term::new(TermKind::Apply(Symbol::new(PI), Vec::new())),
        }
    }
}

/// What makes the symbol mean π: the sine has no other zero between 3 and 4.
pub(super) fn definition_of_pi() -> Formula {
    let pi = Builtin::Pi.apply(&[]);
    Formula::all([
        Relation::Lt.of(3, &pi),
        Relation::Lt.of(&pi, 4),
        Relation::Eq.of(Unary::Sin.of(&pi), 0),
    ])
}
