//! The declarations under `Definitions` and `ProgramVariables`, in today's style and in that of KeYmaera X 4.

use crate::declaration::{Body, Parameter};
use crate::resolve::{Builtin, defined_by_formula, interpreted};
use crate::text::lexer::Token;
use crate::{Declaration, Diagnostic, Fragment, Location, NameKind, Span, Unread, grammar};

#[derive(Clone, Debug, Default)]
pub(super) struct Declarations {
    pub(super) names: Vec<Declaration>,
    /// What `import kyx.math` names. A `*` is for all of it.
    pub(super) imports: Vec<Location>,
    /// The statements whose bodies do not parse.
    pub(super) unread: Vec<Unread>,
}

const WANTED: &str = "`Real`, `Bool`, `HP` or `import`";

fn sort(word: &str) -> Option<NameKind> {
    match word {
        "Real" | "R" => Some(NameKind::Function),
        "Bool" | "B" => Some(NameKind::Predicate),
        "HP" | "HG" => Some(NameKind::Program),
        _ => None,
    }
}

/// Whether this token can end a statement. The lexer has taken the dot of `R c = 2.` for a part of the numeral.
fn is_terminator(text: &Fragment, at: usize) -> bool {
    matches!(text.token(at), Some(Token::Semicolon | Token::Dot))
        || (text.is(at, Token::Number) && text.text(at).ends_with('.'))
}

/// Bodies have semicolons of their own, but never two names in a row after one.
fn statements(block: &Fragment) -> Vec<Fragment> {
    block.split_before(|at| {
        (is_terminator(block, at - 1) || block.is(at - 1, Token::CloseBrace))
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
                self.names.push(Declaration::bare(NameKind::Variable, new_name(&mut rest)?));
                if !rest.eat(Token::Comma) {
                    break;
                }
            }
            end_of_statement(&mut rest)?;
        }
        Ok(())
    }

    pub(super) fn read_definitions(&mut self, block: &Fragment) -> Result<(), Diagnostic> {
        for statement in statements(block) {
            statement.refuse_reordering()?;
            let (mut rest, first) = (statement.clone(), self.names.len());
            if rest.eat_word("import") {
                self.read_import(&mut rest)?;
            } else if rest.eat_word("implicit") {
                self.read_implicit(&mut rest)?;
            } else {
                self.read_names(&mut rest)?;
            }
            end_of_statement(&mut rest)?;
            rest.expect_end(WANTED)?;
            let fault = self.names[first..].iter().find_map(Declaration::syntax_fault);
            self.unread.extend(fault.map(|fault| Unread::new(&statement, fault)));
        }
        Ok(())
    }

    fn read_names(&mut self, rest: &mut Fragment) -> Result<(), Diagnostic> {
        let kind = sort(rest.text(0)).ok_or_else(|| rest.unexpected(0, WANTED))?;
        let is_game = rest.take(1).text(0) == "HG";
        loop {
            let is_interpreted = rest.is(0, Token::Name) && rest.text(0).contains("<<");
            let name = if is_interpreted { rest.take(1).location() } else { new_name(rest)? };
            let parameters = parameters(rest)?;
            let is_constant = kind == NameKind::Function && parameters.is_empty();
            let mut declaration =
                Declaration::bare(if is_constant { NameKind::Constant } else { kind }, name);
            declaration.footprint.game = is_game;
            declaration.body = body(kind, rest)?;
            // Even without parentheses, a predicate of an archive reads no variable.
            declaration.parameters =
                Some(parameters).filter(|given| !given.is_empty() || kind == NameKind::Predicate);
            if is_interpreted {
                declaration = without_interpretation(declaration);
            }
            self.names.push(declaration);
            if !rest.eat(Token::Comma) {
                return Ok(());
            }
        }
    }

    /// `Real s(Real t), c(Real t) = {INITIAL VALUES; ODE}`
    fn read_implicit(&mut self, rest: &mut Fragment) -> Result<(), Diagnostic> {
        let mut heads = Vec::new();
        while heads.is_empty() || rest.eat(Token::Comma) {
            if !rest.eat_word("Real") && heads.is_empty() {
                return Err(rest.unexpected(0, "`Real` and a function"));
            }
            heads.push((new_name(rest)?, parameters(rest)?));
        }
        rest.expect(Token::Equal, "`=` and the function's ODE")?;
        let functions: Vec<Location> = heads.iter().map(|(name, _)| name.clone()).collect();
        let body = Body::Implicit(functions, program_body(rest)?);
        self.names.extend(heads.into_iter().map(|(name, parameters)| Declaration {
            parameters: Some(parameters),
            body: body.clone(),
            ..Declaration::bare(NameKind::Function, name)
        }));
        Ok(())
    }

    /// `kyx.math.abs`, `kyx.math.{min, max}` or `kyx.math.*`
    fn read_import(&mut self, rest: &mut Fragment) -> Result<(), Diagnostic> {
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
        let module = rest.take(1).location();
        if let Some(name) = module.text().strip_prefix("math.") {
            let end = module.span().end();
            self.imports.push(module.source().at(Span::new(end - name.len(), end)));
            return Ok(());
        }
        rest.expect(Token::Dot, "`.` and what to import")?;
        if !rest.eat(Token::OpenBrace) {
            self.imports.push(rest.expect(Token::Star, "a name, `*` or `{`")?);
            return Ok(());
        }
        self.imports.push(new_name(rest)?);
        while rest.eat(Token::Comma) {
            self.imports.push(new_name(rest)?);
        }
        rest.expect(Token::CloseBrace, "`,` or `}`").map(drop)
    }
}

