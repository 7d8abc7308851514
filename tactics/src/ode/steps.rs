//! Weakening, cuts and the other steps that every argument about an ODE is made of.

use crate::derive::{Shape, always};
use crate::error::Result;
use crate::locator::Site;
use crate::{Context, Error, Goal};
use dlproof_kernel::{
    self as kernel, Axiom, Bindings, Connective, Formula, FormulaKind, Modality, Ode, OdeAxiom,
};
use dlproof_kernel::{ProgramKind, Rewriter, Side, Term, TermKind};

/// Runs a derivation on the chosen `[F&Q]P` on the right.
pub(crate) fn on_box(
    site: &Site,
    derive: impl FnOnce(&Goal) -> Result<Vec<Goal>>,
) -> Result<Vec<Goal>> {
    let fits = |formula: &Formula| formula.evolving(Modality::Box).is_some();
    site.goal.claiming(site.find(Side::Right, "`[{x'=f & Q}]P` on the right", fits)?, derive)
}

/// `[ode]post`
pub(crate) fn along(ode: &Ode, post: &Formula) -> Formula {
    always(&ode.program(), post)
}

/// The axiom about `[ode]post`.
pub(crate) fn axiom(ode: &Ode, post: &Formula, axiom: OdeAxiom) -> Axiom {
    Axiom::Ode(ode.clone(), post.clone(), axiom)
}

impl Goal {
    /// The ODE and the postcondition of the claim, which may also be a diamond.
    pub(crate) fn ode_claim(&self) -> Result<(&Ode, &Formula)> {
        if let FormulaKind::Modal(_, program, post) = self.claim()?.kind()
            && let ProgramKind::Ode(ode) = program.kind()
        {
            return Ok((ode, post));
        }
        Err(Error::NoMatch("an ODE on the right"))
    }

    /// Proves the claim by an axiom about it.
    pub(crate) fn by_ode<const N: usize>(&self, which: OdeAxiom) -> Result<[Goal; N]> {
        let (ode, post) = self.ode_claim()?;
        self.by(axiom(ode, post, which))
    }

    /// `Γ ⊢ [F&Q]P, Δ` from `Γ', Q ⊢ P`.
    pub(crate) fn weaken(&self) -> Result<Goal> {
        let [conditional] = self.by_ode(OdeAxiom::Weaken)?;
        let assumed = conditional.generalize()?.intro()?;
        if self.ode_claim()?.0.domain.is_truth(true) {
            assumed.hide(assumed.last(Side::Left))
        } else {
            Ok(assumed)
        }
    }

    /// `Γ ⊢ [F&Q]P, Δ` from `Γ, Q ⊢ [F&Q]P, Δ`.
    pub(crate) fn start_inside(&self) -> Result<Goal> {
        let domain = &self.ode_claim()?.0.domain;
        if domain.is_truth(true) {
            return Ok(self.clone());
        }
        let [outside, inside] =
            crate::derive::exactly(self.apply(kernel::Rule::Cut(domain.clone()))?)?;
        let [no_run] = outside.by_ode(OdeAxiom::Start)?;
        no_run.intro()?.identity()?;
        Ok(inside)
    }

    /// `Γ ⊢ [F&Q]P, Δ` from `Γ ⊢ [F&Q]R, Δ` and `Γ ⊢ [F&R]P, Δ`.
    pub(crate) fn refine(&self, domain: &Formula) -> Result<[Goal; 2]> {
        self.by_ode(OdeAxiom::Refine(domain.clone()))
    }

    /// `Γ ⊢ [F&Q]P, Δ` from `Γ ⊢ [F&Q]C, Δ` and `Γ ⊢ [F & Q&C]P, Δ`.
    pub(crate) fn ode_cut(&self, cut: &Formula) -> Result<[Goal; 2]> {
        let domain = &self.ode_claim()?.0.domain;
        if domain.is_truth(true) {
            return self.refine(cut);
        }
        let [both, known] = self.refine(&domain.and(cut))?;
        let [stays, show] = both.box_both()?;
        stays.using(&[])?.weaken()?.identity()?;
        Ok([show, known])
    }

    /// `Γ ⊢ [F&Q]P, Δ` from `Γ ⊢ [G&Q]P, Δ`, where `G` has the same right-hand sides within `Q`.
    pub(crate) fn exchange(&self, cx: &Context, equations: &Bindings) -> Result<Goal> {
        let [agree, exchanged] = self.by_ode(OdeAxiom::Exchange(equations.clone()))?;
        let mut agree = agree.retain(|fact| !fact.free().meets(&equations.variables()))?;
        agree = agree.using(agree.hypotheses())?;
        for _ in equations.iter() {
            agree = agree.fix()?;
        }
        cx.side_condition(&agree.intro()?)?;
        Ok(exchanged)
    }

    /// Gives each `old(e)` in `formula` a variable that holds the value of `e` before the claim's ODE.
    pub(crate) fn name_old_values(
        &self,
        cx: &Context,
        formula: &Formula,
    ) -> Result<(Goal, Formula)> {
        let mut naming = OldValues { cx, goal: self.clone(), failure: None };
        let named = naming.formula(formula)?;
        naming.failure.map_or(Ok((naming.goal, named)), Err)
    }

    /// Splits every hypothesis into its conjuncts.
    pub(crate) fn flatten_hypotheses(&self) -> Result<Goal> {
        let mut goal = self.clone();
        for (index, hypothesis) in self.hypotheses().iter().enumerate().rev() {
            if hypothesis.joined(Connective::And).is_some() {
                goal = goal.step(kernel::Rule::Flatten(kernel::Position::left(index)))?;
            }
        }
        Ok(goal)
    }
}

/// `Γ ⊢ [F&Q]P, Δ` from `Γ, Q ⊢ P, Δ` and `Γ, Q, P ⊢ [F&Q]P, Δ`.
pub(super) fn initially(goal: &Goal) -> Result<[Goal; 2]> {
    goal.start_inside()?.have(goal.ode_claim()?.1)
}

/// Closes a claim `[F&Q]condition` by arithmetic in the domain.
pub(super) fn in_domain(cx: &Context, goal: &Goal) -> Result<()> {
    cx.arith(&goal.weaken()?)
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
        let evolving = self.goal.ode_claim()?.0.equations.variables();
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

/// `dC`: a cut that may speak of old values. What is known of a variable is then also known of its old value.
pub(crate) fn cut(cx: &Context, goal: &Goal, cut: &Formula) -> Result<[Goal; 2]> {
    let (mut named, cut) = goal.name_old_values(cx, cut)?;
    let definitions = named.hypotheses()[goal.hypotheses().len()..].to_vec();
    for definition in definitions {
        if let FormulaKind::Compare(_, name, value) = definition.kind()
            && let (TermKind::Var(old), TermKind::Var(var)) = (name.kind(), value.kind())
        {
            named = named.flatten_hypotheses()?.restate(old, var)?;
        }
    }
    named.ode_cut(&cut)
}
