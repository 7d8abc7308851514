//! An open goal, with what the plan has said about it.

use super::likeness::{number, renumbering, stem};
use super::steps::Role;
use crate::proof::locator::positions;
use crate::rules::equations::sides;
use crate::syntax::Shape;
use crate::{Goal, Script};
use dlproof_kernel::{
    self as kernel, Binding, Bindings, Formula, Position, Rewriter, Term, TermKind, Var, Variables,
};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The last tactic that ran on a goal, with the records of the goals that it left. Like the goal itself, it forgets
/// an attempt when the next is made.
#[derive(Clone, Default)]
pub(super) struct Record {
    step: Arc<Mutex<Option<Taken>>>,
    label: Option<String>,
}

type Taken = (Script, Vec<Record>);

impl Record {
    fn step(&self) -> MutexGuard<'_, Option<Taken>> {
        self.step.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn script(&self) -> Script {
        let mut script = match self.step().clone() {
            Some((script, left)) if left.is_empty() => script,
            Some((script, left)) => script.then(left.iter().map(Self::script)),
            None => Script::new("skip"),
        };
        script.label.clone_from(&self.label);
        script
    }
}

#[derive(Clone)]
pub(super) struct Front {
    pub(super) goal: Goal,
    pub(super) record: Record,
    /// What the plan has hidden. It stays in the goal, since a skipped step may have made it necessary.
    pub(super) hidden: Vec<Position>,
    /// The facts behind the steps that were left out, which the leaves then need.
    pub(super) pinned: Vec<Formula>,
    /// The plan's name and ours, where they are seen to differ.
    pub(super) names: Vec<(Var, Var)>,
    /// The values that we have substituted, where the plan may still use the variable.
    pub(super) values: Vec<Binding>,
    /// Its part in the rule that made it, until a branch takes it.
    pub(super) role: Option<Role>,
    /// The formulas that have set it apart from others since then.
    pub(super) marks: Vec<Formula>,
    /// The hypothesis that the last cut or instance gave.
    pub(super) newest: Option<Formula>,
    /// The last instance of a hypothesis.
    pub(super) instance: Option<Formula>,
    /// Whether the plan has hidden a hypothesis that it names only by a number.
    pub(super) hides_blindly: bool,
    /// How many of the first conclusions the plan has last, in reverse, since its cuts put them there.
    pub(super) behind: usize,
    /// Whether the plan has made two boxes of one, and has yet to split their conjunction.
    pub(super) splits_box: bool,
    /// Whether the plan has just unfolded it, and so may have split its arithmetic too.
    pub(super) is_unfolded: bool,
    /// Whether the plan has just split it into all its cases, which we put off.
    pub(super) is_ground: bool,
}

impl Front {
    pub(super) fn new(goal: &Goal) -> Self {
        Self {
            goal: goal.clone(),
            record: Record::default(),
            hidden: vec![],
            pinned: vec![],
            names: vec![],
            values: vec![],
            role: None,
            marks: vec![],
            newest: None,
            instance: None,
            hides_blindly: false,
            behind: 0,
            splits_box: false,
            is_unfolded: false,
            is_ground: false,
        }
    }

    /// Records that `script` led to these goals.
    pub(super) fn advance(&self, script: Script, goals: Vec<Goal>) -> Vec<Self> {
        let is_fork = goals.len() > 1;
        let next = |goal: Goal| {
            let label = goal.label().filter(|_| is_fork).map(str::to_owned);
            let (hidden, record) = (self.hidden_in(&goal), Record { step: Arc::default(), label });
            let behind = if goal.sequent().succedent().len() > 1 { self.behind } else { 0 };
            let mut next = Self { goal, record, hidden, behind, ..self.clone() };
            if !matches!(script.name, "cut" | "loop" | "con" | "dG" | "mbR" | "mdR") {
                self.predict_names(&mut next);
            }
            next
        };
        let fronts = Vec::from_iter(goals.into_iter().map(next));
        *self.record.step() =
            Some((script, fronts.iter().map(|front| front.record.clone()).collect()));
        fronts
    }

    /// The other prover numbers a new variable after all that it still sees of that stem.
    fn predict_names(&self, next: &mut Self) {
        let named = |formulas: &mut dyn Iterator<Item = &Formula>| {
            formulas.fold(Variables::default(), |all, formula| all.union(formula.named())).to_vec()
        };
        let mut new = named(&mut next.goal.sequent().formulas());
        new.retain(|var| number(var).is_some() && !self.mentions(var));
        new.sort_by_key(number);
        if new.is_empty() {
            return;
        }
        let theirs =
            |ours: Var| self.names.iter().rfind(|it| it.1 == ours).map_or(ours, |it| it.0.clone());
        let mut seen =
            Vec::from_iter(named(&mut self.visible().map(|(_, it)| it)).into_iter().map(theirs));
        for ours in new {
            let last = seen.iter().filter(|it| stem(it) == stem(&ours)).filter_map(number).max();
            let theirs =
                Var::new(&format!("{}_{}", stem(&ours), last.map_or(0, |it| it.saturating_add(1))));
            seen.push(theirs.clone());
            next.call(theirs, ours);
        }
    }

