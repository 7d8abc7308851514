//! The goals at the cursor.

use std::ops::Range;

use lsp_types::{Hover, HoverContents};
use serde_json::{Value, json};

use super::document::{Cursor, Known};
use super::{documentation, protocol};
use crate::command::words::squeezed;
use crate::command::{render, terminal};
use crate::{OpenGoal, Outcome, Step, Warning};

/// A tactic may run on any number of goals, and leave any number.
const MOST_SHOWN: usize = 8;
/// The columns of a hover or a panel, which the protocol does not tell.
pub(super) const WIDTH: usize = 80;

/// One tactic in the text, with each time that it ran.
pub(super) struct Call<'a> {
    pub(super) place: Range<usize>,
    pub(super) steps: Vec<&'a Step>,
}

/// The innermost tactic at an offset, or failing that the last one before it.
pub(super) fn call_near<'a>(known: &Known<'a>, offset: usize) -> Option<Call<'a>> {
    let steps = known.outcome.trace.steps().iter();
    let placed: Vec<_> =
        steps.filter_map(|step| Some((known.locate(&step.location)?, step))).collect();
    let places = || placed.iter().map(|(place, _)| place).filter(|place| place.start <= offset);
    let around = places().filter(|place| offset <= place.end).min_by_key(|place| place.len());
    let place = around.or_else(|| places().max_by_key(|place| place.end))?.clone();
    let steps = placed.iter().filter(|(at, _)| *at == place).map(|(_, step)| *step).collect();
    Some(Call { place, steps })
}

fn before_and_after(call: &Call, outcome: &Outcome) -> String {
    let goal = |title: &str, goal: &OpenGoal| render::goal(title, goal, outcome.printer(), WIDTH);
    let more = |count: usize| match count.saturating_sub(MOST_SHOWN) {
        0 => String::new(),
        hidden => format!("  and {hidden} more goals\n"),
    };
    let run = |step: &&Step| {
        let after = match step.after.as_deref() {
            None => "  it fails\n".to_owned(),
            Some([]) => "  no goals\n".to_owned(),
            Some(goals) => {
                let numbered = (1..).zip(goals).take(MOST_SHOWN);
                let shown =
                    numbered.map(|(n, left)| goal(&format!("goal {n} of {}", goals.len()), left));
                shown.collect::<String>() + &more(goals.len())
            }
        };
        let tactic = squeezed(step.location.text());
        format!("before {tactic}\n{}after\n{after}", goal("goal", &step.before))
    };
    let runs: Vec<String> = call.steps.iter().take(MOST_SHOWN).map(run).collect();
    runs.join("\n") + &more(call.steps.len())
}

/// The theorem's status, with what remains of it.
fn verdict(known: &Known) -> String {
    let outcome = known.outcome;
    let statement = outcome.statement.iter().filter(|_| outcome.goals.is_empty());
    let statement = statement
        .map(|at| render::goal("statement", &OpenGoal::whole(at), outcome.printer(), WIDTH));
    let fault = outcome.diagnostic.iter().map(|fault| terminal::indented(&fault.message, 2));
    let warning = |at: &Warning| terminal::indented(&format!("warning: {}", at.message), 2);
    let fault = fault.chain(outcome.warnings.iter().map(warning));
    let heading = format!("{}: {}\n", terminal::inert(known.theorem.name()), outcome.status);
    heading + &fault.chain(statement).collect::<String>() + &render::findings(outcome, WIDTH)
}

pub(super) fn hover(cursor: &Cursor) -> Option<Hover> {
    let goals = cursor.stated().and_then(|stated| {
        let name = stated.theorem.name_location().span();
        let is_on_name = (name.start()..=name.end()).contains(&cursor.offset);
        let Some(known) = cursor.document.known(stated) else {
            return Some("This theorem is still being checked.".to_owned());
        };
        let call = call_near(&known, cursor.offset).filter(|call| cursor.offset <= call.place.end);
        let text = call.map(|call| before_and_after(&call, known.outcome));
        text.or_else(|| is_on_name.then(|| verdict(&known))).map(|text| protocol::verbatim(&text))
    });
    let parts: Vec<String> = goals.into_iter().chain(documentation::at(cursor)).collect();
    let contents = HoverContents::Markup(protocol::markdown(parts.join("\n\n---\n\n")));
    (!parts.is_empty()).then_some(Hover { contents, range: None })
}

/// The answer to `dlproof/goals`: plain text that always has a goal in view while the cursor is in a theorem.
pub(super) fn panel(cursor: &Cursor) -> Option<Value> {
    let stated = cursor.stated()?;
    let text = match cursor.document.known(stated) {
        None => format!("{}: being checked\n", terminal::inert(stated.theorem.name())),
        Some(known) => {
            let call = call_near(&known, cursor.offset);
            let goals = call.map(|call| before_and_after(&call, known.outcome) + "\n");
            goals.unwrap_or_default() + &verdict(&known)
        }
    };
    Some(json!({ "text": text }))
}
