use super::{is_blocked_by, is_false, trap};
use crate::notation::*;
use crate::tables::{is_no_axiom, states};
use dlproof_kernel::OdeAxiom::{
    self, BoundedGhost, DropGhost, Exists, Invariant, LinearGhost, Start, Unique,
};
use dlproof_kernel::Rule::Generalize;
use dlproof_kernel::{Axiom, Connective, Error, FormulaKind, Modality};

fn solution(text: &[&str]) -> OdeAxiom {
    OdeAxiom::Solve {
        solution: text.iter().map(|y| term(y)).collect(),
        time: var("t"),
        earlier: var("s"),
    }
}

/// Checks that the solution axiom makes `[ode]!P` hold, so that `<ode>P` does not.
#[track_caller]
fn is_never_reached(statement: &str) {
    let goal = trap(statement);
    let axiom = Axiom::Ode(goal.ode(), goal.modal().1.not(), solution(&["x+t"])).formula().unwrap();
    let FormulaKind::Binary(Connective::Implies, _, equivalence) = axiom.kind() else {
        panic!("no hypothesis")
    };
    let FormulaKind::Binary(Connective::Iff, boxed, solved) = equivalence.kind() else {
        panic!("no equivalence")
    };
    assert_eq!(*boxed, Modality::Box.of(&goal.modal().0, &goal.modal().1.not()));
    is_false(&format!("[x:=0;]!({})", dlproof_parser::Printer::new().formula(solved)));
}

#[test]
fn solution_captures_t() {
    is_no_axiom(trap("[{x'=1}]t>=0").about(solution(&["x+t"])), not_fresh("t", "[{x'=1}]t>=0"));
}

#[test]
fn solution_captures_s() {
    let goal = trap("x=0 & s=-1 -> [{x'=1 & s<0}]x<0");
    is_no_axiom(goal.about(solution(&["x+t"])), not_fresh("s", "[{x'=1 & s<0}]x<0"));
}

#[test]
fn negation_in_di() {
    is_no_axiom(trap("x=0 -> [{x'=1}]!(x>0)").about(Invariant), shape("!(x>0)"));
}

#[test]
fn implication_in_di() {
    is_no_axiom(
        trap("x=0 & y=0 -> [{x'=1,y'=0}](x>0 -> y>0)").about(Invariant),
        shape("x>0 -> y>0"),
    );
}

#[test]
fn disequation_in_di() {
    is_no_axiom(trap("x=-1 -> [{x'=1}]x!=0").about(Invariant), shape("x!=0"));
}

#[test]
fn disjunction_in_di() {
    is_no_axiom(
        trap("x>=0 | y>=0 -> [{x'=1,y'=-1}](x>=0 | y>=0)").about(Invariant),
        shape("x>=0 | y>=0"),
    );
}

#[test]
fn weak_barrier() {
    is_blocked_by(
        trap("x=0 -> [{x'=1}]-x^2>=0").about(Invariant),
        "[{x'=1}](true & -(2*x)>=0)",
        "x:=0;",
    );
}

#[test]
fn context_in_di() {
    let goal = trap("x=0 & y=0 -> [{x'=y,y'=1}]x=0");
    is_blocked_by(goal.about_post("-x>=0", Invariant), "[{x'=y,y'=1}](true & -y>=0)", "x,y:=0,0;");
    goal.after("-y>=0").by(Generalize(0)).is("|- -y>=0");
}

#[test]
fn context_in_dw() {
    let goal = trap("x=0 -> [{x'=1 & x>=0}]x=0");
    is_blocked_by(goal.about(OdeAxiom::Weaken), "[{x'=1 & x>=0}](x>=0 -> x=0)", "x:=0;");
    goal.after("x>=0 -> x=0").by(Generalize(0)).is("|- x>=0 -> x=0");
}

#[test]
fn inner_derivative() {
    let invariant = trap("x=1 -> [{x'=-1 & x>=0}]x^2>=1").about_post("x^2-1>=0", Invariant);
    is_blocked_by(invariant, "[{x'=-1 & x>=0}](true & 2*x*(-1)>=0)", "x:=1;");
}

#[test]
fn through_a_pole() {
    let invariant = trap("x=-1 -> [{x'=1}]1/x<0").about_post("-(1/x)>0", Invariant);
    is_blocked_by(invariant, "[{x'=1}](x!=0 & -((-(1))/x^2)>=0)", "x:=-1;");
}

#[test]
fn constant_denominator() {
    let invariant = trap("x=0 & b=0 & x/b>=0 -> [{x'=1}]x/b>=0").about(Invariant);
    is_blocked_by(invariant, "[{x'=1}](b!=0 & 1/b>=0)", "x,b:=0,0;");
}

#[test]
fn bounded_singular_ghost() {
    let ghost = trap("x=0 -> [{x'=1}]x<1/2").about(BoundedGhost(bindings("y'=-1/y"), term("1")));
    is_blocked_by(ghost, r"[{x'=1}](true & \forall y (0+y^2<=1 -> y!=0))", "x:=0;");
}

#[test]
fn no_progress_at_rest() {
    is_no_axiom(trap("x=1 -> <{x'=0 & x>0}>x!=1").about(Exists), Error::NoClock(var("x")));
}

