//! Which function serves in which part of a switched system.

use super::probe::{Area, Probe};
use super::statement::{Property, Statement};
use super::system::Flow;
use crate::error::Result;
use crate::syntax::any_of;
use crate::syntax::atoms::{numeral, sum};
use dlproof_algebra::Rational;
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le};
use dlproof_kernel::{Bindings, Formula, Term, Unary, Var, Variables};

/// How far the sampled scales reach, in either direction.
const SCALES: i32 = 6;
/// A ratio that is less negative than this may be zero.
const NOISE: f64 = 1e-9;

/// Functions that, with their weights, rise neither along a flow nor at a switch.
pub(super) struct Design {
    /// One for each flow.
    pub(super) pieces: Vec<Piece>,
    pub(super) space: Space,
    /// What else holds all along: that there is a mode, and where the clock is.
    pub(super) frame: Vec<Formula>,
    /// The arithmetic by which a switch keeps the bound.
    pub(super) switching: Vec<Formula>,
    /// The rate that is left once the weights have taken theirs.
    pub(super) spare_rate: Option<Rational>,
}

#[derive(Clone)]
pub(super) struct Piece {
    /// Where the function is in charge.
    pub(super) guard: Formula,
    pub(super) function: Term,
    pub(super) weight: Option<Weight>,
}

/// `exp(rate*(clock - offset))`, which is at least 1. It saves up what a function has lost in a mode, for the next
/// switch; or, with a negative rate, holds in reserve what it may gain until the clock is `offset`.
#[derive(Clone)]
pub(super) struct Weight {
    pub(super) clock: Var,
    pub(super) rate: Rational,
    pub(super) offset: Term,
    /// A bound on it when the clock is 0.
    pub(super) peak: Rational,
    /// Times, each with what the weight is at least from then on.
    pub(super) marks: Vec<(Term, Rational)>,
}

/// The variables that the functions read, and the ball in which they fall.
#[derive(Clone)]
pub(super) struct Space {
    pub(super) variables: Vec<Var>,
    /// The target's norm, and the squares of the other variables.
    pub(super) norm: Term,
    /// If the functions fall only where the norm is at most `4^-depth`.
    pub(super) depth: Option<i32>,
}

impl Space {
    pub(super) fn new(statement: &Statement, functions: &[Term], depth: Option<i32>) -> Self {
        let norm = &statement.target.norm;
        let read = functions
            .iter()
            .fold(Variables::default(), |all, it| all.union(it.free()))
            .union(norm.free());
        let variables = Vec::from_iter(
            read.to_vec().into_iter().filter(|var| statement.changing.contains(var)),
        );
        let others = variables
            .iter()
            .filter(|var| !norm.free().contains(var))
            .map(|var| Term::from(var).pow(2));
        Self { norm: sum([norm.clone()].into_iter().chain(others)), variables, depth }
    }

    /// The bound on the norm.
    pub(super) fn reach(&self) -> Option<Term> {
        self.depth.map(|depth| numeral(&Rational::power_of_two(-2 * depth)))
    }

    pub(super) fn inside(&self) -> Option<Formula> {
        self.reach().map(|reach| Le.of(&self.norm, reach))
    }

    pub(super) fn area(&self, domain: &Formula) -> Area {
        let scales = self.depth.map_or(-SCALES..=SCALES, |depth| -depth - SCALES..=1 - depth);
        let condition = self.inside().map_or(domain.clone(), |inside| inside.and(domain));
        Area { measured: self.variables.clone(), scales, condition }
    }

    /// Whether the function seems positive away from the centre.
    pub(super) fn is_positive(&self, probe: &Probe, function: &Term) -> Result<bool> {
        let area = self.area(&Formula::truth(true));
        Ok(probe.least([function, &self.norm], |v, norm| v / norm, &area, f64::MIN_POSITIVE)? > 0.0)
    }

    /// Whether the function seems not to rise along the flow, and to fall if the property needs that.
    pub(super) fn falls(
        &self,
        probe: &Probe,
        function: &Term,
        flow: &Flow,
        property: &Property,
    ) -> Result<bool> {
        let Ok(change) = flow.ode.equations.derivative(function) else { return Ok(false) };
        let floor = if matches!(property, Property::Stable) { -NOISE } else { f64::MIN_POSITIVE };
        Ok(probe.least(
            [&change, &self.norm],
            |dv, norm| -dv / norm,
            &self.area(&flow.ode.domain),
            floor,
        )? >= floor)
    }
}

impl Design {
    /// Each flow with its function, which is in charge in its mode, or else in its domain.
    pub(super) fn new(space: Space, flows: &[Flow], functions: &[Term]) -> Self {
        let is_common = functions.iter().all(|function| *function == functions[0]);
        let has_modes = flows.iter().all(|flow| flow.mode.is_some());
        let piece = |(flow, function): (&Flow, &Term)| {
            let guard = match &flow.mode {
                _ if is_common => Formula::truth(true),
                Some(mode) if has_modes => mode.clone(),
                _ => flow.ode.domain.clone(),
            };
            Piece { guard, function: function.clone(), weight: None }
        };
        let pieces = Vec::from_iter(flows.iter().zip(functions).map(piece));
        let (mut frame, mut switching) = (Vec::new(), Vec::new());
        if has_modes && !is_common {
            frame.push(any_of(&Vec::from_iter(pieces.iter().map(|it| it.guard.clone()))));
        } else {
            for (index, piece) in pieces.iter().enumerate() {
                switching.extend(pieces[..index].iter().filter_map(|other| piece.agreement(other)));
            }
        }
        Self { pieces, space, frame, switching, spare_rate: None }
    }

    /// The functions, without repeats.
    pub(super) fn functions(&self) -> Vec<Term> {
        distinct(self.pieces.iter().map(|piece| piece.function.clone()))
    }
}

impl Piece {
    /// That the two functions are equal where both are in charge, unless that goes without saying.
    pub(super) fn agreement(&self, other: &Self) -> Option<Formula> {
        (self.function != other.function)
            .then(|| self.guard.and(&other.guard).implies(&Eq.of(&self.function, &other.function)))
    }

    /// The function times its weight.
    pub(super) fn weighted(&self) -> Term {
        self.weight.as_ref().map_or(self.function.clone(), |weight| &self.function * weight.term())
    }
}

impl Weight {
    pub(super) fn term(&self) -> Term {
        let clock = Term::from(&self.clock);
        Unary::Exp
            .of(numeral(&self.rate) * if self.offset.is(0) { clock } else { clock - &self.offset })
    }

    /// The weight when the clock shows `time`.
    pub(super) fn at(&self, time: &Term) -> Result<Term> {
        Ok(self.term().substitute(&Bindings::one(&self.clock, time))?)
    }

    /// All that the argument needs to know of the weight at that time.
    pub(super) fn laws(&self, time: &Term) -> Result<Vec<Formula>> {
        let weight = self.at(time)?;
        let running = if self.rate.is_negative() { Le } else { Ge }.of(time, &self.offset);
        let mark = |(from, least): &(Term, Rational)| {
            Ge.of(time, from).implies(&Ge.of(&weight, numeral(least)))
        };
        let always = [
            Gt.of(&weight, 0),
            running.implies(&Ge.of(&weight, 1)),
            Eq.of(time, 0).implies(&Le.of(&weight, numeral(&self.peak))),
        ];
        Ok(always.into_iter().chain(self.marks.iter().map(mark)).collect())
    }
}

/// The items without repeats, in their order.
pub(super) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    items.into_iter().fold(Vec::new(), |mut kept, item| {
        if !kept.contains(&item) {
            kept.push(item);
        }
        kept
    })
}
