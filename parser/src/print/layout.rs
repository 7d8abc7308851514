//! How each operator is written, and how tightly it binds.

use std::borrow::Cow;

use dlproof_kernel::{
    Binary, Connective, Expr, Formula, FormulaKind, Modality, ProgramKind, Quantifier, Relation,
    Term, TermKind, Unary, Var, Variables,
};
use num_traits::Signed;

use super::numeral::magnitude;
use crate::internal::{NameKind, PI, Scope};
use crate::resolve::{Builtin, Folded, QUALIFIER, fraction, is_real_power};

/// From loose to tight. A part stands in brackets where a tighter level than its own is needed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Loosest,
    Choice,
    Implies,
    Or,
    And,
    Comparison,
    Prefixed,
    Sum,
    Signed,
    Product,
    Power,
    Sequence,
    Atom,
    /// Nothing is this tight, so the brackets always come.
    Bracketed,
}

pub(super) enum Piece {
    Text(Cow<'static, str>),
    Part(Expr, Level),
}

pub(super) fn text(text: impl Into<Cow<'static, str>>) -> Piece {
    Piece::Text(text.into())
}

pub(super) fn part(expr: impl Into<Expr>, needed: Level) -> Piece {
    Piece::Part(expr.into(), needed)
}

pub(super) struct Form {
    level: Level,
    pieces: Vec<Piece>,
}

pub(super) fn form(level: Level, pieces: impl Into<Vec<Piece>>) -> Form {
    Form { level, pieces: pieces.into() }
}

pub(super) fn separated(
    items: impl IntoIterator<Item = Vec<Piece>>,
) -> impl Iterator<Item = Piece> {
    items.into_iter().flat_map(|item| std::iter::once(text(", ")).chain(item)).skip(1)
}

fn application<'a>(name: &str, arguments: impl IntoIterator<Item = &'a Term>) -> Form {
    let mut pieces = vec![text(format!("{name}("))];
    pieces.extend(separated(
        arguments.into_iter().map(|argument| vec![part(argument, Level::Loosest)]),
    ));
    pieces.push(text(")"));
    form(Level::Atom, pieces)
}

pub(super) struct Layout<'a> {
    pub(super) scope: &'a Scope,
    pub(super) folds: bool,
    /// The variables of the whole text, each of which hides any other meaning of its name.
    pub(super) variables: &'a Variables,
}

