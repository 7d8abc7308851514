//! The order in which invariants are sought.

use super::barrier::{Barrier, Setting, is_solvable};
use super::bilinear::Descent;
use super::judge::{AT_LENGTH, BRIEFLY, Judge};
use super::knowledge::Knowledge;
use super::normal::NormalForm;
use super::pool::{Origin, Pool};
use super::subsystem::{Aim, Subsystem};
use super::{Oracle, Plan, Reason, Safety};
use crate::{Budget, Constraint, Polynomial, Rational, Signs, Stop};

/// A source of invariants.
#[derive(Clone, Copy, Debug)]
enum Stage {
    /// The polynomials of the problem, and their factors.
    Given,
    /// Bounds that move with a clock.
    Ramps,
    /// Darboux polynomials and first integrals of this degree.
    Darboux(u32),
    /// Inequalities that hold only together, and bounds on the variables.
    Faces,
    /// Barriers of this degree with a constant or known cofactor.
    Convex(u32),
    /// Barriers of this degree with any cofactor.
    Bilinear(u32),
    /// The same, with a cofactor of higher degree than the flow asks for.
    Flexible(u32),
    /// Barriers of this degree that keep out the states where the flow enters an unsafe case.
    Lemmas(u32),
}

/// The stages, each with the milliseconds that it may take. They are ordered by what a failure costs, which
/// grows steeply with the degree.
#[rustfmt::skip]
const STAGES: [(Stage, u64); 23] = [
    (Stage::Given,       3000), // The user's own cuts, whose arithmetic may be hard.
    (Stage::Ramps,        200), // One period of a sampled plant.
    (Stage::Darboux(1),   300), // Invariant lines and planes, and linear conservation laws.
    (Stage::Darboux(2),   400), // Energies, invariant circles, and pairs of complex eigenvalues.
    (Stage::Faces,        300), // Boxes and orthants of cooperative systems.
    (Stage::Convex(1),    300), // Half-spaces that the flow enters.
    (Stage::Convex(2),   2500), // Lyapunov ellipsoids: the only barriers in many variables.
    (Stage::Darboux(3),   400), // Energies of quadratic forces.
    (Stage::Darboux(4),   400), // Energies of cubic forces.
    (Stage::Bilinear(1),  300), // Half-spaces that the flow enters only on their boundary.
    (Stage::Bilinear(2), 1500), // Quadrics around an equilibrium that attracts only locally.
    (Stage::Lemmas(1),    300), // Half-spaces that make the postcondition itself an invariant.
    (Stage::Convex(4),   1500), // Sets around a limit cycle.
    (Stage::Lemmas(2),    600), // Quadrics that make the postcondition itself an invariant.
    (Stage::Bilinear(3), 1000), // Open curves that follow a separatrix.
    (Stage::Bilinear(4), 2000), // Closed ones.
    (Stage::Convex(6),   1500), // From here on the same again, for ever narrower gaps between
    (Stage::Bilinear(6), 3000), // the reachable and the unsafe states.
    (Stage::Flexible(4), 2000),
    (Stage::Convex(8),   2000),
    (Stage::Flexible(6), 4000),
    (Stage::Flexible(8), 6000),
    (Stage::Bilinear(8), 6000),
];

/// How many degrees a flexible cofactor has to spare.
const EXTRA: u32 = 4;

/// What a source has added.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum News {
    Cut,
    /// At most candidates for the pool.
    Candidates,
}

pub(super) struct Planner<'a, 'b> {
    pub known: Knowledge<'a, 'b>,
    pub pool: Pool,
    hints: &'a [Polynomial],
    /// The variables as the user counts them, whose signs may matter.
    axes: &'a [Polynomial],
}

impl Safety {
    /// Searches for cuts. The oracle has confirmed each step of those found, with what the start
    /// says of the parameters taken as known throughout.
    pub fn plan(&self, oracle: &mut Oracle, budget: &Budget) -> Result<Plan, Stop> {
        let dimension = self.field.rates.len();
        let form = NormalForm::of(self, &mut Judge { oracle, dimension }, budget)?;
        let mut plan = form.problem.plan_in_stages(&form.axes, oracle, budget)?;
        if let Plan::Cuts(cuts) = &mut plan {
            cuts.iter_mut().try_for_each(|cut| form.restore(cut, budget))?;
        }
        Ok(plan)
    }

