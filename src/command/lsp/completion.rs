//! The words that may stand at the cursor.

use lsp_types::{CompletionItem, CompletionItemKind as Kind, Documentation, TextEdit};

use super::document::Cursor;
use super::documentation::Quotations;
use super::icons::icon;
use super::names::{Meaning, Setting, meanings, setting};
use super::protocol;
use crate::Role;
use crate::command::manual;
use crate::command::words::{KEYWORDS, word_at};

pub(super) fn offers(cursor: &Cursor) -> Vec<CompletionItem> {
    let (source, setting) = (cursor.source(), setting(cursor));
    let range = protocol::range(source, word_at(source.text(), cursor.offset).start..cursor.offset);
    let offer = |label: &str, kind, detail: Option<&str>, text: Option<String>| CompletionItem {
        label: label.to_owned(),
        kind: Some(kind),
        detail: detail.map(str::to_owned),
        documentation: text.map(protocol::markdown).map(Documentation::MarkupContent),
        text_edit: Some(TextEdit::new(range, label.to_owned()).into()),
        ..CompletionItem::default()
    };
    let plain = |kind| move |word: &str| offer(word, kind, None, None);
    if setting == Setting::Import {
        return dlproof_stdlib::names().map(plain(Kind::MODULE)).collect();
    }
    let (mut offers, mut quotations) = (Vec::new(), Quotations::default());
    for Meaning { name, role, location } in meanings(cursor) {
        let is_later = location.source() == source && location.span().start() > cursor.offset;
        let detail = match role {
            _ if is_later && role != Role::Tactic && !cursor.reading.is_archive() => continue,
            Role::Declared(kind) => kind.described(),
            _ if setting != Setting::Script => continue,
            Role::Theorem => "a theorem",
            _ => "a tactic",
        };
        offers.push(offer(
            &name,
            icon(role).completion,
            Some(detail),
            Some(quotations.of(&location)),
        ));
    }
    const FUNCTIONS: [&str; 9] = ["abs", "sqrt", "exp", "ln", "sin", "cos", "tan", "min", "max"];
    offers.extend(FUNCTIONS.map(plain(Kind::FUNCTION)));
    if setting == Setting::Script {
        let pages = manual::pages();
        offers.extend(
            pages.map(|at| offer(at.name, Kind::METHOD, Some(&at.signature), Some(at.markdown()))),
        );
        offers.extend(["at", "qed"].map(plain(Kind::KEYWORD)));
    } else if !cursor.reading.is_archive() {
        offers.extend(KEYWORDS.into_iter().chain(["proof"]).map(plain(Kind::KEYWORD)));
    }
    offers
}
