//! What a plan says.

use crate::rules::equations::Towards;
use dlproof_kernel::{Binding, Connective, Formula, Side, Term, Var, Variables};

/// A part of a plan. A sequence is a list of these.
#[derive(Clone, Debug)]
pub enum Plan {
    /// One step, for each goal.
    Step(Box<Step>),
    /// A sequence for each goal.
    Branches(Vec<Branch>),
    /// One sequence for every goal on its own.
    Each(Vec<Plan>),
    /// A sequence as long as it changes the goal, or this many times.
    Repeat(Vec<Plan>, Option<usize>),
    /// The first sequence, or the second if that fails.
    Either(Vec<Plan>, Vec<Plan>),
}

/// What to do with one of several goals.
#[derive(Clone, Debug)]
pub struct Branch {
    /// Which goal is meant, if not the one in its place.
    pub label: Option<Label>,
    /// The steps.
    pub plan: Vec<Plan>,
}

/// How a branch names its goal.
#[derive(Clone, Debug)]
pub enum Label {
    /// By its part in the rule.
    Role(Role),
    /// By the formula that sets it apart.
    Content(Formula),
}

/// The part of a premise in its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The goal with the fact of a cut.
    Use,
    /// The fact of a cut.
    Show,
    /// An invariant at the start.
    Init,
    /// What an invariant implies.
    Post,
    /// That an invariant lasts.
    Step,
}

/// One step.
#[derive(Clone, Debug)]
pub struct Step {
    /// The number by which reports name it.
    pub id: usize,
    /// What it does.
    pub action: Action,
    /// The formula that it works on.
    pub target: Target,
    /// The formulas that it needs, if it says so.
    pub using: Option<Vec<Formula>>,
}

/// What a step says of its formula. The position is that of the other prover, and so no more than a hint.
#[derive(Clone, Debug, Default)]
pub struct Target {
    /// The side of the sequent.
    pub side: Option<Side>,
    /// The place on that side, from 0.
    pub index: Option<usize>,
    /// Whether it is the last formula on that side.
    pub is_last: bool,
    /// The way from there to a subformula.
    pub path: Vec<usize>,
    /// The whole formula.
    pub formula: Option<Formula>,
    /// The subformula.
    pub focus: Option<Formula>,
}

/// What a step does.
#[derive(Clone, Debug)]
pub enum Action {
    /// Closes the goal.
    Close(Closer),
    /// Takes the conclusions apart up to their loops and ODEs.
    Unfold,
    /// Applies the rules of all connectives.
    Propositional,
    /// Simplifies, which changes nothing here but tells which facts matter.
    Simplify,
    /// Applies the rule of a connective.
    Connective(Side, Connective),
    /// Makes a conjunction of two boxes from the box of a conjunction.
    SplitBox,
    /// Moves a negation from this side to the other.
    Negation(Side),
    /// Drops `\forall` on the right or `\exists` on the left.
    Skolemize(Side),
    /// Instantiates `\forall` on the left or `\exists` on the right.
    Instantiate {
        /// The side.
        side: Side,
        /// The instance.
        term: Term,
        /// Whether the quantified formula stays.
        keeps: bool,
    },
    /// Shows that something has this property, and that it is then a witness.
    Witness(Formula),
    /// Sets a formula aside.
    Hide,
    /// Sets aside all other formulas: on this side, or on both.
    HideOthers(Option<Side>),
    /// Proves a formula and uses it.
    Cut(Formula),
    /// Puts this formula for another. In it, `abbrv(e)` names a term and `expand(e)` also gives its cases.
    Edit(Formula),
    /// Names a term.
    Abbreviate(Term, Option<Var>),
    /// Substitutes by an equation.
    Replace(Towards),
    /// Adds a lemma to the hypotheses.
    Lemma(String),
    /// Takes apart the outermost construct of a program.
    Program(Statement),
    /// Makes a disjunction of two diamonds from the diamond of a disjunction.
    SplitDiamond,
    /// Reaches a goal by running a loop twice.
    RunTwice,
    /// Drops a program that cannot change its postcondition.
    Vacuous,
    /// Proves a loop by this invariant.
    Loop(Formula),
    /// Proves that a loop arrives, by this counter and variant.
    Converge(Var, Formula),
    /// Strengthens a postcondition.
    Monotone(Formula),
    /// Replaces an ODE by its solution.
    Solve,
    /// Assumes an ODE's domain at the start.
    Start,
    /// Differential cut.
    DiffCut(Formula),
    /// Differential cuts that automation shows.
    DiffInvariants(Vec<Formula>),
    /// Replaces an ODE's domain.
    Refine(Formula),
    /// Differential weakening, which keeps what is known of the start.
    Weaken,
    /// Differential induction, which leaves its premises.
    DiffInduction,
    /// Differential ghosts, with the new postcondition.
    Ghost(Vec<Binding>, Option<Formula>),
    /// A step that has no counterpart.
    Unknown,
}

/// The constructs of programs that an equivalence takes apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statement {
    /// `x := e`
    Assign,
    /// `x := *`
    Any,
    /// `?Q`
    Test,
    /// `a ++ b`
    Choice,
    /// `a b`
    Sequence,
    /// `{a}*`
    Loop,
    /// `{a}^@`
    Dual,
}

/// The method that a plan names for a leaf. Automation is tried as well.
#[derive(Clone, Debug)]
pub enum Closer {
    /// None in particular.
    Any,
    /// The postcondition of an ODE is an invariant.
    Invariant,
    /// It is a Darboux polynomial with this cofactor.
    Darboux(Option<Term>),
    /// It is a barrier.
    Barrier,
    /// It is reached at this rate.
    Variant(Option<Term>),
}

impl Step {
    /// The variables that are free in the terms and formulas that it has for arithmetic.
    pub(super) fn reads(&self) -> Variables {
        let own = match &self.action {
            Action::Instantiate { term, .. } | Action::Abbreviate(term, _) => term.free().clone(),
            Action::Cut(formula) | Action::Edit(formula) | Action::Witness(formula) => {
                formula.free().clone()
            }
            _ => Variables::default(),
        };
        let quoted = self.using.iter().flatten().chain(&self.target.formula);
        quoted.fold(own, |all, formula| all.union(formula.free()))
    }
}

impl Action {
    /// Whether automation would have to guess it.
    pub(super) fn holds_insight(&self) -> bool {
        if let Self::Program(statement) = self {
            return *statement == Statement::Loop;
        }
        !matches!(
            self,
            Self::Close(_)
                | Self::Unfold
                | Self::Propositional
                | Self::Simplify
                | Self::SplitBox
                | Self::Connective(Side::Right, _)
                | Self::Connective(_, Connective::And)
                | Self::Negation(_)
                | Self::Skolemize(_)
                | Self::Vacuous
                | Self::Start
                | Self::Replace(_)
        )
    }
}

/// The steps of a sequence with those of its branches, in the order of writing.
pub(super) fn steps_of(plan: &[Plan]) -> impl Iterator<Item = &Step> {
    let mut pending = vec![plan.iter()];
    std::iter::from_fn(move || {
        loop {
            match pending.last_mut()?.next() {
                None => _ = pending.pop(),
                Some(Plan::Step(step)) => return Some(&**step),
                Some(Plan::Branches(all)) => {
                    pending.extend(all.iter().rev().map(|it| it.plan.iter()));
                }
                Some(Plan::Each(inner) | Plan::Repeat(inner, _)) => pending.push(inner.iter()),
                Some(Plan::Either(first, second)) => pending.extend([second.iter(), first.iter()]),
            }
        }
    })
}
