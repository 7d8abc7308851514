//! How long runs must last to show how a model behaves.

use dlproof_tactics::Context;
use dlproof_tactics::internal::{Run, Settings, Simulator};

/// The time for a model that has no time scale to find, and the first that is tried.
const USUAL: f64 = 5.0;
/// Each trial lasts this many times as long as the one before.
const GROWTH: f64 = 5.0;
const TRIALS: usize = 7;
/// An oscillation has been seen after this many turns.
const TURNS: usize = 8;
/// A loop that never settles or turns is shown for at least this many rounds.
const ROUNDS: usize = 12;

/// The time by which each watched quantity has settled or swung a few times, or the runs have ended.
pub(super) fn find(
    cx: &Context,
    simulator: &Simulator,
    settings: &Settings,
    watched: &[usize],
) -> f64 {
    let mut enough_rounds = None;
    for horizon in std::iter::successors(Some(USUAL), |last| Some(last * GROWTH)).take(TRIALS) {
        let trial = Settings { horizon, runs: settings.runs.min(3), ..settings.clone() };
        let Ok(runs) = simulator.runs(cx, &trial) else { break };
        let round_ends =
            |run: &Run| Some(run.stages().iter().find(|at| at.round > Some(ROUNDS))?.time);
        enough_rounds =
            enough_rounds.or_else(|| runs.iter().filter_map(round_ends).reduce(f64::max));
        let is_cut_off =
            |run: &Run| run.stages().iter().any(|at| at.round >= Some(settings.rounds));
        let seen = |run: &Run| {
            let end = run.points().last()?.time;
            let shown = |at: usize| shown_by(run, at, is_cut_off(run));
            let all = watched.iter().try_fold(0.0, |latest: f64, &at| Some(latest.max(shown(at)?)));
            all.or((end < horizon * (1.0 - 1e-6) && !is_cut_off(run)).then_some(end))
        };
        match runs.iter().try_fold(0.0, |latest: f64, run| Some(latest.max(seen(run)?))) {
            Some(time) if time > 0.0 => return time.max(enough_rounds.unwrap_or(0.0).min(horizon)),
            _ if runs.iter().all(is_cut_off) => break,
            _ => {}
        }
    }
    enough_rounds.map_or(USUAL, |time| time.max(USUAL))
}

/// When the quantity of this index has shown its behaviour, if it has. Of a run that can get no longer, one turn will do.
fn shown_by(run: &Run, quantity: usize, is_cut_off: bool) -> Option<f64> {
    let course =
        Vec::from_iter(run.points().iter().map(|point| (point.time, point.values[quantity])));
    let values = || course.iter().map(|at| at.1);
    let (&(end, last), range) =
        (course.last()?, values().reduce(f64::max)? - values().reduce(f64::min)?);
    // A turn counts once the value has come back by a tenth of its range.
    let (mut extreme, mut direction, mut turns) = (course[0].1, 0.0, 0);
    for &(time, value) in &course {
        if (value - extreme) * direction > 0.0 {
            extreme = value;
        } else if (value - extreme).abs() > range / 10.0 {
            turns += usize::from(direction != 0.0);
            (direction, extreme) = ((value - extreme).signum(), value);
            if turns == TURNS {
                return Some(time);
            }
        }
    }
    let restless = course.iter().rposition(|at| (at.1 - last).abs() > range / 50.0);
    let settled = restless.map_or(0.0, |index| course[index + 1].0);
    (settled < 0.7 * end).then_some(1.4 * settled).or((is_cut_off && turns > 0).then_some(end))
}
