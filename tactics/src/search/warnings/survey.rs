//! One walk over a statement, which asks of each test and domain whether a run may get through.

use super::argument::Argument;
use super::clocks::{self, Surroundings};
use super::reach::{Leg, Reach};
use super::suspicion::{Flaw, Placed, Site, Suspicion, Whole};
use crate::error::Failure;
use crate::proof::Effort;
use crate::syntax::{Shape, always, any_of};
use crate::{Context, Goal, Hints, arith};
use dlproof_kernel::{
    Connective, Formula, FormulaKind, Modality, Ode, Position, Program, ProgramKind, Quantifier,
    Relation, Sequent, Var, Variables,
};
use std::cell::Cell;
use std::collections::HashSet;

/// How much counted work, in milliseconds, one question gets.
const QUESTION_WORK: u64 = 4;

/// What is suspected of the statement, and the tests and ODEs that are not.
pub(super) fn survey(
    cx: &Context,
    statement: &Sequent,
    argument: &Argument,
) -> (Vec<Suspicion>, Vec<Site>) {
    let mut claims = statement.succedent().iter().enumerate().filter(|(_, at)| at.has_modality());
    let Some((index, claim)) = claims.next() else { return Default::default() };
    let root = |position| Site { position, path: vec![] };
    let (made, mut hypotheses) = (Cell::new(0), Vec::new());
    let mut reach = Reach::new(&made);
    for (index, hypothesis) in statement.antecedent().iter().enumerate() {
        hypotheses.extend(Placed::conjuncts(hypothesis, root(Position::left(index))));
        reach.assume(hypothesis);
        reach.way.extend((!hypothesis.has_modality()).then(|| Leg::Premise(hypothesis.clone())));
    }
    let variables = statement.formulas().fold(Variables::default(), |all, f| all.union(f.named()));
    let mut survey = Survey {
        cx,
        argument,
        variables: variables.to_vec(),
        suspicions: vec![],
        passed: HashSet::new(),
        has_witness: false,
    };
    // Of several conclusions about programs only one need hold, so none of them is to blame.
    if claims.next().is_some() {
        let contradiction = survey.contradiction(hypotheses);
        return (Vec::from_iter(contradiction), vec![]);
    }
    survey.opening(claim, root(Position::right(index)), reach, hypotheses);
    (survey.suspicions, survey.passed.into_iter().collect())
}

struct Survey<'a> {
    cx: &'a Context,
    argument: &'a Argument,
    variables: Vec<Var>,
    suspicions: Vec<Suspicion>,
    passed: HashSet<Site>,
    /// Whether a state was found that satisfies the present hypotheses.
    has_witness: bool,
}

/// The place at which every run ends.
struct Blocked {
    site: Site,
    fact: Sequent,
}

type Walked = Result<(), Blocked>;

/// What stands around a part of a program.
#[derive(Clone, Copy)]
struct Within<'a> {
    outermost_loop: Option<&'a Program>,
    post: &'a Formula,
}

impl Blocked {
    fn by(program: &Program, site: Site, reach: &Reach) -> Self {
        Self { site, fact: reach.claiming(always(program, &Formula::truth(false))) }
    }

    fn of(self, whole: Whole) -> Suspicion {
        let Self { site, fact } = self;
        Suspicion { flaw: Flaw::NeverRuns(whole), site, fact, plans: vec![Hints::default()] }
    }
}

