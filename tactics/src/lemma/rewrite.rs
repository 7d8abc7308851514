//! Rewriting inside a formula by a lemma that ends in an equivalence or an equation.

use super::equation::Equation;
use super::rules::{Trials, complete, premises, unproved};
use super::{Lemma, Reading, full_reading, readings};
use crate::derive::{Fact, exactly};
use crate::error::Result;
use crate::ode::solve::leading_ode;
use crate::proof::locator::{Place, Site};
use crate::{Error, Goal, Locator};
use dlproof_kernel::{
    self as kernel, Connective, Expr, Formula, FormulaKind, Position, Quantifier,
};
use dlproof_kernel::{Relation, Rule, Sequent, Side, Variables};

/// Which side of a lemma is replaced by the other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    LeftToRight,
    RightToLeft,
}

impl Direction {
    /// What is replaced, and by what.
    fn sides(self, conclusion: &Formula) -> Option<[Expr; 2]> {
        let (left, right) = match conclusion.kind() {
            FormulaKind::Binary(Connective::Iff, p, q) => (p.into(), q.into()),
            FormulaKind::Compare(Relation::Eq, a, b) => (a.into(), b.into()),
            _ => return None,
        };
        Some(if self == Self::LeftToRight { [left, right] } else { [right, left] })
    }
}

/// `before <-> after`, which follows from the `conditions` and the `facts` by propositional logic.
struct Change {
    conditions: Vec<Formula>,
    facts: Vec<Fact>,
    before: Formula,
    after: Formula,
}

/// `rewrite` and `rewriteBack`
pub(crate) fn rewrite(site: &Site, lemma: &Lemma, direction: Direction) -> Result<Vec<Goal>> {
    let reading = full_reading(&lemma.formula);
    let [pattern, _] = direction
        .sides(&reading.conclusion)
        .ok_or(Error::Arguments("the lemma ends in neither an equivalence nor an equation"))?;
    let trials = Trials::new("something that this side of the lemma matches");
    let change_at = |formula: &Formula, part: &Expr| {
        let Some(matching) = lemma.given.fit(&pattern, part)? else { return Ok(None) };
        let matching = complete(matching, &premises(&reading.premises, site.goal));
        let fact = lemma.instance(&matching, site.goal)?;
        let instance = fact.formula()?;
        readings(&instance)
            .nth(reading.premises.len())
            .map(|instance| Change::new(formula, instance, fact, direction))
            .transpose()
    };
    let fits = |formula: &Formula| match pattern {
        Expr::Term(_) => {
            own_terms(formula).iter().any(|term| trials.record(change_at(formula, term)))
        }
        _ => trials.record(change_at(formula, &formula.into())),
    };
    let place = locate(site, fits)?;
    trials.best()?.make(site.goal, &place.ok_or(Error::NoMatch("a formula"))?)
}

/// The first place that `fits`. A position names the formula to search in.
fn locate(site: &Site, fits: impl Fn(&Formula) -> bool) -> Result<Option<Place>> {
    let Locator::Position(position, path) = site.locator else {
        return Ok(site.find_inside("a formula", fits).ok());
    };
    let part = Sequent::new([], [site.goal.formula(*position)?.at(path)?]);
    let inside = Place::search(&part, Position::right(0), fits);
    Ok(inside
        .map(|inside| Place { position: *position, path: [path.clone(), inside.path].concat() }))
}

/// The subterms that stand in no smaller formula, outermost first.
fn own_terms(formula: &Formula) -> Vec<Expr> {
    let (mut terms, mut pending) = (Vec::new(), vec![Expr::from(formula)]);
    while let Some(expr) = pending.pop() {
        pending.extend(
            expr.children().into_iter().rev().filter(|child| !matches!(child, Expr::Formula(_))),
        );
        terms.extend(Some(expr).filter(|expr| matches!(expr, Expr::Term(_))));
    }
    terms
}

impl Change {
    fn new(before: &Formula, instance: Reading, fact: Fact, direction: Direction) -> Result<Self> {
        let Reading { premises: conditions, conclusion } = instance;
        let (after, facts) = match (direction.sides(&conclusion), conclusion.kind()) {
            (Some([Expr::Term(old), Expr::Term(new)]), FormulaKind::Compare(_, left, right)) => {
                let equation = Equation { left, right, old, new, fact, conditions: &conditions };
                match leading_ode(before) {
                    Some((ode, _)) => equation.in_ode(before, ode)?,
                    None => equation.in_terms(before)?,
                }
            }
            (Some([_, Expr::Formula(after)]), _) => (after, vec![fact]),
            _ => {
                return Err(Error::Unfit(
                    (&conclusion).into(),
                    "is neither an equivalence nor an equation",
                ));
            }
        };
        Ok(Self { conditions, facts, before: before.clone(), after })
    }

    /// Closes `conditions ⊢ before <-> after`.
    fn justify(&self, goal: &Goal) -> Result<()> {
        let known =
            self.facts.iter().try_fold(goal.clone(), |goal, fact| goal.assume(fact.clone()))?;
        known.tautology(&Vec::from_iter(self.conditions.iter().chain([&self.before, &self.after])))
    }

