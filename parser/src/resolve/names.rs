//! What a name means where it is used.

use std::sync::Arc;

use dlproof_kernel::{Expr, Symbol, Term, Var, Variables};

use super::scope::{Argument, Entity};
use super::sort::Sort;
use super::{Builtin, Definition, Meaning, OLD, Resolved, Resolver, Undeclared};
use super::{defined_by_formula, interpreted};
use crate::grammar::tree::{Call, Phrase, PhraseKind};
use crate::limits::MAX_NESTING;
use crate::text::lexer::Token;
use crate::text::spelling::look_alike;
use crate::{Diagnostic, Location, NameKind, Span, grammar};

pub(super) enum Named {
    /// A parameter, a quantified variable or a variable of the goal.
    Local(Var),
    Declared(Arc<Definition>),
    Argument(Arc<Argument>),
    Builtin(Builtin),
    Unknown,
}

impl Resolver {
    pub(super) fn lookup(&self, name: Span, has_parentheses: bool) -> Resolved<Named> {
        let text = &*self.name(name);
        if let Some(length) = self.text(name).find('<') {
            return match interpreted(text) {
                Some(builtin) => Ok(Named::Builtin(builtin)),
                None if self.reads_hints => {
                    self.lookup(Span::new(name.start(), name.start() + length), true)
                }
                None => Err(defined_by_formula(self.source.at(name))),
            };
        }
        let variable = (!has_parentheses).then(|| Var::new(text));
        if let Some(variable) = &variable
            && self.bound.get(variable).is_some_and(|&count| count > 0)
        {
            return Ok(Named::Local(
                self.parameter(variable).map_or(variable, |formal| &formal.var).clone(),
            ));
        }
        self.refuse_look_alike(name)?;
        let of_goal = variable.filter(|variable| self.context.contains(variable));
        match (self.scope.entity(text), of_goal) {
            (Some(Entity::Argument(argument)), _) if !has_parentheses => {
                Ok(Named::Argument(argument.clone()))
            }
            (_, Some(variable)) => Ok(Named::Local(variable)),
            (Some(Entity::Own(definition) | Entity::Imported(definition)), _) => {
                Ok(Named::Declared(definition.clone()))
            }
            (Some(Entity::Ambiguous(one, other)), _) => {
                let message = format!(
                    "`{text}` is ambiguous: it is declared at {} and at {}",
                    one.name, other.name
                );
                Err(self
                    .error(name, message)
                    .with_help(format!("name its module too, as in `MODULE.{text}`")))
            }
            (Some(Entity::Doubted(fault)), _) => {
                let cause = &fault.root().message;
                let message =
                    format!("`{text}` may be declared by text that cannot be read: {cause}");
                Err(self.error(name, message).caused_by(fault))
            }
            _ if text.starts_with('.') => {
                Err(self.error(name, format!("there is no parameter `{text}` here")).with_help(
                    "`.` is the only parameter of a definition, and `._0`, `._1` are the first two",
                ))
            }
            _ => {
                Ok(self.scope.builtin(text, has_parentheses).map_or(Named::Unknown, Named::Builtin))
            }
        }
    }

    pub(super) fn refuse_look_alike(&self, name: Span) -> Resolved<()> {
        let other = self.scope.look_alike(&self.name(name));
        other.map_or(Ok(()), |other| Err(look_alike(self.source.at(name), &other)))
    }

    /// The sort that a phrase has by its form and its names. An undeclared name is taken for a term.
    pub(super) fn sort_of(&mut self, phrase: &Phrase) -> Resolved<Sort> {
        Ok(match &*phrase.unparenthesised().kind {
            PhraseKind::Truth(_)
            | PhraseKind::Compare(..)
            | PhraseKind::Connect(..)
            | PhraseKind::Prefixed(..) => Sort::Formula,
            PhraseKind::Call(call) => match self.lookup(call.name, call.arguments.is_some())? {
                Named::Declared(definition) => Sort::of(definition.kind),
                Named::Argument(argument) if argument.fragment.is(0, Token::OpenBrace) => {
                    Sort::Program
                }
                Named::Argument(argument) => {
                    self.within_argument(&argument, call.name, Self::sort_of)?
                }
                _ => Sort::Term,
            },
            _ => Sort::Term,
        })
    }

    /// Reads a tactic's argument in the scope of the call that gave it.
    pub(super) fn within_argument<T>(
        &mut self,
        argument: &Argument,
        used_at: Span,
        read: impl FnOnce(&mut Self, &Phrase) -> Resolved<T>,
    ) -> Resolved<T> {
        let phrase = grammar::expression(&argument.fragment)?;
        self.as_caller(argument, phrase.depth, used_at, |resolver| read(resolver, &phrase))
    }

