//! The loop that joins the parts: the Boolean search proposes a case, arithmetic decides it, and a
//! solution is checked against what arithmetic cannot see: functions and quantifiers.

use dlproof_algebra::{Budget, Point, Stop};

use super::boolean::{Case, Kind, Origin, Outcome};
use super::claim::{Claim, take_apart};
use super::conjunction;
use super::derivation::Verdict;
use super::functions::Reality;
use super::poles::STEPS_AFTER_POLE;
use super::solver::{Answer, Pair, Progress, Solver};
use crate::error::Doubt;
use crate::syntax::Function;
use crate::{Error, Goal};

/// After this many conflicts, disjunctions are searched for shared bounds.
const CONFLICTS_BEFORE_HULLS: usize = 60;

/// Once no proof is possible, this many more cases are searched for a counterexample.
const CASES_WITHOUT_HOPE: usize = 12;

impl Solver<'_> {
    /// Fails only if it is interrupted.
    pub fn solve(&mut self, budget: &Budget) -> Result<Answer, Stop> {
        let answer = match self.run(budget) {
            Err(Stop::Exhausted) => Answer::Unknown(Doubt::TooHard),
            answer => answer?,
        };
        Ok(match (answer, self.obstacles.first()) {
            (Answer::Valid | Answer::Unknown(_), Some(obstacle)) => {
                Answer::Unknown(obstacle.clone())
            }
            (answer, _) => answer,
        })
    }

    /// Closes the goal, whose sequent was found valid.
    pub fn close(&self, goal: &Goal) -> Result<(), Error> {
        let resolution = self.engine.resolution(&self.cx.budget)?;
        let mut used = self.witnesses.iter().filter(|w| resolution.premises.contains(&w.axiom));
        resolution.close(
            &used.try_fold(take_apart(goal)?, |goal, witness| {
                witness.introduce(&self.engine, &goal)
            })?,
        )
    }

    fn run(&mut self, budget: &Budget) -> Result<Answer, Stop> {
        let premises = Claim::parts(&self.sequent, budget)?;
        self.engine.fix_variables(&premises, budget)?;
        self.premises = premises.len();
        for claim in premises {
            let literal = self.engine.literal(&claim, budget)?;
            self.engine.add_premise(literal);
            self.engine.roots.push(literal);
        }
        let (mut patience, mut allowance) = (CONFLICTS_BEFORE_HULLS, budget.clone());
        while self.obstacles.len() <= CASES_WITHOUT_HOPE {
            let budget = &allowance;
            match self.engine.search(patience, budget)? {
                Some(Outcome::Contradiction) => return Ok(Answer::Valid),
                Some(Outcome::Open(case)) => match self.examine(&case, budget)? {
                    Progress::Learnt => {}
                    Progress::Counterexample(state) => return Ok(Answer::Invalid(state)),
                    Progress::Stuck(obstacle, literals) => {
                        if obstacle.is_undefined_value() {
                            allowance = budget.limited(STEPS_AFTER_POLE);
                        }
                        self.obstacles.push(obstacle);
                        self.engine.add_nogood(literals, Origin::Unproved);
                    }
                },
                None => {
                    patience = usize::MAX;
                    match self.engine.add_hulls(&budget.share(3)) {
                        Err(Stop::Exhausted) => {}
                        result => result?,
                    }
                    if let Some(case) = self.engine.common_case(budget)?
                        && let Verdict::Refuted(refutation) =
                            self.decide(&case, &budget.share(32))?
                    {
                        self.engine.reject(refutation);
                    }
                }
            }
        }
        Ok(Answer::Unknown(Doubt::TooHard))
    }

    fn decide(&self, case: &Case, budget: &Budget) -> Result<Verdict, Stop> {
        let facts = case.literals.iter().filter_map(|&literal| self.engine.fact(literal)).collect();
        conjunction::decide(facts, &self.engine.aliases(), budget)
    }

    fn examine(&mut self, case: &Case, budget: &Budget) -> Result<Progress, Stop> {
        if self.open_quantifiers(case, budget)? || self.add_basic_laws(case, budget)? {
            return Ok(Progress::Learnt);
        }
        let unrelated = self.unrelated_pairs(case, budget)?;
        let allowance = match () {
            () if !self.obstacles.is_empty() => budget.share(4),
            () if unrelated.iter().any(|pair| pair.is_uninterpreted(&self.engine)) => {
                budget.share(4)
            }
            () => budget.limited(budget.remaining() - budget.remaining() / 8),
        };
        match self.decide(case, &allowance)? {
            Verdict::Refuted(refutation) => self.engine.reject(refutation),
            Verdict::Satisfied(mut point) => {
                self.engine.complete(&mut point, budget)?;
                return self.check(case, &point, unrelated, budget);
            }
            Verdict::Unknown => {
                let promising: Vec<_> = unrelated
                    .into_iter()
                    .filter(|pair| pair.is_uninterpreted(&self.engine))
                    .collect();
                if promising.is_empty() {
                    return Ok(Progress::Stuck(Doubt::TooHard, case.literals.clone()));
                }
                promising.into_iter().try_for_each(|pair| self.relate(pair, budget))?;
            }
        }
        Ok(Progress::Learnt)
    }

    /// Checks that a solution of the case's comparisons is a state in which the case holds.
    fn check(
        &mut self,
        case: &Case,
        point: &Point,
        unrelated: Vec<Pair>,
        budget: &Budget,
    ) -> Result<Progress, Stop> {
        let before = self.related.len();
        for pair in unrelated {
            if pair.is_broken(&self.engine, point, budget)? {
                self.relate(pair, budget)?;
            }
        }
        if self.related.len() > before {
            return Ok(Progress::Learnt);
        }
        let Some(state) = self.state(case, point, budget)? else {
            return Ok(Progress::Stuck(Doubt::TooHard, case.literals.clone()));
        };
        let essential = self.engine.essence(&self.engine.roots[..self.premises], budget)?;
        let doubt = match self.check_universals(case, &essential, &state, budget)? {
            Some(Progress::Learnt) => return Ok(Progress::Learnt),
            doubt => doubt,
        };
        // An instance that does not exclude the solution may only lack the values of its functions.
        let decisive = if doubt.is_some() { case } else { &essential };
        let is_stuck = self.poles.outlast(&self.engine, &essential, budget);
        let reality = if is_stuck {
            Reality::Unclear
        } else {
            self.face_reality(case, decisive, point, budget)?
        };
        if reality == Reality::Excluded {
            return Ok(Progress::Learnt);
        }
        let engine = &self.engine;
        // A quotient or a root without a value is the likelier cause, so those come first.
        let (functions, others): (Vec<usize>, Vec<usize>) = essential
            .applications
            .iter()
            .partition(|&&var| Function::applied_in(&engine.unknowns.terms()[var]).is_some());
        let unconfirmed = functions.into_iter().filter(|_| reality != Reality::Confirmed);
        let others = others.into_iter().filter(|_| !self.accepts_poles);
        for var in others.chain(unconfirmed) {
            if let Some(guard) =
                engine.applications[var].guard.filter(|&guard| !engine.holds(guard))
            {
                return Ok(Progress::Stuck(
                    Doubt::undetermined(&engine.unknowns.terms()[var], engine.unknowns.terms()),
                    vec![!guard],
                ));
            }
        }
        if let Some(&opaque) = essential
            .literals
            .iter()
            .find(|literal| matches!(engine.nodes[literal.node()].kind, Kind::Opaque))
        {
            return Ok(Progress::Stuck(Doubt::opaque(&engine.claim(opaque).formula), vec![opaque]));
        }
        Ok(doubt.unwrap_or_else(|| Progress::Counterexample(state.restricted_to(&self.sequent))))
    }
}
