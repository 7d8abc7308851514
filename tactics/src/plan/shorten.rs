//! Making a script short, and giving it other names.

use super::calls::{FLATTEN, Library, call};
use crate::error::{Result, attempt};
use crate::proof::{Effort, Operand};
use crate::search::auto;
use crate::syntax::is_modal;
use crate::{Context, Error, Goal, Script};
use dlproof_kernel::{Binding, Expr, Rewriter, Sequent};

/// The counted work, in milliseconds, within which `auto` must succeed to stand for the steps that follow.
const AUTO_WORK: u64 = 100;

/// The tactics that may stand for a run of small steps.
const SWEEPS: [&str; 4] = ["flatten", "peel", "unfold", "assert"];

/// New names for variables, symbols and lemmas.
pub trait Renaming: Rewriter {
    /// The new name of a lemma.
    fn lemma(&mut self, name: &str) -> String;
}

/// The script in other names.
pub fn renamed(script: &Script, names: &mut impl Renaming) -> Result<Script> {
    let mut script = script.clone();
    rename(&mut script, names).map(|()| script)
}

fn rename(script: &mut Script, names: &mut impl Renaming) -> Result<()> {
    for operand in &mut script.arguments {
        match operand {
            Operand::Expr(Expr::Term(term)) => *term = names.term(term)?,
            Operand::Expr(Expr::Formula(formula)) => *formula = names.formula(formula)?,
            Operand::Expr(Expr::Program(program)) => *program = names.program(program)?,
            Operand::Assignment(it) | Operand::Equation(it) => {
                *it = Binding::new(&names.bound(&it.var), names.term(&it.term)?);
            }
            Operand::Lemma(name) => *name = names.lemma(name),
        }
    }
    script.branches.iter_mut().try_for_each(|branch| rename(branch, names))
}

/// A script for the statement that leaves to `auto` all that it finds at once, and says no more than it must. There
/// is none if `auto` finds the whole proof. The steps that close goals are not run, so the result is still to check.
pub fn shorten(
    cx: &Context,
    statement: &Sequent,
    script: &Script,
    library: &dyn Library,
) -> Result<Option<Script>> {
    let (shortener, goal) = (Shortener { cx, library }, Goal::new(statement.clone()));
    match shortener.at_once(&goal)? {
        Some(_) => Ok(None),
        None => shortener.steps(&goal, script).map(Some),
    }
}

struct Shortener<'a> {
    cx: &'a Context,
    library: &'a dyn Library,
}

impl Shortener<'_> {
    fn at_once(&self, goal: &Goal) -> Result<Option<Script>> {
        let cx = self.cx.at_most(Effort::Normal).limited(AUTO_WORK);
        Ok(match is_modal(goal.sequent()) {
            true => attempt(auto::prove(&cx, goal))?.map(|_| Script::new("auto")),
            false => attempt(cx.arith(goal))?.map(|()| Script::new("arith")),
        })
    }

    fn steps(&self, goal: &Goal, script: &Script) -> Result<Script> {
        if script.branches.is_empty() {
            return Ok(script.head());
        }
        if let Some(shorter) = self.by_lemma(goal, script)? {
            return Ok(shorter);
        }
        let goals = call(self.cx, self.library, script, goal)?;
        if goals.len() != script.branches.len() {
            return Err(Error::Branches { goals: goals.len(), tactics: script.branches.len() });
        }
        let (head, goals, branches) = match self.sweep(goal, script, &goals)? {
            Some((head, goal, rest)) => (head, vec![goal], std::slice::from_ref(rest)),
            None if sequents(&goals) == [goal.sequent()] => {
                return self.steps(goal, &script.branches[0]);
            }
            None => (self.plainly(goal, script, &goals)?, goals, &script.branches[..]),
        };
        let labels = Vec::from_iter(goals.iter().filter_map(Goal::label));
        let has_labels = goals.len() > 1
            && labels.iter().enumerate().all(|(index, it)| !labels[..index].contains(it));
        // Small steps change nothing for `auto`, which has failed before them.
        let is_new = goals.len() > 1 || !is_small(script);
        let mut shortened = Vec::new();
        for (goal, branch) in goals.iter().zip(branches) {
            let at_once =
                if is_new && !branch.branches.is_empty() { self.at_once(goal)? } else { None };
            let mut short = at_once.map_or_else(|| self.steps(goal, branch), Ok)?;
            short.label = goal.label().filter(|_| has_labels).map(str::to_owned);
            shortened.push(short);
        }
        Ok(head.then(shortened))
    }

    /// `use` and automation, in place of a cut that spells a lemma out.
    fn by_lemma(&self, goal: &Goal, script: &Script) -> Result<Option<Script>> {
        let Some(show) =
            script.branches.first().filter(|show| script.name == "cut" && show.name == "apply")
        else {
            return Ok(None);
        };
        let shorter = Script::new("use").with_all(show.arguments.clone());
        let Some(known) = self.run(&shorter, goal)?.and_then(|mut goals| goals.pop()) else {
            return Ok(None);
        };
        Ok(self.at_once(&known)?.map(|rest| shorter.then([rest])))
    }

    /// The step without its position, if it finds its formula anyway.
    fn plainly(&self, goal: &Goal, script: &Script, goals: &[Goal]) -> Result<Script> {
        let mut plain = script.head();
        (plain.position, plain.path) = (None, vec![]);
        let is_same = script.position.is_none()
            || self.run(&plain, goal)?.is_some_and(|it| sequents(&it) == sequents(goals));
        Ok(if is_same { plain } else { script.head() })
    }

    /// One tactic for the first steps of the script, the goal that they come to, and the rest of the script.
    fn sweep<'a>(
        &self,
        goal: &Goal,
        script: &'a Script,
        goals: &[Goal],
    ) -> Result<Option<(Script, Goal, &'a Script)>> {
        let (mut stations, mut step, mut goals) = (Vec::new(), script, goals.to_vec());
        while let (true, [goal], [rest]) = (is_small(step), &goals[..], &step.branches[..]) {
            stations.push((goal.clone(), rest));
            if !is_small(rest) {
                break;
            }
            (goals, step) = (call(self.cx, self.library, rest, goal)?, rest);
        }
        let mut best: Option<(usize, &'static str)> = None;
        for name in SWEEPS.into_iter().filter(|_| stations.len() > 1) {
            let Some(swept) = self.run(&Script::new(name), goal)? else { continue };
            let reached =
                stations.iter().rposition(|(goal, _)| sequents(&swept) == [goal.sequent()]);
            if let Some(index) =
                reached.filter(|index| best.is_none_or(|(known, _)| known < *index))
            {
                best = Some((index, name));
            }
        }
        Ok(best
            .map(|(index, name)| (Script::new(name), stations[index].0.clone(), stations[index].1)))
    }

    fn run(&self, script: &Script, goal: &Goal) -> Result<Option<Vec<Goal>>> {
        attempt(call(self.cx, self.library, script, goal))
    }
}

fn sequents(goals: &[Goal]) -> Vec<&Sequent> {
    goals.iter().map(Goal::sequent).collect()
}

/// Whether the step takes no decision.
fn is_small(script: &Script) -> bool {
    script.name == FLATTEN
        || script.name == "swap"
        || (script.arguments.is_empty() && !script.branches.is_empty())
        || script.name == "forallR"
}
