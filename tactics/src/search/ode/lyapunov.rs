//! Sets around an equilibrium that runs enter and do not leave: the sublevel sets of a quadratic Lyapunov function of
//! the linearised system.

use crate::error::{Result, attempt};
use crate::ode::induction::signed;
use crate::ode::signs::signs_of;
use crate::ode::solution::polynomial_rates;
use crate::proof::Effort;
use crate::syntax::Shape;
use crate::syntax::atoms::{Atoms, numeral};
use crate::{Context, Goal};
use dlproof_algebra::{Budget, Matrix, Monomial, Polynomial, Rational};
use dlproof_kernel::Relation::Le;
use dlproof_kernel::{Binary, Binding, Bindings, Formula, Sequent, Term, Var};

/// Larger systems are not tried.
pub(crate) const MAX_VARIABLES: usize = 6;

/// Rounded coefficients are multiples of the reciprocal of this.
const GRID: i64 = 100;

/// The level is lowered by a factor of four, at most this often.
const MAX_SHRINKINGS: i32 = 10;

/// A set `V <= c` within the arithmetic `target`, for the equations on which that depends.
pub(crate) fn sublevel_set(cx: &Context, goal: &Goal, target: &Formula) -> Result<Option<Formula>> {
    let equations = &goal.ode_claim()?.0.equations;
    let Some(system) = subsystem(equations, target) else { return Ok(None) };
    let Some((_, rates)) = polynomial_rates(cx, &system)? else { return Ok(None) };
    if rates.iter().flat_map(Polynomial::variables).any(|var| var >= system.len()) {
        return Ok(None);
    }
    let Some(rest) = equilibrium(&rates, &cx.budget)? else { return Ok(None) };
    let linear = |row: usize| -> Polynomial {
        let slope = |var| Polynomial::var(var).scale(&rates[row].derivative(var).evaluate(&rest));
        (0..rates.len()).map(slope).sum()
    };
    let change = |i, j| linear(i) * Polynomial::var(j) + Polynomial::var(i) * linear(j);
    let Some(form) = Quadratic::falling(rates.len(), change, &cx.budget)? else { return Ok(None) };
    let function = form.term(&Vec::from_iter(system.iter().map(|it| it.var.clone())), &rest);
    let at_rest = Bindings::new(
        system.iter().zip(&rest).map(|(it, value)| Binding::new(&it.var, numeral(value))),
    )?;
    let faces = signs_of(target);
    let mut atoms = Atoms::default();
    let mut rooms = Vec::new();
    for e in faces.iter().filter_map(signed).filter(|e| e.free().meets(&system.variables())) {
        let is_linear = atoms.polynomial(e, &cx.budget)?.degree() <= 1;
        let room = atoms
            .polynomial(&e.substitute(&at_rest)?.pow(if is_linear { 2 } else { 1 }), &cx.budget)?;
        rooms.extend(Some(atoms.term(&room)).filter(|it| !rooms.contains(it)));
    }
    let Some(room) = rooms.into_iter().reduce(|a, b| Binary::Min.of(a, b)) else { return Ok(None) };
    let is_constant =
        |fact: &&Formula| !fact.has_modality() && !fact.free().meets(&equations.variables());
    for shrinking in 0..=MAX_SHRINKINGS {
        let set = Le.of(&function, &room * numeral(&Rational::power_of_two(-2 * shrinking)));
        let known = goal.hypotheses().iter().filter(is_constant).cloned().chain([set.clone()]);
        let inside = Goal::new(Sequent::new(known, [target.clone()]));
        if attempt(cx.at_most(Effort::Normal).arith(&inside))?.is_some() {
            return Ok(Some(set));
        }
    }
    Ok(None)
}

/// The equations that `target` depends on, if there are a few. One alone needs no such function.
fn subsystem(equations: &Bindings, target: &Formula) -> Option<Bindings> {
    let mut needed = target.free().clone();
    for _ in equations.iter() {
        let read = Vec::from_iter(equations.iter().filter(|it| needed.contains(&it.var)));
        needed = read.iter().fold(needed, |needed, it| needed.union(it.term.free()));
    }
    let system =
        Bindings::new(equations.iter().filter(|it| needed.contains(&it.var)).cloned()).ok()?;
    (2..=MAX_VARIABLES).contains(&system.len()).then_some(system)
}

/// The zero of the linear part of the rates, if it is one of the rates.
pub(crate) fn equilibrium(rates: &[Polynomial], budget: &Budget) -> Result<Option<Vec<Rational>>> {
    let mut matrix = Matrix::zero(rates.len(), rates.len());
    for (row, rate) in rates.iter().enumerate() {
        (0..rates.len()).for_each(|var| matrix[(row, var)] = rate.derivative(var).constant_term());
    }
    let constants = Vec::from_iter(rates.iter().map(|rate| -rate.constant_term()));
    let point = matrix.solve(&constants, budget)?;
    Ok(point.filter(|point| rates.iter().all(|rate| rate.evaluate(point).is_zero())))
}

/// A quadratic form.
pub(crate) struct Quadratic(Polynomial);

impl Quadratic {
    /// The form that changes by `-|x|^2`, given the `change` of each product of two variables.
    pub(crate) fn falling(
        size: usize,
        change: impl Fn(usize, usize) -> Polynomial,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let pairs = Vec::from_iter((0..size).flat_map(|i| (i..size).map(move |j| (i, j))));
        let product = |&(i, j): &(usize, usize)| {
            if i == j { Monomial::power(i, 2) } else { Monomial::from_powers([(i, 1), (j, 1)]) }
        };
        let mut matrix = Matrix::zero(pairs.len(), pairs.len());
        for (column, &(i, j)) in pairs.iter().enumerate() {
            let change = change(i, j);
            for (row, pair) in pairs.iter().enumerate() {
                matrix[(row, column)] = change.coefficient(&product(pair));
            }
        }
        let wanted = Vec::from_iter(pairs.iter().map(|(i, j)| Rational::from(-i64::from(i == j))));
        let Some(weights) = matrix.solve(&wanted, budget)? else { return Ok(None) };
        let is_positive =
            pairs.iter().zip(&weights).all(|((i, j), weight)| i != j || weight.is_positive());
        Ok(is_positive
            .then(|| Self(Polynomial::from_terms(pairs.iter().map(product).zip(weights)))))
    }

    /// With short coefficients, which changes its fall by little.
    pub(crate) fn rounded(&self) -> Self {
        let round =
            |weight: &Rational| (weight * &Rational::from(GRID)).floor() * Rational::new(1, GRID);
        Self(Polynomial::from_terms(
            self.0.terms().iter().map(|(product, weight)| (product.clone(), round(weight))),
        ))
    }

    /// The form of the offsets of `variables` from `centre`.
    pub(crate) fn term(&self, variables: &[Var], centre: &[Rational]) -> Term {
        let mut atoms = Atoms::default();
        for (var, value) in variables.iter().zip(centre) {
            atoms.alias(&if value.is_zero() {
                var.into()
            } else {
                Term::from(var) - numeral(value)
            });
        }
        atoms.term(&self.0)
    }
}
