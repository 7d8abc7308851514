//! A safety problem, as the cuts so far have simplified it.

use super::judge::{AT_LENGTH, Judge};
use super::simulation::{Run, simulate};
use super::{Cut, Oracle, Reason, Safety, VectorField};
use crate::float::FloatRegion;
use crate::{Budget, Constraint, Monomial, Polynomial, Signs, Stop, Var};

const RUNS: usize = 16;

/// A variable that an equation determines, and its value.
pub(crate) fn solve(
    equation: &Constraint,
    is_wanted: impl Fn(Var) -> bool,
) -> Option<(Var, Polynomial)> {
    let polynomial = &equation.polynomial;
    let value = |var: Var| {
        let slope = polynomial.coefficient(&Monomial::var(var));
        let value =
            (!slope.is_zero()).then(|| Polynomial::var(var) - polynomial.scale(&slope.recip()))?;
        (!value.contains(var) && value.degree() <= 2).then_some((var, value))
    };
    let mut vars = polynomial.variables().into_iter().rev().filter(|&var| is_wanted(var));
    if equation.signs == Signs::ZERO { vars.find_map(value) } else { None }
}

pub(super) struct Knowledge<'a, 'b> {
    pub judge: Judge<'a, 'b>,
    pub cuts: Vec<Cut>,
    /// Variables that equations of the domain determine. They occur nowhere below.
    solved: Vec<(Var, Polynomial)>,
    pub field: VectorField,
    pub initial: Vec<Constraint>,
    /// What holds throughout: the domain, the constant part of the start, and the cuts.
    pub domain: Vec<Constraint>,
    /// The unsafe cases that are not yet excluded.
    pub open: Vec<Vec<Constraint>>,
    /// Initial states.
    pub starts: Vec<Vec<f64>>,
    runs: Option<Vec<Run>>,
}

impl Safety {
    /// The domain, and what holds of the parameters at the start.
    pub(super) fn lasting(&self) -> Vec<Constraint> {
        let constant = self.initial.iter().filter(|c| !self.field.moves(&c.polynomial));
        self.domain.iter().chain(constant).cloned().collect()
    }
}

impl<'a, 'b> Knowledge<'a, 'b> {
    pub(super) fn new(
        problem: &Safety,
        oracle: &'a mut Oracle<'b>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut knowledge = Knowledge {
            judge: Judge { oracle, dimension: problem.field.rates.len() },
            cuts: Vec::new(),
            solved: Vec::new(),
            field: problem.field.clone(),
            initial: problem
                .initial
                .iter()
                .filter(|c| problem.field.moves(&c.polynomial))
                .cloned()
                .collect(),
            domain: problem.lasting(),
            open: problem.unsafe_cases.clone(),
            starts: Vec::new(),
            runs: None,
        };
        knowledge.eliminate(budget)?;
        let mut closure = [&knowledge.initial[..], &knowledge.domain].concat();
        closure
            .iter_mut()
            .filter(|c| c.signs != Signs::NONZERO)
            .for_each(|c| c.signs = c.signs | Signs::ZERO);
        knowledge.starts = knowledge.region(&closure).points(RUNS, 3 * RUNS, budget)?;
        Ok(knowledge)
    }

    pub(super) fn region(&self, constraints: &[Constraint]) -> FloatRegion {
        FloatRegion::new(constraints, self.judge.dimension)
    }

    /// A polynomial without the solved variables.
    pub(super) fn simplify(
        &self,
        polynomial: &Polynomial,
        budget: &Budget,
    ) -> Result<Polynomial, Stop> {
        self.solved.iter().try_fold(polynomial.clone(), |p, (var, value)| {
            p.substitute_within(*var, value, budget)
        })
    }

    pub(super) fn solved_count(&self) -> usize {
        self.solved.len()
    }

