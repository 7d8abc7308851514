//! Reading the arguments that name a lemma and give part of its instance.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use dlproof_kernel::Sequent;
use dlproof_parser::internal::dl::TacticCall;
use dlproof_parser::{Diagnostic, Location};
use dlproof_tactics::{Lemma, Notation};

use super::callee::Frame;
use crate::{Cancel, StatedTheorem};

/// The theorem whose script wants a lemma.
#[derive(Clone, Copy)]
pub(crate) struct Client<'a> {
    pub(crate) theorem: &'a StatedTheorem,
    pub(crate) cancel: &'a Cancel,
    /// The lemmas asked for so far, by the names that they have in the theorem's module.
    pub(crate) used: &'a RefCell<BTreeSet<String>>,
}

impl Client<'_> {
    /// The lemma of a call such as `apply(name, c := 2)`, with its statement. It is checked now, unless it has
    /// been before.
    pub(super) fn lemma(
        self,
        call: &TacticCall,
        frame: &Arc<Frame>,
        goal: &Sequent,
        notation: &dyn Notation,
    ) -> Result<(Lemma, Sequent), Diagnostic> {
        let usage = format!("it is written `{}(theorem, name := value, ...)`", call.name.text());
        let unnamed = |place: Location| {
            Diagnostic::error(place, format!("`{}` needs the name of a theorem", call.name.text()))
                .with_help(&usage)
        };
        let (first, values) =
            call.arguments.split_first().ok_or_else(|| unnamed(call.name.clone()))?;
        let given = frame.given(first);
        let name = given.fragment.location();
        given.fragment.as_name().ok_or_else(|| unnamed(name.clone()))?;
        let (mut lemma, statement) = self.checked(&given.frame.module.lemma(&name)?, &name)?;
        for value in values {
            let given = frame.given(value);
            if !given.fragment.is_assignment() {
                return Err(Diagnostic::error(
                    given.fragment.location(),
                    "expected a value for a name of the lemma",
                )
                .with_help(&usage));
            }
            let instance = given.frame.scope.resolver().at_goal(goal).instance(&given.fragment)?;
            let (name, known) = (instance.name, lemma.names());
            lemma = lemma
                .with(&name.as_name(), &instance.parameters.unwrap_or_default(), instance.value)
                .map_err(|error| {
                    let message = format!(
                        "`{}` cannot have this value: {}",
                        name.text(),
                        error.describe(notation)
                    );
                    Diagnostic::error(name.clone(), message)
                        .with_help(format!("the lemma's names are `{}`", known.join("`, `")))
                })?;
        }
        Ok((lemma, statement))
    }

    /// Imports have no cycles, so with only earlier theorems of the same file no proof waits for itself.
    fn checked(
        self,
        lemma: &StatedTheorem,
        name: &Location,
    ) -> Result<(Lemma, Sequent), Diagnostic> {
        let unusable = |reason: &str| {
            Diagnostic::error(
                name.clone(),
                format!("the lemma `{}` cannot be used: {reason}", name.text()),
            )
        };
        if lemma == self.theorem {
            return Err(unusable("it is the theorem being proved"));
        }
        if lemma.module() == self.theorem.module() && lemma.index() > self.theorem.index() {
            return Err(unusable("it comes later in the file")
                .with_help("move it before the theorems that use it"));
        }
        if self.theorem.module().lemma(name).is_ok_and(|meant| meant == *lemma) {
            self.used.borrow_mut().insert(name.text().to_owned());
        }
        lemma.want();
        let outcome = lemma.outcome(self.cancel);
        match (&outcome.proof, &outcome.diagnostic) {
            (Some(proof), _) => Lemma::new(proof)
                .map(|lemma| (lemma, proof.sequent().clone()))
                .map_err(|error| unusable(&error.to_string())),
            (None, Some(fault)) => Err(unusable(&format!(
                "it is not proved ({}: {})",
                outcome.status,
                fault.root().message
            ))
            .caused_by(fault)),
            (None, None) => Err(unusable("it is not proved")),
        }
    }
}
