//! The rules. Each has its own reason to be sound, and is held to that reason, which is a stronger
//! claim than that valid premises have a valid conclusion.

use super::generator::COMMON;
use super::{Generator, Outcome, holds, known, sampled};
use crate::semantics::{Evaluator, Reading, State, Truth};
use dlproof_kernel::{Axiom, Connective, Expr, Formula, Modality, Position, Replacement, Rule};
use dlproof_kernel::{Sequent, Substitution, Symbol, Var};
use dlproof_parser::Printer;

/// Checks that the conclusion is true wherever `premise` says that all premises are.
fn is_sound(
    name: &str,
    step: impl Fn(&mut Generator) -> Option<(Rule, Sequent)>,
    premise: impl Fn(&Rule, usize, &Sequent, Evaluator, &State) -> Truth,
) {
    holds(name, |random| {
        let Some(Ok(inference)) = step(random).map(|(rule, goal)| rule.apply(&goal)) else {
            return Outcome::Refused;
        };
        let (rule, goal) = (inference.rule(), inference.conclusion());
        sampled(
            random,
            || format!("{}\nby {rule:?}", Printer::new().sequent(goal)),
            |evaluator, state| {
                let premises = inference.premises().iter().enumerate();
                let all = premises.fold(Truth::True, |all, (index, p)| {
                    all.and(|| premise(rule, index, p, evaluator, state))
                });
                known(all).filter(|holds| *holds)?;
                known(evaluator.sequent(goal, state))
            },
        )
    });
}

fn here(_: &Rule, _: usize, premise: &Sequent, evaluator: Evaluator, state: &State) -> Truth {
    evaluator.sequent(premise, state)
}

fn everywhere(_: &Rule, _: usize, premise: &Sequent, evaluator: Evaluator, state: &State) -> Truth {
    evaluator.for_all(&COMMON.map(Var::new), state, &|state| evaluator.sequent(premise, state))
}

fn goal(random: &mut Generator, depth: usize) -> (Sequent, Position) {
    let (side, main) = (random.side(), random.formula(depth));
    random.sequent_with(side, main)
}

fn quantified_goal(random: &mut Generator) -> (Sequent, Position) {
    let (side, main) = (random.side(), random.quantifier().of(&random.var(), &random.formula(1)));
    random.sequent_with(side, main)
}

#[test]
fn identity() {
    let step = |random: &mut Generator| {
        let (p, q) = (random.formula(1), random.formula(1));
        let rule = Rule::Identity { antecedent: random.below(2), succedent: random.below(3) };
        Some((rule, Sequent::new([p.clone(), q], [random.formula(1), p.clone(), p])))
    };
    is_sound("Identity", step, here);
}

#[test]
fn cut() {
    is_sound("Cut", |random| Some((Rule::Cut(random.formula(1)), goal(random, 1).0)), here);
}

#[test]
fn select() {
    let step = |random: &mut Generator| {
        let mut indices = || Vec::from_iter((0..random.below(3)).map(|_| random.below(2)));
        Some((Rule::Select { antecedent: indices(), succedent: indices() }, goal(random, 1).0))
    };
    is_sound("Select", step, here);
}

#[test]
fn decompose() {
    is_sound(
        "Decompose",
        |random| Some(goal(random, 1)).map(|(goal, at)| (Rule::Decompose(at), goal)),
        here,
    );
}

#[test]
fn flatten() {
    let step = |random: &mut Generator| {
        let main = random
            .pick(&[Connective::And, Connective::Or])
            .of(&random.formula(1), &random.formula(1));
        let side = random.side();
        let (goal, position) = random.sequent_with(side, main);
        Some((Rule::Flatten(position), goal))
    };
    is_sound("Flatten", step, here);
}

#[test]
fn skolemize() {
    is_sound(
        "Skolemize",
        |random| Some(quantified_goal(random)).map(|(goal, at)| (Rule::Skolemize(at), goal)),
        everywhere,
    );
}

#[test]
fn instantiate() {
    let step = |random: &mut Generator| {
        let (goal, position) = quantified_goal(random);
        Some((Rule::Instantiate(position, random.term(1)), goal))
    };
    is_sound("Instantiate", step, here);
}

