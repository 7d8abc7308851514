//! The field operations and the order.

use std::cmp::Ordering;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use num_traits::{One, Signed};

use super::Rational;
use super::Repr::{Big, Small};
use super::gcd::{big_gcd, gcd};

impl Rational {
    /// Knuth's sum, which takes divisors of the denominators only.
    #[inline]
    fn plus(&self, other: &Rational) -> Rational {
        let (&Small(a, b), &Small(c, d)) = (&self.0, &other.0) else { return self.big_plus(other) };
        let wide = i128::from;
        if b == 1 || d == 1 {
            return Rational::from_wide(wide(a) * wide(d) + wide(c) * wide(b), wide(b) * wide(d));
        }
        let common = gcd(b, d);
        let top = wide(a) * wide(d / common) + wide(c) * wide(b / common);
        let more = if common == 1 { 1 } else { gcd((top % wide(common)) as i64, common) };
        let top = if more == 1 { top } else { top / wide(more) };
        Rational::from_wide(top, wide(b / common) * wide(d / more))
    }

    fn big_plus(&self, other: &Rational) -> Rational {
        match (&self.0, &other.0) {
            (Big(a), Big(b)) if a.1.is_one() && b.1.is_one() => return (&a.0 + &b.0).into(),
            (Big(a), Small(n, 1)) | (Small(n, 1), Big(a)) => {
                return Rational::from_coprime(&a.1 * n + &a.0, a.1.clone());
            }
            _ => {}
        }
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        let common = big_gcd(&b, &d);
        if common.is_one() {
            return Rational::from_coprime(a * &d + c * &b, b * d);
        }
        let b = b / &common;
        let top = a * (&d / &common) + c * &b;
        let more = big_gcd(&top, &common);
        Rational::from_coprime(top / &more, b * (d / more))
    }

    #[inline]
    fn times(&self, other: &Rational) -> Rational {
        let (&Small(a, b), &Small(c, d)) = (&self.0, &other.0) else {
            return self.big_times(other);
        };
        let wide = i128::from;
        if b == 1 && d == 1 {
            return Rational::from_wide(wide(a) * wide(c), 1);
        }
        let (g, h) = (gcd(a, d), gcd(c, b));
        Rational::from_wide(wide(a / g) * wide(c / h), wide(b / h) * wide(d / g))
    }

    fn big_times(&self, other: &Rational) -> Rational {
        match (&self.0, &other.0) {
            (Big(a), Big(b)) if a.1.is_one() && b.1.is_one() => return (&a.0 * &b.0).into(),
            (Big(a), Small(n, 1)) | (Small(n, 1), Big(a)) if a.1.is_one() || n.abs() == 1 => {
                return Rational::from_coprime(&a.0 * n, a.1.clone());
            }
            _ => {}
        }
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        let (g, h) = (big_gcd(&a, &d), big_gcd(&c, &b));
        Rational::from_coprime((a / &g) * (c / &h), (b / h) * (d / g))
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Rational) -> Ordering {
        if let (&Small(a, b), &Small(c, d)) = (&self.0, &other.0) {
            return (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)));
        }
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        (a * d).cmp(&(c * b))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Rational) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Neg for &Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        match &self.0 {
            Small(n, d) => Rational(Small(-n, *d)),
            Big(big) => Rational::from_coprime(-&big.0, big.1.clone()),
        }
    }
}

impl Neg for Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        -&self
    }
}

binary_operator!(Rational, Add, add, AddAssign, add_assign, |a, b| a.plus(b));
binary_operator!(Rational, Sub, sub, SubAssign, sub_assign, |a, b| a.plus(&b.neg()));
binary_operator!(Rational, Mul, mul, MulAssign, mul_assign, |a, b| a.times(b));
binary_operator!(Rational, Div, div, DivAssign, div_assign, |a, b| a.times(&b.recip()));

impl Sum for Rational {
    fn sum<I: Iterator<Item = Rational>>(numbers: I) -> Rational {
        numbers.fold(Rational::ZERO, Add::add)
    }
}

impl Product for Rational {
    fn product<I: Iterator<Item = Rational>>(numbers: I) -> Rational {
        numbers.fold(Rational::ONE, Mul::mul)
    }
}
