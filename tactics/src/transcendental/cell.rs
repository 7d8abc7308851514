//! Linear bounds on `exp`, `sin` or `cos` near a rational point.

use super::Function::{self, Exp, Sin};
use super::identities::Identity::{Congruent, Curvature, ExpPositive, ExpSum, ExpTangent};
use super::identities::within;
use super::series::Taylor;
use crate::Goal;
use crate::atoms::numeral;
use crate::error::Result;
use dlproof_algebra::Rational;
use dlproof_kernel::Relation::{Eq, Ge, Le};
use dlproof_kernel::{Formula, Term};

/// No centre is larger than this, since the order of the Taylor polynomials grows with it.
pub(super) const RANGE: f64 = 32.0;
/// Values are found in floating point, which has few more bits than these.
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

/// A number, give or take an error.
struct Enclosure {
    value: Term,
    error: Term,
}

fn power_of_two(exponent: i32) -> Rational {
    let power = Rational::from(2).pow(exponent.unsigned_abs());
    if exponent < 0 { power.recip() } else { power }
}

/// The multiple of `2^exponent` that is nearest to `x`.
fn rounded(x: f64, exponent: i32) -> Rational {
    Rational::from((x * 2f64.powi(-exponent)).round() as i64) * power_of_two(exponent)
}

impl Cell {
    /// A cell around `x`, or as near as it can be, whose bounds are closer than `gap` to the function.
    /// The gap is relative for `exp`.
    pub(super) fn around(function: Function, x: f64, gap: f64) -> Self {
        let spread = if function == Exp { 16.0 } else { 4.0 };
        let fineness =
            ((spread / gap).log2() / 2.0).ceil().clamp(1.0, f64::from(MAX_BITS / 2 - 2)) as i32;
        let centre = rounded(x.clamp(-RANGE, RANGE), -fineness - 1);
        Self {
            function,
            centre,
            radius: power_of_two(-fineness),
            bits: 2 * fineness.unsigned_abs() + 3,
        }
    }

    /// The value at `point`, known much better than to within `gap`.
    pub(super) fn at(function: Function, point: Rational, gap: f64) -> Self {
        let bits = (12.0 - gap.log2()).clamp(12.0, f64::from(MAX_BITS)) as u32;
        Self { function, centre: point, radius: Rational::ZERO, bits }
    }

    fn enclosure(&self, function: Function) -> Enclosure {
        let value = function.at(self.centre.to_f64());
        let scale = if function == Exp { value.log2().floor() as i32 } else { 0 };
        let exponent = scale - self.bits.cast_signed();
        Enclosure {
            value: numeral(&rounded(value, exponent)),
            error: numeral(&power_of_two(exponent)),
        }
    }

    pub(super) fn statement(&self, a: &Term) -> Formula {
        let (f, centre, radius) = (self.function, numeral(&self.centre), numeral(&self.radius));
        let Enclosure { value, error } = &self.enclosure(f);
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
            let slope = self.enclosure(f.partner()).value * if f == Sin { 1 } else { -1 };
            inside.implies(&within(
                &(f.of(a) - value - slope * offset),
                &(radius.pow(2) / 2 + error * 2),
            ))
        }
    }

    pub(super) fn derive(&self, a: &Term, goal: &Goal) -> Result<()> {
        let (f, centre) = (self.function, &numeral(&self.centre));
        let goal = self.enclose(f, goal)?;
        if self.radius.is_zero() {
            goal.by_laws(&[Congruent(f).of(&[a, centre])])
        } else if f == Exp {
            goal.by_laws(&[
                ExpTangent.of(&[a, centre]),
                ExpTangent.of(&[centre, a]),
                ExpPositive.of(&[a]),
            ])
        } else {
            self.enclose(f.partner(), &goal)?.by_laws(&[Curvature(f).of(&[a, centre])])
        }
    }

    /// Adds the hypothesis that encloses `f` at the centre.
    fn enclose(&self, f: Function, goal: &Goal) -> Result<Goal> {
        let (centre, Enclosure { value, error }) = (&numeral(&self.centre), self.enclosure(f));
        let [show, known] = goal.have(&within(&(f.of(centre) - value), &error))?;
        let order = self.order(f);
        let bounds = if f == Exp {
            let below = Taylor::new(f, order | 1);
            vec![below.of(centre), below.of(&-centre), ExpSum.of(&[centre, &-centre, &0.into()])]
        } else {
            vec![Taylor::new(f, order).of(centre), Taylor::new(f, order + 2).of(centre)]
        };
        show.using(&[])?.by_laws(&bounds)?;
        Ok(known)
    }

    /// An order whose remainder is well within the error of the enclosure.
    fn order(&self, f: Function) -> u32 {
        let size = self.centre.to_f64().abs();
        let (mut order, mut remainder) = (0, size * if f == Exp { size.exp() } else { 1.0 });
        while remainder * 16.0 > 2f64.powi(-self.bits.cast_signed()) {
            order += 1;
            remainder *= size / f64::from(order + 1);
        }
        order
    }
}
