//! Working out a chain of links in floating point, with the very steps that its proof will take.

use super::cases::Verdict;
use super::centre::Planner;
use super::lemma::INSIDE;
use super::link::{Link, Outlet, Stage};
use super::survey::Survey;
use super::system::System;
use crate::error::Result;
use crate::{Context, Error};
use dlproof_algebra::taylor::{Bound, Grid, Model, shortened, widened};
use dlproof_kernel::Formula;

const MOST_LINKS: usize = 3_000;
/// The terms of too high a degree in time may come to this many of the smallest coefficient that is kept.
const TRUNCATION: f64 = 8.0;
/// The rate at which a frame may fail to follow the flow, for all its rows together.
const DEFECT: f64 = 0.006;
/// So many times the tolerance is more error than rounding explains.
const BLUR: f64 = 300.0;
/// How often a link is shortened before the chain is given up.
const SHORTENINGS: usize = 8;

/// Why a chain ends.
#[derive(Clone, Debug)]
pub(super) enum End {
    /// It has passed the horizon.
    Late,
    /// It has left the domain.
    Outside,
    /// The postcondition is false for some of the last link.
    Broken,
    /// The last link is too wide to tell.
    Undecided,
    /// There is no next link: the errors grow out of hand, or for this reason.
    Lost(Option<Error>),
}

#[derive(Clone, Debug)]
pub(super) struct Chain {
    pub(super) system: System,
    pub(super) tolerance: f64,
    pub(super) links: Vec<Link>,
    pub(super) end: End,
}

impl Chain {
    pub(super) fn stage<'a>(&'a self, link: &'a Link) -> Stage<'a, 'a> {
        Stage { system: &self.system, tolerance: self.tolerance, link, statement: None }
    }

    /// How far it gets.
    pub(super) fn duration(&self) -> f64 {
        self.links.last().map_or(0.0, Link::end)
    }

    pub(super) fn new(
        cx: &Context,
        system: &System,
        survey: &Survey,
        tolerance: f64,
    ) -> Result<Self> {
        let planner = Planner { cx, system, units: &survey.units, tolerance };
        let mut links = Vec::new();
        let end = planner.extend(&mut links, survey)?;
        Ok(Self { system: system.clone(), tolerance, links, end })
    }
}

/// What came of trying a duration.
enum Attempt {
    Fits {
        link: Link,
        /// By what factor it could have been longer.
        stretch: f64,
        /// The error of the rates' models, in units.
        blur: f64,
    },
    /// It should be shorter by this factor.
    TooLong(f64),
    /// No widths hold the errors.
    Unstable,
}

fn radii(bounds: &[Bound<f64>], bits: u32) -> Vec<f64> {
    bounds.iter().map(|bound| widened(bound.radius + 1e-9, bits)).collect()
}

