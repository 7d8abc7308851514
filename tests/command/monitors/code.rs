//! Generated code, against exact evaluation.

use std::cmp::Ordering;

use num_traits::{Signed, Zero};

use super::exact::{self, Doubles, Real, real, whole};
use super::targets::{C_FLAGS, Question, TARGETS, Target, shell};
use super::{any_loop, car, monitor};
use crate::pages::{assert_page_is, in_repository};
use crate::project::Project;

/// A term in `x` and `z`, which the controller compares with `y`.
struct Operation {
    term: &'static str,
    rough: fn(f64, f64) -> f64,
    /// A number with the sign of `y` less the term, for `x`, `z` and `y`, if this test can tell.
    excess: fn(&Real, &Real, &Real) -> Option<Real>,
    /// Whether a result that is a double must be found exactly.
    is_exact: bool,
}

const fn exact(
    term: &'static str,
    rough: fn(f64, f64) -> f64,
    excess: fn(&Real, &Real, &Real) -> Option<Real>,
) -> Operation {
    Operation { term, rough, excess, is_exact: true }
}

const fn close(
    term: &'static str,
    rough: fn(f64, f64) -> f64,
    excess: fn(&Real, &Real, &Real) -> Option<Real>,
) -> Operation {
    Operation { term, rough, excess, is_exact: false }
}

const OPERATIONS: [Operation; 13] = [
    exact("x + z", |x, z| x + z, |x, z, y| Some(y - x - z)),
    exact("x - z", |x, z| x - z, |x, z, y| Some(y - x + z)),
    exact("x*z", |x, z| x * z, |x, z, y| Some(y - x * z)),
    exact("x/z", |x, z| x / z, |x, z, y| (!z.is_zero()).then(|| y - x / z)),
    exact(
        "max(-abs(x), min(x, z))",
        |x, z| x.min(z).max(-x.abs()),
        |x, z, y| Some(y - x.min(z).clone().max(-x.abs())),
    ),
    close("x^3", |x, _| x * x * x, |x, _, y| Some(y - x.pow(3))),
    close(
        "(x - 0.1)^2/(3*z)",
        |x, z| (x - 0.1).powi(2) / (3.0 * z),
        |x, z, y| (!z.is_zero()).then(|| y - (x - whole(10).recip()).pow(2) / (whole(3) * z)),
    ),
    close("sqrt(x)", |x, _| x.sqrt(), |x, _, y| (!x.is_negative()).then(|| y * y.abs() - x)),
    close("exp(x)", |x, _| x.exp(), |x, _, y| Some(y - exact::exp(x)?)),
    close("ln(x)", |x, _| x.ln(), |x, _, y| Some(exact::exp(y).filter(|_| x.is_positive())? - x)),
    close("sin(x)", |x, _| x.sin(), |x, _, y| Some(y - exact::sin(x)?)),
    close("cos(x)", |x, _| x.cos(), |x, _, y| Some(y - exact::cos(x)?)),
    close("atan(x)", |x, _| x.atan(), |x, _, y| exact::beyond_arctangent(y, x)),
];

/// Whether an excess of this sign satisfies a relation.
type Holds = fn(Ordering) -> bool;

const RELATIONS: [(&str, Holds); 4] = [
    ("<=", Ordering::is_le),
    (">", Ordering::is_gt),
    (">=", Ordering::is_ge),
    ("!=", Ordering::is_ne),
];

/// What `allows` must return, if only one answer is right.
fn required(operation: &Operation, holds: Holds, [x, z, y]: [f64; 3]) -> Option<bool> {
    let (Some(exact_x), Some(exact_z), Some(exact_y)) = (real(x), real(z), real(y)) else {
        return Some(false);
    };
    let rough = (operation.rough)(x, z);
    let is_clear = (y - rough).abs() > 1e-9 * (1.0 + rough.abs());
    let is_moderate =
        [x, z, rough].iter().all(|value| *value == 0.0 || (1e-30..1e4).contains(&value.abs()));
    let Some(excess) = (operation.excess)(&exact_x, &exact_z, &exact_y) else {
        return if rough.is_nan() || (rough.is_infinite() && operation.term.contains('/')) {
            Some(false)
        } else {
            None
        };
    };
    let needs_no_rounding = real(rough).is_some_and(|rough| {
        operation.is_exact
            && (operation.excess)(&exact_x, &exact_z, &rough).is_some_and(|off| off.is_zero())
    });
    let truth = holds(excess.cmp(&Real::zero()));
    (!truth || needs_no_rounding || (is_clear && is_moderate)).then_some(truth)
}

