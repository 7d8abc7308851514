//! `dlproof plot`: a picture of a theorem's program, by simulation.

mod background;
mod frame;
mod scene;
mod svg;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Context as _;
use dlproof_tactics::Context;
use dlproof_tactics::internal::{Run, Settings, Simulator};

use self::scene::{Axis, Counterexample, Scene, find};
use super::destination::Destination;
use super::exit::Exit;
use super::values::{number, seconds};
use super::{render, subject, terminal};
use crate::stack::on_large_stack;
use crate::{Cancel, Options, Prover, Session, StatedTheorem};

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
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "3")]
    timeout: Duration,
}

#[derive(Clone)]
struct Setting {
    name: String,
    value: f64,
}

fn setting(text: &str) -> Result<Setting, &'static str> {
    let parts = text.split_once('=').and_then(|(name, value)| Some((name.trim(), number(value)?)));
    let (name, value) = parts.ok_or("write a name and a number, as in c=1.5 or c=3/2")?;
    Ok(Setting { name: name.to_owned(), value })
}

fn duration(text: &str) -> Result<f64, &'static str> {
    number(text).filter(|time| *time > 0.0).ok_or("write a positive number")
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Exit> {
    on_large_stack(|| plot(arguments))?
}

fn plot(arguments: &Arguments) -> anyhow::Result<Exit> {
    let mut session = Session::new(Options { timeout: arguments.timeout, ..Options::default() });
    let module = session
        .load(&arguments.file)
        .with_context(|| format!("cannot read `{}`", arguments.file.display()))?;
    let theorem = subject::choose(&module, arguments.theorem.as_deref())?;
    let Ok(prover) = theorem.prover().inspect_err(render::show) else {
        return Ok(Exit::Failure);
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
        Destination::create(path, "svg")?.write(&picture)?;
        writeln!(std::io::stdout(), "wrote {}", terminal::inert(&path.to_string_lossy()))?;
    }
    Ok(Exit::Success)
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
    let checked = outcome.refutation.as_ref().and_then(|found| found.run().cloned());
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
    scene.axes = scene.choose_axes(arguments.x.as_deref(), arguments.y.as_deref())?;
    Ok(svg::draw(&scene))
}
