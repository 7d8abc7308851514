//! From files to modules: reading, imports and declarations. No proof runs here.

mod items;
mod module;
mod names;
mod session;

pub(crate) use module::{Claim, UserTactic};
pub use module::{Module, StatedTheorem};
pub(crate) use names::{Named, Role};
pub use session::{Format, LoadError, Session};
