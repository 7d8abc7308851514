//! Candidates for Lyapunov functions.

use super::probe::Probe;
use super::statement::{Statement, below};
use super::system::{Flow, evolving};
use crate::error::Result;
use crate::syntax::atoms::{Atoms, sum};
use crate::syntax::nodes;
use dlproof_algebra::{Mode, Monomial, Polynomial, Rational, VectorField};
use dlproof_kernel::{Binary, Bindings, Connective, Expr, Term, TermKind, Var, Variables};
use std::collections::HashSet;

/// No more functions are taken from the hints.
const MOST_HINTS: usize = 12;

pub(super) struct Candidates<'a> {
    probe: &'a Probe<'a>,
    statement: &'a Statement,
    /// The flows that can run near the centre.
    flows: Vec<&'a Flow>,
    /// The variables of the target, and then all that evolve and on which their future depends.
    state: Vec<Var>,
}

impl<'a> Candidates<'a> {
    pub(super) fn new(probe: &'a Probe, statement: &'a Statement, flows: &'a [Flow]) -> Self {
        let mut state = Vec::from_iter(statement.target.centre.iter().map(|it| it.var.clone()));
        let is_far = |(small, large): (&Term, &Term)| {
            let margin = large - small;
            let is_observed = |var: &Var| state.contains(var) || !statement.changing.contains(var);
            margin.free().to_vec().iter().all(is_observed)
                && probe.centred(&margin).is_ok_and(|margin| probe.value(&margin, &[]) < 0.0)
        };
        let is_near = |flow: &&Flow| {
            !flow.ode.domain.operands(Connective::And).iter().filter_map(below).any(is_far)
        };
        let (flows, evolving) =
            (Vec::from_iter(flows.iter().filter(is_near)), evolving(&statement.program));
        let mut next = 0;
        while let Some(var) = state.get(next).cloned() {
            let rates = flows.iter().filter_map(|flow| flow.ode.equations.get(&var));
            for read in rates.flat_map(|rate| rate.free().to_vec()) {
                if evolving.contains(&read) && !state.contains(&read) {
                    state.push(read);
                }
            }
            next += 1;
        }
        Self { probe, statement, flows, state }
    }

    /// Those that take no search: the hints', the norm, and energies.
    pub(super) fn at_hand(&self, known: &Variables) -> Result<Vec<Term>> {
        let mut found = self.hinted(known)?;
        found.push(self.statement.target.norm.clone());
        for flow in &self.flows {
            found.extend(
                self.energy(flow)?
                    .into_iter()
                    .chain(self.balances(flow)?)
                    .chain(self.planar(flow)?),
            );
        }
        Ok(found)
    }

    /// The largest parts of the hints that are zero at the centre and positive beside it.
    fn hinted(&self, known: &Variables) -> Result<Vec<Term>> {
        let mut pending = Vec::from_iter(
            self.probe.cx.hints.candidates.iter().rev().map(|hint| hint.expr.clone()),
        );
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        while let Some(expr) = pending.pop().filter(|_| found.len() < MOST_HINTS) {
            self.probe.cx.budget.spend(5)?;
            match &expr {
                Expr::Term(term) if !seen.insert(term.clone()) => {}
                Expr::Term(term) if self.looks_definite(term, known)? => found.push(term.clone()),
                _ => pending.extend(expr.children().into_iter().rev()),
            }
        }
        Ok(found)
    }

    fn looks_definite(&self, term: &Term, known: &Variables) -> Result<bool> {
        let is_parameter =
            |var: &Var| known.contains(var) && !self.statement.changing.contains(var);
        let (_, read): (Vec<_>, Vec<_>) = term.free().to_vec().into_iter().partition(is_parameter);
        if !self.statement.target.centre.iter().all(|it| read.contains(&it.var))
            || !read.iter().all(|var| self.state.contains(var))
        {
            return Ok(false);
        }
        self.probe.cx.budget.spend(term.size() as u64)?;
        let term = self.probe.centred(term)?;
        let rises = |var: &Var| {
            [-0.125, 0.125].iter().all(|x| self.probe.value(&term, &[(var.clone(), *x)]) > 0.0)
        };
        Ok(self.probe.value(&term, &[]) == 0.0 && read.iter().all(rises))
    }

