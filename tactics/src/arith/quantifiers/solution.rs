//! Solving equations for a variable in which they are linear.

use dlproof_algebra::{Budget, Polynomial, Stop, Var};
use dlproof_kernel::Term;

use crate::arith::unknowns::Unknowns;

/// `var = top/bottom`
pub(super) struct Solution {
    pub var: Var,
    pub top: Polynomial,
    pub bottom: Polynomial,
}

impl Solution {
    pub fn identity(var: Var) -> Solution {
        Solution { var, top: Polynomial::var(var), bottom: Polynomial::one() }
    }

    /// Takes out the equation that is easiest to solve for one of `vars`.
    pub fn take(
        equations: &mut Vec<Polynomial>,
        vars: &[Var],
        is_usable: &dyn Fn(&Polynomial) -> bool,
        budget: &Budget,
    ) -> Result<Option<Solution>, Stop> {
        let mut options = Vec::new();
        for (index, equation) in equations.iter().enumerate() {
            budget.spend(equation.cost() * vars.len() as u64)?;
            for &var in vars {
                if let [rest, lead] = &equation.coefficients_in(var)[..]
                    && is_usable(lead)
                {
                    let solution = Solution { var, top: -rest, bottom: lead.clone() };
                    let is_coupled = vars.iter().any(|&other| lead.contains(other));
                    // Quantities are mostly positive, and a quotient without differences keeps them so.
                    let mut signs =
                        solution.top.terms().iter().chain(lead.terms()).map(|term| term.1.sign());
                    let first = signs.next();
                    options.push((
                        (is_coupled, signs.any(|sign| Some(sign) != first), equation.cost()),
                        index,
                        solution,
                    ));
                }
            }
        }
        let Some((_, index, mut solution)) = options.into_iter().min_by_key(|option| option.0)
        else {
            return Ok(None);
        };
        equations.remove(index);
        solution.cancel(budget)?;
        Ok(Some(solution))
    }

    /// `polynomial` with this put in, times `bottom^degree`.
    pub fn cleared(
        &self,
        polynomial: &Polynomial,
        degree: u32,
        budget: &Budget,
    ) -> Result<Polynomial, Stop> {
        let mut sum = Polynomial::zero();
        for (power, coefficient) in (0..).zip(polynomial.coefficients_in(self.var)) {
            let scale = self
                .top
                .pow_within(power, budget)?
                .mul_within(&self.bottom.pow_within(degree - power, budget)?, budget)?;
            sum += coefficient.mul_within(&scale, budget)?;
        }
        Ok(sum)
    }

    pub fn put(&mut self, other: &Solution, budget: &Budget) -> Result<(), Stop> {
        let degree = self.top.degree_in(other.var).max(self.bottom.degree_in(other.var));
        if degree > 0 {
            (self.top, self.bottom) = (
                other.cleared(&self.top, degree, budget)?,
                other.cleared(&self.bottom, degree, budget)?,
            );
            self.cancel(budget)?;
        }
        Ok(())
    }

    fn cancel(&mut self, budget: &Budget) -> Result<(), Stop> {
        if !self.bottom.is_zero() {
            let common = self.top.gcd(&self.bottom, budget)?.scale(&self.bottom.content());
            (self.top, self.bottom) = (self.top.quotient(&common), self.bottom.quotient(&common));
        }
        Ok(())
    }

    pub fn term(&self, unknowns: &Unknowns) -> Option<Term> {
        match self.bottom.as_constant() {
            Some(bottom) => {
                (!bottom.is_zero()).then(|| unknowns.term(&self.top.scale(&bottom.recip())))
            }
            None => Some(unknowns.term(&self.top) / unknowns.term(&self.bottom)),
        }
    }
}
