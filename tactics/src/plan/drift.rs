//! Catching up with the other prover, whose simplifier drops conjuncts and rewrites terms where we do neither.

use super::follower::Follower;
use super::front::Front;
use super::likeness::{IDENTICAL, have_one_value};
use super::locate::subformulas;
use super::steps::Target;
use crate::Script;
use crate::error::{Result, attempt};
use crate::syntax::{Shape, always, nodes, pattern};
use dlproof_kernel::Relation::Eq;
use dlproof_kernel::{Connective, Expr, Formula, FormulaKind, Modality, Position, Side, Term};

impl Follower<'_> {
    /// Proves those parts of a conclusion that the formula which a step quotes no longer has.
    pub(super) fn catch_up(&self, front: &Front, theirs: &Formula) -> Result<Front> {
        let (wanted, mut front) = (front.translator().formula(theirs)?, front.clone());
        let target = Target { formula: Some(theirs.clone()), ..Target::default() };
        let Some(best) = self.matches(&front, &target, Side::Right, |_| true).into_iter().next()
        else {
            return Ok(front);
        };
        loop {
            let whole = front.goal.formula(best.position)?;
            let (Some((name, halves)), now) = (halves(whole), self.likeness.of(&wanted, whole))
            else {
                return Ok(front);
            };
            let is_enough = |half: &Formula| {
                let keeps_all = self.likeness.within(&wanted, half)
                    >= self.likeness.within(&wanted, whole).max(0.5);
                keeps_all && (self.likeness.of(&wanted, half) > now || half.size() >= wanted.size())
            };
            let Some(kept) = halves.iter().rposition(is_enough).filter(|_| now < IDENTICAL) else {
                return Ok(front);
            };
            let parts: [Front; 2] = self.fork(&front, Script::new(name).at(best.position))?;
            if attempt(self.close_aside(&parts[1 - kept]))?.is_none() {
                return Ok(front);
            }
            front = parts[kept].clone();
        }
    }

    /// Makes quantified formulas the same on both sides if they differ only in how they write terms, since
    /// arithmetic would else have to look into them.
    pub(super) fn harmonise(&self, front: &Front) -> Result<Front> {
        let quantified = |side| {
            let formulas = front.goal.sequent().side(side).iter().flat_map(subformulas);
            let is_quantified = |it: &Formula| matches!(it.kind(), FormulaKind::Quantified(..));
            Vec::from_iter(formulas.map(|(_, part)| part).filter(is_quantified))
        };
        let (wanted, mut pairs) = (quantified(Side::Right), Vec::new());
        for known in if wanted.is_empty() { vec![] } else { quantified(Side::Left) } {
            for alike in
                wanted.iter().filter(|it| **it != known && self.likeness.of(it, &known) > 0.999)
            {
                pairs.extend(differences(alike, &known).unwrap_or_default());
            }
        }
        let mut front = front.clone();
        for (index, (one, other)) in pairs.iter().enumerate() {
            if !pairs[..index].contains(&pairs[index])
                && one.free().to_vec().iter().all(|var| front.reads(var))
            {
                let (long, short) =
                    if one.size() >= other.size() { (one, other) } else { (other, one) };
                front = self.rewrite(&front, long, short)?;
            }
        }
        Ok(front)
    }

    /// Writes as `term` what the goal has in another form, as it often does after solving an ODE. The forms in
    /// the formula at `source` stay.
    pub(super) fn align(
        &self,
        front: &Front,
        term: &Term,
        source: Option<Position>,
    ) -> Result<Front> {
        let mut seen = Vec::from_iter(
            source.and_then(|at| front.goal.formula(at).ok()).into_iter().flat_map(nodes),
        );
        let mut aligned = front.clone();
        for node in
            front.visible().filter(|_| term.size() > 2).flat_map(|(_, formula)| nodes(formula))
        {
            if let Expr::Term(form) = &node
                && form != term
                && have_one_value(form, term)
                && !seen.contains(&node)
            {
                aligned = self.rewrite(&aligned, form, term)?;
                seen.push(node);
            }
        }
        Ok(aligned)
    }

    /// Puts `new` for `old`, if they are equal.
    fn rewrite(&self, front: &Front, old: &Term, new: &Term) -> Result<Front> {
        let [known, show] = self.cut(front, &Eq.of(old, new))?;
        let alone = self.narrow(&show, &[Position::right(0)])?;
        if attempt(self.close_plainly(&alone))?.is_none()
            && attempt(self.close_plainly(&show))?.is_none()
        {
            return Ok(front.clone());
        }
        let last = known.goal.last(Side::Left);
        let replaced = self.in_place(&known, Script::new("replace").at(last))?;
        let rewritten = self.in_place(&replaced, Script::new("hideL").at(last))?;
        Ok(Front { role: front.role, newest: front.newest.clone(), ..rewritten })
    }
}

/// The two halves of `P & Q` or `[a](P & Q)`, with the tactic that makes them.
fn halves(formula: &Formula) -> Option<(&'static str, [Formula; 2])> {
    match formula.modal(Modality::Box) {
        Some((program, post)) => {
            let (p, q) = post.joined(Connective::And)?;
            Some(("boxAnd", [always(program, p), always(program, q)]))
        }
        None => formula.joined(Connective::And).map(|(p, q)| ("andR", [p.clone(), q.clone()])),
    }
}

/// The smallest terms in which two formulas differ, if each has the value of its counterpart.
fn differences(one: &Formula, other: &Formula) -> Option<Vec<(Term, Term)>> {
    let mut pairs = Vec::new();
    let fits = pattern::walk(&one.into(), &other.into(), &mut |one, other| {
        let (Expr::Term(a), Expr::Term(b)) = (one, other) else { return None };
        let agree = |pair: (Expr, Expr)| matches!(pair, (Expr::Term(a), Expr::Term(b)) if a == b || have_one_value(&a, &b));
        if one.has_operator_of(other) && one.children().into_iter().zip(other.children()).all(agree)
        {
            return None;
        }
        pairs.push((a.clone(), b.clone()));
        Some(have_one_value(a, b))
    });
    fits.then_some(pairs)
}
