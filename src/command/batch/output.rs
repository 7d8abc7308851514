//! Where the outcomes go: to the report on standard output, and to the files that the call asks for.

use std::io;
use std::path::PathBuf;

use anyhow::Context;
use dlproof_parser::Diagnostic;

use super::export;
use super::progress::Meter;
use super::selection::{File, Selection};
use crate::command::destination::Destination;
use crate::command::exit::Exit;
use crate::command::report::{Html, Report, Row, warnings};
use crate::command::terminal::complain;
use crate::{Outcome, StatedTheorem, Status};

/// What is wanted beside the results.
#[derive(clap::Args, Default)]
pub(in crate::command) struct Extras {
    /// Write each open goal to this folder as an .smt2 file
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    export_smt: Option<PathBuf>,
    /// Write each proof to this folder as kernel steps, for `dlproof replay`
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    save_proofs: Option<PathBuf>,
    /// Replay the proofs in this folder whose statements are unchanged, and search for the rest and save them there
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath, conflicts_with = "save_proofs")]
    pub(super) proofs: Option<PathBuf>,
    /// Also write the results to this file, as one HTML page for a reviewer
    #[arg(long, value_name = "FILE.html", value_hint = clap::ValueHint::FilePath)]
    report: Option<PathBuf>,
    /// Show each step of each script with the goal that it met, or the script that `auto` found
    #[arg(long)]
    pub(super) trace: bool,
    /// Exit with 1 if a theorem holds for a bad reason, such as hypotheses that contradict each other
    #[arg(long)]
    deny_warnings: bool,
    /// While a proof takes long, write how far it has got to standard error, for a log
    #[arg(long)]
    progress: bool,
}

impl Extras {
    /// Where new proofs go.
    pub(super) fn proof_folder(&self) -> Option<&PathBuf> {
        self.save_proofs.as_ref().or(self.proofs.as_ref())
    }
}

/// Takes the outcomes in order, and passes them on file by file.
pub(super) struct Output<'a> {
    extras: &'a Extras,
    selection: &'a Selection,
    report: Box<dyn Report>,
    page: Option<(Html, Destination)>,
    stream: anstream::AutoStream<io::Stdout>,
    pub(super) meter: Meter,
    /// How many theorems have been reported. The bar cannot tell, since it jumps to its end when it is finished.
    checked: usize,
    /// The file at hand, and those after it.
    files: &'a [File],
    /// How many theorems of the file at hand have been reported.
    reported: usize,
    /// The faults that those theorems gave as their cause.
    causes: Vec<Diagnostic>,
    all_hold: bool,
    has_unsaved: bool,
    warnings: usize,
}

impl<'a> Output<'a> {
    pub(super) fn new(
        report: Box<dyn Report>,
        extras: &'a Extras,
        selection: &'a Selection,
    ) -> anyhow::Result<Output<'a>> {
        for folder in extras.export_smt.iter().chain(extras.proof_folder()) {
            std::fs::create_dir_all(folder)
                .with_context(|| format!("cannot make the folder `{}`", folder.display()))?;
        }
        let page = extras.report.as_deref().map(|path| Destination::create(path, "html"));
        let mut output = Output {
            extras,
            selection,
            report,
            page: page.transpose()?.map(|destination| (Html::default(), destination)),
            stream: anstream::stdout(),
            meter: Meter::new(selection.theorems().count(), extras.progress),
            files: &selection.files,
            checked: 0,
            reported: 0,
            causes: Vec::new(),
            all_hold: true,
            has_unsaved: false,
            warnings: 0,
        };
        selection.complaints.iter().for_each(|message| output.complain(message));
        Ok(output)
    }

    fn complain(&mut self, message: &str) {
        self.meter.bar.suspend(|| complain(message));
        self.report.trouble(message);
    }

    pub(super) fn add(&mut self, theorem: &StatedTheorem, outcome: &Outcome) -> anyhow::Result<()> {
        let file = &self.files[0];
        self.write(&Row::of_theorem(&file.name, theorem, outcome))?;
        if let Some(folder) = &self.extras.export_smt {
            self.meter.bar.suspend(|| export::open_goals(folder, &file.name, theorem, outcome))?;
        }
        if let Some(folder) = self.extras.proof_folder()
            && !outcome.is_replayed
            && outcome.status == Status::Proved
            && let Err(error) = theorem.save_proof(outcome, folder)
        {
            let message = format!("the proof of `{}` is not saved: {error}", theorem.name());
            self.complain(&message);
            self.has_unsaved = true;
        }
        self.causes.extend(
            outcome.diagnostic.as_ref().and_then(|diagnostic| diagnostic.cause.as_deref().cloned()),
        );
        self.checked += 1;
        self.reported += 1;
        self.meter.advance();
        self.close_finished_files()
    }

    /// A fault that no theorem has reported gets a row of its own, so that no broken file passes.
    pub(super) fn close_finished_files(&mut self) -> anyhow::Result<()> {
        while let Some((file, later)) =
            self.files.split_first().filter(|(file, _)| file.theorems.len() == self.reported)
        {
            let mut causes = std::mem::take(&mut self.causes);
            let faults =
                if self.selection.wants_faults { file.module.faults() } else { Vec::new() };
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
        self.warnings += row.warnings().len();
        self.page.iter_mut().for_each(|(html, _)| html.add(row));
        self.meter.bar.suspend(|| self.report.row(row, &mut self.stream))
    }

    /// Ends the progress bar and writes the HTML page, which is due even if standard output has failed.
    pub(super) fn write_page(&mut self) -> anyhow::Result<()> {
        self.meter.bar.finish_and_clear();
        let Some((html, destination)) = self.page.take() else { return Ok(()) };
        let unchecked = self.selection.theorems().count() - self.checked;
        destination.write(&html.page(unchecked, self.selection.has_unreadable))
    }

    pub(super) fn finish(mut self, is_interrupted: bool) -> anyhow::Result<Exit> {
        if is_interrupted {
            let (checked, all) = (self.checked, self.selection.theorems().count());
            self.complain(&format!("interrupted after {checked} of {all} theorems"));
        }
        let is_denied = self.extras.deny_warnings && self.warnings > 0;
        if is_denied {
            self.complain(&format!("{}, which `--deny-warnings` forbids", warnings(self.warnings)));
        }
        self.report.finish(&mut self.stream)?;
        Ok(if is_interrupted {
            Exit::Interrupted
        } else if self.selection.has_unreadable || self.has_unsaved {
            Exit::Trouble
        } else if self.all_hold && !self.selection.has_unmatched && !is_denied {
            Exit::Success
        } else {
            Exit::Failure
        })
    }
}
