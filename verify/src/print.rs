//! The plain printer. It brackets every operation and abbreviates nothing, so that a reader needs no rules of
//! precedence, and two sequents that it writes alike mean the same.

use std::collections::BTreeSet;

use dlproof_kernel::limits::MAX_SIZE;
use dlproof_kernel::{
    Binary, Connective, Expr, Footprint, FormulaKind, Modality, ProgramKind, Quantifier, Relation,
    Sequent, Symbol, TermKind, Unary, Var,
};

use crate::vocabulary::Word;
use crate::{Error, MAX_BYTES};

/// Marks the place of each child in a template. No name has it, since control characters are escaped.
const HOLE: char = '\0';

/// The sequent, a formula a line: the hypotheses, `|-`, and the conclusions.
pub fn print(sequent: &Sequent) -> Result<String, Error> {
    if sequent.formulas().any(|formula| formula.size() > MAX_SIZE) {
        return Err(Error::Unprintable);
    }
    let lines = |count| "  \0\n".repeat(count);
    let whole =
        format!("{}|-\n{}", lines(sequent.antecedent().len()), lines(sequent.succedent().len()));
    let (mut text, mut pending) = (String::new(), Vec::new());
    push(&mut pending, &whole, sequent.formulas().map(Expr::from).collect());
    while let Some((before, next)) = pending.pop() {
        text += &before;
        if text.len() > MAX_BYTES {
            return Err(Error::Unprintable);
        }
        if let Some(expr) = next {
            push(&mut pending, &template(&expr).ok_or(Error::Unprintable)?, expr.children());
        }
    }
    Ok(text)
}

/// Stacks each stretch of the template with the child that follows it, the first on top.
fn push(pending: &mut Vec<(String, Option<Expr>)>, template: &str, children: Vec<Expr>) {
    let following = children.into_iter().map(Some).chain([None]);
    let pieces = Vec::from_iter(template.split(HOLE).map(str::to_owned).zip(following));
    pending.extend(pieces.into_iter().rev());
}

fn template(expr: &Expr) -> Option<String> {
    match expr {
        Expr::Term(term) => of_term(term.kind()),
        Expr::Formula(formula) => of_formula(formula.kind()),
        Expr::Program(program) => of_program(program.kind()),
    }
}

fn of_term(kind: &TermKind) -> Option<String> {
    Some(match kind {
        TermKind::Var(x) => var(x),
        TermKind::Number(number) => match number.value().to_string() {
            digits if digits.contains(['-', '/']) => format!("({digits})"),
            digits => digits,
        },
        TermKind::Unary(Unary::Neg, _) => "(-\0)".to_owned(),
        TermKind::Unary(function, _) => format!("{}(\0)", function.word()?),
        TermKind::Binary(Binary::Add, ..) => infix("+"),
        TermKind::Binary(Binary::Sub, ..) => infix("-"),
        TermKind::Binary(Binary::Mul, ..) => infix("*"),
        TermKind::Binary(Binary::Div, ..) => infix("/"),
        TermKind::Binary(function, ..) => format!("{}(\0, \0)", function.word()?),
        TermKind::Power(_, exponent) => format!("(\0^{exponent})"),
        TermKind::Apply(f, arguments) => format!("{}({})", symbol(f), holes(arguments.len())),
        _ => return None,
    })
}

fn of_formula(kind: &FormulaKind) -> Option<String> {
    Some(match kind {
        FormulaKind::Truth(value) => value.to_string(),
        FormulaKind::Compare(Relation::Eq, ..) => infix("="),
        FormulaKind::Compare(Relation::Ne, ..) => infix("!="),
        FormulaKind::Compare(Relation::Lt, ..) => infix("<"),
        FormulaKind::Compare(Relation::Le, ..) => infix("<="),
        FormulaKind::Compare(Relation::Gt, ..) => infix(">"),
        FormulaKind::Compare(Relation::Ge, ..) => infix(">="),
        FormulaKind::Predicate(p, arguments) => {
            format!("{}({})", symbol(p), holes(arguments.len()))
        }
        FormulaKind::Property(p) => symbol(p),
        FormulaKind::Not(_) => "(!\0)".to_owned(),
        FormulaKind::Binary(Connective::And, ..) => infix("&"),
        FormulaKind::Binary(Connective::Or, ..) => infix("|"),
        FormulaKind::Binary(Connective::Implies, ..) => infix("->"),
        FormulaKind::Binary(Connective::Iff, ..) => infix("<->"),
        FormulaKind::Quantified(Quantifier::Forall, x, _) => format!("(\\forall {} \0)", var(x)),
        FormulaKind::Quantified(Quantifier::Exists, x, _) => format!("(\\exists {} \0)", var(x)),
        FormulaKind::Modal(Modality::Box, ..) => "([\0] \0)".to_owned(),
        FormulaKind::Modal(Modality::Diamond, ..) => "(<\0> \0)".to_owned(),
        _ => return None,
    })
}

fn of_program(kind: &ProgramKind) -> Option<String> {
    Some(match kind {
        ProgramKind::Symbol(a) => format!("{};", symbol(a)),
        ProgramKind::Assign(values) => {
            format!("{} := {};", list(values.iter().map(|b| var(&b.var))), holes(values.len()))
        }
        ProgramKind::Any(x) => format!("{} := *;", var(x)),
        ProgramKind::Test(_) => "?\0;".to_owned(),
        ProgramKind::Ode(ode) => {
            format!("{{{} & \0}}", list(ode.equations.iter().map(|b| var(&b.var) + "' = \0")))
        }
        ProgramKind::Sequence(..) => "{\0 \0}".to_owned(),
        ProgramKind::Choice(..) => "{\0 ++ \0}".to_owned(),
        ProgramKind::Loop(_) => "{\0}*".to_owned(),
        ProgramKind::Dual(_) => "{\0}^@".to_owned(),
        ProgramKind::Prefixes(_) => "{\0}^prefixes".to_owned(),
        _ => return None,
    })
}

fn infix(operator: &str) -> String {
    format!("(\0 {operator} \0)")
}

fn list(items: impl Iterator<Item = String>) -> String {
    Vec::from_iter(items).join(", ")
}

fn holes(count: usize) -> String {
    list(std::iter::repeat_n(HOLE.to_string(), count))
}

/// A name that could pass for something else is quoted, with all but printable ASCII escaped.
fn name(text: &str) -> String {
    let is_word = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_built_in = Unary::read(text).is_some() || Binary::read(text).is_some();
    if is_word && !is_built_in && !matches!(text, "true" | "false") {
        text.to_owned()
    } else {
        format!("\"{}\"", text.escape_default())
    }
}

fn var(x: &Var) -> String {
    name(x.as_str())
}

fn symbol(symbol: &Symbol) -> String {
    let Footprint { game, keeps, without } = symbol.footprint();
    let clause = |word, set: &BTreeSet<Var>| match list(set.iter().map(var)) {
        members if members.is_empty() => members,
        members => format!("({word} {members})"),
    };
    let sort = if *game { "(a game)" } else { "" };
    name(symbol.as_str()) + sort + &clause("keeps", keeps) + &clause("without", without)
}
