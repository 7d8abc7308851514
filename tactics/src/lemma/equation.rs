//! From an equation of terms to an equivalence of the formulas that they stand in.

use super::matching::Replace;
use crate::derive::Fact;
use crate::error::Result;
use crate::ode::steps::axiom;
use crate::syntax::Shape;
use dlproof_kernel::{
    self as kernel, Axiom, Binding, Bindings, Formula, Modality, Ode, OdeAxiom, RealAxiom,
};
use dlproof_kernel::{Relation, Rewriter, Term, Var};

/// The `fact` is `conditions -> left = right`. `old` is one side, and `new` the other.
pub(super) struct Equation<'a> {
    pub(super) left: &'a Term,
    pub(super) right: &'a Term,
    pub(super) old: Term,
    pub(super) new: Term,
    pub(super) conditions: &'a [Formula],
    pub(super) fact: Fact,
}

fn hole() -> Var {
    Var::new("rewritten.term")
}

/// Leaves holes in a formula's own terms, and none in its subformulas.
struct OwnHoles(Replace);

impl Rewriter for OwnHoles {
    fn term(&mut self, term: &kernel::Term) -> std::result::Result<kernel::Term, kernel::Error> {
        self.0.term(term)
    }

    fn formula(&mut self, formula: &Formula) -> std::result::Result<Formula, kernel::Error> {
        Ok(formula.clone())
    }
}

impl Equation<'_> {
    fn replacing(&self, by: impl Into<Term>) -> Replace {
        Replace(vec![(self.old.clone(), by.into())])
    }

    fn equals(&self, context: Formula) -> Axiom {
        Axiom::Real(RealAxiom::Equals {
            hole: hole(),
            context,
            left: self.left.clone(),
            right: self.right.clone(),
        })
    }

    /// The formula with its own terms rewritten, and facts from which the equivalence follows.
    pub(super) fn in_terms(&self, before: &Formula) -> Result<(Formula, Vec<Fact>)> {
        let context = before.map(&mut OwnHoles(self.replacing(&hole())))?;
        let after = context.substitute(&Bindings::one(&hole(), &self.new))?;
        let equals = self.equals(context);
        equals.formula()?;
        Ok((after, vec![self.fact.clone(), equals.into()]))
    }

    /// The same for the right-hand sides of the ODE that `before` starts with. They may read evolving variables.
    pub(super) fn in_ode(&self, before: &Formula, ode: &Ode) -> Result<(Formula, Vec<Fact>)> {
        let rewritten = |binding: &Binding| {
            Ok(Binding::new(&binding.var, self.replacing(&self.new).term(&binding.term)?))
        };
        let equations =
            Bindings::new(ode.equations.iter().map(rewritten).collect::<Result<Vec<_>>>()?)?;
        let (program, post) = (
            Ode { equations: equations.clone(), domain: ode.domain.clone() }.program(),
            before.at(&[1])?,
        );
        let modality =
            if before.modal(Modality::Box).is_some() { Modality::Box } else { Modality::Diamond };
        let boxed = if modality == Modality::Box { post.clone() } else { post.not() };
        let exchange = axiom(ode, &boxed, OdeAxiom::Exchange(equations));
        let agreement =
            Formula::all(self.conditions.to_vec()).implies(&exchange.formula()?.at(&[0])?);
        let agree = Fact::derive(agreement, |goal| {
            let inside =
                ode.equations.iter().try_fold(goal.intro()?, |goal, _| goal.fix())?.intro()?;
            let mut known = inside.forget(&ode.domain)?.assume(self.fact.clone())?;
            for rate in ode.equations.terms() {
                let context = self.replacing(&hole()).term(rate)?;
                if context != *rate {
                    let reflexive =
                        Fact::derive(Relation::Eq.of(rate, rate), crate::Goal::by_expanding)?;
                    known = known
                        .assume(reflexive)?
                        .assume(self.equals(Relation::Eq.of(rate, context)))?;
                }
            }
            known.tautology(&Vec::from_iter(self.conditions))
        })?;
        let mut facts = vec![agree, exchange.into()];
        if modality == Modality::Diamond {
            facts.extend(
                [ode.program(), program.clone()]
                    .map(|program| Axiom::Diamond(program, post.clone()).into()),
            );
        }
        Ok((modality.of(&program, &post), facts))
    }
}
