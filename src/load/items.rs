//! Gathering a file's items into a module.

use std::path::Path;
use std::sync::{Arc, Mutex};

use dlproof_parser::internal::dl::{self, ItemKind, TacticDefinition};
use dlproof_parser::internal::{Annotations, Scope, Unread, archive};
use dlproof_parser::{Diagnostic, Location, Source};

use super::module::{Contents, Spoilt, TacticData, TheoremData};
use super::names::Names;
use super::{Claim, Module, Session};
use crate::{HintSource, Options};

const FAILED_IMPORT: &str = "an import failed";
const LOST_COMMENT: &str = "it may be part of a comment";

fn annotations(options: &Options) -> Annotations {
    if options.hints >= HintSource::Annotations { Annotations::Read } else { Annotations::Skipped }
}

pub(super) fn archive_module(source: &Source, options: Arc<Options>) -> Module {
    let mut contents = Contents::new(source, options);
    let calls = source.text().split("useLemma").skip(1);
    let lemmas = Vec::from_iter(calls.map(|it| it.trim_start_matches([' ', '(', '"', '{', '`'])));
    let entries = archive::read_with(source, annotations(&contents.options));
    contents.unread = entries.last().map(|last| last.unread().to_vec()).unwrap_or_default();
    for entry in entries {
        let (name, name_location, location) =
            (entry.name().to_owned(), entry.name_location().clone(), entry.location().clone());
        let is_wanted = lemmas.iter().any(|text| text.starts_with(&name)).into();
        contents.theorems.push(TheoremData {
            name,
            name_location,
            location,
            claim: Ok(Claim::Entry(entry)),
            outcome: Mutex::default(),
            is_wanted,
        });
    }
    Module(Arc::new(contents))
}

pub(super) fn dl_module(session: &mut Session, source: &Source, options: Arc<Options>) -> Module {
    let mut contents = Contents::new(source, options);
    // A test reads all of the library, so no run has to parse the statements that it does not use.
    let is_trusted = session.is_reading_library();
    for item in dl::read_with(source, annotations(&contents.options)) {
        let unread = if is_trusted { None } else { item.unread() };
        let added = match item.kind {
            ItemKind::ImportFile(path) => {
                let stem = Path::new(path.text()).file_stem().unwrap_or_default().to_string_lossy();
                contents.import(session.import_file(&path), &path, &[&stem], Scope::import)
            }
            ItemKind::ImportLibrary(name) => {
                let qualifiers = [name.text(), name.text().trim_start_matches("std.")];
                contents.import(
                    session.import_library(&name),
                    &name,
                    &qualifiers,
                    Scope::import_library,
                )
            }
            ItemKind::Declaration(declaration) => contents.scope.declare(&declaration),
            ItemKind::Tactic(definition) => contents.add_tactic(definition),
            ItemKind::Theorem(theorem) => {
                contents.add_theorem(theorem, item.location);
                Ok(())
            }
            ItemKind::Broken(fault) => Err(fault),
        };
        contents.faults.extend(added.err());
        unread.into_iter().for_each(|unread| contents.doubt(unread));
    }
    // The names of one item may share a fault.
    contents.faults.dedup();
    let module = Module(Arc::new(contents));
    module.want_lemmas();
    module
}

fn named_twice(what: &str, name: &Location, first: &Location) -> Diagnostic {
    Diagnostic::error(name.clone(), format!("there is already a {what} `{}`", name.text()))
        .with_help(format!("the first is on line {}", first.start().line))
}

impl Contents {
    fn new(source: &Source, options: Arc<Options>) -> Contents {
        Contents {
            source: source.clone(),
            options,
            scope: Scope::new(),
            theorems: Vec::new(),
            tactics: Vec::new(),
            theorem_names: Names::new(),
            tactic_names: Names::new(),
            faults: Vec::new(),
            unread: Vec::new(),
            spoilt: None,
        }
    }

    fn doubt(&mut self, unread: Unread) {
        if unread.spoils_the_rest() {
            let reason = if unread.may_import() { FAILED_IMPORT } else { LOST_COMMENT };
            self.spoilt.get_or_insert_with(|| Spoilt { reason, fault: unread.fault().clone() });
        }
        self.scope.doubt(&unread);
        self.unread.push(unread);
    }

    fn import(
        &mut self,
        module: Result<Module, Diagnostic>,
        written: &Location,
        qualifiers: &[&str],
        add_names: fn(&mut Scope, &Scope, &[&str]),
    ) -> Result<(), Diagnostic> {
        let module = module.and_then(|module| match &module.0.spoilt {
            Some(Spoilt { fault, .. }) => {
                let message =
                    format!("cannot import `{}`: {}", written.text(), fault.root().message);
                Err(Diagnostic::error(written.clone(), message).caused_by(fault))
            }
            None => Ok(module),
        });
        let module = module.inspect_err(|fault| {
            self.spoilt
                .get_or_insert_with(|| Spoilt { reason: FAILED_IMPORT, fault: fault.clone() });
        })?;
        add_names(&mut self.scope, module.scope(), qualifiers);
        self.theorem_names.import(&module, &module.0.theorem_names, qualifiers);
        self.tactic_names.import(&module, &module.0.tactic_names, qualifiers);
        Ok(())
    }

    fn add_tactic(&mut self, definition: TacticDefinition) -> Result<(), Diagnostic> {
        let declared = self.tactic_names.declare(definition.name.text(), self.tactics.len());
        declared.map_err(|first| {
            named_twice("tactic", &definition.name, &self.tactics[first].definition.name)
        })?;
        let fault = definition.body.as_ref().err().cloned();
        self.tactics.push(TacticData { definition, scope: self.scope.clone() });
        fault.map_or(Ok(()), Err)
    }

    fn add_theorem(&mut self, theorem: dl::Theorem, location: Location) {
        let dl::Theorem { name, statement, proof } = theorem;
        let claim =
            match (self.theorem_names.declare(name.text(), self.theorems.len()), &self.spoilt) {
                (Err(first), _) => {
                    Err(named_twice("theorem", &name, &self.theorems[first].name_location))
                }
                // The missing module might have given any name another meaning, even `e` or `sin`.
                (Ok(()), Some(Spoilt { reason, fault })) => {
                    let message = format!(
                        "`{}` is not checked, since {reason}: {}",
                        name.text(),
                        fault.root().message
                    );
                    Err(Diagnostic::error(name.clone(), message).caused_by(fault))
                }
                (Ok(()), None) => statement.map(|statement| Claim::Dl {
                    statement,
                    scope: self.scope.clone(),
                    script: proof,
                }),
            };
        self.theorems.push(TheoremData {
            name: name.text().to_owned(),
            name_location: name,
            location,
            claim,
            outcome: Mutex::default(),
            is_wanted: false.into(),
        });
    }
}
