//! Tests that drive the `dlproof` binary.

mod calls;
mod catalog;
mod diagnostics;
mod formats;
mod lemmas;
mod limits;
mod modules;
#[cfg(unix)]
mod oracle;
mod project;
mod scripts;
mod theories;
