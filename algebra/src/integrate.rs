//! Numerical solution of autonomous differential equations, by the embedded Runge-Kutta pair of
//! orders 5 and 4 of Dormand and Prince.

use crate::dense::{add_scaled, largest};
use crate::{Budget, Stop};

/// How each stage weighs the earlier slopes. The last stage is the next state.
const STAGES: [&[f64]; 6] = [
    &[1.0 / 5.0],
    &[3.0 / 40.0, 9.0 / 40.0],
    &[44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0],
    &[19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0],
    &[9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0],
    &[35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
];
/// The difference between the weights of the two orders.
const ERROR: [f64; 7] = [
    71.0 / 57600.0,
    0.0,
    -71.0 / 16695.0,
    71.0 / 1920.0,
    -17253.0 / 339200.0,
    22.0 / 525.0,
    -1.0 / 40.0,
];
/// A state beyond this size has escaped to infinity.
const ESCAPE: f64 = 1e100;

/// What became of an attempt to go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// Time has advanced.
    Advanced,
    /// The solution ends here: it blows up, or the right-hand side stops being a number.
    Ended,
}

#[derive(Clone, Debug)]
struct Knot {
    time: f64,
    state: Vec<f64>,
    slope: Vec<f64>,
}

/// A solution of `x' = f(x)` from time 0, computed one step at a time.
#[derive(Clone, Debug)]
pub struct Integrator<F> {
    rates: F,
    tolerance: f64,
    previous: Knot,
    current: Knot,
    step: f64,
}

impl<F: FnMut(&[f64], &mut [f64])> Integrator<F> {
    /// Starts at `state`. `rates` writes the derivative at its first argument to its second. The
    /// error of a step is kept near `tolerance`, relative to values above a thousandth.
    pub fn new(mut rates: F, state: Vec<f64>, tolerance: f64) -> Integrator<F> {
        let mut slope = vec![0.0; state.len()];
        rates(&state, &mut slope);
        let step = (0.01 * (largest(&state) + 1e-3) / largest(&slope)).min(0.1);
        let current = Knot { time: 0.0, state, slope };
        Integrator { rates, tolerance, previous: current.clone(), current, step }
    }

    /// The time reached.
    pub fn time(&self) -> f64 {
        self.current.time
    }

    /// The state at that time.
    pub fn state(&self) -> &[f64] {
        &self.current.state
    }

    /// The state at a time within the last step, by cubic interpolation.
    pub fn state_at(&self, time: f64) -> Vec<f64> {
        let (from, to) = (&self.previous, &self.current);
        let length = to.time - from.time;
        let part = if length > 0.0 { (time - from.time) / length } else { 0.0 };
        let value = |i: usize| {
            let rise = to.state[i] - from.state[i];
            let bend = (1.0 - part) * (length * from.slope[i] - rise)
                - part * (length * to.slope[i] - rise);
            from.state[i] + part * (rise + (1.0 - part) * bend)
        };
        (0..to.state.len()).map(value).collect()
    }

    /// Takes one step that ends no later than `limit`, which may be infinite.
    pub fn step(&mut self, limit: f64, budget: &Budget) -> Result<Progress, Stop> {
        loop {
            budget.spend(8 + 3 * self.current.state.len() as u64)?;
            let time = limit.min(self.time() + self.step);
            let length = time - self.time();
            let is_too_short = self.step <= 1e-14 * self.time() || self.step < 1e-200;
            if is_too_short || length <= 0.0 || !time.is_finite() || largest(self.state()) > ESCAPE
            {
                return Ok(Progress::Ended);
            }
            let (next, error) = self.attempt(time);
            // A fourth root is cautious enough, and unlike `powf` is the same on every machine.
            let proposal = length * (0.9 / error.sqrt().sqrt()).clamp(0.2, 5.0);
            if error <= 1.0 {
                self.step = if time == limit { self.step.max(proposal) } else { proposal };
                self.previous = std::mem::replace(&mut self.current, next);
                return Ok(Progress::Advanced);
            }
            self.step = proposal;
        }
    }

    /// Goes on until `time`, unless the solution ends before.
    pub fn advance_to(&mut self, time: f64, budget: &Budget) -> Result<Progress, Stop> {
        while self.time() < time {
            if self.step(time, budget)? == Progress::Ended {
                return Ok(Progress::Ended);
            }
        }
        Ok(Progress::Advanced)
    }

    /// The knot at `time`, and its error as a multiple of what is allowed.
    fn attempt(&mut self, time: f64) -> (Knot, f64) {
        let (start, length) = (&self.current, time - self.current.time);
        let (mut slopes, mut state) = (vec![start.slope.clone()], start.state.clone());
        for weights in STAGES {
            state.copy_from_slice(&start.state);
            weights
                .iter()
                .zip(&slopes)
                .for_each(|(w, slope)| add_scaled(&mut state, length * w, slope));
            let mut slope = vec![0.0; state.len()];
            (self.rates)(&state, &mut slope);
            slopes.push(slope);
        }
        let excess = |i: usize| {
            let error: f64 =
                ERROR.iter().zip(&slopes).map(|(w, slope)| length * w * slope[i]).sum();
            let allowed = self.tolerance * (1e-3 + state[i].abs().max(start.state[i].abs()));
            if error.is_finite() && state[i].is_finite() {
                error.abs() / allowed
            } else {
                f64::INFINITY
            }
        };
        let error = (0..state.len()).map(excess).fold(0.0, f64::max);
        (Knot { time, state, slope: slopes.pop().unwrap_or_default() }, error)
    }
}
