//! Bounds, with the sums and products by which they follow from what is given.

use std::collections::BTreeMap;
use std::marker::PhantomData;

use super::coefficient::{Coefficient, widened};
use super::series::{Powers, Series};
use crate::Rational;

/// The significant bits of a radius that has been rounded.
const RADIUS_BITS: u32 = 16;

/// A polynomial in the workings, by its place. In floating point all lines are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Line(pub usize);

/// How a line comes from earlier ones.
#[derive(Clone, Debug)]
pub enum Working {
    /// The caller knows it by this number.
    Given(usize),
    /// A number.
    Constant(Rational),
    /// A sum.
    Sum(Vec<Line>),
    /// A product.
    Product(Line, Line),
    /// A square.
    Square(Line),
}

/// That some quantity `q` is no farther from zero than the radius `r`.
#[derive(Clone, Debug)]
pub struct Bound<N> {
    /// `r`
    pub radius: N,
    /// `r - q` and `r + q`, which are not negative. There are none if `q` is the zero polynomial.
    pub sides: Option<[Line; 2]>,
}

impl<N: Coefficient> Bound<N> {
    /// The bound on the zero polynomial.
    pub fn nothing() -> Self {
        Self { radius: N::of(0.0), sides: None }
    }

    /// The bound with these sides.
    pub fn new(radius: N, sides: [Line; 2]) -> Self {
        Self { radius, sides: Some(sides) }
    }
}

/// Variables between -1 and 1, and what follows for their monomials.
#[derive(Clone, Debug, Default)]
pub struct Cube {
    /// `1 - v` and `1 + v`
    sides: Vec<[Line; 2]>,
    /// The variables that are zero. Their sides are `-v` and `v`.
    pinned: Vec<usize>,
    /// The same for monomials, times `2^(degree - 1)`.
    monomials: BTreeMap<Powers, [Line; 2]>,
}

impl Cube {
    /// The cube with the lines `1 - v` and `1 + v` for each variable `v`, or `-v` and `v` if it is `pinned`.
    pub fn new(sides: Vec<[Line; 2]>, pinned: Vec<usize>) -> Self {
        Self { sides, pinned, monomials: BTreeMap::new() }
    }

    /// Whether the monomial is zero all over the cube.
    pub fn pins(&self, powers: Powers) -> bool {
        self.pinned.iter().any(|&var| powers.exponent(var) > 0)
    }

    /// Those lines.
    pub fn sides(&self) -> &[[Line; 2]] {
        &self.sides
    }
}

/// The lines of one calculation.
#[derive(Debug)]
pub struct Workings<N> {
    lines: Vec<Working>,
    /// Where the variables of series lie.
    pub cube: Cube,
    /// The steps of a [`Budget`](crate::Budget) that the calculation is worth so far.
    pub cost: u64,
    numbers: PhantomData<N>,
}

impl<N> Default for Workings<N> {
    fn default() -> Self {
        Self { lines: Vec::new(), cube: Cube::default(), cost: 0, numbers: PhantomData }
    }
}

impl<N: Coefficient> Workings<N> {
    /// All lines, each after those that it comes from.
    pub fn lines(&self) -> &[Working] {
        &self.lines
    }

    /// Adds a line, if the numbers are exact.
    pub fn write(&mut self, working: impl FnOnce() -> Working) -> Line {
        if !N::IS_EXACT {
            return Line::default();
        }
        self.lines.push(working());
        Line(self.lines.len() - 1)
    }

    /// A number as a line.
    pub fn constant(&mut self, value: &N) -> Line {
        self.write(|| Working::Constant(value.exact()))
    }

    /// The sum of lines.
    pub fn sum(&mut self, lines: &[Line]) -> Line {
        if let [line] = lines { *line } else { self.write(|| Working::Sum(lines.to_vec())) }
    }

    /// The product of lines.
    pub fn product(&mut self, a: Line, b: Line) -> Line {
        self.write(|| Working::Product(a, b))
    }

    /// The square of a line.
    pub fn square(&mut self, line: Line) -> Line {
        self.write(|| Working::Square(line))
    }

    /// A multiple of a line.
    pub fn multiple(&mut self, line: Line, factor: &N) -> Line {
        let factor = self.constant(factor);
        self.product(factor, line)
    }

    /// The opposite of a line.
    pub fn opposite(&mut self, line: Line) -> Line {
        self.multiple(line, &N::of(-1.0))
    }

    /// A line plus a number.
    pub fn raised(&mut self, line: Line, amount: &N) -> Line {
        let amount = self.constant(amount);
        self.sum(&[line, amount])
    }

    /// The bound on a line that is zero.
    pub fn zero(&mut self, line: Line) -> Bound<N> {
        Bound::new(N::of(0.0), [self.opposite(line), line])
    }

    /// The sides of a bound, also where it has none of its own.
    pub fn sides(&mut self, bound: &Bound<N>) -> [Line; 2] {
        bound.sides.unwrap_or_else(|| [self.constant(&N::of(0.0)); 2])
    }

