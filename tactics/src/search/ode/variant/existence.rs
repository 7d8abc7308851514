//! Adding a system to a clock as its ghost, block by block, which shows that its solution lasts as long.

use super::stage::by_short_search;
use crate::error::{Result, attempt};
use crate::ode::darboux;
use crate::ode::exit::{assume_nearby, routine};
use crate::ode::field::Field;
use crate::ode::ghosts::add_linear;
use crate::ode::ghosts::recall;
use crate::ode::induction::{by_induction, signed};
use crate::ode::signs::sign_form;
use crate::ode::steps::{axiom, exchange, in_domain, require};
use crate::proof::Effort;
use crate::search::edges::edge;
use crate::search::ode::prove_arithmetic;
use crate::search::start::Start;
use crate::syntax::Shape;
use crate::syntax::atoms::{numeral, sum};
use crate::{Context, Error, Goal};
use dlproof_algebra::{Monomial, Rational};
use dlproof_kernel::Connective::And;
use dlproof_kernel::Relation::{Eq, Ge};
use dlproof_kernel::{
    self as kernel, Binding, Bindings, Formula, FormulaKind, Ode, OdeAxiom, Regularity,
};
use dlproof_kernel::{Term, Unary, Variables};

/// The factor by which a guessed bound leaves room.
const AMPLE: i64 = 1 << 12;

/// No more intervals than these are tried for one variable.
const MAX_INTERVALS: usize = 6;

pub(super) struct Existence<'a> {
    pub(super) cx: &'a Context,
    pub(super) start: &'a Start,
    /// The system, with what is known of it in the domain.
    pub(super) ode: &'a Ode,
    /// The hypothesis that says so.
    pub(super) known: &'a Formula,
    /// How far the goal is at the start.
    pub(super) distance: &'a Term,
    pub(super) bound: Option<&'a Term>,
    pub(super) is_thorough: bool,
}

