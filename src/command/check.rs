//! `dlproof check`, and `dlproof replay`, which is a check with the proofs given.

use std::io;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::{
    Cancel, HintSource, Options, Outcome, Session, Solver, StatedTheorem, Status, check_all,
};
use anyhow::Context;
use clap::ValueEnum;
use dlproof_parser::Diagnostic;
use indicatif::{ProgressBar, ProgressStyle};

use super::page::Page;
use super::report::{Html, Json, Junit, Report, Row, Text};
use super::selection::{File, Request, Selection};
use super::{Exit, export, render};

/// What `check` and `replay` both take.
#[derive(clap::Args)]
struct Shared {
    #[command(flatten)]
    request: Request,
    /// The time limit for each theorem
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "30")]
    timeout: Duration,
    /// How many theorems to check at a time [default: the number of cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// How to print the results
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(clap::Args)]
pub(super) struct ReplayArguments {
    #[command(flatten)]
    shared: Shared,
    /// The folder that `check --save-proofs` wrote
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    proofs: PathBuf,
}

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    shared: Shared,
    /// What `auto` may draw on
    #[arg(long, value_enum, default_value = "scripts")]
    hints: Hints,
    /// Let this solver vouch for the arithmetic that remains; such a theorem is `trusted`, never `proved`
    #[arg(long, value_enum)]
    oracle: Option<Oracle>,
    /// Write each open goal to this folder as an .smt2 file
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    export_smt: Option<PathBuf>,
    /// Write each proof to this folder as kernel steps, for `dlproof replay`
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    save_proofs: Option<PathBuf>,
    /// Also write the results to this file, as one HTML page for a reviewer
    #[arg(long, value_name = "FILE.html", value_hint = clap::ValueHint::FilePath)]
    report: Option<PathBuf>,
    #[arg(skip)]
    replay_from: Option<PathBuf>,
    /// Show each step of each script, with the goal that it met (text format)
    #[arg(long)]
    trace: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// For people
    Text,
    /// One JSON object a line for each theorem
    Json,
    /// JUnit XML
    Junit,
}

#[derive(Clone, Copy, ValueEnum)]
enum Hints {
    /// The statement alone
    None,
    /// Its @invariant and @variant annotations
    Annotations,
    /// Also the formulas and terms that an archive entry's own scripts name
    Scripts,
}

#[derive(Clone, Copy, ValueEnum)]
enum Oracle {
    Z3,
    Cvc5,
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse::<f64>()
        .ok()
        .filter(|&seconds| seconds > 0.0)
        .ok_or("write a positive number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl Arguments {
    fn options(&self) -> Options {
        let mut options = Options::default();
        options.timeout = self.shared.timeout;
        options.replay_from = self.replay_from.clone();
        options.hints = match self.hints {
            Hints::None => HintSource::None,
            Hints::Annotations => HintSource::Annotations,
            Hints::Scripts => HintSource::Scripts,
        };
        options.oracle = self.oracle.map(|oracle| match oracle {
            Oracle::Z3 => Solver::Z3,
            Oracle::Cvc5 => Solver::Cvc5,
        });
        options
    }

    fn report(&self) -> Box<dyn Report> {
        match self.shared.format {
            Format::Text => Box::new(Text::new(self.trace)),
            Format::Json => Box::new(Json),
            Format::Junit => Box::new(Junit::default()),
        }
    }
}

pub(super) fn replay(ReplayArguments { shared, proofs }: ReplayArguments) -> anyhow::Result<Exit> {
    std::fs::read_dir(&proofs)
        .with_context(|| format!("cannot read the folder `{}`", proofs.display()))?;
    run(&Arguments {
        shared,
        hints: Hints::None,
        oracle: None,
        export_smt: None,
        save_proofs: None,
        report: None,
        replay_from: Some(proofs),
        trace: false,
    })
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Exit> {
    // A panic in a proof is reported as that theorem's error.
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if std::thread::current().name() == Some("main")
            || std::env::var_os("RUST_BACKTRACE").is_some()
        {
            usual(panic);
        }
    }));
    let selection = arguments.shared.request.select(&mut Session::new(arguments.options()));
    for folder in arguments.export_smt.iter().chain(&arguments.save_proofs) {
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot make the folder `{}`", folder.display()))?;
    }
    let page = arguments.report.as_deref().map(Page::create).transpose()?;
    let (cancel, interrupted) = (Cancel::new(), Arc::new(AtomicBool::new(false)));
    on_interrupt(&cancel, &interrupted);
    let theorems: Vec<StatedTheorem> = selection.theorems().cloned().collect();
    let jobs = arguments
        .shared
        .jobs
        .or_else(|| std::thread::available_parallelism().ok())
        .unwrap_or(NonZeroUsize::MIN);
    let mut output = Output::new(arguments, &selection, theorems.len());
    let mut written = output.close_finished_files();
    check_all(&theorems, jobs, &cancel, |index, outcome| {
        if written.is_ok() {
            written = output.add(&theorems[index], &outcome);
        }
        if written.is_err() {
            cancel.cancel();
        }
    });
    output.progress.finish_and_clear();
    if let Some((mut page, html)) = page.zip(output.html.as_ref()) {
        let unchecked = theorems.len() - output.progress.position() as usize;
        page.write(&html.page(unchecked, selection.has_unreadable))?;
    }
    written?;
    output.report.finish(&mut output.stream)?;
    let exit = if interrupted.load(Ordering::Relaxed) {
        render::complain(&format!(
            "interrupted after {} of {} theorems",
            output.progress.position(),
            theorems.len()
        ));
        Exit::Interrupted
    } else if selection.has_unreadable || output.has_unsaved {
        Exit::Trouble
    } else if output.all_hold && !selection.has_unmatched {
        Exit::Success
    } else {
        Exit::NotAllProved
    };
    // The system frees a large library's proofs faster than their destructors would.
    std::mem::forget(theorems);
    Ok(exit)
}

