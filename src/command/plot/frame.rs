//! The part of the plane that a picture shows, and where it lies on the page.

/// The top left corner of the frame, in pixels.
pub(super) const CORNER: [f64; 2] = [72.0, 64.0];
/// Its width.
pub(super) const BREADTH: f64 = 660.0;

#[derive(Clone, Copy)]
pub(super) struct Range {
    low: f64,
    high: f64,
}

pub(super) struct Tick {
    pub(super) value: f64,
    pub(super) label: String,
}

impl Range {
    /// A range with room around the values. Where a solution blows
    /// up from the `starts`, it leaves the range.
    pub(super) fn around(values: &[f64], starts: &[f64]) -> Range {
        let largest = |values: &[f64]| values.iter().fold(0.0, |most: f64, v| most.max(v.abs()));
        let usual = 1.0 + largest(starts);
        let limit = if largest(values) > 1e5 * usual { 5.0 * usual } else { f64::MAX };
        let shown = || values.iter().copied().filter(|value| value.abs() <= limit);
        let (low, high) = (shown().reduce(f64::min), shown().reduce(f64::max));
        let (low, high) = (low.unwrap_or(0.0), high.unwrap_or(0.0));
        let is_flat = high - low <= 1e-7 * high.abs();
        let room = if is_flat { (high.abs() / 2.0).max(1.0) } else { (high - low) * 0.08 };
        Range { low: low - room, high: high + room }
    }

    pub(super) fn length(self) -> f64 {
        self.high - self.low
    }

    /// The range of this length with the same middle.
    pub(super) fn resized(self, length: f64) -> Range {
        let room = (length - self.length()) / 2.0;
        Range { low: self.low - room, high: self.high + room }
    }

    /// The range that also has each place where `holds` changes beyond an end: the nearest, and the other if it is near.
    pub(super) fn reaching(self, holds: impl Fn(f64) -> bool, has_change: bool) -> Range {
        const NEAR: f64 = 3.0;
        const FARTHEST: i32 = 14;
        let distance = |end: f64, side: f64| {
            let differs = |away: &f64| holds(end + side * away) != holds(end);
            let mut far =
                (-2..FARTHEST).map(|power| self.length() * 2f64.powi(power)).find(differs)?;
            let mut near = 0.0;
            for _ in 0..20 {
                let middle = far.midpoint(near);
                *(if differs(&middle) { &mut far } else { &mut near }) = middle;
            }
            Some(far)
        };
        let distances = [distance(self.low, -1.0), distance(self.high, 1.0)];
        let nearest =
            distances.into_iter().flatten().reduce(f64::min).filter(|_| !has_change).unwrap_or(0.0);
        let is_shown = |away: &f64| *away <= NEAR * (self.length() + nearest);
        let [below, above] = distances.map(|away| away.filter(is_shown));
        let room = 0.08 * (self.length() + below.unwrap_or(0.0) + above.unwrap_or(0.0));
        let extra = |away: Option<f64>| away.map_or(room / 3.0, |away| away + room);
        Range { low: self.low - extra(below), high: self.high + extra(above) }
    }

    pub(super) fn starting_at(self, low: f64) -> Range {
        Range { low, ..self }
    }

    /// Round values, about `count` of them, and no closer than `finest`.
    pub(super) fn ticks(self, count: f64, finest: f64) -> Vec<Tick> {
        let rough = (self.length() / count).max(finest);
        let exponent = rough.log10().floor();
        let unit = 10f64.powf(exponent);
        let step = unit * [1.0, 2.0, 5.0].into_iter().find(|m| m * unit >= rough).unwrap_or(10.0);
        let decimals = (-(step * 1.001).log10().floor()).max(0.0) as usize;
        let tick = |value: f64| Tick {
            value,
            label: match value.abs() >= 1e7 || (decimals > 6 && value.abs() < 1e-4) {
                true => format!("{:e}", format!("{value:.6e}").parse().unwrap_or(value)),
                false => format!("{value:.decimals$}"),
            },
        };
        let values =
            (0..50).map(|index| ((self.low / step).ceil() + f64::from(index)) * step + 0.0);
        values.take_while(|value| *value <= self.high).map(tick).collect()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) ranges: [Range; 2],
    /// Its width and height, in pixels.
    pub(super) size: [f64; 2],
}

impl Frame {
    /// The same scale on both axes, so that a circle is round, unless that wastes most of the picture.
    pub(super) fn squared(self) -> Frame {
        let scales = [0, 1].map(|axis| self.ranges[axis].length() / self.size[axis]);
        let (fine, coarse) = (scales[0].min(scales[1]), scales[0].max(scales[1]));
        if coarse > 3.0 * fine {
            return self;
        }
        Frame {
            ranges: [0, 1].map(|axis| self.ranges[axis].resized(coarse * self.size[axis])),
            ..self
        }
    }

    /// Where a place is on the page. One that is far outside is brought nearer.
    pub(super) fn pixel(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [across, up] = self.ranges;
        let parts = [(x - across.low) / across.length(), (up.high - y) / up.length()];
        let beyond = (parts[0].abs().max(parts[1].abs()) / 100.0).max(1.0);
        [0, 1].map(|axis| CORNER[axis] + self.size[axis] * parts[axis] / beyond)
    }

    pub(super) fn place(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [across, up] = self.ranges;
        [
            across.low + (x - CORNER[0]) / self.size[0] * across.length(),
            up.high - (y - CORNER[1]) / self.size[1] * up.length(),
        ]
    }
}

/// The data of an SVG path through these pixels.
pub(super) fn line(pixels: impl IntoIterator<Item = [f64; 2]>) -> String {
    let mut points: Vec<String> =
        pixels.into_iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
    points.dedup();
    format!("M{}", points.join(" "))
}
