//! What becomes of scripts when they are followed, with no search before them.

use std::time::Duration;

use dlproof_tactics::internal::plan::{LapseKind, follow};
use dlproof_tactics::{Cancel, Goal};

use super::lemmas::Lemmas;
use super::vocabulary;
use crate::stack::on_large_stack;
use crate::{Options, Session};

/// Our own script if the plan succeeds, and each step that was not carried out.
fn followed(problem: &str, script: &str) -> (Option<String>, Vec<String>) {
    let text = format!(
        "ArchiveEntry \"e\" Definitions Real b; Bool up(Real x) <-> x > 0 & b > 0; End.
         ProgramVariables Real x, y, v, a, t; End. Problem {problem} End. Tactic \"t\" {script} End. End."
    );
    let module = Session::new(Options::default()).load_text("plan.kyx", &text).unwrap();
    let run = || {
        let (theorem, cancel, mut places) = (&module.theorems()[0], Cancel::new(), Vec::new());
        let prover = theorem.prover().unwrap();
        let plan =
            vocabulary::plan(&prover.scripted.as_ref().unwrap().script_trees()[0], &mut places);
        let (context, goal) =
            (prover.context(Duration::MAX, &cancel), Goal::new(prover.statement.clone()));
        let (script, lapses) =
            follow(&context, &goal, &plan, &Lemmas::new(theorem, &context, &cancel));
        assert_eq!(script.is_ok(), goal.finish().is_ok_and(|proof| proof.theorem().is_some()));
        let lapses = lapses.iter().map(|lapse| {
            let kind = match lapse.kind {
                LapseKind::Unknown => "unknown",
                LapseKind::Skipped(_) => "skipped",
                LapseKind::Replaced => "replaced",
                LapseKind::Stuck(_) => "stuck",
            };
            format!("{} {kind}", places[lapse.step].text())
        });
        (script.ok().map(|script| script.describe(&prover.naming)), lapses.collect())
    };
    on_large_stack(run).unwrap()
}

/// The plan succeeds with every step, and our script has these parts in this order.
#[track_caller]
fn assert_follows(problem: &str, script: &str, parts: &[&str]) {
    let (ours, lapses) = followed(problem, script);
    assert_eq!(lapses, Vec::<String>::new(), "{ours:?}");
    let ours = ours.unwrap();
    let rest = parts.iter().try_fold(ours.as_str(), |rest, part| Some(rest.split_once(part)?.1));
    assert!(rest.is_some(), "{parts:?} are not in {ours}");
}

const MODES: &str = "up(x) & v = 0 -> [{{a := 1; ++ a := 2;} {x' = v, v' = a}}*] x > 0";

#[test]
fn branches_go_by_label_in_any_order() {
    let script = r#"implyR(1); loop("up(x) & v >= 0", 1); <(
        "Step": unfold; <(
            "[a:=2;][{x'=v,v'=a}](up(x)&v>=0)": dC("2*v >= 0", 1); <("Show": dI(1), "Use": ODE(1)),
            "[a:=1;][{x'=v,v'=a}](up(x)&v>=0)": diffInvariant("v >= 0", 1); ODE(1)),
        "Post": QE, "Init": QE)"#;
    assert_follows(MODES, script, &["loop(up(x) & v >= 0)", "dC(v >= 0)", "dC(2*v >= 0)"]);
}

#[test]
fn old_scripts_go_by_position_with_backticks_and_named_tactics() {
    let script = "tactic rise as (dC({`v >= 0`}, 1) <(nil, dI(1)));
        unfold & loop({`up(x) & v >= 0`}, 1) <(QE, QE, unfold; doall(rise; ODE(1)))";
    assert_follows(MODES, script, &["loop(", "dC(v >= 0)"]);
}

#[test]
fn the_step_of_a_game_comes_before_its_use() {
    let problem = "x = 0 -> [{{a := *;}^@ {x' = a + b}}*] x = 0";
    let script = r#"implyR(1); loop("x = 0", 1); <(id,
        composeb(1); chaseAt(1); existsR("-b()", 1); dC("a + b() = 0", 1); <(dI(1), dW(1); QE), id)"#;
    assert_follows(problem, script, &["loop(x = 0)", "existsR(-b)", "dC(-b + b = 0)"]);
}

#[test]
fn a_cut_behind_programs_is_made_after_each_choice() {
    let problem = "x > 0 & v = 0 -> [{a := 1; ++ a := 2;}][{x' = v, v' = a}] x > 0";
    let script = r##"implyR(1); dC("v >= 0", 'R=="[a:=1;++a:=2;]#[{x'=v,v'=a}]x>0#");
        <("Use": auto, "Show": auto)"##;
    assert_follows(problem, script, &["peel", "dC(v >= 0)"]);
}

#[test]
fn monotonicity_reaches_behind_a_program() {
    let problem = "x > 1 -> [y := x;][x := y + 1;][{x' = x^2}] x > 0";
    let script = r#"implyR(1); MR("x > 2", 1.1); <(auto, ODE(1))"#;
    assert_follows(problem, script, &["mbR([x := y + 1;]", "mbR(x > 2)"]);
}

