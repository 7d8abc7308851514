//! Why a script stops.

use dlproof_kernel::{Expr, Formula, FormulaKind, Program, ProgramKind};
use dlproof_parser::{Diagnostic, Location};
use dlproof_tactics::internal::nodes;
use dlproof_tactics::{Error, Goal, Notation};

/// A step that failed, with the state of the proof at that moment.
pub(crate) struct Failure {
    pub(crate) cause: Cause,
    /// The goal that the step met, if it got as far as meeting one.
    pub(crate) goal: Option<Goal>,
    /// The other goals that were open.
    pub(crate) others: Vec<Goal>,
    /// The call in the theorem's own script, if the step is inside a user's tactic.
    pub(super) through: Option<Location>,
}

pub(crate) enum Cause {
    /// A built-in tactic, whose name this is, does not succeed.
    Tactic { name: Location, error: Error },
    /// The step does not fit this goal, although it might fit another.
    Misfit(Diagnostic),
    /// The script is wrong whatever the goal, or is past a limit. Neither `|` nor `try` hides this.
    Fault(Diagnostic),
}

/// Whether a name has the form of those that tactics make up, such as `t_0`.
fn looks_made_up(name: &str) -> bool {
    name.rsplit_once('_').is_some_and(|(_, index)| index.parse::<u32>().is_ok())
}

pub(super) fn tactic_fails(name: &Location, error: &Error, notation: &dyn Notation) -> Diagnostic {
    Diagnostic::error(
        name.clone(),
        format!("`{}` fails: {}", name.text(), error.describe(notation)),
    )
}

/// Whether the goal has a loop or an ODE, but no conclusion starts with one.
fn hides_a_program(goal: &Goal) -> bool {
    let is_dynamic =
        |program: &Program| matches!(program.kind(), ProgramKind::Loop(_) | ProgramKind::Ode(_));
    let starts_with_one =
        |f: &Formula| matches!(f.kind(), FormulaKind::Modal(_, program, _) if is_dynamic(program));
    let conclusions = goal.sequent().succedent();
    !conclusions.iter().any(starts_with_one)
        && conclusions
            .iter()
            .flat_map(nodes)
            .any(|node| matches!(&node, Expr::Program(program) if is_dynamic(program)))
}

impl Cause {
    /// A made-up name may be in one goal and not in the next. Any other fault in an argument is a slip of the pen.
    pub(super) fn of_argument(fault: Diagnostic) -> Cause {
        if looks_made_up(fault.location.text()) {
            Cause::Misfit(fault)
        } else {
            Cause::Fault(fault)
        }
    }

    pub(super) fn at(self, goal: &Goal) -> Box<Failure> {
        Box::new(Failure {
            cause: self,
            goal: Some(goal.clone()),
            others: Vec::new(),
            through: None,
        })
    }
}

impl Failure {
    pub(super) fn before_start(fault: Diagnostic) -> Box<Failure> {
        Box::new(Failure {
            cause: Cause::Fault(fault),
            goal: None,
            others: Vec::new(),
            through: None,
        })
    }

    /// Whether an alternative may be tried.
    pub(super) fn is_recoverable(&self) -> bool {
        match &self.cause {
            Cause::Tactic { error, .. } => !error.is_interruption(),
            Cause::Misfit(_) => true,
            Cause::Fault(_) => false,
        }
    }

    /// The failure as an error in the theorem's own script.
    pub(crate) fn diagnostic(&self, notation: &dyn Notation) -> Diagnostic {
        let inner = match &self.cause {
            Cause::Tactic { name, error: Error::Unproved(_) } => {
                Diagnostic::error(name.clone(), format!("`{}` finds no proof", name.text()))
            }
            Cause::Tactic { name, error } => {
                let fault = tactic_fails(name, error, notation);
                match (error, &self.goal) {
                    (Error::NoMatch(_), Some(goal)) if hides_a_program(goal) => fault.with_help(
                        "if it stands inside a formula or behind a program, run `unfold` first",
                    ),
                    _ => fault,
                }
            }
            Cause::Misfit(fault) | Cause::Fault(fault) => fault.clone(),
        };
        match &self.through {
            Some(call) => {
                Diagnostic::error(call.clone(), format!("in `{}`: {}", call.text(), inner.message))
                    .caused_by(&inner)
            }
            None => inner,
        }
    }
}
