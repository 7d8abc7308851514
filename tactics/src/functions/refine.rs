//! Choosing instances of laws: a few for every application, and then those that a solution breaks,
//! from the cheapest kind to the dearest.

use super::cell::{Cell, RANGE};
use super::convexity::Convexity::{self, *};
use super::identities::Identity::{self, *};
use super::inverses;
use super::law::{Instance, Law};
use super::pi::{PiLaw, pi};
use super::series::Taylor;
use crate::proof::{Application, Theory, TheoryLaw};
use crate::syntax::Function::{self, Acos, Asin, Atan, Cos, Exp, Ln, Sin};
use crate::syntax::Valuation;
use crate::syntax::atoms::numeral;
use dlproof_algebra::{Budget, Polynomial, Rational};
use dlproof_kernel::Term;
use std::collections::HashSet;
use std::rc::Rc;

/// The highest order of a Taylor polynomial in a variable.
const MAX_ORDER: u32 = 9;
/// That of `ln`, whose series is slow.
const MAX_LN_ORDER: u32 = 4;
/// Only so many applications of one function are related to each other.
const MAX_RELATED: usize = 12;
/// Arguments whose ratio has a numerator up to this are related by the addition laws.
const MAX_MULTIPLE: i64 = 8;
/// Real powers are compared with only so many rational ones.
const MAX_POWERS: usize = 8;

/// What one search has been told so far.
#[derive(Default)]
pub(super) struct Refinement {
    given: HashSet<Instance>,
    rounds: u64,
}

impl Theory for Refinement {
    fn basics(&mut self, applications: &[Application]) -> Vec<Rc<dyn TheoryLaw>> {
        let (mut found, pi) = (Vec::new(), &pi());
        for application @ &Application { function, argument, .. } in applications {
            let is_partner = |other: &Application| {
                other.function == function.partner() && other.argument == argument
            };
            match function {
                Exp => found.push(ExpPositive.of(&[argument])),
                Ln => found.push(ExpOfLn.of(&[argument])),
                Sin if applications.iter().any(is_partner) => {
                    found.push(Pythagoras.of(&[argument]))
                }
                Sin | Cos => {}
                Atan | Asin | Acos => found.extend(inverses::basics(application, applications)),
            }
            if function.is_circular() {
                found.push(Bounded(function).of(&[argument]));
            }
        }
        if defines_pi(applications) && applications.iter().any(|it| it.function.is_arc()) {
            found.push(PiLaw::Arctangent.of(&[pi]));
        }
        found.retain(|instance| self.given.insert(instance.clone()));
        if defines_pi(applications) && self.given.insert(PiLaw::Digits.of(&[pi])) {
            found.push(PiLaw::Digits.of(&[pi]));
        }
        shared(found)
    }

    /// There are none once the rounds have outgrown the budget,
    /// since bounds can be tightened for ever.
    fn broken(
        &mut self,
        applications: &[Application],
        solution: Valuation,
        budget: &Budget,
    ) -> Vec<Rc<dyn TheoryLaw>> {
        self.rounds += 1;
        if (self.rounds - 1).pow(2) * Budget::STEPS_PER_MILLISECOND / 12 > budget.remaining() {
            return vec![];
        }
        let search = Search { applications, solution, given: &self.given };
        let kinds: [fn(&Search) -> Vec<Instance>; 12] = [
            |search| search.only_broken(inverses::order(search.applications)),
            |search| [search.bounds(|_| 1), search.logarithms()].concat(),
            |search| search.order_and_signs(),
            |search| search.sums(Related::AsWritten),
            |search| {
                [search.opposed(), search.only_broken(equal_sums(&search.arguments(&[Exp])))]
                    .concat()
            },
            |search| search.bounds(|application| search.useful_order(application)),
            |search| [search.sums(Related::InSolution), search.slopes()].concat(),
            |search| search.powers(),
            |search| search.only_broken(inverses::slopes_and_sums(search.applications)),
            |search| search.only_broken(inverses::directions(search.applications)),
            |search| search.cells(),
            |search| search.bounds(|_| MAX_ORDER),
        ];
        let mut found = kinds
            .iter()
            .map(|kind| kind(&search))
            .find(|found| !found.is_empty())
            .unwrap_or_default();
        found.retain(|instance| self.given.insert(instance.clone()));
        shared(found)
    }
}

