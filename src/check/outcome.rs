//! What checking a theorem comes to.

use std::fmt;
use std::time::Duration;

use dlproof_kernel::{Sequent, Theorem};
use dlproof_parser::internal::{Places, Scope};
use dlproof_parser::{Diagnostic, DiagnosticKind, Location, Printer};
use dlproof_tactics::internal::Run;
use dlproof_tactics::{Obstacle, Proof, Refutation, Script};

use super::{Naming, Quoting, Warning};
use crate::script::Trace;

/// The verdict on a theorem. It displays as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The kernel made a theorem of exactly this statement.
    Proved,
    /// The kernel accepted every step, and the oracle vouches for the arithmetic leaves.
    Trusted,
    /// The kernel proved that the statement fails in some state.
    Refuted,
    /// Goals remain.
    Open,
    /// The time ran out, or the check was cancelled.
    Timeout,
    /// It uses a feature that this prover lacks.
    Unsupported,
    /// It is malformed, or its script failed.
    Error,
}

impl Status {
    /// Whether it is `Proved` or `Trusted`.
    pub fn holds(self) -> bool {
        matches!(self, Status::Proved | Status::Trusted)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Status::Proved => "proved",
            Status::Trusted => "trusted",
            Status::Refuted => "refuted",
            Status::Open => "open",
            Status::Timeout => "timeout",
            Status::Unsupported => "unsupported",
            Status::Error => "error",
        })
    }
}

/// All that is known of a theorem after checking it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The verdict.
    pub status: Status,
    /// All the time spent on it, the kernel's included.
    pub elapsed: Duration,
    /// What it states, if that could be read.
    pub statement: Option<Sequent>,
    /// The kernel's theorem of the statement, if it is proved.
    pub theorem: Option<Theorem>,
    /// The proof, if it holds and was not replayed.
    pub proof: Option<Proof>,
    /// The counterexample, if it is refuted.
    pub refutation: Option<Refutation>,
    /// A run that breaks the statement in a simulation, if it is open. The kernel has not checked it.
    pub(crate) unchecked_run: Option<Run>,
    /// What went wrong and where. There is one unless the theorem holds.
    pub diagnostic: Option<Diagnostic>,
    /// The goal that the step which failed met.
    pub failed_goal: Option<OpenGoal>,
    /// The other goals that remain. If the time ran out, these are how far the proof had got.
    pub goals: Vec<OpenGoal>,
    /// What tactics such as `print` and `auto?` had to say.
    pub remarks: Vec<Remark>,
    /// The signs that it holds for a bad reason.
    pub warnings: Vec<Warning>,
    /// Whether `--proofs` had its proof, so that no script and no search ran.
    pub(crate) is_replayed: bool,
    /// The steps of its script.
    pub(crate) trace: Trace,
    /// If it has no script, the one that repeats the proof that `auto` found.
    pub(crate) found: Option<Script>,
    /// The names and statements of the lemmas that a saved proof records.
    pub(crate) lemmas: Vec<(String, Sequent)>,
    pub(super) naming: Naming,
}

/// A goal as it stood at some time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OpenGoal {
    /// What is to be proved.
    pub sequent: Sequent,
    /// The label by which a branch can choose it.
    pub label: Option<String>,
    /// Why automation gave up on it.
    pub reason: Option<String>,
    /// The methods that failed on it, or on the goals that it came from.
    pub(crate) tried: Vec<String>,
    /// Where the innermost branch that leads to it is written.
    pub(crate) branch: Option<Location>,
}

impl OpenGoal {
    /// The goal as it stands now.
    pub(crate) fn of(goal: &dlproof_tactics::Goal) -> OpenGoal {
        OpenGoal { label: goal.label().map(str::to_owned), ..OpenGoal::whole(goal.sequent()) }
    }

    /// The goal at which a proof starts.
    pub(crate) fn whole(statement: &Sequent) -> OpenGoal {
        let (label, reason, tried, branch) = Default::default();
        OpenGoal { sequent: statement.clone(), label, reason, tried, branch }
    }

    pub(super) fn blocked(obstacle: &Obstacle, quoting: Quoting) -> OpenGoal {
        OpenGoal {
            reason: Some(obstacle.describe(&quoting)),
            tried: obstacle.tried().iter().map(|method| method.describe(&quoting)).collect(),
            branch: obstacle.branches().last().and_then(|branch| quoting.branch(branch)),
            ..OpenGoal::whole(obstacle.sequent())
        }
    }

    /// A goal that waited behind the one at which the time ran out.
    pub(super) fn unreached(sequent: &Sequent) -> OpenGoal {
        let reason = Some("the search did not get to this goal".to_owned());
        OpenGoal { reason, ..OpenGoal::whole(sequent) }
    }
}

/// Something that a step has to say, whether the proof succeeds or not.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Remark {
    /// The step.
    pub location: Location,
    /// What it says.
    pub text: String,
}

impl Outcome {
    pub(super) fn new(status: Status, diagnostic: Option<Diagnostic>) -> Outcome {
        Outcome {
            status,
            elapsed: Duration::ZERO,
            statement: None,
            theorem: None,
            proof: None,
            refutation: None,
            unchecked_run: None,
            diagnostic,
            failed_goal: None,
            goals: Vec::new(),
            remarks: Vec::new(),
            warnings: Vec::new(),
            is_replayed: false,
            trace: Trace::default(),
            found: None,
            lemmas: Vec::new(),
            naming: Naming::new(Scope::open(), Places::default()),
        }
    }

    pub(super) fn failing(status: Status, place: &Location, message: &str) -> Outcome {
        Outcome::new(status, Some(Diagnostic::error(place.clone(), message)))
    }

    pub(super) fn faulty(fault: Diagnostic) -> Outcome {
        let status = if fault.kind == DiagnosticKind::Unsupported {
            Status::Unsupported
        } else {
            Status::Error
        };
        Outcome::new(status, Some(fault))
    }

    /// Writes formulas in the names that are known at the theorem.
    pub fn printer(&self) -> &Printer {
        self.naming.printer()
    }

    /// The goal that the step which failed met, unless it is among the others as well.
    pub(crate) fn met_goal(&self) -> Option<&OpenGoal> {
        let is_repeated = |met: &OpenGoal| {
            self.status == Status::Timeout && self.goals.iter().any(|at| at.sequent == met.sequent)
        };
        self.failed_goal.as_ref().filter(|met| !is_repeated(met))
    }

    /// Writes the parts of the statement as its file has them.
    pub(crate) fn quoting(&self) -> Option<Quoting<'_>> {
        Some(Quoting { naming: &self.naming, statement: self.statement.as_ref()? })
    }

    /// The states of its counterexample, checked or not.
    pub(crate) fn run(&self) -> Option<&Run> {
        self.refutation.as_ref().map_or(self.unchecked_run.as_ref(), Refutation::run)
    }

    /// The state and the run in which the statement fails, if it is refuted.
    pub fn counterexample(&self) -> Option<String> {
        Some(self.refutation.as_ref()?.describe(&self.quoting()?))
    }

    /// A run that breaks the statement in a simulation, if it is open. The kernel has not checked it.
    pub fn unchecked_counterexample(&self) -> Option<String> {
        Some(self.unchecked_run.as_ref()?.describe(&self.quoting()?))
    }
}
