//! Propositional and structural rules.

use crate::derive::exactly;
use crate::error::Result;
use crate::proof::locator::Site;
use crate::syntax::Shape;
use crate::{Error, Goal};
use dlproof_kernel::{Connective, Formula, Position, Rule, Side};

/// The rule of a connective on one side.
pub(crate) fn connective(site: &Site, side: Side, connective: Connective) -> Result<Vec<Goal>> {
    let shape = match (connective, side) {
        (Connective::And, Side::Left) => "`P & Q` on the left",
        (Connective::And, Side::Right) => "`P & Q` on the right",
        (Connective::Or, Side::Left) => "`P | Q` on the left",
        (Connective::Or, Side::Right) => "`P | Q` on the right",
        (Connective::Implies, Side::Left) => "`P -> Q` on the left",
        (Connective::Implies, Side::Right) => "`P -> Q` on the right",
        (Connective::Iff, Side::Left) => "`P <-> Q` on the left",
        (Connective::Iff, Side::Right) => "`P <-> Q` on the right",
    };
    let goals = site
        .goal
        .apply(Rule::Decompose(site.find(side, shape, |f| f.joined(connective).is_some())?))?;
    let labels = match (connective, side) {
        _ if goals.len() == 1 => return Ok(goals),
        (Connective::Implies, _) => ["show", "use"],
        (Connective::Iff, Side::Left) => ["both", "neither"],
        (Connective::Iff, Side::Right) => ["forward", "backward"],
        _ => ["left", "right"],
    };
    Ok(labelled(exactly(goals)?, labels))
}

/// The goals of a rule, each under its label.
pub(crate) fn labelled<const N: usize>(goals: [Goal; N], labels: [&'static str; N]) -> Vec<Goal> {
    goals.into_iter().zip(labels).map(|(goal, label)| goal.labelled(label)).collect()
}

pub(crate) fn negation(site: &Site, side: Side) -> Result<Vec<Goal>> {
    let shape = if side == Side::Left { "`!P` on the left" } else { "`!P` on the right" };
    site.goal.apply(Rule::Decompose(site.find(side, shape, |f| f.negated().is_some())?))
}

pub(crate) fn truth(site: &Site, side: Side) -> Result<Vec<Goal>> {
    let shape = if side == Side::Left { "`false` on the left" } else { "`true` on the right" };
    site.goal.apply(Rule::Decompose(site.find(side, shape, |f| f.is_truth(side == Side::Right))?))
}

pub(crate) fn cut(site: &Site, formula: &Formula) -> Result<Vec<Goal>> {
    let [show, known] = exactly(site.goal.apply(Rule::Cut(formula.clone()))?)?;
    Ok(labelled([show.shift(show.last(Side::Right), 0)?, known], ["show", "use"]))
}

fn any_formula(site: &Site, side: Side) -> Result<Position> {
    site.find(side, if side == Side::Left { "a hypothesis" } else { "a conclusion" }, |_| true)
}

pub(crate) fn weaken_right(site: &Site, stronger: &Formula) -> Result<Vec<Goal>> {
    site.goal.claiming(any_formula(site, Side::Right)?, |goal| {
        let [show, known] = goal.have(stronger)?;
        Ok(labelled([show, known.using(std::slice::from_ref(stronger))?], ["show", "implies"]))
    })
}

pub(crate) fn weaken_left(site: &Site, weaker: &Formula) -> Result<Vec<Goal>> {
    let position = any_formula(site, Side::Left)?;
    Ok(labelled(exchange_hypothesis(site.goal, position, weaker, true)?, ["use", "implies"]))
}

/// `Γ, P ⊢ Δ` from `Γ, Q ⊢ Δ` and `Γ, P ⊢ Q`, or `P ⊢ Q` if it is to follow from `P` `alone`.
pub(crate) fn exchange_hypothesis(
    goal: &Goal,
    position: Position,
    q: &Formula,
    alone: bool,
) -> Result<[Goal; 2]> {
    let [show, known] = exactly(goal.apply(Rule::Cut(q.clone()))?)?;
    let known = known.hide(position)?;
    let grounds =
        if alone { std::slice::from_ref(goal.formula(position)?) } else { goal.hypotheses() };
    Ok([
        known.shift(known.last(Side::Left), position.index)?,
        show.keep(grounds, std::slice::from_ref(q))?,
    ])
}

pub(crate) fn hide(site: &Site, side: Side) -> Result<Vec<Goal>> {
    Ok(vec![site.goal.hide(any_formula(site, side)?)?])
}

/// Exchanges a formula with the next one.
pub(crate) fn shift(site: &Site, side: Side) -> Result<Vec<Goal>> {
    let position = any_formula(site, side)?;
    if position == site.goal.last(side) {
        return Err(Error::NoMatch("a formula with another after it"));
    }
    Ok(vec![site.goal.shift(position, position.index + 1)?])
}
