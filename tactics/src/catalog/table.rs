//! The one table from which scripts, help, completion and the reference page all come.

use super::argument::{Argument, Arity, Parameter, Sort};
use super::{automation, editing, games, lemmas, logic, odes, programs};
use crate::error::Result;
use crate::{Error, Tactic};
use std::collections::VecDeque;

/// The declarations that every entry's example may use.
const DECLARATIONS: &str = "import std.modal\nimport std.real\nvar x, y, z, v, t\nconst b, c\npred P\npred Q\nfunc curve(t)\nprog a\ngame play";

/// One built-in tactic.
#[derive(Debug)]
pub struct Entry {
    pub(super) name: &'static str,
    pub(super) topic: &'static str,
    pub(super) parameters: &'static [Parameter],
    pub(super) summary: &'static [&'static str],
    pub(super) figure: &'static str,
    /// The items that its example needs before it.
    pub(super) given: &'static str,
    pub(super) statement: &'static str,
    pub(super) script: &'static str,
    pub(super) build: fn(&mut VecDeque<Argument>) -> Result<Tactic>,
}

/// Every built-in tactic, grouped by topic.
pub fn entries() -> impl Iterator<Item = &'static Entry> {
    [
        logic::ENTRIES,
        programs::ENTRIES,
        games::ENTRIES,
        editing::ENTRIES,
        odes::ENTRIES,
        lemmas::ENTRIES,
        automation::ENTRIES,
    ]
    .into_iter()
    .flatten()
}

/// The tactic that scripts call `name`.
pub fn entry(name: &str) -> Option<&'static Entry> {
    entries().find(|entry| entry.name == name)
}

impl Entry {
    /// Its name in scripts.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The heading that it stands under in the reference.
    pub fn topic(&self) -> &'static str {
        self.topic
    }

    /// What it takes, in order.
    pub fn parameters(&self) -> &'static [Parameter] {
        self.parameters
    }

    /// How it is called, as in `dG(y' = e, ..., invariant?)`: `?` marks what may be left out.
    pub fn signature(&self) -> String {
        let written = |parameter: &Parameter| {
            let form = match parameter.sort {
                Sort::Assignment => "y := e",
                Sort::Equation => "y' = e",
                Sort::Lemma => "theorem, name := value, ...",
                _ => parameter.name,
            };
            match parameter.arity {
                Arity::Optional => format!("{form}?"),
                Arity::Many => format!("{form}, ..."),
                Arity::One => form.to_owned(),
            }
        };
        match self.parameters {
            [] => self.name.to_owned(),
            parameters => format!(
                "{}({})",
                self.name,
                parameters.iter().map(written).collect::<Vec<_>>().join(", ")
            ),
        }
    }

    /// What it does, in Markdown.
    pub fn summary(&self) -> String {
        self.summary.iter().map(|line| line.trim()).collect::<Vec<_>>().join(" ")
    }

    /// Its rule, on one or more lines.
    pub fn figure(&self) -> &'static str {
        self.figure
    }

    /// A theorem that is proved with it, as `.dl` text that follows [`Entry::declarations`].
    pub fn example(&self) -> String {
        format!("{}theorem example: {}\nproof {} qed", self.given, self.statement, self.script)
    }

    /// The `.dl` declarations that every example may use.
    pub fn declarations() -> &'static str {
        DECLARATIONS
    }

    /// The tactic with these arguments.
    pub fn call(&self, arguments: impl IntoIterator<Item = Argument>) -> Result<Tactic> {
        let mut arguments = VecDeque::from_iter(arguments);
        let tactic = (self.build)(&mut arguments)?;
        if arguments.is_empty() {
            Ok(tactic)
        } else {
            Err(Error::Arguments("an argument is too many, or of the wrong sort"))
        }
    }
}