#[test]
fn a_ghost_gets_its_witness() {
    let script = r#"implyR(1); dG("{y' = y/2}", "x*y^2 = 1", 1); existsR("x^(-1/2)", 1); dI(1)"#;
    assert_follows("x > 0 -> [{x' = -x}] x > 0", script, &["dG(y' = y/2, x*y^2 = 1)", "existsR("]);
}

#[test]
fn instances_use_the_names_of_the_other_prover() {
    let problem = r"t = 5 & \forall y (y >= 0 -> [{v' = v^2}] x + y > 0) -> [{x' = 1}] \forall t (t >= 0 -> [{v' = v^2}] x + t > 0)";
    let script = r#"implyR(1); solve(1); allR(1); implyR(1); allR(1); implyR(1);
        allL("t_ + t", 'L=="\forall y (y>=0 -> [{v'=v^2}]x+y>0)"); auto"#;
    assert_follows(problem, script, &["dS(t_)", "swap(t, t_0)", "forallL(t_ + t)"]);
}

#[test]
fn weakening_keeps_what_was_known_at_the_start() {
    let problem = "x >= b & x <= a -> [{x' = x^2 & y = 1}] a*y >= b";
    assert_follows(problem, "implyR(1); dW(1); QE", &["abbreviate(x_0 := x)", "dW"]);
}

#[test]
fn using_chooses_hypotheses_however_they_are_written() {
    let script = r#"implyR(1); QE using "1 < x :: 2*(x/2) > 0 :: nil""#;
    assert_follows("y > 1 & x > 1 & v > 1 -> x > 0", script, &["keep(-2, 1)"]);
}

#[test]
fn hiding_a_definition_hides_its_conjuncts_but_loses_nothing() {
    let script = r#"implyR(1); hideL('L=="up(x)"); QE"#;
    assert_follows("up(x) & y > 1 -> y > 0", script, &["keep(-3, 1)"]);
    assert_follows("up(x) & y > 1 -> x > -1", script, &["arith"]);
}

#[test]
fn equations_and_edits_restate_the_goal() {
    let problem = "a = 2 & abs(y)*a > 1 -> [{x' = a*y & x = 0}] y != 0";
    let script = r#"implyR(1); allL2R('L=="a=2"); edit("expand(abs(y))*2 > 1", -2);
        orL('L=="y>=0&abs_0=y|y<0&abs_0=-y"); doall(dW(1); QE)"#;
    assert_follows(problem, script, &["replace at -1", "abbreviate(abs_0 := abs(y))", "orL"]);
}

#[test]
fn a_loop_runs_twice_and_a_diamond_splits() {
    let problem = "x = 0 -> <{x := x + 1;}*> x = 2";
    let script = r#"implyR(1); useAt("<*> merge", "1", 1); iterated(1); orR(1); hideR(1);
        iterated(1.1); diamondOr(1); orR(1); hideR(2); auto"#;
    assert_follows(problem, script, &["iterated", "mdR(", "fp("]);
}

#[test]
fn what_the_other_prover_has_simplified_away_is_proved_on_the_way() {
    let problem = r"b > 0 & \forall y (y > x -> [{v' = v^2}] y > 0) -> [{x' = 1}] (b > 0 & \forall y (y > x - 0 -> [{v' = v^2}] y > 0))";
    let script = r#"implyR(1); fullSimplify;
        solve('R=="[{x'=1}]\forall y (y>x -> [{v'=v^2}]y>0)"); unfold; allL("y", 'L); auto"#;
    assert_follows(problem, script, &["boxAnd", "dS(t_)", "forallL(y)"]);
}

#[test]
fn a_step_that_does_not_fit_is_skipped_and_named() {
    let script = r#"implyR(1); conjure(1); con("n", "x < n", 1); 7 ??; cut("x >"); dI(1)"#;
    let (ours, lapses) = followed("x > 0 -> [{x' = 1}] x > 0", script);
    assert!(ours.is_some());
    assert_eq!(lapses, ["conjure unknown", "con skipped", "7 ?? unknown", "cut unknown"]);
}

#[test]
fn automation_takes_over_from_a_wrong_invariant() {
    let script = r#"implyR(1); loop("x > 5", 1); <(QE, QE, auto)"#;
    let (ours, lapses) = followed("x > 0 -> [{x := x + 1;}*] x > 0", script);
    assert_eq!((ours.is_some(), &lapses[..]), (true, &["loop replaced".to_owned()][..]));
}

#[test]
fn no_plan_proves_what_is_false() {
    let script = r#"implyR(1); cut("false"); <(id, QE)"#;
    let (ours, lapses) = followed("x > 0 -> [{x' = -1}] x > 0", script);
    assert_eq!((ours, &lapses[..]), (None, &["QE stuck".to_owned()][..]));
}

#[test]
fn scripts_past_all_bounds_end() {
    let doubling: String = (0..80).map(|n| format!("tactic t{} as (t{n}; t{n});", n + 1)).collect();
    for script in [
        format!("tactic t0 as (nil); {doubling} t80"),
        "(".repeat(50_000),
        "nil|".repeat(50_000),
        ")<(,".repeat(999),
    ] {
        assert!(followed("x > 1 -> x > 0", &script).0.is_some());
    }
}