    /// The bound on a sum.
    pub fn add<'a>(&mut self, bounds: impl IntoIterator<Item = &'a Bound<N>>) -> Bound<N>
    where
        N: 'a,
    {
        let (mut radius, mut sides) = (N::of(0.0), [Vec::new(), Vec::new()]);
        for bound in bounds {
            radius = radius.plus(&bound.radius);
            for (lines, line) in sides.iter_mut().zip(bound.sides.into_iter().flatten()) {
                lines.push(line);
            }
        }
        Bound { radius, sides: (!sides[0].is_empty()).then(|| sides.map(|it| self.sum(&it))) }
    }

    /// The bound on a multiple.
    pub fn scale(&mut self, bound: &Bound<N>, factor: &N) -> Bound<N> {
        let Some([above, below]) = bound.sides.filter(|_| !factor.vanishes()) else {
            return Bound::nothing();
        };
        let size = factor.magnitude();
        let sides = if size == *factor { [above, below] } else { [below, above] };
        if size == N::of(1.0) {
            return Bound::new(bound.radius.clone(), sides);
        }
        let line = self.constant(&size);
        Bound::new(bound.radius.times(&size), sides.map(|side| self.product(line, side)))
    }

    /// `2*(r*s - p*q)` and `2*(r*s + p*q)`, from the sides of `p` and `q`.
    fn crossed(&mut self, [p_above, p_below]: [Line; 2], q: [Line; 2]) -> [Line; 2] {
        [q, [q[1], q[0]]].map(|[q_above, q_below]| {
            let halves = [self.product(p_above, q_below), self.product(p_below, q_above)];
            self.sum(&halves)
        })
    }

    /// The bound on a product.
    pub fn multiply(&mut self, a: &Bound<N>, b: &Bound<N>) -> Bound<N> {
        let (Some(p), Some(q)) = (a.sides, b.sides) else { return Bound::nothing() };
        let (sides, half) = (self.crossed(p, q), self.constant(&N::of(0.5)));
        let sides = sides.map(|side| self.product(half, side));
        self.shorten(&Bound::new(a.radius.times(&b.radius), sides))
    }

    /// The same with a slightly larger radius that has few digits.
    pub fn shorten(&mut self, bound: &Bound<N>) -> Bound<N> {
        if bound.radius.vanishes() {
            return bound.clone();
        }
        self.widen(bound, N::of(widened(bound.radius.rough(), RADIUS_BITS)))
    }

    /// The same with a radius that must be no smaller.
    pub fn widen(&mut self, bound: &Bound<N>, radius: N) -> Bound<N> {
        let (more, sides) = (self.constant(&radius.minus(&bound.radius)), self.sides(bound));
        Bound::new(radius, sides.map(|side| self.sum(&[side, more])))
    }

    fn monomial(&mut self, powers: Powers) -> [Line; 2] {
        if let Some(sides) = self.cube.monomials.get(&powers) {
            return *sides;
        }
        let sides = match powers.split() {
            None => [0.0, 2.0].map(|side| self.constant(&N::of(side))),
            Some((var, Powers::ONE)) => self.cube.sides[var],
            Some((var, rest)) => {
                let rest = self.monomial(rest);
                self.crossed(rest, self.cube.sides[var])
            }
        };
        self.cube.monomials.insert(powers, sides);
        sides
    }

    /// The bound on a polynomial, as the sum of its coefficients' magnitudes.
    pub fn bound(&mut self, series: &Series<N>) -> Bound<N> {
        let terms = series.terms();
        self.cost += 1 + terms.len() as u64 / 8;
        let loose = terms.iter().filter(|term| !self.cube.pins(term.0));
        let radius = loose.fold(N::of(0.0), |sum, term| sum.plus(&term.1.magnitude()));
        if terms.is_empty() || !N::IS_EXACT {
            return Bound { radius, sides: (!terms.is_empty()).then(Default::default) };
        }
        let weight = |(powers, value): &(Powers, N)| {
            let degree: u32 = powers.factors().map(|(_, exponent)| exponent).sum();
            value.exact() * Rational::of(2.0 / (1u128 << degree.clamp(1, 127)) as f64)
        };
        let weights = Vec::from_iter(terms.iter().map(weight));
        // Sums of integers are much cheaper to check.
        let unit = weights.iter().fold(Rational::ZERO, |unit, weight| unit.gcd(weight));
        let mut sides = [Vec::new(), Vec::new()];
        for ((powers, _), weight) in terms.iter().zip(weights) {
            let mut own = self.monomial(*powers);
            if weight.is_negative() {
                own.reverse();
            }
            let count = self.write(|| Working::Constant(weight.abs() / &unit));
            for (lines, line) in sides.iter_mut().zip(own) {
                lines.push(self.product(count, line));
            }
        }
        let (sums, unit) = (sides.map(|it| self.sum(&it)), self.write(|| Working::Constant(unit)));
        Bound::new(radius, sums.map(|sum| self.product(unit, sum)))
    }
}
