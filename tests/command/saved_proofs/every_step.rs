//! One proof that has every word of the format, so that neither writer nor reader can change unnoticed.

use dlproof::kernel::{
    Axiom, Bindings, Certificate, Formula, Ode, OdeAxiom, Position, ProgramKind, RealAxiom,
};
use dlproof::kernel::{Footprint, Modality, Program};
use dlproof::kernel::{Replacement, Rule, Sequent, Step, Substitution, Symbol, Term, Var};
use dlproof::parser::{parse_formula, parse_program, parse_sequent, parse_term};
use dlproof::replay;
use dlproof::tactics::Goal;

fn term(text: &str) -> Term {
    parse_term(text).unwrap()
}

fn formula(text: &str) -> Formula {
    parse_formula(text).unwrap()
}

fn ode(text: &str) -> Ode {
    let ProgramKind::Ode(ode) = parse_program(text).unwrap().kind().clone() else {
        panic!("no ODE")
    };
    ode
}

fn axioms() -> Vec<Axiom> {
    let [x, y, s, t] = ["x", "y", "s", "t"].map(Var::new);
    let program = |text| parse_program(text).unwrap();
    let ghost = Bindings::one(&y, term("x*y"));
    let of_odes = [
        OdeAxiom::Weaken,
        OdeAxiom::Start,
        OdeAxiom::Refine(formula("x < 1")),
        OdeAxiom::Compose,
        OdeAxiom::Reverse,
        OdeAxiom::Exchange(Bindings::one(&x, 2)),
        OdeAxiom::Invariant,
        OdeAxiom::DropGhost(ghost.clone()),
        OdeAxiom::LinearGhost(ghost.clone()),
        OdeAxiom::BoundedGhost(ghost.clone(), term("x")),
        OdeAxiom::Solve { solution: vec![term("x + t")], time: t.clone(), earlier: s.clone() },
        OdeAxiom::Unique(formula("x < 1")),
        OdeAxiom::RealInduction { clock: x.clone(), moment: s },
    ];
    let mut axioms = Vec::from(
        of_odes.map(|axiom| Axiom::Ode(ode("{x' = 1 & p(x)}"), formula("x >= 0"), axiom)),
    );
    axioms.extend([
        Axiom::Ode(ode("{x' = 1 & y > 0}"), formula("x != 0"), OdeAxiom::Exists),
        Axiom::Diamond(program("x := *; ?false; ++ a;"), formula("P")),
        Axiom::Unfold(
            program("x := 0.5;"),
            formula("abs(sqrt(x)) < exp(ln(-x)) | min(sin(x), c()) = max(cos(x), f(x))"),
        ),
        Axiom::Equation(Bindings::one(&y, term("x^2")), formula("P")),
        Axiom::Rename { formula: formula(r"\exists x p(x)"), from: x.clone(), to: y.clone() },
        Axiom::K(program("a;"), formula("P"), formula("x > 0")),
        Axiom::Induction(program("a;"), formula("P")),
        Axiom::Convergence(program("x := 1;"), t, formula("x <= t")),
        Axiom::Real(RealAxiom::Equals {
            hole: y,
            context: formula("p(y)"),
            left: term("x"),
            right: term("1"),
        }),
        Axiom::Real(RealAxiom::Definition(term("x/y"))),
        Axiom::Real(RealAxiom::IntermediateValue {
            var: x,
            term: term("x - y"),
            low: term("0"),
            high: term("1"),
        }),
    ]);
    axioms
}

fn chain(goal: &Goal, rules: impl IntoIterator<Item = Rule>) -> Vec<Goal> {
    rules.into_iter().fold(vec![goal.clone()], |goals, rule| goals[0].apply(rule).unwrap())
}

