//! Homogeneous sum-of-squares programs: identities `Σ generator * squares + Σ unknown * part = 0`.

use std::collections::HashMap;

use crate::{Budget, Monomial, Polynomial, Rational, Stop};

/// A polynomial whose combinations are squared, and its expected weight in them.
#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub polynomial: Polynomial,
    /// Gram matrices refer to the polynomial times 2 to this power.
    pub scale: i32,
}

/// A generator times an unknown sum of squares.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub identity: usize,
    pub generator: Polynomial,
    pub basis: Vec<Element>,
    /// The caller's name for the generator.
    pub tag: usize,
    /// Whether the block is a lone positive term. Each identity that starts with some needs one.
    pub is_strict: bool,
}

/// An unknown number of either sign.
#[derive(Clone, Debug)]
pub(crate) struct Unknown {
    /// Identities, and the polynomials that it multiplies there.
    pub parts: Vec<(usize, Polynomial)>,
    /// The caller's name for it.
    pub tag: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub blocks: Vec<Block>,
    pub unknowns: Vec<Unknown>,
}

/// The coefficients of a polynomial, by the numbers of their equations.
pub(super) type Coefficients = Vec<(usize, Rational)>;

/// The pairs of a block's elements that have one and the same product.
pub(crate) struct Class {
    pub pairs: Vec<(usize, usize)>,
    /// That product times the generator.
    pub coefficients: Coefficients,
}

/// A program as linear equations, one for each monomial of each identity.
pub(crate) struct Equations {
    pub count: usize,
    pub blocks: Vec<Vec<Class>>,
    pub unknowns: Vec<Coefficients>,
}

/// The binary exponent of a positive float. Unlike `log2`, it is the same on every machine.
pub(crate) fn exponent(value: f64) -> i32 {
    ((value.to_bits() >> 52) & 0x7ff) as i32 - 1023
}

/// The binary exponent of the largest coefficient.
pub(crate) fn magnitude(polynomial: &Polynomial) -> i32 {
    polynomial.terms().iter().map(|term| exponent(term.1.to_f64().abs())).max().unwrap_or(0)
}

impl Block {
    /// The generator times a sum of squares of combinations of these monomials.
    pub(crate) fn new(
        identity: usize,
        tag: usize,
        generator: &Polynomial,
        monomials: Vec<Monomial>,
    ) -> Block {
        let scale = -magnitude(generator) / 2;
        let basis =
            monomials.into_iter().map(|m| Element { polynomial: m.into(), scale }).collect();
        Block { identity, generator: generator.clone(), basis, tag, is_strict: false }
    }

    /// A positive multiple of the generator.
    pub(crate) fn strict(identity: usize, tag: usize, generator: &Polynomial) -> Block {
        Block { is_strict: true, ..Block::new(identity, tag, generator, vec![Monomial::one()]) }
    }

    /// The binary exponent by which scaling multiplies the product of two elements.
    pub(super) fn pair_scale(&self, (i, j): (usize, usize)) -> i32 {
        self.basis[i].scale + self.basis[j].scale
    }
}

impl Program {
    /// The identities that have a strict block.
    pub(super) fn strict_identities(&self) -> Vec<usize> {
        let strict = self.blocks.iter().filter(|block| block.is_strict);
        let mut identities: Vec<usize> = strict.map(|block| block.identity).collect();
        identities.sort_unstable();
        identities.dedup();
        identities
    }

    pub(super) fn equations(&self, budget: &Budget) -> Result<Equations, Stop> {
        let mut numbers: HashMap<(usize, Monomial), usize> = HashMap::new();
        let mut number = |identity: usize, polynomial: &Polynomial| -> Coefficients {
            let entry = |(monomial, coefficient): &(Monomial, Rational)| {
                let next = numbers.len();
                (*numbers.entry((identity, monomial.clone())).or_insert(next), coefficient.clone())
            };
            polynomial.terms().iter().map(entry).collect()
        };
        let mut blocks = Vec::new();
        for block in &self.blocks {
            let size = block.basis.len();
            budget.spend((size * size) as u64)?;
            let mut known: HashMap<Polynomial, usize> = HashMap::new();
            let mut classes: Vec<Class> = Vec::new();
            for (i, j) in (0..size).flat_map(|j| (0..=j).map(move |i| (i, j))) {
                let (left, right) = (&block.basis[i].polynomial, &block.basis[j].polynomial);
                let product = left.mul_within(right, budget)?;
                if let Some(&class) = known.get(&product) {
                    classes[class].pairs.push((i, j));
                    continue;
                }
                let coefficients =
                    number(block.identity, &product.mul_within(&block.generator, budget)?);
                known.insert(product, classes.len());
                classes.push(Class { pairs: vec![(i, j)], coefficients });
            }
            blocks.push(classes);
        }
        let mut unknowns = Vec::new();
        for Unknown { parts, .. } in &self.unknowns {
            budget.spend(parts.iter().map(|part| 2 * part.1.cost()).sum())?;
            unknowns.push(parts.iter().flat_map(|part| number(part.0, &part.1)).collect());
        }
        Ok(Equations { count: numbers.len(), blocks, unknowns })
    }
}
