//! Deciding a claim about every real number.
//!
//! The claim is evaluated for a *parameter*: a symbol with a sample value. Each polynomial whose sign it
//! asks for is noted, and the answer holds as far around the sample as none of these has a root. So
//! finitely many points and gaps cover the line. Roots are expressed in the parameters of the claims
//! further out, and comparing them asks for signs there in turn, which is why nesting works.

use super::polynomial::{MAX_BULK, Polynomial, integer};
use super::roots::{Root, roots};
use super::{Truth, Value};
use num_rational::BigRational;
use std::cell::{Cell, RefCell};
use std::cmp::Ordering::{self, Equal, Greater, Less};

const STEPS: u64 = 20_000;
const MAX_PARAMETERS: usize = 6;
const MAX_GAPS: usize = 12;
const MAX_SAMPLES: usize = 6;
const MAX_DEGREE: usize = 8;

type Claim<'a> = &'a dyn Fn(&Value) -> Truth;

/// The parameters in use, outermost first.
#[derive(Default)]
pub struct Line {
    parameters: RefCell<Vec<Parameter>>,
    steps: Cell<u64>,
}

struct Parameter {
    sample: BigRational,
    /// The polynomials whose signs mattered, of those that have this as their last parameter.
    asked: Vec<Polynomial>,
    /// The answer rests on the very value of the sample.
    pinned: bool,
}

/// A point, or the gap that follows it.
struct Piece {
    start: Value,
    is_gap: bool,
    /// The claim, somewhere in the piece.
    truth: Truth,
    /// Whether the claim is the same all over the piece.
    uniform: bool,
}

impl Line {
    /// Counts a step, and tells whether the evaluation may go on.
    pub fn step(&self) -> bool {
        self.spend(1)
    }

    fn spend(&self, steps: u64) -> bool {
        self.steps.replace(self.steps.get() + steps) < STEPS
    }

    pub fn sign(&self, value: &Value) -> Ordering {
        let signs = value.parts().map(|part| self.polynomial_sign(part));
        signs.fold(Greater, |product, sign| match product {
            Less => sign.reverse(),
            Equal => Equal,
            Greater => sign,
        })
    }

    pub fn compare(&self, a: &Value, b: &Value) -> Ordering {
        self.sign(&a.minus(b))
    }

    /// The root of a number that is not negative, if it is rational.
    pub fn square_root(&self, value: &Value) -> Option<Value> {
        let square = self.sample(value);
        let root = BigRational::new(square.numer().sqrt(), square.denom().sqrt());
        (&root * &root == square).then(|| {
            self.pin(value.parts());
            root.into()
        })
    }

    /// Whether the claim holds of some real number.
    pub fn some(&self, claim: Claim) -> Truth {
        self.some_from_zero(claim).or(|| self.some_from_zero(&|value| claim(&value.negated())))
    }

    /// Whether the claim holds of some `t >= 0`.
    pub fn some_from_zero(&self, claim: Claim) -> Truth {
        let mut found = Truth::False;
        self.sweep(claim, &mut |piece| {
            found = found.max(piece.truth).max(if piece.uniform {
                Truth::False
            } else {
                Truth::Unknown
            });
            found != Truth::True
        });
        found
    }

    /// Whether `goal` holds of some `t >= 0` such that `within` holds on all of `[0, t]`.
    pub fn reaches(&self, within: Claim, goal: Claim) -> Truth {
        let mut exit = None;
        self.sweep(within, &mut |piece| {
            exit = Some(piece).filter(|piece| piece.truth != Truth::True || !piece.uniform);
            exit.is_none()
        });
        let Some(exit) = exit else { return self.some_from_zero(goal) };
        let is_inside = |time: &Value| match self.compare(time, &exit.start) {
            Equal => exit.is_gap,
            order => order == Less,
        };
        let beyond =
            if exit.truth == Truth::False && exit.uniform { Truth::False } else { Truth::Unknown };
        beyond.or(|| self.some_from_zero(&|time| Truth::from(is_inside(time)).and(|| goal(time))))
    }

    /// What `compute` makes of a new parameter and its index, if that holds whatever its value.
    pub fn for_any<T>(&self, compute: impl FnOnce(&Value, usize) -> Option<T>) -> Option<T> {
        let index = self.parameters.borrow().len();
        let (result, parameter) = self.with_parameter(integer(1), |value| compute(value, index));
        result.filter(|_| parameter.asked.is_empty() && !parameter.pinned)
    }

    /// Visits the pieces of `[0, ∞)` in order, for as long as `visit` asks for more.
    fn sweep(&self, claim: Claim, visit: &mut dyn FnMut(Piece) -> bool) {
        let mut start = Value::from(0);
        for _ in 0..MAX_GAPS {
            if !visit(Piece {
                truth: claim(&start),
                start: start.clone(),
                is_gap: false,
                uniform: true,
            }) {
                return;
            }
            let (gap, end) = self.gap(claim, start);
            match (visit(gap), end) {
                (true, Some(end)) => start = end,
                _ => return,
            }
            if !start.is_manageable() {
                break;
            }
        }
        visit(Piece { start, is_gap: false, truth: Truth::Unknown, uniform: false });
    }

