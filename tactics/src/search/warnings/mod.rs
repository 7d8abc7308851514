//! Finding out whether a theorem holds for a bad reason.
//!
//! | Part | Job |
//! |---|---|
//! | [`argument`] | What the theorem's proof knows of its loops |
//! | [`reach`] | The states that may come to a place in a program |
//! | [`clocks`] | When time can pass, and which variables count it |
//! | [`survey`] | One walk over the statement, which asks arithmetic about each test and domain |
//! | [`confirm`] | The kernel's proof of what the survey suspects |
//!
//! A model that is fine costs only the survey.

mod argument;
mod clocks;
mod confirm;
mod reach;
mod survey;
mod suspicion;

pub use suspicion::{Flaw, Site, Whole};

use crate::proof::Effort;
use crate::syntax::Shape;
use crate::{Context, Proof};
use argument::Argument;
use dlproof_kernel::{Formula, Sequent, Theorem};

/// The most nodes of a statement that is examined.
const MAX_NODES: usize = 20_000;
/// How much counted work, in milliseconds, the survey gets.
const SURVEY_WORK: u64 = 100;
/// How much the proofs of all its suspicions get.
const CONFIRM_WORK: u64 = 1_500;

/// A flaw that the kernel has confirmed.
#[derive(Clone, Debug)]
pub struct Weakness {
    /// What is wrong.
    pub flaw: Flaw,
    /// The hypothesis, test, ODE or choice to blame.
    pub site: Site,
    /// The theorem that shows it.
    pub fact: Theorem,
}

/// What [`examine`] finds.
#[derive(Clone, Debug, Default)]
pub struct Examination {
    /// In the order of the statement.
    pub weaknesses: Vec<Weakness>,
    /// The tests and ODEs that a run may get through. One of these may be another use of the same definition.
    pub passed: Vec<Site>,
}

/// Whether the statement claims something of a program, and is not too large to look into.
pub fn is_examinable(statement: &Sequent) -> bool {
    statement.succedent().iter().any(Shape::has_modality)
        && statement.formulas().map(Formula::size).fold(0, usize::saturating_add) <= MAX_NODES
}

/// Looks for bad reasons why the statement of this proof holds.
pub fn examine(cx: &Context, proof: &Proof) -> Examination {
    let statement = proof.sequent();
    if !is_examinable(statement) {
        return Examination::default();
    }
    let (cx, argument) = (cx.without_oracle().at_most(Effort::Normal), Argument::of(proof));
    let (suspicions, passed) = survey::survey(&cx.limited(SURVEY_WORK), statement, &argument);
    let cx = cx.limited(CONFIRM_WORK);
    let confirmed = suspicions.into_iter().filter_map(|suspicion| {
        let fact = confirm::confirm(&cx, &argument, &suspicion)?;
        Some(Weakness { flaw: suspicion.flaw, site: suspicion.site, fact })
    });
    Examination { weaknesses: confirmed.collect(), passed }
}
