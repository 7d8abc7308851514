//! Instances that the shape of a quantified formula suggests, whatever the state.

use dlproof_kernel::{Expr, Formula, FormulaKind, Relation, Term, TermKind, Var};

use crate::syntax::Function;

/// The most ends at which a quantifier is instantiated unasked.
const MAX_ENDS: usize = 2;

/// The most variables that are tried because they meet a guard.
const MAX_ANALOGUES: usize = 4;

/// The comparisons of a formula, and the variables that it binds, outermost first.
#[derive(Default)]
pub(super) struct Parts {
    pub comparisons: Vec<(Relation, Term, Term)>,
    pub bound: Vec<Var>,
}

impl Parts {
    pub fn of(formula: &Formula) -> Parts {
        let (mut parts, mut pending) = (Parts::default(), vec![formula]);
        while let Some(formula) = pending.pop() {
            match formula.kind() {
                FormulaKind::Compare(relation, a, b) => {
                    parts.comparisons.push((*relation, a.clone(), b.clone()))
                }
                FormulaKind::Not(p) => pending.push(p),
                FormulaKind::Binary(_, p, q) => pending.extend([q, p]),
                FormulaKind::Quantified(_, var, p) => {
                    parts.bound.push(var.clone());
                    pending.push(p);
                }
                _ => {}
            }
        }
        parts
    }
}

/// The different variables that the first quantifier and those of its kind right after it bind, and what follows.
pub(super) fn row(formula: &Formula) -> (Vec<Var>, &Formula) {
    let (mut vars, mut body, mut kind) = (Vec::new(), formula, None);
    while let FormulaKind::Quantified(quantifier, var, rest) = body.kind()
        && kind.get_or_insert(quantifier) == &quantifier
        && !vars.contains(var)
    {
        vars.push(var.clone());
        body = rest;
    }
    (vars, body)
}

/// The first terms with which `body` compares `var` weakly, as in `0 <= s & s <= t -> ...`.
pub(super) fn ends(var: &Var, body: &Formula) -> Vec<Term> {
    let (Parts { comparisons, bound }, own, mut ends) =
        (Parts::of(body), Term::from(var), Vec::new());
    for (relation, a, b) in comparisons {
        let end = if a == own {
            b
        } else if b == own {
            a
        } else {
            continue;
        };
        let closed = bound.iter().chain([var]).all(|var| !end.free().contains(var));
        if closed
            && matches!(relation, Relation::Le | Relation::Ge | Relation::Eq)
            && !ends.contains(&end)
        {
            ends.push(end);
        }
    }
    ends.truncate(MAX_ENDS);
    ends
}

/// The variables of which `facts` say what the first comparison in `body` says of `var`, and the sums
/// of two. Those that `body` reads are its parameters, and do not count.
pub(super) fn analogues<'a>(
    var: &Var,
    body: &Formula,
    facts: impl Iterator<Item = &'a Formula>,
) -> Vec<Term> {
    let (own, parts) = (Term::from(var), Parts::of(body));
    let Some((relation, left, right)) = parts.comparisons.first() else { return Vec::new() };
    let analogue = |fact: &Formula| {
        let FormulaKind::Compare(other, a, b) = fact.kind() else { return None };
        let term = if *left == own && b == right {
            a
        } else if *right == own && a == left {
            b
        } else {
            return None;
        };
        let is_new = matches!(term.kind(), TermKind::Var(name) if name == var || !body.free().contains(name));
        (other == relation && is_new).then(|| term.clone())
    };
    let mut terms: Vec<_> = facts.filter_map(analogue).collect();
    terms.drain(..terms.len().saturating_sub(MAX_ANALOGUES));
    let sums: Vec<_> = (0..terms.len())
        .flat_map(|j| (0..j).map(move |i| (i, j)))
        .map(|(i, j)| &terms[i] + &terms[j])
        .collect();
    terms.extend(sums);
    terms
}

/// Whether `var` occurs under a symbol or a transcendental function.
pub(super) fn is_argument(var: &Var, expr: &Expr) -> bool {
    let applies = match expr {
        Expr::Term(term) => {
            matches!(term.kind(), TermKind::Apply(..)) || Function::applied_in(term).is_some()
        }
        Expr::Formula(formula) => matches!(formula.kind(), FormulaKind::Predicate(..)),
        Expr::Program(_) => return false,
    };
    expr.free().contains(var)
        && (applies || expr.children().iter().any(|child| is_argument(var, child)))
}
