//! Names: their documentation, their completion, where they are declared, and the outline.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::{Named, Role};
use dlproof_parser::Location;
use dlproof_parser::internal::NameKind;
use dlproof_parser::internal::dl::{self, Item, ItemKind};
use serde_json::{Value, json};

use super::document::Cursor;
use super::{inputs, protocol};
use crate::command::manual;
use crate::command::words::{KEYWORDS, word_at, words};

/// How an editor shows a kind of name, in the protocol's numbers.
struct Icon {
    completion: u8,
    symbol: u8,
}

const FUNCTION: Icon = Icon { completion: 3, symbol: 12 };
const TACTIC: Icon = Icon { completion: 2, symbol: 6 };
const KEYWORD: u8 = 14;
const MODULE: u8 = 9;

fn icon(role: Role) -> Icon {
    match role {
        Role::Declared(NameKind::Variable) => Icon { completion: 6, symbol: 13 },
        Role::Declared(NameKind::Constant) => Icon { completion: 21, symbol: 14 },
        Role::Declared(NameKind::Predicate) => Icon { completion: 10, symbol: 17 },
        Role::Theorem => Icon { completion: 7, symbol: 5 },
        Role::Tactic => TACTIC,
        _ => FUNCTION,
    }
}

/// A name with what it is, from a file or from an entry of an archive.
struct Meaning {
    name: String,
    role: Role,
    location: Location,
}

fn meanings(cursor: &Cursor) -> Vec<Meaning> {
    let is_archive = cursor.reading.items.is_empty();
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
enum Setting {
    Import,
    Script,
    Formula,
}

fn item<'a>(cursor: &Cursor<'a>) -> Option<&'a Item> {
    cursor.reading.items.iter().rfind(|item| item.location.span().start() <= cursor.offset)
}

fn setting(cursor: &Cursor) -> Setting {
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
fn meaning(cursor: &Cursor) -> Option<Meaning> {
    let text = cursor.source().text();
    let (word, is_script) =
        (&text[word_at(text, cursor.offset)], setting(cursor) == Setting::Script);
    let candidates = meanings(cursor).into_iter().filter(|meaning| meaning.name == word);
    candidates.min_by_key(|meaning| (meaning.role == Role::Tactic) != is_script)
}

/// Quotes declarations, and reads each file once for that.
#[derive(Default)]
struct Quotations(HashMap<String, Vec<Item>>);

impl Quotations {
    /// The item that declares a name, without a proof, after the comment on the lines above it.
    fn of(&mut self, name: &Location) -> String {
        const MOST_LINES: usize = 30;
        let (source, at) = (name.source(), name.span());
        let is_archive =
            crate::Format::of(Path::new(source.name())) == Some(crate::Format::Archive);
        let read = || if is_archive { Vec::new() } else { dl::read(source) };
        let items = self.0.entry(source.name().to_owned()).or_insert_with(read);
        let before = items.partition_point(|item| item.location.span().start() <= at.start());
        let span = match items[..before].last() {
            Some(Item {
                location,
                kind: ItemKind::Theorem(dl::Theorem { statement: Ok(claim), .. }),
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
pub(super) fn documentation(cursor: &Cursor) -> Option<String> {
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

pub(super) fn completion(cursor: &Cursor) -> Option<Value> {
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
            _ if is_later && role != Role::Tactic && !cursor.reading.items.is_empty() => continue,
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
    } else if !cursor.reading.items.is_empty() {
        offers.extend(KEYWORDS.into_iter().chain(["proof"]).map(plain(KEYWORD)));
    }
    Some(offers.into())
}

/// The library is inside the binary, so an editor is given a copy of a module in the user's cache.
fn library_file(name: &str) -> Option<PathBuf> {
    let text = dlproof_stdlib::text(name)?;
    let cache = std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|at| at.is_absolute());
    let cache = cache.or_else(|| Some(std::env::home_dir()?.join(".cache")))?;
    let folder = cache.join("dlproof").join(env!("CARGO_PKG_VERSION"));
    let path = folder.join(format!("{name}.dl"));
    if !std::fs::read(&path).is_ok_and(|known| known == text.as_bytes()) {
        std::fs::create_dir_all(folder).and_then(|()| std::fs::write(&path, text)).ok()?;
    }
    Some(path)
}

/// The protocol's location, for a place in another file.
pub(super) fn link(location: &Location) -> Option<Value> {
    let name = location.source().name();
    let path = library_file(name).or_else(|| Path::new(name).canonicalize().ok())?;
    Some(json!({ "uri": protocol::uri(&path), "range": protocol::range_of(location) }))
}

pub(super) fn definition(cursor: &Cursor) -> Option<Value> {
    let within = item(cursor).filter(|item| cursor.offset <= item.location.span().end());
    let module = match within.map(|item| &item.kind) {
        Some(ItemKind::ImportLibrary(name)) => name.text().into(),
        Some(ItemKind::ImportFile(path)) => {
            Path::new(cursor.source().name()).with_file_name(path.text())
        }
        _ => {
            let location = meaning(cursor)?.location;
            let here = || json!({ "uri": cursor.uri, "range": protocol::range_of(&location) });
            return if location.source() == cursor.source() {
                Some(here())
            } else {
                link(&location)
            };
        }
    };
    link(&Location::nowhere(&module.to_string_lossy()))
}

pub(super) fn outline(cursor: &Cursor) -> Option<Value> {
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
