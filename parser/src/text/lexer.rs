//! The tokens of `.dl` files and of KeYmaera X archives.
//!
//! Lexing never fails: what is no token becomes one that no rule accepts, so that only its own item is lost.

use logos::{Filter, Lexer, Logos};

use super::words;
use crate::Span;

/// Which of the two languages a text is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    #[default]
    Dl,
    Kyx,
}

#[derive(Default)]
pub(crate) struct State {
    dialect: Dialect,
    /// Spares every later `/*` the search for an end that is not there.
    no_comment_ends: bool,
}

/// The kinds of token. Besides the paper's symbols, each takes the look-alikes that come with text copied from a PDF.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = State)]
#[logos(skip r"[ \t\r\n\x0B\x0C\x1A\u{85}\u{A0}\u{2000}-\u{200B}\u{2028}\u{2029}\u{202F}\u{205F}\u{3000}\u{FEFF}]+")]
pub(crate) enum Token {
    #[regex(r"[A-Za-zµÀ-ÖØ-öø-ɏΑ-ϵЀ-ӿ][A-Za-zµÀ-ÖØ-öø-ɏΑ-ϵЀ-ӿ0-9₀-₉_]*")]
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
    #[regex("!=|≠")]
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
    /// A comment that ends is skipped.
    #[token("/*", block_comment)]
    UnclosedComment,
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

fn block_comment(lexer: &mut Lexer<Token>) -> Filter<()> {
    let end = if lexer.extras.no_comment_ends { None } else { lexer.remainder().find("*/") };
    lexer.extras.no_comment_ends = end.is_none();
    end.map_or(Filter::Emit(()), |end| {
        lexer.bump(end + 2);
        Filter::Skip
    })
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

/// The tokens of one span of a text.
pub(crate) fn lex(text: &str, within: Span, dialect: Dialect) -> Vec<Lexeme> {
    let mut lexer =
        Token::lexer_with_extras(&text[..within.end()], State { dialect, no_comment_ends: false });
    lexer.bump(within.start());
    let mut lexemes: Vec<Lexeme> = Vec::new();
    while let Some(token) = lexer.next() {
        let mut token = token.unwrap_or(Token::Unknown);
        let rest = lexer.remainder();
        let after_minus = rest.strip_prefix(['-', '−', '–', '—', '‐', '‑', '‒']);
        match (token, dialect) {
            (Token::Slash, Dialect::Dl) if rest.starts_with('/') => {
                lexer.bump(
                    rest.find(['\n', '\u{85}', '\u{2028}', '\u{2029}']).unwrap_or(rest.len()),
                );
                continue;
            }
            (Token::Or, Dialect::Dl) if lexer.slice() == "|" && after_minus.is_some() => {
                lexer.bump(rest.len() - after_minus.map_or(0, str::len));
                token = Token::Turnstile;
            }
            // `2.` is a numeral of KeYmaera X, but at the end of a line the dot ends an old-style declaration.
            (Token::Number, Dialect::Kyx)
                if lexer.slice().bytes().all(|byte| byte.is_ascii_digit())
                    && rest.strip_prefix('.').is_some_and(|after| {
                        after
                            .trim_start_matches(' ')
                            .starts_with(|c: char| c.is_ascii_punctuation())
                    }) =>
            {
                lexer.bump(1);
            }
            // Only with a space on both sides, since `x<-1` compares.
            (Token::Less, _)
                if after_minus.is_some_and(|after| after.starts_with(char::is_whitespace))
                    && text[..lexer.span().start].ends_with(char::is_whitespace) =>
            {
                lexer.bump(rest.len() - after_minus.map_or(0, str::len));
                token = Token::ImpliedBy;
            }
            (Token::Name, Dialect::Dl)
                if (ITEM_KEYWORDS.contains(&lexer.slice()) && lexer.slice() != GAME)
                    || KEYWORDS.contains(&lexer.slice()) =>
            {
                token = Token::Keyword;
            }
            _ => {}
        }
        let span = Span::new(lexer.span().start, text.ceil_char_boundary(lexer.span().end));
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
    lexemes
}
