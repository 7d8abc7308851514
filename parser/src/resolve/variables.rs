//! Names in the places where only a variable can stand.

use dlproof_kernel::Var;

use super::names::Named;
use super::scope::Entity;
use super::{Resolved, Resolver, Undeclared};
use crate::grammar::tree::{Call, Phrase, PhraseKind};
use crate::{Location, NameKind, Span};

impl Resolver {
    pub(super) fn undeclared_variable(&mut self, name: Span) -> Resolved<Var> {
        let variable = Var::new(&self.name(name));
        match self.scope.undeclared {
            Undeclared::Refused => return Err(self.not_declared(name)),
            Undeclared::MustBeBound => self.note_undeclared(&variable, self.source.at(name)),
            Undeclared::Allowed => {}
        }
        Ok(variable)
    }

    /// A quantifier around the use of a definition binds the variables of that too.
    pub(super) fn note_undeclared(&mut self, variable: &Var, place: Location) {
        let is_noted = self.found.needs.undeclared.iter().any(|(known, _)| known == variable);
        if !is_noted && !self.is_quantified(variable) {
            self.found.needs.undeclared.push((variable.clone(), place));
        }
    }

    /// The variable that an assignment or an ODE changes.
    pub(super) fn changed_variable(&mut self, name: Span) -> Resolved<Var> {
        let kind = match self.lookup(name, false)? {
            Named::Local(variable) => return Ok(variable),
            Named::Unknown => return self.undeclared_variable(name),
            Named::Builtin(_) => return Err(self.not_declared(name)),
            Named::Argument(argument) => {
                return self.within_argument(&argument, name, |resolver, phrase| {
                    resolver.changed_variable(resolver.bare_name(phrase)?)
                });
            }
            Named::Declared(definition) => {
                match self.check_usable(&definition, name).map(|()| definition.kind)? {
                    NameKind::Variable => return Ok(Var::new(&definition.name.as_name())),
                    kind => kind,
                }
            }
        };
        let error = self.error(
            name,
            format!("`{}` is {}, so no program can change it", self.text(name), kind.described()),
        );
        Err(error.with_help(match self.scope.undeclared {
            Undeclared::Refused => "declare it with `var`",
            _ => "declare it under `ProgramVariables`",
        }))
    }

    /// The variable that a quantifier binds or a tactic introduces, which needs no declaration.
    pub(super) fn new_variable(&mut self, name: Span) -> Resolved<Var> {
        match self.scope.entity(self.text(name)).cloned() {
            Some(Entity::Argument(argument)) => {
                self.within_argument(&argument, name, |resolver, phrase| {
                    resolver.new_variable(resolver.bare_name(phrase)?)
                })
            }
            _ if self.text(name).contains(['.', '<']) => self.changed_variable(name),
            _ => self.refuse_look_alike(name).map(|()| Var::new(&self.name(name))),
        }
    }

    pub(super) fn bare_name(&self, phrase: &Phrase) -> Resolved<Span> {
        match &*phrase.kind {
            PhraseKind::Call(Call { name, arguments: None, footprint: None }) => Ok(*name),
            _ => Err(self.error(phrase.span, "expected the name of a variable")),
        }
    }
}
