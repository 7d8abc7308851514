//! Differential variants (Tan and Platzer, *An Axiomatic Approach to Existence and Liveness for
//! Differential Equations*, 2021).
//!
//! Suppose that the goal is never reached. Then `e` keeps rising, so a clock cannot reach the time `T` at
//! which `e` would be positive. But a clock alone does reach `T`, and adding the system to it as a ghost does
//! not stop it.

use super::prove_arithmetic;
use crate::derive::exactly;
use crate::error::{Result, attempt};
use crate::ode::ghosts::{add_linear, reorder};
use crate::ode::induction::{by_induction, opposite, with_signs};
use crate::ode::solve;
use crate::ode::steps::{along, axiom};
use crate::proof::locator::Site;
use crate::search::unfold::{Odes, unfold_within};
use crate::syntax::Shape;
use crate::syntax::atoms::sum;
use crate::{Context, Error, Goal};
use dlproof_kernel::Relation::{self, Ge, Gt, Le, Lt};
use dlproof_kernel::{
    self as kernel, Binary, Binding, Bindings, Connective, Formula, FormulaKind, Modality,
};
use dlproof_kernel::{Ode, OdeAxiom, Position, Rule, Side, Term, Variables};

/// How much counted work, in milliseconds at normal effort, one guessed rate gets.
const GUESS_WORK: u64 = 60;

/// `dV`
pub(crate) fn rule(site: &Site, rate: Option<&Term>, bound: Option<&Term>) -> Result<Vec<Goal>> {
    let position = site.find(Side::Right, "`<{x'=f & Q}>P` on the right", |f| {
        f.evolving(Modality::Diamond).is_some()
    })?;
    site.goal.claiming(position, |goal| prove(site.cx, goal, rate, bound).map(|_| vec![]))
}

/// Closes `Γ ⊢ <F&Q>P, Δ`, and tells the rate that did it.
pub(crate) fn prove(
    cx: &Context,
    goal: &Goal,
    rate: Option<&Term>,
    bound: Option<&Term>,
) -> Result<Term> {
    let (ode, post) = goal.ode_claim()?;
    let mut failure = None;
    for target in targets(post, true) {
        let FormulaKind::Compare(relation, e, _) = target.kind() else { continue };
        let guesses = || {
            [10, 1000]
                .map(|n| Term::from(1) / n)
                .into_iter()
                .chain(cx.hints.terms(crate::Role::Other))
        };
        let rates = match rate {
            Some(rate) => vec![rate.clone()],
            None => [ode.equations.derivative(e)?, 1.into()].into_iter().chain(guesses()).collect(),
        };
        for candidate in rates {
            let [reached, enough] = goal.monotone(&target)?;
            cx.arith(&enough)?;
            let cx = &if rate.is_some() { cx.clone() } else { cx.limited(cx.work(GUESS_WORK)) };
            match reach(cx, &reached, *relation, e, &candidate, bound) {
                Ok(()) => return Ok(candidate),
                Err(error) if error.is_interruption() => return Err(error),
                Err(error) => _ = failure.get_or_insert(error.inessential()),
            }
        }
    }
    Err(failure.unwrap_or_else(|| {
        Error::Unfit(post.into(), "is no inequality; strengthen it to one with `mdR`")
    }))
}

/// Sign conditions each of which gives `formula` the truth value `holds`.
fn targets(formula: &Formula, holds: bool) -> Vec<Formula> {
    match formula.kind() {
        FormulaKind::Not(p) => targets(p, !holds),
        FormulaKind::Compare(relation, a, b) => {
            match if holds { *relation } else { opposite(*relation) } {
                Relation::Eq => vec![],
                relation => with_signs(relation, a, b).operands(Connective::Or),
            }
        }
        FormulaKind::Binary(connective, p, q)
            if *connective != Connective::Iff && holds != (*connective == Connective::And) =>
        {
            [targets(p, holds != (*connective == Connective::Implies)), targets(q, holds)].concat()
        }
        _ => vec![],
    }
}

