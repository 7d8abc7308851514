//! Dropping the cuts that a proof can do without.

use super::judge::{AT_LENGTH, BRIEFLY, Judge};
use super::{Cut, Safety};
use crate::{Budget, Constraint, Stop};

impl Safety {
    /// The cuts that the unsafe cases need, and those that their obligations need in turn.
    pub(super) fn trim(
        &self,
        cuts: &[Cut],
        judge: &mut Judge,
        budget: &Budget,
    ) -> Result<Vec<Cut>, Stop> {
        let mut is_needed = vec![false; cuts.len()];
        for case in &self.unsafe_cases {
            self.mark_needed(case, cuts, &mut is_needed, judge, budget)?;
        }
        for index in (1..cuts.len()).rev() {
            if is_needed[index] {
                for obligation in cuts[index].obligations(&self.field) {
                    self.mark_needed(&obligation, cuts, &mut is_needed[..index], judge, budget)?;
                }
            }
        }
        Ok(cuts.iter().zip(is_needed).filter(|pair| pair.1).map(|pair| pair.0.clone()).collect())
    }

    /// Marks enough of the cuts to exclude a conjunction, which all those with a mark would do.
    fn mark_needed(
        &self,
        conjunction: &[Constraint],
        cuts: &[Cut],
        is_needed: &mut [bool],
        judge: &mut Judge,
        budget: &Budget,
    ) -> Result<(), Stop> {
        if conjunction.iter().any(Constraint::is_absurd) {
            return Ok(());
        }
        let given = [conjunction, &self.lasting()].concat();
        let with = |is_used: &[bool]| {
            let claims =
                cuts.iter().zip(is_used).filter(|pair| *pair.1).flat_map(|pair| &pair.0.claim);
            given.iter().chain(claims).cloned().collect::<Vec<_>>()
        };
        // Most often the cuts about the same polynomials are enough.
        let is_akin = |cut: &Cut| {
            let same = |a: &Constraint, b: &Constraint| {
                a.polynomial.primitive() == b.polynomial.primitive()
            };
            cut.claim.iter().any(|claim| conjunction.iter().any(|own| same(own, claim)))
        };
        let likely: Vec<bool> = cuts
            .iter()
            .zip(&*is_needed)
            .map(|(cut, is_needed)| *is_needed || is_akin(cut))
            .collect();
        if !likely.contains(&false) || judge.is_empty(&[&with(&likely)], BRIEFLY / 4, budget)? {
            is_needed.copy_from_slice(&likely);
            return Ok(());
        }
        // Dropping a cut is first judged by the search for a counterexample alone. If that proves
        // too hopeful, the oracle is asked about each cut.
        for is_careful in [false, true] {
            let mut is_used = vec![true; is_needed.len()];
            for index in (0..is_used.len()).rev().filter(|&index| !is_needed[index]) {
                is_used[index] = false;
                is_used[index] = match is_careful {
                    false => judge.witness(&with(&is_used), budget)?.is_some(),
                    true => !judge.is_empty(&[&with(&is_used)], AT_LENGTH / 30, budget)?,
                };
            }
            if is_careful
                || !is_used.contains(&false)
                || judge.is_empty(&[&with(&is_used)], AT_LENGTH / 3, budget)?
            {
                is_needed.copy_from_slice(&is_used);
                break;
            }
        }
        Ok(())
    }
}
