//! The names of a module's theorems or tactics: its own, and those that it imports.

use std::collections::BTreeMap;

use dlproof_parser::internal::{NameKind, normal};
use dlproof_parser::{Diagnostic, Location};

use super::Module;

/// A name that is known in a module.
#[derive(Clone, Debug)]
pub(crate) struct Named {
    /// As it is written in that module, perhaps with a qualifier.
    pub(crate) name: String,
    /// What it is the name of.
    pub(crate) role: Role,
    /// Where it is declared.
    pub(crate) location: Location,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Something that formulas use.
    Declared(NameKind),
    /// A theorem.
    Theorem,
    /// A tactic that a file defines.
    Tactic,
}

impl Module {
    /// The names that are declared or imported by the end of the file, except those that are ambiguous.
    pub(crate) fn names(&self) -> Vec<Named> {
        let declared = self.scope().names().into_iter().filter_map(|name| {
            let definition = self.scope().definition(name)?;
            let (role, location) = (Role::Declared(definition.kind()), definition.name().clone());
            Some(Named { name: name.to_owned(), role, location })
        });
        let theorems = self.0.theorem_names.named(self, Role::Theorem);
        declared.chain(theorems).chain(self.0.tactic_names.named(self, Role::Tactic)).collect()
    }
}

/// A handle to a theorem or a tactic of some module.
pub(super) trait Member: Clone + PartialEq {
    fn at(module: &Module, index: usize) -> Self;
    fn place(&self) -> &Location;
}

pub(super) struct Names<T> {
    /// Indices, since a module cannot hold handles to itself.
    own: BTreeMap<String, usize>,
    /// A name with more than one meaning is ambiguous.
    imported: BTreeMap<String, Vec<T>>,
}

impl<T: Member> Names<T> {
    pub(super) fn new() -> Names<T> {
        Names { own: BTreeMap::new(), imported: BTreeMap::new() }
    }

    /// Adds a name of the module's own, or gives the index that already has it.
    pub(super) fn declare(&mut self, name: &str, index: usize) -> Result<(), usize> {
        let first = *self.own.entry(normal(name).into_owned()).or_insert(index);
        if first == index { Ok(()) } else { Err(first) }
    }

    /// Adds all of `theirs`, the names of `module`. Its own can also be written after each qualifier.
    pub(super) fn import(&mut self, module: &Module, theirs: &Names<T>, qualifiers: &[&str]) {
        for (name, &index) in &theirs.own {
            let qualified = qualifiers.iter().map(|qualifier| format!("{qualifier}.{name}"));
            qualified
                .chain([name.clone()])
                .for_each(|name| self.add_imported(name, T::at(module, index)));
        }
        for (name, members) in
            theirs.imported.iter().filter(|(name, _)| !theirs.own.contains_key(*name))
        {
            members.iter().for_each(|member| self.add_imported(name.clone(), member.clone()));
        }
    }

    fn add_imported(&mut self, name: String, member: T) {
        let meanings = self.imported.entry(normal(&name).into_owned()).or_default();
        if !meanings.contains(&member) {
            meanings.push(member);
        }
    }

    /// What a name means in `module`, whose names these are. Its own hide those that it imports.
    pub(super) fn find(&self, module: &Module, name: &Location) -> Result<Option<T>, Diagnostic> {
        let text = &*name.as_name();
        match (self.own.get(text), self.imported.get(text).map(Vec::as_slice)) {
            (Some(&index), _) => Ok(Some(T::at(module, index))),
            (None, Some([one, other, ..])) => {
                let message = format!(
                    "`{text}` is ambiguous: it is declared at {} and at {}",
                    one.place(),
                    other.place()
                );
                Err(Diagnostic::error(name.clone(), message)
                    .with_help(format!("name its module too, as in `MODULE.{text}`")))
            }
            (None, meanings) => Ok(meanings.and_then(|meanings| meanings.first().cloned())),
        }
    }

    /// As [`find`](Self::find), where an ambiguous name means nothing.
    pub(super) fn get(&self, module: &Module, name: &str) -> Option<T> {
        let name = &*normal(name);
        let imported = || self.imported.get(name).filter(|all| all.len() == 1)?.first().cloned();
        self.own.get(name).map(|&index| T::at(module, index)).or_else(imported)
    }

    fn named(&self, module: &Module, role: Role) -> Vec<Named> {
        let imported = self.imported.keys().filter(|name| !self.own.contains_key(*name));
        let named = |name: &String| {
            let location = self.get(module, name)?.place().clone();
            Some(Named { name: name.clone(), role, location })
        };
        self.own.keys().chain(imported).filter_map(named).collect()
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &str> {
        self.own.keys().chain(self.imported.keys()).map(String::as_str)
    }
}
