//! Deriving the rule of a link. Until the errors first leave the cube, the tube is a differential invariant;
//! and the tube lies strictly within the cube.

use super::statement::{INSIDE, Statement};
use super::times::{keeps_rising, until};
use crate::derive::exactly;
use crate::error::Result;
use crate::ode::steps::along;
use crate::syntax::Shape;
use crate::{Context, Goal};
use dlproof_kernel::Relation::{Eq, Ge, Gt};
use dlproof_kernel::{Connective, Formula, FormulaKind, Ode, OdeAxiom, RealAxiom, Side, Term};

/// `Γ ⊢ [F&Q]P` from `Γ ⊢ [F & Q & e >= 0]P`, for a polynomial `e` and a `Q` that is not just `true`. `positive`
/// shows `e > 0`, once from `Γ` and once from the conjuncts of `P`.
pub(crate) fn while_positive(
    goal: &Goal,
    e: &Term,
    positive: impl Fn(&Goal) -> Result<()>,
) -> Result<Goal> {
    let ((ode, post), weak) = (goal.ode_claim()?, Ge.of(e, 0));
    let [show, known] = goal.have(&along(&ode.within(&ode.domain.and(&weak)), post))?;
    let [stays, same] = known.ode_cut(&weak)?;
    same.identity()?;
    let [strictly, weaker] = stays.monotone(&Gt.of(e, 0))?;
    weaker.by_moving_terms(&Gt.of(e, 0))?;
    let [continuous, initially, never_zero] = strictly.by_ode(OdeAxiom::FirstExit)?;
    continuous.weaken()?.by_conjuncts()?;
    positive(&initially)?;
    positive(&never_zero.after_known(post)?.flatten_last()?)?;
    Ok(show)
}

/// Closes a conjunction of hypotheses and of equations between the same terms.
fn by_reflexivity(goal: &Goal) -> Result<()> {
    match goal.claim()?.kind() {
        _ if goal.identity().is_ok() => Ok(()),
        FormulaKind::Binary(Connective::And, ..) => {
            goal.both()?.iter().try_for_each(by_reflexivity)
        }
        FormulaKind::Compare(Eq, ..) => goal.by_expanding(),
        _ => goal.by_conjuncts(),
    }
}

/// Closes the claim by a hypothesis `\forall x (A -> claim)` at these values, of which `A` is known.
fn by_instance(goal: &Goal, hypothesis: &Formula, values: &[Term]) -> Result<()> {
    let last = goal.last(Side::Left);
    let mut goal = goal.shift(goal.position(Side::Left, hypothesis)?, last.index)?;
    for value in values {
        goal = goal.put(last, value)?;
    }
    let [given] = exactly(goal.by_last()?)?;
    by_reflexivity(&given)
}

/// Shows `P(phase)` from `P(end)`, or the other way round, given the hypothesis `phase = end`.
fn at_end(goal: &Goal, it: &Statement, end: i64, p: impl Fn(&Term) -> Formula) -> Result<Goal> {
    let hole = it.system.names.phase.clone();
    let context = p(&Term::from(&hole));
    let [same, other] =
        goal.by(RealAxiom::Equals { hole, context, left: it.phase(), right: end.into() })?;
    same.identity()?;
    Ok(other)
}

/// Shows a claim about the phase from these hypotheses.
fn by_time(goal: &Goal, claim: &Formula, hypotheses: &[Formula]) -> Result<Goal> {
    let [show, known] = goal.have(claim)?;
    Context::bare().arith(&show.using(hypotheses)?)?;
    Ok(known)
}

/// The closed goal of the rule, for an ODE with the time as a clock and a domain that is not just `true`.
pub(crate) fn derive(it: &Statement, ode: &Ode) -> Result<Goal> {
    let (whole, s, post) = (Goal::of(it.rule(ode)), &it.phase(), &it.system.post);
    let goal = (0..5).try_fold(whole.clone(), |goal, _| goal.intro())?;
    let (errors, state) =
        (it.errors(s), Vec::from_iter(ode.equations.iter().map(|it| Term::from(&it.var))));
    let inside = |s: &Term, radius| it.inside(s, &it.errors(s), radius);

    let [show, goal] = goal.have(&inside(s, INSIDE))?;
    let entered = at_end(&show, it, -1, |s| inside(s, INSIDE))?;
    by_instance(&entered, &it.enters(), &it.errors(&Term::from(-1)))?;
    let (before, begun, at_start) =
        (Ge.of(Term::from(1) - s, 0), Ge.of(Term::from(1) + s, 0), [Eq.of(s, -1)]);
    let goal = by_time(&by_time(&goal.flatten_last()?, &before, &at_start)?, &begun, &at_start)?;
    let [stays, goal] = until(&goal, s, &it.rises())?.ode_cut(&begun)?;
    keeps_rising(&stays, &it.rises())?;

    let kept = Formula::all([inside(s, INSIDE), Statement::cube(&errors, 1.0), post.clone()]);
    let [ended, mut goal] = goal.given(&kept)?;
    let [safe, goes_on] = ended.weaken()?.flatten_last()?.intro()?.flatten_last()?.both()?;
    safe.by_conjuncts()?;
    let goes_on = by_time(&goes_on.intro()?, &Eq.of(s, 1), &[before, Ge.of(s - 1, 0)])?;
    let [show, goes_on] = goes_on.have(&inside(&1.into(), 1.0))?;
    at_end(&show, it, 1, |s| inside(s, 1.0))?.by_conjuncts()?;
    by_instance(&goes_on, &it.afterwards(ode), &[state.clone(), it.errors(&1.into())].concat())?;

    let faces = |radius| Statement::cube(&errors, radius).operands(Connective::And);
    for (face, inner) in faces(1.0).iter().zip(faces(INSIDE)) {
        if let FormulaKind::Compare(_, e, _) = face.kind() {
            goal = while_positive(&goal, e, |goal| goal.by_moving_terms(&inner))?;
        }
    }
    let gaps = Vec::from_iter((0..errors.len()).map(|j| it.gap(j, s)));
    let locally = it.locally(s, &errors, &gaps);
    let [show, mut goal] = goal.ode_cut(&locally)?;
    let values = [state, vec![s.clone()], errors.clone(), gaps].concat();
    by_instance(&show.weaken()?.flatten_last()?, &it.during(ode), &values)?;
    let rates = locally.at(&[0])?.operands(Connective::And);
    for (wall, rate) in it.tube(s, &errors).operands(Connective::And).iter().zip(&rates) {
        if !wall.is_truth(true) {
            let [stays, known] = goal.ode_cut(wall)?;
            keeps_rising(&stays, rate)?;
            goal = known;
        }
    }
    let [walled, end] = goal.weaken()?.flatten_last()?.split_hypothesis(&locally.at(&[1, 0])?)?;
    walled.shift(walled.last(Side::Right), 0)?.by_conjuncts()?;
    end.by_conjuncts()?;
    Ok(whole)
}
