//! From an approximate solution with a margin to an exact one with short numbers.
//!
//! An exact factorisation of a rounded Gram matrix has numbers of thousands of digits. Instead we
//! set half the margin aside, factor the rest in floating point and round the factor. What the
//! identities then lack is small; it goes into a few entries beside the half margin, which stays
//! diagonally dominant and so is a sum of squares of binomials.

use num_bigint::BigInt;

use super::program::exponent;
use super::program::{Block, Class, Coefficients, Equations, Program};
use super::refutation::WeightedSquare;
use super::solve::Centre;
use crate::dense::{Square, charge, eliminate, largest};
use crate::{Budget, Matrix, Polynomial, Rational, Stop};

/// Bits of the factor beyond those of the margin, for each attempt.
const EXTRA_BITS: [i32; 3] = [7, 14, 24];

/// An exact solution of a program.
pub(crate) struct Exact {
    pub squares: Vec<Vec<WeightedSquare>>,
    pub unknowns: Vec<Rational>,
}

/// A number that may be changed to mend the equations.
#[derive(Clone, Copy)]
enum Place {
    Gram { block: usize, pair: (usize, usize) },
    Unknown(usize),
}

#[derive(Clone, Copy)]
struct Lever<'a> {
    place: Place,
    coefficients: &'a Coefficients,
    /// How far it may be moved, relative to others.
    room: f64,
}

/// Enough levers to mend any error.
struct Levers<'a> {
    /// For each equation, a lever that moves it alone, if there is one.
    direct: Vec<Option<Lever<'a>>>,
    /// Independent levers for the other equations.
    coupled: Vec<Lever<'a>>,
}

impl Program {
    /// An exact solution near `centre`, up to a positive factor, with squares in every block.
    pub(crate) fn round(
        &self,
        equations: &Equations,
        centre: &Centre,
        budget: &Budget,
    ) -> Result<Option<Exact>, Stop> {
        let levers = Levers::choose(self, equations, budget)?;
        for extra in EXTRA_BITS {
            let bits = (extra - exponent(centre.margin)).min(52);
            if let Some(exact) = self.round_to(bits, equations, centre, &levers, budget)? {
                return Ok(Some(exact));
            }
        }
        Ok(None)
    }

    /// Rounds the factors times `2^bits` to integers, so that the solution grows by `4^bits`.
    fn round_to(
        &self,
        bits: i32,
        equations: &Equations,
        centre: &Centre,
        levers: &Levers,
        budget: &Budget,
    ) -> Result<Option<Exact>, Stop> {
        let reserve = exponent(centre.margin) - 1;
        let exact_reserve = Rational::power_of_two(reserve + 2 * bits);
        let mut error = vec![Rational::ZERO; equations.count];
        let mut factors = Vec::new();
        for ((block, classes), gram) in self.blocks.iter().zip(&equations.blocks).zip(&centre.grams)
        {
            budget.spend(
                classes.iter().map(|c| 8 * (c.pairs.len() + c.coefficients.len()) as u64).sum(),
            )?;
            let Some(factor) = integer_factor(gram, 2f64.powi(reserve), bits) else {
                return Ok(None);
            };
            for class in classes {
                add(&mut error, &block.value(class, &factor, &exact_reserve), &class.coefficients);
            }
            factors.push(factor);
        }
        let mut unknowns = Vec::new();
        for (value, coefficients) in centre.unknowns.iter().zip(&equations.unknowns) {
            let size = coefficients.iter().map(|c| exponent(c.1.to_f64().abs())).max().unwrap_or(0);
            let rounded = Rational::from_f64((value * 2f64.powi(bits + size + 4)).round());
            let Some(rounded) = rounded else { return Ok(None) };
            let rounded = rounded * Rational::power_of_two(bits - size - 4);
            add(&mut error, &rounded, coefficients);
            unknowns.push(rounded);
        }
        let Some(changes) = levers.mend(error, budget)? else { return Ok(None) };
        let mut entries = vec![Vec::new(); self.blocks.len()];
        for (place, change) in changes {
            match place {
                Place::Gram { block, pair } => entries[block].push((pair, change)),
                Place::Unknown(index) => unknowns[index] += change,
            }
        }
        let blocks = self.blocks.iter().zip(&factors).zip(&entries);
        let squares: Option<_> = blocks
            .map(|((block, factor), entries)| block.squares(factor, &exact_reserve, entries))
            .collect();
        Ok(squares.map(|squares| Exact { squares, unknowns }))
    }
}

fn add(sums: &mut [Rational], factor: &Rational, coefficients: &Coefficients) {
    coefficients.iter().for_each(|(row, value)| sums[*row] += factor * value);
}

/// The rows of the Cholesky factor of `gram - reserve`, times `2^bits` and rounded.
fn integer_factor(gram: &Square, reserve: f64, bits: i32) -> Option<Vec<Vec<i64>>> {
    let mut rest = gram.clone();
    rest.shift(-reserve);
    let factor = rest.cholesky()?;
    let round = |entry: &f64| (entry * 2f64.powi(bits)).round() as i64;
    Some(
        (0..gram.size()).map(|i| factor.lower().row(i)[..=i].iter().map(round).collect()).collect(),
    )
}

impl Block {
    /// The coefficient of a class's product, for the Gram matrix `factor * factorᵀ + reserve`.
    fn value(&self, class: &Class, factor: &[Vec<i64>], reserve: &Rational) -> Rational {
        let of_pair = |&(i, j): &(usize, usize)| {
            let products =
                factor[i].iter().zip(&factor[j]).map(|(&a, &b)| i128::from(a) * i128::from(b));
            let entry = Rational::from(BigInt::from(products.sum::<i128>()));
            (if i == j { entry + reserve } else { &entry + &entry })
                * Rational::power_of_two(self.pair_scale((i, j)))
        };
        class.pairs.iter().map(of_pair).sum()
    }

