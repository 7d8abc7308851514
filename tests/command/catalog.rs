//! The table of tactics, as `dlproof doc` and the reference page show it.

use dlproof::tactics::internal::{Entry, entries};

use crate::pages::assert_page_is;
use crate::project::Project;

#[test]
fn doc_shows_every_tactic_with_an_example_that_uses_it_and_is_proved() {
    let project = Project::new(&[]);
    let list = project.run("doc").stdout;
    let words = ["try", "repeat", "skip", "done", "fail", "print"];
    let names: Vec<&str> = entries().map(Entry::name).chain(words).collect();
    for (index, name) in names.iter().enumerate() {
        assert!(list.contains(&format!("\n  {name}")), "{name}");
        let page = project.run(&format!("doc {name}")).stdout;
        let (_, example) = page.split_once("Example:").unwrap();
        assert!(example.split_once("proof").unwrap().1.contains(name), "{example}");
        project.write(&format!("{index:03}.dl"), example.as_bytes());
    }
    let rows = project.run("check . --only example --format json").rows();
    assert_eq!(rows.len(), names.len());
    for (name, row) in names.iter().zip(rows) {
        assert_eq!(row["status"], "proved", "{name}: {row}");
    }
}

#[test]
fn doc_shows_the_figure_and_no_needless_declaration() {
    let page = Project::new(&[]).run("doc dC").stdout;
    assert!(page.contains("Γ ⊢ [{x'=f & Q & C}]P, Δ"), "{page}");
    assert!(!page.contains("import") && !page.contains("pred"), "{page}");
}

#[test]
fn doc_knows_what_a_wrong_name_may_mean() {
    for (written, meant) in [("di", "`dI`"), ("dl-grind", "`grind`")] {
        let run = Project::new(&[]).run(&format!("doc {written}"));
        assert!(run.code == Some(2) && run.stderr.contains(meant), "{}", run.stderr);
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
    assert_page_is("docs/tactics.md", &reference_page());
}
