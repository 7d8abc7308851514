//! Darboux inequalities, and the barriers that follow from them
//! (Platzer and Tan, *Differential Equation Invariance Axiomatization*, 2020).
//!
//! Each derivation closes `Γ, P ⊢ [F&Q]P` but for one claim `[F&Q]condition`, which it returns.

use super::induction::{rises, signed};
use crate::derive::{Fact, Schema, Slots};
use crate::error::Result;
use crate::syntax::Shape;
use crate::{Context, Error, Goal};
use dlproof_kernel::Regularity::{Continuous, Smooth};
use dlproof_kernel::Relation::{Eq, Ge, Gt, Ne};
use dlproof_kernel::{
    Binary, Binding, Bindings, Connective, Formula, FormulaKind, OdeAxiom, Side, Term,
};

fn sign_claim(goal: &Goal) -> Result<(&Bindings, &Formula, &Term)> {
    let (ode, post) = goal.ode_claim()?;
    let e = signed(post)
        .ok_or_else(|| Error::Unfit(post.into(), "is not of the form `e >= 0` or `e > 0`"))?;
    Ok((&ode.equations, post, e))
}

/// The conditions that are not just `true`, joined.
pub(super) fn joined(conditions: impl IntoIterator<Item = Formula>) -> Formula {
    Formula::all(conditions.into_iter().filter(|condition| !condition.is_truth(true)))
}

/// `e >= 0` and `e > 0` are kept if `e' >= g*e`. The ghost `y' = -g*y` makes `e*y` rise, and the ghost
/// `z' = g/2*z` keeps `y*z^2` constant, so that `y` stays positive.
pub(crate) fn inequality(cx: &Context, goal: &Goal, g: &Term) -> Result<Goal> {
    static START: Schema = Schema::arithmetic(|Slots { terms: [y, z, ..], .. }| {
        Eq.of(y, 1).implies(&Eq.of(z, 1).implies(&Gt.of(y * z.pow(2), 0)))
    });
    static RISES: Schema = Schema::arithmetic(|Slots { terms: [y, z, e, rate, g, _], .. }| {
        Gt.of(y * z.pow(2), 0)
            .implies(&Ge.of(rate, g * e).implies(&Ge.of(rate * y + e * -(g * y), 0)))
    });
    static CLOSED: Schema = Schema::arithmetic(|Slots { terms: [y, z, e, ..], .. }| {
        Gt.of(y * z.pow(2), 0).implies(&Ge.of(e * y, 0).iff(&Ge.of(e, 0)))
    });
    static OPEN: Schema = Schema::arithmetic(|Slots { terms: [y, z, e, ..], .. }| {
        Gt.of(y * z.pow(2), 0).implies(&Gt.of(e * y, 0).iff(&Gt.of(e, 0)))
    });
    let (equations, post, e) = sign_claim(goal)?;
    let (evolving, rate) = (equations.variables(), equations.derivative(e)?);
    let condition =
        joined([Smooth.of([e], &evolving)?, Continuous.of([g], &evolving)?, Ge.of(&rate, g * e)]);
    let [show, known] = goal.refine(&condition)?;

    let mut names = cx.names(known.sequent());
    let (y_name, z_name) = (names.fresh("y"), names.fresh("z"));
    let (y, z) = (Term::from(&y_name), Term::from(&z_name));
    let known = known
        .using(std::slice::from_ref(post))?
        .define(&y_name, &1.into())?
        .define(&z_name, &1.into())?;
    let ghosts =
        Bindings::new([Binding::new(&y_name, -(g * &y)), Binding::new(&z_name, g / 2 * &z)])?;
    let [continuous, haunted] = known.by_ode(OdeAxiom::LinearGhost(ghosts))?;
    continuous.weaken()?.by_conjuncts()?;

    let positive = Gt.of(&y * z.pow(2), 0);
    let [initially, haunted] = haunted.have(&positive)?;
    initially.by::<2>(START.of_terms(&[&y, &z])?)?.iter().try_for_each(Goal::identity)?;
    let [stays_positive, haunted] = haunted.ode_cut(&positive)?;
    let [smooth, constant] = rises(&stays_positive)?.weaken()?.both()?;
    smooth.by_conjuncts()?;
    constant.by_expanding()?;

    let strict = matches!(post.kind(), FormulaKind::Compare(Gt, ..));
    let same_sign = if strict { &OPEN } else { &CLOSED }.of_terms(&[&y, &z, e])?;
    let scaled = if strict { Gt } else { Ge }.of(e * &y, 0);
    let [initially, haunted] = haunted.have(&scaled)?;
    initially.by::<2>(same_sign.clone())?.iter().try_for_each(Goal::identity)?;
    let [stays_scaled, haunted] = haunted.ode_cut(&scaled)?;
    let [smooth, rising] = rises(&stays_scaled)?.weaken()?.both()?;
    smooth.by_conjuncts()?;
    by_law(&rising, RISES.of_terms(&[&y, &z, e, &rate, g])?)?;
    haunted.weaken()?.by::<2>(same_sign)?.iter().try_for_each(Goal::by_conjuncts)?;
    Ok(show)
}

