//! An open file, with the outcomes that its edits have left standing.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use dlproof_parser::internal::dl::{self, Item};
use dlproof_parser::limits::STACK_BYTES;
use dlproof_parser::{Location, Source};
use lsp_types::{Position, Uri};

use super::inputs::{self, Buffers, Imports, Stated};
use super::protocol;
use crate::{Cancel, Format, LoadError, Module, Options, Outcome, Session, StatedTheorem, Status};

pub(super) struct Document {
    pub(super) uri: Uri,
    path: PathBuf,
    options: Options,
    text: String,
    pub(super) version: Option<i32>,
    /// Where the latest edit starts.
    edited: usize,
    is_stale: bool,
    /// It keeps the imported modules, with the outcomes of their theorems.
    session: Session,
    imports: Imports,
    pub(super) reading: Result<Reading, LoadError>,
    /// By the digest of their inputs.
    finished: HashMap<u64, Finished>,
    running: HashMap<u64, Running>,
    pub(super) unpublished_since: Option<Instant>,
}

pub(super) struct Reading {
    pub(super) module: Module,
    /// None for an archive.
    pub(super) items: Vec<Item>,
    pub(super) theorems: Vec<Stated>,
}

impl Reading {
    pub(super) fn is_archive(&self) -> bool {
        Format::of(Path::new(self.module.source().name())) == Some(Format::Archive)
    }
}

/// A check, which is cancelled when nothing waits for it any more.
struct Running(Cancel);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

#[derive(Clone)]
struct Finished {
    /// The theorem in the text that was checked.
    then: Location,
    outcome: Arc<Outcome>,
}

/// What the thread of a check reports.
pub(super) struct Checked {
    digest: u64,
    cancel: Cancel,
    finished: Finished,
    /// Whether the check is over, as opposed to going on to look for a counterexample.
    is_last: bool,
}

/// An outcome, whose locations may be those of an earlier text, with its theorem in the present one.
pub(super) struct Known<'a> {
    pub(super) theorem: &'a StatedTheorem,
    pub(super) outcome: &'a Outcome,
    then: &'a Location,
}

impl Known<'_> {
    /// Where a location of the outcome is now, if it is within the theorem.
    pub(super) fn locate(&self, location: &Location) -> Option<Range<usize>> {
        let (part, whole) = (location.span(), self.then.span());
        let is_within = whole.to(part) == whole && location.source() == self.then.source();
        let moved = |offset: usize| offset - whole.start() + self.theorem.location().span().start();
        is_within.then(|| moved(part.start())..moved(part.end()))
    }
}

/// The place that a request is about.
pub(super) struct Cursor<'a> {
    pub(super) document: &'a Document,
    pub(super) reading: &'a Reading,
    pub(super) offset: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn source(&self) -> &'a Source {
        self.reading.module.source()
    }

    /// The theorem that it is in, or just behind on the same line.
    pub(super) fn stated(&self) -> Option<&'a Stated> {
        let starts_before = |at: &&Stated| at.theorem.location().span().start() <= self.offset;
        let stated = self.reading.theorems.iter().rfind(starts_before)?;
        let end = stated.theorem.location().span().end().min(self.offset);
        (!self.source().text()[end..self.offset].contains('\n')).then_some(stated)
    }
}

impl Document {
    pub(super) fn new(uri: Uri, path: PathBuf, options: Options) -> Document {
        Document {
            uri,
            path,
            session: Session::new(options.clone()),
            options,
            text: String::new(),
            version: None,
            edited: 0,
            is_stale: true,
            imports: Imports::default(),
            reading: Err(LoadError::NotAFile),
            finished: HashMap::new(),
            running: HashMap::new(),
            unpublished_since: None,
        }
    }

    pub(super) fn edit(&mut self, text: &str, version: Option<i32>) {
        self.edited =
            self.text.bytes().zip(text.bytes()).take_while(|(old, new)| old == new).count();
        (self.text, self.version, self.is_stale) = (text.to_owned(), version, true);
    }

    /// Hears that a file has changed, or without a path that any may have.
    pub(super) fn notice(&mut self, changed: Option<&Path>) {
        let changed = changed.map(inputs::real);
        let is_meant = |path: &PathBuf| changed.as_ref().is_none_or(|changed| changed == path);
        self.is_stale |= self.imports.0.iter().any(|at| at.text.is_none() || is_meant(&at.path));
    }

    pub(super) fn is_stale(&self) -> bool {
        self.is_stale
    }

    pub(super) fn buffer(&self) -> (PathBuf, String) {
        (inputs::real(&self.path), self.text.clone())
    }

