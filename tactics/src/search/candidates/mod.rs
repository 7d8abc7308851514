//! Formulas that may stay true along the program of a claim `[a]P`. Each source reads any program, so a loop
//! and an ODE draw on the same ones.

mod conserved;
mod discrete;
mod eigenvectors;
mod statement;

pub(super) use statement::{annotated, facts_in, odes, parts, tests};

use crate::error::{Result, attempt};
use crate::ode::induction::signed;
use crate::syntax::Shape;
use crate::{Context, Goal, Role};
use conserved::levels;
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le, Lt};
use dlproof_kernel::{Connective, Formula};
use statement::relaxations;
use std::collections::HashSet;

/// Where candidates come from.
#[derive(Clone, Copy)]
pub(super) enum Source {
    /// Annotations, and the formulas of another prover's script.
    Hints,
    /// The conjuncts of the postcondition, the hypotheses and the domains.
    Statement,
    /// The postcondition as a whole.
    Postcondition,
    /// The consequences of assumed implications, which may outlast their conditions; the hypotheses and the
    /// tests with `=` and `<` weakened to `<=`; and the tests.
    Weakenings,
    /// For each variable that is only ever set to numbers, that it is one of them.
    Modes,
    /// What the postcondition asks of the state one or two rounds earlier.
    Preimages,
    /// The assumed signs as a whole, since in a positive system they hold only together.
    Signs,
    /// The sides of irrational eigenvectors.
    Eigenvectors,
    /// Bounds on what the ODEs conserve.
    Conserved,
    /// What one ODE conserves, while the test in front of it holds.
    ConservedInModes,
}

use Source::*;

/// What is tried as a cut of an ODE, one at a time. Its first integrals come with the generated invariants.
pub(super) const CUTS: &[Source] =
    &[Hints, Statement, Postcondition, Weakenings, Signs, Eigenvectors];

/// The stages of the search for a loop's invariant. It tries all candidates together, and so needs no wholes.
pub(super) const CONJUNCTS: [&[Source]; 4] = [
    &[Hints, Statement],
    &[Weakenings],
    &[Conserved],
    &[ConservedInModes, Eigenvectors, Modes, Preimages],
];

impl Source {
    pub(super) fn offer(self, cx: &Context, goal: &Goal) -> Result<Vec<Formula>> {
        let (_, program, post) = goal.modal_claim()?;
        let known = || goal.hypotheses().iter().flat_map(|fact| fact.operands(Connective::And));
        Ok(match self {
            Hints if goal.ode_claim().is_ok() => {
                [annotated(cx, goal)?, cx.hints.formulas(Role::OdeInvariant)].concat()
            }
            Hints => {
                let whole = [annotated(cx, goal)?, cx.hints.formulas(Role::LoopInvariant)].concat();
                whole.iter().flat_map(|hint| hint.operands(Connective::And)).collect()
            }
            Statement => {
                let domains = odes(program).flat_map(|ode| facts_in(&ode.domain));
                facts_in(post).into_iter().chain(known()).chain(domains).collect()
            }
            Postcondition => vec![Formula::all(facts_in(post))],
            Weakenings => {
                let plain = known().filter(|fact| !fact.has_modality());
                let implied =
                    plain.filter_map(|it| Some(facts_in(it.joined(Connective::Implies)?.1)));
                let relaxed = known().chain(tests(program)).flat_map(|fact| relaxations(&fact));
                implied.flatten().chain(relaxed).chain(tests(program)).collect()
            }
            Modes => discrete::modes(goal, program),
            Preimages => discrete::preimages(program, post),
            Signs => {
                let is_sign =
                    |it: &Formula| signed(it).is_some() && it.free().meets(program.written());
                vec![Formula::all(known().filter(is_sign))]
            }
            Eigenvectors => {
                let sides =
                    odes(program).map(|ode| attempt(eigenvectors::half_planes(cx, &ode.equations)));
                sides.collect::<Result<Vec<_>>>()?.into_iter().flatten().flatten().collect()
            }
            Conserved => {
                let levels = levels(cx, goal)?;
                levels
                    .iter()
                    .flat_map(|level| [Eq, Le, Ge, Lt, Gt].map(|it| level.compared(it)))
                    .collect()
            }
            ConservedInModes => {
                let levels = &levels(cx, goal)?;
                let under =
                    |test: Formula| levels.iter().map(move |it| test.implies(&it.compared(Eq)));
                tests(program).into_iter().flat_map(under).collect()
            }
        })
    }
}

/// The candidates for one claim, each of which is drawn once.
pub(super) struct Pool<'a> {
    goal: &'a Goal,
    seen: HashSet<Formula>,
}

impl<'a> Pool<'a> {
    pub(super) fn new(goal: &'a Goal) -> Self {
        let domain = goal.ode_claim().map(|(ode, _)| ode.domain.operands(Connective::And));
        Self { goal, seen: domain.into_iter().flatten().collect() }
    }

    /// The new candidates of these sources that the program could break.
    pub(super) fn draw(&mut self, cx: &Context, sources: &[Source]) -> Result<Vec<Formula>> {
        let (written, is_ode) =
            (self.goal.modal_claim()?.1.written(), self.goal.ode_claim().is_ok());
        let offers = sources.iter().map(|source| source.offer(cx, self.goal));
        let mut drawn = offers.collect::<Result<Vec<_>>>()?.concat();
        drawn.retain(|it| {
            it.free().meets(written)
                && !(is_ode && it.has_modality())
                && self.seen.insert(it.clone())
        });
        Ok(drawn)
    }
}
