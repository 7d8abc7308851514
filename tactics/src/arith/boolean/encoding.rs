//! Making the nodes of a formula, with the nogoods that define them.

use dlproof_algebra::{Budget, Constraint, Rational, Stop};
use dlproof_kernel::{
    Axiom, Binary, Connective, Formula, FormulaKind, Quantifier, RealAxiom, Side, TermKind, Unary,
};

use super::engine::{Engine, Origin};
use super::envelope::Envelope;
use super::graph::{Application, Kind, Literal, Node};
use crate::arith::claim::Claim;
use crate::arith::unknowns::arguments;
use crate::syntax::atoms::signs_of;

impl Engine {
    /// The literal of a claim, with all the nodes and definitions that it needs.
    pub fn literal(&mut self, claim: &Claim, budget: &Budget) -> Result<Literal, Stop> {
        let literal = self.intern(&claim.formula, budget)?;
        while let Some(term) = self.unknowns.terms().get(self.applications.len()).cloned() {
            let mut application = Application::default();
            let is_alias = self.unknowns.number(&term).is_none();
            for argument in if is_alias { Vec::new() } else { arguments(&term) } {
                application.arguments.push(self.unknowns.polynomial(&argument, budget)?);
            }
            let axiom = Axiom::Real(RealAxiom::Definition(term.clone()));
            if !application.arguments.is_empty()
                && let Ok(formula) = axiom.formula()
            {
                let definition = self.intern(&formula, budget)?;
                self.add_nogood(vec![!definition], Origin::Axiom(Box::new(axiom)));
                application.definition = Some(definition);
                if let Some(envelope) = Envelope::of(&term) {
                    let bounds = self.intern(&envelope.formula, budget)?;
                    application.envelope = Some((bounds, envelope.side));
                    self.add_nogood(
                        vec![definition, !bounds],
                        Origin::Envelope(Box::new(envelope)),
                    );
                }
                if let Kind::Both(false, [guard, _]) = self.nodes[definition.node()].kind {
                    application.guard = Some(guard);
                }
                application.expected = matches!(
                    term.kind(),
                    TermKind::Binary(Binary::Div | Binary::Pow, ..)
                        | TermKind::Unary(Unary::Sqrt | Unary::Asin | Unary::Acos, _)
                );
            }
            self.applications.push(application);
        }
        Ok(literal.is(claim.side == Side::Left))
    }

    pub fn claim(&self, literal: Literal) -> Claim {
        let side = if literal.truth() { Side::Left } else { Side::Right };
        Claim { side, formula: self.nodes[literal.node()].formula.clone() }
    }

    fn intern(&mut self, formula: &Formula, budget: &Budget) -> Result<Literal, Stop> {
        if let Some(&node) = self.numbers.get(formula) {
            return Ok(Literal::new(node, true));
        }
        budget.spend(10)?;
        let mut written = None;
        let kind = match formula.kind() {
            FormulaKind::Truth(_) => Kind::Truth,
            FormulaKind::Compare(relation, a, b) => {
                match self.unknowns.difference(a, b, &budget.share(2)) {
                    Ok(mut polynomial) => {
                        if let Some(reduced) = self.without_fixed(&polynomial, budget)? {
                            written = Some(std::mem::replace(&mut polynomial, reduced));
                        }
                        let form = self.relaxation.form(&polynomial);
                        Kind::Comparison(
                            Constraint { polynomial, signs: signs_of(*relation) },
                            form,
                        )
                    }
                    Err(Stop::Exhausted) => Kind::Opaque,
                    Err(stop) => return Err(stop),
                }
            }
            FormulaKind::Not(p) => Kind::Not(self.intern(p, budget)?),
            FormulaKind::Binary(connective, p, q) => {
                let (p, q) = (self.intern(p, budget)?, self.intern(q, budget)?);
                match connective {
                    Connective::And => Kind::Both(true, [p, q]),
                    Connective::Or => Kind::Both(false, [!p, !q]),
                    Connective::Implies => Kind::Both(false, [p, !q]),
                    Connective::Iff => Kind::Iff([p, q]),
                }
            }
            FormulaKind::Quantified(quantifier, ..) if !formula.free().is_all() => {
                Kind::Quantified { universal: *quantifier == Quantifier::Forall }
            }
            FormulaKind::Predicate(_, arguments) => Kind::Predicate(
                arguments
                    .iter()
                    .map(|a| self.unknowns.polynomial(a, budget))
                    .collect::<Result<_, _>>()?,
            ),
            FormulaKind::Property(_) => Kind::Predicate(Vec::new()),
            _ => Kind::Opaque,
        };
        let own = Literal::new(self.nodes.len(), true);
        self.numbers.insert(formula.clone(), own.node());
        let (consequences, facts) = Default::default();
        self.add_node(Node { formula: formula.clone(), kind, consequences, written, facts });
        self.define(own);
        Ok(own)
    }

    /// Adds the nogoods that tie a new node to its operands. The node's own literal comes first.
    fn define(&mut self, own: Literal) {
        let node = &self.nodes[own.node()];
        let nogoods = match &node.kind {
            Kind::Truth => {
                vec![vec![own.is(matches!(node.formula.kind(), FormulaKind::Truth(false)))]]
            }
            Kind::Not(p) => vec![vec![own, *p], vec![!own, !*p]],
            &Kind::Both(truth, [p, q]) => {
                vec![vec![own.is(truth), !p], vec![own.is(truth), !q], vec![own.is(!truth), p, q]]
            }
            &Kind::Iff([p, q]) => {
                vec![vec![own, p, !q], vec![own, !p, q], vec![!own, p, q], vec![!own, !p, !q]]
            }
            Kind::Comparison(Constraint { polynomial, signs }, None) => {
                let wrong = own.is(!signs.allows(polynomial.constant_term().sign()));
                self.add_nogood(vec![wrong], Origin::Farkas(vec![(wrong.0, Rational::ONE)]));
                return;
            }
            Kind::Comparison(_, Some(form)) => {
                self.siblings.resize(self.siblings.len().max(form.unknown + 1), Vec::new());
                self.siblings[form.unknown].push(own.node());
                return;
            }
            Kind::Quantified { .. } | Kind::Predicate(_) | Kind::Opaque => return,
        };
        for nogood in nogoods {
            self.add_nogood(nogood, Origin::Connective(own.node()));
        }
    }
}
