//! A counterexample as a table of the states that its run passes.

use dlproof_kernel::{Expr, FormulaKind, Sequent, TermKind};
use dlproof_tactics::Notation;
use dlproof_tactics::internal::{Breach, Run, Stage};

use crate::Outcome;
use crate::check::Quoting;

/// Of more rows than this, those in the middle are only counted.
const MOST_ROWS: usize = 24;

pub(super) struct Story {
    /// What the run does not change, with its value.
    pub(super) constants: Vec<Quantity>,
    /// What it changes.
    pub(super) variables: Vec<String>,
    pub(super) steps: Vec<Step>,
    pub(super) ending: Option<Ending>,
}

pub(super) struct Quantity {
    pub(super) name: String,
    pub(super) value: f64,
}

pub(super) struct Step {
    /// Of the outermost loop, from 1.
    pub(super) round: Option<usize>,
    pub(super) time: f64,
    /// Nothing for a variable that is written before it is read, and has not been yet.
    pub(super) values: Vec<Option<f64>>,
    /// The assignments or the ODE that lead here. It is empty at the start.
    pub(super) after: String,
}

/// The part of the claim that fails.
pub(super) struct Ending {
    pub(super) formula: String,
    /// The same with the values of its sides, if it is a comparison.
    evaluated: Option<String>,
}

/// A decimal of at most this many significant digits.
pub(super) fn decimal(value: f64, digits: usize) -> String {
    let short = format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0;
    if short == 0.0 || (1e-5..1e10).contains(&short.abs()) {
        short.to_string()
    } else {
        format!("{short:e}")
    }
}

impl Ending {
    fn of(breach: &Breach, quoting: &Quoting) -> Ending {
        use dlproof_kernel::Relation::{Eq, Ge, Gt, Le, Lt, Ne};
        let evaluated = breach.sides.and_then(|[left, right]| {
            let FormulaKind::Compare(relation, ..) = breach.formula.kind() else { return None };
            let sign = match relation {
                Eq => "=",
                Ne => "!=",
                Lt => "<",
                Le => "<=",
                Gt => ">",
                Ge => ">=",
            };
            let tells_apart = |digits: &usize| decimal(left, *digits) != decimal(right, *digits);
            let digits = (6..10).find(tells_apart).unwrap_or(6);
            Some(format!("{} {sign} {}", decimal(left, digits), decimal(right, digits)))
        });
        Ending { formula: quoting.spelled(&(&breach.formula).into()), evaluated }
    }

    pub(super) fn text(&self) -> String {
        let values = self.evaluated.as_ref().map(|text| format!(": it reads {text}"));
        format!("`{}` fails{}", self.formula, values.unwrap_or_default())
    }
}

impl Story {
    /// The story of the counterexample, checked or not, if that has a run with any step.
    pub(super) fn of(outcome: &Outcome) -> Option<Story> {
        let run = outcome.run().filter(|run| run.stages().len() > 1)?;
        Some(Story::new(run, outcome.statement.as_ref()?, &outcome.quoting()?))
    }

    fn new(run: &Run, statement: &Sequent, notation: &Quoting) -> Story {
        let (names, stages) = (Vec::from_iter(run.quantities()), run.stages());
        let is_written = |slot: usize, stage: usize| {
            stages[stage].after.iter().any(|step| names[slot].free().meets(step.written()))
        };
        let is_read = |slot: usize| match names[slot].kind() {
            TermKind::Var(var) => statement.formulas().any(|formula| formula.free().contains(var)),
            _ => true,
        };
        let first_write = |slot: usize| (0..stages.len()).find(|&stage| is_written(slot, stage));
        let (changed, kept): (Vec<usize>, Vec<usize>) =
            (0..names.len()).partition(|&slot| first_write(slot).is_some());
        let known_from =
            |&slot: &usize| if is_read(slot) { 0 } else { first_write(slot).unwrap_or(0) };
        let known_from = Vec::from_iter(changed.iter().map(known_from));
        let name = |slot: usize| notation.expr(&names[slot].into());
        let step = |(index, stage): (usize, &Stage)| {
            let value =
                |(&slot, &from): (&usize, &usize)| (index >= from).then(|| stage.values[slot]);
            let after = stage.after.iter().map(|program| notation.expr(&Expr::from(program)));
            Step {
                round: stage.round,
                time: stage.time,
                values: changed.iter().zip(&known_from).map(value).collect(),
                after: Vec::from_iter(after).join(" "),
            }
        };
        let constant = |slot: usize| Quantity { name: name(slot), value: stages[0].values[slot] };
        Story {
            constants: kept.into_iter().filter(|&slot| is_read(slot)).map(constant).collect(),
            variables: changed.iter().copied().map(name).collect(),
            steps: stages.iter().enumerate().map(step).collect(),
            ending: run.breach().map(|breach| Ending::of(breach, notation)),
        }
    }

