//! A run that breaks a statement, as it is shown to the user.

use crate::Notation;
use dlproof_kernel::{Program, Term};

/// An initial state and the decisions that follow. Its numbers are exact terms, or from a simulation floats.
#[derive(Clone, Debug)]
pub(crate) struct Recipe<N = Term> {
    pub(crate) start: Vec<Value<N>>,
    pub(crate) decisions: Vec<Decision<N>>,
}

/// The value of a variable or constant.
#[derive(Clone, Debug)]
pub(crate) struct Value<N = Term> {
    pub(crate) name: Term,
    pub(crate) value: N,
}

#[derive(Clone, Debug)]
pub(crate) enum Decision<N = Term> {
    /// A choice takes this branch.
    Takes(Program),
    /// A loop starts another round.
    Repeats,
    /// A loop ends.
    Stops,
    /// `x := *` or a quantifier picks this value.
    Picks(Value<N>),
    /// An ODE runs for this long.
    Evolves(Program, N),
    /// An ODE runs until the statement fails, which is proved without knowing when.
    Reaches(Program),
}

pub(crate) trait Number {
    fn describe(&self, notation: &dyn Notation) -> String;
}

impl Number for Term {
    fn describe(&self, notation: &dyn Notation) -> String {
        notation.expr(&self.into())
    }
}

/// `x = 1, y = 2`
pub(crate) fn describe_state<N: Number>(values: &[Value<N>], notation: &dyn Notation) -> String {
    let is = |Value { name, value }: &Value<N>| {
        format!("{} = {}", name.describe(notation), value.describe(notation))
    };
    if values.is_empty() {
        "any state".to_owned()
    } else {
        Vec::from_iter(values.iter().map(is)).join(", ")
    }
}

impl<N> Default for Recipe<N> {
    fn default() -> Self {
        Self { start: vec![], decisions: vec![] }
    }
}

impl<N: Number> Recipe<N> {
    /// The initial state, and on further lines each decision.
    pub(crate) fn describe(&self, notation: &dyn Notation) -> String {
        let program = |program: &Program| notation.expr(&program.into());
        let mut lines = vec![describe_state(&self.start, notation)];
        lines.extend(self.decisions.iter().map(|decision| match decision {
            Decision::Takes(branch) => format!("take the branch `{}`", program(branch)),
            Decision::Repeats => "go round the loop".to_owned(),
            Decision::Stops => "leave the loop".to_owned(),
            Decision::Picks(value) => {
                format!("choose {}", describe_state(std::slice::from_ref(value), notation))
            }
            Decision::Evolves(ode, duration) => {
                format!("follow `{}` for the time {}", program(ode), duration.describe(notation))
            }
            Decision::Reaches(ode) => format!("follow `{}` for long enough", program(ode)),
        }));
        lines.join("\nthen ")
    }
}
