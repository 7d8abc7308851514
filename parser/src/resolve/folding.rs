//! Finding the user's definitions again in expanded expressions.

use std::sync::Arc;

use dlproof_kernel::{Expr, FormulaKind, Term, TermKind, Variables};

use super::{Definition, Formal, Meaning, Passing, Scope};

/// The definitions of a scope by their bodies. It grows with the scope, so a printer costs nothing to make.
#[derive(Clone, Debug, Default)]
pub(super) struct Abbreviations {
    plain: im::HashMap<Expr, im::Vector<Abbreviation>>,
    parametric: im::Vector<Abbreviation>,
}

#[derive(Clone, Debug)]
struct Abbreviation {
    name: String,
    definition: Arc<Definition>,
}

/// A definition's name with its arguments.
pub(crate) struct Folded<'a> {
    pub(crate) name: &'a str,
    pub(crate) arguments: Vec<Term>,
}

impl Abbreviations {
    pub(super) fn add(&mut self, name: &str, definition: &Arc<Definition>) {
        let Meaning::Abbreviation(body, _) = &definition.meaning else { return };
        let abbreviation = Abbreviation { name: name.to_owned(), definition: definition.clone() };
        // A body as small as `9` or `a > 0` also turns up where the user never meant the definition.
        match definition.formals() {
            [] if body.size() > 1 => {
                self.plain.entry(body.clone()).or_default().push_back(abbreviation)
            }
            [_, ..] if body.size() > 3 => self.parametric.push_back(abbreviation),
            _ => {}
        }
    }
}

impl Scope {
    /// A use of a definition that expands to exactly this. Larger bodies say more, and unqualified names are shorter.
    /// A definition is left out if one of the text's `variables` has the name of a constant in it.
    pub(crate) fn fold(&self, expr: &Expr, variables: &Variables) -> Option<Folded<'_>> {
        let Abbreviations { plain, parametric } = &self.abbreviations;
        let found = plain.get(expr).into_iter().flatten().chain(parametric).filter_map(
            |Abbreviation { name, definition }| {
                let Meaning::Abbreviation(body, found) = &definition.meaning else { return None };
                let arguments = arguments(definition.formals(), body, expr)?;
                let is_taken = |(formal, argument)| takes(formal, argument, body);
                if found.needs.constants.meets(variables)
                    || !definition.formals().iter().zip(&arguments).all(is_taken)
                {
                    return None;
                }
                let is_still_meant =
                    self.definition(name).is_some_and(|meant| std::ptr::eq(meant, &**definition));
                let rank = (
                    std::cmp::Reverse(body.size()),
                    arguments.len(),
                    name.matches('.').count(),
                    name,
                );
                is_still_meant.then_some((rank, Folded { name, arguments }))
            },
        );
        found.min_by_key(|(rank, _)| *rank).map(|(_, folded)| folded)
    }
}

/// Whether a use with this argument is read as the body with the argument put in.
fn takes(formal: &Formal, argument: &Term, body: &Expr) -> bool {
    let is_own_name = *argument == Term::from(&formal.var);
    match &formal.passing {
        Passing::Value => !is_own_name || !body.free().is_all(),
        Passing::State => true,
        Passing::Constant(value) => argument == value,
        Passing::Lexical | Passing::Variable => is_own_name,
    }
}

/// The arguments that make `body` into `expr`. Of a parameter that the body ignores, the argument is lost.
fn arguments(parameters: &[Formal], body: &Expr, expr: &Expr) -> Option<Vec<Term>> {
    if expr.size() < body.size() || !same_operator(body, expr) {
        return None;
    }
    let mut values: Vec<Option<Term>> = vec![None; parameters.len()];
    let mut give = |index: usize, value: &Term| {
        (values[index].get_or_insert_with(|| value.clone()) == value).then_some(())
    };
    let mut pending =
        if parameters.is_empty() { Vec::new() } else { vec![(body.clone(), expr.clone())] };
    while let Some((pattern, target)) = pending.pop() {
        if let (Expr::Term(pattern), Expr::Term(target)) = (&pattern, &target)
            && let TermKind::Var(variable) = pattern.kind()
            && let Some(index) = parameters.iter().position(|parameter| parameter.var == *variable)
        {
            give(index, target)?;
        } else if !same_operator(&pattern, &target) {
            return None;
        } else if let Some(named) = named_under_binder(&pattern) {
            // There, putting in an argument is more than replacing, unless it is the parameter itself.
            let mut reached = parameters
                .iter()
                .enumerate()
                .filter(|(_, parameter)| named.contains(&parameter.var));
            reached.try_for_each(|(index, parameter)| give(index, &Term::from(&parameter.var)))?;
        } else {
            pending.extend(pattern.children().into_iter().zip(target.children()));
        }
    }
    values.into_iter().collect()
}

fn named_under_binder(expr: &Expr) -> Option<&Variables> {
    match expr {
        Expr::Formula(formula)
            if matches!(formula.kind(), FormulaKind::Quantified(..) | FormulaKind::Modal(..)) =>
        {
            Some(formula.named())
        }
        Expr::Program(program) => Some(program.named()),
        _ => None,
    }
}

/// Whether two expressions differ in their children at most. Those that bind variables must not differ at all.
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
        _ => one == other,
    }
}
