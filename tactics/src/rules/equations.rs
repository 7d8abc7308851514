//! Replacing equals by equals throughout a goal.

use crate::derive::exactly;
use crate::error::Result;
use crate::proof::locator::{Site, positions};
use crate::{Error, Goal};
use dlproof_kernel::{
    self as kernel, Binding, Bindings, Formula, FormulaKind, Position, RealAxiom, Relation,
    Rewriter, Rule, Side, Term, TermKind, Var,
};

/// The side of an equation that takes the place of the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Towards {
    /// The left side.
    Left,
    /// The right side.
    Right,
}

pub(crate) fn sides(equation: &Formula) -> Option<(&Term, &Term)> {
    match equation.kind() {
        FormulaKind::Compare(Relation::Eq, left, right) => Some((left, right)),
        _ => None,
    }
}

/// `replace` and `replaceBack`
pub(crate) fn rule(site: &Site, towards: Towards) -> Result<Vec<Goal>> {
    let position = site.find(Side::Left, "an equation on the left", |it| sides(it).is_some())?;
    Ok(vec![replace(site.goal, position, towards)?])
}

/// `abbreviate`
pub(crate) fn abbreviate(goal: &Goal, names: &Bindings) -> Result<Goal> {
    names.iter().try_fold(goal.clone(), |goal, Binding { var, term }| {
        let named = goal.define(var, term)?;
        replace(&named, named.last(Side::Left), Towards::Left)
    })
}

/// Every formula keeps its place. One in which something binds a variable of the equation stays as it is.
fn replace(goal: &Goal, at: Position, towards: Towards) -> Result<Goal> {
    let equation = goal.formula(at)?;
    let (left, right) = sides(equation).ok_or(Error::NoMatch("an equation"))?;
    let (old, new) = if towards == Towards::Right { (left, right) } else { (right, left) };
    let mut edited = goal.clone();
    for position in positions(goal.sequent()).filter(|position| *position != at) {
        let before = goal.formula(position)?;
        let Some((hole, context)) = with_holes(before, old) else { continue };
        let filled = |term| context.substitute(&Bindings::one(&hole, term)).ok();
        let Some(after) = filled(new).filter(|after| after != before) else { continue };
        if filled(old).as_ref() != Some(before) {
            continue;
        }
        let (left, right) = (left.clone(), right.clone());
        let known = edited.assume(RealAxiom::Equals { hole, context, left, right })?;
        let [given, known] = known.split(known.last(Side::Left))?;
        given.identity()?;
        edited = exchange(&known, position, &after)?;
    }
    Ok(edited)
}

/// Puts `after` at `position`, by the equivalence that is the last hypothesis, which is used up.
fn exchange(goal: &Goal, position: Position, after: &Formula) -> Result<Goal> {
    let (last, before) = (goal.last(Side::Left), goal.formula(position)?.clone());
    let equivalence = goal.formula(last)?.clone();
    let [right, left] = exactly(goal.apply(Rule::Cut(after.clone()))?)?;
    let (exchanged, bridge) = match position.side {
        Side::Left => {
            (left, right.keep(&[equivalence, before.clone()], std::slice::from_ref(after))?)
        }
        Side::Right => {
            (right, left.keep(&[equivalence, after.clone()], std::slice::from_ref(&before))?)
        }
    };
    bridge.tautology(&[&before, after])?;
    let exchanged = exchanged.hide(last)?.hide(position)?;
    exchanged.shift(exchanged.last(position.side), position.index)
}

/// The formula with a variable where it has `term`.
fn with_holes(formula: &Formula, term: &Term) -> Option<(Var, Formula)> {
    if let TermKind::Var(var) = term.kind() {
        return formula.free().contains(var).then(|| (var.clone(), formula.clone()));
    }
    let hole = Var::new("replaced.term");
    let context = Holes { term, hole: &hole }.formula(formula).ok()?;
    Some((hole, context))
}

struct Holes<'a> {
    term: &'a Term,
    hole: &'a Var,
}

impl Rewriter for Holes<'_> {
    fn term(&mut self, term: &Term) -> std::result::Result<Term, kernel::Error> {
        if term == self.term { Ok(self.hole.into()) } else { term.map(self) }
    }
}
