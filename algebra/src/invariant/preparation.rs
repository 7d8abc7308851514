//! Restating a problem's sets in the forms that the sources of invariants handle best.

use super::judge::BRIEFLY;
use super::knowledge::Knowledge;
use super::{Cut, Reason};
use crate::{Budget, Constraint, Polynomial, Rational, Signs, Stop, Var, variables_of};

/// Initial constraints beyond this degree make programs too large.
const HIGH_DEGREE: u32 = 6;
/// Unsafe cases are not split into more than this many.
const MAX_CASES: usize = 32;
/// Milliseconds for factoring a constraint.
const FACTORING: u64 = 2;

impl Knowledge<'_, '_> {
    /// Splits unsafe cases by the signs of factors, since their pieces often lie far apart.
    pub(super) fn split_cases(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (mut case, mut next) = (0, 0);
        while case < self.open.len() && self.open.len() < MAX_CASES {
            let Some(Constraint { polynomial, signs }) = self.open[case].get(next).cloned() else {
                (case, next) = (case + 1, 0);
                continue;
            };
            let factored = budget.within(FACTORING, |budget| polynomial.factor(budget))?;
            let mut moving =
                factored.into_iter().flat_map(|f| f.factors).filter(|f| self.field.moves(&f.0));
            let (Some((first, 1)), Some(_), true) =
                (moving.next(), moving.next(), signs.is_one_sided())
            else {
                next += 1;
                continue;
            };
            let rest = polynomial.quotient(&first);
            let has = |polynomial: &Polynomial, signs| Constraint {
                polynomial: polynomial.clone(),
                signs,
            };
            let above = if signs.is_strict() { Signs::POSITIVE } else { Signs::NONNEGATIVE };
            let [one, other] = match signs {
                Signs::ZERO => [vec![has(&first, signs)], vec![has(&rest, signs)]],
                _ => [
                    vec![has(&first, above), has(&rest, signs)],
                    vec![has(&first, -above), has(&rest, -signs)],
                ],
            };
            self.open[case].remove(next);
            self.open.push([&self.open[case][..], &other].concat());
            self.open[case].extend(one);
        }
        Ok(())
    }

    /// Makes cuts of the parameters' signs that follow only from what the start says of the state.
    pub(super) fn settle_parameter_signs(&mut self, budget: &Budget) -> Result<(), Stop> {
        let is_tied = |&var: &Var| {
            !self.field.evolves(var) && self.initial.iter().any(|c| c.polynomial.contains(var))
        };
        let tied: Vec<Var> = self.field.variables().into_iter().filter(is_tied).collect();
        for var in tied {
            let claims = [Signs::POSITIVE, Signs::NONNEGATIVE].into_iter().flat_map(|signs| {
                [Polynomial::var(var), -Polynomial::var(var)]
                    .map(|polynomial| Constraint { polynomial, signs })
            });
            for claim in claims {
                if self.starts.iter().all(|start| claim.polynomial.evaluate_f64(start) > -1e-9)
                    && self.holds_initially(&claim, BRIEFLY / 8, budget)?
                {
                    if !self.judge.is_empty(&[&[claim.negation()], &self.domain], 1, budget)? {
                        self.adopt(Cut {
                            claim: vec![claim],
                            reason: Reason::Darboux(Polynomial::zero()),
                        });
                    }
                    break;
                }
            }
        }
        Ok(())
    }

    /// Adds bounds that follow from initial constraints of high degree, to be used in their place.
    pub(super) fn enclose_start(&mut self, budget: &Budget) -> Result<(), Stop> {
        let high = self.initial.iter().filter(|c| c.polynomial.degree() > HIGH_DEGREE);
        let vars = variables_of(high.map(|c| &c.polynomial));
        for (var, sign) in vars.into_iter().flat_map(|var| [(var, 1), (var, -1)]) {
            let mut values: Vec<f64> =
                self.starts.iter().map(|start| sign as f64 * start[var]).collect();
            values.sort_by(f64::total_cmp);
            let [low, .., high] = values[..] else { break };
            for room in [0.1, 0.4, 1.5].map(|part| part * (high - low)) {
                let Some(level) = Rational::approximate(high + room, 0.5 * room) else { break };
                let polynomial = Polynomial::from(level) - Polynomial::var(var).scale(&sign.into());
                let bound = Constraint { polynomial, signs: Signs::NONNEGATIVE };
                if self.holds_initially(&bound, BRIEFLY, budget)? {
                    self.initial.push(bound);
                    break;
                }
            }
        }
        Ok(())
    }
}