    /// That Gram matrix's polynomial plus multiples of products of pairs, as a sum of squares.
    fn squares(
        &self,
        factor: &[Vec<i64>],
        reserve: &Rational,
        changes: &[((usize, usize), Rational)],
    ) -> Option<Vec<WeightedSquare>> {
        let scaled: Vec<Polynomial> = self
            .basis
            .iter()
            .map(|e| e.polynomial.scale(&Rational::power_of_two(e.scale)))
            .collect();
        let mut diagonal = vec![reserve.clone(); scaled.len()];
        let mut squares = Vec::new();
        for &((i, j), ref change) in changes {
            let change = change * Rational::power_of_two(-self.pair_scale((i, j)));
            if i == j {
                diagonal[i] += change;
                continue;
            }
            let weight = change.abs() * Rational::new(1, 2);
            diagonal[i] -= &weight;
            diagonal[j] -= &weight;
            let base = if change.is_negative() {
                &scaled[i] - &scaled[j]
            } else {
                &scaled[i] + &scaled[j]
            };
            squares.push(WeightedSquare { weight, base });
        }
        if !diagonal.iter().all(Rational::is_positive) {
            return None;
        }
        for (j, mut weight) in diagonal.into_iter().enumerate() {
            if j + 1 == scaled.len() {
                weight += Rational::from(factor[j][j]).pow(2);
            } else {
                let column = (j..scaled.len()).map(|i| scaled[i].scale(&factor[i][j].into()));
                squares.push(WeightedSquare { weight: Rational::ONE, base: column.sum() });
            }
            squares.push(WeightedSquare { weight, base: scaled[j].clone() });
        }
        Some(squares)
    }
}

impl<'a> Levers<'a> {
    fn choose(program: &Program, equations: &'a Equations, budget: &Budget) -> Result<Self, Stop> {
        let mut all = Vec::new();
        for (index, (block, classes)) in program.blocks.iter().zip(&equations.blocks).enumerate() {
            for Class { pairs, coefficients } in classes {
                let best =
                    pairs.iter().max_by_key(|&&pair| (block.pair_scale(pair), pair.0 == pair.1));
                all.extend(best.map(|&pair| Lever {
                    place: Place::Gram { block: index, pair },
                    coefficients,
                    room: 2f64.powi(block.pair_scale(pair)),
                }));
            }
        }
        for (index, coefficients) in equations.unknowns.iter().enumerate() {
            let size =
                coefficients.iter().fold(f64::MIN_POSITIVE, |most, c| c.1.to_f64().abs().max(most));
            all.push(Lever { place: Place::Unknown(index), coefficients, room: 16.0 / size });
        }
        let mut direct: Vec<Option<Lever>> = vec![None; equations.count];
        for lever in &all {
            let strength = |lever: &Lever| lever.room * lever.coefficients[0].1.to_f64().abs();
            if let [(row, _)] = lever.coefficients[..]
                && direct[row].is_none_or(|known| strength(&known) < strength(lever))
            {
                direct[row] = Some(*lever);
            }
        }
        let rest: Vec<usize> = (0..equations.count).filter(|&row| direct[row].is_none()).collect();
        all.retain(|lever| lever.coefficients.iter().any(|entry| direct[entry.0].is_none()));
        charge(budget, all.len() * rest.len() * rest.len() / 2)?;
        let mut vectors = vec![vec![0.0; rest.len()]; all.len()];
        for (vector, lever) in vectors.iter_mut().zip(&all) {
            for (row, value) in lever.coefficients {
                if let Ok(place) = rest.binary_search(row) {
                    vector[place] = lever.room * value.to_f64();
                }
            }
        }
        let size = vectors.iter().fold(0.0, |most, vector| largest(vector).max(most));
        let pivots = eliminate(&mut vectors, 1e-13 * size);
        Ok(Levers { direct, coupled: pivots.into_iter().map(|pivot| all[pivot.0]).collect() })
    }

    /// Changes that cancel `error` exactly.
    fn mend(
        &self,
        mut error: Vec<Rational>,
        budget: &Budget,
    ) -> Result<Option<Vec<(Place, Rational)>>, Stop> {
        let rest: Vec<usize> = (0..error.len()).filter(|&row| self.direct[row].is_none()).collect();
        let mut matrix = Matrix::zero(rest.len(), self.coupled.len());
        for (column, lever) in self.coupled.iter().enumerate() {
            for (row, value) in lever.coefficients {
                if let Ok(place) = rest.binary_search(row) {
                    matrix[(place, column)] = value.clone();
                }
            }
        }
        let right: Vec<Rational> = rest.iter().map(|&row| -&error[row]).collect();
        let Some(amounts) = matrix.solve(&right, budget)? else { return Ok(None) };
        let mut changes = Vec::new();
        for (lever, amount) in self.coupled.iter().zip(amounts) {
            budget.spend(amount.cost() * lever.coefficients.len() as u64)?;
            add(&mut error, &amount, lever.coefficients);
            changes.push((lever.place, amount));
        }
        for (lever, error) in self.direct.iter().zip(error) {
            changes.extend(lever.map(|lever| (lever.place, -error / &lever.coefficients[0].1)));
        }
        changes.retain(|change| !change.1.is_zero());
        Ok(Some(changes))
    }
}
