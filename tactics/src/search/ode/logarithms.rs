//! First integrals with logarithms, as predator-prey models have them. Such systems have closed
//! orbits that are not algebraic, so no barrier has room between them.

use super::cuts::{Check, Cuts};
use crate::error::{Result, attempt};
use crate::ode::field::Field;
use crate::ode::steps::old;
use crate::proof::Effort;
use crate::search::alternatives::Prover;
use crate::{Context, Goal, Script};
use dlproof_algebra::LogarithmicIntegral;
use dlproof_kernel::Relation::{Eq, Gt};
use dlproof_kernel::{Binding, Bindings, Unary};

/// How much counted work, in milliseconds, finding them may take, and how much the proof.
const FINDING: u64 = 30;
const PROVING: u64 = 800;

/// Closes the claim by the signs of the logarithms' arguments and the integrals' old values.
pub(super) fn prove(cx: &Context, goal: &Goal, finish: Prover) -> Result<Option<Script>> {
    let equations = &goal.ode_claim()?.0.equations;
    let field = Field::new(equations, &cx.budget)?;
    let integrals = field.vector_field()?.logarithmic_integrals(&cx.limited(FINDING).budget)?;
    if integrals.is_empty() {
        return Ok(None);
    }
    let cx = &cx.limited(PROVING);
    let at_start = Bindings::new(equations.iter().map(|b| Binding::new(&b.var, old(&b.var))))?;
    let (mut cuts, mut positive) = (Cuts::new(goal), Vec::new());
    for LogarithmicIntegral { polynomial, logarithms } in &integrals {
        let mut integral = field.term(polynomial);
        for (weight, base) in logarithms {
            let [above, below] = [field.term(base), field.term(&-base)];
            if !positive.contains(&above) && !positive.contains(&below) {
                let is_above =
                    attempt(cuts.add(&cx.at_most(Effort::Normal), &Gt.of(&above, 0)))?.is_some();
                if !is_above {
                    cuts.add(&cx.at_most(Effort::Normal), &Gt.of(&below, 0))?;
                }
                positive.push(if is_above { above.clone() } else { below.clone() });
            }
            let argument = if positive.contains(&above) { above } else { below };
            integral = integral + field.term(weight) * Unary::Ln.of(argument);
        }
        cuts.add_by(cx, &Eq.of(&integral, integral.substitute(&at_start)?), Check::Induction)?;
    }
    cuts.finish(cx, finish).map(Some)
}
