//! A file that a command writes for people to look at.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};

use crate::Format;

/// The endings of formats that users may hope to get by naming them.
const FORMATS: [&str; 10] =
    ["eps", "gif", "html", "jpeg", "jpg", "json", "pdf", "png", "svg", "xml"];

pub(super) struct Destination {
    path: PathBuf,
    file: File,
}

impl Destination {
    /// Opens the file now, so that a wrong path is known before the work is done. `ending` is that of its format.
    pub(super) fn create(path: &Path, ending: &str) -> anyhow::Result<Destination> {
        let trouble = || format!("cannot write `{}`", path.display());
        // `--report *.dl` is an easy slip.
        ensure!(Format::of(path).is_none(), "{}: it has the name of a source file", trouble());
        let given = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if given != ending && FORMATS.contains(&given.as_str()) {
            bail!(
                "{}: only {} can be written; end the name in `.{ending}`",
                trouble(),
                ending.to_uppercase()
            );
        }
        Ok(Destination { file: File::create(path).with_context(trouble)?, path: path.to_owned() })
    }

    pub(super) fn write(mut self, text: &str) -> anyhow::Result<()> {
        let written = self.file.write_all(text.as_bytes());
        written.with_context(|| format!("cannot write `{}`", self.path.display()))
    }
}
