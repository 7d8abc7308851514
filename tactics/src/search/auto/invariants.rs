//! Finding the invariant of a loop.

use crate::error::{Duty, Method, Origin, Part, Result, attempt};
use crate::proof::Effort;
use crate::rules::loops::induct;
use crate::search::alternatives::{Alternatives, Prover};
use crate::search::candidates::{self, Pool};
use crate::search::simulate::Simulation;
use crate::syntax::{Shape, always};
use crate::{Context, Error, Goal, Role, Script};
use dlproof_kernel::{Connective, Formula, Modality, Program, Sequent};

/// How much counted work, in milliseconds at normal effort, goes into seeing if one candidate is preserved.
const CANDIDATE_WORK: u64 = 150;

/// How much simulating gets to break it first.
const SIMULATION_WORK: u64 = 3;

/// A claim `[{a}*]P`.
struct Loop<'a> {
    search: Prover,
    cx: &'a Context,
    goal: &'a Goal,
    program: &'a Program,
    body: &'a Program,
    post: &'a Formula,
}

/// What is left of some candidates once those are dropped that the body does not preserve.
enum Pruned {
    Invariant(Vec<Formula>),
    /// They do not imply the postcondition. These lasted for as long as there was hope.
    TooWeak(Vec<Formula>),
}

/// Closes `Γ ⊢ [{a}*]P, Δ`.
pub(super) fn prove(search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
    let (body, post) = goal.claim()?.looping(Modality::Box).ok_or(Error::NoMatch("a loop"))?;
    let claim = Loop { search, cx, goal, program: goal.modal_claim()?.1, body, post };
    let (mut methods, annotated) = (Alternatives::new(goal), candidates::annotated(cx, goal)?);
    let together = (!annotated.is_empty()).then(|| Formula::all(annotated.clone()));
    for invariant in together.iter().chain(&annotated) {
        claim.try_invariant(&mut methods, invariant, Origin::Annotation);
    }
    for invariant in &cx.hints.formulas(Role::LoopInvariant) {
        claim.try_invariant(&mut methods, invariant, Origin::Hint);
    }
    if !post.has_modality() {
        claim.try_invariant(&mut methods, post, Origin::Postcondition);
    }
    let (mut pool, mut plausible, mut lasting) = (Pool::new(goal), Vec::new(), Vec::new());
    for sources in candidates::CONJUNCTS {
        let mut found = None;
        methods.guess(Method::Candidates, || {
            let size = plausible.len();
            for candidate in pool.draw(cx, sources)? {
                plausible.extend(claim.is_plausible(&candidate)?.then_some(candidate));
            }
            match (plausible.len() > size).then(|| claim.prune(plausible.clone())).transpose()? {
                Some(Pruned::Invariant(conjuncts)) => found = Some(Formula::all(conjuncts)),
                Some(Pruned::TooWeak(conjuncts)) if !conjuncts.is_empty() => lasting = conjuncts,
                _ => {}
            }
            found.as_ref().map(|_| None).ok_or(Error::Exhausted)
        });
        found.iter().for_each(|found| claim.try_invariant(&mut methods, found, Origin::Search));
    }
    claim.try_invariant(&mut methods, &Formula::truth(true), Origin::Search);
    if !methods.is_over() && together.is_none() && !lasting.is_empty() {
        claim.try_best(&mut methods, lasting);
    }
    methods.outcome()
}

