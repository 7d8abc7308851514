//! The words that may stand at the cursor.

use serde_json::{Value, json};

use super::document::Cursor;
use super::documentation::Quotations;
use super::icons::{FUNCTION, KEYWORD, MODULE, TACTIC, icon};
use super::names::{Meaning, Setting, meanings, setting};
use super::protocol;
use crate::Role;
use crate::command::manual;
use crate::command::words::{KEYWORDS, word_at};

pub(super) fn offers(cursor: &Cursor) -> Option<Value> {
    let (source, setting) = (cursor.source(), setting(cursor));
    let range = protocol::range(source, word_at(source.text(), cursor.offset).start..cursor.offset);
    let offer = |label: &str, kind: u8, detail: Option<&str>, documentation: Option<String>| {
        let edit = json!({ "range": range, "newText": label });
        let mut offer = json!({ "label": label, "kind": kind, "textEdit": edit });
        detail.into_iter().for_each(|detail| offer["detail"] = detail.into());
        documentation
            .into_iter()
            .for_each(|text| offer["documentation"] = protocol::markdown(&text));
        offer
    };
    let plain = |kind| move |word: &str| offer(word, kind, None, None);
    if setting == Setting::Import {
        return Some(dlproof_stdlib::names().map(plain(MODULE)).collect());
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
    offers.extend(FUNCTIONS.map(plain(FUNCTION.completion)));
    if setting == Setting::Script {
        let pages = manual::pages();
        offers.extend(
            pages.map(|at| {
                offer(at.name, TACTIC.completion, Some(&at.signature), Some(at.markdown()))
            }),
        );
        offers.extend(["at", "qed"].map(plain(KEYWORD)));
    } else if !cursor.reading.is_archive() {
        offers.extend(KEYWORDS.into_iter().chain(["proof"]).map(plain(KEYWORD)));
    }
    Some(offers.into())
}
