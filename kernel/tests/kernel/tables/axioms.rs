use super::{is_no_axiom, states};
use crate::notation::*;
use dlproof_kernel::{Axiom, Error};

#[test]
fn diamond() {
    states(Axiom::Diamond(program("a;"), formula("P")), "<a;>P <-> ![a;]!P");
}

#[test]
fn unfolding() {
    states(unfold("[x,y:=y,x+1;]x>y"), "[x,y:=y,x+1;]x>y <-> y>x+1");
    states(unfold("[x:=*;]P"), r"[x:=*;]P <-> \forall x P");
    states(unfold("[?Q;]P"), "[?Q;]P <-> (Q -> P)");
    states(unfold("[a; ++ b;]P"), "[a; ++ b;]P <-> [a;]P & [b;]P");
    states(unfold("[a; b;]P"), "[a; b;]P <-> [a;][b;]P");
    states(unfold("[{a;}*]P"), "[{a;}*]P <-> P & [a;][{a;}*]P");
    is_no_axiom(unfold("[a;]P"), Error::Shape((&program("a;")).into()));
    is_no_axiom(unfold("[{x'=1}]P"), Error::Shape((&program("{x'=1}")).into()));
    is_no_axiom(unfold("[x:=1;]P"), Error::Clash(None, (&formula("P")).into()));
}

#[test]
fn equation() {
    let equation = |values| Axiom::Equation(bindings(values), formula("P"));
    states(equation("x:=y+1"), r"[x:=y+1;]P <-> \forall x (x=y+1 -> P)");
    states(equation("x,y:=z,1"), r"[x,y:=z,1;]P <-> \forall x \forall y (x=z & y=1 -> P)");
    for (values, read) in [("x:=x+1", "x"), ("x,y:=y,1", "y"), ("x,y:=1,x", "x")] {
        is_no_axiom(
            equation(values),
            Error::NotFresh(var(read), (&program(&format!("{values};"))).into()),
        );
    }
}

#[test]
fn renaming() {
    states(rename(r"\forall x x>z", "x", "y"), r"\forall x x>z <-> \forall y y>z");
    states(
        rename(r"\exists x [y:=x;]y>0", "x", "y"),
        r"\exists x [y:=x;]y>0 <-> \exists y [x:=y;]x>0",
    );
    states(rename("[z,x:=x,x+y;]x>z", "x", "y"), "[z,x:=x,x+y;]x>z <-> [z,y:=x,x+y;]y>z");
    is_no_axiom(rename(r"\forall x x>y", "x", "y"), not_fresh("y", "x>y"));
    is_no_axiom(rename("[x:=1;]x>y", "x", "y"), not_fresh("y", "x>y"));
    is_no_axiom(rename(r"\forall x P", "x", "y"), not_fresh("y", "P"));
    is_no_axiom(rename("[x:=1;][a;]z>0", "x", "y"), not_fresh("y", "[a;]z>0"));
    is_no_axiom(rename("[x,y:=1,2;]x>0", "x", "y"), Error::Repeated(var("y")));
    for other in [r"\forall z x>z", "[z:=1;]x>z", "[{x'=1}]x>0", "[x:=*;]x>0", "<x:=1;>x>0", "x>0"]
    {
        is_no_axiom(rename(other, "x", "y"), shape(other));
    }
}

#[test]
fn distribution() {
    states(Axiom::K(program("a;"), formula("P"), formula("Q")), "[a;](P -> Q) -> [a;]P -> [a;]Q");
}

#[test]
fn induction() {
    states(Axiom::Induction(program("a;"), formula("J")), "[{a;}*](J -> [a;]J) -> J -> [{a;}*]J");
}

#[test]
fn convergence() {
    let convergence =
        |body, invariant| Axiom::Convergence(program(body), var("n"), formula(invariant));
    states(
        convergence("x:=x-1;", "x<=n"),
        r"[{x:=x-1;}*]\forall n (n>0 & x<=n -> <x:=x-1;>x<=n-1) -> x<=n -> <{x:=x-1;}*>\exists n (n<=0 & x<=n)",
    );
    for body in ["x:=n;", "n:=1;", "n:=*; ++ ?true;", "a;"] {
        is_no_axiom(convergence(body, "x<=n"), Error::NotFresh(var("n"), (&program(body)).into()));
    }
    is_no_axiom(convergence("x:=1;", "J"), Error::Clash(None, (&formula("J")).into()));
}

#[test]
fn substitution_of_equals() {
    states(equals("f(h)/h>x", "x", "y+1"), "x=y+1 -> (f(x)/x>x <-> f(y+1)/(y+1)>x)");
    is_no_axiom(equals(r"\exists x h>x", "x", "y"), clash_with_quantifier("x", r"\exists x h>x"));
    is_no_axiom(equals("[y:=1;]h>0", "x", "y"), clash_with_program("y", "y:=1;"));
}

#[test]
fn definitions() {
    states(definition("x/y"), "y!=0 -> y*(x/y)=x");
    states(definition("sqrt(x)"), "x>=0 -> sqrt(x)>=0 & sqrt(x)^2=x");
    states(definition("abs(x)"), "(x>=0 -> abs(x)=x) & (x<=0 -> abs(x)=-x)");
    states(definition("min(x,y)"), "(x<=y -> min(x,y)=x) & (x>=y -> min(x,y)=y)");
    states(definition("max(x,y)"), "(x>=y -> max(x,y)=x) & (x<=y -> max(x,y)=y)");
    states(definition("exp(x)"), "x=0 -> exp(x)=1");
    states(definition("ln(x)"), "x=1 -> ln(x)=0");
    states(definition("sin(x)"), "x=0 -> sin(x)=0");
    states(definition("cos(x)"), "x=0 -> cos(x)=1");
    states(definition("atan(x)"), "x=0 -> atan(x)=0");
    states(definition("x^y"), "x>0 -> x^y=exp(y*ln(x))");
    states(definition("asin(x)"), "x^2<=1 -> asin(x)=2*atan(x/(1+sqrt(1-x^2)))");
    states(definition("acos(x)"), "x^2<=1 -> acos(x)=2*atan(1)-asin(x)");
    for other in ["x", "-x", "x*y", "x^2", "f(x)"] {
        is_no_axiom(definition(other), Error::Shape((&term(other)).into()));
    }
}

#[test]
fn intermediate_values() {
    states(
        intermediate_value("sqrt(x)-y", "u", "v"),
        r"u<=v & \forall x (u<=x & x<=v -> x>=0) & (sqrt(u)-y)*(sqrt(v)-y)<=0 -> \exists x (u<=x & x<=v & sqrt(x)-y=0)",
    );
    let reads_x = || Error::NotFresh(var("x"), (&term("x+1")).into());
    is_no_axiom(intermediate_value("x", "x+1", "v"), reads_x());
    is_no_axiom(intermediate_value("x", "u", "x+1"), reads_x());
    is_no_axiom(intermediate_value("f(x)-1", "u", "v"), Error::Irregular(term("f(x)")));
}
