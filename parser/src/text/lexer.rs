//! From a text to its tokens.
//!
//! Lexing never fails: what is no token becomes one that no rule accepts, so that only its own item is lost.

use logos::{Lexer, Logos};

use super::layout::{Reach, line_comment, seems_joined};
use super::token::State;
pub(crate) use super::token::{Dialect, Token};
use super::words;
use crate::{Source, Span};

/// The words that start an item of a `.dl` file.
pub(crate) const ITEM_KEYWORDS: [&str; 9] =
    ["var", "const", "func", "pred", "prog", GAME, "theorem", "import", "tactic"];
/// The one word of these that is not reserved.
pub(crate) const GAME: &str = "game";
/// The other reserved words of a `.dl` file.
const KEYWORDS: [&str; 2] = ["proof", "qed"];
/// The words that start an entry of an archive.
pub(crate) const ENTRY_KEYWORDS: [&str; 4] = ["ArchiveEntry", "Theorem", "Lemma", "Exercise"];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub(crate) token: Token,
    pub(crate) span: Span,
}

/// What stands between the quotes of a string token.
pub(crate) fn inside_quotes(string: &str, span: Span) -> Span {
    let width = |quote: Option<char>| {
        if string.starts_with('{') { 2 } else { quote.map_or(0, char::len_utf8) }
    };
    Span::new(
        span.start() + width(string.chars().next()),
        span.end() - width(string.chars().next_back()),
    )
}

/// The longest `<<...>>` after a name.
const LONGEST_INTERPRETATION: usize = 2000;

/// The tokens of one span of a source, and the `//` comments in it if it is an archive.
pub(crate) fn lex(source: &Source, within: Span, dialect: Dialect) -> (Vec<Lexeme>, Vec<Span>) {
    let text = &source.text()[..within.end()];
    let mut lexer = Token::lexer_with_extras(text, State { dialect, no_comment_ends: false });
    lexer.bump(within.start());
    let (mut lexemes, mut line_comments) = (Vec::<Lexeme>::new(), Vec::new());
    while let Some(token) = lexer.next() {
        let (start, rest) = (lexer.span().start, lexer.remainder());
        let token = match token.unwrap_or(Token::Unknown) {
            Token::Slash if rest.starts_with('/') => {
                let reach = line_comment(source, start, text.len());
                let (Reach::Certain(end) | Reach::Disputed(end)) = reach;
                lexer.bump(end - lexer.span().end);
                line_comments.extend((dialect == Dialect::Kyx).then(|| Span::new(start, end)));
                match reach {
                    Reach::Certain(_) => continue,
                    Reach::Disputed(_) => Token::DisputedComment,
                }
            }
            Token::Invisible if seems_joined(&text[..start], rest) => Token::Unknown,
            Token::Invisible => continue,
            // Only with a space on both sides, since `x<-1` compares.
            Token::Less
                if after_minus(rest)
                    .is_some_and(|after| after.starts_with(char::is_whitespace))
                    && text[..start].ends_with(char::is_whitespace) =>
            {
                with_minus(&mut lexer, Token::ImpliedBy)
            }
            token if dialect == Dialect::Dl => in_dl(&mut lexer, token),
            token => in_archive(&mut lexer, token, &lexemes),
        };
        let span = Span::new(start, text.ceil_char_boundary(lexer.span().end));
        match lexemes.as_mut_slice() {
            // `module.name` is one name. An archive has no modules, and ends its blocks with a dot.
            [.., module @ Lexeme { token: Token::Name, .. }, Lexeme { token: Token::Dot, .. }]
                if matches!(token, Token::Name | Token::Keyword)
                    && module.span.end() + 1 == span.start()
                    && (dialect == Dialect::Dl || &text[module.span.range()] == "math") =>
            {
                module.span = module.span.to(span);
                lexemes.pop();
            }
            _ => lexemes.push(Lexeme { token, span }),
        }
    }
    words::mark(text, &mut lexemes, dialect);
    (lexemes, line_comments)
}

pub(crate) fn after_minus(rest: &str) -> Option<&str> {
    rest.strip_prefix(['-', '−', '–', '—', '‐', '‑', '‒'])
}

fn with_minus(lexer: &mut Lexer<Token>, token: Token) -> Token {
    lexer.bump(lexer.remainder().chars().next().map_or(0, char::len_utf8));
    token
}

fn in_dl(lexer: &mut Lexer<Token>, token: Token) -> Token {
    let is_reserved =
        |word| (ITEM_KEYWORDS.contains(&word) && word != GAME) || KEYWORDS.contains(&word);
    match token {
        Token::Or if lexer.slice() == "|" && after_minus(lexer.remainder()).is_some() => {
            with_minus(lexer, Token::Turnstile)
        }
        Token::Name if is_reserved(lexer.slice()) => Token::Keyword,
        _ => token,
    }
}

fn in_archive(lexer: &mut Lexer<Token>, token: Token, before: &[Lexeme]) -> Token {
    let rest = lexer.remainder();
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    match token {
        // `2.` is a numeral of KeYmaera X, but at the end of a line the dot ends an old-style declaration.
        Token::Number
            if digits(lexer.slice()) == lexer.slice().len()
                && rest.strip_prefix('.').is_some_and(|after| {
                    after.trim_start_matches(' ').starts_with(|c: char| c.is_ascii_punctuation())
                }) =>
        {
            lexer.bump(1);
        }
        // `._0` names a parameter by its place, and so does a dot where an operand must come.
        Token::Dot => match rest.strip_prefix('_').map_or(0, digits) {
            0 if wants_operand(before) => return Token::Name,
            0 => {}
            count => {
                lexer.bump(1 + count);
                return Token::Name;
            }
        },
        // KeYmaera X prints a function that a formula defines as `f<< FORMULA >>`.
        Token::Name if rest.starts_with("<<") => {
            let near = &rest[..rest.floor_char_boundary(LONGEST_INTERPRETATION)];
            let formula = near.split_once(">>").map(|(formula, _)| formula);
            let formula = formula.filter(|formula| !formula.contains(['\n', '"']));
            lexer.bump(formula.map_or(0, |formula| formula.len() + 2));
        }
        _ => {}
    }
    token
}

fn wants_operand(before: &[Lexeme]) -> bool {
    use Token::*;
    match before {
        [.., Lexeme { token: CloseBrace | Dot, .. }, Lexeme { token: Star, .. }] => false,
        [.., Lexeme { token, .. }] => matches!(
            token,
            Plus | Minus
                | Star
                | Slash
                | Caret
                | Equal
                | NotEqual
                | Less
                | LessEqual
                | Greater
                | GreaterEqual
                | Not
                | And
                | Or
                | Implies
                | ImpliedBy
                | Iff
                | Assign
                | Question
                | OpenParen
                | CloseBracket
                | Comma
        ),
        [] => false,
    }
}
