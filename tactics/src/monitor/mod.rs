//! Monitors: from a proof about a control loop, conditions that a running system can check.
//!
//! The idea is that of Mitsch and Platzer, *ModelPlex* (2016). The conditions are guessed by symbolic execution, and
//! the kernel proves what they guarantee.

mod condition;
mod control_loop;
mod execution;
mod guarantees;
mod guesses;
mod invariant;

pub use condition::{Check, Condition, Purpose};
pub use guarantees::Guarantees;

use crate::error::Result;
use crate::syntax::nodes;
use crate::{Context, Error, Goal, Proof};
use control_loop::ControlLoop;
use dlproof_kernel::{Binding, Expr, Formula, Program, Sequent, TermKind, Var};

/// The conditions of a theorem `H |- [{ctrl; plant}*] S`, with what the kernel has proved of them.
#[derive(Clone, Debug)]
pub struct Monitor {
    /// The loop's body up to its first ODE.
    pub control: Program,
    /// The rest of the body.
    pub plant: Program,
    /// Each variable that `ctrl` writes, with the variable for its next value.
    pub written: Vec<Binding>,
    /// The conjuncts of the loop's invariant, after the hypotheses on constants.
    pub inside: Vec<Formula>,
    /// That `ctrl` can give the variables their next values.
    pub allows: Condition,
    /// The proofs.
    pub guarantees: Guarantees,
}

impl Monitor {
    /// Says what is needed, unless a statement has the shape that a monitor can come from.
    pub fn check_shape(statement: &Sequent) -> Result<()> {
        ControlLoop::of(statement).map(drop)
    }

    /// The monitor of a proof.
    pub fn of(cx: &Context, proof: &Proof) -> Result<Self> {
        let cx = &cx.without_oracle();
        let model = ControlLoop::of(proof.sequent())?;
        let written = next_values(proof.sequent(), &model.control);
        let allows = execution::condition(cx, &model.control, &written)?;
        let invariant = invariant::find(cx, &model, proof)?;
        let guarantees = Guarantees::prove(cx, &model, &invariant, &allows.formula(), &written)?;
        let ControlLoop { control, plant, .. } = model;
        Ok(Self { control, plant, written, inside: invariant.conjuncts, allows, guarantees })
    }

    /// Closes a goal that has the formulas of one of the guarantees.
    pub(crate) fn close(&self, goal: &Goal) -> Result<()> {
        let is_closed = self.guarantees.all().iter().any(|proof| goal.weaken_to(proof).is_ok());
        is_closed.then_some(()).ok_or(Error::NoMatch("a guarantee of that theorem's monitor"))
    }
}

/// `x_next` for each `x`, unless the statement has that name.
fn next_values(statement: &Sequent, control: &Program) -> Vec<Binding> {
    let mut taken = Vec::from_iter(statement.formulas().flat_map(|f| f.named().to_vec()));
    for node in statement.formulas().flat_map(nodes) {
        if let Expr::Term(term) = &node
            && let TermKind::Apply(symbol, _) = term.kind()
        {
            taken.push(Var::new(symbol.as_str()));
        }
    }
    let name = |var: Var| {
        let mut next = Var::new(&format!("{var}_next"));
        while taken.contains(&next) {
            next = Var::new(&format!("{next}_"));
        }
        taken.push(next.clone());
        Binding::new(&var, &next)
    };
    control.written().to_vec().into_iter().map(name).collect()
}
