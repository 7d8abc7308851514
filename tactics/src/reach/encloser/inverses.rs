//! `ln` and the arcs. Their polynomials are guessed in floating point, and checked by the function that they undo.

use super::quotients::{positive, relative};
use super::terms::{Encloser, polynomial};
use crate::Error;
use crate::error::Result;
use crate::functions::remainder;
use crate::reach::record::Reason;
use crate::syntax::Function::{Asin, Atan, Cos, Exp, Sin};
use crate::syntax::atoms::numeral;
use dlproof_algebra::taylor::{Bound, Coefficient, Line, Model, Series, shortened};
use dlproof_kernel::{RealAxiom, Term, Unary};

/// A guess at a logarithm may be off by this much.
const ASTRAY: f64 = 0.4;
/// The series of `atan` is summed for arguments up to this size.
const CONVERGENT: f64 = 0.8;
/// The law of `atan` is about guesses up to a little more than this.
const STEEPEST: f64 = 1.79;

/// A polynomial, and a variable that is equal to it.
struct Guess<N> {
    series: Series<N>,
    name: Term,
    equation: Line,
}

impl<N: Coefficient> Encloser<'_, N> {
    /// Why the term is positive, and about its logarithm.
    pub(super) fn positive(&mut self, a: &Term) -> Result<(Reason, Series<f64>)> {
        let model = self.operand(a)?;
        let (centre, off) = positive(a, &model)?;
        let coefficient = |k| match k {
            0 => shortened(centre.ln(), 44),
            _ => (if k % 2 == 1 { 1.0 } else { -1.0 }) / f64::from(k),
        };
        let logarithm = off.put_into(coefficient, self.tolerance);
        Ok((Reason::from(&self.work().extent(&model), true), logarithm))
    }

    fn named(&mut self, guess: &Series<f64>) -> Result<Guess<N>> {
        let series = guess.rounded(self.tolerance).cast();
        let written = polynomial(&series, self.variables);
        self.learn(&written, Model::exact(series.clone()));
        let (name, equation) = self.name(&written)?;
        Ok(Guess { series, name, equation })
    }

    /// A short bound on a term, and the reasons that it keeps to it.
    fn radius(&mut self, term: &Term) -> Result<(N, [Reason; 2])> {
        let (model, work) = (self.model(term)?, self.work());
        let size = work.magnitude(&model);
        let size = work.shorten(&size);
        Ok((size.radius.clone(), Reason::within(work.sides(&size))))
    }

    /// The model by a guess, given the lines of `-radius <= e` and `e <= radius` for its error.
    fn confirmed(&mut self, guess: Guess<N>, radius: N, [low, high]: [Line; 2]) -> Model<N> {
        let error = Bound::new(radius, [high, low].map(|line| self.work().opposite(line)));
        self.work().restated(&Model { series: guess.series, error }, guess.equation)
    }

    pub(super) fn logarithm(&mut self, a: &Term) -> Result<Model<N>> {
        let (is_positive, guess) = self.positive(a)?;
        let guess = self.named(&guess)?;
        let (radius, [above, below]) = self.radius(&(a * Exp.of(-&guess.name) - 1))?;
        if radius.rough() > ASTRAY {
            return Err(Error::Unfit(a.into(), "comes too close to zero"));
        }
        let small = Reason { line: self.work().constant(&N::of(0.0)), is_positive: false };
        let law = || remainder::logarithm(a, &guess.name, &numeral(&radius.exact()));
        let lines = self.record.law(&[is_positive, above, below, small], law)?;
        Ok(self.confirmed(guess, radius.times(&N::of(2.0)), lines))
    }

    pub(super) fn arctangent(&mut self, a: &Term) -> Result<Model<N>> {
        // `atan(a)` is `atan(c) + atan((a - c)/(1 + a*c))`.
        let (series, wide) =
            (self.operand(a)?.series.cast::<f64>(), || Error::Unfit(a.into(), "varies too widely"));
        let (c, tolerance) = (series.centre(), self.tolerance);
        let divisor = Model::exact(series.scaled(&c).plus(&Series::constant(1.0)));
        let (centre, off) = relative(a, &divisor).map_err(|_| wide())?;
        let inverse = off.scaled(&-1.0).put_into(|_| centre.recip(), tolerance);
        let rest = series.minus(&Series::constant(c)).times_roughly(&inverse, tolerance / 16.0);
        let coefficient = |k| match k {
            0 => shortened(c.atan(), 44),
            _ => [0.0, 1.0, 0.0, -1.0][k as usize % 4] / f64::from(k),
        };
        let guess = Some(rest).filter(|it| it.size() < CONVERGENT).ok_or_else(wide)?;
        let guess = self.named(&guess.put_into(coefficient, tolerance))?;
        let (angle, [left, right]) = self.radius(&guess.name)?;
        let (faces, _) = self.positive(&Cos.of(&guess.name)).map_err(|_| wide())?;
        if angle.rough() > STEEPEST {
            return Err(wide());
        }
        let (radius, [above, below]) =
            self.radius(&(a - Sin.of(&guess.name) / Cos.of(&guess.name)))?;
        let law = || remainder::arctangent(a, &guess.name, &numeral(&radius.exact()));
        let lines = self.record.law(&[faces, left, right, above, below], law)?;
        Ok(self.confirmed(guess, radius, lines))
    }

    /// What the kernel defines `asin(a)` or `acos(a)` to be, and the line of that equation.
    pub(super) fn arc(&mut self, function: Unary, a: &Term) -> Result<(Term, [Line; 1])> {
        let room = Term::from(1) - a.pow(2);
        let reason = Reason { is_positive: false, ..self.positive(&room)?.0 };
        let value = match function {
            Unary::Asin => Term::from(2) * Atan.of(a / (Term::from(1) + Unary::Sqrt.of(room))),
            _ => Term::from(2) * Atan.of(1) - Asin.of(a),
        };
        Ok((
            value,
            self.record.law(&[reason], || Ok(RealAxiom::Definition(function.of(a)).into()))?,
        ))
    }
}
