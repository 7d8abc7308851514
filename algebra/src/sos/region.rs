//! The polynomials that are evidently not negative where some constraints hold.

use super::frame::Extent;
use super::program::{Block, Program, Unknown};
use super::refutation::nonnegative_form;
use super::symmetry::Symmetry;
use crate::dense::{charge, eliminate, largest};
use crate::polynomial::{monomial_count, monomials};
use crate::{Budget, Constraint, Monomial, Polynomial, Rational, Signs, Stop, Var};

/// More products than this make a program that no budget will pay for.
const MAX_PRODUCTS: usize = 400;

/// How large a certificate may be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    /// The degree of the identity.
    pub degree: u32,
    /// How many inequalities a generator may multiply.
    pub depth: usize,
}

/// A product of inequalities.
#[derive(Clone, Debug, Default)]
pub(crate) struct Generator {
    /// Indices of constraints, in increasing order.
    pub factors: Vec<usize>,
    pub degree: u32,
    has_parameter: bool,
    /// Whether it may multiply any sum of squares, and not only a positive number.
    takes_squares: bool,
}

/// A conjunction of constraints.
pub(crate) struct Region<'a> {
    constraints: &'a [Constraint],
    vars: Vec<Var>,
    /// Variables that stay out of the squares, so that identities are affine in them.
    parameters: &'a [Var],
    /// For each constraint that is not an equation, what it says is not negative.
    forms: Vec<Option<Polynomial>>,
}

/// Those of `vars` that lie between two bounds, as long as the polynomials are affine in them all.
pub(crate) fn affine_parameters(
    vars: &[Var],
    constraints: &[Constraint],
    polynomials: &[&Polynomial],
) -> Vec<Var> {
    let mut parameters: Vec<Var> = Vec::new();
    let extents = Extent::of_variables(constraints);
    let all = || constraints.iter().map(|c| &c.polynomial).chain(polynomials.iter().copied());
    let mut bounded: Vec<Var> = vars
        .iter()
        .copied()
        .filter(|var| extents.get(var).is_some_and(|e| e.is_bounded()))
        .collect();
    bounded.sort_by_key(|&var| {
        all().flat_map(Polynomial::monomials).filter(|m| m.exponent(var) > 0).count()
    });
    for var in bounded {
        parameters.push(var);
        let degree =
            |monomial: &Monomial| parameters.iter().map(|&p| monomial.exponent(p)).sum::<u32>();
        if all().flat_map(Polynomial::monomials).any(|monomial| degree(monomial) > 1) {
            parameters.pop();
        }
    }
    parameters
}

