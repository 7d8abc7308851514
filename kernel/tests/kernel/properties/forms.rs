//! Which of games, footprints and traces a case has, so that no rule is tested without them.

use dlproof_kernel::{Expr, Formula, FormulaKind, ProgramKind, Symbol};
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    Game,
    Footprint,
    Trace,
}

impl Form {
    pub const ALL: [Self; 3] = [Self::Game, Self::Footprint, Self::Trace];

    pub fn all_in<'a>(formulas: impl IntoIterator<Item = &'a Formula>) -> BTreeSet<Self> {
        let mut forms = BTreeSet::new();
        let mut pending = Vec::from_iter(formulas.into_iter().map(Expr::from));
        while let Some(expr) = pending.pop() {
            forms.extend(Self::ALL.into_iter().filter(|form| form.is_top_of(&expr)));
            pending.extend(expr.children());
        }
        forms
    }

    fn is_top_of(self, expr: &Expr) -> bool {
        let has = |symbol: &Symbol| match (self, symbol.footprint()) {
            (Self::Game, footprint) => footprint.game,
            (Self::Footprint, footprint) => footprint.keeps.len() + footprint.without.len() > 0,
            (Self::Trace, _) => false,
        };
        match expr {
            Expr::Term(_) => false,
            Expr::Formula(formula) => {
                matches!(formula.kind(), FormulaKind::Property(symbol) if has(symbol))
            }
            Expr::Program(program) => match program.kind() {
                ProgramKind::Symbol(symbol) => has(symbol),
                ProgramKind::Dual(_) => self == Self::Game,
                ProgramKind::Prefixes(_) => self == Self::Trace,
                _ => false,
            },
        }
    }
}