#[test]
fn true_is_never_wrong_and_false_only_within_rounding() {
    let (mut branches, mut states, mut expected, mut doubles) =
        (Vec::new(), Vec::new(), Vec::new(), Doubles(17));
    for operation in &OPERATIONS {
        for (relation, holds) in RELATIONS {
            let selector = branches.len();
            branches.push(format!("?k = {selector} & y {relation} {};", operation.term));
            for _ in 0..100 {
                let [x, z] = [doubles.any(), doubles.any()];
                let rough = (operation.rough)(x, z);
                let y = if rough.is_finite() { doubles.near(rough) } else { doubles.any() };
                states.push(vec![x, z, y, selector as f64]);
                expected.push(required(operation, holds, [x, z, y]));
            }
        }
    }
    for truth in [true, false] {
        assert!(expected.iter().filter(|&&answer| answer == Some(truth)).count() > 500);
    }
    let (model, fields) =
        (&any_loop(&branches.join(" ++ ")), &["now.x", "now.z", "now.y", "now.k"]);
    for target in TARGETS {
        let answers =
            target.answers("a.dl", &Question { model, prefix: "t", fields, states: &states });
        for ((answer, expected), state) in answers.iter().zip(&expected).zip(&states) {
            let branch = &branches[state[3] as usize];
            assert!(
                expected.is_none_or(|truth| truth == answer.allows),
                "{target:?}: {branch} at {state:?}"
            );
        }
    }
}

#[test]
fn the_car_may_accelerate_if_that_is_safe_by_a_margin_and_never_if_it_is_unsafe() {
    let (mut states, mut expected, mut doubles) = (Vec::new(), Vec::new(), Doubles(4));
    for _ in 0..2_000 {
        let [x, v, most, b, period] =
            [100.0, 30.0, 5.0, 9.0, 0.5].map(|scale| scale * (doubles.fraction() + 0.01));
        let rough =
            x + v * period + most * period * period / 2.0 + (v + most * period).powi(2) / (2.0 * b);
        let wall = doubles.near(rough);
        let chosen =
            [most, most, most, -b, most.next_up(), (-b).next_up(), f64::NAN][doubles.below(7)];
        states.push(vec![x, v, most, b, period, wall, chosen, 0.0]);
        let is_clear = (wall - rough).abs() > 1e-9 * rough;
        let (brakes, accelerates) = (chosen == -b, chosen == most);
        let [x, v, most, b, period, wall] =
            [x, v, most, b, period, wall].map(|value| real(value).unwrap());
        let speed = &v + &most * &period;
        let is_safe = x + (v + &speed) * period / whole(2) + speed.pow(2) / (b * whole(2)) <= wall;
        expected.push(if accelerates && is_safe { is_clear.then_some(true) } else { Some(brakes) });
    }
    let fields = &["now.x", "now.v", "now.A", "now.b", "now.T", "now.wall", "next.a", "next.t"];
    let question = Question { model: &car(), prefix: "stops_in_time", fields, states: &states };
    for target in TARGETS {
        for ((answer, expected), state) in
            target.answers("a.dl", &question).iter().zip(&expected).zip(&states)
        {
            assert!(
                answer.inside && expected.is_none_or(|truth| truth == answer.allows),
                "{target:?}: {state:?}"
            );
        }
    }
}

#[test]
fn the_users_names_stay_harmless() {
    let model = "ArchiveEntry \"*/ #error \\ ??/ '''\nx\"
        ProgramVariables Real int; Real lambda; Real self; Real n0; End.
        Problem n0 > 0 -> [{?int > lambda; self := int; {n0' = 1}}*] n0 > 0 End. End.";
    let greek = "var θ, ω const Δ theorem dämpfung: θ > Δ |- [{ω := 1; {θ' = ω}}*] θ > Δ";
    for target in TARGETS {
        let (prefix, fields) = match target {
            Target::C => {
                ("m____error___________x", ["now.int_", "now.lambda", "next.self", "now.n0"])
            }
            Target::Rust => ("", ["now.int", "now.lambda", "next.self_", "now.n0"]),
            Target::Python => ("", ["now.int", "now.lambda_", "next.self", "now.n0"]),
        };
        let states = &[vec![2.0, 1.0, 2.0, 1.0], vec![1.0, 1.0, 1.0, 0.0]];
        let answers = target.answers("a.kyx", &Question { model, prefix, fields: &fields, states });
        assert!(answers[0].inside && answers[0].allows && !answers[1].inside && !answers[1].allows);
        let (fields, states) = (&["now.θ", "now.Δ", "next.ω"], &[vec![2.0, 1.0, 0.5]]);
        let answer = target
            .answers("a.dl", &Question { model: greek, prefix: "dämpfung", fields, states })[0];
        assert!(answer.inside && !answer.allows);
    }
}

#[test]
fn the_c_refuses_fast_math() {
    let project = Project::new(&[("monitor.c", &monitor(&car(), "--emit c").stdout)]);
    assert_eq!(shell(&project, &format!("cc {C_FLAGS} -c monitor.c")).code, Some(0));
    let run = shell(&project, "cc -ffast-math -c monitor.c");
    assert!(
        run.code != Some(0) && run.stderr.contains("needs IEEE 754 arithmetic"),
        "{}",
        run.stderr
    );
}

#[test]
fn the_manuals_plot_is_that_of_the_example() {
    let read = |path| std::fs::read_to_string(in_repository(path)).unwrap();
    let source =
        monitor(&read("examples/braking_car.dl"), "--only stops_in_time --emit python").stdout;
    let project =
        Project::new(&[("monitor.py", &source), ("car.py", &read("examples/guarded_car.py"))]);
    assert_eq!(shell(&project, "python3 car.py monitor.py").stderr, "");
    let plot = std::fs::read_to_string(project.path().join("guarded_car.svg")).unwrap();
    assert_page_is("docs/guarded_car.svg", &plot);
}
