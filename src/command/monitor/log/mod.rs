//! Checking a recorded run, one row at a time.

mod decimal;
mod exact;
mod judge;
mod ranges;
mod table;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use anyhow::{Context, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

pub(super) use self::judge::Judge;
use self::table::Table;
use crate::command::exit::Exit;
use crate::command::terminal::indented;

pub(super) fn check(mut judge: Judge, path: &Path) -> anyhow::Result<Exit> {
    let (exit, text) =
        verdict(&mut judge, path).with_context(|| format!("cannot check `{}`", path.display()))?;
    io::stdout().write_all(indented(&text, 0).as_bytes())?;
    Ok(exit)
}

fn verdict(judge: &mut Judge, path: &Path) -> anyhow::Result<(Exit, String)> {
    let mut table = Table::new(with_progress(path)?, judge.headings())?;
    let mut count = 0u64;
    while let Some(row) = table.next_row()? {
        if let Some(fault) = judge.fault(row.cells) {
            let text = format!("row {} {fault}", row.number);
            return table.check_mark().map(|()| (Exit::Failure, text));
        }
        count += 1;
    }
    table.check_mark()?;
    ensure!(count > 0, "it has no row below its header");
    let rows =
        if count == 1 { "the one row is".to_owned() } else { format!("all {count} rows are") };
    Ok((Exit::Success, format!("{rows} inside and allowed")))
}

/// The bytes of the file. A terminal on standard error shows how many have been read.
fn with_progress(path: &Path) -> anyhow::Result<Box<dyn Read>> {
    let (bytes, length): (Box<dyn Read>, _) = if path == Path::new("-") {
        (Box::new(io::stdin()), None)
    } else {
        let file = File::open(path)?;
        let length =
            Some(file.metadata()?).filter(|about| about.is_file()).map(|about| about.len());
        (Box::new(file), length)
    };
    let (bar, template) = match length {
        Some(length) => (ProgressBar::new(length), "{bar:30} {bytes}/{total_bytes}, {eta} left"),
        None => (ProgressBar::no_length(), "{bytes}"),
    };
    let bar = bar
        .with_style(ProgressStyle::with_template(template)?)
        .with_finish(ProgressFinish::AndClear);
    Ok(Box::new(bar.wrap_read(bytes)))
}
