//! Steps that hold for the modalities of any program. Those that rest on monotonicity alone hold for games too.

use super::{Schema, Slots, exactly};
use crate::error::Result;
use crate::proof::locator::Place;
use crate::syntax::{Shape, always, eventually};
use crate::{Error, Goal};
use dlproof_kernel::{
    Axiom, Connective, Formula, FormulaKind, Modality, Position, Program, Rule, Side,
};

static BOX_AND: Schema = Schema::new(
    |Slots { a, p, q, .. }| always(a, p).implies(&always(a, q).implies(&always(a, &p.and(q)))),
    |Slots { a, p, q, .. }, goal| {
        let [conditional, known] =
            goal.intro()?.intro()?.by(Axiom::K(a.clone(), q.clone(), p.and(q)))?;
        known.identity()?;
        conditional.after_known(p)?.tautology(&[])
    },
);

static DIAMOND_K: Schema = Schema::new(
    |Slots { a, p, q, .. }| {
        always(a, &p.implies(q)).implies(&eventually(a, p).implies(&eventually(a, q)))
    },
    |Slots { a, p, q, .. }, goal| {
        let [contraposed, known] = goal.intro()?.have(&always(a, &q.not().implies(&p.not())))?;
        contraposed.after_known(&p.implies(q))?.tautology(&[])?;
        let known = known.assume(Axiom::K(a.clone(), q.not(), p.not()))?;
        known
            .assume(Axiom::Diamond(a.clone(), p.clone()))?
            .assume(Axiom::Diamond(a.clone(), q.clone()))?
            .tautology(&[])
    },
);

impl Goal {
    /// The modality, program and postcondition of the claim.
    pub(crate) fn modal_claim(&self) -> Result<(Modality, &Program, &Formula)> {
        match self.claim()?.kind() {
            FormulaKind::Modal(modality, program, post) => Ok((*modality, program, post)),
            _ => Err(Error::NoMatch("a modality on the right")),
        }
    }

    /// `Γ ⊢ [a]P, Δ` from `Γ' ⊢ P`, where `Γ'` is all of `Γ` that `a` cannot change.
    pub(crate) fn generalize(&self) -> Result<Goal> {
        let (_, program, _) = self.modal_claim()?;
        let goal = self.separate_constants()?;
        let is_constant_with_symbols =
            |fact: &Formula| fact.free().is_all() && !fact.free().meets(program.written());
        if !goal.hypotheses().iter().any(is_constant_with_symbols) {
            return goal.step(Rule::Generalize(0));
        }
        // The kernel's generalisation drops a hypothesis such as `\forall x P`, which monotonicity keeps.
        let [runs, kept] = exactly(goal.apply(Rule::Monotone(0, Formula::truth(true)))?)?;
        runs.step(Rule::Generalize(0))?.split::<0>(Position::right(0))?;
        kept.hide(kept.last(Side::Left))
    }

    /// Splits each conjunction of which the claim's program changes only a part.
    pub(crate) fn separate_constants(&self) -> Result<Goal> {
        let (_, program, _) = self.modal_claim()?;
        let mut goal = self.clone();
        for (index, hypothesis) in self.hypotheses().iter().enumerate().rev() {
            let changes = |formula: &Formula| formula.free().meets(program.written());
            if changes(hypothesis) && !hypothesis.operands(Connective::And).iter().all(changes) {
                goal = goal.step(Rule::Flatten(Position::left(index)))?;
            }
        }
        Ok(goal)
    }

    /// `Γ ⊢ [a]P, Δ` from `Γ ⊢ [a](Q -> P), Δ` and `Γ ⊢ [a]Q, Δ`; or `<a>P`, from the former and `<a>Q`.
    pub(crate) fn given(&self, q: &Formula) -> Result<[Goal; 2]> {
        match self.modal_claim()? {
            (Modality::Box, a, p) => self.by(Axiom::K(a.clone(), q.clone(), p.clone())),
            (Modality::Diamond, a, p) => self.by(DIAMOND_K.of(&[a], &[q, p])?),
        }
    }

    /// `Γ ⊢ [a]P, Δ` from `Γ ⊢ [a]Q, Δ` and `Γ', Q ⊢ P`, and the same for diamonds.
    pub(crate) fn monotone(&self, q: &Formula) -> Result<[Goal; 2]> {
        if self.modal_claim()?.1.is_game() {
            return exactly(self.separate_constants()?.apply(Rule::Monotone(0, q.clone()))?);
        }
        let [conditional, stronger] = self.given(q)?;
        Ok([stronger, conditional.generalize()?.intro()?])
    }

    /// `Γ, [a]Q ⊢ [a]P, Δ` from `Γ', Q ⊢ P`, and the same for diamonds.
    pub(crate) fn after_known(&self, q: &Formula) -> Result<Goal> {
        let [known, consequence] = self.monotone(q)?;
        known.identity()?;
        Ok(consequence)
    }

    /// `Γ ⊢ [a]P, Δ` from `Γ ⊢ [a]Q, Δ`, where `Q -> P` is a tautology over `atoms`; also for diamonds.
    pub(crate) fn strengthen(&self, q: &Formula, atoms: &[&Formula]) -> Result<Goal> {
        let [stronger, consequence] = self.monotone(q)?;
        consequence.using(std::slice::from_ref(q))?.tautology(atoms)?;
        Ok(stronger)
    }

    /// `Γ ⊢ [a](P & Q), Δ` from `Γ ⊢ [a]P, Δ` and `Γ ⊢ [a]Q, Δ`.
    pub(crate) fn box_both(&self) -> Result<[Goal; 2]> {
        let (_, a, post) = self.modal_claim()?;
        let (p, q) =
            post.joined(Connective::And).ok_or(Error::NoMatch("`[a](P & Q)` on the right"))?;
        self.by(BOX_AND.of(&[a], &[p, q])?)
    }

    /// Replaces `<a>P` at `place` by `![a]!P`.
    pub(crate) fn as_box(&self, place: &Place) -> Result<Goal> {
        let formula = self.subformula(place)?;
        let (a, p) = formula.modal(Modality::Diamond).ok_or(Error::NoMatch("`<a>P`"))?;
        self.rewrite(place, Axiom::Diamond(a.clone(), p.clone()))
    }

    /// `Γ ⊢ <a>P, Δ` from `Γ, [a]!P ⊢ Δ`.
    pub(crate) fn suppose_never(&self) -> Result<Goal> {
        self.as_box(&Position::right(0).into())?.intro()
    }

    /// `Γ, <a>P ⊢ Δ` from `Γ ⊢ [a]!P, Δ`, given that hypothesis.
    pub(crate) fn deny(&self, hypothesis: &Formula) -> Result<Goal> {
        let position = self.position(Side::Left, hypothesis)?;
        let [denied] = self.as_box(&position.into())?.split(position)?;
        denied.shift(denied.last(Side::Right), 0)
    }
}
