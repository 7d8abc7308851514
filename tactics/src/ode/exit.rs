//! Arguments about the first moment at which a run leaves a set. None asks anything of the right-hand sides.

use super::signs::{closure, depth, is_open, law_of_sets, negation, sign_form};
use super::steps::{along, axiom, exchange, require, with_fact};
use crate::derive::{Fact, Schema, Slots, exactly};
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::syntax::Shape;
use crate::{Context, Error, Goal};
use dlproof_kernel::Connective::And;
use dlproof_kernel::Relation::{Ge, Gt, Le, Lt};
use dlproof_kernel::{Binary, Binding, Bindings, Formula, FormulaKind, OdeAxiom, Position};
use dlproof_kernel::{Regularity, Rule, Sequent, Side, Term};

/// The context for steps that only restate what is known, and that a hurried search must not fail at.
pub(crate) fn routine(cx: &Context) -> Context {
    let mut routine = cx.clone();
    routine.effort = cx.effort.max(Effort::Normal);
    routine
}

/// Asks arithmetic whether `fact` follows from the claim's domain. The goal stays as it is.
pub(super) fn ask_domain(cx: &Context, goal: &Goal, fact: &Formula) -> Result<()> {
    if fact.is_truth(true) {
        return Ok(());
    }
    let claim = along(goal.ode_claim()?.0, fact);
    cx.arith(&Goal::new(Sequent::new(goal.hypotheses().to_vec(), [claim])).weaken()?)
}

pub(crate) fn domain_implies(cx: &Context, goal: &Goal, fact: &Formula) -> Result<bool> {
    Ok(attempt(ask_domain(cx, goal, fact))?.is_some())
}

/// The conjuncts of the postcondition, in sign form, that evolve and are continuous within the domain.
fn continuous_conjuncts(cx: &Context, goal: &Goal) -> Result<Vec<Formula>> {
    let (ode, post) = goal.ode_claim()?;
    let (evolving, mut found) = (ode.equations.variables(), Vec::new());
    let sets = post.operands(And).into_iter().filter_map(|part| sign_form(&part, true).ok());
    for set in sets.flat_map(|set| set.operands(And)).filter(|set| set.free().meets(&evolving)) {
        if let Ok(continuous) = Regularity::Continuous.of([&depth(&set)], &evolving)
            && domain_implies(cx, goal, &continuous)?
        {
            found.push(set);
        }
    }
    Ok(found)
}

/// `Γ ⊢ [F&Q]P, Δ` from `Γ ⊢ [F & wider]P, Δ`, by two laws `I -> u > 0` and `u >= 0 -> J`. Arithmetic shows
/// `I` at the start and from `P`, and `wider` from `Q & J`.
fn while_positive(cx: &Context, goal: &Goal, laws: [Fact; 2], wider: &Formula) -> Result<Goal> {
    static WEAKER: Schema =
        Schema::arithmetic(|Slots { terms: [u, ..], .. }| Gt.of(u, 0).implies(&Ge.of(u, 0)));
    let (cx, (ode, post), [enters, stays]) = (&routine(cx), goal.ode_claim()?, laws);
    let (strict, statement) = (enters.formula()?.at(&[1])?, stays.formula()?);
    let (weak, consequence) = (statement.at(&[0])?, statement.at(&[1])?);
    let domain = ode.domain.and(&weak);
    let narrow = along(&ode.within(&domain), post);
    let [show, known] = goal.have(&narrow)?;

    let [throughout, same] = known.start_inside()?.refine(&domain)?;
    same.identity()?;
    let [in_domain, not_negative] = throughout.box_both()?;
    in_domain.using(&[])?.weaken()?.by_conjuncts()?;
    let [positive, weaker] = not_negative.monotone(&strict)?;
    weaker.by::<1>(WEAKER.of_terms(&[&depth(&strict)])?)?[0].identity()?;
    let [continuous, initially, never_zero] = positive.by_ode(OdeAxiom::FirstExit)?;
    require(cx, &continuous.weaken()?, "without which the postcondition may jump")?;
    cx.arith(&initially.forget(&narrow)?.by::<1>(enters.clone())?[0])?;
    let [given_post, assumed] = never_zero.given(post)?;
    assumed.identity()?;
    let inside = given_post.weaken()?.flatten_last()?.forget(&weak)?.intro()?;
    cx.arith(&inside.by::<1>(enters)?[0])?;

    let [implied, rest] = show.refine(wider)?;
    let [by_law, implied] = implied.weaken()?.flatten_last()?.have(&consequence)?;
    by_law.by::<1>(stays)?[0].identity()?;
    cx.arith(&implied.forget(&weak)?)?;
    Ok(rest)
}

/// Adds to the domain the weak forms of the postcondition's open conjuncts: a run that breaks one has kept them
/// all until then.
pub(crate) fn assume_closure(cx: &Context, goal: &Goal) -> Result<Goal> {
    let domain = &goal.ode_claim()?.0.domain;
    let (known, mut open) = (domain.operands(And), continuous_conjuncts(cx, goal)?);
    open.retain(|set| is_open(set) && !known.contains(&closure(set)));
    if open.is_empty() {
        return Ok(goal.clone());
    }
    let (open, sure) = (&Formula::all(open), &routine(cx));
    let laws = [
        law_of_sets(sure, [open], |[set]| set.implies(&Gt.of(depth(set), 0)))?,
        law_of_sets(sure, [open], |[set]| Ge.of(depth(set), 0).implies(&closure(set)))?,
    ];
    while_positive(cx, goal, laws, &with_fact(domain, &closure(open)))
}

