//! The forms that only the arguments of tactics have.

use dlproof_kernel::{Binding, Expr, Formula, Relation, Var};

use super::{Resolved, Resolver};
use crate::grammar::tree::{Call, Parsed, Phrase, PhraseKind};
use crate::text::lexer::Token;
use crate::{Diagnostic, Fragment, Location, Span, grammar};

/// A value for a name of a lemma: `x := e`, `f(x) := e`, `P := Q` or `a := {program}`.
#[derive(Clone, Debug)]
pub struct Instance {
    /// The name, which is the lemma's and need not be known here.
    pub name: Location,
    /// The parameters, if the name has parentheses.
    pub parameters: Option<Vec<Var>>,
    /// The value.
    pub value: Expr,
}

impl Resolver {
    /// Reads a term, a formula, or a program in braces, whichever it is.
    pub fn expression(&mut self, fragment: &Fragment) -> Result<Expr, Diagnostic> {
        if fragment.is(0, Token::OpenBrace) {
            return self.program(fragment).map(Expr::Program);
        }
        let phrase = grammar::expression(fragment)?;
        self.source = fragment.source().clone();
        self.any_sort(&phrase)
    }

    /// Reads the name of a variable, which may be new. What is read afterwards can use it.
    pub fn variable(&mut self, fragment: &Fragment) -> Result<Var, Diagnostic> {
        let phrase = grammar::expression(fragment)?;
        self.source = fragment.source().clone();
        self.introduced(self.bare_name(&phrase)?)
    }

    /// Reads `x := e`, where `x` may be new. What is read afterwards can use it.
    pub fn assignment(&mut self, fragment: &Fragment) -> Result<Binding, Diagnostic> {
        let (left, right) = grammar::binding(fragment)?;
        let Parsed::Expression(value) = right else {
            return Err(Diagnostic::error(
                fragment.location(),
                "expected a term after `:=`, but this is a program",
            ));
        };
        let term =
            self.reading(fragment.source(), value.span, |resolver| resolver.term_of(&value))?;
        Ok(Binding { var: self.introduced(self.bare_name(&left)?)?, term })
    }

    /// Reads equations `y' = e`. Each `y` may be new, and every right-hand side can use them all.
    pub fn equations(&mut self, fragments: &[Fragment]) -> Result<Vec<Binding>, Diagnostic> {
        let mut rates = Vec::new();
        for fragment in fragments {
            self.source = fragment.source().clone();
            let PhraseKind::Compare(Relation::Eq, left, rate) =
                *grammar::expression(fragment)?.kind
            else {
                return Err(no_equation(fragment));
            };
            let PhraseKind::Primed(name) = &*left.kind else { return Err(no_equation(fragment)) };
            rates.push((self.introduced(self.bare_name(name)?)?, fragment.source(), rate));
        }
        let read = |(var, source, rate): (Var, _, Phrase)| {
            Ok(Binding { var, term: self.reading(source, rate.span, |r| r.term_of(&rate))? })
        };
        rates.into_iter().map(read).collect()
    }

    /// Reads a value for a name of a lemma.
    pub fn instance(&mut self, fragment: &Fragment) -> Result<Instance, Diagnostic> {
        let (left, right) = grammar::binding(fragment)?;
        self.source = fragment.source().clone();
        let PhraseKind::Call(Call { name, arguments, .. }) = &*left.kind else {
            return Err(self.error(left.span, "expected a name, with or without parameters"));
        };
        let parameter =
            |phrase: &Phrase| self.bare_name(phrase).map(|name| Var::new(&self.name(name)));
        let parameters: Option<Vec<Var>> =
            arguments.as_ref().map(|names| names.iter().map(parameter).collect()).transpose()?;
        let value =
            self.binding(parameters.as_deref().unwrap_or_default(), |resolver| match &right {
                Parsed::Program(program) => resolver
                    .reading(fragment.source(), program.span, |r| r.program_of(program))
                    .map(Expr::Program),
                Parsed::Expression(phrase) => resolver.any_sort(phrase),
                _ => Err(Diagnostic::error(fragment.location(), "expected a value after `:=`")),
            })?;
        Ok(Instance { name: fragment.source().at(*name), parameters, value })
    }

    /// Reads a formula in which `_` stands for any term, formula or program. It becomes a symbol of that name.
    pub fn pattern(&mut self, fragment: &Fragment) -> Result<Formula, Diagnostic> {
        self.reads_pattern = true;
        let formula = self.formula(fragment);
        self.reads_pattern = false;
        formula
    }

    fn any_sort(&mut self, phrase: &Phrase) -> Resolved<Expr> {
        let sort = self.sort_of(phrase)?;
        let value = self.phrase_as(phrase, sort)?;
        self.within_limits(&value, phrase.span).map(|()| value)
    }

    fn introduced(&mut self, name: Span) -> Resolved<Var> {
        let is_declared = self.scope.definition(self.text(name)).is_some();
        let variable =
            if is_declared { self.changed_variable(name)? } else { self.new_variable(name)? };
        self.introduce(&variable);
        Ok(variable)
    }
}

fn no_equation(fragment: &Fragment) -> Diagnostic {
    Diagnostic::error(fragment.location(), "expected an equation such as `y' = -y`")
}

impl Fragment {
    /// Whether it starts like an equation `y' = e`.
    pub fn is_equation(&self) -> bool {
        self.is(0, Token::Name) && self.is(1, Token::Prime) && self.is(2, Token::Equal)
    }

    /// Whether it starts like `x := e` or `f(x) := e`.
    pub fn is_assignment(&self) -> bool {
        let head = |token: &Token| {
            matches!(token, Token::Name | Token::OpenParen | Token::CloseParen | Token::Comma)
        };
        self.lexemes().iter().map(|lexeme| lexeme.token).find(|token| !head(token))
            == Some(Token::Assign)
    }
}
