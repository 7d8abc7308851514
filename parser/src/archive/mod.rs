//! KeYmaera X archives.
//!
//! An archive is cut at the headers of its entries. A fault stays within its entry, unless the text at fault might be
//! definitions that later entries share.

mod bellerophon;
mod blocks;
mod definitions;
mod names;
mod shared;
pub mod transcript;

use std::path::Path;
use std::sync::Arc;

pub use self::bellerophon::{Candidate, ScriptHint, tree as script};
use self::blocks::{Block, BlockKind};
use self::definitions::Declarations;
use self::shared::{Shared, is_shared_heading};
use crate::internal::Annotations;
use crate::text::lexer::{Dialect, ENTRY_KEYWORDS, Token};
use crate::text::spelling::refuse_look_alikes;
use crate::{Diagnostic, Fragment, Location, Scope, Source, Span, Statement, Unread};

/// One entry of an archive. Only its name and the bounds of its blocks have been read so far.
#[derive(Clone, Debug)]
pub struct Entry {
    name: String,
    name_location: Location,
    location: Location,
    blocks: Result<Vec<Block>, Diagnostic>,
    shared: Arc<Shared>,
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
    read_with(source, Annotations::Read)
}

/// The same, with or without the annotations.
pub fn read_with(source: &Source, annotations: Annotations) -> Vec<Entry> {
    let mut archive =
        Fragment::lex(source, Span::new(0, source.text().len()), Dialect::Kyx).taking(annotations);
    archive.take(package_length(&archive));
    let starts =
        |at: usize| header_length(&archive.after(at)).is_some() || is_shared_heading(&archive, at);
    let pieces = archive.split_before(|at| archive.is(at, Token::Name) && starts(at));
    let (mut entries, mut shared) = (Vec::new(), Arc::new(Shared::default()));
    for (index, mut piece) in pieces.iter().cloned().enumerate() {
        let is_last = index + 1 == pieces.len();
        // `Definitions` are shared too, unless they are those of an entry without a header.
        let is_preamble = !is_last && piece.find_word("Problem").is_none();
        while is_shared_heading(&piece, 0) || (is_preamble && piece.text(0) == "Definitions") {
            Arc::make_mut(&mut shared).add(piece.take(blocks::length(&piece)));
        }
        if piece.is_empty() {
            continue;
        }
        let (whole, has_header) = (piece.clone(), header_length(&piece).is_some());
        let (name, name_location) = take_name(&mut piece);
        let blocks = blocks::split(&piece, is_last);
        let (location, known) = (whole.location(), shared.clone());
        for unread in shared::left_open(&whole, has_header, blocks.as_ref().err()) {
            Arc::make_mut(&mut shared).doubt(unread);
        }
        entries.push(Entry { name, name_location, location, blocks, shared: known });
    }
    entries
}

/// The tokens of `package a.b;`, if the text starts with that.
fn package_length(text: &Fragment) -> usize {
    let is_in_path = |at: &usize| text.is(*at, if at % 2 == 1 { Token::Name } else { Token::Dot });
    let end = 1 + (1..text.len()).take_while(is_in_path).count();
    if text.text(0) == "package" && text.is(end, Token::Semicolon) { end + 1 } else { 0 }
}

/// Removes an entry's header, and gives its name with the place of that.
fn take_name(entry: &mut Fragment) -> (String, Location) {
    let Some(length) = header_length(entry) else {
        let stem = Path::new(entry.source().name()).file_stem().unwrap_or_default();
        return (stem.to_string_lossy().into(), entry.at(0));
    };
    if entry.is(length - 1, Token::String) {
        let name = entry.take(length).quoted(length - 1);
        return (name.text().replace("\\\"", "\""), name);
    }
    // The string that has no end stays, and is the entry's fault.
    entry.take(length - 1);
    let line = entry.text(0).trim_start_matches('"').lines().next().unwrap_or_default();
    (line.replace("\\\"", "\""), entry.at(0))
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

    /// The text before it that could not be read, and on which its meaning may depend.
    pub fn unread(&self) -> &[Unread] {
        self.shared.unread()
    }

    /// Reads its declarations and its formula.
    pub fn problem(&self) -> Result<Problem, Diagnostic> {
        let blocks = self.blocks.as_ref().map_err(Diagnostic::clone)?;
        let shared = self.shared.declarations(&self.name_location)?;
        let (mut own, mut formula, mut scripts) = (Declarations::default(), None, Vec::new());
        for Block { kind, content, .. } in blocks {
            match kind {
                BlockKind::Definitions => own.read_definitions(content)?,
                BlockKind::Variables => own.read_variables(content)?,
                BlockKind::Problem => formula = Some(content),
                BlockKind::Tactic => scripts.push(content.clone()),
            }
        }
        let formula = formula.ok_or_else(|| {
            Diagnostic::error(self.name_location.clone(), "this entry has no `Problem`")
        })?;
        let meant = blocks.iter().filter(|block| block.kind != BlockKind::Tactic);
        refuse_look_alikes(self.shared.blocks().iter().chain(meant.map(|block| &block.content)))?;
        let scope = names::scope(shared, &own)?;
        Ok(Problem { statement: scope.statement(formula)?, scope, scripts })
    }
}
