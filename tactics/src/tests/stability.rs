use super::*;
use crate::catalog::lyapunov;

fn stable(program: &str) -> String {
    format!(
        "\\forall e (e > 0 -> \\exists d (d > 0 & \\forall x, y (x^2 + y^2 < d^2 -> [{program}] x^2 + y^2 < e^2)))"
    )
}

fn attractive(program: &str) -> String {
    format!(
        "\\forall e (e > 0 -> \\exists T (T >= 0 & \\forall x, y (x^2 + y^2 < d^2 -> \
         [t := 0; {program}] (t >= T -> x^2 + y^2 < e^2))))"
    )
}

#[track_caller]
fn found(statements: &[String]) {
    proves(lyapunov(vec![]), &Vec::from_iter(statements.iter().map(String::as_str)));
}

/// Two stable spirals, which some ways of switching drive outwards.
const WIDE: &str = "x' = -x/5 + 3*y, y' = -x - y/5, t' = 1";
const TALL: &str = "x' = -x/5 + y, y' = -3*x - y/5, t' = 1";

fn switched(dwell: &str) -> String {
    format!(
        "s := 0; m := 0; {{{{?s >= {dwell}; s := 0; m := 1 - m; ++ ?true;}} \
         {{?m = 0; {{{WIDE}, s' = 1}} ++ ?m = 1; {{{TALL}, s' = 1}}}}}}*"
    )
}

#[test]
fn an_ode_is_stable_by_its_linear_part_or_by_an_energy() {
    let odes =
        ["{x' = -y, y' = x + (x^2 - 1)*y}", "{x' = y, y' = -x^3}", "{x' = y, y' = -sin(x) - y}"];
    found(&odes.map(stable));
}

#[test]
fn parameters_get_functions_of_their_own() {
    let damped = "{x' = y, y' = -k*x - c*y, t' = 1}";
    found(&[
        format!("k > 0, m > 0 |- {}", stable("{x' = y/m, y' = -k*x}")),
        format!("k > 0, c > 0 |- {}", attractive(damped)),
    ]);
}

#[test]
fn any_norm_and_any_centre_will_do() {
    found(&[
        "e > 0 |- \\exists d (0 < d & d < e & \\forall x, y (abs(x) < d & abs(y) < d -> \
         [{x' = y, y' = -2*x - y}] (abs(x) < e & abs(y) < e)))",
        "e > 0 |- \\exists d (d > 0 & \\forall x, y (sqrt((x - 1)^2 + (y + 2)^2) < d -> \
         [{x' = y + 2, y' = -1 - x^3 - y}] sqrt((x - 1)^2 + (y + 2)^2) <= e))",
        "e > 0, k > 0 |- \\exists d (d > 0 & \\forall x ((x - b)^2 < d -> [{x' = k*(b - x)}] (x - b)^2 < e))",
    ].map(String::from));
}

#[test]
fn attraction_may_be_slow_or_local() {
    let (cubic, local) = ("{x' = y - x^3, y' = -x - y^3}", "{x' = -y, y' = x + (x^2 - 1)*y}");
    found(&[
        attractive("{x' = -x + y^3, y' = -x - y, t' = 1}"),
        format!("e > 0 |- <{cubic}>[{cubic}] x^2 + y^2 < e"),
        format!(
            "\\exists d (d > 0 & \\forall x, y, e (x^2 + y^2 < d & e > 0 -> <{local}>[{local}] x^2 + y^2 < e))"
        ),
    ]);
}

#[test]
fn an_exponential_envelope_is_a_variable_or_a_term() {
    let system = "x' = y, y' = -3*x - y";
    found(&[
        format!(
            "\\exists a, b (a > 0 & b > 0 & \\forall x, y [z := a^2*(x^2 + y^2); {{{system}, z' = -2*b*z}}] x^2 + y^2 <= z)"
        ),
        format!(
            "\\exists a, b (b > 0 & \\forall x, y, n (x^2 + y^2 <= n -> [t := 0; {{{system}, t' = 1}}] x^2 + y^2 <= a*n*exp(-b*t)))"
        ),
    ]);
}

#[test]
fn switching_by_the_state_takes_a_function_on_each_side() {
    let program = format!("{{{{{WIDE} & x >= 0}} ++ {{{TALL} & x <= 0}}}}*");
    found(&[stable(&program), attractive(&program)]);
    proves(lyapunov(vec![t("3*x^2 + y^2"), t("x^2/3 + y^2")]), &[&stable(&program)]);
}

#[test]
fn switching_by_a_clock_is_stable_if_it_is_slow() {
    found(&[stable(&switched("3")), attractive(&switched("3"))]);
    let functions = || vec![t("x^2 + 3*y^2"), t("3*x^2 + y^2")];
    proves(lyapunov(functions()), &[&stable(&switched("3"))]);
    refuses(lyapunov(functions()), &stable(&switched("1/2")), "may rise at a switch");
}

#[test]
fn an_unstable_mode_may_run_for_a_short_time() {
    found(&[attractive(
        "s := 0; m := 0; {{?m = 0; s := 0; m := 1; ++ ?m = 1 & s >= 2; s := 0; m := 0; ++ ?true;} \
         {?m = 0; {x' = x + y, y' = y, s' = 1, t' = 1 & s <= 1} ++ ?m = 1; {x' = -x, y' = -y, s' = 1, t' = 1}}}*",
    )]);
}

#[test]
fn auto_proves_the_conjuncts_beside_a_statement() {
    let statement = format!("k > 0 -> {} & [{{x' = k}}] k >= 0", stable("{x' = y, y' = -2*x}"));
    leaves(lyapunov(vec![]), &statement, &["k > 0 |- [{x' = k}] k >= 0"]);
    proves(crate::catalog::auto(), &[&statement]);
}

#[test]
fn a_failure_says_what_the_function_lacks() {
    let rotation = stable("{x' = y, y' = -2*x}");
    refuses(lyapunov(vec![t("x^2 + y^2")]), &rotation, "does not fall along every ODE");
    refuses(lyapunov(vec![t("x^2 - y^2")]), &rotation, "is not positive definite");
    refuses(lyapunov(vec![]), &stable("{x' = y, y' = x}"), "found no Lyapunov function");
    refuses(
        lyapunov(vec![]),
        &attractive("{x' = y, y' = -x, t' = 1}"),
        "found no Lyapunov function",
    );
    refuses(
        lyapunov(vec![]),
        &stable("{x := 2*x; {x' = -x, y' = -y}}*"),
        "found no Lyapunov function",
    );
    refuses(lyapunov(vec![]), "x > 0 |- [{x' = 1}] x > 0", "needs a statement of stability");
}