/// Proves `\forall x (x^2 >= 0 | [?true;] \exists y true)` by a detour through each rule.
fn detour(goal: &Goal) {
    let (first, [x, y]) = (Position::right(0), ["x", "y"].map(Var::new));
    let either =
        chain(goal, [Rule::Skolemize(first), Rule::Flatten(first), Rule::Swap(x.clone(), y)]);
    let cases = chain(&either[0], [Rule::Cut(formula("true"))]);
    let minus_one = Step::Term(term("-1"));
    let steps = vec![
        Step::Hypothesis(first),
        minus_one,
        Step::Product(0, 1),
        Step::Term(term("y")),
        Step::Square(3),
        Step::Sum(vec![2, 4]),
    ];
    chain(&cases[0], [Rule::Arithmetic(Certificate(steps))]);

    let bodies = Substitution(vec![
        Replacement::Function(Symbol::new("f"), vec![x.clone()], term("x")),
        Replacement::Predicate(Symbol::new("p"), vec![x], formula("true")),
        Replacement::Property(Symbol::new("P"), formula("true")),
        Replacement::Program(Symbol::new("a"), parse_program("?true;").unwrap()),
    ]);
    let to_the_instance = [
        Rule::Generalize(1),
        Rule::Instantiate(first, term("0")),
        Rule::Rewrite { position: first, path: vec![1], replacement: formula("true") },
    ];
    let halves = chain(&cases[1], to_the_instance);
    for direction in chain(&halves[0], [Rule::Decompose(first)]) {
        chain(&direction, [Rule::Decompose(first)]);
    }
    let general = Rule::Instance(parse_sequent("P |- p(f(1)), P").unwrap(), bodies);
    let twice = Rule::Select { antecedent: vec![0], succedent: vec![0, 0] };
    chain(
        &halves[1],
        [Rule::Generalize(0), twice, general, Rule::Identity { antecedent: 0, succedent: 1 }],
    );
}

#[test]
fn the_words_of_games_footprints_traces_and_first_exits_are_read_as_they_are_written() {
    let only = |name| [Var::new(name)].into();
    let symbol =
        |game| Symbol::new("g").with(Footprint { game, keeps: only("x"), without: only("y") });
    let [a, g] = [false, true].map(|game| Program::new(ProgramKind::Symbol(symbol(game))));
    let game = Program::new(ProgramKind::Choice(a.prefixes(), g.dual()));
    let post = formula("atan(x) + asin(x) > acos(x)^x");
    let kept = Modality::Box.of(&game.repeated(), &post);
    let exit = Axiom::Ode(ode("{x' = 1/x}"), formula("x > 0"), OdeAxiom::FirstExit);
    let root = Goal::new(Sequent::new([formula("false")], [kept]));
    let mut goals = chain(&root, [Rule::Axiom(Box::new(exit)), Rule::Monotone(0, post)]);
    let first = goals.remove(0);
    goals.extend(chain(&first, [Rule::Induction(0)]));
    for goal in goals {
        chain(&goal, [Rule::Decompose(Position::left(0))]);
    }
    let text = replay::write(&root.finish().unwrap()).unwrap();
    assert_eq!(replay::check(&text, root.sequent()).unwrap().sequent(), root.sequent());
}

#[test]
fn is_written_as_in_the_fixture() {
    let axioms = axioms();
    let claims = axioms.iter().map(|axiom| axiom.formula().unwrap());
    let last = formula(r"\forall x (x^2 >= 0 | [?true;] \exists y true)");
    let root = Goal::new(Sequent::new([], [Formula::all(claims.chain([last]))]));
    let rest = axioms.into_iter().fold(root.clone(), |goal, axiom| {
        let halves = chain(&goal, [Rule::Decompose(Position::right(0))]);
        chain(
            &halves[0],
            [Rule::Axiom(Box::new(axiom)), Rule::Identity { antecedent: 0, succedent: 0 }],
        );
        halves[1].clone()
    });
    detour(&rest);
    let text = replay::write(&root.finish().unwrap()).unwrap();
    let fixtures = super::contents(&super::fixtures().join("proofs"));
    let (_, fixture) = fixtures.iter().find(|(name, _)| name.contains("-every_step-")).unwrap();
    assert!(text.lines().eq(fixture.lines()), "{text}");
}
