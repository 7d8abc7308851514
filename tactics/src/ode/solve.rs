//! Replacing an ODE by its solution.

use super::steps::{axiom, require};
use super::{exponential, quadrature, solution};
use crate::derive::{Fact, exactly};
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::proof::locator::{Place, Site};
use crate::rules::negation::not_for_all;
use crate::rules::{assignment, opaque, quantifiers};
use crate::syntax::{Shape, nodes};
use crate::{Context, Error, Goal};
use dlproof_kernel::{
    Axiom, Bindings, Connective, Formula, FormulaKind, Modality, Ode, OdeAxiom, Position,
    Quantifier, Relation, Rule,
};
use dlproof_kernel::{Binary, Expr, Sequent, Side, Term, TermKind, Unary, Var, Variables};

/// Automation spends at most this much counted work, in milliseconds, on finding a solution.
const SOLVING_WORK: u64 = 50;

/// A solution, with the variable for its time.
struct Solution {
    time: Var,
    terms: Vec<Term>,
}

/// The ODE that a modal formula starts with, and its postcondition.
pub(crate) fn leading_ode(formula: &Formula) -> Option<(&Ode, &Formula)> {
    formula.evolving(Modality::Box).or(formula.evolving(Modality::Diamond))
}

/// Looks for the terms of a solution in the given time.
type Solver = fn(&Context, &Bindings, &Var) -> Result<Option<Vec<Term>>>;

/// `dS`
pub(crate) fn rule(site: &Site, time: Option<&Var>, given: Option<&Bindings>) -> Result<Vec<Goal>> {
    let place = site.find_inside("an ODE", |formula| leading_ode(formula).is_some())?;
    let formula = site.goal.subformula(&place)?;
    let (ode, _) = leading_ode(&formula).ok_or(Error::NoMatch("an ODE"))?;
    let unsolved = || {
        Error::Unfit(
            (&ode.program()).into(),
            "has no solution that `dS` can find; give one, or try `dI`",
        )
    };
    let solution = match (time, given) {
        (time, None) => {
            let time =
                time.cloned().unwrap_or_else(|| site.cx.names(site.goal.sequent()).fresh("t"));
            let terms = some_solution(site.cx, &ode.equations, &time)?.ok_or_else(unsolved)?;
            Solution { time, terms }
        }
        (Some(time), Some(given)) => {
            let terms: Option<Vec<_>> =
                ode.equations.iter().map(|equation| given.get(&equation.var).cloned()).collect();
            let terms = terms.filter(|terms| terms.len() == given.len());
            Solution {
                time: time.clone(),
                terms: terms
                    .ok_or(Error::Arguments("a solution gives one value for each equation"))?,
            }
        }
        (None, Some(_)) => {
            return Err(Error::Arguments(
                "name the solution's time first, as in `dS(t, x := x + t)`",
            ));
        }
    };
    match solve(site.cx, site.goal, &place, &solution) {
        Err(Error::SideCondition(wanted)) => {
            let known = if has_context(site.goal, &place)? { site.goal.hypotheses() } else { &[] };
            let changing = ode.equations.variables().union(&Variables::from_iter([&solution.time]));
            let terms = ode.equations.terms().chain(&solution.terms);
            require_values(site.cx, known, &changing, terms)?;
            Err(match wanted.kind() {
                FormulaKind::Compare(Relation::Eq, ..) => Error::Unfit(
                    (&wanted).into(),
                    "would have to hold for the solution to start at the variables and follow the ODE",
                ),
                _ => Error::Needs(wanted, "without which the ODE may have other solutions"),
            })
        }
        solved => Ok(vec![solved?]),
    }
}

/// Fails with the first constant denominator or radicand of `terms` that the hypotheses do not settle.
fn require_values<'a>(
    cx: &Context,
    hypotheses: &[Formula],
    changing: &Variables,
    terms: impl Iterator<Item = &'a Term>,
) -> Result<()> {
    let conditions = terms.flat_map(nodes).filter_map(|node| match node {
        Expr::Term(term) => match term.kind() {
            TermKind::Binary(Binary::Div, _, b) => Some(match b.kind() {
                TermKind::Unary(Unary::Sqrt, a) => Relation::Gt.of(a, 0),
                _ => Relation::Ne.of(b, 0),
            }),
            TermKind::Unary(Unary::Sqrt, a) => Some(Relation::Ge.of(a, 0)),
            _ => None,
        },
        _ => None,
    });
    let mut conditions = Vec::from_iter(conditions.filter(|it| !it.free().meets(changing)));
    conditions
        .sort_by_key(|it| (it.size(), matches!(it.kind(), FormulaKind::Compare(Relation::Ge, ..))));
    conditions.into_iter().try_for_each(|condition| {
        let goal = Goal::new(Sequent::new(hypotheses.to_vec(), [condition]));
        require(&cx.at_most(Effort::Normal), &goal, "which the solution needs")
    })
}

