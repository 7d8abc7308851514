//! Writing a scene as SVG.

use dlproof_tactics::internal::Run;

use super::background::Background;
use super::frame::{CORNER, Frame, Range, SIZE, line};
use super::scene::{Axis, Scene};
use crate::command::markup::escaped;

const WIDTH: f64 = 760.0;
const RIGHT: f64 = CORNER[0] + SIZE[0];
const BOTTOM: f64 = CORNER[1] + SIZE[1];
const STYLE: &str = "\
text{font:13px system-ui,sans-serif;fill:#24292f}path{fill:none;stroke-linecap:round;stroke-linejoin:round}\
.page{fill:#fff}.title{font-size:16px;font-weight:600}.note,.tick{fill:#59636e}.tick{font-size:11px}\
.grid{stroke:#8884;stroke-width:.6}.frame{fill:none;stroke:#888}.field{stroke:#8a939d;stroke-width:.9}\
.safe{fill:#2da44e24;shape-rendering:crispEdges}.edge{stroke:#7ccb92;stroke-width:6}.safe+.edge{stroke-width:1.5}\
.run{stroke:#0a5fd0;color:#0a5fd0}.bad{stroke:#d1242f;color:#d1242f}\
.flow{stroke-width:1.8}.bad .flow{stroke-width:2.6}.jump{stroke-width:1.1;stroke-dasharray:3 4}\
.cross{stroke-width:2.6}circle{fill:currentColor;stroke:none}\
@media(prefers-color-scheme:dark){.page{fill:#0d1117}text{fill:#e6edf3}.note,.tick{fill:#9aa4af}\
.field{stroke:#646e79}.safe{fill:#3fb95026}.edge{stroke:#246b37}\
.run{stroke:#6cb6ff;color:#6cb6ff}.bad{stroke:#ff7b72;color:#ff7b72}}";

/// One line of the legend.
struct Key {
    /// A sample, drawn from the origin to 24 pixels right of it.
    sample: String,
    text: String,
}

fn path(class: &str, data: &str) -> String {
    if data.is_empty() {
        String::new()
    } else {
        format!("<path class=\"{class}\" d=\"{data}\"/>\n")
    }
}

fn text(attributes: &str, [x, y]: [f64; 2], content: &str) -> String {
    format!("<text {attributes} x=\"{x:.1}\" y=\"{y:.1}\">{}</text>\n", escaped(content))
}

