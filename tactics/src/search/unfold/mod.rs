//! The part of automation that takes no decisions: every step here keeps a valid goal valid.

mod leaf;
mod merge;
mod straight_line;
mod within;

pub(crate) use within::{Odes, unfold_programs, unfold_within};

use self::leaf::{Branch, Leaf};
use self::merge::Profiles;
use crate::derive::{exactly, premise_count};
use crate::error::{Result, attempt};
use crate::proof::locator::positions;
use crate::rules::connectives::take_apart;
use crate::rules::programs::{self, Construct};
use crate::rules::{assignment, quantifiers};
use crate::syntax::Shape;
use crate::{Context, Goal};
use dlproof_kernel::{
    Connective, Formula, FormulaKind, Modality, Position, Program, ProgramKind, Rule, Side,
};

/// Unfolds until each goal is arithmetic, or has only loops, ODEs and symbols left among its programs.
pub(crate) fn unfold(cx: &Context, goal: &Goal) -> Result<Vec<Leaf>> {
    let mut unfolder = Unfolder { cx, profiles: Profiles::default() };
    let (mut leaves, mut pending) =
        (Vec::new(), vec![Leaf { goal: goal.clone(), branches: vec![] }]);
    while let Some(Leaf { goal, branches }) = pending.pop() {
        cx.budget.spend(100 + goal.hypotheses().len() as u64)?;
        if goal.identity().is_ok() {
            continue;
        }
        match unfolder.step(&goal)? {
            Some(Outcome::Goals(goals)) => pending.extend(
                goals.into_iter().rev().map(|goal| Leaf { goal, branches: branches.clone() }),
            ),
            Some(Outcome::Branches(choice, goals)) => {
                let branch = |(index, goal)| Leaf {
                    goal,
                    branches: [branches.as_slice(), &[Branch { choice: choice.clone(), index }]]
                        .concat(),
                };
                pending.extend(goals.into_iter().enumerate().rev().map(branch));
            }
            None => leaves.push(Leaf { goal: set_aside_conclusions(&goal)?, branches }),
        }
    }
    Ok(leaves)
}

enum Outcome {
    Goals(Vec<Goal>),
    /// One goal for each branch of a choice.
    Branches(Program, Vec<Goal>),
}

struct Unfolder<'a> {
    cx: &'a Context,
    profiles: Profiles,
}