    fn as_caller<T>(
        &mut self,
        argument: &Argument,
        depth: usize,
        used_at: Span,
        read: impl FnOnce(&mut Self) -> Resolved<T>,
    ) -> Resolved<T> {
        self.allowance = self
            .allowance
            .checked_sub(argument.fragment.len())
            .ok_or_else(|| self.too_large(used_at))?;
        if self.argument_depth + depth > MAX_NESTING {
            return Err(self.too_deep(used_at));
        }
        let scope = std::mem::replace(&mut self.scope, argument.scope.clone());
        let source = std::mem::replace(&mut self.source, argument.fragment.source().clone());
        self.argument_depth += depth;
        let result = read(self);
        self.argument_depth -= depth;
        (self.scope, self.source) = (scope, source);
        result
    }

    /// The meaning of a name with its arguments. The result has the sort that is asked for.
    pub(super) fn call(&mut self, call: &Call, sort: Sort, span: Span) -> Resolved<Expr> {
        if let Some(mark) = call.footprint {
            return self.with_footprint(call.name, mark, sort);
        }
        let named = self.lookup(call.name, call.arguments.is_some())?;
        self.note_borrowed(call.name, &named);
        let arguments = call
            .arguments
            .as_ref()
            .map(|arguments| arguments.iter().map(|a| self.term_of(a)).collect());
        let arguments: Option<Vec<Term>> = arguments.transpose()?;
        let is_constant = sort == Sort::Term && arguments.as_ref().is_none_or(Vec::is_empty);
        match &named {
            Named::Declared(definition) if definition.kind == NameKind::Variable => {}
            Named::Declared(_) | Named::Builtin(_) if is_constant => {
                self.note_constant(call.name)?
            }
            Named::Unknown if is_constant && arguments.is_some() => {
                self.note_constant(call.name)?
            }
            _ => {}
        }
        match named {
            Named::Local(variable) if sort == Sort::Term => Ok(Expr::Term(Term::from(&variable))),
            Named::Local(_) => Err(self.wrong_sort(call.name, NameKind::Variable, sort)),
            Named::Declared(definition) => {
                self.declared(&definition, call.name, arguments, sort, span)
            }
            Named::Argument(argument) => self.argument(&argument, sort, span),
            Named::Builtin(builtin) if sort == Sort::Term => {
                let arguments = arguments.unwrap_or_default();
                self.count(call.name, builtin.arity(), arguments.len(), span)?;
                self.found.needs.pi |= builtin == Builtin::Pi;
                Ok(Expr::Term(builtin.apply(&arguments)))
            }
            Named::Builtin(_) => Err(self.wrong_sort(call.name, NameKind::Function, sort)),
            Named::Unknown => self.undeclared(call.name, arguments, sort),
        }
    }

    fn note_constant(&mut self, name: Span) -> Resolved<()> {
        let used = Var::new(&self.name(name));
        if self.scope.is_archive && !self.reads_hints && self.is_quantified(&used) {
            return Err(variable_and_constant(&used, self.source.at(name)));
        }
        self.found.needs.constants =
            self.found.needs.constants.union(&Variables::from_iter([&used]));
        Ok(())
    }

    fn argument(&mut self, argument: &Argument, sort: Sort, span: Span) -> Resolved<Expr> {
        if sort == Sort::Program && argument.fragment.is(0, Token::OpenBrace) {
            let program = grammar::program(&argument.fragment)?;
            return self
                .as_caller(argument, program.depth, span, |r| r.program_of(&program))
                .map(Expr::Program);
        }
        self.within_argument(argument, span, |resolver, phrase| resolver.phrase_as(phrase, sort))
    }

    pub(super) fn phrase_as(&mut self, phrase: &Phrase, sort: Sort) -> Resolved<Expr> {
        match (sort, &*phrase.unparenthesised().kind) {
            (Sort::Term, _) => self.term_of(phrase).map(Expr::Term),
            (Sort::Formula, _) => self.formula_of(phrase).map(Expr::Formula),
            (Sort::Program, PhraseKind::Call(call)) => self.call(call, sort, phrase.span),
            (Sort::Program, _) => {
                Err(self.error(phrase.span, "expected a program in braces, or the name of one"))
            }
        }
    }

    pub(super) fn declared(
        &mut self,
        definition: &Definition,
        name: Span,
        arguments: Option<Vec<Term>>,
        sort: Sort,
        span: Span,
    ) -> Resolved<Expr> {
        self.check_usable(definition, name)?;
        if Sort::of(definition.kind) != sort {
            return Err(self.wrong_sort(name, definition.kind, sort));
        }
        let is_plain = definition.kind == NameKind::Variable
            || (sort != Sort::Term && definition.parameters.is_none());
        if is_plain && arguments.is_some() && matches!(definition.meaning, Meaning::Itself) {
            let message = format!(
                "`{}` is {} and is written without parentheses",
                self.text(name),
                definition.kind.described()
            );
            return Err(self.error(span, message));
        }
        let arguments = arguments.unwrap_or_default();
        self.count(name, definition.formals().len(), arguments.len(), span)?;
        match &definition.meaning {
            Meaning::Abbreviation(..) => self.instantiate(definition, arguments, span),
            _ if definition.kind == NameKind::Variable => {
                Ok(Expr::Term(Term::from(&Var::new(&definition.name.as_name()))))
            }
            _ if sort == Sort::Program && !arguments.is_empty() => {
                Err(self.error(span, "a program without a body takes no arguments"))
            }
            _ => Ok(sort.of_symbol(
                Symbol::new(&definition.name.as_name()).with(definition.footprint.clone()),
                definition.parameters.is_some().then_some(arguments),
            )),
        }
    }

