//! From the surface syntax to the kernel's: names get their meanings, expressions their sorts, and definitions
//! and sugar are expanded. What a statement means is decided here.

mod annotations;
mod apart;
mod arguments;
mod builtin;
mod clocks;
mod definition;
mod filling;
mod folding;
mod footprints;
mod formula;
mod hiding;
mod implicit;
mod instantiate;
mod names;
mod numbers;
mod places;
mod program;
mod renaming;
mod scope;
mod sort;
mod statement;
mod term;
mod variables;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

pub use arguments::Instance;
pub use builtin::{BLANK, OLD, PI};
pub(crate) use builtin::{Builtin, QUALIFIER, defined_by_formula, interpreted};
pub use definition::Definition;
pub(crate) use definition::declared_twice;
use definition::{Formal, Meaning, Passing};
use dlproof_kernel::{Expr, Formula, Program, Sequent, Term, Var, Variables};
pub(crate) use folding::Folded;
pub(crate) use numbers::is_real_power;
pub use places::{Origin, Places};
pub use scope::Scope;
pub(crate) use scope::Undeclared;
pub use statement::{Annotation, Invariant, Statement};
pub(crate) use term::fraction;

use crate::limits::{MAX_EXPANSION, MAX_NESTING};
use crate::text::spelling::normal;
use crate::{Diagnostic, Fragment, Location, Source, Span, grammar};

type Resolved<T> = Result<T, Diagnostic>;

/// Gives fragments their meaning in a [`Scope`].
pub struct Resolver {
    scope: Scope,
    /// The source of the tree at hand, whose spans point into it.
    source: Source,
    /// The variables that a goal or a tactic adds to the declared ones.
    context: Variables,
    /// The parameters and quantified variables around the place at hand, each with how often it is bound.
    bound: HashMap<Var, usize>,
    /// The parameters of the definition at hand, by each name that they go by.
    parameters: HashMap<Var, Formal>,
    /// Those of these names that another definition, used in this one, has for something else.
    reached: HashSet<Var>,
    /// Where to find the ODE that gives `e'` a meaning in a hint.
    flows: Vec<Expr>,
    reads_hints: bool,
    reads_pattern: bool,
    reads_definition: bool,
    found: Findings,
    /// How many more nodes expanding definitions may build.
    allowance: usize,
    /// The depth of the trees that arguments of tactics have put above the one at hand.
    argument_depth: usize,
}

/// What resolving finds beside the expression itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    annotations: Vec<Annotation>,
    places: Places,
    needs: Needs,
}

/// What an expression asks of the statement that it becomes a part of. A hint asks nothing.
#[derive(Clone, Debug, Default)]
struct Needs {
    pi: bool,
    /// The hypotheses that define its `implicit` functions.
    hypotheses: Vec<Formula>,
    /// The variables that nothing declares or binds, each with its first place.
    undeclared: Vec<(Var, Location)>,
    /// An `old(...)`, which only a hint may have.
    old: Option<Location>,
    /// The names of the constants that it uses, which no quantifier around it may seem to bind.
    constants: Variables,
    /// The built-in and imported names that it uses, also through the file's own definitions.
    borrowed: Variables,
    apart: apart::Apart,
}

impl Resolver {
    fn new(scope: &Scope) -> Resolver {
        Resolver {
            scope: scope.clone(),
            source: Location::nowhere("").source().clone(),
            context: Variables::default(),
            bound: HashMap::new(),
            parameters: HashMap::new(),
            reached: HashSet::new(),
            flows: Vec::new(),
            reads_hints: false,
            reads_pattern: false,
            reads_definition: false,
            found: Findings::default(),
            allowance: MAX_EXPANSION,
            argument_depth: 0,
        }
    }

    /// Reads the arguments of a step at this goal: its variables need no declaration, `old(x)` is allowed, and
    /// `e'` is the rate of `e` along its ODE.
    pub fn at_goal(mut self, goal: &Sequent) -> Resolver {
        self.context =
            goal.formulas().fold(self.context, |known, formula| known.union(formula.named()));
        self.flows = goal.formulas().map(Expr::from).collect();
        self.reads_hints = true;
        self
    }

    /// Lets what is read from now on use a variable that has no declaration.
    fn introduce(&mut self, variable: &Var) {
        self.context = self.context.union(&Variables::from_iter([variable]));
    }

    /// Reads a term.
    pub fn term(&mut self, fragment: &Fragment) -> Result<Term, Diagnostic> {
        let tree = grammar::expression(fragment)?;
        self.reading(fragment.source(), tree.span, |resolver| resolver.term_of(&tree))
    }

    /// Reads a formula.
    pub fn formula(&mut self, fragment: &Fragment) -> Result<Formula, Diagnostic> {
        let tree = grammar::expression(fragment)?;
        self.reading(fragment.source(), tree.span, |resolver| resolver.formula_of(&tree))
    }

    /// Reads a program.
    pub fn program(&mut self, fragment: &Fragment) -> Result<Program, Diagnostic> {
        let tree = grammar::program(fragment)?;
        self.reading(fragment.source(), tree.span, |resolver| resolver.program_of(&tree))
    }

    /// Resolves the tree at this span of a source, and holds the result to the limits.
    fn reading<T>(
        &mut self,
        source: &Source,
        span: Span,
        read: impl FnOnce(&mut Self) -> Resolved<T>,
    ) -> Resolved<T>
    where
        for<'a> &'a T: Into<Expr>,
    {
        self.source = source.clone();
        let value = read(self)?;
        self.within_limits(&(&value).into(), span).map(|()| value)
    }

    fn within_limits(&self, expr: &Expr, span: Span) -> Resolved<()> {
        if expr.size() > MAX_EXPANSION {
            return Err(self.too_large(span));
        }
        if expr.depth() > MAX_NESTING {
            return Err(self.too_deep(span));
        }
        Ok(())
    }

    fn too_large(&self, span: Span) -> Diagnostic {
        self.error(
            span,
            format!(
                "with its definitions expanded, this is past the limit of {MAX_EXPANSION} nodes"
            ),
        )
    }

    fn too_deep(&self, span: Span) -> Diagnostic {
        self.error(span, format!("with its definitions expanded, this is past the limit of {MAX_NESTING} levels of nesting"))
    }

    /// Runs `read` with these variables bound.
    fn binding<T>(&mut self, variables: &[Var], read: impl FnOnce(&mut Self) -> T) -> T {
        variables.iter().for_each(|variable| *self.bound.entry(variable.clone()).or_default() += 1);
        let result = read(self);
        variables.iter().for_each(|variable| *self.bound.entry(variable.clone()).or_default() -= 1);
        result
    }

    fn text(&self, span: Span) -> &str {
        &self.source.text()[span.range()]
    }

    fn name(&self, span: Span) -> Cow<'_, str> {
        normal(self.text(span))
    }

    /// The parameter that a name means here, if no quantifier hides it.
    fn parameter(&self, name: &Var) -> Option<&Formal> {
        self.parameters.get(name).filter(|_| self.bound.get(name) == Some(&1))
    }

    fn is_quantified(&self, name: &Var) -> bool {
        self.bound.get(name).is_some_and(|&count| count > 0) && self.parameter(name).is_none()
    }

    fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.source.at(span), message)
    }

    fn differential(&self, span: Span) -> Diagnostic {
        Diagnostic::unsupported(self.source.at(span), "differential symbols are not supported")
            .with_help(
                "`x'` can stand only on the left of an ODE's equation, and in a hint for one ODE",
            )
    }
}
