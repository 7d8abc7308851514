//! Which rules fit a goal.

use std::time::Duration;

use anyhow::Context as _;
use dlproof_kernel::{Binding, Formula, Position, Sequent, Symbol, Term, Var};
use dlproof_tactics::internal::{Argument, Arity, Entry, Sort, entries};
use dlproof_tactics::{Context, Error, Goal, Locator};

use crate::command::manual;

/// The rules that fit each formula, or more about those that fit the one whose position is `written`.
pub(super) fn of_goal(goal: &Sequent, written: Option<&str>) -> anyhow::Result<String> {
    let left = (0..goal.antecedent().len()).map(|at| (-(at as isize) - 1, Position::left(at)));
    let right = (0..goal.succedent().len()).map(|at| (at as isize + 1, Position::right(at)));
    let mut positions = left.chain(right);
    let Some(written) = written else {
        // Those that fit a formula of which nothing is known would be on every line.
        let unknown = [(); 2].map(|()| Formula::property(Symbol::new("P")));
        let blank = Sequent::new(unknown.clone(), unknown);
        let general = [Position::left(0), Position::right(0)].map(|at| fitting(&blank, at));
        let is_general =
            |rule: &&Entry| general.iter().flatten().any(|any| any.name() == rule.name());
        let line = |(number, position)| {
            let own = fitting(goal, position).into_iter().filter(|rule| !is_general(rule));
            let names: Vec<&str> = own.map(Entry::name).collect();
            format!(
                "{number:>6}  {}\n",
                if names.is_empty() { "(none)".into() } else { names.join(" ") }
            )
        };
        let hint = "  `:rules 1` explains these, and adds those that fit any formula.\n";
        return Ok(positions.map(line).collect::<String>() + hint);
    };
    let found = positions.find(|(number, _)| written.parse() == Ok(*number));
    let (_, position) = found.with_context(|| format!("the goal has no formula `{written}`"))?;
    let rules = fitting(goal, position);
    rules.iter().map(|rule| Ok(manual::page(rule.name())?.line())).collect()
}

/// The built-in rules that work on a formula of the shape of the one at `position`. Their side conditions may
/// still fail. Tactics that work on a whole goal are left out.
fn fitting(goal: &Sequent, position: Position) -> Vec<&'static Entry> {
    // A rule looks for its formula first, and what takes longer than this has found it.
    const GLANCE: Duration = Duration::from_millis(100);
    let nowhere = Position::right(goal.succedent().len());
    let attempt = |entry: &Entry, goal: &Sequent, position| {
        let tactic = entry.call(placeholders(entry))?.at(Locator::Position(position, vec![]));
        tactic.run(&Context::new().with_timeout(GLANCE), &Goal::new(goal.clone()))
    };
    let fits = |entry: &&Entry| {
        let chooses = matches!(
            attempt(entry, &Sequent::new([], []), nowhere),
            Err(Error::Kernel(dlproof_kernel::Error::NoFormula(_)))
        );
        chooses && !matches!(attempt(entry, goal, position), Err(Error::NoMatch(_)))
    };
    entries().filter(fits).collect()
}

/// Some argument for each parameter that needs one.
fn placeholders(entry: &Entry) -> Vec<Argument> {
    let fresh = Var::new("?");
    let needed = entry.parameters().iter().filter(|parameter| parameter.arity != Arity::Optional);
    let argument = |sort| match sort {
        Sort::Formula => Argument::Formula(Formula::truth(true)),
        Sort::Variable => Argument::Variable(fresh.clone()),
        Sort::Assignment => Argument::Assignment(Binding::new(&fresh, 0)),
        Sort::Equation => Argument::Equation(Binding::new(&fresh, 0)),
        _ => Argument::Term(Term::from(1)),
    };
    needed.map(|parameter| argument(parameter.sort)).collect()
}
