//! All that guesses.
//!
//! | Part | Job |
//! |---|---|
//! | [`alternatives`] | Trying one method after another |
//! | [`unfold`] | The steps of automation that take no decision |
//! | [`peel`] | The same for one conclusion, as one would take them by hand |
//! | [`simulate`] | Numerical runs |
//! | [`candidates`] | Formulas that may be invariants |
//! | [`start`], [`edges`] | Names for the present state, and where a term is zero |
//! | [`ode`] | Finding the cuts and variants of an ODE |
//! | [`stability`] | Lyapunov functions for the statements of stability |
//! | [`loops`] | Computing the invariant of a loop |
//! | [`auto`], [`mod@refute`] | The searches for a proof and for a counterexample |
//! | [`picture`] | The proved tube of a statement |
//! | [`verdict`] | Both in turn |
//! | [`warnings`] | Whether a theorem holds for a bad reason |

mod alternatives;
pub(crate) mod auto;
mod candidates;
mod edges;
mod loops;
pub(crate) mod ode;
pub(crate) mod peel;
pub(crate) mod picture;
pub(crate) mod refute;
pub(crate) mod simulate;
pub(crate) mod stability;
mod start;
pub(crate) mod unfold;
pub(crate) mod verdict;
pub(crate) mod warnings;

pub use refute::{Refutation, refute};
pub use verdict::{Verdict, decide};
