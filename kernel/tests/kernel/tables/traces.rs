use super::{is_no_axiom, needs, states};
use crate::notation::*;
use dlproof_kernel::Rule::Generalize;

#[test]
fn unfolding() {
    for step in ["x:=1;", "x:=*;", "{x'=1 & Q}", "{a;}^[]"] {
        states(unfold(&format!("[{step}][]P")), &format!("[{step}][]P <-> P & [{step}]P"));
    }
    states(unfold("[?Q;][]P"), "[?Q;][]P <-> P");
    states(unfold("[a; ++ b;][]P"), "[a; ++ b;][]P <-> [a;][]P & [b;][]P");
    states(unfold("[a; b;][]P"), "[a; b;][]P <-> [a;][]P & [a;][b;][]P");
    states(unfold("[{a;}*][]P"), "[{a;}*][]P <-> [{a;}*][a;][]P");
    states(unfold("[a;][]P"), "[a;][]P <-> P & [a;]P & [a;][]P");
}

#[test]
fn a_prefix_may_change_what_a_run_does_but_need_not() {
    needs(Generalize(0), "x>0, y>0 |- [x:=1; ?false;][]P", &["y>0 |- P"]);
    assert!(formula("[x:=1;][]x>0").free().contains(&var("x")));
    is_no_axiom(unfold("[x:=0;][x:=1;][]x>0"), clash_with_program("x", "{x:=1;}^[]"));
}
