//! Parts of the cube, on which a model has tighter bounds.

use super::encloser::Encloser;
use crate::error::Result;
use dlproof_algebra::taylor::{Coefficient, Cube, Extent, Line, Model, Series};
use dlproof_kernel::Term;

/// In floating point, a value this small beside its parts is taken for zero.
pub(super) const TIE: f64 = 1e-13;

/// A box within the cube.
#[derive(Clone)]
pub(super) struct Region<N>(pub(super) Vec<Extent<N>>);

impl<N: Coefficient> Region<N> {
    pub(super) fn whole(encloser: &Encloser<N>) -> Self {
        let all = |sides: &[Line; 2]| Extent { low: N::of(-1.0), high: N::of(1.0), sides: *sides };
        Self(encloser.record.work.cube.sides().iter().map(all).collect())
    }

    /// The part where a variable is at least or at most `end`, as the line says.
    pub(super) fn cut(&self, var: usize, end: &N, is_above: bool, line: Line) -> Self {
        let mut region = self.clone();
        let Extent { low, high, sides } = &mut region.0[var];
        if is_above && end > low {
            (*low, sides[1]) = (end.clone(), line);
        } else if !is_above && end < high {
            (*high, sides[0]) = (end.clone(), line);
        }
        region
    }

    /// The values of a model here, and its series in variables that span the region.
    pub(super) fn extent(
        &self,
        encloser: &mut Encloser<N>,
        model: &Model<N>,
    ) -> (Extent<N>, Series<f64>) {
        let (work, mut series) = (encloser.work(), model.series.clone());
        let (mut sides, mut pinned) = (work.cube.sides().to_vec(), Vec::new());
        for (var, Extent { low, high, sides: own }) in self.0.iter().enumerate() {
            let mut half = high.minus(low).times(&N::of(0.5));
            let middle = low.plus(&half);
            if half == N::of(1.0) {
                continue;
            } else if half.vanishes() || (!N::IS_EXACT && half.rough() < TIE) {
                half = N::of(1.0);
                pinned.push(var);
            }
            sides[var] = own.map(|side| work.multiple(side, &half.inverse()));
            series =
                series.substitute(var, &Series::constant(middle).plus(&Series::linear(var, half)));
            work.cost += 2 * series.terms().len() as u64;
        }
        let whole = std::mem::replace(&mut work.cube, Cube::new(sides, pinned));
        let loose = series.filter(|powers| !work.cube.pins(powers)).cast();
        let extent = work.extent(&Model { series, error: model.error.clone() });
        work.cube = whole;
        (extent, loose)
    }

    /// The values of a term here.
    pub(super) fn values(&self, encloser: &mut Encloser<N>, term: &Term) -> Result<Extent<N>> {
        let model = encloser.model(term)?;
        Ok(self.extent(encloser, &model).0)
    }
}
