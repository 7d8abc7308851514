//! The search for a barrier together with its cofactor.
//!
//! That problem is not convex. We measure by how much `p' >= c * p` fails, and lower that by turns:
//! over `p` with `c` free to first order, then over `c`. Points of simulated runs keep `p` near
//! the barriers that can exist.

use super::barrier::{Barrier, FLOW, INITIAL, Setting, TARGET, rounded};
use crate::dense::largest;
use crate::polynomial::monomials;
use crate::sos::{Block, Minimum, Program, Unknown, exponent};
use crate::{Budget, Monomial, Polynomial, Rational, Stop};

const MAX_ROUNDS: usize = 30;
/// How many rounds in a row may gain little.
const PATIENCE: usize = 2;
/// How far the coefficients of the cofactor may move in the first round.
const FIRST_RADIUS: f64 = 1.0;
/// A violation of at most this part of the room leaves enough of it.
const ENOUGH: f64 = 0.8;
/// The room that a barrier should have, where it is at least 1 at the start.
const ROOM: f64 = 1.0 / 256.0;
/// A violation beyond this is as good as infinite.
const HOPELESS: f64 = 1e4;
/// How many points of the runs in each direction are used.
const POINTS: usize = 24;
/// Binary places of the intermediate polynomials.
const BITS: i32 = 20;

/// A barrier and a cofactor, and how far they are from having room.
pub(super) struct Pair {
    barrier: Polynomial,
    cofactor: Polynomial,
    violation: f64,
}

impl Pair {
    fn keep_better(&mut self, other: Option<Pair>) {
        if let Some(other) = other.filter(|other| other.violation < self.violation) {
            *self = other;
        }
    }
}

/// The programs for barriers of one degree.
pub(super) struct Descent<'a> {
    setting: &'a Setting,
    degree: u32,
    template: Vec<Polynomial>,
    cofactor_template: Vec<Polynomial>,
    /// The regions of the start and the target, and a block for each point.
    separation: Program,
    flow: Program,
    /// For each point, the signed values of the template.
    points: Vec<Vec<Rational>>,
    /// The sum of the squares of the flow's monomials, by which violations are measured.
    yardstick: Polynomial,
}

fn combination(template: &[Polynomial], values: &[f64]) -> Polynomial {
    template.iter().zip(values).map(|(term, value)| term.scale(&rounded(*value, BITS))).sum()
}