impl Existence<'_> {
    /// The claim with all equations of the system.
    pub(super) fn add_system(&self, goal: &Goal) -> Result<Goal> {
        let mut goal = self.add_linear_blocks(goal)?;
        while let Some(block) = self.next_block(&goal)? {
            goal = self.add_linear_blocks(&self.add_nonlinear(&goal, block)?)?;
        }
        Ok(goal)
    }

    fn missing(&self, goal: &Goal) -> Result<Vec<Binding>> {
        let present = &goal.ode_claim()?.0.equations;
        Ok(self.ode.equations.iter().filter(|it| present.get(&it.var).is_none()).cloned().collect())
    }

    /// The fewest missing equations that read no other missing variable.
    fn next_block(&self, goal: &Goal) -> Result<Option<Bindings>> {
        let rest = self.missing(goal)?;
        let block = rest.iter().map(|equation| depended_on(equation, &rest)).min_by_key(Vec::len);
        Ok(block.map(Bindings::new).transpose()?)
    }

    fn add_linear_blocks(&self, goal: &Goal) -> Result<Goal> {
        let mut goal = goal.clone();
        while let Some(block) = self.next_block(&goal)? {
            let [continuous, larger] = match goal.by_ode(OdeAxiom::LinearGhost(block)) {
                Err(Error::Kernel(kernel::Error::Nonlinear(_))) => break,
                premises => premises?,
            };
            let purpose = "without which the solution may end before the goal";
            if let Err(failure) = require(self.cx, &continuous.weaken()?, purpose) {
                attempt(self.search(&continuous))?.ok_or(failure)?;
            }
            goal = larger;
        }
        Ok(goal)
    }

    fn search(&self, goal: &Goal) -> Result<()> {
        if self.is_thorough { by_short_search(self.cx, goal) } else { Err(Error::Exhausted) }
    }

    /// The claim with the rest of the system, which has to be linear, and with what is known of it.
    fn informed(&self, goal: &Goal) -> Result<Goal> {
        recall(&routine(self.cx), &self.add_linear_blocks(goal)?, self.known)
    }

    fn add_nonlinear(&self, goal: &Goal, block: Bindings) -> Result<Goal> {
        let (cx, rest) = (&self.cx.at_most(Effort::Normal), Bindings::new(self.missing(goal)?)?);
        if let Some(bound) = self.bound {
            let kept = |show: &Goal| prove_arithmetic(self.cx, &self.informed(show)?);
            let purpose = "without which the solution may blow up before the goal";
            return self.within(goal, &rest, bound, |show| {
                let bounded = show.ode_claim()?.1;
                kept(show).map_err(|error| error.into_need(bounded, purpose))
            });
        }
        Regularity::Smooth.of(block.terms(), &block.variables())?;
        if let Some(larger) = attempt(self.by_growth(cx, goal, &block, |it| Ok(it.clone())))? {
            return Ok(larger);
        }
        if let [equation] = &block[..] {
            for interval in self.intervals(equation)? {
                if let Some(larger) = attempt(self.in_interval(cx, goal, equation, &interval))? {
                    return Ok(larger);
                }
            }
        }
        for block in [&block, &rest].into_iter().take(if block.len() == rest.len() { 1 } else { 2 })
        {
            if let Some(larger) = attempt(self.by_growth(cx, goal, block, |it| self.informed(it)))?
            {
                return Ok(larger);
            }
            let first = self.start.value(&squared_norm(block))?;
            let ample = (&first + self.distance.pow(2) + 1) * AMPLE;
            let known = self.levels().into_iter().chain([ample.clone()]).map(|it| (it, false));
            for (bound, searches) in known.chain([(first, true), (ample, true)]) {
                let outcome = self.within(goal, block, &bound, |show| {
                    let show = &self.informed(show)?;
                    if searches { self.search(show) } else { in_domain(cx, show) }
                });
                if let Some(larger) = attempt(outcome)? {
                    return Ok(larger);
                }
            }
        }
        let system = Ode { equations: block, domain: Formula::truth(true) }.program();
        Err(Error::Unfit(
            (&system).into(),
            "may blow up or meet a pole before the goal is reached; give `dV` a bound that it keeps",
        ))
    }

    /// Bounds that hold if a first integral grows at least as the sum of the squares does.
    fn levels(&self) -> Vec<Term> {
        let level = |fact: Formula| match fact.kind() {
            FormulaKind::Compare(Eq, _, value)
                if !value.free().meets(&self.ode.equations.variables()) =>
            {
                Some((Unary::Abs.of(value) + 1) * AMPLE)
            }
            _ => None,
        };
        self.ode.domain.operands(And).into_iter().filter_map(level).collect()
    }

    /// Adds `block`, given a proof that the sum of its squares stays within `bound`.
    fn within(
        &self,
        goal: &Goal,
        block: &Bindings,
        bound: &Term,
        stays: impl FnOnce(&Goal) -> Result<()>,
    ) -> Result<Goal> {
        let [regular, bounded, larger] =
            goal.by_ode(OdeAxiom::BoundedGhost(block.clone(), bound.clone()))?;
        let purpose = "without which the right-hand side may have a pole within the bound";
        require(self.cx, &regular.weaken()?.retain(|fact| !fact.has_modality())?, purpose)?;
        stays(&bounded)?;
        Ok(larger)
    }

    /// If `N = 1 + |y|^2` has `N' <= k*N`, it stays below a ghost with `w' = k*w`, which lasts for ever.
    fn by_growth(
        &self,
        cx: &Context,
        goal: &Goal,
        block: &Bindings,
        inform: impl FnOnce(&Goal) -> Result<Goal>,
    ) -> Result<Goal> {
        let (name, norm) = (cx.names(goal.sequent()).fresh("w"), squared_norm(block) + 1);
        let (ceiling, growth) = (&Term::from(&name), &growth(cx, block, &norm)?);
        let ghost = Bindings::one(&name, growth * ceiling);
        let goal = add_linear(cx, &goal.define(&name, &norm)?, &ghost)?;
        self.within(&goal, block, ceiling, |show| {
            let room = Ge.of(ceiling - &norm, 0);
            let [kept, enough] = show.monotone(&room)?;
            cx.arith(&enough.using(std::slice::from_ref(&room))?)?;
            let [initially, kept] = kept.have(&room)?;
            cx.arith(&initially.using(&[Eq.of(ceiling, &norm)])?)?;
            in_domain(cx, &darboux::inequality(cx, &inform(&kept)?, growth)?)
        })
    }

    /// The pairs of constants between which the variable is known to stay.
    fn intervals(&self, equation: &Binding) -> Result<Vec<[Term; 2]>> {
        let (mut lower, mut upper) = (Vec::new(), Vec::new());
        let facts = self.ode.domain.operands(And);
        let sets = facts.iter().filter_map(|fact| sign_form(fact, true).ok());
        for sign in sets.flat_map(|set| set.operands(And)) {
            if let Some(e) = signed(&sign)
                && let Some(edge) = edge(self.cx, e, &equation.var)?
                && let Some(rises) = edge.rises
                && !edge.value.free().meets(&self.ode.equations.variables())
            {
                let side = if rises { &mut lower } else { &mut upper };
                side.extend((!side.contains(&edge.value)).then_some(edge.value));
            }
        }
        let pairs =
            lower.iter().flat_map(|low| upper.iter().map(move |high| [low.clone(), high.clone()]));
        Ok(pairs.take(MAX_INTERVALS).collect())
    }

    /// The kernel's bound is a ball about zero, which may hold a pole that the interval does not. So the ghost
    /// is the variable's offset from the interval's middle, and the variable itself follows as a linear ghost.
    fn in_interval(
        &self,
        cx: &Context,
        goal: &Goal,
        equation: &Binding,
        [low, high]: &[Term; 2],
    ) -> Result<Goal> {
        let Binding { var, term } = equation;
        let (name, middle) = (cx.names(goal.sequent()).fresh("y"), (low + high) / 2);
        let position = Term::from(&name) + &middle;
        let rate = term.substitute(&Bindings::one(var, &position))?;
        let (offset, bound) = (Bindings::one(&name, &rate), ((high - low) / 2).pow(2));
        let with_variable = |goal: &Goal| {
            let copied = add_linear(cx, goal, &Bindings::one(var, &rate))?;
            let [show, tied] = copied.ode_cut(&Eq.of(var, &position))?;
            by_induction(cx, &show)?.iter().try_for_each(|premise| cx.arith(premise))?;
            let present = tied.ode_claim()?.0.equations.iter();
            let own = present.map(|it| if it.var == *var { equation } else { it }.clone());
            exchange(cx, &tied, &Bindings::new(own)?)
        };

        let (ode, post) = goal.ode_claim()?;
        let ghost = OdeAxiom::BoundedGhost(offset.clone(), bound.clone());
        let bounded = axiom(ode, post, ghost).formula()?.at(&[1, 0])?;
        let [show, known] = goal.define(&name, &(Term::from(var) - &middle))?.have(&bounded)?;
        let larger = self.within(&known, &offset, &bound, Goal::identity)?;
        let smooth = Regularity::Smooth.of([&rate], &offset.variables())?;
        let show = if smooth.is_truth(true) { show } else { assume_nearby(cx, &show, &smooth)? };
        in_domain(cx, &self.informed(&with_variable(&show)?)?)?;
        with_variable(&recall(cx, &larger, &bounded)?)
    }
}

