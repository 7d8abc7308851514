//! The names that are known at a place in a file.

use std::collections::HashSet;
use std::sync::Arc;

use dlproof_kernel::{Expr, Footprint, Var};

use super::folding::Abbreviations;
use super::statement::without_repeats;
use super::{Builtin, Findings, Resolved, Resolver};
use crate::declaration::Body;
use crate::limits::MAX_EXPANSION;
use crate::{Declaration, Diagnostic, Fragment, Location, NameKind};

/// Declared names with their meanings. Cloning is cheap, so each theorem keeps the scope of its own place.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    names: im::HashMap<String, Entity>,
    pub(super) abbreviations: Abbreviations,
    pub(super) undeclared: Undeclared,
    pub(super) is_archive: bool,
    /// The built-ins that an archive imports. Without that, `e` needs its parentheses.
    imported: Vec<Builtin>,
    /// The nodes that expanding the definitions so far has built.
    built: usize,
}

/// What becomes of a name that nothing declares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Undeclared {
    #[default]
    Refused,
    /// It is a variable, which the statement must bind.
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
    Argument(Arc<Argument>),
}

/// What a tactic was given for a parameter, with the scope of the call.
#[derive(Debug)]
pub(super) struct Argument {
    pub(super) fragment: Fragment,
    pub(super) scope: Scope,
}

/// A declared name.
#[derive(Debug)]
pub struct Definition {
    pub(crate) kind: NameKind,
    pub(crate) name: Location,
    pub(crate) parameters: Option<Vec<Var>>,
    pub(crate) footprint: Footprint,
    pub(crate) meaning: Meaning,
}

#[derive(Debug)]
pub(crate) enum Meaning {
    /// A variable, or a symbol that stands for anything.
    Itself,
    /// The body, in which the parameters are variables.
    Abbreviation(Expr, Findings),
    Broken(Diagnostic),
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

    /// Whether it stands for the same thing. Two files that each declare `var x` speak of one variable.
    fn agrees(&self, other: &Definition) -> bool {
        let arity = |definition: &Definition| definition.parameters.as_ref().map(Vec::len);
        self.kind == other.kind
            && match (&self.meaning, &other.meaning) {
                (Meaning::Itself, Meaning::Itself) => {
                    arity(self) == arity(other) && self.footprint == other.footprint
                }
                (Meaning::Abbreviation(one, _), Meaning::Abbreviation(two, _)) => {
                    self.parameters == other.parameters && one == two
                }
                _ => std::ptr::eq(self, other),
            }
    }
}

