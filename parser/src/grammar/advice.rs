//! What the user most likely meant, where the token at some index does not parse.

use crate::Fragment;
use crate::text::lexer::Token;

/// The feature of KeYmaera X's language that starts there.
pub(super) fn unsupported(fragment: &Fragment, index: usize) -> Option<&'static str> {
    use Token::{And, CloseBrace, Name, OpenBrace, OpenParen, Or};
    let behind = |count| index.checked_sub(count).and_then(|at| fragment.token(at));
    Some(match (behind(2), behind(1), fragment.token(index)?) {
        (Some(Name), Some(OpenParen), Or) => "symbols with a list of variables in `(|...|)`",
        (Some(OpenBrace), Some(Name), And) => "symbols that stand for any ODE",
        (Some(OpenBrace), Some(Name), CloseBrace) if fragment.is_in_archive() => {
            "symbols that stand for any ODE"
        }
        _ => return None,
    })
}

/// How to write it instead.
pub(super) fn likely_slip(
    fragment: &Fragment,
    index: usize,
    expects: impl Fn(&str) -> bool,
) -> Option<&'static str> {
    use Token::{
        And, Choice, CloseAngle, CloseBrace, CloseBracket, CloseParen, DemonChoice, Dual, Equal,
        Greater, Less, Name, Number, OpenParen, Or, Prime, Semicolon, Star,
    };
    let previous = index.checked_sub(1)?;
    let touches = fragment.at(previous).span().end() == fragment.at(index).span().start();
    let foreign_word = [index, previous].into_iter().find_map(|at| foreign(fragment.text(at)));
    Some(match (fragment.token(previous)?, fragment.token(index)?) {
        _ if foreign_word.is_some() => foreign_word?,
        (Number, Name | OpenParen) | (CloseParen, OpenParen) if touches => {
            "a product needs its `*`, as in `2*x`"
        }
        (Equal, Equal) if fragment.is(index + 1, Greater) => {
            "write `|-` for a sequent, or `->` for an implication"
        }
        (Equal, Equal) => "equality is written `=`",
        (Equal, Greater) => "write `->` for an implication, or `>=` to compare",
        (Equal, Less) => "did you mean `<=`?",
        (And, And) => "a conjunction is written `&`",
        (Or, Or) => "a disjunction is written `|`",
        (Star, Star) => "a power is written `^`",
        (Prime, Equal) => "an ODE stands in braces, as in `{x' = 1}`",
        (Name, Equal) if expects(":=") => "an assignment is written `:=`",
        (CloseBrace, Dual) => "add braces to show whose dual this is",
        (Semicolon | CloseBrace | Star | Dual, Choice | DemonChoice) if !expects(";") => {
            "`++` and `∩` do not mix without braces"
        }
        (_, Semicolon) if expects("}") && expects("&") => {
            "the equations of an ODE are separated by `,`, and no `;` ends them"
        }
        (_, CloseBracket | CloseBrace | CloseAngle | Choice) if expects(";") => {
            "an assignment, a test and a program's name each end with `;`"
        }
        _ => return None,
    })
}

/// For a word that other languages have for a connective.
fn foreign(word: &str) -> Option<&'static str> {
    Some(match word.to_ascii_lowercase().as_str() {
        "forall" => "the quantifier is written `\\forall`",
        "exists" => "the quantifier is written `\\exists`",
        "and" => "a conjunction is written `&`",
        "or" => "a disjunction is written `|`",
        "not" => "a negation is written `!`",
        "implies" => "an implication is written `->`",
        "iff" => "an equivalence is written `<->`",
        _ => return None,
    })
}
