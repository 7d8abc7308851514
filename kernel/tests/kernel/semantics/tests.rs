//! The evaluator itself, on closed formulas whose truth is known.

use super::{Evaluator, Line, Meaning, Reading, Region, State, Truth, World};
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
    for text in [
        "0/0=0",
        "1/0=2/0",
        "sqrt(-1)>0",
        "ln(0)>0",
        "asin(2)>0",
        "acos(-2)>0",
        "[x,y:=0,2;]x^y=0",
        "c()>0",
        "p(1)",
        "<x,y,z:=0,0,0; a;>x=0",
    ] {
        let truths = Vec::from_iter((0..40).map(|meaning| truth(text, meaning)));
        assert!(truths.contains(&Truth::True) && truths.contains(&Truth::False), "{text}");
    }
}

/// The formulas read no variable, and need no numbers but 0, 1 and 2.
#[track_caller]
fn all_are_in_both(expected: bool, texts: &[&str]) {
    all_are(expected.into(), texts);
    for text in texts {
        assert_eq!(
            World::new(Meaning(0)).formula(&formula(text)),
            Region::of(|_| expected),
            "{text}"
        );
    }
}

#[test]
fn decides_who_wins_a_game() {
    all_are_in_both(
        true,
        &[
            "<{?false;}^@>false",
            "[{x:=0; ++ x:=1;}^@]x=0 & [{x:=0; ++ x:=1;}^@]x=1",
            "<{x:=*;}^@ y:=*;>x=y",
            "<x:=0; {{x:=x+1; ++ x:=2;}^@}*>x=2",
            "[x:=1; {{x:=0; ++ x:=1;}^@}*]x=1",
            "<x:=0; {{x:=1;}*}^@>x<=1",
        ],
    );
    all_are_in_both(
        false,
        &[
            "[{?false;}^@]true",
            "<y:=*; {x:=*;}^@>x=y",
            "<x:=1; {{x:=0; ++ x:=1;}^@}*>x=0",
            "<x:=0; {{x:=1;}*}^@>x=1",
            "[x:=2; {x'=1 & x<=1}^@]true",
        ],
    );
}

#[test]
fn knows_the_states_that_a_run_passes() {
    all_are_in_both(
        true,
        &[
            "[x:=0;]<x:=2; x:=0;><>x=2",
            "[x:=0;]<x:=1;><>x=0",
            "[x:=0;]<{x'=1} ?false;><>x=2",
            "[x:=2;]<{x'=1 & x<=1}><>x=2",
            "[x:=0;][{?x=0; x:=1;}*][]x<=1",
        ],
    );
    all_are_in_both(
        false,
        &[
            "[x:=0;]<?false; x:=1;><>x=1",
            "[x:=0;][{x:=1; x:=0;}*][]x=0",
            "[x:=0;]<{x'=1 & x<=1}><>x=2",
        ],
    );
}

#[test]
fn keeps_symbols_within_their_footprints() {
    for text in [
        "[k_keeps_x;][]x=1",
        "[k_without_x;][]x=1",
        "<game_keeps_x;>y=1 <-> <game_keeps_x;>(y=1 & x=1)",
        "<k_without_x;>y=1 <-> <x:=2; k_without_x;>y=1",
        "R_without_x <-> [x:=2;]R_without_x",
        "[a;][]y=1 -> y=1 & [a;]y=1",
    ] {
        for meaning in 0..40 {
            assert_eq!(
                truth(&format!("[x,y,z,s,t:=1,0,2,0,1;]({text})"), meaning),
                Truth::True,
                "{text}"
            );
            let region =
                World::new(Meaning(meaning)).formula(&formula(&format!("[x:=1;]({text})")));
            assert_eq!(region, Region::ALL, "{text}");
        }
    }
}

#[test]
fn knows_some_values_of_powers_and_inverse_functions() {
    all_are(
        Truth::True,
        &["[x,y:=4,-2;]x^y=1/16", "[x,y:=9,0.5;]x^y=3", "atan(0)+asin(0)+acos(1)=0"],
    );
    all_are(Truth::Unknown, &["[x,y:=2,0.5;]x^y>1", "atan(1)>0", "asin(1)>0"]);
}
