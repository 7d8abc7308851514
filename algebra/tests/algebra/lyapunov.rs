use dlproof_algebra::{Budget, Mode, Polynomial, Rational, VectorField};

use crate::notation::parse;

fn mode(rates: [&str; 2], cone: &[&str]) -> Mode {
    let field = VectorField { rates: rates.map(parse).into() };
    Mode { field, cone: cone.iter().map(|form| parse(form)).collect() }
}

/// For a quadratic form in the plane.
fn is_positive(form: &Polynomial) -> bool {
    let at = |x: i64, y: i64| form.evaluate(&[x.into(), y.into()]);
    let across = at(1, 1) - at(1, 0) - at(0, 1);
    at(1, 0).is_positive() && across.pow(2) < at(1, 0) * at(0, 1) * Rational::from(4)
}

#[test]
fn a_common_form_falls_along_each_field() {
    let modes = [mode(["y", "-2*x - y"], &[]), mode(["y", "-3*x - 2*y"], &[])];
    let form = Mode::common_form(&modes, &Budget::unlimited()).unwrap().unwrap();
    assert!(is_positive(&form) && modes.iter().all(|it| is_positive(&-it.field.derivative(&form))));
}

#[test]
fn two_spirals_have_no_common_form_but_one_each_that_agree_on_their_border() {
    let spirals = [["-x/10 + y", "-4*x - y/10"], ["-x/10 + 4*y", "-x - y/10"]];
    let modes = [mode(spirals[0], &["x"]), mode(spirals[1], &["-x"])];
    assert_eq!(Mode::common_form(&modes, &Budget::unlimited()), Ok(None));
    let forms = Mode::continuous_forms(&modes, &Budget::unlimited()).unwrap().unwrap();
    assert!((&forms[0] - &forms[1]).divide_exact(&parse("x")).is_some());
    assert!(modes.iter().zip(&forms).all(|(it, form)| is_positive(&-it.field.derivative(form))));
}

#[test]
fn the_fastest_form_falls_at_nearly_the_rate_of_the_eigenvalues() {
    let spiral = mode(["-x + y", "-9*x - y"], &[]);
    let form = &spiral.fastest_forms(&Budget::unlimited()).unwrap()[0];
    assert!(is_positive(&-spiral.field.derivative(form).add_scaled(&Rational::new(19, 10), form)));
}

#[test]
fn a_conserved_energy_is_found_exactly() {
    let found = Mode::global_function(&[mode(["y", "-x^3"], &[])], &Budget::unlimited());
    assert_eq!(found.unwrap().map(|it| it.primitive()), Some(parse("x^4 + 2*y^2")));
}
