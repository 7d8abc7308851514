use dlproof_algebra::{Budget, Ideal, Polynomial, Random, Stop};

use crate::notation::parse;
use crate::samples::polynomial;

fn combination(cofactors: &[Polynomial], generators: &[Polynomial]) -> Polynomial {
    assert_eq!(cofactors.len(), generators.len());
    cofactors.iter().zip(generators).map(|(c, g)| c * g).sum()
}

#[test]
fn members_get_cofactors_and_others_do_not() {
    let generators = ["x^2 + y^2 - 1", "x*y - z", "0", "x - y^3"].map(parse);
    let mut ideal = Ideal::new(&generators);
    let (budget, mut random) = (Budget::unlimited(), Random::new(1));
    for _ in 0..20 {
        let member = combination(&[(); 4].map(|()| polynomial(&mut random)), &generators);
        let cofactors = ideal.express(&member, &budget).unwrap().unwrap();
        assert_eq!(combination(&cofactors, &generators), member);
        assert_eq!(ideal.express(&(member + parse("x")), &budget), Ok(None));
    }
}

#[test]
fn an_inconsistent_system_contains_one() {
    let generators = ["x*y - 1", "y*z - 1", "x*z - 1", "x + y + z"].map(parse);
    let one = Polynomial::one();
    let cofactors = Ideal::new(&generators).express(&one, &Budget::unlimited()).unwrap().unwrap();
    assert_eq!(combination(&cofactors, &generators), one);
}

#[test]
fn an_ideal_stays_usable_after_its_steps_ran_out() {
    let generators =
        ["x + y + z + a", "x*y + y*z + z*a + a*x", "x*y*z + y*z*a + z*a*x + a*x*y", "x*y*z*a - 1"]
            .map(parse);
    let (mut ideal, budget) = (Ideal::new(&generators), Budget::unlimited());
    let member = parse("z^3") * &generators[3] - parse("a^4*y") * &generators[2];
    assert_eq!(ideal.express(&parse("x"), &budget.limited(40)), Err(Stop::Exhausted));
    let cofactors = ideal.express(&member, &budget).unwrap().unwrap();
    assert_eq!(combination(&cofactors, &generators), member);
}
