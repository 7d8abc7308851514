//! Lines from a terminal, with history and completion, or from a pipe.

use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;

use anyhow::Context as _;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use crate::command::words::word_at;

pub(super) enum Input {
    Terminal(Box<Editor<Vocabulary, DefaultHistory>>),
    Pipe,
}

/// The words that can be completed.
pub(super) struct Vocabulary(Vec<String>);

impl Completer for Vocabulary {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = word_at(line, at).start;
        let start = if line[..start].trim_start() == ":" { start - 1 } else { start };
        let fitting = self.0.iter().filter(|word| word.starts_with(&line[start..at]));
        Ok((start, fitting.cloned().collect()))
    }
}

impl Validator for Vocabulary {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let goes_on = goes_on(context.input());
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Hinter for Vocabulary {
    type Hint = String;
}

impl Highlighter for Vocabulary {}

impl Helper for Vocabulary {}

/// Whether a bracket is open. An empty line ends the text even so.
fn goes_on(text: &str) -> bool {
    let code = text.lines().map(|line| line.split("//").next().unwrap_or_default());
    let depth = |line: &str| {
        line.matches(['(', '[', '{']).count() as isize
            - line.matches([')', ']', '}']).count() as isize
    };
    code.map(depth).sum::<isize>() > 0 && !text.ends_with('\n')
}

fn history_file() -> Option<PathBuf> {
    Some(std::env::home_dir()?.join(".dlproof_history"))
}

impl Input {
    pub(super) fn new() -> anyhow::Result<Input> {
        if !io::stdin().is_terminal() {
            return Ok(Input::Pipe);
        }
        let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true);
        let mut editor = Editor::with_config(config.build())?;
        // There is no history before the first time.
        history_file().and_then(|path| editor.load_history(&path).ok());
        Ok(Input::Terminal(editor.into()))
    }

    pub(super) fn is_terminal(&self) -> bool {
        matches!(self, Input::Terminal(_))
    }

    /// The next line, with those that continue it, or nothing at the end.
    pub(super) fn line(
        &mut self,
        prompt: &str,
        vocabulary: impl FnOnce() -> Vec<String>,
    ) -> anyhow::Result<Option<String>> {
        let Input::Terminal(editor) = self else { return piped() };
        editor.set_helper(Some(Vocabulary(vocabulary())));
        match editor.readline(prompt) {
            Ok(line) => {
                // A home that cannot be written to only costs the history.
                history_file().and_then(|path| editor.append_history(&path).ok());
                Ok(Some(line))
            }
            Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
            Err(ReadlineError::Eof) => Ok(None),
            Err(error) => Err(error).context("cannot read the terminal"),
        }
    }
}

fn piped() -> anyhow::Result<Option<String>> {
    let mut lines = Vec::new();
    for line in io::stdin().lock().split(b'\n') {
        let bytes = line.context("cannot read standard input")?;
        lines.push(String::from_utf8_lossy(&bytes).trim_end_matches('\r').to_owned());
        if !goes_on(&lines.join("\n")) {
            break;
        }
    }
    Ok((!lines.is_empty()).then(|| lines.join("\n")))
}
