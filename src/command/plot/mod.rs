//! `dlproof plot`: a picture of a theorem's program, by simulation.

mod background;
mod frame;
mod svg;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::{Cancel, Options, Prover, StatedTheorem};
use anyhow::{Context as _, anyhow, ensure};
use dlproof_parser::internal::closest;
use dlproof_tactics::Context;
use dlproof_tactics::internal::{Point, Run, Settings, Simulator};

use super::page::Page;
use super::{Exit, render, subject};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A .dl file or a KeYmaera X archive
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: PathBuf,
    /// The theorem, unless the file has only one
    theorem: Option<String>,
    /// The SVG file to write, or - for standard output [default: the theorem's name with .svg]
    #[arg(long, short, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// The variable to draw across, or `time`
    #[arg(long, short, value_name = "VARIABLE")]
    x: Option<String>,
    /// The variable to draw upwards; without --x it is drawn against time
    #[arg(long, short, value_name = "VARIABLE")]
    y: Option<String>,
    /// Give a constant its value, or a variable its initial value; may be repeated
    #[arg(long, value_name = "NAME=NUMBER", value_parser = setting)]
    set: Vec<Setting>,
    /// How long a run lasts at most, in the model's time
    #[arg(long, value_name = "T", value_parser = duration, default_value = "5")]
    time: f64,
    /// How many runs to draw
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=200), default_value = "8")]
    runs: u16,
    /// The most rounds of each loop [default: 100, or 12 without an ODE]
    #[arg(long, value_name = "N")]
    rounds: Option<usize>,
    /// Another seed gives other runs
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
    /// The time limit for finding out whether the kernel can refute the theorem
    #[arg(long, value_name = "SECONDS", value_parser = super::check::seconds, default_value = "3")]
    timeout: Duration,
}

#[derive(Clone)]
struct Setting {
    name: String,
    value: f64,
}

fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite())
}

fn setting(text: &str) -> Result<Setting, &'static str> {
    let parts = text.split_once('=').and_then(|(name, value)| Some((name.trim(), number(value)?)));
    let (name, value) = parts.ok_or("write a name and a decimal number, as in c=1.5")?;
    Ok(Setting { name: name.to_owned(), value })
}

fn duration(text: &str) -> Result<f64, &'static str> {
    number(text).filter(|time| *time > 0.0).ok_or("write a positive number")
}

/// What is measured along an axis.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Axis {
    Quantity(usize),
    Time,
    /// The number of assignments so far, for a program in which no time passes.
    Step,
}

impl Axis {
    fn quantity(self) -> Option<usize> {
        if let Axis::Quantity(index) = self { Some(index) } else { None }
    }

    fn of(self, step: usize, point: &Point) -> f64 {
        match self {
            Axis::Quantity(index) => point.values[index],
            Axis::Time => point.time,
            Axis::Step => step as f64,
        }
    }
}

struct Counterexample {
    run: Run,
    /// Whether the kernel proved that the statement fails on it.
    is_checked: bool,
}

/// All that a picture shows.
struct Scene<'a> {
    title: &'a str,
    simulator: &'a Simulator,
    /// The name of each of the simulator's quantities.
    names: Vec<String>,
    postcondition: String,
    /// The first is the one whose constants all have.
    runs: Vec<Run>,
    counterexample: Option<Counterexample>,
    axes: [Axis; 2],
}

impl Scene<'_> {
    fn all_runs(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().chain(self.counterexample.as_ref().map(|found| &found.run))
    }

    fn places(&self, run: &Run) -> Vec<[f64; 2]> {
        let place = |(step, point)| self.axes.map(|axis| axis.of(step, point));
        run.points().iter().enumerate().map(place).collect()
    }

    fn label(&self, axis: Axis) -> &str {
        match axis {
            Axis::Quantity(index) => &self.names[index],
            Axis::Time => "time",
            Axis::Step => "step",
        }
    }

    /// The axes that were asked for. Otherwise the variables that move and matter come first, and clocks last.
    fn choose_axes(&self, arguments: &Arguments) -> anyhow::Result<[Axis; 2]> {
        let moves = || self.all_runs().flat_map(|run| run.points().windows(2));
        let time = if moves().any(|pair| pair[1].time > 0.0) { Axis::Time } else { Axis::Step };
        let named = |name: &String| match find(&self.names, name) {
            Err(_) if name == "time" => Ok(time),
            found => found.map(Axis::Quantity),
        };
        let rise = |index: usize, pair: &[Point]| pair[1].values[index] - pair[0].values[index];
        let flows = |index: usize| {
            let differs_from = |rate: f64| {
                let mut flows = moves().filter(|pair| !pair[1].is_jump);
                flows.any(|p| (rise(index, p) - rate * (p[1].time - p[0].time)).abs() > 1e-7)
            };
            differs_from(0.0) && differs_from(1.0)
        };
        let matters = self.simulator.postcondition().free();
        let mut ranked: Vec<usize> =
            (0..self.names.len()).filter(|&index| self.simulator.changes(index)).collect();
        ranked.sort_by_cached_key(|&index| {
            (!self.simulator.quantities()[index].free().meets(matters), !flows(index))
        });
        let none = || anyhow!("its program changes no variable to draw");
        let axes = match (arguments.x.as_ref().map(named), arguments.y.as_ref().map(named)) {
            (Some(x), Some(y)) => [x?, y?],
            (None, Some(y)) => [time, y?],
            (Some(x), None) => {
                let x = x?;
                [x, ranked.into_iter().map(Axis::Quantity).find(|y| *y != x).unwrap_or(time)]
            }
            (None, None) => {
                let (&first, others) = ranked.split_first().ok_or_else(none)?;
                match others.iter().find(|&&second| flows(first) && flows(second)) {
                    Some(&second) => [first, second].map(Axis::Quantity),
                    None => [time, Axis::Quantity(first)],
                }
            }
        };
        ensure!(axes[0] != axes[1], "the two axes are the same");
        Ok(axes)
    }
}

