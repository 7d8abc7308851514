//! Terms and formulas in a state of which only ranges are known.

use super::cases::{Question, Verdict};
use super::encloser::Encloser;
use super::start::Range;
use super::truth::difference;
use crate::Goal;
use crate::error::Result;
use dlproof_algebra::Rational;
use dlproof_algebra::taylor::{Bound, Model, Series};
use dlproof_kernel::{Connective, Formula, Term};

const TOLERANCE: f64 = 1e-13;
/// A number that is longer than this gives way to a range.
const MOST_BITS: u64 = 200;

fn encloser(goal: Option<Goal>, ranges: &[Range]) -> Encloser<'static, Rational> {
    let mut encloser = Encloser::new(goal, &[], &[], TOLERANCE);
    for range in ranges {
        let (facts, record) = (range.formula().operands(Connective::And), &mut encloser.record);
        let lines = Vec::from_iter(facts.into_iter().map(|fact| record.given(|| Some(fact))));
        let error = match lines[..] {
            [low, high] => {
                Bound::new(range.radius(), [high, low].map(|it| record.work.opposite(it)))
            }
            _ => record.work.zero(lines[0]),
        };
        encloser.learn(&range.quantity, Model { series: Series::constant(range.middle()), error });
    }
    encloser
}

/// The range that `quantity` has if it gets the value of `term`.
pub(crate) fn range_of(quantity: &Term, term: &Term, ranges: &[Range]) -> Result<Range> {
    let mut encloser = encloser(None, ranges);
    let model = encloser.model(term)?;
    let extent = encloser.work().extent(&model);
    Ok(match model.as_constant().filter(|value| value.bits() <= MOST_BITS) {
        Some(value) => Range::point(quantity, value),
        None => Range::around(quantity, extent.low.to_f64(), extent.high.to_f64()),
    })
}

/// The truth of the claim all over the ranges, whose conjuncts are hypotheses. If it is true, the goal is closed.
pub(crate) fn settle(goal: &Goal, ranges: &[Range]) -> Result<Option<bool>> {
    let is_readable = &|atom: &Formula| difference(atom).is_some();
    let question = Question { assumed: &[], claim: goal.claim()?, is_readable, halvable: 0 };
    Ok(match question.decide(&mut encloser(Some(goal.clone()), ranges))? {
        (Verdict::Holds, remnants) if remnants.is_empty() => Some(true),
        (Verdict::Fails, _) => Some(false),
        _ => None,
    })
}
