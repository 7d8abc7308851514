//! Reaching a goal.

use super::*;
use crate::catalog::*;

#[test]
fn the_rules_of_boxes_under_a_diamond() {
    leaves(
        dc(f("C")),
        "G |- <{x' = 1 & Q}>P, D",
        &["G |- [{x' = 1 & Q}]C, D", "G, [{x' = 1 & Q}]C |- <{x' = 1 & Q & C}>P, D"],
    );
    leaves(dr(f("R")), "|- <{x' = 1 & Q}>P", &["|- [{x' = 1 & R}]Q", "|- <{x' = 1 & R}>P"]);
    leaves(
        de(Equations(bind(&[("x", "x")]))),
        "|- <{x' = abs(x) & x >= 0}>P",
        &["|- <{x' = x & x >= 0}>P"],
    );
    leaves(
        d_via(f("x > 1")),
        "c > 0, x = 0 |- <{x' = c}> x > 2",
        &["c > 0, x = 0 |- <{x' = c}> x > 1", "c > 0, x > 1 |- <{x' = c}> x > 2"],
    );
    leaves(d_when(f("E")), "|- <{x' = 1}>P", &["|- <{x' = 1}>E", "|- [{x' = 1}](E -> P)"]);
    proves(
        dc(f("y >= 1")).branches([auto(), dv(None, None)]),
        &["x = 1, y = 1 |- <{x' = x*y, y' = x}> x >= 3"],
    );
}

#[test]
fn rates_and_domains() {
    proves(
        dv(None, None),
        &[
            "0 < x, k > 0 |- <{x' = k*x*(1 - x)}> x >= 0.9",
            "k > 0, x < b, b < c |- <{x' = k*(c - x)}> x = b",
            "eps > 0 |- <{x' = -x}> abs(x) < eps",
            "v = 10 |- <{x' = v, v' = -1 - 0.1*v^2 & v >= 0}> v = 0",
            "x = 0, t = 0 |- <{x' = 1 + x^2, t' = 1 & t <= 5}> x >= 3",
        ],
    );
    proves(
        d_variant(t("x^2 + y^2 - 1"), None, None),
        &["|- <{x' = y - x^3, y' = -x - y^3}> x <= 1"],
    );
}

#[test]
fn solutions_that_last() {
    proves(
        dv(None, None),
        &[
            "x = 0 |- <{x' = 1 + 1/(1 + x^2)}> x >= 5",
            "t = 0 |- <{x' = y, y' = (1 - x^2)*y - x, t' = 1}> t >= c",
            "t = 0 |- <{x' = y, y' = -x - x^3, t' = 1}> t >= c",
            "x = 1 |- <{x' = x^2}> x >= 100",
            "h = 4, y = 0 |- <{h' = -sqrt(h), y' = sqrt(h)}> h <= 1",
        ],
    );
    let lasts = "\\forall x \\forall u <t := 0; {x' = f(x), t' = 1}> t >= u";
    let claim = "c > 0, \\forall x f(x) > c |- <{x' = f(x)}> x > 0";
    automates(&[("Rate", &format!("{lasts}, {claim}"))]);
    refuses(dv(None, None), claim, "`f(x)` may have no derivative");
}

#[test]
fn runs_in_phases() {
    automates(&[
        ("Phases", "v = 0 |- <{x' = v, v' = 1 - v^2}> x >= 100"),
        ("Phases Rate", "x = 0 |- <{x' = max(-1, min(1, 5 - x))}> x >= 4.9"),
        ("Timed Candidates", "x = 1, t = 0 |- <{x' = -x^3, t' = 1}> (t = 5 & x > 0)"),
    ]);
}

#[test]
fn rotations() {
    automates(&[
        ("Orbit", "x = 5, y = 0 |- <{x' = -y, y' = x}> (x = 3 & y = -4)"),
        ("Orbit", "x = 1, v = 0, k > 0 |- <{x' = v, v' = -k*x, t' = 1}> (x = 0 & v > 0)"),
        ("Orbit", "x = 2, y = 1 |- <{x' = x - 2*y + 1, y' = x - y}> x < 0"),
    ]);
    refuses(d_orbit().then(arith()), "x = 1, y = 0 |- <{x' = -y, y' = x}> x = 2", "false");
    refuses(d_orbit(), "|- <{x' = y, y' = x}> x = 2", "does not rotate");
}

