//! A loaded file, and handles to the theorems and tactics in it.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use dlproof_parser::internal::archive::Entry;
use dlproof_parser::internal::dl::{Script, TacticDefinition};
use dlproof_parser::internal::{Fragment, Scope, Unread};
use dlproof_parser::{Diagnostic, Location, Source};

use super::names::{Member, Names};
use crate::{Options, Outcome};

/// A file whose declarations have been read. Cloning is cheap.
#[derive(Clone)]
pub struct Module(pub(super) Arc<Contents>);

pub(super) struct Contents {
    pub(super) source: Source,
    pub(super) options: Arc<Options>,
    /// The scope at the end of the file.
    pub(super) scope: Scope,
    pub(super) theorems: Vec<TheoremData>,
    pub(super) tactics: Vec<TacticData>,
    pub(super) theorem_names: Names<StatedTheorem>,
    pub(super) tactic_names: Names<UserTactic>,
    pub(super) faults: Vec<Diagnostic>,
    pub(super) unread: Vec<Unread>,
    pub(super) spoilt: Option<Spoilt>,
}

/// The first fault after which no name can be relied on.
pub(super) struct Spoilt {
    pub(super) reason: &'static str,
    pub(super) fault: Diagnostic,
}

pub(super) struct TheoremData {
    pub(super) name: String,
    pub(super) name_location: Location,
    pub(super) location: Location,
    pub(super) claim: Result<Claim, Diagnostic>,
    pub(super) outcome: Mutex<Option<Arc<Outcome>>>,
    /// Whether a script names it. Only then is its outcome kept, since proofs take much memory.
    pub(super) is_wanted: AtomicBool,
}

pub(super) struct TacticData {
    pub(super) definition: TacticDefinition,
    pub(super) scope: Scope,
}

/// What is written for a theorem. It is given a meaning when the theorem is checked.
pub(crate) enum Claim {
    Dl { statement: Fragment, scope: Scope, script: Option<Result<Script, Diagnostic>> },
    Entry(Entry),
}

impl Module {
    /// The file's text.
    pub fn source(&self) -> &Source {
        &self.0.source
    }

    /// Its theorems, or the entries of an archive, in file order.
    pub fn theorems(&self) -> Vec<StatedTheorem> {
        (0..self.0.theorems.len()).map(|index| StatedTheorem::at(self, index)).collect()
    }

    /// The faults that reading its imports and declarations found.
    pub(crate) fn item_faults(&self) -> &[Diagnostic] {
        &self.0.faults
    }

    /// The text that could not be read, on which the meaning of other theorems may depend.
    #[cfg(feature = "command")]
    pub(crate) fn unread(&self) -> &[Unread] {
        &self.0.unread
    }

    /// Whether it has a fault that concerns all of it, such as a failed import.
    #[cfg(feature = "command")]
    pub(crate) fn is_spoilt(&self) -> bool {
        self.0.spoilt.is_some()
    }

    pub(crate) fn own_tactics(&self) -> impl Iterator<Item = UserTactic> {
        (0..self.0.tactics.len()).map(|index| UserTactic::at(self, index))
    }

    /// The names that are declared or imported by the end of the file.
    pub(crate) fn scope(&self) -> &Scope {
        &self.0.scope
    }

    /// The theorem that a name means in this file: one of its own, an imported one, or an archive's entry.
    pub fn theorem(&self, name: &str) -> Option<StatedTheorem> {
        let entry = || self.theorems().into_iter().find(|entry| entry.name() == name);
        self.0.theorem_names.get(self, name).or_else(entry)
    }

    /// The same for a name in a script, with the reason if there is none.
    pub(crate) fn lemma(&self, name: &Location) -> Result<StatedTheorem, Diagnostic> {
        self.0.theorem_names.find(self, name)?.ok_or_else(|| {
            Diagnostic::error(name.clone(), format!("there is no theorem `{}`", name.text()))
                .suggesting(name.text(), self.0.theorem_names.all())
        })
    }

    /// Marks each theorem that one of its scripts may name as a lemma.
    pub(super) fn want_lemmas(&self) {
        let proofs = self.0.theorems.iter().filter_map(|theorem| match &theorem.claim {
            Ok(Claim::Dl { script, .. }) => script.as_ref(),
            _ => None,
        });
        let scripts = proofs.chain(self.0.tactics.iter().map(|tactic| &tactic.definition.body));
        let is_in_name =
            |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '\u{300}'..='\u{36F}');
        let words =
            scripts.flatten().flat_map(|script| script.location.text().split(|c| !is_in_name(c)));
        words
            .filter_map(|word| self.0.theorem_names.get(self, word))
            .for_each(|lemma| lemma.want());
    }

    pub(crate) fn tactic(&self, name: &Location) -> Result<Option<UserTactic>, Diagnostic> {
        self.0.tactic_names.find(self, name)
    }

    pub(crate) fn tactic_names(&self) -> impl Iterator<Item = &str> {
        self.0.tactic_names.all()
    }

    pub(crate) fn options(&self) -> &Options {
        &self.0.options
    }
}

/// Two modules are equal if they are one and the same.
impl PartialEq for Module {
    fn eq(&self, other: &Module) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Module {}

impl fmt::Debug for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Module({:?})", self.source().name())
    }
}

/// A theorem as a file states it, which may well be false: only the kernel's [`Theorem`](dlproof_kernel::Theorem) is
/// known to be true. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatedTheorem {
    module: Module,
    index: usize,
}

impl StatedTheorem {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.data().name
    }

    /// Where its name is written.
    pub fn name_location(&self) -> &Location {
        &self.data().name_location
    }

    /// All of it, with its proof.
    pub fn location(&self) -> &Location {
        &self.data().location
    }

    /// The module that it is in.
    pub fn module(&self) -> &Module {
        &self.module
    }

    /// Its place among the module's theorems, from 0.
    pub(crate) fn index(&self) -> usize {
        self.index
    }

    pub(crate) fn claim(&self) -> Result<&Claim, Diagnostic> {
        self.data().claim.as_ref().map_err(Diagnostic::clone)
    }

    /// Where its outcome is kept for later proofs. It is locked while the theorem is being checked.
    pub(crate) fn memory(&self) -> &Mutex<Option<Arc<Outcome>>> {
        &self.data().outcome
    }

    /// Has its outcome kept from now on.
    pub(crate) fn want(&self) {
        self.data().is_wanted.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_wanted(&self) -> bool {
        self.data().is_wanted.load(Ordering::Relaxed)
    }

    fn data(&self) -> &TheoremData {
        &self.module.0.theorems[self.index]
    }
}

impl Member for StatedTheorem {
    fn at(module: &Module, index: usize) -> StatedTheorem {
        StatedTheorem { module: module.clone(), index }
    }

    fn place(&self) -> &Location {
        self.name_location()
    }
}

/// A tactic that a module defines.
#[derive(Clone, PartialEq)]
pub(crate) struct UserTactic {
    pub(crate) module: Module,
    index: usize,
}

impl UserTactic {
    pub(crate) fn definition(&self) -> &TacticDefinition {
        &self.module.0.tactics[self.index].definition
    }

    /// The names that are known where it is defined.
    pub(crate) fn scope(&self) -> &Scope {
        &self.module.0.tactics[self.index].scope
    }
}

impl Member for UserTactic {
    fn at(module: &Module, index: usize) -> UserTactic {
        UserTactic { module: module.clone(), index }
    }

    fn place(&self) -> &Location {
        &self.definition().name
    }
}
