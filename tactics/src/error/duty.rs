//! Why a goal came up.

use crate::syntax::Notation;
use dlproof_kernel::{Formula, Program};

/// A branch that is longer than this is named by its start.
const LONGEST_BRANCH: usize = 48;

/// A step of an argument, as an engineer would name it.
#[derive(Clone, Debug)]
pub(crate) enum Duty {
    /// A part of the induction with an invariant that the user gave.
    Invariant(Part, Formula),
    /// The same for the best that the search could find.
    Candidate(Part, Formula),
    /// A branch of a choice, and its number from zero.
    Branch(usize, Program),
    AlongOde(Formula),
    AfterOde,
}

/// A premise of induction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Initially,
    Step,
    Suffices,
}

impl Duty {
    /// Whether the goal knows less than the statement does, so that no run need reach a state of it.
    pub(super) fn forgets(&self) -> bool {
        match self {
            Self::Invariant(part, _) | Self::Candidate(part, _) => *part != Part::Initially,
            Self::AlongOde(_) | Self::AfterOde => true,
            Self::Branch(..) => false,
        }
    }

    /// What the user can do.
    pub(super) fn advice(&self, notation: &dyn Notation) -> Option<String> {
        let Self::Candidate(Part::Step, best) = self else { return None };
        let best = notation.expr(&best.into());
        Some(format!("start from `@invariant({best})`, and add what the step needs"))
    }

    /// The clause that follows the one of the `outer` duty, for a goal that is false or merely unproved.
    pub(super) fn clause(
        &self,
        outer: Option<&Self>,
        is_false: bool,
        notation: &dyn Notation,
    ) -> String {
        let show = |formula: &Formula| notation.expr(&formula.into());
        let fails = |part: &Part| match (part, is_false) {
            (Part::Initially, true) => "does not hold initially",
            (Part::Initially, false) => "may not hold initially",
            (Part::Step, true) => "is not preserved",
            (Part::Step, false) => "may not be preserved",
            (Part::Suffices, true) => "does not imply the postcondition",
            (Part::Suffices, false) => "may not imply the postcondition",
        };
        let clause = match self {
            Self::Invariant(part, j) => format!("the invariant `{}` {}", show(j), fails(part)),
            Self::Candidate(Part::Step, j) => format!(
                "no loop invariant was found: for the best candidate, `{}`, the induction step {}",
                show(j),
                if is_false { "fails" } else { "could not be shown" }
            ),
            Self::Candidate(part, j) => {
                format!("no loop invariant was found: the candidate `{}` {}", show(j), fails(part))
            }
            Self::AlongOde(c) => format!("`{}` could not be shown to hold along the ODE", show(c)),
            Self::AfterOde => "what is known along the ODE is not enough after it".to_owned(),
            Self::Branch(index, branch) => {
                let start = match outer {
                    Some(Self::Invariant(Part::Step, _)) => " by",
                    Some(Self::Branch(..)) => " and then",
                    Some(_) => " in",
                    None => "in",
                };
                let text = shortened(notation.expr(&branch.into()));
                return format!("{start} the {} branch (`{text}`)", ordinal(*index));
            }
        };
        if outer.is_some() { format!(": {clause}") } else { clause }
    }
}

fn shortened(text: String) -> String {
    let Some((limit, _)) = text.char_indices().nth(LONGEST_BRANCH) else { return text };
    let end = text[..limit].rfind("; ").map(|end| end + 1).or(text[..limit].rfind(' '));
    format!("{} ...", &text[..end.unwrap_or(limit)])
}

fn ordinal(index: usize) -> String {
    const WORDS: [&str; 9] =
        ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];
    let number = index + 1;
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    WORDS.get(index).map_or_else(|| format!("{number}{suffix}"), |word| (*word).to_owned())
}
