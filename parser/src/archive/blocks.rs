//! The blocks of an entry, each from its heading to its `End.`

use crate::text::lexer::Token;
use crate::{Diagnostic, Fragment, Location};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BlockKind {
    Definitions,
    Variables,
    Problem,
    Tactic,
}

#[derive(Clone, Debug)]
pub(super) struct Block {
    pub(super) kind: BlockKind,
    heading: Location,
    pub(super) content: Fragment,
}

const HEADINGS: [(&str, BlockKind); 7] = [
    ("Definitions", BlockKind::Definitions),
    ("SharedDefinitions", BlockKind::Definitions),
    ("Functions", BlockKind::Definitions),
    ("ProgramVariables", BlockKind::Variables),
    ("Variables", BlockKind::Variables),
    ("Problem", BlockKind::Problem),
    ("Tactic", BlockKind::Tactic),
];

/// The blocks of KeYmaera 3, each written after a backslash.
const OLD_HEADINGS: [&str; 6] =
    ["problem", "functions", "programVariables", "sorts", "settings", "rules"];

fn is_end(text: &Fragment, at: usize) -> bool {
    text.is(at + 1, Token::Dot) && text.text(at) == "End"
}

/// The tokens of the block that the text starts with, its `End.` included.
pub(super) fn length(text: &Fragment) -> usize {
    (0..text.len()).find(|&at| is_end(text, at)).map_or(text.len(), |end| end + 2)
}

fn heading(text: &Fragment) -> Option<BlockKind> {
    HEADINGS.iter().find(|(word, _)| *word == text.text(0)).map(|&(_, kind)| kind)
}

/// Removes an `End.` or an `End name.`
fn eat_end(rest: &mut Fragment) -> bool {
    let length = if rest.is(1, Token::Name) { 3 } else { 2 };
    rest.text(0) == "End" && rest.is(length - 1, Token::Dot) && !rest.take(length).is_empty()
}

/// Removes a line such as `Description "text"`, or the sign that ends one.
fn eat_metadata(rest: &mut Fragment) -> bool {
    let is_named_string = rest.is(0, Token::Name) && rest.is(1, Token::String);
    (is_named_string && !rest.take(2).is_empty())
        || rest.eat(Token::Dot)
        || rest.eat(Token::Semicolon)
}

/// The blocks of an entry, without its metadata. The last entry of a file may lack its own `End.`
pub(super) fn split(entry: &Fragment, is_last: bool) -> Result<Vec<Block>, Diagnostic> {
    let (mut rest, mut blocks) = (entry.clone(), Vec::new());
    let (mut has_problem, mut has_ended) = (false, false);
    // Declarations after the `Problem` are the entry's own only if its `End.` comes after them.
    let mut unclaimed = None;
    while !rest.is_empty() {
        if let Some(kind) = heading(&rest) {
            let block = block(kind, &mut rest)?;
            match kind {
                BlockKind::Problem if has_problem => {
                    return Err(Diagnostic::error(
                        block.heading,
                        "this entry already has a `Problem`",
                    )
                    .with_help("start another entry with `ArchiveEntry \"name\"`"));
                }
                BlockKind::Problem => has_problem = true,
                BlockKind::Tactic => {}
                _ if has_problem => unclaimed = Some(block.heading.clone()),
                _ => {}
            }
            blocks.push(block);
        } else if eat_end(&mut rest) {
            unclaimed = unclaimed.filter(|_| has_ended);
            has_ended = has_problem;
        } else if rest.text(0) == "\\" && OLD_HEADINGS.contains(&rest.text(1)) {
            let message = "this is the format of KeYmaera 3, which is not supported";
            return Err(Diagnostic::unsupported(rest.slice(0..2).location(), message).with_help(
                "declare names as `Real x;` under `Definitions` or `ProgramVariables`, and put the formula under `Problem`",
            ));
        } else if !eat_metadata(&mut rest) {
            let at = usize::from(rest.is(1, Token::UnclosedString));
            let error = rest
                .unexpected(at, "a block such as `Definitions`, `ProgramVariables` or `Problem`");
            return Err(error.suggesting(rest.text(0), HEADINGS.map(|(word, _)| word)));
        }
    }
    match unclaimed.filter(|_| has_ended || !is_last) {
        Some(heading) => Err(Diagnostic::error(heading, "this block stands outside every entry")
            .with_help("move it before the `Problem`, or share it with later entries as `SharedDefinitions`")),
        None => Ok(blocks),
    }
}

/// What follows the last `Problem` of a faulty entry, its scripts and its metadata.
pub(super) fn after_entry(entry: &Fragment) -> Fragment {
    let problem = (0..entry.len()).rfind(|&at| entry.text(at) == "Problem");
    let mut rest = entry.after(problem.unwrap_or(entry.len()));
    loop {
        if matches!(heading(&rest), Some(BlockKind::Problem | BlockKind::Tactic)) {
            rest.take(length(&rest));
        } else if !eat_end(&mut rest) && !eat_metadata(&mut rest) {
            return rest;
        }
    }
}

fn block(kind: BlockKind, rest: &mut Fragment) -> Result<Block, Diagnostic> {
    let heading = rest.take(1).location();
    if kind == BlockKind::Tactic {
        rest.eat(Token::String);
    }
    rest.eat(Token::Dot);
    let end = (0..rest.len()).find(|&at| is_end(rest, at));
    let content = rest.take(end.unwrap_or(rest.len()));
    rest.take(2);
    // A script is only a source of hints, so no fault in one costs the entry, unless it has swallowed another block.
    let is_script = kind == BlockKind::Tactic;
    let lost = [Token::UnclosedComment, Token::DisputedComment, Token::UnclosedString];
    let precedes_problem = || rest.find_word("Problem").is_some();
    if let Some(at) = content.find(&lost).filter(|_| !is_script || precedes_problem()) {
        return Err(content.unexpected(at, "`End.`"));
    }
    let is_heading = |at: usize| {
        HEADINGS.iter().any(|&(word, kind)| kind != BlockKind::Tactic && word == content.text(at))
    };
    if (end.is_none() && !is_script) || (0..content.len()).any(is_heading) {
        let message = format!("this `{}` block has no `End.`", heading.text());
        return Err(Diagnostic::error(heading, message));
    }
    Ok(Block { kind, heading, content })
}
