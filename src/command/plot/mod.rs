//! `dlproof plot`: a picture of a theorem's program, by simulation.

mod background;
mod elements;
mod frame;
mod horizon;
mod panel;
mod scene;
mod svg;
mod terrain;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Context as _;
use dlproof_tactics::internal::{Run, Settings, Simulator, proved_tube};
use dlproof_tactics::{Context, Notation};

use self::scene::{Counterexample, Scene, find, of_interest};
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
    /// How long a run lasts at most, in the model's time [default: until the runs settle, swing a few times or end]
    #[arg(long, value_name = "T", value_parser = duration)]
    time: Option<f64>,
    /// How many runs to draw
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=200), default_value = "8")]
    runs: u16,
    /// The most rounds of each loop [default: 500, or 12 without an ODE]
    #[arg(long, value_name = "N")]
    rounds: Option<usize>,
    /// Another seed gives other runs
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
    /// Also draw a tube about all runs, which the kernel proves; for one ODE with bounded starts and time
    #[arg(long)]
    tube: bool,
    /// The time limit for finding out whether the kernel can refute the theorem, and that for the tube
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
    settings.rounds = arguments.rounds.unwrap_or(if has_ode { 500 } else { 12 });
    settings.seed = arguments.seed;
    settings.runs = arguments.runs.into();
    for Setting { name, value } in &arguments.set {
        settings.fixed.push((find(&names, name)?, *value));
    }

    let (cx, outcome) = (&Context::new(), theorem.check(&Cancel::new()));
    let checked = outcome.refutation.as_ref().and_then(|found| found.run().cloned());
    // A run with bodies put in for symbols is one of another program.
    let checked = checked.filter(|_| simulator.bodyless_symbol().is_none());
    let checked = checked.filter(|run| run.quantities().eq(simulator.quantities()));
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
    let mut tube = Vec::new();
    if arguments.tube {
        tube = proved_tube(&prover.context(arguments.timeout, &Cancel::new()), prover.statement())
            .map_err(|error| match error.is_interruption() {
                true => {
                    anyhow::anyhow!("the time ran out before there was a tube; raise --timeout")
                }
                false => anyhow::anyhow!("there is no tube: {}", prover.describe(&error)),
            })?;
    }
    let tube_end = tube.iter().map(|slab| slab.times[1]).reduce(f64::max).filter(|end| *end > 0.0);
    settings.horizon = arguments.time.or(tube_end).unwrap_or_else(|| {
        let asked = [&arguments.x, &arguments.y]
            .into_iter()
            .flatten()
            .filter_map(|name| find(&names, name).ok());
        let watched = Some(Vec::from_iter(asked)).filter(|asked| !asked.is_empty());
        let own = horizon::find(
            cx,
            simulator,
            &settings,
            &watched.unwrap_or_else(|| of_interest(simulator)),
        );
        // The counterexample must neither be longer than the rest, nor be lost beside it.
        let end =
            counterexample.as_ref().and_then(|found| found.run.points().last()).map(|end| end.time);
        end.filter(|end| *end > 0.0).map_or(own, |end| own.clamp(1.2 * end, 5.0 * end))
    });
    let mut runs = match simulator.runs(cx, &settings) {
        Err(_) if counterexample.is_some() => Vec::new(),
        runs => runs?,
    };
    if let Some(Counterexample { run, .. }) = &counterexample
        && of_interest(simulator)
            .iter()
            .all(|&at| span([run], at) < span(runs.iter().chain([run]), at) / 10.0)
    {
        // Beside runs from far away it would be a speck, so these start where it does.
        settings.fixed = run.points()[0].values.iter().copied().enumerate().collect();
        runs = simulator.runs(cx, &settings).unwrap_or(runs);
    }
    let postcondition = prover.quoting().expr(&simulator.postcondition().into());
    let (title, gauges, panels) = (theorem.name(), Vec::new(), Vec::new());
    let mut scene = Scene {
        title,
        simulator,
        printer,
        names,
        postcondition,
        runs,
        counterexample,
        tube,
        gauges,
        panels,
    };
    scene.arrange(arguments.x.as_deref(), arguments.y.as_deref())?;
    Ok(svg::draw(&scene))
}

/// How far the values of a quantity lie apart.
fn span<'a>(runs: impl IntoIterator<Item = &'a Run>, quantity: usize) -> f64 {
    let values = runs.into_iter().flat_map(Run::points).map(|point| point.values[quantity]);
    let (low, high) =
        values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    high - low
}
