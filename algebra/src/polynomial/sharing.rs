//! The variables that several polynomials have, and share.

use super::{Polynomial, Var};

/// The variables that occur in any of the polynomials, in increasing order.
pub fn variables_of<'a>(polynomials: impl IntoIterator<Item = &'a Polynomial>) -> Vec<Var> {
    let mut variables: Vec<_> = polynomials.into_iter().flat_map(Polynomial::variables).collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// Items whose polynomials share variables with each other and with no others.
pub struct Cluster<T> {
    /// Their variables.
    pub variables: Vec<Var>,
    /// The items.
    pub members: Vec<T>,
}

/// Sorts items into clusters by their polynomials.
pub fn clusters<'a, T>(items: impl IntoIterator<Item = (T, &'a Polynomial)>) -> Vec<Cluster<T>> {
    let mut clusters: Vec<Cluster<T>> = Vec::new();
    for (item, polynomial) in items {
        let own = polynomial.variables();
        let (mut variables, mut members) = (Vec::new(), Vec::new());
        for joined in
            clusters.extract_if(.., |other| own.iter().any(|var| other.variables.contains(var)))
        {
            variables.extend(joined.variables);
            members.extend(joined.members);
        }
        variables.retain(|var| !own.contains(var));
        variables.extend(own);
        members.push(item);
        clusters.push(Cluster { variables, members });
    }
    clusters
}
