//! Carrying what is known of one program over to another of the same shape, such as the same model in other
//! coordinates. Their ODEs may differ, as long as a *link* holds that makes the right-hand sides agree.

use crate::derive::premise_count;
use crate::error::{Result, attempt};
use crate::ode::ghosts::{add_linear, recall};
use crate::ode::invariant;
use crate::ode::steps::{exchange, in_domain};
use crate::proof::Effort;
use crate::proof::locator::positions;
use crate::rules::connectives::take_apart;
use crate::rules::loops::induct;
use crate::rules::{assignment, programs, quantifiers};
use crate::search::alternatives::Prover;
use crate::syntax::Shape;
use crate::{Context, Error, Goal, Script};
use dlproof_kernel::Connective::{And, Implies};
use dlproof_kernel::ProgramKind::{Assign, Choice, Loop, Sequence, Test};
use dlproof_kernel::Relation::Eq;
use dlproof_kernel::{Binding, Bindings, Formula, FormulaKind, Modality, Ode, Position, Program};
use dlproof_kernel::{ProgramKind, Quantifier, Rule, Sequent, Side, Term, Var};

/// For each two ODEs that differ, the test in front of them and the equations between their right-hand sides.
struct Difference {
    guard: Formula,
    agreement: Formula,
}

fn agreement(one: &Ode, other: &Ode) -> Formula {
    let pairs =
        one.equations.iter().filter_map(|it| Some((&it.term, other.equations.get(&it.var)?)));
    Formula::all(pairs.filter(|(f, g)| f != g).map(|(f, g)| Eq.of(f, g)))
}

/// The differences, if the programs have one shape.
fn differences(a: &Program, b: &Program, guard: &Formula) -> Option<Vec<Difference>> {
    let always = &Formula::truth(true);
    Some(match (a.kind(), b.kind()) {
        _ if a == b => vec![],
        (ProgramKind::Ode(f), ProgramKind::Ode(g)) if a.written().meets(b.written()) => {
            vec![Difference { guard: guard.clone(), agreement: agreement(f, g) }]
        }
        (Sequence(a, rest), Sequence(b, other)) => {
            let next = if let Test(condition) = a.kind() { condition } else { always };
            differences(a, b, guard)?.into_iter().chain(differences(rest, other, next)?).collect()
        }
        (Choice(a, rest), Choice(b, other)) => {
            differences(a, b, guard)?.into_iter().chain(differences(rest, other, guard)?).collect()
        }
        (Loop(a), Loop(b)) => differences(a, b, always)?,
        _ => return None,
    })
}

fn leading_assignment(program: &Program) -> Option<&Program> {
    match program.kind() {
        Sequence(first, rest) if matches!(first.kind(), Assign(_)) => Some(rest),
        _ => None,
    }
}

/// The program and what is left of it after each leading assignment.
fn tails(program: &Program) -> impl Iterator<Item = &Program> {
    std::iter::successors(Some(program), |it| leading_assignment(it))
}

fn correspond(a: &Program, b: &Program) -> bool {
    a != b && !a.is_game() && differences(a, b, &Formula::truth(true)).is_some()
}

/// Whether two outermost programs of the sequent correspond, but for leading assignments.
pub(super) fn applies(sequent: &Sequent) -> bool {
    let (mut outermost, mut pending) = (Vec::new(), Vec::from_iter(sequent.formulas()));
    while let Some(formula) = pending.pop() {
        match formula.kind() {
            FormulaKind::Modal(_, program, _) => outermost.push(program),
            FormulaKind::Not(p) | FormulaKind::Quantified(_, _, p) => pending.push(p),
            FormulaKind::Binary(_, p, q) => pending.extend([p, q]),
            _ => {}
        }
    }
    let pairs = outermost
        .iter()
        .enumerate()
        .flat_map(|(index, a)| outermost[..index].iter().map(move |b| (a, b)));
    pairs.take(MAX_PAIRS).any(|(a, b)| tails(a).any(|a| tails(b).any(|b| correspond(a, b))))
}

/// Goals with many programs are not searched through.
const MAX_PAIRS: usize = 6;

/// `alike`: closes a goal that says no more of one program than it assumes of another.
pub(crate) fn prove(search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
    let mut pending = vec![goal.clone()];
    while let Some(goal) = pending.pop() {
        cx.budget.spend(100)?;
        if let Some(parts) = expose(cx, &goal)? {
            pending.extend(parts);
        } else if let Some((claim, known)) = pair(&goal) {
            if attempt(cx.at_most(Effort::Quick).arith(&goal))?.is_none() {
                transfer(search, cx, &goal.shift(claim, 0)?, &known)?;
            }
        } else if attempt(cx.at_most(Effort::Normal).arith(&goal))?.is_none() {
            return Err(Error::NoMatch("two programs of one shape, of which one is assumed"));
        }
    }
    Ok(Script::new("alike"))
}

