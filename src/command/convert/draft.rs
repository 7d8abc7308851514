//! The declarations and the statements. They are written in the author's words where those mean the same in a `.dl`
//! file, and else as the reader has understood them.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Range;

use anyhow::bail;
use dlproof_kernel::{Expr, FormulaKind, ProgramKind, Sequent, Side, Symbol, TermKind};
use dlproof_parser::Printer;
use dlproof_parser::internal::archive::transcript::{
    Item, Transcript, Word, is_builtin, transcribe,
};
use dlproof_parser::internal::{NameKind, PI};
use dlproof_tactics::internal::nodes;

use super::names::{Names, Renamer, theorem_name};
use super::text::{commented, comments, written};
use crate::command::layout::{self, PAGE};
use crate::{Module, Session, StatedTheorem};

/// Each round mends all that it finds, which may bring more to light.
const MOST_ROUNDS: usize = 8;

pub(super) struct Draft {
    archive: Module,
    pub(super) entries: Vec<Entry>,
    names: Names,
    /// The name of the first theorem with each title.
    theorems: HashMap<String, String>,
    closing: Vec<String>,
}

pub(super) struct Entry {
    pub(super) source: StatedTheorem,
    pub(super) name: String,
    transcript: Transcript,
    /// What it states, unless it is left out.
    pub(super) statement: Option<Sequent>,
    /// Whether its statement is printed with the definitions expanded.
    is_expanded: bool,
    /// The definitions that a `.dl` file cannot have as they are written.
    unusable: HashSet<String>,
    /// The file's name for each of its symbols.
    symbols: HashMap<String, String>,
    /// Its declarations, each with its name in the archive, and its theorem.
    items: Vec<(String, String)>,
    theorem: String,
    pub(super) proof: String,
    /// How it falls short of the archive's entry.
    pub(super) loss: Option<String>,
}

impl Draft {
    pub(super) fn of(archive: &Module) -> anyhow::Result<Draft> {
        let (transcripts, closing) = transcribe(archive.source());
        let (mut entries, mut taken, mut theorems) = (Vec::new(), HashSet::new(), HashMap::new());
        for (source, transcript) in archive.theorems().into_iter().zip(transcripts) {
            let name = theorem_name(source.name(), &taken);
            taken.insert(name.clone());
            theorems.entry(source.name().to_owned()).or_insert_with(|| name.clone());
            let read = source.sequent();
            let loss =
                read.as_ref().err().map(|fault| format!("is left out: {}", fault.root().message));
            let (unusable, symbols, items, theorem, proof) = Default::default();
            let statement = read.ok();
            entries.push(Entry {
                source,
                name,
                transcript,
                statement,
                is_expanded: false,
                unusable,
                symbols,
                items,
                theorem,
                proof,
                loss,
            });
        }
        let mut draft =
            Draft { archive: archive.clone(), entries, names: Names::default(), theorems, closing };
        for _ in 0..MOST_ROUNDS {
            draft.write();
            if !draft.mend()? {
                return Ok(draft);
            }
        }
        bail!("no `.dl` file was found that states what the archive does")
    }

    pub(super) fn text(&self) -> String {
        self.laid_out(|_, _, _| {})
    }

    /// The text. `place` hears the index of the entry, the name and the place of each declaration.
    fn laid_out(&self, mut place: impl FnMut(usize, &str, Range<usize>)) -> String {
        let mut text = String::new();
        for (index, entry) in self.entries.iter().enumerate() {
            text += &comments(&entry.transcript.header.before);
            text += if text.ends_with("\n\n") || text.is_empty() { "" } else { "\n" };
            for (name, item) in &entry.items {
                place(index, name, text.len()..text.len() + item.len());
                text += item;
            }
            text += &format!(
                "{}{}{}\n",
                if entry.items.is_empty() { "" } else { "\n" },
                entry.theorem,
                entry.proof
            );
        }
        (text + &comments(&self.closing)).trim_end().to_owned() + "\n"
    }

