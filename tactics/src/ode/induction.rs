//! Differential induction. The kernel has it for `e >= 0` and `e > 0`; a Boolean combination stays true
//! if each comparison that is true at the start stays true.

use super::steps::along;
use crate::derive::{Fact, Schema, Slots};
use crate::error::Result;
use crate::proof::locator::Place;
use crate::syntax::Shape;
use crate::{Context, Error, Goal};
use dlproof_kernel::Connective::{And, Iff, Implies, Or};
use dlproof_kernel::Relation::{self, Eq, Ge, Gt, Le, Lt, Ne};
use dlproof_kernel::{Bindings, Formula, FormulaKind, OdeAxiom, Position, Regularity, Side, Term};

/// The relation that holds exactly if `relation` does not.
pub fn opposite(relation: Relation) -> Relation {
    match relation {
        Eq => Ne,
        Ne => Eq,
        Lt => Ge,
        Le => Gt,
        Gt => Le,
        Ge => Lt,
    }
}

/// `a ~ b`, said with `e >= 0` and `e > 0` alone.
pub(crate) fn with_signs(relation: Relation, a: &Term, b: &Term) -> Formula {
    match relation {
        Eq => Ge.of(a - b, 0).and(&Ge.of(b - a, 0)),
        Ne => Gt.of(a - b, 0).or(&Gt.of(b - a, 0)),
        Lt => Gt.of(b - a, 0),
        Le => Ge.of(b - a, 0),
        Gt | Ge => relation.of(a - b, 0),
    }
}

macro_rules! for_each_relation {
    ($relation:expr, |$it:ident, $a:ident, $b:ident| $law:expr) => {
        for_each_relation!($relation, $it, $a, $b, $law, Eq Ne Lt Le Gt Ge)
    };
    ($relation:expr, $it:ident, $a:ident, $b:ident, $law:expr, $($case:ident)*) => {
        match $relation {
            $($case => {
                static LAW: Schema = Schema::arithmetic(|Slots { terms: [$a, $b, ..], .. }| {
                    let $it = $case;
                    $law
                });
                &LAW
            })*
        }
    };
}

/// `e` of a formula `e >= 0` or `e > 0`.
pub(crate) fn signed(formula: &Formula) -> Option<&Term> {
    match formula.kind() {
        FormulaKind::Compare(Ge | Gt, e, zero) if zero.is(0) => Some(e),
        _ => None,
    }
}

/// The refusal of a formula with a quantifier, a modality or a predicate.
pub(super) fn not_comparisons(formula: &Formula) -> Error {
    Error::Unfit(formula.into(), "is no Boolean combination of comparisons")
}

/// An equivalence that brings `formula` one step nearer to signs joined by `&` and `|`.
pub(crate) fn towards_signs(formula: &Formula) -> Result<Fact> {
    static IMPLIES: Schema =
        Schema::tautology(|Slots { p, q, .. }| p.implies(q).iff(&p.not().or(q)));
    static IFF: Schema =
        Schema::tautology(|Slots { p, q, .. }| p.iff(q).iff(&p.and(q).or(&p.not().and(&q.not()))));
    static NOT_AND: Schema =
        Schema::tautology(|Slots { p, q, .. }| p.and(q).not().iff(&p.not().or(&q.not())));
    static NOT_OR: Schema =
        Schema::tautology(|Slots { p, q, .. }| p.or(q).not().iff(&p.not().and(&q.not())));
    static NOT_IMPLIES: Schema =
        Schema::tautology(|Slots { p, q, .. }| p.implies(q).not().iff(&p.and(&q.not())));
    static NOT_IFF: Schema =
        Schema::tautology(|Slots { p, q, .. }| p.iff(q).not().iff(&p.iff(&q.not())));

    let (law, p, q) = match (formula.kind(), formula.negated().map(Formula::kind)) {
        (FormulaKind::Compare(relation, a, b), _) => {
            return for_each_relation!(relation, |it, a, b| it.of(a, b).iff(&with_signs(it, a, b)))
                .of_terms(&[a, b]);
        }
        (_, Some(FormulaKind::Compare(relation, a, b))) => {
            let law = for_each_relation!(relation, |it, a, b| it
                .of(a, b)
                .not()
                .iff(&opposite(it).of(a, b)));
            return law.of_terms(&[a, b]);
        }
        (_, Some(FormulaKind::Truth(value))) => {
            return Fact::tautology(formula.iff(&Formula::truth(!value)), &[]);
        }
        (_, Some(FormulaKind::Not(p))) => (&crate::rules::negation::DOUBLE_NEGATION, p, p),
        (FormulaKind::Binary(Implies, p, q), _) => (&IMPLIES, p, q),
        (FormulaKind::Binary(Iff, p, q), _) => (&IFF, p, q),
        (_, Some(FormulaKind::Binary(And, p, q))) => (&NOT_AND, p, q),
        (_, Some(FormulaKind::Binary(Or, p, q))) => (&NOT_OR, p, q),
        (_, Some(FormulaKind::Binary(Implies, p, q))) => (&NOT_IMPLIES, p, q),
        (_, Some(FormulaKind::Binary(Iff, p, q))) => (&NOT_IFF, p, q),
        _ => return Err(not_comparisons(formula)),
    };
    law.of(&[], &[p, q])
}

