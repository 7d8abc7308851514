//! What is known so far about one sequent.

use dlproof_algebra::{self as algebra, Budget, Stop};
use dlproof_kernel::{Axiom, Sequent, Side, Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::boolean::{Engine, Literal, Origin};
use super::claim::Claim;
use super::poles::Poles;
use crate::Context;
use crate::error::{Doubt, State};
use crate::proof::{Names, Theory};

pub(super) enum Answer {
    Valid,
    Invalid(State),
    Unknown(Doubt),
}

/// What became of a case.
pub(super) enum Progress {
    /// The search knows more, and goes on.
    Learnt,
    Counterexample(State),
    /// Nothing can refute the case, nor show it to be possible. The search turns to those without
    /// all of these literals.
    Stuck(Doubt, Vec<Literal>),
}

/// Two applications of one function, or a true and a false one of one predicate.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Pair {
    Functions(algebra::Var, algebra::Var),
    Predicates(Literal, Literal),
}

/// What has been done about a quantified literal.
#[derive(Default)]
pub(super) struct Quantified {
    pub instances: Vec<Term>,
    /// The instances of a whole block.
    pub tuples: Vec<Vec<Term>>,
    pub numerical: usize,
    pub witness: Option<Var>,
}

pub(super) struct Witness {
    pub var: Var,
    /// The existential claim.
    pub claim: Literal,
    /// The implication between the claim and its instance.
    pub axiom: Literal,
}

pub(super) struct Solver<'a> {
    pub cx: &'a Context,
    pub sequent: Sequent,
    pub engine: Engine,
    pub names: Option<Names<'a>>,
    pub quantified: FxHashMap<Literal, Quantified>,
    /// In the order of their making, since later ones may speak of earlier ones.
    pub witnesses: Vec<Witness>,
    /// The applications that congruence axioms relate.
    pub related: FxHashSet<Pair>,
    pub theory: Option<Box<dyn Theory>>,
    /// How many of the roots come from the sequent.
    pub premises: usize,
    pub poles: Poles,
    /// Whether a state will do that falsifies the sequent only for some value of a term such as `1/0`.
    pub accepts_poles: bool,
    pub obstacles: Vec<Doubt>,
}

impl<'a> Solver<'a> {
    pub fn new(cx: &'a Context, sequent: &Sequent) -> Self {
        let (engine, quantified, witnesses, related, obstacles) = Default::default();
        Solver {
            cx,
            sequent: sequent.clone(),
            engine,
            names: None,
            quantified,
            witnesses,
            related,
            theory: cx.theory.map(|start| start()),
            premises: 0,
            poles: Poles::default(),
            accepts_poles: false,
            obstacles,
        }
    }

    /// Makes an axiom hold in every case, and gives its literal, unless the kernel refuses it.
    pub fn add_axiom(&mut self, axiom: Axiom, budget: &Budget) -> Result<Option<Literal>, Stop> {
        let Ok(formula) = axiom.formula() else { return Ok(None) };
        let literal = self.engine.literal(&Claim { side: Side::Left, formula }, budget)?;
        self.engine.add_nogood(vec![!literal], Origin::Axiom(Box::new(axiom)));
        self.engine.roots.push(literal);
        Ok(Some(literal))
    }

    pub(super) fn fresh(&mut self, like: &str) -> Var {
        self.names.get_or_insert_with(|| self.cx.names(&self.sequent)).fresh(like)
    }
}
