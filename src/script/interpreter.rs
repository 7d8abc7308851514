//! The meaning of the combinators. It is that of [`Tactic`]'s, and also keeps track of places in the text.

mod parallel;

use std::sync::Arc;

use dlproof_parser::internal::dl::{Branch, Script, ScriptKind, TacticCall};
use dlproof_parser::{Diagnostic, Location};
use dlproof_tactics::internal::{Argument, Entry, Sort, prove};
use dlproof_tactics::{Context, Error, Goal, Notation};

use super::callee::{Callee, Frame, Given, Word};
use super::failure::tactic_fails;
use super::{Cause, Client, Failure, Trace, arguments};
use crate::check::Naming;
use crate::load::UserTactic;
use crate::{Remark, StatedTheorem};

/// How deeply users' tactics may call each other.
const MAX_RECURSION: usize = 10_000;
/// How many parts of scripts may be running inside each other, which bounds the stack.
const MAX_NESTING: usize = 60_000;
/// How often one `repeat` may run its tactic.
const MAX_ROUNDS: usize = 100_000;
/// How much one script may add to its proof, in formulas of the goals that it leaves, which bounds the memory.
const MAX_WEIGHT: usize = 100_000_000;
/// What a step weighs beside its goals' formulas.
const STEP_WEIGHT: usize = 100;
/// Remarks past this many are dropped, since a loop may print for ever.
const MAX_REMARKS: usize = 1_000;

/// A goal, with the step of the trace that left it.
#[derive(Clone)]
struct Open {
    goal: Goal,
    parent: Option<usize>,
}

type Ran = Result<Vec<Open>, Box<Failure>>;

/// What a part of a script inherits from the parts around it.
#[derive(Clone, Copy)]
struct Around<'a> {
    frame: &'a Arc<Frame>,
    /// The `at` of an enclosing call, for the rules that come first within it.
    locator: Option<&'a Given>,
    within: Option<usize>,
    nesting: usize,
}

pub(crate) struct Interpreter<'a> {
    context: &'a Context,
    naming: &'a Naming,
    client: Client<'a>,
    trace: Trace,
    remarks: Vec<Remark>,
    weight: usize,
}

