//! The arithmetic of a Lyapunov argument. What is hard is proved once, about the state's variables. Every other leaf
//! follows from those facts with a constant in the place of each function, and so is small whatever the system.

use super::design::{Weight, distinct};
use crate::derive::Fact;
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::syntax::{Shape, nodes};
use crate::{Context, Error, Goal};
use dlproof_kernel::{
    self as kernel, Connective, Expr, Formula, Replacement, Rewriter, Rule, Sequent, Side,
};
use dlproof_kernel::{Substitution, Symbol, Term, TermKind, Variables};

/// A fact `grounds -> P`, where the grounds are hypotheses that nothing changes.
#[derive(Clone)]
pub(super) struct Known(Fact);

#[derive(Clone)]
pub(super) struct Reasoner<'a> {
    pub(super) cx: &'a Context,
    pub(super) changing: &'a Variables,
    pub(super) weights: Vec<Weight>,
    /// The terms that leaves do not look into.
    pub(super) hidden: Vec<Term>,
}

/// The hypotheses about what does not change.
pub(super) fn grounds(goal: &Goal, changing: &Variables) -> Vec<Formula> {
    let facts = goal.hypotheses().iter().flat_map(|fact| fact.operands(Connective::And));
    facts.filter(|fact| !fact.has_modality() && !fact.free().meets(changing)).collect()
}

impl Reasoner<'_> {
    /// Proves `claim` from the goal's grounds, as it stands.
    pub(super) fn establish(&self, goal: &Goal, claim: &Formula) -> Result<Known> {
        let grounds = relevant(grounds(goal, self.changing), claim);
        Known::derive(grounds, claim, |goal| self.cx.arith(goal).map_err(Error::inessential))
    }

    /// Proves `claim` from the goal's grounds and earlier facts.
    pub(super) fn deduce(&self, goal: &Goal, claim: &Formula, facts: &[Known]) -> Result<Known> {
        Known::derive(grounds(goal, self.changing), claim, |goal| self.close(goal, &[facts]))
    }

    /// A new variable that has the `property`, since `value` has it.
    pub(super) fn choose(
        &self,
        goal: &mut Goal,
        like: &str,
        value: Term,
        property: impl FnOnce(&Term) -> Vec<Formula>,
    ) -> Result<Term> {
        let var = self.cx.names(goal.sequent()).avoiding(value.named()).fresh(like);
        let defined = goal.define(&var, &value)?;
        let [show, known] = defined.have(&Formula::all(property(&Term::from(&var))))?;
        self.close(&show, &[])?;
        *goal = known.hide(defined.last(Side::Left))?.flatten_last()?;
        Ok(Term::from(&var))
    }

    /// Closes an arithmetic claim, with more and more of the `facts`, and at last with nothing hidden.
    pub(super) fn close(&self, goal: &Goal, facts: &[&[Known]]) -> Result<()> {
        if goal.by_conjuncts().is_ok() {
            return Ok(());
        }
        if goal.claim()?.joined(Connective::And).is_some() {
            return goal.both()?.iter().try_for_each(|half| self.close(half, facts));
        }
        let (mut goal, weights) =
            self.with_laws_of_weights(goal.retain(|fact| !fact.has_modality())?)?;
        for more in facts {
            goal = more.iter().try_fold(goal, |goal, fact| fact.add_to(&goal))?;
            let abstracted = hide(&goal, self.hidden.iter().chain(&weights));
            if attempt(abstracted.and_then(|it| self.cx.at_most(Effort::Normal).arith(&it)))?
                .is_some()
            {
                return Ok(());
            }
        }
        self.cx.arith(&hide(&goal, &weights)?).map_err(Error::inessential)
    }

    /// A reset leaves the goal with weights at several times: now, at an earlier value of the clock, or at 0.
    fn with_laws_of_weights(&self, mut goal: Goal) -> Result<(Goal, Vec<Term>)> {
        let parts = goal.sequent().formulas().flat_map(nodes).filter(|_| !self.weights.is_empty());
        let exponentials = Vec::from_iter(parts.filter_map(|node| match node {
            Expr::Term(term) if matches!(term.kind(), TermKind::Unary(kernel::Unary::Exp, _)) => {
                Some(term)
            }
            _ => None,
        }));
        let mut weights = Vec::new();
        for exponential in distinct(exponentials) {
            let time = exponential.free().to_vec().first().map_or(0.into(), Term::from);
            for weight in
                self.weights.iter().filter(|it| it.at(&time).is_ok_and(|it| it == exponential))
            {
                for law in weight.laws(&time)? {
                    goal = goal.assume(Fact::derive(law, |goal| self.cx.arith(goal))?)?;
                }
                weights.push(exponential.clone());
            }
        }
        Ok((goal, weights))
    }
}

impl Known {
    fn derive(
        grounds: Vec<Formula>,
        claim: &Formula,
        prove: impl Fn(&Goal) -> Result<()>,
    ) -> Result<Self> {
        Fact::derive(Formula::all(grounds).implies(claim), |goal| {
            prove(&goal.intro()?.flatten_last()?)
        })
        .map(Self)
    }

    fn add_to(&self, goal: &Goal) -> Result<Goal> {
        let goal = goal.assume(self.0.clone())?;
        let [grounded, known] = goal.split(goal.last(Side::Left))?;
        grounded.shift(grounded.last(Side::Right), 0)?.by_conjuncts()?;
        Ok(known)
    }
}

pub(super) fn is_name(node: &Expr) -> bool {
    matches!(node, Expr::Term(term) if matches!(term.kind(), TermKind::Var(_) | TermKind::Apply(..)))
}

/// The grounds that share a variable or a constant with the claim, directly or through others.
fn relevant(mut grounds: Vec<Formula>, claim: &Formula) -> Vec<Formula> {
    let names = |formula: &Formula| Vec::from_iter(nodes(formula).filter(is_name));
    let (mut reached, mut kept) = (names(claim), Vec::new());
    while let Some(index) =
        grounds.iter().position(|it| names(it).iter().any(|name| reached.contains(name)))
    {
        reached.extend(names(&grounds[index]));
        kept.push(grounds.remove(index));
    }
    kept
}

/// The goal with a new constant for each of the terms.
fn hide<'a>(goal: &Goal, terms: impl IntoIterator<Item = &'a Term>) -> Result<Goal> {
    let is_worth_it = |term: &&Term| term.size() > 1 && !term.free().is_empty();
    let mut hiding = Hiding(terms.into_iter().filter(is_worth_it).collect());
    if hiding.0.is_empty() {
        return Ok(goal.clone());
    }
    let mut side = |side| -> Result<Vec<_>> {
        goal.sequent().side(side).iter().map(|formula| Ok(hiding.formula(formula)?)).collect()
    };
    let general = Sequent::new(side(Side::Left)?, side(Side::Right)?);
    let body = |(index, term): (usize, &&Term)| {
        Replacement::Function(constant(index), vec![], (*term).clone())
    };
    goal.step(Rule::Instance(
        general,
        Substitution(hiding.0.iter().enumerate().map(body).collect()),
    ))
}

fn constant(index: usize) -> Symbol {
    Symbol::new(&format!("term.{index}"))
}

struct Hiding<'a>(Vec<&'a Term>);

impl Rewriter for Hiding<'_> {
    fn term(&mut self, term: &Term) -> std::result::Result<Term, kernel::Error> {
        match self.0.iter().position(|hidden| *hidden == term) {
            Some(index) => Ok(Term::new(TermKind::Apply(constant(index), vec![]))),
            None => term.map(self),
        }
    }
}