fn new_name(rest: &mut Fragment) -> Result<Location, Diagnostic> {
    if rest.text(0).contains(['.', '<']) {
        return Err(rest.unexpected(0, "a name"));
    }
    rest.expect(Token::Name, "a name")
}

/// `Real f<< FORMULA >>(Real x)` is read only if that is how KeYmaera X defines `abs`, `min` or `max`.
fn without_interpretation(declaration: Declaration) -> Declaration {
    let (written, start) = (&declaration.name, declaration.name.span().start());
    let length = written.text().find('<').unwrap_or_default();
    let arity = declaration.parameters.as_ref().map(Vec::len);
    let body = match interpreted(written.text()).map(Builtin::arity) {
        known @ Some(_) if known == arity && !declaration.has_body() => Body::None,
        _ => Body::Broken(defined_by_formula(written.clone())),
    };
    Declaration { name: written.source().at(Span::new(start, start + length)), body, ..declaration }
}

fn end_of_statement(rest: &mut Fragment) -> Result<(), Diagnostic> {
    if !rest.is_empty() && !rest.eat(Token::Dot) {
        rest.expect(Token::Semicolon, "`;`")?;
    }
    Ok(())
}

/// `(Real x, Real y)`, or `(R, R)`.
fn parameters(rest: &mut Fragment) -> Result<Vec<Parameter>, Diagnostic> {
    let mut all = Vec::new();
    if rest.eat(Token::OpenParen) {
        while !rest.eat(Token::CloseParen) {
            if !all.is_empty() {
                rest.expect(Token::Comma, "`,` or `)`")?;
            }
            if sort(rest.text(0)) != Some(NameKind::Function) {
                return Err(rest.unexpected(0, "`Real` and a parameter"));
            }
            rest.take(1);
            let is_named = rest.is(0, Token::Name);
            all.push(if is_named { Parameter::Value(new_name(rest)?) } else { Parameter::Unnamed });
        }
    }
    Ok(all)
}

fn body(kind: NameKind, rest: &mut Fragment) -> Result<Body, Diagnostic> {
    if rest.is(0, Token::Less) && rest.is(1, Token::Less) {
        return Ok(Body::Broken(defined_by_formula(rest.take(rest.len()).slice(0..2).location())));
    }
    let sign = match kind {
        NameKind::Predicate => Token::Iff,
        NameKind::Program => Token::DefinedAs,
        _ => Token::Equal,
    };
    if !rest.eat(sign) {
        return Ok(Body::None);
    }
    if kind == NameKind::Program {
        return program_body(rest).map(Body::Given);
    }
    // `Real a = 1, b = 2;` declares two.
    let listed = rest.find(&[Token::Comma]).and_then(|_| grammar::argument_length(rest));
    let length = listed.filter(|&end| rest.is(end, Token::Comma));
    Ok(Body::Given(
        rest.take(length.unwrap_or_else(|| length_without(rest, &[Token::Semicolon, Token::Dot]))),
    ))
}

fn length_without(text: &Fragment, last: &[Token]) -> usize {
    text.len()
        - usize::from(text.lexemes().last().is_some_and(|lexeme| last.contains(&lexeme.token)))
}

/// The `;` after a body's braces ends the statement, although a program could go on after it.
fn program_body(rest: &mut Fragment) -> Result<Fragment, Diagnostic> {
    let mut depth = 0;
    let close = rest.lexemes().iter().position(|lexeme| {
        depth += i32::from(lexeme.token == Token::OpenBrace)
            - i32::from(lexeme.token == Token::CloseBrace);
        depth <= 0
    });
    match close.filter(|&at| rest.is(0, Token::OpenBrace) && rest.is(at + 1, Token::Semicolon)) {
        Some(close) if rest.is(close + 2, Token::Name) => Err(rest.unexpected(close + 2, WANTED)),
        _ => Ok(rest.take(length_without(rest, &[Token::Dot]))),
    }
}
