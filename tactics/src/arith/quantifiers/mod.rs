//! Quantifiers. An existential claim gets a witness. A universal one is first instantiated at the
//! ends of its range, and then wherever a proposed state shows it to fail.

mod block;
mod points;
mod rows;
mod shape;
mod solution;
mod witness;

use dlproof_algebra::{Budget, Real, Stop};
use dlproof_kernel::{Axiom, Bindings, Formula, FormulaKind, Quantifier, RealAxiom, Term, Var};

use super::boolean::{Case, Kind, Literal, Origin};
use super::claim::Claim;
use super::solver::{Answer, Progress, Quantified, Solver};
use super::state::situate;
use super::unknowns::arguments;
use crate::error::{Doubt, State};
use crate::syntax::atoms::numeral;
use points::TestPoint;
use rows::Row;

/// Instances at mere numbers each exclude little, so only this many are tried for one quantifier.
const MAX_NUMERICAL_INSTANCES: usize = 6;

/// Beyond these, instances feed on each other and will not lead to a proof.
const MAX_INSTANCES: usize = 64;
const MAX_TERM_SIZE: usize = 600;

/// The parts of a quantified literal.
struct Binder {
    var: Var,
    body: Formula,
    /// What the literal claims, which for a false one is the dual of its formula's quantifier.
    quantifier: Quantifier,
}

