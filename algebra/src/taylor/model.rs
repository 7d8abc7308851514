//! The arithmetic of Taylor models.

use super::coefficient::{Coefficient, power_below};
use super::series::{Powers, Series};
use super::workings::{Bound, Line, Workings};

/// A product is formed in layers, whose coefficients differ by this factor.
const LAYER: f64 = 16.0;

/// What is known of a quantity: it is a polynomial, but for an error.
#[derive(Clone, Debug)]
pub struct Model<N> {
    /// The polynomial.
    pub series: Series<N>,
    /// The bound on the quantity minus the polynomial.
    pub error: Bound<N>,
}

/// The values that a quantity `q` may have.
#[derive(Clone, Debug)]
pub struct Extent<N> {
    /// No value is smaller.
    pub low: N,
    /// No value is greater.
    pub high: N,
    /// `high - q` and `q - low`, which are not negative.
    pub sides: [Line; 2],
}

impl<N: Coefficient> Model<N> {
    /// The model of the polynomial itself.
    pub fn exact(series: Series<N>) -> Self {
        Self { series, error: Bound::nothing() }
    }

    /// No value is larger than about this.
    pub fn size(&self) -> f64 {
        self.series.size() + self.error.radius.rough()
    }

    /// The value, if there is only one.
    pub fn as_constant(&self) -> Option<N> {
        (self.series.is_constant() && self.error.radius.vanishes()).then(|| self.series.centre())
    }
}

impl<N: Coefficient> Workings<N> {
    /// The model of a sum.
    pub fn plus(&mut self, parts: &[&Model<N>]) -> Model<N> {
        let series = Series::sum(parts.iter().map(|part| &part.series));
        self.cost += 2 + series.terms().len() as u64 / 2;
        Model { series, error: self.add(parts.iter().map(|part| &part.error)) }
    }

    /// The model of a difference.
    pub fn minus(&mut self, a: &Model<N>, b: &Model<N>) -> Model<N> {
        let opposite = self.scaled(b, &N::of(-1.0));
        self.plus(&[a, &opposite])
    }

    /// The model of a multiple.
    pub fn scaled(&mut self, model: &Model<N>, factor: &N) -> Model<N> {
        Model { series: model.series.scaled(factor), error: self.scale(&model.error, factor) }
    }

    /// The model of the quantity plus another, of which only this bound is known.
    pub fn blurred(&mut self, model: &Model<N>, other: &Bound<N>) -> Model<N> {
        Model { series: model.series.clone(), error: self.add([&model.error, other]) }
    }

    /// The model of the quantity plus a line that is zero.
    pub fn restated(&mut self, model: &Model<N>, zero: Line) -> Model<N> {
        let zero = self.zero(zero);
        self.blurred(model, &zero)
    }

    /// A model of the same quantity with another polynomial.
    pub fn with_series(&mut self, model: &Model<N>, series: Series<N>) -> Model<N> {
        let rest = self.bound(&model.series.minus(&series));
        Model { series, error: self.add([&model.error, &rest]) }
    }

    /// The same with short coefficients, and without those below `cutoff`. It can then be multiplied.
    pub fn tidy(&mut self, model: &Model<N>, cutoff: f64) -> Model<N> {
        if model.as_constant().is_some() {
            return model.clone();
        }
        let Model { series, error } = self.with_series(model, model.series.rounded(cutoff));
        Model { series, error: self.shorten(&error) }
    }

    /// The bound on the quantity itself.
    pub fn magnitude(&mut self, model: &Model<N>) -> Bound<N> {
        self.with_series(model, Series::default()).error
    }

    /// The values of the quantity.
    pub fn extent(&mut self, model: &Model<N>) -> Extent<N> {
        let centre = model.series.centre();
        let error = self.with_series(model, Series::constant(centre.clone())).error;
        let (low, high) = (centre.minus(&error.radius), centre.plus(&error.radius));
        Extent { low, high, sides: self.sides(&error) }
    }

    /// The model of a polynomial times a quantity.
    pub fn times_series(&mut self, series: &Series<N>, model: &Model<N>) -> Model<N> {
        if series.is_constant() {
            return self.scaled(model, &series.centre());
        }
        self.cost += (series.terms().len() * model.series.terms().len()) as u64;
        let size = if model.error.sides.is_some() { self.bound(series) } else { Bound::nothing() };
        Model { series: series.times(&model.series), error: self.multiply(&size, &model.error) }
    }

    /// The model of the product of two tidy models. The smaller the terms of `a`, the coarser is the model of
    /// `b` that they meet, so that most products below `cutoff` are never formed.
    pub fn times(&mut self, a: &Model<N>, b: &Model<N>, cutoff: f64) -> Model<N> {
        let (mut rest, mut coarse, mut parts) = (a.series.terms().to_vec(), b.clone(), Vec::new());
        let height = |term: &(Powers, N)| power_below(term.1.rough());
        while let Some(top) = rest.iter().map(height).reduce(f64::max) {
            let layer: Vec<_>;
            (layer, rest) = rest.into_iter().partition(|term| height(term) * LAYER > top);
            if !a.series.is_constant() {
                let least = power_below(cutoff / top / 4.0);
                let kept = coarse.series.terms().iter().filter(|term| height(term) >= least);
                coarse = self.with_series(&coarse, kept.cloned().collect());
            }
            let (constant, others) = layer.into_iter().partition(|term| term.0 == Powers::ONE);
            for terms in <[Vec<_>; 2]>::from((constant, others)) {
                parts.push(self.times_series(&Series::from_iter(terms), &coarse));
            }
        }
        let product = self.plus(&Vec::from_iter(&parts));
        if a.error.sides.is_none() {
            return product;
        }
        let size = self.magnitude(&coarse);
        let error = self.multiply(&a.error, &size);
        self.blurred(&product, &error)
    }
}