/// Adds to the domain an open `fact` that holds on the closure `K` of the postcondition: a run that leaves `K`
/// is still near it for a while. The term `depth(fact) + min(depth(K), 0)` is positive on `K`, and
/// where it is not negative the fact holds.
pub(crate) fn assume_nearby(cx: &Context, goal: &Goal, fact: &Formula) -> Result<Goal> {
    let (domain, open) = (&goal.ode_claim()?.0.domain, &sign_form(fact, true)?);
    let closed = &closure(&Formula::all(continuous_conjuncts(cx, goal)?));
    let [show, known] = goal.ode_cut(&closed.implies(open))?;
    cx.arith(&show.weaken()?)?;
    let room = |open: &Formula, closed: &Formula| depth(open) + Binary::Min.of(depth(closed), 0);
    let laws = [
        law_of_sets(&routine(cx), [open, closed], |[open, closed]| {
            open.and(closed).implies(&Gt.of(room(open, closed), 0))
        })?,
        law_of_sets(&routine(cx), [open, closed], |[open, closed]| {
            Ge.of(room(open, closed), 0).implies(&open.or(closed))
        })?,
    ];
    while_positive(cx, &known, laws, &with_fact(domain, fact))
}

/// `Γ, P ⊢ [F&Q]P, Δ` from `Γ', N ⊢ [x'=-f & Q]N`, where `N` is the sign form of `!P`.
pub(super) fn backwards(cx: &Context, goal: &Goal) -> Result<Goal> {
    let (cx, (ode, post)) = (&routine(cx), goal.ode_claim()?);
    let (outside, reversal) = (sign_form(post, false)?, axiom(ode, post, OdeAxiom::Reverse));
    let can_return = reversal.formula()?.at(&[1, 1])?;
    let [returns, ended] = goal.monotone(&can_return)?;
    returns.by::<1>(reversal)?[0].by_conjuncts()?;
    let [inside, left] = exactly(ended.apply(Rule::Cut(outside.clone()))?)?;
    cx.arith(&inside.forget(&can_return)?)?;
    let [kept, enough] = left.deny(&can_return)?.hide(Position::right(1))?.monotone(&outside)?;
    cx.arith(&enough)?;
    let opposed = ode.equations.iter().map(|it| Binding::new(&it.var, negation(&it.term)));
    let (kept, opposed) = (kept.flatten_hypotheses()?, Bindings::new(opposed)?);
    if kept.ode_claim()?.0.equations == opposed { Ok(kept) } else { exchange(cx, &kept, &opposed) }
}

/// `Γ, P ⊢ [F&Q]P, Δ` from `Γ, R ⊢ [F&Q]R, Δ`, where arithmetic shows `R` at the start, and `P` from it.
pub(super) fn restated(cx: &Context, goal: &Goal, invariant: &Formula) -> Result<Goal> {
    if goal.ode_claim()?.1 == invariant {
        return goal.flatten_hypotheses();
    }
    let [start, known] = goal.have(invariant)?;
    routine(cx).arith(&start)?;
    let [kept, enough] = known.monotone(invariant)?;
    routine(cx).arith(&enough)?;
    kept.flatten_hypotheses()
}

/// `a - b` for `a > b`, and `b - a` for `a < b`.
pub(super) fn slack(comparison: &Formula) -> Option<Term> {
    match comparison.kind() {
        FormulaKind::Compare(Gt, a, b) | FormulaKind::Compare(Lt, b, a) => Some(a - b),
        _ => None,
    }
}

/// Strengthens the `strict` conjuncts of the postcondition to `a >= b + ε`, for a new constant `ε > 0` of at
/// most `limit`. The new set is closed, and keeps clear of whatever is wrong on the boundary of the old one.
pub(super) fn with_margin(
    cx: &Context,
    goal: &Goal,
    strict: &[Formula],
    limit: Option<&Term>,
) -> Result<Goal> {
    let name = cx.names(goal.sequent()).fresh("margin");
    let margin = &Term::from(&name);
    let least = strict.iter().filter_map(slack).chain(limit.cloned());
    let least = least.reduce(|a, b| Binary::Min.of(a, b)).ok_or(Error::Exhausted)?;
    let lifted = |part: Formula| match part.kind() {
        FormulaKind::Compare(Gt, a, b) if strict.contains(&part) => Ge.of(a, b + margin),
        FormulaKind::Compare(Lt, a, b) if strict.contains(&part) => Le.of(a + margin, b),
        _ => part,
    };
    let invariant = Formula::all(goal.ode_claim()?.1.operands(And).into_iter().map(lifted));
    let small =
        Formula::all([Gt.of(margin, 0)].into_iter().chain(limit.map(|it| Le.of(margin, it))));
    let defined = goal.define(&name, &least)?;
    let definition = defined.formula(defined.last(Side::Left))?.clone();
    let [show, known] = defined.have(&small)?;
    routine(cx).arith(&show)?;
    restated(cx, &known, &invariant)?.forget(&definition)
}
