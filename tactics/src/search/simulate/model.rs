//! Terms, formulas and programs in a form that is quick to evaluate: each variable or constant is a slot.

use super::number::{Purpose, Rough};
use crate::syntax::Number;
use crate::syntax::atoms::signs_of;
use dlproof_algebra::Rational;
use dlproof_kernel::{
    Binary, Bindings, Connective, Formula, FormulaKind, Program, ProgramKind, Relation, Term,
    TermKind, Unary,
};
use std::cmp::Ordering;
use std::collections::BTreeSet;

#[derive(Clone, Debug)]
pub(super) enum Expression {
    Slot(usize),
    Number(f64),
    Unary(Unary, Box<Expression>),
    Binary(Binary, Box<[Expression; 2]>),
    Power(Box<Expression>, u32),
}

impl Expression {
    pub(super) fn value<N: Number>(&self, state: &[N]) -> N {
        match self {
            Self::Slot(slot) => state[*slot],
            Self::Number(value) => (*value).into(),
            Self::Unary(operator, a) => a.value(state).unary(*operator),
            Self::Binary(operator, sides) => {
                sides[0].value(state).binary(*operator, sides[1].value(state))
            }
            Self::Power(base, exponent) => base.value(state).power(*exponent),
        }
    }

    fn add_slots(&self, slots: &mut BTreeSet<usize>) {
        match self {
            Self::Slot(slot) => _ = slots.insert(*slot),
            Self::Number(_) => {}
            Self::Unary(_, a) | Self::Power(a, _) => a.add_slots(slots),
            Self::Binary(_, sides) => sides.iter().for_each(|side| side.add_slots(slots)),
        }
    }
}

/// The difference of the two sides of a comparison.
#[derive(Debug)]
pub(super) struct Difference {
    term: Term,
    pub(super) expression: Expression,
    pub(super) slots: BTreeSet<usize>,
}

impl Difference {
    /// The steps to charge for one evaluation.
    pub(super) fn cost(&self) -> u64 {
        1 + self.term.size() as u64 / 6
    }
}

/// A formula of three-valued logic.
#[derive(Clone, Debug)]
pub(super) enum Condition {
    /// Nothing for a formula that cannot be evaluated.
    Truth(Option<bool>),
    /// The difference of this index, compared with zero.
    Compare(Relation, usize),
    Not(Box<Condition>),
    Binary(Connective, Box<[Condition; 2]>),
}

impl Condition {
    /// Its truth, given the sign of each difference.
    pub(super) fn truth(&self, sign: &impl Fn(usize) -> Option<Ordering>) -> Option<bool> {
        match self {
            Self::Truth(truth) => *truth,
            Self::Compare(relation, difference) => {
                sign(*difference).map(|sign| signs_of(*relation).allows(sign))
            }
            Self::Not(inner) => inner.truth(sign).map(|truth| !truth),
            Self::Binary(connective, sides) => {
                let (left, right) = (sides[0].truth(sign), || sides[1].truth(sign));
                let (left, decisive) = match connective {
                    Connective::Iff => return Some(left? == right()?),
                    Connective::Implies => (left.map(|truth| !truth), true),
                    Connective::Or => (left, true),
                    Connective::And => (left, false),
                };
                if left == Some(decisive) {
                    return left;
                }
                right().filter(|right| *right == decisive || left.is_some())
            }
        }
    }

    pub(super) fn differences(&self) -> BTreeSet<usize> {
        match self {
            Self::Truth(_) => BTreeSet::new(),
            Self::Compare(_, difference) => BTreeSet::from([*difference]),
            Self::Not(inner) => inner.differences(),
            Self::Binary(_, sides) => sides.iter().flat_map(Self::differences).collect(),
        }
    }
}

/// A slot with its new value, or with its rate of change.
#[derive(Clone, Debug)]
pub(super) struct Update {
    pub(super) slot: usize,
    pub(super) expression: Expression,
}

#[derive(Debug)]
pub(super) struct System {
    pub(super) source: Program,
    pub(super) rates: Vec<Update>,
    pub(super) domain: Condition,
}

/// One way to go on from a choice.
#[derive(Debug)]
pub(super) struct Way {
    /// Nothing if the choice is between the parts of a formula.
    pub(super) source: Option<Program>,
    pub(super) step: Step,
}

