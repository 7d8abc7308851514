use super::*;
use crate::catalog::*;
use crate::{Note, ProofState};

#[test]
fn sequence_alternative_and_repetition() {
    leaves(and_r().then(implies_r()), "|- (P -> Q) & (R -> S)", &["P |- Q", "R |- S"]);
    leaves(and_r().then(axiom()).or(or_l()), "P | Q |- P & Q", &["P |- P & Q", "Q |- P & Q"]);
    leaves(and_r().then(axiom()).attempt(), "P |- P & Q", &["P |- P & Q"]);
    leaves(and_r().repeat(), "|- (P & Q) & R", &["|- P", "|- Q", "|- R"]);
    leaves(Tactic::skip().repeat(), "|- P", &["|- P"]);
    refuses(and_r().then(axiom().attempt()).then(Tactic::done()), "P |- P & Q", "a goal remains");
    refuses(move_r().repeat(), "|- P, Q", "did not end");
}

#[test]
fn branches_by_position_and_by_label() {
    leaves(and_r().branches([axiom(), not_r()]), "P |- P & !Q", &["P, Q |-"]);
    leaves(cut(f("!C")).cases([("use", not_l())]), "|- D", &["|- !C, D", "|- D, C"]);
    refuses(and_r().branches([axiom()]), "P |- P & P", "goals is 2, and of branches 1");
    refuses(and_r().cases([("middle", axiom())]), "P |- P & P", "the labels are `left`, `right`");
}

#[test]
fn patterns_choose_among_the_formulas_that_fit() {
    let blank =
        Term::new(dlproof_kernel::TermKind::Apply(dlproof_kernel::Symbol::new("_"), vec![]));
    let pattern = Locator::Pattern(None, dlproof_kernel::Relation::Gt.of(t("y"), blank));
    leaves(hide_l().at(pattern.clone()), "x > 0, y >= 1, y > z+1 |- D", &["x > 0, y >= 1 |- D"]);
    refuses(hide_l().at(pattern), "x > 0 |- y > 0", "finds none");
}

#[test]
fn print_notes_the_goal() {
    let cx = Context::new();
    implies_r().then(Tactic::print()).run(&cx, &goal("|- P -> Q")).unwrap();
    assert!(
        matches!(cx.take_notes().as_slice(), [Note::Goal(seen)] if seen == goal("P |- Q").sequent())
    );
}

#[test]
fn no_combinator_recovers_from_an_interruption() {
    let cancel = crate::Cancel::new();
    cancel.cancel();
    let cx = Context::new().with_cancel(&cancel);
    assert!(axiom().attempt().run(&cx, &goal("P |- P")).unwrap_err().is_interruption());
}

#[test]
fn states_that_share_a_goal_do_not_disturb_each_other() {
    let (cx, start) = (Context::new(), ProofState::new(goal("P |- P & P").sequent().clone()));
    let split = start.apply(&cx, 0, &and_r()).unwrap();
    let detour = start.apply(&cx, 0, &cut(f("false"))).unwrap();
    assert!(matches!(detour.finish(), Err(Error::Unfinished(goals)) if goals.len() == 2));
    let done = split.apply(&cx, 1, &axiom()).unwrap().apply(&cx, 0, &axiom()).unwrap();
    assert!(done.finish().unwrap().theorem().is_some());
    assert!(matches!(done.apply(&cx, 0, &axiom()), Err(Error::NoGoal)));
}

#[test]
fn a_tactic_that_drops_a_goal_proves_nothing() {
    let careless = Tactic::new(|_, _| Ok(vec![]));
    assert!(matches!(
        careless.prove(&Context::new(), goal("|- false").sequent()),
        Err(Error::Unfinished(_))
    ));
}
