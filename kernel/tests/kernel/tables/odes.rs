use super::{is_no_axiom, states};
use crate::notation::*;
use dlproof_kernel::Error;
use dlproof_kernel::OdeAxiom::{self, *};

const ANY: &str = "[{x'=f(x) & Q}]P";

#[test]
fn axioms_without_side_conditions() {
    states(about(ANY, Weaken), "[{x'=f(x) & Q}](Q -> P) -> [{x'=f(x) & Q}]P");
    states(about(ANY, Start), "[{x'=f(x) & Q}]P <-> (Q -> P & [{x'=f(x) & Q}]P)");
    states(
        about(ANY, Refine(formula("R"))),
        "[{x'=f(x) & Q}]R -> [{x'=f(x) & R}]P -> [{x'=f(x) & Q}]P",
    );
    states(about(ANY, Compose), "[{x'=f(x) & Q}][{x'=f(x) & Q}]P <-> [{x'=f(x) & Q}]P");
    states(about("[{x'=y, y'=z & Q}]P", Reverse), "P -> [{x'=y, y'=z & Q}]<{x'=-y, y'=-z & Q}>P");
}

#[test]
fn exchange() {
    let exchange = |others| about("[{x'=y, y'=1 & Q}]P", Exchange(bindings(others)));
    states(
        exchange("y'=1, x'=z"),
        r"\forall x \forall y (Q -> y=z) -> ([{x'=y, y'=1 & Q}]P <-> [{y'=1, x'=z & Q}]P)",
    );
    is_no_axiom(exchange("x'=y"), Error::Length);
    is_no_axiom(exchange("x'=y, y'=1, z'=1"), Error::Length);
    is_no_axiom(exchange("x'=y, z'=1"), Error::Shape((&program("{x'=y, y'=1 & Q}")).into()));
}

#[test]
fn invariant() {
    states(
        about("[{x'=f(x) & Q}]x>=0", Invariant),
        "[{x'=f(x) & Q}](true & f(x)>=0) -> x>=0 -> [{x'=f(x) & Q}]x>=0",
    );
    states(
        about("[{x'=y}]ln(x)>0", Invariant),
        "[{x'=y}](x>0 & y/x>=0) -> ln(x)>0 -> [{x'=y}]ln(x)>0",
    );
    for other in ["x>=1", "x>=y", "x<=0", "x<0", "x=0", "x!=0", "P"] {
        is_no_axiom(about(&format!("[{{x'=1}}]{other}"), Invariant), shape(other));
    }
    is_no_axiom(about("[{x'=1}]min(x,y)>0", Invariant), Error::Irregular(term("min(x,y)")));
}

#[test]
fn ghosts_are_fresh() {
    let kinds: [fn(&str) -> OdeAxiom; 3] = [
        |ghosts| DropGhost(bindings(ghosts)),
        |ghosts| LinearGhost(bindings(ghosts)),
        |ghosts| BoundedGhost(bindings(ghosts), term("1")),
    ];
    for ghost in kinds {
        for goal in ["[{x'=y}]x>0", "[{x'=1 & y>0}]x>0", "[{x'=1}]y>0", "[{y'=1}]true"] {
            is_no_axiom(about(goal, ghost("z'=1, y'=1")), not_fresh("y", goal));
        }
        is_no_axiom(about("[{x'=1}]P", ghost("y'=1")), not_fresh("y", "[{x'=1}]P"));
    }
}

#[test]
fn dropping_a_ghost() {
    states(
        about("[{x'=1 & q(x)}]p(x)", DropGhost(bindings("y'=f(y)"))),
        "[{x'=1 & q(x)}]p(x) -> [{x'=1, y'=f(y) & q(x)}]p(x)",
    );
}

