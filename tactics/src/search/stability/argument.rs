//! From the constants of a design to the witnesses of a statement. Each property is a bound on `V`:
//!
//! | Property | Bound | Witnesses |
//! |---|---|---|
//! | Stable | a level below which the norm is in the target | a radius within which `V` is below that |
//! | Attractive | `U + W/(1 + rate*t)`, where `2*U` is below that level, and `V` starts below `W` | `W/(rate*U)` |
//! | Exponential | a multiple of the statement's own envelope | the ratio of the bounds on `V`, and its rate |

use super::comparison::{least_of, power};
use super::constants::{self, Bound, Constants, with_power};
use super::design::Design;
use super::invariance::{Envelope, Invariance};
use super::probe::Probe;
use super::settling::Settling;
use super::statement::{Property, Statement, below, variable};
use super::system::{self, Flow};
use crate::error::{Result, attempt};
use crate::rules::quantifiers::skolemize;
use crate::syntax::{Shape, nodes};
use crate::{Error, Goal};
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le, Lt, Ne};
use dlproof_kernel::{
    Binary, Bindings, Connective, Expr, Formula, FormulaKind, Position, Quantifier,
};
use dlproof_kernel::{Side, Term, TermKind, Unary, Var};

const CLAIM: Position = Position { side: Side::Right, index: 0 };

struct Argument<'a> {
    goal: Goal,
    statement: &'a Statement,
    flows: Vec<Flow>,
    constants: Constants,
    kept: Invariance<'a>,
}

/// From this time on the functions are below a level, at which the norm is below `wall`.
struct Deadline {
    time: Term,
    level: Term,
    wall: Term,
    /// What the functions are below all along.
    ceiling: Term,
}

/// Closes a goal whose claim is the statement.
pub(super) fn prove(
    probe: &Probe,
    goal: &Goal,
    statement: &Statement,
    flows: &[Flow],
    design: &Design,
) -> Result<()> {
    let mut goal = goal.using(goal.hypotheses())?;
    let (constants, kept) = constants::establish(probe, &mut goal, statement, flows, design)?;
    let mut argument = Argument { goal, statement, flows: flows.to_vec(), constants, kept };
    argument.open()?;
    let Argument { goal, constants, kept, .. } = &mut argument;
    match &statement.property {
        Property::Settles => return argument.settle(),
        Property::Exponential => {
            let (_, program, post) = goal.modal_claim()?;
            let (_, envelope) = below(post).ok_or(Error::NoMatch("an envelope"))?;
            let rate = rate_of(envelope, &system::flows(program)[0])?;
            kept.bounds
                .envelopes
                .push(Envelope { bound: &constants.lower.factor * envelope, rate: Some(rate) });
            kept.bounds.consequences.push(post.clone());
        }
        Property::Stable | Property::Attractive { .. } => {}
    }
    // The goal at which this fails has constants that the user has never seen.
    let advice = "the Lyapunov functions may rise at a switch, or be too large at the start";
    attempt(kept.prove(goal))?.ok_or_else(|| Error::no_method(goal, advice))
}

/// The `c` of `envelope' = -c*envelope`, for a variable or a multiple of an exponential.
fn rate_of(envelope: &Term, flow: &Flow) -> Result<Term> {
    let equations = &flow.ode.equations;
    if let Some(var) = variable(envelope) {
        return Ok(-equations.derivative(envelope)?.substitute(&Bindings::one(&var, 1))?);
    }
    let exponent = nodes(envelope).find_map(|node| match &node {
        Expr::Term(part) if let TermKind::Unary(Unary::Exp, exponent) = part.kind() => {
            Some(exponent.clone())
        }
        _ => None,
    });
    Ok(-equations.derivative(
        &exponent.ok_or(Error::Unfit(envelope.into(), "does not decay exponentially"))?,
    )?)
}

