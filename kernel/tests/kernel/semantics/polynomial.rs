//! Polynomials in the parameters that stand for quantified numbers and for times.

use num_rational::BigRational;
use num_traits::Zero;

/// The evaluator gives up on a polynomial of more [`Polynomial::bulk`].
pub const MAX_BULK: u64 = 24;

#[derive(Clone, Debug, PartialEq)]
pub enum Polynomial {
    Constant(BigRational),
    /// Two or more coefficients, lowest power first, which have only earlier parameters.
    In(usize, Vec<Polynomial>),
}

pub fn integer(value: i64) -> BigRational {
    BigRational::from_integer(value.into())
}

impl Polynomial {
    pub fn integer(value: i64) -> Self {
        Self::Constant(integer(value))
    }

    fn new(parameter: usize, mut coefficients: Vec<Self>) -> Self {
        while coefficients.len() > 1 && coefficients.last().is_some_and(Self::is_zero) {
            coefficients.pop();
        }
        if coefficients.len() == 1 {
            coefficients.remove(0)
        } else {
            Self::In(parameter, coefficients)
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Constant(value) if value.is_zero())
    }

    pub fn last_parameter(&self) -> Option<usize> {
        match self {
            Self::Constant(_) => None,
            Self::In(parameter, _) => Some(*parameter),
        }
    }

    /// The coefficients of `parameter`, which must not come before any of the polynomial's own.
    pub fn coefficients(&self, parameter: usize) -> &[Self] {
        assert!(self.last_parameter() <= Some(parameter));
        match self {
            Self::In(own, coefficients) if *own == parameter => coefficients,
            _ => std::slice::from_ref(self),
        }
    }

    /// Grows with the number and the length of the coefficients.
    pub fn bulk(&self) -> u64 {
        match self {
            Self::Constant(value) => 1 + (value.numer().bits() + value.denom().bits()) / 32,
            Self::In(_, coefficients) => coefficients.iter().map(Self::bulk).sum(),
        }
    }

    pub fn at(&self, point: &impl Fn(usize) -> BigRational) -> BigRational {
        match self {
            Self::Constant(value) => value.clone(),
            Self::In(parameter, coefficients) => {
                let value = point(*parameter);
                coefficients
                    .iter()
                    .rev()
                    .fold(integer(0), |sum, next| sum * &value + next.at(point))
            }
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        if let (Self::Constant(a), Self::Constant(b)) = (self, other) {
            return Self::Constant(a + b);
        }
        let parameter = self.last_parameter().max(other.last_parameter()).unwrap();
        let mut sum = self.coefficients(parameter).to_vec();
        for (power, coefficient) in other.coefficients(parameter).iter().enumerate() {
            add_to(&mut sum, power, coefficient);
        }
        Self::new(parameter, sum)
    }

    pub fn times(&self, other: &Self) -> Self {
        if let (Self::Constant(a), Self::Constant(b)) = (self, other) {
            return Self::Constant(a * b);
        }
        let parameter = self.last_parameter().max(other.last_parameter()).unwrap();
        let mut product = Vec::new();
        for (i, a) in self.coefficients(parameter).iter().enumerate() {
            for (j, b) in other.coefficients(parameter).iter().enumerate() {
                add_to(&mut product, i + j, &a.times(b));
            }
        }
        Self::new(parameter, product)
    }
}

fn add_to(coefficients: &mut Vec<Polynomial>, power: usize, amount: &Polynomial) {
    match coefficients.get_mut(power) {
        Some(coefficient) => *coefficient = coefficient.plus(amount),
        None => coefficients.push(amount.clone()),
    }
}
