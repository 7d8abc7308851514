//! The table of tactics: every example is proved, and the reference page says what the table does.

use dlproof::tactics::internal::{Entry, entries};

use crate::project::Project;

#[test]
fn every_example_is_proved_with_its_own_tactic() {
    let project = Project::new(&[]);
    for (index, entry) in entries().enumerate() {
        let example = entry.example();
        assert!(example.split_once("proof").unwrap().1.contains(entry.name()), "{example}");
        project.write(
            &format!("{index:03}.dl"),
            format!("{}\n{example}", Entry::declarations()).as_bytes(),
        );
    }
    let rows = project.run("check . --format json").rows();
    assert_eq!(rows.len(), entries().count());
    for (entry, row) in entries().zip(rows) {
        assert_eq!(row["status"], "proved", "{}: {row}", entry.name());
    }
}

fn reference_page() -> String {
    let mut page = format!(
        "# Tactics\n\n\
         <!-- Made from the table in tactics/src/catalog. To refresh: UPDATE_DOCS=1 cargo test --test command catalog -->\n\n\
         The built-in tactics. [The language](language.md#scripts) says how to combine them and how to choose the formula\n\
         that one works on. In a heading, `?` marks an argument that may be left out. In a figure the goal stands below the\n\
         line, and `Γ'` is the part of `Γ` that the program cannot change. The examples use these declarations:\n\n\
         ```text\n{}\n```\n",
        Entry::declarations()
    );
    let all: Vec<&Entry> = entries().collect();
    for topic in all.chunk_by(|one, next| one.topic() == next.topic()) {
        page += &format!("\n## {}\n", topic[0].topic());
        for entry in topic {
            let (heading, summary, figure, example) =
                (entry.signature(), entry.summary(), entry.figure(), entry.example());
            page += &format!(
                "\n### `{heading}`\n\n{summary}\n\n```text\n{figure}\n```\n\n```text\n{example}\n```\n"
            );
        }
    }
    page
}

#[test]
fn the_reference_page_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/tactics.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, reference_page()).unwrap();
    }
    let written = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(written == reference_page(), "run `UPDATE_DOCS=1 cargo test --test command catalog`");
}
