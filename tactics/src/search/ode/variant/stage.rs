//! What holds along an ODE that never reaches its goal, for as long as the gauge is not positive.

use crate::error::{Result, attempt};
use crate::ode::diamonds::reaching;
use crate::ode::exit::domain_implies;
use crate::ode::field::Field;
use crate::ode::ghosts::recall;
use crate::ode::induction::by_induction;
use crate::ode::invariant;
use crate::ode::steps::{along, in_domain, with_fact, with_old_values};
use crate::proof::Effort;
use crate::search::candidates;
use crate::search::ode::prove_arithmetic;
use crate::search::start::Start;
use crate::syntax::Shape;
use crate::{Context, Error, Goal};
use dlproof_kernel::Connective::And;
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le};
use dlproof_kernel::{Formula, Modality, Ode, OdeAxiom, Regularity, Term, Var};

/// How much counted work, in milliseconds, first integrals get, and up to which degree they are sought.
const INTEGRATING: u64 = 10;
const INTEGRAL_DEGREE: u32 = 4;

/// How much one search for invariants gets at normal effort, and at most.
const SEARCHING_WORK: u64 = 60;
const MOST_SEARCHING_WORK: u64 = 250;

/// Closes an arithmetic box by a short search for invariants. There are many, and most are false.
pub(super) fn by_short_search(cx: &Context, goal: &Goal) -> Result<()> {
    let cx = &cx.limited(cx.work(SEARCHING_WORK).min(MOST_SEARCHING_WORK)).at_most(Effort::Normal);
    prove_arithmetic(cx, &goal.retain(|fact| !fact.has_modality())?)
}

/// Why a conjunct may join the domain, given those before it.
#[derive(Clone)]
enum Reason {
    /// This hypothesis.
    Lemma(Formula),
    /// It belongs to the claim's domain, and may hold only until the deadline.
    InTime(Formula),
}

#[derive(Clone)]
pub(super) struct Stage {
    /// It has no conclusion. Its hypotheses say that the goal is never reached, and hold the lemmas.
    pub(super) goal: Goal,
    /// The claim's equations, with all that is known in the domain.
    pub(super) ode: Ode,
    /// `gauge <= 0`, unless the gauge may jump.
    guard: Formula,
    reasons: Vec<Reason>,
    /// The claim's own goal.
    pub(super) target: Formula,
}

impl Stage {
    pub(super) fn new(cx: &Context, start: &Start, gauge: &Term) -> Result<Self> {
        let (ode, target) = reaching(&start.goal)?;
        let annotated = candidates::annotated(cx, &start.goal)?;
        let (mut named, mut cuts) = (start.goal.clone(), Vec::new());
        for cut in &annotated {
            let (goal, cut) = with_old_values(cx, &named, cut)?;
            named = goal;
            cuts.push(cut);
        }
        let mut stage = Self {
            goal: named.suppose_never()?,
            ode: ode.within(&Formula::truth(true)),
            guard: Formula::truth(true),
            reasons: vec![],
            target: target.clone(),
        };
        let continuous = Regularity::Continuous.of([gauge], &ode.equations.variables())?;
        if stage.implies(cx, &continuous)? {
            stage.guard = Le.of(gauge, 0);
            stage.ode.domain = stage.guard.clone();
        }
        stage.adopt_hypotheses();
        for part in ode.domain.operands(And) {
            if part.is_truth(true) || stage.ode.domain.operands(And).contains(&part) {
                continue;
            }
            let quickly = |show: &Goal| prove_arithmetic(&cx.at_most(Effort::Quick), show);
            if attempt(stage.add(&part, quickly))?.is_none() {
                stage.ode.domain = with_fact(&stage.ode.domain, &part);
                stage.reasons.push(Reason::InTime(part));
            }
            stage.adopt_hypotheses();
        }
        for cut in cuts {
            let purpose = "which the annotation claims until the goal is reached";
            stage
                .add(&cut, |show| invariant::prove(cx, show))
                .map_err(|it| it.into_need(&cut, purpose))?;
        }
        Ok(stage)
    }

    /// Whether the domain is known to hold only if the deadline is early enough.
    pub(super) fn is_hurried(&self) -> bool {
        self.reasons.iter().any(|reason| matches!(reason, Reason::InTime(_)))
    }

    /// Takes what the hypotheses say of the same equations within a domain that is known.
    fn adopt_hypotheses(&mut self) {
        for lemma in self.goal.hypotheses() {
            let Some((ode, fact)) = lemma.evolving(Modality::Box) else { continue };
            let known = self.ode.domain.operands(And);
            let is_known = |part: &Formula| part.is_truth(true) || known.contains(part);
            if ode.equations == self.ode.equations
                && ode.domain.operands(And).iter().all(is_known)
                && !fact.operands(And).iter().all(is_known)
            {
                self.ode.domain = with_fact(&self.ode.domain, fact);
                self.reasons.push(Reason::Lemma(lemma.clone()));
            }
        }
    }

    fn claiming(&self, fact: &Formula) -> Result<[Goal; 2]> {
        let [show, known] = self.goal.have(&along(&self.ode, fact))?;
        Ok([show.retain(|hypothesis| !hypothesis.has_modality())?, known])
    }

