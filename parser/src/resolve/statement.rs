//! The statement of a theorem, with the hints that are written into it.

use std::collections::HashSet;

use dlproof_kernel::{Binding, Expr, Formula, Program, Sequent, Var};

use super::builtin::definition_of_pi;
use super::names::{misplaced_old, variable_and_constant};
use super::variables::is_own_clock;
use super::{Resolved, Scope};
use crate::grammar::tree::Phrase;
use crate::{Diagnostic, Fragment, grammar};

/// What a theorem claims.
#[derive(Clone, Debug)]
pub struct Statement {
    /// The claim, with every definition expanded. If it uses `implicit` functions or `pi`, its last hypotheses define them.
    pub sequent: Sequent,
    /// The annotations of its loops and ODEs, also those from definitions. They never reach the kernel.
    pub annotations: Vec<Annotation>,
    /// Where its parts are written.
    pub places: super::Places,
}

/// The hints that follow one loop or ODE.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Annotation {
    /// The loop or the ODE, as it is in the statement.
    pub program: Program,
    /// What `@invariant` gives, in order. `old(x)` is the symbol [`OLD`](crate::internal::OLD) applied to `x`.
    pub invariants: Vec<Invariant>,
    /// The terms and formulas that `@variant` gives.
    pub variants: Vec<Expr>,
}

/// One formula of an `@invariant`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Invariant {
    /// The `v' = e` of `(v' = e -> C)`: the hint is only for an ODE with this equation.
    pub guard: Option<Binding>,
    /// The formula.
    pub formula: Formula,
}

/// Keeps the first of each group of equal annotations.
pub(super) fn without_repeats(annotations: &mut Vec<Annotation>) {
    let mut seen = HashSet::new();
    annotations.retain(|annotation| seen.insert(annotation.clone()));
}

impl Scope {
    /// Reads a formula or a sequent as the statement of a theorem.
    pub fn statement(&self, fragment: &Fragment) -> Result<Statement, Diagnostic> {
        let (hypotheses, conclusions) = grammar::sequent(fragment)?;
        let mut resolver = self.resolver();
        let mut side = |phrases: &[Phrase]| -> Resolved<Vec<Formula>> {
            phrases
                .iter()
                .map(|phrase| {
                    resolver.reading(fragment.source(), phrase.span, |r| r.formula_of(phrase))
                })
                .collect()
        };
        let (mut antecedent, succedent) = (side(&hypotheses)?, side(&conclusions)?);
        let needs = std::mem::take(&mut resolver.found.needs);
        let formulas = [&antecedent[..], &succedent].concat();
        let mut undeclared = needs.undeclared.iter();
        if let Some((_, place)) = undeclared.find(|(name, _)| !is_own_clock(name, &formulas)) {
            resolver.source = place.source().clone();
            return Err(resolver.not_declared(place.span()));
        }
        let is_also_variable = |name: &&Var| {
            self.is_archive
                && self.definition(name.as_str()).is_none()
                && formulas.iter().any(|formula| formula.named().contains(name))
        };
        if let Some(name) = needs.constants.to_vec().iter().find(is_also_variable) {
            return Err(variable_and_constant(name, fragment.location()));
        }
        if let Some(place) = needs.old {
            return Err(misplaced_old(place));
        }
        antecedent.extend(needs.hypotheses.into_iter().chain(needs.pi.then(definition_of_pi)));
        without_repeats(&mut resolver.found.annotations);
        Ok(Statement {
            sequent: Sequent::new(antecedent, succedent),
            annotations: resolver.found.annotations,
            places: resolver.found.places,
        })
    }
}
