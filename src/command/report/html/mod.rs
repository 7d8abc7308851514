//! Results for a reviewer: one HTML page that needs no other file and no script.

mod elements;
mod proof;

use std::collections::{BTreeMap, HashMap, HashSet};

use annotate_snippets::Renderer;
use dlproof_parser::internal::dl::{self, Item, ItemKind};

use self::elements::{block, list, section};
use self::proof::Argument;
use super::{Row, warnings};
use crate::command::layout::{self, PAGE};
use crate::command::markup::escaped;
use crate::command::terminal::duration;
use crate::command::words::words;
use crate::command::{render, story};
use crate::{Format, OpenGoal, Outcome, Role, StatedTheorem, Status};

/// Open goals past this many are only counted.
const MOST_GOALS: usize = 40;
/// A statement breaks off after this many bytes.
const LONGEST_STATEMENT: usize = 200_000;

#[derive(Default)]
pub(in crate::command) struct Html {
    file: Option<String>,
    names: Names,
    body: String,
    counts: BTreeMap<Status, usize>,
    warnings: usize,
    /// The number of the row of each theorem of that file.
    rows: HashMap<String, usize>,
}

/// The names that a file knows.
#[derive(Default)]
struct Names {
    theorems: HashSet<String>,
    /// Each abbreviation with the item that defines it.
    definitions: HashMap<String, String>,
}

fn meaning(status: Status) -> &'static str {
    match status {
        Status::Proved => "the kernel checked a proof of exactly this statement",
        Status::Trusted => {
            "the kernel checked every step, and an outside solver vouches for the arithmetic"
        }
        Status::Refuted => "the kernel proved that the statement fails in the state shown",
        Status::Open => "goals remain",
        Status::Timeout => "the time limit was reached",
        Status::Unsupported => "it uses a feature that this prover lacks",
        _ => "it is malformed, or its script failed",
    }
}

impl Html {
    pub(in crate::command) fn add(&mut self, row: &Row) {
        if self.file.as_deref() != Some(row.file) {
            self.body += &format!("<h2>{}</h2>\n", escaped(row.file));
            self.file = Some(row.file.to_owned());
            self.names = row.theorem.map(Names::at).unwrap_or_default();
            self.rows.clear();
        }
        let number = self.counts.values().sum::<usize>() + 1;
        *self.counts.entry(row.status).or_default() += 1;
        let fault = row.diagnostic.map(|fault| render::diagnostic(fault, &Renderer::plain()));
        let mut fault = fault.map(|text| block("fault", &text)).unwrap_or_default();
        let has_warnings = !row.warnings().is_empty();
        fault.extend(
            has_warnings.then(|| block("fault warning", &row.cautions(&Renderer::plain()))),
        );
        self.warnings += row.warnings().len();
        let content = match row.theorem.zip(row.outcome) {
            Some((theorem, outcome)) => self.theorem(theorem, outcome, &fault),
            None => fault,
        };
        let (status, brief) = (row.status, row.outcome.map(brief).unwrap_or_default());
        self.body += &format!(
            "<details class=\"row {status}\"{}><summary><span class=\"badge\">{status}</span>\
             <b>{}</b><code>{}</code><small>line {}, {}</small></summary><div id=\"t{number}\">{content}</div></details>\n",
            if status.holds() && !has_warnings { "" } else { " open" },
            escaped(&row.name),
            escaped(&brief),
            row.location.start().line,
            duration(row.elapsed()),
        );
        self.rows.insert(row.name.clone(), number);
    }

