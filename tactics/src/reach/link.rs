//! One link of a tube, and the bounds that the premises of its rule ask for.

use super::encloser::{Encloser, polynomial};
use super::lemma::{Slot, Statement};
use super::system::System;
use crate::Goal;
use crate::error::Result;
use crate::syntax::atoms::numeral;
use dlproof_algebra::taylor::{Bound, Coefficient, Frame, Model, Powers, Series};
use dlproof_kernel::Relation::Eq;
use dlproof_kernel::Term;

/// The errors' effect on their own rates is followed down to this part of the tube's width.
const COUPLING: f64 = 1.0 / 4096.0;

/// Each of its floats stands for exactly its value. [`Statement`] says what they mean.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub(super) middle: f64,
    /// Half the duration.
    pub(super) half: f64,
    pub(super) centre: Vec<Series<f64>>,
    /// The reciprocals of the gains.
    pub(super) widths: Vec<f64>,
    pub(super) frame: Frame,
    pub(super) entry: Vec<f64>,
    pub(super) drift: Vec<f64>,
}

/// The errors' coordinates in a frame, with their bounds.
pub(super) struct Walls<N> {
    frame: Frame,
    rows: Vec<Series<N>>,
    bounds: Vec<Bound<N>>,
    first_error: usize,
}

impl<N: Coefficient> Walls<N> {
    /// Bounds a quantity that is about linear in the errors, as a combination of their coordinates.
    pub(super) fn bound(&self, encloser: &mut Encloser<N>, model: &Model<N>) -> Bound<N> {
        let slope = |j| model.series.coefficient(Powers::of(self.first_error + j, 1)).rough();
        let (target, work) = (Vec::from_iter((0..self.rows.len()).map(slope)), encloser.work());
        let (mut rest, mut parts) = (model.clone(), Vec::new());
        for (index, (row, bound)) in self.rows.iter().zip(&self.bounds).enumerate() {
            let share: Series<N> = self.frame.share(&target, index).cast();
            rest.series = rest.series.minus(&share.times(row));
            let coordinate = Model { series: Series::default(), error: bound.clone() };
            parts.push(work.times_series(&share, &coordinate).error);
            work.cost += 8 * row.terms().len() as u64;
        }
        parts.push(work.magnitude(&rest));
        work.add(&parts)
    }
}

/// What is known where a link starts: the last link's walls, or the starts.
pub(super) struct Outlet<'a, N> {
    pub(super) encloser: Encloser<'a, N>,
    walls: Option<Walls<N>>,
}

impl<'a, N: Coefficient> Outlet<'a, N> {
    pub(super) fn start(system: &'a System, tolerance: f64, goal: Option<Goal>) -> Self {
        Self {
            encloser: Encloser::new(goal, &system.cube, &system.initial, tolerance),
            walls: None,
        }
    }

    pub(super) fn bound(&mut self, model: &Model<N>) -> Bound<N> {
        match &self.walls {
            Some(walls) => walls.bound(&mut self.encloser, model),
            None => self.encloser.work().magnitude(model),
        }
    }
}

/// A link where its premises are worked out: in floating point, or exactly and with their formulas.
#[derive(Clone, Copy)]
pub(super) struct Stage<'a, 'b> {
    pub(super) system: &'a System,
    pub(super) tolerance: f64,
    pub(super) link: &'b Link,
    pub(super) statement: Option<&'b Statement<'b>>,
}

impl Link {
    pub(super) fn end(&self) -> f64 {
        self.middle + self.half
    }

