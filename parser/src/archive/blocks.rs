//! The blocks of an entry, each from its heading to its `End.`

use crate::text::lexer::Token;
use crate::{Diagnostic, Fragment, Location};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BlockKind {
    Definitions,
    Variables,
    Problem,
    Tactic,
}

pub(super) struct Block {
    pub(super) kind: BlockKind,
    pub(super) heading: Location,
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

pub(super) fn is_shared_heading(text: &Fragment, at: usize) -> bool {
    text.text(at) == "SharedDefinitions"
}

pub(super) fn old_style(location: Location) -> Diagnostic {
    Diagnostic::unsupported(location, "this is the old style of KeYmaera files, which is not supported").with_help(
        "declare names as `Real x;` under `Definitions` or `ProgramVariables`, and put the formula under `Problem`",
    )
}

fn is_end(text: &Fragment, at: usize) -> bool {
    text.is(at + 1, Token::Dot) && text.text(at) == "End"
}

/// The tokens of the block that the text starts with, its `End.` included.
pub(super) fn length(text: &Fragment) -> usize {
    (0..text.len()).find(|&at| is_end(text, at)).map_or(text.len(), |end| end + 2)
}

/// The blocks of an entry, without its metadata.
pub(super) fn split(entry: &Fragment) -> Result<Vec<Block>, Diagnostic> {
    let (mut rest, mut blocks) = (entry.clone(), Vec::new());
    while !rest.is_empty() {
        if let Some(&(_, kind)) = HEADINGS.iter().find(|(word, _)| *word == rest.text(0)) {
            blocks.push(block(kind, &mut rest)?);
        } else if is_end(&rest, 0) || (rest.is(0, Token::Name) && rest.is(1, Token::String)) {
            rest.take(2);
        } else if rest.text(0) == "End" && rest.is(1, Token::Name) && rest.is(2, Token::Dot) {
            rest.take(3);
        } else if rest.text(0) == "\\" && OLD_HEADINGS.contains(&rest.text(1)) {
            return Err(old_style(rest.slice(0..2).location()));
        } else if !rest.eat(Token::Dot) && !rest.eat(Token::Semicolon) {
            let at = usize::from(rest.is(1, Token::UnclosedString));
            let error = rest
                .unexpected(at, "a block such as `Definitions`, `ProgramVariables` or `Problem`");
            return Err(error.suggesting(rest.text(0), HEADINGS.map(|(word, _)| word)));
        }
    }
    Ok(blocks)
}

fn block(kind: BlockKind, rest: &mut Fragment) -> Result<Block, Diagnostic> {
    let heading = rest.take(1).location();
    rest.eat(Token::String);
    rest.eat(Token::Dot);
    let end = (0..rest.len()).find(|&at| is_end(rest, at));
    let content = rest.take(end.unwrap_or(rest.len()));
    rest.take(2);
    // A script is only a source of hints, so no fault in one costs the entry.
    if kind != BlockKind::Tactic {
        let tokens = || content.lexemes().iter().map(|lexeme| lexeme.token);
        if let Some(at) = tokens()
            .position(|token| matches!(token, Token::UnclosedComment | Token::UnclosedString))
        {
            return Err(content.unexpected(at, "`End.`"));
        }
        let is_heading =
            |at: usize| matches!(content.text(at), "Definitions" | "ProgramVariables" | "Problem");
        if end.is_none() || (0..content.len()).any(is_heading) {
            let message = format!("this `{}` block has no `End.`", heading.text());
            return Err(Diagnostic::error(heading, message));
        }
    }
    Ok(Block { kind, heading, content })
}
