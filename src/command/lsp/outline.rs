//! The outline of a document.

use dlproof_parser::Location;
use dlproof_parser::internal::dl::ItemKind;
use lsp_types::DocumentSymbol;

use super::document::Cursor;
use super::icons::icon;
use super::{inputs, protocol};
use crate::Role;
use crate::command::words::words;

pub(super) fn symbols(cursor: &Cursor) -> Vec<DocumentSymbol> {
    #[expect(deprecated, reason = "the type has no default for its field `deprecated`")]
    let symbol = |name: &str, role, at: &Location, whole: &Location, detail| DocumentSymbol {
        name: if name.trim().is_empty() { "(unnamed)" } else { name }.to_owned(),
        detail: Some(detail),
        kind: icon(role).symbol,
        range: protocol::range_of(whole),
        selection_range: protocol::range_of(at),
        tags: None,
        deprecated: None,
        children: None,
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
    symbols.sort_by_key(|symbol| symbol.selection_range.start);
    symbols
}
