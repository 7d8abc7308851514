//! A run of tokens that has not been parsed yet.
//!
//! A file is first cut into fragments, so that a fault stays within its item, and so that each theorem is parsed
//! on its own thread and clock. A tactic's argument stays a fragment until its sort and its goal are known.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::annotations::{Annotations, without_annotations};
use super::direction::{reordering_error, reordering_marks, reorders_text};
use super::lexer::{Dialect, Lexeme, Token, inside_quotes, lex};
use crate::{Diagnostic, Location, Source, Span};

/// A piece of a source whose meaning a [`Scope`](crate::internal::Scope) gives. Cloning is cheap.
#[derive(Clone)]
pub struct Fragment {
    lexed: Arc<Lexed>,
    range: Range<usize>,
}

#[derive(Clone)]
struct Lexed {
    source: Source,
    dialect: Dialect,
    start: usize,
    lexemes: Vec<Lexeme>,
    /// The characters that reorder text on screen, in order.
    reordering: Vec<Span>,
    /// The `//` comments of an archive, in order.
    line_comments: Vec<Span>,
}

impl Fragment {
    /// All of a source, in the language of `.dl` files.
    pub fn new(source: &Source) -> Fragment {
        Fragment::lex(source, Span::new(0, source.text().len()), Dialect::Dl)
    }

    /// A text that comes from no file, such as a line that was typed.
    pub fn from_text(text: &str) -> Result<Fragment, Diagnostic> {
        const NAME: &str = "input";
        Source::new(NAME, text).map(|source| Fragment::new(&source)).map_err(|error| {
            Diagnostic::error(Location::nowhere(NAME), format!("the text cannot be read: {error}"))
        })
    }

    pub(crate) fn lex(source: &Source, span: Span, dialect: Dialect) -> Fragment {
        let (lexemes, line_comments) = lex(source, span, dialect);
        let reordering = reordering_marks(source, span, &lexemes);
        let range = 0..lexemes.len();
        Fragment {
            lexed: Arc::new(Lexed {
                source: source.clone(),
                dialect,
                start: span.start(),
                lexemes,
                reordering,
                line_comments,
            }),
            range,
        }
    }

    /// Where it is. An empty fragment lies just after the token before it.
    pub fn location(&self) -> Location {
        self.source().at(match self.lexemes() {
            [] => {
                let before = self.lexed.lexemes[..self.range.start].last();
                let end = before.map_or(self.lexed.start, |before| before.span.end());
                Span::new(end, end)
            }
            [only] => only.span,
            [first, .., last] => first.span.to(last.span),
        })
    }

    /// The name that it consists of, if that is all there is.
    pub fn as_name(&self) -> Option<&str> {
        (self.len() == 1 && self.is(0, Token::Name)).then(|| self.text(0))
    }

    pub(crate) fn source(&self) -> &Source {
        &self.lexed.source
    }

    pub(crate) fn is_in_archive(&self) -> bool {
        self.lexed.dialect == Dialect::Kyx
    }

    pub(crate) fn lexemes(&self) -> &[Lexeme] {
        &self.lexed.lexemes[self.range.clone()]
    }

    pub(crate) fn len(&self) -> usize {
        self.range.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.range.is_empty()
    }

    pub(crate) fn token(&self, index: usize) -> Option<Token> {
        self.lexemes().get(index).map(|lexeme| lexeme.token)
    }

    pub(crate) fn is(&self, index: usize, token: Token) -> bool {
        self.token(index) == Some(token)
    }

    /// The text of a token, or nothing past the end.
    pub(crate) fn text(&self, index: usize) -> &str {
        self.lexemes().get(index).map_or("", |lexeme| &self.source().text()[lexeme.span.range()])
    }

    /// Where a token is, or where the fragment ends if there are not that many.
    pub(crate) fn at(&self, index: usize) -> Location {
        self.slice(index..index + 1).location()
    }

    /// What stands between the quotes of a string token.
    pub(crate) fn quoted(&self, index: usize) -> Location {
        self.source().at(inside_quotes(self.text(index), self.at(index).span()))
    }

    pub(crate) fn slice(&self, range: Range<usize>) -> Fragment {
        let absolute = |index: usize| self.range.start + index.min(self.len());
        Fragment {
            lexed: self.lexed.clone(),
            range: absolute(range.start.min(range.end))..absolute(range.end),
        }
    }

    pub(crate) fn after(&self, count: usize) -> Fragment {
        self.slice(count..self.len())
    }

    /// Cuts before every token but the first at which `starts` holds.
    pub(crate) fn split_before(&self, starts: impl Fn(usize) -> bool) -> Vec<Fragment> {
        let cuts: Vec<usize> =
            (0..=self.len()).filter(|&at| at == 0 || at == self.len() || starts(at)).collect();
        cuts.windows(2).map(|cut| self.slice(cut[0]..cut[1])).collect()
    }

