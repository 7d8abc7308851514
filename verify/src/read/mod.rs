//! From text to steps that have not been checked yet. A line refers only to earlier ones, so nothing recurses.

mod fields;
mod rules;
mod string;
mod syntax;

use std::io::{self, Read};
use std::path::Path;

use dlproof_kernel::{Bindings, Formula, Program, Replacement, Sequent, Symbol, Term, Var};

use super::run::{SavedProof, SavedStep};
use super::vocabulary::{FROM, MAGIC, VERSION};
use super::{Error, MAX_BYTES, Poll};
use fields::Fields;

/// What a line defines.
enum Entry {
    Nothing,
    Name(Var, Symbol),
    /// One with a footprint.
    Symbol(Symbol),
    Term(Term),
    Formula(Formula),
    Program(Program),
    Bindings(Bindings),
    Sequent(Sequent),
    Replacement(Replacement),
    /// Its place among the steps.
    Step(usize),
}

/// The text of a proof's file. Opening a pipe could wait for ever, so it must be a regular one.
pub fn read_file(path: &Path) -> io::Result<String> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if metadata.len() > MAX_BYTES as u64 {
        return Err(io::Error::other(Error::TooLong));
    }
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// The steps that `text` lists.
pub fn read(text: &str, poll: Poll) -> Result<SavedProof, Error> {
    if text.len() > MAX_BYTES {
        return Err(Error::TooLong);
    }
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
    check_heading(text)?;
    // The last line may have lost digits and still make sense, so it counts only with its line break.
    let complete = &text[..text.rfind('\n').map_or(0, |last| last + 1)];
    let (mut entries, mut steps, mut lemmas) = (vec![Entry::Nothing], Vec::new(), Vec::new());
    let mut lines = complete.lines().skip(1);
    while let Some(line) = lines.next() {
        poll()?;
        let mut fields = Fields::new(line, &entries);
        let entry = match fields.word("a definition or a step")? {
            "qed" => {
                let proof = SavedProof {
                    statement: fields.sequent()?,
                    last: fields.step()?,
                    steps,
                    lemmas,
                };
                fields.end()?;
                let mut rest = lines.chain([&text[complete.len()..]]).zip(fields.line() + 1..);
                return match rest.find(|(text, _)| !text.trim().is_empty()) {
                    Some((_, line)) => {
                        Err(Error::Malformed { line, expected: "nothing after `qed`" })
                    }
                    None => Ok(proof),
                };
            }
            "lemma" => {
                lemmas.push((fields.symbol()?.to_string(), fields.sequent()?));
                Entry::Nothing
            }
            word => match fields.definition(word)? {
                Some(entry) => entry,
                None => {
                    let rule = fields.rule(word)?;
                    let premises =
                        if fields.eat(FROM) { fields.list(Fields::step)? } else { Vec::new() };
                    steps.push(SavedStep { line: fields.line(), rule, premises });
                    Entry::Step(steps.len() - 1)
                }
            },
        };
        fields.end()?;
        entries.push(entry);
    }
    Err(Error::Truncated)
}

fn check_heading(text: &str) -> Result<(), Error> {
    let heading = text.lines().next().unwrap_or_default();
    match heading.split_once(' ').map(|(magic, version)| (magic, version.parse())) {
        Some((MAGIC, Ok(1..=VERSION))) => Ok(()),
        Some((MAGIC, Ok(later))) if later > VERSION => Err(Error::Version(later)),
        _ if format!("{MAGIC} ").starts_with(text) => Err(Error::Truncated),
        _ => Err(Error::NotAProof),
    }
}
