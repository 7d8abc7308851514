//! Numerical simulation of a statement's programs. Nothing here is checked by the kernel, or proves anything.
//!
//! A [`Simulator`] gives typical runs, for pictures, or looks for a run that breaks the statement.
//! Both are seeded and bounded by counted steps, so they give the same runs each time.

mod event;
mod flow;
mod model;
mod number;
pub(crate) mod recipe;
mod replay;
mod run;
mod sample;
mod simulation;
mod slice;
mod stages;
mod statement;
#[cfg(test)]
mod tests;
mod walk;

pub use run::{Point, Run};
pub(crate) use simulation::Simulation;
pub use slice::Slice;
pub use stages::{Breach, Stage};

use crate::proof::Effort;
use crate::syntax::{Shape, Valuation, any_of, nodes};
use crate::{Context, arith};
use dlproof_algebra::{Random, Stop};
use dlproof_kernel::{
    Expr, Formula, FormulaKind, Program, ProgramKind, Sequent, Symbol, Term, TermKind,
};
use model::{Condition, Model, Step};
use number::{Purpose, Rough};
use sample::Sampler;
use statement::Prosecutor;
use std::fmt;
use walk::Walk;

/// The most nodes of a statement that is simulated.
const MAX_NODES: usize = 50_000;
/// How much counted work, in milliseconds, one run of a picture gets.
const RUN_WORK: u64 = 300;

/// Why a statement cannot be simulated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SimulationError {
    /// It has no modality.
    NoProgram,
    /// It has too many nodes.
    TooLarge,
    /// No state was found that satisfies its assumptions.
    NoState,
    /// No run was found from the states that do.
    NoRun,
    /// No run was found, and the program uses this symbol, which has no body.
    NoBody(Symbol),
}

impl fmt::Display for SimulationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoProgram => f.write_str("it has no program"),
            Self::TooLarge => write!(f, "it has more than {MAX_NODES} nodes"),
            Self::NoState => f.write_str("no state was found that satisfies its assumptions"),
            Self::NoRun => {
                f.write_str("no run was found: its tests or domains fail, or cannot be evaluated")
            }
            Self::NoBody(symbol) => write!(f, "`{}` has no body to simulate", symbol.as_str()),
        }
    }
}

impl std::error::Error for SimulationError {}

/// Which runs to simulate.
#[derive(Clone, Debug)]
pub struct Settings {
    /// How many.
    pub runs: usize,
    /// The time after which a run is cut off.
    pub horizon: f64,
    /// The most rounds of each loop.
    pub rounds: usize,
    /// Another seed gives other runs.
    pub seed: u64,
    /// Initial values, by their index in [`Simulator::quantities`].
    pub fixed: Vec<(usize, f64)>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { runs: 8, horizon: 5.0, rounds: 100, seed: 0, fixed: vec![] }
    }
}

/// A statement that is ready to be simulated.
#[derive(Debug)]
pub struct Simulator {
    model: Model,
    assumed: Vec<Formula>,
    assumptions: Vec<Condition>,
    /// The first program of the conclusion, with those behind it.
    source: Program,
    program: Step,
    post: Condition,
    postcondition: Formula,
    /// The program whose runs are the ways in which the conclusion fails.
    prosecution: Step,
    breaches: Vec<Condition>,
    /// How many of the assumptions are the statement's own, and not premises on the way to the program.
    hypotheses: usize,
}

impl Simulator {
    /// Compiles the statement.
    pub fn new(statement: &Sequent) -> Result<Self, SimulationError> {
        if is_too_large(statement) {
            return Err(SimulationError::TooLarge);
        }
        let (mut assumed, claims) = statement::split(statement);
        let subject = claims.iter().chain(&assumed).find_map(statement::subject);
        let subject = subject.ok_or(SimulationError::NoProgram)?;
        let hypotheses = assumed.len();
        assumed.extend(subject.assumed);
        let mut model = Model::default();
        let (program, post) = (model.step(&subject.program), model.condition(&subject.post));
        let assumptions = assumed.iter().map(|formula| model.condition(formula)).collect();
        let claim = any_of(&claims);
        let mut prosecutor = Prosecutor { model: &mut model, breaches: vec![] };
        let prosecution = prosecutor.show(&claim, false);
        let breaches = prosecutor.breaches;
        let (source, postcondition) = (subject.program, subject.post);
        Ok(Self {
            model,
            assumed,
            assumptions,
            source,
            program,
            post,
            postcondition,
            prosecution,
            breaches,
            hypotheses,
        })
    }

    /// The variables and constants that make up a state.
    pub fn quantities(&self) -> &[Term] {
        &self.model.quantities
    }

    /// What is claimed after the program.
    pub fn postcondition(&self) -> &Formula {
        &self.postcondition
    }

    /// Whether the program has two players. In its [`runs`](Self::runs) both choose at random.
    pub fn is_game(&self) -> bool {
        self.source.is_game()
    }

    /// The value of a term in a state of a run, or NaN if that does not decide it.
    pub fn value(&self, term: &Term, values: &[f64]) -> f64 {
        Valuation(&|name| self.model.find(name).map(|slot| values[slot])).value(term)
    }