    /// The file as it stands.
    pub(super) fn load(&self) -> anyhow::Result<Module> {
        Ok(Session::new(self.archive.options().clone()).load_text("converted.dl", &self.text())?)
    }

    pub(super) fn renamer<'a>(&'a self, entry: &'a Entry) -> Renamer<'a> {
        Renamer { names: &self.names, symbols: &entry.symbols, theorems: &self.theorems }
    }

    /// Reads the file, and gives up the author's words where they fail. It says whether anything has changed.
    fn mend(&mut self) -> anyhow::Result<bool> {
        let module = self.load()?;
        let faults =
            Vec::from_iter(module.item_faults().iter().map(|fault| fault.location.span().start()));
        let mut broken = Vec::new();
        self.laid_out(|index, name, place| {
            if faults.iter().any(|fault| place.contains(fault)) {
                broken.push((index, name.to_owned()));
            }
        });
        let mut has_changed = false;
        for (index, name) in broken {
            // Later entries would only declare the same again.
            let item =
                self.entries[index].transcript.items.iter().find(|it| it.name == name).cloned();
            let is_same = |other: &Item| {
                item.as_ref().is_some_and(|it| it.name == other.name && it.body == other.body)
            };
            for entry in
                self.entries.iter_mut().filter(|it| it.transcript.items.iter().any(is_same))
            {
                has_changed |= entry.unusable.insert(name.clone());
            }
        }
        for index in (0..self.entries.len()).filter(|_| !has_changed).collect::<Vec<_>>() {
            let entry = &self.entries[index];
            let Some(statement) = &entry.statement else { continue };
            let read = module.theorem(&entry.name).and_then(|theorem| theorem.sequent().ok());
            if read.is_none() || read != self.renamer(entry).sequent(statement).ok() {
                let entry = &mut self.entries[index];
                if std::mem::replace(&mut entry.is_expanded, true) {
                    entry.statement = None;
                    entry.loss = Some("is left out: a `.dl` file cannot state it".to_owned());
                }
                has_changed = true;
            }
        }
        Ok(has_changed)
    }

    fn write(&mut self) {
        self.names = Names::default();
        self.entries.iter().for_each(|entry| entry.reserve(&mut self.names));
        let mut writer =
            Writer { names: &mut self.names, declared: HashSet::new(), said: HashSet::new() };
        self.entries.iter_mut().for_each(|entry| writer.declare(entry));
        for index in 0..self.entries.len() {
            self.entries[index].theorem = self.theorem(&self.entries[index]);
        }
    }

    fn theorem(&self, entry: &Entry) -> String {
        let Transcript { header, formula, comments: around, .. } = &entry.transcript;
        let title = [entry.source.name().to_owned()];
        let heading =
            comments(&[&title[..], &header.beside, &around.before, &around.beside].concat());
        let statement = match entry.statement.as_ref().map(|it| self.renamer(entry).sequent(it)) {
            Some(Ok(statement)) if entry.is_expanded => {
                // Reading adds the definition of pi again.
                let mut hypotheses = statement.antecedent().to_vec();
                hypotheses.pop_if(|last| {
                    symbols(&Sequent::new([], [last.clone()])).iter().any(|it| it.1.as_str() == PI)
                });
                let stated = Sequent::new(hypotheses, statement.succedent().to_vec());
                let text = match stated.antecedent() {
                    [] => layout::side(&Printer::new(), &stated, Side::Right, PAGE - 2).collect(),
                    _ => layout::sequent(&Printer::new(), &stated, PAGE - 2),
                };
                text.trim_end().replace('\n', "\n  ")
            }
            Some(Ok(_)) => written(formula, false, &|name| entry.spell(&self.names, name)),
            _ => {
                let loss = format!("This entry {}", entry.loss.as_deref().unwrap_or("is left out"));
                return heading + &comments(&[loss, entry.source.location().text().to_owned()]);
            }
        };
        format!("{heading}theorem {}:\n  {statement}\n", entry.name)
    }
}

fn names_in(words: &[Word]) -> impl Iterator<Item = &String> {
    words.iter().filter_map(|word| if let Word::Name(name) = word { Some(name) } else { None })
}

