//! The script that steps amount to, in whatever order their goals were taken.

use dlproof_parser::internal::dl::{Script, ScriptKind};

use crate::command::terminal::indented;
use crate::command::words::squeezed;

pub(super) struct Step {
    pub(super) script: Script,
    /// The index of the goal that it ran on.
    pub(super) goal: usize,
    /// The labels of the goals that it left.
    pub(super) left: Vec<Option<String>>,
}

/// The steps as a proof for a file, with `skip` for each of the goals that they leave `open`.
pub(super) fn assemble<'a>(
    steps: impl DoubleEndedIterator<Item = &'a Step>,
    open: usize,
) -> String {
    // Going backwards, each step takes the scripts of the goals that it left.
    let mut scripts: Vec<Option<String>> = vec![None; open];
    for step in steps.rev() {
        let later: Vec<_> = scripts.drain(step.goal..step.goal + step.left.len()).collect();
        scripts.insert(step.goal, Some(step.followed_by(&later)));
    }
    let script = scripts.pop().flatten().unwrap_or_else(|| "skip".to_owned());
    format!("proof\n{}qed\n", indented(&script, 2))
}

impl Step {
    fn followed_by(&self, later: &[Option<String>]) -> String {
        let written = self.script.location.text();
        let keeps_lines = written.contains("//") || written.contains('"');
        let text = if keeps_lines { written.replace('\t', " ") } else { squeezed(written) };
        let enclosed = |is_needed| if is_needed { format!("({text})") } else { text.clone() };
        let is_choice = matches!(self.script.kind, ScriptKind::Alternatives(_));
        match later {
            [Some(first), rest @ ..] if rest.iter().all(|other| other.as_ref() == Some(first)) => {
                format!("{}; {first}", enclosed(is_choice))
            }
            _ if later.iter().all(Option::is_none) => enclosed(is_choice),
            _ => {
                let is_own = |label: &String| {
                    self.left.iter().flatten().filter(|l| *l == label).count() == 1
                };
                let is_labelled = self.left.iter().all(|label| label.as_ref().is_some_and(is_own));
                let branch = |(script, label): (&Option<String>, &Option<String>)| {
                    let label =
                        label.as_ref().filter(|_| is_labelled).map(|label| format!("{label}: "));
                    label.unwrap_or_default() + script.as_deref().unwrap_or("skip")
                };
                let branches: Vec<_> = later.iter().zip(&self.left).map(branch).collect();
                let head = enclosed(!matches!(self.script.kind, ScriptKind::Call(_)));
                format!("{head} <(\n  {}\n)", branches.join(",\n").replace('\n', "\n  "))
            }
        }
    }
}
