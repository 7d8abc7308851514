//! Comparing the shapes of expressions.

use dlproof_kernel::{Expr, FormulaKind, Program, ProgramKind, Symbol, TermKind};

/// Whether `expr` is `pattern` with something for each wildcard.
pub(crate) fn matches(pattern: &Expr, expr: &Expr) -> bool {
    walk(pattern, expr, &mut |pattern, _| is_wildcard(pattern).then_some(true))
}

/// Whether two programs differ at most in their terms.
pub(crate) fn have_one_shape(one: &Program, other: &Program) -> bool {
    walk(&one.into(), &other.into(), &mut |part, _| matches!(part, Expr::Term(_)).then_some(true))
}

/// Compares two expressions node by node. Where `special` gives a verdict, it stands for the whole subtree.
pub(crate) fn walk(
    pattern: &Expr,
    expr: &Expr,
    special: &mut impl FnMut(&Expr, &Expr) -> Option<bool>,
) -> bool {
    let mut pending = vec![(pattern.clone(), expr.clone())];
    while let Some((pattern, expr)) = pending.pop() {
        match special(&pattern, &expr) {
            Some(true) => {}
            None if pattern.has_operator_of(&expr) => {
                pending.extend(pattern.children().into_iter().zip(expr.children()).rev());
            }
            _ => return false,
        }
    }
    true
}

fn is_wildcard(expr: &Expr) -> bool {
    let blank = |symbol: &Symbol| symbol.as_str() == "_";
    match expr {
        Expr::Term(term) => matches!(term.kind(), TermKind::Apply(symbol, _) if blank(symbol)),
        Expr::Formula(formula) => {
            matches!(formula.kind(), FormulaKind::Property(symbol) if blank(symbol))
        }
        Expr::Program(program) => {
            matches!(program.kind(), ProgramKind::Symbol(symbol) if blank(symbol))
        }
    }
}
