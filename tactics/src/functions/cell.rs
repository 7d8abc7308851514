//! Linear bounds on `exp`, `sin` or `cos` near a rational point.

use super::convexity::Convexity::ExpTangent;
use super::enclosure::{Enclosure, rounded};
use super::identities::Identity::{Congruent, Curvature, ExpPositive};
use super::identities::within;
use super::law::{ByLaws, Law, Numbers};
use crate::Goal;
use crate::error::Result;
use crate::syntax::Function::{self, Exp, Sin};
use crate::syntax::atoms::numeral;
use dlproof_algebra::Rational;
use dlproof_kernel::Formula;
use dlproof_kernel::Relation::{Eq, Ge, Le};

/// No centre is larger than this, so that `exp` of it is within the range of floating point.
pub(super) const RANGE: f64 = 256.0;
/// Solutions are examined in floating point, which has few more bits than these.
const MAX_BITS: u32 = 46;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Cell {
    function: Function,
    centre: Rational,
    /// At most 1/2, and zero for the centre alone.
    radius: Rational,
    /// How many bits of the values at the centre are known.
    bits: u32,
}

impl Cell {
    /// A cell around `x`, or as near as it can be, whose bounds are closer than `gap` to the function.
    /// The gap is relative for `exp`.
    pub(super) fn around(function: Function, x: f64, gap: f64) -> Self {
        let spread = if function == Exp { 16.0 } else { 4.0 };
        let fineness =
            ((spread / gap).log2() / 2.0).ceil().clamp(1.0, f64::from(MAX_BITS / 2 - 2)) as i32;
        let centre = Rational::from_f64(x.clamp(-RANGE, RANGE)).unwrap_or(Rational::ZERO);
        let centre = rounded(&centre, -fineness - 1);
        Self {
            function,
            centre,
            radius: Rational::power_of_two(-fineness),
            bits: 2 * fineness.unsigned_abs() + 3,
        }
    }

    /// The value at `point`, known much better than to within `gap`.
    pub(super) fn at(function: Function, point: Rational, gap: f64) -> Self {
        let bits = (12.0 - gap.log2()).clamp(12.0, f64::from(MAX_BITS)) as u32;
        Self { function, centre: point, radius: Rational::ZERO, bits }
    }

    fn enclosure(&self, function: Function) -> Enclosure {
        Enclosure { function, point: self.centre.clone(), bits: self.bits }
    }
}

impl Law for Cell {
    /// There is no end to the cells, and few are needed twice.
    fn is_common(&self) -> bool {
        false
    }

    fn statement(&self, [a, ..]: &Numbers) -> Formula {
        let (f, centre, radius) = (self.function, numeral(&self.centre), numeral(&self.radius));
        let (value, error) = (&numeral(&self.enclosure(f).value()), &self.enclosure(f).error());
        let offset = &(a - &centre);
        let inside = within(offset, &radius);
        if self.radius.is_zero() {
            Eq.of(a, centre).implies(&within(&(f.of(a) - value), error))
        } else if f == Exp {
            Formula::all([
                Ge.of(f.of(a), (value - error) * (offset + 1)),
                inside.implies(&Le.of(f.of(a), (value + error) * (offset + 1 + radius.pow(2) * 2))),
                Le.of(offset, 0).implies(&Le.of(f.of(a), value + error)),
            ])
        } else {
            let slope =
                numeral(&self.enclosure(f.partner()).value()) * if f == Sin { 1 } else { -1 };
            inside.implies(&within(
                &(f.of(a) - value - slope * offset),
                &(radius.pow(2) / 2 + error * 2),
            ))
        }
    }

    fn derive(&self, [a, ..]: &Numbers, goal: &Goal) -> Result<()> {
        let (f, centre) = (self.function, &numeral(&self.centre));
        let goal = self.enclosure(f).establish(goal)?;
        if self.radius.is_zero() {
            goal.by_laws(&[Congruent(f).of(&[a, centre])])
        } else if f == Exp {
            goal.by_laws(&[
                ExpTangent.of(&[a, centre]),
                ExpTangent.of(&[centre, a]),
                ExpPositive.of(&[a]),
            ])
        } else {
            goal.by_laws(&[Curvature(f).of(&[a, centre])])
        }
    }
}
