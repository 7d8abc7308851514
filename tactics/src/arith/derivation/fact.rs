//! Facts, and the ways to derive one from others.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use dlproof_algebra::{Budget, Constraint, Polynomial, Rational, Signs, Stop};

/// A polynomial with the signs that it can have. Facts are equal only if they are the same one.
#[derive(Clone)]
pub(in crate::arith) struct Fact(Rc<Node>);

struct Node {
    constraint: Constraint,
    reason: Reason,
}

pub(super) enum Reason {
    /// A comparison of the problem, by the caller's number for it.
    Given(usize),
    /// The hypothesis of one case of a split.
    Assumed,
    /// Nothing: the polynomial is constant, or may have any sign.
    Term,
    Combination(Vec<(Rational, Fact)>),
    Product(Fact, Fact),
    Square(Fact),
    /// The polynomial differs from that of `fact` by a multiple of `equation`.
    Modulo {
        fact: Fact,
        equation: Fact,
    },
    /// `shape` with fact number `i` for variable `i`.
    Expansion {
        shape: Polynomial,
        forms: Vec<Fact>,
    },
    /// Two facts about this same polynomial.
    Both(Fact, Fact),
    Quotient {
        product: Fact,
        divisor: Fact,
    },
    /// The complementary fact was assumed and refuted.
    Indirect {
        opposite: Fact,
        refutation: Refutation,
    },
}

/// Why some facts cannot all hold.
#[derive(Clone)]
pub(in crate::arith) struct Refutation(pub(super) Rc<Grounds>);

pub(super) struct Grounds {
    pub argument: Argument,
    pub hypotheses: Vec<Fact>,
}

pub(super) enum Argument {
    Absurd(Fact),
    /// Complementary assumptions about one polynomial, each with its refutation.
    Split([(Fact, Refutation); 2]),
}

impl Fact {
    fn new(polynomial: Polynomial, signs: Signs, reason: Reason) -> Fact {
        Fact(Rc::new(Node { constraint: Constraint { polynomial, signs }, reason }))
    }

    pub fn given(constraint: Constraint, number: usize) -> Fact {
        Fact(Rc::new(Node { constraint, reason: Reason::Given(number) }))
    }

    pub fn assumed(polynomial: Polynomial, signs: Signs) -> Fact {
        Fact::new(polynomial, signs, Reason::Assumed)
    }

    /// What is known of a polynomial without any hypothesis.
    pub fn term(polynomial: Polynomial) -> Fact {
        let signs = polynomial.as_constant().map_or(Signs::ANY, |value| value.sign().into());
        Fact::new(polynomial, signs, Reason::Term)
    }

    pub fn one() -> Fact {
        Fact::term(Polynomial::one())
    }

    pub fn combination(parts: Vec<(Rational, Fact)>) -> Fact {
        let polynomial = match &parts[..] {
            [(c, only)] => only.polynomial().scale(c),
            [(c, first), (d, second)] => {
                first.polynomial().scale(c).add_scaled(d, second.polynomial())
            }
            _ => parts.iter().map(|(c, fact)| fact.polynomial().scale(c)).sum(),
        };
        let signs =
            parts.iter().fold(Signs::ZERO, |sum, (c, fact)| sum + fact.signs() * c.sign().into());
        Fact::new(polynomial, signs, Reason::Combination(parts))
    }

    pub fn sum(facts: impl Iterator<Item = Fact>) -> Fact {
        Fact::combination(facts.map(|fact| (Rational::ONE, fact)).collect())
    }

    /// `shape` at `forms`, which the caller knows to be `polynomial`.
    pub fn expansion(polynomial: Polynomial, shape: Polynomial, forms: &[Fact]) -> Fact {
        let signs = shape.signs(|index| forms[index].signs());
        Fact::new(polynomial, signs, Reason::Expansion { shape, forms: forms.to_vec() })
    }

    /// The complement of `opposite`, an assumption that `refutation` refutes.
    pub fn indirect(opposite: Fact, refutation: Refutation) -> Fact {
        let (polynomial, signs) = (opposite.polynomial().clone(), !opposite.signs());
        Fact::new(polynomial, signs, Reason::Indirect { opposite, refutation })
    }

    pub fn constraint(&self) -> &Constraint {
        &self.0.constraint
    }

    pub fn polynomial(&self) -> &Polynomial {
        &self.0.constraint.polynomial
    }

    pub fn signs(&self) -> Signs {
        self.0.constraint.signs
    }

    pub(super) fn reason(&self) -> &Reason {
        &self.0.reason
    }

    pub fn is_equation(&self) -> bool {
        self.signs() == Signs::ZERO
    }

    /// Whether this is a false statement about a constant.
    pub fn is_absurd(&self) -> bool {
        self.constraint().is_absurd()
    }

