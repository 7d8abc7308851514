//! Showing that each function stays below its bounds, through the switches and along the flows.

use super::design::{Design, Piece, distinct};
use super::reasoner::{Known, Reasoner};
use super::system::{Flow, flows};
use crate::error::{Result, attempt};
use crate::ode::{darboux, induction};
use crate::proof::Effort;
use crate::rules::loops::induct;
use crate::search::unfold::unfold;
use crate::syntax::Shape;
use crate::{Error, Goal};
use dlproof_kernel::Relation::{Ge, Gt};
use dlproof_kernel::{Connective, Formula, Modality, OdeAxiom, Position, Sequent, Term};
use std::collections::HashMap;

/// A bound on the weighted functions.
#[derive(Clone)]
pub(super) struct Envelope {
    pub(super) bound: Term,
    /// If the bound falls: a rate at which the gap to it closes at most.
    pub(super) rate: Option<Term>,
}

/// What the runs keep.
#[derive(Clone, Default)]
pub(super) struct Bounds {
    /// A bound on the norm, which the first envelope keeps the runs from reaching.
    pub(super) wall: Option<Term>,
    pub(super) envelopes: Vec<Envelope>,
    /// Variables that start at 0 and only grow.
    pub(super) clocks: Vec<Term>,
    /// What follows from the envelopes, and is kept so that it is known also where no function is in charge.
    pub(super) consequences: Vec<Formula>,
}

/// The bounds, and why they are kept.
#[derive(Clone)]
pub(super) struct Invariance<'a> {
    pub(super) reasoner: Reasoner<'a>,
    pub(super) design: &'a Design,
    pub(super) bounds: Bounds,
    /// Signs, and how the functions compare at a switch.
    pub(super) switching: Vec<Known>,
    /// How the functions compare with the norm, and where the envelopes are.
    pub(super) sizes: Vec<Known>,
    /// For each flow, how its function and the envelopes change.
    pub(super) changes: Vec<Vec<Known>>,
}

impl Envelope {
    fn holds(&self, piece: &Piece) -> Formula {
        Ge.of(&self.bound - piece.weighted(), 0)
    }
}

impl Invariance<'_> {
    fn inside(&self) -> Option<Formula> {
        self.bounds.wall.as_ref().map(|wall| Gt.of(wall - &self.design.space.norm, 0))
    }

    pub(super) fn invariant(&self) -> Formula {
        let below = |piece: &Piece| {
            let bounds =
                Formula::all(self.bounds.envelopes.iter().map(|envelope| envelope.holds(piece)));
            if piece.guard.is_truth(true) { bounds } else { piece.guard.implies(&bounds) }
        };
        let clocks = self.bounds.clocks.iter().map(|clock| Ge.of(clock, 0));
        let parts = self.design.frame.iter().cloned().chain(clocks).chain(self.inside());
        let parts = parts
            .chain(self.design.pieces.iter().map(below))
            .chain(self.bounds.consequences.clone());
        Formula::all(distinct(parts))
    }

    pub(super) fn close(&self, goal: &Goal) -> Result<()> {
        self.reasoner.close(goal, &[&self.switching, &self.sizes])
    }

    /// Closes `Γ ⊢ [a]P`, where `P` follows from the invariant.
    pub(super) fn prove(&self, goal: &Goal) -> Result<()> {
        let (invariant, flows) = (self.invariant(), flows(goal.modal_claim()?.1));
        let [kept, enough] = goal.monotone(&invariant)?;
        self.close(&enough)?;
        // Each way to start a loop leads to the same step.
        let (mut pending, mut seen) = (vec![kept], HashMap::<Sequent, Goal>::new());
        while let Some(goal) = pending.pop() {
            if let Some(same) = seen.get(goal.sequent()) {
                goal.defer_to(same)?;
                continue;
            }
            seen.insert(goal.sequent().clone(), goal.clone());
            for leaf in unfold(self.reasoner.cx, &goal)? {
                pending.extend(self.advance(&leaf.goal, &invariant, &flows)?);
            }
        }
        Ok(())
    }

    /// Takes a goal past the loop or the ODE that unfolding has left it at.
    fn advance(&self, goal: &Goal, invariant: &Formula, flows: &[Flow]) -> Result<Vec<Goal>> {
        if !goal.claim()?.has_modality() {
            return self.close(goal).map(|()| vec![]);
        }
        if goal.claim()?.looping(Modality::Box).is_some() {
            return Ok(induct(goal, invariant)?.into());
        }
        let (ode, post) = goal.ode_claim()?;
        if post != invariant {
            return Ok(goal.monotone(invariant)?.into());
        }
        let started = goal.start_inside()?;
        let bounds = invariant.operands(Connective::And);
        let is_plain =
            |fact: &Formula| !bounds.contains(fact) || Some(fact) == self.inside().as_ref();
        let never = started.hide(Position::right(0))?.retain(is_plain)?;
        if attempt(self.reasoner.cx.at_most(Effort::Quick).arith(&never))?.is_some() {
            return Ok(vec![]);
        }
        let mut outcome = Err(Error::NoMatch("an ODE of the system"));
        for (index, _) in flows.iter().enumerate().filter(|(_, flow)| flow.ode == *ode) {
            outcome = self.flow(&started, index);
            if outcome.as_ref().map_or_else(Error::is_interruption, |()| true) {
                break;
            }
        }
        outcome.map(|()| vec![])
    }

    fn flow(&self, goal: &Goal, index: usize) -> Result<()> {
        let piece = &self.design.pieces[index];
        let below = |goal: &Goal, envelope: &Envelope| {
            self.keep(goal, &envelope.holds(piece), envelope.rate.as_ref(), index)
        };
        let mut goal = goal.clone();
        for clock in self
            .bounds
            .clocks
            .iter()
            .cloned()
            .chain(piece.weight.iter().map(|it| Term::from(&it.clock)))
        {
            goal = self.keep(&goal, &Ge.of(clock, 0), None, index)?;
        }
        if let Some(inside) = self.inside() {
            let [show, known] = goal.ode_cut(&inside)?;
            let [continuous, initially, before_the_wall] = show.by_ode(OdeAxiom::FirstExit)?;
            self.reasoner.cx.side_condition(&continuous.weaken()?)?;
            self.close(&initially)?;
            self.close(&below(&before_the_wall, &self.bounds.envelopes[0])?.weaken()?)?;
            goal = known;
        }
        for envelope in &self.bounds.envelopes {
            goal = below(&goal, envelope)?;
        }
        self.close(&goal.weaken()?)
    }

    /// Adds to the domain a sign condition whose term falls at most at this rate.
    fn keep(&self, goal: &Goal, sign: &Formula, rate: Option<&Term>, flow: usize) -> Result<Goal> {
        let [show, known] = goal.ode_cut(sign)?;
        let [initially, show] = show.have(sign)?;
        self.close(&initially)?;
        let condition = match rate {
            Some(rate) => darboux::inequality(self.reasoner.cx, &show, &-rate)?,
            None => induction::rises(&show)?,
        };
        self.reasoner.close(
            &condition.weaken()?.flatten_hypotheses()?,
            &[&self.changes[flow], &self.sizes],
        )?;
        Ok(known)
    }
}
