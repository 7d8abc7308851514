//! What there is to read about a name.

use std::collections::HashMap;
use std::path::Path;

use dlproof_parser::Location;
use dlproof_parser::internal::dl::{self, Item, ItemKind};

use super::document::Cursor;
use super::names::{Meaning, Setting, meaning, setting};
use super::protocol;
use crate::command::manual;
use crate::command::words::word_at;
use crate::{Format, Role};

/// Quotes declarations, and reads each file once for that.
#[derive(Default)]
pub(super) struct Quotations(HashMap<String, Vec<Item>>);

impl Quotations {
    /// The item that declares a name, without a proof, after the comment on the lines above it.
    pub(super) fn of(&mut self, name: &Location) -> String {
        const MOST_LINES: usize = 30;
        let (source, at) = (name.source(), name.span());
        let is_archive = Format::of(Path::new(source.name())) == Some(Format::Archive);
        let read = || if is_archive { Vec::new() } else { dl::read(source) };
        let items = self.0.entry(source.name().to_owned()).or_insert_with(read);
        let before = items.partition_point(|item| item.location.span().start() <= at.start());
        let span = match items[..before].last() {
            Some(Item {
                location,
                kind: ItemKind::Theorem(dl::Theorem { statement: Ok(claim), .. }),
                ..
            }) => location.span().start()..claim.location().span().end(),
            Some(item) => item.location.span().range(),
            None => source.lines_around(at).range(),
        };
        let above = source.text()[..span.start].trim_end_matches([' ', '\t']).lines().rev();
        let mut lines: Vec<&str> =
            above.take_while(|line| line.trim_start().starts_with("//")).collect();
        lines.reverse();
        lines.extend(source.text()[span].trim().lines().take(MOST_LINES));
        protocol::verbatim(&lines.join("\n"))
    }
}

/// Markdown about the word at the cursor.
pub(super) fn at(cursor: &Cursor) -> Option<String> {
    let text = cursor.source().text();
    let place = word_at(text, cursor.offset);
    let explained = text.get(place.start..=place.end).filter(|word| word.ends_with('?'));
    let page = || {
        explained.into_iter().chain([&text[place.clone()]]).find_map(|word| manual::page(word).ok())
    };
    match (meaning(cursor), (setting(cursor) == Setting::Script).then(page).flatten()) {
        (Some(Meaning { role: Role::Tactic, location, .. }), _) => {
            Some(Quotations::default().of(&location))
        }
        (_, Some(page)) => Some(page.markdown()),
        (meaning, None) => Some(Quotations::default().of(&meaning?.location)),
    }
}
