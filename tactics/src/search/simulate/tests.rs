use super::*;
use dlproof_parser::parse_sequent;

const DUBINS: &str = "{?x > 0; {x' = -y, y' = x & x >= 0} ++ ?x <= 0; {x' = -c(), y' = 0}}*";
const BALL: &str = "{{x' = v, v' = -g() & x >= 0} {?x = 0; v := -k()*v; ++ ?x != 0;}}*";

fn simulator(statement: &str) -> Simulator {
    Simulator::new(&parse_sequent(statement).unwrap()).unwrap()
}

fn slot(simulator: &Simulator, name: &str) -> usize {
    simulator.model.find(&dlproof_parser::parse_term(name).unwrap()).unwrap()
}

#[test]
fn false_models_are_broken() {
    let ball = format!("g() > 0, k() = 1.1, x = 1, v = 0 |- [{BALL}] x <= 2");
    for statement in [
        "x = 1, y = 0 |- [{x' = y, y' = -x + (1 - x^2)*y}] x <= 1.9",
        "(x - 1.5)^2 + y^2 <= 0.001 |- [{x' = sin(y) - x, y' = x^2}] x > 0",
        "x^2 + y^2 = 2, x*y = 1/2 |- [{x' = -y^3, y' = x}] y > -1",
        "x = 1 |- [{a := *; ?a > 7 & a < 7.01; t := 0; {x' = a*sin(x), t' = 1 & t <= 0.01}}*] x < 1.5",
        "x > 0 -> \\forall k (k > 0 -> [{x' = -k*exp(x)}] x > -1)",
        "x = 0 |- [{x' = cos(x) + 2} ?x = 3; y := x;] y < 2",
        "x = 0 |- [{x' = 2 - atan(x) - tanh(x)/4 & x <= 2} x := 0;][] x < asin(1/2) + 2^acos(1)",
        &ball,
    ] {
        assert!(simulator(statement).falsify(&Context::new()).is_some(), "{statement}");
    }
}

#[test]
fn rounding_breaks_no_valid_model() {
    let dubins = format!(
        "c() >= 0, x = c(), y = 0 |- [{DUBINS}] ((x > 0 -> x^2 + y^2 = c()^2) & (x <= 0 -> y = c()))"
    );
    let ball =
        format!("g() > 0, k() = 1, x = h(), h() >= 0, v = 0 |- [{BALL}] (0 <= x & x <= h())");
    for statement in [
        &dubins,
        &ball,
        // Limits that are never reached.
        "x > 0 |- [{x' = -9*x} ?x <= 0;] false",
        "x < 1 |- [{x' = 9 - 9*x} ?x >= 1; y := 1;] y = 0",
        "x < 1 |- [{x := (x + 9)/10;}* ?x >= 1;] false",
        "x > 0 |- [{x := x/1000;}* x := x + 1; ?x <= 1;] false",
        // Unstable invariants.
        "x = 1, y = 0 |- [{x' = -y + 3*x*(x^2 + y^2 - 1), y' = x + 3*y*(x^2 + y^2 - 1)}] x <= 2",
        "x = 0.1 |- [y := 3*x - 0.3; {y' = 9*y}] y^2 < 1",
        "3*x = 1 |- [{x := 100*x - 33;}*] x^2 < 1",
        // A value that is lost in its error, times a large one.
        "x = 1, y = 1 |- [{x' = 30*x, y' = -30*y}] x*y = 1",
        "x = 1 |- [y := (x + 10^(-17)) - 1; y := y*10^17;] y > 1/2",
        // Domains that are left at once, or for an instant.
        "x = 1, t = 0 |- [{x' = t^5, t' = 1 & x <= 1}] t <= 0",
        "x = -1.03 |- [{x' = 1 & x != 0}] x < 0",
        "x = -1.03 |- [{x' = 1 & x^2 > 0}] x < 0",
        "x = -1.03 |- [{x' = 1 & x^2 >= 0.000001}] x < 0",
        // Values of which nothing is known.
        "x = 0 |- [y := 1/x; z := 1/x;] y = z",
        "f(x) > 0 |- [y := f(x);] y > 0",
        "x = 0.1 |- [?3*x != 0.3;] false",
        "x = 0 |- <{x' = 1}> x > 1000",
        // A game, in which the other player need not help.
        "x = 0 |- [{x := 1; ++ x := -1;}^@] x > 0",
    ] {
        let run = simulator(statement).falsify(&Context::new());
        assert_eq!(run.map(|run| run.points().last().cloned()), None, "{statement}");
    }
}

