//! Cuts with old values, and the other steps that every argument about an ODE is made of.

use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::proof::locator::Site;
use crate::syntax::{Shape, always};
use crate::{Context, Error, Goal};
use dlproof_kernel::{
    self as kernel, Axiom, Bindings, Connective, Formula, FormulaKind, Modality, Ode, OdeAxiom,
};
use dlproof_kernel::{Binding, RealAxiom, Relation, Rewriter, Side, Term, TermKind};

/// Runs a derivation on the chosen `[F&Q]P` on the right.
pub(crate) fn on_box(
    site: &Site,
    derive: impl FnOnce(&Goal) -> Result<Vec<Goal>>,
) -> Result<Vec<Goal>> {
    let fits = |formula: &Formula| formula.evolving(Modality::Box).is_some();
    site.goal.claiming(site.find(Side::Right, "`[{x'=f & Q}]P` on the right", fits)?, derive)
}

/// Runs one derivation on the chosen `[F&Q]P` on the right or, if there is none, another on `<F&Q>P`.
pub(crate) fn on_either(
    site: &Site,
    of_box: impl FnOnce(&Goal) -> Result<Vec<Goal>>,
    of_diamond: impl FnOnce(&Goal) -> Result<Vec<Goal>>,
) -> Result<Vec<Goal>> {
    let find = |modality| {
        let shape = "`[{x'=f & Q}]P` or `<{x'=f & Q}>P` on the right";
        site.find(Side::Right, shape, |formula| formula.evolving(modality).is_some())
    };
    match find(Modality::Box) {
        Ok(position) => site.goal.claiming(position, of_box),
        Err(_) => site.goal.claiming(find(Modality::Diamond)?, of_diamond),
    }
}

/// Runs a derivation on the chosen `<F&Q>P` on the right.
pub(crate) fn on_diamond(
    site: &Site,
    derive: impl FnOnce(&Goal) -> Result<Vec<Goal>>,
) -> Result<Vec<Goal>> {
    let fits = |formula: &Formula| formula.evolving(Modality::Diamond).is_some();
    site.goal.claiming(site.find(Side::Right, "`<{x'=f & Q}>P` on the right", fits)?, derive)
}

/// `domain & fact`, without a `true` in front.
pub(crate) fn with_fact(domain: &Formula, fact: &Formula) -> Formula {
    if domain.is_truth(true) { fact.clone() } else { domain.and(fact) }
}

/// Closes a claim that is `formula` or its instance at `values`, from the other and an equation for each value.
pub(crate) fn by_equals(goal: &Goal, formula: &Formula, values: &[Binding]) -> Result<()> {
    let (mut steps, mut instance) = (Vec::new(), formula.clone());
    for value in values.iter().filter(|it| formula.free().contains(&it.var)) {
        let next = instance.substitute(&Bindings::one(&value.var, &value.term))?;
        steps.push((value, std::mem::replace(&mut instance, next)));
    }
    if goal.claim()? != formula {
        steps.reverse();
    }
    let mut goal = goal.clone();
    for (Binding { var, term }, context) in steps {
        let mut sides = [Term::from(var), term.clone()];
        if !goal.hypotheses().contains(&Relation::Eq.of(var, term)) {
            sides.reverse();
        }
        let [left, right] = sides;
        let [equal, rest] =
            goal.by(RealAxiom::Equals { hole: var.clone(), context, left, right })?;
        equal.identity()?;
        goal = rest;
    }
    goal.by_conjuncts()
}

/// `[ode]post`
pub(crate) fn along(ode: &Ode, post: &Formula) -> Formula {
    always(&ode.program(), post)
}

/// The axiom about `[ode]post`.
pub(crate) fn axiom(ode: &Ode, post: &Formula, axiom: OdeAxiom) -> Axiom {
    Axiom::Ode(ode.clone(), post.clone(), axiom)
}

/// `Γ ⊢ [F&Q]P, Δ` from `Γ, Q ⊢ P, Δ` and `Γ, Q, P ⊢ [F&Q]P, Δ`.
pub(super) fn initially(goal: &Goal) -> Result<[Goal; 2]> {
    goal.start_inside()?.have(goal.ode_claim()?.1)
}

/// Closes a claim `[F&Q]condition` by arithmetic in the domain.
pub(crate) fn in_domain(cx: &Context, goal: &Goal) -> Result<()> {
    cx.arith(&goal.weaken()?)
}

/// Closes a condition of a rule, or names the part of it that fails and the `purpose` that it serves.
pub(crate) fn require(cx: &Context, goal: &Goal, purpose: &'static str) -> Result<()> {
    let mut condition = match cx.side_condition(goal) {
        Err(Error::SideCondition(condition)) => condition,
        outcome => return outcome,
    };
    let parts = condition.operands(Connective::And);
    for part in parts.iter().filter(|_| parts.len() > 1) {
        if attempt(cx.at_most(Effort::Normal).arith(&goal.have(part)?[0]))?.is_none() {
            condition = part.clone();
            break;
        }
    }
    Err(Error::Needs(condition, purpose))
}

