//! Taking formulas apart.

use dlproof_kernel::{
    Connective, Expr, Formula, FormulaKind, Modality, Ode, Program, ProgramKind, Quantifier,
    Sequent, Var,
};

/// `[program]post`
pub(crate) fn always(program: &Program, post: &Formula) -> Formula {
    Modality::Box.of(program, post)
}

/// `<program>post`
pub(crate) fn eventually(program: &Program, post: &Formula) -> Formula {
    Modality::Diamond.of(program, post)
}

/// The disjunction, grouped to the right; `false` if there are no parts.
pub(crate) fn any_of(parts: &[Formula]) -> Formula {
    let joined = parts.iter().cloned().rev().reduce(|rest, part| part.or(&rest));
    joined.unwrap_or_else(|| Formula::truth(false))
}

/// Whether there is a modality anywhere in the sequent.
pub(crate) fn is_modal(sequent: &Sequent) -> bool {
    sequent.formulas().any(Shape::has_modality)
}

/// Views of a formula by its outermost operator.
pub(crate) trait Shape {
    fn joined(&self, connective: Connective) -> Option<(&Formula, &Formula)>;
    fn negated(&self) -> Option<&Formula>;
    fn quantified(&self, quantifier: Quantifier) -> Option<(&Var, &Formula)>;
    fn modal(&self, modality: Modality) -> Option<(&Program, &Formula)>;
    /// The ODE and the postcondition.
    fn evolving(&self, modality: Modality) -> Option<(&Ode, &Formula)>;
    /// The loop's body and the postcondition.
    fn looping(&self, modality: Modality) -> Option<(&Program, &Formula)>;
    fn is_truth(&self, value: bool) -> bool;
    /// Whether there is a modality anywhere in the formula.
    fn has_modality(&self) -> bool;
}

impl Shape for Formula {
    fn joined(&self, connective: Connective) -> Option<(&Formula, &Formula)> {
        match self.kind() {
            FormulaKind::Binary(found, p, q) if *found == connective => Some((p, q)),
            _ => None,
        }
    }

    fn negated(&self) -> Option<&Formula> {
        match self.kind() {
            FormulaKind::Not(p) => Some(p),
            _ => None,
        }
    }

    fn quantified(&self, quantifier: Quantifier) -> Option<(&Var, &Formula)> {
        match self.kind() {
            FormulaKind::Quantified(found, var, body) if *found == quantifier => Some((var, body)),
            _ => None,
        }
    }

    fn modal(&self, modality: Modality) -> Option<(&Program, &Formula)> {
        match self.kind() {
            FormulaKind::Modal(found, program, post) if *found == modality => Some((program, post)),
            _ => None,
        }
    }

    fn evolving(&self, modality: Modality) -> Option<(&Ode, &Formula)> {
        let (program, post) = self.modal(modality)?;
        match program.kind() {
            ProgramKind::Ode(ode) => Some((ode, post)),
            _ => None,
        }
    }

    fn looping(&self, modality: Modality) -> Option<(&Program, &Formula)> {
        let (program, post) = self.modal(modality)?;
        match program.kind() {
            ProgramKind::Loop(body) => Some((body, post)),
            _ => None,
        }
    }

    fn is_truth(&self, value: bool) -> bool {
        *self.kind() == FormulaKind::Truth(value)
    }

    fn has_modality(&self) -> bool {
        let mut pending = vec![self];
        while let Some(formula) = pending.pop() {
            match formula.kind() {
                FormulaKind::Modal(..) => return true,
                FormulaKind::Not(p) | FormulaKind::Quantified(_, _, p) => pending.push(p),
                FormulaKind::Binary(_, p, q) => pending.extend([p, q]),
                _ => {}
            }
        }
        false
    }
}

/// Every node of `expr`, outermost and leftmost first.
pub fn nodes(expr: impl Into<Expr>) -> impl Iterator<Item = Expr> {
    let mut pending = vec![expr.into()];
    std::iter::from_fn(move || {
        let next = pending.pop()?;
        pending.extend(next.children().into_iter().rev());
        Some(next)
    })
}
