//! Exact rational numbers that stay in machine words while they can.

mod field;
mod gcd;
mod simple;

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use gcd::{big_gcd, gcd};

/// An exact rational number. Division by zero panics, as it does for integers.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// In lowest terms, and `Small` whenever it fits, so equal numbers have equal representations.
/// A small numerator is never `i64::MIN`, so it can always be negated.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, i64),
    Big(Box<(BigInt, BigInt)>),
}
use Repr::{Big, Small};

impl Rational {
    /// The number 0.
    pub const ZERO: Rational = Rational(Small(0, 1));
    /// The number 1.
    pub const ONE: Rational = Rational(Small(1, 1));

    /// The quotient of two integers.
    pub fn new(numerator: i64, denominator: i64) -> Rational {
        Rational::from(numerator) / Rational::from(denominator)
    }

    /// Two to a power of either sign.
    pub fn power_of_two(exponent: i32) -> Rational {
        let power = Rational::from(2).pow(exponent.unsigned_abs());
        if exponent < 0 { power.recip() } else { power }
    }

    /// The exact value of a finite float.
    pub fn from_f64(value: f64) -> Option<Rational> {
        BigRational::from_float(value).map(Rational::from)
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0, _))
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1, 1))
    }

    /// How this compares with 0.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Small(n, _) => n.cmp(&0),
            Big(big) if big.0.is_negative() => Ordering::Less,
            Big(_) => Ordering::Greater,
        }
    }

    /// Whether this is above 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    /// Whether the denominator is 1.
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Small(_, d) => *d == 1,
            Big(big) => big.1.is_one(),
        }
    }

    /// The numerator in lowest terms, which carries the sign.
    pub fn numerator(&self) -> Rational {
        match &self.0 {
            Small(n, _) => Rational(Small(*n, 1)),
            Big(big) => Rational::from(big.0.clone()),
        }
    }

    /// The denominator in lowest terms, which is positive.
    pub fn denominator(&self) -> Rational {
        match &self.0 {
            Small(_, d) => Rational(Small(*d, 1)),
            Big(big) => Rational::from(big.1.clone()),
        }
    }

    /// The bits in the numerator and denominator together: a measure of cost and of ugliness.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Small(n, d) => u64::from(128 - n.unsigned_abs().leading_zeros() - d.leading_zeros()),
            Big(big) => big.0.bits() + big.1.bits(),
        }
    }

    /// About how many steps of a [`Budget`](crate::Budget) an operation on this number takes.
    #[inline]
    pub fn cost(&self) -> u64 {
        match &self.0 {
            Small(..) => 1,
            Big(big) => {
                let words = self.bits() / 64;
                if big.1.is_one() { 6 + words } else { 20 + 12 * words + words * words / 4 }
            }
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> Rational {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// One over this number.
    pub fn recip(&self) -> Rational {
        assert!(!self.is_zero(), "division by zero");
        match &self.0 {
            Small(n, d) => Rational(Small(d * n.signum(), n.abs())),
            Big(big) => Rational::from_coprime(&big.1 * big.0.signum(), big.0.abs()),
        }
    }

    /// This number to a natural power.
    pub fn pow(&self, exponent: u32) -> Rational {
        if let Small(n, d) = self.0
            && let (Some(n), Some(d)) = (n.checked_pow(exponent), d.checked_pow(exponent))
        {
            return Rational::from_wide(n.into(), d.into());
        }
        let (n, d) = self.parts();
        Rational::from_coprime(n.pow(exponent), d.pow(exponent))
    }

    /// The nonnegative square root, if it is rational.
    pub fn sqrt(&self) -> Option<Rational> {
        let (n, d) = self.abs().parts();
        let root = Rational::from(BigRational::new(n.sqrt(), d.sqrt()));
        (&root * &root == *self).then_some(root)
    }

    /// The greatest integer that is not above this number.
    pub fn floor(&self) -> Rational {
        match &self.0 {
            Small(n, d) => Rational::from(n.div_euclid(*d)),
            Big(big) => Rational::from(big.0.div_floor(&big.1)),
        }
    }

    /// The least integer that is not below this number.
    pub fn ceil(&self) -> Rational {
        -(-self).floor()
    }

    /// The greatest rational of which both numbers are whole multiples.
    pub fn gcd(&self, other: &Rational) -> Rational {
        if let (Small(a, b), Small(c, d)) = (&self.0, &other.0) {
            let multiple = i128::from(b / gcd(*b, *d)) * i128::from(*d);
            return Rational::from_wide(gcd(*a, *c).into(), multiple);
        }
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Rational::from_coprime(big_gcd(&a, &c), &b / big_gcd(&b, &d) * d)
    }

    /// A nearby float, infinite if the number is out of range.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Small(n, d) => *n as f64 / *d as f64,
            Big(big) => match (big.0.to_f64(), big.1.to_f64()) {
                (Some(n), Some(d)) if n.is_finite() && d.is_finite() => n / d,
                _ => BigRational::from(self).to_f64().unwrap_or(f64::NAN),
            },
        }
    }

    /// The natural logarithm of the absolute value, roughly, however large that is.
    pub fn logarithm(&self) -> f64 {
        let of = |n: &BigInt| match n.bits().saturating_sub(900) {
            0 => n.to_f64().unwrap_or(f64::NAN).abs().ln(),
            excess => {
                (n >> excess).to_f64().unwrap_or(f64::NAN).abs().ln()
                    + excess as f64 * std::f64::consts::LN_2
            }
        };
        match &self.0 {
            Small(..) => self.to_f64().abs().ln(),
            Big(big) => of(&big.0) - of(&big.1),
        }
    }

    /// The value, if it is an integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        match &self.0 {
            Small(n, d) => (*d == 1).then_some(*n),
            Big(big) => big.0.to_i64().filter(|_| big.1.is_one()),
        }
    }

    /// The numerator modulo `modulus`.
    pub(crate) fn residue(&self, modulus: i64) -> i64 {
        match &self.0 {
            Small(n, _) => n.rem_euclid(modulus),
            Big(big) => (&big.0 % modulus).to_i64().unwrap_or(0).rem_euclid(modulus),
        }
    }

    fn parts(&self) -> (BigInt, BigInt) {
        match &self.0 {
            Small(n, d) => ((*n).into(), (*d).into()),
            Big(big) => (**big).clone(),
        }
    }

    /// From coprime parts with a positive denominator.
    #[inline]
    fn from_wide(n: i128, d: i128) -> Rational {
        match (i64::try_from(n), i64::try_from(d)) {
            (Ok(n), Ok(d)) if n != i64::MIN => Rational(Small(n, d)),
            _ => Rational::from_coprime(n.into(), d.into()),
        }
    }

    #[cold]
    fn from_coprime(n: BigInt, d: BigInt) -> Rational {
        match (n.to_i64(), d.to_i64()) {
            (Some(0), _) => Rational::ZERO,
            (Some(n), Some(d)) if n != i64::MIN => Rational(Small(n, d)),
            _ => Rational(Big(Box::new((n, d)))),
        }
    }
}

impl Default for Rational {
    fn default() -> Rational {
        Rational::ZERO
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Rational {
        Rational::from_wide(value.into(), 1)
    }
}

impl From<BigInt> for Rational {
    fn from(value: BigInt) -> Rational {
        Rational::from_coprime(value, BigInt::one())
    }
}

impl From<BigRational> for Rational {
    fn from(value: BigRational) -> Rational {
        let (n, d) = value.into_raw();
        Rational::from_coprime(n, d)
    }
}

impl From<&BigRational> for Rational {
    fn from(value: &BigRational) -> Rational {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(n), Some(d)) => Rational::from_wide(n.into(), d.into()),
            _ => value.clone().into(),
        }
    }
}

impl From<&Rational> for BigRational {
    fn from(value: &Rational) -> BigRational {
        let (n, d) = value.parts();
        BigRational::new_raw(n, d)
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        BigRational::from(self).fmt(f)
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
