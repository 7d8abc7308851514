//! States in which a statement fails for some value of a term like `1/0`, of which nothing is known.

use crate::error::State;
use crate::proof::Effort;
use crate::rules::quantifiers;
use crate::search::auto;
use crate::search::unfold::unfold;
use crate::syntax::atoms::numeral;
use crate::syntax::{Shape, is_modal, nodes};
use crate::{Context, Goal, Proof, arith};
use dlproof_algebra::{Rational, Real};
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le, Ne};
use dlproof_kernel::{self as kernel, Binary, Expr, Formula, Quantifier, Rewriter, Sequent, Side};
use dlproof_kernel::{Symbol, Term, TermKind, Unary, Variables};

/// How much counted work, in milliseconds, the search gets.
const WORK: u64 = 100;

/// An application of a partial function, and constants for its arguments and its value.
struct Application {
    function: Term,
    arguments: Vec<Term>,
    value: Term,
}

/// Names the applications that read no bound variable. Each name is tied to its application where that is defined.
struct Naming {
    bound: Variables,
    applications: Vec<Application>,
    ties: Vec<Formula>,
}

fn applied(function: &Term, arguments: &[Term]) -> Option<Term> {
    match (function.kind(), arguments) {
        (TermKind::Unary(operator, _), [a]) => Some(operator.of(a)),
        (TermKind::Binary(operator, ..), [a, b]) => Some(operator.of(a, b)),
        _ => None,
    }
}

/// Where an application of a partial function is defined, and its arguments.
fn definition(term: &Term) -> Option<(Formula, Vec<&Term>)> {
    Some(match term.kind() {
        TermKind::Binary(Binary::Div, _, b)
            if matches!(b.kind(), TermKind::Number(_)) && !b.is(0) =>
        {
            return None;
        }
        TermKind::Binary(Binary::Div, a, b) => (Ne.of(b, 0), vec![a, b]),
        TermKind::Binary(Binary::Pow, a, b) => (Gt.of(a, 0), vec![a, b]),
        TermKind::Unary(Unary::Sqrt, a) => (Ge.of(a, 0), vec![a]),
        TermKind::Unary(Unary::Ln, a) => (Gt.of(a, 0), vec![a]),
        TermKind::Unary(Unary::Asin | Unary::Acos, a) => (Le.of(a.pow(2), 1), vec![a]),
        _ => return None,
    })
}

fn is_undefined(function: &Term, arguments: &[Rational]) -> bool {
    match (function.kind(), arguments) {
        (TermKind::Binary(Binary::Div, ..), [_, b]) => b.is_zero(),
        (TermKind::Unary(Unary::Sqrt, _), [a]) => a.is_negative(),
        (TermKind::Unary(Unary::Asin | Unary::Acos, _), [a]) => a.abs() > Rational::ONE,
        (TermKind::Binary(Binary::Pow, ..), [a, b]) => {
            let is_even_root = (b.denominator() / Rational::from(2)).is_integer();
            a.is_zero() && b.is_negative() || a.is_negative() && is_even_root
        }
        (_, [a]) => !a.is_positive(),
        _ => false,
    }
}

impl Naming {
    fn constant(&mut self, tie: impl FnOnce(&Term) -> Formula) -> Term {
        let name =
            Term::new(TermKind::Apply(Symbol::new(&format!("?{}", self.ties.len())), vec![]));
        self.ties.push(tie(&name));
        name
    }
}

impl Rewriter for Naming {
    fn term(&mut self, term: &Term) -> Result<Term, kernel::Error> {
        let function = term.map(self)?;
        let Some((is_defined, arguments)) =
            definition(&function).filter(|_| !term.free().meets(&self.bound))
        else {
            return Ok(function);
        };
        if let Some(known) = self.applications.iter().find(|it| it.function == function) {
            return Ok(known.value.clone());
        }
        let arguments =
            arguments.into_iter().map(|it| self.constant(|name| Eq.of(name, it))).collect();
        let value = self.constant(|name| is_defined.implies(&Eq.of(name, &function)));
        self.applications.push(Application {
            function: function.clone(),
            arguments,
            value: value.clone(),
        });
        Ok(value)
    }

    fn formula(&mut self, formula: &Formula) -> Result<Formula, kernel::Error> {
        let outer = self.bound.clone();
        if let kernel::FormulaKind::Quantified(_, var, _) = formula.kind() {
            self.bound = outer.union(&Variables::from_iter([var]));
        }
        let named = formula.map(self);
        self.bound = outer;
        named
    }
}

