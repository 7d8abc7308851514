use super::*;
use crate::catalog::*;

#[test]
fn equivalences_work_on_either_side_and_inside() {
    let laws = [
        (boxd(), "<a;>P", "![a;]!P"),
        (boxd(), "![a;]!P", "<a;>P"),
        (assignb(), "[x, y := y, 1;] x > y", "y > 1"),
        (assignd(), "<x := x+1;> x > y", "x+1 > y"),
        (testb(), "[?Q;]P", "Q -> P"),
        (testd(), "<?Q;>P", "Q & P"),
        (choiceb(), "[a; ++ b;]P", "[a;]P & [b;]P"),
        (choiced(), "<a; ++ b;>P", "<a;>P | <b;>P"),
        (composeb(), "[a; b;]P", "[a;][b;]P"),
        (composed(), "<a; b;>P", "<a;><b;>P"),
        (iterateb(), "[{a;}*]P", "P & [a;][{a;}*]P"),
        (iterated(), "<{a;}*>P", "P | <a;><{a;}*>P"),
        (anyb(), "[x := *;]P", "\\forall x P"),
        (anyd(), "<x := *;>P", "\\exists x P"),
    ];
    for (law, before, after) in laws {
        for context in ["G |- #", "# |- D", "|- \\forall x (G | (#))", "|- [{x' = 1 & (#)}] D"] {
            leaves(law.clone(), &context.replace('#', before), &[&context.replace('#', after)]);
        }
    }
}

#[test]
fn an_assignment_goes_through_when_its_variable_is_bound_again() {
    leaves(
        assignb(),
        "x = 0 |- [x := x+1;][{x' = 1}] x > 0",
        &["x_0 = 0, x = x_0+1 |- [{x' = 1}] x > 0"],
    );
    leaves(
        assignd(),
        "|- <x := 2;>[{x' = 1}] x > 0, x > 3",
        &["x = 2 |- [{x' = 1}] x > 0, x_0 > 3"],
    );
    leaves(
        assignb(),
        "[x := 2;][{x' = 1}] x > 0 |- x > 3",
        &["[{x' = 1}] x > 0, x = 2 |- x_0 > 3"],
    );
    leaves(assignd(), "<x := 2;>[{x' = 1}] x > 0 |- y > 3", &["[{x' = 1}] x > 0, x = 2 |- y > 3"]);
    leaves(
        assignb(),
        "|- [x, y := y, x;][{x' = y}] x > 0",
        &["x = y_0, y = x_0 |- [{x' = y}] x > 0"],
    );
    leaves(assignb(), "|- [y := x;][{x := x+1;}*] y = x", &["y = x |- [{x := x+1;}*] y = x"]);
    leaves(
        assignb(),
        "|- ![x := x+1;][{x' = 1}] x > 0",
        &["|- !\\forall x_0 (x_0 = x+1 -> [{x_0' = 1}] x_0 > 0)"],
    );
    leaves(
        assignd(),
        "|- !<x, y := 1, 2;>[{x' = y}] x > 0",
        &["|- !\\exists x \\exists y ((x = 1 & y = 2) & [{x' = y}] x > 0)"],
    );
    leaves(assignb(), "|- [x := 2;][a;] x > 0", &["x = 2 |- [a;] x > 0"]);
    leaves(assignb(), "|- [x := x+1;][a;] x > 0", &["x = x_0() + 1 |- [a;] x > 0"]);
    refuses(assignb(), "|- ![x := x+1;][a;] x > 0", "may use every variable");
}

#[test]
fn assert_unfolds_everything_discrete() {
    leaves(
        assert(),
        "<?x > 0; y := x;> y > 1 |- [x := 1; ++ {x' = 1} x := 2*x;] x > 0",
        &["x > 0 & x > 1 |- 1 > 0 & [{x' = 1}] 2*x > 0"],
    );
    leaves(assert(), "|- [x := 0; {x := 1; ++ ?true;}] x = 1", &["|- 1 = 1 & (true -> 0 = 1)"]);
}

#[test]
fn monotonicity_keeps_only_what_the_program_cannot_change() {
    leaves(mb(), "x > 0, y > 0 |- [x := *;]P -> [x := *;]Q, D", &["y > 0 |- P -> Q"]);
    leaves(md(), "x > 0 & y > 0 |- <x := *;>P -> <x := *;>Q", &["y > 0 |- P -> Q"]);
    leaves(k(), "G |- [a;]P -> [a;]Q, D", &["G |- [a;](P -> Q), D"]);
    leaves(mb_r(f("Q")), "G, c() > 0 |- D, [a;]P", &["G, c() > 0 |- D, [a;]Q", "c() > 0, Q |- P"]);
    leaves(md_r(f("Q")), "G |- <a;>P, D", &["G |- <a;>Q, D", "Q |- P"]);
    leaves(mb_l(f("Q")), "[a;]P, G |- D", &["[a;]Q, G |- D", "P |- Q"]);
    leaves(md_l(f("Q")), "<a;>P, G |- D", &["<a;>Q, G |- D", "P |- Q"]);
    leaves(box_and(), "|- [a;](P & Q)", &["|- [a;]P", "|- [a;]Q"]);
    refuses(mb(), "|- [a;]P -> [b;]Q", "`[a]P -> [a]Q` on the right");
}

#[test]
fn generalisation_and_vacuity() {
    leaves(gb(), "c() > 0 |- D, [a;]P", &["|- P"]);
    leaves(gd(), "G |- <a;>P, D", &["|- <a;>true", "|- P"]);
    leaves(vrb(), "G |- [x := 1;] y > 0, D", &["G |- y > 0, D"]);
    leaves(vrd(), "G |- <x := 1;> y > 0, D", &["|- <x := 1;>true", "G |- y > 0, D"]);
    refuses(vrb(), "x > 0 |- [x := -1;] x > 0", "`x` is not fresh");
    refuses(vrd(), "x > 0 |- <a;> x > 0", "`x` is not fresh");
    refuses(vrb(), "P |- [a;]P", "may change what the postcondition reads");
    leaves(ghost(Assignments(bind(&[("y", "x")]))), "G |- x > 0, D", &["G |- [y := x;] x > 0, D"]);
    refuses(ghost(Assignments(bind(&[("y", "1")]))), "|- y > 0", "`y` is not fresh");
}

#[test]
fn loops() {
    leaves(
        induct(f("x >= 0")),
        "x = 0, y > 0 |- [{x := x+y;}*] x > -1, x > 5",
        &[
            "x = 0, y > 0 |- x >= 0, x > 5",
            "y > 0, x >= 0 |- [x := x+y;] x >= 0",
            "y > 0, x >= 0 |- x > -1",
        ],
    );
    leaves(
        con(Var::new("n"), f("x <= n")),
        "|- <{x := x-1;}*> x <= 0",
        &[
            "|- \\exists n x <= n",
            "n > 0, x <= n |- <x := x-1;> x <= n-1",
            "n <= 0, x <= n |- x <= 0",
        ],
    );
    refuses(con(Var::new("v"), f("v = 1")), "|- <{v := v+1;}*> false", "`v` is not fresh");
    leaves(unroll(t("2")), "G |- <{a;}*>P", &["G |- <a;><a;>P"]);
    proves(
        variant(t("x"), Some(f("y > 0"))).then(grind()),
        &["y > 0 |- <{?x > 0; x := x-1-y; y := 2*y;}*> x <= 0"],
    );
}
