//! One frame of a picture, with its axes, its background and its runs. It is drawn as if it were the topmost.

use dlproof_kernel::Connective;
use dlproof_tactics::internal::Run;

use super::background::Background;
use super::elements::{group, path, shortened, text};
use super::frame::{BREADTH, CORNER, Frame, Range, line};
use super::scene::{Axes, Axis, Scene};
use super::terrain::Terrain;

pub(super) struct Panel<'a> {
    scene: &'a Scene<'a>,
    index: usize,
    axes: Axes,
    terrain: Terrain<'a>,
    frame: Frame,
}

impl<'a> Panel<'a> {
    /// The scene's panel of this index, with the constants of `first`.
    pub(super) fn new(scene: &'a Scene<'a>, index: usize, first: &Run) -> Panel<'a> {
        let axes = scene.panels[index];
        let height = match (scene.panels.len(), axes[0].is_time()) {
            (1, _) => 380.0,
            (_, false) => 300.0,
            (2, true) => 210.0,
            _ => 150.0,
        };
        let courses: Vec<_> = scene.all_runs().map(|run| scene.places(axes, run)).collect();
        let range = |axis: usize| {
            let walls = scene.slabs(axes).into_iter().flatten().filter(|_| !axes[axis].is_time());
            let places = courses.iter().flatten().copied().chain(walls);
            let values: Vec<f64> = places.map(|place| place[axis]).collect();
            let starts: Vec<f64> = courses.iter().map(|places| places[0][axis]).collect();
            let is_time = axes[axis].is_time();
            let range = Range::around(&values, if is_time { &values } else { &starts });
            if is_time { range.starting_at(-range.length() / 60.0) } else { range }
        };
        let frame = Frame { ranges: [0, 1].map(range), size: [BREADTH, height] };
        let panel = Panel { scene, index, axes, terrain: scene.terrain(axes, first), frame };
        Panel { frame: panel.frame_with_bounds(), ..panel }
    }

    fn background(&self, frame: Frame) -> Background<'_> {
        Background { terrain: &self.terrain, frame }
    }

    /// Runs that keep well clear of the edge of the safe region should still be seen with it.
    fn frame_with_bounds(&self) -> Frame {
        let Frame { ranges: [across, up], size } = self.frame;
        if self.axes[0].is_time() {
            let has_edge = !self.background(self.frame).edge().is_empty();
            let holds = |value: f64| self.terrain.safety([0.0, value]) != Some(false);
            return Frame { ranges: [across, up.reaching(holds, has_edge)], size };
        }
        let frame = if self.axes[1].is_time() { self.frame } else { self.frame.squared() };
        let widen = |axis: usize| {
            let range = frame.ranges[axis];
            if self.axes[axis].is_time() { range } else { range.resized(2.5 * range.length()) }
        };
        let frames = [frame, Frame { ranges: [0, 1].map(widen), size }];
        frames.into_iter().find(|frame| self.background(*frame).has(Some(false))).unwrap_or(frame)
    }

    /// Whether the one below has the same axis across, which then needs no labels here.
    fn shares_axis(&self) -> bool {
        self.scene.panels.get(self.index + 1).is_some_and(|below| below[0] == self.axes[0])
    }

    /// How far down the next panel is.
    pub(super) fn depth(&self) -> f64 {
        self.frame.size[1] + if self.shares_axis() { 14.0 } else { 50.0 }
    }

    /// Whether its region, if it has one, is where the postcondition holds, and not just where it can.
    pub(super) fn is_decided(&self) -> bool {
        let background = self.background(self.frame);
        match self.axes[1] {
            Axis::Gauge(_) => {
                self.scene.simulator.postcondition().operands(Connective::And).len() == 1
            }
            _ => !(background.has(None) && background.has(Some(false))),
        }
    }

    pub(super) fn draw(&self) -> String {
        let ([x, y], [width, height], index) = (CORNER, self.frame.size, self.index);
        let rectangle = format!("x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"");
        format!(
            "{}<clipPath id=\"frame{index}\"><rect {rectangle}/></clipPath>\n\
             <g clip-path=\"url(#frame{index})\">\n{}{}</g>\n<rect class=\"frame\" {rectangle}/>\n",
            self.scales(),
            self.layers(),
            self.runs()
        )
    }

    fn layers(&self) -> String {
        let (background, mut svg) = (self.background(self.frame), String::new());
        if !background.has(None) || background.has(Some(false)) {
            svg += &(path("safe", &background.region()) + &path("edge", &background.edge()));
        }
        let rectangle = |corners: [[f64; 2]; 2]| {
            let [[left, bottom], [right, top]] = corners.map(|place| self.frame.pixel(place));
            format!("M{left:.1} {bottom:.1}H{right:.1}V{top:.1}H{left:.1}z")
        };
        svg += &path(
            "tube",
            &String::from_iter(self.scene.slabs(self.axes).into_iter().map(rectangle)),
        );
        let has_arrows = !self.axes[0].is_time();
        svg + &path(
            "field",
            &if has_arrows && self.axes[1] != Axis::Step {
                background.field()
            } else {
                String::new()
            },
        )
    }

    fn runs(&self) -> String {
        let mut svg: String =
            self.scene.runs.iter().map(|run| group("run", &self.course(run))).collect();
        if let Some(found) = &self.scene.counterexample {
            let [x, y] = self
                .frame
                .pixel(self.scene.places(self.axes, &found.run).pop().unwrap_or_default());
            let cross =
                path("cross", &format!("M{:.1} {:.1}l10 10m0 -10l-10 10", x - 5.0, y - 5.0));
            svg += &group("bad", &(self.course(&found.run) + &cross));
        }
        svg
    }

    fn course(&self, run: &Run) -> String {
        let places = self.scene.places(self.axes, run);
        let pixels: Vec<_> = places.into_iter().map(|place| self.frame.pixel(place)).collect();
        let is_visible = |at: &usize| line([pixels[at - 1]]) != line([pixels[*at]]);
        let arrivals: Vec<usize> = (1..pixels.len()).filter(is_visible).collect();
        let is_jump = |at: &usize| run.points()[*at].is_jump;
        let (mut flows, mut jumps) = (String::new(), String::new());
        for stretch in arrivals.chunk_by(|one, next| is_jump(one) == is_jump(next)) {
            let through = std::iter::once(stretch[0] - 1).chain(stretch.iter().copied());
            *(if is_jump(&stretch[0]) { &mut jumps } else { &mut flows }) +=
                &line(through.map(|at| pixels[at]));
        }
        let dot = |radius: f64, [x, y]: [f64; 2]| {
            format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\"/>\n")
        };
        let stops = pixels.iter().skip(1).filter(|_| self.axes.contains(&Axis::Step));
        let stops: String = stops.map(|&pixel| dot(2.0, pixel)).collect();
        path("flow", &flows) + &path("jump", &jumps) + &dot(3.5, pixels[0]) + &stops
    }

    fn scales(&self) -> String {
        let (frame, mut grid, mut labels) = (&self.frame, String::new(), String::new());
        let [right, bottom] = [0, 1].map(|axis| CORNER[axis] + frame.size[axis]);
        let ticks = |axis: usize, count| {
            frame.ranges[axis].ticks(count, if self.axes[axis] == Axis::Step { 1.0 } else { 0.0 })
        };
        let mut below = String::new();
        for tick in ticks(0, 11.0) {
            let x = frame.pixel([tick.value, frame.place(CORNER)[1]])[0];
            grid += &line([[x, CORNER[1]], [x, bottom]]);
            below +=
                &text("class=\"tick\" text-anchor=\"middle\"", [x, bottom + 15.0], &tick.label);
        }
        for tick in ticks(1, (frame.size[1] / 26.0).min(8.0)) {
            let y = frame.pixel([frame.place(CORNER)[0], tick.value])[1];
            grid += &line([[CORNER[0], y], [right, y]]);
            labels += &text(
                "class=\"tick\" text-anchor=\"end\"",
                [CORNER[0] - 6.0, y + 4.0],
                &tick.label,
            );
        }
        let [across, up] = [0, 1].map(|axis| {
            shortened(&self.scene.label(self.axes[axis]), frame.size[axis] as usize / 7)
        });
        let middle = [CORNER[0].midpoint(right), CORNER[1].midpoint(bottom)];
        below += &text("text-anchor=\"middle\"", [middle[0], bottom + 34.0], &across);
        labels.extend((!self.shares_axis()).then_some(below));
        let turn = if up.chars().count() > 2 { -90 } else { 0 };
        let upright =
            format!("text-anchor=\"middle\" transform=\"rotate({turn} 20 {})\"", middle[1]);
        path("grid", &grid) + &labels + &text(&upright, [20.0, middle[1]], &up)
    }
}