impl Solver<'_> {
    fn binder(&self, literal: Literal) -> Option<Binder> {
        let node = &self.engine.nodes[literal.node()];
        let (Kind::Quantified { universal }, FormulaKind::Quantified(_, var, body)) =
            (&node.kind, node.formula.kind())
        else {
            return None;
        };
        let quantifier =
            if *universal == literal.truth() { Quantifier::Forall } else { Quantifier::Exists };
        Some(Binder { var: var.clone(), body: body.clone(), quantifier })
    }

    /// Takes the first steps on the quantifiers that are new in `case`, and says whether there were any.
    pub(super) fn open_quantifiers(&mut self, case: &Case, budget: &Budget) -> Result<bool, Stop> {
        let before = self.quantified.len();
        for &literal in &case.literals {
            match self.binder(literal).filter(|_| !self.quantified.contains_key(&literal)) {
                Some(Binder { var, body, quantifier: Quantifier::Forall }) => {
                    self.quantified.insert(literal, Quantified::default());
                    for end in shape::ends(&var, &body) {
                        self.instantiate(literal, end, budget)?;
                    }
                    self.instantiate_at_matches(literal, case, budget)?;
                }
                Some(_) => drop(self.skolemize(literal, budget)?),
                None => {}
            }
        }
        Ok(self.quantified.len() > before)
    }

    /// Looks for a universal claim of the case that does not hold in `state`. One that can neither be
    /// confirmed nor instantiated matters only if it is `essential`.
    pub(super) fn check_universals(
        &mut self,
        case: &Case,
        essential: &Case,
        state: &State,
        budget: &Budget,
    ) -> Result<Option<Progress>, Stop> {
        let mut failing = Vec::new();
        // An instance follows its quantifier, and is the better place to learn.
        for &literal in case.literals.iter().rev() {
            let Some(Binder { var, body, quantifier: Quantifier::Forall }) = self.binder(literal)
            else {
                continue;
            };
            match self.check_block(literal, state, budget)? {
                Some(Row::Holds) => continue,
                Some(Row::Excluded) => return Ok(Some(Progress::Learnt)),
                None => {}
            }
            let denied = Claim { formula: body, ..self.engine.claim(literal) }.opposite();
            match self.ask(state, denied, std::slice::from_ref(&var), budget)? {
                Answer::Valid => {}
                _ if self.instantiate_by_analogy(literal, case, state, budget)? => {
                    return Ok(Some(Progress::Learnt));
                }
                answer => failing.push((literal, var, answer)),
            }
        }
        let mut doubt = None;
        for (literal, var, answer) in failing {
            let obstacle = match answer {
                _ if self.instantiate_at_arguments(literal, case, budget)? => None,
                Answer::Invalid(failure)
                    if self.exclude(literal, &state.with(&var, &failure), budget)? =>
                {
                    None
                }
                Answer::Unknown(obstacle)
                    if obstacle.is_undefined_value()
                        && self.exclude_pole(literal, state, budget)? =>
                {
                    None
                }
                Answer::Unknown(obstacle) => Some(obstacle),
                _ => Some(Doubt::NoInstance(self.engine.claim(literal).formula)),
            };
            match obstacle {
                None => return Ok(Some(Progress::Learnt)),
                Some(obstacle) if essential.literals.contains(&literal) => {
                    doubt = Some(Progress::Stuck(obstacle, vec![literal]))
                }
                Some(_) => {}
            }
        }
        Ok(doubt)
    }

    /// Asks whether `claim` fails in `state`, whatever values the `free` variables have.
    fn ask(
        &self,
        state: &State,
        claim: Claim,
        free: &[Var],
        budget: &Budget,
    ) -> Result<Answer, Stop> {
        self.answer(state, claim, free, false, budget)
    }

    /// The same, where a state will do in which `claim` holds for some value of a term such as `1/0`.
    fn ask_with_poles(
        &self,
        state: &State,
        claim: Claim,
        free: &[Var],
        budget: &Budget,
    ) -> Result<Answer, Stop> {
        let is_innermost = shape::Parts::of(&claim.formula).bound.is_empty();
        self.answer(state, claim, free, is_innermost, budget)
    }

    fn answer(
        &self,
        state: &State,
        claim: Claim,
        free: &[Var],
        accepts_poles: bool,
        budget: &Budget,
    ) -> Result<Answer, Stop> {
        budget.spend(100 + 10 * claim.formula.size() as u64)?;
        match situate(state, claim, free) {
            Ok(question) => {
                Solver { accepts_poles, ..Solver::new(self.cx, &question) }.solve(&budget.share(2))
            }
            Err(_) => Ok(Answer::Unknown(Doubt::TooHard)),
        }
    }

    /// Adds the instance at the first of `terms` at which it is new and fails in `state`.
    fn instantiate_at_failure(
        &mut self,
        literal: Literal,
        terms: Vec<Term>,
        state: &State,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let Some(Binder { var, body, .. }) = self.binder(literal) else { return Ok(false) };
        for term in terms {
            if !self.quantified.get(&literal).is_some_and(|done| done.instances.contains(&term))
                && let Ok(formula) = body.substitute(&Bindings::one(&var, &term))
                && let Answer::Valid =
                    self.ask(state, Claim { formula, ..self.engine.claim(literal) }, &[], budget)?
            {
                return self.instantiate(literal, term, budget);
            }
        }
        Ok(false)
    }

    /// Tries the variables that are known to meet the quantifier's guard, such as other durations
    /// for `\forall t (t >= 0 -> ...)`, and their sums. These instances are simpler than roots.
    fn instantiate_by_analogy(
        &mut self,
        literal: Literal,
        case: &Case,
        state: &State,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let Some(Binder { var, body, .. }) = self.binder(literal) else { return Ok(false) };
        let facts = case
            .literals
            .iter()
            .filter(|fact| fact.truth())
            .map(|fact| &self.engine.nodes[fact.node()].formula);
        let terms = shape::analogues(&var, &body, facts);
        self.instantiate_at_failure(literal, terms, state, budget)
    }

    /// Adds an instance that is meant to fail in `state`, where the bound variable has a bad value.
    fn exclude(&mut self, literal: Literal, state: &State, budget: &Budget) -> Result<bool, Stop> {
        let Some(Binder { var, body, .. }) = self.binder(literal) else { return Ok(false) };
        let cell = points::cell(&var, &body, state, budget)?;
        if self.instantiate_at_failure(literal, cell.landmarks, state, budget)? {
            return Ok(true);
        }
        if let Some(point) = cell.point
            && let Some(term) = self.name(point, &var, budget)?
            && self.instantiate(literal, term, budget)?
        {
            return Ok(true);
        }
        let record = self.quantified.entry(literal).or_default();
        record.numerical += 1;
        if record.numerical > MAX_NUMERICAL_INSTANCES {
            return Ok(false);
        }
        let point = match state.real(&Term::from(&var)) {
            Real::Rational(value) => TestPoint::Term(numeral(&value)),
            Real::Root(root) => TestPoint::of_root(&root, &var),
        };
        match self.name(point, &var, budget)? {
            Some(term) => self.instantiate(literal, term, budget),
            None => Ok(false),
        }
    }

    /// Adds an instance that fails in `state` for some value of a term such as `1/0`. The next solution avoids that.
    fn exclude_pole(
        &mut self,
        literal: Literal,
        state: &State,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let claim = self.engine.claim(literal);
        let (vars, body) = shape::row(&claim.formula);
        let denied = Claim { formula: body.clone(), side: claim.side }.opposite();
        let Answer::Invalid(failure) = self.ask_with_poles(state, denied, &vars, budget)? else {
            return Ok(false);
        };
        let tuple = vars.iter().map(|var| Some(numeral(&failure.value(&var.into())?))).collect();
        let is_due = self
            .quantified
            .get(&literal)
            .is_none_or(|done| done.tuples.len() < MAX_NUMERICAL_INSTANCES);
        match tuple {
            Some(tuple) if is_due => self.instantiate_row(literal, tuple, budget),
            _ => Ok(false),
        }
    }

    /// Instantiates a claim about symbols at what the sequent applies symbols to.
    fn instantiate_at_arguments(
        &mut self,
        literal: Literal,
        case: &Case,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let Some(Binder { var, body, .. }) = self.binder(literal) else { return Ok(false) };
        if !shape::is_argument(&var, &(&body).into()) {
            return Ok(false);
        }
        let terms = self.engine.unknowns.terms();
        let mut candidates: Vec<_> =
            case.applications.iter().flat_map(|&var| arguments(&terms[var])).collect();
        for literal in &case.literals {
            if let FormulaKind::Predicate(_, arguments) =
                self.engine.nodes[literal.node()].formula.kind()
            {
                candidates.extend(arguments.iter().cloned());
            }
        }
        candidates
            .into_iter()
            .try_fold(false, |any, term| Ok(self.instantiate(literal, term, budget)? || any))
    }

    /// A term for a test point. A root without a formula is the witness of the intermediate value axiom.
    fn name(&mut self, point: TestPoint, var: &Var, budget: &Budget) -> Result<Option<Term>, Stop> {
        let (term, low, high) = match point {
            TestPoint::Term(term) => return Ok(Some(term)),
            TestPoint::Zero { term, low, high } => (term, low, high),
        };
        let axiom = Axiom::Real(RealAxiom::IntermediateValue { var: var.clone(), term, low, high });
        let Some(literal) = self.add_axiom(axiom, budget)? else { return Ok(None) };
        let Kind::Both(_, [_, denied]) = self.engine.nodes[literal.node()].kind else {
            return Ok(None);
        };
        Ok(self.skolemize(!denied, budget)?.as_ref().map(Term::from))
    }

    /// Says whether the instance is new.
    fn instantiate(&mut self, literal: Literal, term: Term, budget: &Budget) -> Result<bool, Stop> {
        let instances = &mut self.quantified.entry(literal).or_default().instances;
        if instances.contains(&term)
            || instances.len() >= MAX_INSTANCES
            || term.size() > MAX_TERM_SIZE
        {
            return Ok(false);
        }
        instances.push(term.clone());
        let Some(instance) = self.instance(literal, term, budget)? else { return Ok(false) };
        self.engine.nodes[literal.node()].consequences[usize::from(literal.truth())].push(instance);
        Ok(true)
    }

    /// The literal of an instance, which from now on follows from the quantified one.
    fn instance(
        &mut self,
        literal: Literal,
        term: Term,
        budget: &Budget,
    ) -> Result<Option<Literal>, Stop> {
        let Some(Binder { var, body, .. }) = self.binder(literal) else { return Ok(None) };
        budget.spend(body.size() as u64 * (4 + term.size() as u64 / 4))?;
        let Ok(formula) = body.substitute(&Bindings::one(&var, &term)) else { return Ok(None) };
        let instance =
            self.engine.literal(&Claim { formula, ..self.engine.claim(literal) }, budget)?;
        self.engine.add_nogood(vec![literal, !instance], Origin::Instance(literal, term));
        Ok(Some(instance))
    }
}
