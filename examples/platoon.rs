//! A platoon of `n` vehicles keeps its distances: `cargo run --release --example platoon -- 8`.
//!
//! The logic has no arrays, so this is **one theorem for each `n`**, not one theorem about all `n`. The
//! program builds the model and its proof for the `n` that it is given, and the kernel checks that proof.

use anyhow::{Context as _, Result};
use dlproof::kernel::Relation::{Ge, Gt, Le};
use dlproof::kernel::{Binding, Bindings, Formula, Modality, Ode, Program, ProgramKind};
use dlproof::kernel::{Sequent, Symbol, Term, TermKind, Theorem, Var};
use dlproof::parser::Printer;
use dlproof::tactics::{Context, catalog};

struct Vehicle {
    position: Var,
    speed: Var,
    acceleration: Var,
}

impl Vehicle {
    fn numbered(index: usize) -> Vehicle {
        let [position, speed, acceleration] =
            ["x", "v", "a"].map(|name| Var::new(&format!("{name}{index}")));
        Vehicle { position, speed, acceleration }
    }

    /// The leader accelerates as it likes, and a follower no more than the vehicle ahead.
    fn control(&self, ahead: Option<&Vehicle>) -> Program {
        let choose = Program::new(ProgramKind::Any(self.acceleration.clone()));
        let limit =
            |ahead: &Vehicle| Program::test(&Le.of(&self.acceleration, &ahead.acceleration));
        ahead.map(limit).into_iter().fold(choose, then)
    }

    fn motion(&self) -> [Binding; 2] {
        [Binding::new(&self.position, &self.speed), Binding::new(&self.speed, &self.acceleration)]
    }
}

fn then(first: Program, second: Program) -> Program {
    Program::new(ProgramKind::Sequence(first, second))
}

/// Proves that `count` vehicles which start apart, with none faster than the one ahead, stay apart.
fn separation(count: usize) -> Result<Theorem> {
    let vehicles: Vec<_> = (1..=count).map(Vehicle::numbered).collect();
    let gap = Term::new(TermKind::Apply(Symbol::new("gap"), vec![]));
    let for_neighbours = |claim: &dyn Fn(&Vehicle, &Vehicle) -> Formula| {
        Formula::all(vehicles.windows(2).map(|pair| claim(&pair[0], &pair[1])))
    };
    let apart = for_neighbours(&|ahead, behind| {
        Gt.of(Term::from(&ahead.position) - &behind.position, &gap)
    });
    let no_faster = for_neighbours(&|ahead, behind| Ge.of(&ahead.speed, &behind.speed));

    let equations = Bindings::new(vehicles.iter().flat_map(Vehicle::motion))?;
    let drive = Ode { equations, domain: Formula::truth(true) }.program();
    let control = |index: usize| vehicles[index].control(vehicles[..index].last());
    let round = (0..count).rfold(drive, |rest, index| then(control(index), rest));
    let invariant = apart.and(&no_faster);
    let statement =
        Sequent::new([invariant.clone()], [Modality::Box.of(&round.repeated(), &apart)]);

    let induction = catalog::di().then(catalog::arith());
    let step = catalog::unfold().then(catalog::dc(no_faster)).then(induction);
    let tactic = catalog::induct(invariant).branches([catalog::axiom(), step, catalog::arith()]);
    let proof = tactic.prove(&Context::new(), &statement)?;
    proof.theorem().cloned().context("the proof rests on an oracle")
}

fn main() -> Result<()> {
    let count =
        std::env::args().nth(1).map_or(Ok(4), |text| text.parse()).ok().filter(|count| *count >= 2);
    let count: usize = count.context("the argument is the number of vehicles, at least 2")?;
    // Formulas nest as deeply as the platoon is long.
    let prover = std::thread::Builder::new().stack_size(dlproof::parser::limits::STACK_BYTES);
    let report = prover.spawn(move || {
        separation(count).map(|theorem| Printer::new().sequent(theorem.sequent()))
    })?;
    println!("{}", report.join().ok().context("the prover failed")??);
    println!("Proved for {count} vehicles. Every other number is a theorem of its own.");
    Ok(())
}

#[test]
fn each_length_has_its_theorem() {
    for count in [2, 3, 10] {
        let theorem = separation(count).unwrap();
        assert_eq!(theorem.sequent().succedent()[0].named().to_vec().len(), 3 * count);
    }
}
