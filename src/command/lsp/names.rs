//! What the names at the cursor mean.

use dlproof_parser::Location;
use dlproof_parser::internal::dl::Item;

use super::document::Cursor;
use crate::command::words::{word_at, words};
use crate::{Named, Role};

/// A name with what it is, from a file or from an entry of an archive.
pub(super) struct Meaning {
    pub(super) name: String,
    pub(super) role: Role,
    pub(super) location: Location,
}

pub(super) fn meanings(cursor: &Cursor) -> Vec<Meaning> {
    let is_archive = cursor.reading.is_archive();
    let Some(prover) =
        cursor.stated().filter(|_| is_archive).and_then(|at| at.theorem.prover().ok())
    else {
        let meaning = |Named { name, role, location, .. }| Meaning { name, role, location };
        return cursor.reading.module.names().into_iter().map(meaning).collect();
    };
    let meaning = |name: &str| {
        let definition = prover.scope().definition(name)?;
        let (role, location) = (Role::Declared(definition.kind()), definition.name().clone());
        Some(Meaning { name: name.to_owned(), role, location })
    };
    prover.scope().names().into_iter().filter_map(meaning).collect()
}

/// What the text before the cursor calls for.
#[derive(PartialEq, Eq)]
pub(super) enum Setting {
    Import,
    Script,
    Formula,
}

pub(super) fn item<'a>(cursor: &Cursor<'a>) -> Option<&'a Item> {
    cursor.reading.items.iter().rfind(|item| item.location.span().start() <= cursor.offset)
}

pub(super) fn setting(cursor: &Cursor) -> Setting {
    let text = cursor.source().text();
    let start = word_at(text, cursor.offset).start;
    let item = item(cursor).map_or(start, |item| item.location.span().start().min(start));
    let code = text[item..start].lines().map(|line| line.split("//").next().unwrap_or_default());
    let before: Vec<&str> = code.flat_map(words).collect();
    match before[..] {
        ["import"] => Setting::Import,
        ["tactic", _, ..] => Setting::Script,
        _ if before.contains(&"proof") && !before.contains(&"qed") => Setting::Script,
        _ => Setting::Formula,
    }
}

/// What the word at the cursor means. In a script a tactic comes first, and elsewhere last.
pub(super) fn meaning(cursor: &Cursor) -> Option<Meaning> {
    let text = cursor.source().text();
    let (word, is_script) =
        (&text[word_at(text, cursor.offset)], setting(cursor) == Setting::Script);
    let candidates = meanings(cursor).into_iter().filter(|meaning| meaning.name == word);
    candidates.min_by_key(|meaning| (meaning.role == Role::Tactic) != is_script)
}
