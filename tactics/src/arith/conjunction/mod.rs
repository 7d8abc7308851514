//! Deciding a conjunction of sign facts: simplify, split into independent parts, and on each run a
//! portfolio of methods in rounds of growing allowances.

mod conflicts;
mod elimination;
mod factors;
mod ideal;
mod line;
mod portfolio;
mod products;
mod projection;
mod radical;
mod recentre;
mod roots;
mod shift;
mod squares;
mod subdivision;
mod system;
mod tidy;

use dlproof_algebra::{Budget, Point, Relaxation, Signs, Stop};

use super::derivation::{Fact, Refutation, Verdict};
use super::unknowns::Alias;
use elimination::Eliminated;
use portfolio::Strategy;
use projection::Step;
use radical::Radical;
use system::System;
use tidy::Halt;

/// The steps for each term that the first turn of a choice of coordinates gets.
const FIRST_TURN: u64 = 600;

/// A refutation of `facts`, or a point that meets them, in which a missing value is 0.
pub(super) fn decide(
    facts: Vec<Fact>,
    aliases: &[Alias],
    budget: &Budget,
) -> Result<Verdict, Stop> {
    let solve = |facts: &[Fact], budget: &Budget| {
        Verdict::or_unknown(System::default().decide_after(
            Step::adding(facts.to_vec()),
            Strategy::Portfolio,
            budget,
        ))
    };
    let portfolio = || {
        if aliases.is_empty() {
            return solve(&facts, budget);
        }
        let size: u64 = facts.iter().map(|fact| fact.polynomial().cost()).sum();
        let mut gone = Eliminated::default();
        let recentred = recentre::recentre(&facts, aliases, &mut gone, &budget.share(8))?;
        let Some(recentred) = recentred else { return solve(&facts, budget) };
        // Either choice of coordinates may be the lucky one, so they take turns.
        let mut allowance = FIRST_TURN * size;
        loop {
            match gone
                .restore(solve(&recentred, &budget.limited(allowance.saturating_mul(3)))?, budget)?
            {
                Verdict::Unknown => budget.spend(1)?,
                known => return Ok(known),
            }
            match solve(&facts, &budget.limited(allowance))? {
                Verdict::Unknown => allowance = allowance.saturating_mul(12),
                known => return Ok(known),
            }
        }
    };
    let mut verdict = Verdict::or_unknown(portfolio())?;
    if let Verdict::Satisfied(point) = &mut verdict {
        point.simplify(&facts.iter().map(Fact::constraint).collect::<Vec<_>>(), &budget.share(16));
    }
    Ok(verdict)
}

impl Step {
    fn adding(new: Vec<Fact>) -> Step {
        Step::Exchange { old: Vec::new(), new }
    }
}

impl System {
    /// Decides the system that `step` makes of this one.
    fn decide_after(
        &self,
        step: Step,
        strategy: Strategy,
        budget: &Budget,
    ) -> Result<Verdict, Stop> {
        let (mut system, mut gone) = (self.clone(), Eliminated::default());
        let changed = match step {
            Step::Split(polynomial, signs) => {
                // A second case is of no use for a proof once the first has failed.
                let mut allowance = budget.clone();
                return Verdict::by_cases(&polynomial, signs, |case| {
                    let mut system = self.clone();
                    system.remember(case);
                    let verdict =
                        system.decide_after(Step::adding(vec![case.clone()]), strategy, &allowance);
                    let verdict = Verdict::or_unknown(verdict)?;
                    if !verdict.is_known() {
                        allowance = budget.share(4);
                    }
                    Ok(verdict)
                });
            }
            Step::Radical(var, equation) => {
                return Radical { system: self, var, equation, strategy, budget }.decide();
            }
            Step::Exchange { old, new } => {
                system.facts.retain(|fact| !old.contains(fact));
                system.add(new, budget)
            }
            Step::Eliminate(var, consequences) => {
                system.replace(var, consequences, &mut gone, budget)
            }
        };
        let simplified = changed.and_then(|()| match system.degree() {
            0 | 1 => Ok(()),
            _ => system.eliminate_easy(&mut gone, budget),
        });
        match simplified {
            Ok(()) => {}
            Err(Halt::Refuted(refutation)) => return Ok(Verdict::Refuted(refutation)),
            Err(Halt::Stopped(stop)) => return Err(stop),
        }
        gone.restore(system.decide_parts(strategy, budget)?, budget)
    }

    /// Decides the independent parts. Any may be the one that can be refuted, so they take turns.
    fn decide_parts(&self, strategy: Strategy, budget: &Budget) -> Result<Verdict, Stop> {
        let (mut open, mut point, mut complete) = (self.components(), Point::default(), true);
        let mut allowance = Budget::STEPS_PER_MILLISECOND / 8;
        while !open.is_empty() {
            budget.spend(4 * self.facts.len() as u64)?;
            let count = open.len();
            for (index, part) in std::mem::take(&mut open).into_iter().enumerate() {
                let alone = open.is_empty() && index + 1 == count;
                let turn = if alone { budget.clone() } else { budget.limited(allowance) };
                match part.decide_connected(strategy, &turn) {
                    Ok(Verdict::Satisfied(found)) => {
                        part.variables()
                            .into_iter()
                            .for_each(|var| point.set(var, found.get(var).cloned()));
                    }
                    Ok(Verdict::Unknown) if turn.remaining() > 0 => complete = false,
                    Ok(Verdict::Unknown) | Err(Stop::Exhausted) => open.push(part),
                    settled => return settled,
                }
            }
            allowance = allowance.saturating_mul(6);
        }
        Ok(if complete { Verdict::Satisfied(point) } else { Verdict::Unknown })
    }

    fn decide_connected(&self, strategy: Strategy, budget: &Budget) -> Result<Verdict, Stop> {
        if self.degree() > 1 {
            self.decide_nonlinear(strategy, budget)
        } else {
            self.decide_linear(strategy, budget)
        }
    }

    /// Complete: the simplex method, and a split on each `!=` that its solution breaks.
    fn decide_linear(&self, strategy: Strategy, budget: &Budget) -> Result<Verdict, Stop> {
        let mut relaxation = Relaxation::default();
        budget.spend(self.facts.iter().map(|fact| 8 * fact.polynomial().cost()).sum())?;
        let asserted = self.facts.iter().enumerate().try_for_each(|(tag, fact)| {
            match relaxation.form(fact.polynomial()) {
                Some(form) => relaxation.assert(&form, fact.signs(), tag),
                None => Ok(()),
            }
        });
        let conflict = match asserted {
            Ok(()) => relaxation.check(budget)?,
            Err(conflict) => Some(conflict),
        };
        if let Some(conflict) = conflict {
            return Ok(Verdict::Refuted(Refutation::farkas(conflict, |tag| {
                self.facts[tag].clone()
            })));
        }
        let mut point = Point::default();
        for (monomial, value) in relaxation.solution() {
            monomial
                .as_var()
                .into_iter()
                .for_each(|var| point.set(var, Some(value.clone().into())));
        }
        for fact in self.facts.iter().filter(|fact| fact.signs() == Signs::NONZERO) {
            if !point.satisfies(fact.constraint(), budget)? {
                return self.decide_after(
                    Step::Split(fact.polynomial().clone(), Signs::POSITIVE),
                    strategy,
                    budget,
                );
            }
        }
        Ok(Verdict::Satisfied(point))
    }
}
