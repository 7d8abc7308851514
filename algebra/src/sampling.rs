//! Looking for a point that meets some constraints. Floating point proposes; the answer is exact.

use crate::float::FloatRegion;
use crate::{Budget, Constraint, Point, Random, Rational, Real, Signs, Stop, Var, variables_of};

/// The relative precisions to which a proposal is rounded, coarsest first.
const PRECISIONS: [f64; 5] = [0.3, 0.03, 1e-3, 1e-6, 1e-11];

/// A search that can be resumed with more steps.
pub struct Sampler<'a> {
    constraints: Vec<&'a Constraint>,
    /// The variables of each constraint.
    occurrences: Vec<Vec<Var>>,
    variables: Vec<Var>,
    /// The constraints in floating point, with the variables numbered by their place.
    region: Option<FloatRegion>,
    random: Random,
    attempts: usize,
}

impl<'a> Sampler<'a> {
    /// A search for a point that meets all of `constraints`, none of which is constant.
    pub fn new(constraints: Vec<&'a Constraint>) -> Sampler<'a> {
        let occurrences: Vec<_> = constraints.iter().map(|c| c.polynomial.variables()).collect();
        let variables = variables_of(constraints.iter().map(|c| &c.polynomial));
        Sampler {
            constraints,
            occurrences,
            variables,
            region: None,
            random: Random::new(0),
            attempts: 0,
        }
    }

    /// Searches until a point is found or the budget ends.
    pub fn search(&mut self, budget: &Budget) -> Result<Point, Stop> {
        loop {
            self.attempts += 1;
            let found = match self.attempts {
                1 => self.complete(|_| None, budget)?,
                n if n % 8 == 0 => self.among_small_integers(budget)?,
                _ => self.by_descent(budget)?,
            };
            if let Some(point) = found {
                return Ok(point);
            }
        }
    }

    /// Sets the variables one by one: to `hint` where the constraints allow, and otherwise to a
    /// simple value that they do allow.
    pub fn complete(
        &mut self,
        hint: impl Fn(Var) -> Option<Rational>,
        budget: &Budget,
    ) -> Result<Option<Point>, Stop> {
        let mut point = Point::default();
        for (var, settled) in self.schedule(budget)?.into_iter().rev() {
            point.set(var, hint(var).map(Real::from));
            let mut holds = point.get(var).is_some();
            for constraint in &settled {
                holds = holds && point.satisfies(constraint, budget)?;
            }
            if !holds && !point.extend(var, &settled, budget)? {
                return Ok(None);
            }
        }
        Ok(Some(point))
    }

    /// The variables from last to first, each with the constraints that its value settles. As far
    /// as possible each equation is left to a variable of its own, in which it has low degree.
    fn schedule(&mut self, budget: &Budget) -> Result<Vec<(Var, Vec<&'a Constraint>)>, Stop> {
        let mut open: Vec<_> = self.constraints.iter().copied().zip(&self.occurrences).collect();
        let (mut variables, mut schedule) = (self.variables.clone(), Vec::new());
        budget.spend((variables.len().pow(2) * (4 + open.len()) / 16) as u64 + 4)?;
        loop {
            let mut rank = |index: &usize| {
                let var = variables[*index];
                let equations =
                    open.iter().filter(|(c, vars)| c.signs == Signs::ZERO && vars.contains(&var));
                let (count, degree) = equations
                    .fold((0, 0), |(n, d), (c, _)| (n + 1, d + c.polynomial.degree_in(var)));
                (count == 0, count, degree + self.random.below(2) as u32, self.random.bits())
            };
            let Some(last) = (0..variables.len()).min_by_key(&mut rank) else {
                return Ok(schedule);
            };
            let var = variables.swap_remove(last);
            let settled = open.extract_if(.., |(_, vars)| vars.contains(&var));
            schedule.push((var, settled.map(|(constraint, _)| constraint).collect()));
        }
    }

    /// Where constraints only just hold, they mostly do so at such points.
    fn among_small_integers(&mut self, budget: &Budget) -> Result<Option<Point>, Stop> {
        let count = self.variables.last().map_or(0, |last| last + 1);
        let values: Vec<_> =
            (0..count).map(|_| [0, 0, 1, 1, 1, -1, 2, -2][self.random.below(8)]).collect();
        self.complete(|var| Some(values[var].into()), budget)
    }

    fn by_descent(&mut self, budget: &Budget) -> Result<Option<Point>, Stop> {
        let region = self.region.get_or_insert_with(|| {
            let place = |var: Var| self.variables.partition_point(|&other| other < var);
            let renamed = |c: &&Constraint| Constraint {
                polynomial: c.polynomial.rename(place),
                signs: c.signs,
            };
            let constraints: Vec<_> = self.constraints.iter().map(renamed).collect();
            FloatRegion::unbounded(&constraints, self.variables.len())
        });
        let Some(proposal) = region.descend(&mut self.random, self.attempts, budget)? else {
            return Ok(None);
        };
        let round = |precision: f64| -> Option<Vec<_>> {
            proposal
                .iter()
                .map(|x| Rational::approximate(*x, x.abs() * precision + 1e-14))
                .collect()
        };
        let mut roundings = PRECISIONS.into_iter().filter_map(round);
        budget.spend(4 * region.survey_cost())?;
        let Some(rounded) = roundings.find(|values| region.tolerates(values)) else {
            return Ok(None);
        };
        let variables = self.variables.clone();
        self.complete(|var| Some(rounded[variables.binary_search(&var).ok()?].clone()), budget)
    }
}
