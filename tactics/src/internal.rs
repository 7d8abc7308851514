//! What the crate `dlproof` needs, at exactly this version. It is no part of the interface, and any release may
//! change it.

pub use crate::catalog::argument::{Argument, Arity, Parameter, Sort};
pub use crate::catalog::table::{Entry, entries, entry};
pub use crate::error::{Method, Origin};
pub use crate::monitor::{Check, Condition, Guarantees, Monitor, Purpose};
pub use crate::ode::induction::opposite;
pub use crate::plan::interface as plan;
pub use crate::proof::{Crew, Progress};
pub use crate::reach::Slab;
pub use crate::search::auto::prove;
pub use crate::search::picture::proved_tube;
pub use crate::search::refute::with_round_state;
pub use crate::search::simulate::{
    Breach, Point, Run, Settings, SimulationError, Simulator, Slice, Stage,
};
pub use crate::search::verdict::{Finding, challenge, investigate};
pub use crate::search::warnings::{
    Examination, Flaw, Site, Weakness, Whole, examine, is_examinable,
};
pub use crate::syntax::nodes;