    /// Reads the text, and drops the outcomes and checks of theorems whose inputs have changed.
    pub(super) fn refresh(&mut self, open: &Buffers) {
        self.reading = self.read(open);
        let wanted: HashSet<u64> = self.theorems().iter().map(|stated| stated.digest).collect();
        self.finished.retain(|digest, _| wanted.contains(digest));
        self.running.retain(|digest, _| wanted.contains(digest));
        self.is_stale = false;
        self.unpublished_since.get_or_insert_with(Instant::now);
    }

    fn read(&mut self, open: &Buffers) -> Result<Reading, LoadError> {
        if Format::of(&self.path) != Some(Format::Dl) {
            let module = self.session.load_text(&self.path, &self.text)?;
            return Ok(Reading {
                items: Vec::new(),
                theorems: inputs::of_entries(&module),
                module,
            });
        }
        let source = Source::new(&self.path.to_string_lossy(), &self.text);
        let items = dl::read(&source.map_err(LoadError::Text)?);
        let imports = Imports::of(&self.path, &items, open);
        if imports != self.imports {
            self.session = Session::new(self.options.clone());
            for import in imports.0.iter().filter(|import| open.contains_key(&import.path)) {
                // If this fails, the import that names the file says why.
                self.session.load_text(&import.path, &open[&import.path]).ok();
            }
            self.imports = imports;
        }
        let module = self.session.load_text(&self.path, &self.text)?;
        Ok(Reading { theorems: inputs::of_items(&module, &items, &self.imports), items, module })
    }

    pub(super) fn theorems(&self) -> &[Stated] {
        self.reading.as_ref().map_or(&[], |reading| &reading.theorems)
    }

    pub(super) fn known<'a>(&'a self, stated: &'a Stated) -> Option<Known<'a>> {
        let Finished { then, outcome } = self.finished.get(&stated.digest)?;
        Some(Known { theorem: &stated.theorem, outcome, then })
    }

    pub(super) fn cursor(&self, position: Position) -> Option<Cursor<'_>> {
        let reading = self.reading.as_ref().ok()?;
        let offset = protocol::offset(reading.module.source().text(), position);
        Some(Cursor { document: self, reading, offset })
    }

    pub(super) fn is_busy(&self) -> bool {
        self.running.keys().any(|digest| !self.finished.contains_key(digest))
    }

    /// Starts as many checks as there are cores, nearest to the edit first. The edited theorem never waits.
    pub(super) fn start_checks(
        &mut self,
        report: impl Fn(Checked) + Clone + Send + Sync + 'static,
    ) {
        let Ok(Reading { theorems, .. }) = &self.reading else { return };
        let cores = std::thread::available_parallelism().map_or(1, usize::from).max(2);
        let starts_before = |at: &Stated| at.theorem.location().span().start() <= self.edited;
        let edited = theorems.partition_point(starts_before).saturating_sub(1);
        for index in (edited..theorems.len()).chain(0..edited) {
            let Stated { theorem, digest, lemmas } = &theorems[index];
            let checking = self.running.keys().filter(|at| !self.finished.contains_key(at)).count();
            if index != edited && (checking >= cores || self.running.len() >= 4 * cores) {
                return;
            }
            if self.finished.contains_key(digest) || self.running.contains_key(digest) {
                continue;
            }
            let with_outcome = |&index: &usize| {
                let Stated { theorem, digest, .. } = &theorems[index];
                Some((theorem.clone(), self.finished.get(digest)?.outcome.clone()))
            };
            let lemmas: Vec<_> = lemmas.iter().filter_map(with_outcome).collect();
            let (theorem, digest, report) = (theorem.clone(), *digest, report.clone());
            let cancel = Cancel::new();
            let running = Running(cancel.clone());
            let check = move || {
                lemmas.iter().for_each(|(lemma, outcome)| lemma.adopt(outcome));
                let (then, checking) = (theorem.location().clone(), cancel.clone());
                let tell = move |outcome, is_last| {
                    let finished = Finished { then: then.clone(), outcome };
                    report(Checked { digest, cancel: checking.clone(), finished, is_last });
                };
                let tell_early = tell.clone();
                // An unfinished script is the usual thing here, and its goals should not wait for a search.
                let preview = move |outcome: Arc<Outcome>| {
                    if outcome.status == Status::Open {
                        tell_early(outcome, false);
                    }
                };
                tell(theorem.check_with_preview(&cancel, preview), true);
            };
            // Without a thread the theorem stays unchecked, and is tried again after the next event.
            if std::thread::Builder::new().stack_size(STACK_BYTES).spawn(check).is_ok() {
                self.running.insert(digest, running);
            }
        }
    }

    pub(super) fn receive(&mut self, checked: &Checked) {
        if !checked.cancel.is_cancelled() {
            self.running.retain(|digest, _| *digest != checked.digest || !checked.is_last);
            self.finished.insert(checked.digest, checked.finished.clone());
            self.unpublished_since.get_or_insert_with(Instant::now);
        }
    }
}