#[test]
fn linear_ghost() {
    let ghost = |ghosts: &str| about("[{x'=1 & q(x)}]p(x)", LinearGhost(bindings(ghosts)));
    for (ghosts, continuous) in [
        ("y'=abs(x)*y+x^2", "true"),
        ("y'=-(y*f(u))-z, z'=y/2", "true"),
        ("y'=y/u", "u!=0"),
        ("y'=1/u*y", "true"),
        ("y'=y/x+sqrt(x)", "x!=0 & x>=0"),
    ] {
        let larger = format!("[{{x'=1, {ghosts} & q(x)}}]p(x)");
        states(
            ghost(ghosts),
            &format!("[{{x'=1 & q(x)}}]({continuous}) -> {larger} -> [{{x'=1 & q(x)}}]p(x)"),
        );
    }
    for part in ["y^2", "y*y", "y*z", "1/y", "y/z", "abs(y)", "max(y,0)", "f(y)"] {
        for context in ["@", "-(@)", "@+y", "y-@", "x*(@)", "(@)*x", "(@)/x"] {
            let rate = context.replace('@', part);
            is_no_axiom(ghost(&format!("z'=1, y'={rate}")), Error::Nonlinear(term(part)));
        }
    }
    is_no_axiom(ghost("y'=f(x)*y"), Error::Irregular(term("f(x)")));
}