    /// The gap after `start`, and its end.
    fn gap(&self, claim: Claim, start: Value) -> (Piece, Option<Value>) {
        let mut sample = self.sample(&start) + integer(1);
        for _ in 0..MAX_SAMPLES {
            if self.parameters.borrow().len() >= MAX_PARAMETERS || !self.step() {
                break;
            }
            let (truth, parameter) = self.with_parameter(sample.clone(), claim);
            let Some((ends, is_blurred)) = self.sign_changes(&parameter) else { break };
            let later = ends.into_iter().filter(|end| self.compare(end, &start) == Greater);
            let end = later.min_by(|a, b| self.compare(a, b));
            match end.as_ref().map(|end| self.sample(end)) {
                Some(end) if end <= sample => sample = (self.sample(&start) + end) / integer(2),
                _ => {
                    let uniform = !parameter.pinned && !is_blurred;
                    if !uniform {
                        self.parameters
                            .borrow_mut()
                            .iter_mut()
                            .for_each(|outer| outer.pinned = true);
                    }
                    return (Piece { start, is_gap: true, truth, uniform }, end);
                }
            }
        }
        (Piece { start, is_gap: true, truth: Truth::Unknown, uniform: false }, None)
    }

    /// Where the polynomials that were asked for may change sign, and whether the sample is too close to
    /// a root to tell on which side it lies.
    fn sign_changes(&self, parameter: &Parameter) -> Option<(Vec<Value>, bool)> {
        let index = self.parameters.borrow().len();
        let (mut ends, mut is_blurred) = (Vec::new(), false);
        for polynomial in &parameter.asked {
            if polynomial.bulk() > MAX_BULK || !self.step() {
                return None;
            }
            let all = polynomial.coefficients(index);
            let Some(degree) = all.iter().rposition(|c| self.polynomial_sign(c) != Equal) else {
                continue;
            };
            let coefficients: Vec<Value> =
                all[..=degree].iter().cloned().map(Value::from).collect();
            match &coefficients[..] {
                [_] => continue,
                [c, b] => {
                    ends.push(c.negated().over(b));
                    continue;
                }
                [c, b, a] => match self.compare(&b.times(b), &a.times(c).times(&4.into())) {
                    Less => continue,
                    Equal => {
                        ends.push(b.negated().over(&a.plus(a)));
                        continue;
                    }
                    Greater => {}
                },
                _ if degree > MAX_DEGREE => return None,
                _ => {}
            }
            self.pin(all.iter());
            self.spend(20 * polynomial.bulk());
            for root in roots(&Vec::from_iter(coefficients.iter().map(|c| self.sample(c)))) {
                match root {
                    Root::At(root) => ends.push(root.into()),
                    Root::Between(low, high) => {
                        is_blurred |= low < parameter.sample && parameter.sample < high;
                        ends.extend([low.into(), high.into()]);
                    }
                }
            }
        }
        Some((ends, is_blurred))
    }

    fn with_parameter<T>(
        &self,
        sample: BigRational,
        compute: impl FnOnce(&Value) -> T,
    ) -> (T, Parameter) {
        let index = self.parameters.borrow().len();
        self.parameters.borrow_mut().push(Parameter { sample, asked: Vec::new(), pinned: false });
        let result = compute(&Value::parameter(index));
        (result, self.parameters.borrow_mut().pop().unwrap())
    }

    fn polynomial_sign(&self, polynomial: &Polynomial) -> Ordering {
        self.spend(polynomial.bulk());
        if let Some(index) = polynomial.last_parameter() {
            let asked = &mut self.parameters.borrow_mut()[index].asked;
            if !asked.contains(polynomial) {
                asked.push(polynomial.clone());
            }
        }
        self.polynomial_sample(polynomial).numer().cmp(&0.into())
    }

    fn polynomial_sample(&self, polynomial: &Polynomial) -> BigRational {
        let parameters = self.parameters.borrow();
        polynomial.at(&|index| parameters[index].sample.clone())
    }

    fn sample(&self, value: &Value) -> BigRational {
        value.parts().map(|part| self.polynomial_sample(part)).reduce(|a, b| a / b).unwrap()
    }

    fn pin<'a>(&self, polynomials: impl Iterator<Item = &'a Polynomial>) {
        if let Some(last) = polynomials.filter_map(Polynomial::last_parameter).max() {
            self.parameters.borrow_mut()[..=last]
                .iter_mut()
                .for_each(|parameter| parameter.pinned = true);
        }
    }
}
