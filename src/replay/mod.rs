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

mod folder;
mod guard;
mod powers;
mod rebuild;
mod write;

use dlproof_kernel::{Sequent, Theorem};
use dlproof_tactics::Proof;
use dlproof_verify::SavedProof;

pub use dlproof_verify::Error;
pub use folder::SaveError;
pub(crate) use guard::Guard;

/// The text of a proof, which is the same for the same steps however they are shared in memory. There is none if
/// a leaf rests on an oracle.
pub fn write(proof: &Proof) -> Option<String> {
    write::proof(proof, &[])
}

/// The kernel's theorem of `statement`, if `text` is a proof of it.
pub fn check(text: &str, statement: &Sequent) -> Result<Theorem, Error> {
    let mut guard = Guard::new(&|| false);
    run(&dlproof_verify::read(text, &mut || guard.poll())?, text, statement, &mut guard)
}

/// Checks `saved`, which was read from `text`.
fn run(
    saved: &SavedProof,
    text: &str,
    statement: &Sequent,
    guard: &mut Guard,
) -> Result<Theorem, Error> {
    let poll = &mut || guard.poll();
    if saved.statement == *statement {
        return saved.run(statement, poll);
    }
    // First as it stands, so that damage to the file is reported as such.
    saved.run(&powers::as_encoded(statement), poll)?;
    powers::migrate(text, statement, poll)
}
