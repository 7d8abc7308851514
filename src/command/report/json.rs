//! Results for programs: one JSON object a line.

use std::io::{self, Write};

use dlproof_parser::{Diagnostic, LineColumn};
use serde_json::{Value, json};

use super::{Report, Row};
use crate::command::story::{self, Step, Story};
use crate::command::terminal::is_active;
use crate::{OpenGoal, Outcome, Remark, Warning};

/// Goals past this many are only counted.
const MOST_GOALS: usize = 100;

pub(in crate::command) struct Json;

impl Report for Json {
    fn row(&mut self, row: &Row, out: &mut dyn Write) -> io::Result<()> {
        let mut object = json!({
            "file": row.file,
            "name": row.name,
            "status": row.status.to_string(),
            "ms": row.elapsed().as_micros() as f64 / 1e3,
            "line": row.location.start().line,
        });
        if let Some(fault) = row.diagnostic {
            object["message"] = fault.message.as_str().into();
            object["diagnostic"] = diagnostic(fault);
        }
        row.outcome.into_iter().for_each(|outcome| add_findings(&mut object, outcome));
        out.write_all((one_line(&object) + "\n").as_bytes())
    }

    fn finish(&mut self, _: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}

fn add_findings(object: &mut Value, outcome: &Outcome) {
    let goal = |goal: &OpenGoal| {
        let sequent = outcome.printer().sequent(&goal.sequent);
        let mut object = json!({ "sequent": sequent, "label": goal.label, "reason": goal.reason });
        if let Some(place) = &goal.branch {
            object["branch"] = json!({ "file": place.source().name(), "line": place.start().line });
        }
        if !goal.tried.is_empty() {
            object["tried"] = goal.tried.clone().into();
        }
        object
    };
    let remark =
        |remark: &Remark| json!({ "line": remark.location.start().line, "text": remark.text });
    if let Some(counterexample) = outcome.counterexample() {
        object["counterexample"] = counterexample.into();
    }
    if let Some(run) = outcome.unchecked_counterexample() {
        object["unchecked_counterexample"] = run.into();
    }
    if let Some(story) = Story::of(outcome) {
        object["states"] = story.steps.iter().map(|step| state(&story, step)).collect();
    }
    if let Some(ending) = story::ending(outcome) {
        object["fails"] = ending.formula.into();
    }
    if outcome.is_replayed {
        object["replayed"] = true.into();
    }
    if !outcome.warnings.is_empty() {
        object["warnings"] = outcome.warnings.iter().map(warning).collect();
    }
    if let Some(met) = &outcome.failed_goal {
        object["failed_goal"] = goal(met);
    }
    if !outcome.goals.is_empty() {
        object["goal_count"] = outcome.goals.len().into();
        object["goals"] = outcome.goals.iter().take(MOST_GOALS).map(goal).collect();
    }
    if !outcome.remarks.is_empty() {
        object["remarks"] = outcome.remarks.iter().map(remark).collect();
    }
}

fn state(story: &Story, step: &Step) -> Value {
    let constants = story.constants.iter().map(|at| (&at.name, Some(at.value)));
    let all = story.variables.iter().zip(step.values.iter().copied()).chain(constants);
    let values = Value::from_iter(all.filter_map(|(name, value)| Some((name.clone(), value?))));
    let after = Some(&step.after).filter(|after| !after.is_empty());
    json!({ "round": step.round, "time": step.time, "after": after, "values": values })
}

fn warning(Warning { kind, message, location, .. }: &Warning) -> Value {
    json!({ "kind": kind.to_string(), "message": message, "line": location.start().line })
}

fn diagnostic(fault: &Diagnostic) -> Value {
    let LineColumn { line, column } = fault.location.start();
    json!({
        "file": fault.location.source().name(),
        "line": line,
        "column": column,
        "message": fault.message,
        "help": fault.help,
        "cause": fault.cause.as_deref().map(diagnostic),
    })
}

/// JSON lets a string hold characters that a terminal acts on or that some readers split lines at. They are escaped too.
fn one_line(object: &Value) -> String {
    object
        .to_string()
        .chars()
        .map(|c| if is_active(c) { format!("\\u{:04x}", c as u32) } else { c.to_string() })
        .collect()
}
