//! Open goals as `.smt2` files.

use std::path::Path;

use anyhow::Context;

use crate::command::terminal::{complain, inert};
use crate::smt::Problem;
use crate::stack::on_large_stack;
use crate::{Outcome, StatedTheorem};

/// A file name for a theorem, without an extension. It has nothing that a file system gives a meaning to, and ends
/// in a checksum of the path and the name, which tells apart those that it shortens or cleans to the same text.
fn file_stem(file: &str, theorem: &StatedTheorem) -> String {
    const LONGEST: usize = 80;
    let name = theorem.name();
    let readable: String = name
        .chars()
        .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' })
        .take(LONGEST)
        .collect();
    // Entries of an archive may share a name.
    let namesakes = theorem.module().theorems()[..theorem.index()]
        .iter()
        .filter(|earlier| earlier.name() == name)
        .count();
    let identity = format!("{file}\0{name}\0{namesakes}");
    // FNV-1a, which unlike the standard hasher is the same in every release.
    let checksum = identity.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |sum, byte| {
        (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!("{readable}-{checksum:016x}")
}

/// Writes `STEM-N.smt2` for each goal that remains.
pub(super) fn open_goals(
    folder: &Path,
    file: &str,
    theorem: &StatedTheorem,
    outcome: &Outcome,
) -> anyhow::Result<()> {
    let goals = outcome.met_goal().into_iter().chain(&outcome.goals).map(|goal| &goal.sequent);
    for (number, goal) in (1..).zip(goals) {
        let path = folder.join(format!("{}-{number}.smt2", file_stem(file, theorem)));
        match on_large_stack(|| Problem::of(goal))? {
            Ok(problem) => {
                let heading = inert(&format!(
                    "Goal {number} of {} in {file}. It is valid if this is unsat.",
                    theorem.name()
                ));
                let caveat = problem.gaps().map(|gaps| {
                    format!("; It may be valid even if this is sat: nothing is said of {gaps}.\n")
                });
                let text = format!("; {heading}\n{}{}", caveat.unwrap_or_default(), problem.script);
                std::fs::write(&path, text)
                    .with_context(|| format!("cannot write `{}`", path.display()))?;
            }
            Err(error) => {
                complain(&format!("goal {number} of `{}` is not exported: {error}", theorem.name()))
            }
        }
    }
    Ok(())
}
