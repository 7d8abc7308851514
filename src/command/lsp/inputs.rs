//! What the outcome of a theorem depends on. It is checked again only when the digest of that changes.

use std::collections::{BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use dlproof_parser::Source;
use dlproof_parser::internal::dl::{self, Item, ItemKind};

use crate::command::words::words;
use crate::{Module, StatedTheorem};

/// The texts of the open documents, by their real paths.
pub(super) type Buffers = HashMap<PathBuf, String>;

fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

pub(super) fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The files that a document imports, directly or not, each after those that it imports.
#[derive(Default, PartialEq, Eq, Hash)]
pub(super) struct Imports(pub(super) Vec<Import>);

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Import {
    pub(super) path: PathBuf,
    /// Nothing if it cannot be read.
    pub(super) text: Option<String>,
}

impl Imports {
    pub(super) fn of(path: &Path, items: &[Item], open: &Buffers) -> Imports {
        let mut imports = Imports::default();
        imports.add(&real(path), items, open, &mut BTreeSet::new());
        imports
    }

    fn add(&mut self, file: &Path, items: &[Item], open: &Buffers, seen: &mut BTreeSet<PathBuf>) {
        for item in items {
            let ItemKind::ImportFile(written) = &item.kind else { continue };
            let path = real(&file.with_file_name(written.text()));
            if !seen.insert(path.clone()) {
                continue;
            }
            let source = match open.get(&path) {
                Some(text) => Source::new("", text).ok(),
                None => (path.is_file() && crate::Format::of(&path).is_some())
                    .then(|| Source::decode("", &std::fs::read(&path).ok()?).ok())
                    .flatten(),
            };
            self.add(&path, &source.as_ref().map(dl::read).unwrap_or_default(), open, seen);
            self.0.push(Import { path, text: source.map(|source| source.text().to_owned()) });
        }
    }
}

/// A theorem with what it depends on.
pub(super) struct Stated {
    pub(super) theorem: StatedTheorem,
    pub(super) digest: u64,
    /// The indices of the other theorems that it names, directly or not.
    pub(super) lemmas: Vec<usize>,
}

/// The name that an item declares, and the part of its text that gives the name its meaning.
pub(super) fn declared(item: &Item) -> Option<(&dlproof_parser::Location, &str)> {
    let text = item.location.text();
    match &item.kind {
        // Another name in the same `var x, y` is nothing to this one.
        ItemKind::Declaration(declaration)
            if !declaration.has_body()
                && !text.contains('(')
                && !words(text).any(|word| matches!(word, "keeps" | "without")) =>
        {
            Some((declaration.name(), words(text).next()?))
        }
        ItemKind::Declaration(declaration) => Some((declaration.name(), text)),
        ItemKind::Tactic(tactic) => Some((&tactic.name, text)),
        ItemKind::Theorem(theorem) => Some((&theorem.name, text)),
        _ => None,
    }
}

/// Text that cannot be read may have declared the names that it mentions.
fn unread_before(theorem: &StatedTheorem) -> Vec<String> {
    let places = theorem.module().unread().iter().map(|unread| unread.location());
    let before =
        places.take_while(|place| place.span().start() < theorem.location().span().start());
    before.map(|place| place.text().to_owned()).collect()
}

/// A theorem depends on the imports, and on each item whose name occurs in it or in another such item.
pub(super) fn of_items(module: &Module, items: &[Item], imports: &Imports) -> Vec<Stated> {
    let (mut named, mut everywhere) = (HashMap::<&str, Vec<usize>>::new(), BTreeSet::new());
    for (index, item) in items.iter().enumerate() {
        match (declared(item), &item.kind) {
            (Some((name, _)), _) => named.entry(name.text()).or_default().push(index),
            (None, ItemKind::Broken(_)) => {}
            (None, _) => _ = everywhere.insert(index),
        }
    }
    let own = |item: &Item| match declared(item) {
        Some((name, text)) => digest((name.text(), text)),
        None => digest(item.location.text()),
    };
    let mentions = |item: &Item| -> BTreeSet<usize> {
        let text = declared(item).map_or("", |(_, text)| text);
        let name = declared(item).map(|(name, _)| name.text());
        words(text).chain(name).filter_map(|word| named.get(word)).flatten().copied().collect()
    };
    let (own, mentions): (Vec<u64>, Vec<_>) =
        items.iter().map(|at| (own(at), mentions(at))).unzip();
    let is_theorem = |index: &usize| matches!(items[*index].kind, ItemKind::Theorem(_));
    // Beyond ASCII, names that are spelt differently may be one name, or look alike.
    let is_plain = words(module.source().text()).all(str::is_ascii);
    let declarations =
        items.iter().filter(|item| !is_plain && matches!(item.kind, ItemKind::Declaration(_)));
    let declarations: Vec<_> = declarations.map(|item| item.location.text()).collect();
    let (places, imports): (Vec<usize>, _) =
        ((0..items.len()).filter(is_theorem).collect(), digest((imports, declarations)));
    let stated = |(theorem, &place): (StatedTheorem, &usize)| {
        let (mut needed, mut pending) = (everywhere.clone(), vec![place]);
        while let Some(index) = pending.pop() {
            if needed.insert(index) {
                pending.extend(&mentions[index]);
            }
        }
        // Their order counts too, since a name must be declared before it is used.
        let inputs: Vec<_> = needed.iter().map(|&index| (own[index], index == place)).collect();
        let lemmas = needed.range(..place).filter_map(|index| places.binary_search(index).ok());
        Stated {
            digest: digest((inputs, imports, unread_before(&theorem))),
            theorem,
            lemmas: lemmas.collect(),
        }
    };
    module.theorems().into_iter().zip(&places).map(stated).collect()
}

/// An entry of an archive depends on the definitions that stand between the entries before it.
pub(super) fn of_entries(module: &Module) -> Vec<Stated> {
    let (text, mut shared, mut end) = (module.source().text(), 0, 0);
    let stated = |theorem: StatedTheorem| {
        let span = theorem.location().span();
        let between = text[end.min(span.start())..span.start()].trim();
        if between.contains("Definitions") {
            shared = digest((shared, between));
        }
        end = span.end();
        let digest = digest((shared, theorem.location().text(), unread_before(&theorem)));
        Stated { digest, theorem, lemmas: Vec::new() }
    };
    module.theorems().into_iter().map(stated).collect()
}
