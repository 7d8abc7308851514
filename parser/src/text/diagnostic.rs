//! What is wrong and where, as data: the command and an editor each show it their own way.

use std::fmt;

use crate::Location;

/// Whether the input is at fault, or only beyond this prover.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The input is malformed, or past a limit.
    Error,
    /// The input uses a feature that the message names.
    Unsupported,
}

/// A fault at a place in a source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whose fault it is.
    pub kind: DiagnosticKind,
    /// The cause, in one line.
    pub message: String,
    /// What the caret points at.
    pub location: Location,
    /// What to try.
    pub help: Option<String>,
    /// The fault elsewhere from which this one follows, such as that of a definition.
    pub cause: Option<Box<Diagnostic>>,
}

impl Diagnostic {
    /// An error.
    #[doc(hidden)]
    pub fn error(location: Location, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            kind: DiagnosticKind::Error,
            message: message.into(),
            location,
            help: None,
            cause: None,
        }
    }

    /// The use of a feature that this prover lacks.
    #[doc(hidden)]
    pub fn unsupported(location: Location, message: impl Into<String>) -> Diagnostic {
        Diagnostic { kind: DiagnosticKind::Unsupported, ..Diagnostic::error(location, message) }
    }

    /// Adds what to try.
    #[doc(hidden)]
    pub fn with_help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    /// Adds "did you mean", if one of the candidates is close to what was written.
    #[doc(hidden)]
    pub fn suggesting<'a>(
        self,
        written: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        match closest(written, candidates) {
            Some(name) => self.with_help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    /// Makes this a consequence of another fault. Only the first fault of a chain is kept.
    #[doc(hidden)]
    pub fn caused_by(self, cause: &Diagnostic) -> Diagnostic {
        let root = cause.root();
        Diagnostic { kind: root.kind, cause: Some(Box::new(root.clone())), ..self }
    }

    /// The fault that has to be mended: the cause if there is one, or else this.
    pub fn root(&self) -> &Diagnostic {
        self.cause.as_deref().unwrap_or(self)
    }
}

/// The candidate that differs from `written` in case alone or in a third of its letters at most.
pub fn closest<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    const LONGEST: usize = 100;
    let (lower, length) = (written.to_lowercase(), written.chars().count());
    let scored =
        candidates.into_iter().filter(|name| *name != written && name.len().max(length) <= LONGEST);
    let scored = scored.map(|name| (strsim::osa_distance(&lower, &name.to_lowercase()), name));
    scored.filter(|&(distance, _)| distance <= (length + 1) / 3).min().map(|(_, name)| name)
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.location, self.message)?;
        if let Some(help) = &self.help {
            write!(f, " ({help})")?;
        }
        self.cause.iter().try_for_each(|cause| write!(f, ": {cause}"))
    }
}

impl std::error::Error for Diagnostic {}
