//! The commands of the manual, run by a shell as a reader would run them.
//!
//! Each page has a folder of its own, with a copy of the examples. A model that a command names outside those is the
//! latest one that the page has shown.

use std::path::Path;
use std::process::Command;

use super::markdown::{Block, Page, pages};
use crate::pages::{assert_page_is, in_repository};
use crate::project::{Project, Run, is_installed, timeless};

struct Reader<'a> {
    project: Project,
    model: &'a str,
    commands: usize,
}

/// What follows a prompt of the REPL, if the line starts with one.
fn typed(line: &str) -> Option<&str> {
    let (prompt, rest) = line.split_once("> ")?;
    let (name, goals) = prompt.split_once(' ')?;
    let is_count = goals.split('/').map(|number| number.parse::<usize>().is_ok()).eq([true; 2]);
    (is_count && !name.is_empty()).then_some(rest)
}

impl<'a> Reader<'a> {
    fn new() -> Reader<'a> {
        let project = Project::new(&[]);
        std::fs::create_dir(project.path().join("docs")).unwrap();
        for entry in std::fs::read_dir(in_repository("examples")).unwrap().map(Result::unwrap) {
            let name = format!("examples/{}", entry.file_name().display());
            project.write(&name, &std::fs::read(entry.path()).unwrap());
        }
        Reader { project, model: "", commands: 0 }
    }

    /// What a command writes to either stream, and how it ends.
    fn run(&mut self, line: &str, input: &str) -> Run {
        let is_model = |word: &&str| word.ends_with(".dl") || word.ends_with(".kyx");
        for name in line.split(' ').filter(is_model).filter(|name| !name.starts_with("examples/")) {
            self.project.write(name, self.model.as_bytes());
        }
        self.project.write(".input", input.as_bytes());
        self.commands += 1;
        let binaries = Path::new(env!("CARGO_BIN_EXE_dlproof")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        shell.arg("-c").arg(format!("exec 2>&1 < .input\n{line}")).current_dir(self.project.path());
        shell.env_remove("COLUMNS");
        Run::of(shell.env("PATH", path).env("HOME", self.project.path()).env("NO_COLOR", "1"))
    }

    /// Every line of an `sh` block succeeds. Those for `cargo`, and those with a `FILE` to fill in, are not run.
    fn follow(&mut self, script: &str) {
        for line in script.lines() {
            let is_left_out = line.split(' ').any(|word| ["cargo", "FILE"].contains(&word));
            if !is_left_out && (!line.contains("| jq ") || is_installed("jq")) {
                let run = self.run(line, "");
                assert_eq!(run.code, Some(0), "{line}\n{}", run.stdout);
            }
        }
    }

    /// A `console` block, which is one command and its output, as it should read. Times are not compared.
    fn transcript(&mut self, shown: &str) -> String {
        let (first, rest) = shown.split_once('\n').unwrap();
        let lines: Vec<&str> = rest.lines().filter(|line| typed(line).is_some()).collect();
        let mut output = |lines: &[&str]| {
            let input = lines.iter().filter_map(|line| typed(line)).collect::<Vec<_>>().join("\n");
            self.run(first.strip_prefix("$ ").unwrap(), &input).stdout
        };
        // From a pipe there are no prompts. One belongs where the output parts from that of the lines before it.
        let (whole, mut actual, mut done) = (output(&lines), String::new(), 0);
        for (count, line) in lines.iter().enumerate() {
            let earlier = output(&lines[..count]);
            let shared = whole
                .split_inclusive('\n')
                .zip(earlier.split_inclusive('\n'))
                .take_while(|(a, b)| a == b);
            let end = shared.map(|(line, _)| line.len()).sum();
            actual += &format!("{}{line}\n", &whole[done..end]);
            done = end;
        }
        actual += &whole[done..];
        if timeless(&actual) == timeless(rest) {
            shown.to_owned()
        } else {
            format!("{first}\n{actual}")
        }
    }
}

/// Runs the commands of a page, and counts them.
fn read(page: &Page) -> usize {
    let (mut reader, mut current, mut done) = (Reader::new(), String::new(), 0);
    for Block { language, text, start, .. } in page.blocks() {
        match language {
            "dl" | "kyx" => reader.model = text,
            "sh" => reader.follow(text),
            "console" => {
                current += &(page.text[done..start].to_owned() + &reader.transcript(text));
                done = start + text.len();
            }
            _ => {}
        }
    }
    assert_page_is(&page.path, &(current + &page.text[done..]));
    reader.commands
}

#[test]
fn every_command_succeeds_or_prints_what_is_shown() {
    let commands: usize = pages().iter().map(read).sum();
    assert!(commands >= 15, "only {commands} commands were found");
}