impl Loop<'_> {
    /// The induction with `invariant`, unless that has been tried.
    fn method(
        &self,
        methods: &Alternatives,
        invariant: &Formula,
        origin: Origin,
    ) -> Option<Method> {
        let is_it = |it: &Method| matches!(it, Method::Induction { invariant: old, .. } if old == invariant);
        let (program, invariant) = (self.program.clone(), invariant.clone());
        (!methods.has_tried(is_it)).then_some(Method::Induction { program, invariant, origin })
    }

    fn try_invariant(&self, methods: &mut Alternatives, invariant: &Formula, origin: Origin) {
        if let Some(method) = self.method(methods, invariant, origin) {
            methods.try_by(method, || self.induct(self.cx, invariant, origin));
        }
    }

    /// The postcondition with what else seems to last is the nearest that the search came, and so its failure
    /// shows best what is missing.
    fn try_best(&self, methods: &mut Alternatives, lasting: Vec<Formula>) {
        let cx = &self.cx.at_most(Effort::Normal).limited(CANDIDATE_WORK);
        let wanted =
            if self.post.has_modality() { vec![] } else { self.post.operands(Connective::And) };
        let Ok(conjuncts) = self.without_redundancy(wanted, lasting) else { return };
        let best = Formula::all(conjuncts);
        if let Some(method) = self.method(methods, &best, Origin::Search) {
            methods.try_best(method, || self.induct(cx, &best, Origin::Search));
        }
    }

    fn induct(&self, cx: &Context, invariant: &Formula, origin: Origin) -> Result<Script> {
        let [init, step, enough] = induct(self.goal, invariant)?;
        let duty = if origin == Origin::Annotation { Duty::Invariant } else { Duty::Candidate };
        let close = |goal, part, later: &[&Goal]| {
            (self.search)(cx, goal).map_err(|error| {
                error
                    .during(duty(part, invariant.clone()))
                    .before(later.iter().map(|it| it.sequent()))
            })
        };
        let init = close(&init, Part::Initially, &[&step, &enough])?;
        let enough = close(&enough, Part::Suffices, &[&step])?;
        Ok(Script::new("loop").with(invariant).then([init, close(&step, Part::Step, &[])?, enough]))
    }

    /// Whether it holds initially and along some runs. Simulation may err, so at full effort it has no say.
    fn is_plausible(&self, candidate: &Formula) -> Result<bool> {
        let (cx, hypotheses) = (self.cx, self.goal.hypotheses());
        let statement = Sequent::new(hypotheses.to_vec(), [always(self.program, candidate)]);
        let is_broken =
            || Simulation::of(&statement).complete(&cx.limited(SIMULATION_WORK)).is_some();
        Ok(self.holds(&cx.at_most(Effort::Normal), hypotheses.to_vec(), candidate)?
            && (cx.effort == Effort::Full || !is_broken()))
    }

    fn holds(&self, cx: &Context, hypotheses: Vec<Formula>, claim: &Formula) -> Result<bool> {
        let goal = Goal::new(Sequent::new(hypotheses, [claim.clone()]));
        Ok(attempt((self.search)(&cx.limited(cx.work(CANDIDATE_WORK)), &goal))?.is_some())
    }

    /// The candidates, after the hypotheses that the loop cannot change.
    fn given(&self, candidates: &[Formula]) -> Vec<Formula> {
        let is_constant = |fact: &&Formula| !fact.free().meets(self.body.written());
        self.goal.hypotheses().iter().filter(is_constant).chain(candidates).cloned().collect()
    }

    /// Drops candidates that the body does not preserve, given all the others, until none has to go (Flanagan
    /// and Leino's Houdini). It gives up as soon as those that are left no longer imply the postcondition.
    fn prune(&self, mut candidates: Vec<Formula>) -> Result<Pruned> {
        let mut is_swept = false;
        loop {
            if !self.post.has_modality()
                && !self.holds(self.cx, self.given(&candidates), self.post)?
            {
                return Ok(Pruned::TooWeak(if is_swept { candidates } else { vec![] }));
            }
            let (before, mut index) = (candidates.len(), 0);
            while let Some(candidate) = candidates.get(index) {
                if self.holds(self.cx, self.given(&candidates), &always(self.body, candidate))? {
                    index += 1;
                } else {
                    candidates.remove(index);
                }
            }
            if candidates.len() == before {
                return self.without_redundancy(vec![], candidates).map(Pruned::Invariant);
            }
            is_swept = true;
        }
    }

    /// `kept` and those `others` that do not follow from the rest, which would only make it harder to read.
    fn without_redundancy(&self, kept: Vec<Formula>, others: Vec<Formula>) -> Result<Vec<Formula>> {
        let (first, mut all) = (kept.len(), [kept, others].concat());
        for index in (first..all.len()).rev() {
            let candidate = all.remove(index);
            if !self.holds(&self.cx.at_most(Effort::Quick), self.given(&all), &candidate)? {
                all.insert(index, candidate);
            }
        }
        Ok(all)
    }
}
