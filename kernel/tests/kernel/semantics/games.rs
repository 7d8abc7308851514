//! Who wins a game from one state. A program is a game in which only Angel moves.

use super::evaluator::Goal;
use super::{Evaluator, State, Truth};
use dlproof_kernel::{Program, ProgramKind};

const MAX_ROUNDS: usize = 5;

impl Evaluator<'_> {
    /// Whether Angel can force the game to end in a state that meets `end`, or to pass one that meets
    /// `watched`. The logic leaves open what a game passes; here, no state in the middle of a dual.
    pub(super) fn wins(
        &self,
        game: &Program,
        state: &State,
        watched: Option<Goal>,
        end: Goal,
    ) -> Truth {
        if !self.line.step() {
            return Truth::Unknown;
        }
        let sees = |state: &State| watched.map_or(Truth::False, |watched| watched(state));
        let goal = &|state: &State| sees(state).or(|| end(state));
        sees(state).or(|| match game.kind() {
            ProgramKind::Symbol(name) => self.program_symbol(name, state, watched, end),
            ProgramKind::Assign(values) => {
                goal(&state.with(values.iter().map(|b| (b.var.clone(), self.term(&b.term, state)))))
            }
            ProgramKind::Any(var) => self.for_some(var, state, goal),
            ProgramKind::Test(condition) => self.formula(condition, state).and(|| end(state)),
            ProgramKind::Ode(ode) => self.evolves(ode, state, goal),
            ProgramKind::Sequence(a, b) => {
                self.wins(a, state, watched, &|middle| self.wins(b, middle, watched, end))
            }
            ProgramKind::Choice(a, b) => {
                self.wins(a, state, watched, end).or(|| self.wins(b, state, watched, end))
            }
            ProgramKind::Loop(body) => self.repeats(body, &[], state, watched, end),
            ProgramKind::Dual(a) => !self.wins(a, state, None, &|state| !goal(state)),
            ProgramKind::Prefixes(a) => self.wins(a, state, Some(goal), &|_| Truth::False),
            other => unimplemented!("the meaning of {other:?}"),
        })
    }

    /// Angel must stop at some time, so a fastest strategy never comes back to one of the `earlier` states.
    fn repeats(
        &self,
        body: &Program,
        earlier: &[&State],
        state: &State,
        watched: Option<Goal>,
        end: Goal,
    ) -> Truth {
        if earlier.iter().any(|seen| seen.is_always(state)) {
            return Truth::False;
        }
        end(state).or(|| match earlier.len() {
            MAX_ROUNDS => Truth::Unknown,
            _ => self.wins(body, state, watched, &|next| {
                self.repeats(body, &[earlier, &[state]].concat(), next, watched, end)
            }),
        })
    }
}
