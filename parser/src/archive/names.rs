//! From an entry's declarations, which come in any order, to its scope.

use std::borrow::Cow;
use std::collections::HashMap;

use super::definitions::Declarations;
use crate::declaration::{Body, Parameter};
use crate::resolve::{Builtin, declared_twice};
use crate::text::lexer::Token;
use crate::text::spelling::normal;
use crate::{Declaration, Diagnostic, DiagnosticKind, Fragment, Location, NameKind, Scope};

type Indices<'a> = HashMap<Cow<'a, str>, usize>;

/// KeYmaera X 4 had these declared like any function.
const DECLARED_BUILTINS: [&str; 3] = ["abs", "min", "max"];

/// The scope of an entry. A fault in a definition's meaning is kept for the place that uses it.
pub(super) fn scope(shared: &Declarations, own: &Declarations) -> Result<Scope, Diagnostic> {
    let is_fatal = |unread: &&crate::Unread| {
        unread.fault().kind == DiagnosticKind::Error || unread.spoils_the_rest()
    };
    if let Some(unread) = own.unread.iter().find(is_fatal) {
        return Err(unread.fault().clone());
    }
    let mut scope = Scope::of_archive(own.names.iter().any(|name| name.kind == NameKind::Variable));
    shared.unread.iter().chain(&own.unread).for_each(|unread| scope.doubt(unread));
    let (mut declarations, mut indices) = (Vec::<&Declaration>::new(), Indices::new());
    for declaration in shared.names.iter().chain(&own.names) {
        match indices.get(&declaration.name.as_name()).map(|&index| declarations[index]) {
            Some(earlier) if same(earlier, declaration) => {}
            Some(earlier) => return Err(declared_twice(&declaration.name, &earlier.name)),
            None => {
                indices.insert(declaration.name.as_name(), declarations.len());
                declarations.push(declaration);
            }
        }
    }
    let imports: Vec<&Location> = shared.imports.iter().chain(&own.imports).collect();
    for &import in &imports {
        if !scope.import_builtin(import.text()) && !indices.contains_key(&import.as_name()) {
            let message =
                format!("the function `{}` of `kyx.math` is not supported", import.text());
            let body = Body::Broken(Diagnostic::unsupported(import.clone(), message));
            scope
                .declare(&Declaration {
                    body,
                    ..Declaration::bare(NameKind::Function, import.clone())
                })
                .ok();
        }
    }
    for step in dependency_order(&declarations, &indices) {
        let mut declaration = declarations[step.index].clone();
        if step.circular {
            let message = format!("`{}` is defined in terms of itself", declaration.name.text());
            declaration.body = Body::Broken(Diagnostic::error(declaration.name.clone(), message));
        }
        if !announces_builtin(&declaration, &imports) {
            scope.declare(&declaration).ok();
        }
    }
    Ok(scope)
}

/// Whether a declaration, such as `Real abs(Real x);`, only says that a built-in function is used.
fn announces_builtin(declaration: &Declaration, imports: &[&Location]) -> bool {
    let Declaration { kind: NameKind::Function, body: Body::None, name, parameters, .. } =
        declaration
    else {
        return false;
    };
    let is_known = DECLARED_BUILTINS.contains(&name.text())
        || imports.iter().any(|import| import.text() == name.text());
    is_known && Builtin::named(name.text()).map(Builtin::arity) == parameters.as_ref().map(Vec::len)
}

/// Archives often repeat a shared declaration word for word.
fn same(one: &Declaration, other: &Declaration) -> bool {
    let parameters = |d: &Declaration| {
        let name =
            |p: &Parameter| p.name().filter(|_| d.has_body()).map(|name| name.text().to_owned());
        d.parameters.iter().flatten().map(name).collect::<Vec<_>>()
    };
    let words =
        |body: &Fragment| (0..body.len()).map(|at| body.text(at).to_owned()).collect::<Vec<_>>();
    let same_body = match (&one.body, &other.body) {
        (Body::None, Body::None) => true,
        (Body::Given(one), Body::Given(other))
        | (Body::Implicit(_, one), Body::Implicit(_, other)) => words(one) == words(other),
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
fn dependency_order(declarations: &[&Declaration], indices: &Indices) -> Vec<Step> {
    #[derive(Clone, Copy, PartialEq)]
    enum Mark {
        New,
        Open,
        Done,
    }
    let named_by = |index: usize| -> Vec<usize> {
        let Declaration { body, parameters, .. } = declarations[index];
        let (functions, body) = match body {
            Body::Given(body) => (&[][..], body),
            Body::Implicit(functions, body) => (&functions[..], body),
            Body::None | Body::Broken(_) => return Vec::new(),
        };
        let local = parameters.iter().flatten().filter_map(Parameter::name).chain(functions);
        let hidden: Vec<Cow<str>> = local.map(Location::as_name).collect();
        let names = (0..body.len()).filter(|&at| body.is(at, Token::Name));
        let names = names.map(|at| (normal(body.text(at)), body.is(at + 1, Token::OpenParen)));
        let free = names.filter(|(name, is_called)| *is_called || !hidden.contains(name));
        free.filter_map(|(name, _)| indices.get(&*name).copied()).collect()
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
