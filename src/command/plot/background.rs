//! What lies behind the runs, as the data of SVG paths: the safe region, its edge and the vector field.

use super::frame::{CORNER, Frame, line};
use super::terrain::Terrain;

/// The distance in pixels between the places at which the postcondition is evaluated.
const MESH: f64 = 5.0;
/// The distance between arrows.
const SPACING: f64 = 38.0;

pub(super) struct Background<'a> {
    pub(super) terrain: &'a Terrain<'a>,
    pub(super) frame: Frame,
}

impl Background<'_> {
    /// The pixels along an axis, this far apart.
    fn marks(&self, axis: usize, distance: f64) -> Vec<f64> {
        let count = (self.frame.size[axis] / distance) as u32;
        (0..=count).map(|at| CORNER[axis] + f64::from(at) * distance).collect()
    }

    fn safety(&self, pixel: [f64; 2]) -> Option<bool> {
        self.terrain.safety(self.frame.place(pixel))
    }

    /// Whether some place in the frame has this safety.
    pub(super) fn has(&self, safety: Option<bool>) -> bool {
        let columns = self.marks(0, 2.0 * MESH);
        let rows = self.marks(1, 2.0 * MESH);
        rows.iter().any(|&y| columns.iter().any(|&x| self.safety([x, y]) == safety))
    }

    /// Where the postcondition does not fail, as strips.
    pub(super) fn region(&self) -> String {
        const STRIP: f64 = 2.0;
        let (columns, mut path) = (self.marks(0, MESH), String::new());
        let mut rows: Vec<(f64, Vec<i32>)> = Vec::new();
        for &y in self.marks(1, STRIP).iter().filter(|&&y| y < CORNER[1] + self.frame.size[1]) {
            let is_inside = |x: f64| self.safety([x, y + STRIP / 2.0]) != Some(false);
            let (mut ends, mut was_inside) = (Vec::new(), false);
            for &x in &columns {
                if is_inside(x) != was_inside {
                    let mut nearer = (1..MESH as i32).map(|back| x as i32 - MESH as i32 + back);
                    let end = nearer.find(|&at| is_inside(at.into()) != was_inside);
                    ends.push(end.unwrap_or(x as i32).max(CORNER[0] as i32));
                    was_inside = !was_inside;
                }
            }
            ends.extend(was_inside.then_some((CORNER[0] + self.frame.size[0]) as i32));
            rows.push((y, ends));
        }
        for alike in rows.chunk_by(|one, next| one.1 == next.1) {
            let ((top, ends), height) = (&alike[0], alike.len() as f64 * STRIP);
            for strip in ends.chunks_exact(2) {
                path += &format!("M{0} {top}H{1}v{height}H{0}z", strip[0], strip[1]);
            }
        }
        path
    }

    /// Where the postcondition changes, by marching squares. An equation holds on nothing else.
    pub(super) fn edge(&self) -> String {
        let (columns, rows, mut path) = (self.marks(0, MESH), self.marks(1, MESH), String::new());
        let margins = |y: f64| -> Vec<_> {
            columns
                .iter()
                .map(|&x| ([x, y], self.terrain.margins(self.frame.place([x, y]))))
                .collect()
        };
        let grid: Vec<_> = rows.into_iter().map(margins).collect();
        let cells = grid.windows(2).flat_map(|pair| pair[0].windows(2).zip(pair[1].windows(2)));
        for corners in cells.map(|(top, bottom)| [&top[0], &top[1], &bottom[1], &bottom[0]]) {
            for margin in 0..corners[0].1.len() {
                let crossing = |side: usize| {
                    let ((from, before), (to, after)) = (corners[side], corners[(side + 1) % 4]);
                    let part = before[margin] / (before[margin] - after[margin]);
                    ((before[margin] < 0.0) != (after[margin] < 0.0) && part.is_finite())
                        .then(|| [0, 1].map(|axis| from[axis] + part * (to[axis] - from[axis])))
                };
                for ends in (0..4).filter_map(crossing).collect::<Vec<_>>().chunks_exact(2) {
                    let middle = [0, 1].map(|axis| ends[0][axis].midpoint(ends[1][axis]));
                    if self.terrain.is_edge(margin, self.frame.place(middle)) {
                        path += &line(ends.iter().copied());
                    }
                }
            }
        }
        path
    }

    /// Arrows of one length, in the direction of the ODE that applies at each.
    pub(super) fn field(&self) -> String {
        let arrow = |[x, y]: [f64; 2]| {
            let rates = self.terrain.rates(self.frame.place([x, y]))?;
            let [dx, dy] = [0, 1]
                .map(|axis| rates[axis] * self.frame.size[axis] / self.frame.ranges[axis].length());
            let length = Some(dx.hypot(dy)).filter(|length| length.is_normal())?;
            let (dx, dy) = (dx / length, -dy / length);
            let at =
                |along: f64, aside: f64| [x + along * dx - aside * dy, y + along * dy + aside * dx];
            Some(
                line([at(-8.0, 0.0), at(8.0, 0.0)])
                    + &line([at(4.0, 2.5), at(8.0, 0.0), at(4.0, -2.5)]),
            )
        };
        let middles = |axis| {
            let rest = self.frame.size[axis] % SPACING;
            self.marks(axis, SPACING).into_iter().skip(1).map(move |at| at + (rest - SPACING) / 2.0)
        };
        middles(1).flat_map(|y| middles(0).map(move |x| [x, y])).filter_map(arrow).collect()
    }
}