    /// The squares of the variables, each times the parameter that divides its rate, such as a mass or a capacity.
    fn energy(&self, flow: &Flow) -> Result<Option<Term>> {
        let inertia = |var: &Var| {
            nodes(flow.ode.equations.get(var)?).find_map(|node| match &node {
                Expr::Term(part) if let TermKind::Binary(Binary::Div, _, divisor) = part.kind() => {
                    Some(divisor.clone()).filter(|it| !it.free().meets(&self.statement.changing))
                }
                _ => None,
            })
        };
        let square = |var: &Var| {
            inertia(var).into_iter().fold(Term::from(var).pow(2), |square, it| it * square)
        };
        let has_inertia = self.state.iter().any(|var| inertia(var).is_some());
        has_inertia.then(|| self.probe.uncentred(&sum(self.state.iter().map(square)))).transpose()
    }

    /// Weighted squares in whose derivative the couplings cancel: `x' = p*y + ..` and `y' = -q*x + ..` give
    /// `q*x^2 + p*y^2`. Each further variable is weighed against an earlier one, and gives another candidate.
    fn balances(&self, flow: &Flow) -> Result<Vec<Term>> {
        let (mut atoms, dimension) = (self.atoms(), self.state.len());
        let rates = self.rates(flow, &mut atoms)?;
        let coupling = |from: usize, to: usize| {
            let across = rates[to].filter(|it| it.exponent(from) == 1 && it.exponent(to) == 0);
            let degree = |it: &Monomial| (0..dimension).map(|var| it.exponent(var)).sum::<u32>();
            let (lowest, one) = (across.monomials().map(degree).min(), Rational::ONE);
            let factor = across
                .filter(|it| Some(degree(it)) == lowest)
                .assign(|atom| (atom < dimension).then_some(&one));
            let size = self.probe.value(&atoms.term(&factor), &[]);
            (size != 0.0).then(|| if size < 0.0 { -factor } else { factor })
        };
        let (mut weights, mut found) = (vec![Polynomial::one()], Vec::new());
        for new in 1..dimension {
            let link = |old| Some((old, coupling(new, old)?, coupling(old, new)?));
            let Some((old, p, q)) = (0..new).find_map(link) else { break };
            self.probe
                .cx
                .budget
                .spend(weights.iter().map(|it| it.product_cost(&p) + it.product_cost(&q)).sum())?;
            weights =
                weights.iter().map(|weight| weight * &q).chain([&weights[old] * &p]).collect();
            if weights.len() >= self.statement.target.centre.len() {
                let square = |(weight, var): (&Polynomial, &Var)| {
                    atoms.term(weight) * Term::from(var).pow(2)
                };
                found
                    .push(self.probe.uncentred(&sum(weights.iter().zip(&self.state).map(square)))?);
            }
        }
        Ok(found)
    }

    /// For a linear part `A` in the plane, the form whose derivative is `2*trace(A)*det(A)` times the norm. Unlike
    /// the solution of a semidefinite program, it may have parameters.
    fn planar(&self, flow: &Flow) -> Result<Option<Term>> {
        let mut atoms = self.atoms();
        let Ok([f, g]) = <[Polynomial; 2]>::try_from(self.rates(flow, &mut atoms)?) else {
            return Ok(None);
        };
        let is_parameter =
            |(atom, _): (usize, u32)| !atoms.terms()[atom].free().meets(&self.statement.changing);
        let slopes = |rate: &Polynomial| {
            [0, 1].map(|var| rate.derivative(var).filter(|it| it.powers().all(is_parameter)))
        };
        let ([a, b], [c, d], [x, y]) = (slopes(&f), slopes(&g), [0, 1].map(Polynomial::var));
        if [&a, &b, &c, &d].iter().all(|it| it.is_constant()) {
            return Ok(None);
        }
        let form = (&a * &d - &b * &c) * (x.pow(2) + y.pow(2))
            + (&d * &x - &b * &y).pow(2)
            + (&c * &x - &a * &y).pow(2);
        self.probe.uncentred(&atoms.term(&form)).map(Some)
    }

