//! From the surface syntax to the kernel's: names get their meanings, expressions their sorts, and definitions
//! and sugar are expanded. What a statement means is decided here.

mod annotations;
mod arguments;
mod builtin;
mod folding;
mod footprints;
mod formula;
mod instantiate;
mod names;
mod numbers;
mod places;
mod program;
mod scope;
mod sort;
mod statement;
mod term;
mod variables;

use std::collections::HashMap;

pub use arguments::Instance;
pub(crate) use builtin::{Builtin, QUALIFIER};
pub use builtin::{OLD, PI};
use dlproof_kernel::{Expr, Formula, Program, Sequent, Term, Var, Variables};
pub(crate) use folding::Folded;
pub(crate) use numbers::is_real_power;
pub use places::{Origin, Places};
use scope::Meaning;
pub use scope::{Definition, Scope};
pub(crate) use scope::{Undeclared, declared_twice};
pub use statement::{Annotation, Invariant, Statement};
pub(crate) use term::fraction;

use crate::limits::{MAX_EXPANSION, MAX_NESTING};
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
    reads_hints: bool,
    reads_pattern: bool,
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
    uses_pi: bool,
    /// The variables that nothing declares, each with its first place.
    undeclared: Vec<(Var, Location)>,
}

impl Resolver {
    fn new(scope: &Scope) -> Resolver {
        Resolver {
            scope: scope.clone(),
            source: Location::nowhere("").source().clone(),
            context: Variables::default(),
            bound: HashMap::new(),
            reads_hints: false,
            reads_pattern: false,
            found: Findings::default(),
            allowance: MAX_EXPANSION,
            argument_depth: 0,
        }
    }

    /// Reads the arguments of a step at this goal: its variables need no declaration, and `old(x)` is allowed.
    pub fn at_goal(mut self, goal: &Sequent) -> Resolver {
        self.context =
            goal.formulas().fold(self.context, |known, formula| known.union(formula.named()));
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

    fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.source.at(span), message)
    }

    fn differential(&self, span: Span) -> Diagnostic {
        Diagnostic::unsupported(self.source.at(span), "differential symbols are not supported")
            .with_help("`x'` can stand only on the left of an ODE's equation")
    }
}
