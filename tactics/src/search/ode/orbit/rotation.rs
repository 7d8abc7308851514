//! Reading two equations as a rotation, and the points of its orbit.

use crate::Context;
use crate::error::Result;
use crate::ode::induction::signed;
use crate::ode::signs::signs_of;
use crate::ode::solution::polynomial_rates;
use crate::search::edges::edge;
use crate::syntax::atoms::Atoms;
use dlproof_algebra::Polynomial;
use dlproof_kernel::Relation::Eq;
use dlproof_kernel::{Binding, Bindings, Formula, Term, Unary, Var};

pub(super) type Point = [Term; 2];

/// The matrix with the rows `a, b` and `c, -a`, about a centre.
pub(super) struct Rotation {
    pub(super) variables: [Var; 2],
    pub(super) entries: [Term; 3],
    pub(super) centre: Point,
}

impl Rotation {
    /// The first two equations that rotate by themselves, and are all that the goal reads.
    pub(super) fn find(cx: &Context, equations: &Bindings, post: &Formula) -> Result<Option<Self>> {
        let pairs = equations
            .iter()
            .enumerate()
            .flat_map(|(index, x)| equations[index + 1..].iter().map(move |y| [x, y]));
        for pair in pairs {
            let is_read = |it: &Binding| {
                post.free().contains(&it.var)
                    || pair.iter().any(|own| own.term.free().contains(&it.var))
            };
            if equations.iter().all(|it| pair.contains(&it) || !is_read(it))
                && let Some(rotation) = Self::read(cx, &Bindings::new(pair.map(Binding::clone))?)?
            {
                return Ok(Some(rotation));
            }
        }
        Ok(None)
    }

    fn read(cx: &Context, pair: &Bindings) -> Result<Option<Self>> {
        let Some((atoms, rates)) = polynomial_rates(cx, pair)? else { return Ok(None) };
        let [a, b, c, d] =
            [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(row, var)| rates[row].derivative(var));
        let is_linear = [&a, &b, &c, &d].iter().all(|it| !it.contains(0) && !it.contains(1));
        let determinant = &a * &d - &b * &c;
        if !is_linear || !(&a + &d).is_zero() || determinant.is_zero() {
            return Ok(None);
        }
        let [u, v] = [0, 1].map(|row| rates[row].filter(|it| it.exponent(0) + it.exponent(1) == 0));
        let coordinate = |above: Polynomial| -> Result<Term> {
            if let Some(whole) = above.divide_exact(&determinant) {
                return Ok(atoms.term(&whole));
            }
            let common = above.gcd(&determinant, &cx.budget)?;
            Ok(atoms.term(&above.quotient(&common)) / atoms.term(&determinant.quotient(&common)))
        };
        Ok(Some(Self {
            variables: [pair[0].var.clone(), pair[1].var.clone()],
            centre: [coordinate(&b * &v - &d * &u)?, coordinate(&c * &u - &a * &v)?],
            entries: [a, b, c].map(|entry| atoms.term(&entry)),
        }))
    }

    pub(super) fn here(&self) -> Point {
        self.variables.each_ref().map(Term::from)
    }

    pub(super) fn offset(&self, point: &Point) -> Point {
        [0, 1].map(|axis| &point[axis] - &self.centre[axis])
    }

    pub(super) fn turned(&self, [x, y]: &Point) -> Point {
        let [a, b, c] = &self.entries;
        [a * x + b * y, c * x - a * y]
    }

    /// The square of the angular speed.
    pub(super) fn determinant(&self) -> Term {
        let [a, b, c] = &self.entries;
        -(b * c) - a.pow(2)
    }

    /// The quadratic form of an offset that the rotation keeps.
    pub(super) fn level(&self, offset: &Point) -> Term {
        cross(offset, &self.turned(offset))
    }

    pub(super) fn equations(&self) -> Result<Bindings> {
        let rates = self.turned(&self.offset(&self.here()));
        Ok(Bindings::new(
            self.variables.iter().zip(rates).map(|(var, rate)| Binding::new(var, rate)),
        )?)
    }

    pub(super) fn is_at(&self, point: &Point) -> Formula {
        Eq.of(&self.variables[0], &point[0]).and(&Eq.of(&self.variables[1], &point[1]))
    }

    pub(super) fn passes(&self, point: &Point) -> Formula {
        Eq.of(self.level(&self.offset(point)), self.level(&self.offset(&self.here())))
    }

    /// The points at which a comparison of `post` is tight, or a coordinate is extreme.
    pub(super) fn likely_points(&self, cx: &Context, post: &Formula) -> Result<Vec<Point>> {
        let mut edges = [Vec::new(), Vec::new()];
        for e in signs_of(post).iter().filter_map(signed) {
            for axis in
                [0, 1].into_iter().filter(|axis| !e.free().contains(&self.variables[1 - axis]))
            {
                let found = edge(cx, e, &self.variables[axis])?.map(|it| it.value);
                edges[axis].extend(found.filter(|it| !edges[axis].contains(it)).clone());
            }
        }
        let corners =
            edges[0].iter().flat_map(|x| edges[1].iter().map(move |y| [x.clone(), y.clone()]));
        let mut points = Vec::from_iter(corners);
        let ([a, b, c], level) = (&self.entries, self.level(&self.offset(&self.here())));
        // With the axes exchanged, the matrix has `-a` for `a` and `c` for `b`, and the form changes its sign.
        for (axis, a, b, level) in [(0, a.clone(), b, level.clone()), (1, -a, c, -&level)] {
            let point = |along: &Term, root: Term| {
                let mut point =
                    [along + &self.centre[axis], (root - &a * along) / b + &self.centre[1 - axis]];
                point.rotate_left(axis);
                point
            };
            for value in &edges[axis] {
                let along = value - &self.centre[axis];
                let root =
                    Unary::Sqrt.of(tidy(cx, &(-(b * &level) - self.determinant() * along.pow(2)))?);
                points.extend([point(&along, root.clone()), point(&along, -root)].map(|mut it| {
                    it[axis] = value.clone();
                    it
                }));
            }
            let widest = Unary::Sqrt.of(tidy(cx, &-(b * &level))? / tidy(cx, &self.determinant())?);
            points.extend([point(&widest, 0.into()), point(&-&widest, 0.into())]);
        }
        points.iter().map(|[x, y]| Ok([tidy(cx, x)?, tidy(cx, y)?])).collect()
    }
}

/// The term without its zeros and ones.
fn tidy(cx: &Context, term: &Term) -> Result<Term> {
    let mut atoms = Atoms::default();
    let polynomial = atoms.expand(term, &cx.budget, &|_| true)?;
    Ok(atoms.term(&polynomial))
}

pub(super) fn cross([x, y]: &Point, [u, v]: &Point) -> Term {
    x * v - y * u
}
