use super::trap;
use crate::notation::*;
use crate::tables::{is_no_axiom, states};
use dlproof_kernel::Position;
use dlproof_kernel::Rule::{Generalize, Instantiate, Rewrite, Skolemize};

#[test]
fn stale_fact() {
    trap("x=0 -> [x:=5;]x=0").by(Generalize(0)).is("|- x=0");
}

#[test]
fn capture_by_quantifier() {
    is_no_axiom(
        trap(r"[x:=y;]\forall y x=y").unfolding(),
        clash_with_quantifier("y", r"\forall y x=y"),
    );
}

#[test]
fn capture_by_loop() {
    is_no_axiom(trap("[y:=x;][{x:=x+1;}*]y=x").unfolding(), clash_with_program("x", "{x:=x+1;}*"));
}

#[test]
fn capture_by_ode() {
    is_no_axiom(trap("[y:=x;][{x'=1}]y=x").unfolding(), clash_with_program("x", "{x'=1}"));
}

#[test]
fn bound_on_one_branch() {
    let goal = trap("x=1 -> [x:=0;][x:=1; ++ ?true;]x=1");
    is_no_axiom(goal.unfolding(), clash_with_program("x", "x:=1; ++ ?true;"));
}

#[test]
fn loop_may_not_run() {
    is_no_axiom(
        trap("x=1 -> [x:=2;][{x:=1;}*]x=1").unfolding(),
        clash_with_program("x", "{x:=1;}*"),
    );
}

#[test]
fn eigenvariable_right() {
    trap(r"x=1 -> \forall x x=1").refuses(Skolemize(Position::right(0)), not_fresh("x", "x=1"));
}

#[test]
fn eigenvariable_left() {
    trap(r"(\exists x x>0) -> x>0").refuses(Skolemize(Position::left(0)), not_fresh("x", "x>0"));
}

#[test]
fn quantifier_swap() {
    let goal = trap(r"(\forall x \exists y y>x) -> \exists y \forall x y>x");
    // The name `x` may stand for the later Skolem name only if it is already free, and then it is not fresh.
    let goal = goal
        .by(Instantiate(Position::left(0), term("x")))
        .by(Instantiate(Position::right(0), term("y")));
    let goal = goal.by(Rewrite {
        position: Position::right(0),
        path: vec![],
        replacement: formula(r"\forall x y>x"),
    });
    goal.refuses(Skolemize(Position::right(0)), not_fresh("x", r"[x:=x;]\exists y y>x"));
}

#[test]
fn barcan() {
    // No axiom moves a quantifier across a program. Deriving that would take one of these steps.
    let goal = trap(r"x=0 -> \forall x [?x>0;]false");
    goal.refuses(Skolemize(Position::right(0)), not_fresh("x", "x=0"));
    states(
        rename(r"\forall x [?x>0;]false", "x", "y"),
        r"\forall x [?x>0;]false <-> \forall y [?y>0;]false",
    );
}

#[test]
fn renaming_clash() {
    trap(r"(\forall x y>=0) -> \forall y y>=0").is_no_identity();
    is_no_axiom(rename(r"\forall x y>=0", "x", "y"), not_fresh("y", "y>=0"));
}

#[test]
fn equality_under_binder() {
    trap("x=y -> [x:=x+1;]x=y").by(Generalize(0)).is("|- x=y");
    is_no_axiom(equals("[x:=x+1;]h=y", "x", "y"), clash_with_program("x", "x:=x+1;"));
}