/// The formula without its leading `\forall`s, and their variables.
fn opened(mut formula: &Formula) -> (Formula, Vec<Term>) {
    let mut variables = Vec::new();
    while let Some((var, body)) = formula.quantified(Quantifier::Forall) {
        variables.push(var.into());
        formula = body;
    }
    (formula.clone(), variables)
}

/// A state that breaks a goal without programs, and the values that it needs for undefined terms.
fn breach(cx: &Context, goal: &Sequent) -> Option<(State, Vec<(Term, Real)>)> {
    let mut naming = Naming { bound: Variables::default(), applications: vec![], ties: vec![] };
    let mut name = |formula: Formula| naming.formula(&formula).ok();
    let hypotheses =
        goal.antecedent().iter().cloned().map(&mut name).collect::<Option<Vec<_>>>()?;
    let conclusions =
        goal.succedent().iter().map(|it| name(opened(it).0)).collect::<Option<Vec<_>>>()?;
    naming.applications.first()?;
    let named = Sequent::new(hypotheses.into_iter().chain(naming.ties), conclusions);
    let (found, mut values) = (arith::counterexample(cx, &named, Effort::Normal)?, Vec::new());
    for Application { function, arguments, value } in &naming.applications {
        let Some(numbers) = arguments.iter().map(|it| found.value(it)).collect::<Option<Vec<_>>>()
        else {
            continue;
        };
        let term = applied(function, &Vec::from_iter(numbers.iter().map(numeral)))?;
        if is_undefined(function, &numbers) && values.iter().all(|(known, _)| *known != term) {
            values.push((term, Real::Rational(found.value(value)?)));
        }
    }
    (!values.is_empty()).then_some((found, values))
}

/// The proof of `state ⊢ H & !C`, in which each `\forall` of a conclusion has its value in `found`.
fn prove(cx: &Context, statement: &Sequent, state: &State, found: &State) -> Option<Proof> {
    let equation = |(name, value): &(Term, Real)| Some(Eq.of(name, numeral(value.as_rational()?)));
    let equations = state.values.iter().map(equation).collect::<Option<Vec<_>>>()?;
    let (hypotheses, conclusions) = (statement.antecedent(), statement.succedent());
    let parts =
        Vec::from_iter(hypotheses.iter().cloned().chain(conclusions.iter().map(Formula::not)));
    let whole = Goal::new(Sequent::new(equations, [Formula::all(parts.clone())]));
    let mut rest = whole.clone();
    for index in 0..parts.len() {
        let mut goal = rest.clone();
        if index + 1 < parts.len() {
            [goal, rest] = rest.both().ok()?;
        }
        if let Some(conclusion) = index.checked_sub(hypotheses.len()).map(|it| &conclusions[it]) {
            goal = goal.intro().ok()?;
            for var in opened(conclusion).1 {
                let value = numeral(&found.value(&var).unwrap_or_default());
                goal = quantifiers::instantiate(cx, &goal, goal.last(Side::Left), &value).ok()?;
            }
        }
        auto::search(cx, &goal).ok()?;
    }
    whole.finish().ok()
}

/// A state that breaks the statement given its values for undefined terms, with the proof that it does.
pub(super) fn refute(cx: &Context, statement: &Sequent) -> Option<(Proof, State)> {
    let cx = &cx.limited(WORK).at_most(Effort::Normal);
    let is_partial = |node: Expr| matches!(node, Expr::Term(term) if definition(&term).is_some());
    statement.formulas().flat_map(nodes).any(is_partial).then_some(())?;
    let mut goals = vec![statement.clone()];
    if is_modal(statement) {
        let leaves = unfold(cx, &Goal::new(statement.clone())).ok()?;
        goals = leaves
            .iter()
            .map(|leaf| leaf.goal.sequent().clone())
            .filter(|it| !is_modal(it))
            .collect();
    }
    goals.iter().filter_map(|goal| breach(cx, goal)).find_map(|(found, undefined)| {
        let mut state = found.clone().restricted_to(statement);
        let bound = statement.succedent().iter().flat_map(|it| opened(it).1);
        state.witnesses = bound.map(|var| (var.clone(), found.real(&var))).collect();
        state.values.extend(undefined);
        Some((prove(cx, statement, &state, &found)?, state))
    })
}
