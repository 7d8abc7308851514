//! Linear algebra with polynomials as sparse vectors.

use std::collections::BTreeMap;

use crate::{Budget, Monomial, Polynomial, Stop};

/// A polynomial and its image under some linear map.
#[derive(Clone)]
pub(super) struct Mapped {
    pub source: Polynomial,
    pub image: Polynomial,
}

/// A span of images, by their distinct leading monomials.
#[derive(Default)]
pub(super) struct Span {
    members: BTreeMap<Monomial, Mapped>,
}

impl Span {
    /// Subtracts members until the image has none of their leading monomials.
    pub(super) fn reduce(&self, mut vector: Mapped, budget: &Budget) -> Result<Mapped, Stop> {
        let mut settled = 0;
        while let Some((monomial, coefficient)) = vector.image.terms().get(settled) {
            let Some(Mapped { source, image }) = self.members.get(monomial) else {
                settled += 1;
                continue;
            };
            let factor = -(coefficient / &image.terms()[0].1);
            budget.spend(
                vector.image.cost()
                    + vector.source.cost()
                    + 2 * factor.cost() * (image.cost() + source.cost()),
            )?;
            vector.image = vector.image.add_scaled(&factor, image);
            vector.source = vector.source.add_scaled(&factor, source);
        }
        Ok(vector)
    }

    /// Adds a vector. If its image is in the span already, gives the source that maps to 0.
    pub(super) fn insert(
        &mut self,
        vector: Mapped,
        budget: &Budget,
    ) -> Result<Option<Polynomial>, Stop> {
        let vector = self.reduce(vector, budget)?;
        let Some((lead, _)) = vector.image.leading() else { return Ok(Some(vector.source)) };
        self.members.insert(lead.clone(), vector);
        Ok(None)
    }
}

/// A basis of the combinations of independent `sources` that the linear `map` takes to 0.
pub(super) fn kernel(
    sources: &[Polynomial],
    budget: &Budget,
    map: impl Fn(&Polynomial) -> Result<Polynomial, Stop>,
) -> Result<Vec<Polynomial>, Stop> {
    let (mut span, mut kernel) = (Span::default(), Vec::new());
    for source in sources {
        let image = map(source)?;
        budget.spend(8 * image.cost() + 8)?;
        let found = span.insert(Mapped { source: source.clone(), image }, budget)?;
        kernel.extend(found.map(|polynomial| polynomial.primitive()));
    }
    Ok(kernel)
}
