//! Running a controller on symbolic values, to find what it can do.

use super::condition::{Condition, Purpose};
use super::control_loop::statements;
use super::guesses::{check, eliminate};
use crate::error::Result;
use crate::{Context, Error};
use dlproof_kernel::{
    Binding, Bindings, Connective, Program, ProgramKind, Relation, Term, Var, Variables,
};

/// The most statements that all ways through a controller may take together.
const MAX_STEPS: usize = 5_000;
/// The most nodes of a variable's value.
const MAX_VALUE: usize = 10_000;

/// That `control` can leave each variable of `written` with the value that is paired with it.
pub(super) fn condition(cx: &Context, control: &Program, written: &[Binding]) -> Result<Condition> {
    let values = Values(written.iter().map(|next| Binding::new(&next.var, &next.var)).collect());
    Execution { cx, control, steps: 0 }.run(&statements(control), values, written)
}

/// What each written variable holds, in terms of the present values, the next ones and the open guesses.
#[derive(Clone)]
struct Values(Vec<Binding>);

impl Values {
    fn set(&mut self, var: &Var, value: Term) {
        self.0.retain(|old| old.var != *var);
        self.0.push(Binding::new(var, value));
    }

    fn bindings(&self) -> Option<Bindings> {
        Bindings::new(self.0.iter().cloned()).ok()
    }

    fn of(&self, term: &Term) -> Result<Term> {
        Ok(self.bindings().map_or(Ok(term.clone()), |values| term.substitute(&values))?)
    }
}

struct Execution<'a> {
    cx: &'a Context,
    control: &'a Program,
    steps: usize,
}

impl Execution<'_> {
    /// That these statements can lead from `values` to the next values of `open`, which nothing after them writes.
    fn run(
        &mut self,
        mut rest: &[Program],
        mut values: Values,
        open: &[Binding],
    ) -> Result<Condition> {
        let (mut open, mut parts) = (open.to_vec(), Vec::new());
        while let Some((first, later)) = rest.split_first() {
            rest = later;
            self.count(&values)?;
            let rewritten =
                later.iter().fold(Variables::default(), |all, next| all.union(next.written()));
            let is_last_word = !first.written().meets(&rewritten);
            match first.kind() {
                ProgramKind::Test(test) => {
                    for conjunct in test.operands(Connective::And) {
                        let now = values
                            .bindings()
                            .map_or(Ok(conjunct.clone()), |v| conjunct.substitute(&v))?;
                        parts.push(check(self.cx, &now, Purpose::Test(conjunct))?);
                    }
                }
                ProgramKind::Assign(assigned) => {
                    let before = values.clone();
                    for Binding { var, term } in assigned.iter() {
                        values.set(var, before.of(term)?);
                    }
                }
                // What nothing changes again is known by its next value, so what follows is written once.
                ProgramKind::Any(_) | ProgramKind::Choice(..) if is_last_word => {
                    let own = Vec::from_iter(
                        open.extract_if(.., |next| first.written().contains(&next.var)),
                    );
                    if let ProgramKind::Choice(a, b) = first.kind() {
                        parts.push(self.either([a, b], &[], &values, &own)?);
                    }
                    own.into_iter().for_each(|next| values.set(&next.var, next.term));
                }
                ProgramKind::Choice(a, b) => {
                    parts.push(self.either([a, b], later, &values, &open)?);
                    return Ok(Condition::all(parts));
                }
                ProgramKind::Any(var) => {
                    // No name of the language has a space.
                    let guess = Var::new(&format!("guess {}", self.steps));
                    values.set(var, Term::from(&guess));
                    let guessing = self.run(later, values, &open)?;
                    parts.push(eliminate(self.cx, &guess, guessing)?);
                    return Ok(Condition::all(parts));
                }
                _ => return Err(Error::Unfit(first.into(), "cannot stand in a controller")),
            }
        }
        for Binding { var, term: next } in open {
            let reached = Relation::Eq.of(next, values.of(&Term::from(&var))?);
            parts.push(check(self.cx, &reached, Purpose::Value(var))?);
        }
        Ok(Condition::all(parts))
    }

    fn either(
        &mut self,
        branches: [&Program; 2],
        later: &[Program],
        values: &Values,
        open: &[Binding],
    ) -> Result<Condition> {
        let [a, b] = branches.map(|branch| [&statements(branch), later].concat());
        Ok(Condition::any([
            self.run(&a, values.clone(), open)?,
            self.run(&b, values.clone(), open)?,
        ]))
    }

    fn count(&mut self, values: &Values) -> Result<()> {
        self.steps += 1;
        if self.steps > MAX_STEPS || values.0.iter().any(|value| value.term.size() > MAX_VALUE) {
            let reason =
                "has too large a condition; let each choice or formula write a variable of its own";
            return Err(Error::Unfit(self.control.into(), reason));
        }
        self.cx.poll()
    }
}
