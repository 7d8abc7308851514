//! The axioms of programs, binders and real numbers.

use super::{is_found_out, is_valid_anywhere, is_valid_of_terms};
use dlproof_kernel::{
    Axiom, Binary, Bindings, Modality, Program, RealAxiom, Relation, Term, Unary,
};

#[test]
fn diamond() {
    is_valid_anywhere("Diamond", |random| Axiom::Diamond(random.program(2), random.formula(1)));
}

#[test]
fn unfolding() {
    is_valid_anywhere("Unfold", |random| Axiom::Unfold(random.program(2), random.formula(1)));
}

#[test]
fn assignment() {
    is_valid_anywhere("Unfold, of an assignment", |random| {
        Axiom::Unfold(Program::assign(random.values()), random.formula(2))
    });
}

#[test]
fn dual() {
    is_valid_anywhere("Unfold, of a dual", |random| {
        Axiom::Unfold(random.program(1).dual(), random.formula(0))
    });
}

#[test]
fn prefixes() {
    is_valid_anywhere("Unfold, of prefixes", |random| {
        Axiom::Unfold(random.program(2).prefixes(), random.formula(0))
    });
}

#[test]
fn equation() {
    is_valid_anywhere("Equation", |random| Axiom::Equation(random.values(), random.formula(1)));
}

#[test]
fn renaming() {
    is_valid_anywhere("Rename", |random| {
        let (body, values) = (random.formula(2), random.values());
        let formula = if random.one_in(2) {
            random.quantifier().of(&values[0].var, &body)
        } else {
            Modality::Box.of(&Program::assign(values.clone()), &body)
        };
        let from = if random.one_in(5) { random.var() } else { values[0].var.clone() };
        Axiom::Rename { formula, from, to: random.var() }
    });
}

#[test]
fn distribution() {
    is_valid_anywhere("K", |random| {
        Axiom::K(random.program(1), random.formula(1), random.formula(1))
    });
}

#[test]
fn induction() {
    is_valid_anywhere("Induction", |random| Axiom::Induction(random.program(1), random.formula(0)));
}

#[test]
fn convergence() {
    is_valid_anywhere("Convergence", |random| {
        let (counter, var) = (random.spare("t"), random.var());
        let body = if random.one_in(2) {
            random.program(1)
        } else {
            Program::assign(Bindings::one(&var, random.term(0)))
        };
        let variant = random.relation().of(&var, &counter);
        let variant = if random.one_in(2) { variant } else { variant.or(&random.wide_atom()) };
        Axiom::Convergence(body, counter, variant)
    });
}

#[test]
fn substitution_of_equals() {
    is_valid_anywhere("Equals", |random| {
        let (left, right) = (random.term(0), random.term(1));
        Axiom::Real(RealAxiom::Equals {
            hole: random.var(),
            context: random.formula(2),
            left,
            right,
        })
    });
}

#[test]
fn definitions() {
    is_valid_of_terms("Definition", |random| {
        let term = if random.one_in(2) {
            random
                .pick(&[Binary::Div, Binary::Min, Binary::Max, Binary::Pow])
                .of(random.term(1), random.term(1))
        } else {
            use Unary::*;
            random.pick(&[Abs, Sqrt, Exp, Ln, Sin, Cos, Atan, Asin, Acos]).of(random.term(1))
        };
        Axiom::Real(RealAxiom::Definition(term))
    });
}

#[test]
fn intermediate_values() {
    is_valid_of_terms("IntermediateValue", |random| {
        let var = random.var();
        let term = random
            .pick(&[Binary::Sub, Binary::Div, Binary::Mul])
            .of(random.term(2), Term::from(&var));
        Axiom::Real(RealAxiom::IntermediateValue {
            var,
            term,
            low: random.term(0),
            high: random.term(0),
        })
    });
}

#[test]
fn barcan_without_its_side_condition_is_found_out() {
    is_found_out(|random| {
        let (program, var, post) = (random.program(1), random.var(), random.formula(0));
        let all = |body| dlproof_kernel::Quantifier::Forall.of(&var, body);
        let boxed = Modality::Box.of(&program, &post);
        Some(Modality::Box.of(&program, &all(&post)).implies(&all(&boxed)))
    });
}

#[test]
fn induction_with_a_single_step_is_found_out() {
    is_found_out(|random| {
        let (body, j) = (random.program(0), random.formula(0));
        Some(
            Modality::Box
                .of(&body, &j)
                .implies(&j.implies(&Modality::Box.of(&body.repeated(), &j))),
        )
    });
}

#[test]
fn cancelling_a_denominator_is_found_out() {
    is_found_out(|random| {
        let (a, b) = (random.term(0), random.term(0));
        Some(Relation::Eq.of(&a * &b / b, a))
    });
}
