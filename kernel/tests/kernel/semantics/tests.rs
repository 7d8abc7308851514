//! The evaluator itself, on closed formulas whose truth is known.

use super::{Evaluator, Line, Meaning, Reading, State, Truth};
use crate::notation::formula;

fn truth(text: &str, meaning: u64) -> Truth {
    let evaluator =
        Evaluator { meaning: Meaning(meaning), reading: Reading::Plain, line: &Line::default() };
    evaluator.formula(&formula(text), &State::default())
}

#[track_caller]
fn all_are(expected: Truth, texts: &[&str]) {
    for text in texts {
        assert_eq!(truth(text, 0), expected, "{text}");
    }
}

#[test]
fn decides_nested_quantifiers() {
    all_are(
        Truth::True,
        &[
            r"\forall x \exists y y>x",
            r"\forall x \forall y (x<y -> \exists z (x<z & z<y))",
            r"\forall x (x!=0 -> \exists y x*y=1)",
            r"\exists x 6*x^3-x^2=0 & \forall x (x^2+1>0 & abs(x)>=x)",
            r"\exists x (x^2<2 & x>1.25)",
        ],
    );
    all_are(
        Truth::False,
        &[
            r"\exists y \forall x y>x",
            r"\forall x \exists y x*y=1",
            r"\forall x 1000*x!=1",
            r"\forall x (x-1)^4>0",
        ],
    );
}

#[test]
fn decides_discrete_programs() {
    all_are(
        Truth::True,
        &["[x,y:=1,2; x,y:=y,x;]x>y", "[x:=1; {x:=-x;}*]x^2=1", "<x:=0; {x:=x+1;}*>x=3"],
    );
    all_are(
        Truth::False,
        &["<?false;>true", "[x:=1; ++ x:=*; ?x<0;]x>0", "<x:=0; {?x<3; x:=x+1;}*>x=4"],
    );
}

#[test]
fn follows_solutions_as_far_as_they_go() {
    all_are(
        Truth::True,
        &[
            "<x,v:=0,2; {x'=v, v'=-1 & v>=0}>x=2",
            "[x,t:=1,0; {x'=x^2, t'=1}]t<1",
            "<x,t:=1,0; {x'=x^2, t'=1}>t>0.99",
            "[x,y:=-1,1; {x'=1, y'=-(y/x)}](x<0 & x*y=-1)",
            "[x,y:=-1,1; {x'=1, y'=1/x^2}](x<0 & x*y=-1)",
            "<x,t:=0,0; {x'=2*sqrt(abs(x)), t'=1}>(t=2 & x=0)",
            "<x,t:=0,0; {x'=2*sqrt(abs(x)), t'=1}>(t=2 & x=4)",
            "<x,y:=0,1; {x'=1, y'=x*y}>x=5",
        ],
    );
    all_are(
        Truth::False,
        &[
            "<x:=-1; {x'=1 & x>=0}>true",
            "<x:=0; {x'=1 & x!=1}>x>=1",
            "<x:=0; {x'=1 & x<=1}>x>1",
            "[x:=0; {x'=2*sqrt(x)}]x=0",
        ],
    );
}

#[test]
fn says_when_it_cannot_tell() {
    all_are(
        Truth::Unknown,
        &[
            r"\exists x x^2=2",
            "[x:=0; {x:=x+1;}*]x>=0",
            "[x,y:=1,0; {x'=y, y'=-x}]x<=1",
            "exp(1)>2",
        ],
    );
}

#[test]
fn gives_what_is_unspecified_several_meanings() {
    for text in
        ["0/0=0", "1/0=2/0", "sqrt(-1)>0", "ln(0)>0", "c()>0", "p(1)", "<x,y,z:=0,0,0; a;>x=0"]
    {
        let truths = Vec::from_iter((0..40).map(|meaning| truth(text, meaning)));
        assert!(truths.contains(&Truth::True) && truths.contains(&Truth::False), "{text}");
    }
}
