//! Finding a run that makes a formula true, and proving that it does.
//!
//! Both are the same walk over the goal `state ⊢ formula`. While searching, the initial values, chosen values
//! and durations are unknown constants, and the arithmetic leaves are conditions on them. Once those have a
//! solution, the walk is repeated with its numbers, and the leaves are proved.

use super::negation::expose;
use crate::error::{Result, State, attempt};
use crate::ode::solve;
use crate::proof::Effort;
use crate::rules::programs::{self, Construct};
use crate::rules::{assignment, quantifiers};
use crate::search::auto;
use crate::search::ode::{orbit, variant};
use crate::search::simulate::Simulation;
use crate::search::simulate::recipe::{Decision, Recipe, Value};
use crate::search::unfold::{Odes, unfold_within};
use crate::syntax::atoms::numeral;
use crate::syntax::{Shape, any_of, nodes};
use crate::{Context, Error, Goal, Proof, arith};
use dlproof_kernel::{
    Binding, Bindings, Connective, Expr, Formula, FormulaKind, Modality, Position, ProgramKind,
};
use dlproof_kernel::{Quantifier, Relation, Sequent, Symbol, Term, TermKind, Var};

use std::cell::OnceCell;

/// The numbers of rounds, of all loops together, that are tried in turn.
const ROUNDS: [usize; 7] = [0, 1, 2, 4, 8, 16, 40];
/// How much counted work, in milliseconds, a part of the formula gets that no run can show.
const PROOF_WORK: u64 = 60;
/// How much simulating the statement gets.
const SIMULATION_WORK: u64 = 30;
/// How much the search gets before it turns to solutions with `exp`, `sin` and `cos`.
const FIRST_TRY_WORK: u64 = 400;
const CLAIM: Position = Position { side: dlproof_kernel::Side::Right, index: 0 };

/// A run, with the proof of `state ⊢ !statement` for the state that it starts in.
pub(super) struct Found {
    pub(super) proof: Proof,
    pub(super) recipe: Recipe,
    /// The run in its unknowns, and their values.
    pub(super) walk: Walk,
    pub(super) state: State,
    /// The search saw no run with fewer rounds than this.
    pub(super) fewest_rounds: usize,
    pub(super) solves_exponentials: bool,
}

/// Looks for a run on which the statement fails.
pub(super) fn falsify(
    cx: &Context,
    statement: &Sequent,
    simulation: &Simulation,
) -> Result<Option<Found>> {
    let first_try = cx.limited(FIRST_TRY_WORK);
    let mut first = Search::new(&first_try, statement, simulation, false);
    match attempt(first.deepen())?.flatten() {
        None if first.simulated.get() == Some(&true) => {
            Search::new(cx, statement, simulation, true).deepen()
        }
        found => Ok(found),
    }
}

