use super::{Plain, assert_refuted, decide, sequent};
use crate::proof::Effort::{Full, Normal, Quick};

#[test]
fn plain_falsehoods_are_refuted_at_once() {
    assert_refuted(
        Quick,
        &[
            "false",
            "x>0 & y>=0 -> x*y>0",
            "x!=0 & y!=0 & x<y -> 1/y<1/x",
            "x^2-2*x+1>0",
            "sqrt(x^2)=x",
            "x=18446744073709551616 -> x*x=0",
            "b>0 & A>=0 & v>=0 & 0<=t & t<=T & m-x>=v^2/(2*b)+(A/b+1)*(A/2*T^2+T*v/2)
            -> m-(x+v*t+A/2*t^2)>=(v+A*t)^2/(2*b)",
        ],
    );
}

#[test]
fn narrow_and_irrational_counterexamples() {
    assert_refuted(
        Normal,
        &[
            "x^2-2*x+0.99999999999999999999>=0",
            "x^4*y^2+x^2*y^4-3*x^2*y^2+0.999999999999>=0",
            "x^2!=2",
            "c()^5-c()!=1",
            "x^2=2 & y^2=3 -> x*y<2",
            "x^2=2 & y=x+1 -> y<0",
            "x^3=2 & y=x^2+x -> y<0",
            "x^2+y^2=3 & x*y=1 -> x<y",
            "x^3=x+1 & y^3+x*y^2=x^2 -> y<0",
        ],
    );
}

#[test]
fn quantifiers_and_symbols() {
    assert_refuted(
        Normal,
        &[
            "x=1 -> \\forall x x=1",
            "(\\forall x \\exists y y>x) -> \\exists y \\forall x y>x",
            "\\exists x a*x=1",
            "\\exists x x^2+b*x+c=0",
            "\\forall x x^3!=2",
            "\\exists x (-1<=x & x<=1 & x!=0 & 1/x=0)",
            "t>=0 & \\forall s (0<=s & s<=t -> v-s>=0) -> v>t",
            "f(x)=f(y) -> x=y",
            "f(x,y)=f(y,x)",
            "p(x) -> p(y)",
            "P | x>0",
            "sin(x)>0",
        ],
    );
}

#[test]
fn failures_name_their_cause() {
    for (statement, message) in [
        ("x>=1 & y>x -> y>3", "the goal is false for x = 1, y = 2"),
        ("x>0 -> x^4!=4", "the goal is false for x = sqrt(2)"),
        ("x<0 -> x^2-x!=1", "the goal is false for x = 1/2 - sqrt(5/4)"),
        ("x^3!=2", "the goal is false for x = the root of x^3 - 2 near 1.25992"),
        ("\\forall x x<5", "the goal is false for x_0 = 5"),
        ("x/(y-1)*(y-1)=x", "the denominator `y - 1` may be zero"),
        ("sqrt(x)^2=x", "`x` may be negative"),
        ("tan(x)*cos(x)=sin(x)", "the denominator `cos(x)` may be zero"),
        ("0^x=0", "the base `0` may not be positive"),
        ("(-8)^(1/3)=-2", "the base `-8` may not be positive"),
        ("p(1) -> p(2)", "for p(1) = true, p(2) = false"),
        ("x^y>0", "the base `x` may not be positive"),
        ("sin(x)!=1/3", "the value of `sin(x)`"),
        ("x>0 -> [a;]x>0", "which is not arithmetic"),
    ] {
        let text = decide(&sequent(statement), Normal).unwrap_err().describe(&Plain);
        assert!(text.contains(message), "{statement}: {text}");
    }
}

#[test]
fn counterexamples_whose_coordinates_are_related_roots() {
    assert_refuted(Full, &["x^2+y^2=1 & x^3+y^3=1/2 -> x>2"]);
}

#[test]
fn no_coefficients_fit_a_law_of_another_form() {
    assert_refuted(
        Full,
        &["\\exists a \\exists b \\exists c \\forall u \\forall i \\forall l \\forall w \
           (r>0 & s>0 & l>0 & w=i*r & u=i*l & w+u=s -> u=a*l^2+b*l+c)"],
    );
}
