//! What the parser found beside a statement, as hints for automation.

use dlproof_kernel::Expr;
use dlproof_parser::internal::archive::{Candidate, ScriptHint};
use dlproof_parser::internal::{Invariant, Statement};
use dlproof_tactics::{Annotation, Hints, Role};

pub(super) fn add_annotations(hints: &mut Hints, statement: &Statement) {
    for written in &statement.annotations {
        for Invariant { guard, formula } in written.invariants.iter().cloned() {
            let annotation = match guard {
                Some(equation) => Annotation::Guarded(equation, formula),
                None => Annotation::Invariant(formula),
            };
            hints.annotate(written.program.clone(), annotation);
        }
        let has_distance = written.variants.iter().any(|it| matches!(it, Expr::Term(_)));
        for variant in &written.variants {
            match variant {
                Expr::Term(term) => {
                    hints.annotate(written.program.clone(), Annotation::Variant(term.clone()))
                }
                Expr::Formula(kept) if has_distance => {
                    hints.annotate(written.program.clone(), Annotation::Invariant(kept.clone()))
                }
                other => hints.suggest(Role::Other, other.clone()),
            }
        }
    }
}

pub(super) fn add_script_hints(hints: &mut Hints, found: Vec<ScriptHint>) {
    for ScriptHint { tactic, candidates } in found {
        for candidate in candidates {
            match candidate {
                Candidate::Formula(formula) => hints.suggest(formula_role(&tactic), &formula),
                Candidate::Term(term) => hints.suggest(term_role(&tactic), &term),
                Candidate::Equations(ghosts) => {
                    ghosts.iter().for_each(|ghost| hints.suggest(Role::Other, &ghost.term))
                }
            }
        }
    }
}

fn formula_role(tactic: &str) -> Role {
    match tactic {
        "loop" | "throughout" | "fp" => Role::LoopInvariant,
        "dC" | "diffCut" | "diffInvariant" | "dG" | "dR" | "dCC" => Role::OdeInvariant,
        _ => Role::Other,
    }
}

fn term_role(tactic: &str) -> Role {
    match tactic {
        "dbx" => Role::Cofactor,
        "existsR" | "allL" | "allLkeep" | "allLimplicit" => Role::Witness,
        _ => Role::Other,
    }
}
