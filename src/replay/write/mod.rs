//! From a proof to its text. Each function gives `None` for what the format has no word for.

mod lines;
mod rules;
mod syntax;

use std::collections::HashMap;

use dlproof_kernel::Sequent;
use dlproof_tactics::Proof;

use dlproof_verify::vocabulary::FROM;
use lines::{Lines, Reference};

/// The text of a proof that used these theorems.
pub(super) fn proof(proof: &Proof, lemmas: &[(String, Sequent)]) -> Option<String> {
    let mut lines = Lines::new();
    let statement = lines.sequent(proof.sequent())?;
    for (name, sequent) in lemmas {
        let line = format!("lemma {} {}", lines.name(name), lines.sequent(sequent)?);
        lines.shared(line);
    }
    let last = steps(proof, &mut lines)?;
    lines.push(&format!("qed {statement} {last}"));
    Some(lines.into_text())
}

/// The lines that a proof of `statement` starts with.
pub(super) fn statement(statement: &Sequent) -> Option<String> {
    let mut lines = Lines::new();
    lines.sequent(statement)?;
    Some(lines.into_text())
}

/// Writes premises before conclusions. Steps are shared if they read the same and conclude the same.
fn steps(root: &Proof, lines: &mut Lines) -> Option<Reference> {
    let mut written: HashMap<&Proof, Reference> = HashMap::new();
    let mut known: HashMap<(String, &Sequent), Reference> = HashMap::new();
    let mut pending = vec![root];
    while let Some(&proof) = pending.last() {
        let waiting = pending.len();
        pending
            .extend(proof.premises().iter().rev().filter(|premise| !written.contains_key(premise)));
        if pending.len() > waiting {
            continue;
        }
        let mut line = lines.rule(proof.rule()?)?;
        if !proof.premises().is_empty() {
            line += &format!(
                " {FROM}{}",
                lines::list(proof.premises().iter().map(|premise| written[premise]))
            );
        }
        let step =
            known.entry((line, proof.sequent())).or_insert_with_key(|(line, _)| lines.push(line));
        written.insert(proof, *step);
        pending.pop();
    }
    Some(written[root])
}
