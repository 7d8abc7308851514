//! Numerals, and powers with every kind of exponent.

use dlproof_kernel::{Binary, Term, TermKind, Unary};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Signed, ToPrimitive, Zero};

use crate::limits::{MAX_DIGITS, MAX_EXPONENT};

/// A number that is past its limit.
pub(super) enum TooLarge {
    Numeral,
    Exponent,
}

impl TooLarge {
    pub(super) fn message(&self) -> String {
        match self {
            TooLarge::Numeral => {
                format!("this number has more than the limit of {MAX_DIGITS} digits")
            }
            TooLarge::Exponent => format!("this exponent is past the limit of {MAX_EXPONENT}"),
        }
    }
}

/// The exact value of a numeral such as `12`, `0.1` or `2.5e-3`.
pub(super) fn numeral(text: &str) -> Result<BigRational, TooLarge> {
    if let Ok(small) = text.parse::<i64>() {
        return Ok(BigInt::from(small).into());
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent: i32 = exponent.parse().map_err(|_| TooLarge::Numeral)?;
    if whole.len() + fraction.len() + exponent.unsigned_abs() as usize > MAX_DIGITS {
        return Err(TooLarge::Numeral);
    }
    let digits: BigInt = format!("{whole}{fraction}").parse().map_err(|_| TooLarge::Numeral)?;
    Ok(BigRational::from(digits)
        * Pow::pow(BigRational::from(BigInt::from(10)), exponent - fraction.len() as i32))
}

pub(super) fn as_number(term: &Term) -> Option<BigRational> {
    if let TermKind::Number(number) = term.kind() { Some(number.value()) } else { None }
}

/// The value of a term made of numerals, `+ - * /` and powers.
fn constant(term: &Term) -> Result<Option<BigRational>, TooLarge> {
    const MAX_BITS: u64 = MAX_DIGITS as u64 * 10 / 3;
    let bits = |value: &BigRational| value.numer().bits().max(value.denom().bits());
    let value = match term.kind() {
        TermKind::Number(number) => Some(number.value()),
        TermKind::Unary(Unary::Neg, a) => constant(a)?.map(|a| -a),
        TermKind::Binary(operator, a, b) => match (operator, constant(a)?, constant(b)?) {
            (Binary::Add, Some(a), Some(b)) => Some(a + b),
            (Binary::Sub, Some(a), Some(b)) => Some(a - b),
            (Binary::Mul, Some(a), Some(b)) => Some(a * b),
            (Binary::Div, Some(a), Some(b)) if !b.is_zero() => Some(a / b),
            _ => None,
        },
        TermKind::Power(a, exponent) => match constant(a)? {
            Some(a) if bits(&a) * u64::from(*exponent) > MAX_BITS => {
                return Err(TooLarge::Exponent);
            }
            a => a.map(|a| Pow::pow(a, *exponent)),
        },
        _ => None,
    };
    if value.as_ref().is_some_and(|value| bits(value) > MAX_BITS) {
        Err(TooLarge::Exponent)
    } else {
        Ok(value)
    }
}

/// `base^exponent` in the kernel's terms.
pub(super) fn power(base: &Term, exponent: &Term) -> Result<Term, TooLarge> {
    let Some(value) = constant(exponent)?.filter(|value| *value.denom() <= BigInt::from(2)) else {
        return Ok(real_power(base, exponent));
    };
    let natural =
        value.numer().abs().to_u32().filter(|&n| n <= MAX_EXPONENT).ok_or(TooLarge::Exponent)?;
    let root = if value.is_integer() { base.clone() } else { Unary::Sqrt.of(base) };
    let written_as_is = value.is_integer() && !value.is_negative();
    let positive = if natural == 1 && !written_as_is { root } else { root.pow(natural) };
    Ok(if value.is_negative() { Term::from(1) / positive } else { positive })
}

/// A power whose exponent is no constant multiple of 1/2. A base that is plainly positive needs no case for others.
fn real_power(base: &Term, exponent: &Term) -> Term {
    if *base == Unary::Exp.of(1) {
        Unary::Exp.of(exponent)
    } else if as_number(base).is_some_and(|base| base.is_positive()) {
        Unary::Exp.of(exponent * Unary::Ln.of(base))
    } else {
        Binary::Pow.of(base, exponent)
    }
}

/// Whether `base^exponent` is read as the kernel's real power of the two. `x^2` is not: it is known for every `x`.
pub(crate) fn is_real_power(base: &Term, exponent: &Term) -> bool {
    power(base, exponent).is_ok_and(|read| read == Binary::Pow.of(base, exponent))
}
