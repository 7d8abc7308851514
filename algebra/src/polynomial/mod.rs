//! Sparse polynomials in several variables with rational coefficients.

mod division;
mod enumeration;
mod monomial;
mod ring;
mod sharing;
mod substitution;

use std::fmt;

pub use division::Division;
pub use enumeration::monomial_count;
pub(crate) use enumeration::monomials;
pub use monomial::{Monomial, Var};
pub use sharing::{Cluster, clusters, variables_of};

use crate::{Rational, Signs};

/// A polynomial in normal form, so that equal polynomials are `==`.
#[derive(Clone, PartialEq, Eq, Hash, Default, PartialOrd, Ord)]
pub struct Polynomial {
    /// By decreasing monomial, with no zero coefficient.
    terms: Vec<(Monomial, Rational)>,
}

impl Polynomial {
    /// The polynomial 0.
    pub fn zero() -> Polynomial {
        Polynomial::default()
    }

    /// The polynomial 1.
    pub fn one() -> Polynomial {
        Polynomial::constant(Rational::ONE)
    }

    /// A constant.
    pub fn constant(value: Rational) -> Polynomial {
        Polynomial::term(Monomial::one(), value)
    }

    /// A variable.
    pub fn var(var: Var) -> Polynomial {
        Monomial::var(var).into()
    }

    /// A multiple of a monomial.
    pub fn term(monomial: Monomial, coefficient: Rational) -> Polynomial {
        Polynomial {
            terms: if coefficient.is_zero() { vec![] } else { vec![(monomial, coefficient)] },
        }
    }

