//! Comparing the shapes of expressions.

use dlproof_kernel::{
    Error, Expr, Formula, FormulaKind, Program, ProgramKind, Rewriter, Symbol, Term, TermKind,
};

/// Whether `expr` is `pattern` with something for each wildcard.
pub(crate) fn matches(pattern: &Expr, expr: &Expr) -> bool {
    walk(pattern, expr, &mut |pattern, _| is_wildcard(pattern).then_some(true))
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
            None if operator(&pattern) == operator(&expr) => {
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

/// The expression with all its children blanked out.
fn operator(expr: &Expr) -> Result<Expr, Error> {
    struct Blank;
    impl Rewriter for Blank {
        fn term(&mut self, _: &Term) -> Result<Term, Error> {
            Ok(0.into())
        }
        fn formula(&mut self, _: &Formula) -> Result<Formula, Error> {
            Ok(Formula::truth(true))
        }
        fn program(&mut self, _: &Program) -> Result<Program, Error> {
            Ok(Program::test(&Formula::truth(true)))
        }
    }
    Ok(match expr {
        Expr::Term(term) => Expr::Term(term.map(&mut Blank)?),
        Expr::Formula(formula) => Expr::Formula(formula.map(&mut Blank)?),
        Expr::Program(program) => Expr::Program(program.map(&mut Blank)?),
    })
}
