use dlproof_algebra::{Budget, Integrator, Progress, Stop};

fn rotation(state: &[f64], rates: &mut [f64]) {
    rates.copy_from_slice(&[-state[1], state[0]]);
}

#[test]
fn follows_a_circle_and_interpolates() {
    let mut run = Integrator::new(rotation, vec![1.0, 0.0], 1e-9);
    assert_eq!(run.advance_to(20.0, &Budget::unlimited()), Ok(Progress::Advanced));
    assert_eq!(run.time(), 20.0);
    assert!((run.state()[0] - 20f64.cos()).abs() < 1e-7);
    run.step(f64::INFINITY, &Budget::unlimited()).unwrap();
    let middle = 0.3 * 20.0 + 0.7 * run.time();
    assert!((run.state_at(middle)[1] - middle.sin()).abs() < 1e-6);
    assert_eq!(run.advance_to(1e9, &Budget::unlimited().limited(1000)), Err(Stop::Exhausted));
}

#[test]
fn ends_where_the_solution_does() {
    type Rate = fn(f64) -> f64;
    let cases: [(Rate, f64); 3] = [(|x| x * x, 1.0), (|x| -1.0 / x, 0.5), (|_| f64::NAN, 0.0)];
    for (rate, end) in cases {
        let rates = |state: &[f64], rates: &mut [f64]| rates[0] = rate(state[0]);
        let mut run = Integrator::new(rates, vec![1.0], 1e-9);
        assert_eq!(run.advance_to(5.0, &Budget::unlimited().limited(1 << 20)), Ok(Progress::Ended));
        assert!((run.time() - end).abs() < 1e-6, "{} is not {end}", run.time());
    }
}
