//! Results for people. The stream drops the colours where they are not wanted.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::time::Instant;

use annotate_snippets::Renderer;
use annotate_snippets::renderer::{AnsiColor, Style};

use super::{Report, Row, trace, warnings};
use crate::Status;
use crate::command::terminal::{duration, inert, width};

pub(in crate::command) struct Text {
    shows_trace: bool,
    width: usize,
    start: Instant,
    file: Option<String>,
    counts: BTreeMap<Status, usize>,
    warnings: usize,
}

impl Text {
    pub(in crate::command) fn new(shows_trace: bool) -> Text {
        Text {
            shows_trace,
            width: width(),
            start: Instant::now(),
            file: None,
            counts: BTreeMap::new(),
            warnings: 0,
        }
    }
}

fn style(status: Status) -> Style {
    let colour = match status {
        Status::Proved => AnsiColor::Green,
        Status::Trusted => AnsiColor::Cyan,
        Status::Refuted | Status::Error => AnsiColor::Red,
        _ => AnsiColor::Yellow,
    };
    Style::new().fg_color(Some(colour.into())).bold()
}

impl Report for Text {
    fn row(&mut self, row: &Row, out: &mut dyn Write) -> io::Result<()> {
        *self.counts.entry(row.status).or_default() += 1;
        self.warnings += row.warnings().len();
        let (bold, dim, colour) = (Style::new().bold(), Style::new().dimmed(), style(row.status));
        let mut text = String::new();
        if self.file.as_deref() != Some(row.file) {
            self.file = Some(row.file.to_owned());
            text += &format!("{bold}{}{bold:#}\n", inert(row.file));
        }
        text += &format!(
            "{colour}{:>11}{colour:#}  {} {dim}({}{}){dim:#}\n",
            row.status,
            inert(&row.name),
            if row.outcome.is_some_and(|outcome| outcome.is_replayed) { "replayed, " } else { "" },
            duration(row.elapsed())
        );
        let tree =
            row.outcome.filter(|_| self.shows_trace).map(|outcome| trace::of(outcome, self.width));
        let details = tree.unwrap_or_default()
            + &row.remarks()
            + &row.cautions(&Renderer::styled())
            + &row.explanation(&Renderer::styled(), self.width);
        let gap = if details.is_empty() { "" } else { "\n" };
        out.write_all(format!("{text}{details}{gap}").as_bytes())
    }

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let counted = |(&status, count): (&Status, &usize)| {
            format!("{}{count} {status}{:#}", style(status), style(status))
        };
        let mut counts: Vec<String> = self.counts.iter().map(counted).collect();
        let yellow = style(Status::Open);
        counts.extend(
            (self.warnings > 0).then(|| format!("{yellow}{}{yellow:#}", warnings(self.warnings))),
        );
        if counts.is_empty() {
            return Ok(());
        }
        writeln!(out, "{} ({})", counts.join(", "), duration(self.start.elapsed()))
    }
}
