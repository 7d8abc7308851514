//! From an entry's declarations, which come in any order, to its scope.

use std::collections::HashMap;

use super::definitions::Declarations;
use crate::declaration::Body;
use crate::text::lexer::Token;
use crate::{Declaration, Diagnostic, DiagnosticKind, Fragment, NameKind, Scope, Span, grammar};

/// The scope of an entry. A fault in a definition's meaning is kept for the place that uses it.
pub(super) fn scope(
    shared: Declarations,
    own: Declarations,
    declares_variables: bool,
) -> Result<Scope, Diagnostic> {
    own.names.iter().try_for_each(check_syntax)?;
    let mut scope = Scope::of_archive(declares_variables);
    for import in shared.imports.iter().chain(&own.imports) {
        scope.import_builtin(import.text().trim_start_matches("math."));
    }
    let mut declarations: Vec<&Declaration> = Vec::new();
    let mut indices: HashMap<&str, usize> = HashMap::new();
    for declaration in shared.names.iter().chain(&own.names) {
        match indices.get(declaration.name.text()).map(|&index| declarations[index]) {
            Some(earlier) if same(earlier, declaration) => {}
            Some(earlier) => {
                return Err(crate::resolve::declared_twice(&declaration.name, &earlier.name));
            }
            None => {
                indices.insert(declaration.name.text(), declarations.len());
                declarations.push(declaration);
            }
        }
    }
    for import in shared.imports.iter().chain(&own.imports) {
        let name = import.text().trim_start_matches("math.");
        if !matches!(name, "math" | "*")
            && !indices.contains_key(name)
            && scope.builtin(name, true).is_none()
        {
            let fault = Diagnostic::unsupported(
                import.clone(),
                format!("the function `{name}` of `kyx.math` is not supported"),
            );
            let span = Span::new(import.span().end() - name.len(), import.span().end());
            let (name, body) = (import.source().at(span), Body::Broken(fault));
            scope
                .declare(&Declaration { body, ..Declaration::bare(NameKind::Function, name) })
                .ok();
        }
    }
    for step in dependency_order(&declarations, &indices) {
        let mut declaration = declarations[step.index].clone();
        if step.circular {
            let message = format!("`{}` is defined in terms of itself", declaration.name.text());
            declaration.body = Body::Broken(Diagnostic::error(declaration.name.clone(), message));
        }
        scope.declare(&declaration).ok();
    }
    Ok(scope)
}

fn check_syntax(declaration: &Declaration) -> Result<(), Diagnostic> {
    let fault = match &declaration.body {
        Body::Given(body) if declaration.kind == NameKind::Program => grammar::program(body).err(),
        Body::Given(body) => grammar::expression(body).err(),
        _ => None,
    };
    fault.filter(|fault| fault.kind == DiagnosticKind::Error).map_or(Ok(()), Err)
}

/// Archives often repeat a shared declaration word for word.
fn same(one: &Declaration, other: &Declaration) -> bool {
    let parameters = |d: &Declaration| {
        d.parameters.iter().flatten().map(|p| p.text().to_owned()).collect::<Vec<_>>()
    };
    let words =
        |body: &Fragment| (0..body.len()).map(|at| body.text(at).to_owned()).collect::<Vec<_>>();
    let same_body = match (&one.body, &other.body) {
        (Body::None, Body::None) => true,
        (Body::Given(one), Body::Given(other)) => words(one) == words(other),
        _ => false,
    };
    (one.kind, one.footprint.game) == (other.kind, other.footprint.game)
        && parameters(one) == parameters(other)
        && same_body
}

struct Step {
    index: usize,
    circular: bool,
}

/// Orders declarations so that each comes after those that it names. One that is reached from itself comes first.
fn dependency_order(declarations: &[&Declaration], indices: &HashMap<&str, usize>) -> Vec<Step> {
    #[derive(Clone, Copy, PartialEq)]
    enum Mark {
        New,
        Open,
        Done,
    }
    let named_by = |index: usize| -> Vec<usize> {
        let Declaration { body: Body::Given(body), parameters, .. } = declarations[index] else {
            return Vec::new();
        };
        let hidden =
            |name: &str| parameters.iter().flatten().any(|parameter| parameter.text() == name);
        let called = |at: usize| body.is(at + 1, Token::OpenParen);
        let free = (0..body.len())
            .filter(|&at| body.is(at, Token::Name) && (called(at) || !hidden(body.text(at))));
        free.filter_map(|at| indices.get(body.text(at)).copied()).collect()
    };
    let (mut marks, mut order) = (vec![Mark::New; declarations.len()], Vec::new());
    for root in 0..declarations.len() {
        let mut path = vec![(None, vec![root])];
        while let Some((current, pending)) = path.last_mut() {
            match pending.pop() {
                Some(next) if marks[next] == Mark::New => {
                    marks[next] = Mark::Open;
                    path.push((Some(next), named_by(next)));
                }
                Some(next) if marks[next] == Mark::Open => {
                    marks[next] = Mark::Done;
                    order.push(Step { index: next, circular: true });
                }
                Some(_) => {}
                None => {
                    if let Some(index) = current.filter(|&index| marks[index] == Mark::Open) {
                        marks[index] = Mark::Done;
                        order.push(Step { index, circular: false });
                    }
                    path.pop();
                }
            }
        }
    }
    order
}
