//! Where to cut a cone.

use dlproof_algebra::{Monomial, Rational, Shear};

use super::cone::{Cone, Shape};

/// In more dimensions than this, following every plane first would make too many cones.
const EAGER_PLANE_DIMENSIONS: usize = 4;

impl Cone {
    /// A cut exactly where a linear fact crosses an edge, since facts are often tight there.
    pub fn cut_along_plane(&self) -> Option<Shear> {
        let eager = self.forms.len() <= EAGER_PLANE_DIMENSIONS + 1;
        let planes = self.shapes.iter().filter(|shape| shape.polynomial.degree() == 1);
        planes.filter(|shape| eager || self.failure(shape) > 0.0).find_map(|shape| {
            let live = || shape.polynomial.terms().iter().filter(|term| self.is_live(&term.0));
            let (above, below) =
                (live().find(|t| t.1.is_positive())?, live().find(|t| t.1.is_negative())?);
            // The side on which the fact fails comes first.
            Some(Shear {
                kept: below.0.as_var()?,
                moved: above.0.as_var()?,
                ratio: -(&above.1 / &below.1),
            })
        })
    }

    /// A cut near the middle of the edge along which the most hopeful fact's wrong coefficients lie.
    pub fn cut_across_edge(&self) -> Option<Shear> {
        let guide =
            self.shapes.iter().max_by(|a, b| self.failure(a).total_cmp(&self.failure(b)))?;
        let weights = self.weights(guide);
        let flip =
            guide.fact.is_equation() && weights.iter().map(|entry| entry.1).sum::<f64>() > 0.0;
        let count = self.forms.len();
        let mut blame = vec![vec![1e-9; count]; count];
        let total: f64 = weights.iter().map(|entry| entry.1.abs()).sum();
        for (monomial, weight) in weights.iter().filter(|entry| (entry.1 > 0.0) != flip) {
            for (i, m) in monomial.powers() {
                for (j, cell) in blame[i].iter_mut().enumerate() {
                    // A wrong vertex blames every edge that leaves it.
                    *cell += weight.abs() / total
                        * f64::from(m)
                        * (f64::from(monomial.exponent(j)) + 0.25);
                }
            }
        }
        let live = || (0..count).filter(|&index| !self.forms[index].is_equation());
        let edges = live().flat_map(|i| live().filter(move |&j| i < j).map(move |j| (i, j)));
        let score =
            |&(i, j): &(usize, usize)| (blame[i][j] + blame[j][i]) * self.distance(i, j).powi(2);
        let (kept, moved) = edges.max_by(|a, b| score(a).total_cmp(&score(b)))?;
        // Mediants keep the numbers small and meet simple points; powers of two keep them near the middle.
        let doublings = (self.length(moved) / self.length(kept)).log2().trunc();
        let size = Rational::from(2).pow(doublings.abs().min(64.0) as u32);
        Some(Shear { kept, moved, ratio: if doublings < 0.0 { size.recip() } else { size } })
    }

    /// The value of each term at the centre of the cone.
    fn weights<'a>(&self, shape: &'a Shape) -> Vec<(&'a Monomial, f64)> {
        let longest = (0..self.forms.len()).map(|index| self.length(index)).fold(0.0, f64::max);
        let centre: Vec<_> =
            (0..self.forms.len()).map(|index| longest / self.length(index)).collect();
        let live = shape.polynomial.terms().iter().filter(|term| self.is_live(&term.0));
        live.map(|(monomial, c)| (monomial, c.to_f64() * monomial.evaluate_f64(&centre))).collect()
    }

    /// How near a fact is to being refuted, up to 1. It is negative if the fact holds at the centre.
    fn failure(&self, shape: &Shape) -> f64 {
        let (sum, size) = self
            .weights(shape)
            .iter()
            .fold((0.0, f64::MIN_POSITIVE), |(sum, size), t| (sum + t.1, size + t.1.abs()));
        if shape.fact.is_equation() { sum.abs() / size } else { -sum / size }
    }

    fn length(&self, vertex: usize) -> f64 {
        self.vertices[vertex].iter().map(|x| x * x).sum::<f64>().sqrt()
    }

    /// The distance between two vertices, as directions.
    fn distance(&self, first: usize, second: usize) -> f64 {
        let (a, b) = (self.length(first), self.length(second));
        self.vertices[first]
            .iter()
            .zip(&self.vertices[second])
            .map(|(x, y)| (x / a - y / b).powi(2))
            .sum::<f64>()
            .sqrt()
    }
}
