//! Writing a scene as SVG: the heading, the panels one under another, and the legend.

use dlproof_tactics::internal::Run;

use super::elements::{group, path, shortened, text};
use super::frame::{BREADTH, CORNER};
use super::panel::Panel;
use super::scene::Scene;
use crate::command::markup::escaped;

const WIDTH: f64 = 760.0;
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

/// Only a picture with a tube needs this.
const TUBE_STYLE: &str = ".tube{fill:#a371f766}";

/// One line of the legend.
struct Key {
    /// A sample, drawn from the origin to 24 pixels right of it.
    sample: String,
    text: String,
}

pub(super) fn draw(scene: &Scene) -> String {
    let Some(first) = scene.all_runs().next() else { return String::new() };
    let (mut panels, mut depth, mut is_decided) = (String::new(), 0.0, true);
    for index in 0..scene.panels.len() {
        let panel = Panel::new(scene, index, first);
        panels += &format!("<g transform=\"translate(0 {depth})\">\n{}</g>\n", panel.draw());
        depth += panel.depth();
        is_decided &= panel.is_decided();
    }
    let (keys, legend) = (keys(scene, &panels, is_decided), CORNER[1] + depth + 8.0);
    let half = keys.len().div_ceil(2);
    let height = legend + 20.0 * half as f64;
    let (standing, more_style) = match scene.tube.is_empty() {
        true => ("simulation, not a proof", ""),
        false => ("simulation in a proved tube", TUBE_STYLE),
    };
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
         viewBox=\"0 0 {WIDTH} {height}\" role=\"img\">\n<title>{}: a {standing}</title>\n\
         <style>{STYLE}{more_style}</style>\n<rect class=\"page\" width=\"100%\" height=\"100%\"/>\n",
        escaped(scene.title)
    );
    svg += &text("class=\"title\"", [CORNER[0], 28.0], &shortened(scene.title, 48));
    svg += &text(
        "class=\"note\" text-anchor=\"end\"",
        [CORNER[0] + BREADTH, 28.0],
        &format!("A {standing}"),
    );
    svg += &text("class=\"note\"", [CORNER[0], 50.0], &shortened(&constants(scene, first), 95));
    svg += &panels;
    for (index, Key { sample, text: content }) in keys.iter().enumerate() {
        let (x, y) =
            (CORNER[0] + 380.0 * (index / half) as f64, legend + 20.0 * (index % half) as f64);
        svg += &format!("<g transform=\"translate({x} {y})\">{sample}</g>\n");
        svg += &text("class=\"key\"", [x + 32.0, y + 4.0], content);
    }
    svg + "</svg>\n"
}

/// A key for each kind of mark that the panels have.
fn keys(scene: &Scene, panels: &str, is_decided: bool) -> Vec<Key> {
    let has = |class: &str| panels.contains(&format!("<path class=\"{class}\""));
    let flow = path("flow", "M3 0H24") + "<circle cx=\"3\" r=\"3.5\"/>";
    let region = || Key {
        sample: if has("safe") { path("safe", "M0 -6h24v12H0z") } else { path("edge", "M3 0H21") },
        text: format!(
            "where {} {}",
            shortened(&scene.postcondition, 32),
            if is_decided { "holds" } else { "can hold" }
        ),
    };
    let key = |sample: String, text: &str| Key { sample, text: text.to_owned() };
    let run = if scene.simulator.is_game() {
        "a play, with both players random"
    } else {
        "a run, from its initial state"
    };
    let standing =
        |is_checked| if is_checked { "checked by the kernel" } else { "numerical and unchecked" };
    let counterexample = scene
        .counterexample
        .as_ref()
        .map(|found| format!("counterexample, {}", standing(found.is_checked)));
    let keys = [
        (has("safe") || has("edge")).then(region),
        counterexample.map(|text| key(group("bad", &flow), &text)),
        has("tube").then(|| key(path("tube", "M0 -6h24v12H0z"), "all runs, as the kernel proved")),
        has("field").then(|| key(path("field", "M4 0H20M16 2.5 20 0 16 -2.5"), "vector field")),
        (!scene.runs.is_empty()).then(|| key(group("run", &flow), run)),
        has("jump").then(|| key(group("run", &path("jump", "M0 0H24")), "jump by an assignment")),
    ];
    keys.into_iter().flatten().collect()
}

fn constants(scene: &Scene, run: &Run) -> String {
    let values = run.points()[0].values.iter().enumerate();
    let kept = values.filter(|(index, _)| !scene.simulator.changes(*index));
    let short = |value: f64| format!("{value:.3e}").parse().unwrap_or(value);
    let parts = kept.map(|(index, &value)| format!("{} = {}", scene.names[index], short(value)));
    parts.collect::<Vec<_>>().join(", ")
}
