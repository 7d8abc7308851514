//! The order of the methods for a connected nonlinear system, and their allowances.

use dlproof_algebra::{Budget, Sampler, Signs, Stop, Var};

use super::line;
use super::products::Products;
use super::projection::Step;
use super::subdivision::subdivide;
use super::system::System;
use crate::arith::derivation::{Fact, Verdict};

/// The allowance of each method in the first round.
const FIRST_ALLOWANCE: u64 = 1500;

/// By how much allowances grow from round to round.
const GROWTH: u64 = 4;

/// The most steps of projection in a row, which bounds the recursion.
const MAX_DEPTH: usize = 100;

/// The round after which conflicts join in. Their method takes many small steps.
const CONFLICTS_ROUND: usize = 1;

/// The turns of projection that all start with the cheapest step.
const PLAIN_PROJECTIONS: usize = 3;

/// Subdivision in more variables than this rarely gets beyond its first cone.
const FEW_VARIABLES: usize = 4;

/// A polynomial looks numerical if it has more than so many terms, each with more than so many bits.
const LONG_COEFFICIENT_BITS: u64 = 11;
const LONG_POLYNOMIAL_TERMS: usize = 10;

#[derive(Clone, Copy)]
pub(super) enum Strategy {
    /// All methods, in rounds until the budget ends.
    Portfolio,
    /// The same without the methods that ask the portfolio in turn.
    Plain,
    /// One brief round with this allowance, and then the next step of projection.
    Project { allowance: u64, focus: Option<Var>, depth: usize },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    Products,
    Sampling,
    Subdivision,
    Projection,
    Ideal,
    Roots,
    Squares,
    /// The whole portfolio, on parts that leave out what may be irrelevant.
    Parts,
    Conflicts,
}

/// The methods of the first round, which are cheap to start. Projection, parts and squares join in the second.
const OPENING: [Method; 5] =
    [Method::Sampling, Method::Ideal, Method::Roots, Method::Products, Method::Subdivision];

/// What a system looks like, which tells the methods that are likely to decide it.
#[derive(Clone, Copy)]
struct Character {
    few_variables: bool,
    low_degree: bool,
    /// It has a long polynomial with long coefficients, as numerical tools make them. Such a
    /// system has no structure for products or projection to use.
    numerical: bool,
}

impl Character {
    fn of(system: &System, variables: usize) -> Character {
        let is_numerical = |fact: &Fact| {
            let terms = fact.polynomial().terms();
            terms.iter().filter(|term| term.1.bits() > LONG_COEFFICIENT_BITS).count()
                > LONG_POLYNOMIAL_TERMS
        };
        Character {
            few_variables: variables <= FEW_VARIABLES,
            low_degree: system.degree() <= 4,
            numerical: system.facts.iter().any(is_numerical),
        }
    }

    /// A method's turn, in quarters of the round's allowance: the first row that fits.
    #[rustfmt::skip]
    fn weight(self, method: Method, round: usize) -> u64 {
        use Method::*;
        let Character { few_variables: few, low_degree: low, numerical } = self;
        match method {
            Sampling if round == 0                    => 2,  // Most false questions fail at the first points.
            Products if round == 0                    => 6,  // Most true ones need a few products.
            Sampling | Ideal                          => 1,  // These succeed early or not at all.
            Products | Projection if numerical        => 1,  // There is no structure for them to use.
            Products if !few && round <= 4            => 12, // The only cheap method in many variables.
            Products if low || !few                   => 4,  // The products are few, or the rivals weak.
            Products                                  => 1,  // High degrees make too many of them.
            Subdivision if few && (numerical || !low) => 10, // Degrees and digits cost it little.
            Subdivision if few || numerical           => 5,  // It is one of several that may do.
            Subdivision                               => 2,  // Only a part with few variables can yield.
            Projection if low                         => 10, // Its resultants stay small.
            Projection                                => 4,  // They grow with the product of the degrees.
            Parts                                     => 3,  // Some facts may be irrelevant.
            Conflicts if numerical                    => 1,  // Long coefficients make its resultants useless.
            Conflicts if few && !low                  => 2,  // It would hand nearly all back.
            Conflicts                                 => 16, // It loses nothing up to degree 2, and skips most facts.
            Roots                                     => 16, // It applies seldom, and then decides.
            Squares if numerical && !few              => 24, // Nothing else reaches a barrier's conditions.
            Squares                                   => 8 + 2 * round as u64, // A program is of use only whole.
        }
    }
}

