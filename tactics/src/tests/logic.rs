use super::*;
use crate::catalog::*;

#[test]
fn connectives() {
    leaves(not_r(), "G |- !P, D", &["G, P |- D"]);
    leaves(not_l(), "G, !P |- D", &["G |- D, P"]);
    leaves(and_r(), "G |- D, P & Q", &["G |- D, P", "G |- D, Q"]);
    leaves(and_l(), "P & Q, G |- D", &["P, Q, G |- D"]);
    leaves(or_r(), "G |- P | Q, D", &["G |- P, Q, D"]);
    leaves(or_l(), "G, P | Q |- D", &["G, P |- D", "G, Q |- D"]);
    leaves(implies_r(), "G |- P -> Q, D", &["G, P |- Q, D"]);
    leaves(implies_l(), "G, P -> Q |- D", &["G |- D, P", "G, Q |- D"]);
    leaves(iff_r(), "|- P <-> Q", &["P |- Q", "Q |- P"]);
    leaves(iff_l(), "P <-> Q |- D", &["P & Q |- D", "!P & !Q |- D"]);
    leaves(true_r(), "|- D, true", &[]);
    leaves(false_l(), "G, false |- D", &[]);
    leaves(axiom(), "G, P |- D, P", &[]);
    refuses(and_r(), "P & Q |- P | Q", "`P & Q` on the right");
    refuses(true_r(), "true |- false", "`true` on the right");
    refuses(axiom(), "P |- Q", "a formula on both sides");
}

#[test]
fn structure() {
    leaves(cut(f("C")), "G |- D", &["G |- C, D", "G, C |- D"]);
    leaves(weak_r(f("P")).at(at(2, &[])), "G |- D, Q", &["G |- D, P", "P |- Q"]);
    leaves(weak_l(f("P")), "Q, G |- D", &["P, G |- D", "Q |- P"]);
    leaves(move_r(), "|- P, Q, D", &["|- Q, P, D"]);
    leaves(move_l().at(at(-2, &[])), "G, P, Q |- D", &["G, Q, P |- D"]);
    leaves(hide_r(), "G |- P, D", &["G |- D"]);
    leaves(hide_l().at(at(-2, &[])), "G, P |- D", &["G |- D"]);
    refuses(move_r(), "|- P", "another after it");
    refuses(hide_l().at(at(-3, &[])), "G, P |- D", "no formula at that position");
    refuses(and_r().at(at(1, &[0])), "|- !(P & Q)", "whole formulas");
}

#[test]
fn quantifiers() {
    leaves(exists_r(t("y+1")), "|- \\exists x x > y", &["|- y+1 > y"]);
    leaves(forall_l(t("2")), "\\forall x x > y |- D", &["2 > y |- D"]);
    leaves(inst(t("2")), "\\forall x x > y |- D", &["2 > y |- D"]);
    leaves(forall_r(None), "y = 1 |- \\forall x x > y", &["y = 1 |- x > y"]);
    leaves(forall_r(None), "x = 1 |- \\forall x x = 1", &["x = 1 |- x_0 = 1"]);
    leaves(exists_l(Some(Var::new("z"))), "\\exists x x > 0 |- x > 0", &["z > 0 |- x > 0"]);
    leaves(skolem(None), "x = 1 |- \\forall x [{x' = 1}] x > 0", &["x_0 = 1 |- [{x' = 1}] x > 0"]);
    leaves(skolem(None), "|- \\forall x P", &["|- P"]);
}

#[test]
fn instances_are_not_captured() {
    leaves(exists_r(t("y")), "|- \\exists x \\forall y x = y", &["x = y |- \\forall y x = y"]);
    leaves(
        forall_l(t("x+1")),
        "\\forall x [{x' = 1}] x > 0 |- x > 2",
        &["[{x' = 1}] x > 0, x = x_0+1 |- x_0 > 2"],
    );
}

#[test]
fn eigenvariables_are_fresh() {
    refuses(forall_r(Some(Var::new("x"))), "x = 1 |- \\forall x x = 1", "`x` is not fresh");
    refuses(exists_l(Some(Var::new("y"))), "\\exists x x > y |- false", "`y` is not fresh");
    refuses(forall_r(Some(Var::new("x"))), "P |- \\forall x P", "may read every variable");
    leaves(forall_r(None), "P |- \\forall x P", &["[x := x_0();] P |- P"]);
}

#[test]
fn commands() {
    leaves(flatten(), "|- P & Q & !R -> S | (T & U)", &["P, Q |- S, T & U, R"]);
    leaves(ground(), "P | Q |- R <-> P", &["Q, R |- P", "P, P |- R", "Q, P |- R"]);
    leaves(grind(), "|- [x := 1; ++ x := -1;] (x > 0 & P | P -> P)", &[]);
    leaves(grind(), "y > 0 |- [x := y; ++ x := -y;] x > 0", &["y > 0 |- -y > 0"]);
}
