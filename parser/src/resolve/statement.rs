//! The statement of a theorem, with the hints that are written into it.

use std::collections::HashSet;

use dlproof_kernel::{Binding, Expr, Formula, Program, Sequent, Var};

use super::builtin::definition_of_pi;
use super::names::{misplaced_old, variable_and_constant};
use super::{Resolved, Scope};
use crate::grammar::tree::{Phrase, PhraseKind};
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

fn starts_with_term(phrase: &Phrase) -> bool {
    match &*phrase.kind {
        PhraseKind::Connect(_, p, q) => {
            starts_with_term(if p.span.start() < q.span.start() { p } else { q })
        }
        kind => matches!(kind, PhraseKind::Compare(..)),
    }
}

/// `v = 0 |-k > 1` looks like a disjunction. With no space on either side, `|-` has always been the turnstile.
fn refuse_unclear_turnstile(conclusion: &Phrase, text: &Fragment) -> Resolved<()> {
    let before = &text.source().text()[..conclusion.span.start()];
    let before_bar = before
        .strip_suffix(|minus: char| !minus.is_whitespace())
        .and_then(|rest| rest.strip_suffix('|'));
    let is_lopsided = before_bar.is_some_and(|rest| rest.ends_with(char::is_whitespace));
    if !is_lopsided || !starts_with_term(conclusion) {
        return Ok(());
    }
    let message = "it is not clear whether the `|-` before this is a turnstile";
    Err(Diagnostic::error(text.source().at(conclusion.span), message)
        .with_help("write `P |- x > 0` with a space after it, or `P | -x > 0`"))
}

impl Scope {
    /// Reads a formula or a sequent as the statement of a theorem.
    pub fn statement(&self, fragment: &Fragment) -> Result<Statement, Diagnostic> {
        let (hypotheses, conclusions) = grammar::sequent(fragment)?;
        if let ([_], [conclusion]) = (&hypotheses[..], &conclusions[..]) {
            refuse_unclear_turnstile(conclusion, fragment)?;
        }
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
        if let Some((_, place)) = undeclared.find(|(name, _)| !self.is_own_clock(name, &formulas)) {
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
