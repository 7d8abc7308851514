//! Goals, proofs and tactics, and what a tactic may draw on.

mod answers;
mod cancel;
mod context;
mod crew;
mod effort;
mod goal;
mod graph;
mod hints;
pub(crate) mod locator;
mod parallel;
mod script;
mod state;
mod tactic;
mod theory;

pub(crate) use answers::Answer;
pub use cancel::Cancel;
pub(crate) use context::Names;
pub use context::{Context, Note, Oracle};
pub use crew::{Crew, Progress};
pub(crate) use effort::Effort;
pub use goal::Goal;
pub use graph::Proof;
pub use hints::{Annotation, Hints, Role};
pub use locator::Locator;
pub(crate) use script::Operand;
pub use script::Script;
pub use state::ProofState;
pub use tactic::Tactic;
pub(crate) use theory::{Application, Theory, TheoryLaw};
