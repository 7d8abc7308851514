//! Sign facts about polynomials that remember how they were derived. A search makes thousands and
//! keeps few, so nothing reaches the kernel until a [`Refutation`] is replayed.

mod fact;
mod refutation;
mod replay;

pub(super) use fact::{Fact, Refutation};
pub(super) use refutation::Verdict;
pub(super) use replay::Replay;
