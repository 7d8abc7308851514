//! The instances of laws that may matter for the applications of `atan`, `asin`, `acos` and real powers.

use super::arcs::{ArcLaw::*, half_tangent};
use super::convexity::Convexity::Power;
use super::law::{Instance, Law};
use crate::proof::Application;
use crate::syntax::Function::{self, Acos, Asin, Atan, Exp, Ln};
use crate::syntax::{Valuation, nodes};
use dlproof_algebra::Rational;
use dlproof_kernel::{Expr, Term};

/// Only so many applications of one function are related to each other.
const MAX_RELATED: usize = 6;
/// A real power is compared with those whose exponent has a numerator and a denominator up to these.
const MAX_NUMERATOR: i64 = 64;
const MAX_DENOMINATOR: i64 = 8;

fn contains(whole: &Term, part: &Term) -> bool {
    nodes(whole).any(|node| node == Expr::from(part))
}

/// The applications but those by which `asin` is defined, of which its own laws say enough.
fn written<'a>(applications: &'a [Application<'a>]) -> impl Iterator<Item = &'a Application<'a>> {
    let defines = |it: &Application, other: &Application| {
        it.function == Atan
            && other.function == Asin
            && *it.argument == half_tangent(other.argument)
    };
    applications.iter().filter(move |it| !applications.iter().any(|other| defines(it, other)))
}

fn arguments<'a>(applications: &'a [Application<'a>], function: Function) -> Vec<&'a Term> {
    let own = written(applications).filter(|it| it.function == function);
    own.map(|it| it.argument).take(MAX_RELATED).collect()
}

/// The range, and the direction if the goal takes the sine or the cosine of the value.
pub(super) fn basics(of: &Application, applications: &[Application]) -> Vec<Instance> {
    let &Application { function, argument, .. } = of;
    let mut angles = applications.iter().filter(|it| it.function.is_circular());
    let is_angle = angles.any(|it| contains(it.argument, &function.of(argument)));
    let range = (function != Acos).then(|| Range(function).of(&[argument]));
    let direction = is_angle.then(|| Direction(function).of(&[argument]));
    range.into_iter().chain([Eighth.of(&[])]).chain(direction).collect()
}

/// Signs, order, symmetry, and the angles that a function may undo.
pub(super) fn order(applications: &[Application]) -> Vec<Instance> {
    let tangents = applications.iter().filter(|it| it.function == Atan);
    let mut found = Vec::from_iter(tangents.map(|it| Between.of(&[it.argument])));
    for function in [Atan, Asin] {
        let all = arguments(applications, function);
        for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (*a, *b))) {
            found.extend([Rises(function).of(&[a, b]), Odd(function).of(&[a, b])]);
            found.extend((function == Atan).then(|| Reciprocal.of(&[a, b])));
        }
    }
    for function in [Atan, Asin, Acos] {
        for a in arguments(applications, function) {
            let angles = applications.iter().filter(|it| it.function.is_circular());
            let angles = angles.filter(|it| !contains(it.argument, &function.of(a)));
            found.extend(angles.map(|it| Undoes(function).of(&[a, it.argument])));
        }
    }
    found
}

/// The laws of `atan` with products of its arguments.
pub(super) fn slopes_and_sums(applications: &[Application]) -> Vec<Instance> {
    let (all, mut found) = (arguments(applications, Atan), Vec::new());
    for (index, a) in all.iter().enumerate() {
        found.extend(all.iter().map(|b| Slope.of(&[a, b])));
        for b in &all[index..] {
            found.extend(all.iter().filter(|c| c != &a && c != &b).map(|c| Sum.of(&[a, b, c])));
        }
    }
    found
}

/// What lets the bounds on `sin` and `cos` enclose the values.
pub(super) fn directions(applications: &[Application]) -> Vec<Instance> {
    let arcs = written(applications).filter(|it| matches!(it.function, Atan | Asin));
    arcs.map(|it| Direction(it.function).of(&[it.argument])).collect()
}

/// Compares each `exp(y*ln(b))` with the powers of `b` whose exponents are next to the solution's `y`.
pub(super) fn powers(applications: &[Application], solution: Valuation) -> Vec<Instance> {
    let mut found = Vec::new();
    for base in arguments(applications, Ln) {
        let logarithm = &Ln.of(base);
        let multiples = arguments(applications, Exp).into_iter();
        for a in multiples.filter(|&a| a != logarithm && contains(a, logarithm)) {
            let exponent = solution.value(a) / solution.value(logarithm);
            let near = [exponent, exponent.floor(), exponent.ceil()].into_iter();
            let fractions = near.filter_map(|it| Rational::approximate(it, 1e-9));
            found.extend(fractions.filter_map(|fraction| {
                let above = fraction.numerator().to_i64().filter(|it| it.abs() <= MAX_NUMERATOR)?;
                let below = fraction.denominator().to_i64().filter(|it| *it <= MAX_DENOMINATOR)?;
                Some(Power { above: above as i32, below: below as u32 }.of(&[a, base]))
            }));
        }
    }
    found
}
