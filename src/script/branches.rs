//! Which branch of `t <(...)` each goal gets.

use dlproof_parser::Diagnostic;
use dlproof_parser::internal::dl::{Branch, Script};
use dlproof_tactics::Error;

/// The script for each goal that `first` left, given the goals' labels. Labelled branches take their goals, and the
/// others share out the rest in order. If every branch has a label, a goal may be left without a script.
pub(super) fn assign<'a>(
    first: &Script,
    branches: &'a [Branch],
    labels: &[Option<&str>],
) -> Result<Vec<Option<&'a Script>>, Diagnostic> {
    let mut scripts = vec![None; labels.len()];
    for Branch { label, script } in branches {
        let Some(label) = label else { continue };
        let known: Vec<&str> = labels.iter().flatten().copied().collect();
        if !known.contains(&label.text()) {
            let message = Error::NoLabel {
                label: label.text().to_owned(),
                labels: known.iter().map(|&label| label.to_owned()).collect(),
            }
            .to_string();
            return Err(Diagnostic::error(label.clone(), message).suggesting(label.text(), known));
        }
        for (slot, _) in
            scripts.iter_mut().zip(labels).filter(|(_, known)| **known == Some(label.text()))
        {
            if slot.replace(script).is_some() {
                return Err(Diagnostic::error(
                    label.clone(),
                    format!("there are two branches for `{}`", label.text()),
                ));
            }
        }
    }
    let unlabelled: Vec<&Script> = branches
        .iter()
        .filter(|branch| branch.label.is_none())
        .map(|branch| &branch.script)
        .collect();
    let free: Vec<&mut Option<&Script>> =
        scripts.iter_mut().filter(|slot| slot.is_none()).collect();
    if free.len() != unlabelled.len() && (!unlabelled.is_empty() || branches.is_empty()) {
        let count = |count: usize, one: &str, many: &str| {
            format!("{count} {}", if count == 1 { one } else { many })
        };
        let (goals, branches) = (
            count(labels.len(), "goal", "goals"),
            count(branches.len(), "branch follows", "branches follow"),
        );
        return Err(Diagnostic::error(
            first.location.clone(),
            format!("this leaves {goals}, but {branches}"),
        ));
    }
    free.into_iter().zip(unlabelled).for_each(|(slot, script)| *slot = Some(script));
    Ok(scripts)
}
