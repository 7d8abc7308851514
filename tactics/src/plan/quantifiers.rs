//! The steps for quantifiers.

use super::follower::Follower;
use super::front::Front;
use super::locate::{SAME, program_rule};
use super::logic::is;
use super::steps::Target;
use crate::error::Result;
use crate::rules::assignment::substitutes;
use crate::search::peel::assignments;
use crate::syntax::Shape;
use crate::{Error, Script};
use dlproof_kernel::{Binding, Formula, Position, Quantifier, Side, Term};

const EXISTS: &str = "`\\exists x P` on the right";

impl Follower<'_> {
    pub(super) fn drop_quantifier(
        &self,
        front: &Front,
        target: &Target,
        side: Side,
    ) -> Result<Front> {
        // The other prover writes an assignment that it cannot substitute with a quantifier and an equation.
        let is_equation = |it: &Formula| !assignments(it).is_empty() && !substitutes(it);
        let fits = |it: &Formula| is(Quantifier::Forall)(it) || is_equation(it);
        let (front, position) = match side {
            Side::Left => self.hypothesis(front, target, 0, is(Quantifier::Exists))?,
            Side::Right => self.exposed(front, target, "`\\forall x P`", fits)?,
        };
        if let Some((_, name)) = program_rule(front.goal.formula(position)?) {
            return self.step(&front, Script::new(name).at(position));
        }
        self.skolemize(&front, position)
    }

    pub(super) fn instantiate(
        &self,
        front: &Front,
        target: &Target,
        term: &Term,
        keeps: bool,
        guess: usize,
    ) -> Result<Front> {
        let (mut front, position) = match target {
            Target { formula: None, index: Some(_), .. } => {
                (front.clone(), self.likely_quantifier(front, target, guess)?)
            }
            _ => self.hypothesis(front, target, guess, is(Quantifier::Forall))?,
        };
        if keeps {
            let copy = front.goal.formula(position)?.clone();
            front = self.derive(&front, &copy)?;
        }
        let term = front.guessing().term(term)?;
        let front = self.step(&front, Script::new("forallL").with(&term).at(position))?;
        let instance = front.goal.formula(position).ok().cloned();
        Ok(Front { newest: instance.clone(), instance, ..front })
    }

    /// Where only a number names a universal hypothesis: what is left of the last one, or else one whose variable the
    /// conclusions have, since a claim is mostly shown from one like it.
    fn likely_quantifier(&self, front: &Front, target: &Target, guess: usize) -> Result<Position> {
        let mut found = self.matches(front, target, Side::Left, is(Quantifier::Forall));
        found.sort_by_key(|it| {
            let formula = front.goal.formula(it.position).ok()?;
            let (var, _) = formula.quantified(Quantifier::Forall)?;
            let is_left = front
                .instance
                .as_ref()
                .is_some_and(|last| self.likeness.within(formula, last) >= SAME);
            let is_read =
                front.visible().any(|(at, it)| at.side == Side::Right && it.free().contains(var));
            Some((!is_left, !is_read))
        });
        Ok(found.get(guess).ok_or(Error::NoMatch("`\\forall x P` on the left"))?.position)
    }

    pub(super) fn give_witness(
        &self,
        front: &Front,
        target: &Target,
        term: &Term,
    ) -> Result<Front> {
        let (mut front, position) = self.expose(front, target, EXISTS, is(Quantifier::Exists))?;
        let term = front.guessing().term(term)?;
        let bound = front.goal.formula(position)?.quantified(Quantifier::Exists);
        front.assign(bound.map(|(var, _)| Binding::new(var, &term)).as_slice());
        self.step(&front, Script::new("existsR").with(&term).at(position))
    }

    /// `Γ ⊢ \exists x P` from `Γ ⊢ \exists x Q` and `Γ, Q ⊢ P`.
    pub(super) fn describe_witness(
        &self,
        front: &Front,
        target: &Target,
        property: &Formula,
    ) -> Result<Vec<Front>> {
        let (front, position) = self.expose(front, target, EXISTS, is(Quantifier::Exists))?;
        let claim = front.goal.formula(position)?;
        let (var, _) = claim.quantified(Quantifier::Exists).ok_or(Error::NoMatch(EXISTS))?;
        let some = Quantifier::Exists.of(var, &front.guessing().formula(property)?);
        let [known, mut show] = self.cut(&front, &some)?;
        show.hidden.push(Position::right(position.index + 1));
        let known = self.skolemize(&known, known.goal.last(Side::Left))?;
        let known =
            self.step(&known, Script::new("existsR").with(&Term::from(var)).at(position))?;
        Ok(vec![show, known])
    }
}
