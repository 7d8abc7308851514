//! One theorem, from its text to its outcome, on the thread at hand.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, PoisonError};
use std::time::Instant;

use dlproof_kernel::Sequent;
use dlproof_parser::internal::Scope;
use dlproof_parser::internal::dl::Script;
use dlproof_parser::{Diagnostic, Location};
use dlproof_tactics::internal::falsify;
use dlproof_tactics::{Cancel, Context, Goal, Hints, Proof, Verdict, decide, refute};

use super::{Naming, OpenGoal, Outcome, Remark, Status, hints};
use crate::load::{Claim, on_large_stack};
use crate::replay::Guard;
use crate::script::{Cause, Client, Failure, Interpreter};
use crate::smt::SolverRun;
use crate::{HintSource, StatedTheorem};

impl StatedTheorem {
    /// Checks the theorem, or recalls its outcome. The thread needs a large stack, and the time limit holds only
    /// as far as tactics poll for it.
    pub(crate) fn outcome(&self, cancel: &Cancel) -> Arc<Outcome> {
        let mut memory = self.memory().lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = &*memory {
            return known.clone();
        }
        let start = Instant::now();
        let mut outcome = match catch_unwind(AssertUnwindSafe(|| self.attempt(start, cancel))) {
            Ok(attempt) => attempt.unwrap_or_else(Outcome::faulty),
            Err(panic) => {
                let text = panic
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or(panic.downcast_ref::<&str>().copied());
                Outcome::faulty(self.internal_fault(text.unwrap_or("a panic")))
            }
        };
        outcome.elapsed = start.elapsed();
        let outcome = Arc::new(outcome);
        // No proof can use an archive's entry, so its own is not kept.
        if !cancel.is_cancelled() && matches!(self.claim(), Ok(Claim::Dl { .. })) {
            *memory = Some(outcome.clone());
        }
        outcome
    }