#[test]
fn generalize() {
    let step = |random: &mut Generator| {
        let (fact, modality) =
            (random.formula(1), random.pick(&[Modality::Box, Modality::Box, Modality::Diamond]));
        let post = fact.or(&random.formula(0));
        Some((Rule::Generalize(0), Sequent::new([fact], [modality.of(&random.program(1), &post)])))
    };
    is_sound("Generalize", step, everywhere);
}

#[test]
fn rewrite() {
    let step = |random: &mut Generator| {
        let (goal, position) = goal(random, 2);
        let (mut path, mut part) = (Vec::new(), Expr::from(goal.get(position).ok()?));
        let is_term = |expr: &Expr| matches!(expr, Expr::Term(_));
        while !part.children().iter().all(is_term) && !random.one_in(4) {
            path.push(random.below(part.children().len()));
            part = part.children().swap_remove(*path.last()?);
        }
        let replacement = match part {
            Expr::Formula(p) if !random.one_in(4) => p.or(&p.and(&random.formula(0))),
            _ => random.formula(0),
        };
        Some((Rule::Rewrite { position, path, replacement }, goal))
    };
    is_sound("Rewrite", step, |rule, index, premise, evaluator, state| {
        (if index == 0 { everywhere } else { here })(rule, index, premise, evaluator, state)
    });
}

#[test]
fn axiom() {
    let step = |random: &mut Generator| {
        Some((
            Rule::Axiom(Box::new(Axiom::Unfold(random.program(1), random.formula(0)))),
            goal(random, 0).0,
        ))
    };
    is_sound("Axiom", step, here);
}

#[test]
fn swap() {
    let step = |random: &mut Generator| {
        Some((Rule::Swap(random.var(), random.var()), Sequent::new([], [random.formula(2)])))
    };
    is_sound("Swap", step, |rule, _, premise, evaluator, state| {
        let Rule::Swap(x, y) = rule else { unreachable!() };
        Evaluator { reading: Reading::Exchanged(x, y), ..evaluator }
            .sequent(premise, &state.exchanged(x, y))
    });
}

#[test]
fn instance() {
    let step = |random: &mut Generator| {
        let mut bodies = vec![
            Replacement::Function(Symbol::new("c"), vec![], random.term(1)),
            Replacement::Function(Symbol::new("f"), vec![random.var()], random.term(1)),
            Replacement::Predicate(Symbol::new("p"), vec![random.var()], random.formula(1)),
            Replacement::Property(Symbol::new("P"), random.formula(1)),
            Replacement::Program(Symbol::new("a"), random.program(1)),
        ];
        bodies.remove(random.below(bodies.len()));
        let substitution = Substitution(bodies);
        // Only a formula that the substitution changes or refuses is of interest.
        let (general, instance) = std::iter::repeat_with(|| random.formula(2))
            .map(|formula: Formula| Sequent::new([], [formula]))
            .map(|general| (general.clone(), substitution.apply(&general)))
            .take(20)
            .find(|(general, instance)| instance.as_ref() != Ok(general))?;
        Some((Rule::Instance(general, substitution), instance.ok()?))
    };
    is_sound("Instance", step, |rule, _, premise, evaluator, state| {
        let Rule::Instance(_, substitution) = rule else { unreachable!() };
        Evaluator { reading: Reading::Adjoint(substitution, state), ..evaluator }
            .sequent(premise, state)
    });
}

/// The side conditions of every rule rest on these two facts.
#[test]
fn only_free_variables_matter_and_only_written_ones_change() {
    holds("Free variables", |random| {
        let (formula, var, other) = (random.formula(2), random.var(), random.state());
        if formula.free().contains(&var) {
            return Outcome::Refused;
        }
        sampled(
            random,
            || format!("`{var}` matters to {formula:?}"),
            |evaluator, state| {
                let changed = state.with([(var.clone(), other.get(&var))]);
                Some(
                    known(evaluator.formula(&formula, state))?
                        == known(evaluator.formula(&formula, &changed))?,
                )
            },
        )
    });
    holds("Written variables", |random| {
        let (program, var, old) = (random.program(2), random.var(), Var::new("s"));
        if program.written().contains(&var) {
            return Outcome::Refused;
        }
        let kept = Modality::Box.of(&program, &dlproof_kernel::Relation::Eq.of(&var, &old));
        sampled(
            random,
            || format!("{program:?} changes `{var}`"),
            |evaluator, state| {
                known(evaluator.formula(&kept, &state.with([(old.clone(), state.get(&var))])))
            },
        )
    });
}
