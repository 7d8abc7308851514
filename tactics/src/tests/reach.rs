use super::*;
use crate::catalog::{arith, reach};
use crate::search::picture::proved_tube;
use crate::search::refute::by_simulation;
use crate::search::simulate::Simulation;
use dlproof_algebra::Random;

#[test]
fn polynomial_flows_are_enclosed() {
    proves(
        reach(),
        &[
            "t = 0, 0.9 <= x & x <= 1, y = 0 |- [{x' = y, y' = -x - x^3, t' = 1 & t <= 2}] (t = 2 -> x < -0.7)",
            // A clock that starts within a range, and a parameter.
            "0 <= t & t <= 1, x = 1, 1 <= k() & k() <= 1.1 |- [{x' = -k()*x^2, t' = 2 & t <= 4}] x > 0.3",
            // Only the postcondition bounds the time, and an unbounded variable does not matter.
            "t = 0, x = 1 |- [{x' = x^2, z' = x*z, t' = 1}] (t <= 0.5 -> x < 2.01)",
            // No clock: the runs leave the domain.
            "9 <= x & x <= 10, v = 0 |- [{x' = v, v' = -9.81 + v^2/10 & x >= 0}] v > -9.5",
            "t = 0, x = 1 |- [{x' = 2, t' = 1 & t <= 2}] x <= 5",
        ],
    );
}

#[test]
fn functions_are_enclosed() {
    proves(
        reach(),
        &[
            "t = 0, 0 <= x & x <= 0.2 |- [{x' = exp(-x) + cos(3*t), t' = 1 & t <= 2}] x < 1.2",
            "t = 0, x = 30 |- [{x' = sin(x), t' = 1 & t <= 1}] x > 29",
            "t = 0, 2 <= x & x <= 2.1 |- [{x' = x*ln(5/x), t' = 1 & t <= 1}] x < 3.7",
            "t = 0, x = 2 |- [{x' = -x^1.5, t' = 1 & t <= 1}] x > 0.68",
            "t = 0, x = 4 |- [{x' = 1/(-1 - x) - sqrt(x), t' = 1 & t <= 1}] x > 2",
            "t = 0, 2 <= x & x <= 2.1 |- [{x' = -atan(x), t' = 1 & t <= 1}] x > 1",
            "t = 0, x = 0.5 |- [{x' = asin(x) - acos(x), t' = 1 & t <= 0.2}] x > 0.36",
            "t = 0, x = 2 |- [{x' = max(-1, -x), t' = 1 & t <= 2}] (t = 2 -> abs(x - 0.368) < 0.01)",
        ],
    );
}

#[test]
fn starts_need_not_be_a_box() {
    proves(
        reach(),
        &[
            "t = 0, (x - 1)^2 + y^2 <= 0.01 |- [{x' = y, y' = -x^3, t' = 1 & t <= 1}] y > -1",
            // The box about these starts has runs that fail.
            "t = 0, x + y = 1, 0 <= x & x <= 1 |- [{x' = -x*y, y' = x*y, t' = 1 & t <= 0.5}] x + y < 1.05",
            "t = 0, x >= 0, y >= 0, x + y <= 1 |- [{x' = x^2/9, y' = y^2/9, t' = 1 & t <= 1}] x + y < 1.5",
        ],
    );
}

#[test]
fn wide_starts_are_split() {
    proves(reach(), &["t = 0, 0.1 <= x & x <= 9 |- [{x' = 1/x, t' = 1 & t <= 0.01}] x < 9.1"]);
}

#[test]
fn a_claim_may_have_no_margin_at_the_start() {
    proves(
        reach(),
        &[
            "t = 0, x = 0, y = 0 |- [{x' = y, y' = cos(x) - y^3, t' = 1 & t <= 1}] (x >= 0 & x <= 0.6)",
            "t = 0, 0 <= x & x <= 0.2 |- [{x' = x*(1 - x), t' = 1 & t <= 1}] (x >= 0 & x <= 0.5)",
        ],
    );
}

#[test]
fn what_has_no_model_is_left_with_bounds() {
    let statement = "t = 0, x = 1, k >= 2 |- [{x' = sin(x), t' = 1 & t <= 1}] (t = 1 -> x <= k)";
    assert_eq!(reach().run(&Context::new(), &goal(statement)).unwrap().len(), 1);
    proves(reach().then(arith()), &[statement]);
}

