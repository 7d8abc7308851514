//! Moving a counterexample to numbers that are easy to read.

use crate::error::{State, quantities};
use crate::proof::Effort;
use crate::syntax::atoms::numeral;
use crate::{Context, Obstacle, arith};
use dlproof_algebra::Rational;
use dlproof_kernel::{Formula, Relation, Sequent, Term};

/// How much counted work, in milliseconds, trying one value gets.
const TRIAL_WORK: u64 = 8;
/// How much each way to round the numbers of a state gets.
const STATE_WORK: u64 = 20;
/// The most significant digits that a value is rounded to.
const MOST_DIGITS: u32 = 6;
/// What is no harder to read than this, such as `-3` or `10`, is left alone.
const PLAIN: u32 = 2;
const IRRATIONAL: u32 = 60;

fn ten_to(exponent: i32) -> Rational {
    let power = Rational::new(10, 1).pow(exponent.unsigned_abs());
    if exponent < 0 { power.recip() } else { power }
}

/// The place of the first digit, and the unit of each digit from there on.
fn units(value: &Rational) -> (i32, impl Iterator<Item = Rational>) {
    let first = value.to_f64().abs().log10().floor().clamp(-30.0, 30.0) as i32;
    (first, (0..MOST_DIGITS as i32).map(move |digit| ten_to(first - digit)))
}

/// How hard a number is to read: by its digits, then by its decimal places and its size.
fn ugliness(value: &Rational) -> u32 {
    if value.is_zero() {
        return 0;
    }
    let (first, mut units) = units(value);
    let digits =
        units.position(|unit| (value / &unit).is_integer()).map_or(MOST_DIGITS + 2, |at| at as u32);
    let blemishes = u32::from(value.is_negative()) + 2 * u32::from(!value.is_integer());
    1 + 4 * digits + blemishes + first.unsigned_abs().min(3)
}

fn ugliness_in(state: &State, name: &Term) -> u32 {
    state.real(name).as_rational().map_or(IRRATIONAL, ugliness)
}

/// Values that are easier to read than that of `name`, the easiest first.
fn rounder(state: &State, name: &Term) -> Vec<Rational> {
    let real = state.real(name);
    let value = real
        .as_rational()
        .cloned()
        .or_else(|| Rational::from_f64(real.to_f64()))
        .unwrap_or_default();
    let mut values = Vec::from_iter([0, 1].map(|small| Rational::new(small, 1)));
    for unit in units(&value).1 {
        let count = &value / &unit;
        values.extend([count.floor() * &unit, count.ceil() * &unit]);
    }
    values.retain(|value| ugliness(value) < ugliness_in(state, name));
    values.sort_by_key(|value| (ugliness(value), value.clone()));
    values.dedup();
    values
}

/// A state in which `sequent` is false, as it is in `state`, with values for `names` that are at least as round.
pub(super) fn rounded(
    cx: &Context,
    sequent: &Sequent,
    names: &[Term],
    state: State,
    work: u64,
) -> State {
    let total = |state: &State| names.iter().map(|name| ugliness_in(state, name)).sum::<u32>();
    // The others may move to make room at first. That costs more, and can spoil them.
    let freely = round_each(&cx.limited(work), sequent, names, state.clone(), true);
    let best = if total(&freely) < total(&state) { freely } else { state };
    round_each(&cx.limited(work), sequent, names, best, false)
}

/// Settles one name after another, the ugliest first.
fn round_each(
    cx: &Context,
    sequent: &Sequent,
    names: &[Term],
    mut state: State,
    others_move: bool,
) -> State {
    let (mut unsettled, mut settled) = (Vec::from_iter(names), Vec::new());
    let pinned = |state: &State, name: &Term| -> Option<Formula> {
        Some(Relation::Eq.of(name, numeral(state.real(name).as_rational()?)))
    };
    while let Some(name) = unsettled.iter().copied().max_by_key(|name| ugliness_in(&state, name))
        && ugliness_in(&state, name) > PLAIN
        && cx.budget.spend(10).is_ok()
    {
        unsettled.retain(|other| *other != name);
        let held = settled.iter().chain(unsettled.iter().filter(|_| !others_move));
        let held = Vec::from_iter(held.filter_map(|other| pinned(&state, other)));
        let with = |value: Rational| {
            let given = held.iter().cloned().chain([Relation::Eq.of(name, numeral(&value))]);
            let hypotheses = given.chain(sequent.antecedent().iter().cloned());
            let narrowed = Sequent::new(hypotheses, sequent.succedent().to_vec());
            arith::counterexample(&cx.limited(TRIAL_WORK), &narrowed, Effort::Normal)
        };
        state = rounder(&state, name).into_iter().find_map(with).unwrap_or(state);
        settled.push(name);
    }
    state
}

/// The obstacle with rounder numbers in the state that shows its goal false, if it has one.
pub fn with_round_state(cx: &Context, obstacle: &Obstacle) -> Obstacle {
    let Some(found) = obstacle.state() else { return obstacle.clone() };
    obstacle.with_state(round_state(cx, obstacle.sequent(), found).unwrap_or_else(|| found.clone()))
}

/// Another state in which an arithmetic goal is false, if there is a rounder one.
pub(super) fn round_state(cx: &Context, goal: &Sequent, found: &State) -> Option<State> {
    let names = quantities(goal);
    let round = rounded(cx, goal, &names, found.clone(), STATE_WORK);
    let has_moved = names.iter().any(|name| round.value(name) != found.value(name));
    has_moved.then(|| round.restricted_to(goal))
}
