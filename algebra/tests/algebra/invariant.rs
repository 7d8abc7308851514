use dlproof_algebra::{
    Budget, Constraint, Cut, Plan, Polynomial, Reason, Safety, Signs, Stop, VectorField,
    refute_by_squares,
};

use crate::notation::{constraints, parse};

/// Rates separated by commas. The variables up to `c` that have none are parameters.
fn field(text: &str) -> VectorField {
    let mut rates: Vec<Polynomial> = text.split(',').map(parse).collect();
    rates.resize(6, Polynomial::zero());
    VectorField { rates }
}

fn is_empty(constraints: &[Constraint], budget: &Budget) -> Result<bool, Stop> {
    Ok(constraints.iter().any(Constraint::is_absurd)
        || refute_by_squares(constraints, budget)?.is_some())
}

fn problem(initial: &str, rates: &str, domain: &str, unsafe_cases: &str) -> Safety {
    Safety {
        field: field(rates),
        initial: constraints(initial),
        domain: constraints(domain),
        unsafe_cases: unsafe_cases.split('|').map(constraints).collect(),
        hints: Vec::new(),
        rigid: Vec::new(),
    }
}

/// The plan, after each of its steps has been proved anew on the problem as given.
fn checked_plan(problem: &Safety) -> Vec<Cut> {
    let Ok(Plan::Cuts(plan)) = problem.plan(&mut is_empty, &Budget::unlimited()) else {
        panic!("no plan for {problem:?}")
    };
    let assert_empty = |parts: &[&[Constraint]]| {
        let budget = Budget::unlimited().limited(3000 * Budget::STEPS_PER_MILLISECOND);
        assert_eq!(is_empty(&parts.concat(), &budget), Ok(true), "{parts:?} in {plan:?}");
    };
    let is_constant = |c: &&Constraint| {
        c.polynomial.variables().iter().all(|&var| problem.field.rates[var].is_zero())
    };
    let mut known: Vec<Constraint> =
        problem.initial.iter().filter(is_constant).chain(&problem.domain).cloned().collect();
    for cut in &plan {
        for claim in &cut.claim {
            assert_empty(&[&problem.initial, &known, &[claim.negation()]]);
        }
        cut.obligations(&problem.field)
            .iter()
            .for_each(|obligation| assert_empty(&[obligation, &known]));
        known.extend(cut.claim.clone());
    }
    problem.unsafe_cases.iter().for_each(|case| assert_empty(&[case, &known]));
    plan
}

fn darboux_polynomials(rates: &str, degree: u32) -> Vec<Polynomial> {
    let field = field(rates);
    let spaces = field.darboux(degree, &[], &Budget::unlimited()).unwrap();
    for space in &spaces {
        assert!(space.basis.iter().all(|p| field.derivative(p) == &space.cofactor * p));
    }
    spaces.into_iter().flat_map(|space| space.basis).collect()
}

#[test]
fn finds_darboux_polynomials() {
    for (rates, degree, expected) in [
        ("y, -x^3", 4, "x^4 + 2*y^2"),
        ("y, -a*x", 3, "a*x^2 + y^2"),
        ("2*x + y, x + 2*y + 3", 1, "x - y - 3"),
        ("-x - 3*y, 3*x - y", 2, "x^2 + y^2"),
        ("x + y, x", 2, "x^2 - x*y - y^2"),
        ("y + x*(5 - x^2 - y^2), -x + y*(5 - x^2 - y^2)", 2, "x^2 + y^2 - 5"),
        ("1 + y^2, 2*x*(1 + y^2) + (y - x^2 - 3)*(x - y)", 2, "x^2 - y + 3"),
        ("y*z, x - z^2, (x + 2*y - 3*z + 1)*x + (y*z + 2*x - 2*z^2)/3", 1, "x + 2*y - 3*z + 1"),
    ] {
        assert!(darboux_polynomials(rates, degree).contains(&parse(expected)), "{rates}");
    }
    assert_eq!(darboux_polynomials("y, -x + y - x^2*y", 2), []);
}

#[test]
fn first_integrals_are_independent() {
    let integrals = field("y, -x, b*y").first_integrals(4, &[], &Budget::unlimited());
    assert_eq!(integrals, Ok(vec![parse("x*b - z"), parse("x^2 + y^2")]));
}

