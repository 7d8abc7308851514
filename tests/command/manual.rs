//! The manual's examples do what it says.

use std::path::{Path, PathBuf};

use crate::project::{Project, Run, check};

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root.join("README.md")])
        .collect()
}

/// A block marked `dl` is a whole file whose theorems are proved, or have the status that follows the mark.
#[test]
fn every_dl_block_has_its_status() {
    let mut checked = 0;
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        for block in text.split("\n```dl").skip(1) {
            let (mark, rest) = block.split_once('\n').unwrap();
            let (source, _) = rest.split_once("```").unwrap();
            let expected = if mark.trim().is_empty() { "proved" } else { mark.trim() };
            let rows = check(source, "--format json --timeout 600").rows();
            let statuses = Vec::from_iter(rows.iter().map(|row| row["status"].as_str().unwrap()));
            assert!(
                !statuses.is_empty() && statuses.iter().all(|status| *status == expected),
                "{}: {statuses:?} for\n{source}",
                page.display()
            );
            checked += 1;
        }
    }
    assert!(checked >= 8, "only {checked} blocks were found");
}

#[test]
fn every_link_leads_to_a_file() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose = String::from_iter(
            text.split("```").step_by(2).flat_map(|part| part.split('`').step_by(2)),
        );
        for link in prose.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()) {
            assert!(
                link.contains("://") || page.with_file_name("").join(link).exists(),
                "{}: {link}",
                page.display()
            );
        }
    }
}

#[test]
fn every_example_is_proved() {
    let run = Run::of(
        Project::new(&[])
            .command("check --timeout 600")
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")),
    );
    assert_eq!(run.code, Some(0), "{}", run.stdout);
}
