//! Substituting equals, and naming the present value of a term.

use crate::error::Result;
use crate::proof::locator::Place;
use crate::syntax::Shape;
use crate::{Context, Error, Goal};
use dlproof_kernel::{Axiom, ProgramKind, Term, TermKind, Var, Variables};
use dlproof_kernel::{
    Connective, Formula, FormulaKind, Position, Quantifier, RealAxiom, Relation, Rule, Side,
};

impl Goal {
    /// Replaces `[x:=e;]P` at `place` by `P` with `e` for `x`.
    pub(crate) fn substitute(&self, place: &Place) -> Result<Goal> {
        match self.subformula(place)?.kind() {
            FormulaKind::Modal(_, program, post)
                if matches!(program.kind(), ProgramKind::Assign(_)) =>
            {
                self.rewrite(place, Axiom::Unfold(program.clone(), post.clone()))
            }
            _ => Err(Error::NoMatch("`[x:=e;]P`")),
        }
    }

    /// Instantiates the quantifier at `position` by plain substitution, which must not clash.
    pub(crate) fn put(&self, position: Position, term: impl Into<Term>) -> Result<Goal> {
        self.step(Rule::Instantiate(position, term.into()))?.substitute(&position.into())
    }

    /// Instantiates the leading `\forall` of the hypothesis at `position`, each by its own variable.
    pub(crate) fn put_here(&self, position: Position) -> Result<Goal> {
        let mut goal = self.clone();
        while let Some((var, _)) = goal.formula(position)?.quantified(Quantifier::Forall) {
            goal = goal.put(position, var)?;
        }
        Ok(goal)
    }

    /// Writes the new variable `old` for `var` everywhere. A hypothesis `\forall var` about a program gets its name
    /// back, so that it still speaks of the program that the claim has.
    pub(crate) fn give_way(&self, var: &Var, old: &Var) -> Result<Goal> {
        let mut goal = self.step(Rule::Swap(var.clone(), old.clone()))?;
        for (index, fact) in goal.hypotheses().to_vec().into_iter().enumerate() {
            let (mut formula, mut place) = (&fact, Place::from(Position::left(index)));
            while let Some((bound, body)) = formula.quantified(Quantifier::Forall) {
                if bound == old && body.has_modality() && !body.free().is_all() {
                    let back = Axiom::Rename {
                        formula: formula.clone(),
                        from: old.clone(),
                        to: var.clone(),
                    };
                    goal = goal.rewrite(&place, back)?;
                    break;
                }
                (formula, place) = (body, place.child(0));
            }
        }
        Ok(goal)
    }

    /// Drops the `\forall` of the claim, whose variable nothing else may read.
    pub(crate) fn fix(&self) -> Result<Goal> {
        self.step(Rule::Skolemize(Position::right(0)))
    }

    /// Adds the hypothesis `var = value`, where nothing reads `var`.
    pub(crate) fn define(&self, var: &Var, value: &Term) -> Result<Goal> {
        let exists = Quantifier::Exists.of(var, &Relation::Eq.of(var, value));
        let [show, known] = super::exactly(self.apply(Rule::Cut(exists.clone()))?)?;
        show.keep(&[], &[exists])?.put(Position::right(0), value)?.by_expanding()?;
        known.step(Rule::Skolemize(known.last(Side::Left)))
    }

    /// A variable outside `changing` that a hypothesis equates with `value`. If there is none, one is made.
    pub(crate) fn remember(
        &self,
        cx: &Context,
        value: &Term,
        changing: &Variables,
    ) -> Result<(Goal, Var)> {
        let known = self.hypotheses().iter().find_map(|hypothesis| match hypothesis.kind() {
            FormulaKind::Compare(Relation::Eq, name, right) if right == value => {
                match name.kind() {
                    TermKind::Var(var) if !changing.contains(var) => Some(var.clone()),
                    _ => None,
                }
            }
            _ => None,
        });
        if let Some(var) = known {
            return Ok((self.clone(), var));
        }
        let like = if let TermKind::Var(var) = value.kind() { var.as_str() } else { "old" };
        let var = cx.names(self.sequent()).avoiding(value.named()).fresh(like);
        Ok((self.define(&var, value)?, var))
    }

    /// With the hypothesis `old = var`, puts `old` for `var` in the other hypotheses, which then outlast a
    /// program that changes `var`.
    pub(crate) fn restate(&self, old: &Var, var: &Var) -> Result<Goal> {
        let definition = Relation::Eq.of(old, var);
        let reads = |h: &Formula| {
            h.free().contains(var) && !h.free().is_all() && *h != definition && !h.has_modality()
        };
        let facts = Formula::all(self.hypotheses().iter().filter(|h| reads(h)).cloned());
        if facts.is_truth(true) {
            return Ok(self.clone());
        }
        let equals = RealAxiom::Equals {
            hole: var.clone(),
            context: facts.clone(),
            left: old.into(),
            right: var.into(),
        };
        let goal = self.assume(equals)?;
        let [defined, goal] = goal.split(goal.last(Side::Left))?;
        defined.identity()?;
        let equivalence = goal.formula(goal.last(Side::Left))?.clone();
        let (restated, _) =
            equivalence.joined(Connective::Iff).ok_or(Error::NoMatch("an equivalence"))?;
        let [show, known] = goal.have(restated)?;
        let [given] = show.by_last().and_then(super::exactly)?;
        given.by_conjuncts()?;
        known.forget(&equivalence)?.retain(|hypothesis| !reads(hypothesis))?.flatten_last()
    }

    /// Closes a claim that is a conjunction of hypotheses, of their conjuncts and of `true`.
    pub(crate) fn by_conjuncts(&self) -> Result<()> {
        let mut pending = vec![self.clone()];
        while let Some(goal) = pending.pop() {
            let claim = goal.claim()?;
            if goal.identity().is_ok() {
                continue;
            }
            let holds_it =
                |hypothesis: &Formula| hypothesis.operands(Connective::And).contains(claim);
            match goal.hypotheses().iter().position(holds_it) {
                _ if claim.is_truth(true) || claim.joined(Connective::And).is_some() => {
                    pending.extend(goal.apply(Rule::Decompose(Position::right(0)))?);
                }
                Some(index) => goal.step(Rule::Flatten(Position::left(index)))?.identity()?,
                None => return Err(Error::unfinished([&goal])),
            }
        }
        Ok(())
    }
}
