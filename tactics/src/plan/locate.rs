//! Finding the formula that a step means, and unfolding programs until it shows.

use super::follower::Follower;
use super::front::Front;
use super::steps::{Statement, Target};
use crate::error::{Result, attempt};
use crate::proof::locator::Place;
use crate::search::peel::peel;
use crate::syntax::Shape;
use crate::{Error, Script};
use dlproof_kernel::{
    Connective, Expr, Formula, FormulaKind, Modality, Position, ProgramKind, Quantifier, Side,
    Term, Var,
};

/// From this likeness on, two formulas count as one but for the numbers of their variables.
pub(super) const SAME: f64 = 0.79;

/// A formula that a step may mean.
pub(super) struct Match {
    pub(super) position: Position,
    /// How like the quoted formula it is, or 1 if none is quoted.
    pub(super) likeness: f64,
}

impl Follower<'_> {
    /// The visible formulas on `side` that fit, the likeliest first.
    pub(super) fn matches(
        &self,
        front: &Front,
        target: &Target,
        side: Side,
        fits: impl Fn(&Formula) -> bool,
    ) -> Vec<Match> {
        let quoted = quoted(front, target);
        let mut shown = Vec::from_iter(front.visible().filter(|(at, _)| at.side == side));
        if side == Side::Right {
            shown.sort_by_key(|(at, _)| front.behind.saturating_sub(at.index));
        }
        let mut ranked = Vec::new();
        for (index, (position, formula)) in
            shown.into_iter().enumerate().filter(|(_, (_, formula))| fits(formula))
        {
            let likeness = quoted.as_ref().map_or(1.0, |it| self.likeness.of(it, formula));
            // Only among conclusions do the other prover's positions stay close to ours.
            let distance = match (target.index, side) {
                _ if target.is_last => usize::MAX - index,
                (Some(_), Side::Left) if front.newest.as_ref() == Some(formula) => 0,
                (Some(wanted), _) => 1 + wanted.abs_diff(index),
                (None, _) => index,
            };
            ranked.push((Match { position, likeness }, distance));
        }
        ranked.sort_by(|(a, near), (b, far)| b.likeness.total_cmp(&a.likeness).then(near.cmp(far)));
        ranked.into_iter().map(|(found, _)| found).collect()
    }

    /// Learns from the formula that a step quotes what the plan calls our variables.
    pub(super) fn compare_names(&self, front: &mut Front, target: &Target) {
        let (Some(theirs), Some(side)) = (&target.formula, target.side) else { return };
        if let Some(best) = self.matches(front, target, side, |_| true).first()
            && let Ok(ours) = front.goal.formula(best.position).cloned()
        {
            front.learn(theirs, &ours);
        }
    }

    /// The conclusion that fits, after as many steps without cases as it takes for it to show.
    pub(super) fn expose(
        &self,
        front: &Front,
        target: &Target,
        shape: &'static str,
        fits: impl Fn(&Formula) -> bool,
    ) -> Result<(Front, Position)> {
        let holds_it = |formula: &Formula| {
            formula.has_modality() || subformulas(formula).iter().any(|(_, it)| fits(it))
        };
        let is_likely = |formula: &Formula| {
            fits(formula)
                || next_step(formula).is_some()
                || (formula.joined(Connective::And).is_some() && holds_it(formula))
        };
        let found = self.matches(front, target, Side::Right, is_likely);
        let Match { position, .. } = *found.first().ok_or(Error::NoMatch(shape))?;
        let (wanted, mut front) = (quoted(front, target), front.clone());
        loop {
            let formula = front.goal.formula(position)?;
            let is_spare = |half: &Formula| match &wanted {
                _ if !fits(formula) && !holds_it(half) => true,
                Some(wanted) => !half.has_modality() && self.likeness.within(half, wanted) < 0.1,
                None => false,
            };
            if let Some(rest) = self.shed(&front, position, is_spare)? {
                front = rest;
                continue;
            }
            if fits(formula) {
                return Ok((front, position));
            }
            front = match next_step(formula).ok_or(Error::NoMatch(shape))? {
                "forallR" => self.skolemize(&front, position)?,
                name => self.step(&front, Script::new(name).at(position))?,
            };
        }
    }

    /// Proves one half of a conjunction, which the other prover has simplified away, and gives the other.
    pub(super) fn shed(
        &self,
        front: &Front,
        position: Position,
        is_spare: impl Fn(&Formula) -> bool,
    ) -> Result<Option<Front>> {
        let Some((p, q)) = front.goal.formula(position)?.joined(Connective::And) else {
            return Ok(None);
        };
        for spare in [0, 1].into_iter().filter(|&index| is_spare([p, q][index])) {
            let halves: [Front; 2] = self.fork(front, Script::new("andR").at(position))?;
            if attempt(self.close_aside(&halves[spare]))?.is_some() {
                return Ok(Some(halves[1 - spare].clone()));
            }
        }
        Ok(None)
    }

    /// Runs a rule on the conclusion that fits. If programs with choices stand before it, the rule runs after each.
    pub(super) fn reach(
        &self,
        front: &Front,
        target: &Target,
        shape: &'static str,
        fits: impl Fn(&Formula) -> bool,
        rule: impl Fn(&Front, Position) -> Result<Vec<Front>>,
    ) -> Result<Vec<Front>> {
        let holds_it = |formula: &Formula| subformulas(formula).iter().any(|(_, it)| fits(it));
        let found = self.matches(front, target, Side::Right, holds_it);
        let Match { position, .. } = *found.first().ok_or(Error::NoMatch(shape))?;
        if fits(front.goal.formula(position)?) {
            return rule(front, position);
        }
        let (mut fronts, mut is_reached) = (Vec::new(), false);
        for front in self.peel(front, position)? {
            match self.matches(&front, target, Side::Right, &fits).first() {
                Some(found) => {
                    fronts.extend(rule(&front, found.position)?);
                    is_reached = true;
                }
                None => fronts.push(front),
            }
        }
        if is_reached { Ok(fronts) } else { Err(Error::NoMatch(shape)) }
    }

    pub(super) fn peel(&self, front: &Front, position: Position) -> Result<Vec<Front>> {
        let leaves = peel(self.cx, &front.goal, position)?;
        if let [same] = &leaves[..]
            && same.goal.sequent() == front.goal.sequent()
        {
            return Ok(vec![front.clone()]);
        }
        let goals = leaves.iter().map(|leaf| leaf.goal.clone()).collect();
        let mut fronts = front.advance(Script::new("peel").at(position), goals);
        for (front, leaf) in fronts.iter_mut().zip(leaves) {
            front.marks.extend(leaf.halves);
            front.assign(&leaf.assigned);
        }
        Ok(fronts)
    }

    /// The bound variable keeps its name, as the plan expects, and a free one of that name gives way.
    pub(super) fn skolemize(&self, front: &Front, position: Position) -> Result<Front> {
        let FormulaKind::Quantified(_, var, _) = front.goal.formula(position)?.kind() else {
            return Err(Error::NoMatch("a quantifier"));
        };
        let name = if position.side == Side::Right { "forallR" } else { "existsL" };
        if !front.reads(var) {
            return self.step(front, Script::new(name).at(position));
        }
        self.step(&self.vacate(front, var)?, Script::new(name).with(&Term::from(var)).at(position))
    }

    /// Gives `var` a numbered name everywhere, so that its own is free.
    pub(super) fn vacate(&self, front: &Front, var: &Var) -> Result<Front> {
        let old = self.cx.names(front.goal.sequent()).fresh(var.as_str());
        let swap = Script::new("swap").with(&Term::from(var)).with(&Term::from(&old));
        Ok(Front { hidden: front.hidden.clone(), ..self.step(front, swap)? })
    }

    /// The formula or subformula that fits, where the step's path or its marked part points.
    pub(super) fn place(
        &self,
        front: &Front,
        target: &Target,
        fits: impl Fn(&Formula) -> bool,
    ) -> Option<Place> {
        let holds_it = |formula: &Formula| subformulas(formula).iter().any(|(_, it)| fits(it));
        let side = target.side.unwrap_or(Side::Right);
        let position = self.matches(front, target, side, holds_it).first()?.position;
        let mut parts = subformulas(front.goal.formula(position).ok()?);
        parts.retain(|(_, part)| fits(part));
        let (path, _) = match &target.focus {
            Some(focus) => {
                let focus = front.translator().formula(focus).ok()?;
                let score = |(_, part): &(_, Formula)| self.likeness.of(&focus, part);
                parts.into_iter().rev().max_by(|a, b| score(a).total_cmp(&score(b)))?
            }
            None => parts.into_iter().find(|(path, _)| *path == target.path)?,
        };
        Some(Place { position, path })
    }
}

