//! The answer does not depend on how a model is written.

use super::*;
use dlproof_algebra::Random;

/// A true claim about `X` and `Y`: the conjuncts of its start, the two rates, and its postcondition.
struct Model {
    start: &'static [&'static str],
    rates: [&'static str; 2],
    post: &'static str,
}

/// They need a barrier, an energy, an invariant circle and an invariant line.
const MODELS: [Model; 4] = [
    Model { start: &["X^2 + Y^2 <= 0.25"], rates: ["Y", "-X - Y + X^3/8"], post: "X < 1.2" },
    Model { start: &["X = 1", "Y = 0"], rates: ["Y", "-X^3"], post: "Y^2 <= 0.5" },
    Model {
        start: &["0 <= X", "X <= 1", "0 <= Y", "Y <= 1"],
        rates: ["Y + X*(5 - X^2 - Y^2)", "-X + Y*(5 - X^2 - Y^2)"],
        post: "X + 2*Y <= 5",
    },
    Model { start: &["X >= 2", "Y <= 1"], rates: ["X^2 + X*Y", "X*Y + Y^2"], post: "X > Y - 1" },
];

fn pick<'a>(random: &mut Random, options: &[&'a str]) -> &'a str {
    options[random.below(options.len())]
}

fn shuffled(mut parts: Vec<String>, random: &mut Random) -> Vec<String> {
    (1..parts.len()).for_each(|index| parts.swap(index, random.below(index + 1)));
    parts
}

/// The model in other units, about another origin, at another speed, and perhaps in a loop.
fn rephrased(model: &Model, random: &mut Random) -> String {
    let units = [(); 2].map(|()| pick(random, &["1", "100", "0.001", "60"]));
    let origins = [pick(random, &["0", "21.5", "-273.15", "target"]), pick(random, &["0", "7"])];
    let speed = pick(random, &["", "*0.001", "*3600", "/tau", "*gain", "/(gain*tau)"]);
    let mut start: Vec<String> =
        model.start.iter().chain(&["tau > 0", "gain > 0"]).map(|it| it.to_string()).collect();
    let equation =
        |(index, var)| format!("{var}' = {}*({}){speed}", units[index], model.rates[index]);
    let mut equations: Vec<String> = ["x", "y"].into_iter().enumerate().map(equation).collect();
    if random.below(2) == 0 {
        start.push("odometer = 0".into());
        equations.push("odometer' = 1 + x^2".into());
    }
    let (start, flow) =
        (shuffled(start, random).join(", "), shuffled(equations, random).join(", "));
    let program = match random.below(3) {
        0 => format!("{{{flow}}}"),
        1 => format!("{{{{{flow}}}}}*"),
        _ => format!("{{t := 0; {{{flow}, t' = 1 & t <= 0.1}}}}*"),
    };
    format!("{start} |- [{program}] {}", model.post)
        .replace('X', &format!("((x - ({}))/{})", origins[0], units[0]))
        .replace('Y', &format!("((y - ({}))/{})", origins[1], units[1]))
}

fn survives_rephrasing(model: usize) {
    let mut random = Random::new(model as u64);
    let statements: Vec<String> = (0..6).map(|_| rephrased(&MODELS[model], &mut random)).collect();
    proves(crate::catalog::auto(), &statements.iter().map(String::as_str).collect::<Vec<_>>());
}

#[test]
fn a_barrier_survives_rephrasing() {
    survives_rephrasing(0);
}

#[test]
fn an_energy_survives_rephrasing() {
    survives_rephrasing(1);
}

#[test]
fn an_invariant_circle_survives_rephrasing() {
    survives_rephrasing(2);
}

#[test]
fn an_invariant_line_survives_rephrasing() {
    survives_rephrasing(3);
}
