//! The lemmas that scripts name. KeYmaera X keeps them across files, so one may be in any archive of the folder.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use dlproof_parser::limits::MAX_FILE_BYTES;
use dlproof_tactics::internal::Finding;
use dlproof_tactics::internal::plan::{Known, Library};
use dlproof_tactics::{Cancel, Context, Goal};

use crate::{Format, Session, StatedTheorem};

pub(super) struct Lemmas<'a> {
    client: &'a StatedTheorem,
    /// That of the whole search, whose time the lemmas share.
    pub(super) context: &'a Context,
    cancel: &'a Cancel,
    /// The theorems that wait for the client, none of which it may use.
    waiting: Vec<String>,
    known: Mutex<HashMap<String, Option<Known>>>,
}

impl<'a> Lemmas<'a> {
    pub(super) fn new(client: &'a StatedTheorem, context: &'a Context, cancel: &'a Cancel) -> Self {
        Self { client, context, cancel, waiting: vec![], known: Mutex::default() }
    }

    fn prove(&self, name: &str) -> Option<Known> {
        let waiting = [&self.waiting[..], &[self.client.name().to_owned()]].concat();
        if waiting.iter().any(|client| client == name) {
            return None;
        }
        let lemma = self.client.lemma_of_scripts(name)?;
        // With only earlier entries to wait for, no check waits for itself.
        if self.waiting.is_empty()
            && lemma.module() == self.client.module()
            && lemma.index() < self.client.index()
        {
            lemma.want();
            return Some(Known { proof: lemma.outcome(self.cancel).proof.clone()?, script: None });
        }
        let prover = lemma.prover().ok()?;
        let context = prover.context(self.context.time_left(), self.cancel);
        let lemmas = Lemmas { waiting, ..Lemmas::new(&lemma, &context, self.cancel) };
        match prover.search_with(&lemmas, &Goal::new(prover.statement.clone())).0 {
            Finding::Proved { proof, script } => Some(Known { proof, script: Some(script) }),
            _ => None,
        }
    }
}

impl Library for Lemmas<'_> {
    fn lemma(&self, name: &str) -> Option<Known> {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(name.to_owned()).or_insert_with(|| self.prove(name)).clone()
    }
}

impl StatedTheorem {
    /// The entry that `useLemma` means by this name: one of the same archive, or else of the first beside it.
    pub(crate) fn lemma_of_scripts(&self, name: &str) -> Option<StatedTheorem> {
        let module = self.module();
        module.theorem(name).or_else(|| {
            let mut session = Session::new(module.options().clone());
            let beside = archives_beside(Path::new(module.source().name()));
            let mut likely = beside.into_iter().filter(|path| mentions(path, name));
            likely.find_map(|path| session.load(path).ok()?.theorem(name))
        })
    }
}

fn archives_beside(file: &Path) -> Vec<PathBuf> {
    let folder = file.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut paths = Vec::from_iter(entries.map(|entry| entry.path()));
    paths.retain(|path| Format::of(path) == Some(Format::Archive));
    paths.sort();
    paths
}

fn mentions(path: &Path, name: &str) -> bool {
    let is_readable =
        path.metadata().is_ok_and(|it| it.is_file() && it.len() <= MAX_FILE_BYTES as u64);
    is_readable
        && std::fs::read(path).is_ok_and(|bytes| String::from_utf8_lossy(&bytes).contains(name))
}
