//! The names in a text, for tools that must cope with text that does not parse.

use std::ops::Range;

/// The words that start an item.
pub(super) const KEYWORDS: [&str; 9] =
    ["var", "const", "func", "pred", "prog", "game", "theorem", "import", "tactic"];

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.')
}

/// Every name, with its qualifier if it has one, and more.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|character| !is_in_word(character));
    pieces.map(|piece| piece.trim_matches('.')).filter(|word| !word.is_empty())
}

/// The name that touches an offset, which is empty if there is none.
pub(super) fn word_at(text: &str, offset: usize) -> Range<usize> {
    let start = text[..offset].trim_end_matches(is_in_word).len();
    let end = text.len() - text[offset..].trim_start_matches(is_in_word).len();
    start..offset.max(text[..end].trim_end_matches('.').len())
}

/// The text on one line, with single spaces.
pub(super) fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
