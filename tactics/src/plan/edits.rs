//! The steps that restate formulas: equations, abbreviations and edits.

use super::follower::Follower;
use super::front::Front;
use super::locate::quoted;
use super::steps::{Closer, Target};
use crate::error::Result;
use crate::proof::Operand;
use crate::rules::equations::{Towards, sides};
use crate::syntax::Shape;
use crate::{Error, Script};
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le, Lt};
use dlproof_kernel::{
    self as kernel, Binary, Binding, Formula, Position, Rewriter, Side, Term, TermKind, Unary, Var,
};

impl Follower<'_> {
    /// Keeps the facts by which the other prover simplifies. Where later steps go by position, it also drops what
    /// is known from the front of a conjunction with a program in it.
    pub(super) fn simplify(
        &self,
        front: &Front,
        target: &Target,
        using: &[Formula],
    ) -> Result<Front> {
        let mut next = front.clone();
        let facts = using.iter().filter(|it| Some(*it) != target.formula.as_ref());
        next.pinned.extend(facts.filter_map(|it| front.translator().formula(it).ok()));
        let is_blind =
            target.side == Some(Side::Right) && target.formula.is_none() && target.path.is_empty();
        let found = self.matches(front, target, Side::Right, |_| is_blind);
        match found.first().map(|it| it.position) {
            Some(position) if front.goal.formula(position)?.has_modality() => {
                Ok(self.shed(&next, position, |half| !half.has_modality())?.unwrap_or(next))
            }
            _ => Ok(next),
        }
    }

    pub(super) fn replace(
        &self,
        front: &Front,
        target: &Target,
        towards: Towards,
    ) -> Result<Front> {
        let replaced = |formula: &Formula| {
            let (left, right) = sides(formula)?;
            let old = if towards == Towards::Right { left } else { right };
            (!matches!(old.kind(), TermKind::Number(_))).then(|| old.clone())
        };
        let found = self.matches(front, target, Side::Left, |it| replaced(it).is_some());
        let found = found.first().filter(|it| it.likeness > 0.5);
        let position = found.ok_or(Error::NoMatch("the equation"))?.position;
        let equation = front.goal.formula(position)?;
        let name = if towards == Towards::Right { "replace" } else { "replaceBack" };
        let aligned = replaced(equation)
            .map_or(Ok(front.clone()), |old| self.align(front, &old, Some(position)))?;
        let mut next = self.in_place(&aligned, Script::new(name).at(position))?;
        // The other prover may have written the term as the equation does, where we do not.
        if next.goal.sequent() == front.goal.sequent() {
            let old = replaced(equation);
            let is_variable = old.is_some_and(|old| matches!(old.kind(), TermKind::Var(_)));
            next.pinned.extend((!is_variable).then(|| equation.clone()));
        }
        Ok(next)
    }

    /// Runs a tactic that leaves each formula in its place.
    pub(super) fn in_place(&self, front: &Front, script: Script) -> Result<Front> {
        Ok(Front { hidden: front.hidden.clone(), ..self.step(front, script)? })
    }

    pub(super) fn abbreviate(
        &self,
        front: &Front,
        term: &Term,
        name: Option<&Var>,
    ) -> Result<Front> {
        let term = front.guessing().term(term)?;
        let var = match (name, term.kind()) {
            (Some(name), _) => name.clone(),
            (None, TermKind::Var(var)) => self.cx.names(front.goal.sequent()).fresh(var.as_str()),
            (None, _) => self.unused(front, "abbrv"),
        };
        let mut front = self.align(front, &term, None)?;
        // The other prover has dropped all that speaks of an earlier bearer of the name.
        if front.mentions(&var) && !term.named().contains(&var) {
            front = self.vacate(&front, &var)?;
        }
        self.define(&front, vec![Binding::new(&var, term)])
    }

    pub(super) fn define(&self, front: &Front, names: Vec<Binding>) -> Result<Front> {
        if names.is_empty() {
            return Ok(front.clone());
        }
        let names = names.into_iter().map(Operand::Assignment);
        let next = self.in_place(front, Script::new("abbreviate").with_all(names))?;
        Ok(Front { newest: next.goal.hypotheses().last().cloned(), ..next })
    }

    fn unused(&self, front: &Front, name: &str) -> Var {
        let var = Var::new(name);
        if front.mentions(&var) { self.cx.names(front.goal.sequent()).fresh(name) } else { var }
    }

    pub(super) fn edit(
        &self,
        front: &Front,
        target: &Target,
        written: &Formula,
        using: &[Formula],
    ) -> Result<Front> {
        let side = target.side.unwrap_or(Side::Right);
        let mut marks =
            Marks { follower: self, front: front.clone(), cases: vec![], failure: None };
        let translated = front.guessing().formula(written)?;
        let new = marks.formula(&translated)?;
        let Marks { front: mut next, cases, failure, .. } = marks;
        failure.map_or(Ok(()), Err)?;
        // An edit is most like the formula that it changes.
        let old = quoted(front, target).unwrap_or(Plain.formula(&translated)?);
        let likeliest = Target { formula: Some(old), ..target.clone() };
        let found = self.matches(front, &likeliest, side, |_| true);
        let found = found.first().filter(|it| it.likeness > 0.0 || side == Side::Right);
        let position = found.map(|it| it.position);
        if !next.goal.sequent().side(side).contains(&new) {
            next = self.exchange(&next, side, position, &new, using)?;
        }
        for (definition, cases) in cases {
            next = self.derive(&next, &cases)?;
            next.hidden.extend(next.goal.position(Side::Left, &definition).ok());
        }
        Ok(next)
    }

    /// Adds `new` on this side, and hides the formula that it stands for.
    fn exchange(
        &self,
        front: &Front,
        side: Side,
        old: Option<Position>,
        new: &Formula,
        using: &[Formula],
    ) -> Result<Front> {
        let [mut known, mut show] = self.cut(front, new)?;
        let shifted =
            |at: Position| Position { index: at.index + usize::from(at.side == Side::Right), ..at };
        let others = front
            .visible()
            .map(|(at, _)| at)
            .filter(|at| at.side == Side::Right && Some(*at) != old);
        let mut using = using.to_vec();
        if !using.is_empty() {
            using.extend(
                old.and_then(|at| front.goal.formula(at).ok()).into_iter().chain([new]).cloned(),
            );
        }
        let mut next = if side == Side::Left {
            show.hidden.extend(others.map(shifted));
            self.close(&show, &Closer::Any, &using)?;
            known.hidden.extend(old);
            known
        } else {
            known.hidden.extend(others);
            self.close(&known, &Closer::Any, &using)?;
            show.hidden.extend(old.map(shifted));
            Front { behind: front.behind, ..show }
        };
        next.role = front.role;
        Ok(next)
    }
}

