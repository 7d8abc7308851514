//! Sparse polynomials of low degree in a few variables.

use super::coefficient::{Coefficient, power_below, snapped};

/// The exponents of a monomial, in four bits each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Powers(u128);

impl Powers {
    /// The monomial of constants.
    pub const ONE: Self = Self(0);
    /// How many variables there is room for.
    pub const VARIABLES: usize = 32;

    /// A variable to a power below 16.
    pub fn of(var: usize, exponent: u32) -> Self {
        Self(u128::from(exponent) << (4 * var))
    }

    /// The exponent of a variable.
    pub fn exponent(self, var: usize) -> u32 {
        (self.0 >> (4 * var)) as u32 & 15
    }

    /// The monomial without a variable.
    pub fn without(self, var: usize) -> Self {
        Self(self.0 & !Self::of(var, 15).0)
    }

    /// The last variable, and the monomial divided by it.
    pub(super) fn split(self) -> Option<(usize, Self)> {
        let var = self.0.checked_ilog2()? as usize / 4;
        Some((var, Self(self.0 - Self::of(var, 1).0)))
    }

    /// The variables that occur, with their exponents.
    pub fn factors(self) -> impl Iterator<Item = (usize, u32)> {
        let end = self.split().map_or(0, |(last, _)| last + 1);
        (0..end).map(move |var| (var, self.exponent(var))).filter(|&(_, exponent)| exponent > 0)
    }

    /// Whether no variable from this one on occurs.
    pub fn is_before(self, var: usize) -> bool {
        self.split().is_none_or(|(last, _)| last < var)
    }

    /// Whether every exponent is below 8, so that a product of two has room.
    pub(super) fn is_low(self) -> bool {
        self.0 & (u128::MAX / 15 * 8) == 0
    }
}

/// A polynomial, with its nonzero terms in order.
#[derive(Clone, Debug, PartialEq)]
pub struct Series<N>(Vec<(Powers, N)>);

impl<N> Default for Series<N> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<N: Coefficient> FromIterator<(Powers, N)> for Series<N> {
    fn from_iter<I: IntoIterator<Item = (Powers, N)>>(terms: I) -> Self {
        let mut terms = Vec::from_iter(terms);
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 = kept.1.plus(&next.1);
            }
            next.0 == kept.0
        });
        terms.retain(|term| !term.1.vanishes());
        Self(terms)
    }
}

impl<N: Coefficient> Series<N> {
    /// A constant.
    pub fn constant(value: N) -> Self {
        Self::from_iter([(Powers::ONE, value)])
    }

    /// A multiple of a variable.
    pub fn linear(var: usize, factor: N) -> Self {
        Self::from_iter([(Powers::of(var, 1), factor)])
    }

    /// The terms, the constant one first.
    pub fn terms(&self) -> &[(Powers, N)] {
        &self.0
    }

    /// The coefficient of a monomial.
    pub fn coefficient(&self, powers: Powers) -> N {
        let found = self.0.binary_search_by_key(&powers, |term| term.0);
        found.map_or_else(|_| N::of(0.0), |index| self.0[index].1.clone())
    }

    /// The value where all variables are zero.
    pub fn centre(&self) -> N {
        self.coefficient(Powers::ONE)
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        self.0.iter().all(|term| term.0 == Powers::ONE)
    }

    /// The sum of the coefficients' magnitudes, which no value exceeds.
    pub fn size(&self) -> f64 {
        self.0.iter().map(|term| term.1.rough().abs()).sum()
    }

    /// The terms whose monomials are `wanted`.
    pub fn filter(&self, wanted: impl Fn(Powers) -> bool) -> Self {
        Self(self.0.iter().filter(|term| wanted(term.0)).cloned().collect())
    }

    /// The sum of several.
    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self
    where
        N: 'a,
    {
        parts.into_iter().flat_map(|part| part.0.iter().cloned()).collect()
    }

    /// The sum.
    pub fn plus(&self, other: &Self) -> Self {
        Self::sum([self, other])
    }

    /// The difference.
    pub fn minus(&self, other: &Self) -> Self {
        let opposed = other.0.iter().map(|(powers, value)| (*powers, value.negated()));
        self.0.iter().cloned().chain(opposed).collect()
    }

