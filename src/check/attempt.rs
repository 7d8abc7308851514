//! The search for one proof, by `auto` or by a script, and for a counterexample.

use std::cell::RefCell;

use dlproof_kernel::Sequent;
use dlproof_parser::Diagnostic;
use dlproof_parser::internal::dl::Script;
use dlproof_tactics::internal::challenge;
use dlproof_tactics::{Cancel, Context, Goal, Proof, Verdict, decide};

use super::{Naming, OpenGoal, Outcome, Status};
use crate::StatedTheorem;
use crate::script::{Cause, Client, Failure, Interpreter};

pub(super) struct Attempt<'a> {
    pub(super) theorem: &'a StatedTheorem,
    pub(super) context: Context,
    pub(super) goal: Goal,
    pub(super) naming: Naming,
    pub(super) cancel: &'a Cancel,
}

impl Attempt<'_> {
    pub(super) fn automatically(&self) -> Outcome {
        let name = self.theorem.name_location();
        match decide(&self.context, &self.goal) {
            Verdict::Proved(proof) | Verdict::Trusted(proof) => {
                Outcome { found: self.context.take_found(), ..self.conclude(proof) }
            }
            Verdict::Refuted(refutation) => {
                Outcome { refutation: Some(refutation), ..self.theorem.refuted() }
            }
            Verdict::Open { obstacles, run: unchecked_run, .. } => {
                let goals = obstacles
                    .iter()
                    .map(|obstacle| OpenGoal::blocked(obstacle, &self.naming))
                    .collect();
                Outcome {
                    goals,
                    unchecked_run,
                    ..Outcome::new(
                        Status::Open,
                        Some(Diagnostic::error(name.clone(), "`auto` finds no proof")),
                    )
                }
            }
            _ => self.theorem.interrupted(name, self.cancel),
        }
    }

    pub(super) fn by_script(&self, script: &Script) -> Outcome {
        let used = RefCell::default();
        let client = Client { theorem: self.theorem, cancel: self.cancel, used: &used };
        let mut interpreter = Interpreter::new(&self.context, &self.naming, client);
        let mut outcome = match interpreter.run_proof(script, self.theorem, &self.goal) {
            Ok(goals) if goals.is_empty() => match self.goal.finish() {
                Ok(proof) => self.conclude(proof),
                Err(error) => {
                    Outcome::faulty(self.theorem.internal_fault(&error.describe(&self.naming)))
                }
            },
            Ok(goals) => {
                let message = if goals.len() == 1 {
                    "the script leaves a goal open".to_owned()
                } else {
                    format!("the script leaves {} goals open", goals.len())
                };
                let diagnostic = Diagnostic::error(self.theorem.name_location().clone(), message);
                Outcome {
                    goals: goals.iter().map(OpenGoal::of).collect(),
                    ..Outcome::new(Status::Open, Some(diagnostic))
                }
            }
            Err(failure) => self.failed(*failure),
        };
        (outcome.trace, outcome.remarks) = interpreter.into_record();
        if self.theorem.module().options().challenges_scripts {
            self.theorem.add_counterexample(&self.context, self.goal.sequent(), &mut outcome);
        }
        outcome.lemmas = self.theorem.stated_lemmas(used.into_inner());
        outcome
    }

    fn failed(&self, failure: Failure) -> Outcome {
        let diagnostic = failure.diagnostic(&self.naming);
        let (mut outcome, mut failed_goal) =
            (Outcome::faulty(diagnostic.clone()), failure.goal.as_ref().map(OpenGoal::of));
        match &failure.cause {
            Cause::Tactic { error, .. } if error.is_interruption() => {
                outcome = self.theorem.interrupted(&diagnostic.location, self.cancel)
            }
            // The obstacles say more than the goal that automation started from.
            Cause::Tactic { error: dlproof_tactics::Error::Unproved(obstacles), .. } => {
                outcome.status = Status::Open;
                outcome.goals = obstacles
                    .iter()
                    .map(|obstacle| OpenGoal::blocked(obstacle, &self.naming))
                    .collect();
                failed_goal = failed_goal
                    .filter(|met| outcome.goals.iter().all(|goal| goal.sequent != met.sequent));
            }
            _ => {}
        }
        outcome.goals.extend(failure.others.iter().map(OpenGoal::of));
        Outcome { failed_goal, ..outcome }
    }

    /// Tactics are not trusted to have proved what they were asked.
    fn conclude(&self, proof: Proof) -> Outcome {
        let status = match proof.theorem() {
            Some(theorem) if theorem.sequent() == self.goal.sequent() => Status::Proved,
            None if proof.sequent() == self.goal.sequent()
                && self.theorem.module().options().oracle.is_some() =>
            {
                Status::Trusted
            }
            _ => {
                return Outcome::faulty(
                    self.theorem.internal_fault("the proof is not one of this statement"),
                );
            }
        };
        Outcome {
            theorem: proof.theorem().cloned(),
            proof: Some(proof),
            ..Outcome::new(status, None)
        }
    }
}

impl StatedTheorem {
    /// The outcome of a script that leaves goals open, with a counterexample to the statement if one is found.
    /// Checking does this itself, unless [`Options::challenges_scripts`](crate::Options) is off.
    pub(crate) fn challenge(&self, outcome: &Outcome, cancel: &Cancel) -> Outcome {
        let context =
            Context::new().with_timeout(self.module().options().timeout).with_cancel(cancel);
        let mut challenged = outcome.clone();
        if let Some(statement) = &outcome.statement {
            self.add_counterexample(&context, statement, &mut challenged);
        }
        challenged
    }

    fn add_counterexample(&self, context: &Context, statement: &Sequent, outcome: &mut Outcome) {
        if outcome.status != Status::Open {
            return;
        }
        match challenge(context, statement) {
            Verdict::Refuted(refutation) => {
                let Outcome { status, diagnostic, .. } = self.refuted();
                (outcome.status, outcome.diagnostic) = (status, diagnostic);
                (outcome.refutation, outcome.failed_goal) = (Some(refutation), None);
            }
            Verdict::Proved(_) => {
                let help = "the statement is true: `auto` proves it, and `auto?` shows how";
                outcome
                    .diagnostic
                    .iter_mut()
                    .for_each(|fault| _ = fault.help.get_or_insert(help.into()));
            }
            Verdict::Open { run, .. } => outcome.unchecked_run = run,
            _ => {}
        }
    }

    fn refuted(&self) -> Outcome {
        let fault = Diagnostic::error(self.name_location().clone(), "the statement is false");
        Outcome::new(Status::Refuted, Some(fault))
    }
}
