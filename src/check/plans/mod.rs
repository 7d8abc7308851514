//! Following an archive entry's Bellerophon scripts as plans.

mod lemmas;
#[cfg(test)]
mod tests;
mod vocabulary;

use std::collections::HashSet;

use dlproof_parser::Location;
use dlproof_tactics::internal::plan::{Lapse, LapseKind, investigate_with};
use dlproof_tactics::internal::{Finding, investigate};
use dlproof_tactics::{Cancel, Context, Error, Goal};

use self::lemmas::Lemmas;
use super::{Prover, Remark};

/// How many steps an outcome names at most.
const MOST_LAPSES: usize = 10;

impl Prover {
    /// Proves or refutes the statement, and says which steps of its scripts were not carried out.
    pub(crate) fn search(
        &self,
        context: &Context,
        goal: &Goal,
        cancel: &Cancel,
    ) -> (Finding, Vec<Remark>) {
        self.search_with(&Lemmas::new(&self.theorem, context, cancel), goal)
    }

    fn search_with(&self, lemmas: &Lemmas, goal: &Goal) -> (Finding, Vec<Remark>) {
        let Some(problem) = &self.scripted else {
            return (investigate(lemmas.context, goal), vec![]);
        };
        let mut places = Vec::new();
        let plans = || {
            problem
                .script_trees()
                .iter()
                .map(|script| vocabulary::plan(script, &mut places))
                .collect()
        };
        let (finding, lapses) = investigate_with(lemmas.context, goal, plans, lemmas);
        (finding, self.remarks(lapses, &places))
    }

    fn remarks(&self, mut lapses: Vec<Lapse>, places: &[Location]) -> Vec<Remark> {
        let mut seen = HashSet::new();
        let is_stuck = |lapse: &Lapse| matches!(lapse.kind, LapseKind::Stuck(_));
        lapses.sort_by_key(|lapse| !is_stuck(lapse));
        lapses.retain(|lapse| seen.insert((places[lapse.step].span().start(), is_stuck(lapse))));
        let more = lapses.len().saturating_sub(MOST_LAPSES);
        lapses.truncate(MOST_LAPSES);
        lapses.sort_by_key(|lapse| (places[lapse.step].span().start(), is_stuck(lapse)));
        let mut remarks = Vec::from_iter(
            lapses.iter().map(|lapse| self.remark(&lapse.kind, &places[lapse.step])),
        );
        if let Some(last) = remarks.last_mut().filter(|_| more > 0) {
            last.text += &format!("; and so on for {more} more");
        }
        remarks
    }

    fn remark(&self, kind: &LapseKind, location: &Location) -> Remark {
        let name: String =
            location.text().chars().take_while(|it| !it.is_control()).take(40).collect();
        let text = match kind {
            LapseKind::Unknown => format!("`{name}` is skipped: it has no counterpart here"),
            LapseKind::Skipped(Error::Unproved(_) | Error::Unfinished(_)) => {
                format!("`{name}` is skipped: what it claims was not shown")
            }
            LapseKind::Skipped(error) => {
                format!("`{name}` is skipped: {}", error.describe(&self.naming))
            }
            LapseKind::Replaced => {
                format!("`{name}` and the steps after it are skipped: `auto` closes their goal")
            }
            LapseKind::Stuck(error) => {
                format!("`{name}` does not close its goal: {}", error.describe(&self.naming))
            }
        };
        Remark { location: location.clone(), text }
    }
}
