//! Changing coordinates so that a sum which the problem raises to powers becomes a variable. A
//! distance `(x-a)^2+(y-b)^2` is then a sum of two squares that no method has to discover.

use dlproof_algebra::{Budget, Monomial, Polynomial, Signs, Stop, Var};

use super::elimination::Eliminated;
use crate::arith::derivation::Fact;
use crate::arith::unknowns::Alias;

/// The facts with each alias that shortens them in place of one of its variables, if any does.
/// The steps only limit how many are tried.
pub(super) fn recentre(
    facts: &[Fact],
    aliases: &[Alias],
    gone: &mut Eliminated,
    budget: &Budget,
) -> Result<Option<Vec<Fact>>, Stop> {
    let mut polynomials: Vec<_> = facts.iter().map(|fact| fact.polynomial().clone()).collect();
    let mut changes: Vec<(Var, Polynomial)> = Vec::new();
    for alias in aliases {
        let value = changes
            .iter()
            .fold(alias.value.clone(), |value, (var, image)| value.substitute(*var, image));
        let equation = &value - Polynomial::var(alias.var);
        for var in value.variables() {
            let slope = equation.coefficient(&Monomial::var(var));
            let image = Polynomial::var(var).add_scaled(&-slope.recip(), &equation);
            match shorten(&mut polynomials, var, &image, budget) {
                Ok(true) => {
                    gone.push(var, vec![Fact::assumed(equation, Signs::ZERO)]);
                    changes.push((var, image));
                    break;
                }
                Ok(false) | Err(Stop::Exhausted) => {}
                Err(stop) => return Err(stop),
            }
        }
    }
    Ok((!changes.is_empty())
        .then(|| facts.iter().zip(polynomials).map(|(fact, new)| fact.respelt(new)).collect()))
}

/// Puts `image` for `var` if that leaves fewer nonlinear terms, and says whether it does.
fn shorten(
    polynomials: &mut [Polynomial],
    var: Var,
    image: &Polynomial,
    budget: &Budget,
) -> Result<bool, Stop> {
    budget.spend(polynomials.len() as u64)?;
    let weight = |polynomial: &Polynomial| {
        if polynomial.degree() > 1 { polynomial.terms().len() } else { 0 }
    };
    let affected: Vec<_> =
        polynomials.iter_mut().filter(|polynomial| polynomial.contains(var)).collect();
    let images = affected
        .iter()
        .map(|p| p.substitute_within(var, image, budget))
        .collect::<Result<Vec<_>, _>>()?;
    let shorter =
        images.iter().map(weight).sum::<usize>() < affected.iter().map(|p| weight(p)).sum();
    if shorter {
        affected.into_iter().zip(images).for_each(|(old, new)| *old = new);
    }
    Ok(shorter)
}