/// Lets Ctrl-C end the checks in order, so that no solver is left running. A second one ends the command at once.
fn on_interrupt(cancel: &Cancel, interrupted: &Arc<AtomicBool>) {
    let (cancel, interrupted) = (cancel.clone(), interrupted.clone());
    // Without a handler, Ctrl-C still ends the command.
    ctrlc::set_handler(move || {
        if interrupted.swap(true, Ordering::Relaxed) {
            std::process::exit(Exit::Interrupted as i32);
        }
        cancel.cancel();
    })
    .ok();
}

/// Takes the outcomes in order, and passes them on file by file.
struct Output<'a> {
    arguments: &'a Arguments,
    report: Box<dyn Report>,
    html: Option<Html>,
    stream: anstream::AutoStream<io::Stdout>,
    progress: ProgressBar,
    /// The file at hand, and those after it.
    files: &'a [File],
    /// How many theorems of the file at hand have been reported.
    reported: usize,
    /// The faults that those theorems gave as their cause.
    causes: Vec<Diagnostic>,
    wants_faults: bool,
    all_hold: bool,
    has_unsaved: bool,
}

impl<'a> Output<'a> {
    fn new(arguments: &'a Arguments, selection: &'a Selection, count: usize) -> Output<'a> {
        // The bar draws on standard error, and only if that is a terminal.
        let progress = ProgressBar::new(count as u64);
        if !progress.is_hidden() {
            progress.set_style(
                ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed}")
                    .unwrap_or_else(|_| ProgressStyle::default_bar()),
            );
            progress.enable_steady_tick(Duration::from_millis(200));
        }
        let (files, wants_faults) = (selection.files.as_slice(), selection.wants_faults);
        Output {
            arguments,
            report: arguments.report(),
            html: arguments.report.as_ref().map(|_| Html::default()),
            stream: anstream::stdout(),
            progress,
            files,
            reported: 0,
            causes: Vec::new(),
            wants_faults,
            all_hold: true,
            has_unsaved: false,
        }
    }

    fn add(&mut self, theorem: &StatedTheorem, outcome: &Outcome) -> anyhow::Result<()> {
        let file = &self.files[0];
        self.write(&Row::of_theorem(&file.name, theorem, outcome))?;
        if let Some(folder) = &self.arguments.export_smt {
            self.progress.suspend(|| export::open_goals(folder, &file.name, theorem, outcome))?;
        }
        if let Some(folder) = &self.arguments.save_proofs
            && outcome.status == Status::Proved
            && let Err(error) = theorem.save_proof(outcome, folder)
        {
            let message = format!("the proof of `{}` is not saved: {error}", theorem.name());
            self.progress.suspend(|| render::complain(&message));
            self.has_unsaved = true;
        }
        self.causes.extend(
            outcome.diagnostic.as_ref().and_then(|diagnostic| diagnostic.cause.as_deref().cloned()),
        );
        self.reported += 1;
        self.progress.inc(1);
        self.close_finished_files()
    }

    /// A fault that no theorem has reported gets a row of its own, so that no broken file passes.
    fn close_finished_files(&mut self) -> anyhow::Result<()> {
        while let Some((file, later)) =
            self.files.split_first().filter(|(file, _)| file.theorems.len() == self.reported)
        {
            let mut causes = std::mem::take(&mut self.causes);
            let faults = if self.wants_faults { file.module.faults() } else { Vec::new() };
            for fault in &faults {
                if !causes.contains(fault.root()) {
                    self.write(&Row::of_fault(&file.name, fault))?;
                    causes.extend(fault.cause.as_deref().cloned());
                }
            }
            (self.files, self.reported) = (later, 0);
        }
        Ok(())
    }

    fn write(&mut self, row: &Row) -> io::Result<()> {
        self.all_hold &= row.status.holds();
        self.html.iter_mut().for_each(|html| html.add(row));
        self.progress.suspend(|| self.report.row(row, &mut self.stream))
    }
}