    /// Substitutes for the variables that the domain determines. A parameter must stay constant.
    pub(super) fn eliminate(&mut self, budget: &Budget) -> Result<(), Stop> {
        let solve = |field: &VectorField, equation: &Constraint| {
            let is_constant = !field.moves(&equation.polynomial);
            solve(equation, |var| is_constant || field.evolves(var))
        };
        while let Some((var, value)) = self.domain.iter().find_map(|c| solve(&self.field, c)) {
            self.field.rates[var] = Polynomial::zero();
            for rate in &mut self.field.rates {
                *rate = rate.substitute_within(var, &value, budget)?;
            }
            for constraints in
                [&mut self.initial, &mut self.domain].into_iter().chain(&mut self.open)
            {
                for constraint in constraints.iter_mut() {
                    constraint.polynomial =
                        constraint.polynomial.substitute_within(var, &value, budget)?;
                }
                constraints.retain(|c| !c.polynomial.is_constant() || c.is_absurd());
            }
            self.solved.push((var, value));
        }
        Ok(())
    }

    /// Runs from the starts, cut short where rounding errors take them out of the domain.
    pub(super) fn runs(&mut self, budget: &Budget) -> Result<&[Run], Stop> {
        let domain = self.region(&self.domain);
        let mut runs = match self.runs.take() {
            Some(runs) => runs,
            None => simulate(&self.field, &domain, &self.starts, budget)?,
        };
        for run in &mut runs {
            budget.spend(run.len() as u64 * domain.cost())?;
            run.truncate(
                run.iter().position(|state| !domain.may_contain(state)).unwrap_or(run.len()),
            );
        }
        Ok(self.runs.insert(runs))
    }

    /// Whether a run is clearly unsafe, so that there is no proof to be found.
    pub(super) fn is_hopeless(&mut self, budget: &Budget) -> Result<bool, Stop> {
        let cases: Vec<FloatRegion> = self.open.iter().map(|case| self.region(case)).collect();
        // The starts come from the closure, whose boundary may be unsafe without harm.
        let strict = self.initial.iter().chain(&self.domain).filter(|c| c.signs.is_strict());
        let inside = self.region(&strict.cloned().collect::<Vec<_>>());
        let is_genuine = |run: &&Run| inside.is_entered_by(&run[..run.len().min(1)]);
        let runs: Vec<&Run> = self.runs(budget)?.iter().filter(is_genuine).collect();
        budget.spend(
            runs.iter().map(|run| run.len() as u64).sum::<u64>()
                * cases.iter().map(FloatRegion::cost).sum::<u64>(),
        )?;
        Ok(cases.iter().any(|case| runs.iter().any(|run| case.is_entered_by(run))))
    }

    pub(super) fn holds_initially(
        &mut self,
        claim: &Constraint,
        milliseconds: u64,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let parts = [&self.initial[..], &self.domain, &[claim.negation()]];
        Ok(self.initial.contains(claim) || self.judge.is_empty(&parts, milliseconds, budget)?)
    }

    /// Whether no solution can leave the cut's claim.
    pub(super) fn is_preserved(
        &mut self,
        cut: &Cut,
        milliseconds: u64,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        for obligation in cut.obligations(&self.field) {
            if !self.judge.is_empty(&[&obligation, &self.domain], milliseconds, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adopts a claim if it holds at the start and one of the reasons keeps it true.
    pub(super) fn try_cut(
        &mut self,
        claim: &Constraint,
        reasons: Vec<Reason>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        if self.holds_initially(claim, AT_LENGTH, budget)? {
            for reason in reasons {
                let cut = Cut { claim: vec![claim.clone()], reason };
                if self.is_preserved(&cut, AT_LENGTH, budget)? {
                    self.adopt(cut);
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    pub(super) fn adopt(&mut self, cut: Cut) {
        self.domain.extend(cut.claim.iter().cloned());
        self.cuts.push(cut);
    }

    /// Closes the unsafe cases that the domain now excludes, and says whether that was all.
    pub(super) fn close_cases(&mut self, milliseconds: u64, budget: &Budget) -> Result<bool, Stop> {
        for index in (0..self.open.len()).rev() {
            if self.judge.is_empty(&[&self.open[index], &self.domain], milliseconds, budget)? {
                self.open.remove(index);
            }
        }
        Ok(self.open.is_empty())
    }
}
