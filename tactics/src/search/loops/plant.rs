//! A loop that only interrupts one ODE, to reset clocks and to choose inputs. What keeps that ODE safe for
//! ever keeps the loop safe.

use super::is_solved;
use super::proposal::Proposal;
use crate::error::{Result, attempt};
use crate::ode::field::Field;
use crate::proof::Effort;
use crate::search::candidates::{odes, parts, tests};
use crate::search::ode::{Chain, Problem};
use crate::syntax::atoms::numeral;
use crate::syntax::{Shape, always};
use crate::{Context, Error, Goal, Role};
use dlproof_algebra::{Constraint, LogarithmicIntegral, Plan, Polynomial, Signs};
use dlproof_kernel::{
    Bindings, Connective, Formula, FormulaKind, Ode, ProgramKind, Relation, Sequent, Unary,
    Variables,
};

pub(crate) struct Plant {
    /// The claim about the ODE alone.
    goal: Goal,
    /// The variables that the loop sets.
    set: Variables,
    /// Whether the ODE reads one of them.
    pub(crate) has_inputs: bool,
}

impl Plant {
    /// The plant of the claim's loop, if it is such a loop and the ODE has no polynomial solution.
    pub(crate) fn of(cx: &Context, goal: &Goal) -> Option<Self> {
        let (_, program, post) = goal.modal_claim().ok()?;
        let (mut assigned, mut chosen) = (Variables::default(), Variables::default());
        for part in parts(program) {
            match part.kind() {
                ProgramKind::Assign(_) => assigned = assigned.union(part.written()),
                ProgramKind::Any(_) => chosen = chosen.union(part.written()),
                _ => {}
            }
        }
        let set = assigned.clone().union(&chosen);
        let is_apart = |formula: &Formula| !formula.free().meets(&set);
        let flows: Vec<Ode> = odes(program).collect();
        let own = |ode: &Ode| {
            Bindings::new(ode.equations.iter().filter(|b| !set.contains(&b.var)).cloned()).ok()
        };
        let equations = flows.first().and_then(own)?;
        let reads = |vars: &Variables| equations.terms().any(|rate| rate.free().meets(vars));
        let has_inputs = reads(&chosen);
        if !is_apart(post)
            || reads(&assigned)
            || flows.iter().any(|ode| {
                own(ode).as_ref() != Some(&equations) || ode.equations.variables().meets(&chosen)
            })
            || is_solved(cx, goal, &equations)
        {
            return None;
        }
        let mut domain = flows[0].domain.operands(Connective::And);
        domain.retain(|it| {
            is_apart(it)
                && !it.is_truth(true)
                && flows.iter().all(|ode| ode.domain.operands(Connective::And).contains(it))
        });
        let changing = assigned.union(&equations.variables());
        let bounds =
            tests(program).into_iter().filter(|it| !is_apart(it) && !it.free().meets(&changing));
        let hypotheses =
            goal.hypotheses().iter().flat_map(|it| it.operands(Connective::And)).filter(is_apart);
        let claim = always(&Ode { equations, domain: Formula::all(domain) }.program(), post);
        let goal = Goal::new(Sequent::new(hypotheses.chain(bounds).collect::<Vec<_>>(), [claim]));
        Some(Self { goal, set, has_inputs })
    }

    /// The ODE's invariants as one of the loop.
    pub(super) fn propose(&self, cx: &Context) -> Result<Proposal> {
        let (ode, post) = self.goal.ode_claim()?;
        let problem = Problem::new(cx, &self.goal, &cx.hints.formulas(Role::OdeInvariant))?;
        let Plan::Cuts(cuts) = problem.plan(cx)? else { return Err(Error::Exhausted) };
        let chain = Chain::new(&problem.field, &cuts)?;
        let (claims, domain) = (chain.claims(), &ode.domain);
        if claims.iter().any(|claim| claim.free().meets(&self.set)) {
            return Err(Error::Exhausted);
        }
        // The cuts say nothing of a start outside the domain, from which no round can be taken.
        let starts_inside =
            Goal::new(Sequent::new(self.goal.hypotheses().to_vec(), [domain.clone()]));
        let invariant = if domain.is_truth(true) {
            Formula::all(claims)
        } else if attempt(cx.at_most(Effort::Normal).arith(&starts_inside))?.is_some() {
            Formula::all(domain.operands(Connective::And).into_iter().chain(claims))
        } else {
            post.and(&domain.implies(&Formula::all(claims)))
        };
        Ok(Proposal { invariant, chains: vec![chain] })
    }

    /// The ODE's first integrals with logarithms at their initial values, if the start is one state.
    pub(super) fn propose_logarithms(&self, cx: &Context) -> Result<Proposal> {
        let mut field = Field::new(&self.goal.ode_claim()?.0.equations, &cx.budget)?;
        let mut start = Vec::new();
        for fact in self.goal.hypotheses() {
            if let FormulaKind::Compare(Relation::Eq, a, b) = fact.kind() {
                start.extend(
                    Constraint { polynomial: field.polynomial(&(a - b))?, signs: Signs::ZERO }
                        .pinned(),
                );
            }
        }
        let at_start = |p: &Polynomial| {
            p.assign(|var| start.iter().find(|pin| pin.0 == var).map(|pin| &pin.1))
        };
        let (mut signs, mut levels) = (Vec::new(), Vec::new());
        for LogarithmicIntegral { polynomial, logarithms } in
            field.vector_field()?.logarithmic_integrals(&cx.budget)?
        {
            let (mut now, mut then) = (field.term(&polynomial), field.term(&at_start(&polynomial)));
            for (weight, base) in logarithms {
                let value = at_start(&base).as_constant().ok_or(Error::Exhausted)?;
                let base = field.term(&if value.is_negative() { -base } else { base });
                now = now + field.term(&weight) * Unary::Ln.of(&base);
                then = then + field.term(&weight) * Unary::Ln.of(numeral(&value.abs()));
                let sign = Relation::Gt.of(base, 0);
                signs.extend((!signs.contains(&sign)).then_some(sign));
            }
            levels.push(Relation::Eq.of(now, then));
        }
        let invariant = Formula::all(signs.into_iter().chain(levels));
        if invariant.is_truth(true) {
            Err(Error::Exhausted)
        } else {
            Ok(Proposal { invariant, chains: vec![] })
        }
    }
}
