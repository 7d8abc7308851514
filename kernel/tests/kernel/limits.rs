//! Input that is huge, deep or explosive, through the public interface and on the test's own small stack.

use crate::notation::*;
use dlproof_kernel::limits::{MAX_DEPTH, MAX_SIZE};
use dlproof_kernel::{Axiom, Binding, Bindings, Certificate, Connective, Error, Formula, Limit};
use dlproof_kernel::{
    Modality, Ode, OdeAxiom, Position, Program, ProgramKind, Quantifier, Regularity,
};
use dlproof_kernel::{
    Relation, Replacement, Rule, Sequent, Step, Substitution, Symbol, Term, TermKind,
};
use num_bigint::BigInt;

const TOO_DEEP: Option<Error> = Some(Error::TooLarge(Limit::Depth));
const TOO_LARGE: Option<Error> = Some(Error::TooLarge(Limit::Size));
const TOO_MUCH_WORK: Option<Error> = Some(Error::TooLarge(Limit::Work));

fn nested<T>(levels: usize, core: T, wrap: impl Fn(&T) -> T) -> T {
    (0..levels).fold(core, |inner, _| wrap(&inner))
}

/// `2^(levels+1) - 1` nodes, of which `levels + 1` differ.
fn doubled(levels: usize) -> Term {
    nested(levels, term("x"), |half| half + half)
}

fn claim(formula: &Formula) -> Sequent {
    Sequent::new([], [formula.clone()])
}

fn apply(name: &str, arguments: Vec<Term>) -> Term {
    Term::new(TermKind::Apply(Symbol::new(name), arguments))
}

fn numbered(count: usize, term: &Term) -> Bindings {
    Bindings::new((0..count).map(|index| Binding::new(&var(&format!("v{index}")), term))).unwrap()
}

/// How each step that walks a whole formula ends.
fn walks(formula: &Formula) -> [Option<Error>; 4] {
    [
        formula.substitute(&bindings("x:=z")).err(),
        Rule::Swap(var("x"), var("y")).apply(&claim(formula)).err(),
        substitution(&[("c()", "1")]).apply(&claim(formula)).err(),
        Rule::Flatten(Position::right(0)).apply(&claim(formula)).err(),
    ]
}

#[test]
fn substitution_reaches_a_variable_at_any_depth() {
    for levels in [0, 97, 98, 99, 100, 101, 1_000] {
        let below = |core: &str| nested(levels, formula(core), Formula::not);
        assert_eq!(below("x>0").substitute(&bindings("x:=z")), Ok(below("z>0")));
        let beside = |core: &str| formula(core).and(&below("y>0"));
        assert_eq!(beside("x>0").substitute(&bindings("x:=z")), Ok(beside("z>0")));
    }
}

/// How each step that walks a whole term ends.
fn term_walks(term: &Term) -> [Option<Error>; 4] {
    let ghost = OdeAxiom::LinearGhost(Bindings::one(&var("x"), term));
    [
        term.substitute(&bindings("x:=z")).err(),
        bindings("x'=1").derivative(term).err(),
        about("[{t'=1}]true", ghost).formula().err(),
        Rule::Arithmetic(Certificate(vec![
            Step::Term(term.clone()),
            Step::Hypothesis(Position::right(0)),
        ]))
        .apply(&sequent("1>0"))
        .err(),
    ]
}

fn deep_formulas(levels: usize) -> [Formula; 5] {
    let (core, step) = (formula("x>c()"), program("y:=x;"));
    let sequence = |rest: &Program| Program::new(ProgramKind::Sequence(step.clone(), rest.clone()));
    [
        nested(levels, core.clone(), Formula::not),
        nested(levels, core.clone(), |p| Quantifier::Forall.of(&var("y"), p)),
        nested(levels, core.clone(), |p| Modality::Box.of(&step, p)),
        Modality::Box.of(&nested(levels, step.clone(), sequence), &core),
        Modality::Box.of(&nested(levels, step.clone(), Program::repeated), &core),
    ]
}

