//! The kernel's proof that a sequent fails in a state.

use dlproof_algebra::Real;
use dlproof_kernel::{
    Axiom, Formula, Position, Quantifier, RealAxiom, Relation, Replacement, Rule, Sequent, Side,
    Substitution, Term, TermKind,
};

use super::claim::Claim;
use super::prove;
use crate::error::{Failure, State, is_root, polynomial_in};
use crate::proof::Effort;
use crate::syntax::atoms::numeral;
use crate::{Context, Error, Goal, Proof};

/// Proves `x = 1, c = 2 ⊢ \exists y (R(y) & !F)`, where `F` is the sequent as a formula, the
/// equations give the rational values, and `R` says which root an irrational one is. In `F`,
/// functions and predicates have bodies, and an irrational constant is a variable; if the sequent
/// were valid, so would that instance be. The substitution is the one that makes it.
pub(crate) fn refute(
    cx: &Context,
    sequent: &Sequent,
    state: &State,
) -> Result<(Proof, Substitution), Failure> {
    let (mut names, mut meanings) = (cx.names(sequent), state.meanings(sequent));
    let (mut equations, mut roots) = (Vec::new(), Vec::new());
    for (quantity, value) in &state.values {
        match (value, quantity.kind()) {
            (Real::Rational(value), _) => equations.push(Relation::Eq.of(quantity, numeral(value))),
            (Real::Root(root), TermKind::Var(var)) => roots.push((var.clone(), root)),
            (Real::Root(root), TermKind::Apply(symbol, _)) => {
                let var = names.fresh(symbol.as_str());
                meanings.push(Replacement::Function(symbol.clone(), Vec::new(), Term::from(&var)));
                roots.push((var, root));
            }
            _ => {}
        }
    }
    let meanings = Substitution(meanings);
    let instance = meanings.apply(sequent).map_err(Error::from)?;
    let fails = Formula::all(
        instance.antecedent().iter().cloned().chain(instance.succedent().iter().map(Formula::not)),
    );
    let claim = roots.iter().rev().fold(fails, |rest, (var, root)| {
        Quantifier::Exists.of(var, &is_root(root, &var.into()).and(&rest))
    });
    let whole = Goal::new(Sequent::new(equations, [claim]));
    let mut goal = whole.clone();
    for (var, root) in roots {
        let exists = Quantifier::Exists.of(&var, &is_root(root, &Term::from(&var)));
        let [known, show] = Claim { side: Side::Left, formula: exists.clone() }.cut(&goal)?;
        let (low, high) = (numeral(&root.interval().low), numeral(&root.interval().high));
        let axiom = RealAxiom::IntermediateValue {
            term: polynomial_in(root.polynomial(), &Term::from(&var)),
            var: var.clone(),
            low,
            high,
        };
        let show = show.keep(&[], &[exists])?.step(Rule::Axiom(Box::new(Axiom::Real(axiom))))?;
        prove(cx, &show, Effort::Full)?;
        let [located, rest] = known
            .step(Rule::Skolemize(known.last(Side::Left)))?
            .put(Position::right(0), &var)?
            .both()?;
        located.identity()?;
        goal = rest;
    }
    prove(cx, &goal, Effort::Full)?;
    Ok((whole.finish()?, meanings))
}
