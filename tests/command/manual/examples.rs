//! The models that the manual shows, and those in `examples/`.

use super::markdown::pages;
use crate::pages::in_repository;
use crate::project::{Project, Run};

/// A block of `dl` or `kyx` is a whole file. Its theorems are proved, or have the status on its fence, unless a
/// transcript follows that shows what becomes of them.
#[test]
fn every_model_has_its_status() {
    let mut checked = 0;
    for page in pages() {
        let blocks = page.blocks();
        for (index, block) in blocks.iter().enumerate() {
            let is_shown =
                blocks.get(index + 1).is_some_and(|next| next.text.starts_with("$ dlproof check"));
            if is_shown || !["dl", "kyx"].contains(&block.language) {
                continue;
            }
            let project = Project::new(&[(&format!("a.{}", block.language), block.text)]);
            let rows = project.run("check . --format json --timeout 600").rows();
            let expected = block.mark.unwrap_or("proved");
            assert!(
                !rows.is_empty() && rows.iter().all(|row| row["status"] == expected),
                "{}: {rows:#?} for\n{}",
                page.path.display(),
                block.text
            );
            checked += 1;
        }
    }
    assert!(checked >= 8, "only {checked} blocks were found");
}

#[test]
fn every_example_is_proved() {
    let run =
        Run::of(Project::new(&[]).command("check --timeout 600").arg(in_repository("examples")));
    assert_eq!(run.code, Some(0), "{}", run.stdout);
}
