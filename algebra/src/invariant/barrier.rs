//! Barrier certificates: polynomials `p` that are positive at the start, negative on the target,
//! and satisfy `p' >= c * p` in the domain. For a given cofactor `c` that is a convex problem.

use std::collections::BTreeMap;

use super::simulation::{Run, simulate};
use super::subsystem::Subsystem;
use super::{Darboux, VectorField};
use crate::dense::largest;
use crate::float::{FloatPolynomial, FloatRegion};
use crate::polynomial::{monomial_count, monomials};
use crate::sos::{Extent, Frame, Level, Program, Region, Symmetry, Unknown};
use crate::sos::{affine_parameters, exponent, magnitude};
use crate::{Budget, Constraint, Polynomial, Rational, Signs, Stop, Var};

/// The identities of a program: `p` is positive at the start, negative on the target, and kept so.
pub(super) const INITIAL: usize = 0;
pub(super) const TARGET: usize = 1;
pub(super) const FLOW: usize = 2;
/// The tag of the unknown for the first polynomial of a template. Lower ones are multipliers.
const TEMPLATE: usize = usize::MAX / 2;
/// A constraint of a degree that has more monomials than this does not raise that of an identity.
const MAX_REGION_MONOMIALS: u64 = 300;
/// An identity with more monomials than this is beyond the solver.
const MAX_MONOMIALS: u64 = 1000;
const SAMPLES: usize = 12;
/// By what fraction a barrier may have less room than the best one.
const GAP: f64 = 0.3;

/// A subsystem in coordinates of space and time in which what matters has about unit size.
pub(super) struct Setting {
    frame: Frame,
    /// Rates here are those of the subsystem over 2 to this power.
    speed: i32,
    pub field: VectorField,
    vars: Vec<Var>,
    /// Bounded parameters in which the field is affine. Barriers do not depend on them.
    parameters: Vec<Var>,
    /// The constraints of each identity.
    regions: [Vec<Constraint>; 3],
    /// The changes of sign that keep the regions and the field. A barrier may as well keep them too.
    symmetry: Symmetry,
    /// Runs from the start, and runs backwards from the target.
    pub runs: [Vec<Run>; 2],
}

/// A polynomial that should be a barrier, in the subsystem's own variables.
pub(super) struct Barrier {
    /// Ways to write it, shortest first.
    pub roundings: Vec<Polynomial>,
    pub cofactor: Polynomial,
}

/// Whether an identity of this degree in so many variables is worth the memory to write it down.
pub(crate) fn is_solvable(vars: usize, degree: u32) -> bool {
    monomial_count(vars, degree) <= MAX_MONOMIALS
}

/// A float, to `bits` binary places.
pub(crate) fn rounded(value: f64, bits: i32) -> Rational {
    Rational::from_f64((value * 2f64.powi(bits)).round()).unwrap_or_default()
        * Rational::power_of_two(-bits)
}

impl Setting {
    /// The setting of a subsystem, unless its start and its target are seen to overlap.
    pub(super) fn new(
        part: &Subsystem,
        starts: &[Vec<f64>],
        budget: &Budget,
    ) -> Result<Option<Setting>, Stop> {
        let region =
            |parts: &[&[Constraint]]| FloatRegion::new(&parts.concat(), part.field.rates.len());
        let (domain, target) = (region(&[&part.domain]), region(&[&part.target, &part.domain]));
        if !region(&[&part.initial, &part.target, &part.domain])
            .points(1, SAMPLES, budget)?
            .is_empty()
        {
            return Ok(None);
        }
        let mut near: Vec<&Vec<f64>> = starts.iter().collect();
        near.sort_by(|a, b| largest(a).total_cmp(&largest(b)));
        near.truncate(SAMPLES);
        let mut ends = Vec::new();
        for start in &near {
            ends.extend(target.project(start.to_vec(), budget)?);
        }
        let nearest = ends.len();
        ends.extend(target.points(SAMPLES, 2 * SAMPLES, budget)?);
        let landmarks: Vec<&Vec<f64>> = near
            .into_iter()
            .chain(&ends[..if nearest > 0 { nearest } else { ends.len() }])
            .collect();
        let frame = Frame::around(&extents(part, &landmarks));
        let enter = |runs: Vec<Run>| {
            runs.iter()
                .map(|run| run.iter().map(|state| frame.enter_point(state)).collect())
                .collect()
        };
        let runs = [
            enter(simulate(&part.field, &domain, starts, budget)?),
            enter(simulate(&part.field.reversed(), &domain, &ends, budget)?),
        ];
        let rates = part
            .field
            .rates
            .iter()
            .enumerate()
            .map(|(var, rate)| frame.enter_rate(var, rate, budget));
        let rates: Vec<Polynomial> = rates.collect::<Result<_, _>>()?;
        let speed = typical_speed(&rates, landmarks.iter().map(|point| frame.enter_point(point)));
        let field = VectorField {
            rates: rates.iter().map(|rate| rate.scale(&Rational::power_of_two(-speed))).collect(),
        };
        let mut regions = [
            [&part.initial[..], &part.domain].concat(),
            [&part.target[..], &part.domain].concat(),
            part.domain.clone(),
        ];
        for constraint in regions.iter_mut().flatten() {
            constraint.polynomial = frame.enter(&constraint.polynomial, budget)?;
        }
        let constants: Vec<Var> =
            part.vars.iter().copied().filter(|&var| !field.evolves(var)).collect();
        let mut parameters = affine_parameters(
            &constants,
            &regions.concat(),
            &field.rates.iter().collect::<Vec<_>>(),
        );
        parameters.retain(|&var| {
            regions
                .iter()
                .flatten()
                .all(|c| !c.polynomial.contains(var) || c.polynomial.variables() == [var])
        });
        for region in &mut regions[..FLOW] {
            region.retain(|c| !parameters.iter().any(|&var| c.polynomial.contains(var)));
        }
        let vars = part.vars.iter().copied().filter(|var| !parameters.contains(var)).collect();
        let moments: Vec<Polynomial> =
            field.rates.iter().enumerate().map(|(var, rate)| rate * Polynomial::var(var)).collect();
        let symmetry =
            Symmetry::of(regions.iter().flatten().map(|c| &c.polynomial).chain(&moments));
        Ok(Some(Setting { frame, speed, field, vars, parameters, regions, symmetry, runs }))
    }

