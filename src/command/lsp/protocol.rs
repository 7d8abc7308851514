//! The protocol's ways to name a file and a place in it.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::Format;
use dlproof_parser::{Location, Source};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde_json::{Value, json};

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

pub(super) fn uri(path: &Path) -> String {
    let text = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let text = text.trim_start_matches("//?/").trim_start_matches('/');
    format!("file:///{}", percent_encode(text.as_bytes(), ESCAPED))
}

/// Columns count UTF-16 code units.
fn position(source: &Source, offset: usize) -> Value {
    let line = source.text()[..offset].rsplit('\n').next().unwrap_or_default();
    json!({ "line": source.line_column(offset).line - 1, "character": line.encode_utf16().count() })
}

pub(super) fn range(source: &Source, bytes: Range<usize>) -> Value {
    json!({ "start": position(source, bytes.start), "end": position(source, bytes.end) })
}

pub(super) fn range_of(location: &Location) -> Value {
    range(location.source(), location.span().range())
}

/// A position past the end of its line, or of the text, is at that end.
pub(super) fn offset(text: &str, position: &Value) -> usize {
    let number = |field: &str| position[field].as_u64().unwrap_or(0) as usize;
    let start: usize = text.split_inclusive('\n').take(number("line")).map(str::len).sum();
    let line = text[start..].lines().next().unwrap_or_default();
    let mut units = 0;
    let is_past = |character: char| {
        units += character.len_utf16();
        units > number("character")
    };
    start + line.find(is_past).unwrap_or(line.len())
}

/// Markdown that shows a text as it is.
pub(super) fn verbatim(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest + 1));
    format!("{fence}dl\n{}\n{fence}", text.trim_end())
}

pub(super) fn markdown(text: &str) -> Value {
    json!({ "kind": "markdown", "value": text })
}
