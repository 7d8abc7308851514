//! Search over the Boolean structure, with conflict learning.
//!
//! Every subformula is a propositional variable. A *nogood* is a set of literals that cannot all
//! hold, which is to say a valid sequent, and resolution on nogoods is the cut rule. So a learnt
//! nogood is proved once, and only if the final conflict needs it.

mod constants;
mod encoding;
mod engine;
mod envelope;
mod graph;
mod hull;
mod learning;
mod proof;
mod survey;

pub(super) use engine::{Engine, Origin};
pub(super) use graph::{Kind, Literal};
pub(super) use learning::Outcome;
pub(super) use survey::Case;
