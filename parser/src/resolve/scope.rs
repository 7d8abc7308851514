//! The names that are known at a place in a file.

use std::sync::Arc;

use dlproof_kernel::{Expr, Symbol, Term, TermKind};

use super::folding::Abbreviations;
use super::{Builtin, Definition, Meaning, Resolver};
use crate::text::spelling::{look, normal};
use crate::{Diagnostic, Fragment, NameKind, Unread};

/// Declared names with their meanings. Cloning is cheap, so each theorem keeps the scope of its own place.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub(super) names: im::HashMap<String, Entity>,
    /// The names that are not in ASCII, by their looks.
    looks: im::HashMap<String, Vec<String>>,
    pub(super) abbreviations: Abbreviations,
    pub(super) undeclared: Undeclared,
    pub(super) is_archive: bool,
    /// The built-ins that an archive imports. Without that, `e` needs its parentheses.
    imported: Vec<Builtin>,
    /// Whether an archive imports all of `kyx.math`, which has more functions than are built in here.
    pub(super) imports_all: bool,
    /// The nodes that expanding the definitions so far has built.
    pub(super) built: usize,
}

/// What becomes of a name that nothing declares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Undeclared {
    #[default]
    Refused,
    /// It is a variable, which a quantifier must bind, unless it is a clock of the statement's own.
    MustBeBound,
    /// It is a variable or a symbol, as its place demands.
    Allowed,
}

#[derive(Clone, Debug)]
pub(super) enum Entity {
    Own(Arc<Definition>),
    Imported(Arc<Definition>),
    /// Two imports have different things of this name.
    Ambiguous(Arc<Definition>, Arc<Definition>),
    /// Text with this fault might have declared it.
    Doubted(Arc<Diagnostic>),
    Argument(Arc<Argument>),
}

/// What a tactic was given for a parameter, with the scope of the call.
#[derive(Debug)]
pub(super) struct Argument {
    pub(super) fragment: Fragment,
    pub(super) scope: Scope,
}

impl Scope {
    /// The scope at the start of a file, where only the built-in functions are known.
    pub fn new() -> Scope {
        Scope::default()
    }

    /// A scope in which a name needs no declaration: it is a variable or a symbol, as its place demands.
    pub fn open() -> Scope {
        Scope::new().taking(Undeclared::Allowed)
    }

    /// The scope at the start of an archive's entry.
    pub(crate) fn of_archive(declares_variables: bool) -> Scope {
        let mut scope = Scope { is_archive: true, ..Scope::open() };
        if declares_variables {
            scope.undeclared = Undeclared::MustBeBound;
            scope.imported.extend(Builtin::all().filter(|builtin| builtin.needs_import()));
        }
        scope
    }

    /// The same names, with another rule for the rest.
    pub(crate) fn taking(&self, undeclared: Undeclared) -> Scope {
        Scope { undeclared, ..self.clone() }
    }

    /// Something that reads fragments in this scope.
    pub fn resolver(&self) -> Resolver {
        Resolver::new(self)
    }

    fn insert(&mut self, name: String, entity: Entity) {
        if !name.is_ascii() && !self.names.contains_key(&name) {
            self.looks.entry(look(&name).into_owned()).or_default().push(name.clone());
        }
        self.names.insert(name, entity);
    }

    pub(super) fn add_own(&mut self, definition: Definition) {
        let (name, definition) = (definition.name.as_name().into_owned(), Arc::new(definition));
        self.abbreviations.add(&name, &definition);
        self.insert(name, Entity::Own(definition));
    }

    /// Makes each name that the text mentions an error, unless the file itself declares it, earlier or later.
    pub fn doubt(&mut self, unread: &Unread) {
        let fault = Arc::new(unread.fault().clone());
        unread.mentions().into_iter().for_each(|name| self.add_doubted(name, &fault));
    }

    fn add_doubted(&mut self, name: String, fault: &Arc<Diagnostic>) {
        if !matches!(self.names.get(&name), Some(Entity::Own(_) | Entity::Doubted(_))) {
            self.insert(name, Entity::Doubted(fault.clone()));
        }
    }

    /// Adds all that another module knows. Its own names can also be written after each qualifier and a dot.
    pub fn import(&mut self, module: &Scope, qualifiers: &[&str]) {
        self.import_where(module, qualifiers, |_| true);
    }

    /// Like [`Scope::import`], but variables and symbols without a body come with a qualifier only. A library's
    /// `x` and `P` serve to state its lemmas, and should not stand in for a declaration that the user forgot.
    pub fn import_library(&mut self, module: &Scope, qualifiers: &[&str]) {
        self.import_where(module, qualifiers, |definition| {
            !matches!(definition.meaning, Meaning::Itself)
        });
    }

