//! From a statement to an outcome: by `auto`, by a script, one step at a time, or by a saved proof.

use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use dlproof_kernel::{Sequent, Theorem};
use dlproof_parser::Printer;
use dlproof_parser::internal::Scope;
use dlproof_parser::internal::archive::Problem;
use dlproof_parser::internal::dl::Script;
use dlproof_tactics::internal::{Crew, Finding, Progress, with_round_state};
use dlproof_tactics::{Cancel, Context, Error, Goal, Hints, Obstacle, Proof, ProofState};

use super::{Naming, OpenGoal, Outcome, Quoting, Remark, Status};
use crate::StatedTheorem;
use crate::load::Claim;
use crate::replay::Guard;
use crate::script::{Cause, Client, Failure, Interpreter};
use crate::smt::SolverRun;

/// Rounding the states of open goals is bounded by counted work, and cut off well before a late check is abandoned.
const ROUNDING_TIME: Duration = Duration::from_millis(150);

/// What a check gets from the pool that runs it. By default it works alone and unwatched.
#[derive(Clone, Default)]
pub(super) struct Bench {
    pub(super) crew: Crew,
    pub(super) progress: Progress,
}

/// A theorem's statement, with the names and hints that its proof may use.
///
/// It works on the caller's thread, which needs a stack of [`STACK_BYTES`](dlproof_parser::limits::STACK_BYTES).
#[derive(Debug)]
pub(crate) struct Prover {
    pub(super) theorem: StatedTheorem,
    pub(super) statement: Sequent,
    pub(super) hints: Hints,
    pub(super) naming: Naming,
    /// The archive entry, if it has scripts to follow.
    pub(super) scripted: Option<Problem>,
}

impl Prover {
    /// What is to be proved.
    pub(crate) fn statement(&self) -> &Sequent {
        &self.statement
    }

    /// The names that are known at the theorem.
    pub(crate) fn scope(&self) -> &Scope {
        self.naming.scope()
    }

    /// Writes formulas in those names.
    pub(crate) fn printer(&self) -> &Printer {
        self.naming.printer()
    }

    /// A tactic's error in those names.
    pub(crate) fn describe(&self, error: &Error) -> String {
        error.describe(&self.naming)
    }