impl<'a> Interpreter<'a> {
    pub(crate) fn new(
        context: &'a Context,
        naming: &'a Naming,
        client: Client<'a>,
    ) -> Interpreter<'a> {
        Interpreter {
            context,
            naming,
            client,
            trace: Trace::default(),
            remarks: Vec::new(),
            weight: 0,
        }
    }

    /// Runs a script of `theorem` on one of its goals, and gives the goals that remain.
    pub(crate) fn run_proof(
        &mut self,
        script: &Script,
        theorem: &StatedTheorem,
        goal: &Goal,
    ) -> Result<Vec<Goal>, Box<Failure>> {
        let frame = Frame::outermost(theorem.module(), self.naming.scope());
        frame.validate(script).map_err(Failure::before_start)?;
        let around = Around { frame: &frame, locator: None, within: None, nesting: 0 };
        let remaining = self.run(script, around, &Open { goal: goal.clone(), parent: None })?;
        Ok(remaining.into_iter().map(|open| open.goal).collect())
    }

    pub(crate) fn into_record(self) -> (Trace, Vec<Remark>) {
        (self.trace, self.remarks)
    }

    fn run(&mut self, script: &Script, around: Around, open: &Open) -> Ran {
        if around.nesting > MAX_NESTING {
            return Err(past_limit(
                &script.location,
                format!("the script is past the limit of {MAX_NESTING} nested steps"),
                open,
            ));
        }
        let around = Around { nesting: around.nesting + 1, ..around };
        match &script.kind {
            ScriptKind::Call(call) => self.step(call, &script.location, around, open),
            ScriptKind::Sequence(scripts) => self.sequence(scripts, around, open),
            ScriptKind::Alternatives(scripts) => self.alternatives(scripts, around, open),
            ScriptKind::Branches(first, branches) => self.branches(first, branches, around, open),
        }
    }

    fn sequence(&mut self, scripts: &[Script], mut around: Around, open: &Open) -> Ran {
        let mut goals = vec![open.clone()];
        for script in scripts {
            goals = self.run_each(&goals, |_| Some(script), around)?;
            around.locator = None;
        }
        Ok(goals)
    }

    /// Runs on each goal the script that its index is given, if any.
    fn run_each<'s>(
        &mut self,
        goals: &[Open],
        script_for: impl Fn(usize) -> Option<&'s Script>,
        around: Around,
    ) -> Ran {
        let mut remaining = Vec::new();
        let mut ahead = self.run_side_by_side(goals, &script_for, around).into_iter();
        for (index, open) in goals.iter().enumerate() {
            let ran =
                ahead.next().unwrap_or_else(|| self.run_if_any(script_for(index), around, open));
            remaining
                .extend(ran.map_err(|failure| among(failure, &remaining, &goals[index + 1..]))?);
        }
        Ok(remaining)
    }

    fn run_if_any(&mut self, script: Option<&Script>, around: Around, open: &Open) -> Ran {
        script.map_or_else(|| Ok(vec![open.clone()]), |script| self.run(script, around, open))
    }

    fn alternatives(&mut self, scripts: &[Script], around: Around, open: &Open) -> Ran {
        let Some((last, others)) = scripts.split_last() else { return Ok(vec![open.clone()]) };
        for script in others {
            if let Some(goals) = self.attempt(script, around, open)? {
                return Ok(goals);
            }
        }
        self.run(last, around, open)
    }

    /// Runs a script, and takes it back if it fails.
    fn attempt(
        &mut self,
        script: &Script,
        around: Around,
        open: &Open,
    ) -> Result<Option<Vec<Open>>, Box<Failure>> {
        let (steps, weight) = (self.trace.steps().len(), self.weight);
        match self.run(script, around, open) {
            Err(failure) if failure.is_recoverable() => {
                self.trace.take_back(steps);
                self.weight = weight;
                Ok(None)
            }
            ran => ran.map(Some),
        }
    }

    fn branches(
        &mut self,
        first: &Script,
        branches: &[Branch],
        around: Around,
        open: &Open,
    ) -> Ran {
        let goals = self.run(first, around, open)?;
        let scripts = super::branches::assign(
            first,
            branches,
            &goals.iter().map(|open| open.goal.label()).collect::<Vec<_>>(),
        );
        let scripts =
            scripts.map_err(|fault| among(Cause::Misfit(fault).at(&open.goal), &[], &goals))?;
        self.run_each(&goals, |index| scripts[index], Around { locator: None, ..around })
    }

    fn step(&mut self, call: &TacticCall, location: &Location, around: Around, open: &Open) -> Ran {
        self.context
            .poll()
            .map_err(|error| Cause::Tactic { name: call.name.clone(), error }.at(&open.goal))?;
        let callee =
            around.frame.callee(call).map_err(|fault| Cause::Fault(fault).at(&open.goal))?;
        let own_locator = call.locator.as_ref().map(|locator| around.frame.given(locator));
        let index = self.trace.begin(location, &open.goal, open.parent, around.within);
        let around =
            Around { locator: own_locator.as_ref().or(around.locator), within: index, ..around };
        let start = Open { goal: open.goal.clone(), parent: None };
        let goals = match callee {
            Callee::Parameter(given) => {
                let script =
                    given.fragment.script().map_err(|fault| Cause::Fault(fault).at(&open.goal))?;
                self.run(&script, Around { frame: &given.frame, ..around }, &start)?
            }
            Callee::User(tactic) => self.user_tactic(&tactic, call, around, &start)?,
            Callee::Word(word) => self.word(word, call, around, &start)?,
            Callee::Catalog(entry) => self.built_in(entry, call, around, &start)?,
        };
        index
            .into_iter()
            .for_each(|index| self.trace.end(index, goals.iter().map(|open| &open.goal)));
        Ok(goals.into_iter().map(|open| Open { parent: index, ..open }).collect())
    }

    fn user_tactic(
        &mut self,
        tactic: &UserTactic,
        call: &TacticCall,
        around: Around,
        open: &Open,
    ) -> Ran {
        if around.frame.depth >= MAX_RECURSION {
            return Err(past_limit(
                &call.name,
                format!("the recursion is past the limit of {MAX_RECURSION} nested calls"),
                open,
            ));
        }
        let frame = around.frame.enter(tactic, &call.arguments);
        let body = tactic
            .definition()
            .body
            .as_ref()
            .map_err(|fault| Cause::Fault(fault.clone()).at(&open.goal))?;
        self.run(body, Around { frame: &frame, ..around }, open).map_err(|mut failure| {
            failure.through = Some(call.name.clone());
            failure
        })
    }

    fn word(&mut self, word: Word, call: &TacticCall, around: Around, open: &Open) -> Ran {
        let fault = |fault: Diagnostic| Cause::Fault(fault).at(&open.goal);
        let misfit = |message: String| {
            Err(Cause::Misfit(Diagnostic::error(call.name.clone(), message)).at(&open.goal))
        };
        let text = || {
            let given =
                call.arguments.first().map(|argument| around.frame.given(argument).fragment);
            given.map(|given| {
                given.as_string().unwrap_or_else(|| given.location()).text().to_owned()
            })
        };
        match word {
            Word::Skip => {}
            Word::Done => return misfit("`done` fails: a goal remains".to_owned()),
            Word::Fail => return misfit(text().unwrap_or_else(|| "`fail` is reached".to_owned())),
            Word::Print => {
                let goal = self.naming.sequent(open.goal.sequent());
                self.remark(
                    &call.name,
                    text().map_or_else(|| goal.clone(), |text| format!("{text}: {goal}")),
                );
            }
            Word::Try => {
                let goals =
                    self.attempt(&call.arguments[0].script().map_err(fault)?, around, open)?;
                return Ok(goals.unwrap_or_else(|| vec![open.clone()]));
            }
            Word::Repeat => {
                return self.repeat(&call.arguments[0].script().map_err(fault)?, around, open);
            }
        }
        Ok(vec![open.clone()])
    }

    fn repeat(&mut self, script: &Script, around: Around, open: &Open) -> Ran {
        let (mut settled, mut pending) = (Vec::new(), vec![open.clone()]);
        for _ in 0..MAX_ROUNDS {
            let Some(open) = pending.pop() else { return Ok(settled) };
            match self
                .attempt(script, around, &open)
                .map_err(|failure| among(failure, &settled, &pending))?
            {
                None => settled.push(open),
                Some(same) if same.len() == 1 && same[0].goal.sequent() == open.goal.sequent() => {
                    settled.extend(same)
                }
                Some(goals) => pending.extend(goals.into_iter().rev()),
            }
        }
        Err(past_limit(
            &script.location,
            format!("`repeat` is past the limit of {MAX_ROUNDS} rounds"),
            open,
        ))
    }

    fn built_in(&mut self, entry: &Entry, call: &TacticCall, around: Around, open: &Open) -> Ran {
        let goal = &open.goal;
        let misread = |fault: Diagnostic| Cause::of_argument(fault).at(goal);
        let failed = |error: Error| Cause::Tactic { name: call.name.clone(), error }.at(goal);
        let (given, lemma) = match entry.parameters() {
            [only] if only.sort == Sort::Lemma => {
                let read = self.client.lemma(call, around.frame, goal.sequent(), self.naming);
                self.context.poll().map_err(failed)?;
                let (lemma, statement) = read.map_err(misread)?;
                (vec![Argument::Lemma(lemma)], Some(statement))
            }
            _ => (
                arguments::arguments(entry, call, around.frame, goal.sequent()).map_err(misread)?,
                None,
            ),
        };
        let mut tactic = entry.call(given).map_err(failed)?;
        if let Some(given) = around.locator {
            tactic = tactic.at(arguments::locator(given, goal.sequent()).map_err(misread)?);
        }
        let (ran, found) = match entry.name() {
            "auto" | "auto?" => match prove(self.context, goal) {
                Ok(script) => (Ok(vec![]), Some(script)),
                Err(error) => (Err(error), None),
            },
            _ => (tactic.run(self.context, goal), None),
        };
        if let ("auto?", Some(script)) = (entry.name(), &found) {
            self.remark(&call.name, script.describe(self.naming));
        }
        around.within.into_iter().for_each(|index| self.trace.explain(index, found.clone()));
        for note in self.context.take_notes() {
            self.remark(&call.name, note.describe(self.naming));
        }
        let goals = ran.map_err(|error| match (&error, &lemma) {
            (Error::NoMatch(_), Some(statement)) => {
                let help = format!("the lemma states `{}`", self.naming.sequent(statement));
                Cause::Misfit(tactic_fails(&call.name, &error, self.naming).with_help(help))
                    .at(goal)
            }
            _ => failed(error),
        })?;
        let formulas =
            |goal: &Goal| goal.sequent().antecedent().len() + goal.sequent().succedent().len();
        self.weight += STEP_WEIGHT + goals.iter().map(formulas).sum::<usize>();
        if self.weight > MAX_WEIGHT {
            return Err(past_limit(
                &call.name,
                "the proof has grown past the limit on its size".to_owned(),
                open,
            ));
        }
        // A goal keeps its label until a rule gives it another, so `(loop(J); assert) <(step: ...)` still finds it.
        let labelled = |new: Goal| match goal.label().filter(|_| new.label().is_none()) {
            Some(label) => new.labelled(label),
            None => new,
        };
        Ok(goals.into_iter().map(|new| Open { goal: labelled(new), parent: None }).collect())
    }

    fn remark(&mut self, location: &Location, text: String) {
        if self.remarks.len() < MAX_REMARKS {
            self.remarks.push(Remark { location: location.clone(), text });
        }
    }
}

fn past_limit(location: &Location, message: String, open: &Open) -> Box<Failure> {
    Cause::Fault(Diagnostic::error(location.clone(), message)).at(&open.goal)
}

/// Adds the goals that stood open before and after the one where a step failed.
fn among(mut failure: Box<Failure>, before: &[Open], after: &[Open]) -> Box<Failure> {
    failure.others.splice(0..0, before.iter().map(|open| open.goal.clone()));
    failure.others.extend(after.iter().map(|open| open.goal.clone()));
    failure
}
