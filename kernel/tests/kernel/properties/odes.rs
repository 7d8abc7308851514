//! The axioms of differential equations.

use super::{Generator, is_found_out, is_valid, is_valid_anywhere, is_valid_of_terms};
use dlproof_kernel::{Axiom, Binding, Bindings, Formula, FormulaKind, Modality, Ode, OdeAxiom};
use dlproof_kernel::{Relation, Term, TermKind, Unary, Var};

fn about_any(random: &mut Generator, axiom: OdeAxiom) -> Axiom {
    Axiom::Ode(random.ode(), random.formula(0), axiom)
}

/// A ghost's equation. The ghost is mostly `s`.
fn ghost(random: &mut Generator) -> Bindings {
    let var = random.spare("s");
    Bindings::one(&var, random.rate(&var))
}

/// An ODE that mostly has the clock `t`.
fn clocked(random: &mut Generator) -> Ode {
    let rate = if random.one_in(8) { random.number() } else { 1.into() };
    random.ode().extended(&Bindings::one(&Var::new("t"), rate)).unwrap()
}

#[test]
fn weakening() {
    is_valid_anywhere("Weaken", |random| about_any(random, OdeAxiom::Weaken));
}

#[test]
fn start() {
    is_valid_anywhere("Start", |random| about_any(random, OdeAxiom::Start));
}

#[test]
fn refinement() {
    is_valid_anywhere("Refine", |random| {
        Axiom::Ode(random.ode(), random.formula(0), OdeAxiom::Refine(random.formula(0)))
    });
}

#[test]
fn composition() {
    is_valid_anywhere("Compose", |random| about_any(random, OdeAxiom::Compose));
}

#[test]
fn reversal() {
    is_valid("Reverse", |random| about_any(random, OdeAxiom::Reverse));
}

#[test]
fn exchange() {
    is_valid_anywhere("Exchange", |random| {
        let mut ode = random.ode();
        let mut others = ode.equations.to_vec();
        others[0].term = random.term(1);
        if random.one_in(2) {
            ode.domain = Relation::Eq.of(&others[0].term, &ode.equations[0].term);
        }
        others.reverse();
        Axiom::Ode(ode, random.formula(0), OdeAxiom::Exchange(Bindings::new(others).unwrap()))
    });
}

fn invariant_instance(random: &mut Generator) -> Axiom {
    let ode = random.ode();
    let moving = Term::from(&ode.equations[0].var);
    let term = if random.one_in(2) { random.term(1) / moving } else { moving + random.term(2) };
    let relation = if random.one_in(4) {
        random.relation()
    } else {
        random.pick(&[Relation::Ge, Relation::Gt])
    };
    Axiom::Ode(ode, relation.of(term, 0), OdeAxiom::Invariant)
}

#[test]
fn invariant() {
    is_valid("Invariant", invariant_instance);
}

#[test]
fn dropping_a_ghost() {
    is_valid_anywhere("DropGhost", |random| {
        Axiom::Ode(random.ode(), random.formula(0), OdeAxiom::DropGhost(ghost(random)))
    });
}

fn linear_ghost_instance(random: &mut Generator) -> Axiom {
    Axiom::Ode(random.ode(), random.formula(0), OdeAxiom::LinearGhost(ghost(random)))
}

#[test]
fn linear_ghost() {
    is_valid_anywhere("LinearGhost", linear_ghost_instance);
}

#[test]
fn bounded_ghost() {
    is_valid_anywhere("BoundedGhost", |random| {
        let bound = if random.one_in(2) { 4.into() } else { random.term(1) };
        Axiom::Ode(random.ode(), random.formula(0), OdeAxiom::BoundedGhost(ghost(random), bound))
    });
}

/// Guesses solutions, which are right for many equations and nearly right for others.
fn solution_instance(random: &mut Generator) -> Axiom {
    let (ode, time) = (random.ode(), random.spare("t"));
    let t = Term::from(&time);
    let guess = |Binding { var, term }: &Binding| {
        let start = Term::from(var);
        match term.kind() {
            TermKind::Power(..) => &start / (Term::from(1) - &start * &t),
            TermKind::Var(other) if let Some(rate) = ode.equations.get(other) => {
                start + term * &t + rate * t.pow(2) / 2
            }
            _ => start + term * &t,
        }
    };
    let solution = ode.equations.iter().map(guess).collect();
    Axiom::Ode(
        ode,
        random.formula(0),
        OdeAxiom::Solve { solution, time, earlier: random.spare("s") },
    )
}

