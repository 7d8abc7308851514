//! Every law is proved by the kernel.

use super::arcs::ArcLaw::*;
use super::cell::Cell;
use super::convexity::Convexity::*;
use super::identities::Identity::*;
use super::law::{Instance, Law};
use super::pi::PiLaw;
use super::series::Taylor;
use crate::syntax::Function::{Acos, Asin, Atan, Cos, Exp, Ln, Sin};
use dlproof_algebra::Rational;
use dlproof_kernel::{Symbol, TermKind};

fn assert_proved(laws: impl IntoIterator<Item = impl Law>) {
    let fails = |law: &Instance| !law.general().is_ok_and(|proof| proof.theorem().is_some());
    assert_eq!(laws.into_iter().map(|law| law.of(&[])).filter(fails).collect::<Vec<_>>(), []);
}

#[test]
fn identities() {
    let circular = [Sin, Cos].into_iter().flat_map(|f| [Bounded(f), Lipschitz(f), Curvature(f)]);
    assert_proved(circular.chain([
        ExpSum,
        ExpPositive,
        ExpOfLn,
        Pythagoras,
        AngleSum,
        AngleOpposite,
    ]));
    assert_proved([ExpTangent, ExpMonotone, ExpOpposed, LnProduct, LnBelow]);
    assert_proved([1, 3, 5, 7].map(ExpReciprocal));
}

#[test]
fn inverse_functions() {
    assert_proved([Eighth, Between, Slope, Reciprocal, Sum, Turn]);
    assert_proved([Atan, Asin].into_iter().flat_map(|f| [Range(f), Rises(f), Odd(f)]));
    assert_proved([Atan, Asin, Acos].into_iter().flat_map(|f| [Direction(f), Undoes(f)]));
}

#[test]
fn rational_powers() {
    let exponents = [(0, 1), (1, 1), (3, 1), (-2, 1), (1, 3), (-7, 5), (64, 7)];
    assert_proved(exponents.map(|(above, below)| Power { above, below }));
}

#[test]
fn taylor_bounds() {
    for (function, highest) in [(Exp, 12), (Sin, 12), (Cos, 12), (Ln, 4), (Atan, 9)] {
        assert_proved((0..=highest).map(|order| Taylor::new(function, order)));
    }
}

#[test]
fn cells_across_the_range() {
    for function in [Exp, Sin, Cos] {
        for x in [0.0, 0.3, -1.0, 2.5, -7.0, 31.9, -100.0, 1e9] {
            assert_proved([1.0, 1e-3, 1e-13].map(|gap| Cell::around(function, x, gap)));
        }
        assert_proved([1.0, 1e-13].map(|gap| Cell::at(function, Rational::new(-7, 3), gap)));
    }
}

#[test]
fn laws_of_pi() {
    let signs = [Sin, Cos].map(PiLaw::Positive).into_iter().chain([Sin, Cos].map(PiLaw::Monotone));
    assert_proved([PiLaw::Digits, PiLaw::Values, PiLaw::Arctangent].into_iter().chain(signs));
}

#[test]
fn pi_is_the_parsers_constant() {
    assert_eq!(
        super::pi().kind(),
        &TermKind::Apply(Symbol::new(dlproof_parser::internal::PI), vec![])
    );
}
