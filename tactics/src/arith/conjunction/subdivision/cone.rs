//! One cone, and what the coefficients of the facts show on it.

use dlproof_algebra::{
    Budget, Constraint, Monomial, Polynomial, Rational, Shear, Signs, Stop, Var,
    cancelling_combination, monomial_count,
};

use crate::arith::derivation::{Fact, Refutation};

/// The most monomials for which combinations of facts are tried on every cone.
const COMBINATION_LIMIT: u64 = 130;

/// Up to this many monomials, the multipliers in such a combination are polynomials.
const MULTIPLIER_LIMIT: u64 = 60;

/// A fact that reads `> 0`, `>= 0` or `= 0`, with its polynomial in the forms of a cone.
#[derive(Clone)]
pub(super) struct Shape {
    pub fact: Fact,
    pub polynomial: Polynomial,
}

/// One factor of a product of cones. One of its forms is always positive, which makes facts strict.
#[derive(Clone)]
pub(super) struct Group {
    /// The indices of its forms. The first started as the constant 1.
    pub forms: Vec<Var>,
    /// The constant 1 in these forms.
    pub unit: Polynomial,
}

/// A variable in the forms of its group.
#[derive(Clone)]
pub(super) struct Coordinate {
    pub var: Var,
    pub group: usize,
    pub shape: Polynomial,
}

/// Where the forms have their signs.
#[derive(Clone)]
pub(super) struct Cone {
    pub forms: Vec<Fact>,
    pub groups: Vec<Group>,
    pub coordinates: Vec<Coordinate>,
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
        if self.shapes.len() < 2 {
            return Ok(None);
        }
        let degrees_of = |shape: &Shape| {
            self.groups
                .iter()
                .map(|group| shape.polynomial.degree_among(&group.forms))
                .collect::<Vec<_>>()
        };
        let own: Vec<_> = self.shapes.iter().map(degrees_of).collect();
        let degrees: Vec<_> = (0..self.groups.len())
            .map(|g| own.iter().map(|own| own[g]).max().unwrap_or(0))
            .collect();
        let counts = self
            .groups
            .iter()
            .zip(&degrees)
            .map(|(group, &degree)| monomial_count(group.forms.len() - 1, degree));
        let count = counts.fold(1, u64::saturating_mul);
        if count > COMBINATION_LIMIT {
            return Ok(None);
        }
        let mut columns = Vec::new();
        for (shape, own) in self.shapes.iter().zip(own) {
            let lack: Vec<_> = degrees.iter().zip(own).map(|(all, own)| all - own).collect();
            let multipliers = match count {
                ..=MULTIPLIER_LIMIT => {
                    self.monomials(&lack).into_iter().map(Polynomial::from).collect()
                }
                _ => vec![
                    self.groups
                        .iter()
                        .zip(lack)
                        .map(|(group, lack)| group.unit.pow(lack))
                        .product(),
                ],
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
        let slacks: Vec<_> = self.monomials(&degrees).into_iter().map(slack).collect();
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
        let units: Vec<_> = self.groups.iter().map(|group| value(&group.unit)).collect();
        let coordinates =
            self.coordinates.iter().map(|c| (c.var, value(&c.shape) / &units[c.group]));
        (units.iter().all(Rational::is_positive) && self.shapes.iter().all(holds))
            .then(|| coordinates.collect())
    }

    /// All monomials that have these degrees in the groups.
    fn monomials(&self, degrees: &[u32]) -> Vec<Monomial> {
        self.groups.iter().zip(degrees).fold(vec![Monomial::one()], |all, (group, &degree)| {
            monomials(&group.forms, degree)
                .iter()
                .flat_map(|own| all.iter().map(move |other| other * own))
                .collect()
        })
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
        let mut part = Cone {
            forms,
            vertices,
            shapes: Vec::new(),
            groups: self.groups.clone(),
            coordinates: self.coordinates.clone(),
        };
        let units = part.groups.iter_mut().map(|group| &mut group.unit);
        for shape in
            units.chain(part.coordinates.iter_mut().map(|coordinate| &mut coordinate.shape))
        {
            *shape = shear.apply(shape, budget)?;
        }
        for Shape { fact, polynomial } in &self.shapes {
            part.shapes
                .push(Shape { fact: fact.clone(), polynomial: shear.apply(polynomial, budget)? });
        }
        Ok(part)
    }
}

/// The monomials that have exactly this degree.
fn monomials(variables: &[Var], degree: u32) -> Vec<Monomial> {
    match variables {
        [] => vec![Monomial::one()],
        [only] => vec![Monomial::power(*only, degree)],
        [first, rest @ ..] => {
            let with_first = |n| {
                monomials(rest, degree - n)
                    .into_iter()
                    .map(move |m| &m * &Monomial::power(*first, n))
            };
            (0..=degree).flat_map(with_first).collect()
        }
    }
}
