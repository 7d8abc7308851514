//! The tube that a picture shows.

use super::auto::search;
use super::unfold::unfold;
use crate::error::Result;
use crate::reach::{self, Slab};
use crate::syntax::Shape;
use crate::{Context, Error, Goal};
use dlproof_kernel::{Modality, Sequent};

/// About how many slabs a tube is cut into.
const SLABS: usize = 400;

/// Bounds on the runs of the ODE that a statement unfolds to. They are those of a tube that the kernel has
/// proved, with the postcondition.
pub fn proved_tube(cx: &Context, statement: &Sequent) -> Result<Vec<Slab>> {
    let is_about_ode =
        |goal: &Goal| goal.claim().is_ok_and(|it| it.evolving(Modality::Box).is_some());
    let leaves = unfold(cx, &Goal::new(statement.clone()))?;
    let mut slabs = Vec::new();
    for goal in leaves.iter().map(|leaf| &leaf.goal).filter(|goal| is_about_ode(goal)) {
        let (tube, enclosed) = reach::enclose(cx, goal)?;
        tube.prove(cx, &enclosed)?.iter().try_for_each(|rest| search(cx, rest).map(drop))?;
        goal.finish()?;
        let times = [0.0, tube.horizon()];
        let parts = SLABS.div_ceil(tube.slabs(times, 1)?.len().max(1));
        slabs.extend(tube.slabs(times, parts as u32)?);
    }
    Some(slabs).filter(|it| !it.is_empty()).ok_or(Error::NoMatch("`[{x'=f & Q}]P` on the right"))
}