/// A claimed box, and an assumed one about a corresponding program.
fn pair(goal: &Goal) -> Option<(Position, Formula)> {
    goal.sequent().succedent().iter().enumerate().find_map(|(index, claim)| {
        let a = claim.modal(Modality::Box)?.0;
        let fits =
            |fact: &&Formula| fact.modal(Modality::Box).is_some_and(|(b, _)| correspond(a, b));
        Some((Position::right(index), goal.hypotheses().iter().find(fits)?.clone()))
    })
}

/// One step towards a goal in which both programs stand under boxes, and at the top.
fn expose(cx: &Context, goal: &Goal) -> Result<Option<Vec<Goal>>> {
    let mut modal = Vec::new();
    for position in positions(goal.sequent()) {
        let formula = goal.formula(position)?;
        if formula.has_modality() || (position.side == Side::Left && formula.joined(And).is_some())
        {
            modal.push((position, formula));
        }
    }
    // Instances come last, when all variables have their names.
    modal.sort_by_key(|(position, formula)| quantifiers::is_instantiable(position.side, formula));
    for (position, formula) in modal {
        let place = &position.into();
        return Ok(Some(vec![match formula.kind() {
            _ if premise_count(position.side, formula).is_some() => {
                return take_apart(goal, position).map(Some);
            }
            _ if quantifiers::is_eigen(position.side, formula) => {
                quantifiers::skolemize(cx, goal, position)?
            }
            FormulaKind::Quantified(_, var, body) => {
                let is_in_use = goal.sequent().formulas().any(|it| it.free().contains(var));
                let value =
                    stated_value(var, body).filter(|_| !is_in_use).unwrap_or_else(|| var.into());
                let defined =
                    if value == Term::from(var) { goal.clone() } else { goal.define(var, &value)? };
                defined.put(position, var)?
            }
            FormulaKind::Modal(Modality::Diamond, ..) => goal.as_box(place)?,
            FormulaKind::Modal(_, program, _)
                if leading_assignment(program).is_some() && pair(goal).is_none() =>
            {
                assignment::to_hypothesis(cx, &programs::unfold(cx, goal, place)?, position)?
            }
            _ => continue,
        }]));
    }
    Ok(None)
}

/// `e` of a condition `var = e` in the body of a quantifier.
fn stated_value(var: &Var, body: &Formula) -> Option<Term> {
    if let FormulaKind::Quantified(_, _, inner) = body.kind() {
        return stated_value(var, inner);
    }
    body.joined(Implies)?.0.operands(And).iter().find_map(|condition| match condition.kind() {
        FormulaKind::Compare(Eq, name, value)
            if *name == Term::from(var) && value.free().is_empty() =>
        {
            Some(value.clone())
        }
        _ => None,
    })
}

/// Closes `Γ, [b]R ⊢ [a]P, Δ`, by a link that holds under the ODEs' guards, or by one that always does.
fn transfer(search: Prover, cx: &Context, goal: &Goal, known: &Formula) -> Result<()> {
    let ((_, a, _), (b, fact)) = (goal.modal_claim()?, parts(known)?);
    let found = differences(a, b, &Formula::truth(true)).ok_or(Error::Exhausted)?;
    let mut own = b.written().to_vec();
    own.retain(|var| !a.written().contains(var));
    let attempt_with = |is_guarded: bool| {
        let mut parts = Vec::new();
        for Difference { guard, agreement } in &found {
            let part = if is_guarded { guard.implies(agreement) } else { agreement.clone() };
            parts.extend((!parts.contains(&part)).then_some(part));
        }
        let link = Link { search, cx, formula: Formula::all(parts), own: own.clone() };
        let [show, linked] = goal.using(goal.hypotheses())?.have(&link.formula)?;
        cx.arith(&without_programs(&show)?)?;
        let [follows, enough] = linked.monotone(&link.around(fact))?;
        link.follow(&follows, known)?;
        let enough = link.unpack(&enough, fact)?;
        enough.identity().or_else(|_| search(cx, &enough).map(drop))
    };
    attempt(attempt_with(true))?.map_or_else(|| attempt_with(false), Ok).map_err(Error::inessential)
}

fn parts(formula: &Formula) -> Result<(&Program, &Formula)> {
    formula.modal(Modality::Box).ok_or(Error::NoMatch("a box"))
}

fn without_programs(goal: &Goal) -> Result<Goal> {
    goal.retain(|fact| !fact.has_modality() && !fact.free().is_all())
}

struct Link<'a> {
    search: Prover,
    cx: &'a Context,
    formula: Formula,
    /// The variables that only the assumed program writes.
    own: Vec<Var>,
}

