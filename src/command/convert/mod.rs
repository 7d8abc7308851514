//! `dlproof convert`: an archive as a `.dl` file. The file is read and checked again before it is written.
//!
//! | Module | Job |
//! |---|---|
//! | [`text`] | Comments, formulas and scripts as lines |
//! | [`names`] | One set of names for all entries |
//! | [`entry`], [`declarations`] | One entry, and the names that it adds |
//! | [`draft`] | The whole file, and whether it states what the archive does |
//! | [`proofs`] | The scripts |

mod declarations;
mod draft;
mod entry;
mod names;
mod proofs;
mod text;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context as _, ensure};

use self::draft::Draft;
use super::exit::Exit;
use super::terminal;
use super::values::seconds;
use crate::stack::on_large_stack;
use crate::{Format, Options, Session};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A KeYmaera X archive
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: PathBuf,
    /// Write to this new file, and not to standard output
    #[arg(long, short, value_name = "FILE.dl", value_hint = clap::ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// The time limit for each entry: to prove it, to shorten its script, and to check that
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "30")]
    timeout: Duration,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Exit> {
    on_large_stack(|| convert(arguments))?
}

fn convert(Arguments { file, output, timeout }: &Arguments) -> anyhow::Result<Exit> {
    let unreadable = || format!("cannot read `{}`", file.display());
    ensure!(
        Format::of(file) == Some(Format::Archive),
        "{}: only a `.kyx` archive can be converted",
        unreadable()
    );
    let options = Options { timeout: *timeout, ..Options::default() };
    let archive = Session::new(options).load(file).with_context(unreadable)?;
    ensure!(!archive.theorems().is_empty(), "{}: it has no entry", unreadable());
    output.as_deref().map(refuse_unfit).transpose()?;
    let mut draft = Draft::of(&archive)?;
    proofs::add(&mut draft)?;
    match output {
        Some(path) => {
            let written = std::fs::File::create_new(path)
                .and_then(|mut file| file.write_all(draft.text().as_bytes()));
            written.with_context(|| format!("cannot write `{}`", path.display()))?;
        }
        None => std::io::stdout().write_all(draft.text().as_bytes())?,
    }
    let mut exit = Exit::Success;
    for entry in &draft.entries {
        if let Some(loss) = &entry.loss {
            terminal::warn(&format!("`{}` {loss}", entry.source.name()));
            exit = Exit::Failure;
        }
    }
    Ok(exit)
}

/// A wrong path should be known before the work is done.
fn refuse_unfit(path: &Path) -> anyhow::Result<()> {
    let trouble = format!("cannot write `{}`", path.display());
    ensure!(Format::of(path) == Some(Format::Dl), "{trouble}: its name does not end in `.dl`");
    ensure!(path.symlink_metadata().is_err(), "{trouble}: it exists already");
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    ensure!(folder.is_none_or(Path::is_dir), "{trouble}: its folder is not found");
    Ok(())
}
