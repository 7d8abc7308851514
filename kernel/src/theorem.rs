//! The only place that makes a [`Theorem`].

use crate::error::Result;
use crate::{Error, Rule, Sequent};

/// A valid sequent. The only way to one is [`Inference::conclude`].
///
/// It cannot be written down,
///
/// ```compile_fail,E0451
/// # use dlproof_kernel::*;
/// let forged = Theorem { sequent: Sequent::new([], []) };
/// ```
///
/// nor conjured up,
///
/// ```compile_fail,E0277
/// let forged: dlproof_kernel::Theorem = Default::default();
/// ```
///
/// nor converted from a sequent,
///
/// ```compile_fail,E0277
/// # use dlproof_kernel::*;
/// let forged: Theorem = Sequent::new([], []).into();
/// ```
///
/// nor changed.
///
/// ```compile_fail,E0616
/// # use dlproof_kernel::*;
/// fn forge(theorem: &mut Theorem) {
///     theorem.sequent = Sequent::new([], []);
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Theorem {
    sequent: Sequent,
}

impl Theorem {
    /// What was proved.
    pub fn sequent(&self) -> &Sequent {
        &self.sequent
    }
}

/// One checked step: if the premises are valid, so is the conclusion. The only way to one is
/// [`Rule::apply`], and its premises cannot be dropped:
///
/// ```compile_fail,E0616
/// fn forge(inference: &mut dlproof_kernel::Inference) {
///     inference.premises.clear();
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Inference {
    rule: Rule,
    conclusion: Sequent,
    premises: Vec<Sequent>,
}

impl Rule {
    /// Checks that the rule fits `conclusion`, and finds the premises that it needs.
    pub fn apply(self, conclusion: &Sequent) -> Result<Inference> {
        Ok(Inference {
            premises: self.premises(conclusion)?,
            rule: self,
            conclusion: conclusion.clone(),
        })
    }
}

impl Inference {
    /// The rule that was applied.
    pub fn rule(&self) -> &Rule {
        &self.rule
    }

    /// What the step shows.
    pub fn conclusion(&self) -> &Sequent {
        &self.conclusion
    }

    /// What is left to show.
    pub fn premises(&self) -> &[Sequent] {
        &self.premises
    }

    /// The theorem of the conclusion, given a theorem of each premise, in order.
    pub fn conclude(&self, theorems: &[Theorem]) -> Result<Theorem> {
        for (index, premise) in self.premises.iter().enumerate() {
            if theorems.get(index).map(Theorem::sequent) != Some(premise) {
                return Err(Error::Unproved(premise.clone()));
            }
        }
        Ok(Theorem { sequent: self.conclusion.clone() })
    }
}
