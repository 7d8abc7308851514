use dlproof_algebra::{Budget, Constraint, Sampler, Signs, Stop};

use crate::samples::{int, variables};

#[test]
fn a_small_far_region_on_a_surface_is_found() {
    let [x, y, z] = variables();
    let constraints = [
        Constraint {
            polynomial: (&x - int(70)).pow(2) + (&y + int(31)).pow(2) - int(1),
            signs: Signs::NEGATIVE,
        },
        Constraint { polynomial: z.pow(3) - &x * &y, signs: Signs::ZERO },
    ];
    let budget = Budget::unlimited();
    let point =
        Sampler::new(constraints.iter().collect()).search(&budget.limited(1_000_000)).unwrap();
    assert!(constraints.iter().all(|constraint| point.satisfies(constraint, &budget) == Ok(true)));
}

#[test]
fn without_a_solution_the_budget_ends_the_search() {
    let [x, y] = variables();
    let impossible = Constraint { polynomial: (x - y).pow(2), signs: Signs::NEGATIVE };
    let result = Sampler::new(vec![&impossible]).search(&Budget::unlimited().limited(20_000));
    assert_eq!(result.err(), Some(Stop::Exhausted));
}
