//! Following another prover's script as a plan.
//!
//! The steps that hold insight are carried out by tactics of the catalog, in their order and on their branch. Formulas
//! are found by their content, hiding only guides the choice of hypotheses, and automation closes the leaves. What
//! comes out is a script of our own.
//!
//! | Part | Job |
//! |---|---|
//! | [`steps`] | What a plan says |
//! | [`likeness`] | How alike two formulas are |
//! | [`calls`], [`front`] | Running a tactic; an open goal with what the plan has said about it |
//! | [`follower`], [`walk`], [`forks`] | The state of a run; sequences and backtracking; which branch a goal takes |
//! | [`locate`], [`drift`] | The formula that a step means; catching up with the other prover's simplifier |
//! | [`logic`], [`quantifiers`], [`hiding`], [`edits`], [`dynamics`], [`leaves`] | The steps |
//! | [`rounds`] | Plans and automation in turn |
//! | [`shorten`] | Making the script short |

mod calls;
mod drift;
mod dynamics;
mod edits;
mod follower;
mod forks;
mod front;
mod hiding;
mod leaves;
mod likeness;
mod locate;
mod logic;
mod quantifiers;
mod rounds;
mod shorten;
mod steps;
mod walk;

/// Plans, and how to follow them.
pub mod interface {
    pub use super::calls::{Known, Library};
    pub use super::follower::{Lapse, LapseKind};
    pub use super::rounds::{follow, investigate_with};
    pub use super::shorten::{Renaming, renamed, shorten};
    pub use super::steps::{Action, Branch, Closer, Label, Plan, Role, Statement, Step, Target};
    pub use crate::rules::equations::Towards;
}
