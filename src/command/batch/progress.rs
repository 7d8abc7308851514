//! How far a call has got, on standard error.

use std::io::Write;
use std::time::Duration;

use dlproof_tactics::internal::Progress;
use indicatif::{ProgressBar, ProgressStyle};

use crate::StatedTheorem;
use crate::command::terminal::inert;

/// A check counts as long from this time on.
const LONG: Duration = Duration::from_secs(1);
/// A log gets a line this often.
const INTERVAL: Duration = Duration::from_secs(5);

pub(super) struct Meter {
    /// It draws only on a terminal.
    pub(super) bar: ProgressBar,
    /// When a log is due its next line, if one is wanted.
    next_line: Option<Duration>,
}

impl Meter {
    pub(super) fn new(theorems: usize, is_logged: bool) -> Meter {
        let bar = ProgressBar::new(theorems as u64);
        if !bar.is_hidden() {
            let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed}  {wide_msg}");
            bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        Meter { bar, next_line: is_logged.then_some(Duration::ZERO) }
    }

    pub(super) fn advance(&self) {
        self.bar.inc(1);
        if !self.bar.is_hidden() {
            self.bar.set_message("");
        }
    }

    pub(super) fn busy(&mut self, theorem: &StatedTheorem, elapsed: Duration, progress: &Progress) {
        if elapsed < LONG {
            return;
        }
        let goals = match (progress.closed(), progress.open()) {
            (0, 0) => "searching".to_owned(),
            (closed, open) => format!("{closed} of {} goals closed", closed + open),
        };
        let text = format!("{}: {goals} after {} s", inert(theorem.name()), elapsed.as_secs());
        if let Some(due) = self.next_line.as_mut().filter(|due| **due <= self.bar.elapsed()) {
            *due = self.bar.elapsed() + INTERVAL;
            // There is nowhere left to report that this fails.
            self.bar.suspend(|| writeln!(std::io::stderr(), "{text}").ok());
        }
        self.bar.set_message(text);
    }
}
