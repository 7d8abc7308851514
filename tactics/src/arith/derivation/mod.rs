//! Sign facts about polynomials that remember how they were derived. A search makes thousands and
//! keeps few, so nothing reaches the kernel until a [`Refutation`] is replayed.

mod fact;
mod refutation;
mod replay;

pub(super) use fact::Fact;
pub(super) use refutation::{Refutation, Verdict};
pub(super) use replay::Replay;