impl Entry {
    fn item(&self, name: &str) -> Option<&Item> {
        self.transcript.items.iter().find(|item| item.name == name)
    }

    fn reserve(&self, names: &mut Names) {
        let items = &self.transcript.items;
        let named =
            self.statement.iter().flat_map(Sequent::formulas).flat_map(|it| it.named().to_vec());
        let declared = items
            .iter()
            .filter(|item| item.kind == NameKind::Variable)
            .map(|item| item.name.clone());
        names.declared.extend(declared.clone());
        let variables =
            HashSet::<String>::from_iter(named.map(|var| var.to_string()).chain(declared));
        let bodies = items.iter().filter_map(|item| item.body.as_deref());
        let used = Vec::from_iter(
            bodies.chain([&self.transcript.formula[..]]).flat_map(names_in).cloned(),
        );
        let is_own = |name: &str| {
            variables.contains(name) || self.item(name).is_some_and(|it| !self.announces(it))
        };
        names
            .builtins
            .extend(used.iter().filter(|name| is_builtin(name) && !is_own(name)).cloned());
        names.written.extend(used.into_iter().chain(items.iter().map(|item| item.name.clone())));
        names.variables.extend(variables);
    }

    /// Whether the item only says that a built-in function is used.
    fn announces(&self, item: &Item) -> bool {
        let is_symbol =
            || self.statement.iter().flat_map(symbols).any(|(_, it, _)| it.as_str() == item.name);
        item.kind == NameKind::Function
            && item.body.is_none()
            && is_builtin(&item.name)
            && !is_symbol()
    }

    /// A name as the file has it, and whether it needs no parentheses.
    fn spell(&self, names: &Names, name: &str) -> (String, bool) {
        match self.symbols.get(name) {
            Some(ours) => {
                let is_bare = |item: &Item| item.kind == NameKind::Constant || item.body.is_some();
                (ours.clone(), self.item(name).is_some_and(is_bare))
            }
            None if names.builtins.contains(name)
                && self.item(name).is_none_or(|it| it.kind != NameKind::Variable) =>
            {
                (name.to_owned(), false)
            }
            None => (names.variable(name), false),
        }
    }
}

/// Declares each name where it is first needed.
struct Writer<'a> {
    names: &'a mut Names,
    /// The variables so far.
    declared: HashSet<String>,
    /// The comments so far, each with its name.
    said: HashSet<(String, String)>,
}

impl Writer<'_> {
    fn declare(&mut self, entry: &mut Entry) {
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
                None if self.names.declared.contains(name)
                    && !item.parameters.contains(&Some(name.clone())) =>
                {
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
        let parameter = |(index, name): (usize, &Option<String>)| match name {
            Some(name) if item.body.is_some() => spell(name).0,
            _ => format!("u{}", index + 1),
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
    let (name, parameters) = (name.to_owned(), vec![None; arity]);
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

/// The symbols of a statement, each with its kind and the number of its arguments.
fn symbols(statement: &Sequent) -> Vec<(NameKind, Symbol, usize)> {
    let mut found = Vec::new();
    for node in statement.formulas().flat_map(nodes) {
        let symbol = match &node {
            Expr::Term(term) => match term.kind() {
                TermKind::Apply(symbol, none) if none.is_empty() => {
                    (NameKind::Constant, symbol.clone(), 0)
                }
                TermKind::Apply(symbol, arguments) => {
                    (NameKind::Function, symbol.clone(), arguments.len())
                }
                _ => continue,
            },
            Expr::Formula(formula) => match formula.kind() {
                FormulaKind::Predicate(symbol, arguments) => {
                    (NameKind::Predicate, symbol.clone(), arguments.len())
                }
                _ => continue,
            },
            Expr::Program(program) => match program.kind() {
                ProgramKind::Symbol(symbol) => (NameKind::Program, symbol.clone(), 0),
                _ => continue,
            },
        };
        if !found.contains(&symbol) {
            found.push(symbol);
        }
    }
    found
}