/// The formula that a step quotes, in our names.
pub(super) fn quoted(front: &Front, target: &Target) -> Option<Formula> {
    front.translator().formula(target.formula.as_ref()?).ok()
}

/// The formula and its subformulas outside programs, each with its path, outermost first.
pub(super) fn subformulas(formula: &Formula) -> Vec<(Vec<usize>, Formula)> {
    /// Plans point no deeper, and each path is copied.
    const DEEPEST: usize = 200;
    let (mut parts, mut pending) = (Vec::new(), vec![(vec![], formula.clone())]);
    while let Some((path, formula)) = pending.pop() {
        for (index, child) in Expr::from(&formula).children().into_iter().enumerate().rev() {
            if let (Expr::Formula(child), ..DEEPEST) = (child, path.len()) {
                pending.push(([&path[..], &[index]].concat(), child));
            }
        }
        parts.push((path, formula));
    }
    parts
}

pub(super) fn is_quantified(formula: &Formula) -> bool {
    subformulas(formula).iter().any(|(_, part)| matches!(part.kind(), FormulaKind::Quantified(..)))
}

/// The outermost construct of a program that is no ODE, with its tactic.
pub(super) fn program_rule(formula: &Formula) -> Option<(Statement, &'static str)> {
    let FormulaKind::Modal(modality, program, _) = formula.kind() else { return None };
    let (statement, names) = match program.kind() {
        ProgramKind::Assign(_) => (Statement::Assign, ["assignb", "assignd"]),
        ProgramKind::Any(_) => (Statement::Any, ["anyb", "anyd"]),
        ProgramKind::Test(_) => (Statement::Test, ["testb", "testd"]),
        ProgramKind::Choice(..) => (Statement::Choice, ["choiceb", "choiced"]),
        ProgramKind::Sequence(..) => (Statement::Sequence, ["composeb", "composed"]),
        ProgramKind::Loop(_) => (Statement::Loop, ["iterateb", "iterated"]),
        ProgramKind::Dual(_) => (Statement::Dual, ["dualb", "duald"]),
        _ => return None,
    };
    Some((statement, names[usize::from(*modality == Modality::Diamond)]))
}

/// The tactic that takes a conclusion apart without cases, and leaves its rest in its place.
fn next_step(formula: &Formula) -> Option<&'static str> {
    match formula.kind() {
        FormulaKind::Binary(Connective::Implies, ..) => Some("impliesR"),
        FormulaKind::Quantified(Quantifier::Forall, ..) => Some("forallR"),
        _ => program_rule(formula).filter(|(it, _)| *it != Statement::Loop).map(|(_, name)| name),
    }
}
