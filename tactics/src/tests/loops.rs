use super::*;
use crate::catalog::auto;
use crate::error::Origin;

/// `auto` proves the statement by an invariant that it has computed, which is returned as text.
#[track_caller]
fn generated(statement: &str) -> String {
    let root = goal(statement);
    let script = crate::search::auto::prove(&Context::new(), &root)
        .unwrap_or_else(|error| panic!("{statement}: {}", explain(&error)));
    assert!(root.finish().unwrap().theorem().is_some());
    match script.methods()[0] {
        Method::Induction { invariant, origin: Origin::Generated, .. } => {
            Plain.expr(&invariant.into())
        }
        other => panic!("{statement}: by {}", other.describe(&Plain)),
    }
}

#[test]
fn a_loop_around_one_ode_has_its_invariants() {
    let flow = "x' = y, y' = -x - y + x^3/8";
    generated(&format!("x^2 + y^2 <= 0.25 |- [{{{{{flow}}}}}*] x < 1.2"));
    generated(&format!(
        "x^2 + y^2 <= 0.25 |- [{{t := 0; {{{flow}, t' = 1 & t <= 0.1}}}}*] x < 1.2"
    ));
}

#[test]
fn a_start_outside_the_domain_stays_where_it_is() {
    let invariant =
        generated("x^2 + y^2 <= 0.25 |- [{{x' = y, y' = -x - y + x^3/8 & y >= -0.3}}*] x < 1.2");
    assert!(invariant.contains("y >= -0.3 ->"), "{invariant}");
}

#[test]
fn sampled_feedback_has_an_ellipse() {
    for ending in ["?t = 0.1;", ""] {
        let round =
            format!("u := -4*x - 3*v; t := 0; {{x' = v, v' = u, t' = 1 & t <= 0.1}} {ending}");
        let invariant =
            generated(&format!("abs(x) <= 0.1, abs(v) <= 0.1 |- [{{{round}}}*] abs(x) <= 0.2"));
        assert!(invariant.contains("x^2") && invariant.contains("v^2"), "{invariant}");
    }
}

#[test]
fn a_held_input_needs_no_polynomial_solution() {
    generated(
        "abs(x) <= 1, v = 0 |- [{u := -2*x - v; t := 0; {x' = v, v' = -v + u, t' = 1 & t <= 0.1} ?t = 0.1;}*] abs(x) <= 1.5",
    );
}

#[test]
fn modes_share_a_lyapunov_function() {
    generated(
        "x^2 + y^2 <= 1 |- [{{x' = -x + 8*y, y' = -x - y} ++ {x' = -2*x + 9*y, y' = -x - y/2}}*] x <= 4",
    );
}

#[test]
fn a_filter_of_bounded_noise_is_bounded() {
    generated(
        "x = 0, y = 0 |- [{w := *; ?-1 <= w & w <= 1; x, y := 1.2*x - 0.6*y + w, x;}*] abs(x) <= 8",
    );
}

#[test]
fn a_cooperative_plant_has_a_box() {
    let invariant = generated(
        "abs(2*x + 1) <= 1, abs(2*y + 1) <= 1 |- [{w := *; ?0 <= w & w <= 2; {x' = w - 2*x + y, y' = x - 3*y}}*] y <= 0.6",
    );
    assert!(invariant.contains("y <= 3/5") && !invariant.contains('^'), "{invariant}");
}

#[test]
fn each_mode_has_its_own_bounds() {
    let control = "if (t >= 2) {t := 0; if (h <= 4) {m := 1;} if (h >= 8) {m := 0;}}";
    let invariant = generated(&format!(
        "h = 5, m = 0, t = 0 |- [{{{control} {{h' = 1.5*m - 0.5, t' = 1 & t <= 2}}}}*] (2.5 <= h & h <= 10.5)"
    ));
    assert!(invariant.contains("m = 0 ->") && invariant.contains("m = 1 ->"), "{invariant}");
}

#[test]
fn a_bound_may_decay_with_the_clock() {
    generated(
        "x = 0, t = 4 |- [{if (t >= 4) {x := x + 5; t := 0;} {x' = -x/10, t' = 1 & t <= 4}}*] x <= 16",
    );
}

#[test]
fn one_period_is_bounded_by_a_ramp_or_a_simpler_plant() {
    automates(&[
        (
            "Generated",
            "x <= 1, y^2 <= 1, t = 0 |- [{x' = 2 + y - x^3, t' = 1 & t <= 0.1}] x <= 1.3",
        ),
        (
            "Comparison",
            "t = 0, k >= 0, a >= 0, x + v*T + a*T^2/2 <= m |- [{x' = v, v' = a - k*v^2, t' = 1 & v >= 0 & t <= T}] x <= m",
        ),
        (
            "Comparison",
            "t = 0, k > 0, x <= s, x + k*(s - x)*T <= m |- [{x' = k*(s - x), t' = 1 & t <= T}] x <= m",
        ),
    ]);
}

#[test]
fn a_set_point_may_be_a_symbol() {
    generated(
        "x = s + 0.1, v = 0 |- [{u := -4*(x - s) - 3*v; t := 0; {x' = v, v' = u, t' = 1 & t <= 0.1} ?t = 0.1;}*] x <= s + 0.2",
    );
}

#[test]
fn the_postcondition_is_followed_backwards() {
    automates(&[(
        "Induction(Search)",
        "x >= a, y = 0, a >= 0 |- [{x, y := x + y, x - y;}*] x >= a",
    )]);
}

#[test]
fn a_hopeless_search_explains_its_best_candidate() {
    let unstable = "abs(x) <= 0.1, v = 0 |- [{u := 4*x - 3*v; t := 0; {x' = v, v' = u, t' = 1 & t <= 0.1}}*] x <= 0.2";
    refuses(auto(), unstable, "the induction step fails");
}