    /// Takes the outcome of an earlier version of this theorem as its own, so that a proof which uses it as a
    /// lemma need not check it again. Nothing happens unless the statement, and that of any proof, is the same.
    pub(crate) fn adopt(&self, earlier: &Arc<Outcome>) {
        let is_same = |statement: Sequent| {
            let proved = earlier.proof.as_ref().map(Proof::sequent);
            earlier.statement.as_ref() == Some(&statement)
                && proved == earlier.status.holds().then_some(&statement)
        };
        if let Ok(mut memory) = self.memory().try_lock()
            && memory.is_none()
            && self.sequent().is_ok_and(is_same)
        {
            *memory = Some(earlier.clone());
        }
    }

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
        outcome.refutation = refute(context, statement);
        if outcome.refutation.is_some() {
            let Outcome { status, diagnostic, .. } = self.refuted();
            (outcome.status, outcome.diagnostic, outcome.failed_goal) = (status, diagnostic, None);
        } else {
            outcome.unchecked_run = falsify(context, statement);
        }
    }

    fn refuted(&self) -> Outcome {
        let fault = Diagnostic::error(self.name_location().clone(), "the statement is false");
        Outcome::new(Status::Refuted, Some(fault))
    }

    pub(super) fn internal_fault(&self, what: &str) -> Diagnostic {
        Diagnostic::error(self.name_location().clone(), format!("internal fault: {what}"))
    }

    /// The outcome when the time is up, or the check is cancelled, at this place.
    pub(super) fn interrupted(&self, place: &Location, cancel: &Cancel) -> Outcome {
        let seconds = self.module().options().timeout.as_secs_f64();
        let message = match cancel.is_cancelled() {
            true => "the check was cancelled".to_owned(),
            false => format!("the time limit of {seconds} s was reached"),
        };
        Outcome::new(Status::Timeout, Some(Diagnostic::error(place.clone(), message)))
    }

    fn attempt(&self, start: Instant, cancel: &Cancel) -> Result<Outcome, Diagnostic> {
        let options = self.module().options();
        let Reading { statement, scope, hints, script } = self.read()?;
        let deadline = start.checked_add(options.timeout);
        if let Some(folder) = &options.replay_from {
            let should_stop =
                || cancel.is_cancelled() || deadline.is_some_and(|end| Instant::now() > end);
            let outcome = match self.replay(folder, &statement, &mut Guard::new(&should_stop))? {
                Some(theorem) if *theorem.sequent() == statement => {
                    Outcome { theorem: Some(theorem), ..Outcome::new(Status::Proved, None) }
                }
                Some(_) => {
                    return Err(self.internal_fault("the proof is not one of this statement"));
                }
                None => self.interrupted(self.name_location(), cancel),
            };
            return Ok(Outcome {
                statement: Some(statement),
                naming: Naming::new(scope),
                ..outcome
            });
        }
        let declared = scope.clone();
        let mut context = Context::new()
            .with_timeout(options.timeout.saturating_sub(start.elapsed()))
            .with_cancel(cancel)
            .with_hints(hints)
            .reserving(move |name| declared.definition(name).is_some());
        let solver =
            options.oracle.map(|solver| Arc::new(SolverRun::new(solver, deadline, cancel.clone())));
        if let Some(solver) = &solver {
            context = context.with_oracle(solver.clone());
        }
        let attempt = Attempt {
            theorem: self,
            context,
            goal: Goal::new(statement.clone()),
            naming: Naming::new(scope),
            cancel,
        };
        let mut outcome = match script {
            Some(Ok(script)) => attempt.by_script(script),
            Some(Err(fault)) => Outcome::faulty(fault.clone()),
            None => attempt.automatically(),
        };
        // Where the solver used up the time, no obstacle tells of it.
        if let Some(text) = solver
            .and_then(|solver| solver.last_refusal())
            .filter(|_| !outcome.status.holds() && outcome.status != Status::Refuted)
            && !outcome
                .goals
                .iter()
                .filter_map(|goal| goal.reason.as_ref())
                .any(|reason| reason.contains(&text))
        {
            outcome.remarks.push(Remark { location: self.name_location().clone(), text });
        }
        Ok(Outcome { statement: Some(statement), naming: attempt.naming, ..outcome })
    }

    /// What it states, with every definition expanded. No proof runs.
    pub fn statement(&self) -> Result<Sequent, Diagnostic> {
        on_large_stack(|| self.sequent())
            .unwrap_or_else(|error| Err(self.internal_fault(&error.to_string())))
    }

    /// The same, on a thread that has a large stack already.
    pub(crate) fn sequent(&self) -> Result<Sequent, Diagnostic> {
        self.read().map(|reading| reading.statement)
    }

    pub(super) fn read(&self) -> Result<Reading<'_>, Diagnostic> {
        let (allowed, mut hints) = (self.module().options().hints, Hints::default());
        let (statement, scope, script) = match self.claim()? {
            Claim::Dl { statement, scope, script } => {
                (scope.statement(statement)?, scope.clone(), script.as_ref())
            }
            Claim::Entry(entry) => {
                let problem = entry.problem()?;
                if allowed >= HintSource::Scripts {
                    hints::add_script_hints(&mut hints, problem.script_hints());
                }
                (problem.statement, problem.scope, None)
            }
        };
        if allowed >= HintSource::Annotations {
            hints::add_annotations(&mut hints, &statement);
        }
        Ok(Reading { statement: statement.sequent, scope, hints, script })
    }
}

pub(super) struct Reading<'a> {
    pub(super) statement: Sequent,
    pub(super) scope: Scope,
    pub(super) hints: Hints,
    script: Option<&'a Result<Script, Diagnostic>>,
}

struct Attempt<'a> {
    theorem: &'a StatedTheorem,
    context: Context,
    goal: Goal,
    naming: Naming,
    cancel: &'a Cancel,
}

impl Attempt<'_> {
    fn automatically(&self) -> Outcome {
        let name = self.theorem.name_location();
        match decide(&self.context, &self.goal) {
            Verdict::Proved(proof) => {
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

    fn by_script(&self, script: &Script) -> Outcome {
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