fn shortened(text: &str, longest: usize) -> String {
    text.char_indices()
        .nth(longest)
        .map_or(text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

pub(super) fn draw(scene: &Scene) -> String {
    let Some(first) = scene.all_runs().next() else { return String::new() };
    let slice = &scene.simulator.slice(scene.axes.map(Axis::quantity), first);
    let mut background = Background { slice, frame: frame(scene) };
    // Runs that keep well clear of the edge of the safe region should still be seen with it.
    if !background.has(Some(false)) {
        let widen = |axis: usize| {
            let range = background.frame.0[axis];
            scene.axes[axis].quantity().map_or(range, |_| range.resized(2.5 * range.length()))
        };
        let wider = Background { slice, frame: Frame([0, 1].map(widen)) };
        background = if wider.has(Some(false)) { wider } else { background };
    }
    let frame = background.frame;
    let mut keys = Vec::new();
    let mut inside = layers(scene, &background, &mut keys);
    inside += &runs(scene, &frame, &mut keys);

    let height = BOTTOM + 58.0 + 20.0 * keys.len().div_ceil(2) as f64;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
         viewBox=\"0 0 {WIDTH} {height}\" role=\"img\">\n<title>{}: a simulation, not a proof</title>\n\
         <style>{STYLE}</style>\n<rect class=\"page\" width=\"100%\" height=\"100%\"/>\n",
        escaped(scene.title)
    );
    svg += &text("class=\"title\"", [CORNER[0], 28.0], &shortened(scene.title, 48));
    svg += &text("class=\"note\" text-anchor=\"end\"", [RIGHT, 28.0], "A simulation, not a proof");
    svg += &text("class=\"note\"", [CORNER[0], 50.0], &shortened(&constants(scene, first), 95));
    svg += &axes(scene, &frame);
    let ([x, y], [width, depth]) = (CORNER, SIZE);
    let rectangle = format!("x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{depth}\"");
    svg += &format!(
        "<clipPath id=\"frame\"><rect {rectangle}/></clipPath>\n\
         <g clip-path=\"url(#frame)\">\n{inside}</g>\n<rect class=\"frame\" {rectangle}/>\n"
    );
    let half = keys.len().div_ceil(2);
    for (index, Key { sample, text: content }) in keys.iter().enumerate() {
        let (x, y) =
            (x + 330.0 * (index / half) as f64, BOTTOM + 58.0 + 20.0 * (index % half) as f64);
        svg += &format!("<g transform=\"translate({x} {y})\">{sample}</g>\n");
        svg += &text("class=\"key\"", [x + 32.0, y + 4.0], &shortened(content, 44));
    }
    svg + "</svg>\n"
}

fn frame(scene: &Scene) -> Frame {
    let courses: Vec<_> = scene.all_runs().map(|run| scene.places(run)).collect();
    let range = |axis: usize| {
        let values: Vec<f64> = courses.iter().flatten().map(|place| place[axis]).collect();
        let starts: Vec<f64> = courses.iter().map(|places| places[0][axis]).collect();
        let is_time = scene.axes[axis].quantity().is_none();
        let range = Range::around(&values, if is_time { &values } else { &starts });
        if is_time { range.starting_at(-range.length() / 60.0) } else { range }
    };
    let frame = Frame([0, 1].map(range));
    if scene.axes.iter().all(|axis| axis.quantity().is_some()) { frame.squared() } else { frame }
}

fn layers(scene: &Scene, background: &Background, keys: &mut Vec<Key>) -> String {
    let mut svg = String::new();
    let is_decided = !background.has(None);
    if is_decided || background.has(Some(false)) {
        let (region, edge) = (background.region(), background.edge());
        let sample = match region.is_empty() {
            true => path("edge", "M3 0H21"),
            false => path("safe", "M0 -6h24v12H0z"),
        };
        let verb = if is_decided { "holds" } else { "can hold" };
        let text = format!("where {} {verb}", shortened(&scene.postcondition, 28));
        keys.extend((!region.is_empty() || !edge.is_empty()).then_some(Key { sample, text }));
        svg += &(path("safe", &region) + &path("edge", &edge));
    }
    let field = if scene.axes.contains(&Axis::Step) { String::new() } else { background.field() };
    let sample = path("field", "M4 0H20M16 2.5 20 0 16 -2.5");
    keys.extend((!field.is_empty()).then(|| Key { sample, text: "vector field".to_owned() }));
    svg + &path("field", &field)
}

fn runs(scene: &Scene, frame: &Frame, keys: &mut Vec<Key>) -> String {
    let group = |class: &str, content: &str| format!("<g class=\"{class}\">\n{content}</g>\n");
    let flow = path("flow", "M3 0H24") + "<circle cx=\"3\" r=\"3.5\"/>";
    let mut svg: String =
        scene.runs.iter().map(|run| group("run", &course(scene, frame, run))).collect();
    if !scene.runs.is_empty() {
        keys.push(Key {
            sample: group("run", &flow),
            text: "a run, from its initial state".to_owned(),
        });
    }
    if let Some(found) = &scene.counterexample {
        let end = scene.places(&found.run).pop().unwrap_or_default();
        let [x, y] = frame.pixel(end);
        let cross = path("cross", &format!("M{:.1} {:.1}l10 10m0 -10l-10 10", x - 5.0, y - 5.0));
        svg += &group("bad", &(course(scene, frame, &found.run) + &cross));
        let standing =
            if found.is_checked { "checked by the kernel" } else { "numerical and unchecked" };
        keys.push(Key { sample: group("bad", &flow), text: format!("counterexample, {standing}") });
    }
    if svg.contains("class=\"jump\"") {
        let sample = group("run", &path("jump", "M0 0H24"));
        keys.push(Key { sample, text: "jump by an assignment".to_owned() });
    }
    svg
}

fn course(scene: &Scene, frame: &Frame, run: &Run) -> String {
    let pixels: Vec<_> = scene.places(run).into_iter().map(|place| frame.pixel(place)).collect();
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
    let stops = pixels.iter().skip(1).filter(|_| scene.axes.contains(&Axis::Step));
    let stops: String = stops.map(|&pixel| dot(2.0, pixel)).collect();
    path("flow", &flows) + &path("jump", &jumps) + &dot(3.5, pixels[0]) + &stops
}

fn axes(scene: &Scene, frame: &Frame) -> String {
    let (mut grid, mut labels) = (String::new(), String::new());
    let ticks = |axis: usize, count| {
        frame.0[axis].ticks(count, if scene.axes[axis] == Axis::Step { 1.0 } else { 0.0 })
    };
    for tick in ticks(0, 11.0) {
        let x = frame.pixel([tick.value, frame.place(CORNER)[1]])[0];
        grid += &line([[x, CORNER[1]], [x, BOTTOM]]);
        labels += &text("class=\"tick\" text-anchor=\"middle\"", [x, BOTTOM + 15.0], &tick.label);
    }
    for tick in ticks(1, 7.0) {
        let y = frame.pixel([frame.place(CORNER)[0], tick.value])[1];
        grid += &line([[CORNER[0], y], [RIGHT, y]]);
        labels +=
            &text("class=\"tick\" text-anchor=\"end\"", [CORNER[0] - 6.0, y + 4.0], &tick.label);
    }
    let [across, up] = scene.axes.map(|axis| shortened(scene.label(axis), 40));
    let middle = [CORNER[0].midpoint(RIGHT), CORNER[1].midpoint(BOTTOM)];
    let turn = if up.chars().count() > 2 { -90 } else { 0 };
    let upright = format!("text-anchor=\"middle\" transform=\"rotate({turn} 20 {})\"", middle[1]);
    labels += &text("text-anchor=\"middle\"", [middle[0], BOTTOM + 34.0], &across);
    path("grid", &grid) + &labels + &text(&upright, [20.0, middle[1]], &up)
}

fn constants(scene: &Scene, run: &Run) -> String {
    let values = run.points()[0].values.iter().enumerate();
    let kept = values.filter(|(index, _)| !scene.simulator.changes(*index));
    let short = |value: f64| format!("{value:.3e}").parse().unwrap_or(value);
    let parts = kept.map(|(index, &value)| format!("{} = {}", scene.names[index], short(value)));
    parts.collect::<Vec<_>>().join(", ")
}
