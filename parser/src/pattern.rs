//! Matching expressions against ones with holes: the patterns of scripts, and the bodies of definitions.

use dlproof_kernel::{Bindings, Expr, Formula, FormulaKind, Ode, ProgramKind, TermKind};

/// The symbol that a pattern has for `_`. No declaration can make this name.
pub(crate) const WILDCARD: &str = "_";

/// A formula in which `_` stands for any term, formula or program.
///
/// An ODE in a pattern need name only some of the equations, and without a domain it matches any.
#[derive(Clone, Debug)]
pub struct Pattern(Formula);

impl Pattern {
    pub(crate) fn new(formula: Formula) -> Pattern {
        Pattern(formula)
    }

    /// Whether the whole of a formula has this shape.
    pub fn matches(&self, formula: &Formula) -> bool {
        let mut pending = vec![(Expr::from(&self.0), Expr::from(formula))];
        while let Some((pattern, target)) = pending.pop() {
            if let (Some(wanted), Some(ode)) = (as_ode(&pattern), as_ode(&target)) {
                for equation in wanted.equations.iter() {
                    let Some(rate) = ode.equations.get(&equation.var) else { return false };
                    pending.push(((&equation.term).into(), rate.into()));
                }
                if wanted.domain != Formula::truth(true) {
                    pending.push(((&wanted.domain).into(), (&ode.domain).into()));
                }
            } else if same_operator(&pattern, &target) {
                pending.extend(pattern.children().into_iter().zip(target.children()));
            } else if !is_wildcard(&pattern) {
                return false;
            }
        }
        true
    }
}

fn as_ode(expr: &Expr) -> Option<&Ode> {
    let Expr::Program(program) = expr else { return None };
    if let ProgramKind::Ode(ode) = program.kind() { Some(ode) } else { None }
}

fn is_wildcard(expr: &Expr) -> bool {
    match expr {
        Expr::Term(term) => {
            matches!(term.kind(), TermKind::Apply(symbol, _) if symbol.as_str() == WILDCARD)
        }
        Expr::Formula(formula) => {
            matches!(formula.kind(), FormulaKind::Property(symbol) if symbol.as_str() == WILDCARD)
        }
        Expr::Program(program) => {
            matches!(program.kind(), ProgramKind::Symbol(symbol) if symbol.as_str() == WILDCARD)
        }
    }
}

/// Whether two expressions differ in their children at most.
pub(crate) fn same_operator(one: &Expr, other: &Expr) -> bool {
    let same_variables =
        |a: &Bindings, b: &Bindings| a.iter().map(|a| &a.var).eq(b.iter().map(|b| &b.var));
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
            (FormulaKind::Quantified(q, x, _), FormulaKind::Quantified(r, y, _)) => {
                q == r && x == y
            }
            (FormulaKind::Modal(m, ..), FormulaKind::Modal(n, ..)) => m == n,
            _ => one == other,
        },
        (Expr::Program(one), Expr::Program(other)) => match (one.kind(), other.kind()) {
            (ProgramKind::Assign(a), ProgramKind::Assign(b)) => same_variables(a, b),
            (ProgramKind::Ode(a), ProgramKind::Ode(b)) => {
                same_variables(&a.equations, &b.equations)
            }
            (ProgramKind::Test(_), ProgramKind::Test(_))
            | (ProgramKind::Sequence(..), ProgramKind::Sequence(..))
            | (ProgramKind::Choice(..), ProgramKind::Choice(..))
            | (ProgramKind::Loop(_), ProgramKind::Loop(_)) => true,
            _ => one == other,
        },
        _ => false,
    }
}
