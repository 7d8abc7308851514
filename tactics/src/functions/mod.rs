//! `exp`, `ln`, `sin`, `cos`, their inverses and `pi`. The kernel knows derivatives and one value each; every other
//! fact is a [`Law`], derived from those when a proof first needs it.
//!
//! Arithmetic treats each application as an unknown. When it finds a solution that the real functions
//! do not allow, [`refine`] names the instances of laws that exclude it, and the search goes on.
//!
//! | Part | Job |
//! |---|---|
//! | [`law`] | The laws, their instances, and the store of their proofs |
//! | [`calculus`] | A term whose derivative is not negative does not fall |
//! | [`identities`], [`series`], [`convexity`], [`enclosure`], [`cell`], [`arcs`], [`pi`] | Statements and derivations |
//! | [`refine`], [`inverses`] | Which instances a solution breaks |
//! | [`remainder`] | The laws that Taylor models rest on |

mod arcs;
mod calculus;
mod cell;
mod convexity;
mod enclosure;
mod identities;
mod inverses;
mod law;
mod pi;
mod refine;
pub(crate) mod remainder;
mod series;
#[cfg(test)]
mod tests;

pub(crate) use arcs::some_angle;
pub(crate) use pi::{introduce_pi, pi};

use crate::Context;

impl Context {
    /// No time limit, no hints and no oracle.
    pub fn new() -> Self {
        let mut context = Self::bare();
        context.theory = Some(|| Box::new(refine::Refinement::default()));
        context
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::new()
    }
}