    /// The variables on which a barrier may depend.
    pub(super) fn vars(&self) -> &[Var] {
        &self.vars
    }

    /// The symmetric monomials up to a degree.
    pub(super) fn template(&self, degree: u32, budget: &Budget) -> Result<Vec<Polynomial>, Stop> {
        let all = monomials(&self.vars, degree, budget)?.into_iter();
        Ok(all
            .filter(|monomial| self.symmetry.class(monomial) == 0)
            .map(Polynomial::from)
            .collect())
    }

    /// The even degree of the identity about the flow, for barriers of this degree.
    pub(super) fn flow_degree(&self, degree: u32) -> u32 {
        let region = Region::new(&[], &self.vars, &self.parameters);
        let of_field =
            self.field.rates.iter().map(|rate| region.degree_of(rate)).max().unwrap_or(0);
        (degree + of_field.saturating_sub(1)).next_multiple_of(2)
    }

    /// Adds what is evidently not negative on an identity's region, up to this degree.
    pub(super) fn add_region(
        &self,
        program: &mut Program,
        identity: usize,
        degree: u32,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let parameters = if identity == FLOW { &self.parameters[..] } else { &[] };
        let mut constraints = self.regions[identity].clone();
        // Closed constraints give no strict blocks, so that a barrier has room on the boundary.
        constraints
            .iter_mut()
            .for_each(|constraint| constraint.signs = constraint.signs | Signs::ZERO);
        let region = Region::new(&constraints, &self.vars, parameters);
        let generators =
            region.generators(Level { degree, depth: 1 }, budget)?.ok_or(Stop::Exhausted)?;
        let first = program.blocks.len();
        region.add_to(program, identity, &generators, degree, &self.symmetry, budget)?;
        program.blocks[first..].iter_mut().for_each(|block| block.is_strict &= identity != FLOW);
        Ok(())
    }

    /// The regions of the start and the target, for a barrier of this degree.
    pub(super) fn separation(&self, degree: u32, budget: &Budget) -> Result<Program, Stop> {
        let mut program = Program::default();
        for identity in [INITIAL, TARGET] {
            let degrees = self.regions[identity].iter().map(|c| c.polynomial.degree());
            let is_affordable = |own: &u32| {
                *own <= degree + 5 && monomial_count(self.vars.len(), *own) <= MAX_REGION_MONOMIALS
            };
            let highest = degrees.filter(is_affordable).fold(degree.max(2), u32::max);
            self.add_region(&mut program, identity, highest.next_multiple_of(2), budget)?;
        }
        Ok(program)
    }

    /// What a term of the barrier adds to each identity.
    pub(super) fn parts(
        &self,
        term: &Polynomial,
        cofactor: &Polynomial,
    ) -> Vec<(usize, Polynomial)> {
        vec![
            (INITIAL, -term),
            (TARGET, term.clone()),
            (FLOW, cofactor * term - self.field.derivative(term)),
        ]
    }

    /// A barrier of this degree with this cofactor, which is in the setting's coordinates.
    pub(super) fn barrier(
        &self,
        degree: u32,
        cofactor: &Polynomial,
        budget: &Budget,
    ) -> Result<Option<Barrier>, Stop> {
        let mut program = self.separation(degree, budget)?;
        self.add_region(
            &mut program,
            FLOW,
            self.flow_degree(degree).max((degree + cofactor.degree()).next_multiple_of(2)),
            budget,
        )?;
        self.solve(program, &self.template(degree, budget)?, cofactor, budget)
    }

