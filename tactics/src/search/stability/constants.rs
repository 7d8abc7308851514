//! The premises of Lyapunov's theorems: how a design's functions compare with the norm `N`, and how fast they fall.

use super::comparison::{Comparer, Comparison, Pair};
use super::design::{Design, Piece};
use super::invariance::Invariance;
use super::probe::Probe;
use super::reasoner::{Known, Reasoner};
use super::statement::{Property, Statement};
use super::system::Flow;
use crate::error::Result;
use crate::syntax::atoms::numeral;
use crate::{Error, Goal};
use dlproof_algebra::Rational;
use dlproof_kernel::Relation::{Ge, Le};
use dlproof_kernel::{Formula, Term};

#[derive(Clone)]
pub(super) struct Constants {
    /// `factor*min(N, N^power) <= V`
    pub(super) lower: Bound,
    /// `factor*V <= N + N^power`, also for `V` times its weight at the start. With the power 1, the bound is `N`.
    pub(super) upper: Bound,
    /// For a property of decay: `factor*min(V, V^power) <= -V'`, beyond what the weights take.
    pub(super) decay: Option<Bound>,
}

#[derive(Clone)]
pub(super) struct Bound {
    pub(super) factor: Term,
    pub(super) power: u32,
}

/// Finds and proves the constants, some of which may be new variables of the goal. No bound is kept yet.
pub(super) fn establish<'a>(
    probe: &Probe<'a>,
    goal: &mut Goal,
    statement: &'a Statement,
    flows: &[Flow],
    design: &'a Design,
) -> Result<(Constants, Invariance<'a>)> {
    let change =
        |(flow, piece): (&Flow, &Piece)| Ok(flow.ode.equations.derivative(&piece.function)?);
    let derivatives = flows.iter().zip(&design.pieces).map(change).collect::<Result<Vec<_>>>()?;
    let reasoner = Reasoner {
        cx: probe.cx,
        changing: &statement.changing,
        weights: design.pieces.iter().filter_map(|piece| piece.weight.clone()).collect(),
        hidden: [derivatives.clone(), design.functions(), vec![statement.target.norm.clone()]]
            .concat(),
    };
    let comparer = Comparer { probe, reasoner: &reasoner, space: &design.space };
    let (decay, mut changes) = rates(&comparer, goal, statement, flows, design, &derivatives)?;
    let ([lower, upper], sizes) = sizes(&comparer, goal, statement, design)?;
    let inside = Formula::all(design.space.inside());
    let sign =
        |function: &Term| reasoner.deduce(goal, &inside.implies(&Ge.of(function, 0)), &sizes);
    let signs = design.functions().iter().map(sign).collect::<Result<Vec<_>>>()?;
    changes.iter_mut().for_each(|facts| facts.extend(signs.clone()));
    let jump = |claim| comparer.in_space(goal, &Formula::truth(true), claim);
    let switching = [signs, design.switching.iter().map(jump).collect::<Result<_>>()?].concat();
    let kept =
        Invariance { reasoner, design, bounds: Default::default(), switching, sizes, changes };
    Ok((Constants { lower, upper, decay }, kept))
}

/// How fast the functions fall, and for each flow the facts that say so.
fn rates(
    comparer: &Comparer,
    goal: &mut Goal,
    statement: &Statement,
    flows: &[Flow],
    design: &Design,
    derivatives: &[Term],
) -> Result<(Option<Bound>, Vec<Vec<Known>>)> {
    let each = || flows.iter().zip(&design.pieces).zip(derivatives);
    let is_stable = matches!(statement.property, Property::Stable);
    if is_stable || design.pieces[0].weight.is_some() {
        let spare = design.spare_rate.clone().filter(|_| !is_stable).unwrap_or_default();
        let falls = |((flow, piece), change): ((&Flow, &Piece), &Term)| {
            let most = piece
                .weight
                .as_ref()
                .map_or(0.into(), |it| numeral(&-(&it.rate + &spare)) * &piece.function);
            Ok(vec![comparer.in_space(goal, &flow.ode.domain, &Le.of(change, most))?])
        };
        return Ok((
            spare.is_positive().then(|| Bound { factor: numeral(&spare), power: 1 }),
            each().map(falls).collect::<Result<_>>()?,
        ));
    }
    let pair = |((flow, piece), change): ((&Flow, &Piece), &Term)| Pair {
        small: piece.function.clone(),
        large: -change,
        domain: flow.ode.domain.clone(),
    };
    let pairs = Vec::from_iter(each().map(pair));
    let Comparison { factor, power, facts } =
        comparer.compare(goal, &pairs, comparer.order(&pairs, false)?)?;
    Ok((Some(Bound { factor, power }), facts))
}

/// The lower and the upper bound, and the facts that say so.
fn sizes(
    comparer: &Comparer,
    goal: &mut Goal,
    statement: &Statement,
    design: &Design,
) -> Result<([Bound; 2], Vec<Known>)> {
    let (norm, functions) = (&design.space.norm, design.functions());
    let pair = |small: &Term, large: &Term| Pair {
        small: small.clone(),
        large: large.clone(),
        domain: Formula::truth(true),
    };
    let below = Vec::from_iter(functions.iter().map(|function| pair(norm, function)));
    let above =
        |bound: &Term| Vec::from_iter(functions.iter().map(|function| pair(function, bound)));
    let flatness = comparer.order(&below, false)?;
    let growth =
        if design.space.depth.is_some() { 1 } else { comparer.order(&above(norm), true)? };
    // Bounds in a ball are simpler, and all that a statement about some radius needs.
    if statement.radius.is_some() && design.space.depth.is_none() && flatness.max(growth) > 1 {
        return Err(Error::Exhausted);
    }
    let lower = comparer.compare(goal, &below, flatness)?;
    let upper = comparer.compare(goal, &above(&with_power(norm, growth)), 1)?;
    let peak = design
        .pieces
        .iter()
        .filter_map(|it| Some(it.weight.as_ref()?.peak.clone()))
        .fold(Rational::ONE, Ord::max);
    let mut facts = [lower.facts.concat(), upper.facts.concat()].concat();
    facts.push(comparer.reasoner.establish(goal, &Ge.of(&statement.target.norm, 0))?);
    let factor = if peak.is_one() { upper.factor } else { upper.factor * numeral(&peak.recip()) };
    Ok(([Bound { factor: lower.factor, power: flatness }, Bound { factor, power: growth }], facts))
}

pub(super) fn with_power(term: &Term, exponent: u32) -> Term {
    if exponent == 1 { term.clone() } else { term + term.pow(exponent) }
}