#[test]
fn bounded_ghost() {
    let ghost =
        |ghosts, bound| about("[{x'=1 & q(x)}]p(x)", BoundedGhost(bindings(ghosts), term(bound)));
    states(
        ghost("y'=1/z, z'=y^2", "sqrt(x)"),
        r"[{x'=1 & q(x)}](x>=0 & \forall y \forall z (0+y^2+z^2<=sqrt(x) -> z!=0))
          -> [{x'=1, y'=1/z, z'=y^2 & q(x)}]0+y^2+z^2<=sqrt(x)
          -> [{x'=1, y'=1/z, z'=y^2 & q(x)}]p(x) -> [{x'=1 & q(x)}]p(x)",
    );
    is_no_axiom(ghost("y'=y^2", "y^2"), Error::NotFresh(var("y"), (&term("y^2")).into()));
    is_no_axiom(ghost("y'=abs(y)", "1"), Error::Irregular(term("abs(y)")));
    is_no_axiom(ghost("y'=f(x)", "1"), Error::Irregular(term("f(x)")));
    is_no_axiom(ghost("y'=y^2", "f(x)"), Error::Irregular(term("f(x)")));
}

#[test]
fn solution() {
    states(
        solve("[{x'=v, v'=1/x & q(x)}]p(x)", &["x+v*t", "ln(t)"], "t", "s"),
        r"(x+v*0=x & ln(0)=v) & \forall t (t>=0 -> t>0 & v=ln(t) & 1/t=1/(x+v*t) & x+v*t!=0)
          -> ([{x'=v, v'=1/x & q(x)}]p(x) <->
              \forall t (t>=0 -> \forall s (0<=s & s<=t -> [x,v:=x+v*s,ln(s);]q(x)) -> [x,v:=x+v*t,ln(t);]p(x)))",
    );
    let goal = "[{x'=u & x<v}]x>w";
    for name in ["x", "u", "v", "w"] {
        is_no_axiom(solve(goal, &["x+u*t"], name, "s"), not_fresh(name, goal));
        is_no_axiom(solve(goal, &["x+u*t"], "t", name), not_fresh(name, goal));
    }
    is_no_axiom(solve(goal, &["x"], "t", "t"), Error::NotFresh(var("t"), (&term("t")).into()));
    is_no_axiom(solve(goal, &["x+s"], "t", "s"), Error::NotFresh(var("s"), (&term("x+s")).into()));
    is_no_axiom(solve(goal, &[], "t", "s"), Error::Length);
    is_no_axiom(solve(goal, &["x", "x"], "t", "s"), Error::Length);
    is_no_axiom(solve(goal, &["abs(t)"], "t", "s"), Error::Irregular(term("abs(t)")));
    is_no_axiom(solve("[{x'=f(x)}]x>0", &["x"], "t", "s"), Error::Irregular(term("f(x)")));
}

#[test]
fn local_existence() {
    states(
        about("<{x'=1/x, t'=1 & ln(t)>0}>t!=u", Exists),
        "x!=0 & t>0 & ln(t)>0 & t=u -> <{x'=1/x, t'=1 & ln(t)>0}>t!=u",
    );
    for other in
        ["[{t'=1 & x>=0}]t!=u", "[{t'=1 & x>t}]t!=u", "[{t'=1 & x>0}]t<u", "[{t'=1 & x>0}]0*t!=u"]
    {
        is_no_axiom(about(other, Exists), shape(other));
    }
    is_no_axiom(about("<{t'=0 & x>0}>t!=u", Exists), Error::NoClock(var("t")));
    is_no_axiom(about("<{x'=1 & x>0}>t!=u", Exists), Error::NoClock(var("t")));
    is_no_axiom(
        about("<{t'=1, u'=1 & x>0}>t!=u", Exists),
        Error::NotFresh(var("u"), (&term("u")).into()),
    );
    is_no_axiom(about("<{t'=1, x'=f(x) & x>0}>t!=u", Exists), Error::Irregular(term("f(x)")));
    is_no_axiom(about("<{t'=1 & f(t)>0}>t!=u", Exists), Error::Irregular(term("f(t)")));
}

#[test]
fn uniqueness() {
    states(
        about("<{x'=sqrt(x) & Q}>P", Unique(formula("R"))),
        "[{x'=sqrt(x) & Q}]x>0 -> <{x'=sqrt(x) & Q}>P & <{x'=sqrt(x) & R}>P -> <{x'=sqrt(x) & Q & R}>P",
    );
    is_no_axiom(about(ANY, Unique(formula("R"))), Error::Irregular(term("f(x)")));
}

#[test]
fn real_induction() {
    let induction =
        |goal, moment| about(goal, RealInduction { clock: var("t"), moment: var(moment) });
    states(
        induction("[{x'=1/x, t'=1 & q(x)}]p(x)", "u"),
        r"[{x'=1/x, t'=1 & q(x)}]x!=0
          -> \forall u [{x'=1/x, t'=1 & q(x) & (p(x) | t=u)}](t=u -> p(x) &
                (<{x'=1/x, t'=1 & q(x)}>t!=u -> <{x'=1/x, t'=1 & p(x) | t=u}>t!=u))
          -> [{x'=1/x, t'=1 & q(x)}]p(x)",
    );
    let goal = "[{x'=u, t'=1 & x<v}]x>w";
    for name in ["x", "t", "u", "v", "w"] {
        is_no_axiom(induction(goal, name), not_fresh(name, goal));
    }
    is_no_axiom(induction("[{x'=1, t'=0}]x>0", "u"), Error::NoClock(var("t")));
    is_no_axiom(induction("[{x'=abs(x), t'=1}]x>0", "u"), Error::Irregular(term("abs(x)")));
}

#[test]
fn first_exit() {
    let axiom = |text| about(text, FirstExit);
    states(
        axiom("[{x'=f(x) & Q}]sqrt(x)>0"),
        "[{x'=f(x) & Q}]x>=0 -> sqrt(x)>0 -> [{x'=f(x) & Q & sqrt(x)>=0}]sqrt(x)>0 -> [{x'=f(x) & Q}]sqrt(x)>0",
    );
    // From the boundary of a closed set a run can leave at once, and a jump has no first exit.
    for other in ["x>=0", "x>1", "0<x", "x!=0"] {
        is_no_axiom(about(&format!("[{{x'=-1}}]{other}"), FirstExit), shape(other));
    }
    is_no_axiom(axiom("[{x'=1}]f(x)>0"), Error::Irregular(term("f(x)")));
}