    /// Whether the program may change the quantity of this index.
    pub fn changes(&self, quantity: usize) -> bool {
        self.model.quantities[quantity].free().meets(self.source.written())
    }

    /// Whether an ODE of the program has an equation for the quantity of this index.
    pub fn evolves(&self, quantity: usize) -> bool {
        nodes(&self.source).any(|node| {
            matches!(node, Expr::Program(ode) if matches!(ode.kind(), ProgramKind::Ode(_))
                && self.model.quantities[quantity].free().meets(ode.written()))
        })
    }

    /// Runs from states that satisfy the assumptions, as far as those can be evaluated. They all have the same
    /// values for what the program does not change, and the first takes every ODE as far as it goes.
    pub fn runs(&self, cx: &Context, settings: &Settings) -> Result<Vec<Run>, SimulationError> {
        let mut random = Random::new(settings.seed);
        let mut start = vec![Rough::from(0.0); self.model.quantities.len()];
        settings.fixed.iter().for_each(|&(slot, value)| start[slot] = value.into());
        let is_free = |slot: &usize| settings.fixed.iter().all(|(fixed, _)| fixed != slot);
        let mut slots: Vec<usize> = (0..start.len()).filter(is_free).collect();
        let is_plain = |condition: &&Condition| condition.truth(&|_| Some(0.cmp(&0))).is_some();
        let conditions: Vec<_> = self.assumptions.iter().filter(is_plain).cloned().collect();
        let (mut runs, mut failure) = (Vec::<Run>::new(), SimulationError::NoState);
        let (model, purpose) = (&self.model, Purpose::Picture);
        let mut known = self.solve(cx, &settings.fixed);
        for attempt in 0..settings.runs.saturating_mul(2).saturating_add(20) {
            if runs.len() == settings.runs || (attempt >= 20 && runs.is_empty()) {
                break;
            }
            let cx = cx.limited(RUN_WORK);
            let (budget, random, slots_now) = (&cx.budget, &mut random, slots.as_slice());
            let conditions = conditions.as_slice();
            let sampler = Sampler { model, conditions, slots: slots_now, purpose, random, budget };
            let Ok(Some(state)) = begin(sampler, &start, known.as_deref()) else { continue };
            failure =
                self.bodyless_symbol().map_or(SimulationError::NoRun, SimulationError::NoBody);
            let Settings { horizon, rounds, .. } = *settings;
            let is_eager = runs.is_empty();
            let walk = Walk {
                model,
                purpose,
                horizon,
                rounds,
                is_eager,
                is_dive: false,
                breaches: &[],
                random,
                budget,
            };
            let Ok(Some(run)) = walk.run(&self.program, &state) else { continue };
            if run.points().len() > 1 && runs.iter().all(|known| known.points() != run.points()) {
                runs.push(run);
                known = Some(state.clone());
                start = state;
                slots.retain(|&slot| self.changes(slot));
            }
        }
        if runs.is_empty() { Err(failure) } else { Ok(runs) }
    }

    /// A symbol of the program that stands for any program, function or property.
    pub fn bodyless_symbol(&self) -> Option<Symbol> {
        nodes(&self.source).find_map(|node| match &node {
            Expr::Program(program) if let ProgramKind::Symbol(symbol) = program.kind() => {
                Some(symbol.clone())
            }
            Expr::Formula(formula)
                if let FormulaKind::Predicate(symbol, _) | FormulaKind::Property(symbol) =
                    formula.kind() =>
            {
                Some(symbol.clone())
            }
            Expr::Term(term) if let TermKind::Apply(symbol, arguments) = term.kind() => {
                (!arguments.is_empty()).then(|| symbol.clone())
            }
            _ => None,
        })
    }

    /// A state from exact arithmetic, for assumptions that sampling does not hit.
    fn solve(&self, cx: &Context, fixed: &[(usize, f64)]) -> Option<Vec<Rough>> {
        let mut assumed: Vec<_> =
            self.assumed.iter().filter(|f| !f.has_modality()).cloned().collect();
        for &(slot, value) in fixed {
            let numeral = Term::number(num_rational::BigRational::from_float(value)?);
            assumed.push(dlproof_kernel::Relation::Eq.of(&self.model.quantities[slot], numeral));
        }
        let state = arith::counterexample(cx, &Sequent::new(assumed, []), Effort::Normal)?;
        Some(self.model.quantities.iter().map(|name| state.approximate(name).into()).collect())
    }
}

fn is_too_large(statement: &Sequent) -> bool {
    statement.formulas().map(Formula::size).fold(0, usize::saturating_add) > MAX_NODES
}

/// An initial state: a fresh sample, or else one near a state that is known to do.
fn begin(
    mut sampler: Sampler,
    fixed: &[Rough],
    known: Option<&[Rough]>,
) -> Result<Option<Vec<Rough>>, Stop> {
    let mut state = fixed.to_vec();
    if sampler.sample(&mut state)? {
        return Ok(Some(state));
    }
    let Some(known) = known else { return Ok(None) };
    state.copy_from_slice(known);
    sampler.stir(&mut state)?;
    Ok(sampler.is_satisfied(&state).then_some(state))
}