#[derive(Debug)]
pub(super) enum Step {
    Assign(Program, Vec<Update>),
    /// Any values for the slots. The conditions are those that the next steps will ask for.
    Pick(Vec<usize>, Vec<Condition>),
    Test(Condition),
    /// A test that the property fails, which no rounding could explain. The formula is what was claimed.
    Breach(Condition, Formula),
    Evolve(System),
    Sequence(Vec<Step>),
    /// With no ways, it also stands for a program of which nothing is known.
    Choice(Vec<Way>),
    Loop(Box<Step>),
    /// A game in which the other player chooses.
    Opposed(Box<Step>),
}

impl Step {
    /// A choice that is none of the user's.
    pub(super) fn either(one: Step, other: Step) -> Step {
        Step::Choice([one, other].map(|step| Way { source: None, step }).into())
    }
}

/// What the compiled parts of one statement share.
#[derive(Debug, Default)]
pub(super) struct Model {
    /// The variable or constant of each slot.
    pub(super) quantities: Vec<Term>,
    pub(super) differences: Vec<Difference>,
}

impl Model {
    pub(super) fn holds(&self, condition: &Condition, state: &[Rough], purpose: Purpose) -> bool {
        condition.truth(&|index| purpose.sign(self.difference(index, state))) == Some(true)
    }

    /// Whether `condition` holds by a margin, whatever the comparisons near their boundaries come to.
    pub(super) fn holds_clearly(&self, condition: &Condition, state: &[Rough]) -> bool {
        const MARGIN: f64 = 1e-6;
        let sign = |index| {
            let difference = self.difference(index, state);
            let is_far = |sign: &Ordering| sign.is_ne() && difference.value.abs() > MARGIN;
            difference.clear_sign().filter(is_far)
        };
        condition.truth(&sign) == Some(true)
    }

    pub(super) fn difference(&self, index: usize, state: &[Rough]) -> Rough {
        self.differences[index].expression.value(state)
    }

    /// The slots that `condition` reads.
    pub(super) fn slots(&self, condition: &Condition) -> BTreeSet<usize> {
        let differences = condition.differences().into_iter();
        differences.flat_map(|index| self.differences[index].slots.iter().copied()).collect()
    }

    pub(super) fn find(&self, quantity: &Term) -> Option<usize> {
        self.quantities.iter().position(|known| known == quantity)
    }

    pub(super) fn slot(&mut self, quantity: &Term) -> usize {
        self.find(quantity).unwrap_or_else(|| {
            self.quantities.push(quantity.clone());
            self.quantities.len() - 1
        })
    }

    pub(super) fn expression(&mut self, term: &Term) -> Expression {
        match term.kind() {
            TermKind::Var(_) => Expression::Slot(self.slot(term)),
            TermKind::Apply(_, none) if none.is_empty() => Expression::Slot(self.slot(term)),
            TermKind::Number(number) => Expression::Number(Rational::from(number.value()).to_f64()),
            TermKind::Unary(operator, a) => Expression::Unary(*operator, self.expression(a).into()),
            TermKind::Binary(operator, a, b) => {
                Expression::Binary(*operator, [self.expression(a), self.expression(b)].into())
            }
            TermKind::Power(base, n) => Expression::Power(self.expression(base).into(), *n),
            _ => Expression::Number(f64::NAN),
        }
    }

    pub(super) fn condition(&mut self, formula: &Formula) -> Condition {
        match formula.kind() {
            FormulaKind::Truth(truth) => Condition::Truth(Some(*truth)),
            FormulaKind::Compare(relation, a, b) => {
                let term = a - b;
                let known = self.differences.iter().position(|known| known.term == term);
                let index = known.unwrap_or_else(|| {
                    let (expression, mut slots) = (self.expression(&term), BTreeSet::new());
                    expression.add_slots(&mut slots);
                    self.differences.push(Difference { term, expression, slots });
                    self.differences.len() - 1
                });
                Condition::Compare(*relation, index)
            }
            FormulaKind::Not(inner) => Condition::Not(self.condition(inner).into()),
            FormulaKind::Binary(connective, p, q) => {
                Condition::Binary(*connective, [self.condition(p), self.condition(q)].into())
            }
            _ => Condition::Truth(None),
        }
    }

