//! Turning a refutation into kernel steps: a cut for each split and each lemma, and a certificate
//! for each absurd fact.

use dlproof_algebra::{Budget, Polynomial, Rational, Signs};
use dlproof_kernel::{Certificate, Formula, Relation, Rule, Side, Step, Term};
use rustc_hash::FxHashMap;

use super::fact::{Argument, Reason};
use super::refutation::hypotheses_of;
use super::{Fact, Refutation};
use crate::arith::claim::Claim;
use crate::arith::unknowns::Unknowns;
use crate::error::Result;
use crate::syntax::atoms::numeral;
use crate::{Goal, Proof};

pub(in crate::arith) struct Replay<'a> {
    unknowns: &'a Unknowns,
    given: &'a dyn Fn(usize) -> Claim,
    budget: &'a Budget,
    claims: FxHashMap<Fact, Claim>,
    lemmas: FxHashMap<Fact, Proof>,
}

/// A certificate in the making, and the goal that has all that it needs so far.
struct Draft {
    goal: Goal,
    steps: Vec<Step>,
    indices: FxHashMap<Fact, usize>,
    powers: FxHashMap<(usize, u32), usize>,
}

impl Draft {
    fn push(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn scale(&mut self, factor: &Rational, index: usize) -> usize {
        if factor.is_one() {
            return index;
        }
        let factor = self.push(Step::Term(numeral(factor)));
        self.push(Step::Product(factor, index))
    }

    fn power(&mut self, base: usize, exponent: u32) -> usize {
        if exponent == 1 {
            return base;
        }
        if let Some(&index) = self.powers.get(&(base, exponent)) {
            return index;
        }
        let lower = self.power(base, exponent - 1);
        let index = self.push(Step::Product(lower, base));
        self.powers.insert((base, exponent), index);
        index
    }
}

impl<'a> Replay<'a> {
    pub fn new(
        unknowns: &'a Unknowns,
        given: &'a dyn Fn(usize) -> Claim,
        budget: &'a Budget,
    ) -> Self {
        Replay {
            unknowns,
            given,
            budget,
            claims: FxHashMap::default(),
            lemmas: FxHashMap::default(),
        }
    }

    /// Closes a goal that has the hypotheses of `refutation`.
    pub fn close(&mut self, goal: &Goal, refutation: &Refutation) -> Result<()> {
        match refutation.argument() {
            Argument::Absurd(fact) => self.certify(goal, fact),
            Argument::Split([(first, if_first), (second, if_second)]) => {
                let claim = self.claim(first);
                self.claims.insert(second.clone(), claim.opposite());
                let [holds, fails] = claim.cut(goal)?;
                self.close(&holds, if_first)?;
                self.close(&fails, if_second)
            }
        }
    }

    fn certify(&mut self, goal: &Goal, absurd: &Fact) -> Result<()> {
        self.budget.poll()?;
        let (indices, powers) = Default::default();
        let mut draft = Draft { goal: goal.clone(), steps: Vec::new(), indices, powers };
        self.derive(absurd, &mut draft)?;
        draft.goal.apply(Rule::Arithmetic(Certificate(draft.steps))).map(drop)
    }

    /// How a sequent states the fact. Complementary facts are one formula on opposite sides.
    fn claim(&mut self, fact: &Fact) -> Claim {
        let state = |fact: &Fact| {
            if let Reason::Given(number) = fact.reason() {
                return (self.given)(*number);
            }
            let single = fact.signs().members().count() == 1;
            let relation = match if single { fact.signs() } else { !fact.signs() } {
                Signs::POSITIVE => Relation::Gt,
                Signs::NEGATIVE => Relation::Lt,
                _ => Relation::Eq,
            };
            let formula: Formula = relation.of(self.unknowns.term(fact.polynomial()), 0);
            Claim { side: if single { Side::Left } else { Side::Right }, formula }
        };
        self.claims.entry(fact.clone()).or_insert_with_key(state).clone()
    }