    pub(super) fn statement<'a>(&self, system: &'a System) -> Statement<'a> {
        Statement::new(system, |slot| match slot {
            Slot::Rate => numeral(&self.half.exact().recip()),
            Slot::Middle => numeral(&self.middle.exact()),
            Slot::Centre(j, k) => polynomial(&self.centre[j].factor_of(0, k), &system.cube),
            Slot::Gain(j) => numeral(&self.widths[j].exact().recip()),
            Slot::Frame(i, j, k) => {
                numeral(&self.frame.entry(i, j).coefficient(Powers::of(0, k)).exact())
            }
            Slot::Entry(i) => numeral(&self.entry[i].exact()),
            Slot::Drift(i) => numeral(&self.drift[i].exact()),
        })
    }
}

impl<'a> Stage<'a, '_> {
    fn all(&self) -> std::ops::Range<usize> {
        0..self.link.centre.len()
    }

    fn error<N: Coefficient>(&self, j: usize) -> Series<N> {
        Series::linear(self.system.first_error() + j, N::of(1.0))
    }

    /// The phase as a term and as a series: the variable, or 1 at the end.
    fn phase<N: Coefficient>(&self, is_end: bool) -> (Term, Series<N>) {
        match is_end {
            true => (1.into(), Series::constant(N::of(1.0))),
            false => (self.system.cube[0].clone(), Series::linear(0, N::of(1.0))),
        }
    }

    fn encloser<N: Coefficient>(&self, goal: Option<Goal>, is_end: bool) -> Encloser<'a, N> {
        let Self { system, link, statement, tolerance } = *self;
        let mut encloser = Encloser::new(goal, &system.cube, &system.lasting, tolerance);
        let ((s, phase), half) = (self.phase::<N>(is_end), N::of(link.half));
        let equation =
            |it: &Statement| if is_end { Eq.of(it.phase(), 1) } else { Eq.of(&s, it.phase()) };
        let timed = encloser.record.given(|| statement.map(equation));
        let time = Series::constant(N::of(link.middle)).plus(&phase.scaled(&half));
        encloser.solve(
            &(&system.names.time).into(),
            time,
            &if is_end { half } else { half.negated() },
            timed,
        );
        for j in self.all() {
            let (name, width) = (&system.names.errors[j], N::of(link.widths[j]));
            let equation = encloser.record.given(|| Some(Eq.of(name, statement?.error(j, &s))));
            let centre: Series<N> = link.centre[j].cast();
            let centre = if is_end { centre.at(0, 1.0) } else { centre };
            let series = centre.plus(&self.error(j).scaled(&width));
            encloser.solve(
                &(&system.coordinates[j].var).into(),
                series,
                &width.negated(),
                equation,
            );
        }
        encloser
    }

    /// What is known of a state within the cube.
    pub(super) fn during<N: Coefficient>(&self, goal: Option<Goal>) -> Encloser<'a, N> {
        self.encloser(goal, false)
    }

    pub(super) fn outlet<N: Coefficient>(&self, goal: Option<Goal>) -> Outlet<'a, N> {
        let mut encloser = self.encloser(goal, true);
        Outlet { walls: Some(self.walls(&mut encloser, true)), encloser }
    }

    fn walls<N: Coefficient>(&self, encloser: &mut Encloser<N>, is_end: bool) -> Walls<N> {
        let (Link { entry, drift, .. }, first_error) = (self.link, self.system.first_error());
        let frame = if is_end { self.link.frame.last() } else { self.link.frame.clone() };
        let (s, errors) = (self.phase::<N>(is_end).0, &self.system.cube[first_error..]);
        let row = |i| {
            let parts = self.all().map(|j| frame.entry(i, j).cast().times(&self.error(j)));
            Series::sum(&Vec::from_iter(parts))
        };
        let bound = |i: usize| {
            let (walls, record) =
                (self.statement.map(|it| it.walls(i, &s, errors)), &mut encloser.record);
            let mut sides = [0, 1].map(|side| record.given(|| Some(walls.as_ref()?[side].clone())));
            if !is_end {
                let ahead = record.work.multiple(record.work.cube.sides()[0][0], &N::of(drift[i]));
                sides = sides.map(|side| record.work.sum(&[side, ahead]));
            }
            Bound::new(N::of(entry[i]).plus(&N::of(2.0 * drift[i])), sides)
        };
        let (rows, bounds) = (self.all().map(row).collect(), self.all().map(bound).collect());
        Walls { frame, rows, bounds, first_error }
    }

    /// The bounds on the errors that the walls give.
    pub(super) fn reaches<N: Coefficient>(&self, encloser: &mut Encloser<N>) -> Vec<Bound<N>> {
        let walls = self.walls(encloser, false);
        self.all().map(|j| walls.bound(encloser, &Model::exact(self.error(j)))).collect()
    }

    /// The bounds on how fast the coordinates change with the phase.
    pub(super) fn speeds<N: Coefficient>(
        &self,
        encloser: &mut Encloser<N>,
    ) -> Result<Vec<Bound<N>>> {
        let Self { system, link, statement, .. } = *self;
        let (half, mut gaps) = (N::of(link.half), Vec::new());
        for j in self.all() {
            let rate = encloser.model(&system.coordinates[j].term)?;
            let equation =
                || Some(Eq.of(&system.names.gaps[j], statement?.gap(j, &system.cube[0])));
            let (equation, work) = (encloser.record.given(equation), encloser.work());
            let gap = work.restated(&rate, equation);
            let mut gap = work.scaled(&gap, &half);
            gap.series = gap.series.minus(&link.centre[j].cast().derivative(0));
            // Only this part cancels against the turning of the frame.
            let is_linear = |it: Powers| {
                self.all().any(|k| it.without(0) == Powers::of(system.first_error() + k, 1))
            };
            let gap = work
                .with_series(&gap, gap.series.filter(is_linear).rounded(COUPLING * link.widths[j]));
            let gap = Model { error: work.shorten(&gap.error), ..gap };
            gaps.push(work.scaled(&gap, &N::of(link.widths[j]).inverse()));
        }
        let speed = |i| {
            let (work, mut parts) = (encloser.work(), Vec::new());
            for (j, gap) in gaps.iter().enumerate() {
                let entry: Series<N> = link.frame.entry(i, j).cast();
                parts.push(Model::exact(entry.derivative(0).times(&self.error(j))));
                parts.push(work.times_series(&entry, gap));
            }
            let speed = work.plus(&Vec::from_iter(&parts));
            work.magnitude(&speed)
        };
        Ok(self.all().map(speed).collect())
    }

    /// The bounds on the coordinates where the link starts, and then those on its errors.
    pub(super) fn entries<N: Coefficient>(
        &self,
        outlet: &mut Outlet<N>,
    ) -> Result<[Vec<Bound<N>>; 2]> {
        let Self { system, link, statement, .. } = *self;
        let mut errors = Vec::new();
        for j in self.all() {
            let place = outlet.encloser.model(&(&system.coordinates[j].var).into())?;
            let equation =
                || Some(Eq.of(&system.names.entering[j], statement?.error(j, &Term::from(-1))));
            let (equation, work) = (outlet.encloser.record.given(equation), outlet.encloser.work());
            let off = work.minus(&place, &Model::exact(link.centre[j].cast().at(0, -1.0)));
            let off =
                work.with_series(&off, off.series.filter(|it| !it.is_before(system.first_error())));
            let error = work.scaled(&off, &N::of(link.widths[j]).inverse());
            errors.push(work.restated(&error, equation));
        }
        let coordinate = |i| {
            let work = outlet.encloser.work();
            let part = |j| work.scaled(&errors[j], &N::of(link.frame.entry(i, j).value(&[-1.0])));
            let parts = Vec::from_iter(self.all().map(part));
            let coordinate = work.plus(&Vec::from_iter(&parts));
            outlet.bound(&coordinate)
        };
        Ok([
            self.all().map(coordinate).collect(),
            errors.iter().map(|it| outlet.bound(it)).collect(),
        ])
    }
}
