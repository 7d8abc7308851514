//! From the final conflict to kernel steps.

use std::collections::BTreeSet;

use dlproof_algebra::{Budget, Farkas};
use dlproof_kernel::{Rule, Side};
use rustc_hash::FxHashMap;

use super::engine::{Engine, Origin};
use super::graph::{Kind, Literal};
use crate::arith::claim::Claim;
use crate::arith::derivation::{Fact, Refutation, Replay};
use crate::error::Result;
use crate::{Error, Goal, Proof};

/// The argument for a contradiction.
pub(in crate::arith) struct Resolution<'a> {
    engine: &'a Engine,
    budget: &'a Budget,
    /// All the literals of the nogoods from which the search leaves out those of level 0.
    learnt: FxHashMap<usize, Vec<Literal>>,
    proofs: FxHashMap<usize, Proof>,
    steps: Vec<(Literal, usize)>,
    conflict: usize,
    /// The premises that it rests on.
    pub premises: BTreeSet<Literal>,
}

impl Engine {
    /// The argument for the contradiction that the search has found.
    pub fn resolution<'a>(&'a self, budget: &'a Budget) -> Result<Resolution<'a>> {
        let conflict = self.contradiction.ok_or(Error::Exhausted)?;
        let (learnt, proofs, steps, premises) = Default::default();
        let mut resolution =
            Resolution { engine: self, budget, learnt, proofs, steps, conflict, premises };
        resolution.premises = resolution.literals(conflict)?.into_iter().collect();
        for &literal in self.trail.iter().rev() {
            if let Some(reason) = self.assignments[literal.node()].reason
                && resolution.premises.remove(&literal)
            {
                let others =
                    resolution.literals(reason)?.into_iter().filter(|&other| other != !literal);
                resolution.premises.extend(others);
                resolution.steps.push((literal, reason));
            }
        }
        resolution.steps.reverse();
        Ok(resolution)
    }
}

