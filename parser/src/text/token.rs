//! The kinds of token of `.dl` files and of KeYmaera X archives.

use logos::{Filter, Lexer, Logos};

use super::layout::seems_to_end;
use super::lexer::ENTRY_KEYWORDS;

/// Which of the two languages a text is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    #[default]
    Dl,
    Kyx,
}

#[derive(Default)]
pub(crate) struct State {
    pub(super) dialect: Dialect,
    /// Spares every later `/*` the search for an end that is not there.
    pub(super) no_comment_ends: bool,
}

/// The kinds of token. Besides the paper's symbols, each takes the look-alikes that come with text copied from a PDF.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = State)]
#[logos(skip r"[ \t\r\n\x0B\x0C\x1A\u{85}\u{A0}\u{2000}-\u{200A}\u{2028}\u{2029}\u{202F}\u{205F}\u{3000}]+")]
// Latin, Greek and Cyrillic, without the letters for clicks, which look like `|` and `!`.
#[logos(subpattern letter = r"[A-Za-zµÀ-ÖØ-öø-ƿǄ-ɏΆΈ-ΊΌΎ-ϵЀ-ӿḀ-ỿ\u{2126}\u{212A}\u{212B}]")]
pub(crate) enum Token {
    #[regex(r"(?&letter)((?&letter)|[0-9₀-₉_\u{300}-\u{312}\u{31B}\u{323}-\u{333}])*")]
    Name,
    #[regex(r"[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
    Number,
    #[regex("_+")]
    Blank,
    #[regex("[\"“„]", string)]
    #[token("{`", old_string)]
    String,
    #[regex("@[A-Za-z]+")]
    Annotation,
    #[token("true")]
    #[token("⊤")]
    True,
    #[token("false")]
    #[token("⊥")]
    False,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[regex(r"\\forall|∀")]
    Forall,
    #[regex(r"\\exists|∃")]
    Exists,
    #[token("+")]
    Plus,
    #[regex("[-−–—‐‑‒]")]
    Minus,
    #[regex("[*·⋅∗]")]
    Star,
    #[regex("[/∕]")]
    Slash,
    #[regex(r"[\^ˆ]")]
    Caret,
    #[regex("['’′‘´ʼ]")]
    Prime,
    #[token("=")]
    Equal,
    #[regex("!=|≠|=\u{338}")]
    NotEqual,
    #[token("<")]
    Less,
    #[regex("<=|[≤⩽]")]
    LessEqual,
    #[token(">")]
    Greater,
    #[regex(">=|[≥⩾]")]
    GreaterEqual,
    #[regex("[!¬]")]
    Not,
    #[regex("[&∧]")]
    And,
    #[regex("[|∨]")]
    Or,
    #[regex("[-−–—‐‑‒]>|→")]
    Implies,
    #[token("←")]
    ImpliedBy,
    #[regex("<[-−–—‐‑‒]>|↔")]
    Iff,
    #[token("⊢")]
    Turnstile,
    #[regex(":=|≔")]
    Assign,
    #[token("::=")]
    DefinedAs,
    #[token("?")]
    Question,
    #[regex(r"\+\+|∪")]
    Choice,
    #[token("∩")]
    DemonChoice,
    #[token("^@")]
    Dual,
    #[regex(r"\^?×")]
    DemonStar,
    #[regex(r"\^(\[\]|[□◻☐])")]
    Prefixes,
    #[regex("[□◻☐]")]
    Always,
    #[regex("[◇◊⋄♢]")]
    Eventually,
    /// What may follow a symbol without a body, as in `a{|keeps x|}`.
    #[regex(r"\{\|([A-Za-z0-9_, \u{A1}-\u{FFFF}]*|\^@)\|\}")]
    Footprint,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[regex("[⟨\u{2329}\u{3008}]")]
    OpenAngle,
    #[regex("[⟩\u{232A}\u{3009}]")]
    CloseAngle,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(".")]
    Dot,
    /// It is skipped, unless it cuts what looks like one token.
    #[regex(r"[\u{200B}\u{FEFF}]+")]
    Invisible,
    /// A comment that ends is skipped.
    #[token("/*", block_comment)]
    UnclosedComment,
    /// A place where some would see a comment end, and others would not.
    DisputedComment,
    UnclosedString,
    /// A reserved word of a `.dl` file, or `game` where it starts an item.
    Keyword,
    /// `while`, where it starts a loop.
    While,
    /// `var`, where it marks a parameter.
    Var,
    Unknown,
    /// Never in a text: these go first, to tell the one generated parser what to read.
    StartExpression,
    StartProgram,
    StartStatement,
    StartArgument,
}

fn block_comment(lexer: &mut Lexer<Token>) -> Filter<Token> {
    let rest = lexer.remainder();
    let end = if lexer.extras.no_comment_ends { None } else { rest.find("*/") };
    lexer.extras.no_comment_ends = end.is_none();
    let Some(end) = end else { return Filter::Emit(Token::UnclosedComment) };
    lexer.bump(end + 2);
    if seems_to_end(&rest[..end]) { Filter::Emit(Token::DisputedComment) } else { Filter::Skip }
}

/// In an archive a string may span lines, but not into the next entry, which a lost quote would otherwise hide.
fn string(lexer: &mut Lexer<Token>) -> Token {
    let (rest, curly) = (lexer.remainder(), lexer.slice() != "\"");
    let mut end = rest.len();
    for (at, character) in rest.char_indices() {
        if (character == '"' && !rest[..at].ends_with('\\'))
            || (curly && matches!(character, '”' | '“'))
        {
            lexer.bump(at + character.len_utf8());
            return Token::String;
        }
        if character == '\n'
            && (lexer.extras.dialect == Dialect::Dl || starts_entry(&rest[at + 1..]))
        {
            end = at;
            break;
        }
    }
    lexer.bump(end);
    Token::UnclosedString
}

fn old_string(lexer: &mut Lexer<Token>) -> Token {
    let rest = lexer.remainder();
    match rest.find('`').filter(|&end| rest[end..].starts_with("`}")) {
        Some(end) => {
            lexer.bump(end + 2);
            Token::String
        }
        None => Token::UnclosedString,
    }
}

fn starts_entry(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t']);
    let mut after_keyword = ENTRY_KEYWORDS.iter().filter_map(|keyword| line.strip_prefix(keyword));
    after_keyword.any(|rest| rest.starts_with(' ') && rest.trim_start_matches(' ').starts_with('"'))
}
