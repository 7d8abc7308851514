//! The rules. Each has its own reason to be sound, and is held to that reason, which is a stronger
//! claim than that valid premises have a valid conclusion.

use super::generator::COMMON;
use super::{Generator, Outcome, exhausted, holds_of_all_forms, known, sampled, validity};
use crate::notation::{formula, symbol};
use crate::semantics::{Evaluator, Point, Reading, Region, State, Truth, World};
use dlproof_kernel::{Axiom, Connective, Expr, FormulaKind, Inference, Modality, Position};
use dlproof_kernel::{ProgramKind, Replacement, Rule, Sequent, Side, Substitution, Symbol, Var};
use dlproof_parser::Printer;

/// Where and how a premise must be true for the conclusion to be true in a state.
enum Need<'a> {
    Here,
    Everywhere,
    Exchanged(&'a Var, &'a Var),
    Adjoint(&'a Substitution),
}

fn needs(inference: &Inference) -> impl Iterator<Item = (Need<'_>, &Sequent)> {
    let need = |index| match (inference.rule(), index) {
        (Rule::Skolemize(_) | Rule::Generalize(_) | Rule::Rewrite { .. }, 0) => Need::Everywhere,
        (Rule::Monotone(..) | Rule::Induction(_), 1) => Need::Everywhere,
        (Rule::Swap(x, y), _) => Need::Exchanged(x, y),
        (Rule::Instance(_, substitution), _) => Need::Adjoint(substitution),
        _ => Need::Here,
    };
    (0..).map(need).zip(inference.premises())
}

impl Need<'_> {
    fn truth(self, premise: &Sequent, evaluator: Evaluator, state: &State) -> Truth {
        match self {
            Self::Here => evaluator.sequent(premise, state),
            Self::Everywhere => evaluator
                .for_all(&COMMON.map(Var::new), state, &|state| evaluator.sequent(premise, state)),
            Self::Exchanged(x, y) => Evaluator { reading: Reading::Exchanged(x, y), ..evaluator }
                .sequent(premise, &state.exchanged(x, y)),
            Self::Adjoint(bodies) => {
                Evaluator { reading: Reading::Adjoint(bodies, state), ..evaluator }
                    .sequent(premise, state)
            }
        }
    }

    fn region(self, premise: &Sequent, world: World) -> Region {
        let read =
            |reading: Reading<Point>| World { reading, meaning: world.meaning }.sequent(premise);
        match self {
            Self::Here => world.sequent(premise),
            Self::Everywhere if world.sequent(premise) == Region::ALL => Region::ALL,
            Self::Everywhere => Region::NONE,
            Self::Exchanged(x, y) => {
                let region = read(Reading::Exchanged(x, y));
                Region::of(|point| region.contains(point.exchanged(x, y)))
            }
            Self::Adjoint(bodies) => {
                Region::of(|point| read(Reading::Adjoint(bodies, &point)).contains(point))
            }
        }
    }
}

/// Checks that the conclusion is true wherever all premises are as the rule needs them.
fn is_sound(name: &str, step: impl Fn(&mut Generator) -> Option<(Rule, Sequent)>) {
    let case = |random: &mut Generator| {
        let Some(Ok(inference)) = step(random).map(|(rule, goal)| rule.apply(&goal)) else {
            return Outcome::Refused;
        };
        let goal = inference.conclusion();
        let shown = || format!("{}\nby {:?}", Printer::new().sequent(goal), inference.rule());
        random.note(goal.formulas());
        if random.is_finite() {
            return exhausted(random, shown, |world| {
                let all = needs(&inference)
                    .fold(Region::ALL, |all, (need, p)| all & need.region(p, world));
                (all, world.sequent(goal))
            });
        }
        sampled(random, shown, |evaluator, state| {
            let all =
                needs(&inference).all(|(need, p)| need.truth(p, evaluator, state) == Truth::True);
            all.then(|| known(evaluator.sequent(goal, state)))?
        })
    };
    holds_of_all_forms(name, Generator::real, case);
    holds_of_all_forms(name, Generator::finite, case);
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
    is_sound("Identity", step);
}

#[test]
fn cut() {
    is_sound("Cut", |random| Some((Rule::Cut(random.formula(1)), goal(random, 1).0)));
}

#[test]
fn select() {
    let step = |random: &mut Generator| {
        let mut indices = || Vec::from_iter((0..random.below(3)).map(|_| random.below(2)));
        Some((Rule::Select { antecedent: indices(), succedent: indices() }, goal(random, 1).0))
    };
    is_sound("Select", step);
}

#[test]
fn decompose() {
    is_sound("Decompose", |random| {
        Some(goal(random, 1)).map(|(goal, at)| (Rule::Decompose(at), goal))
    });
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
    is_sound("Flatten", step);
}

#[test]
fn skolemize() {
    is_sound("Skolemize", |random| {
        Some(quantified_goal(random)).map(|(goal, at)| (Rule::Skolemize(at), goal))
    });
}

#[test]
fn instantiate() {
    let step = |random: &mut Generator| {
        let (goal, position) = quantified_goal(random);
        Some((Rule::Instantiate(position, random.term(1)), goal))
    };
    is_sound("Instantiate", step);
}

