//! One cone, and what the coefficients of the facts show on it.

use dlproof_algebra::{
    Budget, Constraint, Monomial, Polynomial, Rational, Shear, Signs, Stop, Var,
    cancelling_combination,
};

use crate::arith::derivation::{Fact, Refutation};

/// The most monomials for which combinations of facts are tried on every cone.
const COMBINATION_LIMIT: usize = 130;

/// Up to this many monomials, the multipliers in such a combination are polynomials.
const MULTIPLIER_LIMIT: usize = 60;

/// A fact that reads `> 0`, `>= 0` or `= 0`, with its polynomial in the forms of a cone.
#[derive(Clone)]
pub(super) struct Shape {
    pub fact: Fact,
    pub polynomial: Polynomial,
}

/// Where the forms have their signs. One of them is always positive, which makes facts strict.
#[derive(Clone)]
pub(super) struct Cone {
    pub forms: Vec<Fact>,
    /// The constant 1 in the forms.
    pub unit: Polynomial,
    /// Variables in the forms.
    pub coordinates: Vec<(Var, Polynomial)>,
    /// The facts that may fail somewhere in the cone.
    pub shapes: Vec<Shape>,
    /// The vertices in the forms of the first cone, roughly: they only guide the cuts.
    pub vertices: Vec<Vec<f64>>,
}

impl Cone {
    pub fn signs(&self, shape: &Polynomial) -> Signs {
        shape.signs(|index| self.forms[index].signs())
    }

    /// Whether a monomial can be other than zero here.
    pub fn is_live(&self, monomial: &Monomial) -> bool {
        monomial.powers().all(|(index, _)| !self.forms[index].is_equation())
    }

    pub fn has_equation(&self) -> bool {
        self.shapes.iter().any(|shape| shape.fact.is_equation())
    }

    /// Forgets the facts that hold throughout.
    pub fn drop_settled(&mut self, budget: &Budget) -> Result<(), Stop> {
        budget.spend(
            30 + self
                .shapes
                .iter()
                .map(|shape| 2 * shape.polynomial.terms().len() as u64)
                .sum::<u64>(),
        )?;
        let mut shapes = std::mem::take(&mut self.shapes);
        shapes.retain(|shape| !self.signs(&shape.polynomial).implies(shape.fact.signs()));
        self.shapes = shapes;
        Ok(())
    }

    pub fn refute_by_one(&self) -> Option<Refutation> {
        let failing = self
            .shapes
            .iter()
            .filter(|s| self.signs(&s.polynomial) & s.fact.signs() == Signs::NONE);
        let Shape { fact, polynomial } =
            failing.min_by_key(|shape| shape.polynomial.terms().len())?;
        Some(Refutation::clash(
            fact,
            &Fact::expansion(fact.polynomial().clone(), polynomial.clone(), &self.forms),
        ))
    }

    /// A form whose being positive would help to refute a fact that can at best just hold.
    pub fn touching_face(&self) -> Option<Var> {
        let touching = self
            .shapes
            .iter()
            .filter(|s| self.signs(&s.polynomial) & s.fact.signs() == Signs::ZERO);
        let weak = |m: &Monomial| {
            m.powers()
                .map(|power| power.0)
                .filter(|&i| !self.forms[i].signs().is_strict())
                .collect::<Vec<_>>()
        };
        let live = touching
            .flat_map(|shape| shape.polynomial.monomials())
            .filter(|monomial| self.is_live(monomial));
        live.map(weak).min_by_key(Vec::len)?.first().copied()
    }