fn shared(instances: Vec<Instance>) -> Vec<Rc<dyn TheoryLaw>> {
    instances.into_iter().map(|instance| Rc::new(instance) as _).collect()
}

fn defines_pi(applications: &[Application]) -> bool {
    applications
        .iter()
        .any(|application| application.function == Sin && *application.argument == pi())
}

/// How one argument is known to be the sum or product of others.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Related {
    AsWritten,
    InSolution,
}

struct Search<'a> {
    applications: &'a [Application<'a>],
    solution: Valuation<'a>,
    given: &'a HashSet<Instance>,
}

impl Search<'_> {
    fn breaks(&self, instance: &Instance) -> bool {
        !self.given.contains(instance) && self.solution.truth(&instance.formula()) == Some(false)
    }

    fn only_broken(&self, instances: impl IntoIterator<Item = Instance>) -> Vec<Instance> {
        instances.into_iter().filter(|instance| self.breaks(instance)).collect()
    }

    /// The different arguments of these functions.
    fn arguments(&self, functions: &[Function]) -> Vec<Application<'_>> {
        let mut seen = HashSet::new();
        let chosen = self
            .applications
            .iter()
            .filter(|it| functions.contains(&it.function) && seen.insert(it.argument));
        chosen.copied().take(MAX_RELATED).collect()
    }

    /// `law` for each ordered pair of the function's arguments.
    fn for_pairs(
        &self,
        function: Function,
        law: impl Fn(&Term, &Term) -> Instance,
    ) -> Vec<Instance> {
        let all = self.arguments(&[function]);
        let pairs = all.iter().flat_map(|a| all.iter().map(move |b| (a.argument, b.argument)));
        self.only_broken(pairs.filter(|(a, b)| a != b).map(|(a, b)| law(a, b)))
    }

    /// High orders pay near the centre, where a claim may touch the function, and for the growth of `exp`.
    fn useful_order(&self, application: &Application) -> u32 {
        let size = self.solution.value(application.argument).abs();
        match application.function {
            _ if application.polynomial.is_constant() => 1,
            Exp if matches!(Function::applied_in(application.argument), Some((Ln, _))) => 1,
            Exp if size >= 8.0 => MAX_ORDER,
            _ if size <= 0.25 => MAX_ORDER,
            Ln => 2,
            Atan if size > 1.0 => 1,
            _ if size <= 2.0 && application.polynomial.degree() == 1 => 3,
            _ => 1,
        }
    }

    /// For each application, the broken bound of the lowest order.
    fn bounds(&self, highest: impl Fn(&Application) -> u32) -> Vec<Instance> {
        let lowest = |application: &Application| {
            let &Application { function, argument, .. } = application;
            let limit =
                highest(application).min(if function == Ln { MAX_LN_ORDER } else { MAX_ORDER });
            let of_order = |order: u32| {
                let other_side = match function {
                    Exp if order >= 2 && order.is_multiple_of(2) => Some(ExpReciprocal(order - 1)),
                    Ln if order == 2 => Some(LnBelow),
                    _ => None,
                };
                let direct = (function != Cos || order < limit || order.is_multiple_of(2))
                    .then(|| Taylor::new(function, order).of(&[argument]));
                direct.into_iter().chain(other_side.map(|law| law.of(&[argument])))
            };
            (0..=limit).flat_map(of_order).find(|instance| self.breaks(instance))
        };
        let expanded = self.applications.iter().filter(|it| !matches!(it.function, Asin | Acos));
        expanded.filter_map(lowest).collect()
    }

    fn order_and_signs(&self) -> Vec<Instance> {
        let mut found = self.for_pairs(Exp, |a, b| ExpMonotone.of(&[a, b]));
        let pi = &pi();
        let has_angles = self
            .applications
            .iter()
            .any(|it| it.function.is_circular() && (it.function == Cos || it.argument != pi));
        if defines_pi(self.applications) && has_angles {
            found.extend(
                Some(PiLaw::Values.of(&[pi])).filter(|values| !self.given.contains(values)),
            );
            for function in [Sin, Cos] {
                let angles = self.arguments(&[function]);
                found.extend(self.only_broken(
                    angles.iter().map(|a| PiLaw::Positive(function).of(&[pi, a.argument])),
                ));
                found.extend(
                    self.for_pairs(function, |a, b| PiLaw::Monotone(function).of(&[pi, a, b])),
                );
            }
        }
        found
    }

    /// Addition laws, for arguments that are so related.
    fn sums(&self, related: Related) -> Vec<Instance> {
        let mut found = self.sums_among(&self.arguments(&[Exp]), Some(ExpSum), related);
        found.extend(self.sums_among(&self.arguments(&[Sin, Cos]), Some(AngleSum), related));
        found.extend(self.sums_among(&self.arguments(&[Ln]), None, related));
        found
    }

    /// By the addition law `sum`, or without one by that of `ln`, whose arguments multiply.
    fn sums_among(
        &self,
        all: &[Application],
        sum: Option<Identity>,
        related: Related,
    ) -> Vec<Instance> {
        let (mut found, is_product) = (Vec::new(), sum.is_none());
        let of = |law: Option<Identity>, numbers: &[&Term]| {
            law.map_or_else(|| LnProduct.of(numbers), |law| law.of(numbers))
        };
        let neutral = Polynomial::constant(i64::from(is_product).into());
        let highest = all.iter().map(|it| it.polynomial.degree()).max().unwrap_or(0);
        let values: Vec<_> = all.iter().map(|it| self.solution.value(it.argument)).collect();
        for (i, a) in all.iter().enumerate() {
            for (j, b) in all.iter().enumerate().skip(i) {
                let (polynomial, value) = match is_product {
                    // A product of a higher degree than any argument is none of them, and may be dear.
                    true if a.polynomial.degree() + b.polynomial.degree() > highest => {
                        (None, values[i] * values[j])
                    }
                    true => (Some(a.polynomial * b.polynomial), values[i] * values[j]),
                    false => (Some(a.polynomial + b.polynomial), values[i] + values[j]),
                };
                let is_result = |other: &Polynomial, at: f64| {
                    Some(other) == polynomial.as_ref()
                        || (related == Related::InSolution
                            && (value - at).abs() <= 1e-12 * value.abs().max(1.0))
                };
                let results =
                    all.iter().zip(&values).filter(|(c, at)| is_result(c.polynomial, **at));
                found.extend(results.map(|(c, _)| of(sum, &[a.argument, b.argument, c.argument])));
                if is_result(&neutral, f64::from(u8::from(is_product))) {
                    let law = if sum == Some(AngleSum) { Some(AngleOpposite) } else { sum };
                    found.push(of(law, &[a.argument, b.argument, &i64::from(is_product).into()]));
                }
                if related == Related::AsWritten
                    && let Some(law) = sum
                {
                    found.extend(
                        step_of_euclid(law, a, b, all).or_else(|| step_of_euclid(law, b, a, all)),
                    );
                }
            }
        }
        self.only_broken(found)
    }

    /// Monotonicity, between one argument and the negation of another.
    fn opposed(&self) -> Vec<Instance> {
        let (all, value) =
            (self.arguments(&[Exp]), |it: &Application| self.solution.value(it.argument));
        let (negative, positive): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|it| value(it) < 0.0);
        let pairs = negative
            .iter()
            .flat_map(|a| positive.iter().map(|b| ExpOpposed.of(&[a.argument, b.argument])));
        self.only_broken(pairs)
    }

    /// A solution can dodge them with one exponent after another, so they give way to the cells.
    fn powers(&self) -> Vec<Instance> {
        if self
            .given
            .iter()
            .filter(|it| it.is(|law: &Convexity| matches!(law, Power { .. })))
            .count()
            >= MAX_POWERS
        {
            return vec![];
        }
        self.only_broken(inverses::powers(self.applications, self.solution))
    }

    fn slopes(&self) -> Vec<Instance> {
        let lipschitz = |function| self.for_pairs(function, |a, b| Lipschitz(function).of(&[a, b]));
        [self.for_pairs(Exp, |a, b| ExpTangent.of(&[a, b])), lipschitz(Sin), lipschitz(Cos)]
            .concat()
    }

    /// Bounds on `exp` near the logarithm of a constant, which a solution may miss by far.
    fn logarithms(&self) -> Vec<Instance> {
        let constants = self.arguments(&[Ln]).into_iter().filter(|it| it.polynomial.is_constant());
        let cells = constants.filter_map(|application| {
            let logarithm = Ln.of(application.argument);
            let real = self.solution.value(application.argument).ln();
            let miss = self.solution.value(&logarithm) - real;
            (miss.abs() > 1.0)
                .then(|| Cell::around(Exp, real + miss.signum() / 2.0, 0.25).of(&[&logarithm]))
        });
        self.only_broken(cells)
    }

    /// Bounds near the solution, for the applications whose values are the farthest off.
    fn cells(&self) -> Vec<Instance> {
        let gap = |application: &Application| {
            let &Application { function, argument, .. } = application;
            let (claimed, real) = (
                self.solution.value(&function.of(argument)),
                function.at(self.solution.value(argument)),
            );
            let gap = (claimed - real).abs() / if function == Exp { real } else { 1.0 };
            let is_exact = function == Ln
                || function.is_arc()
                || (function.is_circular() && *argument == pi());
            if is_exact { 0.0 } else { gap.min(1.0) }
        };
        let widest = self.applications.iter().map(gap).fold(0.0, f64::max);
        let cell = |application: &Application| {
            let &Application { function, argument, polynomial } = application;
            let cell = match polynomial.as_constant() {
                Some(point) if point.to_f64().abs() <= RANGE => {
                    Cell::at(function, point, gap(application))
                }
                Some(point) => {
                    let half = &numeral(&(point * Rational::new(1, 2)));
                    return if function == Exp { ExpSum } else { AngleSum }
                        .of(&[half, half, argument]);
                }
                None => Cell::around(function, self.solution.value(argument), gap(application)),
            };
            cell.of(&[argument])
        };
        self.only_broken(
            self.applications.iter().filter(|it| gap(it) > (widest / 64.0).max(1e-13)).map(cell),
        )
    }
}