impl Survey<'_> {
    fn is_impossible(&mut self, facts: impl IntoIterator<Item = Formula>) -> bool {
        let goal = Goal::new(Sequent::new(facts, []));
        let answer = arith::prove(&self.cx.limited(QUESTION_WORK), &goal, Effort::Normal);
        self.has_witness |= matches!(answer, Err(Failure::False(_)));
        answer.is_ok()
    }

    fn written(&self, program: &Program) -> Vec<Var> {
        self.variables.iter().filter(|var| program.written().contains(var)).cloned().collect()
    }

    /// Walks the formula in front of the first program, where each premise is one more hypothesis.
    fn opening(&mut self, claim: &Formula, site: Site, mut reach: Reach, mut given: Vec<Placed>) {
        match claim.kind() {
            _ if !claim.has_modality() => {}
            FormulaKind::Binary(Connective::Implies, premise, rest) => {
                given.extend(Placed::conjuncts(premise, site.child(0)));
                reach.assume(premise);
                reach.way.extend((!premise.has_modality()).then(|| Leg::Premise(premise.clone())));
                self.opening(rest, site.child(1), reach, given);
            }
            FormulaKind::Binary(Connective::And, p, q) => {
                self.opening(p, site.child(0), reach.clone(), given.clone());
                self.opening(q, site.child(1), reach, given);
            }
            FormulaKind::Quantified(Quantifier::Forall, var, body) => {
                given.retain(|hypothesis| !hypothesis.formula.free().contains(var));
                reach.forget([var.clone()]);
                reach.way.push(Leg::Fixed(var.clone()));
                self.opening(body, site.child(0), reach, given);
            }
            _ => {
                let earlier = self.suspicions.len();
                self.has_witness = false;
                self.claim(claim, site, reach);
                if let Some(contradiction) = self.contradiction(given) {
                    self.suspicions.truncate(earlier);
                    self.suspicions.push(contradiction);
                }
            }
        }
    }

    fn contradiction(&mut self, mut given: Vec<Placed>) -> Option<Suspicion> {
        let formulas = |given: &[Placed]| Vec::from_iter(given.iter().map(|at| at.formula.clone()));
        given.retain(|hypothesis| !hypothesis.formula.has_modality());
        if self.has_witness || given.is_empty() || !self.is_impossible(formulas(&given)) {
            return None;
        }
        for index in (0..given.len()).rev() {
            let spare = given.remove(index);
            if !self.is_impossible(formulas(&given)) {
                given.insert(index, spare);
            }
        }
        Some(Suspicion {
            site: given.first()?.site.clone(),
            fact: Sequent::new(formulas(&given), []),
            flaw: Flaw::Contradictory(given.into_iter().map(|at| at.site).collect()),
            plans: vec![Hints::default()],
        })
    }

    /// Walks the boxes that the statement claims. A diamond that holds has its run, and who claims `false` after a
    /// program means that it has none. In a game, a test that fails is a way to win.
    fn claim(&mut self, claim: &Formula, site: Site, mut reach: Reach) {
        match claim.kind() {
            _ if !claim.has_modality() => {}
            FormulaKind::Modal(Modality::Box, program, post) if !program.is_game() => {
                let within = Within { outermost_loop: None, post };
                match self.program(program, site.child(0), &mut reach, within) {
                    Ok(()) => self.claim(post, site.child(1), reach),
                    Err(blocked) => self.suspicions.push(blocked.of(Whole::Program)),
                }
            }
            FormulaKind::Binary(Connective::Implies, premise, rest) => {
                reach.assume(premise);
                reach.way.push(Leg::Premise(premise.clone()));
                self.claim(rest, site.child(1), reach);
            }
            FormulaKind::Binary(Connective::And, p, q) => {
                self.claim(p, site.child(0), reach.clone());
                self.claim(q, site.child(1), reach);
            }
            FormulaKind::Quantified(Quantifier::Forall, var, body) => {
                reach.forget([var.clone()]);
                reach.way.push(Leg::Fixed(var.clone()));
                self.claim(body, site.child(0), reach);
            }
            _ => {}
        }
    }

    fn program(
        &mut self,
        program: &Program,
        site: Site,
        reach: &mut Reach,
        within: Within,
    ) -> Walked {
        if self.cx.budget.spend(10).is_err() || denies_runs(within.post) {
            reach.forget(self.written(program));
            reach.way.push(Leg::Run(program.clone()));
            return Ok(());
        }
        match program.kind() {
            ProgramKind::Sequence(a, b) => {
                self.program(a, site.child(0), reach, within)?;
                return self.program(b, site.child(1), reach, within);
            }
            ProgramKind::Assign(bindings) => reach.assign(bindings),
            ProgramKind::Test(condition) => {
                reach.assume(condition);
                if !self.passed.contains(&site) && self.is_impossible(reach.facts.clone()) {
                    return Err(Blocked::by(program, site, reach));
                }
                self.passed.insert(site);
            }
            ProgramKind::Ode(ode) => self.evolution(ode, site, reach, within)?,
            ProgramKind::Choice(..) => self.choice(program, site, reach, within)?,
            ProgramKind::Loop(body) => self.repetition(program, body, &site, reach, within),
            ProgramKind::Prefixes(whole) => {
                // A run that fails a test still counts up to there, so only its parts can be to blame.
                self.program(whole, site.child(0), &mut reach.clone(), within).ok();
                reach.forget(self.written(program));
            }
            _ => reach.forget(self.written(program)),
        }
        reach.way.push(Leg::Run(program.clone()));
        Ok(())
    }

    fn evolution(&mut self, ode: &Ode, site: Site, reach: &mut Reach, within: Within) -> Walked {
        reach.assume(&ode.domain);
        if !self.passed.contains(&site) && !ode.domain.is_truth(true) {
            let moving = reach.facts.iter().cloned().chain(reach.now(&clocks::can_move(ode)));
            if !self.is_impossible(moving) {
                self.passed.insert(site.clone());
            } else if self.is_impossible(reach.facts.clone()) {
                return Err(Blocked::by(&ode.program(), site, reach));
            } else if let Some((claim, plans)) = clocks::takes_no_time(ode) {
                let (flaw, fact) = (Flaw::NoTime, reach.claiming(claim));
                self.suspicions.push(Suspicion { flaw, site: site.clone(), fact, plans });
            }
        }
        let around = within.outermost_loop.map(|looped| Surroundings { looped, post: within.post });
        self.suspicions.extend(around.and_then(|around| around.unreset_clock(ode, &site)));
        for equation in ode.equations.iter() {
            let before = reach.value(&equation.var);
            reach.forget([equation.var.clone()]);
            let order = clocks::constant(&equation.term)
                .map(|rate| if rate < 0.0 { Relation::Le } else { Relation::Ge });
            reach.facts.extend(order.map(|order| order.of(reach.value(&equation.var), before)));
        }
        reach.assume(&ode.domain);
        Ok(())
    }

    fn choice(
        &mut self,
        choice: &Program,
        site: Site,
        reach: &mut Reach,
        within: Within,
    ) -> Walked {
        let (mut branches, mut pending) = (vec![], vec![(choice, site.clone())]);
        while let Some((branch, site)) = pending.pop() {
            match branch.kind() {
                ProgramKind::Choice(a, b) => {
                    pending.extend([(b, site.child(1)), (a, site.child(0))])
                }
                _ => branches.push((branch, site)),
            }
        }
        let (mut ends, mut dead) = (vec![], vec![]);
        for (branch, site) in &branches {
            let is_spare = branches.iter().any(|(other, _)| clocks::share_a_flow(branch, other));
            let (mut end, earlier) = (reach.clone(), self.suspicions.len());
            match self.program(branch, site.clone(), &mut end, within) {
                Ok(()) => ends.push(end),
                Err(_) if is_spare || is_missing_else(branch) => {}
                Err(blocked) => dead.push(blocked),
            }
            if is_spare {
                let found = self.suspicions.split_off(earlier).into_iter();
                self.suspicions.extend(found.filter(|it| !matches!(it.flaw, Flaw::NoTime)));
            }
        }
        if ends.is_empty() {
            return Err(Blocked::by(choice, site, reach));
        }
        self.suspicions.extend(dead.into_iter().map(|blocked| blocked.of(Whole::Branch)));
        reach.join(&ends, &self.written(choice).iter().collect());
        Ok(())
    }

    /// What gets through in the first round is fine. Only the rest is asked again, from the proof's invariant.
    fn repetition(
        &mut self,
        looped: &Program,
        body: &Program,
        site: &Site,
        reach: &mut Reach,
        within: Within,
    ) {
        let within = Within { outermost_loop: within.outermost_loop.or(Some(looped)), ..within };
        let earlier = self.suspicions.len();
        let first = self.program(body, site.child(0), &mut reach.clone(), within);
        let doubted = self.suspicions.split_off(earlier);
        if let Err(blocked) = first {
            return self.suspicions.push(blocked.of(Whole::LoopBody));
        }
        reach.forget(self.written(looped));
        let invariants = self.argument.invariants(body);
        if !invariants.is_empty() {
            reach.assume(&any_of(&invariants));
        }
        if !doubted.is_empty() {
            let mut later = reach.clone();
            later.way.push(Leg::Run(looped.clone()));
            self.program(body, site.child(0), &mut later, within).ok();
        }
    }
}

/// Whether the formula is `false`, after any further programs.
fn denies_runs(post: &Formula) -> bool {
    post.is_truth(false) || post.modal(Modality::Box).is_some_and(|(_, later)| denies_runs(later))
}

/// The `?!Q` that completes `if (Q) {a}` is no branch that the user wrote.
fn is_missing_else(branch: &Program) -> bool {
    matches!(branch.kind(), ProgramKind::Test(condition) if condition.negated().is_some())
}