/// The term and the name of `abbrv(e)`, `abbrv(e, y)` or `expand(e)`.
fn marked(term: &Term) -> Option<(&str, &Term, Option<&Var>)> {
    let TermKind::Apply(symbol, arguments) = term.kind() else { return None };
    let name = arguments
        .get(1)
        .and_then(|it| if let TermKind::Var(var) = it.kind() { Some(var) } else { None });
    let mark = Some(symbol.as_str()).filter(|mark| matches!(*mark, "abbrv" | "expand"))?;
    Some((mark, arguments.first()?, name))
}

/// Drops the marks of an edit.
struct Plain;

impl Rewriter for Plain {
    fn term(&mut self, term: &Term) -> std::result::Result<Term, kernel::Error> {
        match marked(term) {
            Some((_, inner, _)) => self.term(inner),
            None => term.map(self),
        }
    }
}

/// Names the terms that an edit marks.
struct Marks<'a, 'b> {
    follower: &'a Follower<'b>,
    front: Front,
    /// The definition of each expanded term, and its cases.
    cases: Vec<(Formula, Formula)>,
    failure: Option<Error>,
}

impl Marks<'_, '_> {
    fn name(&mut self, mark: &str, term: &Term, name: Option<&Var>) -> Result<Term> {
        let (follower, front) = (self.follower, &self.front);
        let cases = |y: &Var| match term.kind() {
            TermKind::Unary(Unary::Abs, a) => {
                Some(("abs", Ge.of(a, 0).and(&Eq.of(y, a)).or(&Lt.of(a, 0).and(&Eq.of(y, -a)))))
            }
            TermKind::Binary(Binary::Min, a, b) => {
                Some(("min", Le.of(a, b).and(&Eq.of(y, a)).or(&Gt.of(a, b).and(&Eq.of(y, b)))))
            }
            TermKind::Binary(Binary::Max, a, b) => {
                Some(("max", Ge.of(a, b).and(&Eq.of(y, a)).or(&Lt.of(a, b).and(&Eq.of(y, b)))))
            }
            _ => None,
        };
        let mut var = name.cloned().unwrap_or_else(|| follower.unused(front, "abbrv"));
        if mark == "expand" {
            let Some((function, _)) = cases(&var) else { return Ok(term.clone()) };
            var = follower.cx.names(front.goal.sequent()).fresh(function);
            self.cases.extend(cases(&var).map(|(_, cases)| (Eq.of(&var, term), cases)));
        }
        self.front = follower.define(front, vec![Binding::new(&var, term)])?;
        Ok(Term::from(&var))
    }
}

impl Rewriter for Marks<'_, '_> {
    fn term(&mut self, term: &Term) -> std::result::Result<Term, kernel::Error> {
        let Some((mark, inner, name)) = marked(term) else { return term.map(self) };
        let inner = self.term(inner)?;
        Ok(self.name(mark, &inner, name).unwrap_or_else(|error| {
            self.failure = Some(error);
            inner
        }))
    }
}