#[test]
fn progress_out_of_a_root() {
    is_no_axiom(trap("x=0 -> <{x'=-1 & 1+sqrt(x)>0}>x!=0").about(Exists), Error::NoClock(var("x")));
    let clocked = about("<{x'=-1, t'=1 & 1+sqrt(x)>0}>t!=0", Exists);
    is_blocked_by(clocked, "true & x>0 & 1+sqrt(x)>0 & t=0", "x,t:=0,0;");
}

#[test]
fn branches_later() {
    let goal = trap(
        "x=-1 & t=0 & <{x'=sqrt(abs(x)),t'=1}>(t=4 & x=0) -> [{x'=sqrt(abs(x)),t'=1}](t=4 -> x=0)",
    );
    is_no_axiom(goal.about(Unique(formula("true"))), Error::Irregular(term("abs(x)")));
    // Without `abs`, smoothness is asked for all along the run, and not only at its start.
    let unique = about("<{x'=sqrt(-x), t'=1}>t=4", Unique(formula("R")));
    let runs = "<{x'=sqrt(-x), t'=1}>t=4 & <{x'=sqrt(-x), t'=1 & R}>t=4 -> <{x'=sqrt(-x), t'=1 & true & R}>t=4";
    states(unique, &format!("[{{x'=sqrt(-x), t'=1}}]-x>0 -> {runs}"));
}

#[test]
fn abs_is_not_smooth() {
    let invariant = trap("x=1 -> [{x'=-1}]abs(x)<=1").about_post("1-abs(x)>=0", Invariant);
    is_no_axiom(invariant, Error::Irregular(term("abs(x)")));
}

#[test]
fn singular_ghost() {
    is_blocked_by(
        trap("x=-1 -> [{x'=1}]x<0").about(LinearGhost(bindings("y'=-y/x"))),
        "[{x'=1}]x!=0",
        "x:=-1;",
    );
}

#[test]
fn nonlinear_ghost() {
    is_no_axiom(
        trap("x=0 -> [{x'=1}]x<1").about(LinearGhost(bindings("y'=y^2"))),
        Error::Nonlinear(term("y^2")),
    );
}

/// For `y=0 -> [{x'=1,y'=1}]y=0`.
#[test]
fn ghost_not_fresh() {
    is_no_axiom(about("[{x'=1}]y=0", DropGhost(bindings("y'=1"))), not_fresh("y", "[{x'=1}]y=0"));
}

#[test]
fn not_unique() {
    is_no_axiom(
        trap("x=0 -> [{x'=sqrt(abs(x))}]x=0").about(solution(&["0"])),
        Error::Irregular(term("abs(x)")),
    );
    let at_rest = about("[{x'=sqrt(x)}]x=0", solution(&["0"]));
    is_blocked_by(at_rest, r"0=x & \forall t (t>=0 -> true & 0=sqrt(0) & 0>0)", "x:=0;");
}

#[test]
fn blow_up() {
    let goal = trap("t=0 & x=1 -> <{x'=x^2,t'=1}>t>=1");
    let solved = OdeAxiom::Solve {
        solution: vec![term("1/(1-r)"), term("r")],
        time: var("r"),
        earlier: var("s"),
    };
    let solves = r"(1/(1-0)=x & 0=t) & \forall r (r>=0 -> 1-r!=0 & (-(-(1)))/(1-r)^2=(1/(1-r))^2 & 1=1 & true)";
    is_blocked_by(goal.about(solved), solves, "t,x:=0,1;");
}

/// No axiom turns progress into arrival. The nearest gives progress for some while only.
#[test]
fn asymptote() {
    let goal = trap("x=1 -> <{x'=-x}>x<=0");
    is_no_axiom(goal.about(Exists), shape("[{x'=-x}]x<=0"));
    is_no_axiom(about("<{x'=-x & x>0}>x!=1", Exists), Error::NoClock(var("x")));
}

#[test]
fn start_outside_domain() {
    let start = trap("x=-1 -> <{x'=1 & x>=0}>true").about_post("!true", Start);
    states(start, "[{x'=1 & x>=0}]!true <-> (x>=0 -> !true & [{x'=1 & x>=0}]!true)");
}

#[test]
fn gap_in_domain() {
    is_never_reached("x=0 -> <{x'=1 & x!=1}>x>=2");
}

#[test]
fn open_domain() {
    is_never_reached("x=0 -> <{x'=1 & x<1}>x>=1");
}

#[test]
fn closed_domain() {
    let weakening = trap("x>0 -> [{x'=-1 & x>=0}]x>0").about(OdeAxiom::Weaken);
    is_blocked_by(weakening, "[{x'=-1 & x>=0}](x>=0 -> x>0)", "x:=1;");
}

#[test]
fn solution_divides_by_zero() {
    let solved = trap("x=0 -> [{x'=a*x+1}](a=0 -> x=0)").about(solution(&["(exp(a*t)-1)/a"]));
    let solves =
        r"(exp(a*0)-1)/a=x & \forall t (t>=0 -> a!=0 & exp(a*t)*a/a=a*((exp(a*t)-1)/a)+1 & true)";
    is_blocked_by(solved, solves, "a,x:=0,0;");
}
