//! How programs and games are written.

use dlproof_kernel::{Bindings, FormulaKind, Program, ProgramKind, Symbol, Var};

use super::layout::{Form, Layout, Level, Piece, form, part, separated, text, unknown};
use crate::NameKind;

impl Layout<'_> {
    pub(super) fn program(&self, program: &Program) -> Form {
        match program.kind() {
            ProgramKind::Symbol(symbol) => {
                form(Level::Atom, [text(self.symbol(symbol, NameKind::Program) + ";")])
            }
            ProgramKind::Assign(bindings) => assignment(bindings),
            ProgramKind::Any(variable) => form(Level::Atom, [text(format!("{variable} := *;"))]),
            ProgramKind::Test(condition) => {
                form(Level::Atom, [text("?"), part(condition, Level::Loosest), text(";")])
            }
            ProgramKind::Ode(ode) => {
                let equations = ode
                    .equations
                    .iter()
                    .map(|e| vec![text(format!("{}' = ", e.var)), part(&e.term, Level::Loosest)]);
                let mut pieces: Vec<Piece> =
                    std::iter::once(text("{")).chain(separated(equations)).collect();
                if !matches!(ode.domain.kind(), FormulaKind::Truth(true)) {
                    pieces.extend([text(" & "), part(&ode.domain, Level::And)]);
                }
                pieces.push(text("}"));
                form(Level::Atom, pieces)
            }
            ProgramKind::Sequence(a, b) => {
                form(Level::Sequence, [part(a, Level::Atom), text(" "), part(b, Level::Sequence)])
            }
            ProgramKind::Choice(a, b) => form(
                Level::Choice,
                [part(a, Level::Sequence), text(" ++ "), part(b, Level::Choice)],
            ),
            ProgramKind::Loop(body) => postfixed(body, "*"),
            ProgramKind::Dual(game) => match demons_options(game) {
                Some((a, b)) => form(
                    Level::Loosest,
                    [part(a, Level::Sequence), text(" ∩ "), part(b, Level::Sequence)],
                ),
                None => postfixed(game, "^@"),
            },
            ProgramKind::Prefixes(whole) => postfixed(whole, "^[]"),
            other => unknown(other),
        }
    }

    /// A symbol's name, with its footprint if the name alone would have another.
    pub(super) fn symbol(&self, symbol: &Symbol, kind: NameKind) -> String {
        let footprint = symbol.footprint();
        let plain = self.scope.footprint_of(symbol.as_str(), kind);
        if plain.as_ref() == Some(footprint) {
            return symbol.to_string();
        }
        let lists = [("keeps", &footprint.keeps), ("without", &footprint.without)];
        let clauses = lists.into_iter().filter(|(_, list)| !list.is_empty()).map(|(word, list)| {
            format!("{word} {}", list.iter().map(Var::as_str).collect::<Vec<_>>().join(", "))
        });
        let clauses: Vec<String> =
            footprint.game.then(|| "game".to_owned()).into_iter().chain(clauses).collect();
        format!("{symbol}{{|{}|}}", clauses.join(" "))
    }
}

fn postfixed(program: &Program, sign: &'static str) -> Form {
    form(Level::Atom, [part(program, Level::Bracketed), text(sign)])
}

/// The `a` and `b` for which the dual of this game is `a ∩ b`.
fn demons_options(game: &Program) -> Option<(&Program, &Program)> {
    let ProgramKind::Choice(a, b) = game.kind() else { return None };
    match (a.kind(), b.kind()) {
        (ProgramKind::Dual(a), ProgramKind::Dual(b)) => Some((a, b)),
        _ => None,
    }
}

fn assignment(bindings: &Bindings) -> Form {
    let variables: Vec<&str> = bindings.iter().map(|binding| binding.var.as_str()).collect();
    let mut pieces = vec![text(format!("{} := ", variables.join(", ")))];
    pieces.extend(separated(bindings.terms().map(|value| vec![part(value, Level::Loosest)])));
    pieces.push(text(";"));
    form(Level::Atom, pieces)
}
