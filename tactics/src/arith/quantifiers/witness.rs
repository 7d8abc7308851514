//! Witnesses for existential claims.
//!
//! A quantifier may sit under any connectives, so its witness `c` is introduced once for the whole
//! proof, by the valid formula `\exists c (\exists x P(x) -> P(c))` or its dual.

use dlproof_algebra::{Budget, Stop};
use dlproof_kernel::{Axiom, FormulaKind, Quantifier, Rule, Side, Var};

use super::Binder;
use crate::arith::boolean::{Engine, Literal};
use crate::arith::claim::Claim;
use crate::arith::solver::{Solver, Witness};
use crate::{Error, Goal};

impl Solver<'_> {
    /// The witness of an existential literal.
    pub(super) fn skolemize(
        &mut self,
        literal: Literal,
        budget: &Budget,
    ) -> Result<Option<Var>, Stop> {
        if let Some(done) = self.quantified.get(&literal) {
            return Ok(done.witness.clone());
        }
        self.quantified.entry(literal).or_default();
        let Some(Binder { var: bound, body, .. }) = self.binder(literal) else { return Ok(None) };
        budget.spend(4 * body.size() as u64)?;
        let (var, claim) = (self.fresh(bound.as_str()), self.engine.claim(literal));
        let Ok(formula) = body.swap(&bound, &var) else { return Ok(None) };
        let implication = if literal.truth() {
            claim.formula.implies(&formula)
        } else {
            formula.implies(&claim.formula)
        };
        let axiom =
            self.engine.literal(&Claim { side: Side::Left, formula: implication }, budget)?;
        let instance = self.engine.literal(&Claim { formula, ..claim }, budget)?;
        self.engine.add_premise(axiom);
        self.engine.nodes[literal.node()].consequences[usize::from(literal.truth())].push(instance);
        self.witnesses.push(Witness { var: var.clone(), claim: literal, axiom });
        self.quantified.entry(literal).or_default().witness = Some(var.clone());
        Ok(Some(var))
    }
}

impl Witness {
    /// Adds the axiom to a goal that does not read the witness.
    pub fn introduce(&self, engine: &Engine, goal: &Goal) -> Result<Goal, Error> {
        let (claim, var) = (engine.claim(self.claim), &self.var);
        let FormulaKind::Quantified(_, bound, _) = claim.formula.kind() else {
            return Err(Error::NoMatch("a quantifier"));
        };
        let exists = Claim {
            side: Side::Left,
            formula: Quantifier::Exists.of(var, &engine.claim(self.axiom).formula),
        };
        let [known, show] = exists.cut(goal)?;
        let [holds, fails] = claim.cut(&show.keep(&[], std::slice::from_ref(&exists.formula))?)?;
        let position = claim.position(&holds)?;
        let rename =
            Axiom::Rename { formula: claim.formula.clone(), from: bound.clone(), to: var.clone() };
        let holds = holds.rewrite(&position.into(), rename)?.step(Rule::Skolemize(position))?;
        for case in [holds, fails] {
            case.put(exists.opposite().position(&case)?, var)?.intro()?.identity()?;
        }
        known.step(Rule::Skolemize(known.last(Side::Left)))
    }
}
