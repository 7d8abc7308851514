//! The rule of one link. It is derived once for an ODE, about symbols, and each link is an instance of it.

mod derivation;
mod statement;
mod times;

pub(super) use derivation::{derive, while_positive};
pub(super) use statement::{CENTRE_DEGREE, FRAME_DEGREE, INSIDE, Slot, Statement, within};
pub(super) use times::{ended_by, keeps_rising};
