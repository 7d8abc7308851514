//! The declarations under `Definitions` and `ProgramVariables`.

use std::collections::HashMap;

use super::blocks::old_style;
use crate::declaration::Body;
use crate::resolve::Undeclared;
use crate::text::lexer::Token;
use crate::{
    Declaration, Diagnostic, DiagnosticKind, Fragment, Location, NameKind, Scope, grammar,
};

#[derive(Default)]
pub(super) struct Declarations {
    names: Vec<Declaration>,
    /// What `import kyx.math` names. A `*` is for all of it.
    imports: Vec<Location>,
}

fn sort(word: &str) -> Option<NameKind> {
    match word {
        "Real" | "R" => Some(NameKind::Function),
        "Bool" | "B" => Some(NameKind::Predicate),
        "HP" | "HG" => Some(NameKind::Program),
        _ => None,
    }
}

/// Bodies have semicolons of their own, but never two names in a row after one.
fn statements(block: &Fragment) -> Vec<Fragment> {
    block.split_before(|at| {
        matches!(block.token(at - 1), Some(Token::Semicolon | Token::CloseBrace))
            && block.is(at + 1, Token::Name)
            && (sort(block.text(at)).is_some() || matches!(block.text(at), "import" | "implicit"))
    })
}

impl Declarations {
    pub(super) fn read_variables(&mut self, block: &Fragment) -> Result<(), Diagnostic> {
        block.refuse_reordering()?;
        let mut rest = block.clone();
        while !rest.is_empty() {
            if !rest.eat_word("Real") && !rest.eat_word("R") {
                return Err(rest.unexpected(0, "`Real` and a variable"));
            }
            loop {
                let name = rest.expect(Token::Name, "a name")?;
                self.names.push(Declaration {
                    kind: NameKind::Variable,
                    name,
                    parameters: None,
                    body: Body::None,
                });
                if !rest.eat(Token::Comma) {
                    break;
                }
            }
            end_of_statement(&mut rest)?;
        }
        Ok(())
    }

    pub(super) fn read_definitions(&mut self, block: &Fragment) -> Result<(), Diagnostic> {
        for mut rest in statements(block) {
            rest.refuse_reordering()?;
            if rest.eat_word("import") {
                self.read_import(rest)?;
                continue;
            }
            let implicit = rest.eat_word("implicit");
            let kind = sort(rest.text(0))
                .ok_or_else(|| rest.unexpected(0, "`Real`, `Bool`, `HP` or `import`"))?;
            rest.take(1);
            let first = self.names.len();
            self.read_names(kind, rest)?;
            for declaration in self.names[first..].iter_mut().filter(|_| implicit) {
                let message = "functions defined by an ODE are not supported";
                declaration.body =
                    Body::Broken(Diagnostic::unsupported(declaration.name.clone(), message));
            }
        }
        Ok(())
    }

    fn read_names(&mut self, kind: NameKind, mut rest: Fragment) -> Result<(), Diagnostic> {
        loop {
            let name = rest.expect(Token::Name, "a name")?;
            let parameters = parameters(&mut rest)?;
            let kind = if kind == NameKind::Function && parameters.is_empty() {
                NameKind::Constant
            } else {
                kind
            };
            let body = body(kind, &mut rest)?;
            let done = !matches!(body, Body::None) && rest.is_empty();
            // Even without parentheses, a predicate of an archive reads no variable.
            let parameters =
                Some(parameters).filter(|given| !given.is_empty() || kind == NameKind::Predicate);
            self.names.push(Declaration { kind, name, parameters, body });
            if done {
                return Ok(());
            }
            if !rest.eat(Token::Comma) {
                end_of_statement(&mut rest)?;
                return rest.expect_end("`Real`, `Bool`, `HP` or `import`");
            }
        }
    }

    fn read_import(&mut self, mut rest: Fragment) -> Result<(), Diagnostic> {
        let whole = rest.location();
        if !(rest.eat_word("kyx")
            && rest.eat(Token::Dot)
            && rest.text(0).split('.').next() == Some("math"))
        {
            return Err(Diagnostic::unsupported(
                whole,
                "only `kyx.math` can be imported into an archive",
            ));
        }
        let imported = rest
            .lexemes()
            .iter()
            .enumerate()
            .filter(|(_, l)| matches!(l.token, Token::Name | Token::Star));
        self.imports.extend(imported.map(|(at, _)| rest.at(at)));
        Ok(())
    }
}

fn end_of_statement(rest: &mut Fragment) -> Result<(), Diagnostic> {
    if rest.is(0, Token::Dot) {
        return Err(old_style(rest.at(0)));
    }
    if !rest.is_empty() {
        rest.expect(Token::Semicolon, "`;`")?;
    }
    Ok(())
}

/// `(Real x, Real y)`. A symbol without a body need not name its parameters.
fn parameters(rest: &mut Fragment) -> Result<Vec<Location>, Diagnostic> {
    let mut names = Vec::new();
    if rest.eat(Token::OpenParen) {
        while !rest.eat(Token::CloseParen) {
            if !names.is_empty() {
                rest.expect(Token::Comma, "`,` or `)`")?;
            }
            if sort(rest.text(0)) != Some(NameKind::Function) {
                return Err(rest.unexpected(0, "`Real` and a parameter"));
            }
            let length = if rest.is(1, Token::Name) { 2 } else { 1 };
            names.push(rest.take(length).at(length - 1));
        }
    }
    Ok(names)
}

fn body(kind: NameKind, rest: &mut Fragment) -> Result<Body, Diagnostic> {
    let sign = match kind {
        NameKind::Predicate => Token::Iff,
        NameKind::Program => Token::DefinedAs,
        _ => Token::Equal,
    };
    if rest.is(0, Token::Less) && rest.is(1, Token::Less) {
        let place = rest.take(rest.len()).slice(0..2).location();
        return Ok(Body::Broken(Diagnostic::unsupported(
            place,
            "functions defined by a formula are not supported",
        )));
    }
    if !rest.eat(sign) {
        return Ok(Body::None);
    }
    if let Some(dot) = rest.lexemes().iter().position(|lexeme| lexeme.token == Token::Dot) {
        return Err(old_style(rest.at(dot)));
    }
    let mut length = rest.len();
    if kind != NameKind::Program {
        length -= usize::from(length > 0 && rest.is(length - 1, Token::Semicolon));
        // `Real a = 1, b = 2;` declares two.
        length = grammar::argument_length(rest)
            .filter(|&end| rest.is(end, Token::Comma))
            .unwrap_or(length);
    }
    Ok(Body::Given(rest.take(length)))
}

/// The scope of an entry. A fault in a definition's meaning is kept for the place that uses it.
pub(super) fn scope(
    shared: Declarations,
    own: Declarations,
    declares_variables: bool,
) -> Result<Scope, Diagnostic> {
    own.names.iter().try_for_each(check_syntax)?;
    let mut scope = Scope::new().taking(if declares_variables {
        Undeclared::MustBeBound
    } else {
        Undeclared::Allowed
    });
    for import in shared.imports.iter().chain(&own.imports) {
        scope.import_constant(import.text().trim_start_matches("math."));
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
    one.kind == other.kind && parameters(one) == parameters(other) && same_body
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