/// Closes a claim that the right-hand sides are smooth along the ODE.
pub(super) fn require_smooth(cx: &Context, goal: &Goal) -> Result<()> {
    require(cx, &goal.weaken()?, "without which the ODE may have several solutions")
}

/// `Γ ⊢ [F&Q]P, Δ` from `Γ ⊢ [G&Q]P, Δ`, where `G` has the same right-hand sides within `Q`.
pub(crate) fn exchange(cx: &Context, goal: &Goal, equations: &Bindings) -> Result<Goal> {
    let [agree, exchanged] = goal.by_ode(OdeAxiom::Exchange(equations.clone()))?;
    let mut agree = agree.retain(|fact| !fact.free().meets(&equations.variables()))?;
    agree = agree.using(agree.hypotheses())?;
    for _ in equations.iter() {
        agree = agree.fix()?;
    }
    require(cx, &agree.intro()?, "which the new right-hand side needs within the domain")?;
    Ok(exchanged)
}

/// Gives each `old(e)` in `formula` a variable that holds the value of `e` before the claim's program.
fn name_old_values(goal: &Goal, cx: &Context, formula: &Formula) -> Result<(Goal, Formula)> {
    let mut naming = OldValues { cx, goal: goal.clone(), failure: None };
    let named = naming.formula(formula)?;
    naming.failure.map_or(Ok((naming.goal, named)), Err)
}

/// `dJoin`
pub(crate) fn join(site: &Site) -> Result<Vec<Goal>> {
    let law = |formula: &Formula| {
        let (first, rest) = formula.evolving(Modality::Box)?;
        let (second, post) = rest.evolving(Modality::Box)?;
        (first == second).then(|| axiom(first, post, OdeAxiom::Compose))
    };
    let shape = "`[{x'=f & Q}][{x'=f & Q}]P`";
    let place = site.find_inside(shape, |formula| law(formula).is_some())?;
    let law = law(&site.goal.subformula(&place)?).ok_or(Error::NoMatch(shape))?;
    Ok(vec![site.goal.rewrite(&place, law)?])
}

/// `old(term)`, for a cut.
pub(crate) fn old(term: impl Into<Term>) -> Term {
    Term::new(TermKind::Apply(kernel::Symbol::new("old"), vec![term.into()]))
}

struct OldValues<'a> {
    cx: &'a Context,
    goal: Goal,
    failure: Option<Error>,
}

impl OldValues<'_> {
    fn name(&mut self, value: &Term) -> Result<Term> {
        let evolving = self.goal.modal_claim()?.1.written().clone();
        if !value.free().meets(&evolving) {
            return Ok(value.clone());
        }
        let (goal, var) = self.goal.remember(self.cx, value, &evolving)?;
        self.goal = goal;
        Ok(Term::from(&var))
    }
}

impl Rewriter for OldValues<'_> {
    fn term(&mut self, term: &Term) -> std::result::Result<Term, kernel::Error> {
        match term.kind() {
            TermKind::Apply(_, arguments)
                if arguments.first().is_some_and(|value| *term == old(value)) =>
            {
                Ok(self.name(&arguments[0]).unwrap_or_else(|error| {
                    self.failure = Some(error);
                    term.clone()
                }))
            }
            _ => term.map(self),
        }
    }
}

/// `dC`: a cut that may speak of old values.
pub(crate) fn cut(cx: &Context, goal: &Goal, cut: &Formula) -> Result<[Goal; 2]> {
    let (named, cut) = with_old_values(cx, goal, cut)?;
    named.ode_cut(&cut)
}

/// The goal with a name for each old value in `formula`, and the formula with those names. What is known of a
/// variable is then also known of its old value.
pub(crate) fn with_old_values(
    cx: &Context,
    goal: &Goal,
    formula: &Formula,
) -> Result<(Goal, Formula)> {
    let (mut named, formula) = name_old_values(goal, cx, formula)?;
    let definitions = named.hypotheses()[goal.hypotheses().len()..].to_vec();
    for definition in definitions {
        if let FormulaKind::Compare(_, name, value) = definition.kind()
            && let (TermKind::Var(old), TermKind::Var(var)) = (name.kind(), value.kind())
        {
            named = named.flatten_hypotheses()?.restate(old, var)?;
        }
    }
    Ok((named, formula))
}

/// The same for the distance and the invariant of a loop's variant.
pub(crate) fn variant_with_old_values(
    cx: &Context,
    goal: &Goal,
    distance: &Term,
    invariant: &Formula,
) -> Result<(Goal, Term, Formula)> {
    let (named, both) = with_old_values(cx, goal, &Relation::Le.of(distance, 0).and(invariant))?;
    match both.at(&[0])?.kind() {
        FormulaKind::Compare(_, distance, _) => Ok((named, distance.clone(), both.at(&[1])?)),
        _ => Err(Error::NoMatch("a distance")),
    }
}
