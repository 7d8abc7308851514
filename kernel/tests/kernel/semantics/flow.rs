//! The runs of an ODE, in closed form. Equations are solved one at a time, each perhaps negated:
//!
//! | Equation | Solution |
//! |---|---|
//! | `y'` a polynomial in time | its integral |
//! | `y'` linear in `y` | lasts for ever; its value is known only if it rests at zero |
//! | `y' = c*y^2` | blows up |
//! | `y' = y/x`, `y' = 1/x^2`, with `x` linear in time | meets a pole |
//! | `y' = y/abs(y)` | stays bounded, yet may end |
//! | `y' = 2*sqrt(abs(y))`, `y' = 2*sqrt(y)` | may rest at zero for any time |

use super::evaluator::Goal;
use super::polynomial::Polynomial;
use super::{Evaluator, State, Truth, Value};
use dlproof_kernel::{Binary, Binding, Ode, Term, TermKind, Unary, Var};

/// A variable as a function of time. Coefficients go from the lowest power up.
enum Path {
    Polynomial(Vec<Value>),
    Quotient(Vec<Value>, Vec<Value>),
    Unknown,
    /// `direction * r * abs(r)`, where `r` grows from `root` at rate 1 but may wait at zero.
    Branching {
        direction: Value,
        root: Box<Value>,
    },
}

struct Solution {
    var: Var,
    path: Path,
    /// When the path ceases to be the solution, and whether any solution lasts until then.
    end: Option<(Value, Truth)>,
    /// Whether there may be other solutions.
    others: Truth,
}

fn horner(coefficients: &[Value], time: &Value) -> Value {
    coefficients.iter().rev().fold(0.into(), |sum: Value, next| sum.times(time).plus(next))
}

