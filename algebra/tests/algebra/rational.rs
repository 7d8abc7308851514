use dlproof_algebra::{Random, Rational};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

/// Small, huge, or at the edge of a machine word, and rich in common factors.
fn integer(random: &mut Random) -> BigInt {
    let factor = |random: &mut Random| match random.below(4) {
        0 => BigInt::from(i64::MAX) * random.integer(1) + random.integer(2),
        1 => BigInt::from(1_000_003).pow(random.below(9) as u32),
        _ => BigInt::from(random.integer(12)),
    };
    (0..=random.below(4)).map(|_| factor(random)).product()
}

#[test]
fn arithmetic_agrees_with_the_reference_library() {
    let random = &mut Random::new(1);
    for _ in 0..5000 {
        let [a, b, c, d] = std::array::from_fn(|_| integer(random));
        if b.is_zero() || d.is_zero() {
            continue;
        }
        let (x, y) = (BigRational::new(a, b), BigRational::new(c, d));
        let (p, q) = (Rational::from(&x), Rational::from(&y));
        assert_eq!(&p + &q, Rational::from(&x + &y));
        assert_eq!(&p - &q, Rational::from(&x - &y));
        assert_eq!(&p * &q, Rational::from(&x * &y));
        assert_eq!(p.cmp(&q), x.cmp(&y));
        assert_eq!(p.floor(), Rational::from(x.floor()));
        assert_eq!(p.pow(3), Rational::from(x.pow(3)));
        assert_eq!(BigRational::from(&p), x);
        if !y.is_zero() {
            assert_eq!(&p / &q, Rational::from(&x / &y));
        }
    }
}

#[test]
fn rounding_finds_simple_numbers() {
    assert_eq!(Rational::approximate(-0.33334, 1e-3), Some(Rational::new(-1, 3)));
    assert_eq!(Rational::approximate(f64::NAN, 1e-3), None);
    let simplest = Rational::simplest_in(&Rational::new(31, 10), &Rational::new(63, 20));
    assert_eq!(simplest, Rational::new(22, 7));
    assert_eq!(Rational::new(9, 4).sqrt(), Some(Rational::new(3, 2)));
    assert_eq!(Rational::from(-4).sqrt(), None);
}
