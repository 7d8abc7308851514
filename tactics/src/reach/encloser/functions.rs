//! `exp`, `sin`, `cos` and `abs`, and the functions that are defined by others.

use super::terms::Encloser;
use crate::Error;
use crate::derive::{Schema, Slots};
use crate::error::Result;
use crate::functions::remainder;
use crate::reach::record::Reason;
use crate::syntax::Function::{self, Cos, Exp, Ln, Sin};
use crate::syntax::atoms::numeral;
use dlproof_algebra::Rational;
use dlproof_algebra::taylor::{Bound, Coefficient, Model, Series};
use dlproof_kernel::Relation::{Eq, Ge, Le};
use dlproof_kernel::{Binary, RealAxiom, Term, TermKind, Unary};

/// A series is summed for arguments up to about this size.
const NEAR: f64 = 0.77;
/// An argument is taken apart into a number and a rest once its centre is this far from zero.
const OFF_CENTRE: f64 = 0.13;
const WIDEST: f64 = 8.0;
const FARTHEST: f64 = 1e6;
const HIGHEST_ORDER: u32 = 14;

static UNSIGNED: Schema =
    Schema::arithmetic(|Slots { terms: [a, ..], .. }| Ge.of(a, 0).implies(&Eq.of(abs(a), a)));
static SIGNED: Schema =
    Schema::arithmetic(|Slots { terms: [a, ..], .. }| Le.of(a, 0).implies(&Eq.of(abs(a), -a)));
static KINK: Schema = Schema::arithmetic(|Slots { terms: [a, r, ..], .. }| {
    Le.of(a, r).implies(&Ge.of(a, -r).implies(&Ge.of(r, abs(a)).and(&Ge.of(abs(a), 0))))
});
static LESSER: Schema =
    Schema::arithmetic(|Slots { terms: [a, b, ..], .. }| Eq.of(Binary::Min.of(a, b), lesser(a, b)));
static GREATER: Schema = Schema::arithmetic(|Slots { terms: [a, b, ..], .. }| {
    Eq.of(Binary::Max.of(a, b), a + b - lesser(a, b))
});

fn abs(a: &Term) -> Term {
    Unary::Abs.of(a)
}

fn lesser(a: &Term, b: &Term) -> Term {
    (a + b - abs(&(a - b))) / 2
}