    /// Where the hidden formulas have gone, though they may have moved or had their variables renumbered.
    fn hidden_in(&self, next: &Goal) -> Vec<Position> {
        let mut found = Vec::new();
        for &old in &self.hidden {
            let Ok(formula) = self.goal.formula(old) else { continue };
            let is_alike = |other: &Formula| {
                // In a program, the variables that it binds are renumbered too.
                let are_programs = formula.has_modality() && other.has_modality();
                other.size() == formula.size()
                    && (are_programs || renumbering(formula, other).is_some())
            };
            let before = &self.goal.sequent().side(old.side)[..old.index];
            let rank = before.iter().filter(|other| is_alike(other)).count();
            let side = next.sequent().side(old.side).iter().enumerate();
            let alike = side.filter(|(_, other)| is_alike(other)).nth(rank);
            found.extend(alike.map(|(index, _)| Position { side: old.side, index }));
        }
        found
    }

    /// The formulas that are not hidden, conclusions first.
    pub(super) fn visible(&self) -> impl Iterator<Item = (Position, &Formula)> {
        let shown = positions(self.goal.sequent()).filter(|at| !self.hidden.contains(at));
        shown.filter_map(|at| Some((at, self.goal.formula(at).ok()?)))
    }

    pub(super) fn reads(&self, var: &Var) -> bool {
        self.goal.sequent().formulas().any(|formula| formula.free().contains(var))
    }

    pub(super) fn mentions(&self, var: &Var) -> bool {
        self.goal.sequent().formulas().any(|formula| formula.named().contains(var))
    }

    /// Learns our names from a formula that the plan quotes, and that is `ours` but for them.
    pub(super) fn learn(&mut self, theirs: &Formula, ours: &Formula) {
        for (theirs, ours) in renumbering(theirs, ours).unwrap_or_default() {
            self.call(theirs, ours);
        }
    }

    pub(super) fn call(&mut self, theirs: Var, ours: Var) {
        self.names.retain(|(known, _)| *known != theirs);
        if theirs != ours {
            self.names.push((theirs, ours));
        }
    }

    pub(super) fn assign(&mut self, values: &[Binding]) {
        for value in values {
            self.values.retain(|known| known.var != value.var);
            self.values.push(value.clone());
        }
    }

    /// An expression of the plan in our names.
    pub(super) fn translator(&self) -> Translator<'_> {
        Translator { front: self, guesses: false }
    }

    /// The same for an argument, in which a numbered variable that the goal lacks must be one that it has.
    pub(super) fn guessing(&self) -> Translator<'_> {
        Translator { front: self, guesses: true }
    }
}

pub(super) struct Translator<'a> {
    front: &'a Front,
    guesses: bool,
}

impl Translator<'_> {
    pub(super) fn formula(&self, theirs: &Formula) -> Result<Formula, kernel::Error> {
        let renamed = Renamer(self).formula(theirs)?;
        let valued = self.values(renamed.free()).and_then(|it| renamed.substitute(&it).ok());
        Ok(valued.unwrap_or(renamed))
    }

    pub(super) fn term(&self, theirs: &Term) -> Result<Term, kernel::Error> {
        let renamed = Renamer(self).term(theirs)?;
        let valued = self.values(renamed.free()).and_then(|it| renamed.substitute(&it).ok());
        Ok(valued.unwrap_or(renamed))
    }

    fn values(&self, read: &Variables) -> Option<Bindings> {
        let is_gone = |it: &&Binding| read.contains(&it.var) && !self.front.mentions(&it.var);
        Bindings::new(self.front.values.iter().filter(is_gone).cloned()).ok()
    }
}

struct Renamer<'a>(&'a Translator<'a>);

impl Rewriter for Renamer<'_> {
    fn term(&mut self, term: &Term) -> Result<Term, kernel::Error> {
        match term.kind() {
            TermKind::Var(var) => Ok(Term::from(&self.bound(var))),
            _ => term.map(self),
        }
    }

    fn bound(&mut self, var: &Var) -> Var {
        let Translator { front, guesses } = *self.0;
        if let Some((_, ours)) = front.names.iter().find(|(theirs, _)| theirs == var) {
            return ours.clone();
        }
        if !guesses || stem(var) == var.as_str() || front.mentions(var) {
            return var.clone();
        }
        let numbered = (0..10).map(|index| Var::new(&format!("{}_{index}", stem(var))));
        // A cut names no old value that has a name already.
        let alias = || {
            let present = Term::from(&Var::new(stem(var)));
            let mut equations = front.goal.hypotheses().iter().filter_map(sides);
            equations.find_map(|(name, value)| match name.kind() {
                TermKind::Var(name) if *value == present => Some(name.clone()),
                _ => None,
            })
        };
        alias()
            .or_else(|| numbered.rev().find(|ours| front.reads(ours)))
            .unwrap_or_else(|| var.clone())
    }
}
