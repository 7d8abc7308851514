//! What there is to simulate in a statement.

use super::model::{Condition, Model, Step};
use crate::syntax::Shape;
use dlproof_kernel::{
    Connective, Formula, FormulaKind, Modality, Program, ProgramKind, Quantifier, Sequent,
};

/// The hypotheses, and the premises of a conclusion that stands alone, with the conclusions that are left.
pub(super) fn split(statement: &Sequent) -> (Vec<Formula>, Vec<Formula>) {
    let (mut assumed, mut claims) =
        (statement.antecedent().to_vec(), statement.succedent().to_vec());
    while let [claim] = claims.as_slice()
        && let FormulaKind::Binary(Connective::Implies, premise, conclusion) = claim.kind()
    {
        assumed.push(premise.clone());
        claims = vec![conclusion.clone()];
    }
    (assumed.iter().flat_map(|formula| formula.operands(Connective::And)).collect(), claims)
}

/// The first program of a formula together with those behind it, and what is claimed after them.
pub(super) struct Subject {
    /// The premises on the way to the program.
    pub(super) assumed: Vec<Formula>,
    pub(super) program: Program,
    pub(super) post: Formula,
}

pub(super) fn subject(formula: &Formula) -> Option<Subject> {
    match formula.kind() {
        // The runs themselves pass all the states of their prefixes.
        FormulaKind::Modal(modality, program, post)
            if let ProgramKind::Prefixes(whole) = program.kind() =>
        {
            subject(&modality.of(whole, post))
        }
        FormulaKind::Modal(_, program, post) => Some(match subject(post) {
            None => Subject { assumed: vec![], program: program.clone(), post: post.clone() },
            Some(inner) => {
                let then = |a, b| Program::new(ProgramKind::Sequence(a, b));
                let later = then(Program::test(&Formula::all(inner.assumed)), inner.program);
                Subject { assumed: vec![], program: then(program.clone(), later), post: inner.post }
            }
        }),
        FormulaKind::Binary(Connective::Implies, premise, claim) if !premise.has_modality() => {
            let mut subject = subject(claim)?;
            subject.assumed.extend(premise.operands(Connective::And));
            Some(subject)
        }
        FormulaKind::Binary(Connective::Implies, p, q) => subject(q).or_else(|| subject(p)),
        FormulaKind::Binary(_, p, q) => subject(p).or_else(|| subject(q)),
        FormulaKind::Not(inner) | FormulaKind::Quantified(_, _, inner) => subject(inner),
        _ => None,
    }
}

/// Compiles a formula into a program that has a run only where the formula has a given truth value.
pub(super) struct Prosecutor<'a> {
    pub(super) model: &'a mut Model,
    /// The conditions of the [`Step::Breach`]es so far.
    pub(super) breaches: Vec<Condition>,
}

impl Prosecutor<'_> {
    pub(super) fn show(&mut self, formula: &Formula, truth: bool) -> Step {
        use Connective::{And, Implies, Or};
        match formula.kind() {
            FormulaKind::Not(inner) => self.show(inner, !truth),
            FormulaKind::Binary(And, p, q) if !truth => {
                Step::either(self.show(p, false), self.show(q, false))
            }
            FormulaKind::Binary(Or, p, q) if truth => {
                Step::either(self.show(p, true), self.show(q, true))
            }
            FormulaKind::Binary(Implies, p, q) if !truth && !p.has_modality() => {
                self.given(p, true, q, false)
            }
            FormulaKind::Quantified(quantifier, var, body)
                if truth == (*quantifier == Quantifier::Exists) =>
            {
                let wanted = match body.kind() {
                    FormulaKind::Binary(Implies, premise, _) => self.model.conjuncts(premise),
                    _ => vec![],
                };
                let pick = Step::Pick(vec![self.model.slot(&var.into())], wanted);
                Step::Sequence(vec![pick, self.show(body, truth)])
            }
            FormulaKind::Modal(modality, program, post)
                if truth == (*modality == Modality::Diamond)
                    || matches!(program.kind(), ProgramKind::Assign(_)) =>
            {
                Step::Sequence(vec![self.model.step(program), self.show(post, truth)])
            }
            FormulaKind::Binary(joint @ (And | Or), p, q) if formula.has_modality() => {
                let (plain, modal) = if p.has_modality() { (q, p) } else { (p, q) };
                self.given(plain, *joint == And, modal, *joint == And)
            }
            _ => {
                let breach = self.condition(formula, truth);
                self.breaches.push(breach.clone());
                Step::Breach(breach, if truth { formula.not() } else { formula.clone() })
            }
        }
    }

    fn given(&mut self, first: &Formula, is: bool, then: &Formula, truth: bool) -> Step {
        Step::Sequence(vec![Step::Test(self.condition(first, is)), self.show(then, truth)])
    }

    fn condition(&mut self, formula: &Formula, truth: bool) -> Condition {
        self.model.condition(&if truth { formula.clone() } else { formula.not() })
    }
}
