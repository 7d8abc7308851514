//! An entry's Bellerophon scripts: as trees, and as the formulas and terms that they name.

mod quotes;
mod syntax;
pub mod tree;

use std::collections::HashSet;

use dlproof_kernel::{Binding, Expr, Formula, Term};

use super::Problem;
use crate::resolve::Undeclared;
use crate::text::lexer::{Dialect, Token};
use crate::{Fragment, Scope};

/// One use of a tactic in a script, with the arguments that could be read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ScriptHint {
    /// The tactic's name in Bellerophon, such as `loop`, `dC`, `dG`, `dbx`, `cut` or `existsR`.
    pub tactic: String,
    /// Its arguments, in order.
    pub candidates: Vec<Candidate>,
}

/// An argument of a tactic. It may have variables that the script introduces, and `old(x)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Candidate {
    /// A formula.
    Formula(Formula),
    /// A term.
    Term(Term),
    /// The equations of differential ghosts.
    Equations(Vec<Binding>),
}

/// The tactics whose strings are names or messages, although they may read as terms.
const NOT_MATHEMATICS: [&str; 12] = [
    "print",
    "debug",
    "label",
    "done",
    "QE",
    "useSolver",
    "expand",
    "useAt",
    "useLemma",
    "useLemmaAt",
    "byUS",
    "pending",
];

impl Problem {
    /// The entry's scripts, in order.
    pub fn script_trees(&self) -> Vec<Vec<tree::Tactic>> {
        let scope = self.scope.taking(Undeclared::Allowed);
        let mut quotes = quotes::Quotes::new(scope, &self.statement.sequent);
        self.scripts.iter().map(|script| syntax::Reader::script(script, &mut quotes)).collect()
    }

    /// Whether the entry has a script.
    pub fn has_scripts(&self) -> bool {
        !self.scripts.is_empty()
    }

    /// What the entry's scripts give to their tactics, in order and without repeats.
    pub fn script_hints(&self) -> Vec<ScriptHint> {
        let scope = self.scope.taking(Undeclared::Allowed);
        let (mut hints, mut seen) = (Vec::new(), HashSet::new());
        for script in &self.scripts {
            let is_call =
                |&at: &usize| script.is(at, Token::Name) && script.is(at + 1, Token::OpenParen);
            for at in (0..script.len())
                .filter(is_call)
                .filter(|&at| !NOT_MATHEMATICS.contains(&script.text(at)))
            {
                // Strings after the position say what is there, and are no arguments.
                let arguments = (at + 2..script.len())
                    .take_while(|&at| script.is(at, Token::String) || script.is(at, Token::Comma));
                let strings = arguments
                    .filter(|&at| script.is(at, Token::String))
                    .map(|at| script.quoted(at));
                let fragments = strings
                    .map(|string| Fragment::lex(string.source(), string.span(), Dialect::Kyx));
                let candidates: Vec<Candidate> = fragments
                    .flat_map(|list| members(&list))
                    .filter_map(|one| self.candidate(&scope, &one))
                    .collect();
                let hint = ScriptHint { tactic: script.text(at).to_owned(), candidates };
                if !hint.candidates.is_empty() && seen.insert(hint.clone()) {
                    hints.push(hint);
                }
            }
        }
        hints
    }

    fn candidate(&self, scope: &Scope, fragment: &Fragment) -> Option<Candidate> {
        let mut resolver = scope.resolver().at_goal(&self.statement.sequent);
        let braced = fragment.is(0, Token::OpenBrace);
        let inner = if braced { fragment.slice(1..fragment.len() - 1) } else { fragment.clone() };
        if inner.is_equation() {
            let pieces = inner
                .split_before(|at| inner.is(at, Token::Comma) && inner.after(at + 1).is_equation());
            let equations: Vec<Fragment> = pieces
                .iter()
                .map(|piece| piece.after(usize::from(piece.is(0, Token::Comma))))
                .collect();
            return resolver.equations(&equations).ok().map(Candidate::Equations);
        }
        match resolver.expression(fragment).ok()? {
            Expr::Formula(formula) => Some(Candidate::Formula(formula)),
            Expr::Term(term) => Some(Candidate::Term(term)),
            Expr::Program(_) => None,
        }
    }
}

/// The members of `a :: b :: nil`, or the fragment itself if it is no list.
fn members(list: &Fragment) -> Vec<Fragment> {
    let is_separator =
        |text: &Fragment, at: usize| text.is(at, Token::Colon) && text.is(at + 1, Token::Colon);
    let pieces = list.split_before(|at| is_separator(list, at));
    let members =
        pieces.iter().map(|piece| piece.after(if is_separator(piece, 0) { 2 } else { 0 }));
    members.filter(|member| member.as_name() != Some("nil")).collect()
}
