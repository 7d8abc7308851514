use super::{needs, refuses};
use crate::notation::*;
use dlproof_kernel::{Error, Position};

#[test]
fn refutations() {
    for (goal, steps) in [
        ("1>0", "R0"),
        ("0.1+0.2=0.3", "R0"),
        ("2<1 |- false", "L0"),
        ("x>1 |- x>0", "L0; R0; term -1; product 1 2; sum 0 3"),
        ("x^2-2*x+1>=0", "R0; term x-1; square 1; term -1; product 0 3; sum 2 4"),
        ("x>0, y>0 |- 0<x*y", "L0; L1; R0; product 0 1; sum 2 3"),
        ("x=0 |- 0=x*y", "L0; term y; product 0 1; R0; sum 2 3"),
        ("x!=0 |- 0<x^2", "L0; square 0; R0; sum 1 2"),
        ("f(x)/y>1 |- 0<f(x)/y", "L0; R0; sum 0 1"),
    ] {
        needs(certificate(steps), goal, &[]);
    }
}

#[test]
fn normal_forms() {
    for identity in [
        "(x+y)^3=x^3+3*x^2*y+3*x*y^2+y^3",
        "(x-y)*(y+x)=x*x-y^2",
        "x^0=1",
        "0^0=1",
        "(1/x)^1=1/x",
        "2^10=1024",
        "x^7=x*x*x*x*x*x*x",
        "x/2+x/3=5*x/6",
        "x/6+y+z=(x+6*y+6*z)/6",
        "x/(-2/3)=-1.5*x",
        "x/(y-y+2)=0.5*x",
        "-(x-y)=y-x",
        "0*sin(x)=0",
    ] {
        needs(certificate("R0"), identity, &[]);
    }
    for other in [
        "x/(y+2)=x/2",
        "x/(y-y)=0",
        "x=y",
        "x=x()",
        "f(x)=f(y)",
        "abs(x)=x",
        "x^2=x",
        "x/2=x/3",
        "x+1=x+2",
    ] {
        refuses(certificate("R0"), other, Error::NoContradiction);
    }
}

#[test]
fn faults() {
    for (goal, steps, error) in [
        ("1>0", "", Error::NoContradiction),
        ("1>0", "R0; term 1", Error::NoContradiction),
        ("1>0", "sum", Error::NoContradiction),
        ("0>1", "R0", Error::NoContradiction),
        ("x+1>0", "R0", Error::NoContradiction),
        ("0<x", "R0; term x; sum 0 1; term -1; sum 2 3", Error::NoContradiction),
        ("0<=x", "R0; term x; sum 0 1", Error::NoContradiction),
        ("1>0", "L0", Error::NoFormula(Position::left(0))),
        ("!1<0", "R0", shape("!1<0")),
        ("1>0", "sum 0", Error::NoStep(0)),
        ("1>0", "R0; product 0 1", Error::NoStep(1)),
        ("1>0", "R0; product 2 0", Error::NoStep(2)),
        ("1>0", "square 1; R0", Error::NoStep(1)),
    ] {
        refuses(certificate(steps), goal, error);
    }
}

/// Each relation, with whether it holds of a negative number, of zero and of a positive one.
const RELATIONS: [(&str, [bool; 3]); 6] = [
    ("<", [true, false, false]),
    ("<=", [true, true, false]),
    ("=", [false, true, false]),
    ("!=", [true, false, true]),
    (">=", [false, true, true]),
    (">", [false, false, true]),
];

/// Asserts `x R 0`, `y S 0` and `result = c`, and combines the first two. The kernel must find a
/// contradiction exactly if no numbers are like that.
#[test]
fn signs_combine_exactly() {
    type Operation = fn(i64, i64) -> i64;
    let operations: [(&str, &str, Operation); 3] = [
        ("sum 0 1", "x+y", |x, y| x + y),
        ("product 0 1", "x*y", |x, y| x * y),
        ("square 0", "x*x", |x, _| x * x),
    ];
    let members =
        |holds: [bool; 3]| (-2..=2i64).filter(move |value| holds[(value.signum() + 1) as usize]);
    for (step, result, operation) in operations {
        for (of_x, x_holds) in RELATIONS {
            for (of_y, y_holds) in RELATIONS {
                for sign in -1..=1 {
                    let goal = format!("x {of_x} 0, {sign} = {result} |- y {of_y} 0");
                    let rule = certificate(&format!("L0; R0; {step}; L1; sum 2 3"));
                    let mut pairs = members(x_holds)
                        .flat_map(|x| members(y_holds.map(|holds| !holds)).map(move |y| (x, y)));
                    if pairs.any(|(x, y)| operation(x, y).signum() == sign) {
                        refuses(rule, &goal, Error::NoContradiction);
                    } else {
                        needs(rule, &goal, &[]);
                    }
                }
            }
        }
    }
}
