//! A folder of saved proofs, one file for each theorem.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use dlproof_kernel::Sequent;
use dlproof_parser::Diagnostic;
use dlproof_parser::internal::Fragment;
use dlproof_tactics::Proof;
use dlproof_verify::{MAX_BYTES, read, read_file};
use sha2::{Digest, Sha256};

use super::powers::as_encoded;
use super::rebuild::rebuild;
use super::{Error, Guard, run, write};
use crate::{Outcome, StatedTheorem};

const EXTENSION: &str = "proof";
/// The characters of a file's or a theorem's name that go into the name of a proof.
const LONGEST_PART: usize = 80;
const DIGEST_BYTES: usize = 16;
const SAVE_AGAIN: &str = "prove it again with `dlproof check --save-proofs`";

/// Why a proof is not saved.
#[derive(Debug)]
#[non_exhaustive]
pub enum SaveError {
    /// The theorem is not [`Proved`](crate::Status::Proved) by this outcome's own proof.
    NoProof,
    /// Its text would be past the limit on the size of a saved proof.
    TooLong,
    /// This file cannot be written.
    Io(PathBuf, io::Error),
}

impl fmt::Display for SaveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SaveError::NoProof => f.write_str("there is no proof by the kernel alone"),
            SaveError::TooLong => Error::TooLong.fmt(f),
            SaveError::Io(path, error) => write!(f, "cannot write `{}`: {error}", path.display()),
        }
    }
}

impl std::error::Error for SaveError {}

/// `FILE-THEOREM-DIGEST`. It has nothing that a file system gives a meaning to, and does not depend on where the
/// source or the folder lies. The digest only keeps names apart.
struct FileName {
    /// All before the digest.
    start: String,
    stem: String,
}

fn digest(text: &str) -> String {
    Sha256::digest(text)[..DIGEST_BYTES].iter().map(|byte| format!("{byte:02x}")).collect()
}

impl FileName {
    fn of(theorem: &StatedTheorem, statement: &Sequent) -> Option<FileName> {
        let source = Path::new(theorem.module().source().name()).file_name()?.to_string_lossy();
        let clean = |name: &str| -> String {
            name.chars()
                .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' })
                .take(LONGEST_PART)
                .collect()
        };
        let start = format!("{}-{}-", clean(&source), clean(theorem.name()));
        let identity = format!("{source}\0{}\0{}", theorem.name(), write::statement(statement)?);
        Some(FileName { stem: format!("{start}{}", digest(&identity)), start })
    }

    /// Two copies of a file may prove a theorem from different lemmas, and then each needs its own proof.
    fn with_lemmas(&self, lemmas: &[(String, Sequent)]) -> Option<String> {
        let mut identity = String::new();
        for (name, statement) in lemmas {
            identity += &format!("{name}\0{}", write::statement(statement)?);
        }
        let more =
            if lemmas.is_empty() { String::new() } else { format!("-{}", digest(&identity)) };
        Some(format!("{}{more}.{EXTENSION}", self.stem))
    }

    /// Where the proof is if it used no lemma.
    fn plain(&self, folder: &Path) -> PathBuf {
        folder.join(format!("{}.{EXTENSION}", self.stem))
    }

    /// The proof that used no lemma, or else those that used some.
    fn candidates(&self, folder: &Path) -> Vec<PathBuf> {
        let plain = self.plain(folder);
        if plain.exists() { vec![plain] } else { proofs_starting_with(folder, &self.stem) }
    }
}

fn proofs_starting_with(folder: &Path, start: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let named = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(start));
    let mut paths: Vec<_> = named.map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == EXTENSION));
    paths.sort();
    paths
}

impl StatedTheorem {
    /// Writes the proof of `outcome`, which is this theorem's, into an existing folder, and gives the file's path.
    /// The file is never seen half written.
    pub fn save_proof(&self, outcome: &Outcome, folder: &Path) -> Result<PathBuf, SaveError> {
        let proof = outcome.proof.as_ref().ok_or(SaveError::NoProof)?;
        let name = FileName::of(self, proof.sequent())
            .and_then(|name| name.with_lemmas(&outcome.lemmas))
            .ok_or(SaveError::NoProof)?;
        let text = write::proof(proof, &outcome.lemmas).ok_or(SaveError::NoProof)?;
        if text.len() > MAX_BYTES {
            return Err(SaveError::TooLong);
        }
        let path = folder.join(name);
        write_atomically(folder, &path, &text)
            .map_err(|error| SaveError::Io(path.clone(), error))?;
        Ok(path)
    }

