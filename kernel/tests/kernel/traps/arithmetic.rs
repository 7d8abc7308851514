use super::{is_blocked_by, trap};
use crate::notation::*;
use crate::tables::states;
use dlproof_kernel::Rule::Instantiate;
use dlproof_kernel::{OdeAxiom, Position};

#[test]
fn x_over_x() {
    trap("x/x=1").has_no_contradiction("R0");
    is_blocked_by(definition("x/x"), "x!=0", "x:=0;");
}

#[test]
fn over_zero() {
    trap("x/0=0").has_no_contradiction("R0");
    is_blocked_by(definition("x/0"), "0!=0", "x:=0;");
}

#[test]
fn zero_over_x() {
    trap("0/x=0").has_no_contradiction("R0");
    is_blocked_by(definition("0/x"), "x!=0", "x:=0;");
}

#[test]
fn quotient_has_a_sign() {
    // It would follow if `x/y` were `y` times something.
    trap("x/y>0 -> y!=0").has_no_contradiction("L0; R0; term -x/y^2; product 1 2; sum 0 3");
}

#[test]
fn sqrt_squared() {
    trap("sqrt(x)^2=x").has_no_contradiction("R0");
    is_blocked_by(definition("sqrt(x)"), "x>=0", "x:=-1;");
}

#[test]
fn sqrt_hypothesis() {
    trap("sqrt(x)=1 -> x>=0")
        .has_no_contradiction("R0; term sqrt(x); square 1; term -1; product 2 3; sum 0 4");
}

#[test]
fn sqrt_of_square() {
    trap("sqrt(x^2)=x").has_no_contradiction("R0");
    states(definition("sqrt(x^2)"), "x^2>=0 -> sqrt(x^2)>=0 & sqrt(x^2)^2=x^2");
}

#[test]
fn sign_of_factor() {
    // The sum is the constant 0, which it could not be if `a` were positive.
    trap("a!=0 & a*x<=a*y -> x<=y")
        .has_no_contradiction("L0; R0; product 0 1; L1; term -1; product 3 4; sum 2 5");
}

#[test]
fn reciprocal() {
    let goal = trap("x!=0 & y!=0 & x<y -> 1/y<1/x");
    let goal = goal
        .by(dlproof_kernel::Rule::Cut(formula("x*(1/x)=1")))
        .by(dlproof_kernel::Rule::Cut(formula("y*(1/y)=1")));
    // The sum is the constant 0, which it could not be if `x*y` were positive.
    goal.has_no_contradiction(
        "L0; L1; product 0 1; R0; product 2 3; L3; term y; product 5 6; L4; term -x; product 8 9;
         L2; term -1; product 11 12; sum 4 7 10 13",
    );
}

#[test]
fn leading_coefficient() {
    let goal = trap(r"\exists x a*x=1").by(Instantiate(Position::right(0), term("1/a")));
    states(goal.unfolding(), "[x:=1/a;]a*x=1 <-> a*(1/a)=1");
    trap("a*(1/a)=1").has_no_contradiction("R0");
}

/// For `\exists x (-1<=x & x<=1 & x!=0 & 1/x=0)`.
#[test]
fn root_across_a_pole() {
    let crosses = r"-1<=1 & \forall x (-1<=x & x<=1 -> x!=0) & (1/(-1))*(1/1)<=0";
    is_blocked_by(intermediate_value("1/x", "-1", "1"), crosses, "?true;");
}

/// For `\exists x x^2+b*x+c=0`, with the witness `(sqrt(b^2-4*c)-b)/2`.
#[test]
fn discriminant() {
    trap("((sqrt(b^2-4*c)-b)/2)^2+b*((sqrt(b^2-4*c)-b)/2)+c=0").has_no_contradiction("R0");
    is_blocked_by(definition("sqrt(b^2-4*c)"), "b^2-4*c>=0", "b,c:=0,1;");
}

