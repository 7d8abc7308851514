//! The text of a file, decoded from whatever an editor saved, and places in it.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::limits::MAX_FILE_BYTES;

/// A range of bytes in the text of a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// Offsets fit, since a source is far smaller than 4 GiB.
    pub(crate) fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    /// The offset of the first byte.
    pub fn start(self) -> usize {
        self.start as usize
    }

    /// The offset just past the last byte.
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// The span as a range of offsets.
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The smallest span that covers both.
    #[doc(hidden)]
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// A place as people count it: lines and characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineColumn {
    /// The line, from 1.
    pub line: usize,
    /// The character within the line, from 1.
    pub column: usize,
}

/// Why some bytes cannot be taken as a source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SourceError {
    /// There are more than [`MAX_FILE_BYTES`].
    TooLarge,
    /// The bytes are not text in the encoding that they announce, which is named.
    Malformed(&'static str),
    /// The bytes are not text at all.
    Binary,
}

impl fmt::Display for SourceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SourceError::TooLarge => {
                write!(f, "it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)
            }
            SourceError::Malformed(encoding) => {
                write!(f, "it is not valid {encoding}; save it again as UTF-8")
            }
            SourceError::Binary => write!(f, "it is not text in UTF-8, UTF-16 or Windows-1252"),
        }
    }
}

impl std::error::Error for SourceError {}

/// A named text. Cloning is cheap, and two sources are equal if their names and texts are.
#[derive(Clone, PartialEq, Eq)]
pub struct Source(Arc<Text>);

#[derive(Default, PartialEq, Eq)]
struct Text {
    name: String,
    text: String,
    line_starts: Vec<u32>,
    /// Where a lone carriage return was, in a text that also has line feeds.
    stray_returns: Vec<usize>,
}

impl Source {
    /// A source of this text. A lone carriage return becomes a line feed, which moves no offset.
    #[doc(hidden)]
    pub fn new(name: &str, text: &str) -> Result<Source, SourceError> {
        if text.len() > MAX_FILE_BYTES {
            return Err(SourceError::TooLarge);
        }
        let (is_mixed, mut stray_returns) = (text.contains('\n'), Vec::new());
        let mut pieces = text.split('\r');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let is_lone = !piece.starts_with('\n');
            stray_returns.extend((is_lone && is_mixed).then_some(text.len()));
            text.push(if is_lone { '\n' } else { '\r' });
            text.push_str(piece);
        }
        let line_starts = std::iter::once(0)
            .chain(text.match_indices('\n').map(|(at, _)| at as u32 + 1))
            .collect();
        Ok(Source(Arc::new(Text { name: name.to_owned(), text, line_starts, stray_returns })))
    }

    /// Decodes UTF-8 or UTF-16, each with or without a byte-order mark, or else Windows-1252.
    #[doc(hidden)]
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Source, SourceError> {
        if bytes.len() > MAX_FILE_BYTES {
            return Err(SourceError::TooLarge);
        }
        let (encoding, mark) =
            Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        let text = match text {
            Some(text) => text,
            None if encoding == UTF_8 => with_stray_bytes(&bytes[mark..]).into(),
            None => return Err(SourceError::Malformed(encoding.name())),
        };
        if text.matches('\0').count() * 8 > text.len() {
            return Err(SourceError::Binary);
        }
        Source::new(name, &text)
    }

    /// The name under which messages show it, usually a path.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The line and column of a byte offset.
    pub fn line_column(&self, offset: usize) -> LineColumn {
        let line = self.line_index(offset);
        let before = &self.text()
            [self.0.line_starts[line] as usize..self.text().floor_char_boundary(offset)];
        LineColumn { line: line + 1, column: before.chars().count() + 1 }
    }

    /// The whole lines that a span touches, without the last line break.
    #[doc(hidden)]
    pub fn lines_around(&self, span: Span) -> Span {
        let start = self.0.line_starts[self.line_index(span.start())] as usize;
        let next = self.0.line_starts.get(self.line_index(span.end()) + 1);
        Span::new(start, next.map_or(self.text().len(), |&next| next as usize - 1))
    }

    pub(crate) fn at(&self, span: Span) -> Location {
        Location { source: self.clone(), span }
    }

    /// Whether the line break at this offset is one that not every editor shows.
    pub(super) fn is_stray_return(&self, offset: usize) -> bool {
        self.0.stray_returns.binary_search(&offset).is_ok()
    }

    fn line_index(&self, offset: usize) -> usize {
        self.0.line_starts.partition_point(|&start| start as usize <= offset) - 1
    }
}

/// A model is mostly ASCII, so in UTF-16 every other byte is zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let zeros =
        |first: usize| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros(1) * 4 > bytes.len() {
        UTF_16LE
    } else if zeros(0) * 4 > bytes.len() {
        UTF_16BE
    } else if is_mostly_utf8(bytes) {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Text in Windows-1252 hardly ever has a valid sequence of several bytes.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let wide: usize = bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().matches(|c: char| !c.is_ascii()).count())
        .sum();
    wide >= bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum()
}

/// Reads UTF-8 into which another editor has put some bytes of Windows-1252, so that they spoil nothing else.
fn with_stray_bytes(bytes: &[u8]) -> String {
    let pieces = bytes.utf8_chunks().flat_map(|chunk| {
        [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
    });
    pieces.collect()
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source({:?})", self.name())
    }
}

/// A span with the source that it lies in. It displays as `name:line:column`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    source: Source,
    span: Span,
}

impl Location {
    /// The start of a source of this name that has no text.
    #[doc(hidden)]
    pub fn nowhere(name: &str) -> Location {
        let text = Text { name: name.to_owned(), line_starts: vec![0], ..Text::default() };
        Source(Arc::new(text)).at(Span::default())
    }

    /// The source.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The bytes within the source.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The text there.
    pub fn text(&self) -> &str {
        &self.source.text()[self.span.range()]
    }

    /// The line and column where it starts.
    pub fn start(&self) -> LineColumn {
        self.source.line_column(self.span.start())
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let LineColumn { line, column } = self.start();
        write!(f, "{}:{line}:{column}", self.source.name())
    }
}
