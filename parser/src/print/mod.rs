//! From the kernel's syntax back to text that reads as the same tree.

mod layout;
mod numeral;
pub(crate) mod parts;
mod program;

use dlproof_kernel::{Expr, Formula, Program, Sequent, Side, Term, Variables};

use self::layout::{Layout, Level, Piece};
use crate::Scope;

/// Writes expressions as text, with only the parentheses that are needed or help.
#[derive(Clone, Debug)]
pub struct Printer {
    scope: Scope,
    folds: bool,
    longest: usize,
}

impl Default for Printer {
    fn default() -> Printer {
        Printer::new()
    }
}

impl Printer {
    /// A printer whose text the `parse_` functions read back: a constant is written `c()`.
    pub fn new() -> Printer {
        Printer::in_scope(&Scope::open())
    }

    /// A printer whose text reads back in this scope. It writes a definition's name wherever that is exact.
    #[doc(hidden)]
    pub fn in_scope(scope: &Scope) -> Printer {
        Printer { scope: scope.clone(), folds: true, longest: usize::MAX }
    }

    /// Leaves every definition expanded.
    #[doc(hidden)]
    pub fn expanded(self) -> Printer {
        Printer { folds: false, ..self }
    }

    /// Breaks off each text with `...` after about this many bytes.
    pub fn at_most(self, longest: usize) -> Printer {
        Printer { longest, ..self }
    }

    /// The text of a term.
    pub fn term(&self, term: &Term) -> String {
        self.write(term.into(), term.named())
    }

    /// The text of a formula.
    pub fn formula(&self, formula: &Formula) -> String {
        self.write(formula.into(), formula.named())
    }

    /// The text of a program.
    pub fn program(&self, program: &Program) -> String {
        self.write(program.into(), program.named())
    }

    /// The text of an expression of any sort.
    pub fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Term(term) => self.term(term),
            Expr::Formula(formula) => self.formula(formula),
            Expr::Program(program) => self.program(program),
        }
    }

    /// The text of each formula on one side of a sequent, as it is asked for. A name means the same on both sides.
    #[doc(hidden)]
    pub fn side<'a>(
        &'a self,
        sequent: &'a Sequent,
        side: Side,
    ) -> impl ExactSizeIterator<Item = String> + 'a {
        let variables = sequent
            .formulas()
            .fold(Variables::default(), |all, formula| all.union(formula.named()));
        sequent.side(side).iter().map(move |formula| self.write(formula.into(), &variables))
    }

    /// The text of a sequent, on one line. Each side breaks off on its own.
    pub fn sequent(&self, sequent: &Sequent) -> String {
        let joined = |side: Side| {
            let mut text = String::new();
            for formula in self.side(sequent, side) {
                match text.len() {
                    0 => text = formula,
                    length if length > self.longest => return text + ", ...",
                    _ => text = text + ", " + &formula,
                }
            }
            text
        };
        format!("{} |- {}", joined(Side::Left), joined(Side::Right)).trim().to_owned()
    }

    /// Keeps a list of what is left to write in place of recursion, so any depth can be printed on any thread.
    fn write(&self, expr: Expr, variables: &Variables) -> String {
        let layout = Layout { scope: &self.scope, folds: self.folds, variables };
        let (mut text, mut pending) = (String::new(), vec![Piece::Part(expr, Level::Loosest)]);
        while let Some(piece) = pending.pop() {
            match piece {
                _ if text.len() > self.longest => return text + "...",
                Piece::Text(piece) => text.push_str(&piece),
                Piece::Part(part, needed) => {
                    pending.extend(layout.pieces(&part, needed).into_iter().rev())
                }
            }
        }
        text
    }
}