/// The addition law for each two arguments whose sum is that of two others, and is no argument yet.
fn equal_sums(all: &[Application]) -> Vec<Instance> {
    let pairs =
        all.iter().enumerate().flat_map(|(index, a)| all[index..].iter().map(move |b| (a, b)));
    let sums: Vec<_> =
        pairs.map(|(a, b)| (a.polynomial + b.polynomial, a.argument, b.argument)).collect();
    let is_wanted = |sum: &Polynomial| {
        !sum.is_zero()
            && all.iter().all(|it| it.polynomial != sum)
            && sums.iter().filter(|(other, ..)| other == sum).count() > 1
    };
    let first_term =
        |sum: &Polynomial| sums.iter().find(|(other, ..)| other == sum).map(|&(_, a, b)| a + b);
    let wanted = sums.iter().filter(|(sum, ..)| is_wanted(sum));
    wanted.filter_map(|(sum, a, b)| Some(ExpSum.of(&[a, b, &first_term(sum)?]))).collect()
}

/// If `large` is a small rational multiple of `small`, the law that brings in their difference. Repeated,
/// that leads to a common divisor.
fn step_of_euclid(
    law: Identity,
    small: &Application,
    large: &Application,
    all: &[Application],
) -> Option<Instance> {
    let ratio = &large.polynomial.leading()?.1 / &small.polynomial.leading()?.1;
    let is_modest = ratio.abs() > Rational::ONE && ratio.numerator().abs() <= MAX_MULTIPLE.into();
    if !is_modest
        || small.polynomial.is_constant()
        || small.polynomial.scale(&ratio) != *large.polynomial
    {
        return None;
    }
    let (a, c) = (small.argument, large.argument);
    let (rest, instance) = match ratio.is_positive() {
        true => (large.polynomial - small.polynomial, law.of(&[a, &(c - a), c])),
        false => (large.polynomial + small.polynomial, law.of(&[a, c, &(a + c)])),
    };
    all.iter().all(|other| *other.polynomial != rest).then_some(instance)
}
