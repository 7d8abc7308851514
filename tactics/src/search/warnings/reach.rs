//! The states that may come to a place: as facts for arithmetic, and as the way that leads there.

use crate::syntax::{Shape, always, any_of};
use dlproof_kernel::{
    Binding, Bindings, Formula, Program, Quantifier, Relation, Sequent, Term, Var, Variables,
};
use std::cell::Cell;

/// A value up to this size takes its variable's place, and a larger one gets a name.
const LARGEST_VALUE: usize = 12;

/// Something on the way from the hypotheses to a place.
#[derive(Clone)]
pub(super) enum Leg {
    Premise(Formula),
    Fixed(Var),
    Run(Program),
}

#[derive(Clone)]
pub(super) struct Reach<'a> {
    /// They hold in every state that comes here. Each variable in them is its initial value.
    pub(super) facts: Vec<Formula>,
    /// The present value of each variable that has changed.
    values: Vec<Binding>,
    pub(super) way: Vec<Leg>,
    /// How many variables have been made up.
    made: &'a Cell<usize>,
}

impl<'a> Reach<'a> {
    pub(super) fn new(made: &'a Cell<usize>) -> Self {
        Self { facts: vec![], values: vec![], way: vec![], made }
    }

    fn fresh(&self) -> Term {
        (&Var::new(&format!("#{}", self.made.replace(self.made.get() + 1)))).into()
    }

    pub(super) fn value(&self, var: &Var) -> Term {
        self.values.iter().find(|at| at.var == *var).map_or(var.into(), |at| at.term.clone())
    }

    fn set(&mut self, var: &Var, value: Term) {
        self.values.retain(|binding| binding.var != *var);
        self.values.push(Binding::new(var, value));
    }

    /// What a formula says of the present state, unless arithmetic could make nothing of it.
    pub(super) fn now(&self, formula: &Formula) -> Option<Formula> {
        let values = Bindings::new(self.values.clone());
        let now = values.map_or(Ok(formula.clone()), |values| formula.substitute(&values));
        now.ok().filter(|now| !now.has_modality())
    }

    pub(super) fn assume(&mut self, formula: &Formula) {
        let conjuncts = formula.operands(dlproof_kernel::Connective::And);
        let known = conjuncts.iter().filter(|part| !part.is_truth(true));
        let known = Vec::from_iter(known.filter_map(|part| self.now(part)));
        self.facts.extend(known);
    }

    pub(super) fn assign(&mut self, bindings: &Bindings) {
        let before = Bindings::new(self.values.clone());
        for Binding { var, term } in bindings.iter() {
            let value = before.as_ref().map_or(Ok(term.clone()), |before| term.substitute(before));
            let value = match value {
                Ok(value) if value.size() <= LARGEST_VALUE => value,
                large => {
                    let name = self.fresh();
                    self.facts.extend(large.ok().map(|value| Relation::Eq.of(&name, value)));
                    name
                }
            };
            self.set(var, value);
        }
    }

    /// Gives these variables any values.
    pub(super) fn forget(&mut self, variables: impl IntoIterator<Item = Var>) {
        variables.into_iter().for_each(|var| self.set(&var, self.fresh()));
    }

    /// Goes on from the end of any of the branches, which all started here and change only `written`.
    pub(super) fn join(&mut self, branches: &[Reach], written: &Variables) {
        let (start, written) = (self.facts.len(), written.to_vec());
        self.forget(written.clone());
        let case = |branch: &Reach| {
            let ends =
                written.iter().map(|var| Relation::Eq.of(self.value(var), branch.value(var)));
            Formula::all(branch.facts[start..].iter().cloned().chain(ends))
        };
        let cases = any_of(&Vec::from_iter(branches.iter().map(case)));
        self.facts.push(cases);
    }

    /// The sequent that says that `claim` holds whenever a run comes here.
    pub(super) fn claiming(&self, claim: Formula) -> Sequent {
        let behind = |claim, leg: &Leg| match leg {
            Leg::Premise(premise) => premise.implies(&claim),
            Leg::Fixed(var) => Quantifier::Forall.of(var, &claim),
            Leg::Run(program) => always(program, &claim),
        };
        Sequent::new([], [self.way.iter().rfold(claim, behind)])
    }
}