#[test]
fn solution() {
    is_valid("Solve", solution_instance);
}

#[test]
fn local_existence() {
    is_valid_of_terms("Exists", |random| {
        let ode = clocked(random).within(&Relation::Gt.of(random.term(2), 0));
        let start = if random.one_in(2) { Term::from(&random.spare("s")) } else { 0.into() };
        Axiom::Ode(ode, Relation::Ne.of(&Var::new("t"), start), OdeAxiom::Exists)
    });
}

#[test]
fn uniqueness() {
    is_valid_anywhere("Unique", |random| {
        Axiom::Ode(random.ode(), random.formula(0), OdeAxiom::Unique(random.formula(0)))
    });
}

#[test]
fn real_induction() {
    is_valid("RealInduction", |random| {
        let axiom = OdeAxiom::RealInduction { clock: Var::new("t"), moment: random.spare("s") };
        Axiom::Ode(clocked(random), random.formula(0), axiom)
    });
}

fn first_exit_instance(random: &mut Generator) -> Axiom {
    let ode = random.ode();
    let moving = Term::from(&ode.equations[0].var);
    let term = match random.below(3) {
        0 => random.term(1) / moving,
        1 => moving + random.term(2),
        _ => moving,
    };
    let relation = if random.one_in(4) { random.relation() } else { Relation::Gt };
    Axiom::Ode(ode, relation.of(term, 0), OdeAxiom::FirstExit)
}

#[test]
fn first_exit() {
    is_valid("FirstExit", first_exit_instance);
}

fn sides(formula: &Formula) -> (&Formula, &Formula) {
    let FormulaKind::Binary(_, left, right) = formula.kind() else { panic!("no connective") };
    (left, right)
}

fn without_first_hypothesis(axiom: Axiom) -> Option<Formula> {
    Some(sides(&axiom.formula().ok()?).1.clone())
}

#[test]
fn a_singular_ghost_is_found_out() {
    is_found_out(|random| without_first_hypothesis(linear_ghost_instance(random)));
}

#[test]
fn a_ghost_that_blows_up_or_ends_within_bounds_is_found_out() {
    for ghost in ["s'=s^2", "s'=-(s/abs(s))"].map(crate::notation::bindings) {
        is_found_out(|random| {
            let (ode, post) = (random.ode(), random.comparison());
            let after = |ode: &Ode| Modality::Box.of(&ode.program(), &post);
            Some(after(&ode.extended(&ghost).ok()?).implies(&after(&ode)))
        });
    }
}

#[test]
fn an_invariant_through_a_pole_is_found_out() {
    is_found_out(|random| {
        let axiom = invariant_instance(random).formula().ok()?;
        let (rises, rest) = sides(&axiom);
        let FormulaKind::Modal(_, ode, conditions) = rises.kind() else { panic!("no modality") };
        Some(Modality::Box.of(ode, sides(conditions).1).implies(rest))
    });
}

#[test]
fn an_exit_by_a_jump_is_found_out() {
    is_found_out(|random| without_first_hypothesis(first_exit_instance(random)));
}

#[test]
fn a_first_exit_from_a_closed_set_is_found_out() {
    is_found_out(|random| {
        let (ode, post) = (random.ode(), Relation::Ge.of(&random.var(), 0));
        let after = |ode: &Ode| Modality::Box.of(&ode.program(), &post);
        Some(post.implies(&after(&ode.within(&ode.domain.and(&post))).implies(&after(&ode))))
    });
}

#[test]
fn taking_one_solution_for_all_is_found_out() {
    is_found_out(|random| {
        let var = random.var();
        let equations = Bindings::one(&var, Term::from(2) * Unary::Sqrt.of(&var));
        let axiom = OdeAxiom::Solve {
            solution: vec![(&var).into()],
            time: Var::new("t"),
            earlier: Var::new("s"),
        };
        let solved = without_first_hypothesis(Axiom::Ode(
            Ode { equations, domain: random.domain() },
            random.comparison(),
            axiom,
        ))?;
        Some(Relation::Eq.of(&var, 0).implies(&solved))
    });
}