    fn theorem(&self, theorem: &StatedTheorem, outcome: &Outcome, fault: &str) -> String {
        let (printer, argument) = (outcome.printer(), Argument::of(outcome));
        // The definitions of an archive belong to one entry, so they are written out.
        let file = std::path::Path::new(theorem.module().source().name());
        let is_archive = Format::of(file) == Some(Format::Archive);
        let full = if is_archive { printer.clone().expanded() } else { printer.clone() }
            .at_most(LONGEST_STATEMENT);
        let statement =
            outcome.statement.as_ref().map(|sequent| layout::sequent(&full, sequent, PAGE));
        let written = || theorem.location().text().to_owned();
        let statement = statement.unwrap_or_else(written);
        let run = story::text(outcome, PAGE).map(|text| block("run", &text)).unwrap_or_default();
        let standing = match outcome.refutation {
            Some(_) => "Counterexample, checked by the kernel",
            None => "Numerical counterexample, unchecked",
        };
        let goal = |goal: &OpenGoal| block("goal", &render::goal("goal", goal, printer, PAGE));
        let mut goals: String = outcome.goals.iter().take(MOST_GOALS).map(goal).collect();
        if outcome.goals.len() > MOST_GOALS {
            goals += &format!("<p>and {} more</p>", outcome.goals.len() - MOST_GOALS);
        }
        let is_lemma = |name: &&String| self.names.theorems.contains(*name);
        let lemma = |name: &String| match self.rows.get(name) {
            Some(number) => format!("<a href=\"#t{number}\"><code>{}</code></a>", escaped(name)),
            None => format!("<code>{}</code>", escaped(name)),
        };
        [
            section("Statement", &(block("statement", &statement) + &self.definitions(&statement))),
            fault.to_owned(),
            section(standing, &run),
            section("The step that failed met", &outcome.met_goal().map(goal).unwrap_or_default()),
            section("Open goals", &goals),
            section("Invariants", &list(argument.invariants.iter().cloned())),
            section("Lemmas", &list(argument.named.iter().filter(is_lemma).map(lemma))),
            section("Proof", &argument.tree),
        ]
        .concat()
    }

    /// The definitions that a statement uses, directly or not, since it means nothing without them.
    fn definitions(&self, statement: &str) -> String {
        let (mut used, mut next): (Vec<&str>, usize) = (vec![statement], 0);
        while let Some(text) = used.get(next) {
            for word in words(text) {
                if let Some(item) = self.names.definitions.get(word)
                    && !used.contains(&item.as_str())
                {
                    used.push(item);
                }
            }
            next += 1;
        }
        if used.len() == 1 { String::new() } else { block("definitions", &used[1..].join("\n")) }
    }

    /// The page, which says so if theorems or files of the call are missing from it.
    pub(in crate::command) fn page(&self, unchecked: usize, has_unreadable: bool) -> String {
        let total: usize = self.counts.values().sum();
        let proved = self.counts.get(&Status::Proved).copied().unwrap_or(0);
        let filter = |(&status, count): (&Status, &usize)| {
            format!(
                "<label class=\"{status}\"><input type=\"checkbox\" id=\"{status}\" checked>\
                 <span class=\"badge\">{count} {status}</span>{}</label>\n",
                meaning(status)
            )
        };
        let hiding =
            |status| format!("body:has(#{status}:not(:checked)) .row.{status}{{display:none}}\n");
        let gaps = [
            (unchecked > 0)
                .then(|| format!("The check was interrupted. Theorems not checked: {unchecked}.")),
            has_unreadable
                .then(|| "Some files could not be read, and are missing here.".to_owned()),
        ];
        let gaps: String = gaps.iter().flatten().map(|gap| block("fault", gap)).collect();
        let warned = (self.warnings > 0).then(|| format!(", with {}", warnings(self.warnings)));
        let warned = warned.unwrap_or_default();
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>dlproof: {proved} of {total} proved</title>\n<style>\n{}{}</style>\n<body>\n\
             <h1>{proved} of {total} proved{warned}</h1>\n{gaps}<nav>\n{}</nav>\n{}\
             <footer>Checked by dlproof {}</footer>\n</body>\n</html>\n",
            include_str!("style.css"),
            self.counts.keys().map(hiding).collect::<String>(),
            self.counts.iter().map(filter).collect::<String>(),
            self.body,
            env!("CARGO_PKG_VERSION"),
        )
    }
}

fn brief(outcome: &Outcome) -> String {
    let printer = outcome.printer().clone().at_most(160);
    outcome.statement.as_ref().map(|sequent| printer.sequent(sequent)).unwrap_or_default()
}

impl Names {
    fn at(theorem: &StatedTheorem) -> Names {
        let (mut names, mut files) = (Names::default(), HashMap::<String, Vec<Item>>::new());
        for named in theorem.module().names() {
            let source = named.location.source();
            if named.role == Role::Theorem {
                names.theorems.insert(named.name);
                continue;
            }
            let items = files.entry(source.name().to_owned()).or_insert_with(|| dl::read(source));
            let defines = |item: &&Item| {
                matches!(&item.kind, ItemKind::Declaration(declaration)
                    if declaration.has_body() && declaration.name().span() == named.location.span())
            };
            let item = items.iter().find(defines).map(|item| item.location.text().to_owned());
            names.definitions.extend(item.map(|item| (named.name, item)));
        }
        names
    }
}
