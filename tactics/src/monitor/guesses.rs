//! Making a controller's checks plain, and ridding them of a value that it guessed and then overwrote.

use super::condition::{Check, Condition, Purpose};
use crate::error::{Result, attempt};
use crate::ode::induction::opposite;
use crate::proof::Effort;
use crate::syntax::Shape;
use crate::{Context, Error, Goal};
use dlproof_kernel::{
    self as kernel, Binary, Bindings, Connective, Formula, FormulaKind, Regularity, Relation,
    Rewriter, Sequent, Term, TermKind, Unary, Var, Variables,
};

/// The most ways through a controller after an overwritten guess.
const MAX_PATHS: usize = 256;
/// How much counted work, in milliseconds, goes into one simplification.
const SIMPLIFYING_WORK: u64 = 2;

/// The check of `formula`, or nothing to check if its truth does not depend on the state.
pub(super) fn check(cx: &Context, formula: &Formula, purpose: Purpose) -> Result<Condition> {
    let formula = Tidy.formula(formula)?;
    Ok(if implies(cx, &Formula::truth(true), &formula)? {
        Condition::All(vec![])
    } else if implies(cx, &formula, &Formula::truth(false))? {
        Condition::Any(vec![])
    } else {
        Condition::Check(Check { formula, purpose })
    })
}

fn implies(cx: &Context, p: &Formula, q: &Formula) -> Result<bool> {
    let goal = Goal::new(Sequent::new([p.clone()], [q.clone()]));
    Ok(attempt(cx.at_most(Effort::Quick).limited(SIMPLIFYING_WORK).arith(&goal))?.is_some())
}

/// A condition without `guess` that implies that some value of it satisfies `condition`. If each comparison is
/// linear in the guess, with a numeral for its coefficient, the two are equivalent.
pub(super) fn eliminate(cx: &Context, guess: &Var, condition: Condition) -> Result<Condition> {
    let reads = |part: &Condition| part.formula().free().contains(guess);
    let (guessing, others): (Vec<_>, Vec<_>) = condition.conjuncts().into_iter().partition(reads);
    let (guessing, mut ways) = (Condition::all(guessing), Vec::new());
    for (count, path) in guessing.paths().enumerate() {
        if count == MAX_PATHS {
            return Err(Error::Arguments(
                "its controller has too many ways to overwrite a value that it guessed",
            ));
        }
        ways.push(on_path(cx, guess, &path)?);
    }
    Ok(Condition::all([Condition::any(ways)].into_iter().chain(others)))
}

fn on_path(cx: &Context, guess: &Var, path: &[Check]) -> Result<Condition> {
    let with = |value: &Term, solved: Option<&Check>| {
        let instance = |old: &Check| {
            check(cx, &old.formula.substitute(&Bindings::one(guess, value))?, old.purpose.clone())
        };
        let checks = path.iter().filter(|&old| Some(old) != solved).map(instance);
        checks.collect::<Result<Vec<_>>>().map(Condition::all)
    };
    for equation in path {
        if let FormulaKind::Compare(Relation::Eq, a, b) = equation.formula.kind()
            && let Some(Root { value, proviso }) = Root::of(guess, a, b)
        {
            let provided = check(cx, &proviso, equation.purpose.clone())?;
            return Ok(Condition::all([with(&value, Some(equation))?, provided]));
        }
    }
    let mut ways: Vec<Condition> = Vec::new();
    for value in trial_values(guess, path) {
        let way = with(&value, None)?;
        let is_needless =
            |a: &Condition, b: &Condition| implies(cx, &a.formula(), &b.formula()).unwrap_or(false);
        if !ways.iter().any(|known| is_needless(&way, known)) {
            ways.retain(|known| !is_needless(known, &way));
            ways.push(way);
        }
    }
    Ok(Condition::any(ways))
}

