//! Invalid formulas, each with the step that would prove it in a careless kernel. The step is either
//! refused, or leaves a premise or a hypothesis that is false.

mod arithmetic;
mod binding;
mod loops;
mod odes;
mod reading;
mod symbols;

use crate::notation::{formula, sequent};
use crate::semantics::{Evaluator, Line, Meaning, Reading, State, Truth};
use dlproof_kernel::{Axiom, Connective, Error, Formula, FormulaKind, Modality, Ode, OdeAxiom};
use dlproof_kernel::{Position, Program, ProgramKind, Rule, Sequent};
use dlproof_parser::Printer;

/// A goal on the way to an invalid formula.
struct Trap(Sequent);

/// Starts on `statement`, with the conjuncts of its hypothesis moved to the left.
fn trap(statement: &str) -> Trap {
    let start = Trap(sequent(statement));
    match start.claim().kind() {
        FormulaKind::Binary(Connective::Implies, ..) => {
            start.split(0).by(Rule::Flatten(Position::left(0)))
        }
        _ => start,
    }
}

impl Trap {
    fn claim(&self) -> Formula {
        self.0.succedent()[0].clone()
    }

    /// The program and the postcondition of the first conclusion.
    fn modal(&self) -> (Program, Formula) {
        let FormulaKind::Modal(_, program, post) = self.claim().kind().clone() else {
            panic!("no modality")
        };
        (program, post)
    }

    fn ode(&self) -> Ode {
        let ProgramKind::Ode(ode) = self.modal().0.kind().clone() else { panic!("no ODE") };
        ode
    }

    fn unfolding(&self) -> Axiom {
        let (program, post) = self.modal();
        Axiom::Unfold(program, post)
    }

    fn about(&self, axiom: OdeAxiom) -> Axiom {
        Axiom::Ode(self.ode(), self.modal().1, axiom)
    }

    /// The same axiom, with another postcondition.
    fn about_post(&self, post: &str, axiom: OdeAxiom) -> Axiom {
        Axiom::Ode(self.ode(), formula(post), axiom)
    }

    /// The same hypotheses, with `post` to be shown after the program.
    fn after(&self, post: &str) -> Self {
        let claim = Modality::Box.of(&self.modal().0, &formula(post));
        Self(Sequent::new(
            self.0.antecedent().to_vec(),
            [claim].into_iter().chain(self.0.succedent()[1..].to_vec()),
        ))
    }

    /// Goes on with the last premise.
    #[track_caller]
    fn by(&self, rule: Rule) -> Self {
        Self(rule.apply(&self.0).unwrap().premises().last().unwrap().clone())
    }

    #[track_caller]
    fn split(&self, index: usize) -> Self {
        self.by(Rule::Decompose(Position::right(index)))
    }

    #[track_caller]
    fn refuses(&self, rule: Rule, error: Error) {
        assert_eq!(rule.apply(&self.0).err(), Some(error));
    }

    #[track_caller]
    fn is(&self, expected: &str) {
        assert!(self.0 == sequent(expected), "the goal is {}", Printer::new().sequent(&self.0));
    }

    /// Checks that the last hypothesis is not taken for the first conclusion.
    #[track_caller]
    fn is_no_identity(&self) {
        let antecedent = self.0.antecedent().len() - 1;
        let error = Error::NotIdentical(self.0.antecedent()[antecedent].clone(), self.claim());
        self.refuses(Rule::Identity { antecedent, succedent: 0 }, error);
    }

    #[track_caller]
    fn has_no_contradiction(&self, steps: &str) {
        self.refuses(crate::notation::certificate(steps), Error::NoContradiction);
    }
}

/// Checks that the axiom's first hypothesis is `hypothesis`, and that it is false after `start`.
#[track_caller]
fn is_blocked_by(axiom: Axiom, hypothesis: &str, start: &str) {
    let axiom = axiom.formula().unwrap();
    let FormulaKind::Binary(Connective::Implies, found, _) = axiom.kind() else {
        panic!("no hypothesis")
    };
    assert!(*found == formula(hypothesis), "the hypothesis is {}", Printer::new().formula(found));
    is_false(&format!("[{start}]({hypothesis})"));
}

/// Checks that a formula that reads no variable is false, for some meaning of what is left open.
#[track_caller]
fn is_false(text: &str) {
    let claim = formula(text);
    let truth = |meaning| {
        Evaluator { meaning: Meaning(meaning), reading: Reading::Plain, line: &Line::default() }
            .formula(&claim, &State::default())
    };
    assert!((0..20).map(truth).any(|truth| truth == Truth::False), "{text}");
}