impl<'a> Region<'a> {
    /// The region of these constraints in the space of `vars`, some of which may be `parameters`.
    pub(crate) fn new(
        constraints: &'a [Constraint],
        vars: &[Var],
        parameters: &'a [Var],
    ) -> Region<'a> {
        let vars = vars.iter().copied().filter(|var| !parameters.contains(var)).collect();
        Region {
            constraints,
            vars,
            parameters,
            forms: constraints.iter().map(nonnegative_form).collect(),
        }
    }

    fn is_strict(&self, generator: &Generator) -> bool {
        generator.factors.iter().all(|&index| self.constraints[index].signs.is_strict())
    }

    /// The degree in the multipliers' variables.
    pub(crate) fn degree_of(&self, polynomial: &Polynomial) -> u32 {
        let degree =
            |m: &Monomial| m.degree() - self.parameters.iter().map(|&p| m.exponent(p)).sum::<u32>();
        polynomial.monomials().map(degree).max().unwrap_or(0)
    }

    fn has_parameter(&self, polynomial: &Polynomial) -> bool {
        self.parameters.iter().any(|&parameter| polynomial.contains(parameter))
    }

    /// The generators of a level, unless they are too many.
    pub(crate) fn generators(
        &self,
        level: Level,
        budget: &Budget,
    ) -> Result<Option<Vec<Generator>>, Stop> {
        let mut all = vec![Generator { takes_squares: true, ..Generator::default() }];
        let mut next = 0;
        while let Some(known) = all.get(next).cloned() {
            budget.spend(1 + known.factors.len() as u64 / 4)?;
            next += 1;
            let last = known.factors.last().copied();
            for (index, form) in self.forms.iter().enumerate().skip(last.unwrap_or(0)) {
                let Some(form) = form.as_ref().filter(|form| !form.is_constant()) else { continue };
                let (degree, has_parameter) =
                    (known.degree + self.degree_of(form), self.has_parameter(form));
                if degree > level.degree || (has_parameter && known.has_parameter) {
                    continue;
                }
                let factors: Vec<usize> = known.factors.iter().copied().chain([index]).collect();
                let is_new = last != Some(index) && self.constraints[index].signs != Signs::NONZERO;
                let takes_squares =
                    known.takes_squares && is_new && self.is_shallow(&factors, level.depth);
                let has_parameter = has_parameter || known.has_parameter;
                let product = Generator { factors, degree, has_parameter, takes_squares };
                // Powers of strict constraints are what is positive in a tight certificate.
                let is_witness = self.is_strict(&product)
                    && (known.factors.len() <= level.depth || known.factors[0] == index);
                if takes_squares || is_witness {
                    all.push(product);
                }
            }
            if all.len() > MAX_PRODUCTS {
                return Ok(None);
            }
        }
        Ok(Some(all))
    }

    /// Whether the factors are few enough, not counting a bound on a parameter. The two ends of an
    /// interval always are: their product can bound leading terms of even degree, as neither can.
    fn is_shallow(&self, factors: &[usize], depth: usize) -> bool {
        let forms = factors.iter().flat_map(|&index| &self.forms[index]);
        let direction = |bound: &Polynomial| {
            let slope = bound.filter(|monomial| !monomial.is_one());
            slope.scale(&slope.content().abs().recip())
        };
        match forms.filter(|form| self.degree_of(form) > 0).collect::<Vec<_>>()[..] {
            ref forms if forms.len() <= depth => true,
            [first, second] if first.degree() == 1 && second.degree() == 1 => {
                direction(first) == -direction(second)
            }
            _ => false,
        }
    }

    /// About how many multiplications an iteration of the solver would take without pruning.
    pub(crate) fn cost(&self, generators: &[Generator], degree: u32) -> f64 {
        let equations = monomial_count(self.vars.len(), degree) as f64;
        let of_generator = |generator: &Generator| {
            let half = if generator.takes_squares { (degree - generator.degree) / 2 } else { 0 };
            let size = monomial_count(self.vars.len(), half) as f64;
            size.powi(4) + 5.0 * size * size * equations + 5000.0
        };
        (equations * (1 + self.parameters.len()) as f64).powi(3) / 6.0
            + generators.iter().map(of_generator).sum::<f64>()
    }

    /// Adds to an identity the generators times sums of squares and the multiples of equations.
    /// Blocks are tagged by generator, unknowns by constraint.
    pub(crate) fn add_to(
        &self,
        program: &mut Program,
        identity: usize,
        generators: &[Generator],
        degree: u32,
        symmetry: &Symmetry,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let bases = (0..=degree / 2).map(|half| self.independent_monomials(half, budget));
        let bases: Vec<Vec<Monomial>> = bases.collect::<Result<_, _>>()?;
        for (tag, generator) in generators.iter().enumerate() {
            let mut forms = generator.factors.iter().flat_map(|&index| &self.forms[index]);
            let product =
                forms.try_fold(Polynomial::one(), |p, form| p.mul_within(form, budget))?;
            let is_strict = self.is_strict(generator);
            if is_strict {
                program.blocks.push(Block::strict(identity, tag, &product));
            }
            if generator.takes_squares {
                for basis in symmetry.split(bases[(degree - generator.degree) as usize / 2].clone())
                {
                    if !(is_strict && basis == [Monomial::one()]) {
                        program.blocks.push(Block::new(identity, tag, &product, basis));
                    }
                }
            }
        }
        for (tag, shift, equation) in self.multiples(degree, budget)? {
            if symmetry.class(&shift) == 0 {
                let parts = vec![(identity, equation.mul_term(&shift, &Rational::ONE))];
                program.unknowns.push(Unknown { parts, tag });
            }
        }
        Ok(())
    }

    /// Each equation, with its index and each monomial that keeps it within `degree`.
    fn multiples(
        &self,
        degree: u32,
        budget: &Budget,
    ) -> Result<Vec<(usize, Monomial, &Polynomial)>, Stop> {
        let mut multiples = Vec::new();
        for (index, Constraint { polynomial, signs }) in self.constraints.iter().enumerate() {
            let room = degree.checked_sub(self.degree_of(polynomial));
            let Some(room) = room.filter(|_| *signs == Signs::ZERO && !polynomial.is_zero()) else {
                continue;
            };
            let parameters = if self.has_parameter(polynomial) { &[] } else { self.parameters };
            for shift in monomials(&self.vars, room, budget)? {
                multiples.extend(
                    parameters.iter().map(|&p| (index, &shift * &Monomial::var(p), polynomial)),
                );
                multiples.push((index, shift, polynomial));
            }
        }
        Ok(multiples)
    }

    /// Monomials that span the polynomials of this degree modulo the equations' multiples.
    /// With any more, the square of an equation would be a solution that proves nothing.
    fn independent_monomials(&self, degree: u32, budget: &Budget) -> Result<Vec<Monomial>, Stop> {
        let all = monomials(&self.vars, degree, budget)?;
        let mut multiples = self.multiples(degree, budget)?;
        multiples
            .retain(|(_, shift, equation)| all.contains(shift) && !self.has_parameter(equation));
        charge(budget, multiples.len().pow(2).saturating_mul(all.len()))?;
        let vector = |(_, shift, equation): &(usize, Monomial, &Polynomial)| {
            let mut vector = vec![0.0; all.len()];
            for (monomial, coefficient) in equation.terms() {
                if let Ok(place) = all.binary_search(&(monomial * shift)) {
                    // Favouring high degrees keeps the low ones, which certificates need most.
                    vector[place] = coefficient.to_f64() * 8f64.powi(all[place].degree() as i32);
                }
            }
            let size = largest(&vector);
            vector.iter().map(|entry| entry / size).collect()
        };
        let pivots = eliminate(&mut multiples.iter().map(vector).collect::<Vec<_>>(), 1e-10);
        let is_kept = |place: &usize| pivots.iter().all(|pivot| pivot.1 != *place);
        Ok((0..all.len()).filter(is_kept).map(|place| all[place].clone()).collect())
    }
}
