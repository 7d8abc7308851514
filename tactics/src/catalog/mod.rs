//! Every built-in tactic: as a function for Rust, and as an [`Entry`] of the one table from which
//! scripts, help and the reference page all come.
//!
//! In the figures, `Γ'` is the part of `Γ` that the program cannot change.

/// Declares tactics: each as a documented function, and all as the module's `ENTRIES`.
macro_rules! tactics {
    ($topic:literal: $(
        $(#[doc = $summary:literal])+
        $name:literal fn $function:ident($($parameter:ident: $sort:ty),*) = |$site:ident| $body:expr;
        figure $figure:literal
        example $statement:literal by $script:literal
    )*) => {
        $(
            $(#[doc = $summary])+
            #[doc = concat!("\n```text\n", $figure, "\n```\n\nIn scripts: `", $name, "`.")]
            pub fn $function($($parameter: $sort),*) -> $crate::Tactic {
                $crate::Tactic::located(move |$site| $body)
            }
        )*

        pub(super) const ENTRIES: &[super::Entry] = &[$(super::Entry {
            name: $name,
            topic: $topic,
            parameters: &[$(super::Parameter::of::<$sort>(stringify!($parameter))),*],
            summary: &[$($summary),+],
            figure: $figure,
            statement: $statement,
            script: $script,
            build: |_arguments| Ok($function($(<$sort as super::argument::FromArguments>::take(_arguments)?),*)),
        }),*];
    };
}

mod argument;
mod automation;
mod lemmas;
mod logic;
mod odes;
mod programs;

pub use argument::{Argument, Arity, Assignments, Equations, Parameter, Sort};
pub use automation::*;
pub use lemmas::*;
pub use logic::*;
pub use odes::*;
pub use programs::*;

use crate::error::Result;
use crate::{Error, Tactic};
use std::collections::VecDeque;

/// The declarations that every entry's example may use.
const DECLARATIONS: &str =
    "import std.modal\nimport std.real\nvar x, y, z, v, t\nconst b, c\npred P\npred Q\nprog a";

/// One built-in tactic.
#[derive(Debug)]
pub struct Entry {
    name: &'static str,
    topic: &'static str,
    parameters: &'static [Parameter],
    summary: &'static [&'static str],
    figure: &'static str,
    statement: &'static str,
    script: &'static str,
    build: fn(&mut VecDeque<Argument>) -> Result<Tactic>,
}

/// Every built-in tactic, grouped by topic.
pub fn entries() -> impl Iterator<Item = &'static Entry> {
    [logic::ENTRIES, programs::ENTRIES, odes::ENTRIES, lemmas::ENTRIES, automation::ENTRIES]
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
        format!("theorem example: {}\nproof {} qed", self.statement, self.script)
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
