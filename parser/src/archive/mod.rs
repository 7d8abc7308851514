//! KeYmaera X archives.
//!
//! An archive is cut at the headers of its entries, so a fault never reaches beyond its own entry.

mod bellerophon;
mod blocks;
mod definitions;
mod names;

use std::path::Path;
use std::sync::Arc;

pub use self::bellerophon::{Candidate, ScriptHint};
use self::blocks::{Block, BlockKind, is_shared_heading};
use self::definitions::Declarations;
use crate::text::lexer::{Dialect, ENTRY_KEYWORDS, Token};
use crate::{Diagnostic, Fragment, Location, Scope, Source, Span, Statement};

/// One entry of an archive. Only its name has been read so far.
#[derive(Clone, Debug)]
pub struct Entry {
    name: String,
    name_location: Location,
    location: Location,
    body: Fragment,
    /// The `SharedDefinitions` before it.
    shared: Arc<Vec<Fragment>>,
}

/// What an entry states.
#[derive(Clone, Debug)]
pub struct Problem {
    /// The formula, with its annotations.
    pub statement: Statement,
    /// The entry's names.
    pub scope: Scope,
    scripts: Vec<Fragment>,
}

/// The entries of an archive, in order. A text without a header is one entry, named after the file.
pub fn read(source: &Source) -> Vec<Entry> {
    let archive = Fragment::lex(source, Span::new(0, source.text().len()), Dialect::Kyx);
    let starts =
        |at: usize| header_length(&archive.after(at)).is_some() || is_shared_heading(&archive, at);
    let pieces = archive.split_before(|at| archive.is(at, Token::Name) && starts(at));
    let (mut entries, mut shared) = (Vec::new(), Arc::new(Vec::new()));
    for mut piece in pieces {
        if is_shared_heading(&piece, 0) {
            let length = blocks::length(&piece);
            Arc::make_mut(&mut shared).push(piece.take(length));
            if piece.is_empty() {
                continue;
            }
        }
        let location = piece.location();
        let (name, name_location) = match header_length(&piece) {
            Some(length) => {
                let header = piece.take(length);
                let closed = header.is(length - 1, Token::String);
                let name = if closed { header.quoted(length - 1) } else { header.at(length - 1) };
                let text = name.text().trim_start_matches('"').lines().next().unwrap_or_default();
                if !closed {
                    piece = header.after(length - 1);
                }
                (if closed { name.text() } else { text }.replace("\\\"", "\""), name)
            }
            None => (
                Path::new(source.name()).file_stem().unwrap_or_default().to_string_lossy().into(),
                piece.at(0),
            ),
        };
        entries.push(Entry { name, name_location, location, body: piece, shared: shared.clone() });
    }
    entries
}

/// The tokens of `ArchiveEntry "name"` or `Theorem id: "name"`, if the text starts with such a header.
fn header_length(text: &Fragment) -> Option<usize> {
    let name = if text.is(1, Token::Name) && text.is(2, Token::Colon) { 3 } else { 1 };
    let named = matches!(text.token(name), Some(Token::String | Token::UnclosedString));
    (named && ENTRY_KEYWORDS.contains(&text.text(0))).then_some(name + 1)
}

impl Entry {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where its name is written, or where it starts if it has no header.
    pub fn name_location(&self) -> &Location {
        &self.name_location
    }

    /// All of it.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// Reads its declarations and its formula.
    pub fn problem(&self) -> Result<Problem, Diagnostic> {
        let mut shared = Declarations::default();
        for block in self.shared.iter() {
            blocks::split(block)?
                .iter()
                .try_for_each(|block| shared.read_definitions(&block.content))?;
        }
        let (mut own, mut formula, mut scripts) = (Declarations::default(), None, Vec::new());
        let mut declares_variables = false;
        for Block { kind, heading, content } in blocks::split(&self.body)? {
            match kind {
                BlockKind::Definitions => own.read_definitions(&content)?,
                BlockKind::Variables => {
                    own.read_variables(&content)?;
                    declares_variables = true;
                }
                BlockKind::Problem if formula.is_some() => {
                    return Err(Diagnostic::error(heading, "this entry already has a `Problem`")
                        .with_help("start another entry with `ArchiveEntry \"name\"`"));
                }
                BlockKind::Problem => formula = Some(content),
                BlockKind::Tactic => scripts.push(content),
            }
        }
        let formula = formula.ok_or_else(|| {
            Diagnostic::error(self.name_location.clone(), "this entry has no `Problem`")
        })?;
        let scope = names::scope(shared, own, declares_variables)?;
        Ok(Problem { statement: scope.statement(&formula)?, scope, scripts })
    }
}
