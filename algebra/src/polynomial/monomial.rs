//! Products of powers of variables.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Mul;

use smallvec::SmallVec;

use crate::Signs;

/// A variable: a small index, into whatever table the caller keeps.
pub type Var = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Power {
    var: u32,
    exponent: u32,
}

/// A product of powers of variables. The order is graded reverse lexicographic, with variable 0
/// the greatest.
#[derive(PartialEq, Eq, Hash, Default)]
pub struct Monomial {
    degree: u32,
    /// By increasing variable, with no zero exponent.
    powers: SmallVec<[Power; 4]>,
}

impl Clone for Monomial {
    #[inline]
    fn clone(&self) -> Monomial {
        Monomial { degree: self.degree, powers: SmallVec::from_slice(&self.powers) }
    }
}

impl Monomial {
    /// The empty product.
    pub fn one() -> Monomial {
        Monomial::default()
    }

    /// A variable.
    pub fn var(var: Var) -> Monomial {
        Monomial::power(var, 1)
    }

    /// A power of a variable.
    pub fn power(var: Var, exponent: u32) -> Monomial {
        Monomial::from_sorted([(var, exponent)])
    }

    /// The product of powers, in any order.
    pub fn from_powers(powers: impl IntoIterator<Item = (Var, u32)>) -> Monomial {
        powers.into_iter().fold(Monomial::one(), |m, (var, n)| &m * &Monomial::power(var, n))
    }

    fn from_sorted(powers: impl IntoIterator<Item = (Var, u32)>) -> Monomial {
        let mut monomial = Monomial::one();
        for (var, exponent) in powers.into_iter().filter(|power| power.1 > 0) {
            monomial.degree += exponent;
            monomial.powers.push(Power { var: var as u32, exponent });
        }
        monomial
    }

    /// Whether this is the empty product.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.degree == 0
    }

    /// The sum of the exponents.
    #[inline]
    pub fn degree(&self) -> u32 {
        self.degree
    }

    /// The exponent of `var`, 0 if it does not occur.
    #[inline]
    pub fn exponent(&self, var: Var) -> u32 {
        self.powers().find(|power| power.0 == var).map_or(0, |power| power.1)
    }

    /// The variables that occur, in increasing order, with their exponents.
    #[inline]
    pub fn powers(&self) -> impl ExactSizeIterator<Item = (Var, u32)> + Clone + '_ {
        self.powers.iter().map(|power| (power.var as Var, power.exponent))
    }

    /// The variable, if this is one.
    pub fn as_var(&self) -> Option<Var> {
        (self.degree == 1).then(|| self.powers[0].var as Var)
    }

    /// This monomial with each exponent replaced.
    pub fn map_exponents(&self, change: impl Fn(Var, u32) -> u32) -> Monomial {
        Monomial::from_sorted(self.powers().map(|(var, n)| (var, change(var, n))))
    }

    /// This monomial with `var` set to 1.
    pub fn without(&self, var: Var) -> Monomial {
        self.map_exponents(|other, n| if other == var { 0 } else { n })
    }

    /// This monomial to a natural power.
    pub(crate) fn pow(&self, exponent: u32) -> Monomial {
        self.map_exponents(|_, n| n * exponent)
    }

    /// Whether every exponent is even.
    pub fn is_square(&self) -> bool {
        self.powers().all(|(_, n)| n % 2 == 0)
    }

    /// Whether `other` is a multiple of this monomial.
    #[inline]
    pub fn divides(&self, other: &Monomial) -> bool {
        self.degree <= other.degree && self.powers().all(|(var, n)| n <= other.exponent(var))
    }

    /// The quotient, if `divisor` divides this monomial.
    pub fn divide(&self, divisor: &Monomial) -> Option<Monomial> {
        divisor.divides(self).then(|| self.map_exponents(|var, n| n - divisor.exponent(var)))
    }

    /// The greatest common divisor.
    pub(crate) fn gcd(&self, other: &Monomial) -> Monomial {
        self.map_exponents(|var, n| n.min(other.exponent(var)))
    }

    /// The least common multiple.
    pub(crate) fn lcm(&self, other: &Monomial) -> Monomial {
        self * &other.map_exponents(|var, n| n.saturating_sub(self.exponent(var)))
    }

    /// The signs that this product can have, given those of the variables.
    pub fn signs(&self, of: impl Fn(Var) -> Signs) -> Signs {
        self.powers().fold(Signs::POSITIVE, |signs, (var, n)| signs * of(var).pow(n))
    }

    /// The value where variable `i` is `point[i]`.
    #[inline]
    pub(crate) fn evaluate_f64(&self, point: &[f64]) -> f64 {
        self.powers().map(|(var, n)| crate::dense::power(point[var], n)).product()
    }
}

impl Mul for &Monomial {
    type Output = Monomial;

    #[inline]
    fn mul(self, other: &Monomial) -> Monomial {
        let (mut left, mut right) = (&self.powers[..], &other.powers[..]);
        let mut powers = SmallVec::new();
        while let (Some(a), Some(b)) = (left.first(), right.first()) {
            let (mut power, order) = (*a, a.var.cmp(&b.var));
            match order {
                Ordering::Less => left = &left[1..],
                Ordering::Greater => (power, right) = (*b, &right[1..]),
                Ordering::Equal => {
                    power.exponent += b.exponent;
                    (left, right) = (&left[1..], &right[1..]);
                }
            }
            powers.push(power);
        }
        for power in left.iter().chain(right) {
            powers.push(*power);
        }
        Monomial { degree: self.degree + other.degree, powers }
    }
}

impl Ord for Monomial {
    #[inline]
    fn cmp(&self, other: &Monomial) -> Ordering {
        self.degree.cmp(&other.degree).then_with(|| {
            let mut pairs = self.powers.iter().rev().zip(other.powers.iter().rev());
            let difference = pairs.find(|(a, b)| a != b);
            difference
                .map_or(Ordering::Equal, |(a, b)| (b.var, b.exponent).cmp(&(a.var, a.exponent)))
        })
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Monomial) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Monomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_one() {
            return f.write_str("1");
        }
        for (index, (var, exponent)) in self.powers().enumerate() {
            write!(f, "{}x{var}", if index == 0 { "" } else { "*" })?;
            if exponent > 1 {
                write!(f, "^{exponent}")?;
            }
        }
        Ok(())
    }
}
