//! Bounding one function by a multiple of a power of another. Such bounds stand in for the compactness by which
//! a textbook gets its constants.

use super::design::{Space, distinct};
use super::probe::{Area, Probe};
use super::reasoner::{Known, Reasoner, is_name};
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::syntax::atoms::{Atoms, numeral, sum};
use crate::syntax::{Shape, nodes};
use crate::{Error, Goal};
use dlproof_algebra::{Monomial, Rational};
use dlproof_kernel::Relation::{Ge, Gt, Le};
use dlproof_kernel::{Binary, Formula, Term};

const HIGHEST_POWER: u32 = 4;
/// The binary logarithms of two distances at which a ratio is compared, to see if it tends to zero.
const SHELLS: [i32; 2] = [8, 12];

/// Two terms that are positive away from the centre, within a domain.
#[derive(PartialEq)]
pub(super) struct Pair {
    pub(super) small: Term,
    pub(super) large: Term,
    pub(super) domain: Formula,
}

/// `factor * min(small, small^power) <= large`, for each of some pairs.
pub(super) struct Comparison {
    pub(super) factor: Term,
    pub(super) power: u32,
    /// For each pair, what says so.
    pub(super) facts: Vec<Vec<Known>>,
}

pub(super) struct Comparer<'a> {
    pub(super) probe: &'a Probe<'a>,
    pub(super) reasoner: &'a Reasoner<'a>,
    pub(super) space: &'a Space,
}

pub(super) fn power(term: &Term, exponent: u32) -> Term {
    if exponent == 1 { term.clone() } else { term.pow(exponent) }
}

pub(super) fn least_of(terms: impl IntoIterator<Item = Term>) -> Term {
    distinct(terms).into_iter().reduce(|a, b| Binary::Min.of(a, b)).unwrap_or_else(|| 1.into())
}

