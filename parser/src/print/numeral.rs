//! Exact numbers as text.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Signed, Zero};

/// The magnitude as a decimal if there is one that is shorter than the fraction, and else as a fraction.
pub(super) fn magnitude(value: &BigRational) -> String {
    let value = value.abs();
    let fraction = value.to_string();
    let places =
        (1..fraction.len().min(64)).find(|&places| (ten_to(places) % value.denom()).is_zero());
    let Some(places) = places.filter(|_| !value.is_integer()) else { return fraction };
    let digits = format!(
        "{:0>width$}",
        (value.numer() * ten_to(places) / value.denom()).to_string(),
        width = places + 1
    );
    let (whole, rest) = digits.split_at(digits.len() - places);
    if digits.len() + 1 < fraction.len() { format!("{whole}.{rest}") } else { fraction }
}

fn ten_to(power: usize) -> BigInt {
    Pow::pow(BigInt::from(10), power)
}