    pub(super) fn check_usable(&self, definition: &Definition, name: Span) -> Resolved<()> {
        let Meaning::Broken(fault) = &definition.meaning else { return Ok(()) };
        let message = format!("`{}` cannot be used: {}", self.text(name), fault.root().message);
        Err(self.error(name, message).caused_by(fault))
    }

    fn undeclared(
        &mut self,
        name: Span,
        arguments: Option<Vec<Term>>,
        sort: Sort,
    ) -> Resolved<Expr> {
        let is_old = self.text(name) == OLD
            && sort == Sort::Term
            && arguments.as_ref().is_some_and(|a| a.len() == 1);
        match (self.scope.undeclared, sort, &arguments) {
            (_, Sort::Term, None) => Ok(Expr::Term(Term::from(&self.undeclared_variable(name)?))),
            (_, Sort::Program, Some(_)) => Err(self.not_declared(name)),
            (_, Sort::Term, Some(given))
                if self.scope.imports_all && !given.is_empty() && !is_old =>
            {
                let message = format!(
                    "`{}` is not declared, nor a function of `kyx.math` that is supported",
                    self.text(name)
                );
                Err(Diagnostic::unsupported(self.source.at(name), message))
            }
            (Undeclared::Allowed, Sort::Program, _) => {
                let footprint = self.scope.footprint_of(self.text(name), NameKind::Program);
                let symbol = Symbol::new(&self.name(name)).with(footprint.unwrap_or_default());
                Ok(sort.of_symbol(symbol, None))
            }
            (Undeclared::Allowed, ..) => {
                let arguments = arguments.or(self.scope.is_archive.then(Vec::new));
                Ok(sort.symbol(&self.name(name), arguments))
            }
            _ if is_old && self.reads_hints => Ok(sort.symbol(OLD, arguments)),
            // An archive's definition may be meant for annotations alone.
            _ if is_old && self.scope.is_archive => {
                self.found.needs.old.get_or_insert_with(|| self.source.at(name));
                Ok(sort.symbol(OLD, arguments))
            }
            _ if is_old => Err(misplaced_old(self.source.at(name))),
            _ => Err(self.not_declared(name)),
        }
    }

    pub(super) fn not_declared(&self, name: Span) -> Diagnostic {
        let text = self.text(name);
        let error = self.error(name, format!("`{text}` is not declared"));
        let bound = self
            .bound
            .iter()
            .filter(|&(_, &count)| count > 0)
            .map(|(variable, _)| variable.clone())
            .filter(|variable| !variable.as_str().starts_with('.'));
        let locals: Vec<Var> = self.context.to_vec().into_iter().chain(bound).collect();
        let known = self
            .scope
            .names()
            .into_iter()
            .chain(locals.iter().map(Var::as_str))
            .chain(Builtin::names().map(|n| -> &str { n }));
        let help = match self.scope.undeclared {
            Undeclared::Refused => {
                "declare it before this place, with `var`, `const`, `func`, `pred` or `prog`"
            }
            _ => "declare it under `ProgramVariables` or `Definitions`",
        };
        error.with_help(help).suggesting(text, known)
    }

    fn count(&self, name: Span, wanted: usize, given: usize, span: Span) -> Resolved<()> {
        if wanted == given {
            return Ok(());
        }
        let plural = if wanted == 1 { "" } else { "s" };
        Err(self.error(
            span,
            format!("`{}` takes {wanted} argument{plural}, but has {given} here", self.text(name)),
        ))
    }

    fn wrong_sort(&self, name: Span, kind: NameKind, sort: Sort) -> Diagnostic {
        self.error(
            name,
            format!(
                "expected {}, but `{}` is {}",
                sort.described(),
                self.text(name),
                kind.described()
            ),
        )
    }

    /// `_`, which only a pattern may have, or an exercise for any formula.
    pub(super) fn blank(&self, sort: Sort, span: Span) -> Resolved<Expr> {
        if self.reads_pattern {
            Ok(sort.symbol("_", None))
        } else if self.scope.is_archive
            && sort == Sort::Formula
            && !self.reads_hints
            && !self.reads_definition
        {
            let place = self.source.at(span).start();
            Ok(sort.symbol(&format!("{}{}:{}", super::BLANK, place.line, place.column), None))
        } else {
            Err(grammar::unfilled_blank(self.source.at(span)))
        }
    }
}

pub(super) fn misplaced_old(place: Location) -> Diagnostic {
    Diagnostic::error(place, "`old(...)` can stand only in an annotation or a tactic's argument")
}

/// To KeYmaera X, `c` and `c()` are one name.
pub(super) fn variable_and_constant(name: &Var, place: Location) -> Diagnostic {
    Diagnostic::error(
        place,
        format!("`{name}` is used both as a variable and as the constant `{name}()`"),
    )
    .with_help("rename one")
}