#[test]
fn what_is_just_within_the_depth_is_walked() {
    for levels in [90, 101, MAX_DEPTH - 3] {
        for formula in deep_formulas(levels) {
            assert_eq!(walks(&formula), [None, None, None, None]);
        }
        assert_eq!(term_walks(&nested(levels, term("x"), |a| -a)), [None, None, None, None]);
    }
    let deepest = nested(MAX_DEPTH - 1, formula("P"), Formula::not);
    let rewrite = Rule::Rewrite {
        position: Position::right(0),
        path: vec![0; MAX_DEPTH - 1],
        replacement: formula("Q"),
    };
    let premises = rewrite.apply(&claim(&deepest)).unwrap().premises().to_vec();
    assert_eq!(premises[1], claim(&nested(MAX_DEPTH - 1, formula("Q"), Formula::not)));
}

#[test]
fn what_is_past_the_depth_is_refused() {
    for formula in deep_formulas(MAX_DEPTH) {
        assert_eq!(walks(&formula), [TOO_DEEP; 4]);
    }
    assert_eq!(term_walks(&nested(MAX_DEPTH, term("x"), |a| -a)), [TOO_DEEP; 4]);
}

#[test]
fn any_depth_can_be_compared_shown_and_freed() {
    let deep = |core| nested(300_000, formula(core), Formula::not);
    let (first, second) = (deep("[x:=-y;]P"), deep("[x:=-y;]P"));
    assert!(first == second && first != deep("[x:=-y;]Q"));
    assert_eq!(format!("{first:?}"), "..");
    drop(nested(300_000, term("x"), |a| a + a));
    drop(nested(300_000, program("a;"), Program::repeated));
}

#[test]
fn sixty_doublings_are_refused_or_handled_as_sixty_nodes() {
    let huge = doubled(60);
    assert_eq!(term_walks(&huge), [TOO_LARGE; 4]);
    assert!(huge == doubled(60));
    assert_eq!(Regularity::Smooth.of([&huge], huge.free()), Ok(formula("true")));
    let conjunction = nested(70, formula("x>0"), |half| half.and(half));
    assert_eq!(walks(&conjunction), [TOO_LARGE; 4]);
    assert_eq!(conjunction.operands(Connective::And), [conjunction]);
}

#[test]
fn millions_of_arguments_can_be_compared() {
    let wide = || apply("f", vec![Term::from(0); MAX_SIZE]);
    assert!(wide() == wide());
}

#[test]
fn ten_thousand_facts_and_statements_are_fine() {
    let values = numbered(10_000, &term("x"));
    let facts = Formula::all(values.iter().map(|b| Relation::Gt.of(&b.var, 0)));
    let flat = Rule::Flatten(Position::left(0)).apply(&Sequent::new([facts.clone()], [])).unwrap();
    assert_eq!(flat.premises()[0].antecedent().len(), 10_000);
    let steps = values.iter().map(|b| Program::assign(Bindings::one(&b.var, &b.term)));
    let sequence =
        steps.reduce(|before, step| Program::new(ProgramKind::Sequence(before, step))).unwrap();
    let formula = Modality::Box.of(&sequence, &facts);
    assert_eq!(formula.free().to_vec(), [var("x")]);
    assert_eq!(walks(&formula), [None, None, None, None]);
}

#[test]
fn many_copies_of_a_large_formula_are_refused() {
    let goal = Sequent::new(vec![Relation::Gt.of(doubled(18), 0); 10_000], []);
    assert_eq!(Rule::Swap(var("x"), var("y")).apply(&goal).err(), TOO_LARGE);
    assert_eq!(Substitution::default().apply(&goal).err(), TOO_LARGE);
}

