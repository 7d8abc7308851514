use super::{is_no_axiom, needs, refuses, states};
use crate::notation::*;
use dlproof_kernel::Rule::{Generalize, Induction, Instance, Monotone};
use dlproof_kernel::{Axiom, Error, Position};

const GAMES: [&str; 7] =
    ["{x:=1;}^@", "game;", "{{x:=1;}^@}^@", "game; a;", "a; ++ game;", "{game;}*", "{game;}^[]"];

#[test]
fn dual() {
    states(unfold("[{a;}^@]P"), "[{a;}^@]P <-> <a;>P");
    states(unfold("[{game;}*]P"), "[{game;}*]P <-> P & [game;][{game;}*]P");
}

#[test]
fn what_holds_of_programs_only_refuses_a_game_however_deep_it_stands() {
    for text in GAMES {
        is_no_axiom(Axiom::K(program(text), formula("P"), formula("Q")), game(text));
        is_no_axiom(Axiom::Induction(program(text), formula("J")), game(text));
        is_no_axiom(Axiom::Convergence(program(text), var("n"), formula("n>0")), game(text));
        refuses(Generalize(0), &format!("[{text}]true"), game(text));
        is_no_axiom(Axiom::Unfold(program(text).prefixes(), formula("P")), game(text));
    }
}

#[test]
fn a_game_in_a_test_makes_no_game() {
    needs(Generalize(0), "[?<game;>P; {x'=1 & [game;]P}]true", &["true"]);
}

#[test]
fn only_a_symbol_for_a_game_gets_a_game() {
    for text in GAMES {
        let instance = |name, general| Instance(sequent(general), substitution(&[(name, text)]));
        let goal = format!("[{text}]true");
        refuses(instance("a;", "[a;]true"), &goal, game(text));
        needs(instance("game;", "[game;]true"), &goal, &["[game;]true"]);
    }
}

#[test]
fn monotonicity() {
    let rule = || Monotone(1, formula("Q"));
    needs(rule(), "x>0, y>0 |- A, [{x:=*;}^@]P", &["x>0, y>0 |- A, [{x:=*;}^@]Q", "y>0, Q |- P"]);
    needs(
        rule(),
        "x>0, c()>0 |- A, <game;>P, B",
        &["x>0, c()>0 |- A, <game;>Q, B", "c()>0, Q |- P"],
    );
    needs(
        rule(),
        "R, R_without_x |- A, [x:=1;]P",
        &["R, R_without_x |- A, [x:=1;]Q", "R_without_x, Q |- P"],
    );
    refuses(rule(), "|- A, P", shape("P"));
    refuses(rule(), "|- [a;]P", Error::NoFormula(Position::right(1)));
}

#[test]
fn induction() {
    needs(
        Induction(0),
        "x>0, y>0 |- [{{x:=*;}^@}*]J, B",
        &["x>0, y>0 |- J, B", "y>0, J |- [{x:=*;}^@]J"],
    );
    for other in ["<{a;}*>J", "[a;]J", "[{{a;}*}^@]J", "J"] {
        refuses(Induction(0), other, shape(other));
    }
}