    /// The flow's rates of the state around the centre.
    fn rates(&self, flow: &Flow, atoms: &mut Atoms) -> Result<Vec<Polynomial>> {
        let rate = |var| match flow.ode.equations.get(var) {
            Some(rate) => Ok(atoms.polynomial(&self.probe.centred(rate)?, &self.probe.cx.budget)?),
            None => Ok(Polynomial::zero()),
        };
        self.state.iter().map(rate).collect()
    }

    /// A quadratic form that falls along all the linearised flows.
    pub(super) fn common(&self) -> Result<Vec<Term>> {
        self.solved(Self::linearised, |modes| Mode::common_form(modes, &self.probe.cx.budget))
    }

    /// A function that falls along the flows as they are, if they are polynomial.
    pub(super) fn global(&self) -> Result<Vec<Term>> {
        self.solved(Self::polynomial, |modes| Mode::global_function(modes, &self.probe.cx.budget))
    }

    /// Forms that agree where the domains of the linearised flows meet.
    pub(super) fn continuous(&self) -> Result<Vec<Term>> {
        let budget = &self.probe.cx.budget;
        self.solved(Self::linearised, |modes| {
            Ok(Mode::continuous_forms(modes, budget)?.unwrap_or_default())
        })
    }

    /// For each linearised flow, the forms that fall fastest along it.
    pub(super) fn fastest(&self) -> Result<Vec<Term>> {
        self.solved(Self::linearised, |modes| {
            let forms = modes.iter().map(|mode| mode.fastest_forms(&self.probe.cx.budget));
            Ok(forms.collect::<std::result::Result<Vec<_>, _>>()?.concat())
        })
    }

    fn solved<T: IntoIterator<Item = Polynomial>>(
        &self,
        rate: impl Fn(&Self, &Term) -> Result<Option<Polynomial>>,
        solve: impl FnOnce(&[Mode]) -> std::result::Result<T, dlproof_algebra::Stop>,
    ) -> Result<Vec<Term>> {
        let mut modes = Vec::new();
        for flow in &self.flows {
            let of = |var| {
                flow.ode
                    .equations
                    .get(var)
                    .map_or(Ok(Some(Polynomial::zero())), |it| rate(self, it))
            };
            let Some(rates) = self.state.iter().map(of).collect::<Result<Option<_>>>()? else {
                return Ok(vec![]);
            };
            modes.push(Mode { field: VectorField { rates }, cone: self.cone(flow)? });
        }
        if modes.is_empty() {
            return Ok(vec![]);
        }
        solve(&modes)?.into_iter().map(|it| self.probe.uncentred(&self.atoms().term(&it))).collect()
    }

    /// Numbers the state's variables first.
    fn atoms(&self) -> Atoms {
        let mut atoms = Atoms::default();
        self.state.iter().for_each(|var| _ = atoms.index(&Term::from(var)));
        atoms
    }

    /// The term around the centre, if it is a polynomial in the state alone.
    fn polynomial(&self, term: &Term) -> Result<Option<Polynomial>> {
        let polynomial =
            self.atoms().polynomial(&self.probe.centred(term)?, &self.probe.cx.budget)?;
        Ok(polynomial.variables().iter().all(|atom| *atom < self.state.len()).then_some(polynomial))
    }

    /// The linear part of the term at the centre, with sample values for the parameters.
    fn linearised(&self, term: &Term) -> Result<Option<Polynomial>> {
        let term = self.probe.centred(term)?;
        let slope = |(index, var): (usize, &Var)| {
            let value = self.probe.value(&Bindings::one(var, 1).derivative(&term).ok()?, &[]);
            Some((Monomial::var(index), Rational::approximate(value, 1e-9 * value.abs())?))
        };
        Ok(self
            .state
            .iter()
            .enumerate()
            .map(slope)
            .collect::<Option<Vec<_>>>()
            .map(Polynomial::from_terms))
    }

    /// The linear and quadratic forms that the domain keeps from being negative.
    fn cone(&self, flow: &Flow) -> Result<Vec<Polynomial>> {
        let mut cone = Vec::new();
        for (small, large) in flow.ode.domain.operands(Connective::And).iter().filter_map(below) {
            let is_form = |it: &Polynomial| {
                [1, 2].contains(&it.degree())
                    && it.monomials().all(|term| term.degree() == it.degree())
            };
            cone.extend(self.polynomial(&(large - small))?.filter(is_form));
        }
        Ok(cone)
    }
}