    /// Checks the proof that `folder` has for this theorem. Gives `None` if that is interrupted.
    pub(crate) fn replay(
        &self,
        folder: &Path,
        statement: &Sequent,
        guard: &mut Guard,
    ) -> Result<Option<dlproof_kernel::Theorem>, Diagnostic> {
        let fault = |message: String| {
            Diagnostic::error(self.name_location().clone(), message).with_help(SAVE_AGAIN)
        };
        let missing = || format!("there is no saved proof in `{}`", folder.display());
        let name = FileName::of(self, statement).ok_or_else(|| fault(missing()))?;
        let mut paths = name.candidates(folder);
        if paths.is_empty() {
            let earlier = FileName::of(self, &as_encoded(statement));
            paths.extend(earlier.iter().flat_map(|earlier| earlier.candidates(folder)));
        }
        let mut first_failure = None;
        for path in paths {
            match self.replay_file(&path, statement, guard) {
                Ok(theorem) => return Ok(theorem),
                Err(failure) => _ = first_failure.get_or_insert(failure),
            }
        }
        Err(fault(first_failure.unwrap_or_else(|| {
            match proofs_starting_with(folder, &name.start)[..] {
                [] => missing(),
                _ => "the statement has changed since its proof was saved".to_owned(),
            }
        })))
    }

    /// A proof in `folder` that still holds, with the lemmas that it records. Finding one with lemmas takes a look at
    /// the whole folder.
    pub(crate) fn saved_proof(
        &self,
        folder: &Path,
        statement: &Sequent,
        may_use_lemmas: bool,
        guard: &mut Guard,
    ) -> Option<(Proof, Vec<(String, Sequent)>)> {
        let name = FileName::of(self, statement)?;
        let paths = if may_use_lemmas { name.candidates(folder) } else { vec![name.plain(folder)] };
        paths.iter().find_map(|path| {
            let saved = read(&read_file(path).ok()?, &mut || guard.poll()).ok()?;
            let is_current =
                saved.lemmas.iter().all(|(name, stated)| self.still_sees(name, stated));
            Some((is_current.then(|| rebuild(&saved, statement, guard))??, saved.lemmas))
        })
    }

    fn replay_file(
        &self,
        path: &Path,
        statement: &Sequent,
        guard: &mut Guard,
    ) -> Result<Option<dlproof_kernel::Theorem>, String> {
        let text = read_file(path)
            .map_err(|error| format!("cannot read `{}`: {error}", path.display()))?;
        let saved = read(&text, &mut || guard.poll());
        let mut lemmas = saved.iter().flat_map(|saved| &saved.lemmas);
        if let Some((name, _)) = lemmas.find(|(name, stated)| !self.still_sees(name, stated)) {
            return Err(format!("the lemma `{name}` has changed since the proof was saved"));
        }
        match saved.and_then(|saved| run(&saved, &text, statement, guard)) {
            Ok(theorem) => Ok(Some(theorem)),
            Err(Error::Interrupted) => Ok(None),
            Err(error) => Err(format!("the saved proof `{}` fails: {error}", path.display())),
        }
    }

    /// These lemmas with their statements. Those of the library are left out, since they belong to the release.
    pub(crate) fn stated_lemmas(
        &self,
        names: impl IntoIterator<Item = String>,
    ) -> Vec<(String, Sequent)> {
        let stated = |name: String| {
            let lemma = self.lemma(&name)?;
            dlproof_stdlib::text(lemma.module().source().name())
                .is_none()
                .then_some((name, lemma.sequent().ok()?))
        };
        names.into_iter().filter_map(stated).collect()
    }

    /// Whether `name` still means a theorem that states this.
    fn still_sees(&self, name: &str, stated: &Sequent) -> bool {
        let now = self.lemma(name).and_then(|lemma| lemma.sequent().ok());
        now.is_some_and(|now| now == *stated || as_encoded(&now) == *stated)
    }

    fn lemma(&self, name: &str) -> Option<StatedTheorem> {
        self.module().lemma(&Fragment::from_text(name).ok()?.location()).ok()
    }
}

fn write_atomically(folder: &Path, path: &Path, text: &str) -> io::Result<()> {
    // Made in the usual way, so that it gets the usual permissions.
    let mut file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    file.write_all(text.as_bytes())?;
    file.persist(path)?;
    Ok(())
}