    /// The sum of terms, in any order.
    pub fn from_terms(terms: impl IntoIterator<Item = (Monomial, Rational)>) -> Polynomial {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|later, kept| {
            let alike = later.0 == kept.0;
            if alike {
                kept.1 += &later.1;
            }
            alike
        });
        terms.retain(|term| !term.1.is_zero());
        Polynomial { terms }
    }

    /// The nonzero terms, greatest monomial first.
    pub fn terms(&self) -> &[(Monomial, Rational)] {
        &self.terms
    }

    /// The monomials that occur, greatest first.
    pub fn monomials(&self) -> impl DoubleEndedIterator<Item = &Monomial> + Clone {
        self.terms.iter().map(|term| &term.0)
    }

    /// The term with the greatest monomial, unless this is 0.
    pub fn leading(&self) -> Option<&(Monomial, Rational)> {
        self.terms.first()
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        self.degree() == 0
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<Rational> {
        self.is_constant().then(|| self.constant_term())
    }

    /// The value where every variable is 0.
    pub fn constant_term(&self) -> Rational {
        self.terms
            .last()
            .filter(|term| term.0.is_one())
            .map_or(Rational::ZERO, |term| term.1.clone())
    }

    /// The coefficient of `monomial`, 0 if it does not occur.
    pub fn coefficient(&self, monomial: &Monomial) -> Rational {
        let found = self.terms.binary_search_by(|term| monomial.cmp(&term.0));
        found.map_or(Rational::ZERO, |index| self.terms[index].1.clone())
    }

    /// The total degree, which is 0 for every constant.
    pub fn degree(&self) -> u32 {
        self.leading().map_or(0, |term| term.0.degree())
    }

    /// The degree in one variable.
    pub fn degree_in(&self, var: Var) -> u32 {
        self.monomials().map(|monomial| monomial.exponent(var)).max().unwrap_or(0)
    }

    /// Whether `var` occurs.
    pub fn contains(&self, var: Var) -> bool {
        self.monomials().any(|monomial| monomial.exponent(var) > 0)
    }

    /// The variables that occur, in increasing order.
    pub fn variables(&self) -> Vec<Var> {
        let mut vars = Vec::new();
        for (var, _) in self.monomials().flat_map(Monomial::powers) {
            if let Err(place) = vars.binary_search(&var) {
                vars.insert(place, var);
            }
        }
        vars
    }

    /// About how many steps of a [`Budget`](crate::Budget) a pass over the terms takes.
    pub fn cost(&self) -> u64 {
        self.terms.iter().map(|term| term.1.cost()).sum()
    }

    /// The coefficients of `var^0`, `var^1` and so on up to the degree in `var`.
    pub fn coefficients_in(&self, var: Var) -> Vec<Polynomial> {
        let mut coefficients = vec![Polynomial::zero(); self.degree_in(var) as usize + 1];
        // Dividing by a common factor keeps monomials in order.
        for (monomial, coefficient) in &self.terms {
            let term = (monomial.without(var), coefficient.clone());
            coefficients[monomial.exponent(var) as usize].terms.push(term);
        }
        coefficients
    }

    /// The inverse of [`Polynomial::coefficients_in`].
    pub fn from_coefficients(var: Var, coefficients: &[Polynomial]) -> Polynomial {
        let power =
            |(n, c): (u32, &Polynomial)| c.mul_term(&Monomial::power(var, n), &Rational::ONE);
        (0..).zip(coefficients).map(power).sum()
    }

    /// The terms whose monomials pass the test.
    pub fn filter(&self, keep: impl Fn(&Monomial) -> bool) -> Polynomial {
        Polynomial { terms: self.terms.iter().filter(|term| keep(&term.0)).cloned().collect() }
    }

    /// The partial derivative.
    pub fn derivative(&self, var: Var) -> Polynomial {
        let factor = Monomial::var(var);
        let derive = |(monomial, coefficient): &(Monomial, Rational)| {
            let exponent = Rational::from(i64::from(monomial.exponent(var)));
            Some((monomial.divide(&factor)?, coefficient * exponent))
        };
        Polynomial { terms: self.terms.iter().filter_map(derive).collect() }
    }

    /// The antiderivative that is 0 where `var` is 0.
    pub fn integral(&self, var: Var) -> Polynomial {
        let factor = Monomial::var(var);
        let integrate = |(monomial, coefficient): &(Monomial, Rational)| {
            (
                monomial * &factor,
                coefficient / Rational::from(i64::from(monomial.exponent(var)) + 1),
            )
        };
        Polynomial { terms: self.terms.iter().map(integrate).collect() }
    }

    /// This polynomial over its content: it has coprime integer coefficients, the first positive.
    pub fn primitive(&self) -> Polynomial {
        self.scale(&self.content().recip())
    }

    /// The positive multiple that has coprime integer coefficients.
    pub(crate) fn without_content(&self) -> Polynomial {
        self.scale(&self.content().abs().recip())
    }

    /// The number that [`Polynomial::primitive`] takes out, which for 0 is 1.
    pub fn content(&self) -> Rational {
        let Some((_, leading)) = self.leading() else { return Rational::ONE };
        let size = self.terms.iter().fold(Rational::ZERO, |size, term| size.gcd(&term.1));
        if leading.is_negative() { -size } else { size }
    }

    /// The coefficient of the highest power of `var`.
    pub fn leading_in(&self, var: Var) -> Polynomial {
        let degree = self.degree_in(var);
        let top = self.terms.iter().filter(|term| term.0.exponent(var) == degree);
        Polynomial { terms: top.map(|(m, c)| (m.without(var), c.clone())).collect() }
    }

    /// The signs that the sum of the terms can have, given those of the variables.
    pub fn signs(&self, of: impl Fn(Var) -> Signs) -> Signs {
        let mut sum = Signs::ZERO;
        for (monomial, coefficient) in &self.terms {
            sum = sum + monomial.signs(&of) * coefficient.sign().into();
            if sum == Signs::ANY {
                break;
            }
        }
        sum
    }

    /// The greatest monomial that divides every term.
    pub fn common_monomial(&self) -> Monomial {
        let mut monomials = self.monomials().rev();
        let first = monomials.next().cloned().unwrap_or_default();
        monomials.fold(first, |common, monomial| common.gcd(monomial))
    }
}

impl From<Rational> for Polynomial {
    fn from(value: Rational) -> Polynomial {
        Polynomial::constant(value)
    }
}

impl From<i64> for Polynomial {
    fn from(value: i64) -> Polynomial {
        Polynomial::constant(value.into())
    }
}

impl From<Monomial> for Polynomial {
    fn from(monomial: Monomial) -> Polynomial {
        Polynomial::term(monomial, Rational::ONE)
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return f.write_str("0");
        }
        for (index, (monomial, coefficient)) in self.terms.iter().enumerate() {
            f.write_str(match (index, coefficient.is_negative()) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            match coefficient.abs() {
                size if monomial.is_one() => write!(f, "{size}")?,
                size if size.is_one() => write!(f, "{monomial:?}")?,
                size => write!(f, "{size}*{monomial:?}")?,
            }
        }
        Ok(())
    }
}
