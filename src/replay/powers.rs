//! Proofs that were saved before the kernel had real powers.
//!
//! Those have `exp(b*ln(a)) / (sqrt(a)/sqrt(a))` for `a^b`. That is right for `a > 0`, but ties the other values to
//! `sqrt` and `a/0`. The migration puts the operator in its place and follows the steps. Where one looked inside the
//! quotient, a short search proves that goal again, or one below it. The kernel checks it all, against today's statement.

use std::collections::HashMap;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use dlproof_kernel::{
    self as kernel, Binary, Expr, Rewriter, Sequent, Term, TermKind, Theorem, Unary,
};
use dlproof_tactics::internal::{Finding, challenge, nodes};
use dlproof_tactics::{Cancel, Context};
use dlproof_verify::{Error, Poll, SavedProof};

use crate::stack::on_large_stack;

/// How many steps deep the migration follows a proof.
const MAX_DEPTH: usize = 20_000;
const POLLING_INTERVAL: Duration = Duration::from_millis(10);

/// The statement as those releases read it.
pub(super) fn as_encoded(statement: &Sequent) -> Sequent {
    struct Encode;
    impl Rewriter for Encode {
        fn term(&mut self, term: &Term) -> Result<Term, kernel::Error> {
            let term = term.map(self)?;
            let TermKind::Binary(Binary::Pow, a, b) = term.kind() else { return Ok(term) };
            Ok(Unary::Exp.of(b * Unary::Ln.of(a)) / (Unary::Sqrt.of(a) / Unary::Sqrt.of(a)))
        }
    }
    let is_power = |term: &Term| matches!(term.kind(), TermKind::Binary(Binary::Pow, ..));
    let side =
        |formulas: &[_]| Vec::from_iter(formulas.iter().filter_map(|f| Encode.formula(f).ok()));
    let encode = || Sequent::new(side(statement.antecedent()), side(statement.succedent()));
    let encoded = has_term(statement, is_power).then(|| on_large_stack(encode).ok());
    encoded.flatten().unwrap_or_else(|| statement.clone())
}

/// The theorem of `statement`, from the text of a proof of its encoded form.
pub(super) fn migrate(text: &str, statement: &Sequent, poll: Poll) -> Result<Theorem, Error> {
    let saved = dlproof_verify::read(&with_the_operator(text), poll)?;
    let cancel = Cancel::new();
    let cx = Context::new().with_cancel(&cancel);
    let mut migration = Migration { saved: &saved, cx: &cx, proved: HashMap::new() };
    let (finished, result) = mpsc::channel();
    std::thread::scope(|scope| {
        let follow = move || migration.prove(migration.saved.last, statement, 0).ok();
        scope.spawn(move || finished.send(on_large_stack(follow).ok().flatten()));
        loop {
            match result.recv_timeout(POLLING_INTERVAL) {
                Err(RecvTimeoutError::Timeout) => poll().inspect_err(|_| cancel.cancel())?,
                theorem => return theorem.ok().flatten().ok_or(Error::MisreadPower),
            }
        }
    })
}

fn has_term(sequent: &Sequent, is_sought: impl Fn(&Term) -> bool) -> bool {
    sequent
        .formulas()
        .flat_map(nodes)
        .any(|node| matches!(&node, Expr::Term(term) if is_sought(term)))
}

/// The text with `pow` on each line that defines an encoded power. Equal terms were written once.
fn with_the_operator(text: &str) -> String {
    let lines = Vec::from_iter(text.lines());
    let operands = |reference: &str, word: &str| {
        let number: usize = reference.strip_prefix('#')?.parse().ok()?;
        lines.get(number.checked_sub(1)?)?.strip_prefix(word)?.strip_prefix(' ')
    };
    let power = |line: &str| {
        let (value, one) = line.strip_prefix("div ")?.split_once(' ')?;
        let (exponent, logarithm) = operands(operands(value, "exp")?, "mul")?.split_once(' ')?;
        let (base, (root, same)) =
            (operands(logarithm, "ln")?, operands(one, "div")?.split_once(' ')?);
        (root == same && operands(root, "sqrt")? == base).then(|| format!("pow {base} {exponent}"))
    };
    lines.iter().map(|&line| power(line).unwrap_or_else(|| line.to_owned()) + "\n").collect()
}

struct Migration<'a> {
    saved: &'a SavedProof,
    cx: &'a Context,
    proved: HashMap<Sequent, Theorem>,
}

/// A goal for which the saved steps fail.
struct Stuck {
    /// The number of goals from the one whose own step failed down to this one, without those that name a part of
    /// the encoding.
    distance: usize,
}

impl Migration<'_> {
    fn prove(&mut self, step: usize, goal: &Sequent, depth: usize) -> Result<Theorem, Stuck> {
        let is_too_large = goal.formulas().any(|formula| formula.size() > kernel::limits::MAX_SIZE);
        if is_too_large || self.cx.poll().is_err() {
            return Err(Stuck { distance: 0 });
        }
        if let Some(theorem) = self.proved.get(goal) {
            return Ok(theorem.clone());
        }
        let theorem = self.follow(step, goal, depth).or_else(|stuck| {
            if depth > 0 && has_term(goal, is_quotient_of_roots) {
                return Err(stuck);
            }
            // Searching at ever greater distances bounds the work on a proof that cannot be saved.
            let distance = stuck.distance + 1;
            let is_due = depth == 0 || distance.is_power_of_two();
            is_due.then(|| search(self.cx, goal)).flatten().ok_or(Stuck { distance })
        })?;
        self.proved.insert(goal.clone(), theorem.clone());
        Ok(theorem)
    }

    fn follow(&mut self, step: usize, goal: &Sequent, depth: usize) -> Result<Theorem, Stuck> {
        let step = &self.saved.steps[step];
        let inference = step.rule.clone().apply(goal).ok().filter(|_| depth < MAX_DEPTH);
        let inference = inference.ok_or(Stuck { distance: 0 })?;
        let premises = step.premises.iter().zip(inference.premises());
        let theorems: Result<Vec<_>, _> =
            premises.map(|(&above, goal)| self.prove(above, goal, depth + 1)).collect();
        inference.conclude(&theorems?).map_err(|_| Stuck { distance: 0 })
    }
}

fn is_quotient_of_roots(term: &Term) -> bool {
    matches!(term.kind(), TermKind::Binary(Binary::Div, root, same)
        if root == same && matches!(root.kind(), TermKind::Unary(Unary::Sqrt, _)))
}

fn search(cx: &Context, goal: &Sequent) -> Option<Theorem> {
    match challenge(cx, goal) {
        Finding::Proved { proof, .. } => {
            proof.theorem().filter(|found| found.sequent() == goal).cloned()
        }
        _ => None,
    }
}