/// Proves `Γ, P ⊢ [F&Q]P` from the same for each sign condition in `P`, which `keep_sign` has to close.
pub(crate) fn carry(
    cx: &Context,
    goal: &Goal,
    keep_sign: &mut impl FnMut(&Goal) -> Result<()>,
) -> Result<()> {
    // Each `<->` doubles the cases.
    cx.budget.spend(100)?;
    let (ode, post) = goal.ode_claim()?;
    if !post.free().meets(&ode.equations.variables()) {
        return goal.generalize()?.identity();
    }
    if signed(post).is_some() {
        return keep_sign(goal);
    }
    if post.joined(And).is_some() {
        let [assumed] = goal.split_hypothesis(post)?;
        return assumed.box_both()?.iter().try_for_each(|half| carry(cx, half, keep_sign));
    }
    if let Some((p, q)) = post.joined(Or) {
        let [left, right] = goal.split_hypothesis(post)?;
        carry(cx, &left.strengthen(p, &[p, q])?, keep_sign)?;
        return carry(cx, &right.strengthen(q, &[p, q])?, keep_sign);
    }
    let law = towards_signs(post)?;
    let assumed = goal.rewrite(&goal.position(Side::Left, post)?.into(), law.clone())?;
    carry(cx, &assumed.rewrite(&Place::from(Position::right(0)).child(1), law)?, keep_sign)
}

/// `Γ, P ⊢ [F&Q]P` from `Γ, P ⊢ [F&Q](smooth(e) & e' >= 0)`, where `P` is `e >= 0` or `e > 0`.
pub(crate) fn rises(goal: &Goal) -> Result<Goal> {
    let [rises, initially] = goal.by_ode(OdeAxiom::Invariant)?;
    initially.identity()?;
    Ok(rises)
}

/// One comparison of `(P)'`, with the comparison of `P` that it comes from.
struct Derivative {
    left: Term,
    right: Term,
    formula: Formula,
}

/// Adds the comparisons of `(P)'` for a `formula` that has to keep each of these truth values.
fn differentiate(
    equations: &Bindings,
    formula: &Formula,
    values: &[bool],
    found: &mut Vec<Derivative>,
) -> Result<()> {
    let opposed = || values.iter().map(|value| !value).collect::<Vec<_>>();
    match formula.kind() {
        _ if !formula.free().meets(&equations.variables()) => {}
        FormulaKind::Compare(relation, a, b) => {
            for &holds in values {
                let relation = match if holds { *relation } else { opposite(*relation) } {
                    Eq | Ne => Eq,
                    Lt | Le => Le,
                    Gt | Ge => Ge,
                };
                let formula = relation.of(equations.derivative(a)?, equations.derivative(b)?);
                found.push(Derivative { left: a.clone(), right: b.clone(), formula });
            }
        }
        FormulaKind::Not(p) => differentiate(equations, p, &opposed(), found)?,
        FormulaKind::Binary(connective, p, q) => {
            let values = if *connective == Iff { &[true, false] } else { values };
            let of_first = if *connective == Implies { &opposed() } else { values };
            differentiate(equations, p, of_first, found)?;
            differentiate(equations, q, values, found)?;
        }
        _ => return Err(not_comparisons(formula)),
    }
    Ok(())
}

/// `Γ ⊢ [F&Q]P, Δ` from `Γ, Q ⊢ P, Δ` and `Γ', Q ⊢ smooth(P) & (P)'`.
pub(crate) fn by_induction(cx: &Context, goal: &Goal) -> Result<[Goal; 2]> {
    let (ode, post) = goal.ode_claim()?;
    let mut derivatives = Vec::new();
    differentiate(&ode.equations, post, &[true], &mut derivatives)?;
    let terms = derivatives.iter().flat_map(|derivative| [&derivative.left, &derivative.right]);
    let smooth = Some(Regularity::Smooth.of(terms, &ode.equations.variables())?)
        .filter(|f| !f.is_truth(true));
    let step =
        Formula::all(smooth.into_iter().chain(derivatives.iter().map(|d| d.formula.clone())));

    let [stepping, known] = goal.have(&along(ode, &step))?;
    let [initially, known] = known.start_inside()?.have(post)?;
    carry(cx, &known.using(&[along(ode, &step), post.clone()])?, &mut |sign| {
        let e = signed(sign.ode_claim()?.1).cloned();
        let [smooth, rate] = rises(sign)?.after_known(&step)?.flatten_last()?.both()?;
        smooth.by_conjuncts()?;
        let is_source = |d: &&Derivative| {
            [&d.left - &d.right, &d.right - &d.left, d.left.clone()].map(Some).contains(&e)
        };
        let closed = derivatives
            .iter()
            .filter(is_source)
            .any(|source| rate.by_moving_terms(&source.formula).is_ok());
        if closed { Ok(()) } else { Err(Error::unfinished([&rate])) }
    })?;
    Ok([initially.forget(&along(ode, &step))?, stepping.weaken()?])
}