impl Argument<'_> {
    /// Takes the claim apart as far as its modality, and gives each `\exists` its witness.
    fn open(&mut self) -> Result<()> {
        let (cx, statement) = (self.kept.reasoner.cx, self.statement);
        let radius = statement.radius.as_ref().map(|_| self.confine()).transpose()?;
        loop {
            let claim = self.goal.claim()?.clone();
            self.goal = match claim.kind() {
                FormulaKind::Quantified(Quantifier::Exists, var, _) => {
                    let witness = match (&statement.property, &radius) {
                        (_, Some(radius)) if Some(var) == statement.radius.as_ref() => {
                            radius.clone()
                        }
                        (Property::Attractive { clock, deadline }, _) if var == deadline => {
                            self.deadline(clock)?.time
                        }
                        (Property::Exponential, _) => self.gain_or_rate(var)?,
                        _ => {
                            return Err(Error::Unfit(
                                (&claim).into(),
                                "asks for more than a radius and a time",
                            ));
                        }
                    };
                    self.goal.put(CLAIM, witness)?
                }
                FormulaKind::Quantified(..) => skolemize(cx, &self.goal, CLAIM)?,
                FormulaKind::Binary(Connective::And, first, _) => {
                    let mut halves = self.goal.both()?;
                    halves.rotate_left(usize::from(first.has_modality()));
                    self.kept.reasoner.close(&halves[0], &[])?;
                    halves[1].clone()
                }
                FormulaKind::Binary(..) => self.goal.intro()?,
                _ => return Ok(()),
            };
        }
    }

    /// A new positive variable that is at most each of the limits.
    fn below(&mut self, like: &str, limits: Vec<Term>) -> Result<Term> {
        let property =
            |it: &Term| limits.iter().map(|limit| Le.of(it, limit)).chain([Gt.of(it, 0)]).collect();
        self.kept.reasoner.choose(&mut self.goal, like, least_of(limits.clone()), property)
    }

    /// A bound on the norm that is within these, and a level of the functions that keeps it below that.
    fn level_within(&mut self, bounds: &[Term]) -> Result<[Term; 2]> {
        let reach = self.kept.design.space.reach().unwrap_or_else(|| 1.into());
        let wall = self.below("r", [bounds, &[reach]].concat())?;
        let least = &self.constants.lower.factor * power(&wall, self.constants.lower.power);
        Ok([wall, self.below("K", vec![least / 2])?])
    }

    /// Keeps the runs in the space's ball, and in the target if that is the claim. Gives the radius to start within.
    fn confine(&mut self) -> Result<Term> {
        let Statement { property, target, start, .. } = self.statement;
        let [wall, level] = self.level_within(if matches!(property, Property::Stable) {
            &target.bounds
        } else {
            &[]
        })?;
        let near = self.below("d", vec![&wall / 2, &self.constants.upper.factor * &level])?;
        self.kept.bounds.wall = Some(wall);
        self.kept.bounds.envelopes.push(Envelope { bound: level, rate: None });
        let is_same_norm = start
            .as_ref()
            .is_some_and(|start| start.norm == target.norm && start.bounds.len() == 1);
        self.below("del", vec![if is_same_norm { near } else { near / target.centre.len() as i64 }])
    }

    /// Adds an envelope that falls with the clock, and gives the time by which it has the runs in the target.
    fn deadline(&mut self, clock: &Var) -> Result<Deadline> {
        let Bound { factor, power: order } =
            self.constants.decay.clone().ok_or(Error::Exhausted)?;
        let [wall, level] = self.level_within(&self.statement.target.bounds)?;
        let floor = self.below("U", vec![&level / 2, 1.into()])?;
        let rate = if order == 1 {
            factor
        } else {
            self.below("rate", vec![factor * power(&floor, order - 1)])?
        };
        let height = match self.kept.bounds.envelopes.first() {
            Some(envelope) => envelope.bound.clone(),
            None => self.initial_level()?,
        };
        let Invariance { reasoner, design, bounds, switching, sizes, changes } = &mut self.kept;
        let pace = &rate * &floor;
        let property = |it: &Term| vec![Gt.of(it, 0), Le.of(&height, &pace * it)];
        let time = reasoner.choose(&mut self.goal, "T", &height / &pace, property)?;

        let (clock, goal, ceiling) = (Term::from(clock), &self.goal, &floor + &height);
        let bound = &floor + &height / (&rate * &clock + 1);
        let running = |claim: Formula| reasoner.establish(goal, &Ge.of(&clock, 0).implies(&claim));
        switching.push(running(Gt.of(&bound, &floor))?);
        sizes.push(running(Le.of(&bound, &ceiling))?);
        sizes.push(running(Eq.of(&clock, 0).implies(&Ge.of(&bound, &height)))?);
        sizes.push(running(Ge.of(&clock, &time).implies(&Le.of(&bound, &level)))?);
        let mut hidden = vec![bound.clone()];
        for ((Flow { ode, .. }, piece), facts) in self.flows.iter().zip(&design.pieces).zip(changes)
        {
            let (falling, function) = (ode.equations.derivative(&bound)?, &piece.function);
            if order > 1 {
                let change = ode.equations.derivative(function)?;
                let enough = Le.of(&change, &rate * (&floor - function)).and(&Le.of(&change, 0));
                let here =
                    Formula::all(design.space.inside().into_iter().chain([ode.domain.clone()]));
                *facts = vec![reasoner.deduce(goal, &here.implies(&enough), facts)?];
            }
            facts.push(running(Ge.of(&falling, &rate * (&floor - &bound)))?);
            facts.push(running(Ne.of(&rate * &clock + 1, 0))?);
            hidden.push(falling);
        }
        reasoner.hidden.extend(hidden);
        bounds.consequences.push(Ge.of(&clock, &time).implies(&Lt.of(&design.space.norm, &wall)));
        bounds.envelopes.push(Envelope { bound, rate: Some(rate) });
        bounds.clocks.push(clock);
        Ok(Deadline { time, level, wall, ceiling })
    }

    /// A level that the functions start below.
    fn initial_level(&mut self) -> Result<Term> {
        let Statement { target, start, .. } = self.statement;
        let size = match start {
            Some(start) if start.norm == target.norm && start.bounds.len() == 1 => {
                start.bounds[0].clone()
            }
            Some(start) => {
                start.bounds.iter().fold(Term::from(0), |all, it| all + it)
                    * target.centre.len() as i64
            }
            None => self.kept.design.space.norm.clone(),
        };
        let at_least = |it: &Term| vec![Ge.of(it, 1), Ge.of(it, &size)];
        let far =
            self.kept.reasoner.choose(&mut self.goal, "d", Binary::Max.of(1, &size), at_least)?;
        let (factor, most) =
            (&self.constants.upper.factor, with_power(&far, self.constants.upper.power));
        self.kept.reasoner.choose(&mut self.goal, "W", &most / factor, |it| {
            vec![Gt.of(it, 0), Le.of(&most, factor * it)]
        })
    }

    /// The witness for `var`, which is in the rate of the envelope or else in its initial value.
    fn gain_or_rate(&mut self, var: &Var) -> Result<Term> {
        let rate = rate_of(&self.statement.target.bounds[0], &self.flows[0])?;
        if rate.free().contains(var) {
            let decay = self.constants.decay.as_ref().ok_or(Error::Exhausted)?;
            return self
                .below("rate", vec![&decay.factor / rate.substitute(&Bindings::one(var, 1))?]);
        }
        let product = &self.constants.lower.factor * &self.constants.upper.factor;
        let property = |it: &Term| vec![Ge.of(it, 1), Ge.of(&product * it, 1)];
        self.kept.reasoner.choose(
            &mut self.goal,
            "gain",
            Binary::Max.of(1, Term::from(1) / &product),
            property,
        )
    }

    /// Closes `<F>[F]P`: with a clock of its own, the ODE is attractive.
    fn settle(&mut self) -> Result<()> {
        let clock = self.kept.reasoner.cx.names(self.goal.sequent()).fresh("t");
        self.goal = self.goal.define(&clock, &0.into())?;
        self.flows[0].ode = self.flows[0].ode.extended(&Bindings::one(&clock, 1))?;
        let changing = self.statement.changing.union(&[&clock].into_iter().collect());
        let (goal, statement, flows) = (self.goal.clone(), self.statement, self.flows.clone());
        let mut kept = self.kept.clone();
        kept.reasoner.changing = &changing;
        let mut timed =
            Argument { goal, statement, flows, constants: self.constants.clone(), kept };
        let Deadline { time, level, wall, ceiling } = timed.deadline(&clock)?;

        let mut settled = Invariance { bounds: self.kept.bounds.clone(), ..timed.kept.clone() };
        settled.bounds.envelopes.push(Envelope { bound: level, rate: None });
        settled.bounds.consequences.push(Lt.of(&settled.design.space.norm, wall));
        let largest_norm = ceiling / &self.constants.lower.factor + 1;
        let centre = &statement.target.centre;
        Settling {
            falling: &timed.kept,
            settled: &settled,
            clock,
            deadline: time,
            largest_norm,
            centre,
        }
        .prove(&timed.goal)
    }
}
