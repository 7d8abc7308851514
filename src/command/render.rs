//! Diagnostics, goals and findings as text for people.

use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};
use dlproof_kernel::{Expr, Sequent, Side};
use dlproof_parser::{Diagnostic, DiagnosticKind, Location, Printer};
use dlproof_tactics::Notation;

use super::layout;
use super::terminal::{indented, inert, is_active};
use crate::{OpenGoal, Outcome};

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

/// Shows a diagnostic on standard error.
pub(super) fn show(fault: &Diagnostic) {
    anstream::eprint!("{}", diagnostic(fault, &Renderer::styled()));
}

/// The first line of a location, with a caret under it.
fn excerpt(location: &Location) -> Element<'static> {
    let (source, span, start) = (location.source(), location.span(), location.start());
    let lines = source.lines_around(span);
    let line = source.text()[lines.range()].lines().next().unwrap_or_default();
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
    let reason = goal.reason.as_ref().map(|reason| indented(reason, 4)).unwrap_or_default();
    format!("  {title}{label}:\n{}    |-\n{}{reason}", side(Side::Left, "-"), side(Side::Right, ""))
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
    let mut text = outcome
        .counterexample()
        .map(|state| format!("  counterexample:\n{}", indented(&state, 4)))
        .unwrap_or_default();
    text.extend(
        outcome
            .unchecked_counterexample()
            .map(|run| format!("  numerical counterexample (unchecked):\n{}", indented(&run, 4))),
    );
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
