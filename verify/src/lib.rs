//! The reader of saved proofs and a plain printer: with the kernel, all of the command `dlproof-verify`.
//!
//! A fault in the reader can lose a proof but cannot make one, since only the kernel makes a theorem. What must be
//! right is [`print()`], which says what that theorem is.
//!
//! This library serves that command and the crate `dlproof`, and any release may change it.

mod error;
mod print;
mod read;
mod run;
pub mod vocabulary;

pub use error::Error;
pub use print::print;
pub use read::{read, read_file};
pub use run::{SavedProof, SavedStep};

/// The size of a saved proof, in bytes.
pub const MAX_BYTES: usize = 256 << 20;
/// The characters of a numeral in a saved proof.
const MAX_NUMERAL: usize = 50_000;
/// By how many bytes the memory in use may grow during a replay.
pub const MAX_MEMORY: usize = 1 << 30;

/// Asked before each line and each step whether to go on. The kernel bounds each step, but a short file can ask for
/// very many large ones.
pub type Poll<'a> = &'a mut dyn FnMut() -> Result<(), Error>;
