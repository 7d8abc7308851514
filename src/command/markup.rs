//! Users' text within XML, HTML and SVG.

use super::terminal::is_active;

/// XML 1.0 has no way at all to write most control characters, so they are spelt out.
pub(super) fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '"' => "&quot;".to_owned(),
        '\t' | '\n' | '\r' => format!("&#{};", character as u32),
        _ if is_active(character) || matches!(character, '\u{fffe}' | '\u{ffff}') => {
            character.escape_unicode().to_string()
        }
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}
