//! Formulas in *sign form*: `e >= 0` and `e > 0`, joined by `&` and `|`. One with only weak signs is closed,
//! and one with only strict signs is open, wherever its terms are continuous.

use super::induction::{not_comparisons, opposite, signed};
use crate::derive::Fact;
use crate::error::Result;
use crate::syntax::Shape;
use crate::{Context, Error, Goal};
use dlproof_algebra::Rational;
use dlproof_kernel::Connective::{And, Iff, Implies, Or};
use dlproof_kernel::Relation::{self, Eq, Ge, Gt, Le, Lt, Ne};
use dlproof_kernel::{Binary, Formula, FormulaKind, Replacement, Substitution, Symbol};
use dlproof_kernel::{Term, TermKind, Unary};

/// Each `<->`, `abs`, `min` and `max` doubles the signs; there may be no more than these.
const MAX_SIGNS: usize = 64;

/// The sign form of the states where `formula` has the truth value `holds`. A sum with `abs`, `min` or `max`
/// in it becomes a sign for each branch.
pub(crate) fn sign_form(formula: &Formula, holds: bool) -> Result<Formula> {
    Reader { whole: formula, signs: 0 }.formula(formula, holds)
}

/// The signs that make `formula` true, once each. Those of its parts that have no sign form are left out.
pub(crate) fn signs_of(formula: &Formula) -> Vec<Formula> {
    let mut found = Vec::new();
    match (sign_form(formula, true), formula.joined(And).or(formula.joined(Or))) {
        (Ok(set), _) => {
            map_signs(&set, &mut |relation, e| {
                found.push(relation.of(e, 0));
                Formula::truth(true)
            });
        }
        (_, Some((p, q))) => found = [signs_of(p), signs_of(q)].concat(),
        _ => found.extend(
            formula.joined(Implies).into_iter().flat_map(|(p, q)| signs_of(&p.not().or(q))),
        ),
    }
    let mut seen = std::collections::HashSet::new();
    found.retain(|sign| seen.insert(sign.clone()));
    found
}

struct Reader<'a> {
    whole: &'a Formula,
    signs: usize,
}

impl Reader<'_> {
    fn formula(&mut self, formula: &Formula, holds: bool) -> Result<Formula> {
        Ok(match formula.kind() {
            FormulaKind::Truth(value) => {
                self.sign(Ge, &if *value == holds { 1 } else { -1 }.into())?
            }
            FormulaKind::Not(p) => self.formula(p, !holds)?,
            FormulaKind::Compare(relation, a, b) => {
                let (above, below) = (&difference(a, b), &difference(b, a));
                match if holds { *relation } else { opposite(*relation) } {
                    Eq => self.sign(Ge, above)?.and(&self.sign(Ge, below)?),
                    Ne => self.sign(Gt, above)?.or(&self.sign(Gt, below)?),
                    it @ (Ge | Gt) => self.sign(it, above)?,
                    Le => self.sign(Ge, below)?,
                    Lt => self.sign(Gt, below)?,
                }
            }
            FormulaKind::Binary(Iff, p, q) => {
                self.formula(&p.implies(q).and(&q.implies(p)), holds)?
            }
            FormulaKind::Binary(connective, p, q) => {
                let left = self.formula(p, holds != (*connective == Implies))?;
                let joint = if holds == (*connective == And) { And } else { Or };
                joint.of(&left, &self.formula(q, holds)?)
            }
            _ => return Err(not_comparisons(formula)),
        })
    }

    fn sign(&mut self, relation: Relation, e: &Term) -> Result<Formula> {
        self.signs += 1;
        if self.signs > 2 * MAX_SIGNS {
            return Err(Error::Unfit(self.whole.into(), "has too many cases"));
        }
        let Some(Extremum { is_max, of: [a, b] }) = Extremum::read(e) else {
            return Ok(relation.of(e, 0));
        };
        Ok(if is_max { Or } else { And }.of(&self.sign(relation, &a)?, &self.sign(relation, &b)?))
    }
}

fn difference(a: &Term, b: &Term) -> Term {
    match a.kind() {
        _ if b.is(0) => a.clone(),
        _ if !a.is(0) => a - b,
        _ => negation(b),
    }
}

