//! From a declaration to what its name means.

use std::collections::HashSet;

use dlproof_kernel::{Expr, Footprint, Symbol, Term, TermKind, Var};

use super::scope::Entity;
use super::statement::without_repeats;
use super::{Findings, Resolved, Scope};
use crate::declaration::{Body, Parameter};
use crate::limits::MAX_EXPANSION;
use crate::text::lexer::Token;
use crate::text::spelling::{look_alike, normal};
use crate::{Declaration, Diagnostic, Fragment, Location, NameKind};

/// A declared name.
#[derive(Debug)]
pub struct Definition {
    pub(crate) kind: NameKind,
    pub(crate) name: Location,
    pub(super) parameters: Option<Vec<Formal>>,
    pub(super) footprint: Footprint,
    pub(super) meaning: Meaning,
    /// The same definition, but with each [`Passing::Lexical`] parameter under a name that no text can have.
    pub(super) lexical: Option<Box<Definition>>,
}

#[derive(Debug)]
pub(super) enum Meaning {
    /// A variable, or a symbol that stands for anything.
    Itself,
    /// The body, in which the parameters are variables.
    Abbreviation(Expr, Findings),
    Broken(Diagnostic),
}

/// A parameter, as the variable that stands for it in the body.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Formal {
    pub(super) var: Var,
    pub(super) passing: Passing,
}

/// What a parameter takes. Where its name could mean two things, it takes only arguments for which both agree.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Passing {
    /// A value, which no program without a body can change.
    Value,
    /// A value under the name of a variable, which a program without a body may or may not be meant to change.
    State,
    /// A value under the name of this constant, which the body also uses.
    Constant(Term),
    /// In an archive, a value under the name of a variable that another definition in the body uses.
    Lexical,
    /// A variable.
    Variable,
}

/// A variable that no text can name.
pub(super) fn private(variable: &Var) -> Var {
    Var::new(&format!(".{variable}"))
}

pub(crate) fn declared_twice(name: &Location, earlier: &Location) -> Diagnostic {
    Diagnostic::error(name.clone(), format!("`{}` is already declared", name.text()))
        .with_help(format!("the first declaration is on line {}", earlier.start().line))
}

impl Definition {
    /// What is declared.
    pub fn kind(&self) -> NameKind {
        self.kind
    }

    /// The name, where it is declared.
    pub fn name(&self) -> &Location {
        &self.name
    }

    pub(super) fn formals(&self) -> &[Formal] {
        self.parameters.as_deref().unwrap_or_default()
    }

    /// Whether it stands for the same thing. Two files that each declare `var x` speak of one variable.
    pub(super) fn agrees(&self, other: &Definition) -> bool {
        let arity = |definition: &Definition| definition.parameters.as_ref().map(Vec::len);
        self.kind == other.kind
            && match (&self.meaning, &other.meaning) {
                (Meaning::Itself, Meaning::Itself) => {
                    arity(self) == arity(other) && self.footprint == other.footprint
                }
                (Meaning::Abbreviation(one, _), Meaning::Abbreviation(two, _)) => {
                    let same = |(a, b): (&Formal, &Formal)| {
                        let are_values =
                            [a, b].map(|p| matches!(p.passing, Passing::Value | Passing::State));
                        a == b
                            || (a.var == b.var && are_values == [true; 2] && !one.free().is_all())
                    };
                    one == two
                        && arity(self) == arity(other)
                        && self.formals().iter().zip(other.formals()).all(same)
                }
                _ => std::ptr::eq(self, other),
            }
    }
}

impl Scope {
    /// Adds a name. If its declaration is at fault the name stays known, and each use of it reports the fault.
    pub fn declare(&mut self, declaration: &Declaration) -> Result<(), Diagnostic> {
        let mut definition = self.without_body(declaration);
        let outcome = self.complete(&mut definition, declaration);
        if let Err(fault) = &outcome {
            definition.meaning = Meaning::Broken(fault.clone());
        }
        self.hide(&definition);
        self.add_own(definition);
        outcome
    }

    fn without_body(&self, declaration: &Declaration) -> Definition {
        let formal = |(index, parameter): (usize, &Parameter)| {
            let name =
                parameter.name().map_or_else(|| format!("._{index}").into(), Location::as_name);
            let is_variable =
                self.definition(&name).is_some_and(|known| known.kind == NameKind::Variable);
            let passing = match parameter {
                Parameter::Variable(_) => Passing::Variable,
                Parameter::Value(_) if is_variable || self.is_archive => Passing::State,
                _ => self.constant(&name).map_or(Passing::Value, Passing::Constant),
            };
            Formal { var: Var::new(&name), passing }
        };
        Definition {
            kind: declaration.kind,
            name: declaration.name.clone(),
            parameters: declaration
                .parameters
                .as_ref()
                .map(|all| all.iter().enumerate().map(formal).collect()),
            footprint: Footprint::default(),
            meaning: Meaning::Itself,
            lexical: None,
        }
    }

