//! From tokens to the surface syntax of terms, formulas and programs.

pub(crate) mod tree;

use lalrpop_util::{ParseError, lalrpop_mod};

use self::tree::{Parsed, Phrase, Prog, TooDeep};
use crate::limits::{MAX_NESTING, MAX_TOKENS};
use crate::text::lexer::Token;
use crate::{Diagnostic, Fragment};

lalrpop_mod!(
    #[allow(clippy::all)]
    rules,
    "/grammar/rules.rs"
);

type Failure = ParseError<usize, Token, TooDeep>;

pub(crate) fn expression(fragment: &Fragment) -> Result<Phrase, Diagnostic> {
    match parse(Token::StartExpression, fragment)? {
        Parsed::Expression(expression) => Ok(expression),
        _ => Err(fragment.unexpected(0, "a term or a formula")),
    }
}

pub(crate) fn program(fragment: &Fragment) -> Result<Prog, Diagnostic> {
    match parse(Token::StartProgram, fragment)? {
        Parsed::Program(program) => Ok(program),
        _ => Err(fragment.unexpected(0, "a program")),
    }
}

/// A sequent's two sides. A formula is a sequent without hypotheses.
pub(crate) fn sequent(fragment: &Fragment) -> Result<(Vec<Phrase>, Vec<Phrase>), Diagnostic> {
    match parse(Token::StartStatement, fragment)? {
        Parsed::Sequent(antecedent, succedent) => Ok((antecedent, succedent)),
        _ => Err(fragment.unexpected(0, "a formula or a sequent")),
    }
}

/// The two sides of `left := right`.
pub(crate) fn binding(fragment: &Fragment) -> Result<(Phrase, Parsed), Diagnostic> {
    match parse(Token::StartArgument, fragment)? {
        Parsed::Binding(left, right) => Ok((left, *right)),
        _ => Err(Diagnostic::error(
            fragment.location(),
            "expected a name, `:=` and a value, as in `x := 1`",
        )),
    }
}

/// The number of tokens in the expression or binding that the fragment starts with. Brackets alone do not tell where
/// it ends, since `<x, y := 1, 2;> P` has commas outside of any.
pub(crate) fn argument_length(fragment: &Fragment) -> Option<usize> {
    let fragment = fragment.slice(0..MAX_TOKENS);
    let length = match run(Token::StartArgument, &fragment) {
        Ok(_) => return Some(fragment.len()),
        Err(failure) => failing_index(&fragment, &failure),
    };
    run(Token::StartArgument, &fragment.slice(0..length)).is_ok().then_some(length)
}

fn run(start: Token, fragment: &Fragment) -> Result<Parsed, Failure> {
    let origin = fragment.location().span().start();
    let tokens = fragment
        .lexemes()
        .iter()
        .map(|lexeme| (lexeme.span.start(), lexeme.token, lexeme.span.end()));
    rules::StartParser::new().parse(std::iter::once((origin, start, origin)).chain(tokens))
}

fn parse(start: Token, fragment: &Fragment) -> Result<Parsed, Diagnostic> {
    fragment.refuse_reordering()?;
    if fragment.len() > MAX_TOKENS {
        return Err(Diagnostic::error(
            fragment.at(0),
            format!("this is longer than the limit of {MAX_TOKENS} tokens"),
        ));
    }
    run(start, fragment).map_err(|failure| explain(fragment, &failure))
}

fn failing_index(fragment: &Fragment, failure: &Failure) -> usize {
    match failure {
        ParseError::UnrecognizedToken { token: (start, ..), .. }
        | ParseError::ExtraToken { token: (start, ..) } => {
            fragment.lexemes().partition_point(|lexeme| lexeme.span.start() < *start)
        }
        _ => fragment.len(),
    }
}

fn explain(fragment: &Fragment, failure: &Failure) -> Diagnostic {
    let expected = match failure {
        ParseError::User { error: TooDeep(span) } => {
            let message =
                format!("this is nested more deeply than the limit of {MAX_NESTING} levels");
            return Diagnostic::error(fragment.source().at(*span), message);
        }
        ParseError::UnrecognizedToken { expected, .. }
        | ParseError::UnrecognizedEof { expected, .. } => &expected[..],
        _ => &[],
    };
    let expects =
        |terminal: &str| expected.iter().any(|quoted| quoted.trim_matches('"') == terminal);
    let index = failing_index(fragment, failure);
    let (before, found) =
        (index.checked_sub(1).and_then(|before| fragment.token(before)), fragment.token(index));
    let demonic_choice =
        found == Some(Token::Minus) && fragment.is(index + 1, Token::Minus) && expects("++");
    if found == Some(Token::Game) || demonic_choice {
        return Diagnostic::unsupported(fragment.at(index), "hybrid games are not supported");
    }
    if before == Some(Token::Blank) {
        return unfilled_blank(fragment.at(index - 1));
    }
    let error = fragment.unexpected(index, &wanted(expects));
    match (before, found) {
        (Some(Token::Number), Some(Token::Name | Token::OpenParen))
        | (Some(Token::CloseParen), Some(Token::OpenParen))
            if fragment.at(index - 1).span().end() == fragment.at(index).span().start() =>
        {
            error.with_help("a product needs its `*`, as in `2*x`")
        }
        (Some(Token::Equal), Some(Token::Equal)) => error.with_help("equality is written `=`"),
        (Some(Token::Equal), Some(Token::Greater)) => {
            error.with_help("write `->` for an implication, or `>=` to compare")
        }
        (Some(Token::Equal), Some(Token::Less)) => error.with_help("did you mean `<=`?"),
        (Some(Token::And), Some(Token::And)) => error.with_help("a conjunction is written `&`"),
        (Some(Token::Or), Some(Token::Or)) => error.with_help("a disjunction is written `|`"),
        (Some(Token::Star), Some(Token::Star)) => error.with_help("a power is written `^`"),
        (Some(Token::Prime), Some(Token::Equal)) => {
            error.with_help("an ODE stands in braces, as in `{x' = 1}`")
        }
        (Some(Token::Name), Some(Token::Equal)) if expects(":=") => {
            error.with_help("an assignment is written `:=`")
        }
        (_, Some(Token::CloseBracket | Token::CloseBrace | Token::CloseAngle | Token::Choice))
            if expects(";") =>
        {
            error.with_help("an assignment, a test and a program's name each end with `;`")
        }
        _ => error,
    }
}

pub(crate) fn unfilled_blank(location: crate::Location) -> Diagnostic {
    Diagnostic::unsupported(location, "this blank of an exercise has to be filled in")
}

/// Sums up the tokens that could have come next.
fn wanted(expects: impl Fn(&str) -> bool) -> String {
    let mut options = Vec::new();
    if expects("number") {
        options.push(if expects("!") { "a term or a formula" } else { "a term" }.to_owned());
    } else if expects("?") {
        options.push("a program".to_owned());
    } else if expects("name") {
        options.push("a name".to_owned());
    }
    let (operator, operand) = (expects("+"), expects("number"));
    for closer in [";", ":=", "=", "(", "{", ")", "]", "}", ">", "|-"] {
        let implied = match closer {
            "=" | ">" | "|-" => operator,
            "(" => operator || operand || expects(";"),
            "{" => expects("?") || operand,
            _ => false,
        };
        if expects(closer) && !implied {
            options.push(format!("`{closer}`"));
        }
    }
    if operator {
        options.push("an operator".to_owned());
    }
    match options.split_last() {
        None => "the end".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}