/// A point in each stretch of the line on which the linear comparisons keep their truth, and the values that the
/// guess may have kept.
fn trial_values(guess: &Var, path: &[Check]) -> Vec<Term> {
    let (mut roots, mut kept) = (Vec::new(), vec![Term::from(0)]);
    for node in path.iter().flat_map(|check| crate::syntax::nodes(&check.formula)) {
        if let kernel::Expr::Formula(formula) = &node
            && let FormulaKind::Compare(_, a, b) = formula.kind()
            && formula.free().contains(guess)
        {
            roots.extend(
                Root::of(guess, a, b).map(|root| root.value).filter(|root| !roots.contains(root)),
            );
            kept.extend([a, b].into_iter().filter(|side| !side.free().contains(guess)).cloned());
        }
    }
    let beside = roots.iter().flat_map(|root| [root - 1, root + 1]);
    let between =
        roots.iter().enumerate().flat_map(|(at, a)| roots[..at].iter().map(move |b| (b + a) / 2));
    roots.iter().cloned().chain(beside).chain(between).chain(kept).collect()
}

/// Where two terms that are linear in the guess are equal.
struct Root {
    value: Term,
    /// That they are equal there.
    proviso: Formula,
}

impl Root {
    fn of(guess: &Var, a: &Term, b: &Term) -> Option<Self> {
        let (known, linear) = if a.free().contains(guess) { (b, a) } else { (a, b) };
        let difference = linear - known;
        let slope = Tidy.term(&Bindings::one(guess, 1).derivative(&difference).ok()?).ok()?;
        if slope.is(0) || slope.free().contains(guess) {
            return None;
        }
        let at_zero = (known - linear).substitute(&Bindings::one(guess, 0)).ok()?;
        let defined = Regularity::Smooth.of([&difference], &Variables::from_iter([guess])).ok()?;
        Some(match slope.kind() {
            TermKind::Binary(Binary::Div, one, divisor) if one.is(1) => {
                Self { value: at_zero * divisor, proviso: defined }
            }
            _ => {
                Self { value: at_zero / &slope, proviso: Relation::Ne.of(&slope, 0).and(&defined) }
            }
        })
    }
}

/// Takes out the zeros, ones, truths and negations that substitution leaves.
struct Tidy;

impl Rewriter for Tidy {
    fn term(&mut self, term: &Term) -> std::result::Result<Term, kernel::Error> {
        let term = term.map(self)?;
        let value = |term: &Term| {
            if let TermKind::Number(n) = term.kind() { Some(n.value()) } else { None }
        };
        Ok(match term.kind() {
            TermKind::Binary(operator, a, b) => match (operator, value(a), value(b)) {
                (Binary::Add, Some(a), Some(b)) => Term::number(a + b),
                (Binary::Sub, Some(a), Some(b)) => Term::number(a - b),
                (Binary::Mul, Some(a), Some(b)) => Term::number(a * b),
                (Binary::Mul, ..) if a.is(0) || b.is(0) => 0.into(),
                (Binary::Div, _, Some(_)) if a.is(0) && !b.is(0) => 0.into(),
                (Binary::Add | Binary::Sub, ..) if b.is(0) => a.clone(),
                (Binary::Mul | Binary::Div, ..) if b.is(1) => a.clone(),
                (Binary::Mul | Binary::Div, ..) if b.is(-1) => self.term(&-a)?,
                (Binary::Add, ..) if a.is(0) => b.clone(),
                (Binary::Mul, ..) if a.is(1) => b.clone(),
                (Binary::Sub, ..) if a.is(0) => self.term(&-b)?,
                _ => term.clone(),
            },
            TermKind::Unary(Unary::Neg, a) => match a.kind() {
                TermKind::Number(number) => Term::number(-number.value()),
                TermKind::Unary(Unary::Neg, inner) => inner.clone(),
                _ => term.clone(),
            },
            _ => term.clone(),
        })
    }

    fn formula(&mut self, formula: &Formula) -> std::result::Result<Formula, kernel::Error> {
        let formula = formula.map(self)?;
        Ok(match (formula.kind(), formula.negated().map(Formula::kind)) {
            (_, Some(FormulaKind::Compare(relation, a, b))) => opposite(*relation).of(a, b),
            (FormulaKind::Binary(Connective::And, p, q), _) if q.is_truth(true) => p.clone(),
            _ => formula.clone(),
        })
    }
}
