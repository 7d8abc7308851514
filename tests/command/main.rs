//! Tests that drive the `dlproof` binary.

mod calls;
mod catalog;
mod conditions;
mod convert;
mod developments;
mod diagnostics;
mod editor;
mod failures;
mod footprints;
mod formats;
mod layers;
mod lemmas;
mod limits;
mod lsp;
mod manual;
mod modules;
#[cfg(unix)]
mod monitors;
#[cfg(unix)]
mod oracle;
mod pages;
mod pictures;
mod plans;
mod project;
mod repl;
mod saved_proofs;
mod scripts;
mod slips;
mod suggestions;
mod theories;
mod warnings;