#[test]
fn settling_and_staying() {
    automates(&[
        ("Lyapunov", "x = 1, y = 0 |- <{x' = y, y' = -x - y}> x^2 + y^2 <= 0.01"),
        ("Station Rate Candidates", "x = 20 |- <{x' = 80 - x}>[{x' = 80 - x}] x >= 70"),
        (
            "Station Variant Induction(Postcondition)",
            "eps > 0 |- <{x := (x + c)/2;}*>[{x := (x + c)/2;}*] abs(x - c) <= eps",
        ),
    ]);
}

#[test]
fn loops_that_converge() {
    automates(&[
        ("Variant", "x > 0 |- <{x := 2*x;}*> x > 100"),
        ("Variant", "0 < k, k < 1, eps > 0, x > 0 |- <{x := k*x;}*> x <= eps"),
        ("Variant", "eps > 0 |- <{x, y := 0.5*x + 2*y, 0.5*y;}*> x^2 + y^2 <= eps"),
        ("Variant", "x = 0, y = 1 |- <{x := x + y; y := y + 1;}*> x >= c"),
        (
            "Variant",
            "x = 0, c >= 1 |- <{?x < c - 1; x := x + 1; ++ ?x < c; x := x + 0.1;}*> abs(c - x) <= 0.1",
        ),
    ]);
}

#[test]
fn witnesses_that_depend_on_the_state() {
    automates(&[
        ("Witness Candidates", "x = c |- <u := *;>[{x' = u - x^3}] x = c"),
        ("Witness Candidates", "|- \\exists u [{x' = -x^3}] x^2 <= u"),
    ]);
}

#[test]
fn a_model_in_other_coordinates() {
    let [plain, polar] =
        ["{x' = -y, y' = x & x >= 0}", "{x' = -sin(a), y' = cos(a), a' = 1 & x >= 0}"]
            .map(|turn| format!("{{?x > 0; {turn} ++ ?x <= 0; {{x' = -1}}}}*"));
    automates(&[(
        "Correspondence",
        &format!("x = 1, y = 0 |- <a := 0; {polar}> p(x, y) <-> <{plain}> p(x, y)"),
    )]);
    let elsewhere = format!("x = 1, y = 0, a = 1, [{plain}] p(x, y) |- [{polar}] p(x, y)");
    refuses(alike(), &elsewhere, "false");
}

#[test]
fn functions_that_an_ode_defines() {
    let about = |rate: &str, claim: &str| {
        let (ahead, back) =
            (format!("{{y' = {rate}, t' = 1}}"), format!("{{y' = -({rate}), t' = -1}}"));
        format!("[y, t := 1, 0;] ([{ahead}] y = f(t) & [{back}] y = f(t)) |- {claim}")
    };
    proves(auto(), &[&about("-y^3", "t >= 0 -> f(t) <= 1"), &about("t*y", "f(x) = exp(x^2/2)")]);
    // The solution ends at 1, and nothing is known of the function beyond.
    assert!(
        d_implicit().run(&Context::new().limited(200), &goal(&about("y^2", "f(2) > 0"))).is_err()
    );
}

#[test]
fn a_turning_vehicle_is_solved() {
    let turn = "{x' = v*cos(a), y' = v*sin(a), a' = w, v' = 0}";
    proves(
        ds(None, None).then(grind()),
        &[
            &format!(
                "x = 0, y = 0, a = 0, w > 0 |- [{turn}] (w*x = v*sin(a) & w*y = v - v*cos(a))"
            ),
            "x = 0, t = 0 |- [{x' = t*exp(-t), t' = 1}] x = 1 - (1 + t)*exp(-t)",
        ],
    );
}
