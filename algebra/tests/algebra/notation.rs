//! Polynomials and constraints from text, for tests. The letters from `x` on, and then those from
//! `a` on, are the variables 0, 1, 2 and so on.

use std::iter::Peekable;
use std::str::Chars;

use dlproof_algebra::{Constraint, Polynomial, Rational, Signs};

type Text<'a> = Peekable<Chars<'a>>;

/// A polynomial such as `x*(y - 0.5)^2/3`.
pub fn parse(text: &str) -> Polynomial {
    let text = text.replace(char::is_whitespace, "");
    let mut rest = text.chars().peekable();
    let polynomial = sum(&mut rest);
    assert_eq!(rest.next(), None, "in {text}");
    polynomial
}

/// Comparisons joined by `&`.
pub fn constraints(text: &str) -> Vec<Constraint> {
    let relations = [
        (">=", Signs::NONNEGATIVE),
        ("<=", Signs::NONPOSITIVE),
        ("!=", Signs::NONZERO),
        (">", Signs::POSITIVE),
        ("<", Signs::NEGATIVE),
        ("=", Signs::ZERO),
    ];
    let constraint = |text: &str| {
        let split = |&(symbol, signs)| Some((text.split_once::<&str>(symbol)?, signs));
        let ((left, right), signs) = relations.iter().find_map(split).unwrap();
        Constraint { polynomial: parse(left) - parse(right), signs }
    };
    text.split('&').filter(|part| !part.trim().is_empty()).map(constraint).collect()
}

fn sum(text: &mut Text) -> Polynomial {
    let mut sum = if text.peek() == Some(&'-') { Polynomial::zero() } else { product(text) };
    while let Some(sign) = text.next_if(|c| "+-".contains(*c)) {
        sum += if sign == '+' { product(text) } else { -product(text) };
    }
    sum
}

fn product(text: &mut Text) -> Polynomial {
    let mut product = power(text);
    while let Some(operator) = text.next_if(|c| "*/".contains(*c)) {
        product *= if operator == '*' { power(text) } else { number(text).recip().into() };
    }
    product
}

fn power(text: &mut Text) -> Polynomial {
    let base = match text.next_if(|c| !c.is_ascii_digit()) {
        None => number(text).into(),
        Some('(') => {
            let inner = sum(text);
            assert_eq!(text.next(), Some(')'));
            inner
        }
        Some(letter) => Polynomial::var((letter as usize - 'a' as usize + 3) % 26),
    };
    match text.next_if_eq(&'^') {
        Some(_) => base.pow(number(text).to_i64().unwrap() as u32),
        None => base,
    }
}

fn number(text: &mut Text) -> Rational {
    let digits: String =
        std::iter::from_fn(|| text.next_if(|c| c.is_ascii_digit() || *c == '.')).collect();
    let places = digits.split_once('.').map_or(0, |parts| parts.1.len() as u32);
    Rational::new(digits.replace('.', "").parse().unwrap(), 10i64.pow(places))
}
