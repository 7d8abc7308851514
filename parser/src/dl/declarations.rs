//! The names after `var`, `const`, `func`, `pred`, `prog` or `game`.

use super::script::tokens_before;
use super::{ItemKind, new_name, parameters};
use crate::declaration::{Body, Parameter};
use crate::text::lexer::{GAME, Token};
use crate::text::spelling::refuse_look_alikes;
use crate::{Declaration, Diagnostic, Fragment, NameKind, grammar};

pub(super) fn read(keyword: &str, mut rest: Fragment) -> Vec<ItemKind> {
    let kind = match keyword {
        "var" => NameKind::Variable,
        "const" => NameKind::Constant,
        "func" => NameKind::Function,
        "pred" => NameKind::Predicate,
        _ => NameKind::Program,
    };
    let (whole, mut declarations) = (rest.clone(), Vec::new());
    let mut stray = loop {
        let mut declaration = match new_name(&mut rest) {
            Ok(name) => Declaration::bare(kind, name),
            Err(fault) => break Some(fault),
        };
        declaration.footprint.game = keyword == GAME;
        if let Err(fault) = complete(&mut declaration, &mut rest) {
            declaration.body = Body::Broken(fault);
            rest.take(rest.len());
        }
        declarations.push(declaration);
        if !rest.eat(Token::Comma) {
            break None;
        }
    };
    // A comma after a body may be a slip, as in `const a := 1,5`. So such names are all read, or none is.
    if whole.find(&[Token::Assign]).is_some()
        && !declarations.is_empty()
        && let Some(fault) = stray.take().or_else(|| fault_of_list(&declarations, &whole))
    {
        declarations
            .iter_mut()
            .for_each(|declaration| declaration.body = Body::Broken(fault.clone()));
    }
    declarations.into_iter().map(ItemKind::Declaration).chain(stray.map(ItemKind::Broken)).collect()
}

fn fault_of_list(declarations: &[Declaration], whole: &Fragment) -> Option<Diagnostic> {
    let [first, .., last] = declarations else { return None };
    if !first.has_body() && !last.has_body() {
        let fault =
            Diagnostic::error(whole.location(), "it is not clear which name has which value");
        return Some(fault.with_help("give each name its own `:=`, as in `const a := 1, b := 2`"));
    }
    declarations.iter().find_map(Declaration::syntax_fault)
}

fn parameter(rest: &mut Fragment) -> Result<Parameter, Diagnostic> {
    let form = if rest.eat(Token::Var) { Parameter::Variable } else { Parameter::Value };
    new_name(rest).map(form)
}

/// Reads what follows a declared name, up to the comma before the next.
fn complete(declaration: &mut Declaration, rest: &mut Fragment) -> Result<(), Diagnostic> {
    rest.refuse_reordering()?;
    let (kind, start) = (declaration.kind, rest.clone());
    if !matches!(kind, NameKind::Variable | NameKind::Constant) {
        declaration.parameters = parameters(rest, parameter)?;
    }
    let takes_variable = |parameter: &Parameter| matches!(parameter, Parameter::Variable(_));
    if kind != NameKind::Variable && rest.eat(Token::Assign) {
        declaration.body = Body::Given(rest.take(body_length(kind, rest)));
        refuse_look_alikes([&start.slice(0..start.len() - rest.len())].into_iter())?;
    } else if declaration.parameters.iter().flatten().any(takes_variable) {
        return Err(rest.unexpected(0, "`:=` and a body, which a `var` parameter needs,"));
    } else if matches!(kind, NameKind::Predicate | NameKind::Program)
        && declaration.parameters.is_none()
    {
        declaration.footprint.read_clauses(rest)?;
    }
    match rest.token(0) {
        None | Some(Token::Comma) => Ok(()),
        Some(Token::Semicolon) => {
            Err(rest.unexpected(0, "the next item").with_help("an item has no `;` at its end"))
        }
        Some(_) if kind == NameKind::Variable => Err(rest.unexpected(0, "`,` or the next item")),
        Some(_) => Err(rest.unexpected(0, "`:=`, `,` or the next item")),
    }
}

/// A body reaches to the end of its item, or to a comma that cannot be a part of it.
fn body_length(kind: NameKind, rest: &Fragment) -> usize {
    let leading =
        if kind == NameKind::Program { grammar::program_length } else { grammar::argument_length };
    let has_comma = rest.is(tokens_before(rest, true), Token::Comma);
    let length = if has_comma { leading(rest) } else { None };
    length.filter(|&end| rest.is(end, Token::Comma)).unwrap_or(rest.len())
}