    /// A refutation by a sum of multiples of the facts whose coefficients are all negative.
    pub fn refute_by_several(&self, budget: &Budget) -> Result<Option<Refutation>, Stop> {
        let degree = self.shapes.iter().map(|shape| shape.polynomial.degree()).max().unwrap_or(0);
        let count = (1..self.forms.len())
            .fold(1usize, |count, n| count.saturating_mul(degree as usize + n) / n);
        if self.shapes.len() < 2 || count > COMBINATION_LIMIT {
            return Ok(None);
        }
        let mut columns = Vec::new();
        for shape in &self.shapes {
            let lack = degree - shape.polynomial.degree();
            let multipliers = match count {
                ..=MULTIPLIER_LIMIT => {
                    monomials(self.forms.len(), lack).into_iter().map(Polynomial::from).collect()
                }
                _ => vec![self.unit.pow_within(lack, budget)?],
            };
            for multiplier in multipliers {
                let polynomial = shape.polynomial.mul_within(&multiplier, budget)?;
                let constraint =
                    Constraint { polynomial, signs: shape.fact.signs() * self.signs(&multiplier) };
                columns.push((constraint, &shape.fact, multiplier));
            }
        }
        let slack = |monomial: Monomial| Constraint {
            signs: monomial.signs(|i| self.forms[i].signs()),
            polynomial: monomial.into(),
        };
        let slacks: Vec<_> = monomials(self.forms.len(), degree).into_iter().map(slack).collect();
        let constraints: Vec<_> = columns.iter().map(|column| &column.0).chain(&slacks).collect();
        let Some(conflict) = cancelling_combination(&constraints, budget)? else { return Ok(None) };
        let (mut parts, mut rest) = (Vec::new(), Polynomial::zero());
        for (index, factor) in conflict {
            match columns.get(index) {
                Some((_, fact, multiplier)) => {
                    let value = multiplier.compose(|i| self.forms[i].polynomial().clone());
                    parts.push((
                        factor,
                        fact.times_within(
                            &Fact::expansion(value, multiplier.clone(), &self.forms),
                            budget,
                        )?,
                    ));
                }
                None => rest = rest.add_scaled(&factor, &constraints[index].polynomial),
            }
        }
        let sum = Fact::combination(parts);
        let rest = Fact::expansion(-sum.polynomial(), rest, &self.forms);
        Ok(Some(Refutation::absurd(sum.plus(Rational::ONE, &rest))))
    }

    /// The values of the variables at the cone's centre, if every inequality holds there.
    pub fn promising_point(&self) -> Option<Vec<(Var, Rational)>> {
        let value = |shape: &Polynomial| {
            shape
                .terms()
                .iter()
                .filter(|t| self.is_live(&t.0))
                .map(|t| t.1.clone())
                .sum::<Rational>()
        };
        let holds = |shape: &Shape| {
            shape.fact.is_equation() || shape.fact.signs().allows(value(&shape.polynomial).sign())
        };
        let unit = value(&self.unit);
        let coordinates = self.coordinates.iter().map(|(var, shape)| (*var, value(shape) / &unit));
        (unit.is_positive() && self.shapes.iter().all(holds)).then(|| coordinates.collect())
    }

    /// The polynomial that is positive on the side that `shear` keeps, with the signs for that side
    /// under which both parts still have a positive form.
    pub fn wall(&self, shear: &Shear) -> (Polynomial, Signs) {
        let (kept, moved) = (&self.forms[shear.kept], &self.forms[shear.moved]);
        let wall = kept.polynomial().add_scaled(&-&shear.ratio, moved.polynomial());
        (wall, if kept.signs().is_strict() { Signs::POSITIVE } else { Signs::NONNEGATIVE })
    }

    /// The part that `shear` keeps, where `side` is the sign of the wall.
    pub fn sheared(&self, shear: &Shear, side: &Fact, budget: &Budget) -> Result<Cone, Stop> {
        let Shear { kept, moved, ratio } = shear;
        let (mut forms, mut vertices) = (self.forms.clone(), self.vertices.clone());
        // The wall was written for one of the two sides, and the other sees it scaled.
        forms[*kept] = if side.signs().implies(Signs::NONNEGATIVE) {
            side.clone()
        } else {
            side.scaled(-ratio)
        };
        forms[*moved] = forms[*moved].scaled(ratio.denominator().recip());
        let (top, bottom) = (ratio.numerator().to_f64(), ratio.denominator().to_f64());
        vertices[*moved]
            .iter_mut()
            .zip(&self.vertices[*kept])
            .for_each(|(x, y)| *x = *x * bottom + y * top);
        let shapes = self.shapes.iter().map(|s| {
            Ok(Shape { fact: s.fact.clone(), polynomial: shear.apply(&s.polynomial, budget)? })
        });
        let coordinates =
            self.coordinates.iter().map(|(var, shape)| Ok((*var, shear.apply(shape, budget)?)));
        Ok(Cone {
            forms,
            unit: shear.apply(&self.unit, budget)?,
            coordinates: coordinates.collect::<Result<_, Stop>>()?,
            shapes: shapes.collect::<Result<_, Stop>>()?,
            vertices,
        })
    }
}

/// All monomials of exactly this degree in the first `count` variables.
fn monomials(count: usize, degree: u32) -> Vec<Monomial> {
    if count <= 1 {
        return vec![Monomial::power(0, degree)];
    }
    let with_last = |n| {
        monomials(count - 1, degree - n)
            .into_iter()
            .map(move |m| &m * &Monomial::power(count - 1, n))
    };
    (0..=degree).flat_map(with_last).collect()
}
