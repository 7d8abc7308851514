//! Deciding facts about a single variable.
//!
//! Write the polynomials over coprime factors without repeated roots, and cut the line so that each
//! piece holds one root of one factor. Subdivision shows the signs of the others there, and the
//! three signs of that one are three cases. So an irrational root never has to be named.

use dlproof_algebra::{Budget, Cells, Point, Polynomial, Signs, Stop, Univariate, Var};

use super::subdivision::subdivide;
use super::system::System;
use crate::arith::derivation::{Fact, Refutation, Verdict};

pub(super) fn decide(system: &System, var: Var, budget: &Budget) -> Result<Verdict, Stop> {
    let mut point = Point::default();
    if point.extend(var, &system.constraints(), budget)? {
        return Ok(Verdict::Satisfied(point));
    }
    let polynomials: Vec<_> =
        system.facts.iter().map(|fact| Univariate::from_polynomial(fact.polynomial())).collect();
    let cells = Cells::new(&polynomials, budget)?;
    let factors = cells.factors.iter().map(|factor| factor.in_variable(var)).collect();
    Line { system, var, budget, factors, cells }.refute_from(0, None)
}

struct Line<'a> {
    system: &'a System,
    var: Var,
    budget: &'a Budget,
    cells: Cells,
    factors: Vec<Polynomial>,
}

impl Line<'_> {
    /// Refutes the facts beyond `low`, which lies just before root number `root`.
    fn refute_from(&self, root: usize, low: Option<&Fact>) -> Result<Verdict, Stop> {
        if root + 1 >= self.cells.roots.len() {
            return self.refute_piece(root, low.into_iter().cloned().collect());
        }
        let cut =
            Polynomial::var(self.var) - Polynomial::constant(self.cells.gaps[root + 1].clone());
        Verdict::by_cases(&cut, Signs::NEGATIVE, |side| match side.signs() {
            Signs::NEGATIVE => {
                self.refute_piece(root, low.into_iter().chain([side]).cloned().collect())
            }
            _ => self.refute_from(root + 1, Some(side)),
        })
    }

    fn refute_piece(&self, root: usize, ends: Vec<Fact>) -> Result<Verdict, Stop> {
        let mut known = vec![None; self.factors.len()];
        let Some(&(_, changing)) = self.cells.roots.get(root) else {
            return self.refute_cell(root, &ends, &mut known);
        };
        let mut case = |sign: Fact| {
            known[changing] = Some(sign);
            self.refute_cell(root, &ends, &mut known)
        };
        let factor = &self.factors[changing];
        Verdict::by_cases(factor, Signs::POSITIVE, |first| match first.signs() {
            Signs::POSITIVE => case(first.clone()),
            _ => Verdict::by_cases(factor, Signs::NEGATIVE, |second| case(first.both(second))),
        })
    }

    /// Finds a fact that the signs of its factors contradict. Those that are not `known` keep their
    /// sign between `ends`.
    fn refute_cell(
        &self,
        root: usize,
        ends: &[Fact],
        known: &mut [Option<Fact>],
    ) -> Result<Verdict, Stop> {
        let steady =
            |index: usize| Signs::from(self.cells.factors[index].sign_at(&self.cells.gaps[root]));
        for fact in &self.system.facts {
            let (mut rest, mut used) = (fact.polynomial().clone(), Vec::new());
            for (index, factor) in self.factors.iter().enumerate() {
                self.budget.spend(rest.product_cost(factor))?;
                while let Some(quotient) = rest.divide_exact(factor) {
                    rest = quotient;
                    used.push(index);
                }
            }
            let mut product = Fact::term(rest);
            let signs =
                used.iter().map(|&index| known[index].as_ref().map_or(steady(index), Fact::signs));
            if signs.fold(product.signs(), |a, b| a * b) & fact.signs() != Signs::NONE {
                continue;
            }
            for index in used {
                if known[index].is_none() {
                    let opposite = Fact::assumed(self.factors[index].clone(), !steady(index));
                    let piece = System::of(ends.iter().chain([&opposite]).cloned().collect());
                    let Verdict::Refuted(refutation) = subdivide(&piece, self.budget)? else {
                        return Ok(Verdict::Unknown);
                    };
                    known[index] = Some(Fact::indirect(opposite, refutation));
                }
                product = known[index]
                    .iter()
                    .try_fold(product, |product, sign| product.times_within(sign, self.budget))?;
            }
            return Ok(Verdict::Refuted(Refutation::clash(fact, &product)));
        }
        Ok(Verdict::Unknown)
    }
}
