//! What a picture shows, and along which axes.

use anyhow::{anyhow, ensure};
use dlproof_parser::internal::closest;
use dlproof_tactics::internal::{Point, Run, Simulator};

/// What is measured along an axis.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Axis {
    Quantity(usize),
    Time,
    /// The number of assignments so far, for a program in which no time passes.
    Step,
}

impl Axis {
    pub(super) fn quantity(self) -> Option<usize> {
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

pub(super) struct Counterexample {
    pub(super) run: Run,
    /// Whether the kernel proved that the statement fails on it.
    pub(super) is_checked: bool,
}

/// All that a picture shows.
pub(super) struct Scene<'a> {
    pub(super) title: &'a str,
    pub(super) simulator: &'a Simulator,
    /// The name of each of the simulator's quantities.
    pub(super) names: Vec<String>,
    pub(super) postcondition: String,
    /// The first is the one whose constants all have.
    pub(super) runs: Vec<Run>,
    pub(super) counterexample: Option<Counterexample>,
    pub(super) axes: [Axis; 2],
}

impl Scene<'_> {
    pub(super) fn all_runs(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().chain(self.counterexample.as_ref().map(|found| &found.run))
    }

    pub(super) fn places(&self, run: &Run) -> Vec<[f64; 2]> {
        let place = |(step, point)| self.axes.map(|axis| axis.of(step, point));
        run.points().iter().enumerate().map(place).collect()
    }

    pub(super) fn label(&self, axis: Axis) -> &str {
        match axis {
            Axis::Quantity(index) => &self.names[index],
            Axis::Time => "time",
            Axis::Step => "step",
        }
    }

    /// The axes that were asked for. Otherwise the variables that move and matter come first, and clocks last.
    pub(super) fn choose_axes(
        &self,
        x: Option<&str>,
        y: Option<&str>,
    ) -> anyhow::Result<[Axis; 2]> {
        let moves = || self.all_runs().flat_map(|run| run.points().windows(2));
        let time = if moves().any(|pair| pair[1].time > 0.0) { Axis::Time } else { Axis::Step };
        let named = |name: &str| match find(&self.names, name) {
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
        let axes = match (x.map(named), y.map(named)) {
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

pub(super) fn find(names: &[String], name: &str) -> anyhow::Result<usize> {
    names.iter().position(|known| known == name).ok_or_else(|| {
        let hint = match closest(name, names.iter().map(String::as_str)) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("it has `{}`", names.join("`, `")),
        };
        anyhow!("the statement has no `{name}`; {hint}")
    })
}
