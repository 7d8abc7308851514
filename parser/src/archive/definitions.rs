//! The declarations under `Definitions` and `ProgramVariables`.

use super::blocks::old_style;
use crate::declaration::Body;
use crate::text::lexer::Token;
use crate::{Declaration, Diagnostic, Fragment, Location, NameKind, grammar};

#[derive(Default)]
pub(super) struct Declarations {
    pub(super) names: Vec<Declaration>,
    /// What `import kyx.math` names. A `*` is for all of it.
    pub(super) imports: Vec<Location>,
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
                self.names.push(Declaration::bare(NameKind::Variable, name));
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
            let is_game = rest.take(1).text(0) == "HG";
            let first = self.names.len();
            self.read_names(kind, rest)?;
            self.names[first..].iter_mut().for_each(|name| name.footprint.game = is_game);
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
            self.names.push(Declaration { parameters, body, ..Declaration::bare(kind, name) });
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