    /// A cofactor of the subsystem, in the setting's coordinates.
    pub(super) fn enter_cofactor(
        &self,
        cofactor: &Polynomial,
        budget: &Budget,
    ) -> Result<Polynomial, Stop> {
        Ok(self.frame.enter(cofactor, budget)?.scale(&Rational::power_of_two(-self.speed)))
    }

    /// A barrier among Darboux polynomials, for which the flow needs no argument.
    pub(super) fn separating_member(
        &mut self,
        space: &Darboux,
        budget: &Budget,
    ) -> Result<Option<Barrier>, Stop> {
        let mut template = Vec::new();
        for member in
            space.basis.iter().filter(|p| p.variables().iter().all(|var| self.vars.contains(var)))
        {
            let moved = self.frame.enter(member, budget)?;
            template.push(moved.scale(&Rational::power_of_two(-magnitude(&moved))));
        }
        let degree = template.iter().map(Polynomial::degree).max().unwrap_or(0);
        if template.len() < 2 || !is_solvable(self.vars.len(), degree) {
            return Ok(None);
        }
        let cofactor = self.enter_cofactor(&space.cofactor, budget)?;
        // The members of one space need not be symmetric.
        self.symmetry = Symmetry::none();
        self.solve(self.separation(degree, budget)?, &template, &cofactor, budget)
    }

    fn solve(
        &self,
        mut program: Program,
        template: &[Polynomial],
        cofactor: &Polynomial,
        budget: &Budget,
    ) -> Result<Option<Barrier>, Stop> {
        let unknown = |(tag, term)| Unknown { parts: self.parts(term, cofactor), tag };
        program.unknowns.extend((TEMPLATE..).zip(template).map(unknown));
        program.search(GAP, budget, |program, equations, centre| {
            let sum = |values: Vec<Rational>| {
                let own = program.unknowns.iter().zip(values).filter(|pair| pair.0.tag >= TEMPLATE);
                let sum = own
                    .map(|(unknown, value)| template[unknown.tag - TEMPLATE].scale(&value))
                    .sum();
                let barrier = self.frame.leave(&sum, budget)?;
                Ok(barrier.scale(&barrier.content().abs().recip()))
            };
            let bits = 3 - exponent(centre.margin);
            let mut roundings =
                vec![sum(centre.unknowns.iter().map(|value| rounded(*value, bits)).collect())?];
            // Rounding each coefficient by itself breaks the equations that a tight barrier obeys.
            if let Some(exact) = program.round(equations, centre, budget)? {
                roundings.push(sum(exact.unknowns)?);
            }
            let cofactor =
                self.frame.leave(cofactor, budget)?.scale(&Rational::power_of_two(self.speed));
            Ok(Some(Barrier { roundings, cofactor }))
        })
    }
}

/// For each variable, its bounds in the domain or else the range of the landmarks.
fn extents(part: &Subsystem, landmarks: &[&Vec<f64>]) -> BTreeMap<Var, Extent> {
    let bounds = Extent::of_variables(&part.domain);
    let range = |var: Var| {
        let values = || landmarks.iter().map(|point| point[var]);
        Extent {
            low: values().fold(f64::INFINITY, f64::min),
            high: values().fold(f64::NEG_INFINITY, f64::max),
        }
    };
    let widest =
        part.field.states().into_iter().map(range).fold(0.0, |most, e| (e.high - e.low).max(most));
    let extent = |&var: &Var| {
        let Extent { low, high } = range(var);
        // Runs swing further than their ends are apart, and into the other variables.
        let room = 0.25 * (high - low).max(widest.min(4.0 * (low.abs() + high.abs()).max(1.0)));
        let bound = bounds.get(&var).copied().filter(|bound| bound.is_bounded());
        (var, bound.unwrap_or(Extent { low: low - room, high: high + room }))
    };
    part.vars.iter().map(extent).collect()
}

/// The binary exponent of the median speed at some points, or of a fraction of the coefficients.
fn typical_speed(rates: &[Polynomial], points: impl Iterator<Item = Vec<f64>>) -> i32 {
    let compiled: Vec<FloatPolynomial> = rates.iter().map(FloatPolynomial::new).collect();
    let speed = |point: Vec<f64>| {
        exponent(compiled.iter().fold(0.0, |most, rate| rate.at(&point).sum.abs().max(most)))
    };
    let mut speeds: Vec<i32> = points.map(speed).collect();
    speeds.sort_unstable();
    let least = rates.iter().filter(|rate| !rate.is_zero()).map(magnitude).max().unwrap_or(0) - 4;
    speeds.get(speeds.len() / 2).map_or(least, |median| least.max(*median))
}
