//! Quotients and roots. Their polynomials are guessed in floating point, and checked by multiplying.

use super::terms::{Encloser, polynomial};
use crate::Error;
use crate::error::Result;
use crate::reach::record::Reason;
use dlproof_algebra::taylor::{Bound, Coefficient, Extent, Line, Model, Series};
use dlproof_kernel::{RealAxiom, Term};

/// A series in `d` is only summed if `d` is smaller than this.
const CONVERGENT: f64 = 0.9;

/// A divisor that keeps clear of zero.
struct Divisor<N> {
    /// Only written down if there is a goal.
    term: Term,
    /// Its magnitude less `least`.
    reason: Reason,
    least: N,
}

/// The polynomial as `c*(1 + d)`: the number `c` and the polynomial `d`.
pub(super) fn relative<N: Coefficient>(
    term: &Term,
    model: &Model<N>,
) -> Result<(f64, Series<f64>)> {
    let centre = model.series.centre().rough();
    if model.size() >= centre.abs() * (1.0 + CONVERGENT) {
        return Err(Error::Unfit(term.into(), "comes too close to zero"));
    }
    Ok((centre, model.series.cast().minus(&Series::constant(centre)).scaled(&centre.recip())))
}

/// As [`relative`], for the argument of a root or a logarithm.
pub(super) fn positive<N: Coefficient>(
    term: &Term,
    model: &Model<N>,
) -> Result<(f64, Series<f64>)> {
    Some(relative(term, model)?)
        .filter(|(centre, _)| *centre > 0.0)
        .ok_or_else(|| Error::Unfit(term.into(), "is not positive"))
}

impl<N: Coefficient> Encloser<'_, N> {
    pub(super) fn guess(&self, series: &Series<f64>) -> Series<N> {
        series.rounded(self.tolerance * series.size()).cast()
    }

    /// The series as a term, if there is a goal that needs it.
    fn written(&self, series: &Series<N>) -> Term {
        if N::IS_EXACT { polynomial(series, self.variables) } else { 0.into() }
    }

    pub(super) fn quotient(&mut self, term: &Term, a: &Term, b: &Term) -> Result<Model<N>> {
        let (exact, divisor) = (self.model(a)?, self.operand(b)?);
        let (centre, off) = relative(b, &divisor)?;
        let (dividend, guess) = match divisor.as_constant() {
            Some(value) if divisor.error.sides.is_none() => {
                return Ok(self.work().scaled(&exact, &value.inverse()));
            }
            Some(value) => (exact.clone(), exact.series.scaled(&value.inverse())),
            None => {
                let inverse = off.scaled(&-1.0).put_into(|_| 1.0, self.tolerance);
                let dividend = self.operand(a)?;
                let cutoff = self.tolerance * dividend.size() / 16.0;
                let guess = inverse.times_roughly(&dividend.series.cast(), cutoff);
                (dividend, self.guess(&guess.scaled(&centre.recip())))
            }
        };
        let (model, cutoff) = (Model::exact(guess), self.tolerance * dividend.size());
        let again = self.work().times(&divisor, &model, cutoff);
        let residue = self.work().minus(&dividend, &again);
        let extent: Extent<N> = self.work().extent(&divisor);
        let reason = Reason::from(&extent, centre > 0.0);
        let least = if centre > 0.0 { extent.low } else { extent.high.negated() };
        let definition = || Ok(RealAxiom::Definition(term.clone()).into());
        let [equation] = self.record.law(&[reason], definition)?;
        let divisor = Divisor { term: b.clone(), reason, least };
        self.checked(term, model.series, &divisor, &residue, equation)
    }

    pub(super) fn root(&mut self, term: &Term, a: &Term) -> Result<Model<N>> {
        let radicand = self.operand(a)?;
        let ((centre, off), mut binomial) = (positive(a, &radicand)?, 1.0);
        let next = |k: u32| {
            let following = binomial * (0.5 - f64::from(k)) / f64::from(k + 1);
            std::mem::replace(&mut binomial, following)
        };
        let guess = self.guess(&off.put_into(next, self.tolerance).scaled(&centre.sqrt()));
        let (model, cutoff) = (Model::exact(guess), self.tolerance * radicand.size());
        positive(a, &model)?;
        let square = self.work().times(&model, &model, cutoff);
        let residue = self.work().minus(&radicand, &square);
        let (under, guessed) = (self.work().extent(&radicand), self.work().extent(&model));
        let definition = || Ok(RealAxiom::Definition(term.clone()).into());
        let [sign, equation] = self.record.law(&[Reason::from(&under, true)], definition)?;
        let reason = Reason { line: self.work().sum(&[sign, guessed.sides[1]]), is_positive: true };
        let divisor =
            Divisor { term: term + self.written(&model.series), reason, least: guessed.low };
        self.checked(term, model.series, &divisor, &residue, equation)
    }

    /// The model of `term` with the polynomial `guess`, where `divisor*(term - guess) - residue` is the line `zero`.
    fn checked(
        &mut self,
        term: &Term,
        guess: Series<N>,
        divisor: &Divisor<N>,
        residue: &Model<N>,
        zero: Line,
    ) -> Result<Model<N>> {
        let (reciprocal, written) = (Term::from(1) / &divisor.term, self.written(&guess));
        let definition = || Ok(RealAxiom::Definition(reciprocal.clone()).into());
        let [unit] = self.record.law(&[divisor.reason], definition)?;
        let (inverse, error) =
            (self.record.term(|| reciprocal), self.record.term(|| written - term));
        let (work, sign) =
            (self.work(), N::of(if divisor.reason.is_positive { 1.0 } else { -1.0 }));

        // With `d` the divisor's magnitude and `i` its inverse, `i = d*i^2` and `1 - least*i = (d - least)*i`.
        let (magnitude, square) =
            (work.raised(divisor.reason.line, &divisor.least), work.square(inverse));
        let opposite = work.multiple(inverse, &sign.negated());
        let parts = [work.product(magnitude, square), work.product(opposite, unit)];
        let (positive, most) = (work.sum(&parts), divisor.least.inverse());
        let parts = [work.product(divisor.reason.line, positive), work.opposite(unit)];
        let room = work.sum(&parts);
        let sides = [work.multiple(room, &most), work.raised(positive, &most)];
        let size = work.scale(&Bound::new(most, sides), &sign);

        let (size, residue) = (work.shorten(&size), work.magnitude(residue));
        let parts = [work.product(inverse, zero), work.product(error, unit)];
        let (rest, error) = (work.sum(&parts), work.multiply(&size, &residue));
        Ok(work.restated(&Model { series: guess, error }, rest))
    }
}