#[test]
fn multiplies_darboux_polynomials_into_rational_integrals() {
    let field = field("2*x*(x + y), 3*y*(x + y)");
    let spaces = field.darboux_products(&[parse("x"), parse("y")], &Budget::unlimited()).unwrap();
    assert_eq!(spaces.len(), 1);
    assert_eq!(spaces[0].basis, [parse("x^3"), parse("y^2")]);
}

#[test]
fn keeps_only_the_cuts_that_it_needs() {
    let plan = checked_plan(&problem("x > 1 & y > 1 & z > 1", "x*y, -y*z, z*x", "", "y < -1"));
    let claim = vec![Constraint { polynomial: parse("y"), signs: Signs::POSITIVE }];
    assert_eq!(plan, [Cut { claim, reason: Reason::Darboux(parse("-z")) }]);
}

#[test]
fn uses_a_hint() {
    let mut problem = problem("x = 0 & y = 0", "y - x^3, 1 - x - y^3", "", "x > 7");
    problem.hints.push(parse("x^2 + y^2 - 13"));
    assert_eq!(checked_plan(&problem)[0].claim[0].polynomial, parse("13 - x^2 - y^2"));
}

#[test]
fn plans_with_first_integrals() {
    checked_plan(&problem("x^2 + y^2 <= 1", "y, -x^3", "", "x >= 1.25"));
    checked_plan(&problem("x = b & y = 0 & a > 0", "y, -a*x", "", "y^2 > a*b^2"));
    checked_plan(&problem("(x - 30)^6 + y^2 <= 1", "y, 30 - x", "", "x >= 32"));
}

#[test]
fn plans_with_barriers() {
    checked_plan(&problem("x^2 + y^2 <= 0.25", "y, -x - y + x^3/8", "", "x >= 1.2"));
    checked_plan(&problem("(x - 1)^2 + y^2 <= 0.04", "y, x - x^3 - y/2", "", "x <= 0"));
    checked_plan(&problem("x^2 + y^2 <= 1", "y, -x + y - x^2*y", "", "x >= 4"));
}

#[test]
fn plans_for_all_values_of_bounded_parameters() {
    let initial = "x^2 + y^2 <= 1 & a >= 0.9 & a <= 1.1 & b >= 1 & b <= 2";
    checked_plan(&problem(initial, "a*y, -x - b*y - y^3", "", "x + y >= 3"));
}

#[test]
fn plans_with_faces_and_subsystems() {
    checked_plan(&problem("x >= 1 & y >= 1", "y^3 - x/2, x^3 - y/2", "", "x + y < 2"));
    let initial = "x^2 + y^2 <= 1 & z = 1 & a = 0";
    checked_plan(&problem(initial, "y - x^3, -x - y, a, -z", "", "y > 2 | z + a > 1.5"));
}

#[test]
fn plans_with_a_bound_on_the_duration() {
    checked_plan(&problem("x >= 0 & x <= 1 & y = 0", "1 + x^2, 1", "y <= 0.25", "x >= 3"));
}

#[test]
fn splits_an_unsafe_set_by_its_factors() {
    checked_plan(&problem("x = -3 & y = 0", "1 + x^2/9, 1", "y <= 1", "x^2 > 9"));
}

#[test]
fn encloses_a_start_of_high_degree() {
    checked_plan(&problem("x^2 + y^16 <= 1", "y - x, -x - y^3", "", "x + y >= 4"));
}

#[test]
fn an_unsafe_boundary_of_the_start_does_not_end_the_search() {
    checked_plan(&problem("a > 0 & a*(x^2 + y^2 - 4) > 0", "y, -x", "", "x^2 + y^2 <= 1"));
}

#[test]
fn gives_up_early_on_a_false_claim() {
    let budget = Budget::unlimited();
    let plan = problem("x = 1 & y = 0", "y, -x + y/10", "", "x > 2").plan(&mut is_empty, &budget);
    assert_eq!(plan, Ok(Plan::Unsafe));
    assert!(budget.spent() < 100 * Budget::STEPS_PER_MILLISECOND);
}
