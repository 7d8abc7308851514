//! Proving a theorem one step at a time.

use std::time::Duration;

use dlproof_kernel::{Binding, Formula, Position, Sequent, Term, Var};
use dlproof_parser::internal::Scope;
use dlproof_parser::internal::dl::Script;
use dlproof_parser::{Diagnostic, Printer};
use dlproof_tactics::internal::{Argument, Arity, Entry, Sort, entries};
use dlproof_tactics::{Cancel, Context, Error, Goal, Hints, Locator, ProofState};

use super::{Naming, OpenGoal, Remark};
use crate::StatedTheorem;
use crate::script::{Cause, Client, Failure, Interpreter};

/// A theorem's statement, with the names and hints that its proof may use. Its own script plays no part.
///
/// Steps run on the caller's thread, which needs a stack of [`STACK_BYTES`](dlproof_parser::limits::STACK_BYTES).
#[derive(Debug)]
pub(crate) struct Prover {
    theorem: StatedTheorem,
    statement: Sequent,
    hints: Hints,
    naming: Naming,
}

/// What a step that succeeds comes to.
#[derive(Debug)]
pub(crate) struct Advance {
    /// The goals that are open now.
    pub(crate) state: ProofState,
    /// What tactics such as `print` and `auto?` had to say.
    pub(crate) remarks: Vec<Remark>,
}

/// Why a step fails.
#[derive(Debug)]
pub(crate) struct Setback {
    /// What went wrong and where.
    pub(crate) diagnostic: Diagnostic,
    /// The goals at which automation gave up.
    pub(crate) obstacles: Vec<OpenGoal>,
}

impl StatedTheorem {
    /// Reads the statement, in order to prove it step by step.
    pub(crate) fn prover(&self) -> Result<Prover, Diagnostic> {
        let reading = self.read()?;
        let (statement, hints, naming) =
            (reading.statement, reading.hints, Naming::new(reading.scope));
        Ok(Prover { theorem: self.clone(), statement, hints, naming })
    }
}

impl Prover {
    /// What is to be proved. [`ProofState::new`] makes the first state of it.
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

    fn context(&self, time: Duration, cancel: &Cancel) -> Context {
        self.naming.context(self.hints.clone(), time, cancel)
    }

    /// Runs a script on the goal of this index, within the session's time limit.
    pub(crate) fn apply(
        &self,
        state: &ProofState,
        goal: usize,
        script: &Script,
        cancel: &Cancel,
    ) -> Result<Advance, Box<Setback>> {
        let context = self.context(self.theorem.module().options().timeout, cancel);
        let used = Default::default();
        let client = Client { theorem: &self.theorem, cancel, used: &used };
        let mut interpreter = Interpreter::new(&context, &self.naming, client);
        let label = state.goals().nth(goal).and_then(Goal::label);
        let mut failure = None;
        let applied = state.apply_with(goal, |goal| {
            let goal = label.map_or(goal.clone(), |label| goal.clone().labelled(label));
            interpreter.run_proof(script, &self.theorem, &goal).map_err(|cause| {
                failure = Some(cause);
                Error::NoGoal
            })
        });
        match (applied, failure) {
            (Ok(state), _) => Ok(Advance { state, remarks: interpreter.into_record().1 }),
            (Err(_), Some(failure)) => Err(self.setback(&failure, cancel).into()),
            (Err(error), None) => {
                let message = error.describe(&self.naming);
                let diagnostic = Diagnostic::error(script.location.clone(), message);
                Err(Setback { diagnostic, obstacles: Vec::new() }.into())
            }
        }
    }

    fn setback(&self, failure: &Failure, cancel: &Cancel) -> Setback {
        let obstacles = match &failure.cause {
            Cause::Tactic { error: Error::Unproved(obstacles), .. } => obstacles.as_slice(),
            _ => &[],
        };
        let mut diagnostic = failure.diagnostic(&self.naming);
        if matches!(&failure.cause, Cause::Tactic { error, .. } if error.is_interruption()) {
            diagnostic = self.theorem.interruption(&diagnostic.location, cancel);
        }
        Setback {
            diagnostic,
            obstacles: obstacles.iter().map(|at| OpenGoal::blocked(at, &self.naming)).collect(),
        }
    }

    /// The built-in rules that work on a formula of the shape of the one at `position`. Their side conditions may
    /// still fail. Tactics that work on a whole goal are left out.
    pub(crate) fn rules(&self, goal: &Sequent, position: Position) -> Vec<&'static Entry> {
        // A rule looks for its formula first, and what takes longer than this has found it.
        const GLANCE: Duration = Duration::from_millis(100);
        let nowhere = Position::right(goal.succedent().len());
        let attempt = |entry: &Entry, goal: &Sequent, position| {
            let tactic = entry.call(placeholders(entry))?.at(Locator::Position(position, vec![]));
            tactic.run(&self.context(GLANCE, &Cancel::new()), &Goal::new(goal.clone()))
        };
        let fits = |entry: &&Entry| {
            let chooses = matches!(
                attempt(entry, &Sequent::new([], []), nowhere),
                Err(Error::Kernel(dlproof_kernel::Error::NoFormula(_)))
            );
            chooses && !matches!(attempt(entry, goal, position), Err(Error::NoMatch(_)))
        };
        entries().filter(fits).collect()
    }
}

/// Some argument for each parameter that needs one.
fn placeholders(entry: &Entry) -> Vec<Argument> {
    let fresh = Var::new("?");
    let needed = entry.parameters().iter().filter(|parameter| parameter.arity != Arity::Optional);
    let argument = |sort| match sort {
        Sort::Formula => Argument::Formula(Formula::truth(true)),
        Sort::Variable => Argument::Variable(fresh.clone()),
        Sort::Assignment => Argument::Assignment(Binding::new(&fresh, 0)),
        Sort::Equation => Argument::Equation(Binding::new(&fresh, 0)),
        _ => Argument::Term(Term::from(1)),
    };
    needed.map(|parameter| argument(parameter.sort)).collect()
}
