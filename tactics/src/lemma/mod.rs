//! Using a finished proof in another. It is instantiated by renaming and uniform substitution, and never
//! proved again.

mod equation;
mod matching;
mod rewrite;
mod rules;
mod symbols;

pub(crate) use rewrite::{Direction, rewrite};
pub(crate) use rules::{apply, cut_in};

use crate::derive::Fact;
use crate::error::Result;
use crate::functions::{introduce_pi, pi};
use crate::proof::locator::Site;
use crate::syntax::{Shape, any_of, nodes};
use crate::{Error, Goal, Proof};
use dlproof_kernel::{
    Bindings, Connective, Expr, Formula, Position, Rule, Side, Term, TermKind, Var,
};
use dlproof_kernel::{RealAxiom, Rewriter};
use matching::{Matching, Negated, Replace};
use symbols::Name;

/// A proved statement, with the part of its instance that is given. Matching finds the rest.
///
/// A symbol without a body may become anything of its sort and footprint. A variable may become any term, unless a
/// footprint names it or a program stands in the way of substituting for it; then it may only become another variable.
#[derive(Clone, Debug)]
pub struct Lemma {
    /// Of `⊢ H1 -> ... -> Hn -> C`, with a constant for each variable that a term can replace.
    proof: Proof,
    formula: Formula,
    given: Matching,
    /// The proof as it was stated.
    pub(crate) original: Proof,
}

impl Lemma {
    /// What `proof` proves, as a lemma. A proof that uses it yields a theorem only if `proof` does.
    pub fn new(proof: &Proof) -> Result<Self> {
        let mut known = as_formula(proof)?;
        let mut given = Matching::default();
        let symbols = Vec::from_iter(nodes(known.claim()?).filter_map(|e| Name::applied_in(&e)));
        let mut replaceable = known.claim()?.free().to_vec();
        replaceable.retain(|var| !symbols.iter().any(|symbol| symbol.leaves_alone(var)));
        for var in replaceable {
            let (formula, constant) = (known.claim()?, symbols::stand_in(&var));
            if let Ok(general) = formula.substitute(&Bindings::one(&var, &constant)) {
                let goal = Goal::of(general);
                let [show, always] =
                    goal.have(&dlproof_kernel::Quantifier::Forall.of(&var, formula))?;
                show.fix()?.defer_to(&known)?;
                always.put(always.last(Side::Left), constant)?.identity()?;
                known = goal;
                given.stand_ins.push(var);
            }
        }
        Ok(Self {
            formula: known.claim()?.clone(),
            proof: known.finish()?,
            given,
            original: proof.clone(),
        })
    }

    /// Gives the variable or symbol `name` a value, as `name(parameters) := value` does in a script.
    pub fn with(mut self, name: &str, parameters: &[Var], value: impl Into<Expr>) -> Result<Self> {
        let (var, value) = (Var::new(name), value.into());
        let symbols: Vec<_> = self.symbols().filter(|symbol| symbol.text() == name).collect();
        let body = symbols.iter().find_map(|symbol| symbol.define(parameters, &value));
        match (body, &value) {
            (Some(body), _) => self.given.give(body)?,
            (None, Expr::Term(term)) if parameters.is_empty() && self.has_variable(&var) => {
                self.put(&var, term)?
            }
            _ if symbols.is_empty() && !self.has_variable(&var) => {
                return Err(Error::Arguments("the lemma has no variable or symbol of this name"));
            }
            _ => {
                return Err(Error::Arguments(
                    "in the lemma this name has another sort or number of parameters",
                ));
            }
        }
        Ok(self)
    }

    /// The names that [`with`](Self::with) takes, in alphabetical order.
    pub fn names(&self) -> Vec<String> {
        let variables =
            self.formula.named().to_vec().into_iter().chain(self.given.stand_ins.iter().cloned());
        let symbols = self
            .symbols()
            .filter(|symbol| !symbol.is_stand_in())
            .map(|symbol| symbol.text().to_owned());
        let mut names: Vec<_> = variables.map(|var| var.to_string()).chain(symbols).collect();
        names.sort();
        names.dedup();
        names
    }

    /// Runs a rule that uses the lemma, after defining `pi` if only the lemma mentions it.
    pub(crate) fn used_at(
        &self,
        site: &Site,
        rule: impl FnOnce(&Site, &Self) -> Result<Vec<Goal>>,
    ) -> Result<Vec<Goal>> {
        let mentions_pi = |formula: &Formula| nodes(formula).any(|expr| expr == Expr::Term(pi()));
        if mentions_pi(&self.formula) && !site.goal.sequent().formulas().any(mentions_pi) {
            return rule(&Site { goal: &introduce_pi(site.cx, site.goal)?, ..*site }, self);
        }
        rule(site, self)
    }