impl Comparer<'_> {
    /// The least `n` for which `large/small^n` seems not to vanish at the centre; or, `far` from it, `large^n/small`.
    pub(super) fn order(&self, pairs: &[Pair], far: bool) -> Result<u32> {
        let lasts = |Pair { small, large, domain }: &Pair, n: u32| -> Result<bool> {
            let ratio =
                |a: f64, b: f64| if far { b.powi(n as i32) / a } else { b / a.powi(n as i32) };
            let [first, second] = SHELLS.map(|shell| {
                let scale = if far { shell } else { -shell - self.space.depth.unwrap_or(0) / 2 };
                let area = Area {
                    measured: self.space.variables.clone(),
                    scales: scale..=scale,
                    condition: domain.clone(),
                };
                self.probe.least([small, large], ratio, &area, f64::MIN_POSITIVE)
            });
            let (first, second) = (first?, second?);
            Ok(first > 0.0 && second >= first / 16.0)
        };
        let mut order = 1;
        for pair in pairs {
            while !lasts(pair, order)? {
                order += 1;
                if order > HIGHEST_POWER {
                    return Err(Error::Unfit((&pair.large).into(), "is not positive definite"));
                }
            }
        }
        Ok(order)
    }

    /// Proves the comparison: with a numeral if that will do, and else with a new variable for a term in the parameters.
    pub(super) fn compare(
        &self,
        goal: &mut Goal,
        pairs: &[Pair],
        power: u32,
    ) -> Result<Comparison> {
        let mut estimate = f64::INFINITY;
        for Pair { small, large, domain } in pairs {
            let ratio = |a: f64, b: f64| b / a.min(a.powi(power as i32));
            estimate = estimate.min(self.probe.least(
                [small, large],
                ratio,
                &self.space.area(domain),
                0.0,
            )?);
        }
        let mut failure = Error::Unfit((&pairs[0].large).into(), "is not positive definite");
        if estimate <= 0.0 {
            return Err(failure);
        }
        for share in [0.5, 0.02] {
            let value = share * estimate.min(1e6);
            let factor =
                numeral(&Rational::approximate(value, value / 4.0).ok_or(Error::Exhausted)?);
            match self.confirm(goal, pairs, factor, power) {
                Err(error) if !error.is_interruption() => failure = error,
                outcome => return outcome,
            }
        }
        let limits =
            pairs.iter().map(|pair| self.limits(pair)).collect::<Result<Vec<_>>>()?.concat();
        let is_parametric =
            limits.iter().flat_map(|(a, b)| nodes(a).chain(nodes(b))).any(|node| is_name(&node));
        if power > 1 || !is_parametric {
            return Err(failure);
        }
        let value = least_of(limits.iter().map(|(a, b)| if a.is(1) { b.clone() } else { b / a }));
        let property =
            |k: &Term| limits.iter().map(|(a, b)| Le.of(k * a, b)).chain([Gt.of(k, 0)]).collect();
        let factor = self.reasoner.choose(goal, "k", value, property)?;
        self.confirm(goal, pairs, factor, power)
    }

    fn confirm(&self, goal: &Goal, pairs: &[Pair], factor: Term, power: u32) -> Result<Comparison> {
        let facts = |Pair { small, large, domain }: &Pair| {
            let above = |small: Term| Le.of(&factor * small, large);
            let claims = match power {
                1 => vec![above(small.clone())],
                _ if self.space.depth.is_some() && *small == self.space.norm => {
                    vec![above(small.pow(power))]
                }
                _ => vec![
                    Le.of(small, 1).implies(&above(small.pow(power))),
                    Ge.of(small, 1).implies(&above(small.clone())),
                ],
            };
            claims.iter().map(|claim| self.in_space(goal, domain, claim)).collect()
        };
        let facts = pairs.iter().map(facts).collect::<Result<_>>()?;
        Ok(Comparison { factor, power, facts })
    }

    /// Proves a claim within a domain, everywhere if that is easy and else in the space's ball.
    pub(super) fn in_space(&self, goal: &Goal, domain: &Formula, claim: &Formula) -> Result<Known> {
        let claim = if domain.is_truth(true) { claim.clone() } else { domain.implies(claim) };
        let Some(inside) = self.space.inside() else {
            return self.reasoner.establish(goal, &claim);
        };
        let cx = &self.reasoner.cx.at_most(Effort::Normal);
        let briefly = Reasoner { cx, ..self.reasoner.clone() };
        match attempt(briefly.establish(goal, &claim))? {
            Some(known) => Ok(known),
            None => self.reasoner.establish(goal, &inside.implies(&claim)),
        }
    }

    /// Terms `(a, b)` such that each `k` with all `k*a <= b` makes `k*small <= large`, if these are quadratic forms.
    /// A form is below its trace times the norm; in the plane, it is above that times determinant over trace.
    fn limits(&self, pair: &Pair) -> Result<Vec<(Term, Term)>> {
        let (small, large) = (self.form(&pair.small)?, self.form(&pair.large)?);
        let trace = |form: &Form| sum(form.diagonal.clone());
        Ok(match (small.across.as_slice(), large.across.as_slice(), large.diagonal.as_slice()) {
            (_, [b], [a, c]) => vec![(trace(&small) * trace(&large), a * c - b.pow(2) / 4)],
            ([], ..) => small.diagonal.into_iter().zip(large.diagonal).collect(),
            _ => large.diagonal.iter().map(|entry| (trace(&small), entry.clone())).collect(),
        })
    }

    fn form(&self, term: &Term) -> Result<Form> {
        let (mut atoms, dimension) = (Atoms::default(), self.space.variables.len());
        self.space.variables.iter().for_each(|var| _ = atoms.index(&Term::from(var)));
        let whole = atoms.polynomial(&self.probe.centred(term)?, &self.probe.cx.budget)?;
        let is_parameter = |atom: usize| !atoms.terms()[atom].free().meets(self.reasoner.changing);
        let coefficient = |i: usize, j: usize| {
            let wanted = &Monomial::var(i) * &Monomial::var(j);
            let terms = whole
                .terms()
                .iter()
                .filter_map(|(it, value)| Some((it.divide(&wanted)?, value.clone())));
            let constant =
                terms.filter(|(rest, _)| rest.powers().all(|(atom, _)| is_parameter(atom)));
            atoms.in_order(&Vec::from_iter(constant))
        };
        let across = (0..dimension)
            .flat_map(|j| (0..j).map(move |i| (i, j)))
            .map(|(i, j)| coefficient(i, j));
        let across = across.filter(|it| !it.is(0)).collect();
        Ok(Form { diagonal: (0..dimension).map(|i| coefficient(i, i)).collect(), across })
    }
}

/// The coefficients of a quadratic form: of the squares, and of those other products that occur.
struct Form {
    diagonal: Vec<Term>,
    across: Vec<Term>,
}