impl Unfolder<'_> {
    fn step(&mut self, goal: &Goal) -> Result<Option<Outcome>> {
        let mut modal = Vec::new();
        for position in positions(goal.sequent()) {
            let formula = goal.formula(position)?;
            if position.side == Side::Left && formula.joined(Connective::And).is_some() {
                return Ok(Some(Outcome::Goals(take_apart(goal, position)?)));
            }
            if formula.has_modality() {
                modal.push((position, formula));
            }
        }
        // Branching comes last, so that the branches share as much work as they can.
        modal.sort_by_key(|(position, formula)| {
            premise_count(position.side, formula) == Some(2) || is_choice(formula)
        });
        for &(position, formula) in &modal {
            if let Some(outcome) = attempt(self.take_apart(goal, position, formula))?.flatten() {
                return Ok(Some(outcome));
            }
        }
        for &(position, formula) in
            modal.iter().filter(|(position, formula)| is_given(position.side, formula))
        {
            let solved =
                attempt(unfold_within(self.cx, goal.clone(), &position.into(), Odes::Solve))?;
            if let Some(solved) =
                solved.filter(|solved| solved.formula(position).is_ok_and(|new| new != formula))
            {
                return Ok(Some(Outcome::Goals(vec![solved])));
            }
        }
        match modal.iter().find(|(position, formula)| {
            position.side == Side::Left && formula.modal(Modality::Diamond).is_some()
        }) {
            Some((_, diamond)) => Ok(Some(Outcome::Goals(vec![goal.deny(diamond)?]))),
            None => Ok(None),
        }
    }

    fn take_apart(
        &mut self,
        goal: &Goal,
        position: Position,
        formula: &Formula,
    ) -> Result<Option<Outcome>> {
        let one = |goal: Result<Goal>| Ok(Some(Outcome::Goals(vec![goal?])));
        if premise_count(position.side, formula).is_some() {
            // An arithmetic disjunction of paths is better left to `arith` than multiplied out.
            if is_given(position.side, formula) && !self.profiles.of_formula(formula).is_dynamic {
                return one(unfold_within(self.cx, goal.clone(), &position.into(), Odes::Keep));
            }
            return Ok(Some(Outcome::Goals(take_apart(goal, position)?)));
        }
        if quantifiers::is_eigen(position.side, formula) {
            return one(quantifiers::skolemize(self.cx, goal, position));
        }
        let FormulaKind::Modal(modality, program, post) = formula.kind() else { return Ok(None) };
        let is_claimed_box = position.side == Side::Right && *modality == Modality::Box;
        if let Some(joined) = straight_line::join(self.cx, goal, &position.into())? {
            return one(Ok(joined));
        }
        match Construct::leading(formula) {
            None | Some(Construct::Loop) => Ok(None),
            // Loops and ODEs stay as they were written, so that their annotations keep their meaning.
            Some(Construct::Assign)
                if is_claimed_box && self.profiles.of_formula(post).is_dynamic =>
            {
                one(assignment::to_hypothesis(self.cx, goal, position)
                    .or_else(|_| goal.substitute(&position.into())))
            }
            Some(Construct::Choice)
                if is_claimed_box && merge::pays(&mut self.profiles, formula) =>
            {
                Ok(Some(Outcome::Goals(
                    goal.claiming(position, |goal| merge::merge(self.cx, goal))?,
                )))
            }
            Some(Construct::Choice) if is_claimed_box => {
                Ok(Some(Outcome::Branches(program.clone(), self.branches(goal, position)?)))
            }
            Some(_) => one(programs::unfold(self.cx, goal, &position.into())),
        }
    }

    /// A goal for each branch of `[a ++ b ++ ...]P`.
    fn branches(&self, goal: &Goal, position: Position) -> Result<Vec<Goal>> {
        let (mut branches, mut pending) = (Vec::new(), vec![goal.clone()]);
        while let Some(goal) = pending.pop() {
            if is_choice(goal.formula(position)?) {
                let [left, right] =
                    programs::unfold(self.cx, &goal, &position.into())?.split(position)?;
                pending.extend([right, left]);
            } else {
                branches.push(goal);
            }
        }
        Ok(branches)
    }
}

fn is_choice(formula: &Formula) -> bool {
    let is_choice = |program: &Program| matches!(program.kind(), ProgramKind::Choice(..));
    formula.modal(Modality::Box).is_some_and(|(program, _)| is_choice(program))
}

/// Whether the formula is of no use until its programs are gone: all but those that claim something of every run.
fn is_given(side: Side, formula: &Formula) -> bool {
    match formula.kind() {
        FormulaKind::Modal(modality, ..) => side == Side::Left || *modality == Modality::Diamond,
        FormulaKind::Quantified(..) => quantifiers::is_instantiable(side, formula),
        _ => side == Side::Left,
    }
}

/// Next to a modal conclusion, arithmetic ones become negated hypotheses, which loops and ODEs can keep.
fn set_aside_conclusions(goal: &Goal) -> Result<Goal> {
    let (modal, plain): (Vec<_>, Vec<_>) =
        goal.sequent().succedent().iter().partition(|formula| formula.has_modality());
    let mut goal = goal.clone();
    for conclusion in plain.into_iter().filter(|_| !modal.is_empty()) {
        let [holds, denied] = exactly(goal.apply(Rule::Cut(conclusion.not()))?)?;
        holds.split::<1>(holds.last(Side::Right))?[0].identity()?;
        goal = denied.hide(denied.position(Side::Right, conclusion)?)?;
    }
    Ok(goal)
}