impl Link<'_> {
    /// `\exists own (link & fact)`
    fn around(&self, fact: &Formula) -> Formula {
        self.own.iter().rfold(self.formula.and(fact), |body, var| Quantifier::Exists.of(var, &body))
    }

    /// Closes a claim [`around`](Self::around) a hypothesis.
    fn pack(&self, goal: &Goal) -> Result<()> {
        self.own
            .iter()
            .try_fold(goal.clone(), |goal, var| goal.put(Position::right(0), var))?
            .by_conjuncts()
    }

    /// Takes apart the hypothesis [`around`](Self::around) `fact`.
    fn unpack(&self, goal: &Goal, fact: &Formula) -> Result<Goal> {
        let mut goal = goal.retain(|it| !self.own.iter().any(|var| it.free().contains(var)))?;
        let position = goal.position(Side::Left, &self.around(fact))?;
        for _ in &self.own {
            goal = goal.step(Rule::Skolemize(position))?;
        }
        goal.step(Rule::Decompose(position))
    }

    /// The goal with the hypothesis `known` unfolded, and what it then says.
    fn unfold_known(&self, goal: &Goal, known: &Formula) -> Result<(Goal, Formula)> {
        let position = goal.position(Side::Left, known)?;
        let unfolded = programs::unfold(self.cx, goal, &position.into())?;
        Ok((unfolded.clone(), unfolded.formula(position)?.clone()))
    }

    /// Closes `Γ, link, [b]R ⊢ [a] around(R)`.
    fn follow(&self, goal: &Goal, known: &Formula) -> Result<()> {
        let (cx, (_, a, _), (b, fact)) = (self.cx, goal.modal_claim()?, parts(known)?);
        let unfolded = || -> Result<_> {
            self.unfold_known(&programs::unfold(cx, goal, &Position::right(0).into())?, known)
        };
        match (a.kind(), b.kind()) {
            _ if a == b => {
                let [both, enough] = goal.monotone(&self.formula.and(fact))?;
                let [linked, same] = both.box_both()?;
                (self.search)(cx, &without_programs(&linked)?)?;
                same.identity().and_then(|()| self.pack(&enough))
            }
            (ProgramKind::Ode(f), ProgramKind::Ode(g)) => self.evolve(goal, known, f, g),
            (Sequence(first, _), _) if matches!(first.kind(), Test(_)) => {
                let (goal, known) = unfolded()?;
                let tested = programs::unfold(cx, &goal, &Position::right(0).into())?.intro()?;
                let (tested, conditional) = self.unfold_known(&tested, &known)?;
                let [passes, rest] = tested.split_hypothesis(&conditional)?;
                passes.identity().and_then(|()| self.follow(&rest, &conditional.at(&[1])?))
            }
            (Sequence(..), _) => {
                let (goal, known) = unfolded()?;
                let later = parts(&known)?.1;
                let [first, second] = goal.monotone(&self.around(later))?;
                self.follow(&first, &known)?;
                self.follow(&self.unpack(&second, later)?, later)
            }
            (Choice(..), _) => {
                let (goal, both) = unfolded()?;
                let [goal] = goal.split_hypothesis(&both)?;
                let [left, right] = goal.both()?;
                self.follow(&left, &both.at(&[0])?)?;
                self.follow(&right, &both.at(&[1])?)
            }
            _ => {
                let [init, step, enough] = induct(goal, &self.around(known))?;
                self.pack(&init)?;
                self.pack(&self.unfold_known(&self.unpack(&enough, known)?, known)?.0)?;
                let (step, both) = self.unfold_known(&self.unpack(&step, known)?, known)?;
                self.follow(&step.split_hypothesis::<1>(&both)?[0], &both.at(&[1])?)
            }
        }
    }

    /// The other ODE's variables join as ghosts, and where the right-hand sides agree the run is one of that ODE.
    fn evolve(&self, goal: &Goal, known: &Formula, own: &Ode, other: &Ode) -> Result<()> {
        let (cx, mut goal) = (self.cx, goal.clone());
        let ghosts = other.equations.iter().filter(|it| own.equations.get(&it.var).is_none());
        if let Ok(ghosts) = Bindings::new(ghosts.cloned()) {
            goal = add_linear(cx, &goal, &ghosts)?;
        }
        let [agrees, goal] = goal.ode_cut(&agreement(own, other))?;
        invariant::prove(cx, &without_programs(&agrees)?)?;
        let [linked, goal] = goal.ode_cut(&self.formula)?;
        (self.search)(cx, &without_programs(&linked)?)?;
        let [inside, goal] = goal.ode_cut(&other.domain)?;
        in_domain(cx, &without_programs(&inside)?)?;
        let equations = goal.ode_claim()?.0.equations.iter();
        let theirs = equations
            .map(|it| Binding::new(&it.var, other.equations.get(&it.var).unwrap_or(&it.term)));
        self.pack(&recall(cx, &exchange(cx, &goal, &Bindings::new(theirs)?)?, known)?.weaken()?)
    }
}
