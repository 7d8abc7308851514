//! Passing over annotations, so that one that nobody asked for cannot be at fault.

use super::lexer::{Lexeme, Token};

/// What becomes of the annotations in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Annotations {
    /// They are read, and a malformed one is an error.
    Read,
    /// They are passed over like comments, whatever stands between their parentheses.
    Skipped,
}

pub(super) fn without_annotations(mut rest: &[Lexeme]) -> Vec<Lexeme> {
    let (mut kept, mut follows_program) = (Vec::with_capacity(rest.len()), false);
    while let Some((first, others)) = rest.split_first() {
        let skipped = (follows_program && first.token == Token::Annotation)
            .then(|| parenthesised_length(others));
        if let Some(Some(length)) = skipped {
            rest = &others[length..];
            continue;
        }
        follows_program = match first.token {
            Token::CloseBrace | Token::Semicolon => true,
            Token::Star | Token::DemonStar | Token::Dual => follows_program,
            _ => false,
        };
        kept.push(*first);
        rest = others;
    }
    kept
}

/// The tokens from an opening parenthesis to its partner, unless they may hold more than the annotation.
fn parenthesised_length(rest: &[Lexeme]) -> Option<usize> {
    let mut closers = Vec::new();
    for (at, lexeme) in rest.iter().enumerate() {
        match lexeme.token {
            Token::OpenParen => closers.push(Token::CloseParen),
            _ if at == 0 => return None,
            Token::OpenBracket => closers.push(Token::CloseBracket),
            Token::OpenBrace => closers.push(Token::CloseBrace),
            Token::CloseParen | Token::CloseBracket | Token::CloseBrace => {
                closers.pop().filter(|&closer| closer == lexeme.token)?;
            }
            Token::Keyword
            | Token::Annotation
            | Token::String
            | Token::UnclosedString
            | Token::UnclosedComment
            | Token::DisputedComment => return None,
            _ => {}
        }
        if closers.is_empty() {
            return Some(at + 1);
        }
    }
    None
}