    fn symbols(&self) -> impl Iterator<Item = Name> {
        nodes(&self.formula).filter_map(|expr| Name::applied_in(&expr))
    }

    fn has_variable(&self, var: &Var) -> bool {
        self.formula.named().contains(var) || self.given.stand_ins.contains(var)
    }

    fn put(&mut self, var: &Var, term: &Term) -> Result<()> {
        if self.given.stand_ins.contains(var) {
            self.given.give(symbols::value_of(var, term))?;
        }
        match term.kind() {
            _ if !self.formula.named().contains(var) => Ok(()),
            TermKind::Var(other) if self.given.rename(var, other) => Ok(()),
            TermKind::Var(_) => {
                Err(Error::Arguments("a variable that the lemma binds needs a name of its own"))
            }
            _ if self.given.stand_ins.contains(var) => Ok(()),
            _ => {
                self.formula.substitute(&Bindings::one(var, term))?;
                Err(Error::Arguments(
                    "the lemma binds this variable, so only another variable can replace it",
                ))
            }
        }
    }

    /// Each way to read the lemma as premises and a conclusion, with the fewest premises first.
    fn readings(&self) -> impl Iterator<Item = Reading> {
        readings(&self.formula)
    }

    /// The instance, in which a name without a value stays itself.
    fn instance(&self, matching: &Matching, goal: &Goal) -> Result<Fact> {
        let in_goal: Vec<_> = goal
            .sequent()
            .formulas()
            .flat_map(nodes)
            .filter_map(|e| Name::applied_in(&e))
            .collect();
        let is_open =
            |name: Name| !name.is_stand_in() && !matching.knows(&name) && !in_goal.contains(&name);
        if let Some(open) =
            nodes(&self.formula).find(|expr| Name::applied_in(expr).is_some_and(is_open))
        {
            let reason = "of the lemma is not found by matching; give it after the lemma's name, as `NAME := VALUE`";
            return Err(Error::Unfit(open, reason));
        }
        let mut known = Goal::new(self.proof.sequent().clone());
        known.close(&self.proof)?;
        for (x, y) in matching.swaps() {
            let swapped = Goal::of(known.claim()?.swap(&x, &y)?);
            swapped.step(Rule::Swap(x, y))?.defer_to(&known)?;
            known = swapped;
        }
        matching
            .negated
            .iter()
            .try_fold(Fact::instance(&known, matching.substitution())?, with_numeral)
    }
}

/// The fact with the numeral in place of the negation.
fn with_numeral(fact: Fact, Negated { negation, numeral }: &Negated) -> Result<Fact> {
    let (old, hole) = (fact.formula()?, Var::new("negative.numeral"));
    let context = Replace(vec![(negation.clone(), Term::from(&hole))]).formula(&old)?;
    let new = context.substitute(&Bindings::one(&hole, numeral))?;
    if new == old {
        return Ok(fact);
    }
    Fact::derive(new, |goal| {
        let [equal, known] = goal.by(RealAxiom::Equals {
            hole,
            context,
            left: negation.clone(),
            right: numeral.clone(),
        })?;
        equal.by_expanding()?;
        known.assume(fact)?.identity()
    })
}

/// `premises[0] -> premises[1] -> ... -> conclusion`
struct Reading {
    premises: Vec<Formula>,
    conclusion: Formula,
}

fn readings(formula: &Formula) -> impl Iterator<Item = Reading> + use<> {
    std::iter::successors(
        Some(Reading { premises: vec![], conclusion: formula.clone() }),
        |reading| {
            let (premise, rest) = reading.conclusion.joined(Connective::Implies)?;
            let premises = reading.premises.iter().chain([premise]).cloned().collect();
            Some(Reading { premises, conclusion: rest.clone() })
        },
    )
}

/// The reading with the most premises.
fn full_reading(formula: &Formula) -> Reading {
    readings(formula)
        .last()
        .unwrap_or_else(|| Reading { premises: vec![], conclusion: formula.clone() })
}

/// The closed goal `⊢ H1 -> ... -> Hn -> C1 | ... | Cm`, for a proof of `H1, ..., Hn ⊢ C1, ..., Cm`.
fn as_formula(proof: &Proof) -> Result<Goal> {
    let (hypotheses, conclusions) = (proof.sequent().antecedent(), proof.sequent().succedent());
    let any = any_of(conclusions);
    let whole =
        Goal::of(hypotheses.iter().rfold(any, |rest, hypothesis| hypothesis.implies(&rest)));
    let mut goal = hypotheses.iter().try_fold(whole.clone(), |goal, _| goal.intro())?;
    for index in 1..conclusions.len() {
        [goal] = goal.split(Position::right(index - 1))?;
    }
    goal.keep(hypotheses, conclusions)?.close(proof)?;
    Ok(whole)
}