    fn plan_in_stages(
        &self,
        axes: &[Polynomial],
        oracle: &mut Oracle,
        budget: &Budget,
    ) -> Result<Plan, Stop> {
        let mut known = Knowledge::new(self, oracle, budget)?;
        // Runs drift off an unstable invariant set, so if they may start on one, it is sought first.
        let is_thin = known.initial.iter().any(|c| c.signs == Signs::ZERO);
        if !is_thin && known.is_hopeless(budget)? {
            return Ok(Plan::Unsafe);
        }
        let mut planner = Planner { known, pool: Pool::default(), hints: &self.hints, axes };
        for (stage, milliseconds) in STAGES {
            budget.within(milliseconds, |budget| planner.run(stage, budget))?;
            let Knowledge { open, cuts, judge, .. } = &mut planner.known;
            if open.is_empty() {
                let trimmed =
                    budget.share(2).within(AT_LENGTH, |budget| self.trim(cuts, judge, budget));
                return match trimmed {
                    Err(Stop::Interrupted) => Err(Stop::Interrupted),
                    trimmed => {
                        Ok(Plan::Cuts(trimmed.ok().flatten().unwrap_or_else(|| cuts.clone())))
                    }
                };
            }
            let is_early = matches!(stage, Stage::Given | Stage::Ramps | Stage::Darboux(1));
            if !(is_thin && is_early) && planner.known.is_hopeless(budget)? {
                return Ok(Plan::Unsafe);
            }
        }
        Ok(Plan::Unknown)
    }
}

impl Planner<'_, '_> {
    fn run(&mut self, stage: Stage, budget: &Budget) -> Result<(), Stop> {
        match stage {
            Stage::Given => self.given(budget),
            Stage::Ramps => match self.known.adopt_ramps(budget)? {
                true => self.settle(News::Cut, budget).map(drop),
                false => Ok(()),
            },
            Stage::Faces => self.faces(budget),
            Stage::Darboux(degree) => self.each_subsystem(Aim::Unsafe, budget, |planner, part| {
                planner.darboux(part, degree, budget)
            }),
            Stage::Convex(degree) => {
                self.barriers(Aim::Unsafe, degree, budget, |planner, part, setting| {
                    planner.convex(part, setting, degree, budget)
                })
            }
            Stage::Bilinear(degree) => {
                self.barriers(Aim::Unsafe, degree, budget, |planner, _, setting| {
                    planner.bilinear(setting, degree, 0, budget)
                })
            }
            Stage::Flexible(degree) => {
                self.barriers(Aim::Unsafe, degree + EXTRA, budget, |planner, _, setting| {
                    planner.bilinear(setting, degree, EXTRA, budget)
                })
            }
            Stage::Lemmas(degree) => {
                self.barriers(Aim::Entry, degree, budget, |planner, _, setting| {
                    planner.bilinear(setting, degree, 0, budget)
                })
            }
        }
    }

    /// Works on each subsystem of each open case, as they stand when its turn comes.
    fn each_subsystem(
        &mut self,
        aim: Aim,
        budget: &Budget,
        mut work: impl FnMut(&mut Self, &Subsystem) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let mut done: Vec<Subsystem> = Vec::new();
        loop {
            let is_new = |part: &Subsystem| {
                !done.iter().any(|old| old.vars == part.vars && old.target == part.target)
            };
            let parts = self.known.subsystems(aim, budget)?.into_iter();
            let Some(part) = parts.filter(is_new).min_by_key(|part| part.vars.len()) else {
                return Ok(());
            };
            work(self, &part)?;
            done.push(part);
        }
    }

    /// Works on each subsystem that is small enough for barriers of this degree.
    fn barriers(
        &mut self,
        aim: Aim,
        degree: u32,
        budget: &Budget,
        work: impl Fn(&mut Self, &Subsystem, &Setting) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.each_subsystem(aim, budget, |planner, part| {
            if is_solvable(part.field.states().len(), degree)
                && let Some(setting) = Setting::new(part, &planner.known.starts, budget)?
                && is_solvable(setting.vars().len(), setting.flow_degree(degree))
            {
                work(planner, part, &setting)?;
            }
            Ok(())
        })
    }

    /// Draws the consequences of new cuts and candidates, and says whether a case was closed.
    pub(super) fn settle(&mut self, news: News, budget: &Budget) -> Result<bool, Stop> {
        let (open, mut is_changed) = (self.known.open.len(), news == News::Cut);
        loop {
            let mut is_fresh = is_changed;
            while !(is_fresh && self.known.close_cases(BRIEFLY / 4, budget)?) {
                let solved = self.known.solved_count();
                self.known.eliminate(budget)?;
                if self.known.solved_count() > solved {
                    self.offer_problem(budget)?;
                }
                is_fresh = self.pool.adopt_next(&mut self.known, budget)?;
                if !is_fresh {
                    break;
                }
                is_changed = true;
            }
            if !std::mem::take(&mut is_changed) || self.known.close_cases(AT_LENGTH / 3, budget)? {
                return Ok(self.known.open.len() < open);
            }
            self.pool.reconsider();
        }
    }

