//! Finding the user's definitions again in expanded expressions.

use std::collections::HashMap;

use dlproof_kernel::{Expr, FormulaKind, Term, TermKind, Var};

use crate::Scope;
use crate::resolve::Meaning;

#[derive(Clone, Debug, Default)]
pub(super) struct Abbreviations {
    plain: HashMap<Expr, String>,
    /// Larger bodies come first, since they say more.
    parametric: Vec<Parametric>,
}

#[derive(Clone, Debug)]
struct Parametric {
    name: String,
    parameters: Vec<Var>,
    body: Expr,
}

/// A definition's name with its arguments.
pub(super) struct Folded<'a> {
    pub(super) name: &'a str,
    pub(super) arguments: Vec<Term>,
}

impl Abbreviations {
    pub(super) fn of(scope: &Scope) -> Abbreviations {
        let mut found = Abbreviations::default();
        let mut names = scope.names();
        names.sort_by_key(|name| name.matches('.').count());
        for name in names {
            let Some(definition) = scope.definition(name) else { continue };
            let Meaning::Abbreviation(body, _) = &definition.meaning else { continue };
            // A body as small as `9` or `x > 0` also turns up where the user never meant the definition.
            match definition.parameters.clone().unwrap_or_default() {
                none if none.is_empty() && body.size() > 1 => {
                    found.plain.entry(body.clone()).or_insert_with(|| name.to_owned());
                }
                parameters if body.size() > 3 && !binds(body) => {
                    found.parametric.push(Parametric {
                        name: name.to_owned(),
                        parameters,
                        body: body.clone(),
                    });
                }
                _ => {}
            }
        }
        found.parametric.sort_by_key(|definition| std::cmp::Reverse(definition.body.size()));
        found
    }

    pub(super) fn fold(&self, expr: &Expr) -> Option<Folded<'_>> {
        let plain = self.plain.get(expr).map(|name| Folded { name, arguments: Vec::new() });
        plain.or_else(|| self.parametric.iter().find_map(|definition| definition.fold(expr)))
    }
}

/// Under a binder, putting in arguments is more than replacing, and a match would prove nothing.
fn binds(body: &Expr) -> bool {
    let mut pending = vec![body.clone()];
    while let Some(part) = pending.pop() {
        match &part {
            Expr::Term(_) => {}
            Expr::Formula(formula) if !matches!(formula.kind(), FormulaKind::Quantified(..)) => {
                pending.extend(part.children())
            }
            _ => return true,
        }
    }
    false
}

impl Parametric {
    fn fold(&self, expr: &Expr) -> Option<Folded<'_>> {
        if expr.size() < self.body.size() || !same_operator(&self.body, expr) {
            return None;
        }
        let mut values: Vec<Option<Term>> = vec![None; self.parameters.len()];
        let mut pending = vec![(self.body.clone(), expr.clone())];
        while let Some((pattern, target)) = pending.pop() {
            if let (Expr::Term(pattern), Expr::Term(target)) = (&pattern, &target)
                && let TermKind::Var(variable) = pattern.kind()
                && let Some(index) =
                    self.parameters.iter().position(|parameter| parameter == variable)
            {
                (values[index].get_or_insert_with(|| target.clone()) == target).then_some(())?;
            } else {
                same_operator(&pattern, &target).then_some(())?;
                pending.extend(pattern.children().into_iter().zip(target.children()));
            }
        }
        // Of a parameter that the body ignores, the argument is lost.
        Some(Folded { name: &self.name, arguments: values.into_iter().collect::<Option<_>>()? })
    }
}

/// Whether a part of a body without binders differs from an expression in its children at most.
fn same_operator(one: &Expr, other: &Expr) -> bool {
    match (one, other) {
        (Expr::Term(one), Expr::Term(other)) => match (one.kind(), other.kind()) {
            (TermKind::Unary(f, _), TermKind::Unary(g, _)) => f == g,
            (TermKind::Binary(f, ..), TermKind::Binary(g, ..)) => f == g,
            (TermKind::Power(_, m), TermKind::Power(_, n)) => m == n,
            (TermKind::Apply(f, a), TermKind::Apply(g, b)) => f == g && a.len() == b.len(),
            _ => one == other,
        },
        (Expr::Formula(one), Expr::Formula(other)) => match (one.kind(), other.kind()) {
            (FormulaKind::Compare(r, ..), FormulaKind::Compare(s, ..)) => r == s,
            (FormulaKind::Predicate(p, a), FormulaKind::Predicate(q, b)) => {
                p == q && a.len() == b.len()
            }
            (FormulaKind::Not(_), FormulaKind::Not(_)) => true,
            (FormulaKind::Binary(c, ..), FormulaKind::Binary(d, ..)) => c == d,
            _ => one == other,
        },
        _ => false,
    }
}
