//! The functions and constants that need no declaration.

use dlproof_kernel::{Binary, Formula, Relation, Symbol, Term, TermKind, Unary};

use crate::{Diagnostic, Location};

/// The name of the constant symbol that `pi` is. No declaration can make a name with a dot.
pub const PI: &str = "math.pi";
/// The name of the function symbol that `old(x)` applies in a hint.
pub const OLD: &str = "old";
/// The start of the name of the property that an exercise's blank is. Its line and column follow.
pub const BLANK: &str = "____@";
/// Before a built-in's name, this reaches it even where a declaration hides it.
pub(crate) const QUALIFIER: &str = "math.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Unary(Unary),
    Binary(Binary),
    Tan,
    Sinh,
    Cosh,
    Tanh,
    E,
    Pi,
}

const NAMES: [(&str, Builtin); 22] = [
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
    ("sinh", Builtin::Sinh),
    ("cosh", Builtin::Cosh),
    ("tanh", Builtin::Tanh),
    ("arctan", Builtin::Unary(Unary::Atan)),
    ("arcsin", Builtin::Unary(Unary::Asin)),
    ("arccos", Builtin::Unary(Unary::Acos)),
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

    pub(super) fn all() -> impl Iterator<Item = Builtin> {
        NAMES.iter().map(|&(_, builtin)| builtin)
    }

    pub(super) fn names() -> impl Iterator<Item = &'static str> {
        NAMES.iter().map(|(name, _)| *name)
    }

    pub(crate) fn arity(self) -> usize {
        match self {
            Builtin::E | Builtin::Pi => 0,
            Builtin::Unary(_) | Builtin::Tan | Builtin::Sinh | Builtin::Cosh | Builtin::Tanh => 1,
            Builtin::Binary(_) => 2,
        }
    }

    /// Whether an archive that needs no declarations has to import it, since there its name is free for any function.
    pub(super) fn needs_import(self) -> bool {
        matches!(
            self,
            Builtin::Unary(Unary::Atan | Unary::Asin | Unary::Acos)
                | Builtin::Binary(Binary::Pow)
                | Builtin::Sinh
                | Builtin::Cosh
                | Builtin::Tanh
        )
    }

    /// The function and the argument that a quotient is the expansion of.
    pub(crate) fn abbreviating(quotient: &Term) -> Option<(Builtin, Term)> {
        let TermKind::Binary(Binary::Div, numerator, _) = quotient.kind() else { return None };
        let first = match numerator.kind() {
            TermKind::Binary(Binary::Add | Binary::Sub, first, _) => first,
            _ => numerator,
        };
        let TermKind::Unary(Unary::Sin | Unary::Exp, argument) = first.kind() else { return None };
        [Builtin::Tan, Builtin::Sinh, Builtin::Cosh, Builtin::Tanh]
            .into_iter()
            .find(|function| function.apply(std::slice::from_ref(argument)) == *quotient)
            .map(|function| (function, argument.clone()))
    }

    /// The caller has counted the arguments.
    pub(crate) fn apply(self, arguments: &[Term]) -> Term {
        let both_ways = |operator: Binary| {
            let argument = &arguments[0];
            operator.of(Unary::Exp.of(argument), Unary::Exp.of(Unary::Neg.of(argument)))
        };
        match self {
            Builtin::Unary(function) => function.of(&arguments[0]),
            Builtin::Binary(function) => function.of(&arguments[0], &arguments[1]),
            Builtin::Tan => Unary::Sin.of(&arguments[0]) / Unary::Cos.of(&arguments[0]),
            Builtin::Sinh => Binary::Div.of(both_ways(Binary::Sub), 2),
            Builtin::Cosh => Binary::Div.of(both_ways(Binary::Add), 2),
            Builtin::Tanh => both_ways(Binary::Sub) / both_ways(Binary::Add),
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

/// How KeYmaera X prints the functions that it defines by a formula, without the spaces.
const INTERPRETED: [(&str, Builtin); 4] = [
    ("abs<<._1<0&._0=-._1|._1>=0&._0=._1>>", Builtin::Unary(Unary::Abs)),
    ("abs<<._1<0&._0=-(._1)|._1>=0&._0=._1>>", Builtin::Unary(Unary::Abs)),
    ("min<<._1<._2&._0=._1|._1>=._2&._0=._2>>", Builtin::Binary(Binary::Min)),
    ("max<<._1<._2&._0=._2|._1>=._2&._0=._1>>", Builtin::Binary(Binary::Max)),
];

/// The built-in that an archive's `f<< FORMULA >>` defines, if it is one.
pub(crate) fn interpreted(written: &str) -> Option<Builtin> {
    let written = written.replace(' ', "");
    INTERPRETED.iter().find(|(known, _)| *known == written).map(|&(_, builtin)| builtin)
}

pub(crate) fn defined_by_formula(place: Location) -> Diagnostic {
    Diagnostic::unsupported(place, "functions defined by a formula are not supported")
}