pub(super) struct Search<'a, 's> {
    pub(super) cx: &'a Context,
    simulation: &'a Simulation<'s>,
    /// The statement's negation.
    claim: Formula,
    /// The variables and constants that make up a state.
    names: Vec<Term>,
    ran_out_of_rounds: bool,
    /// Whether an ODE without a polynomial solution is solved with `exp`, `sin` and `cos`, or left to `dV`.
    solves_exponentials: bool,
    simulated: OnceCell<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fork {
    /// The second way is another round. Loops inside each other differ in how many they hold.
    Loop {
        loops: usize,
    },
    /// The second way lets time pass.
    Ode,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Turn {
    pub(super) at: Fork,
    pub(super) is_second: bool,
}

/// A walk in progress.
#[derive(Clone)]
pub(super) struct Walk {
    /// The goals that are still to be walked, the next one last.
    pending: Vec<Goal>,
    /// The arithmetic goals that were reached, and those about all runs of a program.
    leaves: Vec<Goal>,
    pub(super) conditions: Vec<Formula>,
    pub(super) turns: Vec<Turn>,
    pub(super) unknowns: Vec<Term>,
    /// The unknowns' values, when the walk is repeated.
    values: Option<Vec<Term>>,
    rounds: usize,
    pub(super) run: Recipe,
}

impl Walk {
    pub(super) fn values_in(&self, state: &State) -> Vec<Term> {
        let value = |unknown| state.value(unknown).map_or_else(|| 0.into(), |at| numeral(&at));
        self.unknowns.iter().map(value).collect()
    }

    /// The next number, or an unknown for it.
    fn number(&mut self, unknown: Option<&Term>) -> Term {
        let index = self.unknowns.len();
        let fresh = || Term::new(TermKind::Apply(Symbol::new(&format!("?{index}")), vec![]));
        self.unknowns.push(unknown.cloned().unwrap_or_else(fresh));
        self.values
            .as_ref()
            .map_or(&self.unknowns, |values| values)
            .get(index)
            .cloned()
            .unwrap_or_else(|| 0.into())
    }
}

impl<'a, 's> Search<'a, 's> {
    pub(super) fn new(
        cx: &'a Context,
        statement: &Sequent,
        simulation: &'a Simulation<'s>,
        solves_exponentials: bool,
    ) -> Self {
        let claim = as_formula(statement).not();
        let mut names: Vec<Term> = claim.free().to_vec().iter().map(Term::from).collect();
        for node in nodes(&claim) {
            if let Expr::Term(term) = node
                && matches!(term.kind(), TermKind::Apply(_, arguments) if arguments.is_empty())
                && !names.contains(&term)
            {
                names.push(term);
            }
        }
        let (ran_out_of_rounds, simulated) = (true, OnceCell::new());
        Self { cx, simulation, claim, names, ran_out_of_rounds, solves_exponentials, simulated }
    }

    /// Explores the walks with more and more rounds.
    fn deepen(&mut self) -> Result<Option<Found>> {
        let mut fewest_rounds = 0;
        for rounds in ROUNDS {
            if !std::mem::take(&mut self.ran_out_of_rounds) {
                break;
            }
            let (walk, _) = self.start(None, rounds);
            if let Some(found) = self.explore(walk)? {
                return Ok(Some(Found { fewest_rounds, ..found }));
            }
            fewest_rounds = rounds + 1;
        }
        Ok(None)
    }

    fn start(&self, values: Option<Vec<Term>>, rounds: usize) -> (Walk, Goal) {
        let (pending, leaves, conditions, turns, unknowns, run) = Default::default();
        let mut walk = Walk { pending, leaves, conditions, turns, unknowns, values, rounds, run };
        for name in &self.names {
            let value = walk.number(Some(name).filter(|name| name.free().is_empty()));
            walk.run.start.push(Value { name: name.clone(), value });
        }
        let state = walk.run.start.iter().map(|Value { name, value }| Relation::Eq.of(name, value));
        let root = Goal::new(Sequent::new(state, [self.claim.clone()]));
        walk.pending.push(root.clone());
        (walk, root)
    }

    fn explore(&mut self, mut walk: Walk) -> Result<Option<Found>> {
        while let Some(goal) = walk.pending.pop() {
            if !is_fork(goal.claim()?) {
                if attempt(self.step(&mut walk, &goal))?.is_none() {
                    return Ok(None);
                }
                continue;
            }
            let impossible = Goal::new(Sequent::new(walk.conditions.clone(), []));
            if attempt(self.cx.at_most(Effort::Quick).arith(&impossible))?.is_some() {
                return Ok(None);
            }
            for second in [false, true] {
                self.cx.budget.spend(100)?;
                let mut branch = walk.clone();
                if attempt(self.turn(&mut branch, &goal, second))?.is_some()
                    && let Some(found) = self.explore(branch)?
                {
                    return Ok(Some(found));
                }
            }
            return Ok(None);
        }
        self.realise(&walk)
    }

    /// Solves the walk's conditions, and repeats it with the solution.
    fn realise(&mut self, walk: &Walk) -> Result<Option<Found>> {
        // A leaf about all runs gives no condition, so a few kinds of state are tried for it.
        let is_exact = walk.conditions.len() == walk.leaves.len();
        let compared = |relation: Relation| {
            walk.unknowns.iter().map(|unknown| relation.of(unknown, 0)).collect()
        };
        let rising =
            walk.unknowns.windows(2).map(|pair| Relation::Lt.of(&pair[0], &pair[1])).collect();
        let wishes: [Vec<Formula>; 4] =
            [vec![], compared(Relation::Gt), compared(Relation::Lt), rising];
        for wish in wishes.iter().take(if is_exact { 1 } else { wishes.len() }) {
            let conditions = Sequent::new(walk.conditions.iter().chain(wish).cloned(), []);
            let Some(state) = arith::counterexample(self.cx, &conditions, Effort::Normal) else {
                continue;
            };
            if let Some(found) = attempt(self.repeat(walk.clone(), state))? {
                return Ok(Some(found));
            }
        }
        self.cx.poll().map(|()| None)
    }

    /// Proves that the walk is a run, with these values for its unknowns.
    pub(super) fn repeat(&mut self, walk: Walk, state: State) -> Result<Found> {
        let (exact, root) = self.retrace(&walk.turns, Some(walk.values_in(&state)))?;
        for leaf in &exact.leaves {
            auto::search(&self.cx.limited(PROOF_WORK), leaf)?;
        }
        let (proof, solves_exponentials) = (root.finish()?, self.solves_exponentials);
        Ok(Found { proof, recipe: exact.run, walk, state, fewest_rounds: 0, solves_exponentials })
    }

    /// The walk that takes these turns.
    pub(super) fn retrace(
        &mut self,
        turns: &[Turn],
        values: Option<Vec<Term>>,
    ) -> Result<(Walk, Goal)> {
        let (mut walk, root) = self.start(values, usize::MAX);
        let mut turns = turns.iter();
        while let Some(goal) = walk.pending.pop() {
            if is_fork(goal.claim()?) {
                self.turn(&mut walk, &goal, turns.next().ok_or(Error::Exhausted)?.is_second)?;
            } else {
                self.step(&mut walk, &goal)?;
            }
        }
        Ok((walk, root))
    }

    /// Takes one of the two ways at a fork.
    fn turn(&mut self, walk: &mut Walk, goal: &Goal, second: bool) -> Result<()> {
        let claim = goal.claim()?;
        let is_loop = |node: &Expr| matches!(node, Expr::Program(it) if matches!(it.kind(), ProgramKind::Loop(_)));
        let at = match claim.modal(Modality::Diamond).map(|(program, _)| program.kind()) {
            Some(ProgramKind::Loop(body)) => {
                Fork::Loop { loops: nodes(body).filter(is_loop).count() }
            }
            Some(ProgramKind::Ode(_)) => Fork::Ode,
            _ => Fork::Other,
        };
        walk.turns.push(Turn { at, is_second: second });
        let choose = |goal: &Goal| goal.intro()?.hide(Position::right(usize::from(!second)));
        let Some((program, _)) = claim.modal(Modality::Diamond) else {
            walk.pending.push(choose(goal)?);
            return Ok(());
        };
        match program.kind() {
            ProgramKind::Ode(_) if second => return self.evolve(walk, goal),
            ProgramKind::Ode(_) => {
                walk.run.decisions.push(Decision::Evolves(program.clone(), 0.into()));
                walk.pending.push(variant::at_once(goal)?);
                return Ok(());
            }
            ProgramKind::Choice(a, b) => {
                let branch = if second { b } else { a };
                walk.run.decisions.extend(
                    (!matches!(branch.kind(), ProgramKind::Choice(..)))
                        .then(|| Decision::Takes(branch.clone())),
                );
            }
            _ if second => {
                self.ran_out_of_rounds |= walk.rounds == 0;
                walk.rounds = walk.rounds.checked_sub(1).ok_or(Error::Exhausted)?;
                walk.run.decisions.push(Decision::Repeats);
            }
            _ => walk.run.decisions.push(Decision::Stops),
        }
        walk.pending.push(choose(&programs::unfold(self.cx, goal, &CLAIM.into())?)?);
        Ok(())
    }

    /// Following an ODE without a solution is costly, and in vain if the statement is true.
    fn is_broken_by_simulation(&self) -> bool {
        let simulate = || self.simulation.within(self.cx, SIMULATION_WORK).is_some();
        *self.simulated.get_or_init(simulate)
    }

    fn evolve(&self, walk: &mut Walk, goal: &Goal) -> Result<()> {
        let program = goal.modal_claim()?.1.clone();
        let mut solved = solve::by_solution(self.cx, goal, &CLAIM.into())?;
        // `auto` would know that a rotation gets there, but only its solution tells when.
        if solved.is_none() && (self.solves_exponentials || orbit::applies(self.cx, goal)) {
            solved = solve::by_exponential_solution(self.cx, goal, &CLAIM.into())?;
        }
        let Some(solved) = solved else {
            if !self.is_broken_by_simulation() {
                return Err(Error::Exhausted);
            }
            walk.run.decisions.push(Decision::Reaches(program));
            walk.leaves.push(goal.clone());
            return Ok(());
        };
        let duration = walk.number(None);
        walk.pending.push(quantifiers::instantiate(self.cx, &solved, CLAIM, &duration)?);
        walk.run.decisions.push(Decision::Evolves(program, duration));
        Ok(())
    }

    /// Takes a step that needs no decision.
    fn step(&self, walk: &mut Walk, goal: &Goal) -> Result<()> {
        self.cx.budget.spend(200)?;
        let claim = goal.claim()?;
        if !claim.has_modality() {
            walk.conditions.push(in_unknowns(goal, claim)?);
            walk.leaves.push(goal.clone());
        } else if let Some(law) = expose(claim)? {
            walk.pending.push(goal.rewrite_claim(law)?);
        } else if claim.joined(Connective::And).is_some() {
            walk.pending.extend(goal.both()?.into_iter().rev());
        } else if let Some((var, _)) = claim.quantified(Quantifier::Exists) {
            let value = walk.number(None);
            walk.pending.push(quantifiers::instantiate(self.cx, goal, CLAIM, &value)?);
            walk.run.decisions.push(Decision::Picks(Value { name: var.into(), value }));
        } else if claim.modal(Modality::Diamond).is_some() {
            walk.pending.push(match Construct::leading(claim) {
                Some(Construct::Assign) => {
                    assignment::unfold_diamond(self.cx, goal, &CLAIM.into())?
                }
                _ => programs::unfold(self.cx, goal, &CLAIM.into())?,
            });
        } else {
            let solved = unfold_within(self.cx, goal.clone(), &CLAIM.into(), Odes::Solve)?;
            if !solved.claim()?.has_modality() {
                walk.conditions.push(in_unknowns(&solved, solved.claim()?)?);
            }
            walk.leaves.push(goal.clone());
        }
        Ok(())
    }
}

fn is_fork(claim: &Formula) -> bool {
    match claim.modal(Modality::Diamond) {
        Some((program, _)) => matches!(
            program.kind(),
            ProgramKind::Choice(..) | ProgramKind::Loop(_) | ProgramKind::Ode(_)
        ),
        None => claim.joined(Connective::Or).is_some() && claim.has_modality(),
    }
}

/// `formula` with each variable replaced by its value. The hypotheses define them, each by earlier ones.
fn in_unknowns(goal: &Goal, formula: &Formula) -> Result<Formula> {
    let mut values: Vec<Binding> = Vec::new();
    let defined = |term: &Term| {
        if let TermKind::Var(var) = term.kind() { Some::<Var>(var.clone()) } else { None }
    };
    for hypothesis in goal.hypotheses() {
        if let FormulaKind::Compare(Relation::Eq, name, value) = hypothesis.kind()
            && let Some(var) = defined(name)
        {
            let term = Bindings::new(values.clone())
                .map_or(Ok(value.clone()), |known| value.substitute(&known))?;
            values.push(Binding { var, term });
        }
    }
    Ok(Bindings::new(values).map_or(Ok(formula.clone()), |values| formula.substitute(&values))?)
}

/// The formula that is true in the same states as the sequent.
pub(super) fn as_formula(sequent: &Sequent) -> Formula {
    let conclusions = any_of(sequent.succedent());
    if sequent.antecedent().is_empty() {
        conclusions
    } else {
        Formula::all(sequent.antecedent().to_vec()).implies(&conclusions)
    }
}
