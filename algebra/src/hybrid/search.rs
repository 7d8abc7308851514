//! Preparing a loop once for the searches of all shapes.

use super::automaton::Automaton;
use super::runs::{Runner, Survey};
use super::{LoopInvariant, LoopSafety, Shape, barrier, levels};
use crate::{Budget, Constraint, Polynomial, Stop, Var};

/// A loop with polynomials of a higher degree is beyond these searches.
const MAX_DEGREE: u32 = 6;

/// A loop that is ready to be searched for invariants.
pub struct LoopSearch {
    automaton: Automaton,
    runner: Runner,
    survey: Survey,
    /// The variables that the automaton counts from a set point, with that.
    shifts: Vec<(Var, Var)>,
}

impl LoopSearch {
    /// Prepares the search, unless a run is clearly unsafe or the body has too many paths.
    pub fn new(problem: &LoopSafety, budget: &Budget) -> Result<Option<Self>, Stop> {
        let mut problem = problem.clone();
        if problem.degree() > MAX_DEGREE {
            return Ok(None);
        }
        let shifts = problem.centre();
        let Some(automaton) = Automaton::of(&problem, budget)? else { return Ok(None) };
        let runner = Runner::new(&automaton);
        let survey = runner.survey(&automaton, budget)?;
        Ok(survey.map(|survey| LoopSearch { automaton, runner, survey, shifts }))
    }

    /// An invariant of this shape, if one is found.
    pub fn invariant(&self, shape: Shape, budget: &Budget) -> Result<Option<LoopInvariant>, Stop> {
        let LoopSearch { automaton, runner, survey, shifts } = self;
        let found = match shape {
            Shape::Box | Shape::Levels | Shape::NarrowLevels => {
                levels::search(automaton, runner, survey, shape, budget)
            }
            Shape::Common(_) | Shape::Timed(_) => barrier::search(automaton, survey, shape, budget),
        };
        let Some(mut invariant) = found? else { return Ok(None) };
        let cuts = invariant.chains.iter_mut().flatten().flat_map(|cut| &mut cut.claim);
        for Constraint { polynomial, .. } in
            invariant.modes.iter_mut().flat_map(|it| &mut it.claims).chain(cuts)
        {
            for &(var, point) in shifts {
                *polynomial =
                    polynomial.substitute(var, &(Polynomial::var(var) - Polynomial::var(point)));
            }
        }
        Ok(Some(invariant))
    }
}
