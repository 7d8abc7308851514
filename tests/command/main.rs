//! Tests that drive the `dlproof` binary.

mod calls;
mod catalog;
mod diagnostics;
mod formats;
mod limits;
mod modules;
#[cfg(unix)]
mod oracle;
mod project;
mod scripts;