impl Evaluator<'_> {
    pub(super) fn evolves(&self, ode: &Ode, state: &State, goal: Goal) -> Truth {
        let Some(solutions) = self.solve(ode, state) else {
            return self.formula(&ode.domain, state).and(|| goal(state).max(Truth::Unknown));
        };
        let run = |wait: &Value| {
            let at = |time: &Value| {
                state.with(
                    solutions.iter().map(|s| (s.var.clone(), self.position(&s.path, time, wait))),
                )
            };
            let within = |time: &Value| {
                let ends = solutions.iter().filter_map(|solution| solution.end.as_ref());
                let passed = ends.filter(|(end, _)| self.line.compare(time, end).is_ge());
                passed
                    .map(|(_, lasts)| *lasts)
                    .min()
                    .unwrap_or_else(|| self.formula(&ode.domain, &at(time)))
            };
            self.line.reaches(&within, &|time| goal(&at(time)))
        };
        let others = solutions.iter().map(|solution| solution.others).max().unwrap();
        others.max(
            match solutions.iter().filter(|s| matches!(s.path, Path::Branching { .. })).count() {
                0 => run(&0.into()),
                1 => self.line.some_from_zero(&run),
                _ => self.line.some_from_zero(&run).max(Truth::Unknown),
            },
        )
    }

    fn position(&self, path: &Path, time: &Value, wait: &Value) -> Option<Value> {
        Some(match path {
            Path::Polynomial(coefficients) => horner(coefficients, time),
            Path::Quotient(above, below) => horner(above, time).over(&horner(below, time)),
            Path::Unknown => return None,
            Path::Branching { direction, root } => {
                let r = root.plus(time);
                let square = |r: &Value| direction.times(r).times(r);
                if self.line.sign(root).is_gt() {
                    square(&r)
                } else if self.line.sign(&r).is_lt() {
                    square(&r).negated()
                } else if self.line.compare(&r, wait).is_le() {
                    0.into()
                } else {
                    square(&r.minus(wait))
                }
            }
        })
    }

    fn solve(&self, ode: &Ode, state: &State) -> Option<Vec<Solution>> {
        let mut solved: Vec<Solution> = Vec::new();
        while solved.len() < ode.equations.len() {
            let pending = ode.equations.iter().filter(|b| solved.iter().all(|s| s.var != b.var));
            let next = pending.into_iter().find_map(|equation| {
                self.singular(equation, &solved, state)
                    .or_else(|| self.polynomial(ode, equation, &solved, state))
            });
            solved.push(next?);
        }
        Some(solved)
    }

    /// Solves an equation whose right-hand side is a polynomial in its variable and in time.
    fn polynomial(
        &self,
        ode: &Ode,
        equation: &Binding,
        solved: &[Solution],
        state: &State,
    ) -> Option<Solution> {
        let Binding { var, term } = equation;
        let start = state.get(var)?;
        let rates: Vec<Vec<Value>> = self.line.for_any(|time, in_time| {
            self.line.for_any(|own, in_own| {
                let known = solved.iter().filter_map(|solution| match &solution.path {
                    Path::Polynomial(path) => {
                        Some((solution.var.clone(), Some(horner(path, time))))
                    }
                    _ => None,
                });
                let state =
                    state.with(ode.equations.iter().map(|b| (b.var.clone(), None))).with(known);
                let rate = self.term(term, &state.with([(var.clone(), Some(own.clone()))]))?;
                let value = |c: &Polynomial| Value {
                    numerator: c.clone(),
                    denominator: rate.denominator.clone(),
                };
                let by_time = |c: &Polynomial| c.coefficients(in_time).iter().map(value).collect();
                Some(rate.numerator.coefficients(in_own).iter().map(by_time).collect())
            })
        })?;
        let vanishes = |rate: &[Value]| rate.iter().all(|c| self.line.sign(c).is_eq());
        let (path, end) = match &rates[..] {
            [rate] => {
                let integral = rate.iter().zip(1..).map(|(c, power)| c.over(&Value::from(power)));
                (Path::Polynomial(std::iter::once(start).chain(integral).collect()), None)
            }
            [rate, ..] if vanishes(rate) && self.line.sign(&start).is_eq() => {
                (Path::Polynomial(vec![start]), None)
            }
            [_, _] => (Path::Unknown, None),
            [constant, linear, square]
                if vanishes(constant) && vanishes(linear) && square.len() == 1 =>
            {
                let below = vec![1.into(), square[0].times(&start).negated()];
                let end = self.zero_of(&below).map(|end| (end, Truth::False));
                (Path::Quotient(vec![start], below), end)
            }
            _ => return None,
        };
        Some(Solution { var: var.clone(), path, end, others: Truth::False })
    }

    /// The positive time at which a linear path is zero.
    fn zero_of(&self, path: &[Value]) -> Option<Value> {
        let is_approaching = self.line.sign(&path[0].times(&path[1])).is_lt();
        is_approaching.then(|| path[0].over(&path[1]).negated())
    }

    /// Solves one of the equations that divide or take a root.
    fn singular(&self, equation: &Binding, solved: &[Solution], state: &State) -> Option<Solution> {
        let var = equation.var.clone();
        let (own, start) = (Term::from(&var), state.get(&var)?);
        let (mut direction, mut rate) = (Value::from(1), &equation.term);
        while let TermKind::Unary(Unary::Neg, inner) = rate.kind() {
            (direction, rate) = (direction.negated(), inner);
        }
        let twice_root = |a: Term| Term::from(2) * Unary::Sqrt.of(a);
        let ahead = direction.times(&start);
        let is_one_sided = *rate == twice_root(own.clone())
            && direction.is_always(&1.into())
            && self.line.sign(&start).is_ge();
        if is_one_sided || *rate == twice_root(Unary::Abs.of(&own)) {
            let side = Value::from(self.line.sign(&ahead) as i64);
            let root = Box::new(side.times(&self.line.square_root(&side.times(&ahead))?));
            // Nothing is known of the root of a negative number, so a solution might also go down.
            let others = if is_one_sided && side.is_always(&0.into()) {
                Truth::Unknown
            } else {
                Truth::False
            };
            return Some(Solution {
                var,
                path: Path::Branching { direction, root },
                end: None,
                others,
            });
        }
        let TermKind::Binary(Binary::Div, above, below) = rate.kind() else { return None };
        let (path, end) = if *above == own && *below == Unary::Abs.of(&own) {
            self.at_unit_speed(start, &direction)?
        } else {
            let line_of = |x: &Term| {
                solved.iter().find_map(|solution| match &solution.path {
                    Path::Polynomial(path)
                        if *x == Term::from(&solution.var) && path.len() == 2 =>
                    {
                        self.line.sign(&path[0]).is_ne().then_some(&path[..])
                    }
                    _ => None,
                })
            };
            match below.kind() {
                TermKind::Power(x, 2) if *above == Term::from(1) => {
                    self.inverse_square(start, &direction, line_of(x)?)
                }
                _ if *above == own => self.proportional(start, &direction, line_of(below)?)?,
                _ => return None,
            }
        };
        Some(Solution { var, path, end, others: Truth::False })
    }

    /// `y' = direction * y/abs(y)`. At zero the rate must be that with which the solution arrives.
    fn at_unit_speed(
        &self,
        start: Value,
        direction: &Value,
    ) -> Option<(Path, Option<(Value, Truth)>)> {
        let side = Value::from(Some(self.line.sign(&start)).filter(|sign| sign.is_ne())? as i64);
        let fits =
            self.line.compare(&self.meaning.function("/", &[0.into()], self.line), &side).is_eq();
        let path = vec![start, direction.times(&side)];
        let end =
            self.zero_of(&path).map(|end| (end, if fits { Truth::Unknown } else { Truth::False }));
        Some((Path::Polynomial(path), end))
    }

    /// `y' = direction/x^2`
    fn inverse_square(
        &self,
        start: Value,
        direction: &Value,
        x: &[Value],
    ) -> (Path, Option<(Value, Truth)>) {
        let above = vec![start.times(&x[0]), start.times(&x[1]).plus(&direction.over(&x[0]))];
        (Path::Quotient(above, x.to_vec()), self.zero_of(x).map(|end| (end, Truth::False)))
    }

    /// `y' = direction * y/x`, where `x` moves at unit speed: `y` goes with `x` or with `1/x`.
    fn proportional(
        &self,
        start: Value,
        direction: &Value,
        x: &[Value],
    ) -> Option<(Path, Option<(Value, Truth)>)> {
        let (path, lasts) = if self.line.compare(direction, &x[1]).is_eq() {
            (Path::Polynomial(vec![start.clone(), start.times(&x[1]).over(&x[0])]), Truth::Unknown)
        } else if self.line.sign(&direction.plus(&x[1])).is_eq() && self.line.sign(&start).is_ne() {
            (Path::Quotient(vec![start.times(&x[0])], x.to_vec()), Truth::False)
        } else {
            return None;
        };
        Some((path, self.zero_of(x).map(|end| (end, lasts))))
    }
}