    fn given(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.known.settle_parameter_signs(budget)?;
        if self.known.close_cases(BRIEFLY, budget)? {
            return Ok(());
        }
        for hint in self.hints {
            self.pool.offer(hint, Origin::Hint, &self.known, budget)?;
        }
        self.settle(News::Candidates, budget)?;
        if !self.known.open.is_empty() {
            self.offer_problem(budget)?;
            self.settle(News::Candidates, budget)?;
        }
        if !self.known.open.is_empty() {
            self.known.enclose_start(budget)?;
            self.known.split_cases(budget)?;
            self.known.close_cases(BRIEFLY, budget)?;
        }
        Ok(())
    }

    fn offer_problem(&mut self, budget: &Budget) -> Result<(), Stop> {
        let Knowledge { field, initial, open, .. } = &self.known;
        let mut polynomials: Vec<Polynomial> =
            open.iter().flatten().chain(initial).map(|c| c.polynomial.clone()).collect();
        polynomials.extend(
            field
                .states()
                .into_iter()
                .flat_map(|var| [Polynomial::var(var), field.rates[var].clone()]),
        );
        polynomials.extend_from_slice(self.axes);
        polynomials.iter().try_for_each(|p| self.pool.offer(p, Origin::Guess, &self.known, budget))
    }

    fn faces(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.pool.discard_by_simulation(&mut self.known, budget)?;
        self.adopt_faces(self.pool.inequalities(), budget)?;
        for room in [0.1, 0.5, 2.0] {
            if self.known.open.is_empty() {
                break;
            }
            let bounds = self.known.simulated_bounds(room, budget)?;
            self.adopt_faces(bounds, budget)?;
        }
        Ok(())
    }

    fn adopt_faces(&mut self, faces: Vec<Constraint>, budget: &Budget) -> Result<(), Stop> {
        let is_found = self.known.adopt_together(faces, budget)?;
        self.settle(if is_found { News::Cut } else { News::Candidates }, budget).map(drop)
    }

    fn convex(
        &mut self,
        part: &Subsystem,
        setting: &Setting,
        degree: u32,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let constants = [
            Rational::from(-1),
            Rational::ZERO,
            Rational::new(-1, 4),
            Rational::ONE,
            Rational::from(-4),
        ];
        let mut cofactors = constants.map(Polynomial::from).to_vec();
        for cofactor in self.darboux_of(part).iter().filter_map(|p| part.field.cofactor(p)).take(4)
        {
            let cofactor = setting.enter_cofactor(&cofactor, budget)?;
            cofactors.extend((!cofactors.contains(&cofactor)).then_some(cofactor));
        }
        for cofactor in &cofactors {
            if self.adopt(setting.barrier(degree, cofactor, budget)?, budget)? {
                break;
            }
        }
        Ok(())
    }

    fn bilinear(
        &mut self,
        setting: &Setting,
        degree: u32,
        extra: u32,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let descent = Descent::new(setting, degree, extra, budget)?;
        // With more freedom, the descent ends at the same place from either start.
        let starts = if degree + extra <= 4 { 2 } else { 1 };
        for start in [Rational::new(-1, 2), Rational::new(1, 2)].into_iter().take(starts) {
            let Some(pair) = descent.start(start, budget)? else { break };
            if self.adopt(descent.descend(pair, budget)?, budget)? {
                break;
            }
        }
        Ok(())
    }

    /// Makes a cut of a barrier, if the oracle confirms it.
    pub(super) fn adopt(
        &mut self,
        barrier: Option<Barrier>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let Some(Barrier { roundings, cofactor }) = barrier else { return Ok(false) };
        for polynomial in roundings {
            let polynomial = self.known.simplify(&polynomial, budget)?;
            let reasons = match self.known.field.cofactor(&polynomial) {
                Some(exact) => vec![Reason::Darboux(exact)],
                None if cofactor.is_constant() => {
                    vec![Reason::Darboux(cofactor.clone()), Reason::Barrier]
                }
                None => {
                    vec![Reason::Barrier, Reason::Darboux(self.known.simplify(&cofactor, budget)?)]
                }
            };
            if self.known.try_cut(
                &Constraint { polynomial, signs: Signs::NONNEGATIVE },
                reasons,
                budget,
            )? {
                self.settle(News::Cut, budget)?;
                return Ok(true);
            }
        }
        Ok(false)
    }
}