#[test]
fn the_aircraft_flies_a_quarter_circle_and_then_a_line() {
    let simulator = simulator(&format!("c() >= 0, x = c(), y = 0 |- [{DUBINS}] y >= 0"));
    let [x, y, c] = ["x", "y", "c()"].map(|name| slot(&simulator, name));
    let runs = simulator.runs(&Context::new(), &Settings::default()).unwrap();
    let radius = runs[0].points()[0].values[c];
    assert!(radius > 0.0);
    for Point { time, values, .. } in runs.iter().flat_map(Run::points) {
        let beyond = time - std::f64::consts::FRAC_PI_2;
        let exact = if beyond < 0.0 { [time.cos(), time.sin()] } else { [-beyond, 1.0] };
        let miss = (values[x] - radius * exact[0]).hypot(values[y] - radius * exact[1]);
        assert!(miss < 1e-6, "{values:?} at {time}");
    }
    assert!((runs[0].points().last().unwrap().time - 5.0).abs() < 1e-6);
    let slice = simulator.slice([Some(x), Some(y)], &runs[0]);
    assert_eq!(slice.rates([1.0, 2.0]), Some([-2.0, 1.0]));
    assert_eq!(slice.rates([-1.0, 2.0]), Some([-radius, 0.0]));
    assert_eq!([slice.safety([0.0, 1.0]), slice.safety([0.0, -1.0])], [Some(true), Some(false)]);
}

#[test]
fn a_ball_bounces_on_the_floor() {
    let simulator = simulator(&format!("g() = 2, k() = 0.5, x = 1, v = 0 |- [{BALL}] x <= 1"));
    let runs = simulator.runs(&Context::new(), &Settings::default()).unwrap();
    let bounces = runs[0].points().iter().filter(|point| point.is_jump);
    let times: Vec<f64> = bounces.map(|point| number::to_digits(point.time, 6)).take(3).collect();
    assert_eq!(times, [1.0, 2.0, 2.5]);
}

#[test]
fn a_refutation_is_replayed() {
    let statement = parse_sequent("x = 0 |- [{x := x + 1; ++ {x' = -1}}*] x < 2").unwrap();
    let refutation = crate::search::refute(&Context::new(), &statement).unwrap();
    let run = refutation.run().unwrap();
    let values: Vec<f64> = run.points().iter().map(|point| point.values[0]).collect();
    assert_eq!(values, [0.0, 1.0, 2.0]);
}

#[test]
fn what_cannot_be_simulated_says_why() {
    let runs = |statement| {
        let simulator = Simulator::new(&parse_sequent(statement).unwrap())?;
        simulator.runs(&Context::new(), &Settings::default()).map(drop)
    };
    assert_eq!(runs("x > 0"), Err(SimulationError::NoProgram));
    assert_eq!(runs("x > 0, x < 0 |- [x := 1;] x > 0"), Err(SimulationError::NoState));
    assert_eq!(runs("x < 0 |- [?x > 0; x := 1;] x > 0"), Err(SimulationError::NoRun));
    assert_eq!(runs("[a;] x > 0"), Err(SimulationError::NoBody(Symbol::new("a"))));
    assert_eq!(runs("[x := f(x);] x > 0"), Err(SimulationError::NoBody(Symbol::new("f"))));
}