    /// Adds the steps that derive `fact`, and gives the index of the last.
    fn derive(&mut self, fact: &Fact, draft: &mut Draft) -> Result<usize> {
        if let Some(&index) = draft.indices.get(fact) {
            return Ok(index);
        }
        let step = match fact.reason() {
            Reason::Given(_) | Reason::Assumed => {
                Step::Hypothesis(self.claim(fact).position(&draft.goal)?)
            }
            Reason::Term => Step::Term(self.unknowns.term(fact.polynomial())),
            Reason::Combination(parts) => {
                let scaled = |(factor, part): &(Rational, Fact)| {
                    self.derive(part, draft).map(|index| draft.scale(factor, index))
                };
                Step::Sum(parts.iter().map(scaled).collect::<Result<_>>()?)
            }
            Reason::Product(a, b) => Step::Product(self.derive(a, draft)?, self.derive(b, draft)?),
            Reason::Square(base) => Step::Square(self.derive(base, draft)?),
            Reason::Modulo { fact: original, equation } => {
                let cofactor =
                    (fact.polynomial() - original.polynomial()).quotient(equation.polynomial());
                let (equation, cofactor) = (
                    self.derive(equation, draft)?,
                    draft.push(Step::Term(self.unknowns.term(&cofactor))),
                );
                Step::Sum(vec![
                    draft.push(Step::Product(cofactor, equation)),
                    self.derive(original, draft)?,
                ])
            }
            Reason::Expansion { shape, forms } => {
                Step::Sum(vec![self.expand(shape, forms, draft)?])
            }
            Reason::Both(..) | Reason::Quotient { .. } | Reason::Indirect { .. } => {
                let claim = self.claim(fact);
                if claim.position(&draft.goal).is_err() {
                    let [holds, fails] = claim.cut(&draft.goal)?;
                    fails.weaken_to(&self.lemma(fact)?)?;
                    draft.goal = holds;
                }
                Step::Hypothesis(claim.position(&draft.goal)?)
            }
        };
        let index = match step {
            Step::Sum(only) if only == [draft.steps.len().wrapping_sub(1)] => only[0],
            step => draft.push(step),
        };
        draft.indices.insert(fact.clone(), index);
        Ok(index)
    }

    /// Horner's scheme, with the longest form outermost, where it is multiplied least often.
    fn expand(&mut self, shape: &Polynomial, forms: &[Fact], draft: &mut Draft) -> Result<usize> {
        let length = |index: &usize| forms[*index].polynomial().terms().len();
        let Some(outer) = shape.variables().into_iter().max_by_key(length) else {
            return Ok(draft.push(Step::Term(numeral(&shape.constant_term()))));
        };
        let form = self.derive(&forms[outer], draft)?;
        let mut coefficients: Vec<_> =
            (0..).zip(shape.coefficients_in(outer)).filter(|(_, c)| !c.is_zero()).collect();
        let mut sum = None;
        while let Some((exponent, coefficient)) = coefficients.pop() {
            let mut index = self.expand(&coefficient, forms, draft)?;
            if let Some(higher) = sum {
                index = draft.push(Step::Sum(vec![higher, index]));
            }
            let gap = exponent - coefficients.last().map_or(0, |next| next.0);
            if gap > 0 {
                let power = draft.power(form, gap);
                index = draft.push(Step::Product(index, power));
            }
            sum = Some(index);
        }
        Ok(sum.unwrap_or_else(|| draft.push(Step::Term(Term::from(0)))))
    }

    /// The proof that the hypotheses of `fact` rule out its opposite.
    fn lemma(&mut self, fact: &Fact) -> Result<Proof> {
        if let Some(proof) = self.lemmas.get(fact) {
            return Ok(proof.clone());
        }
        let denied = self.claim(fact).opposite();
        let hypotheses = hypotheses_of(fact);
        let goal = Claim::goal(
            hypotheses.iter().map(|hypothesis| self.claim(hypothesis)).chain([denied.clone()]),
        );
        let opposite = match fact.reason() {
            Reason::Indirect { opposite, .. } => opposite.clone(),
            _ => Fact::assumed(fact.polynomial().clone(), !fact.signs()),
        };
        self.claims.insert(opposite.clone(), denied);
        match fact.reason() {
            Reason::Indirect { refutation, .. } => self.close(&goal, refutation)?,
            Reason::Quotient { product, divisor } => {
                self.certify(&goal, &product.minus(&divisor.times(&opposite)))?
            }
            _ => {
                // `p <= 0`, `p != 0` and `p >= 0` give the square of `p` both signs.
                let mut three = fact.premises();
                three.push(&opposite);
                three.sort_by_key(|fact| fact.signs());
                self.certify(&goal, &three[1].squared().minus(&three[0].times(three[2])))?;
            }
        }
        let proof = goal.finish()?;
        self.lemmas.insert(fact.clone(), proof.clone());
        Ok(proof)
    }
}
