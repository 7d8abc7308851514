//! Making a run that was found as short and as plain as it can be.

use super::rounding::rounded;
use super::search::{Fork, Found, Search, Turn, Walk};
use crate::error::State;
use crate::proof::Effort;
use crate::search::simulate::Simulation;
use crate::search::simulate::recipe::Decision;
use crate::{Context, arith};
use dlproof_kernel::{Relation, Sequent, TermKind};

/// How much counted work, in milliseconds, goes into leaving out rounds, and again into giving each some time.
const SHORTEN_WORK: u64 = 150;
/// How much each way to round the numbers gets.
const ROUND_WORK: u64 = 80;
/// How much the proof of the new run gets.
const PROOF_WORK: u64 = 600;

/// A walk in its unknowns, with values that satisfy its conditions.
struct Solved {
    walk: Walk,
    state: State,
}

/// A run with fewer rounds, time for each ODE and rounder numbers, or else the same.
pub(super) fn polish(
    cx: &Context,
    statement: &Sequent,
    simulation: &Simulation,
    found: Found,
) -> Found {
    let budgets = [SHORTEN_WORK, SHORTEN_WORK, PROOF_WORK].map(|work| cx.limited(work));
    let [mut shortening, mut timing, mut proving] = budgets
        .each_ref()
        .map(|cx| Search::new(cx, statement, simulation, found.solves_exponentials));
    let mut best = Solved { walk: found.walk.clone(), state: found.state.clone() };
    best = shortened(&mut shortening, best, found.fewest_rounds);
    let (Solved { walk, state }, conditions) = timed(&mut timing, best);
    let state = rounded(cx, &conditions, &walk.unknowns, state, ROUND_WORK);
    if walk.turns == found.walk.turns && walk.values_in(&state) == walk.values_in(&found.state) {
        return found;
    }
    proving.repeat(walk, state).unwrap_or(found)
}

/// What a walk needs, with each of its durations positive if `takes_time`.
fn conditions(walk: &Walk, takes_time: bool) -> Sequent {
    let durations = walk.run.decisions.iter().filter_map(|decision| match decision {
        Decision::Evolves(_, time) if takes_time && !matches!(time.kind(), TermKind::Number(_)) => {
            Some(Relation::Gt.of(time, 0))
        }
        _ => None,
    });
    Sequent::new(walk.conditions.iter().cloned().chain(durations), [])
}

fn solved(search: &mut Search, turns: &[Turn], takes_time: bool) -> Option<Solved> {
    let (walk, _) = search.retrace(turns, None).ok()?;
    let state = arith::counterexample(search.cx, &conditions(&walk, takes_time), Effort::Normal)?;
    Some(Solved { walk, state })
}

/// Leaves out one round after another, those in which no time passes first.
fn shortened(search: &mut Search, mut best: Solved, fewest_rounds: usize) -> Solved {
    loop {
        let turns = &best.walk.turns;
        let round = |start: usize| {
            let Turn { at: fork @ Fork::Loop { .. }, is_second: true } = turns[start] else {
                return None;
            };
            Some(start..(start + 1..turns.len()).find(|&end| turns[end].at == fork)?)
        };
        let mut rounds = Vec::from_iter((0..turns.len()).filter_map(round));
        if rounds.len() <= fewest_rounds {
            return best;
        }
        rounds.sort_by_key(|round| {
            turns[round.clone()].contains(&Turn { at: Fork::Ode, is_second: true })
        });
        let without =
            |round: std::ops::Range<usize>| [&turns[..round.start], &turns[round.end..]].concat();
        match rounds.into_iter().find_map(|round| solved(search, &without(round), false)) {
            Some(shorter) => best = shorter,
            None => return best,
        }
    }
}

/// Lets every ODE run for some time, or else as many as can. It also gives the conditions that keep it so.
fn timed(search: &mut Search, mut best: Solved) -> (Solved, Sequent) {
    let is_idle = |turn: &Turn| turn.at == Fork::Ode && !turn.is_second;
    let moving = |turn: &Turn| Turn { is_second: turn.is_second || is_idle(turn), ..*turn };
    let is_solved_in_time = |Solved { walk, state }: &Solved| {
        let wishes = conditions(walk, true).antecedent()[walk.conditions.len()..].to_vec();
        wishes.iter().all(|wish| match wish.kind() {
            dlproof_kernel::FormulaKind::Compare(_, time, _) => state.approximate(time) > 0.0,
            _ => true,
        })
    };
    if best.walk.turns.iter().any(is_idle) || !is_solved_in_time(&best) {
        let all = Vec::from_iter(best.walk.turns.iter().map(moving));
        if let Some(lively) = solved(search, &all, true) {
            best = lively;
        } else {
            for index in 0..all.len() {
                let mut turns = best.walk.turns.clone();
                if std::mem::replace(&mut turns[index], all[index]) != all[index] {
                    best = solved(search, &turns, true).unwrap_or(best);
                }
            }
        }
    }
    let kept = conditions(&best.walk, is_solved_in_time(&best));
    (best, kept)
}