/// `-term`, without a double negation.
pub(crate) fn negation(term: &Term) -> Term {
    if let TermKind::Unary(Unary::Neg, inner) = term.kind() { inner.clone() } else { -term }
}

/// A term as the larger or the smaller of two.
pub(super) struct Extremum {
    pub(super) is_max: bool,
    pub(super) of: [Term; 2],
}

impl Extremum {
    /// For `abs`, `min` and `max` themselves.
    pub(super) fn at_top(term: &Term) -> Option<Self> {
        match term.kind() {
            TermKind::Unary(Unary::Abs, a) => {
                Some(Self { is_max: true, of: [a.clone(), negation(a)] })
            }
            TermKind::Binary(which @ (Binary::Min | Binary::Max), a, b) => {
                Some(Self { is_max: *which == Binary::Max, of: [a.clone(), b.clone()] })
            }
            _ => None,
        }
    }

    /// Also through sums, and products with numerals.
    fn read(term: &Term) -> Option<Self> {
        let through = |inner: &Term, rises: bool, outer: &dyn Fn(Term) -> Term| {
            let Self { is_max, of } = Self::read(inner)?;
            Some(Self { is_max: is_max == rises, of: of.map(outer) })
        };
        let is_positive = |factor: &Term| match factor.kind() {
            TermKind::Number(number) => Some(Rational::from(number.value()).is_positive()),
            _ => None,
        };
        match term.kind() {
            _ if term.free().is_empty() => None,
            TermKind::Unary(Unary::Neg, a) => through(a, false, &|a| negation(&a)),
            TermKind::Binary(operator @ (Binary::Add | Binary::Sub), a, b) => {
                through(a, true, &|a| operator.of(a, b))
                    .or_else(|| through(b, *operator == Binary::Add, &|b| operator.of(a, b)))
            }
            TermKind::Binary(Binary::Mul, a, b) if is_positive(a).is_some() => {
                through(b, is_positive(a)?, &|b| a * b)
            }
            TermKind::Binary(operator @ (Binary::Mul | Binary::Div), a, b) if !b.is(0) => {
                through(a, is_positive(b)?, &|a| operator.of(a, b))
            }
            _ => Self::at_top(term),
        }
    }
}

/// The set with `change` made to each sign.
pub(super) fn map_signs(
    set: &Formula,
    change: &mut impl FnMut(Relation, &Term) -> Formula,
) -> Formula {
    match set.kind() {
        FormulaKind::Binary(connective, p, q) => {
            connective.of(&map_signs(p, change), &map_signs(q, change))
        }
        FormulaKind::Compare(relation, e, _) => change(*relation, e),
        _ => set.clone(),
    }
}

/// The set with every sign weak.
pub(super) fn closure(set: &Formula) -> Formula {
    map_signs(set, &mut |_, e| Ge.of(e, 0))
}

pub(crate) fn is_closed(set: &Formula) -> bool {
    closure(set) == *set
}

pub(super) fn is_open(set: &Formula) -> bool {
    map_signs(set, &mut |_, e| Gt.of(e, 0)) == *set
}

/// A term that is positive exactly where the strict signs would hold, and negative exactly outside the closure.
pub(crate) fn depth(set: &Formula) -> Term {
    match (set.joined(And), set.joined(Or)) {
        (Some((p, q)), _) => Binary::Min.of(depth(p), depth(q)),
        (_, Some((p, q))) => Binary::Max.of(depth(p), depth(q)),
        _ => signed(set).cloned().unwrap_or_else(|| 1.into()),
    }
}

/// A `statement` about sets that holds whatever their terms are. It is proved about constants, which keeps
/// the arithmetic linear.
pub(super) fn law_of_sets<const N: usize>(
    cx: &Context,
    sets: [&Formula; N],
    statement: impl Fn(&[Formula; N]) -> Formula,
) -> Result<Fact> {
    let mut bodies = Vec::new();
    let general = sets.map(|set| {
        map_signs(set, &mut |relation, e| {
            let symbol = Symbol::new(&format!("sign{}", bodies.len()));
            bodies.push(Replacement::Function(symbol.clone(), vec![], e.clone()));
            relation.of(Term::new(TermKind::Apply(symbol, vec![])), 0)
        })
    });
    let goal = Goal::of(statement(&general));
    cx.arith(&goal)?;
    Fact::instance(&goal, Substitution(bodies))
}