impl<'a> Descent<'a> {
    /// The cofactor may have `extra` degrees more than the flow asks for.
    pub(super) fn new(
        setting: &'a Setting,
        degree: u32,
        extra: u32,
        budget: &Budget,
    ) -> Result<Descent<'a>, Stop> {
        let (template, flow_degree) =
            (setting.template(degree, budget)?, setting.flow_degree(degree) + extra);
        let mut points = Vec::new();
        for (runs, sign) in setting.runs.iter().zip([-1.0, 1.0]) {
            for state in spread_out(runs.iter().flatten(), setting) {
                let values: Vec<f64> =
                    template.iter().map(|term| term.evaluate_f64(state)).collect();
                points.push(
                    values
                        .iter()
                        .map(|value| rounded(sign * value / largest(&values), BITS))
                        .collect(),
                );
            }
        }
        let mut separation = setting.separation(degree, budget)?;
        separation.blocks.extend(
            (0..points.len()).map(|point| Block::strict(FLOW + 1 + point, 0, &Polynomial::one())),
        );
        let mut flow = Program::default();
        setting.add_region(&mut flow, FLOW, flow_degree, budget)?;
        let yardstick = monomials(setting.vars(), flow_degree / 2, budget)?
            .iter()
            .map(|term| Polynomial::from(term.pow(2)))
            .sum();
        let cofactor_template = setting.template(flow_degree - degree, budget)?;
        Ok(Descent {
            setting,
            degree,
            template,
            cofactor_template,
            separation,
            flow,
            points,
            yardstick,
        })
    }

    /// The best barrier for a constant cofactor, unless no polynomial even separates the runs.
    pub(super) fn start(&self, constant: Rational, budget: &Budget) -> Result<Option<Pair>, Stop> {
        self.best_barrier(&constant.into(), budget)
    }

    /// Improves a pair until it has room, and gives the barrier of the cofactor reached.
    pub(super) fn descend(&self, mut pair: Pair, budget: &Budget) -> Result<Option<Barrier>, Stop> {
        let (mut radius, mut slow) = (FIRST_RADIUS, 0);
        let excess = |pair: &Pair| pair.violation - ENOUGH * ROOM;
        for _ in 0..MAX_ROUNDS {
            let before = excess(&pair);
            if before < 0.0 || slow > PATIENCE {
                break;
            }
            self.improve(&mut pair, &mut radius, budget)?;
            slow = if excess(&pair) < 0.9 * before { 0 } else { slow + 1 };
        }
        if pair.violation > 1.02 * ROOM {
            return Ok(None);
        }
        let size =
            pair.barrier.terms().iter().fold(1.0, |most, term| term.1.to_f64().abs().max(most));
        let short = |(monomial, value): &(Monomial, Rational)| {
            (monomial.clone(), rounded(value.to_f64(), 12 + exponent(size)))
        };
        let cofactor = Polynomial::from_terms(pair.cofactor.terms().iter().map(short));
        self.setting.barrier(self.degree, &cofactor, budget)
    }

    /// One round, which also adapts the radius within which the first order is trusted.
    fn improve(&self, pair: &mut Pair, radius: &mut f64, budget: &Budget) -> Result<(), Stop> {
        let before = pair.violation;
        let Some(aim) = self.best_nearby(pair, *radius, budget)? else { return Ok(()) };
        pair.keep_better(self.best_cofactor(aim.barrier, before, budget)?);
        let cofactor = if pair.violation < before { &pair.cofactor } else { &aim.cofactor };
        if pair.violation >= ENOUGH * ROOM {
            pair.keep_better(self.best_barrier(cofactor, budget)?);
        }
        let achieved = (before - pair.violation) / (before - aim.violation);
        *radius *= if achieved > 0.5 {
            2.0
        } else if achieved > 0.2 {
            0.7
        } else {
            0.25
        };
        Ok(())
    }

    /// The program for barriers with a given cofactor. Its first unknowns are their coefficients.
    fn barriers(&self, cofactor: &Polynomial) -> (Program, Vec<(usize, Polynomial)>) {
        let unknown = |(tag, term): (usize, &Polynomial)| {
            let mut parts = self.setting.parts(term, cofactor);
            parts.extend(
                (FLOW + 1..)
                    .zip(&self.points)
                    .map(|(identity, values)| (identity, values[tag].clone().into())),
            );
            Unknown { parts, tag }
        };
        let mut program = self.separation.clone();
        program.unknowns.splice(0..0, self.template.iter().enumerate().map(unknown));
        (program, vec![(INITIAL, Polynomial::one()), (TARGET, Polynomial::one())])
    }

    fn best_barrier(&self, cofactor: &Polynomial, budget: &Budget) -> Result<Option<Pair>, Stop> {
        let (program, fixed) = self.barriers(cofactor);
        let found = self.minimise(program, fixed, Polynomial::zero(), HOPELESS, budget)?;
        Ok(found.map(|Minimum { value, unknowns }| Pair {
            barrier: combination(&self.template, &unknowns),
            cofactor: cofactor.clone(),
            violation: value,
        }))
    }

    /// The pair that is best to first order, with the cofactor's coefficients within `radius`.
    fn best_nearby(&self, pair: &Pair, radius: f64, budget: &Budget) -> Result<Option<Pair>, Stop> {
        let (mut program, mut fixed) = self.barriers(&pair.cofactor);
        let mut changes = self.cofactor_unknowns(&pair.barrier);
        let mut identities = FLOW + 1 + self.points.len()..;
        for change in &mut changes {
            for (sign, identity) in [1, -1].into_iter().zip(&mut identities) {
                change.parts.push((identity, sign.into()));
                program.blocks.push(Block::strict(identity, 0, &Polynomial::one()));
                fixed.push((identity, rounded(-radius, BITS).into()));
            }
        }
        let first = self.template.len();
        program.unknowns.splice(first..first, changes);
        let found = self.minimise(program, fixed, Polynomial::zero(), HOPELESS, budget)?;
        Ok(found.map(|Minimum { value, unknowns }| Pair {
            barrier: combination(&self.template, &unknowns),
            cofactor: &pair.cofactor + combination(&self.cofactor_template, &unknowns[first..]),
            violation: value,
        }))
    }

    fn best_cofactor(
        &self,
        barrier: Polynomial,
        cutoff: f64,
        budget: &Budget,
    ) -> Result<Option<Pair>, Stop> {
        let program = Program { blocks: Vec::new(), unknowns: self.cofactor_unknowns(&barrier) };
        let found = self.minimise(
            program,
            Vec::new(),
            self.setting.field.derivative(&barrier),
            1.1 * cutoff,
            budget,
        )?;
        Ok(found.map(|Minimum { value, unknowns }| Pair {
            barrier,
            cofactor: combination(&self.cofactor_template, &unknowns),
            violation: value,
        }))
    }

    fn cofactor_unknowns(&self, barrier: &Polynomial) -> Vec<Unknown> {
        self.cofactor_template
            .iter()
            .map(|term| Unknown { parts: vec![(FLOW, term * barrier)], tag: 0 })
            .collect()
    }

    /// Completes a program with the flow, where `rate` is the known part of `p'`, and gives its
    /// least violation and its unknowns.
    fn minimise(
        &self,
        mut program: Program,
        mut fixed: Vec<(usize, Polynomial)>,
        rate: Polynomial,
        cutoff: f64,
        budget: &Budget,
    ) -> Result<Option<Minimum>, Stop> {
        program.blocks.extend(self.flow.blocks.iter().cloned());
        program.blocks.push(Block::strict(FLOW, 0, &-&self.yardstick));
        program.unknowns.extend(self.flow.unknowns.iter().cloned());
        fixed.push((FLOW, self.yardstick.scale(&rounded(ROOM, BITS)) - rate));
        program.unknowns.push(Unknown { parts: fixed, tag: 0 });
        program.minimise_last_block(cutoff, budget)
    }
}

/// Some of the states that are not too far out, each as far as can be from those before it.
fn spread_out<'a>(
    states: impl Iterator<Item = &'a Vec<f64>>,
    setting: &Setting,
) -> Vec<&'a Vec<f64>> {
    let vars = setting.vars();
    let mut rest: Vec<(&Vec<f64>, f64)> = states
        .filter(|state| vars.iter().all(|&var| state[var].abs() < 8.0))
        .map(|state| (state, f64::INFINITY))
        .collect();
    let mut chosen = Vec::new();
    while let Some(&(next, distance)) = rest.iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
        if chosen.len() == POINTS || distance < 1e-3 {
            break;
        }
        for (state, distance) in &mut rest {
            *distance =
                distance.min(vars.iter().map(|&var| (state[var] - next[var]).powi(2)).sum());
        }
        chosen.push(next);
    }
    chosen
}