    pub fn scaled(&self, factor: Rational) -> Fact {
        if factor.is_one() { self.clone() } else { Fact::combination(vec![(factor, self.clone())]) }
    }

    /// This fact plus `factor` times the other.
    pub fn plus(&self, factor: Rational, other: &Fact) -> Fact {
        Fact::combination(vec![(Rational::ONE, self.clone()), (factor, other.clone())])
    }

    pub fn minus(&self, other: &Fact) -> Fact {
        self.plus(-Rational::ONE, other)
    }

    /// The same fact about a polynomial with coprime integer coefficients, the first positive.
    pub fn primitive(&self) -> Fact {
        self.scaled(self.polynomial().content().recip())
    }

    /// The same fact, turned to read `>= 0` or `> 0` if it is an inequality.
    pub fn upright(&self) -> Fact {
        if self.signs().implies(Signs::NONNEGATIVE) {
            self.clone()
        } else {
            self.scaled(-Rational::ONE)
        }
    }

    pub fn times(&self, other: &Fact) -> Fact {
        match (self.constant(), other.constant()) {
            (Some(factor), _) => other.scaled(factor),
            (_, Some(factor)) => self.scaled(factor),
            _ => {
                let reason = Reason::Product(self.clone(), other.clone());
                Fact::new(
                    self.polynomial() * other.polynomial(),
                    self.signs() * other.signs(),
                    reason,
                )
            }
        }
    }

    pub fn times_within(&self, other: &Fact, budget: &Budget) -> Result<Fact, Stop> {
        budget.spend(2 + self.polynomial().product_cost(other.polynomial()))?;
        Ok(self.times(other))
    }

    pub fn squared(&self) -> Fact {
        Fact::new(self.polynomial().pow(2), self.signs().pow(2), Reason::Square(self.clone()))
    }

    pub fn pow(&self, exponent: u32) -> Fact {
        match exponent {
            0 => Fact::one(),
            _ if exponent % 2 == 1 => self.pow(exponent - 1).times(self),
            _ => self.pow(exponent / 2).squared(),
        }
    }

    /// The same signs for `polynomial`, which differs by a multiple of `equation`.
    pub fn modulo(&self, equation: &Fact, polynomial: Polynomial) -> Fact {
        Fact::new(
            polynomial,
            self.signs(),
            Reason::Modulo { fact: self.clone(), equation: equation.clone() },
        )
    }

    /// The same fact about `polynomial`, which is the same once aliases are spelt out.
    pub fn respelt(&self, polynomial: Polynomial) -> Fact {
        Fact::new(
            polynomial,
            self.signs(),
            Reason::Combination(vec![(Rational::ONE, self.clone())]),
        )
    }

    /// What this and another fact about the same polynomial say together. They must be compatible.
    pub fn both(&self, other: &Fact) -> Fact {
        match self.signs() & other.signs() {
            signs if signs == self.signs() => self.clone(),
            signs if signs == other.signs() => other.clone(),
            signs => Fact::new(
                self.polynomial().clone(),
                signs,
                Reason::Both(self.clone(), other.clone()),
            ),
        }
    }

    /// What follows for `quotient`, whose product with `divisor` is this polynomial. The divisor
    /// must not be zero.
    pub fn divided(&self, divisor: &Fact, quotient: Polynomial) -> Fact {
        let reason = Reason::Quotient { product: self.clone(), divisor: divisor.clone() };
        Fact::new(quotient, self.signs().divided_by(divisor.signs()), reason)
    }

    fn constant(&self) -> Option<Rational> {
        self.polynomial().as_constant().filter(|_| matches!(self.reason(), Reason::Term))
    }

    /// The facts that this one was derived from.
    pub(super) fn premises(&self) -> Vec<&Fact> {
        match self.reason() {
            Reason::Given(_) | Reason::Assumed | Reason::Term => vec![],
            Reason::Combination(parts) => parts.iter().map(|part| &part.1).collect(),
            Reason::Square(base) => vec![base],
            Reason::Product(a, b)
            | Reason::Both(a, b)
            | Reason::Modulo { fact: a, equation: b }
            | Reason::Quotient { product: a, divisor: b } => vec![a, b],
            Reason::Expansion { shape, forms } => {
                shape.variables().into_iter().map(|i| &forms[i]).collect()
            }
            Reason::Indirect { opposite, refutation } => {
                refutation.0.hypotheses.iter().filter(|fact| *fact != opposite).collect()
            }
        }
    }
}

impl PartialEq for Fact {
    fn eq(&self, other: &Fact) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Fact {}

impl Hash for Fact {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

impl fmt::Debug for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.constraint().fmt(f)
    }
}