    pub(super) fn conjuncts(&mut self, formula: &Formula) -> Vec<Condition> {
        formula.operands(Connective::And).iter().map(|part| self.condition(part)).collect()
    }

    fn updates(&mut self, bindings: &Bindings) -> Vec<Update> {
        let update = |binding: &dlproof_kernel::Binding| Update {
            slot: self.slot(&(&binding.var).into()),
            expression: self.expression(&binding.term),
        };
        bindings.iter().map(update).collect()
    }

    pub(super) fn step(&mut self, program: &Program) -> Step {
        match program.kind() {
            ProgramKind::Assign(bindings) => Step::Assign(program.clone(), self.updates(bindings)),
            ProgramKind::Test(condition) => Step::Test(self.condition(condition)),
            ProgramKind::Ode(ode) => Step::Evolve(System {
                source: program.clone(),
                rates: self.updates(&ode.equations),
                domain: self.condition(&ode.domain),
            }),
            ProgramKind::Any(_) | ProgramKind::Sequence(..) => self.sequence(program),
            ProgramKind::Choice(..) => {
                let way = |source: Program| Way { step: self.step(&source), source: Some(source) };
                Step::Choice(operands(program).into_iter().map(way).collect())
            }
            ProgramKind::Loop(body) => Step::Loop(self.step(body).into()),
            ProgramKind::Dual(game) => Step::Opposed(self.step(game).into()),
            ProgramKind::Prefixes(whole) if !whole.is_game() => self.prefixes(whole),
            _ => Step::Choice(vec![]),
        }
    }

    /// The runs of a program, each of which may stop anywhere.
    fn prefixes(&mut self, program: &Program) -> Step {
        match program.kind() {
            ProgramKind::Sequence(a, b) => {
                let later = Step::Sequence(vec![self.step(a), self.prefixes(b)]);
                Step::either(self.prefixes(a), later)
            }
            ProgramKind::Choice(a, b) => Step::either(self.prefixes(a), self.prefixes(b)),
            ProgramKind::Loop(body) => {
                Step::Sequence(vec![self.step(program), self.prefixes(body)])
            }
            _ => Step::either(Step::Sequence(vec![]), self.step(program)),
        }
    }

    /// Neighbouring `x := *` are one step, which knows the tests and the domain that follow.
    fn sequence(&mut self, program: &Program) -> Step {
        let (parts, mut steps, mut slots) = (operands(program), Vec::new(), Vec::new());
        for (index, part) in parts.iter().enumerate() {
            let ProgramKind::Any(var) = part.kind() else {
                steps.push(self.step(part));
                continue;
            };
            slots.push(self.slot(&var.into()));
            let later = &parts[index + 1..];
            if later.first().is_some_and(|next| matches!(next.kind(), ProgramKind::Any(_))) {
                continue;
            }
            let mut wanted = Vec::new();
            for next in later {
                match next.kind() {
                    ProgramKind::Test(condition) => wanted.extend(self.conjuncts(condition)),
                    ProgramKind::Ode(ode) => {
                        wanted.extend(self.conjuncts(&ode.domain));
                        break;
                    }
                    _ => break,
                }
            }
            steps.push(Step::Pick(std::mem::take(&mut slots), wanted));
        }
        Step::Sequence(steps)
    }
}

/// The parts of a sequence or the ways of a choice, however grouped.
fn operands(program: &Program) -> Vec<Program> {
    let is_choice = matches!(program.kind(), ProgramKind::Choice(..));
    let (mut operands, mut pending) = (Vec::new(), vec![program]);
    while let Some(program) = pending.pop() {
        match program.kind() {
            ProgramKind::Choice(a, b) if is_choice => pending.extend([b, a]),
            ProgramKind::Sequence(a, b) if !is_choice => pending.extend([b, a]),
            _ => operands.push(program.clone()),
        }
    }
    operands
}

/// Assigns simultaneously.
pub(super) fn assign(updates: &[Update], state: &mut [Rough]) {
    let values: Vec<_> = updates.iter().map(|update| update.expression.value(state)).collect();
    updates.iter().zip(values).for_each(|(update, value)| state[update.slot] = value.settled());
}
