//! Words that are keywords only where no name can stand, so that `var game, while` declares two variables.

use super::lexer::{Dialect, GAME, Lexeme, Token};

pub(super) fn mark(text: &str, lexemes: &mut [Lexeme], dialect: Dialect) {
    // Where each parenthesis that is still open stands.
    let mut open = Vec::new();
    let mut is_in_parameters = false;
    for at in 0..lexemes.len() {
        let token = |index: usize| lexemes.get(index).map(|lexeme| lexeme.token);
        let word = |index: usize| lexemes.get(index).map_or("", |found| &text[found.span.range()]);
        let before = at.wrapping_sub(1);
        match lexemes[at].token {
            Token::OpenParen => {
                open.push(at);
                is_in_parameters = token(before) == Some(Token::Name);
            }
            Token::CloseParen => {
                is_in_parameters = false;
                let head = open.pop().unwrap_or_default().wrapping_sub(1);
                if token(at + 1) == Some(Token::OpenBrace) && word(head) == "while" {
                    lexemes[head].token = Token::While;
                }
            }
            Token::Keyword
                if is_in_parameters
                    && word(at) == "var"
                    && matches!(token(before), Some(Token::OpenParen | Token::Comma)) =>
            {
                lexemes[at].token = Token::Var;
            }
            Token::Name if dialect == Dialect::Dl && word(at) == GAME => {
                let wants_name = match token(before) {
                    Some(Token::Comma | Token::Forall | Token::Exists) => true,
                    Some(Token::Keyword) => word(before) != "qed",
                    _ => false,
                };
                let is_name = |index| token(index) == Some(Token::Name) && word(index) != "at";
                // In `x > game game g`, the second starts the item.
                let is_next_item = word(at + 1) == GAME && is_name(at + 2);
                let is_listed = matches!(word(at + 1), "keeps" | "without") && is_name(at + 2);
                if !wants_name && is_name(at + 1) && !is_next_item && !is_listed {
                    lexemes[at].token = Token::Keyword;
                }
            }
            Token::Name | Token::Comma => {}
            _ => is_in_parameters = false,
        }
    }
}
