//! The script of each entry: the shortest with which `check` gives the archive's verdict.

use std::sync::OnceLock;

use anyhow::Context as _;
use dlproof_tactics::internal::Finding;
use dlproof_tactics::internal::plan::{Known, Library, renamed, shorten};
use dlproof_tactics::{Cancel, Goal, Script};

use super::draft::Draft;
use super::entry::Entry;
use super::text;
use crate::command::render::Printing;
use crate::{Module, Status};

/// The verdict that an entry is to get, with the proofs that may still give it, the next one last.
struct Aim {
    index: usize,
    status: Status,
    proofs: Vec<String>,
}

pub(super) fn add(draft: &mut Draft) -> anyhow::Result<()> {
    let (bare, mut aims) = (draft.load()?, Vec::new());
    for index in 0..draft.entries.len() {
        let entry = &draft.entries[index];
        if entry.statement.is_none() {
            continue;
        }
        let (status, mut proofs) = search(draft, entry, &bare)?;
        draft.entries[index].proof = proofs.pop().unwrap_or_default();
        aims.extend(status.map(|status| Aim { index, status, proofs }));
    }
    while !aims.is_empty() {
        let file = draft.load()?;
        aims.retain_mut(|aim| {
            let entry = &mut draft.entries[aim.index];
            let checked =
                file.theorem(&entry.name).map(|theorem| theorem.check(&Cancel::new()).status);
            if checked == Some(aim.status) {
                return false;
            }
            let next = aim.proofs.pop();
            if next.is_none() {
                entry.loss = Some(format!(
                    "is {} in the archive, but not in the converted file",
                    aim.status
                ));
            }
            entry.proof = next.unwrap_or_default();
            entry.loss.is_none()
        });
    }
    Ok(())
}

/// The verdict on the archive's entry if there is one, and what may follow its theorem, from the longest to the shortest.
fn search(
    draft: &Draft,
    entry: &Entry,
    bare: &Module,
) -> anyhow::Result<(Option<Status>, Vec<String>)> {
    let converted = bare.theorem(&entry.name).and_then(|theorem| theorem.prover().ok());
    let (theirs, ours) =
        entry.source.prover().ok().zip(converted).context("internal fault: an entry is lost")?;
    let (time, cancel, scope) = (bare.options().timeout, Cancel::new(), ours.scope().clone());
    // New variables must get the names that they will get in the converted file.
    let context = theirs
        .context(time, &cancel)
        .with_reserved_names(move |name| scope.definition(name).is_some());
    let script = match theirs.search(&context, &Goal::new(theirs.statement().clone()), &cancel).0 {
        Finding::Proved { script, .. } => renamed(&script, &mut draft.renamer(entry))?,
        Finding::Refuted(_) => {
            return Ok((Some(Status::Refuted), vec!["// This statement is false.\n".to_owned()]));
        }
        Finding::Open { .. } => return Ok((None, vec!["// No proof was found.\n".to_owned()])),
    };
    let printer = ours.printer().clone().at_most(usize::MAX);
    let written = |script: &Script| text::proof(&script.describe(&Printing(&printer)));
    let lemmas = Lemmas { draft, file: OnceLock::new() };
    let short = shorten(&ours.context(time, &cancel), ours.statement(), &script, &lemmas);
    let mut proofs = vec![String::new(), written(&script)];
    proofs.extend(short.ok().map(|short| short.as_ref().map(written).unwrap_or_default()));
    proofs.dedup();
    Ok((Some(Status::Proved), proofs))
}

/// The theorems of the file so far.
struct Lemmas<'a> {
    draft: &'a Draft,
    file: OnceLock<Option<Module>>,
}

impl Library for Lemmas<'_> {
    fn lemma(&self, name: &str) -> Option<Known> {
        let lemma = self.file.get_or_init(|| self.draft.load().ok()).as_ref()?.theorem(name)?;
        lemma.want();
        Some(Known { proof: lemma.outcome(&Cancel::new()).proof.clone()?, script: None })
    }
}
