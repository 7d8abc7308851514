//! The three sorts of expression.

use dlproof_kernel::{Expr, Formula, FormulaKind, Program, ProgramKind, Symbol, Term, TermKind};

use crate::NameKind;

/// What a place in the text asks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Term,
    Formula,
    Program,
}

impl Sort {
    pub(super) fn described(self) -> &'static str {
        match self {
            Sort::Term => "a term",
            Sort::Formula => "a formula",
            Sort::Program => "a program",
        }
    }

    pub(super) fn of(kind: NameKind) -> Sort {
        match kind {
            NameKind::Predicate => Sort::Formula,
            NameKind::Program => Sort::Program,
            _ => Sort::Term,
        }
    }

    /// The symbol of this sort that stands for anything.
    pub(super) fn symbol(self, name: &str, arguments: Option<Vec<Term>>) -> Expr {
        self.of_symbol(Symbol::new(name), arguments)
    }

    pub(super) fn of_symbol(self, symbol: Symbol, arguments: Option<Vec<Term>>) -> Expr {
        match (self, arguments) {
            (Sort::Term, arguments) => {
                Expr::Term(Term::new(TermKind::Apply(symbol, arguments.unwrap_or_default())))
            }
            (Sort::Formula, Some(arguments)) => {
                Expr::Formula(Formula::new(FormulaKind::Predicate(symbol, arguments)))
            }
            (Sort::Formula, None) => Expr::Formula(Formula::property(symbol)),
            (Sort::Program, _) => Expr::Program(Program::new(ProgramKind::Symbol(symbol))),
        }
    }
}
