//! Every built-in tactic.
//!
//! In the figures, `Γ'` is the part of `Γ` that the program cannot change.

/// Declares tactics: each as a documented function, and all as the module's part of the table.
macro_rules! tactics {
    ($topic:literal: $(
        $(#[doc = $summary:literal])+
        $name:literal fn $function:ident($($parameter:ident: $sort:ty),*) = |$site:ident| $body:expr;
        figure $figure:literal
        $(given $given:literal)?
        example $statement:literal by $script:literal
    )*) => {
        $(
            $(#[doc = $summary])+
            #[doc = concat!("\n```text\n", $figure, "\n```\n\nIn scripts: `", $name, "`.")]
            pub fn $function($($parameter: $sort),*) -> $crate::Tactic {
                $crate::Tactic::located(move |$site| $body)
            }
        )*

        pub(super) const ENTRIES: &[super::table::Entry] = &[$(super::table::Entry {
            name: $name,
            topic: $topic,
            parameters: &[$(super::argument::Parameter::of::<$sort>(stringify!($parameter))),*],
            summary: &[$($summary),+],
            figure: $figure,
            given: concat!($($given, "\n")?),
            statement: $statement,
            script: $script,
            build: |_arguments| Ok($function($(<$sort as super::argument::FromArguments>::take(_arguments)?),*)),
        }),*];
    };
}

pub(crate) mod argument;
mod automation;
mod editing;
mod games;
mod lemmas;
mod logic;
mod odes;
mod programs;
pub(crate) mod table;

pub use argument::{Assignments, Equations};
pub use automation::*;
pub use editing::*;
pub use games::*;
pub use lemmas::*;
pub use logic::*;
pub use odes::*;
pub use programs::*;
