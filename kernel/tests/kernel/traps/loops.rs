use super::{is_blocked_by, trap};
use crate::notation::*;
use crate::tables::is_no_axiom;
use dlproof_kernel::Rule::Generalize;
use dlproof_kernel::{Axiom, Error};

#[test]
fn context_in_step() {
    let goal = trap("x=0 -> [{x:=x+1;}*]x<=1");
    let induction = Axiom::Induction(program("x:=x+1;"), goal.modal().1);
    is_blocked_by(induction, "[{x:=x+1;}*](x<=1 -> [x:=x+1;]x<=1)", "x:=0;");
    goal.after("x<=1 -> [x:=x+1;]x<=1").by(Generalize(0)).is("|- x<=1 -> [x:=x+1;]x<=1");
}

#[test]
fn context_in_use() {
    trap("x=0 -> [{x:=x+1;}*]x<=0").after("x>=0 -> x<=0").by(Generalize(0)).is("|- x>=0 -> x<=0");
}

#[test]
fn succedent_in_step() {
    let step = trap("x=0 -> [{x:=x+1;}*]x<=1 | x>0").split(0).after("x<=1 -> [x:=x+1;]x<=1");
    step.is("x=0 |- [{x:=x+1;}*](x<=1 -> [x:=x+1;]x<=1), x>0");
    step.by(Generalize(0)).is("|- x<=1 -> [x:=x+1;]x<=1");
}

/// For `v=1 -> <{v:=v+1;}*>false`.
#[test]
fn body_changes_variant() {
    let body = program("v:=v+1;");
    is_no_axiom(
        Axiom::Convergence(body.clone(), var("v"), formula("v>0")),
        Error::NotFresh(var("v"), (&body).into()),
    );
}

/// For `x=1 -> <{x:=x/2;}*>x<=0`.
#[test]
fn zeno() {
    let convergence = Axiom::Convergence(program("x:=x/2;"), var("n"), formula("x<=n"));
    is_blocked_by(convergence, r"[{x:=x/2;}*]\forall n (n>0 & x<=n -> <x:=x/2;>x<=n-1)", "x:=1;");
}

#[test]
fn no_run() {
    trap("<?false;>true").refuses(Generalize(0), shape("<?false;>true"));
}

/// Only the arc keeps the circle. With `c<0` the straight line leaves it to the right.
#[test]
fn dubins_with_a_negative_radius() {
    let body = "?x>0; {x'=-y, y'=x & x>=0} ++ ?x<=0; {x'=-c, y'=0}";
    let safe = "(x>0 -> x^2+y^2=c^2) & (x<=0 -> y=c)";
    let step = format!("[{{{body}}}*]({safe} -> [{body}]({safe}))");
    is_blocked_by(Axiom::Induction(program(body), formula(safe)), &step, "c,x,y:=-1,-1,-1;");
}
