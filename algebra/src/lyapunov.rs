//! Lyapunov functions by semidefinite programming: `V` is positive and `V'` is negative, away from the origin.

use crate::polynomial::monomials;
use crate::sos::{Block, Program, Unknown, exponent};
use crate::{Budget, Monomial, Polynomial, Rational, Stop, Var, VectorField};

/// By what fraction a function may have less room than the best one.
const GAP: f64 = 0.1;
/// How often the interval around the best rate is halved.
const BISECTIONS: usize = 10;

/// One of the fields between which a system switches. Every variable is a coordinate of the state.
#[derive(Clone, Debug)]
pub struct Mode {
    /// It vanishes at the origin.
    pub field: VectorField,
    /// Linear and quadratic forms that are not negative while the mode runs.
    pub cone: Vec<Polynomial>,
}

/// What `V'` has to be.
#[derive(Clone)]
enum Decrease {
    /// Not positive.
    Weak,
    /// Below `-rate * V` by a positive definite quadratic form.
    Faster(Rational),
}

/// What one unknown coefficient adds to the function of each mode.
type Element = Vec<Polynomial>;

impl Mode {
    fn variables(&self) -> Vec<Var> {
        Vec::from_iter(0..self.field.rates.len())
    }

    /// Quadratic forms that are not negative in the cone.
    fn generators(&self) -> Vec<Polynomial> {
        let (linear, mut quadratic): (Vec<_>, Vec<_>) =
            self.cone.iter().cloned().partition(|form| form.degree() == 1);
        for (index, form) in linear.iter().enumerate() {
            quadratic.extend(linear[..index].iter().map(|other| other * form));
        }
        quadratic
    }

    /// For a linear field, a quadratic form that falls at nearly the best rate, and a rounder one that falls more
    /// slowly. If the field is unstable, they grow as slowly as they can.
    pub fn fastest_forms(&self, budget: &Budget) -> Result<Vec<Polynomial>, Stop> {
        let modes = std::slice::from_ref(self);
        let template = shared(modes, forms(&self.variables(), 2, budget)?);
        let at = |rate: &Rational| solve(modes, &template, &Decrease::Faster(rate.clone()), budget);
        let entries = self.field.rates.iter().flat_map(Polynomial::terms);
        let mut high = entries.map(|(_, entry)| entry.abs() * Rational::from(2)).sum::<Rational>();
        let mut low = -&high;
        for _ in 0..BISECTIONS {
            let middle = (&low + &high) * Rational::new(1, 2);
            let end = if at(&middle)?.is_some() { &mut low } else { &mut high };
            *end = middle;
        }
        let slower = &low - low.abs() * Rational::new(1, 3);
        Ok([at(&low)?, at(&slower)?].into_iter().flatten().flatten().collect())
    }

    /// One quadratic form that falls strictly along each of these linear fields.
    pub fn common_form(modes: &[Mode], budget: &Budget) -> Result<Option<Polynomial>, Stop> {
        let template = shared(modes, forms(&modes[0].variables(), 2, budget)?);
        let found = solve(modes, &template, &Decrease::Faster(Rational::ZERO), budget)?;
        Ok(found.and_then(|functions| functions.into_iter().next()))
    }

    /// A quadratic form for each of these linear fields, which agree on the borders between their cones.
    pub fn continuous_forms(
        modes: &[Mode],
        budget: &Budget,
    ) -> Result<Option<Vec<Polynomial>>, Stop> {
        let variables = modes[0].variables();
        let mut template = shared(modes, forms(&variables, 2, budget)?);
        for border in &modes[0].cone {
            let side = |mode: &Mode| {
                let same = mode.cone.iter().find(|form| form.primitive() == border.primitive())?;
                Some(same.content().is_positive())
            };
            let Some(sides) = modes.iter().map(side).collect::<Option<Vec<_>>>() else { continue };
            for factor in forms(&variables, 2 - border.degree(), budget)? {
                let step =
                    |&above: &bool| if above { border * &factor } else { Polynomial::zero() };
                template.push(sides.iter().map(step).collect());
            }
        }
        solve(modes, &template, &Decrease::Faster(Rational::ZERO), budget)
    }

