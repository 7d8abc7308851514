//! A run that breaks a statement, as it is shown to the user.

use crate::Notation;
use dlproof_kernel::{Program, Term, Var};

/// An initial state and the decisions that follow.
#[derive(Clone, Debug, Default)]
pub(crate) struct Run {
    pub(crate) start: Vec<Value>,
    pub(crate) events: Vec<Event>,
}

/// The value of a variable or constant.
#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub(crate) name: Term,
    pub(crate) value: Term,
}

#[derive(Clone, Debug)]
pub(crate) enum Event {
    /// A choice takes this branch.
    Takes(Program),
    /// A loop starts another round.
    Repeats,
    /// A loop ends.
    Stops,
    /// `x := *` or a quantifier picks this value.
    Picks(Var, Term),
    /// An ODE runs for this long.
    Evolves(Program, Term),
    /// An ODE runs until the statement fails, which is proved without knowing when.
    Reaches(Program),
}

impl Run {
    pub(super) fn describe(&self, notation: &dyn Notation) -> String {
        let (term, program) = (
            |term: &Term| notation.expr(&term.into()),
            |program: &Program| notation.expr(&program.into()),
        );
        let values: Vec<_> = self
            .start
            .iter()
            .map(|Value { name, value }| format!("{} = {}", term(name), term(value)))
            .collect();
        let mut lines =
            vec![if values.is_empty() { "any state".to_owned() } else { values.join(", ") }];
        lines.extend(self.events.iter().map(|event| match event {
            Event::Takes(branch) => format!("take the branch `{}`", program(branch)),
            Event::Repeats => "go round the loop".to_owned(),
            Event::Stops => "leave the loop".to_owned(),
            Event::Picks(var, value) => format!("choose {var} = {}", term(value)),
            Event::Evolves(ode, duration) => {
                format!("follow `{}` for the time {}", program(ode), term(duration))
            }
            Event::Reaches(ode) => format!("follow `{}` for long enough", program(ode)),
        }));
        lines.join("\nthen ")
    }
}
