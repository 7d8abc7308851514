//! Solving triangular systems whose right-hand sides apply `exp`, `sin` or `cos` to what moves at a constant
//! rate, as those of a turning vehicle do.

use crate::Context;
use crate::error::Result;
use crate::syntax::Function::{self, Cos, Exp, Sin};
use crate::syntax::atoms::Atoms;
use dlproof_algebra::{Budget, Polynomial};
use dlproof_kernel::{Binding, Bindings, Term, Var};

/// The solution at `time`, if one equation after another can be integrated.
pub(super) fn find(cx: &Context, equations: &Bindings, time: &Var) -> Result<Option<Vec<Term>>> {
    let mut integrator = Integrator { atoms: Atoms::default(), time, budget: &cx.budget };
    let (mut solved, mut waiting) = (Vec::<Binding>::new(), equations.to_vec());
    while !waiting.is_empty() {
        let is_ready =
            |it: &Binding| !waiting.iter().any(|other| it.term.free().contains(&other.var));
        let Some(index) = waiting.iter().position(is_ready) else { return Ok(None) };
        let Binding { var, term } = waiting.remove(index);
        let rate = match Bindings::new(solved.clone()) {
            Ok(known) => term.substitute(&known)?,
            Err(_) => term,
        };
        let Some(change) = integrator.change(&rate)? else { return Ok(None) };
        solved.push(Binding::new(&var, Term::from(&var) + change));
    }
    let solved = Bindings::new(solved)?;
    Ok(equations.iter().map(|equation| solved.get(&equation.var).cloned()).collect())
}

struct Integrator<'a> {
    atoms: Atoms,
    time: &'a Var,
    budget: &'a Budget,
}

impl Integrator<'_> {
    fn read(&mut self, term: &Term) -> Result<Polynomial> {
        let time = self.time;
        Ok(self.atoms.expand(term, self.budget, &|it| !it.free().contains(time))?)
    }

    fn atom(&mut self, term: &Term) -> Polynomial {
        Polynomial::var(self.atoms.index(term))
    }

    /// The atoms other than time that change with it.
    fn waves(&self, polynomial: &Polynomial) -> Vec<usize> {
        let is_wave = |it: &Term| it.free().contains(self.time) && *it != Term::from(self.time);
        polynomial
            .variables()
            .into_iter()
            .filter(|&var| is_wave(&self.atoms.terms()[var]))
            .collect()
    }

    /// The integral of `rate` from zero.
    fn change(&mut self, rate: &Term) -> Result<Option<Term>> {
        let (time, mut rate) = (self.atoms.index(&Term::from(self.time)), self.read(rate)?);
        let mut integral = Polynomial::zero();
        for wave in self.waves(&rate) {
            let [rest, factor] = &rate.coefficients_in(wave)[..] else { return Ok(None) };
            let Some(part) = self.by_parts(factor, wave, time)? else { return Ok(None) };
            (integral, rate) = (integral + part, rest.clone());
        }
        Ok(Some(self.atoms.term(&(integral + rate.integral(time)))))
    }

    /// The integral from zero of a polynomial `factor` times the atom `wave`.
    fn by_parts(
        &mut self,
        factor: &Polynomial,
        wave: usize,
        time: usize,
    ) -> Result<Option<Polynomial>> {
        let wave = self.atoms.terms()[wave].clone();
        let Some((mut function @ (Exp | Sin | Cos), argument)) = Function::applied_in(&wave) else {
            return Ok(None);
        };
        let line = self.read(argument)?;
        let [start, speed] = &line.coefficients_in(time)[..] else { return Ok(None) };
        if !self.waves(&line).is_empty() || !self.waves(factor).is_empty() {
            return Ok(None);
        }
        let (start, period) = (self.atoms.term(start), Term::from(1) / self.atoms.term(speed));
        let (period, mut factor) = (self.read(&period)?, factor.clone());
        let mut integral = Polynomial::zero();
        while !factor.is_zero() {
            factor = factor.mul_within(&period, self.budget)?;
            if function == Sin {
                factor = -factor;
            }
            function = function.partner();
            let at_first = factor.substitute(time, &Polynomial::zero());
            integral = integral + &factor * &self.atom(&function.of(argument))
                - at_first * self.atom(&function.of(&start));
            factor = -factor.derivative(time);
        }
        Ok(Some(integral))
    }
}