/// Closes a comparison by a law whose conditions are hypotheses. The kernel leaves zeros and ones out of
/// a derivative, so the law's conclusion may differ from the claim by that much.
pub(super) fn by_law(goal: &Goal, law: Fact) -> Result<()> {
    let mut goal = goal.assume(law)?;
    loop {
        let last = goal.last(Side::Left);
        let fact = goal.formula(last)?;
        if fact.joined(Connective::Implies).is_none() {
            return goal.identity().or_else(|_| goal.by_moving_terms(fact));
        }
        let [condition, rest] = goal.split(last)?;
        condition.shift(condition.last(Side::Right), 0)?.by_conjuncts()?;
        goal = rest;
    }
}

/// `e >= 0` and `e > 0` are kept if `e' > 0` wherever `e = 0`: then `e'*e / max(e^2, e')` is a cofactor.
pub(crate) fn barrier(cx: &Context, goal: &Goal) -> Result<Goal> {
    fn scale(e: &Term, rate: &Term) -> Term {
        Binary::Max.of(e.pow(2), rate)
    }
    static COFACTOR: Schema = Schema::new(
        |Slots { terms: [e, rate, ..], .. }| {
            let cofactor = rate * e / scale(e, rate);
            Eq.of(e, 0)
                .implies(&Gt.of(rate, 0))
                .implies(&Ne.of(scale(e, rate), 0).and(&Ge.of(rate, cofactor * e)))
        },
        |Slots { terms: [e, rate, ..], .. }, goal| {
            let (cx, scale) = (Context::bare(), scale(e, rate));
            let [show, known] =
                goal.intro()?.have(&Gt.of(&scale, 0).and(&Ge.of(rate * (&scale - e.pow(2)), 0)))?;
            show.both()?.iter().try_for_each(|half| cx.arith(half))?;
            known.both()?.iter().try_for_each(|half| cx.arith(half))
        },
    );
    let (equations, _, e) = sign_claim(goal)?;
    let (evolving, rate) = (equations.variables(), equations.derivative(e)?);
    let inward = Eq.of(e, 0).implies(&Gt.of(&rate, 0));
    let condition =
        joined([Smooth.of([e], &evolving)?, Continuous.of([e, &rate], &evolving)?, inward.clone()]);
    let [show, implied] =
        inequality(cx, goal, &(&rate * e / scale(e, &rate)))?.monotone(&condition)?;
    let implied = implied.flatten_last()?.assume(COFACTOR.of_terms(&[e, &rate])?)?;
    let [given, implied] = implied.split(implied.last(Side::Left))?;
    given.identity()?;
    implied.by_conjuncts()?;
    Ok(show)
}