/// Replaces the ODE at `place` by its polynomial solution, if one can be found and shown to be the only one.
pub(crate) fn by_solution(cx: &Context, goal: &Goal, place: &Place) -> Result<Option<Goal>> {
    by_solver(cx, goal, place, solution::find)
}

/// The same for a solution with `exp`, `sin` or `cos`, whose arithmetic is harder than that of invariants.
pub(crate) fn by_exponential_solution(
    cx: &Context,
    goal: &Goal,
    place: &Place,
) -> Result<Option<Goal>> {
    by_solver(cx, goal, place, transcendental)
}

/// The terms of a solution of any kind. The kernel has not checked them.
pub(crate) fn some_solution(
    cx: &Context,
    equations: &Bindings,
    time: &Var,
) -> Result<Option<Vec<Term>>> {
    match solution::find(cx, equations, time)? {
        None => transcendental(cx, equations, time),
        found => Ok(found),
    }
}

fn transcendental(cx: &Context, equations: &Bindings, time: &Var) -> Result<Option<Vec<Term>>> {
    match exponential::find(cx, equations, time)? {
        None => quadrature::find(cx, equations, time),
        found => Ok(found),
    }
}

/// Replaces the claim's ODE by these terms in `time`.
pub(crate) fn by_given_solution(
    cx: &Context,
    goal: &Goal,
    time: &Var,
    terms: Vec<Term>,
) -> Result<Goal> {
    solve(cx, goal, &Position::right(0).into(), &Solution { time: time.clone(), terms })
}

fn by_solver(cx: &Context, goal: &Goal, place: &Place, find: Solver) -> Result<Option<Goal>> {
    let formula = goal.subformula(place)?;
    let (ode, _) = leading_ode(&formula).ok_or(Error::NoMatch("an ODE"))?;
    // Before a symbol, a solution gives arithmetic nothing to work on, unless it leads the claim.
    let is_claim = *place == Position::right(0).into() && formula.modal(Modality::Box).is_some();
    if formula.free().is_all() && !is_claim {
        return Ok(None);
    }
    let time = cx.names(goal.sequent()).fresh("t");
    match attempt(find(&cx.limited(SOLVING_WORK), &ode.equations, &time))?.flatten() {
        Some(terms) => attempt(solve(cx, goal, place, &Solution { time, terms })),
        None => Ok(None),
    }
}

/// Replaces the modality of an ODE at `place` by quantifiers over time.
fn solve(cx: &Context, goal: &Goal, place: &Place, solution: &Solution) -> Result<Goal> {
    let Solution { time, terms } = solution;
    let known = terms.iter().fold(Term::from(time), |all, term| all + term);
    let earlier = &cx.names(goal.sequent()).avoiding(known.named()).fresh("s");
    let mut goal = goal.clone();
    for var in [time, earlier] {
        let formula = goal.subformula(place)?;
        if place.path.is_empty() && formula.free().contains(var) && !formula.named().contains(var) {
            goal = opaque::shield(cx, &goal, place.position, var)?;
        }
    }
    let (goal, formula) = (&goal, goal.subformula(place)?);
    let (ode, post) = leading_ode(&formula).ok_or(Error::NoMatch("an ODE"))?;
    let is_box = formula.modal(Modality::Box).is_some();
    let solved = if is_box {
        solve_box(cx, goal, place, ode, post, solution, earlier)?
    } else {
        solve_diamond(cx, goal, place, solution, earlier)?
    };
    // What follows the time's sign is `stayed -> rest` or `stayed & rest`.
    let body = place.child(0).child(1);
    let inside = body.child(0).child(0).child(1);
    if !ode.domain.is_truth(true) {
        return assignment::unfold_box(cx, &solved, &inside);
    }
    let solved = solved.substitute(&inside)?;
    let whole = solved.subformula(&body)?;
    let (stayed, rest) = (whole.at(&[0])?, whole.at(&[1])?);
    let trivial = Fact::derive(whole.iff(&rest), |goal| {
        let [show, known] = goal.have(&stayed)?;
        show.fix()?.intro()?.split::<0>(Position::right(0))?;
        known.tautology(&[&stayed, &rest])
    })?;
    solved.rewrite(&body, trivial)
}

