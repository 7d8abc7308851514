//! A file that a command writes for people to look at.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::Format;
use anyhow::{Context, ensure};

pub(super) struct Page {
    path: PathBuf,
    file: File,
}

impl Page {
    /// Opens the file now, so that a wrong path is known before the work is done.
    pub(super) fn create(path: &Path) -> anyhow::Result<Page> {
        let trouble = || format!("cannot write `{}`", path.display());
        // `--report *.dl` is an easy slip.
        ensure!(Format::of(path).is_none(), "{}: it has the name of a source file", trouble());
        Ok(Page { file: File::create(path).with_context(trouble)?, path: path.to_owned() })
    }

    pub(super) fn write(&mut self, text: &str) -> anyhow::Result<()> {
        let written = self.file.write_all(text.as_bytes());
        written.with_context(|| format!("cannot write `{}`", self.path.display()))
    }
}
