//! Checking many theorems and reporting on them, as `check` and `replay` both do.

mod export;
mod output;
mod progress;
mod selection;

use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::bail;
use clap::ValueEnum;

pub(super) use self::output::Extras;
use self::output::Output;
use self::selection::Request;
use super::exit::Exit;
use super::report::{Dialect, Json, Junit, Report, Text};
use super::values;
use crate::check::{News, watch_all};
use crate::{Cancel, Options, Session, StatedTheorem};

/// What `check` and `replay` both take.
#[derive(clap::Args)]
pub(super) struct Batch {
    #[command(flatten)]
    request: Request,
    /// The time limit for each theorem
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, default_value = "30")]
    timeout: Duration,
    /// How many threads to prove on [default: the number of cores]
    #[arg(long, short, value_name = "N", value_parser = values::count)]
    jobs: Option<NonZeroUsize>,
    /// How to print the results
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// For people
    Text,
    /// One JSON object a line for each theorem
    Json,
    /// JUnit XML, with the file and the line of each theorem
    Junit,
    /// JUnit XML that is valid by Jenkins' junit-10.xsd
    JunitStrict,
}

impl Batch {
    /// Checks the theorems with these options, and with its own time limit.
    pub(super) fn run(&self, options: Options, extras: &Extras) -> anyhow::Result<Exit> {
        let report: Box<dyn Report> = match self.format {
            Format::Text => Box::new(Text::new(extras.trace)),
            _ if extras.trace => bail!("`--trace` works only with `--format text`"),
            Format::Json => Box::new(Json),
            Format::Junit => Box::new(Junit::new(Dialect::Located)),
            Format::JunitStrict => Box::new(Junit::new(Dialect::Strict)),
        };
        hush_panics_in_proofs();
        let options = Options {
            timeout: self.timeout,
            keeps_proofs: extras.proof_folder().is_some(),
            reuse_from: extras.proofs.clone(),
            ..options
        };
        let selection = self.request.select(&mut Session::new(options));
        let mut output = Output::new(report, extras, &selection)?;
        let (cancel, interruption) = (Cancel::new(), Cancel::new());
        on_interrupt(cancel.clone(), interruption.clone());
        let theorems: Vec<StatedTheorem> = selection.theorems().cloned().collect();
        let jobs = self.jobs.or_else(|| std::thread::available_parallelism().ok());
        let mut written = output.close_finished_files();
        watch_all(&theorems, jobs.unwrap_or(NonZeroUsize::MIN), &cancel, |news| {
            match news {
                News::Busy { index, elapsed, progress } => {
                    output.meter.busy(&theorems[index], elapsed, &progress)
                }
                News::Checked(index, outcome) if written.is_ok() => {
                    written = output.add(&theorems[index], &outcome)
                }
                News::Checked(..) => {}
            }
            if written.is_err() {
                cancel.cancel();
            }
        });
        // The system frees a large library's proofs faster than their destructors would.
        std::mem::forget(theorems);
        output.write_page()?;
        written?;
        output.finish(interruption.is_cancelled())
    }
}

/// A panic in a proof is reported as that theorem's error, and need not be printed as well.
fn hush_panics_in_proofs() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if std::thread::current().name() == Some("main")
            || std::env::var_os("RUST_BACKTRACE").is_some()
        {
            usual(panic);
        }
    }));
}

/// Lets Ctrl-C end the checks in order, so that no solver is left running. A second one ends the command at once.
fn on_interrupt(checks: Cancel, interruption: Cancel) {
    // Without a handler, Ctrl-C still ends the command.
    ctrlc::set_handler(move || {
        if interruption.is_cancelled() {
            std::process::exit(Exit::Interrupted as i32);
        }
        interruption.cancel();
        checks.cancel();
    })
    .ok();
}
