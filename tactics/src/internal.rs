//! What the crate `dlproof` needs, at exactly this version. It is no part of the interface, and any release may
//! change it.

pub use crate::catalog::argument::{Argument, Arity, Parameter, Sort};
pub use crate::catalog::table::{Entry, entries, entry};
pub use crate::search::simulate::{Point, Run, Settings, SimulationError, Simulator, Slice};
pub use crate::search::verdict::challenge;
pub use crate::syntax::nodes;
