//! Polynomials with unknown coefficients that must not be negative on a region, as sum-of-squares programs.

use crate::constraint::connected;
use crate::float::FloatRegion;
use crate::invariant::{is_solvable, rounded};
use crate::sos::{
    Frame, Level, Program, Region, Symmetry, Unknown, affine_parameters, exponent, magnitude,
};
use crate::{Budget, Constraint, Polynomial, Rational, Signs, Stop, Var, variables_of};

/// The tag of the first coefficient. Lower ones are multipliers.
const COEFFICIENTS: usize = usize::MAX / 2;
/// By what fraction a solution may have less room than the best one.
const GAP: f64 = 0.3;

/// What one unknown coefficient multiplies: `fixed + rate * damped`.
pub(super) struct Summand {
    pub unknown: usize,
    pub fixed: Polynomial,
    pub damped: Polynomial,
}

pub(super) struct Condition {
    pub region: Vec<Constraint>,
    pub summands: Vec<Summand>,
    pub is_strict: bool,
    /// A greater rate of damping counts as this one.
    pub greatest_rate: Option<Rational>,
}

/// Conditions on the same unknowns, for any rate of damping.
pub(super) struct Conditions {
    all: Vec<Condition>,
    /// What is evidently not negative on each region.
    regions: Program,
    unknowns: usize,
    width: usize,
}

impl Condition {
    /// The same in the coordinates of `frame`, at unit size, and without the constraints that cannot matter.
    fn entered(mut self, frame: &Frame, budget: &Budget) -> Result<Condition, Stop> {
        self.region = connected(&self.region, variables_of(self.polynomials())).0;
        for Constraint { polynomial, signs } in &mut self.region {
            let moved = frame.enter(polynomial, budget)?;
            (*polynomial, *signs) =
                (moved.scale(&Rational::power_of_two(-magnitude(&moved))), *signs | Signs::ZERO);
        }
        self.region.retain(|c| c.signs != Signs::ANY);
        for Summand { fixed, damped, .. } in &mut self.summands {
            (*fixed, *damped) = (frame.enter(fixed, budget)?, frame.enter(damped, budget)?);
        }
        let sizes =
            self.summands.iter().filter(|it| !it.fixed.is_zero()).map(|it| magnitude(&it.fixed));
        let unit = Rational::power_of_two(-sizes.max().unwrap_or(0));
        for Summand { fixed, damped, .. } in &mut self.summands {
            (*fixed, *damped) = (fixed.scale(&unit), damped.scale(&unit));
        }
        Ok(self)
    }

    fn polynomials(&self) -> impl Iterator<Item = &Polynomial> {
        self.summands.iter().flat_map(|summand| [&summand.fixed, &summand.damped])
    }

    fn parts(&self, rate: &Rational) -> impl Iterator<Item = (usize, Polynomial)> {
        let rate = self.greatest_rate.as_ref().map_or(rate, |greatest| greatest.min(rate)).clone();
        self.summands.iter().map(move |it| (it.unknown, it.fixed.add_scaled(&rate, &it.damped)))
    }
}

impl Conditions {
    /// The conditions, unless one is beyond the solver. Bounded `inputs` may stay out of the squares.
    pub(super) fn new(
        conditions: Vec<Condition>,
        frame: &Frame,
        is_input: impl Fn(Var) -> bool,
        budget: &Budget,
    ) -> Result<Option<Conditions>, Stop> {
        let (mut all, mut regions, mut width, mut unknowns) =
            (Vec::new(), Program::default(), 0, 0);
        for (identity, condition) in conditions.into_iter().enumerate() {
            let condition = condition.entered(frame, budget)?;
            let polynomials: Vec<&Polynomial> = condition.polynomials().collect();
            let bounds = || condition.region.iter().map(|c| &c.polynomial);
            let vars = variables_of(bounds().chain(condition.polynomials()));
            let is_alone = |&var: &Var| {
                is_input(var) && bounds().all(|p| !p.contains(var) || p.variables() == [var])
            };
            let inputs: Vec<Var> = vars.iter().copied().filter(is_alone).collect();
            let parameters = affine_parameters(&inputs, &condition.region, &polynomials);
            let region = Region::new(&condition.region, &vars, &parameters);
            let degrees = condition.polynomials().chain(bounds().filter(|p| p.degree() <= 4));
            let degree = degrees.map(|p| region.degree_of(p)).fold(2, u32::max).next_multiple_of(2);
            let generators = region.generators(Level { degree, depth: 1 }, budget)?;
            let Some(generators) =
                generators.filter(|_| is_solvable(vars.len() - parameters.len(), degree))
            else {
                return Ok(None);
            };
            let first = regions.blocks.len();
            region.add_to(
                &mut regions,
                identity,
                &generators,
                degree,
                &Symmetry::none(),
                budget,
            )?;
            regions.blocks[first..]
                .iter_mut()
                .for_each(|block| block.is_strict &= condition.is_strict);
            width = vars.iter().map(|var| var + 1).fold(width, usize::max);
            unknowns =
                condition.summands.iter().map(|it| it.unknown + 1).fold(unknowns, usize::max);
            all.push(condition);
        }
        Ok(Some(Conditions { all, regions, unknowns, width }))
    }

    /// Coefficients that meet all the conditions at this rate of damping.
    pub(super) fn solve(
        &self,
        rate: &Rational,
        budget: &Budget,
    ) -> Result<Option<Vec<Rational>>, Stop> {
        let mut unknowns: Vec<Unknown> = (0..self.unknowns)
            .map(|index| Unknown { parts: Vec::new(), tag: COEFFICIENTS + index })
            .collect();
        for (identity, condition) in self.all.iter().enumerate() {
            for (unknown, part) in condition.parts(rate).filter(|part| !part.1.is_zero()) {
                unknowns[unknown].parts.push((identity, -part));
            }
        }
        let mut program = self.regions.clone();
        program.unknowns.extend(unknowns.into_iter().filter(|unknown| !unknown.parts.is_empty()));
        program.search(GAP, budget, |program, equations, centre| {
            let own = |values: Vec<Rational>| {
                let mut coefficients = vec![Rational::ZERO; self.unknowns];
                for (unknown, value) in program.unknowns.iter().zip(values) {
                    if let Some(index) = unknown.tag.checked_sub(COEFFICIENTS) {
                        coefficients[index] = value;
                    }
                }
                coefficients
            };
            let bits = 3 - exponent(centre.margin);
            let short = own(centre.unknowns.iter().map(|value| rounded(*value, bits)).collect());
            if self.seem_to_hold(&short, rate, budget)? {
                return Ok(Some(short));
            }
            // Rounding each coefficient by itself breaks the equations that a tight solution obeys.
            Ok(program.round(equations, centre, budget)?.map(|exact| own(exact.unknowns)))
        })
    }

    fn seem_to_hold(
        &self,
        coefficients: &[Rational],
        rate: &Rational,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        for condition in &self.all {
            let polynomial = condition
                .parts(rate)
                .map(|(unknown, part)| part.scale(&coefficients[unknown]))
                .sum();
            let signs = if condition.is_strict { Signs::NONPOSITIVE } else { Signs::NEGATIVE };
            let broken = [&condition.region[..], &[Constraint { polynomial, signs }]].concat();
            if FloatRegion::new(&broken, self.width).witness(budget)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
