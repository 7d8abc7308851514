//! The declarations of an entry, as far as the file does not have them yet.

use std::collections::{BTreeSet, HashSet};

use dlproof_kernel::Expr;
use dlproof_parser::internal::archive::transcript::{Item, Word};
use dlproof_parser::internal::{NameKind, PI};
use dlproof_tactics::internal::nodes;

use super::entry::{Entry, names_in, symbols};
use super::names::Names;
use super::text::{commented, comments, written};
use crate::command::layout::PAGE;

/// Declares each name where it is first needed.
pub(super) struct Writer<'a> {
    names: &'a mut Names,
    /// The variables so far.
    declared: HashSet<String>,
    /// The comments so far, each with its name.
    said: HashSet<(String, String)>,
}

impl<'n> Writer<'n> {
    pub(super) fn new(names: &'n mut Names) -> Self {
        Self { names, declared: HashSet::new(), said: HashSet::new() }
    }

    pub(super) fn declare(&mut self, entry: &mut Entry) {
        (entry.symbols, entry.items) = Default::default();
        let Some(statement) = entry.statement.clone() else { return };
        let (items, mut begun) = (entry.transcript.items.clone(), HashSet::new());
        let mut plain = BTreeSet::new();
        for node in statement.formulas().flat_map(nodes) {
            plain.extend(if let Expr::Program(program) = node {
                program.written().to_vec()
            } else {
                vec![]
            });
        }
        plain.extend(statement.formulas().flat_map(|formula| formula.free().to_vec()));
        let undeclared = plain
            .iter()
            .map(ToString::to_string)
            .filter(|name| entry.item(name).is_none_or(|it| it.kind != NameKind::Variable));
        let undeclared = Vec::from_iter(undeclared.map(|name| bare(NameKind::Variable, &name, 0)));
        let variables = items.iter().filter(|item| item.kind == NameKind::Variable);
        variables.chain(&undeclared).for_each(|item| self.variable(entry, item));
        for (kind, symbol, arity) in symbols(&statement) {
            if entry.item(symbol.as_str()).is_none() && symbol.as_str() != PI {
                self.symbol(
                    entry,
                    &Item {
                        is_game: symbol.footprint().game,
                        ..bare(kind, symbol.as_str(), arity)
                    },
                );
            }
        }
        items.iter().for_each(|item| self.after_its_parts(entry, item, &items, &mut begun));
    }

