//! When two spellings are one name, and when two names look like one.

use std::borrow::Cow;
use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::lexer::Token;
use crate::{Diagnostic, Fragment, Location};

/// Unicode likens these to `a`, `y`, `i`, `p`, `o` and `u`, but any reader of formulas tells them apart.
const DISTINCT: [char; 6] = ['α', 'γ', 'ι', 'ρ', 'σ', 'υ'];

/// The form in which names are compared: an accent is the same whether or not it is composed with its letter.
pub fn normal(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { name.into() } else { name.nfc().collect::<String>().into() }
}

/// What all names that look like this one have in common. A name in ASCII is its own, so `l1` is not `ll`.
pub(crate) fn look(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return name.into();
    }
    let letter = |letter: char| {
        if letter.is_ascii() || DISTINCT.contains(&letter) {
            return letter.to_string();
        }
        let skeleton: String = unicode_security::skeleton(&letter.to_string()).collect();
        match skeleton.as_str() {
            "l" if letter.is_uppercase() => "I".to_owned(),
            "rn" => "m".to_owned(),
            _ => skeleton,
        }
    };
    name.nfd().map(letter).collect::<String>().into()
}

pub(crate) fn look_alike(name: Location, other: &str) -> Diagnostic {
    let spelt = |name: &str| -> String {
        let show = |c: char| if c.is_ascii() { c.into() } else { format!("<U+{:04X}>", c as u32) };
        normal(name).chars().map(show).collect()
    };
    let help = format!("they are spelt {} and {}; rename one", spelt(name.text()), spelt(other));
    let message = format!("`{}` looks like `{other}`, but is another name", name.text());
    Diagnostic::error(name, message).with_help(help)
}

/// Refuses two different names in these texts that look alike.
pub(crate) fn refuse_look_alikes<'a>(
    texts: impl Iterator<Item = &'a Fragment> + Clone,
) -> Result<(), Diagnostic> {
    if texts.clone().all(|text| text.location().text().is_ascii()) {
        return Ok(());
    }
    let mut seen = HashMap::new();
    for text in texts {
        for at in (0..text.len()).filter(|&at| text.is(at, Token::Name)) {
            let name = text.text(at);
            let first = *seen.entry(look(name)).or_insert(name);
            if first != name && normal(first) != normal(name) {
                return Err(look_alike(text.at(at), first));
            }
        }
    }
    Ok(())
}

impl Location {
    /// The text there, as names are compared.
    #[doc(hidden)]
    pub fn as_name(&self) -> Cow<'_, str> {
        normal(self.text())
    }
}
