//! Eliminating a variable from two polynomials.

use crate::{Budget, Polynomial, Stop, Var};

impl Polynomial {
    /// The resultant in `var`, up to sign, by the subresultant sequence. It vanishes wherever the
    /// two polynomials have a common root.
    pub fn resultant(
        &self,
        other: &Polynomial,
        var: Var,
        budget: &Budget,
    ) -> Result<Polynomial, Stop> {
        let (mut a, mut b) = (self.coefficients_in(var), other.coefficients_in(var));
        if a.len() < b.len() {
            (a, b) = (b, a);
        }
        let (mut g, mut h) = (Polynomial::one(), Polynomial::one());
        while let Some(lead) = b.last().cloned() {
            let drop = (a.len() - b.len()) as u32;
            // The next `h`, and in the end the resultant: lead^drop / h^(drop - 1).
            let next = (lead.pow_within(drop, budget)? * &h)
                .divide(&h.pow_within(drop, budget)?, budget)?
                .quotient;
            if b.len() == 1 {
                return Ok(next);
            }
            let divisor = g.mul_within(&h.pow_within(drop, budget)?, budget)?;
            let rest = pseudo_remainder(a, &b, budget)?;
            let rest = rest
                .iter()
                .map(|c| Ok(c.divide(&divisor, budget)?.quotient))
                .collect::<Result<_, Stop>>()?;
            (a, b, g, h) = (b, rest, lead, next);
        }
        Ok(Polynomial::zero())
    }
}

/// Unlike [`Polynomial::pseudo_divide`], this multiplies at every step, as subresultants require.
fn pseudo_remainder(
    mut rest: Vec<Polynomial>,
    divisor: &[Polynomial],
    budget: &Budget,
) -> Result<Vec<Polynomial>, Stop> {
    let lead = &divisor[divisor.len() - 1];
    while let Some(shift) = rest.len().checked_sub(divisor.len()) {
        let top = rest.pop().unwrap_or_default();
        for (index, coefficient) in rest.iter_mut().enumerate() {
            *coefficient = coefficient.mul_within(lead, budget)?;
            if index >= shift {
                *coefficient -= top.mul_within(&divisor[index - shift], budget)?;
            }
        }
    }
    while rest.pop_if(|last| last.is_zero()).is_some() {}
    Ok(rest)
}
