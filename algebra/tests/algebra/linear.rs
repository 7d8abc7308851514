use dlproof_algebra::{
    Budget, Constraint, Farkas, Monomial, Polynomial, Random, Relaxation, Signs,
    cancelling_combination,
};

fn constraint(random: &mut Random) -> Constraint {
    let terms =
        (0..6).map(|var| (Monomial::power(var, u32::from(var > 0)), random.integer(3).into()));
    let polynomial = Polynomial::from_terms(terms);
    let signs = [Signs::POSITIVE, Signs::NONNEGATIVE, Signs::NONPOSITIVE, Signs::ZERO];
    Constraint { polynomial, signs: signs[random.below(7) / 2] }
}

fn assert_contradictory(conflict: &Farkas, constraints: &[Constraint]) {
    let sum: Polynomial =
        conflict.iter().map(|(tag, c)| constraints[*tag].polynomial.scale(c)).sum();
    let signs = conflict.iter().map(|(tag, c)| constraints[*tag].signs * c.sign().into());
    assert!(!signs.fold(Signs::ZERO, |a, b| a + b).allows(sum.as_constant().unwrap().sign()));
}

#[test]
fn every_answer_carries_its_evidence_and_the_two_solvers_agree() {
    let (random, budget) = (&mut Random::new(5), &Budget::unlimited());
    let (mut solver, mut conflicts) = (Relaxation::default(), 0);
    for round in 0..200 {
        let mut constraints: Vec<_> = (0..6 + round % 12).map(|_| constraint(random)).collect();
        constraints.retain(|c| !c.polynomial.is_constant());
        if round % 4 == 0 {
            solver = Relaxation::default();
        }
        solver.undo(0);
        let asserted = constraints.iter().enumerate().try_for_each(|(tag, c)| {
            let form = solver.form(&c.polynomial).unwrap();
            solver.assert(&form, c.signs, tag)
        });
        let conflict = asserted.err().or_else(|| solver.check(budget).unwrap());
        let guessed =
            cancelling_combination(&constraints.iter().collect::<Vec<_>>(), budget).unwrap();
        assert_eq!(conflict.is_some(), guessed.is_some(), "{constraints:?}");
        conflict
            .iter()
            .chain(&guessed)
            .for_each(|conflict| assert_contradictory(conflict, &constraints));
        if conflict.is_some() {
            conflicts += 1;
            continue;
        }
        let values = solver.solution();
        for c in &constraints {
            let value = c.polynomial.assign(|var| values.get(&Monomial::var(var)));
            assert!(c.signs.allows(value.as_constant().unwrap().sign()));
        }
    }
    assert!((40..160).contains(&conflicts), "{conflicts}");
}
