//! Saved proofs: kernel steps as text, which can be checked again without any tactic or search.
//!
//! Nothing here is trusted. [`check`] hands each step to the kernel, and only the kernel makes the theorem.
//!
//! ```
//! use dlproof::{Cancel, Options, Session, replay};
//!
//! let module = Session::new(Options::default()).load_text("square.dl", "var x  theorem t: x^2 >= 0")?;
//! let outcome = module.theorems()[0].check(&Cancel::new());
//! let text = outcome.proof.as_ref().and_then(replay::write).ok_or("no proof")?;
//!
//! let statement = dlproof::parser::parse_sequent("x^2 >= 0")?;
//! assert_eq!(replay::check(&text, &statement)?.sequent(), &statement);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod folder;
mod guard;
mod read;
mod run;
mod vocabulary;
mod write;

use dlproof_kernel::{Sequent, Theorem};
use dlproof_tactics::Proof;

pub use error::Error;
pub use folder::SaveError;
pub(crate) use guard::Guard;

/// The size of a saved proof, in bytes.
pub(crate) const MAX_BYTES: usize = 256 << 20;
/// The characters of a numeral in a saved proof.
pub(crate) const MAX_NUMERAL: usize = 50_000;
/// By how many bytes the memory in use may grow during a replay.
pub(crate) const MAX_MEMORY: usize = 1 << 30;

/// The text of a proof, which is the same for the same steps however they are shared in memory. There is none if
/// a leaf rests on an oracle.
pub fn write(proof: &Proof) -> Option<String> {
    write::proof(proof, &[])
}

/// The kernel's theorem of `statement`, if `text` is a proof of it.
pub fn check(text: &str, statement: &Sequent) -> Result<Theorem, Error> {
    let mut guard = Guard::new(&|| false);
    read::proof(text, &mut guard)?.run(statement, &mut guard)
}
