//! Characters that make a line show in another order than it is read.

use super::lexer::Lexeme;
use crate::{Diagnostic, Location, Source, Span};

/// Whether a character changes the order in which the text around it is shown.
pub fn reorders_text(character: char) -> bool {
    matches!(character, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The blocks of Unicode for scripts such as Hebrew and Arabic.
fn runs_leftwards(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{8FF}' | '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}'
        | '\u{10800}'..='\u{10FFF}' | '\u{1E800}'..='\u{1EFFF}')
}

/// The controls in a span, and each letter that runs leftwards and has a token after it on its line: `1 - 2` would be
/// shown there as `2 - 1`.
pub(super) fn reordering_marks(source: &Source, within: Span, lexemes: &[Lexeme]) -> Vec<Span> {
    let found =
        source.text()[within.range()].match_indices(|c| reorders_text(c) || runs_leftwards(c));
    let mut marks = Vec::new();
    for (at, character) in found {
        let mark = Span::new(within.start() + at, within.start() + at + character.len());
        let after = &lexemes[lexemes.partition_point(|lexeme| lexeme.span.start() < mark.end())..];
        let is_followed =
            after.first().is_some_and(|next| next.span.start() < source.lines_around(mark).end());
        marks.extend((is_followed || character.starts_with(reorders_text)).then_some(mark));
    }
    marks
}

pub(super) fn reordering_error(mark: Location) -> Diagnostic {
    let character = mark.text().chars().next().unwrap_or_default();
    let (what, help) = match reorders_text(character) {
        true => ("control character", "remove it"),
        false => ("right-to-left letter", "end the line after it"),
    };
    Diagnostic::error(
        mark,
        format!("the {what} U+{:04X} reorders text on screen", character as u32),
    )
    .with_help(format!("{help}: what is shown could differ from what is checked"))
}
