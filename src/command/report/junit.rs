//! Results for CI servers: JUnit XML, with a suite for each file.

use std::io::{self, Write};
use std::time::Duration;

use annotate_snippets::Renderer;

use super::{Report, Row};
use crate::Status;
use crate::command::layout::PAGE;
use crate::command::markup::escaped;

/// JUnit XML has no one standard.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::command) enum Dialect {
    /// With the file and the line of each case, which some servers link to.
    Located,
    /// Only what Jenkins' `junit-10.xsd` allows.
    Strict,
}

impl Dialect {
    fn time(self, time: Duration) -> String {
        let decimals = if self == Dialect::Strict { 3 } else { 6 };
        format!(r#"time="{:.decimals$}""#, time.as_secs_f64())
    }
}

/// The counts come before the cases, so nothing is written until the end.
pub(in crate::command) struct Junit {
    dialect: Dialect,
    suites: Vec<Suite>,
    totals: Counts,
}

#[derive(Default)]
struct Suite {
    file: String,
    counts: Counts,
    cases: String,
}

#[derive(Default)]
struct Counts {
    tests: usize,
    failures: usize,
    errors: usize,
    time: Duration,
}

/// What keeps a theorem from being tried is an error, and what keeps it from being proved a failure.
fn is_error(status: Status) -> bool {
    matches!(status, Status::Error | Status::Unsupported)
}

impl Counts {
    fn add(&mut self, status: Status, time: Duration) {
        self.tests += 1;
        self.errors += usize::from(is_error(status));
        self.failures += usize::from(!is_error(status) && !status.holds());
        self.time += time;
    }

    fn attributes(&self, dialect: Dialect) -> String {
        let Counts { tests, failures, errors, time } = self;
        format!(
            r#"tests="{tests}" failures="{failures}" errors="{errors}" {}"#,
            dialect.time(*time)
        )
    }
}

/// Within an element, a line break can stay one.
fn content(text: &str) -> String {
    text.lines().map(|line| escaped(line) + "\n").collect()
}

fn case(row: &Row, dialect: Dialect) -> String {
    let (name, file, line) = (escaped(&row.name), escaped(row.file), row.location.start().line);
    let mut inner = String::new();
    if let Some(diagnostic) = row.diagnostic {
        let tag = if is_error(row.status) { "error" } else { "failure" };
        let (message, explanation) =
            (escaped(&diagnostic.message), content(&row.explanation(&Renderer::plain(), PAGE)));
        inner += &format!(
            "      <{tag} type=\"{}\" message=\"{message}\">{explanation}</{tag}>\n",
            row.status
        );
    }
    let trust = if row.status == Status::Trusted {
        "trusted: an oracle vouches for arithmetic in this proof\n"
    } else {
        ""
    };
    let remarks = format!("{trust}{}{}", row.remarks(), row.cautions(&Renderer::plain()));
    if !remarks.is_empty() {
        inner += &format!("      <system-out>{}</system-out>\n", content(&remarks));
    }
    let place = match dialect {
        Dialect::Located => format!(r#" file="{file}" line="{line}""#),
        Dialect::Strict => String::new(),
    };
    let time = dialect.time(row.elapsed());
    let head = format!(r#"    <testcase name="{name}" classname="{file}"{place} {time}"#);
    if inner.is_empty() {
        format!("{head}/>\n")
    } else {
        format!("{head}>\n{inner}    </testcase>\n")
    }
}

impl Junit {
    pub(in crate::command) fn new(dialect: Dialect) -> Junit {
        Junit { dialect, suites: Vec::new(), totals: Counts::default() }
    }

    fn add(&mut self, file: &str, status: Status, time: Duration, case: &str) {
        let known = self.suites.pop_if(|suite| suite.file == file);
        let mut suite =
            known.unwrap_or_else(|| Suite { file: file.to_owned(), ..Suite::default() });
        suite.counts.add(status, time);
        suite.cases += case;
        self.suites.push(suite);
        self.totals.add(status, time);
    }
}

impl Report for Junit {
    fn row(&mut self, row: &Row, _: &mut dyn Write) -> io::Result<()> {
        self.add(row.file, row.status, row.elapsed(), &case(row, self.dialect));
        Ok(())
    }

    /// A server that reads only this report must not take the run for a success.
    fn trouble(&mut self, message: &str) {
        let message = escaped(message);
        let case = format!(
            "    <testcase name=\"{message}\" classname=\"dlproof\">\n      \
             <error type=\"error\" message=\"{message}\"/>\n    </testcase>\n"
        );
        self.add("dlproof", Status::Error, Duration::ZERO, &case);
    }

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, r#"<testsuites name="dlproof" {}>"#, self.totals.attributes(self.dialect))?;
        for Suite { file, counts, cases } in &self.suites {
            writeln!(
                out,
                "  <testsuite name=\"{}\" {}>\n{cases}  </testsuite>",
                escaped(file),
                counts.attributes(self.dialect)
            )?;
        }
        writeln!(out, "</testsuites>")
    }
}