fn solve_box(
    cx: &Context,
    goal: &Goal,
    place: &Place,
    ode: &Ode,
    post: &Formula,
    solution: &Solution,
    earlier: &Var,
) -> Result<Goal> {
    let (Solution { time, terms }, earlier) = (solution, earlier.clone());
    let law =
        axiom(ode, post, OdeAxiom::Solve { solution: terms.clone(), time: time.clone(), earlier });
    let equivalence = law.formula()?.at(&[1])?;
    let show = |cx: &Context, goal: &Goal| {
        goal.by(law.clone()).and_then(|[solves]| is_solution(cx, &solves))
    };
    let has_context = has_context(goal, place)?;
    let alone = cx.at_most(if has_context { Effort::Normal } else { Effort::Full });
    match Fact::derive(equivalence.clone(), |goal| show(&alone, goal)) {
        Ok(fact) => goal.rewrite(place, fact),
        Err(Error::SideCondition(_)) if has_context => {
            rewrite_in_context(goal, place, &equivalence, |goal| show(cx, goal))
        }
        Err(error) => Err(error),
    }
}

/// A denominator may be nonzero only by the hypotheses, which say nothing below a binder.
fn has_context(goal: &Goal, place: &Place) -> Result<bool> {
    let whole = goal.formula(place.position)?;
    let is_negation = |depth| whole.at(&place.path[..depth]).is_ok_and(|f| f.negated().is_some());
    Ok((0..place.path.len()).all(is_negation))
}

/// Rewrites below negations by an equivalence that `show` proves from the rest of the goal.
fn rewrite_in_context(
    goal: &Goal,
    place: &Place,
    equivalence: &Formula,
    show: impl Fn(&Goal) -> Result<()>,
) -> Result<Goal> {
    let (before, after) = (equivalence.at(&[0])?, equivalence.at(&[1])?);
    let negated =
        |formula: &Formula| place.path.iter().fold(formula.clone(), |formula, _| formula.not());
    let [holds, known] = exactly(goal.apply(Rule::Cut(equivalence.clone()))?)?;
    show(&holds.shift(holds.last(Side::Right), 0)?)?;
    let [right, left] = exactly(known.apply(Rule::Cut(negated(&after)))?)?;
    let Position { side, index } = place.position;
    let (rewritten, bridge) = match side {
        Side::Left => {
            (left, right.keep(&[equivalence.clone(), negated(&before)], &[negated(&after)])?)
        }
        Side::Right => {
            (right, left.keep(&[equivalence.clone(), negated(&after)], &[negated(&before)])?)
        }
    };
    bridge.tautology(&[&before, &after])?;
    let rewritten = rewritten.forget(equivalence)?.hide(place.position)?;
    rewritten.shift(rewritten.last(side), index)
}

/// Closes the condition of the solution axiom, which is mostly true by expanding.
fn is_solution(cx: &Context, goal: &Goal) -> Result<()> {
    let claim = goal.claim()?;
    if claim.joined(Connective::And).is_some() {
        goal.both()?.iter().try_for_each(|half| is_solution(cx, half))
    } else if claim.quantified(Quantifier::Forall).is_some() {
        is_solution(cx, &quantifiers::skolemize(cx, goal, Position::right(0))?.intro()?)
    } else {
        // The laws of `exp`, `sin` and `cos` seldom matter here, and would only enlarge the problem.
        let by_algebra = |_| cx.without_function_laws().at_most(Effort::Normal).arith(goal);
        goal.by_expanding().or_else(by_algebra).or_else(|_| cx.side_condition(goal))
    }
}

/// `<F&Q>P` becomes `\exists t (t>=0 & stayed & <x:=y(t);>P)`.
fn solve_diamond(
    cx: &Context,
    goal: &Goal,
    place: &Place,
    solution: &Solution,
    earlier: &Var,
) -> Result<Goal> {
    let (boxed, inner) = (goal.as_box(place)?, place.child(0));
    let never = boxed.subformula(&inner)?;
    let (ode, denied) = leading_ode(&never).ok_or(Error::NoMatch("an ODE"))?;
    let solved = solve_box(cx, &boxed, &inner, ode, denied, solution, earlier)?;
    let body = solved.subformula(&inner.child(0))?;
    let (forward, stayed, ends_badly) = (body.at(&[0])?, body.at(&[1, 0])?, body.at(&[1, 1])?);
    let reaches = Formula::all([forward.clone(), stayed.clone(), ends_badly.not()]);
    let dual = solved.rewrite(
        place,
        not_for_all(&solution.time, &body, &reaches, &[&forward, &stayed, &ends_badly])?,
    )?;
    let (assignment, _) = ends_badly.modal(Modality::Box).ok_or(Error::NoMatch("an assignment"))?;
    let as_diamond = Fact::from(Axiom::Diamond(assignment.clone(), denied.at(&[0])?)).reversed()?;
    dual.rewrite(&place.child(0).child(1).child(1), as_diamond)
}
