//! Proofs that were saved when real powers were encoded.

use std::path::PathBuf;

use dlproof::parser::parse_sequent;
use dlproof::replay::{self, Error};

use super::contents;
use crate::pages::in_repository;
use crate::project::{Project, Run};

fn fixtures() -> PathBuf {
    in_repository("tests/fixtures/saved_proofs/encoded_powers")
}

#[test]
fn all_replay_but_the_one_that_rests_on_the_misreading() {
    let mut command =
        Project::new(&[]).command("replay . --proofs proofs --format json --timeout 600");
    let mut rows = Run::of(command.current_dir(fixtures())).rows();
    assert_eq!(rows.len(), contents(&fixtures().join("proofs")).len());
    let misread = rows.pop().unwrap();
    assert!(
        misread["message"].as_str().unwrap().contains("a misreading of real powers"),
        "{misread}"
    );
    rows.iter().for_each(|row| assert_eq!(row["status"], "proved", "{row}"));
}

#[test]
fn a_migrated_proof_is_of_todays_statement_alone() {
    let proofs = contents(&fixtures().join("proofs"));
    let (_, text) = proofs.iter().find(|(name, _)| name.contains("-positive-")).unwrap();
    let statement = parse_sequent("x > 0 -> x^y > 0").unwrap();
    assert_eq!(replay::check(text, &statement).unwrap().sequent(), &statement);
    let other = parse_sequent("x > 1 -> x^y > 0").unwrap();
    assert_eq!(replay::check(text, &other), Err(Error::OtherStatement));
    let damaged = text.replacen("decompose R0", "decompose R7", 1);
    assert!(matches!(replay::check(&damaged, &statement), Err(Error::Refused { .. })));
}