impl Layout<'_> {
    pub(super) fn pieces(&self, expr: &Expr, needed: Level) -> Vec<Piece> {
        let Form { level, mut pieces } =
            match (self.folds.then(|| self.scope.fold(expr, self.variables)).flatten(), expr) {
                (Some(folded), _) => self.folded(&folded, expr),
                (None, Expr::Term(term)) => self.term(term),
                (None, Expr::Formula(formula)) => self.formula(formula),
                (None, Expr::Program(program)) => self.program(program),
            };
        if level < needed {
            let (open, close) =
                if matches!(expr, Expr::Program(_)) { ("{", "}") } else { ("(", ")") };
            pieces.insert(0, text(open));
            pieces.push(text(close));
        }
        pieces
    }

    fn folded(&self, folded: &Folded, expr: &Expr) -> Form {
        let mut form = self.named(folded.name, &folded.arguments);
        form.pieces.extend(matches!(expr, Expr::Program(_)).then(|| text(";")));
        form
    }

    /// A name without arguments drops its parentheses where it is declared and no variable hides it.
    fn named(&self, name: &str, arguments: &[Term]) -> Form {
        let is_known =
            self.scope.definition(name).is_some() || self.scope.builtin(name, false).is_some();
        if arguments.is_empty() && is_known && !self.variables.contains(&Var::new(name)) {
            return form(Level::Atom, [text(name.to_owned())]);
        }
        application(name, arguments)
    }

    fn builtin(&self, builtin: Builtin, arguments: &[Term]) -> Form {
        let name = builtin.name();
        let qualifier = if self.scope.builtin(name, true).is_some() { "" } else { QUALIFIER };
        self.named(&format!("{qualifier}{name}"), arguments)
    }

    fn term(&self, term: &Term) -> Form {
        let infix = |level, a: &Term, operator, b: &Term, right| {
            form(level, [part(a, level), text(operator), part(b, right)])
        };
        match term.kind() {
            TermKind::Var(variable) => form(Level::Atom, [text(variable.to_string())]),
            TermKind::Number(number) => {
                let (value, digits) = (number.value(), magnitude(&number.value()));
                match (value.is_negative(), digits.contains('/')) {
                    (true, _) => form(Level::Signed, [text("-"), text(digits)]),
                    (false, true) => form(Level::Product, [text(digits)]),
                    (false, false) => form(Level::Atom, [text(digits)]),
                }
            }
            // Without parentheses, these two would be read as numerals.
            TermKind::Unary(Unary::Neg, a)
                if matches!(a.kind(), TermKind::Number(_)) && !a.is(0) =>
            {
                form(Level::Signed, [text("-"), part(a, Level::Bracketed)])
            }
            TermKind::Binary(Binary::Div, a, b) if fraction(a, b).is_some() => {
                infix(Level::Product, a, "/", b, Level::Bracketed)
            }
            TermKind::Unary(Unary::Neg, a) => {
                form(Level::Signed, [text("-"), part(a, Level::Product)])
            }
            TermKind::Unary(function, a) => {
                self.builtin(Builtin::Unary(*function), std::slice::from_ref(a))
            }
            TermKind::Binary(Binary::Add, a, b) => infix(Level::Sum, a, " + ", b, Level::Product),
            TermKind::Binary(Binary::Sub, a, b) => infix(Level::Sum, a, " - ", b, Level::Product),
            TermKind::Binary(Binary::Mul, a, b) => infix(Level::Product, a, "*", b, Level::Power),
            TermKind::Binary(Binary::Div, a, b) => match Builtin::abbreviating(term) {
                Some((function, argument)) => self.builtin(function, &[argument]),
                None => infix(Level::Product, a, "/", b, Level::Power),
            },
            TermKind::Binary(Binary::Pow, a, b) if is_real_power(a, b) => {
                form(Level::Power, [part(a, Level::Atom), text("^"), part(b, Level::Atom)])
            }
            TermKind::Binary(function, a, b) => {
                self.builtin(Builtin::Binary(*function), &[a.clone(), b.clone()])
            }
            TermKind::Power(base, exponent) => {
                form(Level::Power, [part(base, Level::Atom), text(format!("^{exponent}"))])
            }
            TermKind::Apply(symbol, arguments) if symbol.as_str() == PI => {
                self.builtin(Builtin::Pi, arguments)
            }
            TermKind::Apply(symbol, arguments) => self.named(symbol.as_str(), arguments),
            other => unknown(other),
        }
    }

    fn formula(&self, formula: &Formula) -> Form {
        match formula.kind() {
            FormulaKind::Truth(value) => form(Level::Atom, [text(value.to_string())]),
            FormulaKind::Compare(relation, a, b) => form(
                Level::Comparison,
                [part(a, Level::Loosest), text(relation_sign(*relation)), part(b, Level::Loosest)],
            ),
            FormulaKind::Predicate(symbol, arguments) => self.named(symbol.as_str(), arguments),
            FormulaKind::Property(symbol) => {
                form(Level::Atom, [text(self.symbol(symbol, NameKind::Predicate))])
            }
            FormulaKind::Not(p) => form(Level::Prefixed, [text("!"), part(p, Level::Prefixed)]),
            FormulaKind::Binary(connective, p, q) => {
                let (level, left, sign, right) = match connective {
                    Connective::And => (Level::And, Level::Comparison, " & ", Level::And),
                    Connective::Or => (Level::Or, Level::And, " | ", Level::Or),
                    Connective::Implies => (Level::Implies, Level::Or, " -> ", Level::Implies),
                    Connective::Iff => (Level::Loosest, Level::Or, " <-> ", Level::Or),
                };
                form(level, [part(p, left), text(sign), part(q, right)])
            }
            FormulaKind::Quantified(quantifier, variable, p) => {
                let word = if *quantifier == Quantifier::Forall { "\\forall" } else { "\\exists" };
                form(
                    Level::Prefixed,
                    [text(format!("{word} {variable} ")), part(p, Level::Prefixed)],
                )
            }
            FormulaKind::Modal(modality, program, p) => {
                let (open, program, close) = match (modality, program.kind()) {
                    (Modality::Box, ProgramKind::Prefixes(whole)) => ("[", whole, "][] "),
                    (Modality::Diamond, ProgramKind::Prefixes(whole)) => ("<", whole, "><> "),
                    (Modality::Box, _) => ("[", program, "] "),
                    (Modality::Diamond, _) => ("<", program, "> "),
                };
                form(
                    Level::Prefixed,
                    [
                        text(open),
                        part(program, Level::Loosest),
                        text(close),
                        part(p, Level::Comparison),
                    ],
                )
            }
            other => unknown(other),
        }
    }
}

fn relation_sign(relation: Relation) -> &'static str {
    match relation {
        Relation::Eq => " = ",
        Relation::Ne => " != ",
        Relation::Lt => " < ",
        Relation::Le => " <= ",
        Relation::Gt => " > ",
        Relation::Ge => " >= ",
    }
}

/// An operator of a later kernel is shown in a form that no parser takes for something else.
pub(super) fn unknown(kind: &impl std::fmt::Debug) -> Form {
    form(Level::Atom, [text(format!("#{kind:?}"))])
}