#[test]
fn a_goal_is_reached() {
    proves(
        reach(),
        &[
            "1 <= x & x <= 1.1, y = 0 |- <{x' = y, y' = -sin(x)}> (x < -0.5 & y < 0)",
            "x = 1 |- <{x' = x^2}> x > 3",
            // No ball about the whole run keeps clear of the roots' poles.
            "h = 4, x = 4 |- <{h' = -sqrt(h), x' = -sqrt(x) & h > 0}> h <= 0.3",
        ],
    );
}

#[test]
fn a_refusal_names_its_cause() {
    for (statement, cause) in [
        ("t = 0, x > 0 |- [{x' = -x^2, t' = 1 & t <= 1}] x > 0", "`x` has no bounds at the start"),
        ("x = 1 |- [{x' = -x^3}] x < 2", "no such end"),
        ("t = 0, x = 1 |- [{x' = x^2, t' = 1 & t <= 2}] x > 0", "no solution that lasts"),
        ("t = 0, x = 1 |- [{x' = x^2, t' = 1 & t <= 0.5}] x < 1.99", "fails in a simulation"),
        ("t = 0, x = 1 |- [{x' = x^2, t' = 1 & t <= 0.5}] x <= 2", "comes too close"),
        ("t = 0, x = 1 |- [{x' = f(x), t' = 1 & t <= 1}] x > 0", "`f(x)` has no Taylor model"),
        ("t = 0, x = 1 |- [{x' = x, t' = 1 & t <= 1}] P", "may read every variable"),
        ("x = 1 |- <{x' = -x^2}> x < 0", "is not reached"),
    ] {
        refuses(reach(), statement, cause);
    }
}

#[test]
fn auto_turns_to_a_tube_when_a_brief_search_fails() {
    automates(&[(
        "Tube",
        "t = 0, x = 1, y = 0 |- [{x' = y, y' = -sin(x), t' = 1 & t <= 1}] (t = 1 -> x < 0.61)",
    )]);
}

/// `x' = -k*x^2` has the solution `x/(1 + k*x*t)`.
#[test]
fn the_slabs_of_a_tube_hold_the_solution_and_little_more() {
    let mut random = Random::new(7);
    for _ in 0..4 {
        let [rate, low] = [9, 20].map(|most| (1 + random.below(most)) as f64 / 8.0);
        let high = low + 0.125;
        let statement = format!(
            "t = 0, {low} <= x & x <= {high} |- [{{x' = -{rate}*x^2, t' = 1 & t <= 1}}] x > 0"
        );
        let slabs = proved_tube(&Context::new(), goal(&statement).sequent()).unwrap();
        assert_eq!((slabs[0].times[0], slabs[slabs.len() - 1].times[1]), (0.0, 1.0));
        for slab in slabs {
            let at = |start: f64, time: f64| start / (1.0 + rate * start * time);
            let (least, most) = (at(low, slab.times[1]), at(high, slab.times[0]));
            let [below, above] = slab.bounds[0].1;
            assert!(below <= least && most <= above, "{statement}: {slab:?}");
            assert!(above - below < 1.5 * (most - least) + 0.02, "{statement}: {slab:?}");
        }
    }
}

/// The run by which the kernel refutes the statement, after a simulation.
#[track_caller]
fn followed(statement: &str) -> String {
    let root = goal(statement);
    let found = by_simulation(&Context::new(), root.sequent(), &Simulation::of(root.sequent()));
    found.unwrap().unwrap_or_else(|| panic!("{statement}")).describe(&Plain)
}

#[test]
fn a_simulated_run_is_proved() {
    let run = followed("x = 1, y = 0 |- [{x' = y, y' = (1 - x^2)*y - x}] x > -1.2");
    assert!(run.starts_with("x = 1, y = 0\nthen follow"), "{run}");
    let run = followed(
        "c = 0 |- [{d := *; ?0 <= d & d <= c/9 + 1; c := c + d; t := 0; {c' = -sqrt(c + 1)/9, t' = 1 & t <= 1} ?t = 1;}*] c < 1.5",
    );
    assert!(run.contains("choose d = ") && run.contains("for the time 1\n"), "{run}");
}

#[test]
fn a_run_is_followed_through_events() {
    let bounce = "{h' = v, v' = -10 - v^3/100 & h >= 0} ?h = 0 & v < 0; v := -v; n := n + 1;";
    let run = followed(&format!("h = 1, v = 0, n = 0 |- [{{{bounce}}}*] n < 1.5"));
    assert_eq!(run.matches("for long enough").count(), 2, "{run}");
}

#[test]
fn a_fault_that_takes_long_is_found() {
    followed("t = 0, x = 1 |- [{x' = -x^2/100, t' = 1 & t <= 200}] x > 0.4");
}
