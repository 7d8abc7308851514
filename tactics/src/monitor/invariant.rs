//! Finding the loop's invariant in a proof, however that was made.

use super::control_loop::{ControlLoop, is_plain};
use crate::error::{Result, attempt};
use crate::functions::pi;
use crate::proof::Effort;
use crate::search::auto;
use crate::syntax::{Shape, always, nodes};
use crate::{Context, Error, Goal, Proof};
use dlproof_kernel::{Connective, Expr, Formula, Modality, Sequent, TermKind, Variables};
use rustc_hash::FxHashSet;

/// How many parts of a proof are tried for one goal.
const MOST_RECALLED: usize = 4;

/// An invariant `J` without quantifiers or programs.
pub(super) struct Invariant {
    pub(super) conjuncts: Vec<Formula>,
    /// `B`: the hypotheses that say nothing of the state, such as the definition of `pi`.
    pub(super) background: Vec<Formula>,
    /// `H ⊢ J`
    pub(super) holds: Proof,
    /// `B, J ⊢ [body]J`
    pub(super) is_kept: Proof,
    /// `B, J ⊢ S`
    pub(super) is_safe: Proof,
}

pub(super) fn find(cx: &Context, model: &ControlLoop, proof: &Proof) -> Result<Invariant> {
    let parts = Parts::of(proof);
    let named =
        proof.sequent().formulas().fold(Variables::default(), |all, f| all.union(f.named()));
    let mut candidates = Vec::from_iter(parts.invariants(model));
    // A proof by a lemma, or of a property that the loop cannot change, has no induction of its own.
    candidates.extend([model.safe.clone(), Formula::all(model.hypotheses.clone())]);
    let (mut failure, mut seen) = (None, FxHashSet::default());
    for candidate in candidates.into_iter().filter(|candidate| seen.insert(candidate.clone())) {
        let unfit = |reason| Err(Error::Unfit((&candidate).into(), reason));
        let outcome = if !is_plain(&candidate) {
            unfit(
                "is the loop's invariant, and a monitor needs one without quantifiers or programs",
            )
        } else if !candidate.free().to_vec().iter().all(|var| named.contains(var)) {
            unfit(
                "is the loop's invariant, and has a variable for an initial value; name that with a constant",
            )
        } else {
            parts.establish(cx, model, &candidate)
        };
        match outcome {
            Err(error) if !error.is_interruption() => _ = failure.get_or_insert(error),
            outcome => return outcome,
        }
    }
    Err(failure.unwrap_or(Error::Exhausted))
}

/// The proofs in a proof, outermost first.
struct Parts<'a>(Vec<&'a Proof>);

impl<'a> Parts<'a> {
    fn of(proof: &'a Proof) -> Self {
        let (mut parts, mut seen, mut next) = (vec![proof], FxHashSet::default(), 0);
        while let Some(&part) = parts.get(next) {
            parts.extend(part.premises().iter().filter(|&premise| seen.insert(premise)));
            next += 1;
        }
        Self(parts)
    }

    /// Each `J` of a part `Γ, J ⊢ [a]J` where `a` writes what the body does.
    fn invariants(&self, model: &ControlLoop) -> impl Iterator<Item = Formula> {
        let written = model.body.written().to_vec();
        self.0.iter().filter_map(move |part| {
            let [claim] = part.sequent().succedent() else { return None };
            let (body, post) = claim.modal(Modality::Box)?;
            let is_step =
                part.sequent().antecedent().contains(post) && body.written().to_vec() == written;
            is_step.then(|| post.clone())
        })
    }

    fn establish(
        &self,
        cx: &Context,
        model: &ControlLoop,
        candidate: &Formula,
    ) -> Result<Invariant> {
        let (background, others): (Vec<_>, Vec<_>) =
            model.hypotheses.iter().cloned().partition(is_closed);
        let mut conjuncts = Vec::from_iter(others.iter().flat_map(|h| h.operands(Connective::And)));
        conjuncts
            .retain(|conjunct| is_plain(conjunct) && !conjunct.free().meets(model.body.written()));
        conjuncts.extend(candidate.operands(Connective::And));
        let mut seen = FxHashSet::default();
        conjuncts.retain(|conjunct| !conjunct.is_truth(true) && seen.insert(conjunct.clone()));
        let inside = Formula::all(conjuncts.clone());
        let from_inside = |claim: Formula| {
            Goal::new(Sequent::new(
                [&background[..], std::slice::from_ref(&inside)].concat(),
                [claim],
            ))
        };

        let holds = Goal::new(Sequent::new(model.hypotheses.clone(), [inside.clone()]));
        let [initially, then] = holds.have(candidate)?;
        then.by_conjuncts()?;
        self.prove(cx, &initially)?;

        let is_kept = from_inside(always(&model.body, &inside));
        let [step, then] = is_kept.flatten_last()?.monotone(candidate)?;
        then.by_conjuncts()?;
        self.prove(cx, &step)?;

        let is_safe = from_inside(model.safe.clone());
        self.prove(cx, &is_safe.flatten_last()?)?;
        let [holds, is_kept, is_safe] = [holds.finish()?, is_kept.finish()?, is_safe.finish()?];
        Ok(Invariant { conjuncts, background, holds, is_kept, is_safe })
    }

    /// Closes a goal by a part that has its claim and needs no more hypotheses, or else by `auto`.
    fn prove(&self, cx: &Context, goal: &Goal) -> Result<()> {
        let alike =
            self.0.iter().filter(|part| part.sequent().succedent() == goal.sequent().succedent());
        for part in alike.take(MOST_RECALLED) {
            if attempt(recall(&cx.at_most(Effort::Normal), goal, part))?.is_some() {
                return Ok(());
            }
        }
        auto::prove(cx, goal).map(drop)
    }
}

fn recall(cx: &Context, goal: &Goal, part: &Proof) -> Result<()> {
    let mut goal = goal.clone();
    for hypothesis in part.sequent().antecedent() {
        let [show, known] = goal.have(hypothesis)?;
        show.by_conjuncts().or_else(|_| cx.arith(&show))?;
        goal = known;
    }
    goal.weaken_to(part)
}

/// Whether the formula has no variable, and no symbol but `pi`.
fn is_closed(formula: &Formula) -> bool {
    formula.free().is_empty()
        && is_plain(formula)
        && nodes(formula).all(|node| match &node {
            Expr::Term(term) => *term == pi() || !matches!(term.kind(), TermKind::Apply(..)),
            Expr::Formula(part) => {
                !matches!(part.kind(), dlproof_kernel::FormulaKind::Predicate(..))
            }
            Expr::Program(_) => false,
        })
}
