//! Long runs of assignments. Taken one by one, each may rename or rebuild all that follows it, which takes quadratic
//! time. So the run is first joined into one simultaneous assignment.

use crate::derive::Fact;
use crate::error::{Result, attempt};
use crate::proof::locator::Place;
use crate::rules::programs::{self, Construct, inside};
use crate::syntax::Shape;
use crate::syntax::atoms::Atoms;
use crate::{Context, Goal};
use dlproof_kernel::{
    Binding, Bindings, Formula, FormulaKind, Modality, Program, ProgramKind, RealAxiom,
    Replacement, Substitution, Symbol, Term, Var,
};

/// A shorter run is left as the user wrote it.
const LONG_RUN: usize = 16;
/// The most variables of a joined assignment. Each step costs their square.
const MAX_VARIABLES: usize = 32;
/// A term with more nodes is multiplied out, if that makes it smaller.
const SMALL_TERM: usize = 24;
/// Joining ends before a term gets more nodes than this.
const MAX_TERM: usize = 400;
/// How much counted work, in milliseconds, multiplying out one term gets.
const EXPANSION_WORK: u64 = 1;

/// Joins an assignment at `place` with those that follow it, if they are many and any can be joined.
pub(super) fn join(cx: &Context, goal: &Goal, place: &Place) -> Result<Option<Goal>> {
    let formula = goal.subformula(place)?;
    if Construct::leading(&formula) != Some(Construct::Assign)
        || formula.free().is_all()
        || leading_assignments(&formula).nth(LONG_RUN - 1).is_none()
    {
        return Ok(None);
    }
    let mut joined = None;
    while let Some(further) = join_next(cx, joined.as_ref().unwrap_or(goal), place)? {
        joined = Some(further);
    }
    Ok(joined)
}

/// The assignments that `formula` starts with, all under the same kind of modality.
fn leading_assignments(formula: &Formula) -> impl Iterator<Item = &Bindings> {
    let (mut rest, mut pending, mut first) = (formula, Vec::new(), None);
    std::iter::from_fn(move || {
        loop {
            match pending.pop().map(Program::kind) {
                Some(ProgramKind::Assign(bindings)) => return Some(bindings),
                Some(ProgramKind::Sequence(a, b)) => pending.extend([b, a]),
                Some(_) => return None,
                None => {
                    let FormulaKind::Modal(modality, ..) = rest.kind() else { return None };
                    let (program, post) = rest.modal(*first.get_or_insert(*modality))?;
                    (rest, pending) = (post, vec![program]);
                }
            }
        }
    })
}

/// Turns `[x:=e;][y:=f; a]P` at `place` into `[x,y := e,f(e);][a]P`.
fn join_next(cx: &Context, goal: &Goal, place: &Place) -> Result<Option<Goal>> {
    let formula = goal.subformula(place)?;
    let mut assignments = leading_assignments(&formula);
    let (Some(first), Some(second), FormulaKind::Modal(modality, ..)) =
        (assignments.next(), assignments.next(), formula.kind())
    else {
        return Ok(None);
    };
    cx.budget.spend(100 + 10 * first.len() as u64)?;
    let (mut goal, next) = (goal.clone(), place.child(1));
    let post = loop {
        match goal.subformula(&next)?.modal(*modality) {
            Some((program, post)) if matches!(program.kind(), ProgramKind::Assign(_)) => {
                break post.clone();
            }
            _ => goal = programs::unfold(cx, &goal, &next)?,
        }
    };
    let Some(new) = attempt(after(first, second))? else { return Ok(None) };
    let is_read = |b: &&Binding| post.free().contains(&b.var);
    let kept =
        Vec::from_iter(first.iter().filter(|b| second.get(&b.var).is_none()).filter(is_read));
    let read = Vec::from_iter(kept.iter().copied().chain(new.iter().filter(is_read)).cloned());
    if read.len() > MAX_VARIABLES || new.terms().any(|term| term.size() > MAX_TERM) {
        return Ok(None);
    }
    let run = Run { modality: *modality, post: &post };
    let (joined, both) = if kept.is_empty() {
        // Substituting is cheaper where it ends with the second assignment.
        (programs::unfold(cx, &goal, place)?, new)
    } else {
        let both = Bindings::new(read)?;
        (goal.rewrite(place, run.joining(cx, first, second, &both)?)?, both)
    };
    run.shorten(cx, joined, place, both).map(Some)
}

