//! Quantifiers. An existential claim gets a witness. A universal one is first instantiated at the
//! ends of its range, and then wherever a proposed state shows it to fail.

mod points;
mod witness;

use dlproof_algebra::{Budget, Stop};
use dlproof_kernel::{Axiom, Bindings, Formula, FormulaKind, RealAxiom, Term, Var};

use super::boolean::{Case, Kind, Literal, Origin};
use super::claim::Claim;
use super::solver::{Answer, Progress, Solver};
use super::unknowns::{arguments, numeral};
use super::{Obstacle, State};
use points::TestPoint;
pub(super) use witness::Witness;

/// Instances at mere numbers each exclude little, so only this many are tried for one quantifier.
const MAX_NUMERICAL_INSTANCES: usize = 6;

/// What has been done about a quantified literal.
#[derive(Default)]
pub(super) struct Quantified {
    instances: Vec<Term>,
    numerical: usize,
    witness: Option<Var>,
}

impl Solver<'_> {
    pub(super) fn fresh(&mut self, like: &str) -> Var {
        self.names.get_or_insert_with(|| self.cx.names(&self.sequent)).fresh(like)
    }

    /// The variable and body of a quantified literal, and whether it speaks of all values.
    fn binder(&self, literal: Literal) -> Option<(Var, Formula, bool)> {
        let node = &self.engine.nodes[literal.node()];
        let (Kind::Quantified { universal }, FormulaKind::Quantified(_, var, body)) =
            (&node.kind, node.formula.kind())
        else {
            return None;
        };
        Some((var.clone(), body.clone(), *universal == literal.truth()))
    }

    /// Takes the first steps on the quantifiers that are new in `case`, and says whether there were any.
    pub(super) fn open_quantifiers(&mut self, case: &Case, budget: &Budget) -> Result<bool, Stop> {
        let before = self.quantified.len();
        for &literal in &case.literals {
            match self.binder(literal).filter(|_| !self.quantified.contains_key(&literal)) {
                Some((var, body, true)) => {
                    self.quantified.insert(literal, Quantified::default());
                    for end in points::ends(&var, &body) {
                        self.instantiate(literal, end, budget)?;
                    }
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
        let (mut doubt, mut learnt) = (None, false);
        for &literal in &case.literals {
            let Some((var, body, true)) = self.binder(literal) else { continue };
            let claim = self.engine.claim(literal);
            budget.spend(20 * claim.formula.size() as u64)?;
            let denied = Claim { side: claim.side, formula: body.clone() }.opposite();
            let answer = match state.situate(denied, &var) {
                Ok(question) => Solver::new(self.cx, &question).solve(&budget.share(2))?,
                Err(_) => Answer::Unknown(Obstacle::TooHard),
            };
            match answer {
                Answer::Valid => continue,
                Answer::Invalid(failure)
                    if self.exclude(literal, case, &state.with(&var, &failure), budget)? =>
                {
                    learnt = true
                }
                _ if self.instantiate_at_arguments(literal, case, budget)? => learnt = true,
                _ if !essential.literals.contains(&literal) => {}
                Answer::Unknown(obstacle) => {
                    doubt = doubt.or(Some(Progress::Stuck(obstacle, vec![literal])))
                }
                Answer::Invalid(_) => {
                    doubt = doubt.or(Some(Progress::Stuck(
                        Obstacle::NoInstance(claim.formula),
                        vec![literal],
                    )))
                }
            }
        }
        Ok(if learnt { Some(Progress::Learnt) } else { doubt })
    }

    /// Adds an instance that is meant to fail in `state`, where the bound variable has a bad value.
    fn exclude(
        &mut self,
        literal: Literal,
        case: &Case,
        state: &State,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let Some((var, body, _)) = self.binder(literal) else { return Ok(false) };
        if self.instantiate_at_arguments(literal, case, budget)? {
            return Ok(true);
        }
        if let Some(point) = points::standing_for(&var, &body, state, budget)?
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
            dlproof_algebra::Real::Rational(value) => TestPoint::Term(numeral(&value)),
            dlproof_algebra::Real::Root(root) => TestPoint::of_root(&root, &var),
        };
        match self.name(point, &var, budget)? {
            Some(term) => self.instantiate(literal, term, budget),
            None => Ok(false),
        }
    }

    /// Instantiates a claim about symbols at what the sequent applies symbols to.
    fn instantiate_at_arguments(
        &mut self,
        literal: Literal,
        case: &Case,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let Some((var, body, _)) = self.binder(literal) else { return Ok(false) };
        if !points::is_argument(&var, &(&body).into()) {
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
        let Some((var, body, _)) = self.binder(literal) else { return Ok(false) };
        let instances = &mut self.quantified.entry(literal).or_default().instances;
        if instances.contains(&term) {
            return Ok(false);
        }
        instances.push(term.clone());
        budget.spend(body.size() as u64 * (4 + term.size() as u64 / 4))?;
        let Ok(formula) = body.substitute(&Bindings::one(&var, &term)) else { return Ok(false) };
        let instance =
            self.engine.literal(&Claim { formula, ..self.engine.claim(literal) }, budget)?;
        self.engine.add_nogood(vec![literal, !instance], Origin::Instance(literal, term));
        self.engine.nodes[literal.node()].consequences[usize::from(literal.truth())].push(instance);
        Ok(true)
    }
}
