//! A name that gets a new meaning after the file's definitions have used its built-in or imported one. In
//! `prog bounce := {v := -e*v;} const e := 0.5`, nobody means Euler's number.

use std::sync::Arc;

use dlproof_kernel::{Var, Variables};

use super::names::Named;
use super::scope::Entity;
use super::{Definition, Meaning, Resolver, Scope};
use crate::{Diagnostic, Span};

impl Resolver {
    pub(super) fn note_borrowed(&mut self, name: Span, named: &Named) {
        if !self.reads_definition {
            return;
        }
        let borrowed = match (named, self.scope.entity(self.text(name))) {
            (Named::Declared(_), Some(Entity::Own(own))) => match &own.meaning {
                Meaning::Abbreviation(_, found) => found.needs.borrowed.clone(),
                _ => return,
            },
            (Named::Declared(_) | Named::Builtin(_), _) => {
                Variables::from_iter([&Var::new(&self.name(name))])
            }
            _ => return,
        };
        self.found.needs.borrowed = self.found.needs.borrowed.union(&borrowed);
    }
}

impl Scope {
    /// Breaks the file's definitions that use what `new` is about to hide.
    pub(super) fn hide(&mut self, new: &Definition) {
        let name = new.name.as_name();
        let hides = match self.entity(&name) {
            Some(Entity::Imported(known)) => !known.agrees(new),
            Some(_) => false,
            None => self.builtin(&name, true).is_some(),
        };
        // An archive's definitions come in any order.
        if !hides || self.is_archive {
            return;
        }
        let hidden = Var::new(&name);
        for (_, entity) in self.names.iter_mut() {
            if let Entity::Own(user) = entity
                && let Meaning::Abbreviation(_, found) = &user.meaning
                && found.needs.borrowed.contains(&hidden)
            {
                let message = format!(
                    "`{}` uses `{name}` before the declaration at {}",
                    user.name.text(),
                    new.name
                );
                let fault = Diagnostic::error(user.name.clone(), message).with_help(format!(
                    "declare `{name}` first, or name the module of the other, as in `math.e`"
                ));
                *user = Arc::new(Definition {
                    kind: user.kind,
                    name: user.name.clone(),
                    parameters: user.parameters.clone(),
                    footprint: user.footprint.clone(),
                    meaning: Meaning::Broken(fault),
                    lexical: None,
                });
            }
        }
    }
}