    fn complete(&mut self, definition: &mut Definition, declaration: &Declaration) -> Resolved<()> {
        let name = &declaration.name;
        if let Some(Entity::Own(earlier)) = self.entity(name.text()) {
            return Err(declared_twice(name, &earlier.name));
        }
        match &declaration.body {
            Body::Broken(fault) => return Err(fault.clone()),
            Body::None => {
                definition.footprint =
                    self.resolver().footprint(&declaration.footprint, declaration.kind)?;
            }
            Body::Implicit(functions, equations) => {
                definition.meaning = self.implicit(definition, functions, equations)?;
            }
            Body::Given(body) => {
                self.check_parameters(declaration)?;
                self.abbreviate(definition, declaration, body)?;
            }
        }
        Ok(())
    }

    fn check_parameters(&self, declaration: &Declaration) -> Resolved<()> {
        let mut seen = HashSet::new();
        for name in declaration.parameters.iter().flatten().filter_map(Parameter::name) {
            if !seen.insert(name.as_name()) {
                return Err(Diagnostic::error(
                    name.clone(),
                    format!("`{}` is a parameter twice", name.text()),
                ));
            }
            if let Some(other) = self.look_alike(&name.as_name()) {
                return Err(look_alike(name.clone(), &other));
            }
        }
        Ok(())
    }

    fn abbreviate(
        &mut self,
        definition: &mut Definition,
        declaration: &Declaration,
        body: &Fragment,
    ) -> Resolved<()> {
        let names: Vec<Var> =
            definition.formals().iter().map(|formal| formal.var.clone()).collect();
        let reached = self.read_body(definition, &names, body)?;
        for formal in definition.parameters.iter_mut().flatten() {
            match (&formal.passing, reached.contains(&formal.var)) {
                (Passing::Constant(_), false) => formal.passing = Passing::Value,
                (Passing::State, true) => formal.passing = Passing::Lexical,
                _ => {}
            }
            // To KeYmaera X, `c` and `c()` are one name.
            if self.is_archive && has_as_constant(body, &formal.var) {
                let name = formal.var.as_str();
                let any = || Term::new(TermKind::Apply(Symbol::new(name), Vec::new()));
                formal.passing = Passing::Constant(self.constant(name).unwrap_or_else(any));
            }
        }
        let Meaning::Abbreviation(expanded, _) = &definition.meaning else { return Ok(()) };
        // `Real c = x;` of an archive may read variables, so only `.dl` holds a constant to its word.
        if let (NameKind::Constant, false, Some(read)) =
            (definition.kind, self.is_archive, expanded.free().to_vec().first())
        {
            let message = format!("a constant cannot depend on the variable `{read}`");
            return Err(
                Diagnostic::error(body.location(), message).with_help("declare it with `func`")
            );
        }
        // If a program writes such a name, the parameter cannot be told from the variable.
        if self.is_archive && !reached.is_empty() && !writes_any(expanded, &reached) {
            let mut lexical = self.without_body(declaration);
            for formal in lexical
                .parameters
                .iter_mut()
                .flatten()
                .filter(|formal| reached.contains(&formal.var))
            {
                formal.var = private(&formal.var);
            }
            definition.lexical =
                self.read_body(&mut lexical, &names, body).ok().map(|_| Box::new(lexical));
        }
        Ok(())
    }

    /// Gives a definition its body, in which its parameters have these names. Returns those that other definitions use.
    fn read_body(
        &mut self,
        definition: &mut Definition,
        names: &[Var],
        body: &Fragment,
    ) -> Resolved<HashSet<Var>> {
        let (mut resolver, formals) = (self.resolver(), definition.formals());
        resolver.parameters = names.iter().cloned().zip(formals.iter().cloned()).collect();
        if self.is_archive {
            let places =
                formals.iter().enumerate().map(|(index, formal)| (format!("._{index}"), formal));
            let only = formals
                .first()
                .filter(|_| formals.len() == 1)
                .map(|formal| (".".to_owned(), formal));
            resolver
                .parameters
                .extend(places.chain(only).map(|(name, formal)| (Var::new(&name), formal.clone())));
        }
        resolver.bound = resolver.parameters.keys().map(|name| (name.clone(), 1)).collect();
        // All definitions together get twice what one may build, which bounds the memory that a scope holds.
        let allowance = MAX_EXPANSION.min(2 * MAX_EXPANSION - self.built);
        (resolver.allowance, resolver.reads_definition) = (allowance, true);
        let expanded = match definition.kind {
            NameKind::Predicate => resolver.formula(body).map(Expr::Formula),
            NameKind::Program => resolver.program(body).map(Expr::Program),
            _ => resolver.term(body).map(Expr::Term),
        };
        self.built += allowance - resolver.allowance;
        without_repeats(&mut resolver.found.annotations);
        definition.meaning = Meaning::Abbreviation(expanded?, resolver.found);
        Ok(resolver.reached)
    }
}

/// Whether the text has `name()`.
fn has_as_constant(text: &Fragment, name: &Var) -> bool {
    let calls = (0..text.len())
        .filter(|&at| text.is(at + 1, Token::OpenParen) && text.is(at + 2, Token::CloseParen));
    calls.map(|at| normal(text.text(at))).any(|called| called == name.as_str())
}

fn writes_any(expr: &Expr, variables: &HashSet<Var>) -> bool {
    match expr {
        Expr::Term(_) => false,
        Expr::Program(program) if variables.iter().any(|var| program.written().contains(var)) => {
            true
        }
        _ => expr.children().iter().any(|child| writes_any(child, variables)),
    }
}
