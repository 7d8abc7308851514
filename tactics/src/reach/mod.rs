//! Enclosing the flow of an ODE, from bounded starts and for a bounded time, in a tube that the kernel proves.
//!
//! A tube is a chain of links. Each has a centre, which is a polynomial in the time and in the start, and bounds on
//! the distance from it in a frame that moves with the flow. A link is first worked out in floating point, and
//! then once more in rationals, which gives its certificates.
//!
//! | Part | Job |
//! |---|---|
//! | [`record`], [`encloser`], [`region`], [`cases`] | Taylor models of terms and formulas, as certificates |
//! | [`start`], [`system`], [`survey`] | Reading the goal |
//! | [`lemma`], [`link`] | The rule of a link, and the bounds in its premises |
//! | [`centre`], [`plan`], [`chain`], [`tube`] | Finding links, proving them, and refining or splitting when they fall short |
//! | [`contact`], [`kinks`] | Restating comparisons that have no margin at the start, or a kink |
//! | [`existence`], [`passage`] | That a solution lasts, and gets somewhere |
//! | [`claims`], [`intervals`] | What the later layers call |

mod cases;
mod centre;
mod chain;
mod claims;
mod contact;
mod encloser;
mod existence;
mod intervals;
mod kinks;
mod lemma;
mod link;
mod passage;
mod plan;
mod record;
mod region;
mod start;
mod survey;
mod system;
mod truth;
mod tube;

pub(crate) use claims::{always, enclose, eventually, is_bounded};
pub(crate) use intervals::{range_of, settle};
pub(crate) use passage::{Leg, Passage, Wall, travel};
pub(crate) use start::Range;
pub use tube::Slab;
