//! What users suggest to automation. Hints are only ever candidates: none reaches the kernel unproved.

use dlproof_kernel::{Binding, Expr, Formula, Program, Term};

/// The hints for one theorem.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub(crate) annotations: Vec<Annotated>,
    pub(crate) candidates: Vec<Hint>,
}

#[derive(Clone, Debug)]
pub(crate) struct Annotated {
    pub(crate) program: Program,
    pub(crate) annotation: Annotation,
}

/// One annotation of a loop or an ODE.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Annotation {
    /// A loop's invariant, or the next cut of an ODE. In a cut, the function symbol `old` marks a
    /// term's value at the start.
    Invariant(Formula),
    /// A cut that applies only where the ODE has this equation.
    Guarded(Binding, Formula),
    /// A term that a loop can lower by 1 in each round, until it is at most 0 and the goal is reached.
    Variant(Term),
}

/// A formula or term from elsewhere, such as another prover's script.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hint {
    /// What it was used for.
    pub role: Role,
    /// The formula or term.
    pub expr: Expr,
}

/// What a [`Hint`] may be good for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A loop's invariant.
    LoopInvariant,
    /// A differential cut, or the invariant of a differential ghost.
    OdeInvariant,
    /// The cofactor of a Darboux polynomial.
    Cofactor,
    /// The instance of a quantifier.
    Witness,
    /// Any other fact or term.
    Other,
}

impl Hints {
    /// Adds an annotation of `program`, a loop or an ODE, after those that it has.
    pub fn annotate(&mut self, program: Program, annotation: Annotation) {
        self.annotations.push(Annotated { program, annotation });
    }

    /// Adds a candidate.
    pub fn suggest(&mut self, role: Role, expr: Expr) {
        self.candidates.push(Hint { role, expr });
    }
}
