//! A linear rotation of the plane reaches every point of the ellipse on which it starts.

mod rotation;
mod turning;

use crate::error::{Result, attempt};
use crate::ode::diamonds::{exchange, keep_only, reaching};
use crate::ode::exit::routine;
use crate::ode::steps::{by_equals, require};
use crate::proof::Effort;
use crate::syntax::Shape;
use crate::{Context, Error, Goal, Script};
use dlproof_kernel::Relation::Gt;
use dlproof_kernel::{Binding, Bindings, Position, Quantifier, Rule, Side, Term};
use rotation::Rotation;

fn rotation_of(cx: &Context, goal: &Goal) -> Result<Rotation> {
    let (ode, post) = reaching(goal)?;
    let unfit = |reason| Error::Unfit((&ode.program()).into(), reason);
    if !ode.domain.is_truth(true) {
        return Err(unfit("has a domain; first replace it by `true` with `dR`"));
    }
    Rotation::find(cx, &ode.equations, post)?
        .ok_or_else(|| unfit("is no linear rotation of the two variables that the goal reads"))
}

/// Whether the claim is about a rotation.
pub(crate) fn applies(cx: &Context, goal: &Goal) -> bool {
    rotation_of(cx, goal).is_ok()
}

/// `dOrbit`: `Γ ⊢ <F>P, Δ` from `Γ ⊢ \exists p \exists q (the orbit passes (p, q) & P(p, q)), Δ`.
pub(crate) fn to_point(cx: &Context, goal: &Goal) -> Result<Goal> {
    let (rotation, post) = (rotation_of(cx, goal)?, reaching(goal)?.1);
    let mut names = cx.names(goal.sequent());
    let [p, q] = rotation.variables.each_ref().map(|var| names.fresh(var.as_str()));
    let point = [&p, &q].map(Term::from);
    let values = [0, 1].map(|axis| Binding::new(&rotation.variables[axis], &point[axis]));
    let there = post.substitute(&Bindings::new(values.clone())?)?;
    let on_orbit = rotation.passes(&point).and(&there);
    let [show, known] =
        goal.have(&Quantifier::Exists.of(&p, &Quantifier::Exists.of(&q, &on_orbit)))?;
    let named = known.step(Rule::Skolemize(known.last(Side::Left)))?;
    let [named] =
        named.step(Rule::Skolemize(named.last(Side::Left)))?.split_hypothesis(&on_orbit)?;
    let [turns, named] = named.have(&Gt.of(rotation.determinant(), 0))?;
    require(cx, &turns, "without which the system does not rotate")?;

    let sure = &routine(cx);
    let [arrives, enough] = named.monotone(&rotation.is_at(&point))?;
    by_equals(&enough.flatten_last()?, post, &values)?;
    let own = reaching(goal)?.0.equations.iter().filter(|it| rotation.variables.contains(&it.var));
    let alone = keep_only(sure, &arrives, &Bindings::new(own.cloned())?)?;
    let centred = exchange(sure, &alone, &rotation.equations()?)?;
    let mut certain = Context::new();
    certain.budget = cx.budget.clone();
    centred.by::<2>(rotation.reaches(&certain, &point)?)?.iter().try_for_each(Goal::identity)?;
    Ok(show)
}

/// Closes the claim by a point at which a comparison of the goal is tight, or a coordinate is extreme.
pub(crate) fn prove(cx: &Context, goal: &Goal) -> Result<Option<Script>> {
    let Some(rotation) = attempt(rotation_of(cx, goal))? else { return Ok(None) };
    let some_point = to_point(cx, goal)?;
    let points = rotation.likely_points(cx, reaching(goal)?.1)?;
    let brief = &cx.at_most(Effort::Normal);
    for (cx, [x, y]) in [brief, cx].into_iter().flat_map(|cx| points.iter().map(move |it| (cx, it)))
    {
        let chosen = some_point.put(Position::right(0), x)?.put(Position::right(0), y)?;
        if attempt(chosen.both()?.iter().rev().try_for_each(|half| cx.arith(half)))?.is_some() {
            let second = Script::new("existsR")
                .with(y)
                .then([Script::new("andR").then([Script::new("arith")])]);
            return Ok(Some(
                Script::new("dOrbit").then([Script::new("existsR").with(x).then([second])]),
            ));
        }
    }
    cx.arith(&some_point).map_err(Error::inessential)?;
    Ok(Some(Script::new("dOrbit").then([Script::new("arith")])))
}