    fn import_where(
        &mut self,
        module: &Scope,
        qualifiers: &[&str],
        unqualified: impl Fn(&Definition) -> bool,
    ) {
        for (name, entity) in &module.names {
            let definitions = match entity {
                Entity::Own(definition) | Entity::Imported(definition) => vec![definition],
                Entity::Ambiguous(one, other) => vec![one, other],
                Entity::Doubted(fault) => {
                    let qualified = qualifiers.iter().filter(|_| !name.contains('.'));
                    let qualified =
                        qualified.map(|qualifier| format!("{}.{name}", normal(qualifier)));
                    qualified.chain([name.clone()]).for_each(|name| self.add_doubted(name, fault));
                    continue;
                }
                Entity::Argument(_) => continue,
            };
            for definition in definitions {
                if name.contains('.') || unqualified(definition) {
                    self.add_imported(name.clone(), definition);
                }
                for qualifier in qualifiers.iter().filter(|_| matches!(entity, Entity::Own(_))) {
                    self.add_imported(format!("{}.{name}", normal(qualifier)), definition);
                }
            }
        }
    }

    fn add_imported(&mut self, name: String, definition: &Arc<Definition>) {
        let entity = match self.names.get(&name) {
            None => {
                if !name.contains('.') {
                    self.hide(definition);
                }
                Entity::Imported(definition.clone())
            }
            Some(Entity::Imported(known)) if !known.agrees(definition) => {
                Entity::Ambiguous(known.clone(), definition.clone())
            }
            Some(_) => return,
        };
        self.abbreviations.add(&name, definition);
        self.insert(name, entity);
    }

    /// Takes in one name of `import kyx.math`, or all for a `*`. Says whether there is such a name.
    pub(crate) fn import_builtin(&mut self, name: &str) -> bool {
        let is_named = |builtin: &Builtin| name == "*" || Builtin::named(name) == Some(*builtin);
        self.imported.extend(Builtin::all().filter(is_named));
        self.imports_all |= name == "*";
        Builtin::all().any(|builtin| is_named(&builtin))
    }

    /// Lets a tactic's parameter stand for what a call in the scope `caller` gives for it.
    pub fn bind_argument(&mut self, parameter: &str, argument: &Fragment, caller: &Scope) {
        let entity = match argument.as_name().and_then(|name| caller.entity(name)) {
            Some(passed_on @ Entity::Argument(_)) => passed_on.clone(),
            _ => Entity::Argument(Arc::new(Argument {
                fragment: argument.clone(),
                scope: caller.clone(),
            })),
        };
        self.insert(normal(parameter).into_owned(), entity);
    }

    /// What a name is declared as, unless it is unknown or ambiguous.
    pub fn definition(&self, name: &str) -> Option<&Definition> {
        match self.entity(name)? {
            Entity::Own(definition) | Entity::Imported(definition) => Some(definition),
            Entity::Ambiguous(..) | Entity::Doubted(_) | Entity::Argument(_) => None,
        }
    }

    /// Every name that is known, in alphabetical order.
    pub fn names(&self) -> Vec<&str> {
        let known = self.names.iter().filter(|(_, entity)| !matches!(entity, Entity::Doubted(_)));
        let mut names: Vec<&str> = known.map(|(name, _)| name.as_str()).collect();
        names.sort_unstable();
        names
    }

    pub(super) fn entity(&self, name: &str) -> Option<&Entity> {
        self.names.get(&*normal(name))
    }

    /// Another name that is known here and looks like this one, which is in its normal form.
    pub(super) fn look_alike(&self, name: &str) -> Option<String> {
        if name.is_ascii() && self.looks.is_empty() {
            return None;
        }
        let look = look(name);
        let is_builtin = Builtin::named(&look).is_some() && !self.names.contains_key(name);
        let plain = (is_builtin || self.names.contains_key(&*look)).then_some(&*look);
        let unusual = self.looks.get(&*look).into_iter().flatten().map(String::as_str);
        unusual.chain(plain).find(|&other| other != name).map(str::to_owned)
    }

    /// The value of a name that is a constant here.
    pub(super) fn constant(&self, name: &str) -> Option<Term> {
        let Some(definition) = self.definition(name) else {
            let builtin = self.builtin(name, false).filter(|builtin| builtin.arity() == 0)?;
            return Some(builtin.apply(&[]));
        };
        match (&definition.meaning, definition.kind) {
            _ if definition.parameters.as_ref().is_some_and(|all| !all.is_empty()) => None,
            (Meaning::Abbreviation(Expr::Term(value), _), _) => Some(value.clone()),
            (Meaning::Itself, NameKind::Constant | NameKind::Function) => Some(Term::new(
                TermKind::Apply(Symbol::new(&definition.name.as_name()), Vec::new()),
            )),
            _ => None,
        }
    }

    /// The built-in that a name means here, if no declaration hides it.
    pub(crate) fn builtin(&self, name: &str, has_parentheses: bool) -> Option<Builtin> {
        let builtin = Builtin::named(name).filter(|_| !self.names.contains_key(name))?;
        let is_asked_for = self.undeclared == Undeclared::Refused
            || self.imported.contains(&builtin)
            || name.contains('.');
        // Where a name needs no declaration, a bare `e` is more likely a variable.
        let is_plain = has_parentheses && !(self.is_archive && builtin.needs_import());
        (is_asked_for || is_plain).then_some(builtin)
    }
}
