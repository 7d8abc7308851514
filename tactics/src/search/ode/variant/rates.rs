//! Finding a positive constant below which the gauge's derivative does not fall.

use super::stage::{Stage, by_short_search};
use crate::error::{Result, attempt};
use crate::ode::field::Field;
use crate::ode::induction::signed;
use crate::ode::signs::{negation, signs_of};
use crate::ode::steps::{in_domain, require};
use crate::proof::Effort;
use crate::search::edges::edge;
use crate::search::ode::prove_arithmetic;
use crate::search::start::{SMALL, Start, TINY, fraction};
use crate::syntax::Shape;
use crate::syntax::atoms::numeral;
use crate::{Context, Error, Goal, Role};
use dlproof_algebra::Rational;
use dlproof_kernel::Relation::{Ge, Gt, Lt};
use dlproof_kernel::{Binary, Bindings, Term, TermKind, Unary};

/// With a deadline to meet, these powers of two are tried from the highest down.
const SPEEDS: std::ops::RangeInclusive<i32> = -8..=8;

/// A rate with the stage in which it is known, and in which the gauge is negative.
pub(super) struct Rate {
    pub(super) value: Term,
    pub(super) stage: Stage,
}

/// Terms whose values at the start may be rates. A derivative that is concave or monotone along the way is
/// least at one of its ends, and on a compact set any positive one is above a small number.
pub(super) fn guesses(
    cx: &Context,
    start: &Start,
    stage: &Stage,
    gauge: &Term,
) -> Result<Vec<Term>> {
    let slope = slope(stage, gauge)?;
    let mut found = vec![slope.clone()];
    let faces = signs_of(&stage.target);
    for face in faces.iter().filter_map(signed).chain([gauge]) {
        if let Some(last) = attempt(on_edge(cx, &stage.ode.equations, &slope, face))?.flatten() {
            found.extend([last.clone(), Binary::Min.of(&slope, last)]);
        }
    }
    if stage.is_hurried() {
        let speeds = SPEEDS.rev().map(Rational::power_of_two);
        found.extend(speeds.map(|it| numeral(&it)));
    }
    found.extend([1, SMALL, TINY].map(fraction));
    found.extend(cx.hints.terms(Role::Other));
    found.push(&slope / SMALL);
    if let TermKind::Binary(Binary::Sub, level, _) = gauge.kind()
        && !level.free().meets(&stage.ode.equations.variables())
    {
        found.push(level / SMALL);
    }
    found.extend(start.scales());
    let mut seen = std::collections::HashSet::new();
    found.retain(|rate| seen.insert(rate.clone()));
    Ok(found)
}

/// The value of `slope` where `face` is zero, if that is the same everywhere.
fn on_edge(cx: &Context, equations: &Bindings, slope: &Term, face: &Term) -> Result<Option<Term>> {
    let mut field = Field::new(equations, &cx.budget)?;
    let (dividend, divisor) = (field.polynomial(slope)?, field.polynomial(face)?);
    for (index, equation) in equations.iter().enumerate() {
        let value = match edge(cx, face, &equation.var)? {
            Some(edge) => slope.substitute(&Bindings::one(&equation.var, edge.value))?,
            None if divisor.contains(index) && divisor.leading_in(index).is_constant() => {
                let monic = divisor.scale(&divisor.leading_in(index).constant_term().recip());
                field.term(&dividend.pseudo_divide(&monic, index, &cx.budget)?.remainder)
            }
            None => continue,
        };
        if !value.free().meets(&equations.variables()) {
            return Ok(Some(value));
        }
    }
    Ok(None)
}

/// The first of `rates` that holds in the stage and with which `finish` succeeds. Only a thorough search looks
/// for further invariants.
pub(super) fn first(
    cx: &Context,
    start: &Start,
    stage: &Stage,
    (gauge, rates): (&Term, &[Term]),
    is_thorough: bool,
    finish: impl Fn(&Rate) -> Result<()>,
) -> Result<Term> {
    let is_guessed = rates.len() > 1;
    let brief = &if is_guessed { cx.at_most(Effort::Normal) } else { cx.clone() };
    let by_domain = |show: &Goal| in_domain(brief, show);
    let search = if is_guessed { by_short_search } else { prove_arithmetic };
    let by_search = |show: &Goal| search(cx, show);
    let likely = [rates[0].clone(), fraction(SMALL)];
    let searched = rates.iter().filter(|rate| is_thorough && likely.contains(rate));
    let attempts = rates.iter().map(|it| (it, false)).chain(searched.map(|it| (it, true)));

    let (mut failure, mut has_hurried) = (None, false);
    for (rate, searches) in attempts {
        if has_hurried && !matches!(rate.kind(), TermKind::Number(_)) {
            continue;
        }
        let prove: &dyn Fn(&Goal) -> Result<()> = if searches { &by_search } else { &by_domain };
        let (value, mut stage) = (start.value(rate)?, stage.clone());
        match with_rate(brief, &mut stage, gauge, &value, prove) {
            Ok(()) => {}
            Err(error) if error.is_interruption() => return Err(error),
            Err(error) => {
                failure.get_or_insert(error);
                continue;
            }
        }
        let arrives = Ge.of(gauge, 0).implies(&stage.target);
        let prove = |show: &Goal| if is_thorough { by_search(show) } else { by_domain(show) };
        stage
            .add(&Lt.of(gauge, 0), prove)
            .map_err(|it| it.into_need(&arrives, "where the run first gets there"))?;
        let is_hurried = stage.is_hurried();
        match finish(&Rate { value, stage }) {
            Ok(()) => return Ok(rate.clone()),
            // Only a deadline can be met by another rate, and not by a lower number.
            Err(error)
                if error.is_interruption()
                    || !is_hurried
                    || matches!(rate.kind(), TermKind::Number(_)) =>
            {
                return Err(error);
            }
            Err(error) => (failure, has_hurried) = (Some(error), true),
        }
    }
    Err(match failure {
        Some(Error::Needs(_, TOO_SLOW | NOT_POSITIVE)) if is_guessed => Error::Unfit(
            (&slope(stage, gauge)?).into(),
            "is the rate at which the run nears the goal, and no positive lower bound on it was found",
        ),
        failure => failure.unwrap_or(Error::Exhausted),
    })
}

/// The gauge's derivative, as a user would write it.
fn slope(stage: &Stage, gauge: &Term) -> Result<Term> {
    let slope = stage.ode.equations.derivative(gauge)?;
    Ok(if let TermKind::Unary(Unary::Neg, inner) = slope.kind() { negation(inner) } else { slope })
}

const NOT_POSITIVE: &str = "as a rate has to be";
const TOO_SLOW: &str = "for the run to near the goal at that rate";

fn with_rate(
    cx: &Context,
    stage: &mut Stage,
    gauge: &Term,
    rate: &Term,
    prove: &dyn Fn(&Goal) -> Result<()>,
) -> Result<()> {
    let [positive, known] = stage.goal.have(&Gt.of(rate, 0))?;
    require(cx, &positive.retain(|fact| !fact.has_modality())?, NOT_POSITIVE)?;
    stage.goal = known;
    let fast = Ge.of(stage.ode.equations.derivative(gauge)?, rate);
    stage.add(&fast, prove).map_err(|error| error.into_need(&fast, TOO_SLOW))
}
