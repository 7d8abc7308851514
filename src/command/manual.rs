//! What `dlproof doc`, the REPL and the language server say about a built-in tactic.

use annotate_snippets::renderer::Style;
use anyhow::anyhow;
use dlproof_parser::internal::closest;
use dlproof_tactics::internal::{Entry, entries};

use super::terminal::indented;
use super::words::words;
use crate::script::counterpart;

const WIDTH: usize = 100;

/// What there is to say about one tactic.
pub(super) struct Page {
    pub(super) name: &'static str,
    pub(super) signature: String,
    topic: &'static str,
    pub(super) summary: String,
    figure: Option<&'static str>,
    example: String,
}

/// A word of the script language, which the catalog does not have.
struct Word {
    signature: &'static str,
    summary: &'static str,
    /// A proof of `P |- P & P`.
    script: &'static str,
}

const WORDS: [Word; 6] = [
    Word {
        signature: "try(t)",
        summary: "Runs `t`, or nothing if it fails.",
        script: "try(orR); andR; axiom",
    },
    Word {
        signature: "repeat(t)",
        summary: "Runs `t` on each goal until it fails or changes nothing.",
        script: "repeat(andR | axiom)",
    },
    Word { signature: "skip", summary: "Does nothing.", script: "andR <(skip, axiom); axiom" },
    Word {
        signature: "done",
        summary: "Fails if there is a goal, so `t; done` insists that `t` closes its goal.",
        script: "ground; done",
    },
    Word {
        signature: "fail(text?)",
        summary: "Fails, with the text as its message.",
        script: "ground; fail(\"a goal remains\")",
    },
    Word { signature: "print(text?)", summary: "Shows the goal.", script: "andR; print; axiom" },
];

pub(super) fn pages() -> impl Iterator<Item = Page> {
    let rule = |entry: &Entry| Page {
        name: entry.name(),
        signature: entry.signature(),
        topic: entry.topic(),
        summary: entry.summary(),
        figure: Some(entry.figure()),
        example: entry.example(),
    };
    let word = |word: &Word| Page {
        name: word.signature.split('(').next().unwrap_or_default(),
        signature: word.signature.to_owned(),
        topic: "Scripts",
        summary: word.summary.to_owned(),
        figure: None,
        example: format!("theorem example: P |- P & P\nproof {} qed", word.script),
    };
    entries().map(rule).chain(WORDS.iter().map(word))
}

pub(super) fn page(name: &str) -> anyhow::Result<Page> {
    pages().find(|page| page.name == name).ok_or_else(|| {
        if let Some(ours) = counterpart(name) {
            return anyhow!("there is no tactic `{name}`; KeYmaera X's `{name}` is `{ours}` here");
        }
        let known = || pages().map(|page| -> &str { page.name });
        let plain = name.trim_start_matches("dl-");
        match known().find(|known| *known == plain).or_else(|| closest(plain, known())) {
            Some(meant) => anyhow!("there is no tactic `{name}`; did you mean `{meant}`?"),
            None => anyhow!("there is no tactic `{name}`; `doc` alone lists them"),
        }
    })
}

impl Page {
    pub(super) fn text(&self) -> String {
        let bold = Style::new().bold();
        let block = |text: &str| indented(text, 4);
        let figure = self.figure.map(|figure| block(figure) + "\n").unwrap_or_default();
        format!(
            "{bold}{}{bold:#}\n\n{}\n\n{figure}Example:\n\n{}",
            self.signature,
            wrapped(&self.summary, WIDTH).join("\n"),
            block(&(self.declarations() + &self.example))
        )
    }

    pub(super) fn markdown(&self) -> String {
        let figure = self.figure.map(|figure| format!("```text\n{figure}\n```\n\n"));
        let Page { signature, summary, example, .. } = self;
        format!("`{signature}`\n\n{summary}\n\n{}```dl\n{example}\n```", figure.unwrap_or_default())
    }

    /// The lines of the catalog's declarations that the example needs.
    fn declarations(&self) -> String {
        let is_used = |name: &str| words(&self.example).any(|word| word == name);
        let is_needed =
            |line: &&str| match line.strip_prefix("import ").and_then(dlproof_stdlib::text) {
                Some(module) => module
                    .lines()
                    .filter_map(|line| words(line.strip_prefix("theorem ")?).next())
                    .any(is_used),
                None => words(line).skip(1).any(is_used),
            };
        Entry::declarations().lines().filter(is_needed).map(|line| format!("{line}\n")).collect()
    }

    /// Its signature, and beside it its first sentence.
    pub(super) fn line(&self) -> String {
        const COLUMN: usize = 30;
        let sentence = self.summary.split_inclusive(". ").next().unwrap_or_default().trim_end();
        let (signature, gap) = (format!("  {} ", self.signature), format!("\n{:COLUMN$}", ""));
        let start = if signature.len() > COLUMN {
            signature.trim_end().to_owned() + &gap
        } else {
            format!("{signature:COLUMN$}")
        };
        start + &wrapped(sentence, WIDTH - COLUMN).join(&gap) + "\n"
    }
}

fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width => {
                *line += &format!(" {word}");
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// The page of a tactic, or the list of them all.
pub(super) fn text(tactic: Option<&str>) -> anyhow::Result<String> {
    if let Some(name) = tactic {
        return Ok(page(name)?.text());
    }
    let (pages, bold): (Vec<Page>, _) = (pages().collect(), Style::new().bold());
    let topic = |pages: &[Page]| {
        format!("{bold}{}{bold:#}\n", pages[0].topic)
            + &pages.iter().map(Page::line).collect::<String>()
    };
    Ok(pages.chunk_by(|a, b| a.topic == b.topic).map(topic).collect::<Vec<_>>().join("\n"))
}