impl Resolution<'_> {
    /// Closes a goal that has the premises.
    pub fn close(&self, goal: &Goal) -> Result<()> {
        self.chain(goal, &self.steps, self.conflict)
    }

    /// The whole sequent of a nogood. Learnt ones are proved on the way, oldest first, since
    /// they can depend on each other too deeply for recursion.
    fn literals(&mut self, nogood: usize) -> Result<Vec<Literal>> {
        let engine = self.engine;
        let (mut needed, mut pending) = (BTreeSet::new(), vec![nogood]);
        while let Some(next) = pending.pop() {
            if !self.proofs.contains_key(&next)
                && needed.insert(next)
                && let Origin::Resolution { steps, conflict } = &engine.nogoods[next].origin
            {
                pending.extend(steps.iter().map(|step| step.1).chain([*conflict]));
            }
        }
        for index in needed {
            match &engine.nogoods[index].origin {
                Origin::Resolution { steps, conflict } => {
                    let mut literals: BTreeSet<_> =
                        self.known_literals(*conflict).iter().copied().collect();
                    for &(literal, reason) in steps.iter().rev() {
                        literals.remove(&literal);
                        literals.extend(
                            self.known_literals(reason).iter().filter(|&&other| other != !literal),
                        );
                    }
                    self.learnt.insert(index, literals.into_iter().collect());
                    self.prove(index, |own, goal| own.chain(goal, steps, *conflict))?;
                }
                Origin::Farkas(conflict)
                    if !engine.fixed.is_empty() && !self.learnt.contains_key(&index) =>
                {
                    self.learnt
                        .insert(index, self.farkas(conflict).givens().map(Literal).collect());
                }
                Origin::Arithmetic(refutation) => {
                    self.prove(index, |own, goal| own.replay(goal, refutation))?
                }
                _ => {}
            }
        }
        Ok(self.known_literals(nogood).to_vec())
    }

    fn known_literals(&self, nogood: usize) -> &[Literal] {
        self.learnt.get(&nogood).unwrap_or(&self.engine.nogoods[nogood].literals)
    }

    fn prove(
        &mut self,
        nogood: usize,
        argue: impl FnOnce(&Self, &Goal) -> Result<()>,
    ) -> Result<()> {
        self.budget.poll()?;
        let goal = Claim::goal(
            self.known_literals(nogood).iter().map(|&literal| self.engine.claim(literal)),
        );
        argue(self, &goal)?;
        self.proofs.insert(nogood, goal.finish()?);
        Ok(())
    }

    fn chain(&self, goal: &Goal, steps: &[(Literal, usize)], conflict: usize) -> Result<()> {
        let mut goal = goal.clone();
        for &(literal, reason) in steps {
            let [holds, fails] = self.engine.claim(literal).cut(&goal)?;
            self.justify(&fails, reason)?;
            goal = holds;
        }
        self.justify(&goal, conflict)
    }

    /// Closes a goal that has all the literals of a nogood.
    fn justify(&self, goal: &Goal, nogood: usize) -> Result<()> {
        let (engine, literals) = (self.engine, self.known_literals(nogood));
        match &engine.nogoods[nogood].origin {
            Origin::Connective(node) => self.decompose(goal, *node, literals),
            Origin::Axiom(axiom) => self.clash(&goal.step(Rule::Axiom(axiom.clone()))?, literals),
            Origin::Law(law) => {
                self.budget.poll()?;
                self.clash(&goal.assume(crate::derive::Fact::Derived(law.derive()?))?, literals)
            }
            Origin::Instance(quantifier, term) => {
                let claims = Claim::sequent(literals.iter().map(|&literal| engine.claim(literal)));
                let goal = goal.keep(claims.antecedent(), claims.succedent())?;
                goal.put(engine.claim(*quantifier).position(&goal)?, term)?.identity()
            }
            Origin::Farkas(conflict) => self.replay(goal, &self.farkas(conflict)),
            Origin::Envelope(envelope) => {
                let goal = goal.assume(envelope.fact()?)?;
                let premises = goal.apply(Rule::Decompose(goal.last(Side::Left)))?;
                premises.iter().try_for_each(|premise| self.clash(premise, literals))
            }
            Origin::Arithmetic(_) | Origin::Resolution { .. } | Origin::Unproved => {
                goal.weaken_to(self.proofs.get(&nogood).ok_or(Error::Exhausted)?)
            }
        }
    }

    fn farkas(&self, conflict: &Farkas) -> Refutation {
        Refutation::farkas(conflict.clone(), |tag| {
            self.engine.fact(Literal(tag)).unwrap_or_else(Fact::one)
        })
    }

    fn replay(&self, goal: &Goal, refutation: &Refutation) -> Result<()> {
        let given = |number| self.engine.claim(Literal(number));
        Replay::new(&self.engine.unknowns, &given, self.budget).close(goal, refutation)
    }

    fn decompose(&self, goal: &Goal, node: usize, literals: &[Literal]) -> Result<()> {
        let engine = self.engine;
        if literals.iter().any(|&literal| literals.contains(&!literal)) {
            return self.clash(goal, literals);
        }
        let own = Literal::new(node, literals.contains(&Literal::new(node, true)));
        if let Kind::Iff(operands) = engine.nodes[node].kind {
            let claims = Claim::sequent(literals.iter().map(|&literal| engine.claim(literal)));
            let atoms = operands.map(|operand| &engine.nodes[operand.node()].formula);
            return goal.keep(claims.antecedent(), claims.succedent())?.tautology(&atoms);
        }
        let premises = goal.apply(Rule::Decompose(engine.claim(own).position(goal)?))?;
        premises.iter().try_for_each(|premise| self.clash(premise, literals))
    }

    /// Closes a goal that has the formula of one of `literals` on both sides.
    fn clash(&self, goal: &Goal, literals: &[Literal]) -> Result<()> {
        let index = |literal: Literal| {
            let Claim { side, formula } = self.engine.claim(literal);
            goal.sequent().side(side).iter().rposition(|other| *other == formula)
        };
        let identity = |literal: &Literal| {
            let [antecedent, succedent] =
                [true, false].map(|truth| index(Literal::new(literal.node(), truth)));
            Some(Rule::Identity { antecedent: antecedent?, succedent: succedent? })
        };
        let rule = literals
            .iter()
            .rev()
            .find_map(identity)
            .ok_or(Error::NoMatch("a formula on both sides"))?;
        goal.apply(rule).map(drop)
    }
}
