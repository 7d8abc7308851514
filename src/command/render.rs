//! Diagnostics, goals and proof trees as text for people. What users wrote never reaches a terminal as a command.

use std::io::Write;

use crate::{OpenGoal, Outcome, Trace};
use annotate_snippets::renderer::{AnsiColor, Style};
use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};
use dlproof_kernel::Side;
use dlproof_parser::internal::reorders_text;
use dlproof_parser::{Diagnostic, DiagnosticKind, Location, Printer};

/// Goals past this many, and formulas of one side past this many, are only counted.
const MOST_SHOWN: usize = 40;
/// A source line longer than this is named but not shown.
const LONGEST_LINE: usize = 50_000;

/// Whether a terminal would act on a character, or a reader of lines break at it.
pub(super) fn is_active(character: char) -> bool {
    character.is_control()
        || reorders_text(character)
        || matches!(character, '\u{2028}' | '\u{2029}')
}

/// Writes each active character as an escape.
pub(super) fn inert(text: &str) -> String {
    text.chars()
        .map(|c| if is_active(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// Makes each line inert and indents it.
pub(super) fn indented(text: &str, indent: usize) -> String {
    text.lines().map(|line| format!("{:indent$}{}\n", "", inert(line))).collect()
}

/// Reports on standard error what concerns the call and no one theorem.
pub(super) fn complain(message: &str) {
    let style = Style::new().fg_color(Some(AnsiColor::BrightRed.into())).bold();
    // There is nowhere left to report that this fails.
    writeln!(anstream::stderr(), "{style}error{style:#}: {}", inert(message)).ok();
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
pub(super) fn goal(title: &str, goal: &OpenGoal, printer: &Printer) -> String {
    let label = goal.label.map(|label| format!(" ({label})")).unwrap_or_default();
    let side = |side: Side, sign: &str| {
        let numbered = (1..).zip(printer.side(&goal.sequent, side)).take(MOST_SHOWN);
        let lines: String = numbered
            .map(|(number, formula)| {
                format!("{:>6}  {}\n", format!("{sign}{number}"), inert(&formula))
            })
            .collect();
        lines + &more(goal.sequent.side(side).len(), "        ", "formulas")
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
pub(super) fn findings(outcome: &Outcome) -> String {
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
        outcome
            .failed_goal
            .iter()
            .map(|met| goal("the step met this goal", met, outcome.printer())),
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
        );
    }
    text + &more(count, "  ", "open goals")
}

/// The steps that a theorem's own script names, as a tree: each goal, and under it the tactic that was run on it.
pub(super) fn proof_tree(trace: &Trace, printer: &Printer) -> String {
    const DEEPEST: usize = 60;
    let steps = trace.steps();
    let mut children = vec![Vec::new(); steps.len()];
    let mut pending = Vec::new();
    for (index, step) in steps.iter().enumerate().filter(|(_, step)| step.within.is_none()) {
        match step.parent {
            Some(parent) => children[parent].push(index),
            None => pending.push((index, 2, false)),
        }
    }
    let mut text = String::new();
    while let Some((index, indent, starts_branch)) = pending.pop() {
        let step = &steps[index];
        let bullet = if starts_branch { "- " } else { "" };
        let label = step
            .before
            .label
            .filter(|_| starts_branch)
            .map(|label| format!("{label}: "))
            .unwrap_or_default();
        text += &indented(
            &format!("{bullet}{label}{}", printer.sequent(&step.before.sequent)),
            indent - bullet.len(),
        );
        let tactic = step.location.text().split_whitespace().collect::<Vec<_>>().join(" ");
        let left = step.after.as_ref().map(Vec::len);
        let ending = match left.map(|left| left - children[index].len()) {
            None => ", which fails".to_owned(),
            Some(0) => String::new(),
            Some(open) => format!(", which leaves {open} open"),
        };
        text += &indented(&format!("by {tactic}{ending}"), indent + 2);
        let branches = left.is_some_and(|left| left > 1);
        let inner = if branches { (indent + 2).min(DEEPEST) } else { indent };
        pending.extend(children[index].iter().rev().map(|&child| (child, inner, branches)));
    }
    text
}
