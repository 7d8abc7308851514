//! What a picture shows, and along which axes.

use anyhow::{anyhow, ensure};
use dlproof_parser::Printer;
use dlproof_parser::internal::closest;
use dlproof_tactics::internal::{Point, Run, Simulator, Slab};

use super::terrain::{Gauge, Terrain};

/// Unless axes are asked for, this many variables and this many gauges get a panel.
const MOST_VARIABLES: usize = 4;
const MOST_GAUGES: usize = 2;

/// What is measured along an axis.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Axis {
    Quantity(usize),
    /// The term of the scene's gauge of this index.
    Gauge(usize),
    Time,
    /// The number of assignments so far, for a program in which no time passes.
    Step,
}

impl Axis {
    pub(super) fn quantity(self) -> Option<usize> {
        if let Axis::Quantity(index) = self { Some(index) } else { None }
    }

    pub(super) fn is_time(self) -> bool {
        matches!(self, Axis::Time | Axis::Step)
    }
}

/// The axes of one panel: across, and upwards.
pub(super) type Axes = [Axis; 2];

pub(super) struct Counterexample {
    pub(super) run: Run,
    /// Whether the kernel proved that the statement fails on it.
    pub(super) is_checked: bool,
}

/// All that a picture shows.
pub(super) struct Scene<'a> {
    pub(super) title: &'a str,
    pub(super) simulator: &'a Simulator,
    pub(super) printer: &'a Printer,
    /// The name of each of the simulator's quantities.
    pub(super) names: Vec<String>,
    pub(super) postcondition: String,
    /// The first is the one whose constants all have.
    pub(super) runs: Vec<Run>,
    pub(super) counterexample: Option<Counterexample>,
    /// Empty unless it was asked for.
    pub(super) tube: Vec<Slab>,
    pub(super) gauges: Vec<Gauge>,
    /// From the top down.
    pub(super) panels: Vec<Axes>,
}

/// The variables of the postcondition that the program changes, or if there is none, all that it changes.
pub(super) fn of_interest(simulator: &Simulator) -> Vec<usize> {
    let changed = (0..simulator.quantities().len()).filter(|&index| simulator.changes(index));
    let matters = |index: &usize| {
        simulator.quantities()[*index].free().meets(simulator.postcondition().free())
    };
    let (read, others): (Vec<usize>, _) = changed.partition(matters);
    let mut chosen = if read.is_empty() { others } else { read };
    chosen.sort_by_key(|&index| !simulator.evolves(index));
    chosen.truncate(MOST_VARIABLES);
    chosen
}

impl Scene<'_> {
    pub(super) fn all_runs(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().chain(self.counterexample.as_ref().map(|found| &found.run))
    }

    pub(super) fn places(&self, axes: Axes, run: &Run) -> Vec<[f64; 2]> {
        let place = |(step, point): (usize, &Point)| {
            axes.map(|axis| match axis {
                Axis::Quantity(index) => point.values[index],
                Axis::Gauge(index) => self.simulator.value(&self.gauges[index].term, &point.values),
                Axis::Time => point.time,
                Axis::Step => step as f64,
            })
        };
        run.points().iter().enumerate().map(place).collect()
    }

    /// Opposite corners of each slab of the tube, if it has bounds along both axes.
    pub(super) fn slabs(&self, axes: Axes) -> Vec<[[f64; 2]; 2]> {
        let corners = |slab: &Slab| {
            let ends = |axis| match axis {
                Axis::Time => Some(slab.times),
                Axis::Quantity(index) => {
                    let quantity = &self.simulator.quantities()[index];
                    slab.bounds.iter().find(|(name, _)| name == quantity).map(|(_, ends)| *ends)
                }
                Axis::Gauge(_) | Axis::Step => None,
            };
            let (across, up) = (ends(axes[0])?, ends(axes[1])?);
            Some([0, 1].map(|end| [across[end], up[end]]))
        };
        self.tube.iter().filter_map(corners).collect()
    }

    pub(super) fn label(&self, axis: Axis) -> String {
        match axis {
            Axis::Quantity(index) => self.names[index].clone(),
            Axis::Gauge(index) => self.printer.term(&self.gauges[index].term),
            Axis::Time => "time".to_owned(),
            Axis::Step => "step".to_owned(),
        }
    }

    /// What lies behind a panel, with the constants of `run`.
    pub(super) fn terrain(&self, axes: Axes, run: &Run) -> Terrain<'_> {
        match axes[1] {
            Axis::Gauge(index) => {
                self.gauges[index].terrain(self.simulator, &run.points()[0].values)
            }
            _ => Terrain::Slice(self.simulator.slice(axes.map(Axis::quantity), run)),
        }
    }

    /// One panel with the axes that were asked for. Without any, the postcondition's variables and gauges over time.
    pub(super) fn arrange(&mut self, x: Option<&str>, y: Option<&str>) -> anyhow::Result<()> {
        let takes_time = self.all_runs().flat_map(Run::points).any(|point| point.time > 0.0);
        let time = if takes_time { Axis::Time } else { Axis::Step };
        let named = |name: &str| match find(&self.names, name) {
            Err(_) if name == "time" => Ok(time),
            found => found.map(Axis::Quantity),
        };
        let variables = Vec::from_iter(of_interest(self.simulator).into_iter().map(Axis::Quantity));
        let axes = match (x.map(named).transpose()?, y.map(named).transpose()?) {
            (None, None) => return self.arrange_over(time, &variables),
            (x, Some(y)) => [x.unwrap_or(time), y],
            (Some(x), None) => {
                let evolving = (0..self.names.len())
                    .filter(|&at| self.simulator.evolves(at))
                    .map(Axis::Quantity);
                [x, variables.into_iter().chain(evolving).find(|y| *y != x).unwrap_or(time)]
            }
        };
        ensure!(axes[0] != axes[1], "the two axes are the same");
        self.panels = vec![axes];
        Ok(())
    }

    fn arrange_over(&mut self, time: Axis, variables: &[Axis]) -> anyhow::Result<()> {
        ensure!(!variables.is_empty(), "its program changes no variable to draw");
        let (mut gauges, has_other_relation) = Gauge::all(self.simulator);
        let is_known = |gauge: &Gauge| {
            let mut points = self.all_runs().flat_map(Run::points);
            points.all(|point| self.simulator.value(&gauge.term, &point.values).is_finite())
        };
        gauges.retain(is_known);
        self.gauges = gauges;
        let gauges = (0..self.gauges.len().min(MOST_GAUGES)).map(Axis::Gauge);
        self.panels = variables.iter().copied().chain(gauges).map(|up| [time, up]).collect();
        // Only their plane shows how two variables are related by more than comparisons.
        if let (&[across, up], true) = (variables, has_other_relation)
            && variables
                .iter()
                .filter_map(|axis| axis.quantity())
                .all(|at| self.simulator.evolves(at))
        {
            self.panels.push([across, up]);
        }
        Ok(())
    }
}

pub(super) fn find(names: &[String], name: &str) -> anyhow::Result<usize> {
    names.iter().position(|known| known == name).ok_or_else(|| {
        let hint = match closest(name, names.iter().map(String::as_str)) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("it has `{}`", names.join("`, `")),
        };
        anyhow!("the statement has no `{name}`; {hint}")
    })
}
