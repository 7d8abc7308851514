//! Which files a call names, and which of their theorems.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use dlproof_parser::internal::closest;
use walkdir::WalkDir;

use crate::{Format, Module, Session, StatedTheorem};

/// One of `count` parts into which the theorems are dealt, like cards.
#[derive(Clone, Copy)]
struct Shard {
    /// From 0, although it is written from 1.
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        match text.split_once('/').map(|(index, count)| (index.parse::<usize>(), count.parse())) {
            Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => {
                Ok(Shard { index: index - 1, count })
            }
            _ => Err("write I/N with I from 1 to N, as in 2/4"),
        }
    }
}

#[derive(clap::Args)]
pub(super) struct Request {
    /// .dl files, .kyx archives, or folders to search for both
    #[arg(required = true, value_name = "PATH", value_hint = clap::ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Only the theorems with this exact name, or else those that match it as a glob; may be repeated
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
    /// Only the I-th of every N theorems, to split the work across N machines
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
}

/// A file with the theorems chosen from it.
pub(super) struct File {
    /// The path as the call leads to it.
    pub(super) name: String,
    pub(super) module: Module,
    pub(super) theorems: Vec<StatedTheorem>,
}

pub(super) struct Selection {
    pub(super) files: Vec<File>,
    /// Why a path cannot be read, or why no theorem is found.
    pub(super) complaints: Vec<String>,
    /// Whether some path could not be read.
    pub(super) has_unreadable: bool,
    /// Whether there is no theorem at all, or none for some `--only`.
    pub(super) has_unmatched: bool,
    /// Whether the faults of items other than theorems concern this call.
    pub(super) wants_faults: bool,
}

impl Request {
    pub(super) fn select(&self, session: &mut Session) -> Selection {
        let mut selection = Selection {
            files: Vec::new(),
            complaints: Vec::new(),
            has_unreadable: false,
            has_unmatched: false,
            wants_faults: self.only.is_empty(),
        };
        let mut seen = HashSet::new();
        for path in self.paths.iter().flat_map(|path| files_under(path)) {
            let loaded = path.and_then(|path| match session.load(&path) {
                Ok(module) => Ok(File {
                    name: path.to_string_lossy().into_owned(),
                    theorems: module.theorems(),
                    module,
                }),
                Err(error) => Err(format!("cannot read `{}`: {error}", path.display())),
            });
            match loaded {
                Ok(file) if seen.insert(file.module.source().name().to_owned()) => {
                    selection.files.push(file)
                }
                Ok(_) => {}
                Err(message) => {
                    selection.complaints.push(message);
                    selection.has_unreadable = true;
                }
            }
        }
        selection.keep_named(&self.only);
        selection.wants_faults |= selection.files.iter().any(|file| file.module.is_spoilt());
        if let Some(Shard { index, count }) = self.shard {
            let mut places = (0..count).cycle();
            selection
                .files
                .iter_mut()
                .for_each(|file| file.theorems.retain(|_| places.next() == Some(index)));
            selection.wants_faults &= index == 0;
        }
        selection
    }
}

impl Selection {
    pub(super) fn theorems(&self) -> impl Iterator<Item = &StatedTheorem> {
        self.files.iter().flat_map(|file| &file.theorems)
    }

    fn keep_named(&mut self, patterns: &[String]) {
        let names: HashSet<&str> = self.theorems().map(StatedTheorem::name).collect();
        let (mut wanted, mut complaints) = (HashSet::new(), Vec::new());
        for pattern in patterns {
            let glob =
                glob::Pattern::new(pattern).ok().filter(|_| !names.contains(pattern.as_str()));
            let fits = |name: &&&str| {
                **name == pattern || glob.as_ref().is_some_and(|glob| glob.matches(name))
            };
            let matching: Vec<String> =
                names.iter().filter(fits).map(|&name| name.to_owned()).collect();
            if matching.is_empty() {
                let hint = closest(pattern, names.iter().copied())
                    .map(|name| format!("; did you mean `{name}`?"));
                complaints
                    .push(format!("no theorem matches `{pattern}`{}", hint.unwrap_or_default()));
            }
            wanted.extend(matching);
        }
        if names.is_empty() && patterns.is_empty() && !self.has_unreadable {
            complaints.push("there is no theorem to check".to_owned());
        }
        self.has_unmatched = !complaints.is_empty();
        self.complaints.extend(complaints);
        // A fault may be why a theorem is missing.
        self.wants_faults |= self.has_unmatched;
        if !patterns.is_empty() {
            self.files
                .iter_mut()
                .for_each(|file| file.theorems.retain(|theorem| wanted.contains(theorem.name())));
        }
    }
}

/// The path itself, or for a folder the files below it that have a known format and are not hidden, by name.
fn files_under(path: &Path) -> Vec<Result<PathBuf, String>> {
    if !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let is_shown = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries = WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_shown);
    let paths = entries
        .map(|entry| entry.map(walkdir::DirEntry::into_path).map_err(|error| error.to_string()));
    paths
        .filter(|path| {
            path.as_ref().map_or(true, |path| Format::of(path).is_some() && !path.is_dir())
        })
        .collect()
}