    /// Lines of about this width. What leads to a state is cut short to fit.
    pub(super) fn table(&self, width: usize) -> String {
        let number = |value: f64| decimal(value, 6);
        let column = |heading: &str, cell: &dyn Fn(&Step) -> Option<String>| {
            let cells = self.steps.iter().map(|step| cell(step).unwrap_or_default());
            let cells = Vec::from_iter([heading.to_owned()].into_iter().chain(cells));
            let room = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
            Vec::from_iter(cells.iter().map(|cell| format!("{cell:>room$}  ")))
        };
        let mut columns = Vec::new();
        if self.steps.iter().any(|step| step.round.is_some()) {
            columns.push(column("round", &|step| step.round.map(|round| round.to_string())));
        }
        if self.steps.iter().any(|step| step.time > 0.0) {
            columns.push(column("time", &|step| Some(number(step.time))));
        }
        for (index, name) in self.variables.iter().enumerate() {
            columns.push(column(name, &|step| step.values[index].map(number)));
        }
        let labels =
            ["after", "the start"].into_iter().chain(self.steps[1..].iter().map(|at| &*at.after));
        let row = |(index, label): (usize, &str)| {
            let cells: String = columns.iter().map(|column| column[index].as_str()).collect();
            let room = width.saturating_sub(cells.chars().count()).max(30);
            match label.char_indices().nth(room) {
                None => cells + label,
                Some(_) => cells + &String::from_iter(label.chars().take(room - 3)) + "...",
            }
        };
        let mut lines = Vec::from_iter(labels.enumerate().map(row));
        if let Some(hidden) = self.steps.len().checked_sub(MOST_ROWS).filter(|hidden| *hidden > 1) {
            let start = MOST_ROWS / 2;
            lines.splice(start..start + hidden, [format!("... {hidden} more steps ...")]);
        }
        let constants =
            self.constants.iter().map(|at| format!("{} = {}", at.name, number(at.value)));
        let given = constants
            .reduce(|list, next| format!("{list}, {next}"))
            .map(|list| format!("with {list}"));
        let ending =
            self.ending.as_ref().map_or("the rest of the claim fails".into(), Ending::text);
        let ending = [format!("and there {ending}")];
        Vec::from_iter(given.into_iter().chain(lines).chain(ending)).join("\n")
    }
}

/// The counterexample of an outcome, checked or not, for people.
pub(super) fn text(outcome: &Outcome, width: usize) -> Option<String> {
    let recipe = outcome.counterexample().or_else(|| outcome.unchecked_counterexample())?;
    let Some(story) = Story::of(outcome) else {
        let ending = ending(outcome).map(|ending| format!("\nand there {}", ending.text()));
        return Some(recipe + &ending.unwrap_or_default());
    };
    let meanings = recipe.lines().filter(|line| line.starts_with("where `"));
    Some(meanings.fold(story.table(width), |text, line| text + "\n" + line))
}

/// What fails at the end of the counterexample, if that is known.
pub(super) fn ending(outcome: &Outcome) -> Option<Ending> {
    let checked = outcome.refutation.as_ref().and_then(|refutation| refutation.breach());
    let breach = checked.or_else(|| outcome.run()?.breach())?;
    Some(Ending::of(breach, &outcome.quoting()?))
}