#[test]
fn many_variables_times_a_large_expression_are_refused() {
    let (many, large) = (numbered(5_000, &doubled(10)), doubled(15));
    assert_eq!(large.substitute(&many).err(), TOO_LARGE);
    assert_eq!(Relation::Gt.of(&large, 0).substitute(&many).err(), TOO_LARGE);
    assert_eq!(many.derivative(&large).err(), TOO_LARGE);
    let bodies =
        Substitution(vec![Replacement::Property(Symbol::new("P"), formula("true")); 5_000]);
    assert_eq!(bodies.apply(&claim(&Relation::Gt.of(&large, 0))).err(), TOO_LARGE);
    let about_many = |axiom| {
        Axiom::Ode(Ode { equations: many.clone(), domain: formula("true") }, formula("true"), axiom)
    };
    let solve =
        OdeAxiom::Solve { solution: vec![term("t"); 5_000], time: var("t"), earlier: var("s") };
    assert_eq!(about_many(solve).formula().err(), TOO_LARGE);
    assert_eq!(about_many(OdeAxiom::Exchange(many.clone())).formula().err(), TOO_LARGE);
    assert_eq!(about("[{t'=1}]true", OdeAxiom::LinearGhost(many)).formula().err(), TOO_LARGE);
}

#[test]
fn a_uniform_substitution_that_explodes_is_refused() {
    let calls = nested(60, term("x"), |a| apply("f", vec![a.clone()]));
    assert_eq!(
        substitution(&[("f(x)", "x+x")]).apply(&claim(&Relation::Gt.of(calls, 0))).err(),
        TOO_LARGE
    );

    // `g` drops its argument, so the result would be small.
    let mut bodies = substitution(&[("g(x)", "0")]);
    bodies.0.push(Replacement::Function(Symbol::new("f"), vec![var("x")], doubled(16)));
    let dropped = Formula::all(vec![formula("g(f(x))>0"); 10_000]);
    assert_eq!(bodies.apply(&claim(&dropped)).err(), TOO_LARGE);

    let loops =
        Modality::Box.of(&nested(40_000, program("a;"), Program::repeated), &formula("true"));
    assert_eq!(bodies.apply(&claim(&loops)).err(), TOO_LARGE);

    let mut bodies = Substitution(vec![Replacement::Property(
        Symbol::new("P"),
        Relation::Gt.of(doubled(19), 0),
    )]);
    assert_eq!(bodies.apply(&sequent("P & P")).err(), TOO_LARGE);
    bodies.0.push(Replacement::Function(
        Symbol::new("c"),
        vec![],
        nested(MAX_DEPTH - 1, term("x"), |a| -a),
    ));
    assert_eq!(bodies.apply(&sequent("-c()>0")).err(), TOO_DEEP);
}

fn arithmetic(steps: impl IntoIterator<Item = Step>) -> Option<Error> {
    Rule::Arithmetic(Certificate(steps.into_iter().collect())).apply(&sequent("true")).err()
}

#[test]
fn towers_of_powers_are_refused() {
    for base in ["9", "1/9", "x"] {
        assert_eq!(arithmetic([Step::Term(term(base).pow(u32::MAX).pow(u32::MAX))]), TOO_MUCH_WORK);
    }
    assert_eq!(
        arithmetic([Step::Term(term("3"))].into_iter().chain((0..100).map(Step::Square))),
        TOO_MUCH_WORK
    );
}

#[test]
fn a_high_power_of_a_sum_is_refused() {
    assert_eq!(arithmetic([Step::Term(term("(a+b+c+d+e)^900"))]), TOO_MUCH_WORK);
}

#[test]
fn steps_that_would_fill_the_memory_are_refused() {
    let numeral = Term::number((BigInt::from(1) << 1_000_000u32).into());
    assert_eq!(arithmetic(vec![Step::Term(numeral); 100_000]), TOO_MUCH_WORK);
    let copies = vec![Step::Sum(vec![0]); 1_000];
    assert_eq!(
        arithmetic([Step::Term(term("(a+b+c+d+e)^14"))].into_iter().chain(copies)),
        TOO_MUCH_WORK
    );
    let atoms = (0..1_000).map(|_| Step::Term(apply("f", vec![doubled(18)])));
    assert_eq!(arithmetic(atoms), TOO_MUCH_WORK);
}
