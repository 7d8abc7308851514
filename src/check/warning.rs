//! Telling the user that a theorem holds for a bad reason.

use std::fmt;

use dlproof_kernel::{Expr, ProgramKind, Theorem};
use dlproof_parser::Location;
use dlproof_tactics::internal::{Examination, Flaw, Site, Weakness, Whole};

use super::Prover;
use super::naming::Quoting;
use crate::StatedTheorem;

/// The kinds of [`Warning`]. Each displays as its name in lower case with hyphens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// The hypotheses of a statement about a program cannot all hold.
    Contradictory,
    /// A branch, a loop's body or the whole program has no run, or an ODE can only run for no time.
    NeverRuns,
    /// A loop never resets a clock that its ODE's domain bounds.
    ClockNotReset,
}

impl fmt::Display for WarningKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            WarningKind::Contradictory => "contradictory",
            WarningKind::NeverRuns => "never-runs",
            WarningKind::ClockNotReset => "clock-not-reset",
        })
    }
}

/// A sign that a theorem says less than it seems to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Warning {
    /// Its kind.
    pub kind: WarningKind,
    /// What is wrong, in one line.
    pub message: String,
    /// What follows from that, or what to do about it.
    pub help: String,
    /// The part to blame. If that is in another file, this is where the theorem's own file leads to it.
    pub location: Location,
    /// The kernel's theorem that it rests on.
    pub fact: Theorem,
    site: Site,
}

impl Prover {
    /// Where a warning about an earlier text of the same statement is in this one.
    pub(crate) fn relocate(&self, warning: &Warning) -> Location {
        location(&self.theorem, self.quoting(), &warning.site)
    }
}

fn location(theorem: &StatedTheorem, quoting: Quoting, site: &Site) -> Location {
    let name = theorem.name_location();
    let own = quoting.origin(site).trail.into_iter().rfind(|at| at.source() == name.source());
    own.unwrap_or_else(|| name.clone())
}

/// One warning for each place in the text.
pub(super) fn warnings(
    theorem: &StatedTheorem,
    quoting: Quoting,
    found: Examination,
) -> Vec<Warning> {
    let written =
        |site: &Site| quoting.origin(site).trail.pop().map(|at| (at.source().clone(), at.span()));
    // A definition is fine if its branch or its ODE serves one of its uses.
    let serves_elsewhere = |weakness: &Weakness| {
        let mut others = found.passed.iter().filter(|other| **other != weakness.site);
        let origin = quoting.origin(&weakness.site);
        matches!(weakness.flaw, Flaw::NeverRuns(Whole::Branch) | Flaw::NoTime)
            && origin.trail.len() > 1
            && others.any(|other| written(other) == written(&weakness.site))
    };
    let mut warnings: Vec<Warning> = Vec::new();
    for weakness in found.weaknesses.iter().filter(|weakness| !serves_elsewhere(weakness)) {
        let (kind, message, help) = words(quoting, weakness);
        let Weakness { site, fact, .. } = weakness.clone();
        let location = location(theorem, quoting, &site);
        if !warnings
            .iter()
            .any(|old| old.message == message && old.location.span() == location.span())
        {
            warnings.push(Warning { kind, message, help, location, fact, site });
        }
    }
    warnings
}

fn words(
    quoting: Quoting,
    Weakness { flaw, site, .. }: &Weakness,
) -> (WarningKind, String, String) {
    let part = quoting.part(site);
    let kind = if let Some(Expr::Program(program)) = &part { Some(program.kind()) } else { None };
    // Both a test and an ODE have their condition last.
    let last = part.as_ref().map_or(0, |part| part.children().len().saturating_sub(1));
    let condition = || quoting.at(&site.child(last));
    match flaw {
        Flaw::Contradictory(sites) => {
            let quoted = Vec::from_iter(sites.iter().map(|site| format!("`{}`", quoting.at(site))));
            let message = match &quoted[..] {
                [one, other] => format!("the hypotheses {one} and {other} cannot both hold"),
                [only] => format!("the hypothesis {only} cannot hold"),
                all => format!("the hypotheses {} cannot all hold", all.join(", ")),
            };
            let help = "so the theorem would hold of any program and any postcondition";
            (WarningKind::Contradictory, message, help.to_owned())
        }
        Flaw::NeverRuns(whole) => {
            let (subject, help) = match whole {
                Whole::Branch => ("this branch never runs", "so the theorem says nothing about it"),
                Whole::LoopBody => (
                    "the loop's body never runs",
                    "so the theorem speaks only of the state before the loop",
                ),
                Whole::Program => {
                    ("the program has no run", "so the theorem would hold of any postcondition")
                }
            };
            let cause = match kind {
                Some(ProgramKind::Test(_)) => format!("the test `{}` fails", condition()),
                Some(ProgramKind::Ode(_)) => format!("the domain `{}` fails", condition()),
                _ => "no branch of this choice can run".to_owned(),
            };
            let message = format!("{subject}: in every state that comes here, {cause}");
            (WarningKind::NeverRuns, message, help.to_owned())
        }
        Flaw::NoTime => (
            WarningKind::NeverRuns,
            format!(
                "this ODE can only run for no time: it leaves its domain `{}` at once",
                condition()
            ),
            "so the theorem says nothing about its equations".to_owned(),
        ),
        Flaw::ClockNotReset { clock, bound } => (
            WarningKind::ClockNotReset,
            format!(
                "the loop never resets the clock `{clock}`, so `{}` bounds all its rounds together",
                quoting.at(bound)
            ),
            format!(
                "to give each round a period of its own, write `{clock} := 0;` inside the loop"
            ),
        ),
    }
}
