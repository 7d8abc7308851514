//! Projection driven by conflicts, after Jovanović and de Moura, *Solving Non-linear Arithmetic* (2012).
//!
//! The variables get values in turn. Where one can have none, the two or three facts to blame are projected, which
//! rules out the values before it. So a fact that does not matter is never touched, and a case arises only where a
//! conflict needs the sign of a coefficient. Conflicts of a degree above 2 go to the other methods.

use dlproof_algebra::{Budget, Point, Polynomial, Random, Signs, Stop, Var};

use super::elimination::Bound;
use super::portfolio::Strategy;
use super::projection::{Step, orient, reduce, split_on};
use super::system::System;
use super::tidy::Halt;
use crate::arith::derivation::{Fact, Verdict};

/// The most cases inside each other, which bounds the recursion.
const MAX_DEPTH: usize = 60;

/// A conflict of high degree gets this part of the steps that remain.
const SHARES: u64 = 3;

struct Search<'a> {
    /// The last variable is projected first.
    order: Vec<Var>,
    budget: &'a Budget,
}

#[derive(Clone)]
struct Branch {
    system: System,
    point: Point,
    irreducible: Vec<Fact>,
    depth: usize,
}

/// A variable that can have no value.
struct Conflict {
    level: usize,
    facts: Vec<Fact>,
}

impl System {
    /// Odd turns shuffle the order of the variables a little.
    pub fn decide_by_conflicts(&self, turn: usize, budget: &Budget) -> Result<Verdict, Stop> {
        let mut random = Random::new(turn as u64);
        let mut order = self.variables();
        order.sort_by_cached_key(|&var| {
            let terms = self.containing(var).flat_map(|fact| fact.polynomial().monomials());
            let degrees = terms
                .filter(|term| term.exponent(var) > 0)
                .map(|term| (term.exponent(var), term.degree()));
            let (own, total) = degrees
                .fold((0, 0), |(most, sum), (own, total)| (own.max(most), sum + u64::from(total)));
            let luck = if turn % 2 == 1 { 1 + random.below(8) as u64 } else { 1 };
            std::cmp::Reverse((own.max(2), u64::from(own) * total * luck))
        });
        let branch = Branch {
            system: self.clone(),
            point: Point::default(),
            irreducible: Vec::new(),
            depth: 0,
        };
        match (Search { order, budget }).explore(branch, Step::adding(Vec::new()))? {
            // Another order may do better.
            Verdict::Unknown => Err(Stop::Exhausted),
            known => Ok(known),
        }
    }
}