#[test]
fn generalize() {
    let step = |random: &mut Generator| {
        let (fact, modality) =
            (random.formula(1), random.pick(&[Modality::Box, Modality::Box, Modality::Diamond]));
        let post = fact.or(&random.formula(0));
        Some((Rule::Generalize(0), Sequent::new([fact], [modality.of(&random.program(1), &post)])))
    };
    is_sound("Generalize", step);
}

/// The second premise is valid if `fact` is kept, rightly or not.
#[test]
fn monotone() {
    is_sound("Monotone", |random| {
        let (fact, q) = (random.formula(0), random.formula(0));
        let p = if random.one_in(4) { random.formula(0) } else { fact.and(&q) };
        let main = random.modality().of(&random.program(1), &p);
        let others = (0..random.below(2)).map(|_| random.formula(0));
        let goal = Sequent::new([fact], others.chain([main]));
        Some((Rule::Monotone(goal.side(Side::Right).len() - 1, q), goal))
    });
}

#[test]
fn induction() {
    is_sound("Induction, the rule", |random| {
        let (fact, body, j) = (random.formula(0), random.program(1), random.formula(0));
        let j = if random.one_in(2) { j } else { j.or(&fact) };
        let modality = if random.one_in(8) { Modality::Diamond } else { Modality::Box };
        let others = (0..random.below(2)).map(|_| random.formula(0));
        let goal = Sequent::new([fact], others.chain([modality.of(&body.repeated(), &j)]));
        Some((Rule::Induction(goal.side(Side::Right).len() - 1), goal))
    });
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
    is_sound("Rewrite", step);
}

#[test]
fn axiom() {
    let step = |random: &mut Generator| {
        Some((
            Rule::Axiom(Box::new(Axiom::Unfold(random.program(1), random.formula(0)))),
            goal(random, 0).0,
        ))
    };
    is_sound("Axiom", step);
}

#[test]
fn swap() {
    let step = |random: &mut Generator| {
        Some((Rule::Swap(random.var(), random.var()), Sequent::new([], [random.formula(2)])))
    };
    is_sound("Swap", step);
}

#[test]
fn instance() {
    let step = |random: &mut Generator| {
        let bodies = vec![
            Replacement::Function(Symbol::new("c"), vec![], random.term(1)),
            Replacement::Function(Symbol::new("f"), vec![random.var()], random.term(1)),
            Replacement::Predicate(Symbol::new("p"), vec![random.var()], random.formula(1)),
        ];
        // Only a formula that the substitution changes or refuses is of interest.
        (0..20).find_map(|_| {
            let formula = random.formula(2);
            let mut bodies = [bodies_for(random, &(&formula).into()), bodies.clone()].concat();
            bodies.remove(random.below(bodies.len()));
            let (general, substitution) = (Sequent::new([], [formula]), Substitution(bodies));
            let instance = substitution.apply(&general);
            (instance.as_ref() != Ok(&general))
                .then(|| Some((Rule::Instance(general, substitution), instance.ok()?)))
        })?
    };
    is_sound("Instance", step);
}

/// That a symbol may be read as its body is a reason only if the body is within its footprint.
#[test]
fn an_instance_of_a_theorem_about_footprints_is_valid() {
    let theorems = [
        ("a;", "[a;]true & ([a;](P -> Q) -> [a;]P -> [a;]Q)"),
        ("a;", "[a;][]P -> P & [a;]P"),
        ("k_keeps_x;", "x=c() -> [k_keeps_x;][]x=c()"),
        ("k_without_x;", "x=c() -> [k_without_x;]x=c()"),
        ("k_without_x;", r"<k_without_x;>y>z -> \forall x <k_without_x;>y>z"),
        ("game_keeps_x;", "x=c() & [game_keeps_x;]y>z -> [game_keeps_x;](y>z & x=c())"),
        ("game_without_x;", r"[game_without_x;]y>z -> \forall x [game_without_x;]y>z"),
        ("R_without_x", r"R_without_x -> \forall x R_without_x"),
    ];
    let theorems = theorems.map(|(name, text)| (name, Sequent::new([], [formula(text)])));
    for kind in [Generator::real, Generator::finite] {
        holds_of_all_forms("Instance, of a theorem", kind, |random| {
            let (name, theorem) = random.pick(&theorems);
            let body = match name.strip_suffix(';') {
                Some(name) => Replacement::Program(symbol(name), random.program(1)),
                None => Replacement::Property(symbol(name), random.formula(1)),
            };
            let instance = Substitution(vec![body]).apply(&theorem);
            instance.map_or(Outcome::Refused, |instance| validity(random, &instance.succedent()[0]))
        });
    }
}

/// The symbols for properties and programs in `expr`, each with a random body.
fn bodies_for(random: &mut Generator, expr: &Expr) -> Vec<Replacement> {
    match expr {
        Expr::Formula(p) if let FormulaKind::Property(name) = p.kind() => {
            vec![Replacement::Property(name.clone(), random.formula(0))]
        }
        Expr::Program(a) if let ProgramKind::Symbol(name) = a.kind() => {
            vec![Replacement::Program(name.clone(), random.program(1))]
        }
        _ => expr.children().iter().flat_map(|child| bodies_for(random, child)).collect(),
    }
}