fn squared_norm(equations: &[Binding]) -> Term {
    sum(equations.iter().map(|equation| Term::from(&equation.var).pow(2)))
}

/// A term without the block's variables that is well above each coefficient of the derivative of `norm`.
fn growth(cx: &Context, block: &Bindings, norm: &Term) -> Result<Term> {
    let mut field = Field::new(block, &cx.budget)?;
    let norm = field.polynomial(norm)?;
    let (rate, own) = (field.lie(&norm)?, block.variables());
    let (mut number, mut parameters) = (Rational::ONE, vec![Term::from(1)]);
    for (monomial, coefficient) in rate.terms() {
        number += coefficient.abs();
        let outer =
            monomial.powers().filter(|(var, _)| !field.atoms.terms()[*var].free().meets(&own));
        let outer = Monomial::from_powers(outer);
        let size = Unary::Abs.of(field.atoms.scaled(&outer, &Rational::ONE));
        let degree: u32 = (0..block.len()).map(|var| monomial.exponent(var)).sum();
        let is_damped = degree > 2
            && monomial.powers().all(|(var, _)| var < block.len() || outer.exponent(var) > 0);
        if !outer.is_one() && !is_damped && !parameters.contains(&size) {
            parameters.push(size);
        }
    }
    Ok(numeral(&(number * Rational::from(AMPLE)).ceil()) * sum(parameters))
}

/// `equation`, with all of `equations` that it reads, directly or not.
fn depended_on(equation: &Binding, equations: &[Binding]) -> Vec<Binding> {
    let mut needed = Variables::from_iter([&equation.var]);
    loop {
        let block: Vec<_> =
            equations.iter().filter(|other| needed.contains(&other.var)).cloned().collect();
        needed = block.iter().fold(needed, |needed, member| needed.union(member.term.free()));
        if equations.iter().filter(|other| needed.contains(&other.var)).count() == block.len() {
            return block;
        }
    }
}
