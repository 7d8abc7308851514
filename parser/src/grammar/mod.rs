//! From tokens to the surface syntax of terms, formulas and programs.

mod advice;
pub(crate) mod tree;

use lalrpop_util::{ParseError, lalrpop_mod};

use self::tree::{Parsed, Phrase, Prog, TooDeep};
use crate::limits::{MAX_NESTING, MAX_TOKENS};
use crate::text::lexer::Token;
use crate::text::spelling::refuse_look_alikes;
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
    leading_length(Token::StartArgument, fragment)
}

/// The same for a program.
pub(crate) fn program_length(fragment: &Fragment) -> Option<usize> {
    leading_length(Token::StartProgram, fragment)
}

fn leading_length(start: Token, fragment: &Fragment) -> Option<usize> {
    let fragment = fragment.slice(0..MAX_TOKENS);
    let length = match run(start, &fragment) {
        Ok(_) => return Some(fragment.len()),
        Err(failure) => failing_index(&fragment, &failure),
    };
    run(start, &fragment.slice(0..length)).is_ok().then_some(length)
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
    fragment.refuse_line_comment()?;
    refuse_look_alikes([fragment].into_iter())?;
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
    if index > 0 && fragment.is(index - 1, Token::Blank) {
        return unfilled_blank(fragment.at(index - 1));
    }
    if let Some(feature) = advice::unsupported(fragment, index) {
        return Diagnostic::unsupported(fragment.at(index), format!("{feature} are not supported"));
    }
    let error = fragment.unexpected(index, &wanted(expects));
    advice::likely_slip(fragment, index, expects).into_iter().fold(error, Diagnostic::with_help)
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