fn reach(
    cx: &Context,
    goal: &Goal,
    relation: Relation,
    e: &Term,
    rate: &Term,
    bound: Option<&Term>,
) -> Result<()> {
    let (ode, target) = goal.ode_claim()?;
    let evolving = ode.equations.variables();
    let mut goal = goal.using(goal.hypotheses())?;
    let mut at_start = |term: &Term| -> Result<Term> {
        if !term.free().meets(&evolving) {
            return Ok(term.clone());
        }
        let (known, var) = goal.remember(cx, term, &evolving)?;
        goal = known;
        Ok(Term::from(&var))
    };
    let (start, rate) = (at_start(e)?, at_start(rate)?);
    let bound = match bound {
        Some(bound) => bound.clone(),
        None => at_start(&squared_norm(&ode.equations))?,
    };
    let [positive, goal] = goal.have(&Gt.of(&rate, 0))?;
    cx.arith(&positive)?;

    let mut names = cx.names(goal.sequent());
    let (clock, deadline) = (names.fresh("t"), names.fresh("T"));
    let needed = Binary::Max.of(0, -&start / &rate) + i64::from(relation == Gt);
    let goal = goal.define(&deadline, &needed)?.define(&clock, &0.into())?.suppose_never()?;
    let timer = Ode { equations: Bindings::one(&clock, 1), domain: Le.of(&clock, &deadline) };
    let [early, absurd] =
        exactly(goal.apply(Rule::Cut(along(&timer, &Lt.of(&clock, &deadline))))?)?;
    let last = absurd.last(Side::Left);
    let solved = solve::by_solution(cx, &absurd, &last.into())?.ok_or(Error::Exhausted)?;
    let ended = unfold_within(cx, solved.put(last, &deadline)?, &last.into(), Odes::Keep)?;
    cx.arith(&ended.retain(|fact| !fact.has_modality())?)?;

    let timed = ode.extended(&timer.equations)?;
    // Until the deadline the domain holds, so the goal is not reached either.
    let unreached = |goal: &Goal| -> Result<Goal> {
        let mut goal = reorder(cx, goal, &timed.equations)?;
        if !ode.domain.is_truth(true) {
            let [inside, known] = goal.ode_cut(&ode.domain)?;
            prove_arithmetic(cx, &inside)?;
            goal = known;
        }
        let [never, known] = goal.ode_cut(&target.not())?;
        let [inside, never] = never.refine(&ode.domain)?;
        inside.weaken()?.by_conjuncts()?;
        never.by::<1>(axiom(ode, &target.not(), OdeAxiom::DropGhost(timer.equations.clone())))?[0]
            .identity()?;
        Ok(known)
    };
    let haunted = lasts(cx, &early, &ode.equations, &bound, |bounded| {
        prove_arithmetic(cx, &unreached(bounded)?)
    })?;
    let risen = Ge.of(e, &start + &rate * &clock);
    let [rises, known] = unreached(&haunted)?.ode_cut(&risen)?;
    let [fast, rises] = rises.ode_cut(&Ge.of(ode.equations.derivative(e)?, &rate))?;
    prove_arithmetic(cx, &fast)?;
    by_induction(cx, &rises)?.iter().try_for_each(|premise| cx.arith(premise))?;
    cx.arith(&known.weaken()?)
}

fn squared_norm(equations: &[Binding]) -> Term {
    sum(equations.iter().map(|equation| Term::from(&equation.var).pow(2)))
}

/// Adds `equations` to the claim's ODE: in blocks that are linear given the earlier ones, and what is left
/// within `bound`, which `stay_within` has to show.
fn lasts(
    cx: &Context,
    goal: &Goal,
    equations: &Bindings,
    bound: &Term,
    stay_within: impl Fn(&Goal) -> Result<()>,
) -> Result<Goal> {
    let (mut goal, mut rest) = (goal.clone(), equations.to_vec());
    while let Some(block) =
        rest.iter().map(|equation| depended_on(equation, &rest)).min_by_key(Vec::len)
    {
        match add_linear(cx, &goal, &Bindings::new(block.clone())?) {
            Ok(larger) => goal = larger,
            Err(Error::Kernel(kernel::Error::Nonlinear(_))) => break,
            Err(error) => return Err(error),
        }
        rest.retain(|equation| !block.contains(equation));
    }
    let Ok(rest) = Bindings::new(rest) else { return Ok(goal) };
    let [regular, bounded, larger] =
        goal.by_ode(OdeAxiom::BoundedGhost(rest.clone(), bound.clone()))?;
    cx.side_condition(&regular.weaken()?)?;
    if attempt(stay_within(&bounded))?.is_some() {
        return Ok(larger);
    }
    let system = Ode { equations: rest, domain: Formula::truth(true) }.program();
    Err(Error::Unfit(
        (&system).into(),
        "may blow up before the goal is reached; give `dV` a bound that it keeps",
    ))
}

/// `equation`, with all of `equations` that it reads, directly or not.
fn depended_on(equation: &Binding, equations: &[Binding]) -> Vec<Binding> {
    let mut needed = Variables::from_iter([&equation.var]);
    loop {
        let block: Vec<_> =
            equations.iter().filter(|other| needed.contains(&other.var)).cloned().collect();
        needed = block.iter().fold(needed, |needed, member| needed.union(member.term.free()));
        if equations.iter().filter(|other| needed.contains(&other.var)).count() == block.len() {
            return block;
        }
    }
}

/// `Γ ⊢ <F&Q>P, Δ` from `Γ ⊢ Q & P, Δ`, by the run that takes no time.
pub(crate) fn at_once(goal: &Goal) -> Result<Goal> {
    let (ode, post) = goal.ode_claim()?;
    let [show, known] = goal.have(&ode.domain.and(post))?;
    let never = known.using(&[ode.domain.and(post)])?.suppose_never()?;
    never
        .rewrite(&Position::left(1).into(), axiom(ode, &post.not(), OdeAxiom::Start))?
        .tautology(&[&ode.domain, post])?;
    Ok(show)
}
