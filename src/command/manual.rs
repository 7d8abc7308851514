//! `dlproof doc`, and what the REPL and the language server say about a built-in tactic.

use std::io::Write;

use annotate_snippets::renderer::Style;
use anyhow::anyhow;
use dlproof_parser::internal::closest;
use dlproof_tactics::internal::{Entry, entries};

use super::Exit;

const WIDTH: usize = 100;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The tactic [default: list them all]
    tactic: Option<String>,
}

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
        match closest(name.trim_start_matches("dl-"), pages().map(|page| -> &str { page.name })) {
            Some(meant) => anyhow!("there is no tactic `{name}`; did you mean `{meant}`?"),
            None => anyhow!("there is no tactic `{name}`; `doc` alone lists them"),
        }
    })
}

impl Page {
    pub(super) fn text(&self) -> String {
        let bold = Style::new().bold();
        let block = |text: &str| super::render::indented(text, 4);
        let figure = self.figure.map(|figure| block(figure) + "\n").unwrap_or_default();
        format!(
            "{bold}{}{bold:#}\n\n{}\n\n{figure}Example:\n\n{}",
            self.signature,
            wrapped(&self.summary),
            block(&format!("{}\n{}", Entry::declarations(), self.example))
        )
    }

    pub(super) fn markdown(&self) -> String {
        let figure = self.figure.map(|figure| format!("```text\n{figure}\n```\n\n"));
        let Page { signature, summary, example, .. } = self;
        format!("`{signature}`\n\n{summary}\n\n{}```dl\n{example}\n```", figure.unwrap_or_default())
    }

    /// Its signature and as much of its first sentence as fits a line.
    pub(super) fn line(&self) -> String {
        let sentence = self.summary.split_inclusive(". ").next().unwrap_or_default().trim_end();
        let line = format!("  {:<27} {sentence}", self.signature);
        match line
            .char_indices()
            .nth(WIDTH)
            .and_then(|(end, _)| line[..line.floor_char_boundary(end - 3)].rsplit_once(' '))
        {
            Some((start, _)) => format!("{start} ...\n"),
            None => line + "\n",
        }
    }
}

fn wrapped(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => {
                *line += &format!(" {word}");
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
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

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Exit> {
    anstream::stdout().write_all(text(arguments.tactic.as_deref())?.as_bytes())?;
    Ok(Exit::Success)
}
