//! Simple bodies to try for symbols that stand for anything.

use crate::syntax::nodes;
use dlproof_algebra::Random;
use dlproof_kernel::{
    Bindings, Expr, Footprint, Formula, FormulaKind, Program, ProgramKind, Relation, Replacement,
};
use dlproof_kernel::{Sequent, Substitution, Term, TermKind, Var, Variables};
use std::collections::{BTreeSet, HashSet};

/// How many choices of bodies are tried.
const CHOICES: usize = 200;

/// Substitutions that give each function, predicate and program symbol of `statement` a body; none if it has
/// no such symbol. Constants need no body, since a state gives them values.
pub(super) fn choices(statement: &Sequent) -> impl Iterator<Item = Substitution> {
    let named =
        statement.formulas().fold(Variables::default(), |all, formula| all.union(formula.named()));
    let variables = Some(named.to_vec())
        .filter(|named| !named.is_empty())
        .unwrap_or_else(|| vec![Var::new("x")]);
    let mut seen = HashSet::new();
    let bodies = statement.formulas().flat_map(nodes).map(|node| bodies(&node, &variables));
    let symbols: Vec<_> = bodies
        .filter(|bodies| bodies.first().is_some_and(|first| seen.insert(first.clone())))
        .collect();
    let (mut random, mut tried) = (Random::new(0), HashSet::new());
    let count = if symbols.is_empty() { 0 } else { CHOICES };
    let choose = move |_| {
        Substitution(
            symbols.iter().map(|bodies| bodies[random.below(bodies.len())].clone()).collect(),
        )
    };
    (0..count).map(choose).filter(move |choice| tried.insert(choice.clone()))
}

fn bodies(node: &Expr, variables: &[Var]) -> Vec<Replacement> {
    let parameters = |arguments: &[Term]| {
        Vec::from_iter((1..=arguments.len()).map(|index| Var::new(&format!("x{index}"))))
    };
    let terms = |reading: &[Var]| -> Vec<Term> {
        let each = reading.iter().map(Term::from).flat_map(|x| [-&x, &x + 1, x]);
        [0, 1].map(Term::from).into_iter().chain(each).collect()
    };
    let formulas = |reading: &[Var]| -> Vec<Formula> {
        let each = reading.iter().flat_map(|x| [Relation::Gt.of(x, 0), Relation::Eq.of(x, 0)]);
        [true, false].map(Formula::truth).into_iter().chain(each).collect()
    };
    match node {
        Expr::Term(term) => match term.kind() {
            TermKind::Apply(name, arguments) if !arguments.is_empty() => {
                let xs = parameters(arguments);
                terms(&xs)
                    .into_iter()
                    .map(|body| Replacement::Function(name.clone(), xs.clone(), body))
                    .collect()
            }
            _ => vec![],
        },
        Expr::Formula(formula) => match formula.kind() {
            FormulaKind::Predicate(name, arguments) => {
                let xs = parameters(arguments);
                formulas(&xs)
                    .into_iter()
                    .map(|body| Replacement::Predicate(name.clone(), xs.clone(), body))
                    .collect()
            }
            FormulaKind::Property(name) => formulas(&outside(variables, &name.footprint().without))
                .into_iter()
                .map(|body| Replacement::Property(name.clone(), body))
                .collect(),
            _ => vec![],
        },
        Expr::Program(program) => match program.kind() {
            ProgramKind::Symbol(name) => {
                let Footprint { game, keeps, without } = name.footprint();
                let (read, written) =
                    (outside(variables, without), outside(variables, &(keeps | without)));
                let assign = |x: &Var| {
                    let values = terms(&read).into_iter();
                    values.map(|value| Program::assign(Bindings::one(x, value))).collect::<Vec<_>>()
                };
                let tests = Vec::from_iter(formulas(&read).iter().map(Program::test));
                let picks = written.iter().map(|x| Program::new(ProgramKind::Any(x.clone())));
                let demons =
                    tests.iter().cloned().chain(picks).filter(|_| *game).map(|it| it.dual());
                let programs =
                    demons.chain(tests.iter().cloned()).chain(written.iter().flat_map(assign));
                programs.map(|body| Replacement::Program(name.clone(), body)).collect()
            }
            _ => vec![],
        },
    }
}

/// The variables that a footprint does not exclude, or a new one if it excludes them all.
fn outside(variables: &[Var], excluded: &BTreeSet<Var>) -> Vec<Var> {
    let allowed = Vec::from_iter(variables.iter().filter(|var| !excluded.contains(var)).cloned());
    let others =
        (0..).map(|index| Var::new(&format!("z{index}"))).filter(|var| !excluded.contains(var));
    if allowed.is_empty() { others.take(1).collect() } else { allowed }
}
