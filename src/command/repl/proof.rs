//! A proof under way: its goals and its history.

use annotate_snippets::Renderer;
use annotate_snippets::renderer::{AnsiColor, Style};
use anyhow::{Context, bail, ensure};
use dlproof_parser::Diagnostic;
use dlproof_parser::internal::Fragment;
use dlproof_tactics::{Goal, ProofState};

use super::refusal::Refusal;
use super::rules;
use super::script::{self, Step};
use crate::command::{render, terminal};
use crate::{Cancel, OpenGoal, Outcome, Prover, StatedTheorem};

pub(super) struct Proof {
    name: String,
    prover: Prover,
    /// The first has no step. Those after `now` were undone.
    stages: Vec<Stage>,
    now: usize,
    /// The index of the current goal.
    current: usize,
}

struct Stage {
    state: ProofState,
    /// The step that led here.
    step: Option<Step>,
}

impl Proof {
    pub(super) fn new(theorem: &StatedTheorem) -> Result<Proof, Diagnostic> {
        let prover = theorem.prover()?;
        let stages = vec![Stage { state: ProofState::new(prover.statement().clone()), step: None }];
        Ok(Proof { name: theorem.name().to_owned(), prover, stages, now: 0, current: 0 })
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.prover.scope().names().into_iter().map(str::to_owned).collect()
    }

    fn goals(&self) -> Vec<&Goal> {
        self.stages[self.now].state.goals().collect()
    }

    pub(super) fn is_open(&self) -> bool {
        !self.goals().is_empty()
    }

    pub(super) fn has_steps(&self) -> bool {
        self.now > 0
    }

    pub(super) fn prompt(&self) -> Option<String> {
        let name: String = terminal::inert(&self.name).chars().take(24).collect();
        self.is_open().then(|| format!("{name} {}/{}> ", self.current + 1, self.goals().len()))
    }

    fn goal(&self, index: usize) -> String {
        let goals = self.goals();
        let title = format!("goal {} of {}", index + 1, goals.len());
        render::goal(&title, &OpenGoal::of(goals[index]), self.prover.printer(), terminal::width())
    }

    /// The current goal, and a line for each of the others.
    pub(super) fn current_goal(&self) -> String {
        const MOST_OTHERS: usize = 8;
        if !self.is_open() {
            return NO_GOALS.to_owned() + "\n";
        }
        let (brief, dim) = (self.prover.printer().clone().at_most(70), Style::new().dimmed());
        let others = self.goals().into_iter().enumerate().filter(|(at, _)| *at != self.current);
        let line = |(index, goal): (usize, &Goal)| {
            let label = goal.label().map(|label| format!(" ({label})")).unwrap_or_default();
            let claims = goal.sequent().succedent().first().map(|claim| brief.formula(claim));
            let claim = terminal::inert(&claims.unwrap_or_default());
            format!("  {dim}goal {}{label}: ... |- {claim}{dim:#}\n", index + 1)
        };
        self.goal(self.current) + &others.take(MOST_OTHERS).map(line).collect::<String>()
    }

    pub(super) fn all_goals(&self) -> String {
        let all: String = (0..self.goals().len()).map(|index| self.goal(index)).collect();
        if all.is_empty() { self.current_goal() } else { all }
    }

    /// Moves to the goal of this number or label.
    pub(super) fn go_to(&mut self, which: &str) -> anyhow::Result<String> {
        let goals = self.goals();
        let is_meant =
            |index: &usize| which.parse() == Ok(index + 1) || goals[*index].label() == Some(which);
        let found = (0..goals.len()).find(is_meant);
        self.current =
            found.with_context(|| format!("there is no goal `{which}`; :goals shows them"))?;
        Ok(self.current_goal())
    }

    pub(super) fn step_aside(&mut self, by: isize) -> String {
        let count = self.goals().len().max(1) as isize;
        self.current = (self.current as isize + by).rem_euclid(count) as usize;
        self.current_goal()
    }

