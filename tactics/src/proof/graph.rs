//! Finished proofs.

use crate::error::Result;
use dlproof_kernel::{Inference, Rule, Sequent, Theorem};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A finished graph of kernel steps. Two proofs are equal if they are the same shared node.
#[derive(Clone)]
pub struct Proof(Arc<Node>);

struct Node {
    sequent: Sequent,
    /// Nothing at a leaf that an oracle vouches for.
    inference: Option<Arc<Inference>>,
    premises: Vec<Proof>,
    theorem: Option<Theorem>,
}

impl Proof {
    pub(crate) fn step(inference: Arc<Inference>, premises: Vec<Proof>) -> Result<Self> {
        let theorems: Option<Vec<_>> =
            premises.iter().map(|premise| premise.theorem().cloned()).collect();
        let theorem = theorems.map(|theorems| inference.conclude(&theorems)).transpose()?;
        let sequent = inference.conclusion().clone();
        Ok(Self(Arc::new(Node { sequent, inference: Some(inference), premises, theorem })))
    }

    pub(crate) fn vouched(sequent: Sequent) -> Self {
        Self(Arc::new(Node { sequent, inference: None, premises: vec![], theorem: None }))
    }

    /// The conclusion.
    pub fn sequent(&self) -> &Sequent {
        &self.0.sequent
    }

    /// The kernel's theorem of the conclusion. There is none if any leaf rests on an oracle.
    pub fn theorem(&self) -> Option<&Theorem> {
        self.0.theorem.as_ref()
    }

    /// The last rule, or nothing for a leaf that an oracle vouches for.
    pub fn rule(&self) -> Option<&Rule> {
        self.0.inference.as_deref().map(Inference::rule)
    }

    /// The proofs of the last rule's premises.
    pub fn premises(&self) -> &[Proof] {
        &self.0.premises
    }
}

impl PartialEq for Proof {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Proof {}

impl Hash for Proof {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

impl std::fmt::Debug for Proof {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_tuple("Proof").field(self.sequent()).finish()
    }
}

/// Frees a long chain of steps without recursion.
impl Drop for Node {
    fn drop(&mut self) {
        while let Some(premise) = self.premises.pop() {
            if let Some(mut node) = Arc::into_inner(premise.0) {
                self.premises.append(&mut node.premises);
            }
        }
    }
}