    fn after_its_parts<'a>(
        &mut self,
        entry: &mut Entry,
        item: &'a Item,
        all: &'a [Item],
        begun: &mut HashSet<&'a str>,
    ) {
        if item.kind == NameKind::Variable || entry.announces(item) || !begun.insert(&item.name) {
            return;
        }
        for name in item.body.iter().flat_map(|body| names_in(body)) {
            let part = all.iter().find(|other| other.name == *name);
            match part {
                Some(part) => self.after_its_parts(entry, part, all, begun),
                // A shared definition may read a variable that only a later entry declares.
                None if self.names.declared.contains(name) && !item.parameters.contains(name) => {
                    self.variable(entry, &bare(NameKind::Variable, name, 0));
                }
                None => {}
            }
        }
        self.symbol(entry, item);
    }

    fn variable(&mut self, entry: &mut Entry, item: &Item) {
        let name = self.names.variable(&item.name);
        let text = self.declared.insert(name.clone()).then(|| format!("var {name}"));
        self.add(entry, item, &name, text);
    }

    fn symbol(&mut self, entry: &mut Entry, item: &Item) {
        let keyword = match item.kind {
            NameKind::Constant
                if item.body.as_ref().is_none_or(|it| self.is_constant(entry, it)) =>
            {
                "const"
            }
            NameKind::Predicate => "pred",
            NameKind::Program if item.is_game && item.body.is_none() => "game",
            NameKind::Program => "prog",
            _ => "func",
        };
        let spell = |name: &str| entry.spell(self.names, name);
        // Without a body the names say nothing, and two entries may differ in them.
        let parameter = |(index, name): (usize, &String)| match item.body {
            Some(_) => spell(name).0,
            None => format!("u{}", index + 1),
        };
        let parameters = Vec::from_iter(item.parameters.iter().enumerate().map(parameter));
        let is_bare = parameters.is_empty() && (keyword != "pred" || item.body.is_some());
        let head = if is_bare { String::new() } else { format!("({})", parameters.join(", ")) };
        let body = |words: &[Word]| {
            let body = written(words, true, &spell);
            match body.trim_end_matches([';', ' ']) {
                braced if keyword == "prog" && is_braced(words) => format!(" := {braced}"),
                _ if keyword == "prog" => format!(" := {{ {body} }}"),
                _ if body.contains('\n') && !body.ends_with("\n)") => format!(" :=\n  {body}"),
                _ => format!(" := {body}"),
            }
        };
        let rest = head.clone() + &item.body.as_deref().map(body).unwrap_or_default();
        if entry.unusable.contains(&item.name) {
            let text = comments(&[format!("{keyword} {}{rest}", item.name)]);
            return self.add(entry, item, &item.name, Some(text.trim_end().to_owned()));
        }
        let is_meant = |word: &&Word| matches!(word, Word::Name(_) | Word::Sign(_));
        let meant = item.body.iter().flatten().filter(is_meant).cloned().collect::<Vec<_>>();
        let spaced = meant.into_iter().flat_map(|word| match word {
            Word::Name(_) => vec![Word::Space, word],
            _ => vec![word],
        });
        let meaning = format!("{keyword}{head} {}", written(&Vec::from_iter(spaced), true, &spell));
        let (name, is_new) = self.names.symbol(&item.name, &meaning);
        self.add(entry, item, &name, is_new.then(|| format!("{keyword} {name}{rest}")));
        entry.symbols.insert(item.name.clone(), name);
    }

    /// Whether a body plainly reads no variable.
    fn is_constant(&self, entry: &Entry, body: &[Word]) -> bool {
        let is_fixed = |name: &String| match entry.symbols.get(name) {
            Some(ours) => self.names.symbols[ours].starts_with("const"),
            None => self.names.builtins.contains(name),
        };
        names_in(body).all(is_fixed)
    }

    /// Adds a declaration. Of one that the file has already, only new comments are kept.
    fn add(&mut self, entry: &mut Entry, item: &Item, name: &str, text: Option<String>) {
        let mut unsaid = |all: &[String]| {
            let is_new =
                |comment: &&String| self.said.insert((name.to_owned(), comment.trim().to_owned()));
            Vec::from_iter(all.iter().filter(is_new).cloned())
        };
        let (before, beside) = (unsaid(&item.comments.before), unsaid(&item.comments.beside));
        let text = match text {
            Some(text) => comments(&before) + &commented(&text, &beside),
            None => comments(&[before, beside].concat()).replace("\n// ", "\n//   ").replacen(
                "// ",
                &format!("// {name}: "),
                1,
            ),
        };
        // Plain variables and constants share a line.
        let is_list = |text: &str, word: &str| text.starts_with(word) && !text.contains(['/', ':']);
        match entry.items.last_mut() {
            _ if text.is_empty() => {}
            Some((_, last))
                if last.len() + text.len() < PAGE
                    && ["var ", "const "]
                        .iter()
                        .any(|it| is_list(last, it) && is_list(&text, it)) =>
            {
                *last = format!("{}, {name}\n", last.trim_end());
            }
            _ => entry.items.push((item.name.clone(), text)),
        }
    }
}

fn bare(kind: NameKind, name: &str, arity: usize) -> Item {
    let (name, parameters) = (name.to_owned(), vec![String::new(); arity]);
    Item { kind, is_game: false, name, parameters, body: None, comments: Default::default() }
}

/// Whether one pair of braces encloses all of a program.
fn is_braced(words: &[Word]) -> bool {
    let mut depth = 0;
    let mut outside = words.iter().skip_while(|word| {
        let is = |sign: &str| matches!(word, Word::Sign(it) if it == sign);
        depth += i32::from(is("{")) - i32::from(is("}"));
        depth > 0
    });
    outside.next() == Some(&Word::Sign("}".to_owned()))
        && outside.all(|word| matches!(word, Word::Space) || *word == Word::Sign(";".to_owned()))
}