    /// A multiple.
    pub fn scaled(&self, factor: &N) -> Self {
        self.0.iter().map(|(powers, value)| (*powers, value.times(factor))).collect()
    }

    /// The product, whose exponents must stay below 16.
    pub fn times(&self, other: &Self) -> Self {
        let mut terms = Vec::with_capacity(self.0.len() * other.0.len());
        for (left, x) in &self.0 {
            terms.extend(other.0.iter().map(|(right, y)| (Powers(left.0 + right.0), x.times(y))));
        }
        Self::from_iter(terms)
    }

    /// The derivative by a variable.
    pub fn derivative(&self, var: usize) -> Self {
        let lowered = |(powers, value): &(Powers, N)| {
            let exponent = powers.exponent(var);
            let lower = Powers::of(var, exponent.checked_sub(1)?).0 + powers.without(var).0;
            Some((Powers(lower), value.times(&N::of(exponent.into()))))
        };
        self.0.iter().filter_map(lowered).collect()
    }

    /// What multiplies this power of a variable.
    pub fn factor_of(&self, var: usize, exponent: u32) -> Self {
        let fitting = self.0.iter().filter(|term| term.0.exponent(var) == exponent);
        fitting.map(|(powers, value)| (powers.without(var), value.clone())).collect()
    }

    /// The polynomial with `value` for a variable.
    pub fn substitute(&self, var: usize, value: &Self) -> Self {
        let degree = self.0.iter().map(|term| term.0.exponent(var)).max().unwrap_or(0);
        (0..=degree)
            .rfold(Self::default(), |rest, k| rest.times(value).plus(&self.factor_of(var, k)))
    }

    /// The polynomial with a number for a variable.
    pub fn at(&self, var: usize, value: f64) -> Self {
        self.substitute(var, &Self::constant(N::of(value)))
    }

    /// The same with other numbers.
    pub fn cast<M: Coefficient>(&self) -> Series<M> {
        self.0.iter().map(|(powers, value)| (*powers, M::of(value.rough()))).collect()
    }

    /// A nearby polynomial with short coefficients, and without those below `cutoff`.
    pub fn rounded(&self, cutoff: f64) -> Self {
        let least = power_below(cutoff);
        let round = |(powers, value): &(Powers, N)| {
            let value = snapped(value.rough(), least / 32.0);
            let is_small = value.abs() < least && *powers != Powers::ONE;
            (!is_small && powers.is_low()).then(|| (*powers, N::of(value)))
        };
        self.0.iter().filter_map(round).collect()
    }
}

impl Series<f64> {
    /// The antiderivative by a variable that is zero where the variable is.
    pub fn integral(&self, var: usize) -> Self {
        let raised = |&(powers, value): &(Powers, f64)| {
            (Powers(powers.0 + Powers::of(var, 1).0), value / f64::from(powers.exponent(var) + 1))
        };
        self.0.iter().filter(|term| term.0.exponent(var) < 15).map(raised).collect()
    }

    /// The value at a point.
    pub fn value(&self, point: &[f64]) -> f64 {
        let term = |&(powers, value): &(Powers, f64)| {
            let factors = powers.factors().flat_map(|(var, n)| (0..n).map(move |_| point[var]));
            value * factors.product::<f64>()
        };
        self.0.iter().map(term).sum()
    }

    /// About the product, without what is below `cutoff`.
    pub fn times_roughly(&self, other: &Self, cutoff: f64) -> Self {
        let mut terms = Vec::new();
        for (left, x) in self.0.iter().filter(|term| term.0.is_low()) {
            let matters = |(right, y): &&(Powers, f64)| (x * y).abs() > cutoff && right.is_low();
            terms
                .extend(other.0.iter().filter(matters).map(|(m, y)| (Powers(left.0 + m.0), x * y)));
        }
        Self::from_iter(terms)
    }

    /// About `c(0) + c(1)*self + c(2)*self^2 + ...`, for a size below 1 and coefficients of at most 1.
    pub fn put_into(&self, mut coefficient: impl FnMut(u32) -> f64, cutoff: f64) -> Self {
        let (mut sum, mut power) = (Self::default(), Self::constant(1.0));
        for k in 0..40 {
            sum = sum.plus(&power.scaled(&coefficient(k)));
            power = power.times_roughly(self, cutoff / 16.0);
            if power.0.is_empty() {
                break;
            }
        }
        sum
    }
}
