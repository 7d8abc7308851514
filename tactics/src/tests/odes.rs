use super::*;
use crate::catalog::*;

#[test]
fn domains() {
    leaves(dinit(), "G |- [{x' = 1 & x > 0}]P, D", &["G, x > 0 |- [{x' = 1 & x > 0}]P, D"]);
    leaves(dw(), "x = 0, y = 1 |- [{x' = 1 & x >= 0}]P, D", &["y = 1, x >= 0 |- P"]);
    leaves(
        dc(f("C")),
        "G |- D, [{x' = 1 & Q}]P",
        &["G |- D, [{x' = 1 & Q}]C", "G |- D, [{x' = 1 & Q & C}]P"],
    );
    leaves(
        dc(dlproof_kernel::Relation::Ge.of(t("x"), crate::ode::steps::old(t("x")))),
        "x > 1 |- [{x' = 1}] x > 0",
        &[
            "x_0 = x, x_0 > 1 |- [{x' = 1}] x >= x_0",
            "x_0 = x, x_0 > 1 |- [{x' = 1 & x >= x_0}] x > 0",
        ],
    );
    leaves(dr(f("R")), "|- [{x' = 1 & Q}]P", &["|- [{x' = 1 & Q}]R", "|- [{x' = 1 & R}]P"]);
    leaves(d_now(), "|- <{x' = 1 & Q}>P", &["|- Q & P"]);
    leaves(
        de(Equations(bind(&[("y", "1"), ("x", "y")]))),
        "|- [{x' = 2, y' = 1 & y = 2}]P",
        &["|- [{y' = 1, x' = y & y = 2}]P"],
    );
    refuses(de(Equations(bind(&[("x", "2")]))), "x = 2 |- [{x' = x}] x > 0", "could not show that");
}

#[test]
fn induction_takes_any_boolean_combination() {
    let step = |post: &str, step: &str| {
        let init = format!("z > 0 |- {post}");
        leaves(
            di(),
            &format!("|- [{{x' = u, y' = v & z > 0}}]({post})"),
            &[&init, &format!("z > 0 |- {step}")],
        );
    };
    step("x > y", "u >= v");
    step("x <= 1 & y = 2", "u <= 0 & v = 0");
    step("x >= 0 | y >= 0", "u >= 0 & v >= 0");
    step("x != y", "u = v");
    step("!(x > 0)", "u <= 0");
    step("x > 0 -> y > 0", "u <= 0 & v >= 0");
    step("!(x > 0 <-> z < 1)", "u >= 0 & u <= 0");
    step("1/x < 0", "x != 0 & (-u)/x^2 <= 0");
    step("x/b >= 0", "b != 0 & u/b >= 0");
    step("sqrt(x) < 2", "x > 0 & u/(2*sqrt(x)) <= 0");
    leaves(
        di(),
        "|- [{x' = v, v' = -1 & v >= 0}](x >= 0 & v > -1)",
        &["v >= 0 |- x >= 0", "v >= 0 |- v >= 0"],
    );
    refuses(di(), "|- [{x' = -1}] abs(x) <= 1", "`abs(x)` may have no derivative");
    refuses(di(), "|- [{x' = 1}] f(x) >= 0", "`f(x)` may have no derivative");
    refuses(di(), "|- [{x' = 1}] \\forall y x > y", "no Boolean combination");
}

#[test]
fn ghosts() {
    let ghost = |rate: &str| dg(Equations(bind(&[("y", rate)])), Some(f("x*y^2 = 1")));
    leaves(
        ghost("y/2"),
        "x > 0 |- [{x' = -x}] x > 0",
        &[
            "x > 0 |- x > 0",
            "x*y^2 = 1 |- x > 0",
            "x > 0 |- \\exists y [{x' = -x, y' = y/2}] x*y^2 = 1",
        ],
    );
    refuses(ghost("y^2"), "x = 0 |- [{x' = 1}] x < 1", "not linear in the ghost");
    refuses(ghost("-y/x"), "x = -1 |- [{x' = 1}] x < 0", "could not show that `x != 0`");
    refuses(ghost("y"), "|- [{x' = 1}] y > 0", "`y` is not fresh");
    leaves(d_drop(vec![Var::new("y")]), "|- [{y' = y^2, x' = 1}] x > 0", &["|- [{x' = 1}] x > 0"]);
    refuses(d_drop(vec![Var::new("y")]), "y = 0 |- [{x' = 1, y' = 1}] y = 0", "`y` is not fresh");
}

