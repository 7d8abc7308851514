//! The kernel, the parser, replay and whole proofs: `cargo bench --bench speed`.
//!
//! With `DLPROOF_ARCHIVES` set to a folder, `archives` also checks each `.kyx` and `.dl` file in it.

use divan::{Bencher, black_box};
use dlproof::kernel::{Bindings, Certificate, Position, Rule, Step, Var};
use dlproof::parser::{parse_formula, parse_sequent, parse_term};
use dlproof::{Cancel, Format, Module, Options, Session, Status, replay};
use std::path::PathBuf;

fn main() {
    divan::main();
}

const CAR: &str = include_str!("../examples/braking_car.dl");

fn load(text: &str) -> Module {
    Session::new(Options::default()).load_text("bench.dl", text).expect("the text is readable")
}

/// Loads and checks `text`, all of which must be proved.
fn prove(text: &str) {
    for theorem in load(text).theorems() {
        assert_eq!(theorem.check(&Cancel::new()).status, Status::Proved);
    }
}

#[divan::bench]
fn kernel_rule_step(bencher: Bencher) {
    let goal = parse_sequent("x > 0, y > 0, z > 0 |- x + y > 0 & y + z > 0").unwrap();
    bencher.bench(|| Rule::Decompose(Position::right(0)).apply(black_box(&goal)).unwrap());
}

#[divan::bench]
fn kernel_substitution(bencher: Bencher) {
    let formula =
        parse_formula("[{?v^2 <= 2*b*(m-x); {x' = v, v' = -b & v >= 0}}*] x + v^2/(2*b) <= m")
            .unwrap();
    let values = Bindings::one(&Var::new("b"), parse_term("c + 1").unwrap());
    bencher.bench(|| black_box(&formula).substitute(&values).unwrap());
}

#[divan::bench]
fn kernel_certificate(bencher: Bencher) {
    let goal = parse_sequent("|- (x + y + z + 1)^6 >= 0").unwrap();
    let root = Step::Term(parse_term("(x + y + z + 1)^3").unwrap());
    let steps =
        vec![root, Step::Square(0), Step::Hypothesis(Position::right(0)), Step::Term((-1).into())];
    let certificate =
        Certificate([steps, vec![Step::Product(2, 3), Step::Sum(vec![1, 4])]].concat());
    bencher.bench(|| Rule::Arithmetic(certificate.clone()).apply(black_box(&goal)).unwrap());
}

#[divan::bench]
fn parser() -> Module {
    load(black_box(CAR))
}

#[divan::bench]
fn replay_braking_car(bencher: Bencher) {
    let proof =
        load(CAR).theorems()[0].check(&Cancel::new()).proof.clone().expect("the example is proved");
    let saved = replay::write(&proof).expect("no oracle was used");
    bencher.bench(|| replay::check(black_box(&saved), proof.sequent()).unwrap());
}

#[divan::bench(sample_count = 20)]
fn prove_braking_car() {
    prove(CAR);
}

#[divan::bench(args = [1_000, 10_000], sample_count = 3)]
fn scale_theorems(bencher: Bencher, count: usize) {
    let theorem = |n| format!("theorem t{n}: x >= {n}, v >= 0 |- [{{x' = v, v' = {n}}}] x >= 0\n");
    let text = format!("var x, v\n{}", String::from_iter((0..count).map(theorem)));
    bencher.bench(|| prove(&text));
}

#[divan::bench(args = [500, 5_000], sample_count = 3)]
fn scale_assignments(bencher: Bencher, count: usize) {
    let text =
        format!("var x theorem t: x >= 0 |- [{}] x >= {count}", "x := x + 1; ".repeat(count));
    bencher.bench(|| prove(&text));
}

#[divan::bench(args = [50, 500], sample_count = 3)]
fn scale_modes(bencher: Bencher, count: usize) {
    let modes =
        Vec::from_iter((0..count).map(|n| format!("?m = {n}; m := {}; {{x' = {n}}}", n + 1)));
    let text = format!("var x, m theorem t: x >= 0 |- [{{{}}}*] x >= 0", modes.join(" ++ "));
    bencher.bench(|| prove(&text));
}

fn archive_paths() -> Vec<PathBuf> {
    let entries =
        std::env::var_os("DLPROOF_ARCHIVES").into_iter().flat_map(walkdir::WalkDir::new).flatten();
    let mut paths = Vec::from_iter(
        entries.map(|entry| entry.into_path()).filter(|path| Format::of(path).is_some()),
    );
    paths.sort();
    paths
}

#[divan::bench(args = archive_paths(), sample_count = 1)]
fn archives(path: &PathBuf) -> usize {
    let module = Session::new(Options::default()).load(path).expect("the file is readable");
    module
        .theorems()
        .iter()
        .filter(|theorem| theorem.check(&Cancel::new()).status == Status::Proved)
        .count()
}