    /// Writes the parts of the statement as its file has them.
    pub(crate) fn quoting(&self) -> Quoting<'_> {
        Quoting { naming: &self.naming, statement: &self.statement }
    }

    /// The context of a search whose new variables keep clear of the user's names.
    pub(crate) fn context(&self, time: Duration, cancel: &Cancel) -> Context {
        let declared = self.scope().clone();
        Context::new()
            .with_timeout(time)
            .with_cancel(cancel)
            .with_hints(self.hints.clone())
            .with_reserved_names(move |name| declared.definition(name).is_some())
    }

    /// Checks the theorem as its file and the options ask, with the time counted from `start`.
    pub(super) fn attempt(&self, start: Instant, cancel: &Cancel, bench: &Bench) -> Outcome {
        let options = self.theorem.module().options();
        let deadline = start.checked_add(options.timeout);
        if let Some(folder) = &options.replay_from {
            return self.about_statement(self.replay(folder, deadline, cancel));
        }
        if let Some(known) =
            options.reuse_from.as_ref().and_then(|at| self.reuse(at, deadline, cancel))
        {
            return self.about_statement(known);
        }
        let context = self.context(options.timeout.saturating_sub(start.elapsed()), cancel);
        let mut context = context.with_crew(&bench.crew, &bench.progress);
        let solver =
            options.oracle.map(|solver| Arc::new(SolverRun::new(solver, deadline, cancel.clone())));
        if let Some(solver) = &solver {
            context = context.with_oracle(solver.clone());
        }
        let goal = Goal::new(self.statement.clone());
        let mut outcome = match self.theorem.claim() {
            Ok(Claim::Dl { script: Some(Err(fault)), .. }) => Outcome::faulty(fault.clone()),
            Ok(Claim::Dl { script: Some(Ok(script)), .. }) => {
                self.run(&context, script, &goal, cancel, |left| self.leaving(&goal, &left))
            }
            _ => self.automatically(&context, &goal, cancel),
        };
        // Where the solver used up the time, no obstacle tells of it.
        let reasons = || outcome.goals.iter().filter_map(|goal| goal.reason.as_ref());
        let untold = solver
            .and_then(|solver| solver.last_refusal())
            .filter(|_| !outcome.status.holds() && outcome.status != Status::Refuted)
            .filter(|text| !reasons().any(|reason| reason.contains(text)));
        let location = self.theorem.name_location();
        outcome.remarks.extend(untold.map(|text| Remark { location: location.clone(), text }));
        self.about_statement(outcome)
    }

    /// Runs a script on the goal of this index. If it fails there is no new state, and the outcome says why.
    pub(crate) fn step(
        &self,
        state: &ProofState,
        index: usize,
        script: &Script,
        cancel: &Cancel,
    ) -> (Option<ProofState>, Outcome) {
        let context = self.context(self.theorem.module().options().timeout, cancel);
        let label = state.goals().nth(index).and_then(Goal::label);
        let mut outcome = Outcome::faulty(self.theorem.internal_fault("there is no such goal"));
        let next = state.apply_with(index, |goal| {
            let (goal, mut left) = (label.into_iter().fold(goal.clone(), Goal::labelled), None);
            outcome = self.run(&context, script, &goal, cancel, |goals| {
                left = Some(goals);
                Outcome::new(Status::Open, None)
            });
            left.ok_or(Error::NoGoal)
        });
        (next.ok(), outcome)
    }

    /// Adds the statement and its names. If the time ran out before any other goal, the statement is the goal.
    pub(super) fn about_statement(&self, mut outcome: Outcome) -> Outcome {
        if outcome.status == Status::Timeout && outcome.goals.is_empty() {
            outcome.goals.push(OpenGoal::whole(&self.statement));
        }
        Outcome { statement: Some(self.statement.clone()), naming: self.naming.clone(), ..outcome }
    }

    fn automatically(&self, context: &Context, goal: &Goal, cancel: &Cancel) -> Outcome {
        let name = self.theorem.name_location();
        let (finding, remarks) = self.search(context, goal, cancel);
        let outcome = match finding {
            Finding::Proved { proof, script } => {
                Outcome { found: Some(script), ..self.conclude(Ok(proof)) }
            }
            Finding::Refuted(refutation) => self.theorem.refuted(&self.statement, refutation),
            Finding::Open { obstacles, run, is_interrupted: false } => Outcome {
                goals: self.blocked(&obstacles),
                unchecked_run: run,
                ..Outcome::failing(Status::Open, name, "`auto` finds no proof")
            },
            Finding::Open { obstacles, .. } => Outcome {
                goals: self.stopped(&obstacles),
                ..self.theorem.interrupted(name, cancel)
            },
        };
        Outcome { remarks, ..outcome }
    }

    fn blocked(&self, obstacles: &[Obstacle]) -> Vec<OpenGoal> {
        let context = Context::new().with_timeout(ROUNDING_TIME);
        let blocked =
            |obstacle| OpenGoal::blocked(&with_round_state(&context, obstacle), self.quoting());
        obstacles.iter().map(blocked).collect()
    }

    /// How far a search got: where it was, and what was still to come.
    fn stopped(&self, obstacles: &[Obstacle]) -> Vec<OpenGoal> {
        let later = obstacles.iter().flat_map(Obstacle::untried).map(OpenGoal::unreached);
        self.blocked(obstacles).into_iter().chain(later).collect()
    }

    /// Runs a script. Unless it fails, `then` says what the goals that it leaves come to.
    fn run(
        &self,
        context: &Context,
        script: &Script,
        goal: &Goal,
        cancel: &Cancel,
        then: impl FnOnce(Vec<Goal>) -> Outcome,
    ) -> Outcome {
        let used = RefCell::default();
        let client = Client { theorem: &self.theorem, cancel, used: &used };
        let mut interpreter = Interpreter::new(context, &self.naming, client);
        let ran = interpreter.run_proof(script, &self.theorem, goal);
        let mut outcome = ran.map_or_else(|failure| self.failed(&failure, cancel), then);
        (outcome.trace, outcome.remarks) = interpreter.into_record();
        Outcome { lemmas: self.theorem.stated_lemmas(used.into_inner()), ..outcome }
    }

    fn leaving(&self, root: &Goal, left: &[Goal]) -> Outcome {
        let message = match left.len() {
            0 => return self.conclude(root.finish()),
            1 => "the script leaves a goal open".to_owned(),
            count => format!("the script leaves {count} goals open"),
        };
        let open = Outcome::failing(Status::Open, self.theorem.name_location(), &message);
        Outcome { goals: left.iter().map(OpenGoal::of).collect(), ..open }
    }

    fn failed(&self, failure: &Failure, cancel: &Cancel) -> Outcome {
        let diagnostic = failure.diagnostic(&self.naming);
        let mut failed_goal = failure.goal.as_ref().map(OpenGoal::of);
        let mut outcome = match &failure.cause {
            Cause::Tactic { error, .. } if error.is_interruption() => Outcome {
                goals: match error {
                    Error::Unproved(obstacles) => self.stopped(obstacles),
                    _ => Vec::from_iter(failed_goal.clone()),
                },
                ..self.theorem.interrupted(&diagnostic.location, cancel)
            },
            // The obstacles say more than the goal that automation started from.
            Cause::Tactic { error: Error::Unproved(obstacles), .. } => {
                failed_goal.take_if(|met| obstacles.iter().any(|at| *at.sequent() == met.sequent));
                let open = Outcome::new(Status::Open, Some(diagnostic));
                Outcome { goals: self.blocked(obstacles), ..open }
            }
            _ => Outcome::faulty(diagnostic),
        };
        outcome.goals.extend(failure.others.iter().map(OpenGoal::of));
        Outcome { failed_goal, ..outcome }
    }

    fn replay(&self, folder: &Path, deadline: Option<Instant>, cancel: &Cancel) -> Outcome {
        let should_stop = || is_over(deadline, cancel);
        match self.theorem.replay(folder, &self.statement, &mut Guard::new(&should_stop)) {
            Ok(Some(theorem)) => self.proved(&theorem),
            Ok(None) => self.theorem.interrupted(self.theorem.name_location(), cancel),
            Err(fault) => Outcome::faulty(fault),
        }
    }

    /// The outcome by a saved proof, if there is one that still holds. A script that cannot be read stays an error.
    fn reuse(&self, folder: &Path, deadline: Option<Instant>, cancel: &Cancel) -> Option<Outcome> {
        let may_use_lemmas = match self.theorem.claim().ok()? {
            Claim::Dl { script: Some(Err(_)), .. } => return None,
            Claim::Dl { script: None, .. } => false,
            _ => true,
        };
        let should_stop = || is_over(deadline, cancel);
        let guard = &mut Guard::new(&should_stop);
        let (proof, lemmas) =
            self.theorem.saved_proof(folder, &self.statement, may_use_lemmas, guard)?;
        Some(Outcome { is_replayed: true, lemmas, ..self.conclude(Ok(proof)) })
    }

    /// What a finished proof comes to.
    pub(crate) fn conclude(&self, proof: Result<Proof, Error>) -> Outcome {
        let has_oracle = self.theorem.module().options().oracle.is_some();
        let outcome = match proof.as_ref().map(|proof| (proof.theorem(), proof.sequent())) {
            Ok((Some(theorem), _)) => self.proved(theorem),
            Ok((None, sequent)) if has_oracle && *sequent == self.statement => {
                Outcome::new(Status::Trusted, None)
            }
            Ok(_) => Outcome::faulty(self.theorem.internal_fault(ANOTHER_STATEMENT)),
            Err(error) => {
                Outcome::faulty(self.theorem.internal_fault(&error.describe(&self.naming)))
            }
        };
        Outcome { proof: proof.ok().filter(|_| outcome.status.holds()), ..outcome }
    }

    /// The same, with its warnings.
    pub(crate) fn conclude_and_review(&self, proof: Result<Proof, Error>) -> Outcome {
        let outcome = self.about_statement(self.conclude(proof));
        if outcome.needs_review() { self.theorem.review(outcome, &Cancel::new()) } else { outcome }
    }

    /// The only way to [`Status::Proved`]. Tactics are not trusted to have proved what they were asked.
    fn proved(&self, theorem: &Theorem) -> Outcome {
        if *theorem.sequent() != self.statement {
            return Outcome::faulty(self.theorem.internal_fault(ANOTHER_STATEMENT));
        }
        Outcome { theorem: Some(theorem.clone()), ..Outcome::new(Status::Proved, None) }
    }
}

fn is_over(deadline: Option<Instant>, cancel: &Cancel) -> bool {
    cancel.is_cancelled() || deadline.is_some_and(|end| Instant::now() > end)
}

const ANOTHER_STATEMENT: &str = "the proof is not one of this statement";
