//! What the manual points to exists, and what exists is in the manual.

use std::collections::BTreeSet;

use super::markdown::{Page, pages};
use crate::pages::{in_repository, page_text};
use crate::project::Project;

/// The anchors of a page's headings, as GitHub makes them.
fn anchors(page: &Page) -> Vec<String> {
    let anchor = |heading: &str| {
        let kept = heading
            .trim_start_matches('#')
            .trim()
            .chars()
            .filter(|c| c.is_alphanumeric() || " -_".contains(*c));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    page.prose().lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for page in pages() {
        let prose: String = page.prose().split('`').step_by(2).collect();
        let links = prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let path =
                if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
            let is_there = in_repository(&path).exists()
                && (anchor.is_empty() || anchors(&Page::read(path)).iter().any(|at| at == anchor));
            assert!(is_there, "{}: {link}", page.path.display());
        }
    }
}

fn options(text: &str) -> BTreeSet<&str> {
    let words = text.split(|c: char| !c.is_ascii_alphabetic() && c != '-');
    words.filter(|word| word.starts_with("--") && *word != "--help").collect()
}

#[test]
fn every_subcommand_has_a_synopsis_with_exactly_its_options() {
    let (project, pages) = (Project::new(&[]), pages());
    let help = project.run("--help").stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names =
        listed.map_while(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    let names: Vec<&str> = names.collect();
    assert!(names.contains(&"check"));
    for name in names {
        let start = format!("dlproof {name} ");
        let mut blocks = pages.iter().flat_map(Page::blocks);
        let synopsis =
            blocks.find(|block| block.language == "text" && block.text.starts_with(&start));
        let help = project.run(&format!("{name} --help")).stdout;
        let heads = help.lines().filter(|line| line.trim_start().starts_with('-'));
        let heads: String = heads
            .map(|line| line.trim_start().split("  ").next().unwrap().to_owned() + " ")
            .collect();
        assert_eq!(options(synopsis.expect(name).text), options(&heads), "{name}");
    }
}

#[test]
fn every_rule_of_the_paper_is_a_tactic_and_has_a_row() {
    const RULES: &str = "notR notL andR andL orR orL impliesR impliesL iffR iffL cut weakR weakL trueR falseL axiom \
        existsR existsL forallR forallL moveR moveL hideR hideL \
        boxd assignb assignd testb testd choiceb choiced composeb composed iterateb iterated anyb anyd \
        Mb Md K loop mbR mbL mdR mdL ghost Gb Gd VRb VRd dinit dW dI dC dG dS \
        dl-flatten dl-ground dl-inst dl-skolem dl-assert dl-grind";
    let page = page_text("docs/migrating.md");
    let (_, section) = page.split_once("## Plaidypvs").unwrap();
    let rows: Vec<&str> = section.lines().filter_map(|line| line.split('|').nth(1)).collect();
    for rule in RULES.split_whitespace() {
        assert!(rows.iter().any(|row| row.contains(&format!("`{rule}`"))), "{rule}");
        assert!(
            dlproof::tactics::internal::entry(rule.trim_start_matches("dl-")).is_some(),
            "{rule}"
        );
    }
}

#[test]
fn doc_agrees_with_the_table_of_keymaera_xs_names() {
    let (project, page) = (Project::new(&[]), page_text("docs/migrating.md"));
    let (_, table) = page.split_once("These tactics have other names:\n\n").unwrap();
    for row in table.lines().take_while(|line| !line.is_empty()).skip(2) {
        let names: Vec<&str> = row.split('`').skip(1).step_by(2).collect();
        let (theirs, ours) = names.split_at(names.len() / 2);
        for (theirs, ours) in theirs.iter().zip(ours) {
            let advice = project.run(&format!("doc {theirs}")).stderr;
            assert!(advice.contains(&format!("`{theirs}` is `{ours}`")), "{advice}");
        }
    }
}