    /// One function that rises nowhere along these polynomial fields: a quadratic form, with fourth powers of the
    /// variables if it needs them.
    pub fn global_function(modes: &[Mode], budget: &Budget) -> Result<Option<Polynomial>, Stop> {
        let variables = modes[0].variables();
        let quadratic = forms(&variables, 2, budget)?;
        let quartic = variables.iter().map(|&var| Polynomial::var(var).pow(4));
        for terms in [quadratic.clone(), quadratic.into_iter().chain(quartic).collect()] {
            if let Some(functions) = solve(modes, &shared(modes, terms), &Decrease::Weak, budget)? {
                return Ok(functions.into_iter().next());
            }
        }
        Ok(None)
    }
}

/// The monomials of exactly this degree.
fn forms(variables: &[Var], degree: u32, budget: &Budget) -> Result<Vec<Polynomial>, Stop> {
    let all = monomials(variables, degree, budget)?.into_iter();
    Ok(all.filter(|monomial| monomial.degree() == degree).map(Polynomial::from).collect())
}

fn shared(modes: &[Mode], terms: Vec<Polynomial>) -> Vec<Element> {
    terms.into_iter().map(|term| vec![term; modes.len()]).collect()
}

fn solve(
    modes: &[Mode],
    template: &[Element],
    decrease: &Decrease,
    budget: &Budget,
) -> Result<Option<Vec<Polynomial>>, Stop> {
    program(modes, template, decrease, budget)?.search(GAP, budget, |program, equations, centre| {
        let coefficients = match decrease {
            // Terms of `V'` that have to cancel do so only in an exact solution.
            Decrease::Weak => match program.round(equations, centre, budget)? {
                Some(exact) => exact.unknowns,
                None => return Ok(None),
            },
            Decrease::Faster(_) => {
                let tolerance = 2f64.powi(exponent(centre.margin) - 5);
                let short = |value: &f64| {
                    Rational::from_f64((value / tolerance).round()).unwrap_or_default()
                };
                centre.unknowns.iter().map(short).collect()
            }
        };
        let Some(largest) =
            coefficients.iter().map(Rational::abs).max().filter(|it| it.is_positive())
        else {
            return Ok(None);
        };
        let function = |mode: usize| {
            let terms = program.unknowns.iter().zip(&coefficients);
            terms
                .map(|(unknown, value)| template[unknown.tag][mode].scale(&(value / &largest)))
                .sum()
        };
        Ok(Some((0..modes.len()).map(function).collect()))
    })
}

/// Each mode has an identity for `V'`, and one for each variable, by which `V` is above a power of it.
fn program(
    modes: &[Mode],
    template: &[Element],
    decrease: &Decrease,
    budget: &Budget,
) -> Result<Program, Stop> {
    let (variables, one) = (modes[0].variables(), Polynomial::one());
    let unknown = |tag| Unknown { parts: vec![], tag };
    let mut program =
        Program { blocks: vec![], unknowns: (0..template.len()).map(unknown).collect() };
    let roots = |degree: u32| -> Result<Vec<Monomial>, Stop> {
        Ok(monomials(&variables, degree / 2, budget)?
            .into_iter()
            .filter(|it| !it.is_one())
            .collect())
    };
    let degree = template.iter().flatten().map(Polynomial::degree).max().unwrap_or(2);
    for (index, mode) in modes.iter().enumerate() {
        let flow = index * (variables.len() + 1);
        let mut flow_degree = 2;
        for (unknown, element) in program.unknowns.iter_mut().zip(template) {
            let (term, mut change) = (&element[index], mode.field.derivative(&element[index]));
            if let Decrease::Faster(rate) = decrease {
                change = change.add_scaled(rate, term);
            }
            flow_degree = flow_degree.max(change.degree());
            unknown.parts.push((flow, change));
            unknown.parts.extend(variables.iter().map(|var| (flow + 1 + var, -term)));
        }
        program.blocks.push(Block::new(flow, 0, &one, roots(flow_degree)?));
        for generator in mode.generators() {
            let basis = monomials(&variables, flow_degree / 2 - 1, budget)?;
            program.blocks.push(Block::new(flow, 0, &generator, basis));
        }
        if let Decrease::Faster(_) = decrease {
            let norm: Polynomial = variables.iter().map(|&var| Polynomial::var(var).pow(2)).sum();
            program.blocks.push(Block::strict(flow, 0, &norm));
        }
        for &var in &variables {
            let mut basis = roots(degree)?;
            basis.retain(|monomial| monomial.powers().len() == 1);
            program.blocks.push(Block::new(flow + 1 + var, 0, &one, basis));
            let powers = (2..=degree).step_by(2).map(|power| Polynomial::var(var).pow(power));
            program.blocks.extend(powers.map(|power| Block::strict(flow + 1 + var, 0, &power)));
        }
    }
    Ok(program)
}
