//! What `dlproof-verify` makes of the proofs that the command saves.

use dlproof::kernel::Sequent;
use dlproof_verify::{Error, print, read};

use super::contents;
use crate::pages::in_repository;
use crate::project::{Project, Run};

fn verified(text: &str) -> Result<Sequent, Error> {
    let saved = read(text, &mut || Ok(()))?;
    Ok(saved.run(&saved.statement, &mut || Ok(()))?.sequent().clone())
}

#[test]
fn it_accepts_every_example_and_none_that_is_edited() {
    let project = Project::new(&[]);
    let mut command = project.command("check --save-proofs proofs --format json --timeout 600");
    let run = Run::of(command.arg(in_repository("examples")));
    let proofs = contents(&project.path().join("proofs"));
    assert_eq!((run.code, proofs.len()), (Some(0), run.rows().len()));
    for (name, text) in proofs {
        let statement = verified(&text).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert!(print(&statement).unwrap().contains("|-\n  "));

        let (steps, qed) = text.rsplit_once("qed ").unwrap();
        let (stated, last) = qed.split_once(' ').unwrap();
        let next = text.lines().count();
        let of_falsehood = format!("{steps}false\nsequent / #{next}\nqed #{} {last}", next + 1);
        let of_no_steps = format!("{steps}identity 0 0\nqed {stated} #{next}\n");
        assert!(matches!(verified(&of_falsehood), Err(Error::Refused { .. })), "{name}");
        assert!(matches!(verified(&of_no_steps), Err(Error::Refused { .. })), "{name}");
        assert_eq!(verified(steps), Err(Error::Truncated), "{name}");
    }
}
