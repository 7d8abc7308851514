//! A generated invariant, with the cuts that carry it through the loop's ODEs.

use super::modes::by_modes;
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::search::alternatives::Prover;
use crate::search::ode::Chain;
use crate::search::unfold::unfold;
use crate::{Context, Goal, Script};
use dlproof_kernel::Formula;

pub(super) struct Proposal {
    pub(super) invariant: Formula,
    pub(super) chains: Vec<Chain>,
}

impl Proposal {
    /// Closes the induction step, by `search` where no chain serves.
    pub(super) fn step(&self, search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
        if self.chains.is_empty() {
            return search(cx, goal);
        }
        let leaves = unfold(cx, goal)?;
        let scripts = leaves.iter().map(|leaf| self.leaf(search, cx, &leaf.goal));
        Ok(Script::new("unfold").then(scripts.collect::<Result<Vec<_>>>()?))
    }

    fn leaf(&self, search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
        if goal.ode_claim().is_err() {
            return search(cx, goal);
        }
        if attempt(cx.at_most(Effort::Quick).arith(goal))?.is_some() {
            return Ok(Script::new("arith"));
        }
        if let Some(script) = by_modes(cx, goal, &|mode| self.step(search, cx, mode))? {
            return Ok(script);
        }
        for chain in &self.chains {
            if let Some(script) = attempt(chain.follow(cx, goal, search))? {
                return Ok(script);
            }
        }
        search(cx, goal)
    }
}
