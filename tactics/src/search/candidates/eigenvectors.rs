//! Invariant lines of two coupled linear equations whose eigenvalues need a square root. The search
//! for Darboux polynomials has rational coefficients, and finds only their product.

use crate::Context;
use crate::error::Result;
use crate::ode::field::Field;
use dlproof_algebra::Polynomial;
use dlproof_kernel::Relation::{Ge, Gt, Le, Lt};
use dlproof_kernel::{Bindings, Formula, Term, Unary};

/// For each block `x' = a*x + b*y, y' = c*x + d*y` and its eigenvalues `l`, the signs of
/// `c*x + (l - a)*y`, whose derivative is `l` times it.
pub(super) fn half_planes(cx: &Context, equations: &Bindings) -> Result<Vec<Formula>> {
    let field = Field::new(equations, &cx.budget)?;
    let rates = field.vector_field()?.rates;
    let is_constant = |p: &Polynomial| p.variables().into_iter().all(|var| rates[var].is_zero());
    let mut candidates = Vec::new();
    for (x, y) in (0..equations.len()).flat_map(|y| (0..y).map(move |x| (x, y))) {
        if !(rates[x].contains(y) && rates[y].contains(x)) {
            continue;
        }
        let [first, second] = [x, y].map(Polynomial::var);
        let row = |rate: &Polynomial| {
            let row = [rate.derivative(x), rate.derivative(y)];
            (row.iter().all(is_constant) && *rate == &row[0] * &first + &row[1] * &second)
                .then_some(row)
        };
        let (Some([a, b]), Some([c, d])) = (row(&rates[x]), row(&rates[y])) else { continue };
        let discriminant = (&d - &a).pow(2) + Polynomial::from(4) * b * &c;
        let is_plainly_complex =
            discriminant.terms().iter().all(|(m, c)| m.is_square() && c.is_negative());
        if is_plainly_complex
            || discriminant.as_constant().is_some_and(|value| value.sqrt().is_some())
        {
            continue;
        }
        let rational = field.term(&(Polynomial::from(2) * c * first + (d - a) * &second));
        let irrational: Term = Unary::Sqrt.of(field.term(&discriminant)) * field.term(&second);
        for line in [&rational + &irrational, &rational - &irrational] {
            candidates.extend([Gt, Lt, Ge, Le].map(|relation| relation.of(&line, 0)));
        }
    }
    Ok(candidates)
}
