//! The outline of a document.

use dlproof_parser::Location;
use dlproof_parser::internal::dl::ItemKind;
use serde_json::{Value, json};

use super::document::Cursor;
use super::icons::icon;
use super::{inputs, protocol};
use crate::Role;
use crate::command::words::words;

pub(super) fn symbols(cursor: &Cursor) -> Option<Value> {
    let symbol = |name: &str, role, at: &Location, whole: &Location, detail: String| {
        let name = if name.trim().is_empty() { "(unnamed)" } else { name };
        let (range, selection) = (protocol::range_of(whole), protocol::range_of(at));
        let kind = icon(role).symbol;
        let symbol = json!({ "name": name, "detail": detail, "kind": kind, "range": range, "selectionRange": selection });
        (at.span().start(), symbol)
    };
    let theorems = cursor.reading.theorems.iter().map(|stated| {
        let status = cursor.document.known(stated).map(|known| known.outcome.status.to_string());
        let (theorem, status) = (&stated.theorem, status.unwrap_or_default());
        symbol(theorem.name(), Role::Theorem, theorem.name_location(), theorem.location(), status)
    });
    let others = cursor.reading.items.iter().filter_map(|item| {
        let role = match &item.kind {
            ItemKind::Declaration(declaration) => Role::Declared(declaration.kind()),
            ItemKind::Tactic(_) => Role::Tactic,
            _ => return None,
        };
        let (name, text) = inputs::declared(item)?;
        // The names of one `var x, y` are not parts of each other.
        let whole = if text == item.location.text() { &item.location } else { name };
        Some(symbol(name.text(), role, name, whole, words(text).next()?.to_owned()))
    });
    let mut symbols: Vec<_> = theorems.chain(others).collect();
    symbols.sort_by_key(|(start, _)| *start);
    Some(symbols.into_iter().map(|(_, symbol)| symbol).collect())
}
