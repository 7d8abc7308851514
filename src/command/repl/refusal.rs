//! The error that is shown as it stands.

use annotate_snippets::Renderer;
use dlproof_parser::Diagnostic;

use crate::command::render;

/// Why a line was refused, as text for the terminal.
#[derive(Debug)]
pub(super) struct Refusal(pub(super) String);

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}

impl From<Diagnostic> for Refusal {
    fn from(fault: Diagnostic) -> Refusal {
        Refusal(render::diagnostic(&fault, &Renderer::styled()))
    }
}
