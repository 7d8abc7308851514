//! The whole file. Its statements are written in the author's words where those mean the same in a `.dl`
//! file, and else as the reader has understood them.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use anyhow::bail;
use dlproof_kernel::{Sequent, Side};
use dlproof_parser::Printer;
use dlproof_parser::internal::PI;
use dlproof_parser::internal::archive::transcript::{Item, Transcript, transcribe};

use super::declarations::Writer;
use super::entry::{Entry, symbols};
use super::names::{Names, Renamer, theorem_name};
use super::text::{comments, written};
use crate::command::layout::{self, PAGE};
use crate::{Module, Session};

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
        let mut writer = Writer::new(&mut self.names);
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
