//! Random certificates, and corruptions of those that the kernel accepts.

use super::{Generator, Outcome, holds, known, sampled};
use dlproof_kernel::{Certificate, Formula, FormulaKind, Position, Rule, Sequent, Step};
use dlproof_parser::Printer;

const HYPOTHESES: usize = 3;
const STATES: usize = 8;

/// Comparisons, of which the last stands on the right, and steps.
#[derive(Clone)]
struct Refutation {
    comparisons: Vec<Formula>,
    steps: Vec<Step>,
}

impl Refutation {
    /// Combines random facts, and adds a hypothesis that gives their combination a constant value.
    fn random(random: &mut Generator) -> Self {
        let mut values = Vec::from_iter((0..HYPOTHESES).map(|_| random.term(1)));
        let mut comparisons =
            Vec::from_iter(values.iter().map(|value| random.relation().of(value, 0)));
        let mut steps =
            vec![Step::Hypothesis(Position::left(1)), Step::Hypothesis(Position::left(2))];
        steps.push(Step::Hypothesis(Position::right(0)));
        for _ in 0..random.below(4) {
            let (last, other) = (steps.len() - 1, random.below(steps.len()));
            let (step, value) = match random.below(4) {
                0 => (Step::Sum(vec![last, other]), &values[last] + &values[other]),
                1 => (Step::Product(last, other), &values[last] * &values[other]),
                2 => (Step::Square(last), values[last].pow(2)),
                _ => Some(random.term(0)).map(|term| (Step::Term(term.clone()), term)).unwrap(),
            };
            steps.push(step);
            values.push(value);
        }
        comparisons.insert(0, random.relation().of(random.number(), values.last().unwrap()));
        steps.push(Step::Hypothesis(Position::left(0)));
        steps.push(Step::Sum(vec![steps.len() - 2, steps.len() - 1]));
        Self { comparisons, steps }
    }

    fn corrupt(&mut self, random: &mut Generator) {
        let (at, index) = (random.below(self.steps.len()), random.below(self.steps.len()));
        let comparison = &mut self.comparisons[random.below(HYPOTHESES + 1)];
        let FormulaKind::Compare(relation, a, b) = comparison.kind().clone() else {
            unreachable!()
        };
        match random.below(8) {
            0 => _ = self.steps.remove(at),
            1 => self.steps.swap(at, index),
            2 => self.steps[at] = Step::Product(index, random.below(at + 1)),
            3 => self.steps[at] = Step::Term(random.term(1)),
            4 => *comparison = relation.of(b, a),
            5 => *comparison = relation.of(a + random.number(), b),
            _ => *comparison = random.relation().of(a, b),
        }
    }

    fn goal(&self) -> Sequent {
        let (left, right) = self.comparisons.split_at(HYPOTHESES);
        Sequent::new(left.to_vec(), right.to_vec())
    }

    fn is_accepted(&self) -> bool {
        Rule::Arithmetic(Certificate(self.steps.clone())).apply(&self.goal()).is_ok()
    }

    fn outcome(&self, random: &mut Generator) -> Outcome {
        if !self.is_accepted() {
            return Outcome::Refused;
        }
        let goal = self.goal();
        let shown = || format!("{}\nby {:?}", Printer::new().sequent(&goal), self.steps);
        (0..STATES)
            .map(|_| {
                sampled(random, shown, |evaluator, state| known(evaluator.sequent(&goal, state)))
            })
            .max()
            .unwrap()
    }
}

#[test]
fn what_is_accepted_is_valid() {
    holds("Arithmetic", Generator::real, |random| Refutation::random(random).outcome(random));
}

#[test]
fn what_is_corrupted_is_refused_unless_still_valid() {
    holds("Arithmetic, corrupted", Generator::real, |random| {
        let candidates = std::iter::repeat_with(|| Refutation::random(random));
        let mut refutation = candidates.take(1000).find(Refutation::is_accepted).unwrap();
        refutation.corrupt(random);
        refutation.outcome(random)
    });
}