fn find(names: &[String], name: &str) -> anyhow::Result<usize> {
    names.iter().position(|known| known == name).ok_or_else(|| {
        let hint = match closest(name, names.iter().map(String::as_str)) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("it has `{}`", names.join("`, `")),
        };
        anyhow!("the statement has no `{name}`; {hint}")
    })
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Exit> {
    subject::on_large_stack(|| {
        let mut options = Options::default();
        options.timeout = arguments.timeout;
        let module = subject::load(&arguments.file, options)?;
        let theorem = subject::choose(&module, arguments.theorem.as_deref())?;
        let Ok(prover) = theorem.prover().inspect_err(subject::show) else {
            return Ok(Exit::NotAllProved);
        };
        let picture = draw(&theorem, &prover, arguments)
            .with_context(|| format!("cannot plot `{}`", theorem.name()))?;
        let plain = |c: char| if c.is_alphanumeric() { c } else { '_' };
        let stem: String = theorem.name().chars().map(plain).take(60).collect();
        let default = PathBuf::from(stem + ".svg");
        let path = arguments.output.as_ref().unwrap_or(&default);
        if path == Path::new("-") {
            std::io::stdout().write_all(picture.as_bytes())?;
        } else {
            Page::create(path)?.write(&picture)?;
            writeln!(std::io::stdout(), "wrote {}", render::inert(&path.to_string_lossy()))?;
        }
        Ok(Exit::Success)
    })
}

fn draw(theorem: &StatedTheorem, prover: &Prover, arguments: &Arguments) -> anyhow::Result<String> {
    let (simulator, printer) = (&Simulator::new(prover.statement())?, prover.printer());
    let plain = printer.clone().expanded();
    let names: Vec<String> = simulator.quantities().iter().map(|name| plain.term(name)).collect();
    let mut settings = Settings::default();
    let has_ode = (0..names.len()).any(|index| simulator.evolves(index));
    settings.rounds = arguments.rounds.unwrap_or(if has_ode { settings.rounds } else { 12 });
    (settings.horizon, settings.seed) = (arguments.time, arguments.seed);
    settings.runs = arguments.runs.into();
    for Setting { name, value } in &arguments.set {
        settings.fixed.push((find(&names, name)?, *value));
    }

    let (cx, outcome) = (&Context::new(), theorem.check(&Cancel::new()));
    let checked = outcome.refutation.as_ref().and_then(|found| simulator.replay(cx, found));
    let fits = |run: &Run| settings.fixed.iter().all(|&(at, is)| run.points()[0].values[at] == is);
    let counterexample = match checked.filter(fits) {
        Some(run) => Some(Counterexample { run, is_checked: true }),
        None if outcome.status.holds() => None,
        None => {
            simulator.falsify(cx).filter(fits).map(|run| Counterexample { run, is_checked: false })
        }
    };
    // One picture has room for one value of each constant.
    if let Some(Counterexample { run, .. }) = &counterexample {
        let start = run.points()[0].values.iter().copied().enumerate();
        settings.fixed.extend(start.filter(|&(index, _)| !simulator.changes(index)));
    }
    let runs = match simulator.runs(cx, &settings) {
        Err(_) if counterexample.is_some() => Vec::new(),
        runs => runs?,
    };
    let postcondition = printer.clone().at_most(60).formula(simulator.postcondition());
    let (title, axes) = (theorem.name(), [Axis::Time; 2]);
    let mut scene = Scene { title, simulator, names, postcondition, runs, counterexample, axes };
    scene.axes = scene.choose_axes(arguments)?;
    Ok(svg::draw(&scene))
}
