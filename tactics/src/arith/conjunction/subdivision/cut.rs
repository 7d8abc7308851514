//! Where to cut a cone.

use dlproof_algebra::{Monomial, Rational, Shear};

use rustc_hash::FxHashMap;

use super::cone::{Cone, Shape};

/// In more dimensions than this, following every plane first would make too many cones.
const EAGER_PLANE_DIMENSIONS: usize = 4;

/// How much the second most hopeful fact counts in the choice of an edge.
const RUNNER_UP: f64 = 0.3;

impl Cone {
    /// A cut exactly where a linear fact crosses an edge, since facts are often tight there.
    pub fn cut_along_plane(&self) -> Option<Shear> {
        let eager = self.groups.iter().all(|group| group.forms.len() <= EAGER_PLANE_DIMENSIONS + 1);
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

    /// A cut near the middle of the edge along which the most hopeful facts change most.
    pub fn cut_across_edge(&self) -> Option<Shear> {
        let mut guides: Vec<_> =
            self.shapes.iter().map(|shape| (self.failure(shape), shape)).collect();
        guides.sort_by(|a, b| b.0.total_cmp(&a.0));
        let guides: Vec<_> = guides
            .iter()
            .zip([1.0, RUNNER_UP])
            .map(|(guide, say)| (self.weights(guide.1), say))
            .collect();
        let mut best = None;
        for group in &self.groups {
            let live: Vec<_> = group
                .forms
                .iter()
                .copied()
                .filter(|&index| !self.forms[index].is_equation())
                .collect();
            for (&kept, &moved) in
                live.iter().flat_map(|i| live.iter().filter(move |j| i < j).map(move |j| (i, j)))
            {
                let score: f64 =
                    guides.iter().map(|(weights, say)| say * variation(weights, kept, moved)).sum();
                if score > 0.0 && best.is_none_or(|(most, _, _)| score > most) {
                    best = Some((score, kept, moved));
                }
            }
        }
        let ((_, kept, moved), lengths) = (best?, self.lengths());
        // Mediants keep the numbers small and meet simple points; powers of two keep them near the middle.
        let doublings = (lengths[moved] / lengths[kept]).log2().trunc();
        let size = Rational::from(2).pow(doublings.abs().min(64.0) as u32);
        Some(Shear { kept, moved, ratio: if doublings < 0.0 { size.recip() } else { size } })
    }

    /// The value of each term at the centre of the cone, scaled so that their sizes add up to 1.
    fn weights<'a>(&self, shape: &'a Shape) -> Vec<(&'a Monomial, f64)> {
        let logarithms: Vec<_> = self.lengths().into_iter().map(f64::ln).collect();
        let live = || shape.polynomial.terms().iter().filter(|term| self.is_live(&term.0));
        // Coefficients and lengths both outgrow floats long before their ratios do.
        let size = |(monomial, c): &(Monomial, Rational)| {
            c.logarithm()
                - monomial.powers().map(|(index, n)| f64::from(n) * logarithms[index]).sum::<f64>()
        };
        let sizes: Vec<_> = live().map(size).collect();
        let greatest = sizes.iter().copied().fold(f64::MIN, f64::max);
        let total: f64 = sizes.iter().map(|size| (size - greatest).exp()).sum();
        let signed = |((monomial, c), size): (&'a (Monomial, Rational), f64)| {
            (monomial, f64::from(c.sign() as i8) * (size - greatest).exp() / total)
        };
        live().zip(sizes).map(signed).collect()
    }

    /// How near a fact is to being refuted, up to 1. It is negative if the fact holds at the centre.
    fn failure(&self, shape: &Shape) -> f64 {
        let value: f64 = self.weights(shape).iter().map(|entry| entry.1).sum();
        if shape.fact.is_equation() { value.abs() } else { -value }
    }

    /// What to divide each vertex by so that sums of them are midpoints: in space if its group is
    /// bounded, and otherwise on the sphere of directions.
    fn lengths(&self) -> Vec<f64> {
        let mut lengths: Vec<f64> =
            self.vertices.iter().map(|v| v.iter().map(|x| x * x).sum::<f64>().sqrt()).collect();
        for group in &self.groups {
            let weight = |vertex: usize| self.vertices[vertex][group.forms[0]];
            if group.forms.iter().all(|&vertex| weight(vertex) > 0.0) {
                group.forms.iter().for_each(|&vertex| lengths[vertex] = weight(vertex));
            }
        }
        lengths
    }
}

/// The total size of the terms of the derivative along an edge.
fn variation(weights: &[(&Monomial, f64)], from: usize, to: usize) -> f64 {
    let (mut places, mut slopes) = (FxHashMap::default(), Vec::new());
    for (end, direction) in [(from, -1.0), (to, 1.0)] {
        let form = Monomial::var(end);
        for (monomial, weight) in weights {
            let Some(lower) = monomial.divide(&form) else { continue };
            let place = *places.entry(lower).or_insert(slopes.len());
            slopes.resize(slopes.len().max(place + 1), 0.0);
            slopes[place] += direction * weight * f64::from(monomial.exponent(end));
        }
    }
    slopes.into_iter().map(f64::abs).sum()
}