pub(crate) fn declared_twice(name: &Location, earlier: &Location) -> Diagnostic {
    Diagnostic::error(name.clone(), format!("`{}` is already declared", name.text()))
        .with_help(format!("the first declaration is on line {}", earlier.start().line))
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

    /// Adds a name. If its declaration is at fault the name stays known, and each use of it reports the fault.
    pub fn declare(&mut self, declaration: &Declaration) -> Result<(), Diagnostic> {
        let Declaration { kind, name, parameters, .. } = declaration;
        let variables = parameters
            .as_ref()
            .map(|names| names.iter().map(|name| Var::new(name.text())).collect::<Vec<_>>());
        let mut definition = Definition {
            kind: *kind,
            name: name.clone(),
            parameters: variables,
            footprint: Footprint::default(),
            meaning: Meaning::Itself,
        };
        let meaning = match self.names.get(name.text()) {
            Some(Entity::Own(earlier)) => Err(declared_twice(name, &earlier.name)),
            _ => self.resolver().footprint(&declaration.footprint, *kind).and_then(|footprint| {
                definition.footprint = footprint;
                self.meaning(declaration, definition.parameters.as_deref().unwrap_or_default())
            }),
        };
        let outcome = meaning.as_ref().map(|_| ()).map_err(Diagnostic::clone);
        definition.meaning = meaning.unwrap_or_else(Meaning::Broken);
        let definition = Arc::new(definition);
        self.abbreviations.add(name.text(), &definition);
        self.names.insert(name.text().to_owned(), Entity::Own(definition));
        outcome
    }

    fn meaning(&mut self, declaration: &Declaration, parameters: &[Var]) -> Resolved<Meaning> {
        let body = match &declaration.body {
            Body::None => return Ok(Meaning::Itself),
            Body::Broken(fault) => return Err(fault.clone()),
            Body::Given(body) => body,
        };
        let mut seen = HashSet::new();
        if let Some(repeated) =
            declaration.parameters.iter().flatten().find(|name| !seen.insert(name.text()))
        {
            return Err(Diagnostic::error(
                repeated.clone(),
                format!("`{}` is a parameter twice", repeated.text()),
            ));
        }
        let mut resolver = self.resolver();
        // All definitions together get twice what one may build, which bounds the memory that a scope holds.
        let allowance = MAX_EXPANSION.min(2 * MAX_EXPANSION - self.built);
        resolver.allowance = allowance;
        let expanded = resolver.binding(parameters, |resolver| match declaration.kind {
            NameKind::Predicate => resolver.formula(body).map(Expr::Formula),
            NameKind::Program => resolver.program(body).map(Expr::Program),
            _ => resolver.term(body).map(Expr::Term),
        });
        self.built += allowance - resolver.allowance;
        let expanded = expanded?;
        // `Real c = x;` of an archive may read variables, so only `.dl` holds a constant to its word.
        if let (NameKind::Constant, Undeclared::Refused, Some(read)) =
            (declaration.kind, self.undeclared, expanded.free().to_vec().first())
        {
            return Err(Diagnostic::error(
                body.location(),
                format!("a constant cannot depend on the variable `{read}`"),
            )
            .with_help("declare it with `func`"));
        }
        without_repeats(&mut resolver.found.annotations);
        Ok(Meaning::Abbreviation(expanded, resolver.found))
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
                Entity::Argument(_) => continue,
            };
            for definition in definitions {
                if name.contains('.') || unqualified(definition) {
                    self.add_imported(name.clone(), definition);
                }
                for qualifier in qualifiers.iter().filter(|_| matches!(entity, Entity::Own(_))) {
                    self.add_imported(format!("{qualifier}.{name}"), definition);
                }
            }
        }
    }

    fn add_imported(&mut self, name: String, definition: &Arc<Definition>) {
        let entity = match self.names.get(&name) {
            None => Entity::Imported(definition.clone()),
            Some(Entity::Imported(known)) if !known.agrees(definition) => {
                Entity::Ambiguous(known.clone(), definition.clone())
            }
            Some(_) => return,
        };
        self.abbreviations.add(&name, definition);
        self.names.insert(name, entity);
    }

    /// Takes in one name of `import kyx.math`, or all for a `*`.
    pub(crate) fn import_builtin(&mut self, name: &str) {
        let is_named = |builtin: &Builtin| name == "*" || Builtin::named(name) == Some(*builtin);
        self.imported.extend(Builtin::all().filter(is_named));
    }

    /// Lets a tactic's parameter stand for what a call in the scope `caller` gives for it.
    pub fn bind_argument(&mut self, parameter: &str, argument: &Fragment, caller: &Scope) {
        let entity = match argument.as_name().and_then(|name| caller.names.get(name)) {
            Some(passed_on @ Entity::Argument(_)) => passed_on.clone(),
            _ => Entity::Argument(Arc::new(Argument {
                fragment: argument.clone(),
                scope: caller.clone(),
            })),
        };
        self.names.insert(parameter.to_owned(), entity);
    }

    /// What a name is declared as, unless it is unknown or ambiguous.
    pub fn definition(&self, name: &str) -> Option<&Definition> {
        match self.names.get(name)? {
            Entity::Own(definition) | Entity::Imported(definition) => Some(definition),
            Entity::Ambiguous(..) | Entity::Argument(_) => None,
        }
    }

    /// Every name that is known, in alphabetical order.
    pub fn names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.names.keys().map(String::as_str).collect();
        names.sort_unstable();
        names
    }

    pub(super) fn entity(&self, name: &str) -> Option<&Entity> {
        self.names.get(name)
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