impl<N: Coefficient> Encloser<'_, N> {
    pub(super) fn function(&mut self, term: &Term) -> Result<Model<N>> {
        let (other, [equation]) = match term.kind() {
            TermKind::Unary(Unary::Exp, a) => return self.entire(Exp, a),
            TermKind::Unary(Unary::Sin, a) => return self.entire(Sin, a),
            TermKind::Unary(Unary::Cos, a) => return self.entire(Cos, a),
            TermKind::Unary(Unary::Ln, a) => return self.logarithm(a),
            TermKind::Unary(Unary::Atan, a) => return self.arctangent(a),
            TermKind::Unary(it @ (Unary::Asin | Unary::Acos), a) => self.arc(*it, a)?,
            TermKind::Unary(Unary::Abs, a) => return self.absolute(a),
            TermKind::Binary(Binary::Min, a, b) => {
                (lesser(a, b), self.record.law(&[], || LESSER.of_terms(&[a, b]))?)
            }
            TermKind::Binary(Binary::Max, a, b) => {
                (a + b - lesser(a, b), self.record.law(&[], || GREATER.of_terms(&[a, b]))?)
            }
            TermKind::Binary(Binary::Pow, a, b) => {
                let (reason, _) = self.positive(a)?;
                let definition = || Ok(RealAxiom::Definition(term.clone()).into());
                (Exp.of(b * Ln.of(a)), self.record.law(&[reason], definition)?)
            }
            _ => return Err(Error::Unfit(term.into(), "has no Taylor model")),
        };
        self.same_as(&other, equation)
    }

    fn absolute(&mut self, a: &Term) -> Result<Model<N>> {
        let model = self.model(a)?;
        let (extent, clear) = (self.work().extent(&model), 1e-9 * model.size());
        if extent.low.rough() > clear || extent.high.rough() < -clear {
            let is_positive = extent.low.rough() > clear;
            let (law, other) = if is_positive { (&UNSIGNED, a.clone()) } else { (&SIGNED, -a) };
            let reason = Reason::from(&extent, is_positive);
            let [equation] = self.record.law(&[reason], || law.of_terms(&[a]))?;
            return self.same_as(&other, equation);
        }
        let size = self.work().magnitude(&model);
        let size = self.work().shorten(&size);
        let reasons = Reason::within(self.work().sides(&size));
        let law = || KINK.of_terms(&[a, &numeral(&size.radius.exact())]);
        let (sides, half) = (self.record.law(&reasons, law)?, size.radius.times(&N::of(0.5)));
        Ok(Model { series: Series::constant(half.clone()), error: Bound::new(half, sides) })
    }

    /// Brings the argument near zero by the addition law: about its centre, and else by halving.
    fn entire(&mut self, function: Function, a: &Term) -> Result<Model<N>> {
        let model = self.model(a)?;
        let centre = model.series.centre().rough();
        if model.size() > centre.abs() + WIDEST || centre.abs() > FARTHEST {
            return Err(Error::Unfit(a.into(), "varies too widely"));
        }
        let (first, second, line) = if centre.abs() > OFF_CENTRE && !model.series.is_constant() {
            let centre = numeral(&Rational::of((centre * 64.0 + 0.4863).floor() / 64.0));
            let (rest, equation) = self.name(&(a - &centre))?;
            (centre, rest, equation)
        } else if model.size() > NEAR {
            let (half, equation) = self.name(&(a / 2))?;
            (half.clone(), half, self.work().multiple(equation, &N::of(2.0)))
        } else if matches!(a.kind(), TermKind::Var(_) | TermKind::Number(_)) {
            return self.near_zero(function, a);
        } else {
            let (name, equation) = self.name(a)?;
            (0.into(), name, equation)
        };
        let reasons = [Reason { line, is_positive: true }];
        let law = || remainder::of_sum(function, [&first, &second, a]);
        if function == Exp {
            let [equation] = self.record.law(&reasons, law)?;
            return self.same_as(&(Exp.of(first) * Exp.of(second)), equation);
        }
        let [sine, cosine] = self.record.law(&reasons, law)?;
        let product = |f: Function, g: Function| f.of(&first) * g.of(&second);
        match function {
            Sin => self.same_as(&(product(Sin, Cos) + product(Cos, Sin)), sine),
            _ => self.same_as(&(product(Cos, Cos) - product(Sin, Sin)), cosine),
        }
    }

    fn near_zero(&mut self, function: Function, a: &Term) -> Result<Model<N>> {
        let (argument, tolerance) = (self.model(a)?, self.tolerance);
        let mut powers = self.powers.remove(a).unwrap_or_default();
        let work = &mut self.record.work;
        if powers.is_empty() {
            powers.push(work.tidy(&argument, tolerance * argument.size()));
        }
        let size = work.magnitude(&powers[0]);
        let (mut order, mut factorial, mut highest) = (1, 1, size.clone());
        let first = if function == Sin { Series::default() } else { Series::constant(N::of(1.0)) };
        let mut parts = vec![Model::exact(first)];
        let is_small = |highest: &Bound<N>, factorial| {
            highest.radius.rough() < tolerance * 0.1013 * factorial as f64
        };
        while order % 2 == 1 || (order < HIGHEST_ORDER && !is_small(&highest, factorial)) {
            if powers.len() < order as usize {
                let cutoff = tolerance * factorial as f64 / 4.0;
                let power = work.times(&powers[powers.len() - 1], &powers[0], cutoff);
                powers.push(work.tidy(&power, cutoff));
            }
            let sign = match (function, order % 4) {
                (Exp, _) | (Sin, 1) | (Cos, 0) => 1,
                (Sin, 3) | (Cos, 2) => -1,
                _ => 0,
            };
            let coefficient = N::near(&Rational::new(sign, factorial));
            parts.push(work.scaled(&powers[order as usize - 1], &coefficient));
            (order, highest) = (order + 1, work.multiply(&highest, &size));
            factorial *= i64::from(order);
        }
        let allowance = work.scale(&highest, &N::near(&Rational::new(2, factorial)));
        let (reasons, [room, _]) = (Reason::within(work.sides(&size)), work.sides(&allowance));
        let sum = work.plus(&Vec::from_iter(&parts));
        self.powers.insert(a.clone(), powers);
        let [low, high] = self.record.law(&reasons, || remainder::near_zero(function, order, a))?;
        let work = self.work();
        let sides = [high, low].map(|line| {
            let side = work.opposite(line);
            work.sum(&[side, room])
        });
        Ok(work.blurred(&sum, &Bound::new(allowance.radius, sides)))
    }
}
