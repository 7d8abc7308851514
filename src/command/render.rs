//! Diagnostics, goals and findings as text for people.

use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};
use dlproof_kernel::{Expr, Sequent, Side};
use dlproof_parser::{Diagnostic, DiagnosticKind, Location, Printer};
use dlproof_tactics::Notation;

use super::terminal::{indented, inert, is_active};
use super::{layout, story};
use crate::{OpenGoal, Outcome, Warning};

/// Goals past this many, and formulas of one side past this many, are only counted.
const MOST_SHOWN: usize = 40;
/// A source line longer than this is named but not shown.
const LONGEST_LINE: usize = 50_000;

/// Lets the messages of tactics use a printer.
pub(super) struct Printing<'a>(pub(super) &'a Printer);

impl Notation for Printing<'_> {
    fn expr(&self, expr: &Expr) -> String {
        self.0.expr(expr)
    }

    fn sequent(&self, sequent: &Sequent) -> String {
        self.0.sequent(sequent)
    }
}

/// A diagnostic as rustc would show it, with its cause.
pub(super) fn diagnostic(diagnostic: &Diagnostic, renderer: &Renderer) -> String {
    let level = if diagnostic.kind == DiagnosticKind::Unsupported {
        Level::WARNING.with_name("unsupported")
    } else {
        Level::ERROR
    };
    let help = |of: &Diagnostic| of.help.as_ref().map(|help| Level::HELP.message(inert(help)));
    let mut groups = vec![
        level
            .primary_title(inert(&diagnostic.message))
            .element(excerpt(&diagnostic.location))
            .elements(help(diagnostic)),
    ];
    if let Some(cause) = &diagnostic.cause {
        groups.push(
            Level::NOTE
                .secondary_title("the cause is here")
                .element(excerpt(&cause.location))
                .elements(help(cause)),
        );
    }
    renderer.render(&groups) + "\n"
}

/// A warning as rustc would show it.
pub(super) fn warning(warning: &Warning, renderer: &Renderer) -> String {
    let title = Level::WARNING.primary_title(inert(&warning.message)).id(warning.kind.to_string());
    let group = title
        .element(excerpt(&warning.location))
        .element(Level::HELP.message(inert(&warning.help)));
    renderer.render(&[group]) + "\n"
}

/// Shows a diagnostic on standard error.
pub(super) fn show(fault: &Diagnostic) {
    anstream::eprint!("{}", diagnostic(fault, &Renderer::styled()));
}

/// The first line of a location, with a caret under it.
fn excerpt(location: &Location) -> Element<'static> {
    let (source, span, start) = (location.source(), location.span(), location.start());
    let lines = source.lines_around(span);
    let line =
        source.text()[lines.range()].lines().next().unwrap_or_default().trim_end_matches('\r');
    if line.len() > LONGEST_LINE {
        return Origin::path(inert(source.name()))
            .line(start.line)
            .char_column(start.column)
            .into();
    }
    // One character stands in for each, so that columns stay right.
    let shown: String =
        line.chars().map(|c| if c != '\t' && is_active(c) { '\u{fffd}' } else { c }).collect();
    let offset = |characters: usize| {
        shown.char_indices().nth(characters).map_or(shown.len(), |(offset, _)| offset)
    };
    let marked = offset(start.column - 1)
        ..offset(start.column - 1 + location.text().chars().take(LONGEST_LINE).count());
    Snippet::source(shown)
        .path(inert(source.name()))
        .line_start(start.line)
        .annotation(AnnotationKind::Primary.span(marked))
        .into()
}

/// A goal with one formula a line, each after the position that a script would choose it by.
pub(super) fn goal(title: &str, goal: &OpenGoal, printer: &Printer, width: usize) -> String {
    const MARGIN: &str = "        ";
    let label = goal.label.as_ref().map(|label| format!(" ({label})")).unwrap_or_default();
    let side = |side: Side, sign: &str| {
        let numbered =
            (1..=MOST_SHOWN).zip(layout::side(printer, &goal.sequent, side, width - MARGIN.len()));
        let lines: String = numbered
            .map(|(number, formula)| {
                format!(
                    "{:>6}  {}\n",
                    format!("{sign}{number}"),
                    formula.replace('\n', &format!("\n{MARGIN}"))
                )
            })
            .collect();
        lines + &more(goal.sequent.side(side).len(), MARGIN, "formulas")
    };
    let mut reason = goal.reason.iter().flat_map(|reason| clauses(reason));
    let branch = goal.branch.iter().map(|place| format!("that branch is at {place}"));
    let tried = (!goal.tried.is_empty()).then(|| format!("tried: {}", goal.tried.join(", ")));
    let note = |text: String| indented(&layout::prose(&text, width - 4), 4);
    let notes: String =
        reason.next().into_iter().chain(branch).chain(reason).chain(tried).map(note).collect();
    format!("  {title}{label}:\n{}    |-\n{}{notes}", side(Side::Left, "-"), side(Side::Right, ""))
}

/// The parts of a reason between its own semicolons, as opposed to those of the programs that it quotes.
fn clauses(reason: &str) -> Vec<String> {
    let mut clauses = Vec::<String>::new();
    for piece in reason.split("; ") {
        match clauses.last_mut().filter(|last| last.matches('`').count() % 2 == 1) {
            Some(last) => *last += &format!("; {piece}"),
            None => clauses.push(piece.to_owned()),
        }
    }
    clauses
}

fn more(count: usize, indent: &str, things: &str) -> String {
    if count > MOST_SHOWN {
        format!("{indent}and {} more {things}\n", count - MOST_SHOWN)
    } else {
        String::new()
    }
}

/// The counterexample and the goals that remain.
pub(super) fn findings(outcome: &Outcome, width: usize) -> String {
    let title = if outcome.refutation.is_some() {
        "counterexample"
    } else {
        "numerical counterexample (unchecked)"
    };
    let told =
        story::text(outcome, width - 4).map(|run| format!("  {title}:\n{}", indented(&run, 4)));
    let mut text = told.unwrap_or_default();
    text.extend(
        outcome.met_goal().map(|met| goal("the step met this goal", met, outcome.printer(), width)),
    );
    let count = outcome.goals.len();
    for (number, open) in (1..).zip(&outcome.goals).take(MOST_SHOWN) {
        text += &goal(
            &if count == 1 {
                "open goal".to_owned()
            } else {
                format!("open goal {number} of {count}")
            },
            open,
            outcome.printer(),
            width,
        );
    }
    text + &more(count, "  ", "open goals")
}

/// For a theorem that holds without a script of its own, one that repeats the proof.
pub(super) fn found_script(outcome: &Outcome, printer: &Printer) -> Option<String> {
    outcome.found.as_ref().map(|script| script.describe(&Printing(printer)))
}
