//! Comparisons with `abs`, `min` or `max`, as cases without them. A model of a kink is coarse all over a link,
//! while the cases can be decided on any part of it.

use super::truth::with_atoms;
use crate::syntax::nodes;
use dlproof_kernel::Relation::{Ge, Le};
use dlproof_kernel::{self as kernel, Binary, Expr, Formula, Rewriter, Term, TermKind, Unary};

/// Of one comparison, so many kinks are taken apart.
const MOST_KINKS: usize = 3;

/// A term with a kink, and each condition with the value under it.
fn cases(node: Expr) -> Option<(Term, [(Formula, Term); 2])> {
    let Expr::Term(term) = node else { return None };
    let cases = match term.kind() {
        TermKind::Unary(Unary::Abs, a) => [(Ge.of(a, 0), a.clone()), (Le.of(a, 0), -a)],
        TermKind::Binary(Binary::Min, a, b) => [(Le.of(a, b), a.clone()), (Ge.of(a, b), b.clone())],
        TermKind::Binary(Binary::Max, a, b) => [(Ge.of(a, b), a.clone()), (Le.of(a, b), b.clone())],
        _ => return None,
    };
    Some((term, cases))
}

struct Replacing<'a> {
    kink: &'a Term,
    value: Term,
}

impl Rewriter for Replacing<'_> {
    fn term(&mut self, term: &Term) -> Result<Term, kernel::Error> {
        if term == self.kink { Ok(self.value.clone()) } else { term.map(self) }
    }
}

fn by_cases(comparison: &Formula, most: usize) -> Option<Formula> {
    let (kink, cases) = nodes(comparison).find_map(cases).filter(|_| most > 0)?;
    let case = |(condition, value): (Formula, Term)| {
        let rest = Replacing { kink: &kink, value }.formula(comparison).ok()?;
        Some(condition.implies(&by_cases(&rest, most - 1).unwrap_or(rest)))
    };
    cases.into_iter().map(case).collect::<Option<Vec<_>>>().map(Formula::all)
}

/// An equivalent formula, with the kinks of its `readable` comparisons taken apart.
pub(super) fn without_kinks(formula: &Formula, is_readable: impl Fn(&Formula) -> bool) -> Formula {
    with_atoms(formula, &|atom| is_readable(atom).then(|| by_cases(atom, MOST_KINKS)).flatten())
}
