//! Proving `Γ ⊢ [F&Q]P` by finding invariants to cut in, until the domain implies the postcondition.

mod comparison;
mod cuts;
mod logarithms;
pub(crate) mod lyapunov;
pub(crate) mod orbit;
mod plan;
mod problem;
pub(crate) mod regions;
pub(crate) mod translator;
pub(crate) mod variant;

pub(crate) use cuts::Cuts;
pub(crate) use plan::Chain;
pub(crate) use problem::Problem;

use crate::error::Method;
use crate::error::{Duty, Result, attempt};
use crate::proof::Effort;
use crate::search::alternatives::{Alternatives, Prover};
use crate::search::candidates::{self, Pool, Source, facts_in};
use crate::syntax::Shape;
use crate::{Context, Error, Goal, Script};
use dlproof_algebra::Plan;
use dlproof_kernel::{Connective, Formula};

/// How much counted work, in milliseconds, generating invariants gets at normal effort.
const GENERATING: u64 = 500;

/// How much the complete check gets before that, where only it can help.
const KEEPING_CASES: u64 = 100;

/// Closes a claim whose postcondition is arithmetic.
pub(crate) fn prove_arithmetic(cx: &Context, goal: &Goal) -> Result<()> {
    let mut methods = Alternatives::new(goal);
    try_cuts(&mut methods, cx, goal, |cx, rest| cx.arith(rest).map(|()| Script::new("arith")));
    methods.outcome().map(drop).or_else(|failure| cx.poll().and(Err(failure)))
}

/// Closes the claim by its annotations, in their order.
pub(crate) fn follow_annotations(
    cx: &Context,
    goal: &Goal,
    finish: Prover,
) -> Result<Option<Script>> {
    let annotated = candidates::annotated(cx, goal)?;
    if annotated.is_empty() {
        return Ok(None);
    }
    let mut cuts = Cuts::new(goal);
    for cut in &annotated {
        cuts.add(cx, cut).map_err(|error| error.during(Duty::AlongOde(cut.clone())))?;
    }
    let failure = match cuts.finish(cx, finish) {
        Err(failure) if !failure.is_interruption() => failure,
        outcome => return outcome.map(Some),
    };
    // Annotations often name only what makes the postcondition itself an invariant.
    for wanted in facts_in(goal.ode_claim()?.1) {
        if attempt(cuts.add(&cx.at_most(Effort::Normal), &wanted))?.is_none() {
            return Err(failure);
        }
    }
    attempt(cuts.finish(cx, finish))?.map(Some).ok_or(failure)
}

/// Tries ever dearer cuts. `finish` gets what is left after weakening, which may hold further programs.
pub(crate) fn try_cuts(methods: &mut Alternatives, cx: &Context, goal: &Goal, finish: Prover) {
    // A step on a goal discards the earlier ones, so saturation works on a copy while plans are tried.
    let copy = Goal::new(goal.sequent().clone());
    let mut saturation = Saturation { cuts: Cuts::new(&copy), waiting: vec![] };
    methods.guess(Method::Candidates, || {
        goal.defer_to(&copy)?;
        saturation.waiting = Pool::new(goal).draw(cx, candidates::CUTS)?;
        saturation.run(&cx.at_most(Effort::Quick), finish)?.ok_or(Error::Exhausted)
    });
    if cx.effort > Effort::Quick && keeps_cases(goal) {
        methods.guess(Method::Candidates, || {
            goal.defer_to(&copy)?;
            saturation.run(&cx.at_most(Effort::Normal).limited(KEEPING_CASES), finish)
        });
    }
    if cx.effort > Effort::Quick {
        methods.guess(Method::Comparison, || comparison::prove(cx, goal, finish));
    }
    if cx.effort == Effort::Full {
        methods.guess(Method::Logarithms, || logarithms::prove(cx, goal, finish));
    }
    let mut is_unsafe = false;
    let is_last = cx.effort == Effort::Full;
    // A hint that is hard to judge can use up all the work, so a second try does without.
    let is_annotated =
        !is_last && candidates::annotated(cx, goal).is_ok_and(|cuts| !cuts.is_empty());
    for takes_hints in [true].into_iter().chain(is_annotated.then_some(false)) {
        if cx.effort == Effort::Quick || is_unsafe {
            break;
        }
        methods.guess(Method::Generated, || {
            let hints = if takes_hints { Source::Hints.offer(cx, goal)? } else { Vec::new() };
            let problem = Problem::new(cx, goal, &hints)?;
            let plan = problem.plan(&if is_last { cx.clone() } else { cx.limited(GENERATING) })?;
            // A simulation can be wrong, so the last pass does not take its word.
            is_unsafe = plan == Plan::Unsafe && problem.is_exact && !is_last;
            let Plan::Cuts(cuts) = plan else { return Err(Error::Exhausted) };
            Chain::new(&problem.field, &cuts)?.follow(cx, goal, finish)
        });
    }
    methods.try_by(Method::Candidates, || {
        goal.defer_to(&copy)?;
        for effort in [Effort::Normal, Effort::Full] {
            if effort <= cx.effort
                && !is_unsafe
                && let Some(script) = saturation.run(&cx.at_most(effort), finish)?
            {
                return Ok(script);
            }
        }
        saturation.cuts.finish(cx, finish)
    });
}

/// Whether the claim is that a disjunction about the evolving variables stays true, as in an induction step.
/// That takes the complete check; generated invariants are conjunctions.
fn keeps_cases(goal: &Goal) -> bool {
    let Ok((ode, post)) = goal.ode_claim() else { return false };
    post.operands(Connective::And).iter().any(|part| {
        part.joined(Connective::Or).is_some()
            && part.free().meets(&ode.equations.variables())
            && goal.hypotheses().contains(part)
    })
}

/// Formulas that are tried as cuts by every rule, as often as the domain grows.
struct Saturation {
    cuts: Cuts,
    waiting: Vec<Formula>,
}

impl Saturation {
    fn run(&mut self, cx: &Context, finish: Prover) -> Result<Option<Script>> {
        let mut script = attempt(self.cuts.finish(cx, finish))?;
        // How many candidates in a row have failed since the domain last grew.
        let mut failures = 0;
        while script.is_none() && failures < self.waiting.len() {
            let candidate = self.waiting.remove(0);
            if attempt(self.cuts.add(cx, &candidate))?.is_some() {
                (script, failures) = (attempt(self.cuts.finish(cx, finish))?, 0);
            } else {
                self.waiting.push(candidate);
                failures += 1;
            }
        }
        Ok(script)
    }
}
