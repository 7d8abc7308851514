//! The kernel, the parser, replay and a whole proof, each in this process: `cargo bench --bench library`.

use divan::{Bencher, black_box};
use dlproof::kernel::{Bindings, Certificate, Position, Rule, Sequent, Step, Var};
use dlproof::parser::{parse_formula, parse_sequent, parse_term};
use dlproof::{Cancel, Module, Options, Session, Status, replay};

fn main() {
    divan::main();
}

const CAR: &str = include_str!("../examples/braking_car.dl");

fn load(text: &str) -> Module {
    Session::new(Options::default()).load_text("bench.dl", text).expect("the text is readable")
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
fn parse_braking_car() -> Sequent {
    load(black_box(CAR)).theorems()[0].statement().expect("the example is well formed")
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
    assert_eq!(load(CAR).theorems()[0].check(&Cancel::new()).status, Status::Proved);
}
