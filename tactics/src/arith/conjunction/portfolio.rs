//! The order of the methods for a connected nonlinear system, and their allowances.

use dlproof_algebra::{Budget, Sampler, Signs, Stop, Var};

use super::line;
use super::products::Products;
use super::projection::Step;
use super::subdivision::subdivide;
use super::system::System;
use crate::arith::derivation::Verdict;

/// The allowance of each method in the first round.
const FIRST_ALLOWANCE: u64 = 1500;

/// By how much allowances grow from round to round.
const GROWTH: u64 = 4;

/// Subdivision in more variables than this rarely gets beyond its first cone.
const FEW_VARIABLES: usize = 4;

#[derive(Clone, Copy)]
pub(super) enum Strategy {
    /// All methods, in rounds until the budget ends.
    Portfolio,
    /// One brief round with this allowance, and then the next step of projection.
    Project { allowance: u64, focus: Option<Var> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    Products,
    Sampling,
    Subdivision,
    Projection,
    Ideal,
    Squares,
}

impl Method {
    /// Its turn, in quarters of the round's allowance. Products suit many variables, subdivision
    /// few, and projection a low degree.
    fn weight(self, round: usize, few: bool, degree: u32) -> u64 {
        match self {
            Method::Sampling if round == 0 => 2,
            Method::Sampling | Method::Ideal => 1,
            Method::Products if !few => 12,
            Method::Products if round == 0 || degree <= 4 => 4,
            Method::Products => 1,
            Method::Subdivision if few && degree > 2 => 10,
            Method::Subdivision => 2,
            Method::Projection if degree <= 4 => 10,
            Method::Projection => 4,
            Method::Squares => 8,
        }
    }
}

struct Portfolio<'a> {
    system: &'a System,
    products: Option<Products<'a>>,
    sampler: Sampler<'a>,
    /// Parts with few variables that subdivision has not finished with, smallest first.
    parts: Vec<System>,
}

impl System {
    pub(super) fn decide_nonlinear(
        &self,
        strategy: Strategy,
        budget: &Budget,
    ) -> Result<Verdict, Stop> {
        let variables = self.variables();
        if let [var] = variables[..] {
            let weight: u64 = self.facts.iter().map(|fact| fact.polynomial().cost()).sum();
            let brief = Verdict::or_unknown(subdivide(
                self,
                &budget.limited(FIRST_ALLOWANCE + 100 * weight),
            ))?;
            return if brief.is_known() { Ok(brief) } else { line::decide(self, var, budget) };
        }
        let few = variables.len() <= FEW_VARIABLES;
        let mut portfolio = Portfolio {
            system: self,
            products: None,
            sampler: Sampler::new(self.constraints()),
            parts: self.parts(),
        };
        let mut allowance = match strategy {
            Strategy::Portfolio => FIRST_ALLOWANCE,
            Strategy::Project { allowance, .. } => allowance,
        };
        let mut methods =
            vec![Method::Sampling, Method::Ideal, Method::Products, Method::Subdivision];
        for round in 0.. {
            for method in methods.clone() {
                let turn = budget.limited(
                    allowance.saturating_mul(method.weight(round, few, self.degree())) / 4,
                );
                let result = portfolio.run(method, &turn);
                match result {
                    Ok(Verdict::Unknown) if turn.remaining() > 0 => {
                        methods.retain(|other| *other != method)
                    }
                    Ok(Verdict::Unknown) | Err(Stop::Exhausted) => budget.spend(1)?,
                    settled => return settled,
                }
            }
            if round == 0 {
                match strategy {
                    Strategy::Portfolio => methods.insert(0, Method::Projection),
                    Strategy::Project { allowance, focus } => {
                        if let Some((step, focus)) = self.next_step(focus, budget)? {
                            return self.decide_after(
                                step,
                                Strategy::Project { allowance, focus },
                                budget,
                            );
                        }
                    }
                }
                methods.push(Method::Squares);
            }
            // Most methods make no use of a `!=`, but equations may refute it without cases.
            let unequal = self.facts.iter().filter(|fact| fact.signs() == Signs::NONZERO);
            if let Some(fact) = unequal.max_by_key(|fact| fact.polynomial().terms().len())
                && round >= self.facts.iter().filter(|fact| fact.is_equation()).count().min(2)
            {
                return self.decide_after(
                    Step::Split(fact.polynomial().clone(), Signs::POSITIVE),
                    strategy,
                    budget,
                );
            }
            allowance = allowance.saturating_mul(GROWTH);
        }
        Ok(Verdict::Unknown)
    }

    /// For each set of variables that a nonlinear fact has, the facts that have no others; and the whole.
    fn parts(&self) -> Vec<System> {
        let nonlinear = self.facts.iter().filter(|fact| fact.polynomial().degree() > 1);
        let mut sets: Vec<Vec<Var>> = nonlinear.map(|fact| fact.polynomial().variables()).collect();
        sets.push(self.variables());
        sets.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        sets.dedup();
        let part = |set: &Vec<Var>| {
            self.part(|fact| {
                fact.polynomial()
                    .monomials()
                    .flat_map(|m| m.powers())
                    .all(|(var, _)| set.contains(&var))
            })
        };
        sets.iter().map(part).collect()
    }
}

impl Portfolio<'_> {
    /// An unknown verdict with steps to spare means that more of them would not help.
    fn run(&mut self, method: Method, budget: &Budget) -> Result<Verdict, Stop> {
        let system = self.system;
        match method {
            Method::Products => self
                .products
                .get_or_insert_with(|| Products::new(system))
                .search(budget)
                .map(Verdict::Refuted),
            Method::Sampling => self.sampler.search(budget).map(Verdict::Satisfied),
            Method::Ideal => system.refute_by_ideal(budget).map(Verdict::from),
            Method::Squares => system.refute_by_squares(budget).map(Verdict::from),
            Method::Subdivision => self.subdivide_parts(budget),
            Method::Projection => match system.next_step(None, budget)? {
                Some((step, focus)) => {
                    let allowance = 2 * budget.remaining().isqrt();
                    system.decide_after(step, Strategy::Project { allowance, focus }, budget)
                }
                None => Ok(Verdict::Unknown),
            },
        }
    }

    fn subdivide_parts(&mut self, budget: &Budget) -> Result<Verdict, Stop> {
        let mut index = 0;
        while let Some(part) = self.parts.get(index) {
            let whole = part.facts.len() == self.system.facts.len();
            match subdivide(part, &budget.share((self.parts.len() - index) as u64)) {
                Ok(Verdict::Satisfied(_)) if !whole => drop(self.parts.remove(index)),
                Ok(Verdict::Unknown) => drop(self.parts.remove(index)),
                Err(Stop::Exhausted) => index += 1,
                settled => return settled,
            }
        }
        if self.parts.is_empty() { Ok(Verdict::Unknown) } else { Err(Stop::Exhausted) }
    }
}
