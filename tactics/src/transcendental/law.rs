//! Laws about up to three numbers, each proved once about constants and then instantiated.

use super::cell::Cell;
use super::identities::Identity;
use super::pi::PiLaw;
use super::series::Taylor;
use crate::derive::Fact;
use crate::error::Result;
use crate::{Context, Goal, Proof};
use dlproof_kernel::{Formula, Replacement, Substitution, Symbol, Term, TermKind};
use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

/// The numbers that a law speaks of. Most use only the first one or two.
pub(super) type Numbers = [Term; 3];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Law {
    Identity(Identity),
    Taylor(Taylor),
    Cell(Cell),
    Pi(PiLaw),
}

/// A law about particular terms. Stating it is cheap; only [`Instance::fact`] proves anything.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Instance {
    law: Law,
    numbers: Numbers,
}

fn slot(index: usize) -> Symbol {
    Symbol::new(&format!("number{index}"))
}

/// Constants that stand for any numbers.
pub(super) fn any_numbers() -> Numbers {
    std::array::from_fn(|index| Term::new(TermKind::Apply(slot(index), vec![])))
}

/// The bodies that turn [`any_numbers`] into these.
pub(super) fn putting(numbers: &[Term]) -> Vec<Replacement> {
    let body =
        |(index, term): (usize, &Term)| Replacement::Function(slot(index), vec![], term.clone());
    numbers.iter().enumerate().map(body).collect()
}

impl Law {
    pub(super) fn of(self, numbers: &[&Term]) -> Instance {
        let number =
            |index| numbers.get(index).map_or_else(|| 0.into(), |&term: &&Term| term.clone());
        Instance { law: self, numbers: std::array::from_fn(number) }
    }

    fn statement(&self, numbers: &Numbers) -> Formula {
        match self {
            Self::Identity(law) => law.statement(numbers),
            Self::Taylor(law) => law.statement(&numbers[0]),
            Self::Cell(law) => law.statement(&numbers[0]),
            Self::Pi(law) => law.statement(numbers),
        }
    }

    fn prove(&self) -> Result<Proof> {
        let numbers = any_numbers();
        let goal = Goal::of(self.statement(&numbers));
        match self {
            Self::Identity(law) => law.derive(&numbers, &goal),
            Self::Taylor(law) => law.derive(&numbers[0], &goal),
            Self::Cell(law) => law.derive(&numbers[0], &goal),
            Self::Pi(law) => law.derive(&numbers, &goal),
        }?;
        goal.finish()
    }

    /// The proof about [`any_numbers`]. The store is not locked meanwhile, since one law rests on others.
    pub(super) fn proof(&self) -> Result<Proof> {
        static PROVED: LazyLock<Mutex<HashMap<Law, Proof>>> = LazyLock::new(Mutex::default);
        let proved = || PROVED.lock().unwrap_or_else(PoisonError::into_inner);
        // There is no end to the cells, and few are needed twice.
        if matches!(self, Self::Cell(_)) {
            return self.prove();
        }
        if let Some(proof) = proved().get(self) {
            return Ok(proof.clone());
        }
        let proof = self.prove()?;
        Ok(proved().entry(self.clone()).or_insert(proof).clone())
    }
}

impl Instance {
    pub(crate) fn formula(&self) -> Formula {
        self.law.statement(&self.numbers)
    }

    pub(crate) fn fact(&self) -> Result<Fact> {
        instance_of(&self.law.proof()?, putting(&self.numbers))
    }
}

pub(super) fn instance_of(proof: &Proof, bodies: Vec<Replacement>) -> Result<Fact> {
    let general = Goal::new(proof.sequent().clone());
    general.close(proof)?;
    Fact::instance(&general, Substitution(bodies))
}

impl Goal {
    /// Adds the instances as hypotheses.
    pub(super) fn knowing(&self, instances: &[Instance]) -> Result<Goal> {
        instances.iter().try_fold(self.clone(), |goal, instance| goal.assume(instance.fact()?))
    }

    /// Closes the goal by these instances and by arithmetic that knows no others.
    pub(super) fn by_laws(&self, instances: &[Instance]) -> Result<()> {
        Context::new().without_function_laws().arith(&self.knowing(instances)?)
    }
}
