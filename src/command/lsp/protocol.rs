//! The protocol's ways to name a file and a place in it.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::Format;
use dlproof_parser::{Location, Source};
use lsp_types::{MarkupContent, MarkupKind, Position, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');

/// The path under which a document is read. Where its name gives no format, its language does.
pub(super) fn path(uri: &str, language: Option<&str>) -> PathBuf {
    let local = uri.strip_prefix("file://").map(|rest| rest.trim_start_matches("localhost"));
    let text = percent_decode_str(local.unwrap_or(uri)).decode_utf8_lossy();
    let has_drive = cfg!(windows) && text.get(2..3) == Some(":");
    let path = PathBuf::from(if has_drive { text.trim_start_matches('/') } else { &text });
    match Format::of(&path) {
        Some(_) => path,
        None => path.with_added_extension(if language == Some("kyx") { "kyx" } else { "dl" }),
    }
}

/// Editors leave characters such as `[` as they are, which a URI may not have.
pub(super) fn parse_uri(text: &str) -> Option<Uri> {
    const STRAY: &AsciiSet = &ESCAPED.remove(b'%');
    text.parse().or_else(|_| percent_encode(text.as_bytes(), STRAY).to_string().parse()).ok()
}

pub(super) fn uri(path: &Path) -> Option<Uri> {
    let text = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let text = text.trim_start_matches("//?/").trim_start_matches('/');
    format!("file:///{}", percent_encode(text.as_bytes(), ESCAPED)).parse().ok()
}

/// Columns count UTF-16 code units.
fn position(source: &Source, offset: usize) -> Position {
    let line = source.text()[..offset].rsplit('\n').next().unwrap_or_default();
    Position::new(source.line_column(offset).line as u32 - 1, line.encode_utf16().count() as u32)
}

pub(super) fn range(source: &Source, bytes: Range<usize>) -> lsp_types::Range {
    lsp_types::Range::new(position(source, bytes.start), position(source, bytes.end))
}

pub(super) fn range_of(location: &Location) -> lsp_types::Range {
    range(location.source(), location.span().range())
}

/// A position past the end of its line, or of the text, is at that end.
pub(super) fn offset(text: &str, position: Position) -> usize {
    let start: usize = text.split_inclusive('\n').take(position.line as usize).map(str::len).sum();
    let line = text[start..].lines().next().unwrap_or_default();
    let mut units = 0;
    let is_past = |character: char| {
        units += character.len_utf16();
        units > position.character as usize
    };
    start + line.find(is_past).unwrap_or(line.len())
}

/// Markdown that shows a text as it is.
pub(super) fn verbatim(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest + 1));
    format!("{fence}dl\n{}\n{fence}", text.trim_end())
}

pub(super) fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}