impl Search<'_> {
    fn explore(&self, mut branch: Branch, mut step: Step) -> Result<Verdict, Stop> {
        loop {
            match step {
                Step::Split(polynomial, signs) if branch.depth < MAX_DEPTH => {
                    return self.by_cases(&branch, &polynomial, signs);
                }
                Step::Exchange { old, new } => {
                    branch.system.facts.retain(|fact| !old.contains(fact));
                    match branch.system.add(new, self.budget) {
                        Ok(()) => {}
                        Err(Halt::Refuted(refutation)) => return Ok(Verdict::Refuted(refutation)),
                        Err(Halt::Stopped(stop)) => return Err(stop),
                    }
                }
                _ => return Ok(Verdict::Unknown),
            }
            step = loop {
                let Some(conflict) = self.sample(&mut branch)? else {
                    return Ok(Verdict::Satisfied(branch.point));
                };
                if let Some(step) = self.explain(&mut branch, &conflict)? {
                    break step;
                }
                let lower =
                    branch.system.facts.iter().filter(|fact| self.level(fact) <= conflict.level);
                let whole = Step::adding(lower.cloned().collect());
                let verdict = System::default().decide_after(
                    whole,
                    Strategy::Plain,
                    &self.budget.share(SHARES),
                );
                match Verdict::or_unknown(verdict)? {
                    Verdict::Satisfied(point) => branch.point = point,
                    other => return Ok(other),
                }
                branch.point.fill(self.order[..=conflict.level].iter().copied());
            };
        }
    }

    fn by_cases(
        &self,
        branch: &Branch,
        polynomial: &Polynomial,
        signs: Signs,
    ) -> Result<Verdict, Stop> {
        let mut is_stuck = false;
        Verdict::by_cases(polynomial, signs, |case| {
            if is_stuck {
                return Ok(Verdict::Unknown);
            }
            let mut inner = Branch { depth: branch.depth + 1, ..branch.clone() };
            inner.system.remember(case);
            let verdict = self.explore(inner, Step::adding(vec![case.clone()]))?;
            is_stuck = !verdict.is_known();
            Ok(verdict)
        })
    }

    fn level(&self, fact: &Fact) -> usize {
        self.order.iter().rposition(|&var| fact.polynomial().contains(var)).unwrap_or(0)
    }

    /// Mends the values from the first on, as far as that can be done.
    fn sample(&self, branch: &mut Branch) -> Result<Option<Conflict>, Stop> {
        let mut levels = vec![Vec::new(); self.order.len()];
        for fact in &branch.system.facts {
            levels[self.level(fact)].push(fact.clone());
        }
        for (level, (&var, facts)) in self.order.iter().zip(levels).enumerate() {
            let mut holds = branch.point.get(var).is_some();
            for fact in &facts {
                holds = holds && branch.point.satisfies(fact.constraint(), self.budget)?;
            }
            let constraints = Vec::from_iter(facts.iter().map(Fact::constraint));
            if !holds && !branch.point.extend(var, &constraints, self.budget)? {
                return Ok(Some(Conflict { level, facts: self.blame(branch, var, facts)? }));
            }
        }
        Ok(None)
    }

    /// The simplest of the facts that leave the variable no value, or none if all of them leave it one.
    fn blame(&self, branch: &Branch, var: Var, mut facts: Vec<Fact>) -> Result<Vec<Fact>, Stop> {
        facts.sort_by_key(|fact| {
            (fact.polynomial().degree_in(var), !fact.is_equation(), fact.polynomial().cost())
        });
        let constraints = Vec::from_iter(facts.iter().map(Fact::constraint));
        let places = branch.point.conflict(var, &constraints, self.budget)?;
        Ok(places.into_iter().map(|place| facts[place].clone()).collect())
    }

    /// A step after which the conflict is simpler, or lies at an earlier variable.
    fn explain(&self, branch: &mut Branch, conflict: &Conflict) -> Result<Option<Step>, Stop> {
        let (var, budget) = (self.order[conflict.level], self.budget);
        for fact in &conflict.facts {
            if !branch.irreducible.contains(fact) {
                if let Some(step) = branch.system.split_fact(fact, budget)? {
                    return Ok(Some(step));
                }
                branch.irreducible.push(fact.clone());
            }
        }
        let system = &branch.system;
        let mut bounds =
            Vec::from_iter(conflict.facts.iter().map(|fact| Bound::new(fact, var, system)));
        let equations = (0..bounds.len()).filter(|&place| bounds[place].fact.is_equation());
        if let Some(place) = equations.min_by_key(|&place| bounds[place].degree)
            && bounds.iter().filter(|bound| bound.degree >= bounds[place].degree).count() > 1
        {
            return Ok(Some(
                match system.settle(&mut bounds[place], Signs::is_strict, budget)? {
                    Some(split) => split,
                    None => reduce(var, &bounds[place], &bounds, budget)?,
                },
            ));
        }
        if conflict.level == 0 || bounds.iter().any(|bound| bound.degree > 2) {
            return Ok(None);
        }
        if let Some(unequal) = conflict.facts.iter().find(|fact| fact.signs() == Signs::NONZERO)
            && bounds.len() > 1
        {
            return Ok(Some(Step::Split(unequal.polynomial().clone(), Signs::POSITIVE)));
        }
        if let [low, high] = &bounds[..]
            && bounds.iter().all(|bound| bound.degree == 1 && bound.lead.signs().is_one_sided())
            && let Some(step) = self.weakly(branch, low, high)?
        {
            return Ok(Some(step));
        }
        for bound in &mut bounds {
            if let Some(step) =
                system.settle(bound, Signs::is_definite, budget)?.or_else(|| orient(bound, var))
            {
                return Ok(Some(step));
            }
        }
        let (linear, curved): (Vec<_>, Vec<_>) =
            bounds.into_iter().partition(|bound| bound.degree == 1);
        let new = match (&linear[..], &curved[..]) {
            ([low, high], []) => vec![low.cancel(high, budget)?],
            _ => system.flatten(var, &linear, &curved, budget)?,
        };
        let blamed = self.blame(branch, var, [&conflict.facts[..], &new].concat())?;
        let degrees = |facts: &[Fact]| {
            facts.iter().map(|fact| 4u32.pow(fact.polynomial().degree_in(var))).sum::<u32>()
        };
        if !blamed.is_empty() && degrees(&blamed) < degrees(&conflict.facts) {
            return Ok(Some(Step::adding(
                blamed.into_iter().filter(|fact| new.contains(fact)).collect(),
            )));
        }
        Ok(apart(system, var, &curved))
    }

    /// Pairs two linear facts without a case for a coefficient that may be zero, if that is enough.
    fn weakly(&self, branch: &Branch, low: &Bound, high: &Bound) -> Result<Option<Step>, Stop> {
        if low.is_oriented() && high.is_oriented() {
            return Ok(None);
        }
        let part = |own: &Bound, other: &Bound| {
            own.fact.upright().times_within(&other.lead.upright(), self.budget)
        };
        let sum = part(low, high)?.plus(1.into(), &part(high, low)?);
        let is_lower = self.level(&sum) < self.level(&low.fact);
        Ok((is_lower && !branch.point.satisfies(sum.constraint(), self.budget)?)
            .then(|| Step::adding(vec![sum])))
    }
}

/// A split after which a conflict needs one parabola less: of two that open the same way one is the greater, and on
/// one side of its vertex each is a single bound.
fn apart(system: &System, var: Var, curved: &[Bound]) -> Option<Step> {
    let [first, second, ..] = curved else { return None };
    let weighted = |own: &Bound, other: &Bound| own.fact.polynomial() * other.lead.polynomial();
    let lines = [
        weighted(first, second) - weighted(second, first),
        first.fact.polynomial().derivative(var),
        second.fact.polynomial().derivative(var),
    ];
    lines
        .iter()
        .map(|line| system.fact_about(line))
        .find(|known| known.signs() == Signs::ANY)
        .map(|known| split_on(&known))
}
