//! How theorems are checked.

use std::path::PathBuf;
use std::time::Duration;

use crate::Solver;

/// How the theorems of a [`Session`](crate::Session) are checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The time for each theorem.
    pub timeout: Duration,
    /// What `auto` may draw on.
    pub hints: HintSource,
    /// The solver that may vouch for the arithmetic that remains.
    pub oracle: Option<Solver>,
    /// A folder of [saved proofs](crate::StatedTheorem::save_proof) to replay. Then no tactic and no search runs.
    pub replay_from: Option<PathBuf>,
    /// A folder of saved proofs to try before any script or search.
    pub(crate) reuse_from: Option<PathBuf>,
    /// Whether each outcome has its proof, as by default. Freeing a proof is quickest on the thread that made it.
    pub(crate) keeps_proofs: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            timeout: Duration::from_secs(30),
            hints: HintSource::Scripts,
            oracle: None,
            replay_from: None,
            reuse_from: None,
            keeps_proofs: true,
        }
    }
}

/// What `auto` may draw on. Each takes in the ones before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum HintSource {
    /// The statement alone.
    None,
    /// Its `@invariant` and `@variant` annotations.
    Annotations,
    /// The formulas and terms that an archive entry's own scripts name.
    Scripts,
}
