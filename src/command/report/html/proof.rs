//! How a theorem was argued: the tree of its tactics, and the invariants and lemmas that they name.

use dlproof_parser::internal::Fragment;
use dlproof_parser::internal::dl::{Script, ScriptKind};

use super::elements::block;
use crate::command::markup::escaped;
use crate::command::render::{Printing, found_script};
use crate::command::words::squeezed;
use crate::{OpenGoal, Outcome, Step};

/// Steps past this many are only counted, so that the page stays quick.
const MOST_STEPS: usize = 400;
/// Browsers do not nest elements without end.
const DEEPEST: usize = 40;

/// The tactics whose arguments are invariants, each with what they are invariants of.
const INVARIANTS: [(&str, &str); 7] = [
    ("loop", "of a loop"),
    ("con", "of a loop that converges"),
    ("variant", "of a loop that converges"),
    ("dC", "along an ODE"),
    ("dR", "along an ODE"),
    ("dG", "with a ghost"),
    ("dbx", "as a Darboux cofactor"),
];

/// All in HTML, except the names.
#[derive(Default)]
pub(super) struct Argument {
    pub(super) invariants: Vec<String>,
    /// The names that are the first argument of a tactic, as that of a lemma is.
    pub(super) named: Vec<String>,
    pub(super) tree: String,
}

fn add_new(list: &mut Vec<String>, item: String) {
    if !list.contains(&item) && list.len() < MOST_STEPS {
        list.push(item);
    }
}

impl Argument {
    pub(super) fn of(outcome: &Outcome) -> Argument {
        let (mut argument, printing) = (Argument::default(), Printing(outcome.printer()));
        let steps = outcome.trace.steps();
        let mut seen = std::collections::HashSet::new();
        for step in steps.iter().filter(|step| step.after.is_some()) {
            let found = step.found.as_ref().map(|found| found.describe(&printing));
            for text in found.into_iter().chain([step.location.text().to_owned()]) {
                if seen.insert(text.clone()) {
                    argument.read(&text);
                }
            }
        }
        argument.tree = if !steps.is_empty() {
            Tree::new(outcome).write()
        } else if let Some(script) = found_script(outcome, outcome.printer()) {
            argument.read(&script);
            found_by_auto(&script, true)
        } else if outcome.is_replayed {
            "<p>The kernel checked a saved proof.</p>".to_owned()
        } else {
            String::new()
        };
        argument
    }

    fn read(&mut self, script: &str) {
        let mut pending =
            Vec::from_iter(Fragment::from_text(script).and_then(|text| text.script()));
        while let Some(Script { kind, .. }) = pending.pop() {
            match kind {
                ScriptKind::Call(call) => {
                    let Some(first) = call.arguments.first() else { continue };
                    first
                        .as_name()
                        .into_iter()
                        .for_each(|name| add_new(&mut self.named, name.to_owned()));
                    if let Some((_, role)) =
                        INVARIANTS.iter().find(|(name, _)| *name == call.name.text())
                    {
                        let given: Vec<_> = call
                            .arguments
                            .iter()
                            .map(|at| squeezed(at.location().text()))
                            .collect();
                        let item = format!(
                            "<code>{}</code> <small>{role}</small>",
                            escaped(&given.join(", "))
                        );
                        add_new(&mut self.invariants, item);
                    }
                }
                ScriptKind::Sequence(parts) | ScriptKind::Alternatives(parts) => {
                    pending.extend(parts.into_iter().rev())
                }
                ScriptKind::Branches(first, branches) => {
                    pending.extend(
                        branches.into_iter().rev().map(|branch| branch.script).chain([*first]),
                    );
                }
            }
        }
    }
}

fn found_by_auto(script: &str, is_open: bool) -> String {
    format!(
        "<details{}><summary>the script that <code>auto</code> found</summary>{}</details>",
        if is_open { " open" } else { "" },
        block("script", script)
    )
}

struct Tree<'a> {
    outcome: &'a Outcome,
    /// For each step, those that ran on the goals that it left, and those that start its parts.
    next: Vec<Vec<usize>>,
    parts: Vec<Vec<usize>>,
    written: usize,
    html: String,
}

impl<'a> Tree<'a> {
    fn new(outcome: &'a Outcome) -> Tree<'a> {
        let steps = outcome.trace.steps();
        let (mut next, mut parts) = (vec![Vec::new(); steps.len()], vec![Vec::new(); steps.len()]);
        for (index, step) in steps.iter().enumerate() {
            match (step.parent, step.within) {
                (Some(parent), _) => next[parent].push(index),
                (None, Some(whole)) => parts[whole].push(index),
                (None, None) => {}
            }
        }
        Tree { outcome, next, parts, written: 0, html: String::new() }
    }

    fn write(mut self) -> String {
        self.chain(0, 0);
        let hidden = self.outcome.trace.steps().len() - self.written;
        let rest =
            if hidden > 0 { format!("<p>and {hidden} more steps</p>") } else { String::new() };
        format!("<div class=\"tree\">{}</div>{rest}", self.html)
    }

    fn goal(&self, goal: &OpenGoal) -> String {
        escaped(&self.outcome.printer().sequent(&goal.sequent))
    }

    /// A step, and those after it for as long as each leaves one goal. Where there are more, each is a branch.
    fn chain(&mut self, mut index: usize, depth: usize) {
        while self.written < MOST_STEPS && depth < DEEPEST {
            let step = &self.outcome.trace.steps()[index];
            self.step(index, step, depth);
            let next = self.next[index].clone();
            if let ([only], Some([_])) = (&next[..], step.after.as_deref()) {
                index = *only;
                continue;
            }
            for (number, branch) in (1..).zip(next) {
                let label = self.outcome.trace.steps()[branch].before.label.as_deref();
                let label = label.filter(|label| step.before.label.as_deref() != Some(label));
                let label = label.map_or_else(|| format!("case {number}"), escaped);
                self.html += &format!("<details open><summary>{label}</summary><div>");
                self.chain(branch, depth + 1);
                self.html += "</div></details>";
            }
            return;
        }
    }

    fn step(&mut self, index: usize, step: &Step, depth: usize) {
        self.written += 1;
        let is_own = step.within.is_none();
        let ending = match step
            .after
            .as_ref()
            .map(|left| (left.len(), left.len().saturating_sub(self.next[index].len())))
        {
            None => "<em>(fails)</em>".to_owned(),
            Some((0, _)) => "<small>(closed)</small>".to_owned(),
            Some((_, open)) if open > 0 && is_own => format!("<em>(leaves {open} open)</em>"),
            Some(_) => String::new(),
        };
        let (goal, tactic) = (self.goal(&step.before), escaped(&squeezed(step.location.text())));
        self.html += &format!("<p><code>{goal}</code><span>by <b>{tactic}</b> {ending}</span></p>");
        let found =
            step.found.as_ref().map(|found| found.describe(&Printing(self.outcome.printer())));
        self.html.extend(found.map(|script| found_by_auto(&script, false)));
        if !self.parts[index].is_empty() {
            self.html += "<details><summary>its steps</summary><div>";
            self.parts[index].clone().into_iter().for_each(|part| self.chain(part, depth + 1));
            self.html += "</div></details>";
        }
    }
}
