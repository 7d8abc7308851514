//! What lies between tokens: comments and invisible characters. Where editors disagree on it, it is refused.

use crate::Source;

/// Some editors start a new line at these, and others do not.
const SEPARATORS: [char; 5] = ['\u{B}', '\u{C}', '\u{85}', '\u{2028}', '\u{2029}'];

/// Unicode's default ignorable code points, which a font draws as nothing.
pub(crate) fn is_invisible(character: char) -> bool {
    matches!(character, '\u{AD}' | '\u{34F}' | '\u{61C}' | '\u{115F}' | '\u{1160}' | '\u{17B4}' | '\u{17B5}'
        | '\u{180B}'..='\u{180F}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{206F}'
        | '\u{3164}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' | '\u{FFA0}' | '\u{FFF0}'..='\u{FFF8}'
        | '\u{1BCA0}'..='\u{1BCA3}' | '\u{1D173}'..='\u{1D17A}' | '\u{E0000}'..='\u{E0FFF}')
}

/// How far a comment reaches.
pub(super) enum Reach {
    /// To this offset, for every editor.
    Certain(usize),
    /// Some editors end it at this offset, and others later.
    Disputed(usize),
}

/// The reach of the `//` comment at `start`, in a text that stops at `end`.
pub(super) fn line_comment(source: &Source, start: usize, end: usize) -> Reach {
    let text = &source.text()[..end];
    let mut separator = None;
    let mut characters = text[start..].char_indices().map(|(at, found)| (start + at, found));
    loop {
        match (characters.next(), separator) {
            (None, _) => return Reach::Certain(end),
            (Some((at, '\n')), _) if !source.is_stray_return(at) => return Reach::Certain(at),
            (Some((at, found)), _) if found == '\n' || SEPARATORS.contains(&found) => {
                separator = Some(at);
            }
            (Some((at, _)), Some(_)) if text[at..].starts_with("//") => separator = None,
            (Some((_, found)), Some(at)) if !found.is_whitespace() => return Reach::Disputed(at),
            _ => {}
        }
    }
}

/// Whether the inside of a `/* */` comment has something that looks like its end.
pub(super) fn seems_to_end(comment: &str) -> bool {
    let mut is_after_star = false;
    !comment.is_ascii()
        && comment.chars().filter(|&found| !is_invisible(found)).any(|found| {
            let was_after_star = std::mem::replace(&mut is_after_star, "*∗＊⁎".contains(found));
            was_after_star && "/∕⁄／".contains(found)
        })
}

/// Whether what stands before and after an invisible character would be read as one token without it.
pub(super) fn seems_joined(before: &str, after: &str) -> bool {
    let is_in_word = |found: char| found.is_alphanumeric() || found == '_';
    let is_in_sign = |found: char| "<>=-−–|+:/*!^@".contains(found);
    before.chars().next_back().zip(after.chars().next()).is_some_and(|(left, right)| {
        (is_in_word(left) && is_in_word(right)) || (is_in_sign(left) && is_in_sign(right))
    })
}
