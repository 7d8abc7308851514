//! Which literals matter. Only those that justify a root are decided or passed to arithmetic, so
//! the untaken side of a disjunction costs nothing.

use dlproof_algebra::{Budget, Polynomial, Signs, Stop, Var};

use super::engine::Engine;
use super::graph::{Kind, Literal};

/// Literals without connectives that together make every root hold.
#[derive(Default)]
pub(in crate::arith) struct Case {
    pub literals: Vec<Literal>,
    /// The unknowns in them that apply a function.
    pub applications: Vec<Var>,
}

/// A decision that would help to justify a literal.
pub(super) struct Choice {
    pub literal: Literal,
    pub justifies: Literal,
}

/// The part of a case that is settled, and the choices that remain.
#[derive(Default)]
pub(super) struct Survey {
    pub case: Case,
    pub choices: Vec<Choice>,
}

/// What a walk does with the instances of universal claims.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Instances {
    Follow,
    Skip,
}

impl Engine {
    /// Walks down from `roots`, which hold.
    pub(super) fn survey(&self, roots: &[Literal], budget: &Budget) -> Result<Survey, Stop> {
        self.walk(roots, Instances::Follow, budget)
    }

    /// The part of the present case that `roots` rest on, if universal claims hold in their own right.
    pub fn essence(&self, roots: &[Literal], budget: &Budget) -> Result<Case, Stop> {
        Ok(self.walk(roots, Instances::Skip, budget)?.case)
    }

    fn walk(
        &self,
        roots: &[Literal],
        instances: Instances,
        budget: &Budget,
    ) -> Result<Survey, Stop> {
        let (mut survey, mut seen, mut visits) =
            (Survey::default(), vec![false; self.nodes.len()], 0);
        let mut pending: Vec<_> = roots.iter().rev().copied().collect();
        while let Some(literal) = pending.pop() {
            visits += 1;
            if std::mem::replace(&mut seen[literal.node()], true) {
                continue;
            }
            let mut choose = |choice: Literal| {
                survey.choices.push(Choice { literal: choice, justifies: literal })
            };
            let node = &self.nodes[literal.node()];
            match &node.kind {
                Kind::Truth | Kind::Comparison(_, None) => {}
                Kind::Not(operand) => pending.push(operand.is(!literal.truth())),
                &Kind::Both(truth, [p, q]) if truth == literal.truth() => pending.extend([q, p]),
                &Kind::Both(_, [p, q]) => {
                    let holding = [!p, !q].into_iter().filter(|&operand| self.holds(operand));
                    match holding.min_by_key(|operand| self.assignments[operand.node()].place) {
                        Some(operand) => pending.push(operand),
                        None => [!p, !q].into_iter().for_each(choose),
                    }
                }
                &Kind::Iff([p, q]) => match self.assignments[p.node()].truth {
                    Some(truth) => pending.extend([q.is(truth == literal.truth()), p.is(truth)]),
                    None => choose(p),
                },
                Kind::Comparison(constraint, _) => {
                    survey.case.literals.push(literal);
                    let signs = if literal.truth() { constraint.signs } else { !constraint.signs };
                    self.survey_unknowns(
                        &constraint.polynomial,
                        signs,
                        literal,
                        &mut survey,
                        &mut pending,
                    );
                }
                Kind::Predicate(arguments) => {
                    survey.case.literals.push(literal);
                    arguments.iter().for_each(|a| {
                        self.survey_unknowns(a, Signs::ZERO, literal, &mut survey, &mut pending)
                    });
                }
                &Kind::Quantified { universal } => {
                    survey.case.literals.push(literal);
                    if instances == Instances::Follow || universal != literal.truth() {
                        pending.extend(&node.consequences[usize::from(literal.truth())]);
                    }
                }
                Kind::Opaque => survey.case.literals.push(literal),
            }
        }
        budget.spend(4 + visits / 2)?;
        Ok(survey)
    }

    /// A function's definition matters wherever its value does: here, for `polynomial` to have `signs`.
    fn survey_unknowns(
        &self,
        polynomial: &Polynomial,
        signs: Signs,
        within: Literal,
        survey: &mut Survey,
        pending: &mut Vec<Literal>,
    ) {
        for (var, _) in polynomial.monomials().flat_map(|monomial| monomial.powers()) {
            let application = &self.applications[var];
            if application.arguments.is_empty() || survey.case.applications.contains(&var) {
                continue;
            }
            if let Some((bounds, side)) = application.envelope {
                if matches!(self.nodes[bounds.node()].kind, Kind::Both(_, own) if own.contains(&within))
                {
                    continue;
                }
                // A solution may put the term too far out. That is harmless if moving it back only helps.
                let mut terms = polynomial.terms().iter().filter(|term| term.0.exponent(var) > 0);
                if terms.all(|(m, c)| {
                    m.degree() == 1
                        && signs != Signs::ZERO
                        && signs.implies(-side * c.sign().into())
                }) {
                    pending.push(bounds);
                    continue;
                }
            }
            survey.case.applications.push(var);
            match application.guard.map(|guard| (guard, self.assignments[guard.node()].truth)) {
                None => pending.extend(application.definition),
                Some((guard, None)) if application.expected => {
                    survey.choices.push(Choice { literal: guard, justifies: within })
                }
                Some((guard, Some(truth))) => pending.extend(
                    application.definition.into_iter().chain([guard.is(truth == guard.truth())]),
                ),
                Some((_, None)) => {}
            }
            application.arguments.iter().for_each(|argument| {
                self.survey_unknowns(argument, Signs::ZERO, within, survey, pending)
            });
        }
    }
}