impl<'a> Planner<'a> {
    fn stage<'b>(&self, link: &'b Link) -> Stage<'a, 'b> {
        Stage { system: self.system, tolerance: self.tolerance, link, statement: None }
    }

    fn extend(&self, links: &mut Vec<Link>, survey: &Survey) -> Result<End> {
        let mut outlet = Outlet::start(self.system, self.tolerance, None);
        let (mut now, mut half, never) =
            (0.0, (survey.duration / 8.0).max(1e-9), Formula::truth(false));
        while links.len() < MOST_LINKS {
            if let Some(horizon) = survey.horizon {
                half = half.min((horizon - now) * 0.6 + horizon.max(1e-3) * 1e-6);
            }
            let (mut setbacks, mut reason) = (0, None);
            let (link, stretch) = loop {
                if setbacks > SHORTENINGS || half < 1e-9 * now {
                    return Ok(End::Lost(reason));
                }
                (half, setbacks) =
                    match self.sharpest(&mut outlet, links.last(), now, shortened(half, 3)) {
                        Ok(Attempt::Fits { link, stretch, .. }) => break (link, stretch),
                        Ok(Attempt::TooLong(factor)) => (
                            half * factor,
                            setbacks + usize::from(!links.is_empty() || half < 1e-12),
                        ),
                        Ok(Attempt::Unstable) => (half / 2.0, setbacks + 3),
                        Err(error @ Error::Unfit(..)) => {
                            reason = Some(error);
                            (half / 3.0, setbacks + 1)
                        }
                        Err(error) => return Err(error),
                    };
            };
            (now, half) = (link.end(), link.half * stretch);
            let mut during = self.stage(&link).during::<f64>(None);
            let (verdict, _) = self.system.ask(&self.system.post, |it| it.decide(&mut during))?;
            self.charge(&mut during)?;
            outlet = self.stage(&link).outlet(None);
            let is_wide = link.widths.iter().zip(self.units).any(|(width, unit)| width > unit);
            links.push(link);
            match verdict {
                Verdict::Fails => return Ok(End::Broken),
                Verdict::Undecided => return Ok(End::Undecided),
                _ if survey.horizon.is_some_and(|horizon| now > horizon * (1.0 + 1e-9)) => {
                    return Ok(End::Late);
                }
                _ if self.system.ask(&never, |it| it.decide(&mut outlet.encloser))?.0
                    == Verdict::Holds =>
                {
                    return Ok(End::Outside);
                }
                _ if is_wide => break,
                Verdict::Holds => {}
            }
        }
        Ok(End::Lost(None))
    }

    /// At a kink the models are poor, and a link is halved or quartered for as long as that makes them much better.
    fn sharpest(
        &self,
        outlet: &mut Outlet<f64>,
        last: Option<&Link>,
        now: f64,
        half: f64,
    ) -> Result<Attempt> {
        let (mut best, mut shorter) = (self.attempt(outlet, last, now, half)?, half);
        while let Attempt::Fits { link, blur, .. } = &best
            && blur * link.half > BLUR * self.tolerance
            && shorter > link.half / 4.0
        {
            shorter /= 2.0;
            let next = self.attempt(outlet, last, now, shorter)?;
            if matches!(next, Attempt::Fits { blur: less, .. } if less < 0.7 * blur) {
                best = next;
            }
        }
        Ok(best)
    }

    fn attempt(
        &self,
        outlet: &mut Outlet<f64>,
        last: Option<&Link>,
        now: f64,
        half: f64,
    ) -> Result<Attempt> {
        let (times, mut starts, mut widths) = ([now + half, half], Vec::new(), Vec::new());
        for (coordinate, unit) in self.system.coordinates.iter().zip(self.units) {
            let place = outlet.encloser.model(&(&coordinate.var).into())?;
            let start = place.series.filter(|it| it.is_before(self.system.first_error()));
            let off = Model { series: place.series.minus(&start), error: place.error.clone() };
            widths.push(widened(1.3 * outlet.bound(&off).radius + self.tolerance * unit, 5));
            starts.push(start);
        }
        let Some((centre, excess)) = self.centre(&starts, times)? else {
            return Ok(Attempt::TooLong(0.3));
        };
        let transport = self.transport(&centre, times)?;
        let (truncation, defect) =
            (TRUNCATION / excess, DEFECT / centre.len() as f64 / transport.defect);
        let stretch = truncation.sqrt().sqrt().sqrt().min(defect.sqrt().sqrt().sqrt());
        if truncation < 0.25 || defect < 0.4 {
            return Ok(Attempt::TooLong((stretch * 0.95).max(0.2)));
        }
        let in_units = |widths: &[f64]| {
            Vec::from_iter(widths.iter().zip(self.units).map(|(w, unit)| w / unit))
        };
        let coordinates = last.map_or(Grid::identity(centre.len()), |last| {
            let reach =
                last.entry.iter().zip(&last.drift).map(|(entry, drift)| entry + 2.0 * drift);
            last.frame.last().axes(&Vec::from_iter(reach), &in_units(&last.widths)).coordinates()
        });
        let frame = transport.frame(&coordinates, &in_units(&widths));
        let mut link =
            Link { middle: times[0], half, centre, widths, frame, entry: vec![], drift: vec![] };
        for round in 0..6 {
            let [entry, entering] = self.stage(&link).entries(outlet)?;
            let mut during = self.stage(&link).during(None);
            link.entry = radii(&entry, 11);
            link.drift = radii(&self.stage(&link).speeds(&mut during)?, 6);
            let reaches = self.stage(&link).reaches(&mut during);
            self.charge(&mut during).and(self.charge(&mut outlet.encloser))?;
            let needs =
                Vec::from_iter(reaches.iter().zip(entering).map(|(a, b)| a.radius.max(b.radius)));
            let is_snug = round > 0 || needs.iter().all(|need| *need > 0.7);
            if is_snug && needs.iter().all(|need| *need < 0.998 * INSIDE) {
                let mut blur = 0.0f64;
                for (coordinate, unit) in self.system.coordinates.iter().zip(self.units) {
                    blur = blur.max(during.model(&coordinate.term)?.error.radius / unit);
                }
                return Ok(Attempt::Fits { link, stretch: stretch.min(2.0), blur });
            }
            let margin = 1.06 + 0.04 * f64::from(round);
            for (width, need) in link.widths.iter_mut().zip(needs) {
                *width = widened(*width * need.max(0.25) * margin, 5);
            }
            if in_units(&link.widths).iter().any(|width| !(0.0..4.0).contains(width)) {
                break;
            }
            link.frame = transport.frame(&coordinates, &in_units(&link.widths));
        }
        Ok(Attempt::Unstable)
    }
}
