//! What `--trace` shows of a proof.

use dlproof_parser::Printer;

use crate::command::layout;
use crate::command::render::found_script;
use crate::command::terminal::indented;
use crate::command::words::squeezed;
use crate::{Outcome, Trace};

pub(super) fn of(outcome: &Outcome, width: usize) -> String {
    match found_script(outcome, outcome.printer()) {
        Some(script) => format!("  `auto` found:\n{}", indented(&script, 4)),
        None => proof_tree(&outcome.trace, outcome.printer(), width),
    }
}

/// The steps that a theorem's own script names, as a tree: each goal, and under it the tactic that was run on it.
fn proof_tree(trace: &Trace, printer: &Printer, width: usize) -> String {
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
            .as_ref()
            .filter(|_| starts_branch)
            .map(|label| format!("{label}: "))
            .unwrap_or_default();
        let room = width.saturating_sub(indent + label.len()).max(width / 2);
        let margin = format!("\n{:1$}", "", bullet.len() + label.len());
        let goal = layout::sequent(printer, &step.before.sequent, room).replace('\n', &margin);
        text += &indented(&format!("{bullet}{label}{goal}"), indent - bullet.len());
        let tactic = squeezed(step.location.text());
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
