//! What users suggest to automation. Hints are only ever candidates: none reaches the kernel unproved.

use crate::syntax::pattern;
use dlproof_kernel::{
    Binding, Bindings, Connective, Expr, Formula, Program, ProgramKind, Term, TermKind,
};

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
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
pub(crate) struct Hint {
    pub(crate) role: Role,
    pub(crate) expr: Expr,
}

/// What a [suggestion](Hints::suggest) may be good for.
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

    /// Adds a formula or a term as a candidate.
    pub fn suggest(&mut self, role: Role, expr: impl Into<Expr>) {
        self.candidates.push(Hint { role, expr: expr.into() });
    }

    /// The suggested terms with this role.
    pub(crate) fn terms(&self, role: Role) -> Vec<Term> {
        self.with(role)
            .filter_map(|expr| if let Expr::Term(term) = expr { Some(term.clone()) } else { None })
            .collect()
    }

    /// The suggested formulas with this role.
    pub(crate) fn formulas(&self, role: Role) -> Vec<Formula> {
        self.with(role)
            .filter_map(|expr| if let Expr::Formula(f) = expr { Some(f.clone()) } else { None })
            .collect()
    }

    fn with(&self, role: Role) -> impl Iterator<Item = &Expr> {
        self.candidates.iter().filter(move |hint| hint.role == role).map(|hint| &hint.expr)
    }

    /// The annotations of `program`. If it has none as it stands, those of a program that it comes from by
    /// substitution and differential cuts, with the same substitution made.
    pub(crate) fn annotations_of(&self, program: &Program) -> Vec<Annotation> {
        let exact = self.annotations.iter().filter(|annotated| annotated.program == *program);
        let mut found: Vec<_> = exact.map(|annotated| annotated.annotation.clone()).collect();
        if found.is_empty() {
            let carried = |Annotated { program: original, annotation }: &Annotated| {
                let values = instance(original, program)?;
                Bindings::new(values)
                    .map_or(Some(annotation.clone()), |values| annotation.substitute(&values))
            };
            found.extend(self.annotations.iter().filter_map(carried));
        }
        let mut seen = std::collections::HashSet::new();
        found.retain(|annotation| seen.insert(annotation.clone()));
        found
    }
}

impl Annotation {
    fn substitute(&self, values: &Bindings) -> Option<Self> {
        Some(match self {
            Self::Invariant(formula) => Self::Invariant(formula.substitute(values).ok()?),
            Self::Guarded(Binding { var, term }, formula) => Self::Guarded(
                Binding::new(var, term.substitute(values).ok()?),
                formula.substitute(values).ok()?,
            ),
            Self::Variant(term) => Self::Variant(term.substitute(values).ok()?),
        })
    }
}

/// The terms for variables that turn `original` into `program`, but for conjuncts added to a domain.
fn instance(original: &Program, program: &Program) -> Option<Vec<Binding>> {
    let is_instance = |program: &Program| {
        let mut values: Vec<Binding> = Vec::new();
        let fits = pattern::walk(&original.into(), &program.into(), &mut |pattern, expr| {
            let (Expr::Term(pattern), Expr::Term(term)) = (pattern, expr) else { return None };
            let TermKind::Var(var) = pattern.kind() else { return None };
            if original.written().contains(var) {
                return Some(pattern == term);
            }
            if values.iter().all(|binding| binding.var != *var) {
                values.push(Binding::new(var, term));
            }
            Some(values.contains(&Binding::new(var, term)))
        });
        fits.then_some(values)
    };
    let ProgramKind::Ode(ode) = program.kind() else { return is_instance(program) };
    let earlier = |domain: &Formula| {
        crate::syntax::Shape::joined(domain, Connective::And).map(|(left, _)| left.clone())
    };
    let domains =
        std::iter::successors(Some(ode.domain.clone()), earlier).chain([Formula::truth(true)]);
    domains.into_iter().find_map(|domain| is_instance(&ode.within(&domain).program()))
}
