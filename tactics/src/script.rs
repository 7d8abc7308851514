//! The script that automation would have needed, for `auto?` to print.

use crate::Notation;
use crate::catalog::Argument;

/// A script of catalog tactics, which repeats a proof without the search for its invariants.
#[derive(Clone, Debug)]
pub struct Script {
    name: &'static str,
    arguments: Vec<Argument>,
    /// The conclusion that it works on, from zero, if it has to be told.
    conclusion: Option<usize>,
    /// What to do with each goal that the tactic leaves.
    branches: Vec<Script>,
}

impl Script {
    pub(crate) fn new(name: &'static str) -> Self {
        Self { name, arguments: vec![], conclusion: None, branches: vec![] }
    }

    pub(crate) fn with(mut self, argument: Argument) -> Self {
        self.arguments.push(argument);
        self
    }

    pub(crate) fn at(self, conclusion: usize) -> Self {
        Self { conclusion: Some(conclusion), ..self }
    }

    pub(crate) fn then(self, branches: impl IntoIterator<Item = Script>) -> Self {
        Self { branches: branches.into_iter().collect(), ..self }
    }

    /// The script as text, on as many lines as it has branches.
    pub fn describe(&self, notation: &dyn Notation) -> String {
        let arguments: Vec<_> =
            self.arguments.iter().map(|argument| argument.describe(notation)).collect();
        let mut text = self.name.to_owned();
        if !arguments.is_empty() {
            text += &format!("({})", arguments.join(", "));
        }
        if let Some(index) = self.conclusion {
            text += &format!(" at {}", index + 1);
        }
        let branches: Vec<_> =
            self.branches.iter().map(|branch| branch.describe(notation)).collect();
        match branches.split_first() {
            None => text,
            Some((first, others)) if others.iter().all(|other| other == first) => {
                format!("{text}; {first}")
            }
            Some(_) => format!("{text} <(\n  {}\n)", branches.join(",\n").replace('\n', "\n  ")),
        }
    }
}
