//! Differential variants (Tan and Platzer, *An Axiomatic Approach to Existence and Liveness for
//! Differential Equations*, 2021).
//!
//! A *gauge* `e` is negative at the start. Suppose that the goal is never reached. Then `e` stays negative and
//! keeps rising, so a clock cannot reach the time at which `e` would be zero. But a clock alone does reach that
//! time, and adding the system to it as a ghost does not stop it.
//!
//! | Part | Job |
//! |---|---|
//! | [`gauges`] | Which terms to follow, from which states |
//! | [`stage`] | What holds along the ODE until the gauge is zero |
//! | [`rates`] | How fast the gauge rises at least |
//! | [`deadline`] | The argument with the clock |
//! | [`existence`] | Why the solution lasts until then |

mod deadline;
mod existence;
mod gauges;
mod rates;
mod stage;

pub(crate) use crate::ode::diamonds::at_once;
pub(crate) use gauges::{Advice, gauges, prove};