struct Portfolio<'a> {
    system: &'a System,
    products: Option<Products<'a>>,
    sampler: Sampler<'a>,
    /// Parts with few variables that subdivision has not finished with, smallest first.
    parts: Vec<System>,
    /// The parts other than the whole that are not known to have a solution.
    proper_parts: Vec<System>,
    /// The turns that these two methods have had.
    projections: usize,
    conflicts: usize,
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
        let character = Character::of(self, variables.len());
        let mut portfolio = Portfolio {
            system: self,
            products: None,
            sampler: Sampler::new(self.constraints()),
            parts: self.parts(),
            proper_parts: Vec::new(),
            projections: 0,
            conflicts: 0,
        };
        let mut allowance = match strategy {
            Strategy::Portfolio | Strategy::Plain => FIRST_ALLOWANCE,
            Strategy::Project { allowance, .. } => allowance,
        };
        let mut methods = OPENING.to_vec();
        for round in 0.. {
            for method in methods.clone() {
                let turn =
                    budget.limited(allowance.saturating_mul(character.weight(method, round)) / 4);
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
                    Strategy::Plain => methods.insert(0, Method::Projection),
                    Strategy::Portfolio => {
                        methods.insert(0, Method::Projection);
                        methods.push(Method::Parts);
                        portfolio.proper_parts = portfolio
                            .parts
                            .iter()
                            .filter(|part| part.facts.len() < self.facts.len())
                            .cloned()
                            .collect();
                    }
                    Strategy::Project { allowance, focus, depth } => {
                        if depth < MAX_DEPTH
                            && let Some((step, focus)) = self.next_step(focus, budget)?
                        {
                            return self.decide_after(
                                step,
                                Strategy::Project { allowance, focus, depth: depth + 1 },
                                budget,
                            );
                        }
                    }
                }
                methods.push(Method::Squares);
            }
            if round == CONFLICTS_ROUND && matches!(strategy, Strategy::Portfolio) {
                methods.push(Method::Conflicts);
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
    /// The cheapest first step may lead nowhere, so later turns of projection also start with other variables.
    fn next_focus(&mut self) -> Option<Var> {
        self.projections += 1;
        let later =
            self.projections.checked_sub(PLAIN_PROJECTIONS + 1).filter(|later| later % 3 != 2)?;
        let variables = self.system.variables();
        Some(variables[variables.len() - 1 - (later - later / 3) % variables.len()])
    }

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
            Method::Roots => system.refute_among_roots(budget),
            Method::Squares => system.refute_by_squares(budget).map(Verdict::from),
            Method::Subdivision => decide_some(&mut self.parts, system, subdivide, budget),
            Method::Conflicts => {
                self.conflicts += 1;
                system.decide_by_conflicts(self.conflicts - 1, budget)
            }
            Method::Parts => {
                let decide = |part: &System, budget: &Budget| match System::default().decide_after(
                    Step::adding(part.facts.clone()),
                    Strategy::Portfolio,
                    budget,
                )? {
                    Verdict::Unknown => Err(Stop::Exhausted),
                    known => Ok(known),
                };
                decide_some(&mut self.proper_parts, system, decide, budget)
            }
            Method::Projection => match system.next_step(self.next_focus(), budget)? {
                Some((step, focus)) => {
                    let allowance = 2 * budget.remaining().isqrt();
                    system.decide_after(
                        step,
                        Strategy::Project { allowance, focus, depth: 0 },
                        budget,
                    )
                }
                None => Ok(Verdict::Unknown),
            },
        }
    }
}

/// Shares the budget among parts of `whole`, and drops those on which more steps would be wasted.
fn decide_some(
    parts: &mut Vec<System>,
    whole: &System,
    decide: impl Fn(&System, &Budget) -> Result<Verdict, Stop>,
    budget: &Budget,
) -> Result<Verdict, Stop> {
    let mut index = 0;
    while let Some(part) = parts.get(index) {
        match decide(part, &budget.share((parts.len() - index) as u64)) {
            Ok(Verdict::Satisfied(_)) if part.facts.len() < whole.facts.len() => {
                drop(parts.remove(index))
            }
            Ok(Verdict::Unknown) => drop(parts.remove(index)),
            Err(Stop::Exhausted) => index += 1,
            settled => return settled,
        }
    }
    if parts.is_empty() { Ok(Verdict::Unknown) } else { Err(Stop::Exhausted) }
}
