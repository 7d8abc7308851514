//! Axioms of programs applied to games, footprints taken too far, and traces cut short. If the search did
//! not find these out, it would mean little that it finds nothing against the kernel.

use super::is_found_out_anywhere;
use crate::notation::formula;
use dlproof_kernel::{Formula, Modality, Program, ProgramKind, Quantifier};

fn always(game: &Program, post: &Formula) -> Formula {
    Modality::Box.of(game, post)
}

#[track_caller]
fn are_found_out(texts: &[&str]) {
    for text in texts {
        println!("{text}");
        let schema = formula(text);
        is_found_out_anywhere(|_| Some(schema.clone()));
    }
}

#[test]
fn distribution_over_a_game() {
    is_found_out_anywhere(|random| {
        let (game, p, q) = (random.program(1), random.formula(0), random.formula(0));
        Some(always(&game, &p.implies(&q)).implies(&always(&game, &p).implies(&always(&game, &q))))
    });
}

#[test]
fn the_induction_axiom_for_a_game() {
    is_found_out_anywhere(|random| {
        let (game, j) = (random.game(), random.comparison());
        let step = always(&game.repeated(), &j.implies(&always(&game, &j)));
        Some(step.implies(&j.implies(&always(&game.repeated(), &j))))
    });
}

#[test]
fn necessitation_for_a_game() {
    is_found_out_anywhere(|random| Some(always(&random.program(1), &Formula::truth(true))));
}

/// Even with the side condition that makes it hold of programs.
#[test]
fn barcan_for_a_game() {
    is_found_out_anywhere(|random| {
        let (game, var, post) = (random.game(), random.var(), random.comparison());
        let all = |body: &_| Quantifier::Forall.of(&var, body);
        let is_fresh = !game.free().contains(&var) && !game.written().contains(&var);
        is_fresh.then(|| all(&always(&game, &post)).implies(&always(&game, &all(&post))))
    });
}

#[test]
fn axioms_of_programs_for_a_symbol_that_may_be_a_game() {
    are_found_out(&[
        "[game;]true",
        "x>0 -> [game_without_x;]x>0",
        "[game;]P & [game;]Q -> [game;](P & Q)",
        "[{game;}*](P -> [game;]P) -> P -> [{game;}*]P",
        "P & [{game;}*][game;]P -> [{game;}*]P",
        r"\forall y [game_without_y;]x!=y -> [game_without_y;]\forall y x!=y",
        "[{a;}^@]P -> [a;]P",
    ]);
}

#[test]
fn a_loop_that_angel_wins_by_never_stopping() {
    are_found_out(&["x=1 -> <{{x:=0; ++ x:=1;}^@}*>x=0"]);
}

#[test]
fn renaming_past_a_symbol() {
    is_found_out_anywhere(|random| {
        let (from, to, body) = (random.var(), random.var(), random.formula(1));
        let renamed = Quantifier::Forall.of(&to, &body.swap(&from, &to).ok()?);
        (!body.free().contains(&to)).then(|| Quantifier::Forall.of(&from, &body).iff(&renamed))
    });
    are_found_out(&[
        r"\forall x R_without_y <-> \forall y R_without_y",
        r"\forall x R_without_y <-> \forall y R_without_x",
        r"\forall x \forall y P <-> \forall y \forall y P",
        "[x:=1;][k_keeps_x_without_y;]z>0 <-> [y:=1;][k_keeps_x_without_y;]z>0",
    ]);
}

#[test]
fn a_footprint_taken_too_far() {
    are_found_out(&[
        "y>0 -> [k_keeps_x;]y>0",
        "[k_keeps_x;]y>0 -> [x:=0; k_keeps_x;]y>0",
        "[k_without_x;]x>0 -> x>0",
        "R_without_y -> [x:=1;]R_without_y",
        "R_without_y -> R",
        "[k_keeps_x;]P -> [k;]P",
    ]);
}

#[test]
fn a_trace_that_is_only_its_ends() {
    is_found_out_anywhere(|random| {
        let (program, p) = (random.program(1), random.comparison());
        let ends = p.and(&always(&program, &p));
        (!program.is_game()).then(|| ends.implies(&always(&program.prefixes(), &p)))
    });
    are_found_out(&["P & [a;]P -> [a;][]P", "[x:=1;]P -> [x:=1;][]P", "[{a;}*]P -> [{a;}*][]P"]);
}

#[test]
fn a_trace_that_forgets_runs_that_later_fail() {
    is_found_out_anywhere(|random| {
        let stuck = Program::test(&Formula::truth(false));
        let program = Program::new(ProgramKind::Sequence(random.program(0), stuck));
        let p = random.comparison();
        Some(p.implies(&always(&program.prefixes(), &p)))
    });
}