#[test]
fn solutions() {
    let solve = || ds(None, None);
    leaves(solve(), "|- [{x' = 1}] x > t", &["|- \\forall t_0 (t_0 >= 0 -> [x := x+t_0;] x > t)"]);
    leaves(
        solve(),
        "|- [{x' = v, v' = a & v >= 0}] x > 0",
        &[
            "|- \\forall t_0 (t_0 >= 0 -> \\forall s_0 (0 <= s_0 & s_0 <= t_0 -> v+a*s_0 >= 0) -> [x, v := x+v*t_0+a*t_0^2/2, v+a*t_0;] x > 0)",
        ],
    );
    leaves(
        solve(),
        "|- !<{x' = 2}> x > 0",
        &["|- !\\exists t_0 (t_0 >= 0 & <x := x+2*t_0;> x > 0)"],
    );
    proves(
        solve().then(grind()),
        &[
            "x >= 0, y >= 0, z >= 0 |- [{y' = z^3, x' = y^2, z' = 1}] x >= 0",
            "x = y |- [{x' = k*(x-y)+1, y' = k*(x-y)+1}] x = y",
            "b > 0, x >= 0, v >= 0 |- [{x' = v/b, v' = 1}] x >= 0",
            "b > 0, v > 0 |- <{x' = v/b, v' = 0}> x >= 0",
            "[{x' = 1 & x <= 2}] x < 2 |- x > 2",
        ],
    );
    refuses(solve(), "|- [{x' = x^2}] x > 0", "has no solution that `dS` can find");
    refuses(solve(), "|- [{x' = v/b, v' = 1}] x > 0", "could not show that");
}

#[test]
fn given_solutions_are_checked() {
    let given = |time: &str, value: &str| {
        ds(Some(Var::new(time)), Some(Assignments(bind(&[("x", value)]))))
    };
    leaves(
        given("u", "2*u+x"),
        "|- [{x' = 2}] x > 0",
        &["|- \\forall u (u >= 0 -> [x := 2*u+x;] x > 0)"],
    );
    refuses(given("u", "x+u"), "|- [{x' = 2}] x > 0", "`1 = 2` would have to hold");
    refuses(given("u", "2*u"), "|- [{x' = 2}] x > 0", "`2*0 = x` would have to hold");
    refuses(given("t", "x+t"), "|- [{x' = 1}] t >= 0", "`t` is not fresh");
    refuses(given("u", "x"), "x = 0 |- [{x' = sqrt(x)}] x = 0", "could not show that");
}

#[test]
fn darboux_invariants() {
    proves(
        dbx(None),
        &[
            "x > 0 |- [{x' = -x}] x > 0",
            "x = 0 |- [{x' = x*y, y' = 1}] x = 0",
            "x != y |- [{x' = x^2, y' = y^2}] x != y",
            "x >= 0 |- [{x' = 1 + y^2 - 5*x, y' = x}] x >= 0",
            "x > 0 |- [{x' = x/y, y' = -1 & y > 0}] x > 0",
        ],
    );
    proves(dbx(Some(t("-1"))), &["x^2 <= 1 |- [{x' = -x}] x^2 <= 1"]);
    refuses(dbx(Some(t("1/x"))), "x = -1 |- [{x' = 1}] x < 0", "x = 0");
    proves(
        dri(),
        &[
            "x = 0, y = 0 |- [{x' = y, y' = x*y - x}] x = 0",
            "x = y, u = v |- [{x' = u^2, y' = v^2, u' = x, v' = y}] (x = y & u = v)",
        ],
    );
    refuses(dri(), "x = 0, y = 1 |- [{x' = y, y' = -x}] x = 0", "false");
}

#[test]
fn barriers_are_strict() {
    proves(
        barrier(),
        &[
            "x < 2 |- [{x' = 1 - x^3}] x < 2",
            "x^2+y^2 <= 4 |- [{x' = y + x*(1-x^2-y^2), y' = -x - y}] x^2+y^2 <= 4",
        ],
    );
    refuses(barrier(), "x = 0 |- [{x' = 1}] -x^2 >= 0", "false");
}

#[test]
fn semialgebraic_invariants() {
    proves(
        sai(),
        &[
            "x >= 0, y >= 0 |- [{x' = y, y' = x}] (x >= 0 & y >= 0)",
            "x > 0 |- [{x' = -x}] x > 0",
            "x >= 0 |- [{x' = y^2, y' = 1}] x >= 0",
            "x <= 1 |- [{x' = 1 & x <= 1 | x >= 2}] x <= 1",
        ],
    );
    refuses(sai(), "x = 0 |- [{x' = 1}] -x^2 >= 0", "false");
    refuses(sai(), "x > 0 |- [{x' = -1 & x >= 0}] x > 0", "false");
}

#[test]
fn variants_need_a_solution_that_lasts() {
    proves(
        dv(None, None),
        &[
            "x = 1 |- <{x' = x}> x > 100",
            "x = 1, y = 0 |- <{x' = x + y^2, y' = y & x > 0}> x >= 7",
            "x = 2 |- <{x' = -x^3}> x <= 1",
        ],
    );
    proves(dv(Some(t("c")), None), &["c > 0 |- <{x' = c + y^2, y' = -y}> x >= 5"]);
    refuses(dv(Some(t("1")), None), "t = 0, x = 1 |- <{x' = x^2, t' = 1}> t >= 1", "may blow up");
    refuses(dv(Some(t("1/10")), None), "x = 1 |- <{x' = -x}> x <= 0", "at that rate");
    refuses(
        dv(Some(t("1")), None),
        "x = 0 |- <{x' = 1 & x != 1}> x >= 2",
        "`x != 1`, which the domain asks",
    );
}
