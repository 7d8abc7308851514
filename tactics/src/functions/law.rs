//! Laws about up to three numbers, each proved once about constants and then instantiated.

use crate::derive::Fact;
use crate::error::Result;
use crate::proof::TheoryLaw;
use crate::{Context, Goal, Proof};
use dlproof_kernel::{Formula, Replacement, Substitution, Symbol, Term, TermKind};
use std::any::Any;
use std::collections::HashMap;
use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

/// The numbers that a law speaks of. Most use only the first one or two.
pub(super) type Numbers = [Term; 3];

/// A statement about any numbers, with its derivation.
pub(super) trait Law: Key + Debug + Send + Sync {
    fn statement(&self, numbers: &Numbers) -> Formula;

    /// Closes the goal `⊢ statement`.
    fn derive(&self, numbers: &Numbers, goal: &Goal) -> Result<()>;

    /// Whether its proof is worth keeping.
    fn is_common(&self) -> bool {
        true
    }

    fn of(self, numbers: &[&Term]) -> Instance
    where
        Self: Sized,
    {
        let number =
            |index| numbers.get(index).map_or_else(|| 0.into(), |&term: &&Term| term.clone());
        Instance { law: Arc::new(self), numbers: std::array::from_fn(number) }
    }
}

/// `Eq` and `Hash` across the types of laws.
pub(super) trait Key: Any {
    fn equals(&self, other: &dyn Any) -> bool;
    fn feed(&self, hasher: &mut dyn Hasher);
}

impl<T: Any + Eq + Hash> Key for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn feed(&self, mut hasher: &mut dyn Hasher) {
        self.hash(&mut hasher);
    }
}

impl PartialEq for dyn Law {
    fn eq(&self, other: &Self) -> bool {
        self.equals(other)
    }
}

impl Eq for dyn Law {}

impl Hash for dyn Law {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.feed(hasher);
    }
}

/// A law about particular terms. Stating it is cheap; only [`Instance::derive`] proves anything.
#[derive(Clone, Debug, Eq)]
pub(super) struct Instance {
    law: Arc<dyn Law>,
    numbers: Numbers,
}

impl PartialEq for Instance {
    fn eq(&self, other: &Self) -> bool {
        *self.law == *other.law && self.numbers == other.numbers
    }
}

impl Hash for Instance {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (&self.law, &self.numbers).hash(hasher);
    }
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

impl Instance {
    /// Whether its law is of this type, and passes the test.
    pub(super) fn is<L: Law>(&self, test: impl Fn(&L) -> bool) -> bool {
        (&*self.law as &dyn Any).downcast_ref().is_some_and(test)
    }

    /// The proof about [`any_numbers`]. The store is not locked meanwhile, since one law rests on others.
    pub(super) fn general(&self) -> Result<Proof> {
        static PROVED: LazyLock<Mutex<HashMap<Arc<dyn Law>, Proof>>> =
            LazyLock::new(Mutex::default);
        let proved = || PROVED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(proof) = proved().get(&self.law) {
            return Ok(proof.clone());
        }
        let numbers = any_numbers();
        let goal = Goal::of(self.law.statement(&numbers));
        self.law.derive(&numbers, &goal)?;
        let proof = goal.finish()?;
        if !self.law.is_common() {
            return Ok(proof);
        }
        Ok(proved().entry(self.law.clone()).or_insert(proof).clone())
    }
}

impl TheoryLaw for Instance {
    fn formula(&self) -> Formula {
        self.law.statement(&self.numbers)
    }

    fn derive(&self) -> Result<Goal> {
        instance_of(&self.general()?, putting(&self.numbers))?.goal()
    }
}

pub(super) fn instance_of(proof: &Proof, bodies: Vec<Replacement>) -> Result<Fact> {
    let general = Goal::new(proof.sequent().clone());
    general.close(proof)?;
    Fact::instance(&general, Substitution(bodies))
}

/// The steps in which one law is derived from others.
pub(super) trait ByLaws {
    /// Adds the instances as hypotheses.
    fn knowing(&self, instances: &[Instance]) -> Result<Goal>;

    /// Closes the goal by these instances and by arithmetic that knows no others.
    fn by_laws(&self, instances: &[Instance]) -> Result<()>;
}

impl ByLaws for Goal {
    fn knowing(&self, instances: &[Instance]) -> Result<Goal> {
        instances
            .iter()
            .try_fold(self.clone(), |goal, instance| goal.assume(Fact::Derived(instance.derive()?)))
    }

    fn by_laws(&self, instances: &[Instance]) -> Result<()> {
        Context::bare().arith(&self.knowing(instances)?)
    }
}
