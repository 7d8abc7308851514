//! A condition that remembers which part of the controller each of its checks stands for.

use crate::syntax::any_of;
use dlproof_kernel::{Formula, Var};

/// A formula over the present and the next values, in the shape of the controller's choices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// What one way through the controller needs; `true` if there is nothing.
    All(Vec<Condition>),
    /// The branches of a choice; `false` if there is none.
    Any(Vec<Condition>),
    /// One formula.
    Check(Check),
}

/// One formula of a [`Condition`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Check {
    /// It is over the present and the next values.
    pub formula: Formula,
    /// Why it is there.
    pub purpose: Purpose,
}

/// What the controller does that calls for a [`Check`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It tests this, as the model has it.
    Test(Formula),
    /// It leaves this variable with some value.
    Value(Var),
}

impl Condition {
    /// The condition as a formula.
    pub fn formula(&self) -> Formula {
        match self {
            Self::All(parts) => Formula::all(parts.iter().map(Self::formula)),
            Self::Any(parts) => any_of(&Vec::from_iter(parts.iter().map(Self::formula))),
            Self::Check(check) => check.formula.clone(),
        }
    }

    /// The conjunction, flat and without repetitions.
    pub(super) fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let members = distinct(parts.into_iter().flat_map(Self::conjuncts));
        match members.len() {
            _ if members.contains(&Self::Any(vec![])) => Self::Any(vec![]),
            1 => members[0].clone(),
            _ => Self::All(members),
        }
    }

    /// The disjunction, flat and without repetitions. What all its branches need comes after it.
    pub(super) fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        let members = distinct(parts.into_iter().flat_map(Self::disjuncts));
        let mut branches = Vec::from_iter(members.into_iter().map(Self::conjuncts));
        let has =
            |branch: &[Self], part: &Self| branch.iter().any(|own| own.formula() == part.formula());
        let mut shared = branches.first().cloned().unwrap_or_default();
        shared.retain(|part| branches.iter().all(|branch| has(branch, part)));
        branches.iter_mut().for_each(|branch| branch.retain(|part| !has(&shared, part)));
        if !branches.iter().any(Vec::is_empty) {
            shared.insert(0, Self::Any(branches.into_iter().map(Self::all).collect()));
        }
        Self::all(shared)
    }

    /// Each way to satisfy the condition, as the checks that it takes.
    pub(super) fn paths(&self) -> Box<dyn Iterator<Item = Vec<Check>> + '_> {
        match self {
            Self::Check(check) => Box::new(std::iter::once(vec![check.clone()])),
            Self::Any(parts) => Box::new(parts.iter().flat_map(Self::paths)),
            Self::All(parts) => {
                parts.iter().fold(Box::new(std::iter::once(vec![])), |starts, part| {
                    Box::new(starts.flat_map(move |start: Vec<Check>| {
                        part.paths().map(move |end| [start.clone(), end].concat())
                    }))
                })
            }
        }
    }

    pub(super) fn conjuncts(self) -> Vec<Self> {
        if let Self::All(parts) = self { parts } else { vec![self] }
    }

    fn disjuncts(self) -> Vec<Self> {
        if let Self::Any(parts) = self { parts } else { vec![self] }
    }
}

fn distinct(parts: impl Iterator<Item = Condition>) -> Vec<Condition> {
    let mut seen = rustc_hash::FxHashSet::default();
    parts.filter(|part| seen.insert(part.formula())).collect()
}
