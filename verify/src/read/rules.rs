//! Rules, with their axioms and certificates.

use dlproof_kernel::{Axiom, Certificate, OdeAxiom, RealAxiom, Rule, Step, Substitution};

use super::fields::{Fields, Read};
use crate::vocabulary::DIVIDER;

impl Fields<'_> {
    /// Reads the arguments of the rule that `word` names.
    pub(super) fn rule(&mut self, word: &str) -> Read<Rule> {
        Ok(match word {
            "identity" => {
                Rule::Identity { antecedent: self.natural()?, succedent: self.natural()? }
            }
            "cut" => Rule::Cut(self.formula()?),
            "select" => {
                let antecedent = self.list(Self::natural)?;
                self.divider()?;
                Rule::Select { antecedent, succedent: self.list(Self::natural)? }
            }
            "decompose" => Rule::Decompose(self.position()?),
            "flatten" => Rule::Flatten(self.position()?),
            "skolemize" => Rule::Skolemize(self.position()?),
            "instantiate" => Rule::Instantiate(self.position()?, self.term()?),
            "generalize" => Rule::Generalize(self.natural()?),
            "monotone" => Rule::Monotone(self.natural()?, self.formula()?),
            "induction" => Rule::Induction(self.natural()?),
            "rewrite" => Rule::Rewrite {
                position: self.position()?,
                replacement: self.formula()?,
                path: self.list(Self::natural)?,
            },
            "axiom" => Rule::Axiom(Box::new(self.axiom()?)),
            "swap" => Rule::Swap(self.var()?, self.var()?),
            "instance" => {
                Rule::Instance(self.sequent()?, Substitution(self.list(Self::replacement)?))
            }
            "arithmetic" => {
                let mut steps = vec![self.fact()?];
                while self.eat(DIVIDER) {
                    steps.push(self.fact()?);
                }
                Rule::Arithmetic(Certificate(steps))
            }
            _ => return Err(self.expected("a definition or a step")),
        })
    }

    fn axiom(&mut self) -> Read<Axiom> {
        const EXPECTED: &str = "an axiom";
        Ok(match self.word(EXPECTED)? {
            "diamond" => Axiom::Diamond(self.program()?, self.formula()?),
            "unfold" => Axiom::Unfold(self.program()?, self.formula()?),
            "equation" => Axiom::Equation(self.bindings()?, self.formula()?),
            "rename" => {
                Axiom::Rename { formula: self.formula()?, from: self.var()?, to: self.var()? }
            }
            "k" => Axiom::K(self.program()?, self.formula()?, self.formula()?),
            "induction" => Axiom::Induction(self.program()?, self.formula()?),
            "convergence" => Axiom::Convergence(self.program()?, self.var()?, self.formula()?),
            "equals" => Axiom::Real(RealAxiom::Equals {
                hole: self.var()?,
                context: self.formula()?,
                left: self.term()?,
                right: self.term()?,
            }),
            "definition" => Axiom::Real(RealAxiom::Definition(self.term()?)),
            "intermediate-value" => Axiom::Real(RealAxiom::IntermediateValue {
                var: self.var()?,
                term: self.term()?,
                low: self.term()?,
                high: self.term()?,
            }),
            "ode" => Axiom::Ode(self.ode()?, self.formula()?, self.ode_axiom()?),
            _ => return Err(self.expected(EXPECTED)),
        })
    }

    fn ode_axiom(&mut self) -> Read<OdeAxiom> {
        const EXPECTED: &str = "an axiom of ODEs";
        Ok(match self.word(EXPECTED)? {
            "weaken" => OdeAxiom::Weaken,
            "start" => OdeAxiom::Start,
            "refine" => OdeAxiom::Refine(self.formula()?),
            "compose" => OdeAxiom::Compose,
            "reverse" => OdeAxiom::Reverse,
            "exchange" => OdeAxiom::Exchange(self.bindings()?),
            "invariant" => OdeAxiom::Invariant,
            "drop-ghost" => OdeAxiom::DropGhost(self.bindings()?),
            "linear-ghost" => OdeAxiom::LinearGhost(self.bindings()?),
            "bounded-ghost" => OdeAxiom::BoundedGhost(self.bindings()?, self.term()?),
            "solve" => OdeAxiom::Solve {
                time: self.var()?,
                earlier: self.var()?,
                solution: self.list(Self::term)?,
            },
            "first-exit" => OdeAxiom::FirstExit,
            "exists" => OdeAxiom::Exists,
            "unique" => OdeAxiom::Unique(self.formula()?),
            "real-induction" => OdeAxiom::RealInduction { clock: self.var()?, moment: self.var()? },
            _ => return Err(self.expected(EXPECTED)),
        })
    }

    fn fact(&mut self) -> Read<Step> {
        const EXPECTED: &str = "a step of a certificate";
        Ok(match self.word(EXPECTED)? {
            "hypothesis" => Step::Hypothesis(self.position()?),
            "term" => Step::Term(self.term()?),
            "sum" => Step::Sum(self.list(Self::natural)?),
            "product" => Step::Product(self.natural()?, self.natural()?),
            "square" => Step::Square(self.natural()?),
            _ => return Err(self.expected(EXPECTED)),
        })
    }
}