/// `second` in terms of the values before `first`.
fn after(first: &Bindings, second: &Bindings) -> Result<Bindings> {
    let earlier = second.iter().map(|b| Ok(Binding::new(&b.var, b.term.substitute(first)?)));
    Ok(Bindings::new(earlier.collect::<Result<Vec<_>>>()?)?)
}

/// Assignments before `post`.
struct Run<'a> {
    modality: Modality,
    post: &'a Formula,
}

impl Run<'_> {
    fn modal(&self, bindings: &Bindings, post: &Formula) -> Formula {
        self.modality.of(&Program::assign(bindings.clone()), post)
    }

    /// `[first][second]post <-> [both]post`. It is shown for a predicate, so that no step looks into `post`.
    fn joining(
        &self,
        cx: &Context,
        first: &Bindings,
        second: &Bindings,
        both: &Bindings,
    ) -> Result<Fact> {
        let (symbol, read) = (Symbol::new("post"), both.variables().to_vec());
        let p = Formula::new(FormulaKind::Predicate(
            symbol.clone(),
            read.iter().map(Term::from).collect(),
        ));
        let general =
            Goal::of(self.modal(first, &self.modal(second, &p)).iff(&self.modal(both, &p)));
        let substitute = |goal: Goal, path: &[usize]| programs::unfold(cx, &goal, &inside(path));
        [&[0, 1][..], &[0], &[1]]
            .into_iter()
            .try_fold(general.clone(), substitute)?
            .tautology(&[])?;
        let body = Replacement::Predicate(symbol, read, self.post.clone());
        Fact::instance(&general, Substitution(vec![body]))
    }

    /// Multiplies out the long terms of `[bindings]post` at `place`.
    fn shorten(
        &self,
        cx: &Context,
        mut goal: Goal,
        place: &Place,
        bindings: Bindings,
    ) -> Result<Goal> {
        let (mut current, hole) = (bindings.to_vec(), Var::new("assigned.value"));
        for (index, Binding { term, .. }) in bindings.iter().enumerate() {
            let Some(shorter) = shorter(cx, term)? else { continue };
            current[index].term = Term::from(&hole);
            let context = self.modal(&Bindings::new(current.clone())?, self.post);
            let filled = |term| context.substitute(&Bindings::one(&hole, term));
            let same = Fact::derive(filled(term)?.iff(&filled(&shorter)?), |goal| {
                let (hole, context) = (hole.clone(), context.clone());
                let (left, right) = (term.clone(), shorter.clone());
                let [equal] = goal.by(RealAxiom::Equals { hole, context, left, right })?;
                equal.by_expanding()
            })?;
            goal = goal.rewrite(place, same)?;
            current[index].term = shorter;
        }
        Ok(goal)
    }
}

/// A long term as a sum of monomials, if that is much shorter.
fn shorter(cx: &Context, term: &Term) -> Result<Option<Term>> {
    if term.size() <= SMALL_TERM {
        return Ok(None);
    }
    let mut atoms = Atoms::default();
    let polynomial = attempt(
        atoms.expand(term, &cx.limited(EXPANSION_WORK).budget, &|_| true).map_err(Into::into),
    )?;
    Ok(polynomial
        .map(|polynomial| atoms.term(&polynomial))
        .filter(|sum| 3 * sum.size() <= 2 * term.size()))
}