    fn implies(&self, cx: &Context, fact: &Formula) -> Result<bool> {
        Ok(fact.is_truth(true) || domain_implies(cx, &self.claiming(fact)?[0], fact)?)
    }

    /// Adds `fact` to the domain, if `prove` shows that it holds along the ODE.
    pub(super) fn add(
        &mut self,
        fact: &Formula,
        prove: impl FnOnce(&Goal) -> Result<()>,
    ) -> Result<()> {
        let [show, known] = self.claiming(fact)?;
        prove(&show)?;
        self.reasons.push(Reason::Lemma(along(&self.ode, fact)));
        (self.goal, self.ode.domain) = (known, with_fact(&self.ode.domain, fact));
        Ok(())
    }

    /// Adds the invariants that are cheap to find: hypotheses that last, variables that move one way, signs, and
    /// first integrals.
    pub(super) fn saturate(&mut self, cx: &Context, start: &Start, gauge: &Term) -> Result<()> {
        let (cx, evolving) = (&cx.at_most(Effort::Normal), self.ode.equations.variables());
        let mut waiting = Vec::from_iter(start.monotonicities());
        let stated = self.goal.hypotheses().iter().filter(|it| it.free().meets(&evolving));
        waiting.extend(stated.filter(|it| !it.has_modality() && !start.defines(it)).cloned());
        for term in self.ode.equations.iter().map(|it| Term::from(&it.var)) {
            waiting.extend([Gt, Ge].into_iter().flat_map(|it| [it.of(&term, 0), it.of(0, &term)]));
        }
        waiting.push(Ge.of(gauge, start.value(gauge)?));
        for integral in attempt(self.integrals(cx))?.unwrap_or_default() {
            waiting.push(Eq.of(&integral, start.value(&integral)?));
        }
        let quick = &cx.at_most(Effort::Quick);
        for _ in 0..2 {
            let before = self.reasons.len();
            for fact in std::mem::take(&mut waiting) {
                if !self.implies(quick, &fact)?
                    && attempt(self.add(&fact, |show| invariant::prove(quick, show)))?.is_none()
                {
                    waiting.push(fact);
                }
            }
            if self.reasons.len() == before {
                break;
            }
        }
        Ok(())
    }

    fn integrals(&self, cx: &Context) -> Result<Vec<Term>> {
        let mut field = Field::new(&self.ode.equations, &cx.budget)?;
        let laws = Vec::from_iter(field.laws()?.into_iter().map(|law| law.polynomial));
        let budget = &cx.limited(INTEGRATING).budget;
        let integrals = field.vector_field()?.first_integrals(INTEGRAL_DEGREE, &laws, budget)?;
        Ok(integrals.iter().map(|integral| field.term(integral)).collect())
    }

    /// Puts all that is known into the domain of a claim about the same equations and a `clock`. The last
    /// lemma has to be that the gauge is negative, so that the run never leaves the guard.
    pub(super) fn inform(
        &self,
        cx: &Context,
        goal: &Goal,
        gauge: &Term,
        clock: &Clock,
    ) -> Result<Goal> {
        let mut goal = goal.clone();
        if !self.guard.is_truth(true) {
            let [negative, known] = goal.ode_cut(&Gt.of(-gauge, 0))?;
            let [continuous, initially, guarded] = negative.by_ode(OdeAxiom::FirstExit)?;
            cx.side_condition(&continuous.weaken()?)?;
            cx.arith(&initially.retain(|fact| !fact.has_modality())?)?;
            in_domain(cx, &self.recall_all(cx, &guarded, clock)?)?;
            goal = known;
        }
        self.recall_all(cx, &goal, clock)
    }

    fn recall_all(&self, cx: &Context, goal: &Goal, clock: &Clock) -> Result<Goal> {
        let [guarded, mut goal] = goal.ode_cut(&self.guard)?;
        cx.side_condition(&guarded.weaken()?)?;
        if self.is_hurried() {
            goal = clock.tie(cx, &goal)?;
        }
        for reason in &self.reasons {
            goal = match reason {
                Reason::Lemma(lemma) => recall(cx, &goal, lemma)?,
                Reason::InTime(part) => {
                    let [show, known] = goal.ode_cut(part)?;
                    by_short_search(cx, &show).map_err(|it| {
                        it.into_need(part, "which the domain asks until the goal is reached")
                    })?;
                    known
                }
            };
        }
        Ok(goal)
    }
}

/// A variable that starts at zero and has the rate 1.
pub(super) struct Clock<'a> {
    pub(super) var: &'a Var,
    pub(super) start: &'a Start,
}

impl Clock<'_> {
    /// Adds to the domain the value of each other variable whose rate is constant.
    fn tie(&self, cx: &Context, goal: &Goal) -> Result<Goal> {
        let equations = &goal.ode_claim()?.0.equations;
        let steady = equations.iter().filter(|it| !it.term.free().meets(&equations.variables()));
        steady.filter(|it| it.var != *self.var).try_fold(goal.clone(), |goal, it| {
            let value = self.start.value(&Term::from(&it.var))? + &it.term * self.var;
            let [show, known] = goal.ode_cut(&Eq.of(&it.var, value))?;
            by_induction(cx, &show)?.iter().try_for_each(|premise| cx.arith(premise))?;
            Ok::<_, Error>(known)
        })
    }
}
