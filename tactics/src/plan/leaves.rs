//! Closing goals by automation, with as few formulas as the plan says are needed.

use super::calls::call;
use super::follower::Follower;
use super::front::Front;
use super::likeness::IDENTICAL;
use super::locate::is_quantified;
use super::steps::Closer;
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::proof::locator::positions;
use crate::search::auto;
use crate::syntax::{Shape, is_modal};
use crate::{Context, Error, Script};
use dlproof_kernel::{Formula, Position, Side, Term};

/// The counted work, in milliseconds at normal effort, for a goal with programs.
const LEAF_WORK: u64 = 300;

impl Follower<'_> {
    /// Tries the choices of formulas from the narrowest to the widest, and then spends all effort on the narrowest
    /// that is not false.
    pub(super) fn close(&self, front: &Front, closer: &Closer, using: &[Formula]) -> Result<()> {
        let (mut hard, mut failure, mut front) = (None, Error::Exhausted, self.harmonise(front)?);
        for theirs in using {
            front = self.catch_up_if_quantified(&front, theirs)?;
        }
        let front = &front;
        let choices = self.choices(front, using);
        for choice in &choices {
            match self.close_with(&self.cx.at_most(Effort::Normal), front, choice, closer) {
                Err(error) if !error.is_interruption() => {
                    if !error.is_final() {
                        hard.get_or_insert(choice);
                    }
                    failure = error;
                }
                outcome => return outcome,
            }
        }
        let Some(hard) = hard.filter(|_| !failure.is_final()) else { return Err(failure) };
        for choice in choices.iter().skip_while(|choice| *choice != hard) {
            match self.close_with(self.cx, front, choice, closer) {
                Err(error) if error.is_final() && !error.is_interruption() => failure = error,
                outcome => return outcome,
            }
        }
        Err(failure)
    }

    /// Arithmetic needs no help with conjuncts that are known, unless they have quantifiers.
    fn catch_up_if_quantified(&self, front: &Front, theirs: &Formula) -> Result<Front> {
        let is_hard = |(at, it): (Position, &Formula)| at.side == Side::Right && is_quantified(it);
        let is_known = |known: &Formula| self.likeness.within(known, theirs) > 0.99;
        if front.visible().any(is_hard)
            && !front
                .goal
                .hypotheses()
                .iter()
                .any(|it| is_known(it) && it.size() * 2 > theirs.size())
        {
            return self.catch_up(front, theirs);
        }
        Ok(front.clone())
    }

    /// Whether this effort closes the goal without what is hidden.
    pub(super) fn closes(&self, front: &Front, effort: Effort) -> Result<bool> {
        let (cx, shown) = (self.cx.at_most(effort), self.shown(front));
        Ok(attempt(self.close_with(&cx, front, &shown, &Closer::Any))?.is_some())
    }

    /// Closes a goal that only comes from our own way of taking a step.
    pub(super) fn close_aside(&self, front: &Front) -> Result<()> {
        self.close_plainly(&self.harmonise(front)?)
    }

    pub(super) fn close_plainly(&self, front: &Front) -> Result<()> {
        let cx = self.cx.at_most(Effort::Normal);
        for choice in self.choices(front, &[]) {
            if attempt(self.close_with(&cx, front, &choice, &Closer::Any))?.is_some() {
                return Ok(());
            }
        }
        Err(Error::unfinished([&front.goal]))
    }

    /// The goal with only these formulas.
    pub(super) fn narrow(&self, front: &Front, choice: &[Position]) -> Result<Front> {
        if choice.len() == front.goal.sequent().formulas().count() {
            return Ok(front.clone());
        }
        let number =
            |at: &Position| (at.index as i64 + 1) * if at.side == Side::Left { -1 } else { 1 };
        let (left, right): (Vec<_>, Vec<_>) = choice.iter().partition(|at| at.side == Side::Left);
        let keep = |script: Script, at| script.with(&Term::from(number(at)));
        let narrow =
            self.step(front, left.into_iter().chain(right).fold(Script::new("keep"), keep))?;
        Ok(Front { hidden: vec![], ..narrow })
    }

    /// What `using` names or has no quantifier, what is not hidden, and everything.
    fn choices(&self, front: &Front, using: &[Formula]) -> Vec<Vec<Position>> {
        let all = Vec::from_iter(positions(front.goal.sequent()));
        let pinned = self.named(front, &front.pinned);
        let only = |wanted: &dyn Fn(&Position) -> bool| {
            Vec::from_iter(all.iter().copied().filter(|at| wanted(at) || pinned.contains(at)))
        };
        let mut choices = Vec::new();
        if !using.is_empty() {
            let translator = front.translator();
            let using = Vec::from_iter(using.iter().filter_map(|it| translator.formula(it).ok()));
            let mut named = self.named(front, &using);
            // A rule for a program takes its own formula for granted.
            let programs =
                front.visible().filter(|(at, it)| at.side == Side::Right && it.has_modality());
            named.extend(programs.map(|(at, _)| at));
            choices.push(only(&|at| named.contains(at) && !front.hidden.contains(at)));
        }
        let shown = self.shown(front);
        if using.is_empty() && front.hides_blindly {
            let is_plain = |at: &&Position| {
                front.goal.formula(**at).is_ok_and(|it| !is_quantified(it) || it.has_modality())
            };
            choices.push(shown.iter().filter(is_plain).copied().collect());
        }
        choices.push(shown);
        choices.push(all);
        choices.dedup();
        choices
    }

    /// What is not hidden, or is pinned.
    pub(super) fn shown(&self, front: &Front) -> Vec<Position> {
        let pinned = self.named(front, &front.pinned);
        positions(front.goal.sequent())
            .filter(|at| !front.hidden.contains(at) || pinned.contains(at))
            .collect()
    }

    /// For each quoted formula, those that are parts of it, or else the one that is most like it.
    fn named(&self, front: &Front, quoted: &[Formula]) -> Vec<Position> {
        let sequent = front.goal.sequent();
        let all = || positions(sequent).filter_map(|at| Some((at, sequent.get(at).ok()?)));
        let mut named = Vec::new();
        for wanted in quoted {
            let parts =
                |least| all().filter(move |(_, it)| self.likeness.within(it, wanted) > least);
            let scores = Vec::from_iter(all().map(|(at, it)| (at, self.likeness.of(it, wanted))));
            let best = scores.iter().map(|(_, score)| *score).fold(0.1, f64::max);
            if best < IDENTICAL {
                named.extend(parts(if best > 0.99 { 0.99 } else { 0.79 }).map(|(at, _)| at));
            }
            named.extend(scores.iter().filter(|(_, score)| *score >= best).map(|(at, _)| *at));
        }
        named
    }

    fn close_with(
        &self,
        cx: &Context,
        front: &Front,
        choice: &[Position],
        closer: &Closer,
    ) -> Result<()> {
        let front = self.narrow(front, choice)?;
        let script = if front.goal.identity().is_ok() {
            Script::new("axiom")
        } else if is_modal(front.goal.sequent()) {
            match self.as_named(&cx.limited(cx.work(LEAF_WORK) / 2), &front, closer)? {
                Some(script) => script,
                None => auto::prove(&cx.limited(cx.work(LEAF_WORK)), &front.goal)?,
            }
        } else {
            cx.arith(&front.goal)?;
            Script::new("arith")
        };
        front.advance(script, vec![]);
        Ok(())
    }

    fn as_named(&self, cx: &Context, front: &Front, closer: &Closer) -> Result<Option<Script>> {
        let with = |name, term: &Option<Term>| {
            let term = term.as_ref().and_then(|term| front.guessing().term(term).ok());
            term.iter().fold(Script::new(name), Script::with)
        };
        let script = match closer {
            Closer::Any => return Ok(None),
            Closer::Invariant => Script::new("dInv"),
            Closer::Darboux(cofactor) => with("dbx", cofactor),
            Closer::Barrier => Script::new("barrier"),
            Closer::Variant(rate) => with("dV", rate),
        };
        let left = attempt(call(cx, self.library, &script, &front.goal))?;
        Ok(left.filter(Vec::is_empty).map(|_| script))
    }
}
