//! The one variable that an archive may leave undeclared, since KeYmaera X itself writes archives so: a clock, where no declared
//! variable looks like the one that was meant.

use std::collections::HashSet;

use dlproof_kernel::{
    Binding, Connective, Expr, Formula, FormulaKind, ProgramKind, Relation, Term, TermKind, Var,
};

use super::Scope;
use crate::NameKind;
use crate::text::diagnostic::closest;

/// What the modalities that mention a clock do with it, and with the other variables.
#[derive(Default)]
struct Uses {
    /// It is set to something other than 0, or some ODE does not give it the rate 1.
    is_irregular: bool,
    is_read: bool,
    evolving: HashSet<Var>,
    /// The variables that are set to something other than 0.
    controlled: HashSet<Var>,
    /// The variables that a postcondition reads.
    claimed: HashSet<Var>,
}

impl Scope {
    /// Whether `clock` is set to 0 before any use, has the rate 1 in every ODE of its program and is read, while no declared
    /// variable seems to be meant by it.
    pub(super) fn is_own_clock(&self, clock: &Var, statement: &[Formula]) -> bool {
        let whole = Formula::all(statement.to_vec());
        let mut uses = Uses::default();
        uses.gather(clock, &(&whole).into(), false);
        let could_be_meant = |other: &Var| {
            let is_setting = uses.controlled.contains(other) || is_positive(other, &whole);
            // Any two short names are a letter apart.
            let is_alike =
                other.as_str().len() > 2 && closest(clock.as_str(), [other.as_str()]).is_some();
            self.definition(other.as_str()).is_some_and(|known| known.kind == NameKind::Variable)
                && !uses.evolving.contains(other)
                && (uses.claimed.contains(other) || is_alike || !is_setting)
        };
        !whole.free().contains(clock)
            && !uses.is_irregular
            && uses.is_read
            && uses.evolving.contains(clock)
            && !whole.named().to_vec().iter().any(could_be_meant)
    }
}

impl Uses {
    fn gather(&mut self, clock: &Var, expr: &Expr, mut is_inside: bool) {
        match expr {
            Expr::Term(term) => return self.is_read |= term.free().contains(clock),
            Expr::Formula(formula) => {
                if let FormulaKind::Modal(_, _, post) = formula.kind() {
                    is_inside |= formula.named().contains(clock);
                    self.claimed.extend(post.free().to_vec());
                }
            }
            Expr::Program(program) if is_inside => self.note(clock, program.kind()),
            Expr::Program(_) => {}
        }
        expr.children().iter().for_each(|child| self.gather(clock, child, is_inside));
    }

    fn note(&mut self, clock: &Var, step: &ProgramKind) {
        match step {
            ProgramKind::Assign(values) => {
                let set = values.iter().filter(|value| !value.term.is(0));
                self.controlled.extend(set.map(|Binding { var, .. }| var.clone()));
            }
            ProgramKind::Any(variable) => _ = self.controlled.insert(variable.clone()),
            ProgramKind::Ode(ode) => {
                self.is_irregular |= !ode.equations.get(clock).is_some_and(|rate| rate.is(1));
                self.evolving.extend(ode.equations.iter().map(|equation| equation.var.clone()));
            }
            _ => {}
        }
        self.is_irregular |= self.controlled.contains(clock);
    }
}

/// Whether the formula says `variable > 0` outside its modalities, as it does of a parameter and not of a clock.
fn is_positive(variable: &Var, formula: &Formula) -> bool {
    let is_it = |term: &Term| matches!(term.kind(), TermKind::Var(found) if found == variable);
    match formula.kind() {
        FormulaKind::Compare(Relation::Gt, large, small)
        | FormulaKind::Compare(Relation::Lt, small, large) => is_it(large) && small.is(0),
        FormulaKind::Binary(Connective::And | Connective::Implies, p, q) => {
            is_positive(variable, p) || is_positive(variable, q)
        }
        _ => false,
    }
}