    /// The rewritten goal, after the conditions that remain to be shown.
    fn make(&self, goal: &Goal, place: &Place) -> Result<Vec<Goal>> {
        if self.conditions.is_empty() {
            let equivalence =
                Fact::derive(self.before.iff(&self.after), |goal| self.justify(goal))?;
            return Ok(vec![goal.rewrite(place, equivalence)?]);
        }
        let Place { position, path } = place.clone();
        let target = Rule::Rewrite { position, path, replacement: self.after.clone() }
            .apply(goal.sequent())?;
        let (old, new) = (goal.formula(position)?, target.premises()[1].get(position)?);
        let (mut known, mut owed) = (goal.clone(), Vec::new());
        for condition in &self.conditions {
            let [show, assumed] = exactly(known.apply(Rule::Cut(condition.clone()))?)?;
            owed.push(show.shift(show.last(Side::Right), 0)?);
            known = assumed;
        }
        let [right, left] = exactly(known.apply(Rule::Cut(new.clone()))?)?;
        let (rewritten, bridge) = match position.side {
            Side::Left => (left, self.bridge(&right, old, new)?),
            Side::Right => (right, self.bridge(&left, new, old)?),
        };
        self.conclude(&bridge, &self.congruence(old, new, &place.path)?)?;
        let wanted = &target.premises()[1];
        let rewritten = rewritten.keep(wanted.antecedent(), wanted.succedent())?;
        Ok(unproved(owed)?.into_iter().chain([rewritten.labelled("rewritten")]).collect())
    }

    /// Keeps `conditions, given ⊢ wanted`.
    fn bridge(&self, goal: &Goal, given: &Formula, wanted: &Formula) -> Result<Goal> {
        goal.keep(
            &Vec::from_iter(self.conditions.iter().chain([given]).cloned()),
            std::slice::from_ref(wanted),
        )
    }

    /// Closes a goal that has the conditions, and follows from the closed goal `conditions ⊢ P <-> Q` and
    /// at most one more hypothesis, the last.
    fn conclude(&self, goal: &Goal, equivalence: &Goal) -> Result<()> {
        let [show, known] = goal.have(equivalence.claim()?)?;
        show.using(&self.conditions)?.defer_to(equivalence)?;
        let last = &known.hypotheses()[known.hypotheses().len().saturating_sub(2)..];
        let operands = |formula: &Formula| {
            [0, 1].into_iter().filter_map(|index| formula.at(&[index]).ok()).collect::<Vec<_>>()
        };
        let atoms = [operands(equivalence.claim()?), operands(goal.claim()?)].concat();
        known.using(last)?.tautology(&Vec::from_iter(&atoms))
    }

    /// The closed goal `conditions ⊢ old <-> new`, for formulas that differ by this change at `path`.
    fn congruence(&self, old: &Formula, new: &Formula, path: &[usize]) -> Result<Goal> {
        let goal = Goal::new(Sequent::new(self.conditions.clone(), [old.iff(new)]));
        let Some((&index, rest)) = path.split_first() else {
            return self.justify(&goal).map(|()| goal);
        };
        self.refuse_binding(old, index)?;
        let inner = self.congruence(&old.at(&[index])?, &new.at(&[index])?, rest)?;
        for direction in goal.both()? {
            let (given, claim) = (direction.last(Side::Left), Position::right(0));
            let inside = match direction.formula(given)?.kind() {
                FormulaKind::Quantified(Quantifier::Forall, var, _) => {
                    direction.fix()?.put(given, var)?
                }
                FormulaKind::Quantified(_, var, _) => {
                    direction.step(Rule::Skolemize(given))?.put(claim, var)?
                }
                FormulaKind::Modal(_, _, post) => direction.after_known(post)?,
                _ => direction.clone(),
            };
            self.conclude(&inside, &inner)?;
        }
        Ok(goal)
    }

    /// The conditions hold in the goal's state, which says nothing of a state below a binder of their variables.
    fn refuse_binding(&self, formula: &Formula, index: usize) -> Result<()> {
        let (bound, binder): (Variables, Expr) = match formula.kind() {
            FormulaKind::Quantified(_, var, _) => (Variables::from_iter([var]), formula.into()),
            FormulaKind::Modal(_, program, _) if index == 1 => {
                (program.written().clone(), program.into())
            }
            FormulaKind::Modal(_, program, _) => {
                return Err(Error::Unfit(
                    program.into(),
                    "can be rewritten inside only by a lemma without premises",
                ));
            }
            _ => return Ok(()),
        };
        match self.conditions.iter().find(|condition| condition.free().meets(&bound)) {
            Some(condition) => Err(kernel::Error::Clash(
                condition.free().to_vec().into_iter().find(|var| bound.contains(var)),
                binder,
            )
            .into()),
            None => Ok(()),
        }
    }
}