    pub(super) fn undo(&mut self) -> anyhow::Result<String> {
        let step = self.stages[self.now].step.as_ref().context("there is no step to undo")?;
        (self.current, self.now) = (step.goal, self.now - 1);
        Ok(self.current_goal())
    }

    pub(super) fn redo(&mut self) -> anyhow::Result<String> {
        ensure!(self.now + 1 < self.stages.len(), "there is no step to redo");
        self.advance()
    }

    pub(super) fn apply(&mut self, line: &str, cancel: &Cancel) -> anyhow::Result<String> {
        ensure!(self.is_open(), NO_GOALS);
        // In a file a `;` leads on to the next tactic, and so it does here.
        let text = Fragment::from_text(line.trim_end_matches(';'));
        let script = text.and_then(|text| text.script()).map_err(Refusal::from)?;
        let before = &self.stages[self.now].state;
        let (state, outcome) = self.prover.step(before, self.current, &script, cancel);
        let state = state.ok_or_else(|| self.refusal(&outcome, cancel))?;
        let count = state.goals().len() + 1 - before.goals().len();
        let left: Vec<&Goal> = state.goals().skip(self.current).take(count).collect();
        let remarks: String =
            outcome.remarks.iter().map(|r| terminal::indented(&r.text, 2)).collect();
        if matches!(left[..], [same] if same.sequent() == self.goals()[self.current].sequent()) {
            return Ok(remarks + "The goal is unchanged.\n");
        }
        let left = left.into_iter().map(|goal| goal.label().map(str::to_owned)).collect();
        self.stages.truncate(self.now + 1);
        let step = Some(Step { script, goal: self.current, left });
        self.stages.push(Stage { state, step });
        Ok(remarks + &self.advance()?)
    }

    /// Why a step failed, with the goals at which automation gave up.
    fn refusal(&self, outcome: &Outcome, cancel: &Cancel) -> Refusal {
        if cancel.is_cancelled() {
            return Refusal("\nStopped. The goals are as they were.\n".to_owned());
        }
        let fault = outcome.diagnostic.iter().map(|fault| Refusal::from(fault.clone()).0);
        let obstacles = outcome.goals.iter().filter(|goal| goal.reason.is_some());
        let stuck =
            |goal| render::goal("it stopped at", goal, self.prover.printer(), terminal::width());
        Refusal(fault.chain(obstacles.map(stuck)).collect())
    }

    /// Goes on to the next stage. Only the kernel's theorem of the statement counts as the end.
    fn advance(&mut self) -> anyhow::Result<String> {
        let Stage { state, step } = &self.stages[self.now + 1];
        let green = Style::new().fg_color(Some(AnsiColor::Green.into())).bold();
        let Some(last) = state.goals().len().checked_sub(1) else {
            let outcome = self.prover.conclude_and_review(state.finish());
            if let Some(fault) = outcome.diagnostic {
                bail!(Refusal::from(fault));
            }
            self.now += 1;
            let warnings =
                outcome.warnings.iter().map(|at| render::warning(at, &Renderer::styled()));
            return Ok(format!(
                "{green}proved{green:#} {}\n{}{}",
                terminal::inert(&self.name),
                warnings.collect::<String>(),
                self.script()
            ));
        };
        let is_closed = step.as_ref().is_some_and(|step| step.left.is_empty());
        self.current = step.as_ref().map_or(0, |step| step.goal).min(last);
        self.now += 1;
        let news = if is_closed { format!("  {green}closed{green:#}\n") } else { String::new() };
        Ok(news + &self.current_goal())
    }

    /// The rules that fit each formula of the current goal, or more about those that fit one.
    pub(super) fn rules(&self, written: Option<&str>) -> anyhow::Result<String> {
        rules::of_goal(self.goals().get(self.current).context(NO_GOALS)?.sequent(), written)
    }

    /// The steps so far as a proof for a file.
    pub(super) fn script(&self) -> String {
        let steps = self.stages[..=self.now].iter().filter_map(|stage| stage.step.as_ref());
        script::assemble(steps, self.goals().len())
    }
}

const NO_GOALS: &str = "no goal is open; :prove starts another proof, and :undo goes back";
