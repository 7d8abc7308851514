//! What checking a theorem comes to.

use std::fmt;
use std::sync::OnceLock;
use std::time::Duration;

use dlproof_kernel::{Expr, Sequent, Theorem};
use dlproof_parser::internal::Scope;
use dlproof_parser::{Diagnostic, DiagnosticKind, Location, Printer};
use dlproof_tactics::internal::Run;
use dlproof_tactics::{Notation, Obstacle, Proof, Refutation, Script};

use crate::script::Trace;

/// A formula in a message breaks off after this many bytes.
const LONGEST_FORMULA: usize = 8_000;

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
}

impl OpenGoal {
    /// The goal as it stands now.
    pub(crate) fn of(goal: &dlproof_tactics::Goal) -> OpenGoal {
        OpenGoal {
            sequent: goal.sequent().clone(),
            label: goal.label().map(str::to_owned),
            reason: None,
        }
    }

    /// The goal at which a proof starts.
    pub(crate) fn whole(statement: &Sequent) -> OpenGoal {
        OpenGoal { sequent: statement.clone(), label: None, reason: None }
    }

    pub(crate) fn blocked(obstacle: &Obstacle, naming: &Naming) -> OpenGoal {
        OpenGoal {
            sequent: obstacle.sequent().clone(),
            label: None,
            reason: Some(obstacle.describe(naming)),
        }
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
            trace: Trace::default(),
            found: None,
            lemmas: Vec::new(),
            naming: Naming::new(Scope::open()),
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

    /// The state and the run in which the statement fails, if it is refuted.
    pub fn counterexample(&self) -> Option<String> {
        self.refutation.as_ref().map(|refutation| refutation.describe(&self.naming))
    }

    /// A run that breaks the statement in a simulation, if it is open. The kernel has not checked it.
    pub fn unchecked_counterexample(&self) -> Option<String> {
        self.unchecked_run.as_ref().map(|run| run.describe(&self.naming))
    }
}

/// The user's names, for the messages of tactics. A proof that succeeds never needs the printer.
#[derive(Clone, Debug)]
pub(crate) struct Naming {
    scope: Scope,
    printer: OnceLock<Printer>,
}

impl Naming {
    pub(super) fn new(scope: Scope) -> Naming {
        Naming { scope, printer: OnceLock::new() }
    }

    pub(crate) fn scope(&self) -> &Scope {
        &self.scope
    }

    pub(super) fn printer(&self) -> &Printer {
        self.printer.get_or_init(|| Printer::in_scope(&self.scope).at_most(LONGEST_FORMULA))
    }
}

impl Notation for Naming {
    fn expr(&self, expr: &Expr) -> String {
        self.printer().expr(expr)
    }

    fn sequent(&self, sequent: &Sequent) -> String {
        self.printer().sequent(sequent)
    }
}