    /// Removes the first `count` tokens and returns them.
    pub(crate) fn take(&mut self, count: usize) -> Fragment {
        let taken = self.slice(0..count);
        self.range.start = taken.range.end;
        taken
    }

    /// Removes the first token if it is this one.
    pub(crate) fn eat(&mut self, token: Token) -> bool {
        self.is(0, token) && !self.take(1).is_empty()
    }

    /// Removes the first token if it is this word.
    pub(crate) fn eat_word(&mut self, word: &str) -> bool {
        self.text(0) == word && !self.take(1).is_empty()
    }

    /// Removes the first token, which must be this one.
    pub(crate) fn expect(&mut self, token: Token, wanted: &str) -> Result<Location, Diagnostic> {
        if self.is(0, token) {
            Ok(self.take(1).location())
        } else {
            Err(self.unexpected(0, wanted))
        }
    }

    pub(crate) fn expect_end(&self, wanted: &str) -> Result<(), Diagnostic> {
        if self.is_empty() { Ok(()) } else { Err(self.unexpected(0, wanted)) }
    }

    /// The error for finding this token, or the end, in place of what is wanted.
    pub(crate) fn unexpected(&self, index: usize, wanted: &str) -> Diagnostic {
        let error = |message: String| Diagnostic::error(self.at(index), message);
        let found = self.text(index);
        let character = found.chars().next().unwrap_or_default();
        match self.token(index) {
            None => match self.lexed.lexemes.get(self.range.end) {
                Some(next) if next.token == Token::Keyword => error(format!(
                    "expected {wanted} before the keyword `{}`",
                    self.source().at(next.span).text()
                )),
                _ => error(format!("expected {wanted} here")),
            },
            Some(Token::UnclosedComment) => error("this comment has no closing `*/`".to_owned()),
            Some(Token::DisputedComment) => {
                error("it is not clear where this comment ends".to_owned())
                    .with_help("remove the unusual line break, or what looks like `*/`")
            }
            Some(Token::UnclosedString) => error("this string has no closing quote".to_owned()),
            Some(Token::Unknown) if reorders_text(character) => reordering_error(self.at(index)),
            Some(Token::Unknown) if character.is_ascii_graphic() => {
                error(format!("unexpected character `{character}`"))
            }
            Some(Token::Unknown) => {
                error(format!("unexpected character U+{:04X}", character as u32))
            }
            Some(Token::String) => error(format!("expected {wanted}, found a string")),
            Some(_) => error(format!(
                "expected {wanted}, found `{}`",
                &found[..found.floor_char_boundary(40)]
            )),
        }
    }

    /// Refuses a character that reorders text anywhere on the fragment's lines. Even from inside a comment it could
    /// make a statement look like another.
    pub(crate) fn refuse_reordering(&self) -> Result<(), Diagnostic> {
        let lines = self.source().lines_around(self.location().span());
        let marks = &self.lexed.reordering;
        match marks.get(marks.partition_point(|mark| mark.start() < lines.start())) {
            Some(&mark) if mark.start() < lines.end() => {
                Err(reordering_error(self.source().at(mark)))
            }
            _ => Ok(()),
        }
    }

    /// Refuses a `//` within a formula of an archive, where it is no comment to KeYmaera X.
    pub(crate) fn refuse_line_comment(&self) -> Result<(), Diagnostic> {
        let (span, comments) = (self.location().span(), &self.lexed.line_comments);
        // `4//2` looks like a division.
        let is_open = self.lexemes().last().is_some_and(|last| last.token != Token::Semicolon);
        match comments.get(comments.partition_point(|comment| comment.start() < span.start())) {
            Some(&comment) if comment.start() < span.end() + usize::from(is_open) => {
                Err(Diagnostic::error(
                    self.source().at(comment),
                    "in an archive, a `//` comment cannot stand within a formula",
                )
                .with_help("write `/* ... */`"))
            }
            _ => Ok(()),
        }
    }

    /// Where the first of these tokens is.
    pub(crate) fn find(&self, tokens: &[Token]) -> Option<usize> {
        self.lexemes().iter().position(|lexeme| tokens.contains(&lexeme.token))
    }

    /// Where this word first stands.
    pub(crate) fn find_word(&self, word: &str) -> Option<usize> {
        (0..self.len()).find(|&at| self.text(at) == word)
    }

    /// A whole text without its annotations, or with them if they are to be read.
    pub(crate) fn taking(self, annotations: Annotations) -> Fragment {
        if annotations == Annotations::Read || self.find(&[Token::Annotation]).is_none() {
            return self;
        }
        let lexemes = without_annotations(self.lexemes());
        let range = 0..lexemes.len();
        Fragment { lexed: Arc::new(Lexed { lexemes, ..Arc::unwrap_or_clone(self.lexed) }), range }
    }
}

impl fmt::Debug for Fragment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Fragment({:?})", self.location().text())
    }
}
