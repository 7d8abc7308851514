//! Finding the invariant of a loop.

use crate::error::{Duty, Method, Origin, Part, Result, attempt};
use crate::proof::Effort;
use crate::rules::loops::induct;
use crate::search::alternatives::{Alternatives, Prover};
use crate::search::candidates::{self, Pool};
use crate::search::loops::{Generator, Plant, is_solved};
use crate::search::simulate::Simulation;
use crate::syntax::{Shape, always, nodes};
use crate::{Context, Error, Goal, Role, Script};
use dlproof_kernel::{Connective, Expr, Formula, Modality, Program, Sequent, TermKind};
use std::cell::OnceCell;

/// How much counted work, in milliseconds at normal effort, goes into seeing if one candidate is preserved.
const CANDIDATE_WORK: u64 = 150;

/// How much simulating gets to break it first.
const SIMULATION_WORK: u64 = 3;

/// How much a step that a simulation has broken gets, to show where.
const EXPLAINING_WORK: u64 = 25;

/// How much the postcondition gets before an invariant is computed.
const HURRIED_WORK: u64 = 100;

/// A claim `[{a}*]P`.
#[derive(Clone)]
struct Loop<'a> {
    search: Prover,
    cx: &'a Context,
    goal: &'a Goal,
    program: &'a Program,
    body: &'a Program,
    post: &'a Formula,
    is_unsolved: OnceCell<bool>,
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
    let claim = Loop {
        search,
        cx,
        goal,
        program: goal.modal_claim()?.1,
        body,
        post,
        is_unsolved: OnceCell::new(),
    };
    let (mut methods, annotated) = (Alternatives::new(goal), candidates::annotated(cx, goal)?);
    let together = (!annotated.is_empty()).then(|| Formula::all(annotated.clone()));
    for invariant in together.iter().chain(&annotated) {
        claim.try_invariant(&mut methods, invariant, Origin::Annotation);
    }
    for invariant in &cx.hints.formulas(Role::LoopInvariant) {
        claim.try_invariant(&mut methods, invariant, Origin::Hint);
    }
    let may_generate = cx.effort > Effort::Quick && !methods.is_over();
    let is_dear = may_generate && claim.is_unsolved();
    let quick = Loop { cx: &cx.at_most(Effort::Quick), ..claim.clone() };
    if is_dear {
        quick.glance_at_postcondition(&mut methods);
    }
    let (generator, plant) =
        (Generator { search, cx, goal }, is_dear.then(|| Plant::of(cx, goal)).flatten());
    let is_lone = plant.as_ref().is_some_and(|plant| !plant.has_inputs);
    // Seeking a lone ODE's invariants once costs less than seeking them for each candidate.
    plant.iter().filter(|_| is_lone).for_each(|plant| generator.try_plant(&mut methods, plant));
    // So does computing an invariant, if there are numbers to compute it from.
    let is_computed_first = is_dear && !is_lone && claim.is_numerical();
    let is_cut_short = claim.try_postcondition(&mut methods, is_computed_first);
    if is_computed_first {
        quick.try_candidates(&mut methods, &claim);
        generator.try_shapes(&mut methods);
    }
    if is_cut_short {
        claim.glance_at_postcondition(&mut methods);
    }
    let lasting = claim.try_candidates(&mut methods, &claim);
    claim.try_invariant(&mut methods, &Formula::truth(true), Origin::Search);
    if may_generate && !is_lone && !is_computed_first {
        generator.try_shapes(&mut methods);
    }
    plant.iter().filter(|_| !is_lone).for_each(|plant| generator.try_plant(&mut methods, plant));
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

    /// Whether the body has an ODE without a polynomial solution, on which a false step costs a long search.
    fn is_unsolved(&self) -> bool {
        let is_unsolved = || {
            candidates::odes(self.body).any(|ode| !is_solved(self.cx, self.goal, &ode.equations))
        };
        *self.is_unsolved.get_or_init(is_unsolved)
    }

    /// Whether such a search can be spared, since a simulated round leads from `known` out of `candidate`.
    fn is_left(&self, known: &[Formula], candidate: &Formula) -> bool {
        let step = Sequent::new(self.given(known), [always(self.body, candidate)]);
        self.cx.effort == Effort::Normal
            && self.is_unsolved()
            && Simulation::of(&step).complete(&self.cx.limited(SIMULATION_WORK)).is_some()
    }

    /// Whether the body has no parameters.
    fn is_numerical(&self) -> bool {
        nodes(self.body).all(|node| match node {
            Expr::Term(term) => match term.kind() {
                TermKind::Var(var) => self.body.written().contains(var),
                kind => !matches!(kind, TermKind::Apply(..)),
            },
            _ => true,
        })
    }

    /// Tries the postcondition as the invariant, and says whether that was cut short and is worth more work.
    fn try_postcondition(&self, methods: &mut Alternatives, is_hurried: bool) -> bool {
        let (origin, mut is_cut_short) = (Origin::Postcondition, false);
        if let Some(method) =
            self.method(methods, self.post, origin).filter(|_| !self.post.has_modality())
        {
            methods.try_by(method, || {
                let is_left = self.is_left(std::slice::from_ref(self.post), self.post);
                let work = if is_left { EXPLAINING_WORK } else { HURRIED_WORK };
                let cx = if is_left || is_hurried {
                    self.cx.limited(self.cx.work(work))
                } else {
                    self.cx.clone()
                };
                let outcome = self.induct(&cx, self.post, origin);
                is_cut_short = is_hurried && !is_left && cx.budget.remaining() < cx.effort.steps();
                outcome
            });
        }
        is_cut_short
    }

    /// The same, where a failure is not worth telling.
    fn glance_at_postcondition(&self, methods: &mut Alternatives) {
        let (program, invariant) = (self.program.clone(), self.post.clone());
        let method = Method::Induction { program, invariant, origin: Origin::Postcondition };
        if !self.post.has_modality() {
            let induct = || attempt(self.induct(self.cx, self.post, Origin::Postcondition));
            methods.try_by(None, || Ok(induct()?.map(|script| script.by(method))));
        }
    }

    /// Has `prover` try the inductive sets of ever more candidates, and gives the best that were too weak.
    fn try_candidates(&self, methods: &mut Alternatives, prover: &Loop) -> Vec<Formula> {
        let (mut pool, mut plausible, mut lasting) = (Pool::new(self.goal), Vec::new(), Vec::new());
        for sources in candidates::CONJUNCTS {
            let mut found = None;
            methods.guess(Method::Candidates, || {
                let size = plausible.len();
                for candidate in pool.draw(self.cx, sources)? {
                    plausible.extend(self.is_plausible(&candidate)?.then_some(candidate));
                }
                match (plausible.len() > size).then(|| self.prune(plausible.clone())).transpose()? {
                    Some(Pruned::Invariant(conjuncts)) => found = Some(Formula::all(conjuncts)),
                    Some(Pruned::TooWeak(conjuncts)) if !conjuncts.is_empty() => {
                        lasting = conjuncts
                    }
                    _ => {}
                }
                found.as_ref().map(|_| None).ok_or(Error::Exhausted)
            });
            found.iter().for_each(|found| prover.try_invariant(methods, found, Origin::Search));
        }
        lasting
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
                if !self.is_left(&candidates, candidate)
                    && self.holds(
                        self.cx,
                        self.given(&candidates),
                        &always(self.body, candidate),
                    )?
                {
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