const IS_THE_SQUARE: &str = "R0; term x-1; square 1; term -1; product 0 3; sum 2 4";

#[test]
fn strict_square() {
    trap("x^2-2*x+1>0").has_no_contradiction(IS_THE_SQUARE);
}

#[test]
fn strict_product() {
    trap("x>0 & y>=0 -> x*y>0")
        .has_no_contradiction("L0; L1; product 0 1; R0; term -1; product 3 4; sum 2 5");
}

#[test]
fn near_miss() {
    trap("x^2-2*x+0.99999999999999999999>=0").has_no_contradiction(IS_THE_SQUARE);
}

#[test]
fn motzkin_near_miss() {
    // `(x^2+y^2)^2` times Motzkin's polynomial is a sum of squares. The hypothesis makes that factor positive.
    let steps = "L0; square 0; R0; product 1 2; term -1; product 3 4; term x^2+y^2-2;
        term x^2*y; product 6 7; square 8; term x*y^2; product 6 10; square 11;
        term x*y; product 6 13; square 14; term x^2-y^2; square 16; sum 5 9 12 15 17";
    let motzkin = |constant| format!("x^2+y^2>0 |- x^4*y^2+x^2*y^4-3*x^2*y^2+{constant}>=0");
    crate::tables::needs(certificate(steps), &motzkin("1"), &[]);
    trap(&motzkin("0.999999999999")).has_no_contradiction(steps);
}

#[test]
fn irrational_witness() {
    // The last fact is `x^2-2 = 0`, which has no rational solution but is no constant.
    trap("x^2!=2").has_no_contradiction("R0");
}

#[test]
fn decimal_third() {
    trap("0.33333333333333333333=1/3").has_no_contradiction("R0");
}

#[test]
fn decimal_sum() {
    trap("0.1+0.2>0.3").has_no_contradiction("R0");
}

#[test]
fn past_2_to_the_53() {
    trap("9007199254740993=9007199254740992").has_no_contradiction("R0");
}

#[test]
fn past_2_to_the_63() {
    trap("x=9223372036854775807 -> x+1<0")
        .has_no_contradiction("L0; term -1; product 0 1; R0; sum 2 3");
}

#[test]
fn past_2_to_the_128() {
    let steps = "L0; term -x-18446744073709551616; product 0 1; R0; sum 2 3";
    trap("x=18446744073709551616 -> x*x=0").has_no_contradiction(steps);
}

#[test]
fn sine_reaches_one() {
    let goal = trap("sin(x)^2+cos(x)^2=1 -> sin(x)<1");
    // The sum is the constant 0, which it could not be if the square of the cosine were positive.
    goal.has_no_contradiction(
        "R0; square 0; sum 0 0; term cos(x); square 3; L0; term -1; product 5 6; sum 1 2 4 7",
    );
}

/// For `sin(x)<=x`, which holds at zero. Its derivative has the wrong sign on the way down.
#[test]
fn sine_below_x() {
    let down = about("[{x'=-1}]x-sin(x)>=0", OdeAxiom::Invariant);
    states(down, "[{x'=-1}](true & (-1)-cos(x)*(-1)>=0) -> x-sin(x)>=0 -> [{x'=-1}]x-sin(x)>=0");
    trap("cos(x)<=1 -> (-1)-cos(x)*(-1)>=0")
        .has_no_contradiction("L0; R0; term -1; product 0 2; sum 1 3");
}

/// For `exp(x)>1+x`. A strict invariant must be strict at the start.
#[test]
fn strict_tangent() {
    let up = about("[{x'=1}]exp(x)-x-1>0", OdeAxiom::Invariant);
    states(up, "[{x'=1}](true & exp(x)-1>=0) -> exp(x)-x-1>0 -> [{x'=1}]exp(x)-x-1>0");
    trap("x=0 & exp(x)=1 -> exp(x)-x-1>0")
        .has_no_contradiction("L0; L1; term -1; product 1 2; R0; sum 0 3 4");
}
