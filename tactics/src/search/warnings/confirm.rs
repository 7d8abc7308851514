//! Proving what the survey suspects. The theorem's own proof gets it past the loops on the way.

use super::argument::Argument;
use super::suspicion::Suspicion;
use crate::error::{Result, attempt};
use crate::rules::loops::induct;
use crate::search::auto;
use crate::search::unfold::unfold;
use crate::syntax::Shape;
use crate::{Context, Error, Goal};
use dlproof_kernel::{Formula, Modality, Theorem};

/// How much counted work, in milliseconds, one plan gets.
const PLAN_WORK: u64 = 300;
/// How much a shortcut gets.
const SHORTCUT_WORK: u64 = 30;

pub(super) fn confirm(cx: &Context, argument: &Argument, suspicion: &Suspicion) -> Option<Theorem> {
    suspicion.plans.iter().find_map(|hints| {
        let cx = &cx.limited(PLAN_WORK).with_hints(hints.clone());
        let goal = Goal::new(suspicion.fact.clone());
        Confirmation { argument }.close(cx, &goal).ok()?;
        goal.finish().ok()?.theorem().cloned()
    })
}

struct Confirmation<'a> {
    argument: &'a Argument,
}

impl Confirmation<'_> {
    fn close(&self, cx: &Context, goal: &Goal) -> Result<()> {
        unfold(cx, goal)?.iter().try_for_each(|leaf| {
            match attempt(self.pass_over(cx, &leaf.goal))? {
                Some(()) => Ok(()),
                None => auto::search(cx, &leaf.goal).map(drop),
            }
        })
    }

    /// Gets past a loop or an ODE that only leads to the place in question.
    fn pass_over(&self, cx: &Context, goal: &Goal) -> Result<()> {
        let (_, program, post) = goal.modal_claim()?;
        if !cx.hints.annotations_of(program).is_empty() {
            return Err(Error::Exhausted);
        }
        let Some((body, _)) = goal.claim()?.looping(Modality::Box) else {
            let cx = if post.has_modality() { cx.clone() } else { cx.limited(SHORTCUT_WORK) };
            return self.close(&cx, &goal.weaken()?);
        };
        for invariant in self.argument.invariants(body) {
            let [init, step, enough] = induct(goal, &invariant)?;
            let by_it = self.close(cx, &enough);
            if attempt(
                by_it.and_then(|()| self.again(cx, &init)).and_then(|()| self.again(cx, &step)),
            )?
            .is_some()
            {
                return Ok(());
            }
        }
        self.close(cx, &goal.generalize()?)
    }

    /// Closes a goal that the theorem's proof has probably met, perhaps with other hypotheses.
    fn again(&self, cx: &Context, goal: &Goal) -> Result<()> {
        let by_lemma = || {
            let lemma =
                self.argument.lemma(goal.claim()?).filter(|lemma| lemma.theorem().is_some());
            let lemma = lemma.ok_or(Error::Exhausted)?;
            let needed: &[Formula] = lemma.sequent().antecedent();
            let mut known = goal.clone();
            for missing in needed.iter().filter(|fact| !goal.hypotheses().contains(fact)) {
                let [show, with_it] = known.have(missing)?;
                cx.limited(SHORTCUT_WORK).arith(&show)?;
                known = with_it;
            }
            known.using(needed)?.close(lemma)
        };
        attempt(by_lemma())?.map_or_else(|| auto::search(cx, goal).map(drop), Ok)
    }
}
