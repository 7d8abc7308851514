//! Weakening and cuts. `F` is the system `x'=f`.

use super::exactly;
use crate::error::Result;
use crate::syntax::Shape;
use crate::{Error, Goal};
use dlproof_kernel::{
    Axiom, Connective, Formula, FormulaKind, Ode, OdeAxiom, Position, ProgramKind, Rule, Side,
};

impl Goal {
    /// The ODE and the postcondition of the claim, which may also be a diamond.
    pub(crate) fn ode_claim(&self) -> Result<(&Ode, &Formula)> {
        if let FormulaKind::Modal(_, program, post) = self.claim()?.kind()
            && let ProgramKind::Ode(ode) = program.kind()
        {
            return Ok((ode, post));
        }
        Err(Error::NoMatch("an ODE on the right"))
    }

    /// Proves the claim by an axiom about it.
    pub(crate) fn by_ode<const N: usize>(&self, which: OdeAxiom) -> Result<[Goal; N]> {
        let (ode, post) = self.ode_claim()?;
        self.by(Axiom::Ode(ode.clone(), post.clone(), which))
    }

    /// `Γ ⊢ [F&Q]P, Δ` from `Γ', Q ⊢ P`.
    pub(crate) fn weaken(&self) -> Result<Goal> {
        let [conditional] = self.by_ode(OdeAxiom::Weaken)?;
        let assumed = conditional.generalize()?.intro()?;
        if self.ode_claim()?.0.domain.is_truth(true) {
            assumed.hide(assumed.last(Side::Left))
        } else {
            Ok(assumed)
        }
    }

    /// `Γ ⊢ [F&Q]P, Δ` from `Γ, Q ⊢ [F&Q]P, Δ`.
    pub(crate) fn start_inside(&self) -> Result<Goal> {
        let domain = &self.ode_claim()?.0.domain;
        if domain.is_truth(true) {
            return Ok(self.clone());
        }
        let [outside, inside] = exactly(self.apply(Rule::Cut(domain.clone()))?)?;
        let [no_run] = outside.by_ode(OdeAxiom::Start)?;
        no_run.intro()?.identity()?;
        Ok(inside)
    }

    /// `Γ ⊢ [F&Q]P, Δ` from `Γ ⊢ [F&Q]R, Δ` and `Γ ⊢ [F&R]P, Δ`.
    pub(crate) fn refine(&self, domain: &Formula) -> Result<[Goal; 2]> {
        self.by_ode(OdeAxiom::Refine(domain.clone()))
    }

    /// `Γ ⊢ [F&Q]P, Δ` from `Γ ⊢ [F&Q]C, Δ` and `Γ ⊢ [F & Q&C]P, Δ`.
    pub(crate) fn ode_cut(&self, cut: &Formula) -> Result<[Goal; 2]> {
        let domain = &self.ode_claim()?.0.domain;
        if domain.is_truth(true) {
            return self.refine(cut);
        }
        let [both, known] = self.refine(&domain.and(cut))?;
        let [stays, show] = both.box_both()?;
        stays.using(&[])?.weaken()?.identity()?;
        Ok([show, known])
    }

    /// Splits every hypothesis into its conjuncts.
    pub(crate) fn flatten_hypotheses(&self) -> Result<Goal> {
        let mut goal = self.clone();
        for (index, hypothesis) in self.hypotheses().iter().enumerate().rev() {
            if hypothesis.joined(Connective::And).is_some() {
                goal = goal.step(Rule::Flatten(Position::left(index)))?;
            }
        }
        Ok(goal)
    }
}
